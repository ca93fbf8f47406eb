#include "numeric/integration/divergence.h"

#include <algorithm>
#include <array>
#include <map>

#include "numeric/integration/approach.h"

/// A tree amplitude is singular where a line without a width is on shell. At the edge of phase
/// space that is at an end of some variable of some channel; inside, each line gets a channel of
/// its own. The search finds a path into each such limit that passes the cuts, and follows it in
/// multiple precision. The integral diverges if each decade of the distance adds as much as the one
/// before.
namespace helicheck {
namespace {

class DivergenceSearch {
 public:
  DivergenceSearch(const Integrand& integrand, const std::vector<Observable>& cuts)
      : integrand_(integrand),
        process_(integrand.process),
        cuts_(cuts),
        rough_(integrand.phase_space<double>()),
        fine_(integrand.phase_space<Mp>()),
        solver_(rough_, cuts),
        evaluator_(integrand.matrix_element),
        energy_(to_double(integrand.energy())) {}

  Singularities search() {
    const int variables = 3 * (process_.legs() - process_.incoming) - 3;
    for (const Channel& channel : integrand_.channels.list) {
      for (int variable = 0; variable < variables; ++variable) {
        search_edge({&channel, Approach::Limit::lower_end, variable});
        search_edge({&channel, Approach::Limit::upper_end, variable});
      }
    }
    for (int pole = 0; pole < std::ssize(integrand_.channels.poles); ++pole) search_inside(pole);
    return std::move(found_);
  }

 private:
  /// Many approaches lead to one edge: the lines that are on shell there, and the soft boson.
  using Edge = std::pair<std::vector<int>, std::optional<int>>;
  struct Effort {
    int failed_descents = 0;
    int finite_approaches = 0;
    bool settled = false;
  };

  /// So many starts are given to a descent, and so many approaches to an edge that seems finite.
  static constexpr int most_descents = 6;
  static constexpr int most_finite_approaches = 8;

  std::optional<int> soft_boson() const {
    for (int leg = process_.incoming; leg < process_.legs(); ++leg) {
      if (rough_.momenta()[leg][0] < 1e-6 * energy_ && !particle(leg).is_fermion()) return leg;
    }
    return std::nullopt;
  }

  const Particle& particle(int leg) const {
    return integrand_.model.particles[process_.particles[leg]];
  }

  /// At the rough point. An external particle is stable, so its width must not be what keeps the
  /// emission of a soft vector finite: there the lines with a width count too.
  Edge edge_here() const {
    const std::optional<int> soft = soft_boson();
    const bool soft_vector = soft && particle(*soft).spin == Spin::vector;
    std::vector<int> near;
    for (int i = 0; i < std::ssize(integrand_.channels.poles); ++i) {
      const Pole& pole = integrand_.channels.poles[i];
      if ((pole.width == 0 || soft_vector) &&
          std::abs(rough_.virtuality(pole)) < 1e-9 * energy_ * energy_)
        near.push_back(i);
    }
    return {near, soft};
  }

  void search_edge(Approach approach) {
    // Whether a massive line comes close to its shell may depend on the other variables.
    constexpr int looks = 4;
    Edge edge;
    for (int look = 0; look < looks && edge.first.empty(); ++look) {
      if (solver_.draw(approach)) edge = edge_here();
    }
    if (edge.first.empty() || efforts_[edge].settled) return;
    if (!solver_.try_at_random(approach)) {
      int& failures = efforts_[edge].failed_descents;
      if (failures == most_descents) return;
      if (!solver_.descend(approach)) {
        ++failures;
        return;
      }
    }
    edge = edge_here();
    if (!edge.first.empty() && !efforts_[edge].settled) examine(approach, edge);
  }

  void examine(const Approach& approach, const Edge& edge) {
    Effort& effort = efforts_[edge];
    const Singularity singularity{Singularity::Place::edge, edge.first, solver_.event(),
                                  edge.second};
    if (std::ranges::any_of(edge.first,
                            [&](int i) { return integrand_.channels.poles[i].width > 0; })) {
      found_.divergent.push_back(singularity);
      effort.settled = true;
      return;
    }
    if (falls_in_double(approach)) return;
    const auto shallow = share_at(approach, 13);
    const auto middle = share_at(approach, 16);
    if (!shallow || !middle) return;
    if (!(abs(*middle) > abs(*shallow) / 10)) {
      // Another way into the same poles may have more room, so one finite approach settles nothing.
      effort.settled = ++effort.finite_approaches == most_finite_approaches;
      return;
    }
    (diverges(approach) ? found_.divergent : found_.too_sharp).push_back(singularity);
    effort.settled = true;
  }

  void search_inside(int pole) {
    const Pole& line = integrand_.channels.poles[pole];
    if (line.width > 0) return;
    const Channel channel = channel_through(process_, line, pole);
    for (int beam = 0; beam < (process_.is_t_channel(line.legs) ? 2 : 1); ++beam) {
      Approach approach{&channel, Approach::Limit::mass_shell, 0, beam};
      // Only the mass of a tower can change whether the line reaches its shell.
      int looks = tower_leg(integrand_.model, process_) ? 1000 : 2;
      while (looks > 0 && !solver_.draw(approach)) --looks;
      for (int start = 0; looks > 0 && start < most_descents; ++start) {
        if (!(solver_.try_at_random(approach) || solver_.descend(approach)) || !diverges(approach))
          continue;
        found_.divergent.push_back({Singularity::Place::inside, {pole}, solver_.event(), {}, beam});
        break;
      }
    }
  }

  /// The integral over one e-fold of the distance; nothing where the cuts remove the point.
  std::optional<Mp> share_at(const Approach& approach, int decades) {
    const Mp measure = approach_to(fine_, approach, power_of_ten(-decades));
    Event event = solver_.event();
    for (std::size_t leg = 0; leg < event.momenta.size(); ++leg) {
      event.masses[leg] = to_double(fine_.masses()[leg]);
      for (int mu = 0; mu < 4; ++mu) event.momenta[leg][mu] = to_double(fine_.momenta()[leg][mu]);
    }
    if (!(measure > 0) || !passes(cuts_, event)) return std::nullopt;
    return measure * integrand_.matrix_element.precise(fine_.momenta(), fine_.tower_mass());
  }

  bool diverges(const Approach& approach) {
    const auto deep = share_at(approach, 50);
    const auto deeper = share_at(approach, 60);
    return deep && deeper && *deep != 0 && !(abs(*deeper) < abs(*deep) / 100);
  }

  /// Rounding errors add to |M|^2, so a share that falls in double truly falls.
  bool falls_in_double(const Approach& approach) {
    std::array<double, 2> measures{};
    for (std::size_t lane = 0; lane < 2; ++lane) {
      measures[lane] =
          approach_to(rough_, approach, (lane == 0 ? 1000 : 1) * finest_distance_in_double);
      evaluator_.set(lane, rough_.momenta(), rough_.tower_mass());
    }
    const double* me2 = evaluator_.run();
    return measures[1] * std::abs(me2[1]) < measures[0] * std::abs(me2[0]) / 100;
  }

  const Integrand& integrand_;
  const Process& process_;
  const std::vector<Observable>& cuts_;
  PhaseSpace<double> rough_;
  PhaseSpace<Mp> fine_;
  CutSolver solver_;
  Batch::Evaluator evaluator_;
  double energy_;
  std::map<Edge, Effort> efforts_;
  Singularities found_;
};

}  // namespace

Singularities find_singularities(const Integrand& integrand, const std::vector<Observable>& cuts) {
  // Sixty decades in a denominator, and their cancellations, need this much.
  const WorkingPrecision precision(300);
  return DivergenceSearch(integrand, cuts).search();
}

}  // namespace helicheck
