#include "symbolic/algebra/fingerprint.h"

#include <cstdlib>
#include <utility>

#include "base/random.h"

namespace helicheck {
namespace {

constexpr std::uint64_t mersenne_prime = (std::uint64_t{1} << 61) - 1;

std::uint64_t residue_sum(std::uint64_t a, std::uint64_t b) {
  return a + b < mersenne_prime ? a + b : a + b - mersenne_prime;
}

std::uint64_t residue_product(std::uint64_t a, std::uint64_t b) {
  const __uint128_t product = static_cast<__uint128_t>(a) * b;
  return residue_sum(product & mersenne_prime, product >> 61);
}

/// Euclid's algorithm, up to the first remainder r = factor * residue that is at most `bound`.
std::pair<long, long> remainder_and_factor(std::uint64_t residue, std::uint64_t prime, long bound) {
  std::pair<long, long> last{prime, 0};
  std::pair<long, long> next{residue, 1};
  while (next.first > bound) {
    const long times = last.first / next.first;
    last =
        std::exchange(next, {last.first - times * next.first, last.second - times * next.second});
  }
  return next;
}

std::uint64_t residue_inverse(std::uint64_t residue) {
  const long factor = remainder_and_factor(residue, mersenne_prime, 1).second;
  return factor < 0 ? factor + mersenne_prime : factor;
}

}  // namespace

std::optional<Rational> fraction_with_residue(std::uint64_t residue, std::uint64_t prime,
                                              long bound) {
  const auto [numerator, denominator] = remainder_and_factor(residue, prime, bound);
  if (std::labs(denominator) > bound) return std::nullopt;
  return fraction(numerator, denominator);
}

Fingerprint::Fingerprint(const Rational& number) {
  const auto residue = [](const mpz_class& n) {
    return mpz_fdiv_ui(n.get_mpz_t(), mersenne_prime);
  };
  values_.fill(
      residue_product(residue(number.get_num()), residue_inverse(residue(number.get_den()))));
}

Fingerprint Fingerprint::variable(std::uint64_t number) {
  Random random(number);
  Fingerprint result;
  for (std::uint64_t& value : result.values_) value = random.bits() % mersenne_prime;
  return result;
}

Fingerprint Fingerprint::power(int exponent) const {
  Fingerprint result(1);
  for (int k = 0; k < std::abs(exponent); ++k) result = result * *this;
  if (exponent < 0) {
    for (std::uint64_t& value : result.values_) value = residue_inverse(value);
  }
  return result;
}

std::uint64_t Fingerprint::hash_of_multiples() const {
  return residue_product(values_[1], residue_inverse(values_[0]));
}

std::optional<Rational> small_ratio(const Fingerprint& a, const Fingerprint& b) {
  const auto ratio = fraction_with_residue(
      residue_product(a.values_[0], residue_inverse(b.values_[0])), mersenne_prime, 1 << 20);
  return ratio && a == Fingerprint(*ratio) * b ? ratio : std::nullopt;
}

Fingerprint operator+(Fingerprint a, const Fingerprint& b) {
  for (std::size_t k = 0; k < a.values_.size(); ++k)
    a.values_[k] = residue_sum(a.values_[k], b.values_[k]);
  return a;
}

Fingerprint operator*(Fingerprint a, const Fingerprint& b) {
  for (std::size_t k = 0; k < a.values_.size(); ++k)
    a.values_[k] = residue_product(a.values_[k], b.values_[k]);
  return a;
}

}  // namespace helicheck
