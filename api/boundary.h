#pragma once

#include <memory>
#include <string>

#include "base/error.h"
#include "checks/suite.h"
#include "helicheck/helicheck.h"
#include "numeric/kinematics/points.h"

/// What crosses between the interface and the core: errors, numbers and reports.
namespace helicheck::v1 {

/// The classes inside the library have the same names as those of its interface.
namespace core = ::helicheck;

inline constexpr int digits_for_double = 19;

struct Model::State {
  core::Model model;
};

struct Process::State {
  State(std::shared_ptr<const core::Model> in, const core::Process& which)
      : model(std::move(in)), process(which), kinematics(*model, process) {}

  std::shared_ptr<const core::Model> model;
  core::Process process;
  Kinematics kinematics;
};

/// Throws the exception that is being handled, as an Error if the input is at fault.
[[noreturn]] void rethrow_as_public();

template <class Call>
auto with_public_errors(const Call& call) {
  try {
    return call();
  } catch (const std::runtime_error&) {
    rethrow_as_public();
  }
}

/// With all its binary digits.
Rational exact(double number);
/// The shortest decimal that rounds to it, which is what the user typed.
Rational as_typed(double number, const std::string& name);

/// Gives `value`, which must be from 1 to `most`.
int within_limit(int value, int most, const std::string& name);

CheckOptions options_of(const CheckFlags& flags);
Report public_report(const CheckReport& report);

}  // namespace helicheck::v1
