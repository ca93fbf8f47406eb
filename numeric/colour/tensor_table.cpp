#include "numeric/colour/tensor_table.h"

#include <algorithm>

#include "base/interrupt.h"

namespace helicheck {

void RowSum::add(int position, const SmallRational& coefficient) {
  if (position >= std::ssize(sums_)) sums_.resize(2 * position + 1);
  if (sums_[position].is_zero()) touched_.push_back(position);
  sums_[position] += coefficient;
}

void RowSum::add(const SparseRow& row, const SmallRational& factor) {
  for (const auto& [position, coefficient] : row) add(position, factor * coefficient);
}

SparseRow RowSum::take() {
  std::erase_if(touched_, [&](int position) { return sums_[position].is_zero(); });
  std::ranges::sort(touched_);
  SparseRow row;
  row.reserve(touched_.size());
  for (const int position : touched_) {
    // A sum that went through zero was touched twice.
    if (!sums_[position].is_zero()) row.emplace_back(position, std::exchange(sums_[position], 0));
  }
  touched_.clear();
  return row;
}

std::size_t TensorTable::WordHash::operator()(const ColourWord& word) const {
  std::size_t hash = 0;
  const auto mix = [&](int label) { hash = (hash + label + 2) * 0x9E3779B97F4A7C15; };
  for (const ColourString& string : word) {
    mix(string.row);
    mix(string.column);
    std::ranges::for_each(string.generators, mix);
  }
  return hash;
}

TensorTable::TensorTable(const std::vector<ColourTensor>& tensors) {
  for (const ColourTensor& tensor : tensors) add(row_of(tensor.words()));
}

std::optional<int> TensorTable::position_of(const ColourWord& word) const {
  const auto found = positions_.find(word);
  return found == positions_.end() ? std::nullopt : std::optional(found->second);
}

int TensorTable::listed(const ColourWord& word) {
  const auto [entry, is_new] = positions_.try_emplace(word, words());
  if (is_new) words_.push_back(&entry->first);
  return entry->second;
}

SparseRow TensorTable::row_of(const WordSum& sum) {
  SparseRow row;
  row.reserve(sum.size());
  for (const auto& [word, coefficient] : sum) row.emplace_back(listed(word), coefficient);
  return row;
}

void TensorTable::add(SparseRow row) {
  terms_ += row.size();
  rows_.push_back(std::move(row));
}

void TensorTable::add_relabelled(const TensorTable& other, std::span<const int> labels) {
  heed_interrupt();
  struct Image {
    int position = 0;
    /// 0 until it is known.
    int sign = 0;
  };
  std::vector<Image> images(other.words());
  ColourWord word;
  for (SparseRow row : other.rows_) {
    for (auto& [position, coefficient] : row) {
      Image& image = images[position];
      if (image.sign == 0) {
        word = other.word(position);
        relabel(word, labels);
        image.sign = make_canonical(word);
        image.position = listed(word);
      }
      position = image.position;
      if (image.sign < 0) coefficient = -coefficient;
    }
    add(std::move(row));
  }
}

TensorTable operator*(const TensorTable& a, const TensorTable& b) {
  TensorTable product;
  // By the word of a, and then by the tensor of b.
  std::vector<std::vector<SparseRow>> with_tensors(a.words());
  RowSum sum;
  const auto multiply = [&](int left) {
    heed_interrupt();
    std::vector<SparseRow> with_words;
    for (int right = 0; right < b.words(); ++right) {
      WordSum words;
      add_product(a.word(left), b.word(right), 1, words);
      with_words.push_back(product.row_of(words));
    }
    for (const SparseRow& row : b.rows_) {
      for (const auto& [right, coefficient] : row) sum.add(with_words[right], coefficient);
      with_tensors[left].push_back(sum.take());
    }
  };
  for (const SparseRow& row : a.rows_) {
    for (const auto& [left, coefficient] : row) {
      if (with_tensors[left].empty()) multiply(left);
    }
    for (std::size_t tensor = 0; tensor < b.rows_.size(); ++tensor) {
      for (const auto& [left, coefficient] : row) sum.add(with_tensors[left][tensor], coefficient);
      product.add(sum.take());
    }
  }
  return product;
}

}  // namespace helicheck
