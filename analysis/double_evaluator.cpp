#include "analysis/double_evaluator.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <mutex>
#include <optional>
#include <vector>

#include "base/error.h"
#include "numeric/currents/batch.h"
#include "numeric/kinematics/projection.h"
#include "numeric/kinematics/shell_test.h"

/// Points whose beams run along z take a shorter tape than the others. No point is boosted to get
/// there: helicities depend on the frame, and so does an amplitude that is not gauge invariant.
namespace helicheck {
namespace {

using Legs = std::span<const FourVector<double>>;

enum class BeamAxis : std::uint8_t { along_z, against_z, other };

BeamAxis beam_axis(Legs p, int incoming) {
  const auto is_on_axis = [](const FourVector<double>& q) { return q[1] == 0 && q[2] == 0; };
  if (!std::all_of(p.begin(), p.begin() + incoming, is_on_axis)) return BeamAxis::other;
  if (incoming == 1) return p[0][3] == 0 ? BeamAxis::along_z : BeamAxis::other;
  if (p[0][3] > 0 && p[1][3] < 0) return BeamAxis::along_z;
  // A particle at rest has its spin along +z, which turning the point over would change.
  const auto moves = [](const FourVector<double>& q) { return spatial_dot(q, q) > 0; };
  return p[0][3] < 0 && p[1][3] > 0 && std::ranges::all_of(p, moves) ? BeamAxis::against_z
                                                                     : BeamAxis::other;
}

/// Gathers points until the lanes are full.
class LaneQueue {
 public:
  explicit LaneQueue(const Batch& batch) : evaluator_(batch) {}

  void add(Legs point, double& result) {
    evaluator_.set(waiting_.size(), point);
    waiting_.push_back(&result);
    if (waiting_.size() == evaluator_.lanes()) flush();
  }

  void flush() {
    if (waiting_.empty()) return;
    const double* values = evaluator_.run();
    for (std::size_t lane = 0; lane < waiting_.size(); ++lane) *waiting_[lane] = values[lane];
    waiting_.clear();
  }

 private:
  Batch::Evaluator evaluator_;
  std::vector<double*> waiting_;
};

}  // namespace

void throw_not_finite(const std::string& place) {
  throw PoleError(
      place, "|M|^2 is not finite in double: a pole, or beyond its range; try without --double");
}

struct DoubleEvaluator::State {
  Model model;
  Process process;
  ShellTest shell{model, process};
  std::mutex mutex = {};
  std::array<std::optional<Batch>, 2> batches = {};

  const Batch& batch(BeamAxis axis) {
    const bool on_z = axis != BeamAxis::other;
    const std::lock_guard lock(mutex);
    std::optional<Batch>& found = batches[on_z ? 1 : 0];
    if (!found) found.emplace(model, process, BatchOptions{.beams_along_z = on_z});
    return *found;
  }

  /// Gives the move.
  template <class Place>
  double project(Legs given, std::span<FourVector<double>> point, const Place& place) const {
    constexpr double rounding = 1e-14;
    for (const FourVector<double>& p : given) {
      if (!std::isfinite(p[0] * p[0] + spatial_dot(p, p)))
        throw InputError(place(), "a momentum is not finite, or beyond the range of double");
    }
    if (const auto objection = shell.objection<double>(given, shell.masses()))
      throw InputError(place(), *objection);
    const bool found = project_on_shell(point, shell.masses(), process.incoming);
    const double move = relative_move<double>(given, point, process.incoming);
    if (!found || !(move <= largest_move)) throw InputError(place(), no_point_near);
    return move < rounding ? 0 : move;
  }
};

DoubleEvaluator::DoubleEvaluator(const Model& model, const Process& process)
    : state_(new State{model, process}) {}

void DoubleEvaluator::prepare_for(Legs point) const {
  state_->batch(beam_axis(point, state_->process.incoming));
}

void DoubleEvaluator::evaluate(std::span<FourVector<double>> momenta, std::span<Result> results,
                               const std::function<std::string(std::size_t)>& place) const {
  const std::size_t legs = state_->process.legs();
  std::array<std::optional<LaneQueue>, 2> queues;
  Momenta<double> copy(legs);
  for (std::size_t i = 0; i < results.size(); ++i) {
    const auto point = momenta.subspan(i * legs, legs);
    std::ranges::copy(point, copy.begin());
    results[i].move = state_->project(copy, point, [&] { return place(i); });
    const BeamAxis axis = beam_axis(point, state_->process.incoming);
    std::optional<LaneQueue>& queue = queues[axis == BeamAxis::other ? 0 : 1];
    if (!queue) queue.emplace(state_->batch(axis));
    if (axis == BeamAxis::against_z) {
      std::ranges::transform(point, copy.begin(), [](const FourVector<double>& p) {
        return FourVector<double>(p[0], p[1], -p[2], -p[3]);
      });
    }
    queue->add(axis == BeamAxis::against_z ? Legs(copy) : Legs(point), results[i].me2);
  }
  for (std::optional<LaneQueue>& queue : queues) {
    if (queue) queue->flush();
  }
  for (std::size_t i = 0; i < results.size(); ++i) {
    if (!std::isfinite(results[i].me2)) throw_not_finite(place(i));
  }
}

DoubleEvaluator::Extremes DoubleEvaluator::me2(std::span<const double> momenta,
                                               std::span<double> values, std::size_t first) const {
  constexpr std::size_t block = 4096;
  const std::size_t legs = state_->process.legs();
  if (momenta.size() != 4 * legs * values.size()) {
    throw InputError(fmt::format("expected {} points of {} momenta, but found {} numbers",
                                 values.size(), legs, momenta.size()));
  }
  Momenta<double> points;
  std::vector<Result> results;
  Extremes most;
  for (std::size_t begin = 0; begin < values.size(); begin += block) {
    results.resize(std::min(block, values.size() - begin));
    points.resize(legs * results.size());
    const double* number = &momenta[4 * legs * begin];
    for (FourVector<double>& p : points) {
      for (double& component : p.components) component = *number++;
    }
    evaluate(points, results,
             [&](std::size_t i) { return fmt::format("point {}", first + begin + i + 1); });
    std::ranges::transform(results, values.begin() + begin, &Result::me2);
    for (std::size_t i = 0; i < results.size(); ++i) {
      const FourVector<double>* p = &points[i * legs];
      const FourVector<double> total = state_->process.incoming == 1 ? p[0] : p[0] + p[1];
      most = {std::max(most.move, results[i].move),
              std::max(most.sqrts, std::sqrt(dot(total, total)))};
    }
  }
  return most;
}

}  // namespace helicheck
