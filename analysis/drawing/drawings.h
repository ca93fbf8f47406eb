#pragma once

#include <span>
#include <string>

#include "analysis/feynman_graph.h"

/// Drawings of the diagrams of a process. Too many are Unsupported.
namespace helicheck {

/// One <svg> element with the diagrams in rows. It has no ids, styles or links, so
/// any number of them can stand in one HTML page.
std::string diagrams_svg(const Model& model, const Process& process,
                         std::span<const FeynmanGraph> graphs);

/// The first `most` diagrams of a process, for a report; empty if it has none.
std::string diagrams_svg(const Model& model, const Process& process, std::size_t most);

/// A LaTeX document with a tikzpicture for each diagram.
std::string diagrams_tikz(const Model& model, const Process& process,
                          std::span<const FeynmanGraph> graphs);

}  // namespace helicheck
