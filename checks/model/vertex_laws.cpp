#include "checks/model/vertex_laws.h"

#include <fmt/core.h>

#include <algorithm>
#include <optional>
#include <set>

#include "analysis/explicit_rule.h"
#include "base/error.h"

namespace helicheck::laws {
namespace {

/// A sum that must vanish, term by term.
using Summands = std::vector<std::pair<TermId, Number>>;

class VertexLaw {
 public:
  VertexLaw(const Theory& theory, const Legs& legs, const Setup& setup, std::uint64_t seed)
      : theory_(theory),
        model_(theory.model()),
        legs_(legs),
        setup_(setup),
        random_(seed),
        arguments_(random_arguments(model_, legs, random_)) {}

  std::vector<Summands> hermiticity() {
    std::vector<int> antiparticles;
    for (const int particle : legs_) antiparticles.push_back(model_.antiparticle(particle));
    Summands sum = summands(antiparticles, conjugated(model_, legs_, arguments_));
    for (auto& [id, value] : sum) value = conj(value);
    std::ranges::move(summands(legs_, arguments_), std::back_inserter(sum));
    if (has_absorptive_part_) throw Unsupported("a form factor has an absorptive part");
    return {sum};
  }

  std::vector<Summands> exchange_symmetry() {
    std::vector<VertexArguments> variants;
    for (int leg = 1; leg < std::ssize(legs_); ++leg) {
      if (legs_[leg] == legs_[leg - 1])
        variants.push_back(exchanged(model_, legs_, arguments_, leg - 1, leg));
    }
    return differences(variants);
  }

  std::vector<Summands> symmetric_indices() {
    std::vector<std::size_t> tensors;
    for (std::size_t leg = 0; leg < legs_.size(); ++leg) {
      if (model_.particles[legs_[leg]].spin != Spin::tensor) continue;
      tensors.push_back(leg);
      for (Number& z : arguments_[leg].wave) z = random_complex(random_);
    }
    std::vector<VertexArguments> transposed;
    for (const std::size_t leg : tensors) {
      Numbers& h = transposed.emplace_back(arguments_)[leg].wave;
      for (int mu = 0; mu < 4; ++mu) {
        for (int nu = 0; nu < mu; ++nu) std::swap(h[4 * mu + nu], h[4 * nu + mu]);
      }
    }
    return differences(transposed);
  }

 private:
  Summands summands(const std::vector<int>& particles, const VertexArguments& arguments) {
    // A large vertex has hundreds of terms, but few colour structures.
    struct Seating {
      VertexArguments legs;
      std::map<ColourStructure, Number> colours = {};
    };
    std::map<std::vector<int>, Seating> seatings;
    Summands sum;
    for (const TermId id : setup_.terms) {
      const Vertex& vertex = theory_.vertex_of(id);
      if (!std::ranges::is_permutation(vertex.particles, particles)) continue;
      if (!vertex.unsupported.empty())
        throw Unsupported(vertex.name + " is not supported: " + vertex.unsupported);
      auto seating = seatings.find(vertex.particles);
      if (seating == seatings.end()) {
        seating =
            seatings
                .emplace(vertex.particles, Seating{seated(model_, vertex, particles, arguments)})
                .first;
      }
      auto& [legs, colours] = seating->second;
      const VertexTerm& term = theory_.source_of(id);
      if (!colours.contains(term.colour)) colours[term.colour] = colour_value(term.colour, legs);
      const Number form_factor = form_factor_value(term.form_factor, legs, theory_.values());
      has_absorptive_part_ = has_absorptive_part_ || (form_factor.im != 0 && form_factor.re != 0);
      sum.emplace_back(id, theory_.coupling(id) * form_factor * colours.at(term.colour) *
                               lorentz_value(model_, vertex.particles, term.lorentz, legs));
    }
    return sum;
  }

  std::vector<Summands> differences(const std::vector<VertexArguments>& variants) {
    Summands negated = summands(legs_, arguments_);
    for (auto& [id, value] : negated) value = -value;
    std::vector<Summands> sums;
    for (const VertexArguments& variant : variants)
      std::ranges::copy(negated, std::back_inserter(sums.emplace_back(summands(legs_, variant))));
    return sums;
  }

  const Theory& theory_;
  const Model& model_;
  const Legs& legs_;
  const Setup& setup_;
  Random random_;
  VertexArguments arguments_;
  bool has_absorptive_part_ = false;
};

/// Of the particles as the file lists them.
Rational total_charge(const Model& model, const Vertex& vertex) {
  Rational charge = 0;
  for (const int leg : vertex.particles) charge -= model.particles[leg].charge;
  return charge;
}

/// The other charge of a particle with which all its vertices conserve charge. A vertex and its
/// conjugate alone would fit any of their legs, so more must ask for it.
std::optional<Rational> charge_by_vertices(const Model& model, int particle) {
  std::set<Rational> shifts;
  std::set<Legs> rules;
  for (const Vertex& vertex : model.vertices) {
    const long number = std::ranges::count(vertex.particles, model.antiparticle(particle)) -
                        std::ranges::count(vertex.particles, particle);
    if (number == 0) continue;
    shifts.insert(total_charge(model, vertex) / number);
    rules.insert(sorted(vertex.particles));
  }
  if (shifts.size() != 1 || rules.size() <= 2) return std::nullopt;
  return model.particles[particle].charge - *shifts.begin();
}

}  // namespace

Residual vertex_residual(const Theory& theory, const Identity& identity, const Setup& setup) {
  const WorkingPrecision precision(theory.digits());
  std::vector<Summands> sums;
  for (int draw = 0; draw < setup.draws; ++draw) {
    VertexLaw law(theory, identity.legs, setup, setup.seed + draw);
    std::ranges::move(identity.law == Law::hermiticity         ? law.hermiticity()
                      : identity.law == Law::exchange_symmetry ? law.exchange_symmetry()
                                                               : law.symmetric_indices(),
                      std::back_inserter(sums));
  }
  Mp size = 0;
  for (const auto& [id, value] : sums[0]) size += abs(value);
  const auto evaluate = [sums, digits = theory.digits()](const TermFactors& factors) {
    const WorkingPrecision inner(digits);
    Numbers totals;
    for (const Summands& sum : sums) {
      Number& total = totals.emplace_back();
      for (const auto& [id, value] : sum) total += factors ? value * factors(id) : value;
    }
    return Residuals{totals};
  };
  const auto slopes = [sums] {
    Slopes by_term;
    for (std::size_t entry = 0; entry < sums.size(); ++entry) {
      for (const auto& [id, value] : sums[entry])
        by_term[id] += (projection_weight(entry) * value).re;
    }
    return std::vector{by_term};
  };
  return {setup.terms, [size] { return size; }, evaluate, slopes};
}

std::string vertex_complaint(const Theory& theory, const Identity& identity) {
  const Model& model = theory.model();
  if (identity.law == Law::ward) return "the rule is not gauge invariant, even on shell";
  if (identity.law == Law::exchange_symmetry)
    return "the rule lacks the symmetry of its identical particles";
  if (identity.law == Law::symmetric_indices)
    return "the rule changes when the two indices of the spin-2 leg are exchanged";
  const Legs other = conjugate(model, identity.legs);
  if (other == identity.legs) return "the rule is not i times a hermitian operator";
  const std::string names = model.names_of(listed_particles(model, other));
  const auto is_on = [&](TermId id) { return theory.is_on(id); };
  return std::ranges::any_of(theory.table().terms_of(other), is_on)
             ? "the rule is not the conjugate of that for " + names
             : fmt::format("the conjugate vertex {} is missing", names);
}

std::string charge_defect(const Model& model, const Vertex& vertex) {
  const Rational total = total_charge(model, vertex);
  if (total == 0) return "";
  std::string defect = "the electric charges add up to " + total.get_str();
  for (const int leg : listed_particles(model, vertex.particles)) {
    if (const auto charge = charge_by_vertices(model, leg)) {
      return fmt::format("{}; {} is declared with the charge {}, and all its vertices give it {}",
                         defect, model.particles[leg].name, model.particles[leg].charge.get_str(),
                         charge->get_str());
    }
  }
  return defect;
}

// Colour tensors are invariant, so colour is conserved if they take up each coloured leg.
std::string structure_defect(const Model& model, const Vertex& vertex) {
  if (!vertex.unsupported.empty()) return vertex.malformed ? vertex.unsupported : "";
  for (const VertexTerm& term : vertex.terms) {
    std::vector<int> uses(vertex.particles.size());
    for (const ColourFactor& factor : term.colour) {
      for (const int index : factor.indices) {
        if (index >= 0) ++uses.at(index);
      }
    }
    for (std::size_t leg = 0; leg < uses.size(); ++leg) {
      if (uses[leg] != (model.particles[vertex.particles[leg]].colour == 1 ? 0 : 1))
        return fmt::format("the colour of leg {} is not conserved", leg + 1);
    }
  }
  return "";
}

}  // namespace helicheck::laws
