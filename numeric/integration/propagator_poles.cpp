#include "numeric/integration/propagator_poles.h"

#include <algorithm>

namespace helicheck {
namespace {

/// Of 1, q^2, q^4 ...
using Coefficients = std::vector<Expr>;

Coefficients product_of_polynomials(const Coefficients& a, const Coefficients& b) {
  Coefficients product(a.size() + b.size() - 1);
  for (std::size_t i = 0; i < a.size(); ++i) {
    for (std::size_t j = 0; j < b.size(); ++j) product[i + j] = product[i + j] + a[i] * b[j];
  }
  return product;
}

std::optional<Coefficients> polynomial_in_q2(const Expr& formula) {
  if (!has_momenta(formula)) return Coefficients{formula};
  if (legs_of_momentum_product(formula)) return Coefficients{0, 1};
  const Expr::Kind kind = formula.kind();
  std::vector<Expr> operands = formula.operands();
  if (kind == Expr::Kind::call) return std::nullopt;
  if (kind == Expr::Kind::power) {
    if (operands[1] != 2) return std::nullopt;
    operands[1] = operands[0];
  }
  Coefficients result{kind == Expr::Kind::sum ? 0 : 1};
  for (const Expr& operand : operands) {
    const auto part = polynomial_in_q2(operand);
    if (!part) return std::nullopt;
    if (kind != Expr::Kind::sum) {
      result = product_of_polynomials(result, *part);
      continue;
    }
    result.resize(std::max(result.size(), part->size()));
    for (std::size_t k = 0; k < part->size(); ++k) result[k] = result[k] + (*part)[k];
  }
  return result;
}

/// False if they cannot be found.
bool add_zeros(const Expr& formula, Values& values, std::vector<Expr>& zeros) {
  const std::vector<Expr>& operands = formula.operands();
  if (formula.kind() == Expr::Kind::product) {
    return std::ranges::all_of(operands,
                               [&](const Expr& f) { return add_zeros(f, values, zeros); });
  }
  if (formula.kind() == Expr::Kind::power && !has_momenta(operands[1]))
    return values.real(operands[1]) <= 0 || add_zeros(operands[0], values, zeros);
  const auto polynomial = polynomial_in_q2(formula);
  if (!polynomial) return false;
  Coefficients c = *polynomial;
  while (!c.empty() && values.of(c.back()) == 0) c.pop_back();
  if (c.size() == 2) zeros.push_back(-c[0] / c[1]);
  if (c.size() == 3) {
    const Expr root = sqrt(pow(c[1], 2) - 4 * c[2] * c[0]);
    for (const int sign : {1, -1}) zeros.push_back((sign * root - c[1]) / (2 * c[2]));
  }
  return c.size() <= 3;
}

}  // namespace

std::optional<std::vector<Expr>> propagator_poles(const Particle& particle, bool with_width,
                                                  Values& values) {
  if (!particle.propagator) {
    const Expr damping = with_width ? particle.mass * particle.width : 0;
    return std::vector{pow(particle.mass, 2) - Expr::i() * damping};
  }
  const Expr denominator =
      substitute(particle.propagator->denominator, [&](const std::string& name) {
        return !with_width && name == particle.width.name() ? std::optional<Expr>(0) : std::nullopt;
      });
  std::vector<Expr> zeros;
  return add_zeros(denominator, values, zeros) ? std::optional(zeros) : std::nullopt;
}

bool may_have_pole(const Expr& form_factor) {
  const std::vector<Expr>& operands = form_factor.operands();
  if (form_factor.kind() == Expr::Kind::power && has_momenta(operands[0]) &&
      !(operands[1].is_number() && operands[1].number() > 0)) {
    return true;
  }
  return std::ranges::any_of(operands, may_have_pole);
}

}  // namespace helicheck
