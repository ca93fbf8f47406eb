#include "symbolic/traces/colour_trace.h"

#include <algorithm>
#include <array>
#include <map>
#include <utility>

#include "base/error.h"
#include "symbolic/traces/labels.h"

namespace helicheck {
namespace {

using ColourKind = ColourFactor::Kind;

constexpr int colours = 3;

[[noreturn]] void refuse_colour_flow() {
  throw Unsupported(
      "a colour structure joins two triplets or two antitriplets with a delta or a T");
}

/// Contracts the deltas away, and gives the factor from those that close on themselves.
Rational remove_deltas(ColourStructure& factors) {
  Rational weight = 1;
  const auto is_delta = [](const ColourFactor& factor) { return factor.indices.size() == 2; };
  for (const ColourFactor& delta : factors) {
    if (!is_delta(delta)) continue;
    const int from = delta.indices[0];
    const int to = delta.indices[1];
    if (from == to)
      weight *= delta.kind == ColourKind::triplet_delta ? colours : colours * colours - 1;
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
      if (kind == ColourKind::t) {
        with_row[indices[1]] = with_column[indices[2]] = first;
      } else {
        triples_.emplace_back(first, kind);
      }
      for (int k = 0; k < (kind == ColourKind::t ? 1 : 3); ++k) {
        Gluon& gluon = gluons_[indices[k]];
        gluon.ends.push_back(first + k);
        gluon.meets_f = gluon.meets_f || kind == ColourKind::f;
        next_.push_back(0);
      }
    }
    for (const auto& [index, generator] : with_column) {
      if (!with_row.contains(index)) refuse_colour_flow();
      next_[generator] = with_row.at(index);
    }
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
    return 2 * (forward + (kind == ColourKind::f ? -1 : 1) * in_direction(2));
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
  std::vector<std::pair<int, ColourKind>> triples_;
  Gluons gluons_;
};

/// Of a product without sextets. epsilon(i1, i2, i3) epsilon_bar(j1, j2, j3) = det delta(ia, jb).
Rational sum_over_triplets(ColourStructure factors) {
  const auto take = [&](ColourKind kind) {
    const auto found = std::ranges::find(factors, kind, &ColourFactor::kind);
    if (found == factors.end()) return std::vector<int>();
    std::vector<int> indices = std::move(found->indices);
    factors.erase(found);
    return indices;
  };
  const std::vector<int> rows = take(ColourKind::epsilon);
  const std::vector<int> columns = take(ColourKind::epsilon_bar);
  if (rows.size() != columns.size()) refuse_colour_flow();
  if (rows.empty()) {
    const Rational weight = remove_deltas(factors);
    return weight * ColourNetwork(factors).value();
  }
  Rational sum = 0;
  std::array order{0, 1, 2};
  do {
    ColourStructure paired = factors;
    for (int k = 0; k < 3; ++k)
      paired.push_back({ColourKind::triplet_delta, {rows[k], columns[order[k]]}});
    sum += permutation_sign(order) * sum_over_triplets(std::move(paired));
  } while (std::ranges::next_permutation(order).found);
  return sum;
}

/// A product in which each sextet index m is a pair of triplet indices. Then K6(m, i, j) is
/// delta(m1, i) delta(m2, j), and T6(a, m, n) is 2 T(a, m1, n1) delta(m2, n2), with a symmetriser
/// between the two places where m stands.
class SplitSextets {
 public:
  explicit SplitSextets(const ColourStructure& factors) {
    for (const ColourFactor& factor : factors)
      unused_index_ = std::max(unused_index_, std::ranges::max(factor.indices) + 1);
    for (const ColourFactor& factor : factors) add(factor);
  }

  Rational value() { return weight_ * over_symmetrisers(sextets_.begin()); }

 private:
  using IndexPair = std::array<int, 2>;
  /// The triplet indices of one sextet index, where it stands as a row and as a column.
  struct Sextet {
    IndexPair row;
    IndexPair column;
  };
  using Sextets = std::map<int, Sextet>;

  const Sextet& sextet(int index) {
    const int first = std::exchange(unused_index_, unused_index_ + 4);
    return sextets_.try_emplace(index, Sextet{{first, first + 1}, {first + 2, first + 3}})
        .first->second;
  }

  void add_deltas(const IndexPair& rows, const IndexPair& columns) {
    for (int k = 0; k < 2; ++k)
      triplets_.push_back({ColourKind::triplet_delta, {rows[k], columns[k]}});
  }

  void add(const ColourFactor& factor) {
    const std::vector<int>& at = factor.indices;
    switch (factor.kind) {
      case ColourKind::sextet_delta: {
        const IndexPair rows = sextet(at[0]).row;
        return add_deltas(rows, sextet(at[1]).column);
      }
      case ColourKind::k6:
        return add_deltas(sextet(at[0]).row, {at[1], at[2]});
      case ColourKind::k6_bar:
        return add_deltas({at[1], at[2]}, sextet(at[0]).column);
      case ColourKind::t6: {
        const IndexPair rows = sextet(at[1]).row;
        const IndexPair columns = sextet(at[2]).column;
        triplets_.push_back({ColourKind::t, {at[0], rows[0], columns[0]}});
        triplets_.push_back({ColourKind::triplet_delta, {rows[1], columns[1]}});
        weight_ *= 2;
        return;
      }
      case ColourKind::triplet_delta:
      case ColourKind::octet_delta:
      case ColourKind::t:
      case ColourKind::f:
      case ColourKind::d:
      case ColourKind::epsilon:
      case ColourKind::epsilon_bar:
        triplets_.push_back(factor);
    }
  }

  Rational over_symmetrisers(Sextets::const_iterator next) {
    if (next == sextets_.end()) return sum_over_triplets(triplets_);
    const auto& [row, column] = next->second;
    Rational sum = 0;
    for (const IndexPair& order : {row, IndexPair{row[1], row[0]}}) {
      add_deltas(column, order);
      sum += over_symmetrisers(std::next(next));
      triplets_.resize(triplets_.size() - 2);
    }
    return sum / 2;
  }

  ColourStructure triplets_;
  Sextets sextets_;
  Rational weight_ = 1;
  int unused_index_ = 0;
};

ColourFactor conjugated(ColourFactor factor) {
  std::vector<int>& indices = factor.indices;
  switch (factor.kind) {
    case ColourKind::epsilon:
      return {ColourKind::epsilon_bar, indices};
    case ColourKind::epsilon_bar:
      return {ColourKind::epsilon, indices};
    case ColourKind::k6:
      return {ColourKind::k6_bar, indices};
    case ColourKind::k6_bar:
      return {ColourKind::k6, indices};
    case ColourKind::triplet_delta:
    case ColourKind::octet_delta:
    case ColourKind::sextet_delta:
    case ColourKind::t:
    case ColourKind::t6:
    case ColourKind::f:
    case ColourKind::d:
      // This transposes a generator, and changes the sign of i f.
      std::swap(indices.back(), indices[indices.size() - 2]);
  }
  return factor;
}

}  // namespace

Rational colour_overlap(const ColourStructure& a, const ColourStructure& b) {
  int lowest = 0;
  for (const ColourFactor& factor : b) lowest = std::min(lowest, std::ranges::min(factor.indices));
  ColourStructure factors = b;
  for (ColourFactor factor : a) {
    for (int& index : factor.indices) index += index < 0 ? lowest : 0;
    factors.push_back(conjugated(std::move(factor)));
  }
  return SplitSextets(factors).value();
}

/// Gram-Schmidt, in rational numbers.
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
