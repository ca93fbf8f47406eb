#include "checks/model/traits.h"

#include <algorithm>

namespace helicheck::laws {

Trait trait_of(const Model& model, int particle) {
  return {Trait::Kind::particle, std::min(particle, model.antiparticle(particle))};
}

std::vector<Trait> traits_of(const TestedIdentity& test, const InputValues& switched_on) {
  if (!test.is_done() || !test.identity.may_fail_on_purpose()) return {};
  const Theory& theory = test.theory;
  std::vector<Trait> traits;
  for (const TermId id : test.terms()) {
    const Term& term = theory.term(id);
    for (const InputId input : term.inputs) {
      if (test.identity.order == Order::leading
              ? test.stage == Stage::generic && switched_on.contains(input)
              : term.order == Order::linear)
        traits.push_back({Trait::Kind::input, input});
    }
    for (const int leg : theory.vertex_of(id).particles) {
      // The Ward identities vouch for a photon or gluon.
      if (!is_massless_vector(theory.model().particles[leg]))
        traits.push_back(trait_of(theory.model(), leg));
    }
  }
  std::ranges::sort(traits);
  traits.erase(std::unique(traits.begin(), traits.end()), traits.end());
  return traits;
}

}  // namespace helicheck::laws
