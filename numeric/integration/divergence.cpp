#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <set>

#include "base/error.h"
#include "base/random.h"
#include "base/text.h"
#include "numeric/integration/integrand.h"

/// Every singularity of a tree amplitude lies at an end of some variable of some channel, or at a
/// pole inside its range. The integral diverges there if each decade of the distance adds as much
/// as the one before, however deep one goes.
namespace helicheck {
namespace {

enum class Limit : std::uint8_t { lower_end, upper_end, pole };

struct Approach {
  const Channel* channel;
  int variable;
  Limit limit;
  /// Of the values of the other variables.
  std::uint64_t seed;
};

/// Makes the point at a relative `distance` from the limit, and gives its measure per e-fold.
template <class R>
R approach_to(PhaseSpace<R>& phase_space, const Approach& approach, const R& distance) {
  Random random(approach.seed);
  int count = 0;
  R volume = R(0);
  R others = R(1);
  const R measure = phase_space.generate(*approach.channel, [&](const Variable<R>& v) -> Choice<R> {
    R below = v.length * R(random.uniform());
    if (count++ != approach.variable) {
      others *= v.length;
      return {below, v.length - below};
    }
    const R step = distance * v.length;
    const bool pole_inside =
        v.pole != Channel::no_pole && v.position > R(1e-9) * v.length && v.position < v.length;
    if (v.kind != Variable<R>::Kind::azimuth && (approach.limit != Limit::pole || pole_inside))
      volume = step;
    if (approach.limit == Limit::upper_end) return {v.length - step, step};
    below = approach.limit == Limit::pole && pole_inside ? v.position + step : step;
    return {below, v.length - below};
  });
  return measure * volume * others;
}

std::string leg_list(LegSet legs) {
  std::vector<std::string> numbers;
  for (; legs != 0; legs &= legs - 1) numbers.push_back(std::to_string(std::countr_zero(legs) + 1));
  return joined(numbers, ",");
}

struct Finding {
  std::string where;
  std::string remedy;
  auto operator<=>(const Finding&) const = default;
};

class DivergenceSearch {
 public:
  explicit DivergenceSearch(const Integrand& integrand)
      : integrand_(integrand),
        rough_(integrand.phase_space<double>()),
        fine_(integrand.phase_space<Mp>()),
        evaluator_(integrand.matrix_element),
        energy_(to_double(integrand.energy())) {}

  void search() {
    const Process& process = integrand_.process;
    const int variables = 3 * (process.legs() - process.incoming) - 3;
    for (const Channel& channel : integrand_.channels.list) {
      for (int variable = 0; variable < variables; ++variable) {
        for (const Limit limit : {Limit::lower_end, Limit::upper_end, Limit::pole})
          search({&channel, variable, limit, 0});
      }
    }
  }

  std::set<Finding> divergences;
  std::set<Finding> sharp_peaks;

 private:
  static constexpr int tries = 100;
  static constexpr double finest_in_double = 1e-13;

  void search(Approach approach) {
    for (; approach.seed < tries; ++approach.seed) {
      if (!(approach_to(rough_, approach, finest_in_double) > 0) ||
          !passes(integrand_.request.cuts, read_event(rough_, event_)))
        continue;
      if (approach.limit != Limit::pole) note_soft_emission();
      const std::vector<int> poles = poles_near(false);
      if (poles.empty()) continue;
      if (!examined_.contains(poles)) examine(approach, poles);
      return;
    }
  }

  /// An external particle is stable, so its width must not be what keeps a soft emission finite.
  void note_soft_emission() {
    const auto soft = soft_boson();
    if (!soft ||
        integrand_.model.particles[integrand_.process.particles[*soft]].spin != Spin::vector)
      return;
    const std::vector<int> poles = poles_near(true);
    if (!poles.empty()) divergences.insert(finding_at(poles));
  }

  std::optional<int> soft_boson() const {
    const Process& process = integrand_.process;
    for (int leg = process.incoming; leg < process.legs(); ++leg) {
      if (event_.momenta[leg][0] < 1e-6 * energy_ &&
          integrand_.model.particles[process.particles[leg]].spin != Spin::fermion)
        return leg;
    }
    return std::nullopt;
  }

  /// The propagators with or without a width that are almost on shell at the rough point.
  std::vector<int> poles_near(bool with_width) const {
    std::vector<int> near;
    for (int i = 0; i < std::ssize(integrand_.channels.poles); ++i) {
      const Pole& pole = integrand_.channels.poles[i];
      if ((pole.width > 0) == with_width &&
          std::abs(rough_.virtuality(pole)) < 1e-9 * energy_ * energy_)
        near.push_back(i);
    }
    return near;
  }

  /// Nothing where the cuts remove the point.
  std::optional<Mp> share_at(const Approach& approach, int decades) {
    const Mp measure = approach_to(fine_, approach, power_of_ten(-decades));
    for (std::size_t leg = 0; leg < event_.momenta.size(); ++leg) {
      event_.masses[leg] = to_double(fine_.masses()[leg]);
      for (int mu = 0; mu < 4; ++mu) event_.momenta[leg][mu] = to_double(fine_.momenta()[leg][mu]);
    }
    if (!(measure > 0) || !passes(integrand_.request.cuts, event_)) return std::nullopt;
    return measure * integrand_.matrix_element.precise(fine_.momenta(), fine_.tower_mass());
  }

  /// Rounding errors add to |M|^2, so a share that falls in double truly falls.
  bool falls_in_double(const Approach& approach) {
    std::array<double, 2> measures{};
    for (std::size_t lane = 0; lane < 2; ++lane) {
      measures[lane] = approach_to(rough_, approach, (lane == 0 ? 1000 : 1) * finest_in_double);
      evaluator_.set(lane, rough_.momenta(), rough_.tower_mass());
    }
    const double* me2 = evaluator_.run();
    return measures[1] * me2[1] < measures[0] * me2[0] / 100;
  }

  void examine(const Approach& approach, const std::vector<int>& poles) {
    if (falls_in_double(approach)) return;
    const auto shallow = share_at(approach, 13);
    const auto middle = share_at(approach, 16);
    if (!shallow || !middle) return;
    if (!(*middle > *shallow / 10)) {
      // Another way into the same poles may have more room, so one finite approach settles nothing.
      if (++finite_approaches_[poles] >= 8) examined_.insert(poles);
      return;
    }
    const Finding finding = finding_at(poles);
    const auto deep = share_at(approach, 50);
    const auto deeper = share_at(approach, 60);
    (deep && deeper && !(*deeper < *deep / 100) ? divergences : sharp_peaks).insert(finding);
    examined_.insert(poles);
  }

  /// Names the limit that event_ is in.
  Finding finding_at(const std::vector<int>& poles) const {
    const Process& process = integrand_.process;
    const auto name = [&](int leg) {
      return fmt::format("leg {} ({})", leg + 1,
                         integrand_.model.particles[process.particles[leg]].name);
    };
    const std::string scale =
        fmt::format("{:g}", std::pow(10.0, std::round(std::log10(energy_ / 100))));
    if (const auto leg = soft_boson())
      return {name(*leg) + " is soft", fmt::format("--cut \"E({})>{}\"", *leg + 1, scale)};
    const Momenta<double>& p = event_.momenta;
    for (int leg = process.incoming; leg < process.legs() && process.incoming == 2; ++leg) {
      if (std::hypot(p[leg][1], p[leg][2]) > 1e-5 * p[leg][0]) continue;
      return {name(leg) + " is along a beam", fmt::format("--cut \"abs(cos({}))<0.9\"", leg + 1)};
    }
    const Pole& pole = integrand_.channels.poles[poles.front()];
    const Particle& particle = integrand_.model.particles[pole.particle];
    if (process.is_t_channel(pole.legs)) {
      return {fmt::format("the exchanged {} is on shell", particle.name),
              fmt::format("--cut \"pt({})>{}\"", leg_list(pole.legs & ~1U),
                          pole.mass == 0 ? scale : "...")};
    }
    const std::string legs = leg_list(pole.legs);
    if (pole.mass == 0)
      return {fmt::format("legs {} are collinear", legs),
              fmt::format("--cut \"m({})>{}\"", legs, scale)};
    return {fmt::format("the {} that decays into legs {} is on shell and has no width",
                        particle.name, legs),
            fmt::format("--cut \"abs(m({})-{:g})>{}\" (or --set a width)", legs, pole.mass, scale)};
  }

  const Integrand& integrand_;
  PhaseSpace<double> rough_;
  PhaseSpace<Mp> fine_;
  Batch::Evaluator evaluator_;
  double energy_;
  Event event_;
  std::set<std::vector<int>> examined_;
  std::map<std::vector<int>, int> finite_approaches_;
};

std::string described(const std::set<Finding>& findings) {
  std::vector<std::string> places;
  std::vector<std::string> remedies;
  for (const Finding& finding : findings) {
    places.push_back(finding.where);
    remedies.push_back(finding.remedy);
  }
  return fmt::format("where {}; try {}", joined(places, ", and where "), joined(remedies, " "));
}

}  // namespace

std::vector<std::string> require_convergence(const Integrand& integrand) {
  // Sixty decades in a denominator, and their cancellations, need this much.
  const WorkingPrecision precision(300);
  DivergenceSearch search(integrand);
  search.search();
  if (!search.divergences.empty()) {
    throw InputError("process " + quoted_text(to_string(integrand.model, integrand.process)),
                     "the integral diverges " + described(search.divergences));
  }
  if (search.sharp_peaks.empty()) return {};
  return {"the result may be too low: a peak is too sharp for double precision " +
          described(search.sharp_peaks)};
}

}  // namespace helicheck
