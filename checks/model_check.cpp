#include "checks/model_check.h"

#include <algorithm>
#include <numeric>

#include "analysis/model_loader.h"
#include "checks/compare.h"
#include "checks/diagnosis/growth_causes.h"
#include "checks/diagnosis/suspects.h"
#include "checks/model/constraints.h"
#include "checks/model/plan.h"
#include "checks/model/route_checks.h"
#include "checks/model/slips.h"
#include "checks/model/verdict.h"

namespace helicheck {
namespace laws {
namespace {

/// Channels that decays.py lacks for a particle that it has.
std::vector<CheckResult> unstated_widths(const Theory& theory) {
  const Model& model = theory.model();
  std::map<int, std::set<Legs>> stated;
  for (const StatedWidth& width : model.stated_widths)
    stated[width.parent].insert(sorted(width.products));
  std::vector<CheckResult> results;
  for (const auto& [legs, terms] : theory.table().rules()) {
    const auto counts = [&](TermId id) {
      return theory.is_on(id) && !theory.term(id).has_goldstone;
    };
    if (legs.size() != 3 || std::ranges::none_of(terms, counts)) continue;
    for (const int parent : std::set(legs.begin(), legs.end())) {
      const Legs products = conjugate(model, without_leg(legs, parent));
      if (!stated.contains(parent) || stated.at(parent).contains(products) ||
          theory.mass(parent) <= theory.mass(products[0]) + theory.mass(products[1]))
        continue;
      const Process decay{.particles = {parent, products[0], products[1]}, .incoming = 1};
      results.push_back({.name = "width against decays.py in " + to_string(model, decay),
                         .subject = "width against decays.py",
                         .detail = "decays.py has no readable formula for this channel"});
    }
  }
  return results;
}

class ModelCheck {
 public:
  ModelCheck(const Model& model, const CheckOptions& options)
      : options_(options), tasks_(options), examination_(examine(model, {}, tasks_)) {}

  CheckReport run(std::vector<CheckTask> further) {
    const WorkingPrecision precision(examination_.given.digits());
    const Findings bookkeeping = check_bookkeeping(examination_, options_);
    if (!examination_.given.model().built_in)
      std::ranges::move(route_checks(examination_, options_), std::back_inserter(further));
    CheckReport report = run_checks(further, options_);
    const bool has_failure = report.count(Status::fail) > 0 || !bookkeeping.suspects.empty();
    measure_unitarity();

    // Growth is a fault only where a slip explains it, but a broken law need not wait for that.
    const bool is_settled = has_failure || examination_.has_fault();
    if (!is_settled) find_slips(examination_, tasks_);
    ModelVerdict& verdict =
        report.model.emplace(coverage_of(examination_, constrained_vertices(examination_, tasks_)));
    for_each_growth(
        [&](const TestedIdentity& test, int) { verdict.growth.push_back(growth_of(test)); });
    report.cut_short = report.cut_short || tasks_.cut_short();
    judge(verdict, examination_, has_failure, report.cut_short, options_);
    if (options_.announce) options_.announce(verdict);

    if (is_settled) find_slips(examination_, tasks_);
    add_results(report, bookkeeping, find_suspects(examination_, tasks_));
    return report;
  }

 private:
  void measure_unitarity() {
    for (const Identity& identity : plan_unitarity(examination_.given))
      unitarity_.push_back({identity, Stage::given, examination_.given});
    TestIds all(unitarity_.size());
    std::iota(all.begin(), all.end(), 0);
    evaluate_identities(unitarity_, all, tasks_);
  }

  /// With the position of the test in the examination, or -1.
  void for_each_growth(const std::function<void(const TestedIdentity&, int)>& visit) const {
    for (int id = 0; id < std::ssize(examination_.tests); ++id) {
      if (shows_growth(examination_.tests[id])) visit(examination_.tests[id], id);
    }
    for (const TestedIdentity& test : unitarity_) {
      if (shows_growth(test)) visit(test, -1);
    }
  }

  void add_results(CheckReport& report, const Findings& bookkeeping,
                   const std::vector<Finding>& findings) const {
    report.suspects.insert(report.suspects.begin(), bookkeeping.suspects.begin(),
                           bookkeeping.suspects.end());
    std::map<int, int> suspect_of;
    for (const Finding& finding : findings) {
      for (const int id : finding.explained) suspect_of.emplace(id, report.suspects.size());
      report.suspects.push_back(finding.suspect);
    }
    std::vector<CheckReport::Group> groups{{"vertices", bookkeeping.results}, {"identities", {}}};
    for (int id = 0; id < std::ssize(examination_.tests); ++id) {
      const TestedIdentity& test = examination_.tests[id];
      std::optional<CheckResult> result = result_of(examination_, test, options_);
      if (!result) continue;
      if (suspect_of.contains(id)) result->suspect = suspect_of.at(id);
      groups[test.identity.is_of_vertex() ? 0 : 1].results.push_back(std::move(*result));
    }
    std::vector<CheckResult>& identities = groups[1].results;
    for (const TestedIdentity& test : unitarity_) {
      if (options_.strict && test.failed())
        identities.push_back(*result_of(examination_, test, options_));
    }
    std::ranges::move(unstated_widths(examination_.given), std::back_inserter(identities));
    if (tasks_.cut_short())
      identities.push_back(
          {.name = "further identities", .subject = "further identities", .detail = out_of_time});
    std::erase_if(groups, [](const CheckReport::Group& group) { return group.results.empty(); });
    report.groups.insert(report.groups.begin(), groups.begin(), groups.end());

    const Sectors sectors = sectors_at_given_inputs(examination_);
    auto growth = report.model->growth.begin();
    for_each_growth([&](const TestedIdentity& test, int id) {
      const int last = test.successor.value_or(id);
      (growth++)->cause = suspect_of.contains(last)
                              ? report.suspects[suspect_of.at(last)].detail
                              : cause_of_growth(examination_, sectors, test, id);
    });
    std::ranges::stable_sort(report.model->growth, {}, &Growth::scale);
    report.notes = notes_on(examination_, *report.model, report.cut_short);
  }

  const CheckOptions& options_;
  Tasks tasks_;
  Examination examination_;
  TestedIdentities unitarity_;
};

}  // namespace
}  // namespace laws

Model with_all_vertices(const Model& model) {
  if (model.built_in) return model;
  Model whole = load_in_gauge(model.request, Gauge::feynman);
  whole.request = model.request;
  return whole;
}

CheckReport check_model(const Model& model, const CheckOptions& options,
                        const std::vector<CheckTask>& further) {
  return laws::ModelCheck(model, options).run(further);
}

std::vector<Suspect> locate_faults(const Model& model, const std::vector<Process>& processes,
                                   const CheckOptions& options) {
  const laws::Theory theory =
      laws::Theory(model, options.digits + guard_digits).with_exact_inputs();
  laws::Scope scope{.exact_inputs = true};
  for (const Process& process : processes) {
    const Process whole{.particles = process.particles, .incoming = process.incoming};
    for (const laws::Identity& identity : laws::gauge_identities(theory.model(), whole)) {
      if (laws::evaluate_identity(theory, identity, options).broken_rules() != 0)
        scope.more.push_back(identity);
    }
  }
  if (scope.more.empty()) return {};
  laws::Tasks tasks(options);
  laws::Examination examination = laws::examine(model, scope, tasks);
  laws::find_slips(examination, tasks);
  std::vector<Suspect> suspects;
  for (const laws::Finding& finding : laws::find_suspects(examination, tasks)) {
    if (*finding.explained.begin() < std::ssize(scope.more)) suspects.push_back(finding.suspect);
  }
  return suspects;
}

std::vector<std::pair<std::string, Rational>> inputs_off_by_rounding(const Model& model) {
  const CheckOptions options;
  laws::Tasks tasks(options);
  const laws::Examination examination = laws::examine(model, {.exact_inputs = true}, tasks);
  std::vector<std::pair<std::string, Rational>> inputs;
  for (const auto& [input, value] : examination.mended) {
    if (10'000 * abs(value - examination.given.input_value(input)) < abs(value))
      inputs.emplace_back(examination.given.table().input(input).name, value);
  }
  return inputs;
}

}  // namespace helicheck
