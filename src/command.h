#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "model/model.h"

namespace helicheck {

inline constexpr int exit_done = 0;
inline constexpr int exit_check_failed = 1;
inline constexpr int exit_bad_input = 2;
inline constexpr int exit_incomplete = 4;
inline constexpr int exit_interrupted = 130;

/// The help, the man page and the completion are all made from these.
struct Option {
  enum class Count : std::uint8_t {
    optional,  ///< at most once
    required,  ///< exactly once
    repeated,  ///< any number of times, with one value each
    list,      ///< any number of values
  };
  /// "--sqrts", or "PROCESS" for a positional argument.
  std::string name;
  /// "E"; empty for a flag or a positional argument.
  std::string value;
  std::string help;
  Count count = Count::optional;

  bool positional() const { return !name.starts_with('-'); }
};

/// What the user gave, by Option::name. Errors name the option.
class Arguments {
 public:
  explicit Arguments(std::map<std::string, std::vector<std::string>> given)
      : given_(std::move(given)) {}

  bool has(const std::string& name) const { return given_.contains(name); }
  std::vector<std::string> all(const std::string& name) const;
  std::string text(const std::string& name, const std::string& otherwise = "") const;
  /// Exact; the option must be there.
  Rational number(const std::string& name) const;
  long integer(const std::string& name, long otherwise, long least, long most) const;
  /// One of `choices`, in any letter case; the first if the option is absent.
  std::string choice(const std::string& name, const std::vector<std::string>& choices) const;
  /// Refuses `name` together with any of `others`.
  void exclude(const std::string& name, const std::vector<std::string>& others) const;

  void replace(const std::string& name, const std::string& value) { given_[name] = {value}; }

  int digits(int otherwise = 15) const;
  std::uint64_t seed() const;
  int jobs() const;
  bool json() const { return has("--json"); }
  ModelRequest model_request() const;

 private:
  std::map<std::string, std::vector<std::string>> given_;
};

struct Command {
  std::string name;
  std::string summary;
  std::vector<std::string> examples;
  /// Beside common_options().
  std::vector<Option> options;
  /// Gives the exit status. Results go to standard output, and only once they are whole.
  int (*run)(const Arguments&);
};

/// --model, --set, --card, --gauge, --digits, --seed, --jobs and --json: every command takes them.
const std::vector<Option>& common_options();

/// Prints the warnings of a model, and of a Lagrangian those of its quick checks.
void warn_about(const Model& model);

/// Loads the model that the user asked for, and warns about it.
Model load_requested_model(const ModelRequest& request);

/// Writes to standard error. If that is closed or full, the text is lost and nothing else happens.
void say(const std::string& text);

/// Says each message once.
void warn(const std::string& message);
/// A note on standard error, about a result that is right.
void remark(const std::string& message);

}  // namespace helicheck
