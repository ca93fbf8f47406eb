#include "checks/model/slips.h"

#include <algorithm>

#include "checks/model/sectors.h"

namespace helicheck::laws {
namespace {

std::set<int> improved_tests(const Effect& effect) {
  std::set<int> ids;
  for (const Effect::Improvement& entry : effect.improved) ids.insert(entry.test);
  return ids;
}

bool restores_a_law(const Effect& effect, const TestedIdentities& tests) {
  return std::ranges::any_of(effect.improved,
                             [&](const auto& entry) { return tests[entry.test].is_fault(); });
}

class SlipCriteria {
 public:
  explicit SlipCriteria(const Examination& examination)
      : examination_(examination), tests_(examination.tests), model_(examination.given.model()) {}

  Sectors sectors_after(const FactorCure& cure) const {
    const auto counts = [&, terms = cure.scaled.all()](const TestedIdentity& test) {
      return std::ranges::any_of(terms,
                                 [&](TermId id) { return examination_.can_blame(test, id); });
    };
    return {examination_, counts, cure.effect};
  }

  bool is_slip(const FactorCure& cure) const {
    const Effect& effect = cure.effect;
    if (restores_a_law(effect, tests_)) return true;
    const Sectors sectors = sectors_after(cure);
    // A factor near 1 is also what an expansion in a small angle leaves.
    if (sectors.has_failure() && (abs(cure.factor - 1) <= 1e-3 || has_rival(cure))) return false;
    std::vector<TermId> kept = cure.scaled.all();
    if (!evidence_of(effect, sectors, kept).shows_slip(effect.remaining == 0)) return false;
    std::erase_if(kept, [&](TermId id) {
      return !tests_[effect.improved[0].test].evaluation.setup.uses(id);
    });
    return !an_input_does_the_same(tests_, effect, kept, examination_.switched_on);
  }

  bool is_slip(const MissingVertex& gap) const {
    const Effect& effect = gap.effect;
    // One more term could also just cancel an anomalous coupling.
    if (restores_a_law(effect, tests_)) return !gap.is_part || completes_operators(gap);
    if (is_often_left_out(gap) || (!gap.is_part && zero_input_of(examination_.given, gap.legs)))
      return false;
    // The rule was fitted at one choice of the inputs, and what fails at later ones is no judge.
    const Stage stage = std::max(tests_[effect.improved[0].test].stage, Stage::mended);
    const auto counts = [&](const TestedIdentity& test) {
      return test.stage <= stage &&
             (!test.identity.may_fail_on_purpose() || test.identity.order == gap.order);
    };
    const Sectors sectors(examination_, counts, effect);
    // An effective theory that is invariant in all else was meant to be.
    if (gap.order == Order::linear && !sectors.has_failure()) return true;
    // A new rule is free enough to restore all that it enters, so that counts for nothing. And an
    // input of zero takes away any vertex of new physics, with the need for this one.
    return !gap.is_part && evidence_of(effect, sectors, {}).shows_slip(false) &&
           !an_input_does_the_same(tests_, effect, {}, examination_.switched_on);
  }

 private:
  Evidence evidence_of(const Effect& effect, const Sectors& sectors,
                       const std::vector<TermId>& changed) const {
    Evidence evidence;
    for (const auto [test, rules] : effect.improved)
      evidence.add(tests_[test], sectors.standing_of(test, rules, changed));
    return evidence;
  }

  /// Whether a factor on other terms does as much. Then one condition ties two couplings that
  /// nothing else does, as those of a new vector to up and to down quarks.
  bool has_rival(const FactorCure& cure) const {
    // The vertices of several operators often have one structure.
    if (examination_.given.term(cure.scaled.terms[0]).order != Order::leading) return false;
    const std::vector<TermId> own = cure.scaled.all();
    const auto is_own = [&](TermId id) { return std::ranges::binary_search(own, id); };
    return std::ranges::any_of(examination_.factors.cures, [&](const FactorCure& other) {
      return std::ranges::none_of(other.scaled.all(), is_own) &&
             std::ranges::includes(improved_tests(other.effect), improved_tests(cure.effect));
    });
  }

  /// Models leave Yukawa couplings and parts of the Higgs potential out on purpose, unless they
  /// have those of the Goldstone bosons. So are the partners of an anomalous coupling, and all weak
  /// couplings of a new particle.
  bool is_often_left_out(const MissingVertex& gap) const {
    if (gap.order != Order::leading) return !completes_operators(gap);
    const auto is_weak = [&](int leg) {
      return is_massless_vector(model_.particles[leg]) || meets_massive_vector(leg);
    };
    if (count_legs(model_, gap.legs, is_massive_vector) > 0 &&
        !std::ranges::all_of(gap.legs, is_weak))
      return true;
    const auto is_vector = [](const Particle& p) { return p.spin == Spin::vector; };
    const auto is_growth = [&](const auto& entry) {
      return tests_[entry.test].identity.law == Law::growth;
    };
    if (count_legs(model_, gap.legs, is_vector) > 0 ||
        !std::ranges::all_of(gap.effect.improved, is_growth))
      return false;
    const auto is_goldstone_potential = [&](const Rule& rule) {
      return count_legs(model_, rule.legs, std::mem_fn(&Particle::is_goldstone)) == 4;
    };
    return count_legs(model_, gap.legs, is_scalar) < 4 || gap.effect.processes(tests_) < 2 ||
           std::ranges::none_of(examination_.given.table().rules(), is_goldstone_potential);
  }

  bool meets_massive_vector(int particle) const {
    const RuleTable& table = examination_.given.table();
    return std::ranges::any_of(table.rules(), [&](const Rule& rule) {
      return std::ranges::count(rule.legs, particle) > 0 &&
             count_legs(model_, rule.legs, is_massive_vector) > 0 &&
             std::ranges::any_of(rule.terms,
                                 [&](TermId id) { return examination_.is_present(id); });
    });
  }

  /// A coefficient that stands in several rules is that of an operator written in the Higgs
  /// doublet. An anomalous or loop-induced coupling has a rule to itself, and needs no partners.
  bool is_of_whole_operator(TermId id) const {
    const Theory& theory = examination_.given;
    std::optional<std::size_t> fewest;
    for (const InputId input : theory.term(id).inputs) {
      if (!theory.table().is_coefficient(input)) continue;
      std::set<Legs> rules;
      for (const TermId other : theory.table().terms_with(input))
        rules.insert(canonical(model_, sorted(theory.vertex_of(other).particles)));
      fewest = std::min(fewest.value_or(rules.size()), rules.size());
    }
    return fewest > 1;
  }

  bool completes_operators(const MissingVertex& gap) const {
    return std::ranges::any_of(gap.effect.restored, [&](int test) {
      return std::ranges::all_of(tests_[test].terms(), [&](TermId id) {
        return examination_.given.term(id).order == Order::leading || is_of_whole_operator(id);
      });
    });
  }

  const Examination& examination_;
  const TestedIdentities& tests_;
  const Model& model_;
};

template <class Cure>
void mark_slips(std::vector<Cure>& cures, const SlipCriteria& criteria, Tasks& tasks) {
  const auto answers = tasks.run(cures.size(), [&](std::size_t index, Packet& packet) {
    if (criteria.is_slip(cures[index])) packet.put(true);
  });
  for (std::size_t index = 0; index < cures.size(); ++index)
    cures[index].is_slip = answers[index] && !answers[index]->empty();
}

/// One vertex may be lost by accident. A model that lacks several was written without them.
void keep_only_a_single_gap(std::vector<MissingVertex>& missing, const TestedIdentities& tests) {
  const Model& model = tests.front().theory.model();
  const auto spin_of = [&](int leg) { return model.particles[leg].spin; };
  const auto stage_of = [&](const MissingVertex& gap) {
    return std::max(tests[gap.effect.improved[0].test].stage, Stage::mended);
  };
  const std::vector<MissingVertex> all = missing;
  for (MissingVertex& gap : missing) {
    const auto is_another = [&](const MissingVertex& other) {
      const bool is_alike = other.order == gap.order && !other.effect.restored.empty() &&
                            std::ranges::is_permutation(other.legs, gap.legs, {}, spin_of, spin_of);
      return (other.is_slip || is_alike) && stage_of(other) <= stage_of(gap) &&
             !std::ranges::includes(improved_tests(gap.effect), improved_tests(other.effect));
    };
    if (!restores_a_law(gap.effect, tests) && std::ranges::any_of(all, is_another))
      gap.is_slip = false;
  }
}

/// A factor that restores only a part of what an absent vertex would does so by chance.
void prefer_wider_gaps(Examination& examination) {
  for (FactorCure& cure : examination.factors.cures) {
    const std::set<int> own = improved_tests(cure.effect);
    for (const MissingVertex& gap : examination.missing) {
      const std::set<int> wider = improved_tests(gap.effect);
      if (wider.size() > own.size() && std::ranges::includes(wider, own)) cure.is_slip = false;
    }
  }
}

}  // namespace

void find_slips(Examination& examination, Tasks& tasks) {
  const WorkingPrecision precision(examination.given.digits());
  TestedIdentities& tests = examination.tests;
  if (std::ranges::none_of(tests, &TestedIdentity::is_open)) return;
  const SlipCriteria criteria(examination);
  examination.factors =
      find_factor_cures(tests, std::bind_front(&Examination::can_blame, &examination), tasks);
  mark_slips(examination.factors.cures, criteria, tasks);
  const auto settles_it = [&](const FactorCure& cure) {
    return cure.is_slip && cure.effect.remaining == 0 && cure.effect.processes(tests) > 1 &&
           !criteria.sectors_after(cure).has_failure();
  };
  if (std::ranges::none_of(examination.factors.cures, settles_it))
    examination.missing = find_missing_vertices(tests, tasks);
  mark_slips(examination.missing, criteria, tasks);
  std::erase_if(examination.missing,
                [](const MissingVertex& gap) { return gap.is_part && !gap.is_slip; });
  keep_only_a_single_gap(examination.missing, tests);
  prefer_wider_gaps(examination);
  const auto blame = [&](const auto& cures) {
    for (const auto& cure : cures) {
      for (const auto& improvement : cure.effect.improved)
        tests[improvement.test].is_slip = tests[improvement.test].is_slip || cure.is_slip;
    }
  };
  blame(examination.factors.cures);
  blame(examination.missing);
}

}  // namespace helicheck::laws
