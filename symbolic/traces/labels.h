#pragma once

#include <bit>
#include <compare>
#include <cstdint>
#include <cstring>
#include <string>
#include <vector>

#include "base/limits.h"
#include "model/process.h"

/// One-byte names for the lines of a diagram, and for the momenta and Lorentz indices on them.
namespace helicheck {

/// One end of a line. It names the spinor index and the Lorentz indices there.
enum class LineEnd : std::uint8_t {
  /// Between a vertex and the propagator that leaves it towards the root. In a finished amplitude
  /// it is free for other uses.
  stem = 2 * limits::trace_legs,
  none,
};

constexpr LineEnd external_line(int leg) { return static_cast<LineEnd>(leg); }
constexpr int leg_of(LineEnd external) { return static_cast<int>(external); }
/// Where the propagator of these legs arrives. Branches that meet at a vertex have no leg in
/// common, so their lowest legs tell them apart.
constexpr LineEnd internal_line(LegSet legs) {
  return static_cast<LineEnd>(limits::trace_legs + std::countr_zero(legs));
}
/// An external line in the conjugate amplitude. Finished amplitudes have no internal lines left, so
/// it takes the number of one.
constexpr LineEnd mirrored(LineEnd line) {
  return line == LineEnd::none ? line : internal_line(LegSet{1} << leg_of(line));
}

/// What a gamma matrix or a metric is contracted with. In rising order, a label is
/// - a momentum, as the set of legs whose incoming momenta add up to it;
/// - an open index, which belongs to a line;
/// - a dummy index.
/// An index that stands twice in a term is summed.
enum class Label : std::int8_t { none };

namespace labels {

inline constexpr int momenta = 1 << limits::trace_legs;
inline constexpr int open_indices = 2 * (static_cast<int>(LineEnd::stem) + 1);
inline constexpr int count = 128;
inline constexpr int dummies = count - momenta - open_indices;

/// Its place in a table of all labels.
constexpr std::size_t position(Label label) { return static_cast<std::uint8_t>(label); }

constexpr Label momentum(LegSet legs) { return static_cast<Label>(legs); }
constexpr Label leg_momentum(int leg) { return momentum(LegSet{1} << leg); }
constexpr LegSet legs_of(Label momentum) { return static_cast<std::uint8_t>(momentum); }
/// Of the momentum of a single leg.
constexpr int leg_of(Label momentum) { return std::countr_zero(legs_of(momentum)); }

/// Open indices are numbered from 0 to open_indices.
constexpr Label open_index(int number) { return static_cast<Label>(momenta + number); }
constexpr int number_of_open(Label index) { return static_cast<int>(index) - momenta; }
/// `which` tells the two indices of a spin-2 field apart.
constexpr Label index(LineEnd line, int which = 0) {
  return open_index(2 * static_cast<int>(line) + which);
}
constexpr LineEnd line_of(Label index) { return static_cast<LineEnd>(number_of_open(index) / 2); }

/// A number beyond `dummies` is Unsupported.
Label dummy(int number);
constexpr int number_of_dummy(Label dummy) { return number_of_open(dummy) - open_indices; }

constexpr bool is_index(Label label) { return static_cast<int>(label) >= momenta; }
constexpr bool is_dummy(Label label) { return static_cast<int>(label) >= momenta + open_indices; }
constexpr bool is_momentum(Label label) { return label != Label::none && !is_index(label); }
constexpr bool is_sum_of_momenta(Label label) {
  return is_momentum(label) && !std::has_single_bit(legs_of(label));
}

/// The momenta of single legs that add up to `sum`.
std::vector<Label> leg_momenta(Label sum);

}  // namespace labels

/// What std::basic_string needs to hold labels.
struct LabelTraits {
  using char_type = Label;
  using comparison_category = std::strong_ordering;

  static constexpr void assign(Label& to, Label from) { to = from; }
  static constexpr bool eq(Label a, Label b) { return a == b; }
  static constexpr bool lt(Label a, Label b) { return a < b; }
  static int compare(const Label* a, const Label* b, std::size_t n) { return std::memcmp(a, b, n); }
  static const Label* find(const Label* in, std::size_t n, Label label) {
    return static_cast<const Label*>(std::memchr(in, static_cast<int>(label), n));
  }
  static Label* move(Label* to, const Label* from, std::size_t n) {
    return static_cast<Label*>(std::memmove(to, from, n));
  }
  static Label* copy(Label* to, const Label* from, std::size_t n) { return move(to, from, n); }
  static Label* assign(Label* to, std::size_t n, Label label) {
    return static_cast<Label*>(std::memset(to, static_cast<int>(label), n));
  }
};

/// A sequence of labels. As a string it holds a short one without allocating.
using Labels = std::basic_string<Label, LabelTraits>;

/// Of the permutation that sorts distinct elements.
template <class Sequence>
int permutation_sign(const Sequence& elements) {
  int sign = 1;
  for (std::size_t k = 0; k < elements.size(); ++k) {
    for (std::size_t l = 0; l < k; ++l) sign = elements[l] > elements[k] ? -sign : sign;
  }
  return sign;
}

}  // namespace helicheck
