#pragma once

#include <array>
#include <map>
#include <optional>
#include <span>
#include <tuple>
#include <vector>

#include "base/limits.h"
#include "numeric/currents/colour_plan.h"
#include "numeric/currents/kernel.h"
#include "numeric/currents/recursion.h"

namespace helicheck {

/// For each leg, a position in its list of wave functions.
using SpinStates = std::array<int, limits::legs>;

/// All that the recursion knows before it records. The references must outlive it.
struct RecursionPlan {
  const Model& model;
  const Process& process;
  const CurrentGraph& graph;
  const RecordingOptions& options;
  ColourPlan colour;
  ColourSum colour_sum;
};

/// The steps of the recursion. It starts with the wave functions of the external legs.
class BerendsGiele {
 public:
  BerendsGiele(Recorder& recorder, const RecursionPlan& plan);

  /// The number of spin states that these legs have together.
  std::size_t count_states(LegSet legs) const;
  /// The spin state of these legs that has this number. The last leg runs fastest.
  SpinStates state(LegSet legs, std::size_t number) const;

  /// The currents that it is made from must be there for these states.
  void record_current(int number, std::span<const SpinStates> states);

  /// One term of the amplitude, without its sign and colour.
  ComplexValue contraction(const CurrentGraph::Closure& closure,
                           const ColourPlan::Decomposition& colour, const SpinStates& state) const;
  /// From the closures, or those of one group: for each state, the components of the amplitude in
  /// ColourPlan::basis. States that differ in few legs share currents, so they are recorded
  /// together.
  StateAmplitudes colour_ordered_amplitudes(std::span<const SpinStates> states,
                                            std::optional<int> group = {});
  /// From those, one amplitude for each square of the colour sum.
  std::vector<ComplexValue> orthogonal_amplitudes(const std::vector<ComplexValue>& ordered) const;

 private:
  /// All that the tape reads. It has to be asked for before the first step.
  struct Inputs {
    std::vector<std::array<Value, 3>> momenta;
    /// By leg.
    std::map<int, WaveComponents> probes;
    Value free_mass;
  };
  /// One colour decomposition of one join: the same for all spin states.
  struct Contribution {
    const Kernel* kernel;
    Kernel::Binding binding;
    const CurrentGraph::Join* join;
    const ColourPlan::Decomposition* colour;
    std::vector<Kernel::Target> targets = {};
  };
  /// ColourComponents as numbers of the tape.
  using Combination = std::vector<std::pair<int, Value>>;

  Inputs read_inputs() const;
  std::vector<LegMomentum> leg_momenta() const;
  void record_leg(int leg);
  const Kernel& kernel(int vertex_number, int open_leg, int structure);
  std::vector<Contribution> contributions_to(int number, std::vector<Source>& sources);
  bool gather_waves(const Contribution& contribution, const SpinStates& states,
                    std::vector<StoredWave>& waves) const;
  /// In waves_[current], of its first colour component.
  std::size_t position_of(int current, const SpinStates& states) const;
  Combination recorded(const ColourComponents& components, int sign = 1) const;

  Recorder& recorder_;
  const RecursionPlan& plan_;
  WaveStore store_;
  Inputs inputs_;
  LineMomenta momenta_;
  /// By vertex, open leg and colour structure.
  std::map<std::tuple<int, int, int>, Kernel> kernels_;
  /// By current, then by spin state and colour component.
  std::vector<std::vector<StoredWave>> waves_;
  /// The results of ColourPlan::closures, with their fermion signs.
  std::vector<std::vector<Combination>> closures_;
  /// Empty between calls; kept for their memory.
  std::vector<ComplexSum> amplitude_sums_;
  /// Of the colour sum.
  std::vector<Combination> sums_;
  std::vector<Combination> squares_;
};

}  // namespace helicheck
