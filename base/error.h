#pragma once

#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace helicheck {

/// The user's input is at fault: exit status 2. The message names the cause and the place.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
  InputError(std::string_view place, std::string_view cause);
};

/// Valid input that a method cannot handle. A check reports it as skipped.
class Unsupported : public InputError {
 public:
  using InputError::InputError;
};

/// The amplitude of a process is zero because no diagram leads to it.
class NoDiagram : public InputError {
 public:
  using InputError::InputError;
};

/// The quantity asked for is infinite at this point.
class PoleError : public InputError {
 public:
  using InputError::InputError;
};

/// "unknown particle 'gravv' (did you mean 'grav'?)"
std::string unknown_name(std::string_view what, std::string_view name,
                         const std::vector<std::string>& known);

/// Whether at most two slips of the keyboard part the two names.
bool is_misspelling(std::string_view name, std::string_view of);

/// Users' text, quoted and shortened for a message, with control characters made visible.
std::string quoted_text(std::string_view text);

}  // namespace helicheck
