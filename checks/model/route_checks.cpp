#include "checks/model/route_checks.h"

#include <fmt/core.h>

#include <algorithm>
#include <iterator>
#include <optional>
#include <set>

#include "base/error.h"
#include "checks/compare.h"
#include "checks/model/plan.h"
#include "checks/model/sub_model.h"
#include "checks/process/route_agreement.h"
#include "symbolic/print/rule_printer.h"

namespace helicheck::laws {
namespace {

std::string kind_of(const Theory& theory, TermId id) {
  std::string kind = structure_text(theory.model(), theory.vertex_of(id), theory.source_of(id));
  for (const int leg : theory.vertex_of(id).particles) {
    const Particle& p = theory.model().particles[leg];
    kind +=
        fmt::format(" {},{},{}", twice(p.spin), p.colour, p.spin == Spin::vector && p.massless());
    if (p.is_fermion()) kind += p.antiparticle == leg ? 'M' : p.is_antifermion() ? 'A' : 'F';
  }
  return kind;
}

bool has_gauge_freedom(const Model& model, const Process& process) {
  return count_legs(model, process.particles,
                    [](const Particle& p) { return p.massless() && twice(p.spin) > 1; }) > 0;
}

bool is_compared(const Theory& theory, TermId id) {
  const Term& term = theory.term(id);
  return term.order != Order::higher && !term.has_goldstone && !term.is_barred &&
         theory.is_on(id) && theory.vertex_of(id).unsupported.empty();
}

/// A scattering has a vertex of three legs twice. That would be of second order in an operator, and
/// need not be gauge invariant, so an operator of two massless bosons is compared in a decay.
std::optional<Process> process_for(const Theory& theory, const Rule& rule) {
  const Model& model = theory.model();
  const std::optional<Process> scattering = process_through(theory, rule.legs);
  const auto is_leading = [&](TermId id) {
    return is_compared(theory, id) && theory.term(id).order == Order::leading;
  };
  if (rule.legs.size() > 3 || !scattering || !has_gauge_freedom(model, *scattering) ||
      std::ranges::any_of(rule.terms, is_leading))
    return scattering;
  const int parent = std::ranges::max(rule.legs, {}, [&](int leg) { return theory.mass(leg); });
  const Legs products = conjugate(model, without_leg(rule.legs, parent));
  if (theory.mass(parent) <= theory.mass(products[0]) + theory.mass(products[1]))
    return std::nullopt;
  return Process{.particles = {parent, products[0], products[1]}, .incoming = 1};
}

/// The two routes sum over the polarisations of a massless particle in different gauges, so they
/// need all diagrams. Without one, those of the vertex and its conjugate are enough.
CheckResult compare_routes(const Theory& theory, const Legs& legs, const Process& process,
                           const CheckOptions& options) {
  const Model& model = theory.model();
  std::vector<TermId> terms;
  Process bounded = process;
  if (has_gauge_freedom(model, process)) {
    terms = terms_in_diagrams(
        theory, crossed_legs(model, process),
        {.order = Order::linear, .gravity = count_legs(model, legs, is_gravitational) > 0});
    bounded.max_orders = {{insertion_order, 1}};
  } else {
    for (const Legs& own : std::set{legs, conjugate(model, legs)}) {
      std::ranges::copy_if(theory.table().terms_of(own), std::back_inserter(terms),
                           [&](TermId id) { return is_compared(theory, id); });
    }
  }
  const SubModel part = sub_model(theory, terms, process.particles, Gauge::unitary);
  const Kinematics kinematics(part.model, bounded);
  CheckResult result =
      check_route(Method::traces, part.model, bounded,
                  {kinematics.random(kinematics.typical_energy(), options.seed, 0)}, options);
  result.name += " in " + to_string(model, process);
  return result;
}

}  // namespace

std::vector<CheckTask> route_checks(const Examination& examination, const CheckOptions& options) {
  const Theory& theory = examination.generic;
  const Model& model = theory.model();
  const bool has_fault = examination.has_fault() || !examination.placeholders.empty();
  std::set<Legs> inexact;
  for (const TestedIdentity& test : examination.tests) {
    if (test.identity.law == Law::ward &&
        (test.evaluation.is_within_rounding || test.evaluation.broken_rules() != 0))
      inexact.insert({test.identity.legs, conjugate(model, test.identity.legs)});
  }
  std::set<std::string> kinds;
  std::vector<CheckTask> tasks;
  for (const Rule& rule : theory.table().rules()) {
    if (std::ssize(rule.legs) > (options.full ? 5 : 4)) continue;
    const std::optional<Process> process = process_for(theory, rule);
    if (!process || inexact.contains(sorted(crossed_legs(model, *process))) ||
        (has_fault && count_legs(model, process->particles, is_massless_vector) > 0))
      continue;
    bool is_new = false;
    for (const TermId id : rule.terms) {
      if (!is_compared(theory, id)) continue;
      is_new = kinds.insert(kind_of(theory, id)).second || options.full || is_new;
    }
    if (!is_new) continue;
    const auto run = [&theory, &rule, process, &options] {
      try {
        return std::vector{compare_routes(theory, rule.legs, *process, options)};
      } catch (const NoDiagram&) {
        return std::vector{
            skipped("traces against currents in " + to_string(theory.model(), *process),
                    "the process has no diagram")};
      }
    };
    tasks.push_back({"routes", "traces against currents", run,
                     "helicheck check " + command_line(model.request) + command_line(options)});
  }
  return tasks;
}

}  // namespace helicheck::laws
