#include "numeric/currents/currents.h"

#include <mutex>
#include <numeric>

#include "base/proved_digits.h"
#include "numeric/currents/recursion.h"
#include "numeric/kinematics/points.h"

namespace helicheck {
namespace {

class Currents final : public MatrixElement {
 public:
  Currents(const Model& model, const Process& process)
      : model_(model), process_(process), graph_(find_currents(model, process)) {}

  Mp me2(const Momenta<Mp>& momenta, Arithmetic arithmetic) const override {
    return tape(false, arithmetic).run(momentum_inputs(momenta), arithmetic).front();
  }

  std::vector<Mp> polarised(const Momenta<Mp>& momenta, Arithmetic arithmetic) const override {
    return tape(true, arithmetic).run(momentum_inputs(momenta), arithmetic);
  }

  std::vector<Ball> true_values(const Point& point, int digits, Shares shares) const override {
    const Tape& recorded = tape(shares == Shares::of_helicities, Arithmetic::multiple);
    const auto compute = [&] {
      std::vector<Ball> balls = recorded.enclose(momentum_inputs(point.enclosure()));
      if (shares == Shares::of_helicities)
        balls.insert(balls.begin(), std::accumulate(balls.begin(), balls.end(), Ball()));
      return balls;
    };
    return enclosed(compute, digits, point.input_digits + recorded.constants.unusual_digits() / 6);
  }

 private:
  const Tape& tape(bool polarised, Arithmetic arithmetic) const {
    // The checks run in multiple precision, and there nothing may rest on the identity they test.
    const bool without_gauge_terms =
        arithmetic != Arithmetic::multiple && has_conserved_source(model_, process_, graph_);
    const std::lock_guard lock(mutex_);
    const std::pair key(polarised, without_gauge_terms);
    if (!tapes_.contains(key)) tapes_.emplace(key, record(polarised, without_gauge_terms));
    return tapes_.at(key);
  }

  Tape record(bool polarised, bool without_gauge_terms) const {
    Recorder recorder(model_.parameters, model_.tower);
    const RecordedAmplitudes amplitudes =
        record_amplitudes(recorder, model_, process_, graph_,
                          {.helicity_legs = polarised ? process_.all_legs() : 0,
                           .without_gauge_terms = without_gauge_terms});
    const Value average = recorder.number(averaging_factor(model_, process_));
    std::vector<Value> shares;
    Sum total;
    for (std::size_t state = 0; state < amplitudes.by_state.size(); ++state) {
      total.add(shares.emplace_back(average * colour_summed(recorder, amplitudes, state)));
    }
    return recorder.finish(polarised ? shares : std::vector{total.take()});
  }

  Model model_;
  Process process_;
  CurrentGraph graph_;
  mutable std::mutex mutex_;
  mutable std::map<std::pair<bool, bool>, Tape> tapes_;
};

}  // namespace

std::unique_ptr<MatrixElement> make_currents(const Model& model, const Process& process) {
  return std::make_unique<Currents>(model, process);
}

}  // namespace helicheck
