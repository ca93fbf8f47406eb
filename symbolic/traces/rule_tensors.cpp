#include "symbolic/traces/rule_tensors.h"

#include "symbolic/traces/form_factors.h"

namespace helicheck {
namespace {

/// Adds the term with the projectors of its chains from `next` on multiplied out into 1 and gamma5,
/// but for their factors 1/2. The chains are the first strings of the term.
void add_chiralities(Tensor& sum, Term term, const std::vector<DiracChain>& chains,
                     std::size_t next, const Scalar& factor) {
  if (next == chains.size()) {
    const RealScalar sign(link_strings(term.strings));
    return add_term(sum, term, sign * factor);
  }
  add_chiralities(sum, term, chains, next + 1, factor);
  if (chains[next].chirality == Chirality::both) return;
  term.strings[next].gamma5 = true;
  add_chiralities(sum, std::move(term), chains, next + 1,
                  chains[next].chirality == Chirality::left ? -factor : factor);
}

}  // namespace

ColouredTensor RuleTensors::vertex(const Vertex& vertex, const AttachedLines& lines, LegSet legs) {
  ColouredTensor result;
  for (const VertexTerm& term : vertex.terms) {
    Scalar phase = 1;
    ColourStructure colour = term.colour;
    for (ColourFactor& factor : colour) {
      if (factor.kind == ColourFactor::Kind::f) phase *= -Scalar::i();
      for (int& k : factor.indices) {
        k = k >= 0 ? lines[k].colour : k * labels::momenta - static_cast<int>(legs);
      }
    }
    add(result[colour], term, lines, phase);
  }
  return result;
}

void RuleTensors::add(Tensor& sum, const VertexTerm& term, const AttachedLines& lines,
                      const Scalar& factor) {
  Scalar coupling = factor * algebra_->recorder().constant(term.coupling);
  coupling *= form_factor(term.form_factor, lines);
  Tensor structure;
  for (const LorentzTerm& lorentz : term.lorentz) add(structure, lorentz, lines);
  add_multiple(sum, structure, coupling);
}

void RuleTensors::add(Tensor& sum, const LorentzTerm& lorentz, const AttachedLines& lines) {
  Scalar factor = algebra_->recorder().number(lorentz.coefficient);
  std::map<int, int> dummies;
  const auto label = [&](const Slot& slot) {
    if (slot.kind == Slot::Kind::dummy) {
      return labels::dummy(dummies.try_emplace(slot.number, dummies.size()).first->second);
    }
    const AttachedLine& attached = lines[slot.number];
    if (slot.kind == Slot::Kind::index) return labels::index(attached.line, slot.which);
    factor *= attached.sign;
    return attached.momentum;
  };
  Term term;
  for (const auto& [a, b] : lorentz.dots) {
    const Label first = label(a);
    const RealScalar dot = algebra_->join(term, first, label(b));
    factor *= dot;
  }
  for (const DiracChain& chain : lorentz.chains) {
    GammaString& string =
        term.strings.emplace_back(GammaString{lines[chain.row].line, lines[chain.column].line});
    for (const Slot& slot : chain.gammas) string.gammas += label(slot);
    if (chain.chirality != Chirality::both) factor *= algebra_->number(1, 2);
  }
  for (const auto& epsilon : lorentz.epsilons) {
    GammaString& trace = term.strings.emplace_back(GammaString{.gamma5 = true});
    for (const Slot& slot : epsilon) trace.gammas += label(slot);
    factor *= Scalar(RealScalar(0), algebra_->number(-1, 4));
  }
  add_chiralities(sum, std::move(term), lorentz.chains, 0, factor);
}

Scalar RuleTensors::form_factor(const Expr& formula, const AttachedLines& lines) {
  const auto sign = [&](int i, int j) { return lines[i].sign * lines[j].sign; };
  const auto recorded = [&](int i, int j) {
    return RealScalar(sign(i, j)) * algebra_->dot(lines[i].momentum, lines[j].momentum);
  };
  const auto in_legs = [&](int i, int j) {
    return sign(i, j) * dot_formula(lines[i].momentum, lines[j].momentum);
  };
  return record_formula(formula, {recorded, in_legs}, algebra_->recorder());
}

/// The square of an external momentum is written as its mass squared, which has no rounding error.
Expr RuleTensors::dot_formula(Label p, Label q) const {
  const auto mass_squared = [&](int leg) {
    return pow(model_->particles[process_->particles[leg]].mass, 2);
  };
  const int root = algebra_->root();
  if (p == q && p == algebra_->momentum(LegSet{1} << root)) return mass_squared(root);
  std::vector<Expr> terms;
  for (const Label a : labels::leg_momenta(p)) {
    for (const Label b : labels::leg_momenta(q)) {
      const int leg = labels::leg_of(a);
      terms.push_back(a == b ? mass_squared(leg) : momentum_product(leg, labels::leg_of(b)));
    }
  }
  return Expr::sum(terms);
}

}  // namespace helicheck
