#include "numeric/kinematics/points.h"

#include <fmt/core.h>

#include <numeric>

#include "base/error.h"
#include "model/values.h"
#include "numeric/kinematics/projection.h"
#include "numeric/kinematics/random_momenta.h"
#include "numeric/kinematics/shell_test.h"

namespace helicheck {
namespace {

/// From the first digit of the largest number down to the last digit of any.
class DigitSpan {
 public:
  void add(const Rational& number) {
    if (number == 0) return;
    const auto length = [](const mpz_class& n) {
      return static_cast<int>(mpz_sizeinbase(n.get_mpz_t(), 10));
    };
    below_point_ = std::max(below_point_, length(number.get_den()) - 1);
    above_point_ = std::max(above_point_, length(number.get_num()) - length(number.get_den()) + 1);
  }

  void add(const Parameters& parameters, std::string_view left_out = "") {
    for (const Parameter& parameter : parameters.all()) {
      if (parameter.input && parameter.name != left_out) add(parameter.value.number());
    }
  }

  int digits() const { return above_point_ + below_point_; }

 private:
  int above_point_ = 1;
  int below_point_ = 0;
};

Momenta<Mp> at_working_precision(const Momenta<Rational>& exact) {
  Momenta<Mp> momenta;
  for (const auto& p : exact)
    momenta.emplace_back(to_mp(p[0]), to_mp(p[1]), to_mp(p[2]), to_mp(p[3]));
  return momenta;
}

template <class R, class Convert>
Momenta<R> converted(const Momenta<ExactReal>& exact, const Convert& convert) {
  Momenta<R> momenta(exact.size());
  for (std::size_t leg = 0; leg < exact.size(); ++leg) {
    for (int mu = 0; mu < 4; ++mu) momenta[leg][mu] = convert(exact[leg][mu]);
  }
  return momenta;
}

}  // namespace

Momenta<Mp> Point::momenta() const {
  Encloser encloser;
  return converted<Mp>(exact, [&](const ExactReal& x) { return encloser.rounded(x); });
}

Momenta<Ball> Point::enclosure() const {
  Encloser encloser;
  return converted<Ball>(exact, [&](const ExactReal& x) { return encloser.ball(x); });
}

struct Kinematics::Legs {
  std::vector<ExactReal> masses;
  ShellTest shell;
  int incoming;
  std::string process;
  DigitSpan span;

  int input_digits(std::initializer_list<Rational> numbers) const {
    DigitSpan all = span;
    for (const Rational& number : numbers) all.add(number);
    return all.digits();
  }
};

Kinematics::Kinematics(const Model& model, const Process& process) {
  Legs legs{{}, {model, process}, process.incoming, to_string(model, process), {}};
  Values values(model.parameters);
  for (const int particle : process.particles) {
    legs.masses.push_back(abs(values.exact(model.particles[particle].mass).re));
  }
  // Beside a tower the Planck mass only ever multiplies.
  legs.span.add(model.parameters, model.tower ? "mpl" : "");
  legs_ = std::make_shared<const Legs>(std::move(legs));
}

const std::vector<ExactReal>& Kinematics::exact_masses() const { return legs_->masses; }

std::vector<Mp> Kinematics::masses() const {
  Encloser encloser;
  std::vector<Mp> result;
  result.reserve(legs_->masses.size());
  for (const ExactReal& mass : legs_->masses) result.push_back(encloser.rounded(mass));
  return result;
}

void Kinematics::require_above_threshold(const Rational& sqrts) const {
  const std::vector<ExactReal>& mass = legs_->masses;
  const auto first_final = mass.begin() + legs_->incoming;
  const ExactReal initial = std::accumulate(mass.begin(), first_final, ExactReal());
  const ExactReal final = std::accumulate(first_final, mass.end(), ExactReal());
  const bool decay = legs_->incoming == 1;
  const ExactReal energy = decay ? initial : sqrts;
  const ExactReal threshold = decay ? final : std::max(initial, final);
  if (energy > threshold) return;
  Encloser encloser;
  throw InputError(
      "process " + quoted_text(legs_->process),
      fmt::format("{} of {} is at or below the threshold of {}", decay ? "the mass" : "an energy",
                  gev(encloser.rounded(energy)), gev(encloser.rounded(threshold))));
}

Rational Kinematics::typical_energy() const {
  const std::vector<Mp> mass = masses();
  return round_energy_above(std::accumulate(mass.begin(), mass.end(), Mp(0)));
}

Point Kinematics::at_angle(const Rational& sqrts, const Rational& cosine) const {
  const int incoming = legs_->incoming;
  if (static_cast<int>(legs_->masses.size()) != incoming + 2) {
    throw InputError(
        "an angle fixes only a final state of two particles: give --points or --momenta");
  }
  if (abs(cosine) > 1)
    throw InputError(fmt::format("cos = {} is not between -1 and 1", to_string(cosine)));
  require_above_threshold(sqrts);
  const std::vector<ExactReal>& mass = legs_->masses;
  const ExactReal energy = incoming == 1 ? mass[0] : sqrts;
  const FourVector<ExactReal> direction(0, sqrt(ExactReal(Rational(1 - cosine * cosine))), 0,
                                        cosine);
  Momenta<ExactReal> p(mass.size());
  set_initial_state<ExactReal>(p, incoming, mass, energy);
  std::ranges::copy(two_body(energy, mass[incoming], mass[incoming + 1], direction),
                    p.begin() + incoming);
  return {std::move(p), legs_->input_digits({sqrts, cosine})};
}

Point Kinematics::random(const Rational& sqrts, std::uint64_t seed, std::uint64_t index) const {
  const int incoming = legs_->incoming;
  if (static_cast<int>(legs_->masses.size()) == incoming + 1) {
    throw InputError(
        "process " + quoted_text(legs_->process),
        "one final particle has no phase space: write the decay instead, or give --momenta");
  }
  require_above_threshold(sqrts);
  const std::vector<ExactReal>& mass = legs_->masses;
  const ExactReal energy = incoming == 1 ? mass[0] : sqrts;
  Momenta<ExactReal> p(mass.size());
  Random random(seed, index);
  set_initial_state<ExactReal>(p, incoming, mass, energy);
  set_random_final_state<ExactReal>(std::span(p).subspan(incoming),
                                    std::span(mass).subspan(incoming), energy, random);
  return {std::move(p), legs_->input_digits({sqrts})};
}

ProjectedPoint Kinematics::nearest(const Momenta<Rational>& given, const std::string& place) const {
  if (given.size() != legs_->masses.size()) {
    throw InputError(place, fmt::format("{} momenta, but {} has {} legs", given.size(),
                                        legs_->process, legs_->masses.size()));
  }
  DigitSpan span = legs_->span;
  for (const auto& p : given) {
    for (const Rational& component : p.components) span.add(component);
  }
  const WorkingPrecision precision(span.digits() + 45);
  const Momenta<Mp> before = at_working_precision(given);
  if (const auto objection = legs_->shell.objection<Mp>(before, masses()))
    throw InputError(place, *objection);
  auto projected = projected_on_shell(given, legs_->masses, legs_->incoming);
  if (!projected) throw InputError(place, no_point_near);
  Point point{std::move(*projected), span.digits()};
  const double move = to_double(relative_move<Mp>(before, point.momenta(), legs_->incoming));
  if (move > largest_move) throw InputError(place, no_point_near);
  return {std::move(point), move < std::pow(10.0, -span.digits() - 15) ? 0 : move};
}

Rational round_energy_above(const Mp& mass) {
  return 317 * to_rational(std::max<Mp>(3, ceil(mass / 150)));
}

int input_digits_of(const Parameters& parameters) {
  DigitSpan span;
  span.add(parameters);
  return span.digits();
}

}  // namespace helicheck
