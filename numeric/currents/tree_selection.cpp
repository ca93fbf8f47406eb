#include "numeric/currents/tree_selection.h"

#include <algorithm>
#include <functional>
#include <iterator>

namespace helicheck {
namespace {

void keep_common(std::optional<std::vector<int>>& diagrams, const std::vector<int>& others) {
  std::vector<int> common;
  std::ranges::set_intersection(diagrams ? *diagrams : others, others, std::back_inserter(common));
  diagrams = std::move(common);
}

}  // namespace

TreeTally& TreeTally::operator+=(const TreeTally& other) {
  kaluza_klein_lines += other.kaluza_klein_lines;
  std::ranges::transform(powers, other.powers, powers.begin(), std::plus());
  lines.insert(other.lines.begin(), other.lines.end());
  if (other.diagrams) keep_common(diagrams, *other.diagrams);
  return *this;
}

TreeSelection::TreeSelection(const Model& model, const Process& process)
    : model_(model),
      process_(process),
      parts_(parts_of(process)),
      most_kaluza_klein_lines_(kaluza_klein_lines_allowed(model, process)) {
  for (int part = 0; part < std::ssize(parts_); ++part) {
    const Selection& selection = parts_[part].selection;
    std::map<std::string, std::pair<OrderRange, OrderRange>> ranges;
    for (const auto& [order, most] : parts_[part].max_orders) ranges[order].first.most = most;
    for (const auto& [order, least] : selection.min_orders) ranges[order].first.least = least;
    for (const auto& [order, range] : selection.squared_orders) ranges[order].second = range;
    for (const auto& [order, both] : ranges)
      counters_.push_back({part, order, both.first, both.second});
  }
  for (int diagram = 0; diagram < std::ssize(process.chosen_diagrams); ++diagram) {
    for (const PlacedVertex& vertex : process.chosen_diagrams[diagram])
      diagrams_with_[vertex].push_back(diagram);
  }
}

void TreeSelection::add_vertex(TreeTally& tally, int vertex,
                               std::vector<std::pair<LegSet, int>> lines) const {
  const auto to_first_leg =
      std::ranges::find_if(lines, [](const auto& line) { return (line.first & 1) != 0; });
  const int home = innermost_part(process_, process_.all_legs() & ~to_first_leg->first);
  for (std::size_t k = 0; k < counters_.size(); ++k) {
    if (counters_[k].part == 0 || counters_[k].part == home)
      tally.powers[k] += power_of(model_, model_.vertices[vertex], counters_[k].order);
  }
  if (diagrams_with_.empty()) return;
  std::ranges::sort(lines);
  const auto known = diagrams_with_.find({vertex, std::move(lines)});
  keep_common(tally.diagrams, known == diagrams_with_.end() ? std::vector<int>() : known->second);
}

bool TreeSelection::add_line(TreeTally& tally, LegSet legs, int particle) const {
  if (process_.excluded.contains(particle)) return false;
  // A tree has at most legs - 3 internal lines, and a looser bound need not split any current.
  if (model_.particles[particle].kaluza_klein && most_kaluza_klein_lines_ < process_.legs() - 3)
    ++tally.kaluza_klein_lines;

  const bool from_first_leg = (legs & 1) != 0;
  const LegSet products = from_first_leg ? process_.all_legs() & ~legs : legs;
  const int outgoing = from_first_leg ? particle : model_.antiparticle(particle);
  // A line that would cut through a decay needs no test: no tree has both it and the parent.
  const int home = innermost_part(process_, products);
  if (parts_[home].legs == products) {
    tally.lines.emplace(home, parent_line);
    return can_be_parent(model_, outgoing, parts_[home]);
  }
  if (parts_[home].excluded.contains(particle)) return false;
  if (process_.is_t_channel(legs)) return true;
  for (const int part : {0, home}) {
    const Selection& selection = parts_[part].selection;
    for (const int named : selection.forbidden) {
      if (stands_for(model_, outgoing, named)) return false;
    }
    for (const std::set<int>& alternative : selection.required) {
      for (const int named : alternative) {
        if (stands_for(model_, outgoing, named)) tally.lines.emplace(part, named);
      }
    }
  }
  return true;
}

bool TreeSelection::may_grow(const TreeTally& tally) const {
  // A coupling order may be negative, so only a whole diagram can be held to its bounds.
  return tally.kaluza_klein_lines <= most_kaluza_klein_lines_ &&
         !(tally.diagrams && tally.diagrams->empty());
}

bool TreeSelection::is_selected(const TreeTally& diagram) const {
  for (std::size_t k = 0; k < counters_.size(); ++k) {
    if (!counters_[k].of_diagram.holds(diagram.powers[k])) return false;
  }
  for (int part = 0; part < std::ssize(parts_); ++part) {
    const auto has = [&](int line) { return diagram.lines.contains({part, line}); };
    if (parts_[part].parent != ProcessPart::no_parent && !has(parent_line)) return false;
    bool has_required = parts_[part].selection.required.empty();
    for (const std::set<int>& alternative : parts_[part].selection.required)
      has_required = has_required || std::ranges::all_of(alternative, has);
    if (!has_required) return false;
  }
  return may_grow(diagram);
}

std::vector<int> TreeSelection::squared_powers(const TreeTally& diagram) const {
  std::vector<int> powers = diagram.powers;
  for (std::size_t k = 0; k < counters_.size(); ++k) {
    if (counters_[k].squared == OrderRange()) powers[k] = 0;
  }
  return powers;
}

bool TreeSelection::interfere(const std::vector<int>& powers,
                              const std::vector<int>& others) const {
  for (std::size_t k = 0; k < counters_.size(); ++k) {
    if (!counters_[k].squared.holds(powers[k] + others[k])) return false;
  }
  return true;
}

}  // namespace helicheck
