// Zeros and shared steps make a tape up to a hundred times shorter than a count of its vertices
// says. So the recursion is recorded for a few spin states, and the cost of each current is scaled
// up to all of its states.
#include "numeric/currents/size_estimate.h"

#include <fmt/core.h>

#include <algorithm>
#include <vector>

#include "base/error.h"
#include "base/random.h"

namespace helicheck {
namespace {

/// With massless fermions most states may vanish, and the first samples may be those that do not.
/// There a refusal must hold even if this many further samples cost nothing.
constexpr int samples_of_doubt = 3;
constexpr int least_samples = 2;
constexpr int most_samples = 24;
/// A process below this many uses of a kernel or a closure is small, and is not sampled.
constexpr double few_contractions = 5e4;

double count_states(const RecursionPlan& plan, LegSet legs) {
  double count = 1;
  for (int leg = 0; leg < plan.process.legs(); ++leg) {
    if ((legs >> leg & 1) != 0)
      count *= static_cast<double>(helicities_of(plan.model, plan.process, leg).size());
  }
  return count;
}

double count_contractions(const RecursionPlan& plan) {
  const auto count = [&](LegSet legs, const auto& decompositions) {
    std::size_t sum = 0;
    for (const auto& list : decompositions) sum += list.size();
    return static_cast<double>(sum) * count_states(plan, legs);
  };
  double total = count(plan.process.all_legs(), plan.colour.closures);
  for (std::size_t i = 0; i < plan.graph.currents.size(); ++i)
    total += count(plan.graph.currents[i].legs, plan.colour.currents[i].joins);
  return total;
}

class SampledRecording {
 public:
  explicit SampledRecording(const RecursionPlan& plan)
      : plan_(plan),
        recorder_(plan.model.parameters, plan.model.tower),
        recursion_(recorder_, plan),
        in_helicity_states_(plan.options.helicity_legs) {
    for (int leg = 0; leg < plan.process.legs(); ++leg) {
      const Particle& particle = plan.model.particles[plan.process.particles[leg]];
      if (particle.is_fermion()) in_helicity_states_ |= LegSet{1} << leg;
      if (particle.is_fermion() && particle.massless()) doubt_ = samples_of_doubt;
    }
  }

  /// Opposite helicities share many steps, so a sample is a random state and its mirror image.
  void add_sample() {
    const LegSet all = plan_.process.all_legs();
    const SpinStates state = recursion_.state(all, random_.below(recursion_.count_states(all)));
    std::vector pair{state, state};
    for (int leg = 0; leg < plan_.process.legs(); ++leg) {
      const auto states = static_cast<int>(recursion_.count_states(LegSet{1} << leg));
      if ((in_helicity_states_ >> leg & 1) != 0) pair[1][leg] = states - 1 - state[leg];
    }
    if (pair[1] == state) pair.pop_back();
    ++samples_;
    const auto& currents = plan_.graph.currents;
    for (int current = plan_.process.legs(); current < std::ssize(currents); ++current) {
      recursion_.record_current(current, pair);
      count_new_operations(currents[current].legs);
    }
    for (const SpinStates& each : pair) {
      recursion_.orthogonal_amplitudes(recursion_.colour_ordered_amplitudes({&each, 1}).front());
      count_new_operations(all);
    }
  }

  bool has_room() const {
    return samples_ >= least_samples + doubt_ && scaled_sum_ / samples_ < limits::operations;
  }

 private:
  void count_new_operations(LegSet legs) {
    const double sampled_states = (legs & in_helicity_states_) != 0 ? 2 : 1;
    scaled_sum_ += static_cast<double>(recorder_.operations() - counted_) *
                   static_cast<double>(recursion_.count_states(legs)) / sampled_states;
    counted_ = recorder_.operations();
    if (scaled_sum_ / std::max(samples_ + doubt_, least_samples) <= limits::operations) return;
    throw Unsupported(fmt::format("the process needs more than the limit of {} operations a point",
                                  limits::operations));
  }

  const RecursionPlan& plan_;
  Recorder recorder_;
  BerendsGiele recursion_;
  LegSet in_helicity_states_;
  Random random_{1};
  int samples_ = 0;
  int doubt_ = 0;
  std::size_t counted_ = 0;
  /// The sum over the samples of what each says of the whole tape.
  double scaled_sum_ = 0;
};

}  // namespace

void refuse_if_too_large(const RecursionPlan& plan) {
  if (count_contractions(plan) < few_contractions) return;
  SampledRecording recording(plan);
  for (int sample = 0; sample < most_samples && !recording.has_room(); ++sample)
    recording.add_sample();
}

}  // namespace helicheck
