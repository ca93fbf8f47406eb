#include "analysis/textbook_element.h"

#include <map>
#include <string>

#include "base/error.h"
#include "model/values.h"
#include "numeric/real.h"
#include "numeric/tower.h"
#include "symbolic/ginac/textbook.h"

namespace helicheck {
namespace {

/// The value of a formula in s, t, u and the parameters, computed in one number type.
template <Real R>
class FormulaAtPoint {
 public:
  FormulaAtPoint(const Model& model, const Momenta<Mp>& momenta)
      : model_(model), values_(model.parameters) {
    if (momenta.size() < 4) return;
    const auto square = [&](int leg, int sign) {
      FourVector<R> sum;
      for (int mu = 0; mu < 4; ++mu)
        sum[mu] = rounded<R>(momenta[0][mu]) + R(sign) * rounded<R>(momenta[leg][mu]);
      return Complex<R>(dot(sum, sum));
    };
    symbols_ = {{"s", square(1, 1)}, {"t", square(2, -1)}, {"u", square(3, -1)}};
  }

  Complex<R> of(const Expr& formula) {
    const std::vector<Expr>& operands = formula.operands();
    Complex<R> result(R(formula.kind() == Expr::Kind::sum ? 0 : 1));
    switch (formula.kind()) {
      case Expr::Kind::number:
      case Expr::Kind::imaginary_unit:
      case Expr::Kind::pi:
        break;
      case Expr::Kind::symbol:
        if (!symbols_.contains(formula.name())) symbols_[formula.name()] = constant(formula);
        return symbols_[formula.name()];
      case Expr::Kind::sum:
        for (const Expr& term : operands) result += of(term);
        return result;
      case Expr::Kind::product:
        for (const Expr& factor : operands) result *= of(factor);
        return result;
      case Expr::Kind::power:
        if (const auto exponent = operands[1].integer()) {
          const Complex<R> base = *exponent < 0 ? result / of(operands[0]) : of(operands[0]);
          for (long k = 0; k < std::labs(*exponent); ++k) result *= base;
          return result;
        }
        break;
      case Expr::Kind::call:
        if (formula.name() == "re") return of(operands[0]).re;
        if (formula.name() == "conj") return conj(of(operands[0]));
        if (formula.name() == "D")
          return Tower<R>(*model_.tower, model_.parameters)(of(operands[0]).re);
    }
    return constant(formula);
  }

 private:
  Complex<R> constant(const Expr& formula) {
    if (formula.is_number()) return rounded<R>(to_mp(formula.number()));
    const Complex<Mp> value = values_.of(formula);
    return {rounded<R>(value.re), rounded<R>(value.im)};
  }

  const Model& model_;
  Values values_;
  std::map<std::string, Complex<R>> symbols_;
};

class TextbookElement final : public MatrixElement {
 public:
  TextbookElement(const Model& model, const Process& process)
      : model_(model), formula_(textbook_me2(model, process, true)) {}

  Mp me2(const Momenta<Mp>& momenta, Arithmetic arithmetic) const override {
    return in_arithmetic(arithmetic, [&]<Real R>() {
      return widened(FormulaAtPoint<R>(model_, momenta).of(formula_).re);
    });
  }

  std::vector<Mp> polarised(const Momenta<Mp>& /*momenta*/,
                            Arithmetic /*arithmetic*/) const override {
    throw Unsupported("the method ginac sums over all helicities: use currents to list them");
  }

 private:
  Model model_;
  Expr formula_;
};

}  // namespace

std::unique_ptr<MatrixElement> make_textbook_element(const Model& model, const Process& process) {
  return std::make_unique<TextbookElement>(model, process);
}

}  // namespace helicheck
