#include <doctest/doctest.h>

#include <algorithm>
#include <array>
#include <limits>
#include <vector>

#include "base/error.h"
#include "base/random.h"
#include "numeric/colour/colour_basis.h"
#include "numeric/colour/generic_component.h"
#include "numeric/currents/colour_plan.h"
#include "tests/support/physics.h"

namespace helicheck::test {
namespace {

ColourBasis colour_basis_of(const char* text) {
  const Model model = built_in_model("sm");
  return plan_colour(model, find_currents(model, parse_process(model, text))).basis;
}

TEST_CASE("small rationals stay exact across the edge of 32 bits") {
  constexpr long edge = std::numeric_limits<int>::max();
  std::vector<Rational> numbers;
  for (const long top : {0L, 1L, -6L, 46341L, edge, -edge, -edge - 1, edge + 1, edge * edge}) {
    for (const long bottom : {1L, 4L, edge, edge + 1}) numbers.push_back(fraction(top, bottom));
  }
  for (const Rational& a : numbers) {
    const SmallRational x(a);
    REQUIRE((-x).rational() == -a);
    for (const Rational& b : numbers) {
      const SmallRational y(b);
      REQUIRE((x + y).rational() == a + b);
      REQUIRE((x * y).rational() == a * b);
      REQUIRE((x == y) == (a == b));
      if (b != 0) REQUIRE((x / y).rational() == a / b);
    }
  }
}

TEST_CASE("tensors in a table multiply and are relabelled as they are one by one") {
  using enum ColourFactor::Kind;
  // Both lists have the octet 8 and the triplet 9, which are summed.
  const std::array first{0, 1, 2, 8, 9};
  const std::array second{3, 4, 8, 9};
  const std::vector<ColourTensor> left{
      {{{epsilon, {0, 1, -1}}, {t, {2, -2, -3}}, {t, {3, -3, -1}}, {triplet_delta, {4, -2}}},
       first},
      {{{epsilon, {0, 1, -1}}, {t, {-2, 4, -1}}, {f, {2, 3, -2}}}, first}};
  const std::vector<ColourTensor> right{{{{t, {-1, 0, 3}}, {d, {1, 2, -1}}}, second},
                                        {{{triplet_delta, {0, 3}}, {octet_delta, {1, 2}}}, second}};
  TensorTable table;
  table.add_relabelled(TensorTable(left) * TensorTable(right), std::array{3, 0, 4, 1, 2});
  REQUIRE(table.rows().size() == 4);
  auto row = table.rows().begin();
  for (const ColourTensor& a : left) {
    for (const ColourTensor& b : right) {
      WordSum words;
      for (const auto& [word, coefficient] : *row++) words.emplace(table.word(word), coefficient);
      const ColourTensor expected = (a * b)
                                        .relabelled(0, 7)
                                        .relabelled(1, 0)
                                        .relabelled(3, 1)
                                        .relabelled(7, 3)
                                        .relabelled(2, 7)
                                        .relabelled(4, 2)
                                        .relabelled(7, 4);
      CHECK_FALSE(expected.is_zero());
      CHECK(ColourTensor(words) == expected);
    }
  }
}

TEST_CASE("the colour sum in blocks equals the plain one") {
  for (const char* text :
       {"g g > t t~ g", "g g > t t~ g g", "g g > g g g g", "u u > u u g g QED=0"}) {
    INFO(text);
    const ColourBasis basis = colour_basis_of(text);
    Random random(3);
    std::vector<SmallRational> values;
    WordSum words;
    for (const ColourTensor& element : basis.elements()) {
      values.emplace_back(1 + random.below(99));
      for (const auto& [word, weight] : element.words()) words[word] += values.back() * weight;
    }
    const auto combined = [&](const ColourComponents& weights) {
      SmallRational total;
      for (const auto& [position, weight] : weights) total += weight * values.at(position);
      return total;
    };
    const ColourSum sum = ColourSumOutline(basis.elements()).worked_out();
    for (const ColourComponents& weights : sum.sums) values.push_back(combined(weights));
    Rational total = 0;
    for (const auto& [weight, combination] : sum.squares)
      total += weight * integer_power(combined(combination).rational(), 2);
    CHECK_FALSE(sum.sums.empty());
    CHECK(total == colour_product(ColourTensor(words), ColourTensor(words)));
  }
}

TEST_CASE("symmetries cut the colour sum of seven legs to less than a quarter") {
  const ColourBasis basis = colour_basis_of("g g > t t~ g g g");
  REQUIRE(basis.size() == 120);
  const ColourSumOutline outline(basis.elements());
  CHECK(outline.terms_of_sums() + outline.most_terms_of_squares() < 120 * 121 / 2 / 4);
}

TEST_CASE("a colour basis is refused just beyond its limit") {
  const TensorTable tensors(colour_basis_of("g g > t t~ g").elements());
  CHECK(ColourBasis(tensors, 6).size() == 6);
  CHECK_THROWS_WITH_AS(ColourBasis(tensors, 5), doctest::Contains("5 colour states"), Unsupported);
}

TEST_CASE("a colour basis is smallest despite Schouten's identity") {
  using enum ColourFactor::Kind;
  const std::array labels{0, 1, 2, 3, 4, 5};
  // Four antitriplets and a triplet have three singlets.
  std::vector<ColourTensor> four;
  for (int k = 0; k < 4; ++k) {
    four.emplace_back(ColourStructure{{epsilon, {(k + 1) % 4, (k + 2) % 4, (k + 3) % 4}},
                                      {triplet_delta, {k, 4}}},
                      labels);
  }
  const TensorTable table(four);
  const ColourBasis basis(table);
  const std::vector<ColourComponents> components = basis.components(table);
  CHECK(basis.size() == 3);
  for (int k = 0; k < 4; ++k) {
    Rational rebuilt = 0;
    for (const auto& [element, weight] : components[k])
      rebuilt += weight.rational() * generic_component(basis.elements()[element], 7);
    CHECK(rebuilt == generic_component(four[k], 7));
    CHECK(rebuilt != 0);
  }
  // Six triplets have five.
  std::vector<ColourTensor> six;
  std::array order = labels;
  do {
    six.emplace_back(ColourStructure{{epsilon_bar, {0, 1, 2}}, {epsilon_bar, {3, 4, 5}}}, order);
  } while (std::ranges::next_permutation(order).found);
  CHECK(ColourBasis(TensorTable(six)).size() == 5);
}

}  // namespace
}  // namespace helicheck::test
