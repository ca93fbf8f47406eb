#include <fmt/core.h>

#include <algorithm>
#include <span>

#include "analysis/cutoff.h"
#include "analysis/double_evaluator.h"
#include "analysis/helicity_amplitudes.h"
#include "analysis/routes.h"
#include "api/boundary.h"
#include "base/limits.h"
#include "base/proved_digits.h"
#include "model/settings.h"

namespace helicheck::v1 {
namespace {

Rational component(double number) { return exact(number); }
Rational component(const std::string& text) { return parse_exact_value(text, "momenta"); }

template <class Given>
ProjectedPoint nearest_point(const Kinematics& kinematics, const Given& momenta) {
  core::Momenta<Rational> given;
  for (const auto& [e, x, y, z] : momenta)
    given.emplace_back(component(e), component(x), component(y), component(z));
  return kinematics.nearest(given, "momenta");
}

core::Method route_of(Method method) {
  switch (method) {
    case Method::traces:
      return core::Method::traces;
    case Method::blocks:
      return core::Method::blocks;
    case Method::ginac:
      return core::Method::ginac;
    case Method::currents:
      break;
  }
  return core::Method::currents;
}

double nearest_double(const Rational& number) {
  const WorkingPrecision precision(2 * digits_for_double);
  return to_double(to_mp(number));
}

}  // namespace

Survey Process::survey(const ExactMomenta& momenta) const {
  return with_public_errors([&] {
    const auto [point, move] = nearest_point(state_->kinematics, momenta);
    const WorkingPrecision precision(point.input_digits + 2 * digits_for_double);
    const core::Momenta<Mp> p = point.momenta();
    const FourVector<Mp> total = incoming() == 1 ? p[0] : p[0] + p[1];
    return Survey{move, to_double(sqrt(dot(total, total)))};
  });
}

std::vector<std::string> Process::warnings(const Survey& survey) const {
  constexpr double rounding = 1e-10;
  std::vector<std::string> list;
  if (survey.move > rounding)
    list.push_back(fmt::format("moved the momenta on shell, by at most {:.1e} of the total energy",
                               survey.move));
  const auto beyond = with_public_errors(
      [&] { return cutoff_warning(*state_->model, state_->process, survey.highest_sqrts); });
  if (beyond) list.push_back(*beyond);
  return list;
}

struct Amplitude::State {
  Kinematics kinematics;
  std::unique_ptr<MatrixElement> element;

  template <class Given>
  Mp me2(const Given& momenta, int digits) const {
    return with_public_errors([&] {
      within_limit(digits, limits::digits, "digits");
      const Point point = nearest_point(kinematics, momenta).point;
      const auto balls_with = [&](int wanted) {
        return element->true_values(point, wanted, Shares::none);
      };
      return correctly_rounded(balls_with, digits).front().value;
    });
  }
};

Amplitude::Amplitude(const Process& process, Method method) {
  const Process::State& of = *process.state_;
  state_ = with_public_errors([&] {
    return std::make_shared<const State>(
        State{of.kinematics, make_matrix_element(route_of(method), *of.model, of.process)});
  });
}

double Amplitude::me2(const Momenta& momenta) const {
  return to_double(state_->me2(momenta, digits_for_double));
}

std::string Amplitude::me2(const Momenta& momenta, int digits) const {
  return to_decimal(state_->me2(momenta, digits), digits);
}

std::string Amplitude::exact_me2(const ExactMomenta& momenta, int digits) const {
  return to_decimal(state_->me2(momenta, digits), digits);
}

struct FastAmplitude::State {
  std::size_t components;
  DoubleEvaluator evaluator;
};

FastAmplitude::FastAmplitude(const Process& process) {
  const Process::State& of = *process.state_;
  state_ = with_public_errors([&] {
    return std::make_shared<const State>(
        State{4 * of.process.particles.size(), DoubleEvaluator(*of.model, of.process)});
  });
}

Survey FastAmplitude::me2(const double* momenta, std::size_t count, double* values,
                          std::size_t first) const {
  return with_public_errors([&] {
    const auto [move, sqrts] = state_->evaluator.me2(std::span(momenta, count * state_->components),
                                                     std::span(values, count), first);
    return Survey{move, sqrts};
  });
}

struct HelicityAmplitudes::State {
  Kinematics kinematics;
  Rational average;
  core::HelicityAmplitudes amplitudes;
};

HelicityAmplitudes::HelicityAmplitudes(const Process& process, bool by_diagram) {
  const Process::State& of = *process.state_;
  state_ = with_public_errors([&] {
    return std::make_shared<const State>(
        State{of.kinematics, averaging_factor(*of.model, of.process),
              core::HelicityAmplitudes(*of.model, of.process, by_diagram)});
  });
}

std::vector<std::vector<double>> HelicityAmplitudes::helicities() const {
  std::vector<std::vector<double>> states;
  for (const Helicities& state : state_->amplitudes.helicities()) {
    std::ranges::transform(state, states.emplace_back(state.size()).begin(),
                           [](int twice) { return twice / 2.0; });
  }
  return states;
}

std::vector<std::string> HelicityAmplitudes::flows() const { return state_->amplitudes.flows(); }

std::vector<std::vector<double>> HelicityAmplitudes::colour_matrix() const {
  std::vector<std::vector<double>> matrix;
  for (const std::vector<Rational>& row : state_->amplitudes.colour_matrix())
    std::ranges::transform(row, matrix.emplace_back(row.size()).begin(), nearest_double);
  return matrix;
}

double HelicityAmplitudes::average() const { return nearest_double(state_->average); }

std::vector<int> HelicityAmplitudes::diagrams() const { return state_->amplitudes.diagrams(); }

std::vector<std::complex<double>> HelicityAmplitudes::values(const Momenta& momenta) const {
  return with_public_errors([&] {
    std::vector<std::complex<double>> list;
    for (const auto& [re, im] :
         state_->amplitudes.in_double(nearest_point(state_->kinematics, momenta).point))
      list.emplace_back(to_double(re.value), to_double(im.value));
    return list;
  });
}

std::vector<std::array<std::string, 2>> HelicityAmplitudes::exact_values(
    const ExactMomenta& momenta, int digits) const {
  return with_public_errors([&] {
    within_limit(digits, limits::digits, "digits");
    std::vector<std::array<std::string, 2>> list;
    for (const auto& [re, im] :
         state_->amplitudes.true_values(nearest_point(state_->kinematics, momenta).point, digits))
      list.push_back({to_decimal(re.value, digits), to_decimal(im.value, digits)});
    return list;
  });
}

}  // namespace helicheck::v1
