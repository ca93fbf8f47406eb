#include "symbolic/traces/tower_sum.h"

#include "model/values.h"

// The sum is D/i of [Gleisberg:2003] section 3.1.1.
namespace helicheck {
namespace {

Expr inverse_newton_constant() { return 8 * Expr::pi() * pow(Expr::symbol("mpl"), 2); }

int dimensions(const Parameters& parameters) {
  return static_cast<int>(parameters.at("n").value.integer().value());
}

/// I(x), continued to x < 1 as a principal value.
Mp time_like_integral(int n, const Mp& x) {
  Mp sum = n % 2 == 0 ? -log(abs(x * x - 1)) / 2 : log(abs((x + 1) / (x - 1))) / 2;
  for (int power = n - 2; power > 0; power -= 2) sum -= pow(x, power) / power;
  return sum;
}

/// I_E(x)
Mp space_like_integral(int n, const Mp& x) {
  Mp sum = n % 2 == 0 ? log(x * x + 1) / 2 : atan(x);
  for (int power = n - 2; power > 0; power -= 2) {
    sum += ((power + 1) / 2 % 2 == 0 ? 1 : -1) * pow(x, power) / power;
  }
  return (n - 1) / 2 % 2 == 0 ? sum : -sum;
}

Mp rounded_to(int digits, const Mp& x) {
  const WorkingPrecision precision(digits);
  Mp result;
  mpfr_set(result.raw(), x.raw(), MPFR_RNDN);
  return result;
}

/// The exact sum in units of 1/(M_S^4 G_N), for r = p^2/M_S^2.
Complex<Mp> exact_sum(int n, const Mp& r) {
  if (r == 0) return n > 2 ? Mp(-1) / (n - 2) : Mp(std::numeric_limits<double>::infinity());
  // Far above M_S the terms of the closed forms cancel.
  const int digits = WorkingPrecision::digits();
  const int finer = digits + n * static_cast<int>(std::max(0.0, decimal_exponent(r)) + 1);
  const WorkingPrecision precision(finer);
  const Mp x = 1 / sqrt(abs(r));
  const Mp scale = pow(x, 2 - n);
  const Mp real = scale * (r > 0 ? time_like_integral(n, x) : -space_like_integral(n, x));
  return {rounded_to(digits, real),
          rounded_to(digits, r > 0 && x > 1 ? -scale * mp_pi() / 2 : Mp(0))};
}

}  // namespace

std::optional<Expr> approximate_tower_sum(TowerSum sum, const Parameters& parameters,
                                          const Expr& p2) {
  const auto over_fourth_power = [](const char* scale) {
    return inverse_newton_constant() / pow(Expr::symbol(scale), 4);
  };
  const Expr sign = parameters.at("sign").value;
  switch (sum) {
    case TowerSum::grw:
      return -sign * over_fourth_power("lambda_t") / 2;
    case TowerSum::hewett:
      return -sign * over_fourth_power("m_hewett") / Expr::pi();
    case TowerSum::leading:
      if (dimensions(parameters) > 2) return -over_fourth_power("ms") / (Expr::symbol("n") - 2);
      return -over_fourth_power("ms") / 2 *
             Expr::call("log", {pow(Expr::symbol("ms"), 2) / Expr::call("abs", {p2})});
    case TowerSum::exact:
      break;
  }
  return std::nullopt;
}

Complex<Mp> tower_sum(TowerSum sum, const Parameters& parameters, const Mp& p2) {
  if (!is_finite(p2)) return p2;
  Values values(parameters);
  const Expr argument = Expr::symbol("p^2");
  if (const auto formula = approximate_tower_sum(sum, parameters, argument)) {
    return evaluate(*formula,
                    [&](const std::string& name) {
                      return Complex<Mp>(name == argument.name() ? p2 : values.named(name));
                    })
        .re;
  }
  const Mp ms2 = values.named("ms") * values.named("ms");
  const Complex<Mp> in_units = exact_sum(dimensions(parameters), p2 / ms2);
  return in_units * (values.real(inverse_newton_constant()) / (ms2 * ms2));
}

}  // namespace helicheck
