#pragma once

#include <complex>
#include <vector>

#include "analysis/feynman_graph.h"

/// Where to draw the parts of a tree diagram, with time running to the right.
///
/// The path between the two beams runs down the left side, and all else hangs from it to the right.
/// The outgoing legs are spaced evenly, in whatever order that takes. A vertex is the tip of a
/// triangle over the legs that come of it. All these triangles have one shape, so they are nested
/// or apart, and no lines cross.
namespace helicheck {

/// x + i y, with y pointing down. A unit is about the length of a line.
using Place = std::complex<double>;

struct GraphLayout {
  /// The corner opposite to 0. It is the same for all diagrams of a process. The labels of the legs
  /// lie to the left and the right of this box.
  Place size;
  /// By node.
  std::vector<Place> nodes;
  /// By edge: the centre of the label of an internal line.
  std::vector<Place> labels;
};

/// `label_widths` are by edge, in the units of a Place.
GraphLayout lay_out(const FeynmanGraph& graph, const Process& process,
                    const std::vector<double>& label_widths);

inline constexpr double graph_label_height = 0.24;

}  // namespace helicheck
