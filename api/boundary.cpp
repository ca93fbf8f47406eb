#include "api/boundary.h"

#include <fmt/core.h>

#include <cmath>
#include <system_error>

#include "base/interrupt.h"
#include "base/limits.h"
#include "helicheck_config.h"

namespace helicheck::v1 {

void rethrow_as_public() {
  try {
    throw;
  } catch (const core::PoleError& error) {
    throw PoleError(error.what());
  } catch (const NoDiagram& error) {
    throw NoDiagramError(error.what());
  } catch (const Unsupported& error) {
    throw UnsupportedError(error.what());
  } catch (const InputError& error) {
    throw Error(error.what());
  } catch (const std::system_error& error) {
    throw Error(error.what());
  }
}

Rational exact(double number) {
  if (!std::isfinite(number)) throw InputError("a number is not finite");
  return number;
}

Rational as_typed(double number, const std::string& name) {
  return require_decimal(fmt::format("{}", number), name);
}

int within_limit(int value, int most, const std::string& name) {
  if (value < 1 || value > most)
    throw InputError(fmt::format("{} must be from 1 to {}", name, most));
  return value;
}

CheckOptions options_of(const CheckFlags& flags) {
  return {.digits = within_limit(flags.digits, limits::digits, "digits"),
          .seed = flags.seed,
          .jobs = within_limit(flags.jobs, limits::jobs, "jobs"),
          .full = flags.full};
}

Report public_report(const CheckReport& report) {
  Report result{report.passed(), {}, {}};
  for (const CheckReport::Group& group : report.groups) {
    for (const CheckResult& check : group.results) {
      const auto status = check.status == Status::pass   ? Check::Status::pass
                          : check.status == Status::fail ? Check::Status::fail
                                                         : Check::Status::skip;
      result.checks.push_back({full_name(check), status, check.digits, check.detail});
    }
  }
  for (const Suspect& suspect : report.suspects) result.suspects.push_back(suspect.detail);
  return result;
}

void set_interrupt_check(std::function<void()> check) {
  core::set_interrupt_check(std::move(check));
}

std::string version() { return HELICHECK_VERSION; }

}  // namespace helicheck::v1
