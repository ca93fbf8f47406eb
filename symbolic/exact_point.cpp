#include "symbolic/exact_point.h"

namespace helicheck {

ExactPoint::ExactPoint(const Model& model, const Process& process, std::function<Rational()> draw)
    : invariants_(model, process), field_(model.parameters), draw_(std::move(draw)) {
  for (const Invariants::Invariant& invariant : invariants_.all()) {
    if (invariant.independent()) field_.define(invariant.name, field_.of(draw_()));
  }
  // |M|^2 is linear in it, so where the point is not physical its size will do.
  const Complex<Surd> epsilon = field_.of(sqrt(invariants_.epsilon_squared()));
  field_.define(invariants_.epsilon_name(), epsilon.re + epsilon.im);
}

Surd ExactPoint::leaf(const Leaf& leaf) {
  const Complex<Surd> value = field_.of(invariants_.formula_of(leaf));
  return leaf.kind == Leaf::Kind::imaginary_part ? value.im : value.re;
}

Complex<Surd> ExactPoint::tower(const Surd& p2) {
  for (const auto& [argument, value] : towers_) {
    if (argument == p2) return value;
  }
  const Rational real = draw_();
  return towers_.emplace_back(p2, field_.of(real + Expr::i() * draw_())).second;
}

}  // namespace helicheck
