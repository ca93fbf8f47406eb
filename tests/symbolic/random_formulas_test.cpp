#include <doctest/doctest.h>

#include <algorithm>

#include "base/error.h"
#include "model/diagrams.h"
#include "model/values.h"
#include "numeric/kinematics/points.h"
#include "symbolic/formula/formula.h"
#include "symbolic/traces/invariants.h"
#include "symbolic/traces/traces.h"
#include "tests/symbolic/formula_values.h"
#include "tests/symbolic/small_models.h"

namespace helicheck::test::small {
namespace {

/// It is open and has a diagram. Few diagrams and indices keep the formula short, and sextets would
/// only add time for their colour sums.
bool suits_a_formula(const Model& model, const Process& process) {
  const std::size_t diagrams = find_diagrams(model, model.vertices, process, 0).list.size();
  int indices = 0;
  for (const int particle : process.particles) indices += twice(model.particles[particle].spin) / 2;
  const std::vector<Mp> masses = Kinematics(model, process).masses();
  if (process.legs() == 3) return diagrams > 0 && masses[0] > masses[1] + masses[2] + 0.01;
  const auto is_sextet = [](const Particle& particle) { return particle.colour == 6; };
  return diagrams > 0 && diagrams <= 2 && indices <= 1 &&
         std::ranges::none_of(model.particles, is_sextet);
}

TEST_CASE("formulas have the value of the numbers in random theories" *
          doctest::test_suite("slow")) {
  const WorkingPrecision precision(70);
  for (const int legs : {3, 4}) {
    for (int round = 0, non_zero = 0; non_zero < (legs == 3 ? 25 : 8); ++round) {
      INFO(legs, " legs, round ", round);
      REQUIRE(round < 1000);
      Random random(legs, round);
      const auto [model, process] = random_theory(random, legs);
      if (!suits_a_formula(model, process)) continue;
      Expr formula;
      try {
        formula = me2_formula(model, process, true);
      } catch (const Unsupported& refusal) {
        INFO(std::string(refusal.what()));
        CHECK(std::string_view(refusal.what()).starts_with("no one formula"));
        continue;
      }
      const Momenta<Mp> momenta = Kinematics(model, process).random(17, 1, round).momenta();
      const auto invariants = Invariants(model, process).values(momenta);
      Values values(model.parameters);
      const Mp value =
          evaluate(formula, [&](const std::string& name) {
            return invariants.contains(name) ? invariants.at(name) : values.of(Expr::symbol(name));
          }).re;
      const Mp expected = Traces(model, process).me2(momenta);
      CHECK(abs(value - expected) < 1e-40 * (abs(expected) + 1));
      const AbbreviatedFormula parts = me2_of_any_size(model, process, true, Abbreviate::always);
      CHECK(abs(value_at(model, process, parts, momenta).re - expected) <
            1e-40 * (abs(expected) + 1));
      if (expected > 1e-25) ++non_zero;
    }
  }
}

}  // namespace
}  // namespace helicheck::test::small
