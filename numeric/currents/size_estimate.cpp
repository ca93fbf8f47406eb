// Zeros and shared steps make a tape up to a hundred times shorter than a count of its vertices
// says. So a sample of it is recorded, and the cost of each part is scaled up to all spin states.
//
// A cut is a set of legs, with their currents, the amputated currents of the other legs, and the
// closures between the two. The cuts make up the whole tape. Their cost hardly depends on the spin
// of a boson or a massive fermion, so one state of those is enough. But most helicities of massless
// fermions may give zero. The sample is thus drawn from the pairs of a cut and such helicities.
#include "numeric/currents/size_estimate.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <utility>
#include <vector>

#include "base/error.h"
#include "base/limits.h"
#include "base/random.h"

namespace helicheck {
namespace {

/// The sample ends here at the latest, which bounds its time.
constexpr std::size_t most_sampled_operations = 700'000;
constexpr std::size_t most_draws = 1000;
/// No spread is trusted before this many draws have given an amplitude.
constexpr int least_live_draws = 12;
/// A current shares steps between spin states that the sample does not see. These parts of what one
/// state says are left, as measured in whole tapes: without and with a fermion among its legs.
constexpr double unshared_with_bosons = 0.7;
constexpr double unshared_with_fermions = 0.85;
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

LegSet cut_of(const RecursionPlan& plan, int number) {
  const CurrentGraph::Current& current = plan.graph.currents[number];
  return current.amputated ? plan.process.all_legs() & ~current.legs : current.legs;
}

/// The uses of a kernel or a closure in each cut, for all spin states.
std::map<LegSet, double> count_contractions(const RecursionPlan& plan) {
  std::map<LegSet, double> counts;
  for (int current = 0; current < std::ssize(plan.graph.currents); ++current) {
    const double states = count_states(plan, plan.graph.currents[current].legs);
    for (const auto& join : plan.colour.currents[current].joins)
      counts[cut_of(plan, current)] += states * static_cast<double>(join.size());
  }
  const double states = count_states(plan, plan.process.all_legs());
  for (std::size_t closure = 0; closure < plan.graph.closures.size(); ++closure) {
    counts[cut_of(plan, plan.graph.closures[closure].heaviest)] +=
        states * static_cast<double>(plan.colour.closures[closure].size());
  }
  std::erase_if(counts, [](const auto& entry) { return entry.second == 0; });
  return counts;
}

double sum_of_counts(const std::map<LegSet, double>& counts) {
  double sum = 0;
  for (const auto& [cut, count] : counts) sum += count;
  return sum;
}

/// Records parts of the recursion on demand, and says what each would cost for all spin states.
/// Opposite helicities share many steps, so a state is always recorded with its mirror image.
class SampledRecording {
 public:
  struct Cost {
    double operations = 0;
    /// Of the real and imaginary parts of the amplitudes: how many of the two have a colour sum.
    double live_parts = 0;
  };

  explicit SampledRecording(const RecursionPlan& plan)
      : plan_(plan),
        recorder_(plan.model.parameters, plan.model.tower),
        recursion_(recorder_, plan) {
    for (int leg = 0; leg < plan.process.legs(); ++leg) {
      if (plan.model.particles[plan.process.particles[leg]].is_fermion())
        fermions_ |= LegSet{1} << leg;
    }
    for (int current = 0; current < std::ssize(plan.graph.currents); ++current)
      by_cut_[cut_of(plan, current)].push_back(current);
  }

  const BerendsGiele& recursion() const { return recursion_; }
  std::size_t operations() const { return recorder_.operations(); }

  /// Each pair of a cut and a state must be asked for only once.
  Cost of_cut(LegSet cut, const SpinStates& state) {
    Cost cost;
    for (const int current : by_cut_.at(cut)) cost.operations += of_current(current, state);
    const std::vector<SpinStates> pair = with_mirror_image(state, plan_.process.all_legs());
    // Groups of closures are recorded once more, and share some of their steps with the whole.
    const double repeats = plan_.graph.groups > 1 ? 1.5 : 1;
    for (const SpinStates& each : pair) {
      const Cost closures = of_closures(cut, each);
      cost.operations +=
          repeats * closures.operations * states_per_sample(plan_.process.all_legs(), pair);
      cost.live_parts += repeats * closures.live_parts / static_cast<double>(pair.size());
    }
    return cost;
  }

 private:
  /// Of these legs; the others are in state 0. The lower state comes first.
  std::vector<SpinStates> with_mirror_image(const SpinStates& state, LegSet legs) const {
    const LegSet in_helicity_states = fermions_ | plan_.options.helicity_legs;
    SpinStates own{};
    SpinStates mirrored{};
    for (int leg = 0; leg < plan_.process.legs(); ++leg) {
      if ((legs >> leg & 1) == 0) continue;
      const auto states = static_cast<int>(recursion_.count_states(LegSet{1} << leg));
      own[leg] = state[leg];
      mirrored[leg] = (in_helicity_states >> leg & 1) != 0 ? states - 1 - state[leg] : state[leg];
    }
    const std::set both{own, mirrored};
    return {both.begin(), both.end()};
  }

  double states_per_sample(LegSet legs, const std::vector<SpinStates>& sample) const {
    return static_cast<double>(recursion_.count_states(legs)) / static_cast<double>(sample.size());
  }

  /// Without the currents that it is made from, which it records first.
  double of_current(int number, const SpinStates& state) {
    const CurrentGraph::Current& current = plan_.graph.currents[number];
    if (current.joins.empty()) return 0;
    const std::vector<SpinStates> pair = with_mirror_image(state, current.legs);
    const auto [entry, is_new] = of_currents_.try_emplace({number, pair.front()});
    if (!is_new) return entry->second;
    std::set<int> parts;
    for (const CurrentGraph::Join& join : current.joins)
      parts.insert(join.currents.begin(), join.currents.end());
    parts.erase(CurrentGraph::open_leg);
    for (const int part : parts) of_current(part, state);
    const std::size_t before = operations();
    recursion_.record_current(number, pair);
    return entry->second =
               static_cast<double>(operations() - before) * states_per_sample(current.legs, pair) *
               ((current.legs & fermions_) != 0 ? unshared_with_fermions : unshared_with_bosons);
  }

  /// For one spin state. They cost nothing if another state had the same steps.
  Cost of_closures(LegSet cut, const SpinStates& state) {
    const std::size_t before = operations();
    std::size_t additions = 0;
    bool has_real_part = false;
    bool has_imaginary_part = false;
    for (std::size_t number = 0; number < plan_.graph.closures.size(); ++number) {
      const CurrentGraph::Closure& closure = plan_.graph.closures[number];
      if (cut_of(plan_, closure.heaviest) != cut) continue;
      for (const ColourPlan::Decomposition& colour : plan_.colour.closures[number]) {
        const ComplexValue z = recursion_.contraction(closure, colour, state);
        has_real_part = has_real_part || !z.re.is_zero();
        has_imaginary_part = has_imaginary_part || !z.im.is_zero();
        // With only one component to go to, its products are terms of that sum.
        if (colour.result.size() > 1)
          additions += colour.result.size() * ((z.re.is_zero() ? 0 : 1) + (z.im.is_zero() ? 0 : 1));
      }
    }
    if (operations() == before) return {};
    return {static_cast<double>(operations() - before + additions),
            (has_real_part ? 1.0 : 0.0) + (has_imaginary_part ? 1.0 : 0.0)};
  }

  const RecursionPlan& plan_;
  Recorder recorder_;
  BerendsGiele recursion_;
  LegSet fermions_ = 0;
  std::map<LegSet, std::vector<int>> by_cut_;
  std::map<std::pair<int, SpinStates>, double> of_currents_;
};

/// The ratio of two sums over a finite population, from draws without replacement.
class SampledRatio {
 public:
  explicit SampledRatio(std::size_t population) : population_(static_cast<double>(population)) {}

  void add(double numerator, double denominator) {
    draws_.emplace_back(numerator, denominator);
    numerators_ += numerator;
    denominators_ += denominator;
  }
  double value() const { return numerators_ / denominators_; }
  double standard_error() const {
    const auto count = static_cast<double>(draws_.size());
    double squares = 0;
    for (const auto& [numerator, denominator] : draws_)
      squares += std::pow(numerator - value() * denominator, 2);
    return std::sqrt(squares * count / std::max(1.0, count - 1) * (1 - count / population_)) /
           denominators_;
  }

 private:
  double population_;
  std::vector<std::pair<double, double>> draws_;
  double numerators_ = 0;
  double denominators_ = 0;
};

/// They differ in the helicities of the massless fermions. The mirror image flips the first one.
std::vector<SpinStates> states_to_sample(const RecursionPlan& plan, const BerendsGiele& recursion,
                                         Random& random) {
  const LegSet all = plan.process.all_legs();
  std::vector states{recursion.state(all, random.below(recursion.count_states(all)))};
  bool is_first = true;
  for (int leg = 0; leg < plan.process.legs(); ++leg) {
    const Particle& particle = plan.model.particles[plan.process.particles[leg]];
    if (!particle.is_fermion() || !particle.massless()) continue;
    if (recursion.count_states(LegSet{1} << leg) != 2 || std::exchange(is_first, false)) continue;
    for (SpinStates flipped : std::vector(states)) {
      flipped[leg] = 1 - flipped[leg];
      states.push_back(flipped);
    }
  }
  return states;
}

template <class T>
void shuffle_with(Random& random, std::vector<T>& items) {
  for (std::size_t left = items.size(); left > 1; --left)
    std::swap(items[left - 1], items[random.below(left)]);
}

}  // namespace

double expected_terms(const ColourSumOutline& outline) {
  // In the processes that were tried, up to a third of the coefficients vanish.
  return static_cast<double>(outline.terms_of_sums()) +
         0.8 * static_cast<double>(outline.most_terms_of_squares());
}

double estimated_operations(const RecursionPlan& plan, double colour_terms, double limit) {
  SampledRecording recording(plan);
  Random random(1);
  std::vector<SpinStates> states = states_to_sample(plan, recording.recursion(), random);
  const std::map<LegSet, double> counts = count_contractions(plan);
  std::vector<std::pair<LegSet, double>> cuts(counts.begin(), counts.end());
  shuffle_with(random, states);
  shuffle_with(random, cuts);
  const double all_contractions = sum_of_counts(counts);
  // Each contraction bears an equal share of the colour sum.
  const double colour_share =
      colour_terms * count_states(plan, plan.process.all_legs()) / all_contractions;

  const std::size_t population = cuts.size() * states.size();
  SampledRatio per_contraction(population);
  double least = 0;
  double estimate = 0;
  double error = 0;
  int live_draws = 0;
  for (std::size_t draw = 0; draw < std::min(population, most_draws); ++draw) {
    // Each round has every cut once. From round to round, a cut goes through the states.
    const std::size_t position = draw % cuts.size();
    const auto [cut, contractions] = cuts[position];
    const SampledRecording::Cost cost =
        recording.of_cut(cut, states[(position + draw / cuts.size()) % states.size()]);
    const double operations = cost.operations + cost.live_parts * colour_share * contractions;
    least += operations / static_cast<double>(states.size());
    per_contraction.add(operations, contractions);
    estimate = per_contraction.value() * all_contractions;
    error = per_contraction.standard_error() * all_contractions;
    if (cost.live_parts > 0) ++live_draws;
    const bool is_clear =
        least > limit || (live_draws >= least_live_draws && std::abs(estimate - limit) > 4 * error);
    if (is_clear || recording.operations() > most_sampled_operations) break;
  }
  // In doubt, the recording itself decides.
  return live_draws < least_live_draws ? least : std::max(least, estimate - 2 * error);
}

void refuse_if_too_large(const RecursionPlan& plan, double colour_terms) {
  if (sum_of_counts(count_contractions(plan)) < few_contractions) return;
  if (estimated_operations(plan, colour_terms, limits::operations) <= limits::operations) return;
  throw Unsupported(fmt::format("the process needs more than the limit of {} operations a point",
                                limits::operations));
}

}  // namespace helicheck
