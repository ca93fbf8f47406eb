#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <utility>

#include "base/text_decoder.h"
#include "model/momenta/file_point.h"

/// The formats of momenta files that are read line by line.
namespace helicheck {

/// Steps through the lines of a text.
class Lines {
 public:
  Lines(TextBlocks blocks, std::string name) : blocks_(std::move(blocks)), name_(std::move(name)) {}

  /// Gives false at the end.
  bool next();
  /// Without the blanks around it. It lasts until the next.
  std::string_view line() const { return line_; }
  std::size_t number() const { return number_; }
  const std::string& name() const { return name_; }
  /// "file:12"
  std::string place() const;

 private:
  TextBlocks blocks_;
  std::string name_;
  std::string text_;
  std::size_t start_ = 0;
  std::string_view line_;
  std::size_t number_ = 0;
};

void read_table(Lines& lines, int legs, Numbers numbers, const PointSink& sink);

/// What the `check` program of MadGraph's standalone output prints.
void read_madgraph_output(Lines& lines, const PointSink& sink);

}  // namespace helicheck
