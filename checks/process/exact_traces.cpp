#include "checks/process/exact_traces.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "base/error.h"
#include "base/random.h"
#include "model/diagrams.h"
#include "model/values.h"
#include "symbolic/traces/exact_point.h"
#include "symbolic/traces/squared_amplitude.h"

namespace helicheck {
namespace {

/// Another way to sum over the polarisations of one leg.
struct Variant {
  std::string name;
  int leg;
  PolarisationSum sum;
};

std::set<int> internal_particles(const Model& model, const Process& process) {
  std::set<int> particles;
  const Diagrams diagrams = find_diagrams(model, model.vertices, process, 0);
  for (const Diagram& diagram : diagrams.list) {
    diagrams.for_each_branch(diagram, [&](int branch) {
      if (branch != diagram.top) particles.insert(diagrams.branches[branch].particle);
    });
  }
  return particles;
}

/// Why the source of a leg need not be conserved even in a sound model; empty if it must be.
std::string why_not_conserved(const Model& model, const Process& process, int leg) {
  const Particle& own = model.particles[process.particles[leg]];
  const std::set<int> lines = internal_particles(model, process);
  const auto is_tensor = [&](int index) { return model.particles[index].spin == Spin::tensor; };
  if (own.spin == Spin::tensor && !own.massless() &&
      std::ranges::count_if(process.particles, is_tensor) +
              std::ranges::count_if(lines, is_tensor) >
          1)
    return "the identity holds only to first order in the spin-2 fields";
  for (const int index : lines) {
    const Particle& line = model.particles[index];
    const bool couples =
        own.spin != Spin::vector || (own.colour == 1 ? line.charge != 0 : line.colour != 1);
    if (couples && line.propagator)
      return fmt::format("{} has a custom propagator, which no vertex makes up for", line.name);
  }
  return "";
}

std::vector<Variant> variants_of(const Model& model, const Process& process) {
  std::vector<Variant> variants;
  for (int leg = 0; leg < process.legs(); ++leg) {
    const Particle& particle = model.particles[process.particles[leg]];
    const bool is_gauge_field = particle.massless() && particle.spin >= Spin::vector;
    if (particle.spin == Spin::tensor && particle.charge == 0 && particle.colour == 1) {
      variants.push_back({fmt::format("exact: no p p/m^2 terms, leg {}", leg + 1), leg, {true}});
    } else if (is_gauge_field && process.legs() > 3) {
      // A sum depends only on the plane of the momentum and its reference. With three legs there is
      // just one such plane. In 2 -> 2 the other leg on the same side gives that of the physical
      // sum, so the reference is taken from the opposite side.
      const int last = process.legs() - 1;
      const bool scattered = process.incoming == 2 && !process.is_incoming(leg);
      const int other = scattered ? 0 : leg == last ? last - 1 : last;
      variants.push_back({fmt::format("exact: reference vector, leg {}", leg + 1),
                          leg,
                          {.reference = LegSet{1} << other}});
    }
  }
  return variants;
}

std::vector<CheckResult> compare_variants(const Model& model, const Process& process,
                                          const std::vector<Variant>& variants,
                                          std::uint64_t seed) {
  if (frame_dependent_particle(model, process))
    throw Unsupported(
        "an exact point need not be physical, and the helicity of a massive leg needs one that is");
  constexpr int range = 10'000'000;
  Random random(seed);
  // Invariants get a denominator of 7, so they cannot equal a mass squared, which is a finite
  // decimal.
  ExactPoint point(model, process, [&]() -> Rational {
    return Rational(random.below(2 * range) - range) + fraction(1, 7);
  });
  const WorkingPrecision precision(200);
  const auto value = [&](const Surd& x) { return Values(model.parameters).real(point.to_expr(x)); };
  SquaredAmplitude squared(model, process, false);
  const Surd physical = point.value_of(squared.me2(squared.physical_sums()));
  std::vector<CheckResult> results;
  for (const auto& [name, leg, sum] : variants) {
    std::vector<PolarisationSum> sums = squared.physical_sums();
    sums[leg] = sum;
    const Surd changed = point.value_of(squared.me2(sums));
    CheckResult& result = results.emplace_back(CheckResult{.name = name});
    if (changed != physical) {
      const Mp change = abs(value(changed - physical) / value(physical));
      // Where a model file has more inputs than it needs, they agree only as far as their digits
      // go.
      const std::string excuse = !model.built_in && change < 1e-10
                                     ? "the inputs look rounded"
                                     : why_not_conserved(model, process, leg);
      result.status = excuse.empty() ? Status::fail : Status::skip;
      result.detail = fmt::format("|M|^2 changes from {} to {}, or by {} of itself{}",
                                  to_decimal(value(physical), 15), to_decimal(value(changed), 15),
                                  to_decimal(change, 2), excuse.empty() ? "" : ": " + excuse);
    } else if (physical.is_zero()) {
      result.detail = "|M|^2 is zero";
    } else {
      result.status = Status::pass;
      result.exact = true;
    }
  }
  return results;
}

}  // namespace

std::vector<CheckResult> check_exactly(const Model& model, const Process& process,
                                       const CheckOptions& options) {
  const std::vector<Variant> variants = variants_of(model, process);
  std::vector<CheckResult> results;
  try {
    if (!variants.empty()) results = compare_variants(model, process, variants, options.seed);
  } catch (const Unsupported& reason) {
    for (const Variant& variant : variants) {
      results.push_back({.name = variant.name, .detail = reason.what()});
    }
  }
  for (CheckResult& result : results) result.subject = to_string(model, process);
  return results;
}

}  // namespace helicheck
