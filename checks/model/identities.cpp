#include "checks/model/identities.h"

#include <fmt/core.h>

#include <bit>
#include <set>

#include "base/text.h"
#include "checks/process/gauge_identity.h"

namespace helicheck::laws {

std::string law_name(const Model& model, const Identity& identity) {
  const std::string order = identity.order == Order::linear ? " at linear order" : "";
  switch (identity.law) {
    case Law::hermiticity:
      return "hermiticity";
    case Law::exchange_symmetry:
      for (std::size_t leg = 1; leg < identity.legs.size(); ++leg) {
        const int particle = identity.legs[leg];
        if (particle == identity.legs[leg - 1] && model.particles[particle].is_fermion())
          return "Fermi symmetry";
      }
      return "Bose symmetry";
    case Law::symmetric_indices:
      return "symmetric spin-2 indices";
    case Law::ward:
      return "Ward identity";
    case Law::spin_two:
      return "spin-2 identity";
    case Law::stated_width:
      return "width against decays.py";
    case Law::goldstone:
      return "Goldstone identity" + order;
    case Law::gauge_equality:
      return "Feynman against unitary gauge" + order;
    case Law::growth:
      return "high-energy cancellation" + order;
    case Law::unitarity:
      break;
  }
  return "unitarity";
}

std::string identity_name(const RuleTable& table, const Identity& identity) {
  const Model& model = table.model();
  std::string law = law_name(model, identity);
  if (identity.is_of_vertex()) {
    const Term& first = table.terms()[table.terms_of(identity.legs).front()];
    return fmt::format("{} of {}", law, label_of(model, model.vertices[first.vertex]));
  }
  std::vector<std::string> legs;
  for (int leg = 0; leg < identity.process.legs(); ++leg) {
    if ((identity.replaced >> leg & 1) == 0) continue;
    legs.push_back(
        fmt::format("{} ({})", leg + 1, model.particles[identity.process.particles[leg]].name));
  }
  if (!legs.empty()) law += (legs.size() == 1 ? " of leg " : " of legs ") + joined(legs, ", ");
  return fmt::format("{} in {}", law, to_string(model, identity.process));
}

std::vector<Identity> gauge_identities(const Model& model, const Process& process) {
  std::vector<Identity> identities;
  std::set<int> probed;
  for (const int leg : gauge_legs(model, process)) {
    const int particle = process.particles[leg];
    if (!probed.insert(particle).second) continue;
    identities.push_back(
        {.law = model.particles[particle].spin == Spin::tensor ? Law::spin_two : Law::ward,
         .legs = sorted(crossed_legs(model, process)),
         .process = process,
         .replaced = LegSet{1} << leg,
         .order = Order::linear});
  }
  return identities;
}

std::vector<int> crossed_legs(const Model& model, const Process& process) {
  std::vector<int> legs(process.legs());
  for (int leg = 0; leg < process.legs(); ++leg) legs[leg] = crossed_particle(model, process, leg);
  return legs;
}

std::vector<std::vector<int>> legs_with_goldstones(const Model& model, const Process& process,
                                                   LegSet replaced) {
  std::vector<std::vector<int>> all;
  for (LegSet scalars = replaced;; scalars = (scalars - 1) & replaced) {
    std::vector<int>& legs = all.emplace_back(crossed_legs(model, process));
    for (std::size_t leg = 0; leg < legs.size(); ++leg) {
      if ((scalars >> leg & 1) != 0) legs[leg] = *model.particles[legs[leg]].goldstone;
    }
    if (scalars == 0) return all;
  }
}

}  // namespace helicheck::laws
