#include "model/width_scheme.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/error.h"
#include "base/text.h"

namespace helicheck {
namespace {

void remove_width(Model& model, Particle& particle) {
  if (particle.propagator) {
    Expr& denominator = particle.propagator->denominator;
    denominator = substitute(denominator, [&](const std::string& name) {
      return name == particle.width.name() ? std::optional<Expr>(0) : std::nullopt;
    });
  }
  const Parameter* width = model.parameters.find(particle.width.name());
  if (width != nullptr && width->input && !width->value.is_zero()) {
    model.request.settings.push_back({width->name, "0"});
    model.parameters.set(width->name, 0);
  }
  if (particle.complex_mass) model.parameters.set(particle.complex_mass->name(), particle.mass);
  particle.complex_mass.reset();
  particle.width = 0;
}

}  // namespace

const std::vector<std::string>& width_scheme_names() {
  static const std::vector<std::string> names{"s-channel", "all-lines", "complex-mass"};
  return names;
}

std::string to_string(WidthScheme scheme) { return width_scheme_names()[static_cast<int>(scheme)]; }

WidthScheme width_scheme_named(std::string_view name, std::string_view place) {
  const std::vector<std::string>& names = width_scheme_names();
  const auto found = std::ranges::find(names, lowercase(trimmed(name)));
  if (found != names.end()) return static_cast<WidthScheme>(found - names.begin());
  throw InputError(place, fmt::format("expected one of the width schemes {} but found {}",
                                      joined(names, ", "), quoted_text(name)));
}

bool line_has_width(const Model& model, const Process& process, LegSet legs) {
  return model.request.width_scheme != WidthScheme::s_channel || !process.is_t_channel(legs);
}

bool has_complex_masses(const Model& model) {
  return std::ranges::any_of(
      model.particles, [](const Particle& particle) { return particle.complex_mass.has_value(); });
}

Model with_stable(Model model, const std::vector<int>& particles) {
  for (const int index : particles) {
    const std::optional<Expr> shared = model.particles[index].complex_mass;
    for (int other = 0; other < std::ssize(model.particles); ++other) {
      Particle& particle = model.particles[other];
      if (other == index || particle.antiparticle == index ||
          (shared && particle.complex_mass == shared)) {
        remove_width(model, particle);
      }
    }
  }
  return model;
}

Model without_widths(Model model) {
  for (Particle& particle : model.particles) remove_width(model, particle);
  return model;
}

}  // namespace helicheck
