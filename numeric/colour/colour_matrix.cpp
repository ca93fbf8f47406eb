#include "numeric/colour/colour_matrix.h"

#include <algorithm>
#include <map>
#include <numeric>
#include <optional>
#include <string>
#include <unordered_map>

#include "base/interrupt.h"

namespace helicheck {
namespace {

using ColourMatrix = std::vector<std::vector<Rational>>;

/// Up to this size a basis is too small for its symmetries to save anything.
constexpr std::size_t small_basis = 8;

struct SignedElement {
  int position;
  int sign;
  auto operator<=>(const SignedElement&) const = default;
};

/// The image of each element under a map that keeps all products, and is its own inverse.
using BasisSymmetry = std::vector<SignedElement>;

SignedElement image_of(const BasisSymmetry& symmetry, SignedElement element) {
  return {symmetry[element.position].position, symmetry[element.position].sign * element.sign};
}

/// Nothing unless `map` takes each element to plus or minus another.
template <class Map>
std::optional<BasisSymmetry> as_symmetry(const std::vector<ColourTensor>& elements,
                                         const Map& map) {
  BasisSymmetry symmetry;
  for (const ColourTensor& element : elements) {
    const ColourTensor image = map(element);
    const auto& [leading_word, leading] = *image.words().begin();
    const auto found = std::ranges::find_if(elements, [&word = leading_word](const auto& other) {
      return other.words().begin()->first == word;
    });
    if (found == elements.end()) return std::nullopt;
    const int sign = sgn(leading) * sgn(found->words().begin()->second);
    const auto is_same = [&](const auto& a, const auto& b) {
      return a.first == b.first && a.second == sign * b.second;
    };
    if (!std::ranges::equal(image.words(), found->words(), is_same)) return std::nullopt;
    symmetry.push_back({static_cast<int>(found - elements.begin()), sign});
  }
  return symmetry;
}

std::vector<BasisSymmetry> symmetries_of(const std::vector<ColourTensor>& elements) {
  std::vector<BasisSymmetry> found;
  if (elements.size() <= small_basis) return found;
  const auto try_map = [&](const auto& map) {
    const auto symmetry = as_symmetry(elements, map);
    if (symmetry) found.push_back(*symmetry);
    return symmetry.has_value();
  };
  const ColourLabels labels = elements.front().labels();
  // Each label is exchanged with the next one that works. That generates all other exchanges.
  for (const std::vector<int>& kind : {labels.octets, labels.rows, labels.columns}) {
    for (auto a = kind.begin(); a != kind.end(); ++a) {
      for (auto b = a + 1; b != kind.end(); ++b) {
        if (try_map([&](const ColourTensor& t) { return t.exchanged({{*a, *b}}); })) break;
      }
    }
  }
  if (labels.rows.size() == labels.columns.size()) {
    std::vector<std::pair<int, int>> pairs;
    pairs.reserve(labels.rows.size());
    for (std::size_t i = 0; i < labels.rows.size(); ++i)
      pairs.emplace_back(labels.rows[i], labels.columns[i]);
    try_map([&](const ColourTensor& t) { return t.conjugate().exchanged(pairs); });
  }
  return found;
}

/// Products of words. Most pairs repeat another with the labels changed, and are looked up.
class WordProducts {
 public:
  const Rational& operator()(const ColourWord& a, const ColourWord& b) {
    seen_.clear();
    key_.clear();
    append(a);
    append(b);
    const auto [entry, is_new] = known_.try_emplace(key_);
    if (is_new) entry->second = colour_product(a, b);
    return entry->second;
  }

 private:
  void append(const ColourWord& word) {
    for (const ColourString& string : word) {
      key_ += string.row == ColourString::no_end ? '(' : '[';
      append(string.row);
      append(string.column);
      for (const int label : string.generators) append(label);
    }
    key_ += '|';
  }

  void append(int label) {
    if (label >= ColourString::first_junction) {
      key_ += {'e', static_cast<char>(label - ColourString::first_junction)};
      return;
    }
    const auto position = std::ranges::find(seen_, label) - seen_.begin();
    if (position == std::ssize(seen_)) seen_.push_back(label);
    key_ += static_cast<char>(position);
  }

  std::vector<int> seen_;
  std::string key_;
  std::unordered_map<std::string, Rational> known_;
};

/// Only one row is computed for each set of elements that the symmetries connect.
ColourMatrix colour_matrix(const std::vector<ColourTensor>& elements,
                           const std::vector<BasisSymmetry>& symmetries) {
  std::map<ColourWord, ColourComponents> users;
  for (int position = 0; position < std::ssize(elements); ++position) {
    for (const auto& [word, coefficient] : elements[position].words())
      users[word].emplace_back(position, coefficient);
  }
  WordProducts product;
  ColourMatrix matrix(elements.size());
  for (int first = 0; first < std::ssize(elements); ++first) {
    if (!matrix[first].empty()) continue;
    matrix[first].assign(elements.size(), 0);
    heed_interrupt();
    for (const auto& [right, columns] : users) {
      Rational with_word = 0;
      for (const auto& [left, coefficient] : elements[first].words())
        with_word += coefficient * product(left, right);
      for (const auto& [column, coefficient] : columns)
        matrix[first][column] += coefficient * with_word;
    }
    for (std::vector<int> waiting{first}; !waiting.empty();) {
      const int known = waiting.back();
      waiting.pop_back();
      for (const BasisSymmetry& symmetry : symmetries) {
        const auto [row, sign] = symmetry[known];
        if (!matrix[row].empty()) continue;
        matrix[row].reserve(elements.size());
        for (const SignedElement column : symmetry)
          matrix[row].emplace_back(sign * column.sign * matrix[known][column.position]);
        waiting.push_back(row);
      }
    }
  }
  return matrix;
}

/// The decomposition L D L^T, from the lower triangle. Positions count from `first`.
void add_squares(ColourMatrix matrix, int first, std::vector<ColourSquare>& squares) {
  for (int k = 0; k < std::ssize(matrix); ++k) {
    // Words that differ for general N can be dependent for N = 3: then a whole column is zero.
    if (matrix[k][k] == 0) continue;
    ColourSquare square{matrix[k][k], {{first + k, 1}}};
    for (int row = k + 1; row < std::ssize(matrix); ++row) {
      if (matrix[row][k] == 0) continue;
      const Rational factor = matrix[row][k] / matrix[k][k];
      square.combination.emplace_back(first + row, factor);
      for (int column = k + 1; column <= row; ++column)
        matrix[row][column] -= factor * matrix[column][k];
    }
    squares.push_back(std::move(square));
  }
}

/// A sum of elements, in rising order, that each chosen symmetry takes to plus or minus itself.
using SymmetrisedTensor = std::vector<SignedElement>;
/// Those that have the same signs under all of them.
using ColourBlock = std::vector<SymmetrisedTensor>;

/// The even and the odd half of each block.
std::vector<ColourBlock> split_by(const std::vector<ColourBlock>& blocks,
                                  const BasisSymmetry& symmetry) {
  std::vector<ColourBlock> halves;
  for (const ColourBlock& block : blocks) {
    for (const int parity : {1, -1}) {
      ColourBlock half;
      for (const SymmetrisedTensor& tensor : block) {
        SymmetrisedTensor image;
        for (const auto [position, sign] : tensor)
          image.push_back(image_of(symmetry, {position, parity * sign}));
        std::ranges::sort(image);
        if (image == tensor) half.push_back(tensor);
        if (image.front().position <= tensor.front().position) continue;
        image.insert(image.end(), tensor.begin(), tensor.end());
        std::ranges::sort(image);
        half.push_back(std::move(image));
      }
      if (!half.empty()) halves.push_back(std::move(half));
    }
  }
  return halves;
}

std::size_t terms_of(const std::vector<ColourBlock>& blocks) {
  std::size_t terms = 0;
  for (const ColourBlock& block : blocks) {
    terms += block.size() * (block.size() + 1) / 2;
    for (const SymmetrisedTensor& tensor : block) terms += tensor.size() > 1 ? tensor.size() : 0;
  }
  return terms;
}

std::vector<ColourBlock> colour_blocks(int size, const std::vector<BasisSymmetry>& symmetries) {
  std::vector<ColourBlock> blocks(1);
  for (int position = 0; position < size; ++position) blocks[0].push_back({{position, 1}});
  std::vector<BasisSymmetry> chosen;
  for (const BasisSymmetry& symmetry : symmetries) {
    const auto commutes = [&](const BasisSymmetry& other) {
      return std::ranges::equal(symmetry, other, [&](SignedElement a, SignedElement b) {
        return image_of(other, a) == image_of(symmetry, b);
      });
    };
    if (!std::ranges::all_of(chosen, commutes)) continue;
    std::vector<ColourBlock> finer = split_by(blocks, symmetry);
    if (terms_of(finer) >= terms_of(blocks)) continue;
    blocks = std::move(finer);
    chosen.push_back(symmetry);
  }
  return blocks;
}

/// Puts the combinations of the same components next to each other, where they can share the loads.
void group_by_components(ColourSum& sum) {
  std::vector<int> order(sum.symmetrised.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](int i) { return sum.symmetrised[i].front().first; });
  std::vector<ColourComponents> grouped;
  std::vector<int> new_position(order.size());
  for (const int old : order) {
    new_position[old] = static_cast<int>(grouped.size());
    grouped.push_back(std::move(sum.symmetrised[old]));
  }
  sum.symmetrised = std::move(grouped);
  for (ColourSquare& square : sum.squares) {
    for (auto& [position, weight] : square.combination) position = new_position[position];
  }
}

}  // namespace

std::vector<ColourSquare> colour_squares(const std::vector<ColourTensor>& elements) {
  std::vector<ColourSquare> squares;
  add_squares(colour_matrix(elements, symmetries_of(elements)), 0, squares);
  return squares;
}

ColourSum blockwise_colour_sum(const std::vector<ColourTensor>& elements) {
  const std::vector<BasisSymmetry> symmetries = symmetries_of(elements);
  const ColourMatrix matrix = colour_matrix(elements, symmetries);
  ColourSum sum;
  for (const ColourBlock& block : colour_blocks(static_cast<int>(elements.size()), symmetries)) {
    // The signed sum of the components goes with the mean of the signed elements. By symmetry each
    // element of a mean has the same product with another mean, so the first stands for all.
    ColourMatrix products;
    for (const SymmetrisedTensor& left : block) {
      products.emplace_back();
      for (std::size_t column = 0; column < products.size(); ++column) {
        Rational total = 0;
        for (const auto [position, sign] : block[column])
          total += sign * left.front().sign * matrix[left.front().position][position];
        products.back().emplace_back(total / std::ssize(block[column]));
      }
    }
    add_squares(std::move(products), static_cast<int>(sum.symmetrised.size()), sum.squares);
    for (const SymmetrisedTensor& tensor : block) {
      ColourComponents& combination = sum.symmetrised.emplace_back();
      for (const auto [position, sign] : tensor) combination.emplace_back(position, sign);
    }
  }
  group_by_components(sum);
  return sum;
}

}  // namespace helicheck
