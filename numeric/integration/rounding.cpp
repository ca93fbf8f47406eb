#include "base/certify.h"
#include "base/random.h"
#include "numeric/integration/integrand.h"
#include "numeric/kinematics/points.h"

namespace helicheck {
namespace {

constexpr std::size_t trial_points = 8;

template <class R>
void make_trial_point(PhaseSpace<R>& phase_space, const Channel& channel, std::size_t index) {
  Random random(0, index);
  phase_space.generate(channel, [&](const Variable<R>& variable) -> Choice<R> {
    const R fraction(random.between(0.05, 0.95));
    return {fraction * variable.length, (R(1) - fraction) * variable.length};
  });
}

}  // namespace

std::optional<double> rounding_error(const Integrand& integrand) {
  const Channel& flat = integrand.channels.list.front();
  const auto true_values = [&] {
    PhaseSpace<Mp> fine = integrand.phase_space<Mp>();
    std::vector<Mp> values(trial_points);
    for (std::size_t i = 0; i < trial_points; ++i) {
      make_trial_point(fine, flat, i);
      values[i] = integrand.matrix_element.precise(fine.momenta(), fine.tower_mass());
    }
    return values;
  };
  const std::vector<Mp> exact =
      certified(true_values, 12, input_digits_of(integrand.model.parameters));

  PhaseSpace<double> rough = integrand.phase_space<double>();
  Batch::Evaluator evaluator(integrand.matrix_element);
  for (std::size_t i = 0; i < trial_points; ++i) {
    make_trial_point(rough, flat, i);
    evaluator.set(i, rough.momenta(), rough.tower_mass());
  }
  const double* me2 = evaluator.run();
  Mp size = 0;
  Mp error = 0;
  for (const Mp& value : exact) {
    size += abs(value);
    error += abs(*me2++ - value);
  }
  if (size == 0) return std::nullopt;
  return is_finite(error) ? to_double(error / size) : HUGE_VAL;
}

}  // namespace helicheck
