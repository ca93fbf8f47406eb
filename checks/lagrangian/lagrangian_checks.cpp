#include "checks/lagrangian/lagrangian_checks.h"

#include <fmt/core.h>

#include <algorithm>
#include <memory>

#include "model/inputs.h"
#include "model/lagrangian/sources.h"

namespace helicheck {
namespace {

/// Goldstone bosons mix with their vectors until the gauge is fixed, so they are left out.
lag::Theory theory_to_check(ModelRequest request) {
  request.gauge = Gauge::unitary;
  lag::Theory theory = lag::read_theory(request);
  apply_inputs(theory.model, {});
  return theory;
}

}  // namespace

std::vector<std::string> lagrangian_warnings(const Model& model) {
  if (!lag::names_a_lagrangian(model.request.name)) return {};
  const lag::Theory theory = theory_to_check(model.request);
  const CheckOptions options{.digits = 8};
  std::vector<std::string> warnings;
  for (const auto& results :
       {check_hermiticity(theory, options), check_free_lagrangian(theory, options)}) {
    const auto first = std::ranges::find(results, Status::fail, &CheckResult::status);
    if (first == results.end()) continue;
    warnings.push_back(fmt::format("the Lagrangian fails a check, so its rules may mislead: {}: {}",
                                   full_name(*first), first->detail));
  }
  return warnings;
}

std::vector<CheckTask> lagrangian_checks(const Model& model, const CheckOptions& options) {
  if (!lag::names_a_lagrangian(model.request.name)) return {};
  const auto theory = std::make_shared<lag::Theory>(theory_to_check(model.request));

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
