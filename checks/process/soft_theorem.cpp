#include "checks/process/soft_theorem.h"

#include <fmt/core.h>

#include "analysis/precision/soft_approximation.h"
#include "checks/compare.h"
#include "numeric/currents/currents.h"

namespace helicheck {

CheckResult check_soft_theorem(const Limit& limit, const CheckOptions& options) {
  // The first correction is linear in the energy of the soft particle.
  const Limit::Step step = limit.at(options.digits + 10);
  const std::string name =
      fmt::format("soft theorem of leg {} ({})", limit.soft_leg() + 1,
                  step.model.particles[limit.process().particles[limit.soft_leg()]].name);
  return unless_unsupported(name, [&] {
    const auto currents = make_currents(step.model, limit.process());
    return compare_computations(
        name,
        {"currents", [&] { return currents->me2(step.point.momenta(), Arithmetic::multiple); }},
        {"the theorem", [&] { return soft_approximation(limit, step); }}, options.digits,
        step.point.input_digits);
  });
}

}  // namespace helicheck
