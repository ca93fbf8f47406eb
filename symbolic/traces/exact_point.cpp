#include "symbolic/traces/exact_point.h"

#include "base/error.h"
#include "model/values.h"

namespace helicheck {

ExactPoint::ExactPoint(const Model& model, const Process& process, std::function<Rational()> draw)
    : invariants_(model, process), field_(model.parameters), draw_(std::move(draw)) {
  // Invariants belong to real momenta only if the square of the epsilon tensor that follows from
  // them is not negative. That holds for about half of all points, so draw until it does.
  const WorkingPrecision precision(100);
  Values values(model.parameters);
  std::map<std::string, Expr> point;
  const auto at_point = [&](const Expr& formula) {
    return substitute(formula, [&](const std::string& name) {
      return point.contains(name) ? std::optional(point.at(name)) : std::nullopt;
    });
  };
  int attempts = 0;
  do {
    if (++attempts > 1000) throw Unsupported("found no rational point with real momenta");
    for (const Invariants::Invariant& invariant : invariants_.all()) {
      if (invariant.independent()) point[invariant.name] = draw_();
    }
  } while (values.real(at_point(invariants_.epsilon_squared())) < 0);
  for (const auto& [name, value] : point) field_.define(name, field_.of(value));
  field_.define(invariants_.epsilon_name(), field_.of(sqrt(invariants_.epsilon_squared())));
}

Surd ExactPoint::input(const ScalarInput& input) {
  const Complex<Surd> value = field_.of(invariants_.formula_of(input));
  return input.kind == ScalarInput::Kind::imaginary_part ? value.im : value.re;
}

Complex<Surd> ExactPoint::tower(const Surd& p2) {
  for (const auto& [argument, value] : towers_) {
    if (argument == p2) return value;
  }
  const Rational real = draw_();
  return towers_.emplace_back(p2, field_.of(real + Expr::i() * draw_())).second;
}

}  // namespace helicheck
