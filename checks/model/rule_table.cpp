#include "checks/model/rule_table.h"

#include <algorithm>
#include <set>
#include <utility>

#include "model/values.h"

namespace helicheck::laws {
namespace {

int dimension_of(const Model& model, const Vertex& vertex, const VertexTerm& term) {
  const int fermions = count_legs(model, vertex.particles, std::mem_fn(&Particle::is_fermion));
  return static_cast<int>(vertex.particles.size()) + (fermions + 1) / 2 + momenta_in(term);
}

bool is_barred(const Model& model, const Vertex& vertex) {
  return std::ranges::any_of(vertex.orders, [&](const auto& order) {
    const auto bound = model.expansion_orders.find(order.first);
    return order.second > 0 && bound != model.expansion_orders.end() && bound->second == 0;
  });
}

/// The coupling orders that mark operators of higher dimension, each with the power of one such
/// operator. QED and QCD count gauge couplings in every UFO.
CouplingOrders effective_orders(const Model& model, const std::vector<Term>& terms) {
  CouplingOrders unit;
  for (const Term& term : terms) {
    if (term.dimension <= 4 || term.is_gravitational) continue;
    for (const auto& [name, power] : model.vertices[term.vertex].orders) {
      if (name == "QED" || name == "QCD" || power <= 0) continue;
      int& least = unit.emplace(name, power).first->second;
      least = std::min(least, power);
    }
  }
  return unit;
}

int insertions_by_orders(const Vertex& vertex, const CouplingOrders& unit) {
  int insertions = 0;
  for (const auto& [name, power] : vertex.orders) {
    if (const auto one = unit.find(name); one != unit.end())
      insertions = std::max(insertions, (power + one->second - 1) / one->second);
  }
  return insertions;
}

/// A model in unitary gauge may still have Goldstone bosons in its potential or in its operators.
/// In Feynman gauge their kinetic term couples them to vectors too.
void unpair_unused_goldstones(Model& model, const std::vector<Term>& terms) {
  std::set<int> gauged;
  for (const Term& term : terms) {
    const std::vector<int>& legs = model.vertices[term.vertex].particles;
    if (term.order == Order::leading && !term.is_gravitational &&
        count_legs(model, legs, is_massive_vector) > 0)
      gauged.insert(legs.begin(), legs.end());
  }
  for (Particle& particle : model.particles) {
    if (particle.goldstone && !gauged.contains(*particle.goldstone) &&
        !gauged.contains(model.antiparticle(*particle.goldstone)))
      particle.goldstone.reset();
  }
}

}  // namespace

RuleTable::RuleTable(Model model) {
  const ModelRequest request = model.request;
  model_ = without_widths(std::move(model));
  model_.request = request;
  find_inputs();
  const WorkingPrecision precision(60);
  Values values(model_.parameters);
  for (Particle& particle : model_.particles) {
    if (values.of(particle.mass) == 0) vanishing_masses_.push_back(std::exchange(particle.mass, 0));
  }
  list_terms();
  assign_orders();
  unpair_unused_goldstones(model_, terms_);
}

void RuleTable::find_inputs() {
  const std::vector<Parameter>& parameters = model_.parameters.all();
  for (InputId id = 0; id < std::ssize(parameters); ++id)
    inputs_.push_back(parameters[id].input ? std::vector{id} : inputs_of(parameters[id].value));
  terms_with_.resize(parameters.size());
  in_masses_.resize(parameters.size());
  for (const Particle& particle : model_.particles) {
    for (const InputId id : inputs_of(particle.mass)) in_masses_[id] = true;
  }
}

void RuleTable::list_terms() {
  for (int index = 0; index < std::ssize(model_.vertices); ++index) {
    const Vertex& vertex = model_.vertices[index];
    const Legs legs = sorted(vertex.particles);
    const auto [rule, is_new] = rule_of_.emplace(legs, rules_.size());
    if (is_new) {
      rules_.push_back({legs, {}});
      for (const int leg : std::set(legs.begin(), legs.end()))
        completions_[without_leg(legs, leg)].push_back({rule->second, leg});
    }
    for (int position = 0; position < std::ssize(vertex.terms); ++position) {
      const auto id = static_cast<TermId>(terms_.size());
      const VertexTerm& source = vertex.terms[position];
      rules_[rule->second].terms.push_back(id);
      terms_.push_back(
          {.vertex = index,
           .position = position,
           .dimension = dimension_of(model_, vertex, source),
           .has_goldstone = count_legs(model_, legs, std::mem_fn(&Particle::is_goldstone)) > 0,
           .is_gravitational = count_legs(model_, legs, is_gravitational) > 0,
           .is_barred = is_barred(model_, vertex),
           .inputs = inputs_of(source.coupling)});
      for (const InputId input : terms_.back().inputs) terms_with_[input].push_back(id);
    }
  }
}

/// An operator of higher dimension also has terms of dimension four or less, where Higgs fields
/// stand at their vacuum value. They carry its coupling order and its coefficient. A term with that
/// order and an input that no term of higher dimension has is a plain renormalisable one.
void RuleTable::assign_orders() {
  const CouplingOrders unit = effective_orders(model_, terms_);
  std::vector<bool> is_renormalisable = in_masses_;
  std::vector<int> highest_dimension(inputs_.size(), 0);
  for (const Term& term : terms_) {
    if (term.is_gravitational) continue;
    const bool is_plain =
        term.dimension <= 4 && insertions_by_orders(model_.vertices[term.vertex], unit) == 0;
    for (const InputId id : term.inputs) {
      if (is_plain) is_renormalisable[id] = true;
      highest_dimension[id] = std::max(highest_dimension[id], term.dimension);
    }
  }
  for (Term& term : terms_) {
    int insertions = insertions_by_orders(model_.vertices[term.vertex], unit);
    // Inputs such as the scale are shared with other operators, so the least dimension counts.
    std::optional<int> of_operator;
    // A term with the scale of the operators is one of them, even if the file lacks its others.
    const bool has_scale = std::ranges::any_of(term.inputs, [&](InputId id) {
      constexpr int least_scale = 100;
      return !is_renormalisable[id] && highest_dimension[id] > 4 && input(id).value.is_number() &&
             input(id).value.number() >= least_scale;
    });
    for (const InputId id : term.inputs) {
      if (!is_renormalisable[id] && (!has_scale || highest_dimension[id] > 4))
        of_operator = std::min(of_operator.value_or(highest_dimension[id]), highest_dimension[id]);
    }
    if (!term.is_gravitational && term.dimension > 4) insertions = std::max(insertions, 1);
    if (!term.is_gravitational && of_operator && *of_operator <= 4) insertions = 0;
    term.order = insertions == 0 ? Order::leading : insertions == 1 ? Order::linear : Order::higher;
    // A single Higgs field stands for H^+ H, so the dimension is even.
    const int dimension = std::max({term.dimension, of_operator.value_or(0), 5});
    if (insertions > 0) term.operator_dimension = dimension + dimension % 2;
    term.is_induced = term.order == Order::linear && !of_operator;
  }
  const auto has_coefficient = [](const Term& term) {
    return term.order == Order::linear && !term.is_induced;
  };
  if (std::ranges::any_of(terms_, has_coefficient)) return;
  for (Term& term : terms_) term.is_induced = false;
}

const std::vector<TermId>& RuleTable::terms_of(const Legs& legs) const {
  static const std::vector<TermId> none;
  const auto found = rule_of_.find(legs);
  return found == rule_of_.end() ? none : rules_[found->second].terms;
}

const std::vector<RuleTable::Completion>& RuleTable::completions(const Legs& all_but_one) const {
  static const std::vector<Completion> none;
  const auto found = completions_.find(all_but_one);
  return found == completions_.end() ? none : found->second;
}

std::vector<InputId> RuleTable::inputs_of(const Expr& formula) const {
  std::vector<InputId> ids;
  for (const std::string& name : symbols_of(formula)) {
    const Parameter* parameter = model_.parameters.find(name);
    if (parameter == nullptr) continue;
    const std::vector<InputId>& more = inputs_.at(parameter - model_.parameters.all().data());
    ids.insert(ids.end(), more.begin(), more.end());
  }
  std::ranges::sort(ids);
  ids.erase(std::unique(ids.begin(), ids.end()), ids.end());
  return ids;
}

bool RuleTable::is_free(InputId id) const {
  const Parameter& parameter = input(id);
  return parameter.input && parameter.block != "DECAY" &&
         !model_.fixed_inputs.contains(parameter.name);
}

bool RuleTable::is_coefficient(InputId id) const {
  const auto is_leading = [&](TermId term) { return terms_[term].order == Order::leading; };
  return !in_masses_[id] && std::ranges::none_of(terms_with_[id], is_leading);
}

bool is_gravitational(const Particle& particle) {
  return particle.kaluza_klein || twice(particle.spin) > 2;
}

bool is_massive_vector(const Particle& particle) {
  return particle.spin == Spin::vector && !particle.massless();
}

bool is_massless_vector(const Particle& particle) {
  return particle.spin == Spin::vector && particle.massless();
}

Legs with_legs(Legs legs, const std::vector<int>& more) {
  legs.insert(legs.end(), more.begin(), more.end());
  return sorted(std::move(legs));
}

Legs without_leg(Legs legs, int particle) {
  legs.erase(std::ranges::find(legs, particle));
  return legs;
}

int momenta_in(const VertexTerm& term) {
  int most = 0;
  for (const LorentzTerm& product : term.lorentz) {
    int count = 0;
    const auto add = [&](const auto& slots) {
      count += static_cast<int>(std::ranges::count(slots, Slot::Kind::momentum, &Slot::kind));
    };
    std::ranges::for_each(product.dots, add);
    std::ranges::for_each(product.epsilons, add);
    for (const DiracChain& chain : product.chains) add(chain.gammas);
    most = std::max(most, count);
  }
  return most;
}

}  // namespace helicheck::laws
