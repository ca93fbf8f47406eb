#include "model/model.h"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

#include "base/error.h"
#include "base/text.h"
#include "model/values.h"

namespace helicheck {
namespace {

/// Exact zeros stay exact in floating point; rounding cannot fake one at this precision.
constexpr int digits_of_zero_test = 150;

template <class Predicate>
std::optional<int> first_particle(const Model& model, const Predicate& matches) {
  const auto found = std::ranges::find_if(model.particles, matches);
  if (found == model.particles.end()) return std::nullopt;
  return static_cast<int>(found - model.particles.begin());
}

}  // namespace

std::string to_string(Spin spin) { return fraction(twice(spin), 2).get_str(); }

std::vector<int> Particle::helicities() const {
  const int highest = twice(spin);
  std::vector<int> result;
  for (int state = -highest; state <= highest; state += 2) {
    if (!massless() || std::abs(state) == highest) result.push_back(state);
  }
  return result;
}

std::string to_string(TowerSum sum) {
  return std::array{"exact", "leading", "grw", "hewett"}[static_cast<int>(sum)];
}

std::string command_line(const ModelRequest& request) {
  std::string text = "--model " + shell_word(request.name);
  if (!request.card.empty()) text += " --card " + shell_word(request.card);
  if (request.gauge == Gauge::feynman) text += " --gauge feynman";
  for (const Setting& setting : request.settings) {
    text += " --set " + shell_word(setting.name + '=' + setting.value);
  }
  return text;
}

std::optional<int> Model::find_particle(std::string_view name) const {
  const std::string wanted = lowercase(name);
  const auto same_but_for_case = [&](const std::string& other) {
    return lowercase(other) == wanted;
  };
  auto found = first_particle(*this, [&](const Particle& p) { return p.name == name; });
  if (found) return found;
  found = first_particle(*this, [&](const Particle& p) { return same_but_for_case(p.name); });
  if (found) return found;
  found = first_particle(
      *this, [&](const Particle& p) { return std::ranges::any_of(p.aliases, same_but_for_case); });
  if (found) return found;
  int code = 0;
  const auto [end, error] = std::from_chars(name.data(), name.data() + name.size(), code);
  return error == std::errc() && end == name.data() + name.size() ? find_pdg(code) : std::nullopt;
}

std::optional<int> Model::find_pdg(int code) const {
  return first_particle(*this, [&](const Particle& p) { return p.pdg == code; });
}

int Model::particle_named(std::string_view name, std::string_view place) const {
  if (const auto found = find_particle(name)) return *found;
  std::vector<std::string> names;
  names.reserve(particles.size());
  for (const Particle& particle : particles) names.push_back(particle.name);
  throw InputError(place, fmt::format("{} in the model {}", unknown_name("particle", name, names),
                                      request.name));
}

std::string Model::names_of(const std::vector<int>& list) const {
  std::vector<std::string> names;
  names.reserve(list.size());
  for (const int particle : list) names.push_back(particles[particle].name);
  return joined(names, " ");
}

std::optional<int> only_graviton(const Model& model) {
  const auto is_graviton = [&](const Particle& p) {
    return p.spin == Spin::tensor && model.particles[p.antiparticle].pdg == p.pdg;
  };
  if (std::ranges::count_if(model.particles, is_graviton) != 1) return std::nullopt;
  return first_particle(model, is_graviton);
}

void drop_zeros(Model& model) {
  const WorkingPrecision precision(digits_of_zero_test);
  Values values(model.parameters);
  std::set<std::string> zeros;
  for (const Parameter& parameter : model.parameters.all()) {
    if (values.of(Expr::symbol(parameter.name)) == 0) zeros.insert(parameter.name);
  }
  const auto simplified = [&](const Expr& expr) {
    return substitute(expr, [&](const std::string& name) {
      return zeros.contains(name) ? std::optional<Expr>(0) : std::nullopt;
    });
  };
  const auto vanishes = [&](const Expr& expr) {
    return symbols_of(expr).empty() && values.of(expr) == 0;
  };
  const auto require_finite = [&](const Expr& expr, const std::string& place,
                                  const std::string& what) {
    const Complex<Mp> value = values.of(expr);
    if (is_finite(value.re) && is_finite(value.im)) return;
    throw InputError(place, fmt::format("{} = {} is not finite with these parameters", what,
                                        quoted_text(to_string(expr))));
  };

  for (const Parameter& parameter : model.parameters.all()) {
    require_finite(parameter.value, parameter.place, parameter.name);
  }
  for (Particle& particle : model.particles) {
    particle.mass = simplified(particle.mass);
    particle.width = particle.massless() ? 0 : simplified(particle.width);
  }
  for (Vertex& vertex : model.vertices) {
    for (VertexTerm& term : vertex.terms) {
      require_finite(term.coupling, vertex.place, "the coupling of " + vertex.name);
      term.coupling = simplified(term.coupling);
    }
    std::erase_if(vertex.terms, [&](const VertexTerm& term) { return vanishes(term.coupling); });
  }
  std::erase_if(model.vertices, [](const Vertex& vertex) { return vertex.terms.empty(); });
  for (const Parameter& parameter : model.parameters.all()) {
    // A branch that is not taken may divide by zero, so conditional values stay as they are.
    if (parameter.value.kind() == Expr::Kind::call) continue;
    model.parameters.set(parameter.name, simplified(parameter.value));
  }
}

Model without_widths(Model model) {
  for (Particle& particle : model.particles) {
    const Parameter* width = model.parameters.find(particle.width.name());
    if (width != nullptr && width->input && !width->value.is_zero()) {
      model.request.settings.push_back({width->name, "0"});
      model.parameters.set(width->name, 0);
    }
    particle.width = 0;
  }
  return model;
}

}  // namespace helicheck
