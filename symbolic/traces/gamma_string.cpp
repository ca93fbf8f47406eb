#include "symbolic/traces/gamma_string.h"

#include <algorithm>
#include <array>
#include <utility>

namespace helicheck {
namespace {

bool has_odd_length(const GammaString& string) { return string.gammas.size() % 2 == 1; }

/// S becomes C S^T C^-1, which reverses the order and takes each gamma matrix to minus itself. A
/// gamma5 that moves back to the right undoes those signs.
int reverse_flow(GammaString& string) {
  std::swap(string.row, string.column);
  std::ranges::reverse(string.gammas);
  return has_odd_length(string) && !string.gamma5 ? -1 : 1;
}

/// Multiplies the strings after `first` onto its column, for as long as one fits.
int extend_at_column(GammaStrings& strings, std::size_t first) {
  int sign = 1;
  GammaString& left = strings[first];
  while (left.column != left.row) {
    const auto right =
        std::find_if(strings.begin() + static_cast<long>(first) + 1, strings.end(),
                     [&](const GammaString& other) {
                       return other.row == left.column || other.column == left.column;
                     });
    if (right == strings.end()) break;
    if (right->row != left.column) sign *= reverse_flow(*right);
    if (left.gamma5 && has_odd_length(*right)) sign = -sign;
    left.gammas += right->gammas;
    left.gamma5 = left.gamma5 != right->gamma5;
    left.column = right->column;
    strings.erase(right);
  }
  return sign;
}

}  // namespace

void name_dummies(GammaStrings& strings) {
  if (strings.empty()) return;
  std::ranges::sort(strings);
  std::array<std::uint8_t, labels::count> uses{};
  for (const GammaString& string : strings) {
    for (const Label label : string.gammas) ++uses[labels::position(label)];
  }
  std::array<Label, labels::count> names{};
  int next = 0;
  for (GammaString& string : strings) {
    for (Label& label : string.gammas) {
      if (!labels::is_index(label) || uses[labels::position(label)] < 2) continue;
      Label& name = names[labels::position(label)];
      if (name == Label::none) name = labels::dummy(next++);
      label = name;
    }
  }
}

void append_strings(GammaStrings& strings, const GammaStrings& more) {
  int taken = 0;
  for (const GammaString& string : strings) {
    for (const Label label : string.gammas) {
      if (labels::is_dummy(label)) taken = std::max(taken, labels::number_of_dummy(label) + 1);
    }
  }
  for (const GammaString& string : more) {
    for (Label& label : strings.emplace_back(string).gammas) {
      if (labels::is_dummy(label)) label = labels::dummy(labels::number_of_dummy(label) + taken);
    }
  }
}

int link_strings(GammaStrings& strings) {
  int sign = 1;
  for (std::size_t k = 0; k < strings.size(); ++k) {
    GammaString& string = strings[k];
    if (string.is_trace()) continue;
    sign *= extend_at_column(strings, k);
    if (string.row == string.column) {
      string.row = string.column = LineEnd::none;
      sign = -sign;
      continue;
    }
    sign *= reverse_flow(string);
    sign *= extend_at_column(strings, k);
    if (string.row > string.column) sign *= reverse_flow(string);
  }
  return sign;
}

/// gamma^0 (S gamma5)^+ gamma^0 = -gamma5 S^R, where S^R is S in reverse order.
int conjugate(GammaStrings& strings) {
  int sign = 1;
  for (GammaString& string : strings) {
    std::ranges::reverse(string.gammas);
    string.row = mirrored(std::exchange(string.column, mirrored(string.row)));
    if (string.gamma5 && !has_odd_length(string)) sign = -sign;
  }
  return sign;
}

int rotate(GammaString& trace, std::size_t position) {
  std::ranges::rotate(trace.gammas, trace.gammas.begin() + static_cast<long>(position));
  return trace.gamma5 && position % 2 == 1 ? -1 : 1;
}

}  // namespace helicheck
