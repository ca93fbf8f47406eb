#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <utility>

#include "base/spool.h"
#include "model/momenta/file_point.h"

namespace helicheck {

/// The points of a file, in constant memory, for workers to fetch in any order.
class StoredPoints {
 public:
  explicit StoredPoints(std::string file) : file_(std::move(file)) {}

  /// The stated masses and the resonances of an event are not kept.
  void add(const FilePoint& point);
  void clear();

  std::size_t size() const { return starts_.size() / sizeof(std::size_t); }
  std::size_t bytes() const { return records_.size(); }
  const std::string& file() const { return file_; }

  FilePoint at(std::size_t index) const;
  void for_each(std::size_t begin, std::size_t end,
                const std::function<void(const FilePoint&)>& visit) const;

 private:
  std::size_t start_of(std::size_t index) const;

  std::string file_;
  Spool records_;
  Spool starts_;
};

}  // namespace helicheck
