#pragma once

#include <string>
#include <vector>

namespace helicheck {

/// Rows of text under a header.
class Table {
 public:
  explicit Table(std::vector<std::string> header) : rows_{std::move(header)} {}

  void add(std::vector<std::string> row) { rows_.push_back(std::move(row)); }

  /// Columns aligned on the left.
  std::string text() const;
  /// RFC 4180. A cell that a spreadsheet would take for a formula is kept as text.
  std::string csv() const;

 private:
  std::vector<std::vector<std::string>> rows_;
};

}  // namespace helicheck
