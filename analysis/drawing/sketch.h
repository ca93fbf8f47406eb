#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "analysis/drawing/graph_layout.h"

/// What the SVG and the TikZ of a diagram have in common.
namespace helicheck {

enum class Stroke : std::uint8_t { solid, dashed, wavy, curly, double_wavy };

/// A word, as Unicode and as LaTeX for math mode.
struct SymbolPart {
  std::string unicode;
  std::string latex;
};

/// The name of a particle as it is printed.
struct ParticleSymbol {
  SymbolPart base;
  SymbolPart subscript = {};
  /// Of + and -.
  std::string charge = {};
  bool barred = false;

  /// Roughly, in the units of a Place.
  double width() const;
};

struct Sketch {
  struct Connection {
    /// Nodes, in the direction of the arrow if it has one.
    int from;
    int to;
    /// On top of each other.
    std::vector<Stroke> strokes;
    bool arrow;
  };
  struct LineLabel {
    Place centre;
    ParticleSymbol symbol;
  };

  Place size;
  /// As in FeynmanGraph: first the outer ends of the legs.
  std::vector<Place> nodes;
  std::vector<Connection> connections;
  std::vector<ParticleSymbol> legs;
  std::vector<LineLabel> labels;
};

Sketch sketch_of(const Model& model, const Process& process, const FeynmanGraph& graph);

/// "(3) QCD=2 QED=1"
std::string caption_of(const FeynmanGraph& graph);

void require_drawable(std::size_t diagrams);

}  // namespace helicheck
