#include "checks/lagrangian/lagrangian_checks.h"

#include <memory>

#include "model/inputs.h"
#include "model/lagrangian/sources.h"

namespace helicheck {

std::vector<CheckTask> lagrangian_checks(const Model& model, const CheckOptions& options) {
  if (!lag::names_a_lagrangian(model.request.name)) return {};
  // Goldstone bosons mix with their vectors until the gauge is fixed, so they are left out.
  ModelRequest request = model.request;
  request.gauge = Gauge::unitary;
  const auto theory = std::make_shared<lag::Theory>(lag::read_theory(request));
  apply_inputs(theory->model, {});

  std::vector<CheckTask> tasks;
  const auto add = [&](const std::string& subject, const std::function<Findings()>& run) {
    tasks.push_back({"Lagrangian", subject, run, "helicheck check " + command_line(model.request)});
  };
  add("hermiticity", [=] { return check_hermiticity(*theory, options); });
  for (int group = 0; group < std::ssize(theory->groups); ++group)
    add("gauge invariance", [=] { return check_gauge_invariance(*theory, group, options); });
  add("mass dimension", [=] { return check_mass_dimension(*theory); });
  add("vacuum and masses", [=] { return check_free_lagrangian(*theory, options); });
  return tasks;
}

}  // namespace helicheck
