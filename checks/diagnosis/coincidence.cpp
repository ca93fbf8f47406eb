#include "checks/diagnosis/coincidence.h"

#include <algorithm>

#include "base/error.h"
#include "checks/model/generic_inputs.h"

namespace helicheck::laws {
namespace {

/// Other values for those inputs of the terms that no relation ties.
InputValues moved_coefficients(const std::vector<TermId>& terms, const Theory& theory,
                               const Examination& examination) {
  const std::map<InputId, double> tied = errors_of_unitary_matrices(theory);
  InputValues values;
  for (const TermId id : terms) {
    for (const InputId input : theory.term(id).inputs) {
      if (theory.table().is_coefficient(input) ||
          (examination.switched_on.contains(input) && !tied.contains(input)))
        values[input] = theory.input_value(input) * fraction(50 + Random(input).below(40), 100);
    }
  }
  return values;
}

}  // namespace

bool is_coincidence(const FactorCure& cure, const Examination& examination) {
  const auto [id, rules] = cure.effect.improved.front();
  const TestedIdentity& test = examination.tests[id];
  const InputValues values = moved_coefficients(cure.scaled.all(), test.theory, examination);
  if (values.empty()) return false;
  const auto misfit = [&, rules = rules](const Theory& theory) {
    const Residuals residuals =
        residual_of(theory, test.identity, test.evaluation.setup).evaluate({});
    return length_of(in_tolerances(residuals, test.evaluation, rules));
  };
  try {
    const Theory moved = test.theory.with_inputs(values);
    return misfit(cure.scaled.applied_to(moved, cure.factor)) > 1e-3 * misfit(moved);
  } catch (const InputError&) {
    return false;
  }
}

Finding finding_of_coincidence(const FactorCure& cure, const Examination& examination) {
  const Theory& theory = examination.given;
  Finding finding = finding_of(cure, examination);
  Suspect suspect = suspect_missing_part(theory.model(),
                                         sorted(theory.vertex_of(cure.scaled.terms[0]).particles));
  suspect.rule = finding.suspect.rule;
  suspect.detail +=
      ", or one has the wrong coefficient. At these values of the coefficients only, " +
      finding.suspect.detail;
  finding.suspect = std::move(suspect);
  return finding;
}

}  // namespace helicheck::laws
