#include "model/settled_values.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/error.h"
#include "base/text.h"
#include "model/values.h"

/// The decisions that the values of the parameters make for a model. Each is exact or proved.
namespace helicheck {
namespace {

/// Runs `decide`, and says of what an undecided choice in it is a part.
template <class Decide>
auto deciding(const std::string& what, const Expr& formula, const std::string& place,
              const Decide& decide) {
  try {
    return decide();
  } catch (const Undecided& error) {
    throw undecided_formula(what, formula, place, error);
  }
}

/// The operand that is the value of an "if", "and" or "or". Nothing for any other formula, and
/// where a condition is not finite or depends on momenta.
std::optional<Expr> chosen_operand(const Expr& expr, Values& values) {
  const std::vector<Expr>& operands = expr.operands();
  const std::string& name = expr.name();
  if (expr.kind() != Expr::Kind::call || (name != "if" && name != "and" && name != "or"))
    return std::nullopt;
  for (std::size_t i = 0; i + 1 < operands.size(); ++i) {
    if (has_momenta(operands[i])) return std::nullopt;
    const ExactComplex condition = values.exact(operands[i]);
    if (!is_finite(condition)) return std::nullopt;
    if (name == "if") return operands[is_true(condition) ? 1 : 2];
    if (is_true(condition) == (name == "or")) return operands[i];
  }
  return operands.back();
}

Expr with_branches_taken(const Expr& expr, Values& values) {
  if (const auto chosen = chosen_operand(expr, values)) return with_branches_taken(*chosen, values);
  std::vector<Expr> taken;
  taken.reserve(expr.operands().size());
  for (const Expr& operand : expr.operands()) taken.push_back(with_branches_taken(operand, values));
  return with_operands(expr, std::move(taken));
}

void require_physical(const Particle& particle, const Parameters& parameters, Values& values) {
  if (!particle.unsupported.empty()) return;
  const auto require = [&](const Expr& quantity, const char* what, bool may_be_negative) {
    const ExactComplex value = values.exact(quantity);
    const bool real = value.im.sign().value_or(0) == 0;
    if (!is_finite(value) || (real && (may_be_negative || value.re.sign() != -1))) return;
    const Parameter* parameter = parameters.find(quantity.name());
    throw InputError(parameter != nullptr ? parameter->place : "",
                     fmt::format("{}, the {} of {}, is {} with these parameters", quantity.name(),
                                 what, particle.name, real ? "negative" : "not real"));
  };
  require(particle.mass, "mass", particle.is_fermion());
  require(particle.width, "width", false);
}

ExactComplex finite_value(const std::string& what, const Expr& formula, const std::string& place,
                          Values& values) {
  ExactComplex value = deciding(what, formula, place, [&] { return values.exact(formula); });
  if (is_finite(value)) return value;
  throw InputError(place, fmt::format("{} = {} is not finite with these parameters", what,
                                      quoted_text(to_string(formula))));
}

bool may_be_zero(const ExactComplex& z) {
  return z.re.sign().value_or(0) == 0 && z.im.sign().value_or(0) == 0;
}

void warn_of_undecided(Model& model, std::vector<std::string> names) {
  constexpr std::size_t most_named = 5;
  if (names.empty()) return;
  const std::size_t count = names.size();
  names.resize(std::min(count, most_named));
  const std::string warning = fmt::format(
      "cannot decide whether {}{} zero: no precision within reach tells, and no proof was found. "
      "No vertex is dropped on that account",
      joined(names, ", "),
      count > most_named ? fmt::format(" and {} more are", count - most_named)
      : count > 1        ? " are"
                         : " is");
  if (std::ranges::count(model.warnings, warning) == 0) model.warnings.push_back(warning);
}

}  // namespace

void settle_values(Model& model) {
  Values values(model.parameters);
  const auto settled_formula = [&](const std::string& what, const Expr& formula,
                                   const std::string& place) {
    return deciding(what, formula, place, [&] { return with_branches_taken(formula, values); });
  };
  for (const Parameter& parameter : model.parameters.all()) {
    model.parameters.set(parameter.name,
                         settled_formula(parameter.name, parameter.value, parameter.place));
  }
  for (Vertex& vertex : model.vertices) {
    for_each_formula(vertex.terms, [&](Expr& formula) {
      formula = settled_formula("the coupling of " + vertex.name, formula, vertex.place);
    });
  }
  for (Particle& particle : model.particles) {
    for_each_formula(particle, [&](Expr& formula) {
      formula = settled_formula("the propagator of " + particle.name, formula, "");
    });
  }
  for (const Particle& particle : model.particles)
    require_physical(particle, model.parameters, values);
  for (const Vertex& vertex : model.vertices) {
    const auto is_absent = [&](const VertexTerm& term) {
      return is_zero(values.exact(term.coupling));
    };
    if (vertex.particles.size() > 2 || std::ranges::all_of(vertex.terms, is_absent)) continue;
    for (const int leg : vertex.particles) {
      for (const int particle : {leg, model.antiparticle(leg)}) {
        model.particles[particle].unsupported = "it mixes through the vertex " + vertex.name;
      }
    }
  }
  std::erase_if(model.vertices, [](const Vertex& vertex) { return vertex.particles.size() < 3; });
}

void drop_zeros(Model& model) {
  Values values(model.parameters);
  std::set<std::string> zeros;
  std::vector<std::string> undecided;
  for (const Parameter& parameter : model.parameters.all()) {
    const ExactComplex value = values.exact(Expr::symbol(parameter.name));
    if (!is_finite(value)) finite_value(parameter.name, parameter.value, parameter.place, values);
    if (is_zero(value)) {
      zeros.insert(parameter.name);
    } else if (may_be_zero(value)) {
      undecided.push_back(parameter.name);
    }
  }
  const auto simplified = [&](const Expr& expr) {
    return substitute(expr, [&](const std::string& name) {
      return zeros.contains(name) ? std::optional<Expr>(0) : std::nullopt;
    });
  };

  for (Particle& particle : model.particles) {
    particle.mass = simplified(particle.mass);
    particle.width = particle.massless() ? 0 : simplified(particle.width);
    try {
      for_each_formula(particle, [&](Expr& formula) { formula = simplified(formula); });
      if (particle.propagator) pow(particle.propagator->denominator, -1);
    } catch (const InputError&) {
      particle.unsupported = "its propagator divides by zero with these parameters";
    }
  }
  for (Vertex& vertex : model.vertices) {
    const std::string what = "the coupling of " + vertex.name;
    for (VertexTerm& term : vertex.terms) {
      const ExactComplex value = finite_value(what, term.coupling, vertex.place, values);
      term.coupling = simplified(term.coupling);
      try {
        if (!term.coupling.is_zero()) term.form_factor = simplified(term.form_factor);
      } catch (const InputError& error) {
        throw InputError(vertex.place,
                         fmt::format("the form factor of {} has a {} with these parameters",
                                     vertex.name, error.what()));
      }
      if (term.form_factor.is_zero()) term.coupling = 0;
      // A coupling that vanishes only at these values of its symbols stays, for the formulas.
      if (!symbols_of(term.coupling).empty() || !may_be_zero(value)) continue;
      if (is_zero(value)) {
        term.coupling = 0;
      } else {
        undecided.push_back(what);
      }
    }
    std::erase_if(vertex.terms, [](const VertexTerm& term) { return term.coupling.is_zero(); });
  }
  std::erase_if(model.vertices, [](const Vertex& vertex) { return vertex.terms.empty(); });
  for (const Parameter& parameter : model.parameters.all()) {
    // A branch that is not taken may divide by zero, so conditional values stay as they are.
    if (parameter.value.kind() == Expr::Kind::call) continue;
    model.parameters.set(parameter.name, simplified(parameter.value));
  }
  warn_of_undecided(model, std::move(undecided));
}

}  // namespace helicheck
