#include "numeric/colour/colour_blocks.h"

#include <algorithm>
#include <map>
#include <numeric>
#include <optional>
#include <utility>

namespace helicheck {
namespace {

/// A SymmetrisedTensor whose value is still to be added up.
struct PendingTensor {
  std::vector<SignedElement> elements;
  SparseRow value;
};
using ColourBlock = std::vector<PendingTensor>;
using LabelPairs = std::vector<std::pair<int, int>>;

/// Up to this size a block is too small for a symmetry to save anything.
constexpr std::size_t small_block = 4;
/// Two splits at once have as many terms as one after the other, in half the steps.
constexpr std::size_t most_terms_of_a_sum = 4;

class SymmetryFinder {
 public:
  explicit SymmetryFinder(const TensorTable& basis) : basis_(basis), rows_(basis.rows()) {
    for (int element = 0; element < std::ssize(rows_); ++element) {
      std::ranges::sort(rows_[element], {}, &SparseRow::value_type::first);
      by_first_word_.emplace(rows_[element].front().first, element);
    }
  }

  /// Nothing unless exchanging the labels of each pair takes each element to plus or minus another.
  std::optional<BasisSymmetry> exchange(const LabelPairs& pairs, bool conjugated) const {
    std::vector<std::optional<SignedElement>> of_words(basis_.words());
    BasisSymmetry symmetry;
    for (SparseRow image : rows_) {
      for (auto& [word, coefficient] : image) {
        if (!of_words[word]) of_words[word] = image_of(basis_.word(word), pairs, conjugated);
        if (!of_words[word]) return std::nullopt;
        coefficient = coefficient * of_words[word]->sign;
        word = of_words[word]->position;
      }
      const std::optional<SignedElement> element = as_element(std::move(image));
      if (!element) return std::nullopt;
      symmetry.push_back(*element);
    }
    return symmetry;
  }

 private:
  std::optional<SignedElement> image_of(const ColourWord& word, const LabelPairs& pairs,
                                        bool conjugated) const {
    ColourWord image = conjugated ? adjoint(word) : word;
    for (const auto& [a, b] : pairs) exchange_labels(image, a, b);
    const int sign = make_canonical(image);
    const std::optional<int> position = basis_.position_of(image);
    if (!position) return std::nullopt;
    return SignedElement{*position, sign};
  }

  std::optional<SignedElement> as_element(SparseRow row) const {
    std::ranges::sort(row, {}, &SparseRow::value_type::first);
    const auto [first, last] = by_first_word_.equal_range(row.front().first);
    for (auto candidate = first; candidate != last; ++candidate) {
      for (const int sign : {1, -1}) {
        const auto is_same = [&](const auto& a, const auto& b) {
          return a.first == b.first && a.second == sign * b.second;
        };
        if (std::ranges::equal(row, rows_[candidate->second], is_same))
          return SignedElement{candidate->second, sign};
      }
    }
    return std::nullopt;
  }

  const TensorTable& basis_;
  /// In the order of the words' positions.
  std::vector<SparseRow> rows_;
  std::multimap<int, int> by_first_word_;
};

class BlockSplitter {
 public:
  BlockSplitter(int size, const std::vector<BasisSymmetry>& symmetries)
      : size_(size), symmetries_(symmetries) {}

  ColourBlocks split_all() {
    ColourBlock whole;
    for (int position = 0; position < size_; ++position)
      whole.push_back({{{position, 1}}, {{position, 1}}});
    split(std::move(whole));
    group_sums();
    return std::move(result_);
  }

 private:
  /// What a symmetry does to the tensors of a block; nothing if it leads out of them.
  static std::optional<BasisSymmetry> acting_on(const ColourBlock& block,
                                                const BasisSymmetry& symmetry) {
    BasisSymmetry images;
    for (const PendingTensor& tensor : block) {
      std::vector<SignedElement> image;
      for (const auto [position, sign] : tensor.elements)
        image.push_back({symmetry[position].position, symmetry[position].sign * sign});
      std::ranges::sort(image);
      const int sign = image.front().sign;
      for (SignedElement& element : image) element.sign *= sign;
      const auto found = std::ranges::lower_bound(block, image, {}, &PendingTensor::elements);
      if (found == block.end() || found->elements != image) return std::nullopt;
      images.push_back({static_cast<int>(found - block.begin()), sign});
    }
    return images;
  }

  /// The products between the even and the odd half, less the additions that make the halves.
  static int saving_of(const BasisSymmetry& images) {
    int moved = 0;
    int fixed_even = 0;
    for (int i = 0; i < std::ssize(images); ++i) {
      if (images[i].position != i) ++moved;
      if (images[i] == SignedElement{i, 1}) ++fixed_even;
    }
    const int even = fixed_even + moved / 2;
    return even * (static_cast<int>(images.size()) - even) - moved;
  }

  /// Its tensors are in the order of their elements.
  void split(ColourBlock block) {
    BasisSymmetry best;
    for (const BasisSymmetry& symmetry : symmetries_) {
      if (block.size() <= small_block) break;
      auto images = acting_on(block, symmetry);
      if (images && saving_of(*images) > saving_of(best)) best = std::move(*images);
    }
    if (best.empty()) {
      std::vector<SymmetrisedTensor>& finished = result_.blocks.emplace_back();
      for (PendingTensor& tensor : block)
        finished.push_back({std::move(tensor.elements), add_up(tensor.value)});
      return;
    }
    ColourBlock even;
    ColourBlock odd;
    for (int i = 0; i < std::ssize(block); ++i) {
      const auto [partner, sign] = best[i];
      if (partner == i) (sign > 0 ? even : odd).push_back(block[i]);
      if (partner <= i) continue;
      if (block[i].value.size() + block[partner].value.size() > most_terms_of_a_sum) {
        add_up(block[i].value);
        add_up(block[partner].value);
      }
      even.push_back(sum_of(block[i], sign, block[partner]));
      odd.push_back(sum_of(block[i], -sign, block[partner]));
    }
    split(std::move(even));
    split(std::move(odd));
  }

  static PendingTensor sum_of(PendingTensor a, int sign, const PendingTensor& b) {
    for (const SignedElement element : b.elements)
      a.elements.push_back({element.position, sign * element.sign});
    std::ranges::sort(a.elements);
    for (const auto& [position, weight] : b.value) a.value.emplace_back(position, sign * weight);
    return a;
  }

  /// Makes it one value of the list, and gives its position.
  int add_up(SparseRow& value) {
    if (value.size() > 1) {
      const int position = size_ + static_cast<int>(result_.sums.size());
      result_.sums.push_back(std::exchange(value, {{position, 1}}));
    }
    return value.front().first;
  }

  /// Puts the sums of the same components next to each other, so that they can stay in registers.
  void group_sums() {
    std::vector<SparseRow>& sums = result_.sums;
    // By value: another value of its group, or itself if it stands for the group.
    std::vector<int> link(size_ + sums.size());
    std::iota(link.begin(), link.end(), 0);
    const auto group_of = [&](int value) {
      while (link[value] != value) value = link[value];
      return value;
    };
    for (int sum = size_; sum < std::ssize(link); ++sum) {
      for (const auto& [value, sign] : sums[sum - size_]) {
        const auto [low, high] = std::minmax({group_of(sum), group_of(value)});
        link[high] = low;
      }
    }
    std::vector<int> order(link.size());
    std::iota(order.begin(), order.end(), 0);
    std::stable_sort(order.begin() + size_, order.end(),
                     [&](int a, int b) { return group_of(a) < group_of(b); });
    std::vector<int> new_position(order.size());
    std::vector<SparseRow> grouped;
    for (int position = 0; position < std::ssize(order); ++position) {
      new_position[order[position]] = position;
      if (position < size_) continue;
      for (auto& [value, sign] : grouped.emplace_back(std::move(sums[order[position] - size_])))
        value = new_position[value];
    }
    sums = std::move(grouped);
    for (std::vector<SymmetrisedTensor>& block : result_.blocks) {
      for (SymmetrisedTensor& tensor : block) tensor.value = new_position[tensor.value];
    }
  }

  int size_;
  const std::vector<BasisSymmetry>& symmetries_;
  ColourBlocks result_;
};

}  // namespace

std::vector<BasisSymmetry> symmetries_of(const TensorTable& basis) {
  std::vector<BasisSymmetry> found;
  if (basis.rows().size() <= small_block) return found;
  const SymmetryFinder finder(basis);
  const auto try_exchange = [&](const LabelPairs& pairs, bool conjugated = false) {
    auto symmetry = finder.exchange(pairs, conjugated);
    if (symmetry) found.push_back(std::move(*symmetry));
    return symmetry.has_value();
  };
  const ColourLabels labels = labels_of(basis.word(0));
  // Each label is exchanged with the next one that works. That generates all other exchanges.
  LabelPairs neighbours;
  for (const std::vector<int>& kind : {labels.octets, labels.rows, labels.columns}) {
    for (auto a = kind.begin(); a != kind.end(); ++a) {
      const auto b =
          std::find_if(a + 1, kind.end(), [&](int c) { return try_exchange({{*a, c}}); });
      if (b != kind.end()) neighbours.emplace_back(*a, *b);
    }
  }
  if (labels.rows.size() == labels.columns.size()) {
    LabelPairs ends;
    for (std::size_t i = 0; i < labels.rows.size(); ++i)
      ends.emplace_back(labels.rows[i], labels.columns[i]);
    try_exchange(ends, true);
  }
  // Exchanging two pairs with each other splits the blocks in which both have the same parity.
  for (auto a = neighbours.begin(); a != neighbours.end(); ++a) {
    for (auto b = a + 1; b != neighbours.end(); ++b) {
      if (a->second < b->first) try_exchange({{a->first, b->first}, {a->second, b->second}});
    }
  }
  return found;
}

ColourBlocks colour_blocks(int size, const std::vector<BasisSymmetry>& symmetries) {
  return BlockSplitter(size, symmetries).split_all();
}

}  // namespace helicheck
