#include "model/diagram_filter.h"

#include <algorithm>

namespace helicheck {

bool judges_whole_diagrams(const Process& process) {
  return selects_lines(process) || process.selection != Selection();
}

DiagramFilter::DiagramFilter(const Model& model, const std::vector<Vertex>& vertices,
                             const Process& process)
    : model_(model),
      vertices_(vertices),
      process_(process),
      parts_(parts_of(process)),
      chosen_(process.chosen_diagrams.begin(), process.chosen_diagrams.end()) {}

DiagramFilter::Line DiagramFilter::line_of(LegSet legs, int particle) const {
  if ((legs & 1) != 0) return {process_.all_legs() & ~legs, particle};
  return {legs, model_.antiparticle(particle)};
}

int DiagramFilter::decay_along(const Line& line) const {
  const int part = innermost_part(process_, line.beyond);
  return parts_[part].legs == line.beyond ? part : 0;
}

std::vector<int> DiagramFilter::parts_around(LegSet legs) const {
  if (process_.chain.empty()) return {0};
  return {0, innermost_part(process_, legs)};
}

bool DiagramFilter::allows_line(LegSet legs, int particle) const {
  if (process_.excluded.contains(particle)) return false;
  if (process_.chain.empty() && process_.selection.forbidden.empty()) return true;
  const Line line = line_of(legs, particle);
  const auto is_line = [&](int named) { return stands_for(model_, line.particle, named); };
  for (const ProcessPart& part : process_.chain) {
    const LegSet shared = part.legs & line.beyond;
    if (shared != 0 && shared != part.legs && shared != line.beyond) return false;
  }
  if (const int decay = decay_along(line))
    return can_be_parent(model_, line.particle, parts_[decay]);
  return std::ranges::none_of(parts_around(line.beyond), [&](int part) {
    return parts_[part].excluded.contains(particle) ||
           (!process_.is_t_channel(legs) &&
            std::ranges::any_of(parts_[part].selection.forbidden, is_line));
  });
}

std::vector<DiagramFilter::Content> DiagramFilter::contents(const Diagrams& diagrams,
                                                            const Diagram& diagram) const {
  std::vector<Content> found(parts_.size());
  diagrams.for_each_branch(diagram, [&](int number) {
    const Branch& branch = diagrams.branches[number];
    // A vertex belongs where the line that comes from the first leg leads.
    LegSet beyond = branch.legs;
    for (const int child : branch.children) {
      if (child != Branch::none && (diagrams.branches[child].legs & 1) != 0)
        beyond = process_.all_legs() & ~diagrams.branches[child].legs;
    }
    for (const int part : parts_around(beyond)) found[part].vertices.push_back(branch.vertex);
    if (number == diagram.top || process_.is_t_channel(branch.legs)) return;
    const Line line = line_of(branch.legs, branch.particle);
    if (const int decay = decay_along(line)) {
      found[decay].has_parent_line = true;
    } else {
      for (const int part : parts_around(line.beyond))
        found[part].s_channels.push_back(line.particle);
    }
  });
  return found;
}

int DiagramFilter::power_in(const Content& content, const std::string& order) const {
  int power = 0;
  for (const int vertex : content.vertices) power += power_of(model_, vertices_[vertex], order);
  return power;
}

bool DiagramFilter::fits(const ProcessPart& part, const Content& content) const {
  if (part.parent != ProcessPart::no_parent && !content.has_parent_line) return false;
  for (const auto& [order, most] : part.max_orders) {
    if (power_in(content, order) > most) return false;
  }
  for (const auto& [order, least] : part.selection.min_orders) {
    if (power_in(content, order) < least) return false;
  }
  const auto is_there = [&](int named) {
    return std::ranges::any_of(content.s_channels,
                               [&](int particle) { return stands_for(model_, particle, named); });
  };
  const auto all_are_there = [&](const std::set<int>& lines) {
    return std::ranges::all_of(lines, is_there);
  };
  return part.selection.required.empty() ||
         std::ranges::any_of(part.selection.required, all_are_there);
}

bool DiagramFilter::is_chosen(const Diagrams& diagrams, const Diagram& diagram) const {
  if (chosen_.empty()) return true;
  std::set<PlacedVertex> vertices;
  diagrams.for_each_branch(diagram, [&](int number) {
    const Branch& branch = diagrams.branches[number];
    PlacedVertex placed{
        branch.vertex,
        {{process_.all_legs() & ~branch.legs, model_.antiparticle(branch.particle)}}};
    for (const int child : branch.children) {
      if (child != Branch::none)
        placed.lines.emplace_back(diagrams.branches[child].legs, diagrams.branches[child].particle);
    }
    std::ranges::sort(placed.lines);
    vertices.insert(std::move(placed));
  });
  return chosen_.contains(vertices);
}

bool DiagramFilter::interfere(const std::vector<int>& powers,
                              const std::vector<int>& others) const {
  std::size_t k = 0;
  for (const ProcessPart& part : parts_) {
    for (const auto& [order, range] : part.selection.squared_orders) {
      if (!range.holds(powers[k] + others[k])) return false;
      ++k;
    }
  }
  return true;
}

void DiagramFilter::apply(Diagrams& diagrams) const {
  if (!judges_whole_diagrams(process_)) return;
  // By their powers of the orders that have a squared bound.
  std::map<std::vector<int>, int> groups;
  std::vector<std::pair<Diagram, std::vector<int>>> fitting;
  for (const Diagram& diagram : diagrams.list) {
    const std::vector<Content> found = contents(diagrams, diagram);
    const auto fit = [&](const ProcessPart& part, const Content& content) {
      return fits(part, content);
    };
    if (!std::ranges::equal(parts_, found, fit) || !is_chosen(diagrams, diagram)) continue;
    std::vector<int> powers;
    for (std::size_t part = 0; part < parts_.size(); ++part) {
      for (const auto& [order, range] : parts_[part].selection.squared_orders)
        powers.push_back(power_in(found[part], order));
    }
    groups.emplace(powers, 0);
    fitting.emplace_back(diagram, std::move(powers));
  }
  std::erase_if(groups, [&, all = groups](const auto& group) {
    return std::ranges::none_of(
        all, [&](const auto& other) { return interfere(group.first, other.first); });
  });
  diagrams.groups = 0;
  for (auto& [powers, number] : groups) number = diagrams.groups++;
  diagrams.interferences.clear();
  for (const auto& [powers, number] : groups) {
    for (const auto& [others, other] : groups) {
      if (number <= other && interfere(powers, others))
        diagrams.interferences.emplace_back(number, other);
    }
  }
  diagrams.list.clear();
  for (const auto& [diagram, powers] : fitting) {
    if (groups.contains(powers)) diagrams.list.push_back({diagram.top, groups.at(powers)});
  }
}

}  // namespace helicheck
