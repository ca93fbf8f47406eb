#pragma once

#include <deque>
#include <string>
#include <vector>

#include "model/ufo/files.h"
#include "model/ufo/value.h"

namespace helicheck::ufo {

/// The objects that the files of a model declare, found by parsing them. Nothing is run: a
/// statement that would have to be is an InputError with its file and line.
class Declarations {
 public:
  explicit Declarations(const Files& files);
  Declarations(const Declarations&) = delete;
  Declarations& operator=(const Declarations&) = delete;

  /// The instances of a UFO class such as "Vertex", in the order of their creation.
  std::vector<const Value*> all(const std::string& type) const;
  const std::vector<std::string>& warnings() const { return warnings_; }

 private:
  friend class ModuleReader;

  Value* keep(Value value);
  /// The module of a file of the model, which is read on first use, or else a foreign value.
  Value* import_module(const std::string& name);

  const Files& files_;
  std::deque<Value> values_;
  Namespace modules_;
  int open_modules_ = 0;
  std::size_t bytes_ = 0;
  std::size_t string_bytes_ = 0;
  std::vector<std::string> warnings_;
};

}  // namespace helicheck::ufo
