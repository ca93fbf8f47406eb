#include "model/model.h"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

#include "base/error.h"
#include "base/interrupt.h"
#include "base/text.h"
#include "model/particle_names.h"
#include "model/width_scheme.h"

namespace helicheck {
namespace {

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
  if (request.width_scheme != WidthScheme::s_channel)
    text += " --width-scheme " + to_string(request.width_scheme);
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
  if (const auto found = particle_spelled(*this, name)) return *found;
  throw InputError(place, unknown_particle(*this, name));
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

void for_each_formula(std::vector<VertexTerm>& terms, const std::function<void(Expr&)>& visit) {
  for (VertexTerm& term : terms) {
    visit(term.coupling);
    visit(term.form_factor);
    heed_interrupt();
  }
}

void for_each_formula(Particle& particle, const std::function<void(Expr&)>& visit) {
  if (!particle.propagator) return;
  for_each_formula(particle.propagator->numerator, visit);
  visit(particle.propagator->denominator);
}

void for_each_formula(Model& model, const std::function<void(Expr&)>& visit) {
  for (Vertex& vertex : model.vertices) for_each_formula(vertex.terms, visit);
  for (Particle& particle : model.particles) for_each_formula(particle, visit);
}

}  // namespace helicheck
