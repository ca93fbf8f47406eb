#include "symbolic/algebra/polynomial.h"

#include <doctest/doctest.h>

#include <vector>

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

}  // namespace
}  // namespace helicheck::test
