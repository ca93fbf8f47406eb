#include "symbolic/algebra/residue_point.h"

#include <utility>

#include "base/error.h"
#include "symbolic/algebra/fingerprint.h"

// After GMP's header, which FLINT looks for.
#include <flint/ulong_extras.h>

namespace helicheck {
namespace {

[[noreturn]] void refuse_many_roots() {
  throw Unsupported("the formulas have too many square roots to be compared");
}

}  // namespace

ResiduePoint::ResiduePoint(const FractionField& field, std::uint64_t prime)
    : field_(&field), prime_(prime), imaginary_unit_(n_sqrtmod(prime - 1, prime)) {}

std::vector<ResiduePoint> ResiduePoint::draw(const FractionField& field, Random& random) {
  // Each root exists at half of the points.
  constexpr int most_attempts = 50'000;
  for (int attempt = 0; attempt < most_attempts; ++attempt) {
    const std::uint64_t start = std::uint64_t{1} << 61 | random.bits() >> 3;
    std::vector points{ResiduePoint(field, n_nextprime(start, 0))};
    bool exists = points[0].imaginary_unit_ != 0;
    while (exists && points[0].variables_.size() < field.variables().size())
      exists = extend(points, random);
    if (exists) return points;
  }
  refuse_many_roots();
}

bool ResiduePoint::extend(std::vector<ResiduePoint>& points, Random& random) {
  const FractionField& field = *points[0].field_;
  const int variable = static_cast<int>(points[0].variables_.size());
  const std::optional<Fraction>& square = field.variables()[variable].square;
  const std::uint64_t free = random.bits() % points[0].prime_;
  for (ResiduePoint& point : points) {
    point.variables_.push_back(square ? n_sqrtmod(point.of(*square), point.prime_) : free);
    if (point.variables_.back() == 0) return false;
  }
  if (!square || field.is_plain_root(variable)) return true;
  constexpr std::size_t most_points = 64;
  if (points.size() == most_points) refuse_many_roots();
  for (ResiduePoint mirrored : std::vector(points)) {
    mirrored.variables_.back() = mirrored.prime_ - mirrored.variables_.back();
    points.push_back(std::move(mirrored));
  }
  return true;
}

std::uint64_t ResiduePoint::sum(std::uint64_t a, std::uint64_t b) const {
  return n_addmod(a, b, prime_);
}

std::uint64_t ResiduePoint::product(std::uint64_t a, std::uint64_t b) const {
  return static_cast<__uint128_t>(a) * b % prime_;
}

std::uint64_t ResiduePoint::power(std::uint64_t base, long exponent) const {
  if (base == 0 && exponent < 0) throw InputError("the formula divides by zero");
  return n_powmod2(base, exponent, prime_);
}

std::uint64_t ResiduePoint::of(const Rational& number) const {
  const auto residue = [&](const mpz_class& n) { return mpz_fdiv_ui(n.get_mpz_t(), prime_); };
  return product(residue(number.get_num()), power(residue(number.get_den()), -1));
}

std::uint64_t ResiduePoint::of(const Polynomial& polynomial) const {
  std::uint64_t total = 0;
  for (const auto& [coefficient, powers] : polynomial.terms()) {
    std::uint64_t term = of(coefficient);
    for (std::size_t k = 0; k < powers.size(); ++k) {
      if (powers[k] != 0) term = product(term, power(variables_.at(k), powers[k]));
    }
    total = sum(total, term);
  }
  return total;
}

std::uint64_t ResiduePoint::of(const Fraction& fraction) const {
  std::uint64_t value = of(fraction.polynomial);
  for (const auto& [base, halves] : fraction.halves) {
    if (halves % 2 != 0) throw Unsupported("the formulas have roots that cannot be compared");
    value = product(value, power(of(field_->base(base)), halves / 2));
  }
  return value;
}

std::uint64_t ResiduePoint::of(const Complex<Fraction>& value) const {
  return sum(of(value.re), product(imaginary_unit_, of(value.im)));
}

std::optional<Rational> ResiduePoint::small_fraction(std::uint64_t a, std::uint64_t b) const {
  return fraction_with_residue(product(a, power(b, -1)), prime_, 1'000'000'000);
}

}  // namespace helicheck
