#include "symbolic/algebra/fraction.h"

#include <algorithm>

#include "base/error.h"
#include "base/limits.h"

namespace helicheck {
namespace {

thread_local FractionField* current_field = nullptr;

using Halves = std::map<int, int>;

void multiply(Halves& halves, int base, int more) {
  const int sum = halves[base] += more;
  if (std::abs(sum) > 4 * limits::power) throw Unsupported("a power in the formula is too large");
  if (sum == 0) halves.erase(base);
}

int halves_of(const Fraction& fraction, int base) {
  const auto found = fraction.halves.find(base);
  return found == fraction.halves.end() ? 0 : found->second;
}

/// Prime factors, except that the last may be a product of large primes that is no square.
std::vector<std::pair<mpz_class, int>> integer_factors(mpz_class n) {
  constexpr int largest_trial = 100'000;
  std::vector<std::pair<mpz_class, int>> factors;
  for (mpz_class p = 2; p <= largest_trial && p <= n; ++p) {
    const auto count = mpz_remove(n.get_mpz_t(), n.get_mpz_t(), p.get_mpz_t());
    if (count > 0) factors.emplace_back(p, count);
  }
  if (n == 1) return factors;
  const bool square = mpz_perfect_square_p(n.get_mpz_t()) != 0;
  factors.emplace_back(square ? mpz_class(sqrt(n)) : n, square ? 2 : 1);
  return factors;
}

}  // namespace

FractionField::FractionField(int capacity)
    : ring_(capacity), outer_(std::exchange(current_field, this)), capacity_(capacity) {}

FractionField::~FractionField() { current_field = outer_; }

int FractionField::add_variable(Variable variable) {
  if (variables_.size() == capacity_) throw OutOfVariables();
  has_squares_ = has_squares_ || variable.square;
  variables_.push_back(std::move(variable));
  return static_cast<int>(variables_.size()) - 1;
}

Expr FractionField::to_expr(const Polynomial& polynomial) const {
  std::vector<Expr> terms;
  for (const auto& [coefficient, powers] : polynomial.terms()) {
    std::vector<Expr> factors{coefficient};
    for (std::size_t k = 0; k < variables_.size(); ++k) {
      if (powers[k] != 0) factors.push_back(pow(variables_[k].meaning, powers[k]));
    }
    terms.push_back(Expr::product(factors));
  }
  return Expr::sum(terms);
}

Mp FractionField::sample(const Polynomial& polynomial) const {
  Mp sum = 0;
  for (const auto& [coefficient, powers] : polynomial.terms()) {
    Mp term = to_mp(coefficient);
    for (std::size_t k = 0; k < variables_.size(); ++k) {
      if (powers[k] != 0) term *= pow(variables_[k].sample, powers[k]);
    }
    sum += term;
  }
  return sum;
}

int FractionField::base_number(const Polynomial& base) {
  const auto position = std::ranges::find(bases_, base) - bases_.begin();
  if (position == std::ssize(bases_)) bases_.push_back(base);
  return static_cast<int>(position);
}

const Polynomial& FractionField::power_of_base(int base, int halves) {
  if (const auto found = powers_.find({base, halves}); found != powers_.end()) return found->second;
  Polynomial power = pow(bases_[base], halves / 2);
  if (halves % 2 == 1) {
    if (!roots_.contains(base)) {
      const Polynomial& square = bases_[base];
      const int root =
          add_variable({sqrt(to_expr(square)), sqrt(sample(square)), Fraction(square)});
      roots_[base] = root;
    }
    power = power * Polynomial::variable(roots_[base]);
  }
  return powers_[{base, halves}] = std::move(power);
}

Fraction FractionField::with_roots_reduced(Fraction fraction) const {
  if (fraction.is_zero()) return {};
  if (!has_squares_) return fraction;
  const std::vector<int> degrees = fraction.polynomial.degrees();
  for (int root = static_cast<int>(variables_.size()) - 1; root >= 0; --root) {
    if (degrees[root] < 2 || !variables_[root].square) continue;
    const Fraction square = *variables_[root].square;
    Fraction sum;
    for (int power = degrees[root] / 2 * 2; power >= 0; power -= 2) {
      const Polynomial next =
          fraction.polynomial.coefficient(root, power) +
          fraction.polynomial.coefficient(root, power + 1) * Polynomial::variable(root);
      sum = sum * square + with_roots_reduced(Fraction(next, fraction.halves));
    }
    return sum;
  }
  return fraction;
}

Fraction operator+(const Fraction& a, const Fraction& b) {
  if (a.is_zero()) return b;
  if (b.is_zero()) return a;
  if (a.halves == b.halves) return Fraction(a.polynomial + b.polynomial, a.halves);
  Halves common = a.halves;
  common.insert(b.halves.begin(), b.halves.end());
  for (auto& [base, halves] : common) halves = std::min(halves_of(a, base), halves_of(b, base));
  // Empty if the term has nothing beyond the common factors.
  const auto beyond_common = [&](const Fraction& term) {
    std::optional<Polynomial> factor;
    for (const auto& [base, halves] : common) {
      const int excess = halves_of(term, base) - halves;
      if (excess == 0) continue;
      const Polynomial& power = current_field->power_of_base(base, excess);
      factor = factor ? *factor * power : power;
    }
    if (factor) factor = term.polynomial * *factor;
    return factor;
  };
  const std::optional<Polynomial> first = beyond_common(a);
  const std::optional<Polynomial> second = beyond_common(b);
  Polynomial sum = (first ? *first : a.polynomial) + (second ? *second : b.polynomial);
  std::erase_if(common, [](const auto& power) { return power.second == 0; });
  return current_field->with_roots_reduced(Fraction(std::move(sum), std::move(common)));
}

Fraction operator-(const Fraction& a, const Fraction& b) {
  return a.halves == b.halves ? Fraction(a.polynomial - b.polynomial, a.halves) : a + -b;
}

Fraction operator*(const Fraction& a, const Fraction& b) {
  if (a.is_zero() || b.is_zero()) return {};
  Fraction product(a.polynomial * b.polynomial, a.halves);
  for (const auto& [base, halves] : b.halves) multiply(product.halves, base, halves);
  return current_field->with_roots_reduced(std::move(product));
}

Fraction operator/(const Fraction& a, const Fraction& b) { return a * current_field->inverse(b); }

Fraction FractionField::inverse(Fraction fraction) {
  if (fraction.is_zero()) throw InputError("the formula divides by zero");
  // 1/(a + b r) = (a - b r)/(a^2 - b^2 r^2) clears the denominator of roots.
  Fraction numerator(1);
  for (int root = static_cast<int>(variables_.size()) - 1; root >= 0; --root) {
    if (!variables_[root].square || fraction.polynomial.degrees()[root] == 0) continue;
    const Fraction conjugate(fraction.polynomial.reflected(root));
    const Fraction cleared = fraction * conjugate;
    if (cleared.is_zero()) continue;
    numerator = numerator * conjugate;
    fraction = cleared;
  }
  fraction = factored(fraction);
  for (auto& [base, halves] : fraction.halves) halves = -halves;
  return numerator * Fraction(Rational(1 / fraction.polynomial.content()), fraction.halves);
}

Fraction FractionField::cancelled(Fraction fraction) const {
  if (fraction.is_zero()) return {};
  for (const auto& [base, halves] : Halves(fraction.halves)) {
    while (halves_of(fraction, base) < 0 && !bases_[base].number()) {
      auto quotient = fraction.polynomial.divided_by(bases_[base]);
      if (!quotient) break;
      fraction.polynomial = std::move(*quotient);
      multiply(fraction.halves, base, 2);
    }
  }
  return fraction;
}

Fraction FractionField::factored(const Fraction& fraction) {
  if (fraction.polynomial.number()) return fraction;
  Fraction result = cancelled(fraction);
  Rational number = result.polynomial.content();
  for (const auto& [factor, multiplicity] : result.polynomial.factors()) {
    const auto root = std::ranges::find_if(roots_, [&, &factor = factor](const auto& entry) {
      return factor == Polynomial::variable(entry.second);
    });
    if (root != roots_.end()) {
      multiply(result.halves, root->first, multiplicity);
      continue;
    }
    const bool negative = sample(factor) < 0;
    if (negative && multiplicity % 2 == 1) number = -number;
    multiply(result.halves, base_number(negative ? -factor : factor), 2 * multiplicity);
  }
  result.polynomial = number;
  return result;
}

Fraction FractionField::with_whole_powers(Fraction fraction) {
  for (const auto& [base, halves] : Halves(fraction.halves)) {
    if (halves % 2 == 0) continue;
    fraction.polynomial = fraction.polynomial * power_of_base(base, 1);
    multiply(fraction.halves, base, -1);
  }
  return fraction;
}

bool FractionField::is_plain_root(int variable) const {
  const auto root = std::ranges::find(roots_, variable, [](const auto& r) { return r.second; });
  if (root == roots_.end()) return false;
  const Polynomial& base = bases_[root->first];
  if (const auto number = base.number())
    return mpz_probab_prime_p(number->get_num_mpz_t(), 30) != 0;
  const std::vector<int> degrees = base.degrees();
  for (std::size_t k = 0; k < variables_.size(); ++k) {
    if (degrees[k] > 0 && variables_[k].square) return false;
  }
  return true;
}

Complex<Fraction> FractionField::square_root(const Fraction& radicand) {
  if (radicand.is_zero()) return {};
  const Fraction factors = factored(radicand);
  const Rational number = factors.polynomial.content();
  Fraction root(Rational(1, number.get_den()));
  for (const auto& [base, halves] : factors.halves) {
    // A fourth root is a root of the variable for a root.
    const bool fourth = halves % 2 != 0;
    const int half_of = fourth ? base_number(power_of_base(base, 1)) : base;
    multiply(root.halves, half_of, fourth ? halves : halves / 2);
  }
  for (const auto& [prime, count] : integer_factors(abs(number.get_num()) * number.get_den())) {
    root.polynomial = root.polynomial * integer_power(prime, count / 2);
    if (count % 2 == 1) multiply(root.halves, base_number(Rational(prime)), 1);
  }
  return number > 0 ? Complex<Fraction>(root) : Complex<Fraction>(Fraction(), root);
}

Fraction FractionField::substituted(const Fraction& fraction, int variable,
                                    const Fraction& value) const {
  Fraction sum;
  for (int power = fraction.polynomial.degrees()[variable]; power >= 0; --power) {
    sum = sum * value + Fraction(fraction.polynomial.coefficient(variable, power), fraction.halves);
  }
  return sum;
}

}  // namespace helicheck
