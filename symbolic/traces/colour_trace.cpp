#include "symbolic/traces/colour_trace.h"

#include <algorithm>
#include <map>
#include <numeric>

namespace helicheck {
namespace {

constexpr int colours = 3;

/// Contracts the deltas away, and gives the factor from those that close on themselves.
Rational remove_deltas(ColourStructure& factors) {
  Rational weight = 1;
  const auto is_delta = [](const ColourFactor& factor) { return factor.indices.size() == 2; };
  for (const ColourFactor& delta : factors) {
    if (!is_delta(delta)) continue;
    const int from = delta.indices[0];
    const int to = delta.indices[1];
    if (from == to)
      weight *= delta.kind == ColourFactor::Kind::triplet_delta ? colours : colours * colours - 1;
    for (ColourFactor& factor : factors) std::ranges::replace(factor.indices, from, to);
  }
  std::erase_if(factors, is_delta);
  return weight;
}

/// Traces of generators, with every index summed:
/// i f^{abc} = 2 Tr([T^a, T^b] T^c), d^{abc} = 2 Tr({T^a, T^b} T^c), and
/// T^a_{ij} T^a_{kl} = (delta_{il} delta_{kj} - delta_{ij} delta_{kl}/N)/2.
class ColourNetwork {
 public:
  explicit ColourNetwork(const ColourStructure& factors) {
    std::map<int, int> with_row;
    std::map<int, int> with_column;
    for (const auto& [kind, indices] : factors) {
      const int first = static_cast<int>(next_.size());
      if (kind == ColourFactor::Kind::t) {
        with_row[indices[1]] = with_column[indices[2]] = first;
      } else {
        triples_.emplace_back(first, kind);
      }
      for (int k = 0; k < (kind == ColourFactor::Kind::t ? 1 : 3); ++k) {
        Gluon& gluon = gluons_[indices[k]];
        gluon.ends.push_back(first + k);
        gluon.meets_f = gluon.meets_f || kind == ColourFactor::Kind::f;
        next_.push_back(0);
      }
    }
    for (const auto& [index, generator] : with_column) next_[generator] = with_row.at(index);
  }

  Rational value() { return over_orders(0); }

 private:
  struct Gluon {
    std::vector<int> ends;
    /// Then the 1/N term of its Fierz identity vanishes.
    bool meets_f = false;
  };
  using Gluons = std::map<int, Gluon>;

  Rational over_orders(std::size_t done) {
    if (done == triples_.size()) {
      const long count = static_cast<long>(gluons_.size());
      return Rational(over_fierz_terms(gluons_.begin())) / integer_power(2 * colours, count);
    }
    const auto [first, kind] = triples_[done];
    const auto in_direction = [&, first = first](int step) {
      for (int k = 0; k < 3; ++k) next_[first + k] = first + (k + step) % 3;
      return over_orders(done + 1);
    };
    const Rational forward = in_direction(1);
    return 2 * (forward + (kind == ColourFactor::Kind::f ? -1 : 1) * in_direction(2));
  }

  /// Times 2N for each gluon. The first Fierz term exchanges what follows its two generators.
  long over_fierz_terms(Gluons::const_iterator gluon) {
    if (gluon == gluons_.end()) return weight_of_loops();
    const std::vector<int>& ends = gluon->second.ends;
    std::swap(next_[ends[0]], next_[ends[1]]);
    const long exchanged = over_fierz_terms(std::next(gluon));
    std::swap(next_[ends[0]], next_[ends[1]]);
    return colours * exchanged - (gluon->second.meets_f ? 0 : over_fierz_terms(std::next(gluon)));
  }

  long weight_of_loops() const {
    long weight = 1;
    std::vector<bool> seen(next_.size());
    for (std::size_t start = 0; start < next_.size(); ++start) {
      if (!seen[start]) weight *= colours;
      for (std::size_t at = start; !seen[at]; at = next_[at]) seen[at] = true;
    }
    return weight;
  }

  /// The generator that follows each one in its trace.
  std::vector<int> next_;
  /// The first generator of each f and d.
  std::vector<std::pair<int, ColourFactor::Kind>> triples_;
  Gluons gluons_;
};

}  // namespace

Rational colour_overlap(const ColourStructure& a, const ColourStructure& b) {
  int lowest = 0;
  for (const ColourFactor& factor : b) lowest = std::min(lowest, std::ranges::min(factor.indices));
  ColourStructure factors = b;
  for (ColourFactor factor : a) {
    for (int& index : factor.indices) index += index < 0 ? lowest : 0;
    // Conjugation transposes T, and changes the sign of i f.
    std::swap(factor.indices.back(), factor.indices[factor.indices.size() - 2]);
    factors.push_back(factor);
  }
  const Rational weight = remove_deltas(factors);
  return weight * ColourNetwork(factors).value();
}

OrthogonalColours orthogonalise(const std::vector<ColourStructure>& structures) {
  OrthogonalColours basis;
  std::vector<std::size_t> origins;
  for (const ColourStructure& structure : structures) {
    std::vector<Rational> own;
    const auto beyond_basis = [&](Rational overlap, const std::vector<Rational>& other) {
      for (std::size_t k = 0; k < own.size(); ++k) overlap -= own[k] * other[k] * basis.norms[k];
      return overlap;
    };
    for (const std::size_t origin : origins) {
      const Rational overlap = colour_overlap(structures[origin], structure);
      own.emplace_back(beyond_basis(overlap, basis.components[origin]) / basis.norms[own.size()]);
    }
    if (const Rational rest = beyond_basis(colour_overlap(structure, structure), own); rest != 0) {
      origins.push_back(basis.components.size());
      basis.norms.push_back(rest);
      own.emplace_back(1);
    }
    basis.components.push_back(own);
  }
  return basis;
}

}  // namespace helicheck
