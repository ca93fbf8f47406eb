// A tape has real steps only, and no branch. So complex functions are written in real ones, and a
// choice is a sum of both cases, each times an indicator that is 1 or 0. In the case that is not
// taken every function gets the argument 1, since zero times an infinity would spoil the sum.
#include "numeric/currents/form_factor.h"

#include <fmt/core.h>

#include "base/error.h"

namespace helicheck {
namespace {

/// Principal values. A cut belongs to its upper or its right side, so f(1 - z) needs the other one:
/// conj(f(conj(1 - z))).
class TapeFunctions {
 public:
  explicit TapeFunctions(Recorder& recorder) : recorder_(recorder) {}

  ComplexValue inverse(const ComplexValue& z) const { return reciprocal(recorder_, z); }

  ComplexValue power(const ComplexValue& base, long exponent) const {
    if (exponent < 0) return inverse(power(base, -exponent));
    if (exponent <= 1) return exponent == 0 ? 1 : base;
    const ComplexValue root = power(base, exponent / 2);
    return times(times(root, root), power(base, exponent % 2));
  }

  /// 0, 1 or not finite. Such a base is the square of a photon's momentum, and has no logarithm.
  Value power_of_zero(const ComplexValue& exponent) const {
    return vanishing(exponent) * step(StepKind::reciprocal, not_negative(exponent.re));
  }

  ComplexValue square_root(const ComplexValue& z) const {
    const Value right = not_negative(z.re);
    const Value larger = step(StepKind::square_root, (modulus(z) + absolute(z.re)).scaled(0.5));
    const Value smaller = z.im.is_zero() ? 0 : absolute(z.im).scaled(0.5) * safe_inverse(larger);
    return {chosen(right, larger, smaller), side(z.im) * chosen(right, smaller, larger)};
  }

  ComplexValue exponential(const ComplexValue& z) const {
    const Value size = z.re.is_zero() ? 1 : step(StepKind::exponential, z.re);
    if (z.im.is_zero()) return size;
    return {size * step(StepKind::cosine, z.im), size * step(StepKind::sine, z.im)};
  }

  ComplexValue logarithm(const ComplexValue& z) const {
    return {step(StepKind::logarithm, modulus(z)), phase(z)};
  }

  /// 1 or 0
  Value vanishing(const ComplexValue& z) const {
    return step(StepKind::is_zero, z.re) * (z.im.is_zero() ? 1 : step(StepKind::is_zero, z.im));
  }

  ComplexValue call(const std::string& name, const ComplexValue& z) const {
    const ComplexValue i = ComplexValue::i();
    if (name == "re") return z.re;
    if (name == "im") return z.im;
    if (name == "conj") return conj(z);
    if (name == "abs") return modulus(z);
    if (name == "arg") return phase(z);
    if (name == "sign") return not_negative(z.re) - not_negative(-z.re);
    if (name == "not") return vanishing(z);
    if (name == "exp") return exponential(z);
    if (name == "log") return logarithm(z);
    if (name == "sinh") return half(exponential(z) - exponential(-z));
    if (name == "cosh") return half(plus(exponential(z), exponential(-z)));
    if (name == "tanh") return hyperbolic_tangent(z);
    if (name == "sin") return times(call("sinh", times(i, z)), -i);
    if (name == "cos") return call("cosh", times(i, z));
    if (name == "tan") return times(hyperbolic_tangent(times(i, z)), -i);
    if (name == "cot") return inverse(call("tan", z));
    if (name == "sec") return inverse(call("cos", z));
    if (name == "csc") return inverse(call("sin", z));
    if (name == "asin") {
      const ComplexValue cosine = times(conj(square_root(conj(1 - z))), square_root(plus(1, z)));
      return times(logarithm(plus(times(i, z), cosine)), -i);
    }
    if (name == "acos") return pi().scaled(0.5) - call("asin", z);
    if (name == "acsc") return call("asin", inverse(z));
    if (name == "asec") return call("acos", inverse(z));
    if (name == "atan" && z.im.is_zero()) return step(StepKind::arctangent, z.re);
    if (name == "atan") return mirrored(call("atanh", mirrored(z)));
    if (name == "asinh") return mirrored(call("asin", mirrored(z)));
    if (name == "acosh")
      return times(logarithm(plus(square_root(half(plus(z, 1))), square_root(half(z - 1)))), 2);
    if (name == "atanh") return half(logarithm(plus(1, z)) - conj(logarithm(conj(1 - z))));
    throw unsupported(name);
  }

  /// 1 or 0
  Value relation(const std::string& name, const ComplexValue& a, const ComplexValue& b) const {
    if (name == ">=") return not_negative(a.re - b.re);
    if (name == "<=") return not_negative(b.re - a.re);
    if (name == "<") return 1 - not_negative(a.re - b.re);
    if (name == ">") return 1 - not_negative(b.re - a.re);
    if (name == "==") return vanishing(a - b);
    if (name == "!=") return 1 - vanishing(a - b);
    throw unsupported(name);
  }

  static Value chosen(const Value& condition, const Value& then, const Value& otherwise) {
    return Sum().add(condition, then).add(1 - condition, otherwise).take();
  }

 private:
  static Unsupported unsupported(const std::string& name) {
    return Unsupported(
        fmt::format("the function {} of a momentum is not supported", quoted_text(name)));
  }

  static ComplexValue plus(const ComplexValue& z, const ComplexValue& w) { return z - -w; }
  static ComplexValue half(const ComplexValue& z) { return {z.re.scaled(0.5), z.im.scaled(0.5)}; }
  /// i conj(z), which takes a cut on the real axis to one on the imaginary axis.
  static ComplexValue mirrored(const ComplexValue& z) { return {z.im, z.re}; }

  Value step(StepKind kind, const Value& x) const { return Sum(recorder_).add(x).take(kind); }
  Value pi() const { return recorder_.real_constant(Expr::pi()); }
  Value not_negative(const Value& x) const {
    return x.is_zero() ? 1 : step(StepKind::is_not_negative, x);
  }
  /// +1 or -1
  Value side(const Value& x) const { return not_negative(x).scaled(2) - 1; }
  Value absolute(const Value& x) const { return side(x) * x; }
  /// 1 at zero.
  Value safe_inverse(const Value& x) const {
    return step(StepKind::reciprocal, x + step(StepKind::is_zero, x));
  }

  Value modulus(const ComplexValue& z) const {
    return z.im.is_zero() ? absolute(z.re) : step(StepKind::square_root, norm(z));
  }

  Value phase(const ComplexValue& z) const {
    // The angle to the nearer half of the real axis, from the tangent of half of it.
    const Value angle = z.im.is_zero() ? 0
                                       : step(StepKind::arctangent,
                                              z.im * safe_inverse(modulus(z) + absolute(z.re)))
                                             .scaled(2);
    return chosen(not_negative(z.re), angle, side(z.im) * pi() - angle);
  }

  /// Through the exponential that falls, which cannot overflow.
  ComplexValue hyperbolic_tangent(const ComplexValue& z) const {
    const Value sign = side(z.re);
    const ComplexValue falling = exponential(z * sign.scaled(-2));
    return times(1 - falling, inverse(plus(1, falling))) * sign;
  }

  Recorder& recorder_;
};

class FormFactorRecording {
 public:
  FormFactorRecording(LineMomenta& momenta, const std::vector<LegSet>& behind)
      : momenta_(momenta), behind_(behind), functions_(momenta.recorder()) {}

  /// `taken` is 1 where the value is used, and 0 in a case that is not taken.
  ComplexValue of(const Expr& formula, const Value& taken) {
    if (!has_momenta(formula)) return momenta_.recorder().constant(formula);
    if (const auto legs = legs_of_momentum_product(formula))
      return momentum_product(behind_[(*legs)[0]], behind_[(*legs)[1]]);
    const std::vector<Expr>& operands = formula.operands();
    switch (formula.kind()) {
      case Expr::Kind::sum: {
        ComplexSum sum;
        for (const Expr& term : operands) sum.add(of(term, taken));
        return sum.take();
      }
      case Expr::Kind::product: {
        ComplexValue product = 1;
        for (const Expr& factor : operands) product = times(product, of(factor, taken));
        return product;
      }
      case Expr::Kind::power:
        return power(argument(operands[0], taken), operands[1], taken);
      case Expr::Kind::call:
        return call(formula.name(), operands, taken);
      case Expr::Kind::number:
      case Expr::Kind::imaginary_unit:
      case Expr::Kind::pi:
      case Expr::Kind::symbol:
        break;
    }
    throw std::logic_error("a constant depends on the momenta");
  }

 private:
  /// From virtualities, which keep their digits in a soft or collinear limit.
  Value momentum_product(LegSet a, LegSet b) const {
    const auto square = [&](LegSet legs) { return momenta_.virtuality(legs, 0); };
    if (a == b) return square(a);
    return Sum().add(square(a | b)).add(-square(a)).add(-square(b)).take().scaled(0.5);
  }

  ComplexValue argument(const Expr& formula, const Value& taken) {
    const ComplexValue z = of(formula, taken);
    return {TapeFunctions::chosen(taken, z.re, 1), taken * z.im};
  }

  ComplexValue power(const ComplexValue& base, const Expr& exponent, const Value& taken) {
    if (const auto n = exponent.integer()) return functions_.power(base, *n);
    if (const auto n = (2 * exponent).integer())
      return functions_.power(functions_.square_root(base), *n);
    const ComplexValue order = of(exponent, taken);
    if (is_zero(base)) return functions_.power_of_zero(order);
    return functions_.exponential(times(order, functions_.logarithm(base)));
  }

  ComplexValue call(const std::string& name, const std::vector<Expr>& operands,
                    const Value& taken) {
    if (name == "if") return choice(operands, taken);
    if (name == "and" || name == "or") {
      if (operands.size() == 1) return of(operands[0], taken);
      const Expr& first = operands[0];
      const Expr rest = Expr::call(name, {operands.begin() + 1, operands.end()});
      return choice({first, name == "and" ? rest : first, name == "and" ? first : rest}, taken);
    }
    if (operands.size() == 2)
      return functions_.relation(name, of(operands[0], taken), of(operands[1], taken));
    return functions_.call(name, argument(operands.at(0), taken));
  }

  ComplexValue choice(const std::vector<Expr>& operands, const Value& taken) {
    // The other case of a constant condition may have no value at all.
    if (!has_momenta(operands[0])) return of(operands[is_zero(of(operands[0], 1)) ? 2 : 1], taken);
    const Value second = functions_.vanishing(of(operands[0], taken));
    const Value first = 1 - second;
    return ComplexSum()
        .add(of(operands[1], taken * first), first)
        .add(of(operands[2], taken * second), second)
        .take();
  }

  LineMomenta& momenta_;
  const std::vector<LegSet>& behind_;
  TapeFunctions functions_;
};

}  // namespace

ComplexValue record_form_factor(const Expr& formula, LineMomenta& momenta,
                                const std::vector<LegSet>& behind) {
  return FormFactorRecording(momenta, behind).of(formula, 1);
}

ComplexValue reciprocal(Recorder& recorder, const ComplexValue& z) {
  if (z.im.is_zero()) return Sum(recorder).add(z.re).take(StepKind::reciprocal);
  return conj(z) * Sum(recorder).add(z.re, z.re).add(z.im, z.im).take(StepKind::reciprocal);
}

}  // namespace helicheck
