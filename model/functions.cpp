#include "model/functions.h"

#include <algorithm>
#include <map>

namespace helicheck {
namespace {

using Z = const ExactComplex&;

/// An undefined number counts as positive: all that follows from it is undefined anyway.
int decided_sign(const ExactReal& x) {
  if (x.is_finite() && !x.sign())
    throw Undecided(
        "it hangs on the sign of a number that is neither told from zero by 1000 "
        "digits nor proved to vanish");
  return x.sign().value_or(1);
}

ExactReal modulus(Z z) {
  return z.im.is_zero() ? abs(z.re) : z.re.is_zero() ? abs(z.im) : sqrt(norm(z));
}

/// In (-pi, pi].
ExactReal phase(Z z) {
  if (z.re > 0) return atan(z.im / z.re);
  const int side = decided_sign(z.im);
  if (side == 0) return decided_sign(z.re) < 0 ? ExactReal::pi() : 0;
  return side * ExactReal::pi() / 2 - atan(z.re / z.im);
}

ExactComplex square_root(Z z) {
  if (z.im.is_zero()) return {sqrt(z.re), sqrt(-z.re)};
  const bool left = z.re < 0;
  const ExactReal larger = sqrt((modulus(z) + (left ? -z.re : z.re)) / 2);
  const ExactReal smaller = z.im / (2 * larger);
  if (left) return decided_sign(z.im) * ExactComplex(smaller, larger);
  return {larger, smaller};
}

ExactComplex exponential(Z z) { return exp(z.re) * phasor(z.im); }
ExactComplex logarithm(Z z) { return {log(modulus(z)), phase(z)}; }

/// The value just below the negative axis, which 1 - z reaches where z is just above it.
ExactComplex from_below(ExactComplex (*function)(Z), Z z) { return conj(function(conj(z))); }

/// i conj(z). It turns a circular function into its hyperbolic partner and back, cuts included.
ExactComplex mirrored(Z z) { return {z.im, z.re}; }

ExactReal real_sinh(const ExactReal& x) { return (exp(x) - exp(-x)) / 2; }
ExactReal real_cosh(const ExactReal& x) { return (exp(x) + exp(-x)) / 2; }
ExactReal real_asinh(const ExactReal& x) {
  return x < 0 ? -real_asinh(-x) : log(x + sqrt(1 + x * x));
}

ExactComplex sine(Z z) {
  const ExactComplex unit = phasor(z.re);
  return {unit.im * real_cosh(z.im), unit.re * real_sinh(z.im)};
}

ExactComplex cosine(Z z) {
  const ExactComplex unit = phasor(z.re);
  return {unit.re * real_cosh(z.im), -unit.im * real_sinh(z.im)};
}

ExactComplex tangent(Z z) { return sine(z) / cosine(z); }

// The inverses are written in sqrt(1 + z) and sqrt(1 - z), so that their cuts are those of the
// roots, and a part that vanishes on an axis does so term by term.
ExactComplex arcsine(Z z) {
  const ExactComplex a = from_below(square_root, 1 - z);
  const ExactComplex b = square_root(1 + z);
  return {phase({(a * b).re, z.re}), real_asinh((conj(a) * b).im)};
}

ExactComplex arccosine(Z z) { return ExactReal::pi() / 2 - arcsine(z); }

ExactComplex area_cosine(Z z) {
  const ExactComplex a = square_root(z - 1);
  const ExactComplex b = square_root(z + 1);
  return {real_asinh((conj(a) * b).re), 2 * phase({b.re, a.im})};
}

ExactComplex area_tangent(Z z) {
  if (z.re.is_zero()) return {0, atan(z.im)};
  return (logarithm(1 + z) - from_below(logarithm, 1 - z)) / 2;
}

/// Rounding proposes the integer, and signs prove it.
ExactComplex whole_part(Z z) {
  constexpr int digits = 60;
  const WorkingPrecision precision(digits);
  const Mp rough = Encloser().rounded(z.re);
  if (!z.im.is_zero() || decimal_exponent(rough) > digits - 10) return ExactReal::undefined();
  const ExactReal nearest(to_rational(floor(rough + 0.5)));
  return decided_sign(z.re - nearest) < 0 ? nearest - 1 : nearest;
}

ExactComplex truth_value(bool holds) { return holds ? 1 : 0; }

const std::map<std::string, ExactComplex (*)(Z)>& unary_functions() {
  static const std::map<std::string, ExactComplex (*)(Z)> table{
      {"re", [](Z z) -> ExactComplex { return z.re; }},
      {"im", [](Z z) -> ExactComplex { return z.im; }},
      {"conj", [](Z z) { return conj(z); }},
      {"abs", [](Z z) -> ExactComplex { return modulus(z); }},
      {"arg", [](Z z) -> ExactComplex { return phase(z); }},
      {"sign", [](Z z) -> ExactComplex { return decided_sign(z.re); }},
      {"not", [](Z z) { return truth_value(!is_true(z)); }},
      {"floor", whole_part},
      {"exp", exponential},
      {"log", logarithm},
      {"gamma",
       [](Z z) -> ExactComplex { return z.im.is_zero() ? tgamma(z.re) : ExactReal::undefined(); }},
      {"sin", sine},
      {"cos", cosine},
      {"tan", tangent},
      {"cot", [](Z z) { return cosine(z) / sine(z); }},
      {"sec", [](Z z) { return 1 / cosine(z); }},
      {"csc", [](Z z) { return 1 / sine(z); }},
      {"sinh", [](Z z) { return mirrored(sine(mirrored(z))); }},
      {"cosh", [](Z z) { return conj(cosine(mirrored(z))); }},
      {"tanh", [](Z z) { return mirrored(tangent(mirrored(z))); }},
      {"asin", arcsine},
      {"acos", arccosine},
      {"atan", [](Z z) { return mirrored(area_tangent(mirrored(z))); }},
      {"acsc", [](Z z) { return arcsine(1 / z); }},
      {"asec", [](Z z) { return arccosine(1 / z); }},
      {"asinh", [](Z z) { return mirrored(arcsine(mirrored(z))); }},
      {"acosh", area_cosine},
      {"atanh", area_tangent},
  };
  return table;
}

const std::map<std::string, ExactComplex (*)(Z, Z)>& binary_functions() {
  static const std::map<std::string, ExactComplex (*)(Z, Z)> table{
      {"<", [](Z a, Z b) { return truth_value(decided_sign(a.re - b.re) < 0); }},
      {"<=", [](Z a, Z b) { return truth_value(decided_sign(a.re - b.re) <= 0); }},
      {">", [](Z a, Z b) { return truth_value(decided_sign(a.re - b.re) > 0); }},
      {">=", [](Z a, Z b) { return truth_value(decided_sign(a.re - b.re) >= 0); }},
      {"==", [](Z a, Z b) { return truth_value(!is_true(a - b)); }},
      {"!=", [](Z a, Z b) { return truth_value(is_true(a - b)); }},
  };
  return table;
}

ExactComplex whole_power(ExactComplex base, long exponent) {
  ExactComplex result = 1;
  for (long rest = std::labs(exponent); rest > 0; rest /= 2) {
    if (rest % 2 == 1) result *= base;
    if (rest > 1) base *= base;
  }
  return exponent < 0 ? 1 / result : result;
}

/// The principal root, where square roots or a fraction give it. A proof can work with those.
std::optional<ExactComplex> algebraic_root(Z z, unsigned long degree) {
  if (degree == 1) return z;
  if (degree % 2 == 0) return algebraic_root(square_root(z), degree / 2);
  const Rational* number = z.re.rational();
  Rational root;
  if (z.im.is_zero() && number != nullptr && *number > 0 &&
      mpz_root(root.get_num_mpz_t(), number->get_num_mpz_t(), degree) != 0 &&
      mpz_root(root.get_den_mpz_t(), number->get_den_mpz_t(), degree) != 0) {
    return ExactComplex(ExactReal(root));
  }
  return std::nullopt;
}

}  // namespace

bool is_true(const ExactComplex& z) {
  if (z.re.sign().value_or(0) != 0 || z.im.sign().value_or(0) != 0) return true;
  return decided_sign(z.re) != 0 || decided_sign(z.im) != 0;
}

ExactComplex complex_power(const ExactComplex& base, const ExactComplex& exponent) {
  constexpr int highest_root = 16;
  if (!is_finite(base) || !is_finite(exponent)) return ExactReal::undefined();
  const Rational* fraction = exponent.im.is_zero() ? exponent.re.rational() : nullptr;
  if (fraction != nullptr && fraction->get_num().fits_sint_p() &&
      fraction->get_den() <= highest_root) {
    if (const auto root = algebraic_root(base, fraction->get_den().get_ui()))
      return whole_power(*root, fraction->get_num().get_si());
  }
  if (!is_true(base)) return exponent.im.is_zero() && exponent.re > 0 ? 0 : ExactReal::undefined();
  return exponential(exponent * logarithm(base));
}

bool has_function_value(const std::string& name, std::size_t arguments) {
  return (arguments == 1 && unary_functions().contains(name)) ||
         (arguments == 2 && binary_functions().contains(name));
}

ExactComplex function_value(const std::string& name, const std::vector<ExactComplex>& arguments) {
  if (!std::ranges::all_of(arguments, [](Z z) { return is_finite(z); }))
    return ExactReal::undefined();
  return arguments.size() == 1 ? unary_functions().at(name)(arguments[0])
                               : binary_functions().at(name)(arguments[0], arguments[1]);
}

}  // namespace helicheck
