#include "numeric/currents/current_graph.h"

#include <algorithm>
#include <bit>
#include <tuple>

#include "base/interrupt.h"
#include "numeric/currents/tree_selection.h"
#include "numeric/currents/vertex_index.h"

namespace helicheck {
namespace {

class CurrentFinder {
 public:
  using Current = CurrentGraph::Current;

  CurrentFinder(const Model& model, const Process& process)
      : model_(model),
        process_(process),
        selection_(model, process),
        vertices_(model, process.legs()),
        light_currents_(process.all_legs() + 1) {
    for (int leg = 0; leg < process.legs(); ++leg) {
      const int particle = crossed_particle(model, process, leg);
      if (model.particles[particle].is_fermion()) fermions_ |= LegSet{1} << leg;
      if (model.particles[particle].spin == Spin::tensor) tensors_ |= LegSet{1} << leg;
      current_for({LegSet{1} << leg, particle}, selection_.of_leg());
    }
  }

  CurrentGraph find(Grouping grouping) {
    std::vector<int> parts;
    for (LegSet legs = 1; legs < process_.all_legs(); ++legs) {
      if (is_light(legs) && !std::has_single_bit(legs)) split({legs, false}, legs, parts);
    }
    for (LegSet legs = 1; legs < process_.all_legs(); ++legs) {
      if (!light_currents_[legs].empty()) close(legs);
    }
    if (grouping == Grouping::by_diagram) {
      group_by_diagram();
    } else if (has_squared_orders(process_)) {
      group_by_orders();
    }
    return std::move(graph_);
  }

 private:
  /// The currents that are being looked for, of any particle.
  struct Wanted {
    LegSet legs;
    bool amputated;
  };

  /// A spin-2 leg counts twice, which gives the shortest tapes: up to five legs T^{mu nu} is then
  /// mostly built once for all five states. Adding the set itself breaks every tie.
  long weight(LegSet legs) const {
    return (long{std::popcount(legs) + std::popcount(legs & tensors_)} << 16) + legs;
  }

  bool is_light(LegSet legs) const {
    const LegSet others = process_.all_legs() & ~legs;
    return std::has_single_bit(legs) ||
           (!std::has_single_bit(others) && weight(legs) < weight(others));
  }

  /// The sign of the permutation that sorts the external fermions of these currents.
  int fermion_sign(const std::vector<int>& currents) const {
    LegSet earlier = 0;
    int exchanges = 0;
    for (const int current : currents) {
      if (current == CurrentGraph::open_leg) continue;
      const LegSet next = graph_.currents[current].legs & fermions_;
      for (int leg = 0; leg < process_.legs(); ++leg) {
        if ((next >> leg & 1) != 0) exchanges += std::popcount(earlier >> leg);
      }
      earlier |= next;
    }
    return exchanges % 2 == 0 ? 1 : -1;
  }

  int current_for(const Current& current, const TreeTally& tally) {
    const auto [entry, is_new] = known_.try_emplace(
        {current.legs, current.amputated, current.particle, tally}, graph_.currents.size());
    if (is_new) {
      graph_.currents.push_back(current);
      tallies_.push_back(tally);
      if (!current.amputated) light_currents_[current.legs].push_back(entry->second);
    }
    return entry->second;
  }

  /// Goes through the ways to cover the legs that are `left` with further light currents.
  void split(Wanted wanted, LegSet left, std::vector<int>& parts) {
    if (left == 0) return join(wanted, parts);
    if (parts.size() >= vertices_.most_given()) return;
    // The next part has the lowest leg, so that each partition comes up once.
    const LegSet lowest = left & -left;
    const LegSet optional = left & ~lowest;
    for (LegSet more = optional;; more = (more - 1) & optional) {
      const LegSet part = lowest | more;
      const bool too_heavy =
          wanted.amputated && weight(part) > weight(process_.all_legs() & ~wanted.legs);
      if (part != wanted.legs && !too_heavy) {
        for (const int current : light_currents_[part]) {
          parts.push_back(current);
          split(wanted, left & ~part, parts);
          parts.pop_back();
        }
      }
      if (more == 0) break;
    }
  }

  void join(Wanted wanted, const std::vector<int>& parts) {
    heed_interrupt();
    const auto particle_of = [&](int current) { return graph_.currents[current].particle; };
    std::vector<int> given(parts.size());
    std::ranges::transform(parts, given.begin(), particle_of);
    for (const auto [vertex, open] : vertices_.completions(given)) {
      const int particle = model_.antiparticle(open);
      TreeTally tally = selection_.of_leg();
      if (!wanted.amputated && !selection_.add_line(tally, wanted.legs, particle)) continue;
      std::vector<std::pair<LegSet, int>> lines{{process_.all_legs() & ~wanted.legs, open}};
      for (const int part : parts) {
        tally += tallies_[part];
        lines.emplace_back(graph_.currents[part].legs, particle_of(part));
      }
      selection_.add_vertex(tally, vertex, std::move(lines));
      if (!selection_.may_grow(tally)) continue;

      // A vertex is (anti)symmetric in identical particles, so one seating of them is enough.
      std::vector<int> seated;
      std::vector<int> waiting = parts;
      for (const int at_leg : model_.vertices[vertex].particles) {
        const auto next = std::ranges::find(waiting, at_leg, particle_of);
        seated.push_back(next == waiting.end() ? CurrentGraph::open_leg : *next);
        if (next != waiting.end()) waiting.erase(next);
      }
      const int sign = fermion_sign(seated);
      const int current = current_for({wanted.legs, particle, wanted.amputated}, tally);
      graph_.currents[current].joins.push_back({vertex, std::move(seated), sign});
    }
  }

  /// Adds the diagrams whose heaviest branch has these legs.
  void close(LegSet legs) {
    const LegSet others = process_.all_legs() & ~legs;
    const int first = static_cast<int>(graph_.currents.size());
    std::vector<int> parts;
    split({others, true}, others, parts);
    for (int amputated = first; amputated < std::ssize(graph_.currents); ++amputated) {
      const int particle = model_.antiparticle(graph_.currents[amputated].particle);
      for (const int heaviest : light_currents_[legs]) {
        if (graph_.currents[heaviest].particle != particle) continue;
        const CurrentGraph::Closure closure{heaviest, amputated,
                                            fermion_sign({heaviest, amputated})};
        if (selection_.is_selected(tally_of(closure))) graph_.closures.push_back(closure);
      }
    }
  }

  TreeTally tally_of(const CurrentGraph::Closure& closure) const {
    TreeTally tally = tallies_[closure.heaviest];
    return tally += tallies_[closure.amputated];
  }

  void group_by_diagram() {
    graph_.groups = static_cast<int>(process_.chosen_diagrams.size());
    for (CurrentGraph::Closure& closure : graph_.closures)
      closure.group = tally_of(closure).diagrams.value().front();
  }

  /// Drops the closures that interfere with none.
  void group_by_orders() {
    std::map<std::vector<int>, std::vector<CurrentGraph::Closure>> by_powers;
    for (const CurrentGraph::Closure& closure : graph_.closures)
      by_powers[selection_.squared_powers(tally_of(closure))].push_back(closure);
    graph_.closures.clear();
    std::vector<std::vector<int>> kept;
    for (const auto& group : by_powers) {
      const auto is_partner = [&](const auto& other) {
        return selection_.interfere(group.first, other.first);
      };
      if (std::ranges::none_of(by_powers, is_partner)) continue;
      kept.push_back(group.first);
      for (int other = 0; other <= graph_.groups; ++other) {
        if (selection_.interfere(kept[other], group.first))
          graph_.interferences.emplace_back(other, graph_.groups);
      }
      for (const CurrentGraph::Closure& closure : group.second)
        graph_.closures.emplace_back(closure).group = graph_.groups;
      ++graph_.groups;
    }
  }

  const Model& model_;
  const Process& process_;
  TreeSelection selection_;
  VertexIndex vertices_;
  LegSet fermions_ = 0;
  LegSet tensors_ = 0;
  std::map<std::tuple<LegSet, bool, int, TreeTally>, int> known_;
  /// By their legs.
  std::vector<std::vector<int>> light_currents_;
  /// By current.
  std::vector<TreeTally> tallies_;
  CurrentGraph graph_;
};

/// Keeps the external legs and the currents that lead to a closure.
CurrentGraph pruned(CurrentGraph all, int legs) {
  std::vector<bool> needed(all.currents.size());
  std::fill_n(needed.begin(), legs, true);
  for (const auto& closure : all.closures)
    needed[closure.heaviest] = needed[closure.amputated] = true;
  std::set<int> vertices;
  for (std::size_t current = all.currents.size(); current-- > 0;) {
    if (!needed[current]) continue;
    for (const auto& join : all.currents[current].joins) {
      vertices.insert(join.vertex);
      for (const int part : join.currents) {
        if (part != CurrentGraph::open_leg) needed[part] = true;
      }
    }
  }
  CurrentGraph kept{{},
                    std::move(all.closures),
                    {vertices.begin(), vertices.end()},
                    all.groups,
                    std::move(all.interferences)};
  std::vector<int> position(all.currents.size());
  for (std::size_t current = 0; current < all.currents.size(); ++current) {
    if (!needed[current]) continue;
    position[current] = static_cast<int>(kept.currents.size());
    for (auto& join : kept.currents.emplace_back(std::move(all.currents[current])).joins) {
      for (int& part : join.currents) part = part == CurrentGraph::open_leg ? part : position[part];
    }
  }
  for (auto& closure : kept.closures)
    closure = {position[closure.heaviest], position[closure.amputated], closure.sign,
               closure.group};
  return kept;
}

}  // namespace

CurrentGraph find_currents(const Model& model, const Process& process, Grouping grouping) {
  CurrentGraph graph = pruned(CurrentFinder(model, process).find(grouping), process.legs());
  if (graph.closures.empty()) throw_no_diagram(model, process);
  for (const int vertex : graph.vertices) require_supported(model, process, model.vertices[vertex]);
  return graph;
}

}  // namespace helicheck
