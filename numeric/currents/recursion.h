#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "numeric/colour/colour_tensor.h"
#include "numeric/currents/current_graph.h"
#include "numeric/currents/external.h"

/// Berends-Giele recursion, recorded as a tape. docs/currents.md says how the parts fit together.
///
/// The currents of a CurrentGraph are built in order, each for every spin state of its legs and
/// every component of its ColourPlan: a Kernel for each join adds to a Source, and the Propagator
/// turns that into the wave for the next vertex. The closures then give the amplitudes.
namespace helicheck {

struct RecordingOptions {
  /// What Knobs rescale.
  enum class Tuning : std::uint8_t {
    nothing,
    couplings,  ///< knob coupling_knob(vertex, term)
    lines,      ///< the knob of a propagator is its position in CurrentGraph::currents
  };

  /// Legs in helicity states; the others are in whatever basis is fastest.
  LegSet helicity_legs = 0;
  /// See SpinBasis.
  bool without_gauge_terms = false;
  /// The caller promises that leg 1 runs along +z, and leg 2 along -z.
  bool beams_along_z = false;
  /// Their polarisations are further inputs: 4 numbers for a vector, and 16 for spin 2.
  LegSet probed_legs = 0;
  /// Its mass is a further input.
  std::optional<int> free_mass_leg = {};
  Tuning tuning = Tuning::nothing;
  /// RecordedAmplitudes::by_state then has two generic_component()s of the colour tensor.
  bool colour_probe = false;
};

inline constexpr int most_terms_of_a_vertex = 1 << 12;
constexpr int coupling_knob(int vertex, int term) { return vertex * most_terms_of_a_vertex + term; }

/// By spin state, and then by colour.
using StateAmplitudes = std::vector<std::vector<ComplexValue>>;

struct RecordedAmplitudes {
  /// For each spin state, with the last leg running fastest, one amplitude for each colour weight.
  StateAmplitudes by_state;
  std::vector<Rational> colour_weights;
  /// The same amplitudes in the basis that they were computed in, which is not orthogonal.
  StateAmplitudes colour_ordered;
  std::vector<ColourTensor> colour_basis;
  /// The part of each of CurrentGraph::groups: in `by_state` if they interfere by squared orders,
  /// and else in `colour_ordered`.
  std::vector<StateAmplitudes> by_group;
  std::vector<std::pair<int, int>> interferences;
};

/// Throws what is known before recording |M|^2: that it has no diagram, or is too large.
void require_recordable(const Model& model, const Process& process);

/// Records the off-shell recursion. The inputs are px, py, pz of each leg, then the further ones.
RecordedAmplitudes record_amplitudes(Recorder& recorder, const Model& model, const Process& process,
                                     const CurrentGraph& graph, const RecordingOptions& options);

/// |amplitude|^2 of one spin state, or its terms of the squared orders, summed over colours.
Value colour_summed(Recorder& recorder, const RecordedAmplitudes& amplitudes, std::size_t state);

/// The inputs that the momenta make.
template <class R>
std::vector<R> momentum_inputs(const Momenta<R>& momenta) {
  std::vector<R> inputs;
  for (const FourVector<R>& p : momenta) inputs.insert(inputs.end(), {p[1], p[2], p[3]});
  return inputs;
}

/// Whether a spin-2 leg is known to see a conserved source: in a built-in model, with no width,
/// and with its couplings to all legs.
bool has_conserved_source(const Model& model, const Process& process, const CurrentGraph& graph);

}  // namespace helicheck
