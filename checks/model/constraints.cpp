#include "checks/model/constraints.h"

#include <algorithm>

#include "checks/model/generic_inputs.h"
#include "checks/model/sectors.h"

namespace helicheck::laws {
namespace {

/// A wrong factor on some terms, and what is known so far of who would notice it.
struct PlantedFault {
  std::string vertex;
  std::vector<TermId> terms;
  /// The tests that may, in the order in which they are asked.
  TestIds witnesses = {};
  /// No identity with these terms fails as it is.
  bool is_whole = true;
  Evidence evidence = {};

  bool is_noticed() const { return evidence.shows_slip(is_whole); }
};

class ConstraintSearch {
 public:
  ConstraintSearch(const Examination& examination, Tasks& tasks)
      : examination_(examination),
        theory_(examination.generic),
        tests_(examination.tests),
        users_(tests_by_term(tests_, theory_.table().terms().size())),
        tasks_(tasks),
        traits_(traits_of_tests(examination)),
        in_unitary_matrix_(errors_of_unitary_matrices(examination.given)),
        work_left_(tasks.options().full ? 1e8 : 3e5 + 100.0 * static_cast<double>(users_.size())) {}

  std::set<std::string> vertices() {
    std::vector<PlantedFault> faults;
    for (TermId id = 0; id < std::ssize(theory_.table().terms()); ++id) {
      const std::vector<TermId> terms = present(terms_of_file_vertex(theory_, id));
      if (!terms.empty() && terms[0] == id) faults.push_back(planted(id, with_conjugates(terms)));
    }
    ask(faults);
    std::set<std::string> constrained;
    std::vector<PlantedFault> first_terms;
    std::vector<PlantedFault> other_terms;
    for (const PlantedFault& fault : faults) {
      if (!fault.is_noticed()) continue;
      constrained.insert(fault.vertex);
      // One term of a vertex that is not its own conjugate shows in their hermiticity.
      const Legs legs = sorted(theory_.vertex_of(fault.terms[0]).particles);
      if (fault.terms.size() == 1 || legs != conjugate(theory_.model(), legs)) continue;
      for (const TermId id : fault.terms) {
        PlantedFault in_term = planted(id, {id});
        if (in_term.witnesses.empty()) constrained.erase(fault.vertex);
        (id == fault.terms.back() ? first_terms : other_terms).push_back(std::move(in_term));
      }
    }
    // One term that goes unnoticed saves asking for the others.
    for (std::vector<PlantedFault>* in_terms : {&first_terms, &other_terms}) {
      std::erase_if(*in_terms,
                    [&](const PlantedFault& fault) { return !constrained.contains(fault.vertex); });
      ask(*in_terms);
      for (const PlantedFault& fault : *in_terms) {
        if (!fault.is_noticed()) constrained.erase(fault.vertex);
      }
    }
    return constrained;
  }

 private:
  std::vector<TermId> present(std::vector<TermId> terms) const {
    std::erase_if(terms, [&](TermId id) { return !examination_.is_present(id); });
    return terms;
  }

  std::vector<TermId> with_conjugates(const std::vector<TermId>& terms) const {
    const Legs legs = sorted(theory_.vertex_of(terms[0]).particles);
    const Legs other = conjugate(theory_.model(), legs);
    std::vector<TermId> all = terms;
    for (const TermId partner :
         legs == other ? std::vector<TermId>() : present(theory_.table().terms_of(other))) {
      const Mp size = abs(theory_.coupling(partner));
      if (std::ranges::any_of(terms, [&](TermId id) {
            return abs(abs(theory_.coupling(id)) - size) <= 1e-5 * size;
          }))
        all.push_back(partner);
    }
    std::ranges::sort(all);
    return all;
  }

  /// Whether an input could undo the fault: one that scales this rule and no other.
  bool has_own_input(TermId id) const {
    const RuleTable& table = theory_.table();
    const Theory& at = examination_.given.is_on(id) ? examination_.given : theory_;
    const Legs legs = sorted(theory_.vertex_of(id).particles);
    const Legs other = conjugate(theory_.model(), legs);
    return std::ranges::any_of(theory_.term(id).inputs, [&](InputId input) {
      return table.is_free(input) && !table.enters_a_mass(input) &&
             !in_unitary_matrix_.contains(input) &&
             std::ranges::all_of(table.terms_with(input), [&](TermId term) {
               const Legs of_term = sorted(theory_.vertex_of(term).particles);
               return of_term == legs || of_term == other || !at.is_on(term);
             });
    });
  }

  const Sectors& sectors_for(TermId id) {
    const auto counts = [&](const TestedIdentity& test) {
      return examination_.can_blame(test, id);
    };
    const std::pair key(examination_.given.is_on(id), theory_.term(id).order);
    return sectors_.try_emplace(key, examination_, traits_, counts).first->second;
  }

  Standing standing_of(const PlantedFault& fault, int test, SumRuleSet rules) {
    return sectors_for(fault.terms[0]).standing_of(test, rules, fault.terms);
  }

  PlantedFault planted(TermId of, std::vector<TermId> terms) {
    PlantedFault fault{theory_.vertex_of(of).name, std::move(terms)};
    const bool needs_a_law =
        std::ranges::all_of(fault.terms, [&](TermId id) { return has_own_input(id); });
    for (const TermId term : fault.terms) {
      for (const int id : users_[term]) {
        const TestedIdentity& test = tests_[id];
        if (test.identity.law == Law::stated_width || test.successor || !test.excuse.empty())
          continue;
        if (test.failed() && examination_.can_blame(test, term)) fault.is_whole = false;
        const bool is_about_phase = test.identity.is_of_vertex() && fault.terms.size() > 1;
        if (test.has_rule_that_holds() && !is_about_phase && examination_.can_blame(test, term) &&
            !(needs_a_law && test.identity.may_fail_on_purpose()))
          fault.witnesses.push_back(id);
      }
    }
    sort_in_turns(fault.witnesses, tests_);
    const std::size_t most_asked = tasks_.options().full ? 63 : 15;
    TestIds telling;
    const Standing least = fault.is_whole ? Standing::inside : Standing::apart;
    for (std::size_t i = 0; i < fault.witnesses.size() && telling.size() < most_asked; ++i) {
      const int id = fault.witnesses[i];
      if (standing_of(fault, id, ~tests_[id].evaluation.broken_rules()) >= least)
        telling.push_back(id);
    }
    fault.witnesses = std::move(telling);
    return fault;
  }

  /// The sum rules that hold, and that the fault would break.
  static SumRuleSet noticing_rules(const TestedIdentity& test, const Residual& residual,
                                   const PlantedFault& fault) {
    const Residuals rows = residual.evaluate(
        [&](TermId id) { return Mp(std::ranges::binary_search(fault.terms, id) ? 1.25 : 1); });
    SumRuleSet rules = 0;
    for (std::size_t row = 0; row < rows.size(); ++row) {
      const SumRule& rule = test.evaluation.rules[row];
      if (rule.holds() && decimal_exponent(length_of(rows[row])) > rule.tolerance + 2)
        rules |= SumRuleSet{1} << row;
    }
    return rules;
  }

  /// In rounds, each with twice the witnesses of the one before.
  void ask(std::vector<PlantedFault>& faults) {
    for (std::size_t first = 0;; first = 2 * first + 1) {
      std::map<int, std::vector<int>> by_test;
      for (int index = 0; index < std::ssize(faults); ++index) {
        const PlantedFault& fault = faults[index];
        for (std::size_t i = first;
             !fault.is_noticed() && i < std::min(2 * first + 1, fault.witnesses.size()); ++i)
          by_test[fault.witnesses[i]].push_back(index);
      }
      if (by_test.empty()) return;
      std::vector<std::pair<int, std::vector<int>>> jobs;
      for (const auto& [id, asked] : by_test) {
        const double work = static_cast<double>((asked.size() + 1) * tests_[id].terms().size() *
                                                tests_[id].evaluation.rules.size());
        // The late rounds gain little, so they may take only a small part of what is left.
        if (work * (first < 3 ? 1 : 200) > work_left_) continue;
        work_left_ -= work;
        jobs.emplace_back(id, asked);
      }
      const auto answers = tasks_.run(jobs.size(), [&](std::size_t job, Packet& packet) {
        const TestedIdentity& test = tests_[jobs[job].first];
        const Residual residual = residual_of(test.theory, test.identity, test.evaluation.setup);
        for (const int index : jobs[job].second) {
          if (const SumRuleSet rules = noticing_rules(test, residual, faults[index]))
            packet.put(index).put(rules);
        }
      });
      for (std::size_t job = 0; job < jobs.size(); ++job) {
        if (answers[job]) note(*answers[job], jobs[job].first, faults);
      }
    }
  }

  void note(const std::string& answer, int test, std::vector<PlantedFault>& faults) {
    for (PacketReader reader(answer); !reader.done();) {
      int index = 0;
      SumRuleSet rules = 0;
      reader.get(index).get(rules);
      faults[index].evidence.add(tests_[test], standing_of(faults[index], test, rules));
    }
  }

  const Examination& examination_;
  const Theory& theory_;
  const TestedIdentities& tests_;
  std::vector<TestIds> users_;
  Tasks& tasks_;
  TraitsOfTests traits_;
  std::map<InputId, double> in_unitary_matrix_;
  /// By what Examination::can_blame asks of a term.
  std::map<std::pair<bool, Order>, Sectors> sectors_;
  /// In evaluations of a term. What it does not reach counts as not constrained.
  double work_left_;
};

}  // namespace

std::set<std::string> constrained_vertices(const Examination& examination, Tasks& tasks) {
  const WorkingPrecision precision(examination.given.digits());
  return ConstraintSearch(examination, tasks).vertices();
}

}  // namespace helicheck::laws
