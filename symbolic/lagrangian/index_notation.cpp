#include "symbolic/lagrangian/index_notation.h"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "base/ascii.h"
#include "base/text.h"
#include "model/lagrangian/attributes.h"

namespace helicheck::lag {
namespace {

using Side = OpenIndex::Side;
using Pair = TensorAlgebra::Pair;

bool is_lorentz(const OpenIndex& index) { return index.space.kind == Space::Kind::lorentz; }

/// "an index of colour -3"
std::string describe(const Space& space) {
  switch (space.kind) {
    case Space::Kind::lorentz:
      return "a Lorentz index";
    case Space::Kind::colour:
      return fmt::format("an index of colour {}", space.size);
    case Space::Kind::isospin:
      return fmt::format("an SU(2) index with {} values", space.size);
    case Space::Kind::flavour:
      return fmt::format("a flavour index with {} values", space.size);
    case Space::Kind::list:
      break;
  }
  return fmt::format("an index with {} values", space.size);
}

std::string describe(const FieldTensor& tensor) {
  std::vector<std::string> parts;
  for (const OpenIndex& index : tensor.indices) {
    // The names of derivatives that act from outside are not the user's.
    if (!index.name.text.starts_with('#'))
      parts.push_back(index.named() ? index.name.text : describe(index.space));
  }
  const std::array shapes{"", "a spinor with ", "a barred spinor with ", "a Dirac matrix with "};
  return shapes[static_cast<int>(tensor.shape)] +
         (parts.empty() ? "no open index" : joined(parts, ", "));
}

int count_named(const FieldTensor& tensor, const std::string& name) {
  return static_cast<int>(std::ranges::count(
      tensor.indices, name, [](const OpenIndex& index) { return index.name.text; }));
}

bool meets(const OpenIndex& earlier, const OpenIndex& later) {
  if (earlier.named() || later.named() || !earlier.space.contracts_with(later.space)) return false;
  return (earlier.side == Side::row && later.side == Side::column) ||
         (earlier.side == Side::either && later.side == Side::either);
}

/// A 2 x 2 matrix of numbers next to a doublet with two flavours could act on either.
void require_unambiguous(const FieldTensor& left, const FieldTensor& right, const Pair& pair,
                         const Place& place) {
  const OpenIndex& row = left.indices[pair.left];
  const OpenIndex& column = right.indices[pair.right];
  const auto differs = [](const OpenIndex& a, const OpenIndex& b) {
    return a.space.kind != b.space.kind && a.space.kind != Space::Kind::list &&
           b.space.kind != Space::Kind::list;
  };
  const bool ambiguous = std::ranges::any_of(left.indices,
                                             [&](const OpenIndex& other) {
                                               return meets(other, column) && differs(other, row);
                                             }) ||
                         std::ranges::any_of(right.indices, [&](const OpenIndex& other) {
                           return meets(row, other) && differs(other, column);
                         });
  if (ambiguous) throw Mistake(place, "this could act on flavour or on SU(2): write the indices");
}

/// `later` counts the names in the factors that are still to come.
std::vector<Pair> pairs_between(const FieldTensor& left, const FieldTensor& right,
                                const std::map<std::string, int>& later, const Place& place) {
  std::vector<Pair> pairs;
  for (int k = 0; k < right.rank(); ++k) {
    const OpenIndex& index = right.indices[k];
    for (int partner = left.rank(); partner-- > 0;) {
      const OpenIndex& other = left.indices[partner];
      if (std::ranges::count(pairs, partner, &Pair::left) > 0) continue;
      if (meets(other, index)) {
        require_unambiguous(left, right, pairs.emplace_back(Pair{partner, k}), place);
        break;
      }
      const std::string& name = index.name.text;
      if (!index.named() || other.name.text != name) continue;
      if (!other.space.contracts_with(index.space)) {
        throw Mistake(index.name.place,
                      fmt::format("{} is {} here, which cannot be contracted with {}", name,
                                  describe(index.space), describe(other.space)));
      }
      const bool comes_again = later.at(name) > 0;
      if (comes_again && !index.space.has_components())
        throw Mistake(index.name.place, name + " stands more than twice in one product");
      pairs.push_back({partner, k, comes_again});
      break;
    }
  }
  return pairs;
}

}  // namespace

FieldTensor with_traces(TensorAlgebra& algebra, FieldTensor tensor) {
  for (int second = 0; second < tensor.rank(); ++second) {
    const Word name = tensor.indices[second].name;
    for (int first = 0; first < second && !name.text.empty(); ++first) {
      if (tensor.indices[first].name.text != name.text) continue;
      if (!is_lorentz(tensor.indices[first]))
        throw Mistake(name.place, name.text + " stands twice on one factor: write tr(...)");
      if (count_named(tensor, name.text) > 2)
        throw Mistake(name.place, name.text + " stands more than twice");
      return with_traces(algebra, algebra.trace(tensor, first, second));
    }
  }
  return tensor;
}

FieldTensor with_indices(TensorAlgebra& algebra, FieldTensor tensor,
                         const std::vector<Word>& names) {
  std::array<int, 2> next{0, 0};
  std::map<int, int, std::greater<>> picked;
  for (const Word& name : names) {
    const bool greek = is_lorentz_index(name.text);
    int& at = next[greek ? 1 : 0];
    while (at < tensor.rank() &&
           (tensor.indices[at].named() || is_lorentz(tensor.indices[at]) != greek))
      ++at;
    if (at == tensor.rank()) {
      throw Mistake(name.place, greek ? name.text +
                                            " is one Lorentz index too many: Greek indices "
                                            "are Lorentz indices, and all others are Latin"
                                      : name.text +
                                            " is one index too many; a Lorentz index has a "
                                            "Greek name, such as mu");
    }
    OpenIndex& index = tensor.indices[at++];
    if (ascii::is_digit(name.text[0])) {
      const int value = whole_number(name);
      if (!index.space.has_components() || value < 1 || value > index.space.size) {
        throw Mistake(name.place,
                      fmt::format("{} cannot have the value {}", describe(index.space), value));
      }
      picked[at - 1] = value - 1;
    } else if (name.text != "_") {
      index.name = name;
    }
  }
  for (const auto& [index, value] : picked) tensor = component_of(tensor, index, value);
  return with_traces(algebra, std::move(tensor));
}

FieldTensor product_of(TensorAlgebra& algebra, const std::vector<FieldTensor>& factors,
                       const std::vector<Place>& places) {
  std::map<std::string, int> later;
  bool has_spinor = false;
  for (const FieldTensor& factor : factors) {
    for (const OpenIndex& index : factor.indices) ++later[index.name.text];
    has_spinor = has_spinor || factor.shape == SpinorShape::row;
  }
  FieldTensor result = number_tensor(1);
  for (std::size_t k = 0; k < factors.size(); ++k) {
    for (const OpenIndex& index : factors[k].indices) --later[index.name.text];
    const std::vector<Pair> pairs = pairs_between(result, factors[k], later, places[k]);
    result = located(places[k], [&] { return algebra.product(result, factors[k], pairs); });
  }
  if (has_spinor && result.shape == SpinorShape::scalar) return closed(algebra, std::move(result));
  return result;
}

FieldTensor closed(TensorAlgebra& algebra, FieldTensor tensor, bool trace) {
  const auto fit = [&](int first, int second) {
    const OpenIndex& a = tensor.indices[first];
    const OpenIndex& b = tensor.indices[second];
    return first != second && !a.named() && !b.named() && !is_lorentz(a) &&
           a.space.contracts_with(b.space) &&
           (a.side != b.side || a.space.kind == Space::Kind::colour) &&
           (a.side == Side::either) == (b.side == Side::either) &&
           (trace || !a.of_matrix || !b.of_matrix);
  };
  const auto partners = [&](int index) {
    std::vector<int> found;
    for (int other = 0; other < tensor.rank(); ++other) {
      if (fit(index, other)) found.push_back(other);
    }
    return found;
  };
  for (int first = 0; first < tensor.rank(); ++first) {
    const std::vector<int> found = partners(first);
    if (found.size() == 1 && partners(found[0]).size() == 1)
      return closed(algebra, algebra.trace(tensor, first, found[0]), trace);
  }
  return tensor;
}

FieldTensor aligned(FieldTensor tensor, const FieldTensor& pattern, const Place& place) {
  std::vector<int> order;
  for (const OpenIndex& wanted : pattern.indices) {
    for (int k = 0; k < tensor.rank(); ++k) {
      const OpenIndex& index = tensor.indices[k];
      if (std::ranges::count(order, k) == 0 && index.name.text == wanted.name.text &&
          index.space.conjugate().contracts_with(wanted.space) &&
          (index.named() || index.side == wanted.side)) {
        order.push_back(k);
        break;
      }
    }
  }
  const auto is_square = [](SpinorShape shape) {
    return shape == SpinorShape::scalar || shape == SpinorShape::matrix;
  };
  if (std::ssize(order) != pattern.rank() || tensor.rank() != pattern.rank() ||
      (tensor.shape != pattern.shape && !(is_square(tensor.shape) && is_square(pattern.shape)))) {
    throw Mistake(place, fmt::format("the open indices differ: here {}, but before it {}",
                                     describe(tensor), describe(pattern)));
  }
  return permuted(std::move(tensor), order);
}

void add_aligned(TensorAlgebra& algebra, FieldTensor& sum, FieldTensor term, const Place& place) {
  if (sum.is_blank() && (sum.rank() == 0 || !term.is_blank())) {
    sum = std::move(term);
  } else if (!term.is_blank()) {
    algebra.add(sum, aligned(term, sum, place));
    if (term.shape == SpinorShape::matrix) sum.shape = term.shape;
  }
}

FieldTensor transposed(FieldTensor tensor) {
  std::vector<int> order(tensor.rank());
  std::iota(order.begin(), order.end(), 0);
  for (int k = 0; k < tensor.rank(); ++k) {
    OpenIndex& index = tensor.indices[k];
    if (index.side == Side::either) continue;
    index.side = index.side == Side::row ? Side::column : Side::row;
    // The column of a matrix stays its first index.
    if (k > 0 && index.side == Side::column && tensor.indices[k - 1].side == Side::row &&
        index.of_matrix && tensor.indices[k - 1].of_matrix)
      std::swap(order[k - 1], order[k]);
  }
  return permuted(std::move(tensor), order);
}

void require_scalar(const FieldTensor& tensor, const Place& place) {
  if (tensor.shape != SpinorShape::scalar) {
    throw Mistake(place,
                  "the term is not a Lorentz scalar: its spinors and Dirac matrices must "
                  "form bilinears, as in bar(psi) gamma[mu] psi");
  }
  if (tensor.indices.empty()) return;
  const OpenIndex& index = tensor.indices[0];
  const Place& where = index.name.place.file ? index.name.place : place;
  if (index.named()) {
    throw Mistake(where,
                  fmt::format("the index {} is free{}", index.name.text,
                              is_lorentz(index) ? ": the term is not a Lorentz scalar" : ""));
  }
  throw Mistake(where,
                fmt::format("{} is free: nothing in the term contracts it{}", describe(index.space),
                            index.of_matrix ? "; a matrix stands between its row and its "
                                              "column, or in tr(...)"
                                            : ""));
}

}  // namespace helicheck::lag
