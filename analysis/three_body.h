#pragma once

#include <string>
#include <vector>

#include "model/process.h"

/// The three-body decays that add to the two-body widths of a particle.
///
/// A diagram whose line can be on shell is a two-body decay followed by another, and is counted
/// there. One whose line only radiates, such as the b in h > b b~ z, is a correction to a two-body
/// decay. A channel is new if it has a line that is too heavy to be made, as the W in h > w+ e-
/// ve~, or a contact vertex of its own. It then takes all its diagrams, as gauge invariance asks,
/// unless one of them is resonant: in that case it takes only the new ones.
namespace helicheck {

/// Of a width by quadrature.
inline constexpr int digits_of_three_body_width = 7;

struct ThreeBodyWidths {
  struct Channel {
    Process decay;
    /// In GeV.
    double width;
  };
  /// The widest first.
  std::vector<Channel> channels;
  double total = 0;
  /// Of channels that are left out, or not accurate.
  std::vector<std::string> warnings = {};
};

/// Channels below 10^-9 of the whole width, of which `two_body_width` is a part, are left out.
ThreeBodyWidths three_body_widths(const Model& model, int parent, double two_body_width);

/// The same from a few points each, which is good to some ten percent.
ThreeBodyWidths estimated_three_body_widths(const Model& model, int parent);

}  // namespace helicheck
