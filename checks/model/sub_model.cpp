#include "checks/model/sub_model.h"

#include <algorithm>
#include <bit>
#include <set>

#include "base/error.h"
#include "model/process.h"

namespace helicheck::laws {
namespace {

/// Grows the lines of each set of legs but the last from those of its subsets, and then walks back
/// from the last leg. A line knows the fewest insertions behind it and ahead of it, which tells
/// which terms of a vertex fit into the bound.
class DiagramWalk {
 public:
  DiagramWalk(const Theory& theory, const std::vector<int>& legs, const TermSelection& selection)
      : theory_(theory),
        selection_(selection),
        legs_(legs),
        trunk_((LegSet{1} << (legs.size() - 1)) - 1),
        lines_of_(trunk_ + 1) {
    for (const TermId id : theory.added_terms())
      added_.push_back({sorted(theory.vertex_of(id).particles), {id}});
  }

  std::vector<TermId> terms() {
    for (int leg = 0; leg + 1 < std::ssize(legs_); ++leg) line_for(LegSet{1} << leg, legs_[leg], 0);
    for (LegSet set = 3; set <= trunk_; ++set) {
      for_each_partition(set, lines_of_, legs_.size(),
                         [&](const std::vector<int>& parts) { join(set, parts); });
    }
    for (const int line : lines_of_[trunk_]) lines_[line].ahead = 0;
    std::set<TermId> used;
    for (auto join = joins_.rbegin(); join != joins_.rend(); ++join) {
      const int elsewhere = lines_[join->line].ahead + join->behind;
      const int least = *fewest_insertions(*join->rule);
      if (elsewhere + least > bound()) continue;
      for (const TermId id : join->rule->terms) {
        if (is_selected(id) && elsewhere + insertions(id) <= bound()) used.insert(id);
      }
      for (const int part : join->parts)
        lines_[part].ahead = std::min(lines_[part].ahead, elsewhere + least - lines_[part].behind);
    }
    return {used.begin(), used.end()};
  }

 private:
  static constexpr int unreached = 1000;
  struct Line {
    int particle;
    int behind;
    int ahead = unreached;
  };
  struct Join {
    const Rule* rule;
    std::vector<int> parts;
    int behind;
    int line;
  };

  int bound() const { return selection_.order == Order::linear ? 1 : 0; }
  int insertions(TermId id) const {
    return selection_.order == Order::higher ? 0 : static_cast<int>(theory_.term(id).order);
  }

  bool is_selected(TermId id) const {
    const Term& term = theory_.term(id);
    return !term.is_barred && (selection_.induced || !term.is_induced) &&
           (selection_.goldstones || !term.has_goldstone) &&
           (selection_.gravity || !term.is_gravitational) && insertions(id) <= bound() &&
           theory_.is_on(id);
  }

  std::optional<int> fewest_insertions(const Rule& rule) {
    const auto [entry, is_new] = fewest_.try_emplace(&rule);
    for (std::size_t i = 0; is_new && i < rule.terms.size() && entry->second != 0; ++i) {
      const TermId id = rule.terms[i];
      if (insertions(id) < entry->second.value_or(unreached) && is_selected(id))
        entry->second = insertions(id);
    }
    return entry->second;
  }

  int line_for(LegSet set, int particle, int behind) {
    for (const int line : lines_of_[set]) {
      if (lines_[line].particle != particle) continue;
      lines_[line].behind = std::min(lines_[line].behind, behind);
      return line;
    }
    lines_.push_back({particle, behind});
    return lines_of_[set].emplace_back(lines_.size() - 1);
  }

  void join(LegSet set, const std::vector<int>& parts) {
    Legs given;
    int behind = 0;
    for (const int line : parts) {
      given.push_back(lines_[line].particle);
      behind += lines_[line].behind;
    }
    if (behind > bound()) return;
    std::ranges::sort(given);
    const auto complete = [&](const Rule& rule, int open) {
      if (set == trunk_ && open != legs_.back()) return;
      const std::optional<int> least = fewest_insertions(rule);
      if (!least || behind + *least > bound()) return;
      const int line = line_for(set, theory_.model().antiparticle(open), behind + *least);
      joins_.push_back({&rule, parts, behind, line});
    };
    for (const auto [rule, open] : theory_.table().completions(given))
      complete(theory_.table().rules()[rule], open);
    for (const Rule& rule : added_) {
      Legs rest;
      std::ranges::set_difference(rule.legs, given, std::back_inserter(rest));
      if (rest.size() == 1 && rule.legs.size() == given.size() + 1) complete(rule, rest[0]);
    }
  }

  const Theory& theory_;
  const TermSelection& selection_;
  const std::vector<int>& legs_;
  LegSet trunk_;
  std::vector<Rule> added_;
  std::vector<Line> lines_;
  std::vector<std::vector<int>> lines_of_;
  std::vector<Join> joins_;
  std::map<const Rule*, std::optional<int>> fewest_;
};

void add_parameters_of(const Expr& formula, const Theory& theory, Parameters& parameters) {
  for (const std::string& name : symbols_of(formula)) {
    if (parameters.find(name) == nullptr && theory.model().parameters.find(name) != nullptr)
      parameters.add({name, exact_formula(theory.value(Expr::symbol(name)))});
  }
}

}  // namespace

std::vector<TermId> terms_in_diagrams(const Theory& theory, const std::vector<int>& legs,
                                      const TermSelection& selection) {
  return DiagramWalk(theory, legs, selection).terms();
}

SubModel sub_model(const Theory& theory, const std::vector<TermId>& terms,
                   const std::vector<int>& external_particles, Gauge gauge) {
  SubModel part;
  Model& model = part.model;
  model.request = {.name = theory.model().request.name, .gauge = gauge};
  model.particles = theory.model().particles;
  // The identities are those of the first order in the KK fields.
  model.linear_in_kaluza_klein = true;
  std::set<int> used(external_particles.begin(), external_particles.end());
  std::map<std::pair<int, Order>, std::size_t> positions;
  for (const TermId id : terms) {
    const Term& term = theory.term(id);
    if (term.has_goldstone && gauge == Gauge::unitary) continue;
    const Vertex& whole = theory.vertex_of(id);
    if (!whole.unsupported.empty())
      throw Unsupported(whole.name + " is not supported: " + whole.unsupported);
    const auto [position, is_new] =
        positions.try_emplace({term.vertex, term.order}, model.vertices.size());
    if (is_new) {
      model.vertices.push_back({.name = whole.name,
                                .particles = whole.particles,
                                .orders = {{insertion_order, static_cast<int>(term.order)}}});
      part.ids.emplace_back();
      used.insert(whole.particles.begin(), whole.particles.end());
    }
    VertexTerm& copy = model.vertices[position->second].terms.emplace_back(theory.source_of(id));
    // No parameter of a model has such a name.
    const std::string name = '#' + std::to_string(id);
    const Number coupling = theory.coupling(id);
    if (!is_finite(coupling.re) || !is_finite(coupling.im))
      throw Unsupported("at these inputs a coupling of " + whole.name + " is not finite");
    model.parameters.add({name, exact_formula(coupling)});
    copy.coupling = Expr::symbol(name);
    add_parameters_of(copy.form_factor, theory, model.parameters);
    part.ids[position->second].push_back(id);
  }
  for (int index = 0; index < std::ssize(model.particles); ++index) {
    Particle& particle = model.particles[index];
    if (gauge == Gauge::unitary) particle.goldstone.reset();
    if (!used.contains(index) && !used.contains(particle.antiparticle)) {
      particle.mass = 0;
      particle.propagator.reset();
    }
    if (used.contains(index) && !particle.unsupported.empty())
      throw Unsupported(particle.name + " is not supported: " + particle.unsupported);
    if (twice(particle.spin) > 1 && !particle.massless() &&
        (!is_finite(theory.mass(index)) || theory.mass(index) == 0))
      throw Unsupported("at these inputs " + particle.name +
                        " loses its mass, and spin states with it");
    add_parameters_of(particle.mass, theory, model.parameters);
    if (!particle.propagator) continue;
    add_parameters_of(particle.propagator->denominator, theory, model.parameters);
    for (const VertexTerm& term : particle.propagator->numerator)
      add_parameters_of(term.coupling * term.form_factor, theory, model.parameters);
  }
  return part;
}

}  // namespace helicheck::laws
