#include "checks/model/examination.h"

#include <algorithm>

#include "checks/compare.h"
#include "checks/model/excuses.h"
#include "checks/model/gauge_inputs.h"
#include "checks/model/generic_inputs.h"
#include "checks/model/plan.h"

namespace helicheck::laws {
namespace {

bool is_linear_property(const Identity& identity) {
  return identity.may_fail_on_purpose() && identity.order == Order::linear;
}

class Examiner {
 public:
  Examiner(Examination& result, const Scope& scope, Tasks& tasks)
      : result_(result),
        tests_(result.tests),
        table_(result.given.table()),
        scope_(scope),
        tasks_(tasks) {}

  void run() {
    if (!scope_.exact_inputs)
      result_.switched_on = generic_inputs(result_.given, tasks_.options().seed);
    result_.generic = result_.given.with_inputs(result_.switched_on);
    std::vector<bool> present;
    for (TermId id = 0; id < std::ssize(table_.terms()); ++id)
      present.push_back(result_.is_present(id));
    std::vector<Identity> plan = plan_identities(result_.given, present, tasks_.options().full);
    plan.insert(plan.begin(), scope_.more.begin(), scope_.more.end());

    test_where(plan, Stage::given, result_.given, std::not_fn(is_linear_property));
    excuse_neglected_masses(result_);
    result_.placeholders = placeholder_blocks(tests_, tasks_);
    if (!result_.placeholders.empty()) {
      for (TestedIdentity& test : tests_) {
        if (!test.identity.is_of_vertex()) test.excuse = "the inputs are placeholders";
      }
      return;
    }
    // A rule that is not hermitian would lead the search astray.
    if (std::ranges::none_of(tests_, [](const auto& test) {
          return test.failed() && test.identity.is_of_vertex();
        })) {
      find_overdetermined_inputs();
      find_inputs_behind_growth();
      test_variants_of_goldstone_failures();
      find_inputs_behind_goldstones();
    }
    test_reduced();
    test_generic(plan);
    blame_goldstone_vertices();
  }

 private:
  void test_where(const std::vector<Identity>& plan, Stage stage, const Theory& theory,
                  const std::function<bool(const Identity&)>& is_chosen,
                  const std::function<bool(const std::vector<TermId>&)>& matters = {}) {
    const Examination* earlier = scope_.earlier;
    const bool same_inputs =
        earlier != nullptr &&
        (stage == Stage::given ||
         (earlier->mended == result_.mended && earlier->switched_on == result_.switched_on &&
          earlier->switched_off == result_.switched_off));
    std::map<Identity::Key, const TestedIdentity*> known;
    for (std::size_t id = 0; same_inputs && id < earlier->tests.size(); ++id) {
      const TestedIdentity& test = earlier->tests[id];
      if (test.stage == stage && std::ranges::none_of(test.terms(), [&](TermId term) {
            return scope_.changed.contains(term);
          }))
        known[test.identity.key()] = &test;
    }
    TestIds chosen;
    for (const Identity& identity : plan) {
      if (!is_chosen(identity)) continue;
      TestedIdentity& test = tests_.emplace_back(TestedIdentity{identity, stage, theory});
      if (const auto same = known.find(identity.key()); same != known.end()) {
        test.evaluation = same->second->evaluation;
      } else {
        chosen.push_back(static_cast<int>(tests_.size()) - 1);
      }
    }
    evaluate_identities(tests_, chosen, tasks_, matters);
  }

  /// Notes which failures it explains. If it mends a relation, tests those with the input again.
  void accept(const InputCure& cure) {
    const int index = static_cast<int>(result_.input_cures.size());
    result_.input_cures.push_back(cure);
    for (const int id : cure.effect.restored) {
      if (!tests_[id].input_cure) tests_[id].input_cure = index;
    }
    (cure.switches_off ? result_.switched_off : result_.mended)[cure.input] = cure.value;
    if (cure.switches_off) return;
    result_.mended = merged(result_.mended, cure.together_with);
    const InputValues moved = merged(cure.together_with, {{cure.input, cure.value}});
    const Theory mended = result_.given.with_inputs(result_.mended);
    TestIds again;
    for (int id = 0, count = static_cast<int>(tests_.size()); id < count; ++id) {
      const TestedIdentity& test = tests_[id];
      if (!test.is_open() || !test.identity.may_fail_on_purpose() || !test.depends_on(moved))
        continue;
      again.push_back(static_cast<int>(tests_.size()));
      tests_[id].successor = again.back();
      tests_.push_back({test.identity, Stage::mended, mended});
    }
    evaluate_identities(tests_, again, tasks_);
    for (int id = 0; id < std::ssize(tests_); ++id) {
      TestedIdentity& test = tests_[id];
      if (test.successor && !test.input_cure && !tests_[*test.successor].failed())
        test.input_cure = index;
    }
  }

  void find_overdetermined_inputs() {
    const std::optional<InputCure> cure = contradiction_in_gauge_inputs(tests_, tasks_);
    if (!cure) return;
    result_.has_overdetermined_inputs = true;
    accept(*cure);
    for (TestedIdentity& test : tests_) test.is_slip = test.input_cure.has_value();
  }

  void find_inputs_behind_growth() {
    constexpr std::size_t most_misses = 16;
    constexpr std::size_t most_cures = 48;
    constexpr std::size_t batch = 4;
    // Inputs tried, each weighed by the terms of its test. Beyond that only the likeliest are.
    int work_left = tasks_.options().full ? 20'000 : 1000;
    const Model& model = table_.model();
    // Processes that differ only in their vectors tell the same.
    const auto matter_of = [&](const TestedIdentity& test) {
      Legs legs = test.identity.legs;
      std::erase_if(legs, [&](int leg) { return model.particles[leg].spin == Spin::vector; });
      return legs;
    };
    std::set<Legs> misses;
    while (misses.size() < most_misses && result_.input_cures.size() < most_cures) {
      std::optional<int> seed;
      const auto cost = [&](int id) {
        return std::pair(tests_[id].identity.process.legs(), tests_[id].terms().size());
      };
      for (int id = 0; id < std::ssize(tests_); ++id) {
        const TestedIdentity& test = tests_[id];
        if (test.is_open() && test.identity.law == Law::growth && !test.input_cure &&
            !misses.contains(matter_of(test)) && (!seed || cost(id) < cost(*seed)))
          seed = id;
      }
      // Five legs give a single condition, which any input meets. It tells only if little else
      // fails.
      if (!seed || (tests_[*seed].identity.process.legs() > 4 && !misses.empty())) return;
      std::vector<InputId> inputs = likely_inputs(tests_[*seed]);
      std::erase_if(inputs, [&](InputId id) { return result_.mended.contains(id); });
      std::optional<InputCure> best;
      do {
        const auto end =
            inputs.begin() + std::min(inputs.size(), work_left > 0 ? batch : batch / 2);
        work_left -= static_cast<int>((end - inputs.begin()) * tests_[*seed].terms().size());
        const std::vector<InputCure> cures =
            input_cures(tests_, *seed, {inputs.begin(), end}, tasks_);
        if (!cures.empty() && (!best || !cures[0].switches_off)) best = cures[0];
        inputs.erase(inputs.begin(), end);
      } while (!inputs.empty() && work_left > 0 && (!best || best->switches_off));
      if (best) accept(*best);
      if (!tests_[*seed].input_cure) misses.insert(matter_of(tests_[*seed]));
    }
  }

  /// With all its vectors replaced, a process gives a single number, which any factor fits. The
  /// other choices of them tell the causes apart.
  void test_variants_of_goldstone_failures() {
    constexpr std::size_t most_processes = 4;
    std::set<Legs> varied;
    for (const int id : goldstone_failures()) {
      const TestedIdentity failure = tests_[id];
      if (varied.size() == most_processes || !varied.insert(failure.identity.legs).second) continue;
      const auto is_new = [&](const Identity& variant) {
        return std::ranges::none_of(tests_, [&](const TestedIdentity& test) {
          return test.identity.key() == variant.key();
        });
      };
      test_where(goldstone_variants(table_.model(), failure.identity), failure.stage,
                 failure.theory, is_new);
    }
  }

  /// What a coupling such as a truncated CKM matrix leaves of a failure may be a slip.
  void test_reduced() {
    std::erase_if(result_.switched_off,
                  [&](const auto& entry) { return table_.input(entry.first).block == "MASS"; });
    std::vector<Identity> again;
    for (const TestedIdentity& test : tests_) {
      if (test.is_open() && test.identity.law == Law::growth && !test.input_cure &&
          test.depends_on(result_.switched_off))
        again.push_back(test.identity);
    }
    test_where(again, Stage::reduced,
               result_.given.with_inputs(merged(result_.mended, result_.switched_off)),
               [](const Identity&) { return true; });
  }

  void test_generic(const std::vector<Identity>& plan) {
    const InputValues values = merged(result_.switched_on, result_.mended);
    if (!result_.mended.empty()) result_.generic = result_.given.with_inputs(values);
    std::vector<bool> is_changed(table_.terms().size());
    for (const auto& [input, value] : result_.switched_on) {
      for (const TermId id : table_.terms_with(input)) is_changed[id] = result_.generic.is_on(id);
    }
    const auto has_changed_term = [&](const std::vector<TermId>& terms) {
      return std::ranges::any_of(terms, [&](TermId id) { return is_changed[id]; });
    };
    const std::size_t first = tests_.size();
    // Couplings to spin 2 are universal only at the given inputs, and widths are stated for those.
    const auto holds_anywhere = [&](const Identity& identity) {
      return !result_.switched_on.empty() && identity.law != Law::spin_two &&
             identity.law != Law::stated_width && !is_linear_property(identity);
    };
    test_where(plan, Stage::generic, result_.generic, holds_anywhere, has_changed_term);
    const Retest unmixed = excuse_kinetic_mixing(result_, first);
    test_where(unmixed.identities, Stage::generic, result_.generic.with_inputs(unmixed.inputs),
               [](const Identity&) { return true; });
    excuse_tied_inputs(result_, first, tasks_);
    const Theory reduced = result_.switched_off.empty()
                               ? result_.generic
                               : result_.generic.with_inputs(result_.switched_off);
    for (TermId id = 0; id < std::ssize(table_.terms()); ++id) reduced.is_on(id);
    test_where(plan, Stage::generic, reduced, is_linear_property);
  }

  /// The masses in a doublet of scalars may differ without any growth, but not in Feynman gauge.
  void find_inputs_behind_goldstones() {
    constexpr int most_cures = 24;
    for (int cure = 0; cure < most_cures; ++cure) {
      TestIds failing = goldstone_failures();
      if (failing.empty()) return;
      sort_in_turns(failing, tests_);
      std::vector<InputId> inputs = likely_inputs(tests_[failing[0]]);
      std::erase_if(inputs, [&](InputId id) { return result_.mended.contains(id); });
      const std::vector<InputCure> cures = input_cures(tests_, failing[0], inputs, tasks_);
      if (cures.empty()) return;
      // Switching a coupling off would hide any fault in its Goldstone vertices. One that has none
      // was added for unitary gauge only.
      const auto has_goldstone = [&](TermId id) { return table_.terms()[id].has_goldstone; };
      if (cures[0].switches_off &&
          std::ranges::any_of(table_.terms_with(cures[0].input), has_goldstone))
        return;
      accept(cures[0]);
    }
  }

  /// The two gauges must agree wherever the vertices of unitary gauge are those of a gauge theory.
  void blame_goldstone_vertices() {
    for (const int id : goldstone_failures()) tests_[id].is_slip = true;
  }

  /// Those that no input explains, and whose vertices make nothing grow.
  TestIds goldstone_failures() const {
    const auto rule_of = [&](TermId id) {
      return canonical(table_.model(), sorted(result_.given.vertex_of(id).particles));
    };
    std::set<Legs> in_growth;
    for (const TestedIdentity& test : tests_) {
      if (test.identity.law != Law::growth || !test.is_open() || test.stage > Stage::mended)
        continue;
      for (const TermId id : test.terms()) in_growth.insert(rule_of(id));
    }
    TestIds failures;
    for (int position = 0; position < std::ssize(tests_); ++position) {
      const TestedIdentity& test = tests_[position];
      const Law law = test.identity.law;
      if ((law != Law::goldstone && law != Law::gauge_equality) || !test.is_open() ||
          test.stage > Stage::mended || test.input_cure || tasks_.cut_short())
        continue;
      if (std::ranges::none_of(test.terms(),
                               [&](TermId id) { return in_growth.contains(rule_of(id)); }))
        failures.push_back(position);
    }
    return failures;
  }

  Examination& result_;
  TestedIdentities& tests_;
  const RuleTable& table_;
  const Scope& scope_;
  Tasks& tasks_;
};

}  // namespace

bool Examination::has_fault() const {
  return std::ranges::any_of(tests, &TestedIdentity::is_fault);
}

// Switching couplings on may break relations between the old ones, which were tested before.
bool Examination::can_blame(const TestedIdentity& test, TermId id) const {
  if (!test.identity.may_fail_on_purpose()) return true;
  if (test.identity.order != given.term(id).order) return false;
  return test.stage != Stage::generic || test.identity.order == Order::linear || !given.is_on(id);
}

Examination examine(Model model, const Scope& scope, Tasks& tasks) {
  const Theory theory(std::move(model),
                      std::max(tasks.options().digits, 2 * growth_decades) + guard_digits);
  const WorkingPrecision precision(theory.digits());
  Examination examination{scope.exact_inputs ? theory.with_exact_inputs() : theory};
  Examiner(examination, scope, tasks).run();
  for (const TestedIdentity& test : examination.tests)
    examination.traits.push_back(traits_of(test, examination.switched_on));
  return examination;
}

}  // namespace helicheck::laws
