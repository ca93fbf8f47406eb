#include "checks/model/constraints.h"

#include <algorithm>

#include "checks/model/sectors.h"

namespace helicheck::laws {
namespace {

/// A wrong factor on some terms, and what is known so far of who would notice it.
struct PlantedFault {
  std::string vertex;
  std::vector<TermId> terms;
  /// An input would undo it, so growth does not show it.
  bool needs_a_law = false;
  /// No identity with these terms fails as it is.
  bool is_whole = true;
  /// The tests that may notice it, in the order in which they are asked.
  TestIds witnesses = {};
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
        faults_with_(users_.size()) {}

  std::set<std::string> vertices() {
    for (TermId id = 0; id < std::ssize(users_); ++id) {
      const std::vector<TermId> terms = present(terms_of_file_vertex(theory_, id));
      if (terms.empty() || terms[0] != id) continue;
      plant(id, with_conjugates(terms));
      // One term of a vertex that is not its own conjugate shows in their hermiticity.
      const Legs legs = sorted(theory_.vertex_of(id).particles);
      if (terms.size() == 1 || legs != conjugate(theory_.model(), legs)) continue;
      for (const TermId term : terms) plant(term, {term});
    }
    // Each round asks twice the witnesses of the one before.
    for (std::size_t first = 0; first < most_witnesses(); first = 2 * first + 1)
      ask(next_tests(first, 2 * first + 1));
    std::set<std::string> constrained;
    for (const PlantedFault& fault : faults_) constrained.insert(fault.vertex);
    for (const PlantedFault& fault : faults_) {
      if (!fault.is_noticed()) constrained.erase(fault.vertex);
    }
    return constrained;
  }

 private:
  std::size_t most_witnesses() const { return tasks_.options().full ? 63 : 15; }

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
             !examination_.given.is_in_unitary_matrix(input) &&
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
    return sectors_.try_emplace(key, examination_, counts).first->second;
  }

  Standing standing_of(const PlantedFault& fault, int test, SumRuleSet rules) {
    return sectors_for(fault.terms[0]).standing_of(test, rules, fault.terms);
  }

  bool is_of_use(const TestedIdentity& test, TermId term) const {
    return test.identity.law != Law::stated_width && test.excuse.empty() &&
           examination_.can_blame(test, term);
  }

  bool can_notice(const TestedIdentity& test, const PlantedFault& fault, TermId term) const {
    const bool is_about_phase = test.identity.is_of_vertex() && fault.terms.size() > 1;
    // A mended input was fitted to these very identities, and would take up a part of the fault.
    return is_of_use(test, term) && test.stage != Stage::mended && test.has_rule_that_holds() &&
           !is_about_phase && !(fault.needs_a_law && test.identity.may_fail_on_purpose());
  }

  /// Whether the coupling is only what rounded inputs leave of a zero.
  bool is_residue(TermId id) const {
    const Theory& at = examination_.given.is_on(id) ? examination_.given : theory_;
    return abs(at.with_last_digits_moved(0).coupling(id) - at.coupling(id)) >
           1e-2 * abs(at.coupling(id));
  }

  void plant(TermId of, std::vector<TermId> terms) {
    PlantedFault fault{theory_.vertex_of(of).name, std::move(terms)};
    fault.needs_a_law =
        std::ranges::all_of(fault.terms, [&](TermId id) { return has_own_input(id); });
    TestIds candidates;
    for (const TermId term : fault.terms) {
      if (is_residue(term)) continue;
      faults_with_[term].push_back(static_cast<int>(faults_.size()));
      for (const int id : users_[term]) {
        if (tests_[id].is_open() && is_of_use(tests_[id], term)) fault.is_whole = false;
        if (can_notice(tests_[id], fault, term)) candidates.push_back(id);
      }
    }
    sort_in_turns(candidates, tests_);
    const Standing least = fault.is_whole ? Standing::inside : Standing::apart;
    for (std::size_t i = 0; i < candidates.size() && fault.witnesses.size() < most_witnesses();
         ++i) {
      const int id = candidates[i];
      if (standing_of(fault, id, ~tests_[id].evaluation.broken_rules()) >= least)
        fault.witnesses.push_back(id);
    }
    faults_.push_back(std::move(fault));
  }

  /// The witnesses from `first` to before `last` of the faults that are not noticed yet.
  TestIds next_tests(std::size_t first, std::size_t last) {
    // One fault that no witness is left for saves asking for the others of its vertex.
    std::set<std::string> given_up;
    for (const PlantedFault& fault : faults_) {
      if (!fault.is_noticed() && fault.witnesses.size() <= first) given_up.insert(fault.vertex);
    }
    TestIds ids;
    for (const PlantedFault& fault : faults_) {
      if (fault.is_noticed() || given_up.contains(fault.vertex)) continue;
      for (std::size_t i = first; i < std::min(last, fault.witnesses.size()); ++i) {
        if (asked_.insert(fault.witnesses[i]).second) ids.push_back(fault.witnesses[i]);
      }
    }
    return ids;
  }

  /// Each fault that the test would notice, with the sum rules that it would break.
  void put_noticed(const TestedIdentity& test, Packet& packet) const {
    std::set<int> asked;
    for (const TermId term : test.terms()) {
      for (const int index : faults_with_[term]) {
        if (!faults_[index].is_noticed() && can_notice(test, faults_[index], term))
          asked.insert(index);
      }
    }
    const std::vector<Slopes> slopes =
        residual_of(test.theory, test.identity, test.evaluation.setup).slopes();
    for (const int index : asked) {
      SumRuleSet broken = 0;
      for (std::size_t row = 0; row < slopes.size(); ++row) {
        Mp slope = 0;
        for (const TermId term : faults_[index].terms) {
          if (const auto found = slopes[row].find(term); found != slopes[row].end())
            slope += found->second;
        }
        // So far above the tolerance, an error of a few per cent is still noticed.
        const SumRule& rule = test.evaluation.rules[row];
        if (rule.holds() && decimal_exponent(abs(slope)) > rule.tolerance + 2)
          broken |= SumRuleSet{1} << row;
      }
      if (broken != 0) packet.put(index).put(broken);
    }
  }

  void ask(const TestIds& ids) {
    const auto answers = tasks_.run(ids.size(), [&](std::size_t job, Packet& packet) {
      put_noticed(tests_[ids[job]], packet);
    });
    for (std::size_t job = 0; job < ids.size(); ++job) {
      if (!answers[job]) continue;
      for (PacketReader reader(*answers[job]); !reader.done();) {
        int index = 0;
        SumRuleSet rules = 0;
        reader.get(index).get(rules);
        faults_[index].evidence.add(tests_[ids[job]], standing_of(faults_[index], ids[job], rules));
      }
    }
  }

  const Examination& examination_;
  const Theory& theory_;
  const TestedIdentities& tests_;
  std::vector<TestIds> users_;
  Tasks& tasks_;
  /// By what Examination::can_blame asks of a term.
  std::map<std::pair<bool, Order>, Sectors> sectors_;
  std::vector<PlantedFault> faults_;
  /// By term.
  std::vector<std::vector<int>> faults_with_;
  std::set<int> asked_;
};

}  // namespace

std::set<std::string> constrained_vertices(const Examination& examination, Tasks& tasks) {
  const WorkingPrecision precision(examination.given.digits());
  return ConstraintSearch(examination, tasks).vertices();
}

}  // namespace helicheck::laws
