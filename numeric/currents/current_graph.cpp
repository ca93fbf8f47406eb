#include "numeric/currents/current_graph.h"

#include <algorithm>
#include <bit>
#include <tuple>

namespace helicheck {
namespace {

using Line = CurrentGraph::Current;

/// The number of internal KK lines, then each bounded coupling order. Currents that differ in it
/// must be kept apart.
using Tally = std::vector<int>;

class CurrentFinder {
 public:
  CurrentFinder(const Model& model, const Process& process)
      : model_(model), process_(process), light_lines_(process.all_legs() + 1) {
    bounds_.push_back(kaluza_klein_lines_allowed(model, process));
    for (const auto& [name, bound] : process.max_orders) bounds_.push_back(bound);
    for (int vertex = 0; vertex < std::ssize(model.vertices); ++vertex) {
      std::vector<int> content = model.vertices[vertex].particles;
      std::ranges::sort(content);
      for (std::size_t open = 0; open < content.size(); ++open) {
        if (open > 0 && content[open] == content[open - 1]) continue;
        std::vector<int> given = content;
        given.erase(given.begin() + open);
        completions_.emplace(given, std::pair(vertex, content[open]));
      }
      most_parts_ = std::max(most_parts_, content.size() - 1);
    }
    for (int leg = 0; leg < process.legs(); ++leg) {
      const int particle = crossed_particle(model, process, leg);
      const Spin spin = model.particles[particle].spin;
      if (spin == Spin::fermion) fermions_ |= LegSet{1} << leg;
      if (spin == Spin::tensor) tensors_ |= LegSet{1} << leg;
      line_for({LegSet{1} << leg, particle}, Tally(bounds_.size(), 0));
    }
  }

  CurrentGraph find() {
    for (LegSet legs = 1; legs < process_.all_legs(); ++legs) {
      if (is_light(legs) && !std::has_single_bit(legs)) split({legs, false}, legs, {});
    }
    for (LegSet legs = 1; legs < process_.all_legs(); ++legs) {
      if (!light_lines_[legs].empty()) close(legs);
    }
    return std::move(graph_);
  }

 private:
  struct Target {
    LegSet legs;
    bool amputated;
  };

  /// A spin-2 leg counts twice, which gives the shortest tapes: up to five legs T^{mu nu} is then
  /// mostly built once for all five states. The low bits make any two sets differ.
  long weight(LegSet legs) const {
    return (long{std::popcount(legs) + std::popcount(legs & tensors_)} << 16) + legs;
  }

  bool is_light(LegSet legs) const {
    const LegSet others = process_.all_legs() & ~legs;
    return std::has_single_bit(legs) ||
           (!std::has_single_bit(others) && weight(legs) < weight(others));
  }

  /// The sign that sorts the fermions of `first`, followed by those of `second`.
  int merging_sign(LegSet first, LegSet second) const {
    int exchanges = 0;
    for (LegSet rest = first & fermions_; rest != 0; rest &= rest - 1) {
      exchanges += std::popcount(second & fermions_ & ((rest & -rest) - 1));
    }
    return exchanges % 2 == 0 ? 1 : -1;
  }

  /// A vertex reads psi-bar ... psi, so the antifermion comes first. Bosons commute.
  int fermion_sign(std::vector<int> lines) const {
    std::ranges::stable_partition(lines, [&](int line) {
      return model_.particles[graph_.currents[line].particle].is_antifermion();
    });
    LegSet merged = 0;
    int sign = 1;
    for (const int line : lines) {
      sign *= merging_sign(merged, graph_.currents[line].legs);
      merged |= graph_.currents[line].legs;
    }
    return sign;
  }

  int line_for(const Line& line, const Tally& tally) {
    const auto [entry, is_new] = known_.try_emplace(
        {line.legs, line.amputated, line.particle, tally}, graph_.currents.size());
    if (is_new) {
      graph_.currents.push_back(line);
      tallies_.push_back(tally);
      if (!line.amputated) light_lines_[line.legs].push_back(entry->second);
    }
    return entry->second;
  }

  void split(Target target, LegSet left, const std::vector<int>& parts) {
    if (left == 0) return join(target, parts);
    if (parts.size() == most_parts_) return;
    const LegSet lowest = left & -left;
    const LegSet optional = left & ~lowest;
    for (LegSet more = optional;; more = (more - 1) & optional) {
      const LegSet part = lowest | more;
      const bool too_heavy =
          target.amputated && weight(part) > weight(process_.all_legs() & ~target.legs);
      if (part != target.legs && !too_heavy) {
        for (const int line : light_lines_[part]) {
          std::vector<int> longer = parts;
          longer.push_back(line);
          split(target, left & ~part, longer);
        }
      }
      if (more == 0) break;
    }
  }

  void join(Target target, std::vector<int> parts) {
    const auto particle_of = [&](int line) { return graph_.currents[line].particle; };
    std::ranges::stable_sort(parts, {}, particle_of);
    std::vector<int> given(parts.size());
    std::ranges::transform(parts, given.begin(), particle_of);
    for (auto [entry, end] = completions_.equal_range(given); entry != end; ++entry) {
      const auto [vertex, open] = entry->second;
      const int particle = model_.antiparticle(open);
      Tally tally = tally_of(model_.vertices[vertex], parts);
      if (!target.amputated && model_.particles[particle].kaluza_klein) ++tally[0];
      if (tally[0] > bounds_[0] || (!target.amputated && process_.excluded.contains(particle)))
        continue;
      CurrentGraph::Join made{vertex, {}, fermion_sign(parts)};
      std::vector<int> waiting = parts;
      for (const int wanted : model_.vertices[vertex].particles) {
        const auto next = std::ranges::find(waiting, wanted, particle_of);
        made.lines.push_back(next == waiting.end() ? CurrentGraph::own_line : *next);
        if (next != waiting.end()) waiting.erase(next);
      }
      const int line = line_for({target.legs, particle, target.amputated}, tally);
      graph_.currents[line].joins.push_back(std::move(made));
    }
  }

  Tally tally_of(const Vertex& vertex, const std::vector<int>& parts) const {
    Tally tally{0};
    for (const auto& [name, bound] : process_.max_orders) {
      tally.push_back(vertex.orders.contains(name) ? vertex.orders.at(name) : 0);
    }
    for (const int line : parts)
      std::ranges::transform(tally, tallies_[line], tally.begin(), std::plus());
    return tally;
  }

  void close(LegSet heaviest) {
    const LegSet others = process_.all_legs() & ~heaviest;
    const int first = static_cast<int>(graph_.currents.size());
    split({others, true}, others, {});
    for (int rest = first; rest < std::ssize(graph_.currents); ++rest) {
      for (const int line : light_lines_[heaviest]) {
        bool fits =
            graph_.currents[line].particle == model_.antiparticle(graph_.currents[rest].particle);
        for (std::size_t i = 0; i < bounds_.size(); ++i)
          fits = fits && tallies_[line][i] + tallies_[rest][i] <= bounds_[i];
        if (fits) graph_.closures.push_back({line, rest, fermion_sign({line, rest})});
      }
    }
  }

  const Model& model_;
  const Process& process_;
  LegSet fermions_ = 0;
  LegSet tensors_ = 0;
  std::size_t most_parts_ = 0;
  Tally bounds_;
  /// From all particles of a vertex but one, to the vertex and that particle.
  std::multimap<std::vector<int>, std::pair<int, int>> completions_;
  std::map<std::tuple<LegSet, bool, int, Tally>, int> known_;
  std::vector<std::vector<int>> light_lines_;
  std::vector<Tally> tallies_;
  CurrentGraph graph_;
};

/// Keeps the external legs and the lines that lead to a closure.
CurrentGraph pruned(CurrentGraph all, int legs) {
  std::vector<bool> alive(all.currents.size());
  std::fill_n(alive.begin(), legs, true);
  for (const auto& closure : all.closures) alive[closure.line] = alive[closure.amputated] = true;
  std::set<int> vertices;
  for (std::size_t line = all.currents.size(); line-- > 0;) {
    if (!alive[line]) continue;
    for (const auto& join : all.currents[line].joins) {
      vertices.insert(join.vertex);
      for (const int part : join.lines) alive[std::max(part, 0)] = true;
    }
  }
  CurrentGraph kept{{}, std::move(all.closures), {vertices.begin(), vertices.end()}};
  std::vector<int> position(all.currents.size());
  for (std::size_t line = 0; line < all.currents.size(); ++line) {
    if (!alive[line]) continue;
    position[line] = static_cast<int>(kept.currents.size());
    for (auto& join : kept.currents.emplace_back(std::move(all.currents[line])).joins) {
      for (int& part : join.lines) part = part == CurrentGraph::own_line ? part : position[part];
    }
  }
  for (auto& closure : kept.closures)
    closure = {position[closure.line], position[closure.amputated], closure.sign};
  return kept;
}

}  // namespace

CurrentGraph find_currents(const Model& model, const Process& process) {
  CurrentGraph graph = pruned(CurrentFinder(model, process).find(), process.legs());
  if (graph.closures.empty()) throw_no_diagram(model, process);
  for (const int vertex : graph.vertices) require_supported(model, process, model.vertices[vertex]);
  return graph;
}

}  // namespace helicheck
