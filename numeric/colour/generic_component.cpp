#include "numeric/colour/generic_component.h"

#include <array>
#include <map>

#include "base/random.h"

namespace helicheck {
namespace {

using Triplet = std::array<Rational, 3>;

/// Entries lie between -1 and 1.
Triplet drawn_triplet(Random& random) {
  constexpr long steps = 1009;
  Triplet vector;
  for (Rational& entry : vector)
    entry = fraction(2 * static_cast<long>(random.below(steps + 1)) - steps, steps);
  return vector;
}

Rational inner_product(const Triplet& a, const Triplet& b) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

class GenericColours {
 public:
  explicit GenericColours(int seed) : seed_(seed) {}

  Rational of(const ColourWord& word) const {
    Rational product = 1;
    std::map<int, Triplet> at_junctions;
    for (const auto& [row, column, generators] : word) {
      if (row == ColourString::no_end) {
        Rational trace = 0;
        for (int i = 0; i < 3; ++i) trace += acting(generators, unit(i))[i];
        product *= trace;
      } else if (row >= ColourString::first_junction) {
        at_junctions[row] = acting(generators, triplet(column));
      } else if (column >= ColourString::first_junction) {
        for (int i = 0; i < 3; ++i)
          at_junctions[column][i] = inner_product(triplet(row), acting(generators, unit(i)));
      } else {
        product *= inner_product(triplet(row), acting(generators, triplet(column)));
      }
    }
    for (auto end = at_junctions.begin(); end != at_junctions.end();) {
      const Triplet& a = end++->second;
      const Triplet& b = end++->second;
      const Triplet& c = end++->second;
      product *= inner_product(
          a, {b[1] * c[2] - b[2] * c[1], b[2] * c[0] - b[0] * c[2], b[0] * c[1] - b[1] * c[0]});
    }
    return product;
  }

 private:
  static Triplet unit(int i) {
    Triplet vector{0, 0, 0};
    vector[i] = 1;
    return vector;
  }

  Triplet triplet(int label) const {
    Random random(seed_, label);
    return drawn_triplet(random);
  }

  /// The vector of an octet index turns its generator into a traceless matrix.
  Triplet acting(const std::vector<int>& generators, Triplet vector) const {
    for (auto label = generators.rbegin(); label != generators.rend(); ++label) {
      Random random(seed_, *label);
      std::array rows{drawn_triplet(random), drawn_triplet(random), drawn_triplet(random)};
      rows[2][2] = -rows[0][0] - rows[1][1];
      vector = {inner_product(rows[0], vector), inner_product(rows[1], vector),
                inner_product(rows[2], vector)};
    }
    return vector;
  }

  int seed_;
};

}  // namespace

Rational generic_component(const ColourTensor& tensor, int seed) {
  const GenericColours generic(seed);
  Rational sum = 0;
  for (const auto& [word, coefficient] : tensor.words())
    sum += coefficient.rational() * generic.of(word);
  return sum;
}

}  // namespace helicheck
