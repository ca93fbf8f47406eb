#include <algorithm>

#include "analysis/model_loader.h"
#include "checks/compare.h"
#include "checks/paper/building_blocks.h"
#include "numeric/kinematics/points.h"

namespace helicheck::blocks {
namespace {

/// What is checked here is the method, so it has a model of its own: one in which the graviton is
/// light and strongly coupled, and its diagrams are far from negligible.
Model strong_gravity() {
  return load_model({.name = "rs", .settings = {{"m_grav", "50"}, {"lambda", "500"}}});
}

Results check_processes(const std::string& name, const Model& model,
                        const std::vector<std::string>& processes, const Recipe& recipe,
                        Draws& draws) {
  Results results;
  for (const std::string& process : processes) {
    results.push_back(check_recipe(name, model, process, recipe, draws));
  }
  return results;
}

}  // namespace

CheckResult check_recipe(std::string name, const Model& model, std::string_view process,
                         const Recipe& recipe, Draws& draws) {
  const Process parsed = parse_process(model, process);
  const Kinematics kinematics(model, parsed);
  const Momenta<Mp> momenta =
      kinematics.random(kinematics.typical_energy(), draws.random.bits(), 0).momenta();
  const auto me2 = [&](const Recipe& choice) {
    return make_from_recipe(model, parsed, choice)->me2(momenta, Arithmetic::multiple);
  };
  CheckResult result =
      compare_values(std::move(name), {"the usual form", me2({hand_written_vertices(model)})},
                     {"the other", me2(recipe)}, draws.digits);
  result.subject = process;
  return result;
}

Recipe gauge_fixed_recipe(const Model& model, const std::vector<std::string>& vectors) {
  Recipe recipe{hand_written_vertices(model)};
  for (HandVertex& vertex : recipe.vertices) {
    Function& function = vertex.terms.front().function;
    const std::string& vector = model.particles[vertex.particles.front()].name;
    if (function == Function::vvt && std::ranges::count(vectors, vector) > 0) {
      function = Function::vvt_gauge_fixed;
    }
  }
  return recipe;
}

Results check_external_vectors(Draws& draws) {
  const Model model = strong_gravity();
  return check_processes(
      "spinor products against polarisation vectors", model,
      {"t > b w+", "e+ e- > a grav", "w+ w- > z grav", "w+ a > w+ z", "t t~ > z a", "g g > t t~ g"},
      {hand_written_vertices(model), ExternalVectors::spinor_products}, draws);
}

Results check_gauge_fixing(Draws& draws) {
  const Model model = without_widths(strong_gravity());
  Results results =
      check_processes("amplitude with gauge-fixing terms", model,
                      {"t t~ > a grav", "w+ w- > a grav", "g g > g g grav", "g g > g g g"},
                      gauge_fixed_recipe(model, {"a", "g"}), draws);
  results.push_back(check_gauge_fixing_term(Function::vvt_gauge_fixed, Function::vvt, draws));
  results.push_back(check_gauge_fixing_term(Function::vvgs_gauge_fixed, Function::vvgs, draws));
  results.push_back(check_vvt_conservation(Function::vvt, draws));
  return results;
}

/// [Gleisberg:2003] section 3.1.1, footnote. In 2 -> 3 they cancel only between diagrams.
Results check_numerator_terms(Draws& draws) {
  const Model model = without_widths(strong_gravity());
  return check_processes(
      "amplitude without p p/m^2", model,
      {"t t~ > w+ w-", "h h > h h", "e+ e- > t t~ a", "g g > t t~ g", "w+ w- > z z h"},
      {.vertices = hand_written_vertices(model), .full_numerator = false}, draws);
}

}  // namespace helicheck::blocks
