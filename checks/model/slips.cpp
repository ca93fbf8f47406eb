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
      : examination_(examination),
        tests_(examination.tests),
        model_(examination.given.model()),
        traits_(traits_of_tests(examination)) {}

  Sectors sectors_after(const FactorCure& cure) const {
    const auto counts = [&, terms = cure.scaled.all()](const TestedIdentity& test) {
      return std::ranges::any_of(terms,
                                 [&](TermId id) { return examination_.can_blame(test, id); });
    };
    return {examination_, traits_, counts, cure.effect};
  }

  bool is_slip(const FactorCure& cure) const {
    const Effect& effect = cure.effect;
    if (restores_a_law(effect, tests_)) return true;
    const Sectors sectors = sectors_after(cure);
    // A factor near 1 is also what an expansion in a small angle leaves.
    if (sectors.has_failure() && abs(cure.factor - 1) <= 1e-3) return false;
    std::vector<TermId> kept = cure.scaled.all();
    if (!stands_out(effect, sectors, kept)) return false;
    std::erase_if(kept, [&](TermId id) {
      return !tests_[effect.improved[0].test].evaluation.setup.uses(id);
    });
    return !an_input_does_the_same(tests_, effect, kept, examination_.switched_on);
  }

  bool is_slip(const MissingVertex& gap) const {
    const Effect& effect = gap.effect;
    if (restores_a_law(effect, tests_)) return true;
    if (zero_input_of(examination_.given, gap.legs)) return false;
    // What fails only with couplings switched on does not speak against a gap at the given inputs.
    const bool is_generic = tests_[effect.improved[0].test].stage == Stage::generic;
    const auto counts = [&](const TestedIdentity& test) {
      return is_generic || test.stage != Stage::generic;
    };
    const Sectors sectors(examination_, traits_, counts, effect);
    if (gap.order == Order::linear && !sectors.has_failure()) return is_otherwise_invariant(gap);
    // An input of zero switches off any vertex of new physics, and with it the need for this one.
    return !is_often_left_out(gap) && stands_out(effect, sectors, {}) &&
           !an_input_does_the_same(tests_, effect, {}, examination_.switched_on);
  }

 private:
  bool stands_out(const Effect& effect, const Sectors& sectors,
                  const std::vector<TermId>& changed) const {
    Evidence evidence;
    for (const auto [test, rules] : effect.improved)
      evidence.add(tests_[test], sectors.standing_of(test, rules, changed));
    // The rule of a new vertex is free enough to restore any that it enters.
    return evidence.shows_slip(effect.remaining == 0 && !changed.empty());
  }

  /// Models leave Yukawa couplings and parts of the Higgs potential out on purpose, unless they
  /// have those of the Goldstone bosons.
  bool is_often_left_out(const MissingVertex& gap) const {
    const auto is_vector = [](const Particle& p) { return p.spin == Spin::vector; };
    const auto is_growth = [&](const auto& entry) {
      return tests_[entry.test].identity.law == Law::growth;
    };
    if (gap.order != Order::leading || count_legs(model_, gap.legs, is_vector) > 0 ||
        !std::ranges::all_of(gap.effect.improved, is_growth))
      return false;
    const auto is_goldstone_potential = [&](const Rule& rule) {
      return count_legs(model_, rule.legs, std::mem_fn(&Particle::is_goldstone)) == 4;
    };
    return count_legs(model_, gap.legs, is_scalar) < 4 || gap.effect.processes(tests_) < 2 ||
           std::ranges::none_of(examination_.given.table().rules(), is_goldstone_potential);
  }

  /// An effective theory that is invariant in all else was meant to be.
  bool is_otherwise_invariant(const MissingVertex& gap) const {
    const auto is_linear = [](const TestedIdentity& test) {
      return test.is_done() && test.identity.law == Law::growth &&
             test.identity.order == Order::linear;
    };
    return std::ranges::count_if(tests_, is_linear) > 10 * std::ssize(gap.effect.restored);
  }

  const Examination& examination_;
  const TestedIdentities& tests_;
  const Model& model_;
  TraitsOfTests traits_;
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
  std::vector<std::set<int>> improved;
  improved.reserve(missing.size());
  for (const MissingVertex& gap : missing)
    improved.push_back(gap.is_slip ? improved_tests(gap.effect) : std::set<int>());
  for (std::size_t i = 0; i < missing.size(); ++i) {
    const auto is_another = [&](const std::set<int>& other) {
      const auto stage_of = [&](const std::set<int>& ids) {
        return std::max(tests[*ids.begin()].stage, Stage::mended);
      };
      return !std::ranges::includes(improved[i], other) &&
             (improved[i].empty() || stage_of(other) <= stage_of(improved[i]));
    };
    if (!restores_a_law(missing[i].effect, tests) && std::ranges::any_of(improved, is_another))
      missing[i].is_slip = false;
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
  const TestIds failing = by_gravity(tests);
  if (failing.empty()) return;
  const SlipCriteria criteria(examination);
  examination.factors = find_factor_cures(
      tests, failing, std::bind_front(&Examination::can_blame, &examination), tasks);
  const auto settles_it = [&](const FactorCure& cure) {
    return cure.effect.remaining == 0 && cure.effect.processes(tests) > 1 &&
           !criteria.sectors_after(cure).has_failure();
  };
  if (std::ranges::none_of(examination.factors.cures, settles_it))
    examination.missing = find_missing_vertices(tests, tasks);
  mark_slips(examination.factors.cures, criteria, tasks);
  mark_slips(examination.missing, criteria, tasks);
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

bool fails_by_a_factor(const Examination& examination, int test, Tasks& tasks) {
  std::vector<FactorCure> cures =
      find_factor_cures(examination.tests, {test},
                        std::bind_front(&Examination::can_blame, &examination), tasks)
          .cures;
  if (!cures.empty()) mark_slips(cures, SlipCriteria(examination), tasks);
  return std::ranges::any_of(cures, &FactorCure::is_slip);
}

}  // namespace helicheck::laws
