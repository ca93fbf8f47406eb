#pragma once

#include <optional>
#include <vector>

#include "numeric/colour/colour_tensor.h"
#include "numeric/currents/current_graph.h"
#include "numeric/currents/external.h"

namespace helicheck {

struct RecordingOptions {
  /// What Knobs rescale.
  enum class Tuning : std::uint8_t {
    nothing,
    couplings,  ///< knob coupling_knob(vertex, term)
    lines,      ///< the knob of a propagator is its position in CurrentGraph::lines
  };

  /// Legs in helicity states; the others are in whatever basis is fastest.
  LegSet helicity_legs = 0;
  /// See SpinBasis.
  bool without_gauge_terms = false;
  /// The caller promises that leg 1 runs along +z, and leg 2 along -z.
  bool beams_along_z = false;
  /// Its polarisation is a further input: 4 or 16 numbers.
  std::optional<int> probed_leg = {};
  /// Its mass is a further input.
  std::optional<int> free_mass_leg = {};
  Tuning tuning = Tuning::nothing;
};

inline constexpr int most_terms_of_a_vertex = 1 << 12;
constexpr int coupling_knob(int vertex, int term) { return vertex * most_terms_of_a_vertex + term; }

struct RecordedAmplitudes {
  /// For each spin state, with the last leg running fastest, one amplitude for each colour weight.
  std::vector<std::vector<ComplexValue>> by_state;
  std::vector<Rational> colour_weights;
  /// The same amplitudes in the basis that they were computed in, which is not orthogonal.
  std::vector<std::vector<ComplexValue>> colour_ordered;
  std::vector<ColourTensor> colour_basis;
};

/// Records the off-shell recursion. The inputs are px, py, pz of each leg, then the further ones.
RecordedAmplitudes record_amplitudes(Recorder& recorder, const Model& model, const Process& process,
                                     const CurrentGraph& graph, const RecordingOptions& options);

/// |amplitude|^2 of one spin state, summed over colours.
Value colour_summed(Recorder& recorder, const RecordedAmplitudes& amplitudes, std::size_t state);

/// The inputs that the momenta make.
std::vector<Mp> momentum_inputs(const Momenta<Mp>& momenta);

/// Whether a spin-2 leg is known to see a conserved source: in a built-in model, with no width.
bool has_conserved_source(const Model& model, const Process& process, const CurrentGraph& graph);

}  // namespace helicheck
