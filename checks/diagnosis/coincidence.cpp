#include "checks/diagnosis/coincidence.h"

#include <algorithm>

#include "base/error.h"
#include "base/random.h"

namespace helicheck::laws {
namespace {

Legs legs_of(const FactorCure& cure, const Theory& theory) {
  return sorted(theory.vertex_of(cure.scaled.terms[0]).particles);
}

/// Whether the factor still works with other values of those inputs of its rule that `may_move`.
bool survives(const FactorCure& cure, const TestedIdentity& test,
              const std::function<bool(InputId)>& may_move) {
  const Theory& theory = test.theory;
  InputValues values;
  for (const TermId id : theory.table().terms_of(legs_of(cure, theory))) {
    for (const InputId input : theory.term(id).inputs) {
      if (may_move(input) && !theory.is_in_unitary_matrix(input))
        values[input] = theory.input_value(input) * fraction(80 + Random(input).below(15), 100);
    }
  }
  const auto misfit = [&](const Theory& at) {
    return length_of(misfit_in(at, test, cure.effect.improved[0].rules));
  };
  try {
    const Theory moved = theory.with_inputs(values);
    return values.empty() ||
           misfit(cure.scaled.applied_to(moved, cure.factor)) <= 1e-3 * misfit(moved);
  } catch (const InputError&) {
    return true;
  }
}

}  // namespace

std::vector<bool> find_coincidences(const std::vector<FactorCure>& cures,
                                    const Examination& examination, Tasks& tasks) {
  const Theory& theory = examination.given;
  const auto is_coefficient = [&](InputId id) {
    return theory.table().is_coefficient(id) || examination.switched_on.contains(id);
  };
  const auto is_coupling = [&](InputId id) { return !theory.table().enters_a_mass(id); };
  const auto answers = tasks.run(cures.size(), [&](std::size_t index, Packet& packet) {
    const TestedIdentity& test = examination.tests[cures[index].effect.improved[0].test];
    packet.put(survives(cures[index], test, is_coefficient))
        .put(survives(cures[index], test, is_coupling));
  });
  struct Survival {
    bool with_coefficients = true;
    bool with_couplings = true;
  };
  std::vector<Survival> survivals(cures.size());
  std::set<Legs> with_a_survivor;
  for (std::size_t index = 0; index < cures.size(); ++index) {
    if (!answers[index]) continue;
    Survival& survival = survivals[index];
    PacketReader(*answers[index]).get(survival.with_coefficients).get(survival.with_couplings);
    if (survival.with_couplings) with_a_survivor.insert(legs_of(cures[index], theory));
  }
  // A relation may tie the other inputs, so these count only if a factor on the same rule survives.
  std::vector<bool> coincidences;
  for (std::size_t index = 0; index < cures.size(); ++index) {
    coincidences.push_back(!survivals[index].with_coefficients ||
                           (!survivals[index].with_couplings &&
                            with_a_survivor.contains(legs_of(cures[index], theory))));
  }
  return coincidences;
}

Finding finding_of_coincidence(const FactorCure& cure, const Examination& examination) {
  const Theory& theory = examination.given;
  Finding finding = finding_of(cure, examination);
  Suspect suspect = suspect_missing_part(theory.model(), legs_of(cure, theory));
  suspect.rule = finding.suspect.rule;
  suspect.detail +=
      ", or one has the wrong coefficient. At these values of the coefficients only, " +
      finding.suspect.detail;
  finding.suspect = std::move(suspect);
  return finding;
}

}  // namespace helicheck::laws
