#include "symbolic/algebra/polynomial.h"

#include <doctest/doctest.h>

#include <vector>

#include "base/random.h"

namespace helicheck::test {
namespace {

/// The sum of x^(2 i) y^(2 j) for i and j below `side`, where y is the variable after x.
Polynomial square_of_terms(int x, int side) {
  std::vector<Monomial> terms;
  for (int k = 0; k < side * side; ++k) {
    Monomial& term = terms.emplace_back(Monomial{1, std::vector(4, 0)});
    term.powers[x] = 2 * (k / side);
    term.powers[x + 1] = 2 * (k % side);
  }
  return Polynomial(terms);
}

TEST_CASE("a long product is refused by the terms that it would have, not by its pairs of terms") {
  const PolynomialRing ring(4);
  const Polynomial a = square_of_terms(0, 60);
  CHECK((a * a).size() == 119 * 119);
  CHECK_THROWS_AS(a * square_of_terms(2, 60), FormulaTooLarge);
}

TEST_CASE("a product of random polynomials has the factors of both") {
  const PolynomialRing ring(4);
  for (int round = 0; round < 300; ++round) {
    CAPTURE(round);
    Random random(5, round);
    const auto some = [&] {
      std::vector<Monomial> terms(1 + random.below(4));
      for (Monomial& term : terms) {
        term.coefficient = fraction(random.below(2) == 0 ? -251 : 1 + random.below(3), 2);
        for (int k = 0; k < 4; ++k) term.powers.push_back(random.below(k < 3 ? 3 : 1));
      }
      return Polynomial(terms);
    };
    const auto count_of_factors = [](const Polynomial& polynomial) {
      Polynomial product = polynomial.content();
      int count = 0;
      for (const auto& [factor, multiplicity] : polynomial.factors()) {
        CHECK(factor.content() == 1);
        product = product * pow(factor, multiplicity);
        count += multiplicity;
      }
      CHECK(product == polynomial);
      return count;
    };
    const Polynomial a = some();
    const Polynomial b = round % 5 == 0 ? a : some();
    if (a.is_zero() || b.is_zero()) continue;
    CHECK(count_of_factors(a * b) == count_of_factors(a) + count_of_factors(b));
  }
}

}  // namespace
}  // namespace helicheck::test
