#pragma once

#include <cstddef>
#include <deque>
#include <map>
#include <string>
#include <vector>

#include "base/error.h"
#include "model/ufo/files.h"
#include "model/ufo/value.h"

namespace helicheck::ufo {

/// Where Python would raise an ImportError, which a model may catch.
class ImportFailure : public InputError {
 public:
  using InputError::InputError;
};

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

  // What the readers of statements and expressions need.

  /// Gives the value a lasting address, and counts it against the limits.
  Value* keep(Value value);
  std::size_t object_count() const { return objects_.size(); }
  bool has_module(const std::string& name) const { return files_.has(name + ".py"); }
  /// The module of a file of the model, which is read on first use, or else a foreign value.
  Value* import_module(const std::string& name);
  void warn(std::string message);

 private:
  const Files& files_;
  std::deque<Value> values_;
  std::vector<const Value*> objects_;
  Namespace modules_;
  /// The message of each module that has raised an ImportError.
  std::map<std::string, std::string> failed_modules_;
  int open_modules_ = 0;
  std::size_t bytes_ = 0;
  std::size_t string_bytes_ = 0;
  std::vector<std::string> warnings_;
};

}  // namespace helicheck::ufo
