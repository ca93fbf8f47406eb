#include "checks/paper/block_checks.h"

#include <fmt/core.h>

#include "checks/paper/building_blocks.h"

namespace helicheck {

std::vector<CheckTask> block_checks(const Model& model, const CheckOptions& options) {
  using namespace blocks;
  std::vector<CheckTask> tasks;
  const auto add = [&](const char* subject, Experiment experiment) {
    tasks.push_back(experiment_task("building blocks", subject, options, std::move(experiment)));
    tasks.back().reproduce = fmt::format("helicheck check {} --digits {} --seed {}",
                                         command_line(model.request), options.digits, options.seed);
  };
  add("spinors", check_spinors);
  add("S, Y, X and Z", check_spinor_products);
  add("cut propagators", check_cut_propagators);
  add("polarisations", check_polarisations);
  add("vertex functions",
      [model](Draws& draws) { return check_vertices(model, hand_written_vertices(model), draws); });
  add("vectors as spinor products", check_external_vectors);
  if (model.built_in && model.find_particle("grav")) {
    add("gauge-fixing terms", check_gauge_fixing);
    add("p p/m^2 terms", check_numerator_terms);
  }
  if (model.tower) {
    add("tower sums",
        [parameters = model.parameters](Draws& draws) { return check_towers(parameters, draws); });
  }
  return tasks;
}

}  // namespace helicheck
