#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "checks/model/vertex_groups.h"
#include "checks/result.h"
#include "model/process.h"

namespace helicheck {

/// The first three are of one vertex, the others of a process.
enum class Law : std::uint8_t {
  hermiticity,
  bose_symmetry,
  symmetric_indices,
  ward,
  spin_two,
  high_energy,
  stated_width,
};

/// One thing that must hold in a sound model.
struct Identity {
  Law law = Law::hermiticity;
  /// Of a vertex.
  Legs legs = {};
  Process process = {};
  /// The leg whose polarisation is replaced, or the position in Model::stated_widths.
  int which = 0;
  Rational energy = 0;
  /// Why a failure would not be the fault of a vertex.
  std::string excuse = {};

  bool is_of_vertex() const { return law < Law::ward; }
};

/// The identities that together reach every vertex, the cheap ones first.
std::vector<Identity> plan_identities(const Model& model, const CheckOptions& options);

/// The Ward and spin-2 identities of one process: one for each kind of particle that has one.
std::vector<Identity> gauge_identities(const Model& model, const Process& process);

/// Whether the term is an operator of dimension five or more.
bool has_higher_dimension(const Model& model, const Vertex& vertex, const VertexTerm& term);

}  // namespace helicheck
