#pragma once

#include <set>
#include <string>
#include <vector>

#include "model/model.h"

namespace helicheck {

/// Terms that share one unknown factor.
struct Knob {
  std::string name;
  /// Positions in Model::vertices and in Vertex::terms.
  std::set<std::pair<int, int>> terms = {};
};

/// A guess at what was scaled wrongly.
struct Hypothesis {
  /// For Suspect::vertex and Suspect::particles.
  std::string name;
  std::vector<int> particles;
  /// "V_109 (e+ e- a y), vertices.py:660"
  std::string subject;
  std::vector<Knob> knobs;
  bool is_sector = false;

  std::set<int> vertices() const;
};

/// Each vertex of the model's files as a whole.
std::vector<Hypothesis> single_vertices(const Model& model);

/// Rounds of ever wider guesses: a vertex; one of its couplings, or a vertex with its conjugate; a
/// coupling wherever it stands, or a sector of a spin-2 particle; then several factors at once.
std::vector<std::vector<Hypothesis>> hypotheses_by_width(const Model& model);

}  // namespace helicheck
