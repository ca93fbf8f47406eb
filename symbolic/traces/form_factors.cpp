#include "symbolic/traces/form_factors.h"

#include <algorithm>

namespace helicheck {
namespace {

class FormulaRecording {
 public:
  FormulaRecording(const MomentumProducts& products, ScalarRecorder& recorder)
      : products_(products), recorder_(recorder) {}

  Scalar of(const Expr& formula) {
    if (!has_momenta(formula)) return recorder_.constant(formula);
    if (const auto legs = legs_of_momentum_product(formula))
      return products_.recorded(legs->front(), legs->back());
    const std::vector<Expr>& operands = formula.operands();
    if (formula.kind() == Expr::Kind::sum) {
      Scalar sum;
      for (const Expr& term : operands) sum += of(term);
      return sum;
    }
    if (formula.kind() == Expr::Kind::product) {
      Scalar product = recorder_.number(1);
      for (const Expr& factor : operands) product *= of(factor);
      return product;
    }
    if (formula.kind() == Expr::Kind::power) {
      if (const auto exponent = operands[1].integer()) return power(operands[0], *exponent);
    }
    return as_input(with_momentum_products(formula, products_.formula));
  }

 private:
  Scalar power(const Expr& base, long exponent) {
    const Scalar factor = exponent < 0 ? inverse(base) : of(base);
    Scalar result = recorder_.number(1);
    for (long k = 0; k < std::labs(exponent); ++k) result *= factor;
    return result;
  }

  /// Factor by factor, which keeps the denominators of a derived formula apart.
  Scalar inverse(const Expr& formula) {
    const std::vector<Expr>& operands = formula.operands();
    if (formula.kind() == Expr::Kind::power) {
      if (const auto exponent = operands[1].integer()) return power(operands[0], -*exponent);
    }
    if (formula.kind() != Expr::Kind::product) return recorder_.reciprocal(of(formula));
    Scalar product = recorder_.number(1);
    for (const Expr& factor : operands) product *= inverse(factor);
    return product;
  }

  /// Whether it is real may depend on the point, so it has both parts.
  Scalar as_input(const Expr& formula) {
    if (!has_momenta(formula)) return recorder_.constant(formula);
    return {recorder_.input({ScalarInput::Kind::real_part, formula}),
            recorder_.input({ScalarInput::Kind::imaginary_part, formula})};
  }

  const MomentumProducts& products_;
  ScalarRecorder& recorder_;
};

}  // namespace

Scalar record_formula(const Expr& formula, const MomentumProducts& products,
                      ScalarRecorder& recorder) {
  return FormulaRecording(products, recorder).of(formula);
}

}  // namespace helicheck
