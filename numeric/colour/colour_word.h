#pragma once

#include <map>
#include <span>
#include <vector>

#include "numeric/colour/small_rational.h"

/// Products of traces and strings of SU(3) generators, and the sums over their indices.
namespace helicheck {

/// (T^a T^b ...)_{row column}, or the trace of the product if it has no ends. The row is the index
/// of an antitriplet leg, and the column that of a triplet leg.
struct ColourString {
  static constexpr int no_end = -1;
  /// The end first_junction + 3 k + n is index n of epsilon number k in the word. It is a column
  /// for an epsilon, and a row for an epsilon-bar.
  static constexpr int first_junction = 1 << 20;
  /// The two triplet indices of a sextet have its label, and its label plus this.
  static constexpr int second_of_sextet = 1 << 16;

  int row = no_end;
  int column = no_end;
  std::vector<int> generators = {};
  auto operator<=>(const ColourString&) const = default;
};

/// A product of strings.
using ColourWord = std::vector<ColourString>;

using WordSum = std::map<ColourWord, SmallRational>;

inline bool is_trace(const ColourString& string) { return string.row == ColourString::no_end; }

inline bool is_junction(int end) { return end >= ColourString::first_junction; }
inline int junction_of(int end) { return (end - ColourString::first_junction) / 3; }
inline int junction_end(int junction, int index) {
  return ColourString::first_junction + 3 * junction + index;
}
inline bool ends_at_junction(const ColourString& string) {
  return is_junction(string.row) || is_junction(string.column);
}

/// The open indices of a word, each kind in rising order. A sextet has two rows or two columns.
struct ColourLabels {
  std::vector<int> octets;
  std::vector<int> rows;
  std::vector<int> columns;
  bool operator==(const ColourLabels&) const = default;
};

ColourLabels labels_of(const ColourWord& word);

/// Label k becomes labels[k], if it has an entry there. Both indices of a sextet move.
void relabel(ColourWord& word, std::span<const int> labels);
/// Of two of ColourLabels.
void exchange_labels(ColourWord& word, int a, int b);
ColourWord adjoint(ColourWord word);

/// Brings a word that has no summed index into the one form that all equal words get. Gives the
/// sign of that.
int make_canonical(ColourWord& word);
/// Adds a b, summed over each label that stands twice.
void add_product(const ColourWord& a, const ColourWord& b, const SmallRational& coefficient,
                 WordSum& sum);

/// The sum of conj(a) b over all indices, which the two words share.
SmallRational colour_product(const ColourWord& a, const ColourWord& b);

}  // namespace helicheck
