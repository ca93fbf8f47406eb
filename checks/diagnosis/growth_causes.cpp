#include "checks/diagnosis/growth_causes.h"

#include <fmt/core.h>

#include <algorithm>
#include <functional>

#include "checks/diagnosis/finding.h"
#include "checks/model/verdict.h"

namespace helicheck::laws {

std::string cause_of_growth(const Examination& examination, const Sectors& sectors,
                            const TestedIdentity& test, int id) {
  const Theory& theory = examination.given;
  const Model& model = theory.model();
  const auto has = [&](const auto& trait) {
    return std::ranges::any_of(test.terms(), [&](TermId term) { return trait(theory.term(term)); });
  };
  if (test.identity.law == Law::unitarity) {
    return has(std::mem_fn(&Term::is_gravitational))
               ? "the couplings of spin 3/2, spin 2 or a KK field are effective ones"
               : "the model has operators of dimension five or more";
  }
  const InputCure* cure = test.input_cure ? &examination.input_cures[*test.input_cure] : nullptr;
  const std::string input =
      cure != nullptr ? input_text(theory, cure->input, theory.input_value(cure->input)) : "";
  if (cure != nullptr && !cure->switches_off) {
    return fmt::format("the input {} is off the relation that gives {}", input,
                       input_text(theory, cure->input, cure->value));
  }
  if (test.successor && examination.tests[*test.successor].failed())
    return cause_of_growth(examination, sectors, examination.tests[*test.successor],
                           *test.successor);
  for (const MissingVertex& missing : examination.missing) {
    // The one number of a large process is met by any rule.
    if (std::ranges::count(missing.effect.restored, id) == 0 ||
        (test.identity.process.legs() > 4 && missing.effect.processes(examination.tests) < 2))
      continue;
    if (const auto zero = zero_input_of(theory, missing.legs)) {
      return fmt::format("the input {} takes the vertex {} away", input_text(theory, *zero, 0),
                         model.names_of(listed_particles(model, missing.legs)));
    }
    const Suspect suspect = finding_of(missing, examination).suspect;
    return suspect_missing(model, missing.legs).detail +
           (suspect.rule.size() == 2
                ? fmt::format(": the missing rule is {} ({})", suspect.rule[1], suspect.rule[0])
                : ": it is missing");
  }
  std::string cause = "the couplings and masses miss the relations of a gauge theory";
  if (test.identity.order == Order::linear) {
    cause = "the operators of higher dimension are not invariant under the broken gauge symmetry";
  } else if (const std::optional<int> culprit = sectors.culprit_of(id)) {
    cause = fmt::format("the couplings and the mass of {} are not those of a gauge theory",
                        model.particles[*culprit].name);
  } else if (test.identity.process.legs() > 4) {
    cause = "the self-couplings of the scalars do not match their masses";
  }
  return cure == nullptr ? cause : fmt::format("{}; the growth comes with {}", cause, input);
}

}  // namespace helicheck::laws
