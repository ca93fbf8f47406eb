#include "checks/model/plan.h"

#include <algorithm>
#include <set>

#include "base/limits.h"

namespace helicheck::laws {
namespace {

/// A decay of the heaviest of three particles; else a scattering, of the fermions if there are any.
std::optional<Process> process_of(const Theory& theory, Legs legs) {
  const Model& model = theory.model();
  if (count_legs(model, legs, std::mem_fn(&Particle::kaluza_klein)) > 1) return std::nullopt;
  std::ranges::stable_sort(legs, {}, [&](int leg) {
    const Particle& p = model.particles[leg];
    return std::tuple(p.spin != Spin::fermion, is_gravitational(p), is_massless_vector(p),
                      p.colour < 0, -p.charge.get_d());
  });
  Process process{.particles = legs, .incoming = legs.size() == 3 ? 1 : 2};
  if (process.incoming == 1) {
    const auto heaviest =
        std::ranges::max_element(process.particles, {}, [&](int leg) { return theory.mass(leg); });
    std::rotate(process.particles.begin(), heaviest, heaviest + 1);
  }
  for (int leg = process.incoming; leg < process.legs(); ++leg)
    process.particles[leg] = model.antiparticle(process.particles[leg]);
  return process;
}

class Planner {
 public:
  Planner(const Theory& theory, const std::vector<bool>& present, bool full)
      : theory_(theory), model_(theory.model()), full_(full) {
    for (const Rule& rule : theory.table().rules()) {
      for (const TermId id : rule.terms) {
        if (present[id]) note_term(rule.legs, id);
      }
    }
    for (const auto& [legs, traits] : rules_) {
      if (legs.size() != 3 || !is_plain(legs)) continue;
      for (const int line : std::set(legs.begin(), legs.end()))
        pairs_at_[model_.antiparticle(line)].push_back({without_leg(legs, line), traits});
    }
  }

  std::vector<Identity> plan() {
    for (const auto& [legs, traits] : rules_) add_vertex_laws(legs);
    for (int index = 0; index < std::ssize(model_.stated_widths); ++index) add_width(index);
    for (const Legs& legs : ward_candidates()) {
      if (const auto process = process_of(theory_, legs))
        std::ranges::move(gauge_identities(model_, *process), std::back_inserter(plan_));
    }
    for (const Order order : {Order::leading, Order::linear}) add_broken_symmetry_laws(order);
    std::ranges::stable_sort(plan_, {},
                             [](const Identity& identity) { return identity.process.legs(); });
    return std::move(plan_);
  }

 private:
  struct Traits {
    bool leading = false;
    bool linear = false;
    bool has_momenta = false;
    bool has(Order order) const { return order == Order::leading ? leading : linear; }
  };
  /// Two legs that a vertex puts in the place of one.
  struct Pair {
    Legs legs;
    Traits traits;
  };

  void note_term(const Legs& legs, TermId id) {
    const Term& term = theory_.term(id);
    Traits& traits = rules_[legs];
    if (term.is_barred) return;
    traits.leading = traits.leading || term.order == Order::leading;
    traits.linear = traits.linear || term.order == Order::linear;
    traits.has_momenta = traits.has_momenta || momenta_in(theory_.source_of(id)) > 0;
  }

  int count(const Legs& legs, const auto& matches) const {
    return count_legs(model_, legs, matches);
  }
  bool has_goldstone(const Legs& legs) const {
    return count(legs, std::mem_fn(&Particle::is_goldstone)) > 0;
  }
  bool is_plain(const Legs& legs) const {
    return !has_goldstone(legs) && count(legs, is_gravitational) == 0;
  }

  void add_vertex_laws(const Legs& legs) {
    const Legs other = conjugate(model_, legs);
    if (legs <= other || !rules_.contains(other)) plan_.push_back({Law::hermiticity, legs});
    if (std::ranges::adjacent_find(legs) != legs.end())
      plan_.push_back({Law::exchange_symmetry, legs});
    if (count(legs, [](const Particle& p) { return p.spin == Spin::tensor; }) > 0)
      plan_.push_back({Law::symmetric_indices, legs});
  }

  void add_width(int index) {
    const StatedWidth& stated = model_.stated_widths[index];
    Process decay{.particles = {stated.parent}, .incoming = 1};
    decay.particles.insert(decay.particles.end(), stated.products.begin(), stated.products.end());
    if (has_goldstone(decay.particles)) return;
    plan_.push_back({.law = Law::stated_width,
                     .legs = sorted(crossed_legs(model_, decay)),
                     .process = decay,
                     .order = Order::higher,
                     .width = index});
  }

  /// Each vertex on its own, and with one more gauge boson or spin-2 particle where that may need a
  /// contact term. Many models stop at four legs, and those are not asked for five.
  std::set<Legs> ward_candidates() const {
    const bool has_five_legs = std::ranges::any_of(
        rules_, [&](const auto& rule) { return rule.first.size() > 4 && is_plain(rule.first); });
    std::set<Legs> candidates;
    for (const auto& [legs, traits] : rules_) {
      if (has_goldstone(legs) || (!traits.leading && !traits.linear)) continue;
      if (std::ssize(legs) <= (full_ ? limits::legs : 6))
        candidates.insert(canonical(model_, legs));
      const bool may_radiate = legs.size() == 3 || (legs.size() == 4 && has_five_legs &&
                                                    traits.has_momenta && is_plain(legs));
      for (int added = 0; added < std::ssize(model_.particles); ++added) {
        const Particle& particle = model_.particles[added];
        const bool is_graviton =
            particle.spin == Spin::tensor && is_plain(legs) && legs.size() <= 4;
        if (particle.antiparticle == added &&
            (is_graviton || (is_massless_vector(particle) && may_radiate)))
          candidates.insert(canonical(model_, with_legs(legs, {added})));
      }
    }
    return candidates;
  }

  /// With one leg split into two by a vertex of the leading order that has so many massive vectors
  /// among the two. A charged vector is preferred, since it relates different vertices.
  std::optional<Legs> with_one_leg_split(const Legs& legs, int vectors) const {
    std::optional<Legs> best;
    std::pair best_merit(false, 0.0);
    for (const int leg : legs) {
      const auto pairs = pairs_at_.find(leg);
      if (pairs == pairs_at_.end() || model_.particles[leg].spin == Spin::vector) continue;
      for (const auto& [pair, traits] : pairs->second) {
        if (!traits.leading || count(pair, is_massive_vector) != vectors) continue;
        const std::pair merit(
            count(pair, [](const Particle& p) { return is_massive_vector(p) && p.charge != 0; }) >
                0,
            strength(with_legs(pair, {model_.antiparticle(leg)})));
        if (best && merit <= best_merit) continue;
        best = with_legs(without_leg(legs, leg), pair);
        best_merit = merit;
      }
    }
    return best;
  }

  double strength(const Legs& legs) const {
    double most = 0;
    for (const TermId id : theory_.table().terms_of(legs)) {
      if (theory_.term(id).order == Order::leading)
        most = std::max(most, to_double(abs(theory_.coupling(id))));
    }
    return most;
  }

  /// A potential of scalars, and the dependence of an operator on the Higgs field, show only with
  /// five legs.
  void add_with_five_legs(const Legs& legs, std::set<Legs>& candidates) const {
    if (legs.size() == 5) {
      candidates.insert(canonical(model_, legs));
      return;
    }
    for (const int vectors : {2, 1}) {
      const std::optional<Legs> more = with_one_leg_split(legs, vectors);
      if (more) add_with_five_legs(*more, candidates);
      if (more && legs.size() == 3) return;
    }
  }

  std::set<Legs> growth_candidates(Order order) const {
    std::set<Legs> candidates;
    for (const auto& [line, pairs] : pairs_at_) {
      const auto others = pairs_at_.find(model_.antiparticle(line));
      if (others == pairs_at_.end()) continue;
      for (const auto& [first, of_first] : pairs) {
        if (!of_first.has(order)) continue;
        for (const auto& [second, of_second] : others->second) {
          if (of_second.leading &&
              count(first, is_massive_vector) + count(second, is_massive_vector) > 0)
            candidates.insert(canonical(model_, with_legs(first, second)));
        }
        // The self-couplings of a Higgs boson are needed whether the model has them or not.
        if (order != Order::leading || count(first, is_massive_vector) != 2 ||
            !is_scalar(model_.particles[line]) || model_.antiparticle(line) != line)
          continue;
        candidates.insert(canonical(model_, with_legs(first, {line, line, line})));
        candidates.insert(canonical(model_, with_legs(with_legs(first, first), {line})));
      }
    }
    for (const auto& [legs, traits] : rules_) {
      if (!traits.has(order) || !is_plain(legs)) continue;
      if (legs.size() >= 4 && std::ssize(legs) <= (full_ ? 6 : 5))
        candidates.insert(canonical(model_, legs));
      if (order == Order::linear ? legs.size() == 4 : count(legs, is_scalar) == std::ssize(legs))
        add_with_five_legs(legs, candidates);
    }
    // At the leading order the Ward identity of a photon or gluon says the same.
    std::erase_if(candidates, [&](const Legs& legs) {
      return count(legs, is_massive_vector) == 0 ||
             (order == Order::leading && count(legs, is_massless_vector) > 0);
    });
    return candidates;
  }

  /// Replaces the `vectors`, which are among the `legs`.
  void add_goldstone_identity(const Legs& legs, Legs vectors, Order order) {
    const Legs lesser = canonical(model_, legs);
    if (legs != lesser) vectors = conjugate(model_, vectors);
    const std::optional<Process> process = process_of(theory_, lesser);
    if (!process || !goldstone_identities_.emplace(lesser, vectors, order).second) return;
    LegSet replaced = 0;
    for (int leg = 0; leg < process->legs(); ++leg) {
      const int particle = crossed_particle(model_, *process, leg);
      if (std::ranges::count(vectors, particle) == 0) continue;
      vectors = without_leg(vectors, particle);
      replaced |= LegSet{1} << leg;
    }
    plan_.push_back({Law::goldstone, lesser, *process, replaced, order});
  }

  void add_goldstone_vertex(Legs legs, Order order) {
    Legs vectors;
    for (int& leg : legs) {
      if (!model_.particles[leg].is_goldstone) continue;
      const auto vector = std::ranges::find(model_.particles, leg, &Particle::goldstone);
      if (vector == model_.particles.end()) return;
      vectors.push_back(leg = static_cast<int>(vector - model_.particles.begin()));
    }
    add_goldstone_identity(sorted(legs), sorted(vectors), order);
  }

  /// This has every Goldstone vertex of four bosons, also one that the model has lost.
  void add_with_all_replaced(const Legs& legs) {
    if (legs.size() != 4 || !is_plain(legs) || count(legs, std::mem_fn(&Particle::is_fermion)) > 0)
      return;
    Legs vectors = legs;
    std::erase_if(vectors, [&](int leg) { return !model_.particles[leg].goldstone; });
    if (!vectors.empty()) add_goldstone_identity(legs, vectors, Order::leading);
  }

  void add_broken_symmetry_laws(Order order) {
    const bool has_goldstones = std::ranges::any_of(
        model_.particles, [](const Particle& p) { return p.goldstone.has_value(); });
    for (const Legs& legs : growth_candidates(order)) {
      const std::optional<Process> process = process_of(theory_, legs);
      if (!process) continue;
      plan_.push_back({Law::growth, legs, *process, 0, order});
      if (!has_goldstones || legs.size() > 4) continue;
      plan_.push_back({Law::gauge_equality, legs, *process, 0, order});
      const auto vector = std::ranges::find_if(
          legs, [&](int leg) { return model_.particles[leg].goldstone.has_value(); });
      if (vector != legs.end()) add_goldstone_identity(legs, {*vector}, order);
      if (order == Order::leading) add_with_all_replaced(legs);
    }
    if (has_goldstones && order == Order::leading) {
      for (const Legs& legs : ward_candidates()) add_with_all_replaced(legs);
    }
    for (const auto& [legs, traits] : rules_) {
      if (traits.has(order) && has_goldstone(legs) && count(legs, is_gravitational) == 0 &&
          std::ssize(legs) <= (full_ ? 5 : 4))
        add_goldstone_vertex(legs, order);
    }
  }

  const Theory& theory_;
  const Model& model_;
  bool full_;
  std::map<Legs, Traits> rules_;
  std::map<int, std::vector<Pair>> pairs_at_;
  std::set<std::tuple<Legs, Legs, Order>> goldstone_identities_;
  std::vector<Identity> plan_;
};

}  // namespace

std::vector<Identity> plan_identities(const Theory& theory, const std::vector<bool>& present,
                                      bool full) {
  return Planner(theory, present, full).plan();
}

std::optional<Process> process_through(const Theory& theory, const Legs& legs) {
  if (legs.size() > 3) return process_of(theory, legs);
  const Model& model = theory.model();
  const auto rank = [&](int leg) {
    return std::pair(
        model.particles[leg].spin == Spin::fermion ? -1 : twice(model.particles[leg].spin),
        model.particles[leg].massless());
  };
  const Legs pair = without_leg(legs, *std::ranges::max_element(legs, {}, rank));
  return process_of(theory, with_legs(pair, conjugate(model, pair)));
}

std::vector<Identity> goldstone_variants(const Model& model, const Identity& identity) {
  const Process& process = identity.process;
  std::vector<Identity> variants;
  std::set<Legs> seen;
  for (LegSet replaced = 1; replaced <= process.all_legs(); ++replaced) {
    Legs vectors;
    for (int leg = 0; leg < process.legs(); ++leg) {
      if ((replaced >> leg & 1) != 0) vectors.push_back(crossed_particle(model, process, leg));
    }
    const auto has_goldstone = [&](int leg) { return model.particles[leg].goldstone.has_value(); };
    if (std::ranges::all_of(vectors, has_goldstone) && seen.insert(sorted(vectors)).second)
      variants.push_back({Law::goldstone, identity.legs, process, replaced, identity.order});
  }
  return variants;
}

std::vector<Identity> plan_unitarity(const Theory& theory) {
  constexpr std::size_t most_processes = 16;
  const Model& model = theory.model();
  std::vector<Identity> plan;
  std::set<std::multiset<Spin>> kinds;
  for (const auto& [legs, terms] : theory.table().rules()) {
    const auto spoils_unitarity = [&](TermId id) {
      const Term& term = theory.term(id);
      return (term.order != Order::leading || term.is_gravitational) && !term.has_goldstone &&
             !term.is_barred && theory.is_on(id);
    };
    std::multiset<Spin> spins;
    for (const int leg : legs) spins.insert(model.particles[leg].spin);
    if (legs.size() > 5 || plan.size() == most_processes || kinds.contains(spins) ||
        std::ranges::none_of(terms, spoils_unitarity))
      continue;
    const std::optional<Process> process = process_through(theory, legs);
    if (!process) continue;
    kinds.insert(spins);
    plan.push_back(
        {Law::unitarity, sorted(crossed_legs(model, *process)), *process, 0, Order::higher});
  }
  return plan;
}

}  // namespace helicheck::laws
