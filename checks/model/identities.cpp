#include "checks/model/identities.h"

#include <algorithm>

#include "base/limits.h"
#include "checks/process/gauge_identity.h"
#include "model/diagrams.h"
#include "model/inputs.h"

namespace helicheck {
namespace {

int momenta_in(const LorentzTerm& term) {
  int count = 0;
  const auto add = [&](const auto& slots) {
    count += static_cast<int>(std::ranges::count(slots, Slot::Kind::momentum, &Slot::kind));
  };
  std::ranges::for_each(term.dots, add);
  std::ranges::for_each(term.epsilons, add);
  for (const DiracChain& chain : term.chains) add(chain.gammas);
  return count;
}

Legs with(Legs legs, const std::vector<int>& more) {
  legs.insert(legs.end(), more.begin(), more.end());
  return sorted(legs);
}

Legs without(Legs legs, int particle) {
  legs.erase(std::ranges::find(legs, particle));
  return legs;
}

class Planner {
 public:
  Planner(const Model& model, const CheckOptions& options)
      : model_(model),
        groups_(vertices_by_legs(model)),
        values_(model.parameters),
        most_legs_(options.full ? limits::legs : 6) {
    for (const Vertex& vertex : model.vertices) note_effective_orders(vertex);
  }

  std::vector<Identity> plan() {
    for (const auto& [legs, vertices] : groups_) add_vertex_laws(legs);
    for (int index = 0; index < std::ssize(model_.stated_widths); ++index) add_width(index);
    for (const Legs& legs : gauge_candidates()) add_gauge_laws(legs);
    for (const Legs& legs : high_energy_candidates()) add_high_energy_law(legs);
    std::ranges::stable_sort(plan_, {},
                             [](const Identity& identity) { return identity.process.legs(); });
    return std::move(plan_);
  }

 private:
  const Particle& particle(int index) const { return model_.particles[index]; }
  Mp mass(int index) { return abs(values_.real(particle(index).mass)); }

  template <class Predicate>
  int count(const Legs& legs, const Predicate& matches) const {
    return static_cast<int>(
        std::ranges::count_if(legs, [&](int leg) { return matches(particle(leg)); }));
  }

  static bool is_gravitational(const Particle& p) {
    return p.kaluza_klein || p.spin == Spin::tensor;
  }
  static bool is_scalar(const Particle& p) { return p.spin == Spin::scalar; }
  static bool is_gauge_boson(const Particle& p) { return p.spin == Spin::vector && p.massless(); }
  static bool is_massive_vector(const Particle& p) {
    return p.spin == Spin::vector && !p.massless();
  }

  /// An order other than QED and QCD that marks an operator of higher dimension.
  void note_effective_orders(const Vertex& vertex) {
    const auto is_higher = [&](const VertexTerm& term) {
      return has_higher_dimension(model_, vertex, term);
    };
    if (count(vertex.particles, is_gravitational) > 0 ||
        std::ranges::none_of(vertex.terms, is_higher))
      return;
    for (const auto& [name, power] : vertex.orders) {
      if (name != "QED" && name != "QCD" && power > 0)
        effective_[name] = std::max(effective_[name], power);
    }
  }

  void add_vertex_laws(const Legs& legs) {
    const Legs other = conjugate(model_, legs);
    if (legs <= other || !groups_.contains(other)) plan_.push_back({Law::hermiticity, legs});
    if (std::ranges::adjacent_find(legs) != legs.end()) plan_.push_back({Law::bose_symmetry, legs});
    if (count(legs, [](const Particle& p) { return p.spin == Spin::tensor; }) > 0) {
      plan_.push_back({Law::symmetric_indices, legs});
    }
  }

  bool is_open(const Process& decay) {
    Mp excess = mass(decay.particles[0]);
    for (int leg = 1; leg < decay.legs(); ++leg) excess -= mass(decay.particles[leg]);
    return excess > mass(decay.particles[0]) * 1e-20;
  }

  void add_width(int index) {
    const StatedWidth& stated = model_.stated_widths[index];
    Process decay{{stated.parent}, 1};
    decay.particles.insert(decay.particles.end(), stated.products.begin(), stated.products.end());
    if (is_open(decay))
      plan_.push_back({.law = Law::stated_width, .process = decay, .which = index});
  }

  /// Each vertex on its own, and with one more gauge boson or spin-2 particle where that is cheap
  /// or needs a contact term.
  std::set<Legs> gauge_candidates() const {
    std::set<Legs> candidates;
    for (const auto& [legs, vertices] : groups_) {
      candidates.insert(legs);
      for (int added = 0; added < std::ssize(model_.particles); ++added) {
        const bool is_graviton =
            particle(added).spin == Spin::tensor && count(legs, is_gravitational) == 0;
        if ((is_gauge_boson(particle(added)) && legs.size() == 3) ||
            (is_graviton && legs.size() <= 4)) {
          candidates.insert(with(legs, {added}));
        }
      }
    }
    return candidates;
  }

  /// A vertex of scalars shows only with five legs, when scalars come from pairs of massive
  /// vectors.
  Legs with_vector_pairs(const Legs& scalars, std::map<int, std::vector<Legs>>& pairs_at) const {
    Legs legs = scalars;
    for (const int scalar : scalars) {
      const std::vector<Legs>& pairs = pairs_at[model_.antiparticle(scalar)];
      const auto vectors = std::ranges::find_if(
          pairs, [&](const Legs& pair) { return count(pair, is_massive_vector) == 2; });
      if (legs.size() < 5 && vectors != pairs.end()) legs = with(without(legs, scalar), *vectors);
    }
    return legs;
  }

  /// Four legs from one vertex or two, and five for the vertices of scalars.
  std::set<Legs> high_energy_candidates() const {
    std::set<Legs> candidates;
    std::map<int, std::vector<Legs>> pairs_at;
    for (const auto& [legs, vertices] : groups_) {
      if (legs.size() == 4) candidates.insert(legs);
      if (legs.size() != 3 || count(legs, is_gravitational) > 0) continue;
      for (const int line : std::set(legs.begin(), legs.end()))
        pairs_at[line].push_back(without(legs, line));
    }
    for (const auto& [line, pairs] : std::map(pairs_at)) {
      for (const Legs& first : pairs) {
        for (const Legs& second : pairs_at[model_.antiparticle(line)]) {
          if (count(first, is_massive_vector) > 0) candidates.insert(with(first, second));
        }
      }
    }
    for (const auto& [legs, vertices] : groups_) {
      if (count(legs, is_scalar) == std::ssize(legs))
        candidates.insert(with_vector_pairs(legs, pairs_at));
    }
    return candidates;
  }

  /// A decay of the heaviest of three particles; else a scattering, of the fermions if there are
  /// any.
  std::optional<Process> process_of(Legs legs) {
    if (std::ssize(legs) > most_legs_ ||
        count(legs, [](const Particle& p) { return p.kaluza_klein; }) > 1 ||
        count(legs, [](const Particle& p) { return !p.unsupported.empty(); }) > 0) {
      return std::nullopt;
    }
    std::ranges::stable_sort(legs, {}, [&](int leg) {
      const Particle& p = particle(leg);
      return std::tuple(p.spin != Spin::fermion, is_gravitational(p), is_gauge_boson(p),
                        p.colour < 0, -p.charge.get_d());
    });
    Process process{legs, legs.size() == 3 ? 1 : 2, effective_};
    if (process.incoming == 1) {
      const auto heaviest =
          std::ranges::max_element(process.particles, {}, [&](int leg) { return mass(leg); });
      std::rotate(process.particles.begin(), heaviest, heaviest + 1);
    }
    for (int leg = process.incoming; leg < process.legs(); ++leg) {
      process.particles[leg] = model_.antiparticle(process.particles[leg]);
    }
    if (process.incoming == 1 && !is_open(process)) return std::nullopt;
    if (process.incoming == 2 && !kaluza_klein_leg(model_, process))
      return without_kaluza_klein_lines(model_, process);
    return process;
  }

  bool has_diagram(const Process& process) const {
    return !find_diagrams(model_, model_.vertices, process, process.legs() - 1).list.empty();
  }

  void add_gauge_laws(const Legs& legs) {
    const auto process = process_of(legs);
    if (!process || gauge_legs(model_, *process).empty() || !has_diagram(*process)) return;
    std::ranges::move(gauge_identities(model_, *process), std::back_inserter(plan_));
  }

  void add_high_energy_law(const Legs& legs) {
    // With a photon or a gluon the Ward identity says the same.
    if (count(legs, is_massive_vector) == 0 ||
        count(legs, is_gauge_boson) + count(legs, is_gravitational) > 0)
      return;
    auto process = process_of(legs);
    if (!process) return;
    Mp heaviest = 0;
    for (int line = 0; line < std::ssize(model_.particles); ++line) {
      if (is_gravitational(particle(line))) {
        process->excluded.insert(line);
      } else {
        heaviest = std::max(heaviest, mass(line));
      }
    }
    for (auto& [name, bound] : process->max_orders) bound = 0;
    if (!has_diagram(*process)) return;
    plan_.push_back(
        {.law = Law::high_energy, .process = *process, .energy = round_energy_above(2 * heaviest)});
    if (ckm_defect_ && sums_over_quarks(legs)) plan_.back().excuse = *ckm_defect_;
  }

  bool sums_over_quarks(const Legs& legs) const {
    return count(legs,
                 [](const Particle& p) { return p.spin == Spin::fermion && p.colour != 1; }) == 2 &&
           count(legs,
                 [](const Particle& p) { return p.spin != Spin::fermion && p.charge != 0; }) == 2;
  }

  const Model& model_;
  std::map<Legs, std::vector<int>> groups_;
  Values values_;
  int most_legs_;
  std::optional<std::string> ckm_defect_ = ckm_defect(model_);
  /// The power of one insertion. An effective theory need not be consistent beyond that.
  CouplingOrders effective_;
  std::vector<Identity> plan_;
};

}  // namespace

std::vector<Identity> plan_identities(const Model& model, const CheckOptions& options) {
  const WorkingPrecision precision(60);
  return Planner(model, options).plan();
}

std::vector<Identity> gauge_identities(const Model& model, const Process& process) {
  const WorkingPrecision precision(60);
  std::vector<Identity> identities;
  std::set<int> probed;
  for (const int leg : gauge_legs(model, process)) {
    const int index = process.particles[leg];
    const bool is_tensor = model.particles[index].spin == Spin::tensor;
    if (!probed.insert(index).second) continue;
    identities.push_back({is_tensor ? Law::spin_two : Law::ward,
                          {},
                          process,
                          leg,
                          Kinematics(model, process).typical_energy()});
  }
  return identities;
}

bool has_higher_dimension(const Model& model, const Vertex& vertex, const VertexTerm& term) {
  int twice_of_fields = 0;
  for (const int leg : vertex.particles)
    twice_of_fields += model.particles[leg].spin == Spin::fermion ? 3 : 2;
  int momenta = 0;
  for (const LorentzTerm& product : term.lorentz) momenta = std::max(momenta, momenta_in(product));
  return twice_of_fields + 2 * momenta > 8;
}

}  // namespace helicheck
