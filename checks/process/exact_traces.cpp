#include "checks/process/exact_traces.h"

#include <fmt/core.h>

#include "base/error.h"
#include "base/random.h"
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

std::vector<Variant> variants_of(const Model& model, const Process& process) {
  std::vector<Variant> variants;
  for (int leg = 0; leg < process.legs(); ++leg) {
    const Particle& particle = model.particles[process.particles[leg]];
    if (particle.spin == Spin::tensor && particle.charge == 0 && particle.colour == 1) {
      variants.push_back({fmt::format("exact: no p p/m^2 terms, leg {}", leg + 1), leg, {true}});
    } else if (particle.spin == Spin::vector && particle.massless() && process.legs() > 3) {
      // With three legs all reference vectors among the momenta give one and the same sum.
      // In 2 -> 2 a leg on the same side would give the physical sum again.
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
  constexpr int range = 10'000'000;
  Random random(seed);
  // The sevenths keep the point off the poles, which are at decimals.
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
      // A model file may keep a relation between its inputs only to the digits that they have.
      const bool rounding = !model.built_in && change < 1e-10;
      result.status = rounding ? Status::skip : Status::fail;
      result.detail =
          fmt::format("|M|^2 changes from {} to {}, or by {} of itself{}",
                      to_decimal(value(physical), 15), to_decimal(value(changed), 15),
                      to_decimal(change, 2), rounding ? ": the inputs look rounded" : "");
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
