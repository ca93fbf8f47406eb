#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <set>

#include "base/error.h"
#include "base/text.h"
#include "numeric/integration/approach.h"
#include "numeric/integration/divergence.h"
#include "numeric/kinematics/random_momenta.h"

/// Each singularity suggests some cuts. The first that removes it and leaves some phase space is
/// taken, and the search is run again with these, until it finds nothing. Only then are they
/// advised.
namespace helicheck {
namespace {

std::string leg_list(LegSet legs) {
  std::vector<std::string> numbers;
  for (; legs != 0; legs &= legs - 1) numbers.push_back(std::to_string(std::countr_zero(legs) + 1));
  return joined(numbers, ",");
}

/// A number of two digits that is clearly larger.
double round_number_above(double value) {
  const double unit = std::pow(10.0, std::floor(std::log10(value)) - 1);
  return std::ceil(1.05 * value / unit) * unit;
}

struct Explanation {
  std::string where;
  /// The most customary first.
  std::vector<std::string> cuts;
  /// Another way out.
  std::string alternative = {};
};

class SingularityExplainer {
 public:
  SingularityExplainer(const Integrand& integrand, const Singularity& singularity)
      : integrand_(integrand),
        process_(integrand.process),
        singularity_(singularity),
        pole_(integrand.channels.poles[singularity.poles.front()]),
        line_(integrand.model.particles[pole_.particle].name) {}

  Explanation explain() const {
    const bool exchanged = process_.is_t_channel(pole_.legs);
    if (singularity_.place == Singularity::Place::inside)
      return exchanged ? decay_of_beam() : resonance();
    if (const auto leg = singularity_.soft_boson)
      return {leg_name(*leg) + " is soft", lower_bounds(fmt::format("E({})", *leg + 1))};
    const Momenta<double>& p = singularity_.event.momenta;
    for (int leg = process_.incoming; leg < process_.legs() && process_.incoming == 2; ++leg) {
      if (std::hypot(p[leg][1], p[leg][2]) > 1e-5 * p[leg][0]) continue;
      std::vector<std::string> cuts = lower_bounds(fmt::format("pt({})", leg + 1));
      cuts.insert(cuts.begin(), fmt::format("abs(cos({}))<0.9", leg + 1));
      return {leg_name(leg) + " is along a beam", cuts};
    }
    if (exchanged) {
      return {fmt::format("the exchanged {} is on shell", line_),
              lower_bounds(fmt::format("pt({})", leg_list(pole_.legs & ~1U)))};
    }
    if (pole_.mass > 0) return resonance();
    return {fmt::format("legs {} are collinear", leg_list(pole_.legs)),
            lower_bounds(fmt::format("m({})", leg_list(pole_.legs)))};
  }

 private:
  std::string leg_name(int leg) const {
    return fmt::format("leg {} ({})", leg + 1,
                       integrand_.model.particles[process_.particles[leg]].name);
  }

  /// From about a hundredth of the energy downwards.
  std::vector<std::string> lower_bounds(const std::string& quantity) const {
    const double decade = std::round(std::log10(to_double(integrand_.energy()) / 100));
    std::vector<std::string> cuts;
    for (const int lower : {0, 1, 2, 3})
      cuts.push_back(fmt::format("{}>{:g}", quantity, std::pow(10.0, decade - lower)));
    return cuts;
  }

  Explanation resonance() const {
    const std::string legs = leg_list(pole_.legs);
    return {
        fmt::format("the {} that decays into legs {} is on shell and has no width", line_, legs),
        lower_bounds(fmt::format("abs(m({})-{:g})", legs, pole_.mass)), " (or --set a width)"};
  }

  /// The beam decays into some final legs and the line, which bounds their mass and their momentum
  /// across the beams.
  Explanation decay_of_beam() const {
    const int beam = singularity_.decaying_beam;
    const LegSet legs = (beam == 0 ? pole_.legs : process_.all_legs() & ~pole_.legs) & ~3U;
    const std::string list = leg_list(legs);
    const std::vector<Mp> masses = integrand_.masses();
    double threshold = 0;
    for (int leg = 0; leg < process_.legs(); ++leg)
      threshold += (legs >> leg & 1U) != 0 ? to_double(masses[leg]) : 0;
    const double parent = to_double(masses[beam]);
    const bool single = std::has_single_bit(legs);

    std::vector<std::string> cuts;
    if (!single)
      cuts.push_back(fmt::format("m({})>{:g}", list, round_number_above(parent - pole_.mass)));
    cuts.push_back(fmt::format(
        "pt({})>{:g}", list, round_number_above(breakup_momentum(parent, threshold, pole_.mass))));
    if (process_.legs() == 4 && !tower_leg(integrand_.model, process_)) {
      const FourVector<double>& p = singularity_.event.momenta[2];
      cuts.push_back(fmt::format("abs(cos(3){:+.2f})>0.1", -p[3] / std::sqrt(spatial_dot(p, p))));
    }
    // At a low energy no such momentum is left, but the legs still fly along their beam.
    for (const double cosine : {0.9, 0.5, 0.0, -0.5}) {
      if (single) cuts.push_back(fmt::format("cos({},{})<{:g}", list, beam + 1, cosine));
    }
    return {
        fmt::format("the exchanged {} reaches its mass shell inside the physical region, since {} "
                    "can decay into it and {} {}",
                    line_, leg_name(beam), single ? "leg" : "legs", list),
        cuts};
  }

  const Integrand& integrand_;
  const Process& process_;
  const Singularity& singularity_;
  const Pole& pole_;
  std::string line_;
};

class CutAdviser {
 public:
  explicit CutAdviser(const Integrand& integrand)
      : integrand_(integrand),
        phase_space_(integrand.phase_space<double>()),
        cuts_(integrand.request.cuts) {}

  /// "where ...; try ...". With `sharp_too`, the cuts remove the peaks that are too sharp as well.
  std::string advice(std::vector<Singularity> open, bool sharp_too) {
    constexpr int most_rounds = 8;
    for (const Singularity& singularity : open)
      places_.insert(SingularityExplainer(integrand_, singularity).explain().where);
    for (int round = 0; round < most_rounds && !open.empty() && cut_out(open); ++round) {
      Singularities left = find_singularities(integrand_, cuts_);
      open = std::move(left.divergent);
      if (sharp_too) open.insert(open.end(), left.too_sharp.begin(), left.too_sharp.end());
    }
    const std::string where = "where " + joined({places_.begin(), places_.end()}, ", and where ");
    if (!open.empty())
      return where + "; no simple cut was found that removes this and leaves any events";
    std::string options;
    for (std::size_t i = integrand_.request.cuts.size(); i < cuts_.size(); ++i)
      options += fmt::format(" --cut \"{}\"", cuts_[i].text());
    return fmt::format("{}; try{}{}", where, options, alternative_);
  }

 private:
  bool cut_out(const std::vector<Singularity>& singularities) {
    return std::ranges::all_of(singularities, [&](const Singularity& singularity) {
      if (!passes(cuts_, singularity.event)) return true;
      const Explanation explanation = SingularityExplainer(integrand_, singularity).explain();
      places_.insert(explanation.where);
      if (alternative_.empty()) alternative_ = explanation.alternative;
      return std::ranges::any_of(explanation.cuts, [&](const std::string& text) {
        cuts_.push_back(parse_cut(text, integrand_.process));
        if (!passes(cuts_, singularity.event) && leave_events()) return true;
        cuts_.pop_back();
        return false;
      });
    });
  }

  bool leave_events() {
    CutSolver solver(phase_space_, cuts_);
    Approach anywhere{&integrand_.channels.list.front()};
    for (int start = 0; start < 10; ++start) {
      if (solver.try_at_random(anywhere) || solver.descend(anywhere)) return true;
    }
    return false;
  }

  const Integrand& integrand_;
  PhaseSpace<double> phase_space_;
  std::vector<Observable> cuts_;
  std::set<std::string> places_;
  std::string alternative_;
};

}  // namespace

std::vector<std::string> require_convergence(const Integrand& integrand, bool by_monte_carlo) {
  const Singularities found = find_singularities(integrand, integrand.request.cuts);
  if (!found.divergent.empty()) {
    throw InputError(
        "process " + quoted_text(to_string(integrand.model, integrand.process)),
        "the integral diverges " + CutAdviser(integrand).advice(found.divergent, false));
  }
  std::vector<std::string> warnings;
  for (const std::string& part : integrand.channels.unknown_poles)
    warnings.push_back(fmt::format("{} may have a pole, which was not looked for", part));
  if (by_monte_carlo && !found.too_sharp.empty()) {
    warnings.push_back("the result may be too low: a peak is too sharp for double precision " +
                       CutAdviser(integrand).advice(found.too_sharp, true));
  }
  return warnings;
}

}  // namespace helicheck
