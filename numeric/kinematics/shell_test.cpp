#include "numeric/kinematics/shell_test.h"

#include <fmt/core.h>

#include <array>
#include <charconv>

#include "model/values.h"

namespace helicheck {
namespace {

/// Of a squared mass, and of the total momentum. Momenta with four digits miss by less.
constexpr double shell_tolerance = 4e-3;

double nearest_double(double x) { return x; }
double nearest_double(const Mp& x) { return to_double(x); }

int written_digits(double x) {
  std::array<char, 32> text{};
  std::to_chars(text.data(), text.data() + text.size(), std::abs(x), std::chars_format::scientific);
  return std::max<int>(1, std::ranges::find(text, 'e') - text.begin() - 1);
}

/// A bound on one unit in the last digit of any component. The longest component tells how many
/// digits were written, since the others may end in zeros.
template <class R>
R last_digit_of(std::span<const FourVector<R>> momenta) {
  using std::abs;
  R largest = 0;
  int digits = 1;
  bool from_floats = true;
  for (const FourVector<R>& p : momenta) {
    for (const R& component : p.components) {
      const double x = nearest_double(component);
      largest = std::max<R>(largest, abs(component));
      if (!(std::abs(x) < 1e30)) return largest;
      digits = std::max(digits, written_digits(x));
      from_floats = from_floats && static_cast<float>(x) == x;
    }
  }
  const double unit = std::pow(10, std::floor(std::log10(nearest_double(largest))) + 1 - digits);
  // The program that made the momenta has itself lost some digits of its arithmetic.
  return std::max<R>(unit, largest * (from_floats ? 1e-6 : 1e-13));
}

}  // namespace

std::string gev(const Mp& value) {
  return std::isfinite(to_double(value)) ? fmt::format("{:.10g} GeV", to_double(value))
                                         : to_decimal(value, 10) + " GeV";
}

bool is_light(const Particle& particle, double mass) {
  const int code = std::abs(particle.pdg);
  const bool has_code =
      (code >= 1 && code <= 5) || (code >= 11 && code <= 16) || code == 21 || code == 22;
  return has_code && mass <= largest_light_mass;
}

ShellTest::ShellTest(const Model& model, const Process& process) : incoming_(process.incoming) {
  const WorkingPrecision precision(40);
  Values values(model.parameters);
  for (const int index : process.particles) {
    const Particle& particle = model.particles[index];
    const double mass = masses_.emplace_back(std::abs(to_double(values.of(particle.mass).re)));
    const bool is_input = particle.mass.kind() == Expr::Kind::symbol &&
                          model.parameters.at(particle.mass.name()).input;
    legs_.push_back({particle.name, particle.massless() || is_light(particle, mass),
                     is_input ? particle.mass.name() : ""});
  }
}

template <class R>
std::string ShellTest::off_shell(std::size_t leg, const R& mass, const R& virtuality) const {
  using std::abs, std::sqrt;
  const R size = sqrt(abs(virtuality));
  const bool is_other_mass = virtuality > 0 && !legs_[leg].mass_input.empty();
  return fmt::format(
      "leg {} ({}) is off shell: its mass is {}, but p^2 = {}({})^2; each row must be E px py pz{}",
      leg + 1, legs_[leg].name, gev(Mp(mass)), virtuality < 0 ? "-" : "", gev(Mp(size)),
      is_other_mass ? fmt::format(", and another mass needs --set {}={:.7g}", legs_[leg].mass_input,
                                  nearest_double(size))
                    : "");
}

template <class R>
std::optional<std::string> ShellTest::objection(std::span<const FourVector<R>> momenta,
                                                std::span<const R> masses) const {
  using std::abs;
  FourVector<R> total;
  FourVector<R> excess;
  for (std::size_t leg = 0; leg < momenta.size(); ++leg) {
    if (!(momenta[leg][0] > 0))
      return fmt::format("the energy of leg {} ({}) is not positive", leg + 1, legs_[leg].name);
    (leg < incoming_ ? total : excess) += momenta[leg];
  }
  excess -= total;
  const R s = dot(total, total);
  // The square of a vector's time component in the centre-of-mass frame.
  const auto energy2 = [&](const FourVector<R>& p) -> R {
    const R product = dot(p, total);
    return s > 0 ? R(product / s * product) : R(0);
  };
  for (std::size_t leg = 0; leg < momenta.size(); ++leg) {
    const FourVector<R>& p = momenta[leg];
    const R mass2 = masses[leg] * masses[leg];
    const R miss = abs(dot(p, p) - mass2);
    if (miss <= shell_tolerance * mass2) continue;
    if (legs_[leg].light && miss <= shell_tolerance * energy2(p)) continue;
    if (miss <= p[0] * std::min<R>(3 * last_digit_of(momenta), shell_tolerance * p[0])) continue;
    return off_shell<R>(leg, masses[leg], dot(p, p));
  }
  const R length2 = 2 * energy2(excess) - dot(excess, excess);
  if (s > 0 && length2 <= shell_tolerance * shell_tolerance * s) return std::nullopt;
  const auto worst =
      std::ranges::max_element(excess.components, {}, [](const R& x) -> R { return abs(x); });
  const R rounding = static_cast<int>(momenta.size()) * last_digit_of(momenta);
  if (abs(*worst) <= std::min<R>(rounding, shell_tolerance / 2 * total[0])) return std::nullopt;
  return fmt::format("momentum is not conserved: the final state has {} more {}", gev(Mp(*worst)),
                     std::array{"E", "px", "py", "pz"}[worst - excess.components.begin()]);
}

template std::optional<std::string> ShellTest::objection(std::span<const FourVector<double>>,
                                                         std::span<const double>) const;
template std::optional<std::string> ShellTest::objection(std::span<const FourVector<Mp>>,
                                                         std::span<const Mp>) const;

}  // namespace helicheck
