#include "model/process.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/error.h"
#include "base/limits.h"
#include "base/text.h"

namespace helicheck {
namespace {

std::string place_of(std::string_view text) { return "process " + quoted_text(text); }

/// The text with ">" and "/" as words of their own, and no blank around "=".
std::string spaced(std::string_view text) {
  std::string result;
  for (const std::string_view word : words(text)) result.append(word).append(" ");
  // "->" is an arrow only as a word: in "e->" the minus belongs to the electron.
  result = replaced(replaced(result, " -> ", " > "), " --> ", " > ");
  result = replaced(replaced(result, " <=", "="), "<=", "=");
  result = replaced(replaced(result, " =", "="), "= ", "=");
  return replaced(replaced(result, ">", " > "), "/", " / ");
}

void read_order(const Model& model, Process& process, std::string_view word,
                const std::string& place) {
  const auto pieces = split(word, '=');
  const auto bound = pieces.size() == 2 ? parse_decimal(pieces[1], place) : std::nullopt;
  if (!bound || *bound < 0 || *bound > 1'000'000 || bound->get_den() != 1) {
    throw InputError(place, fmt::format("expected an upper bound such as QED=2 but found {}",
                                        quoted_text(word)));
  }
  std::set<std::string> known{"QCD", "QED"};
  for (const auto& [name, most] : model.expansion_orders) known.insert(name);
  for (const Vertex& vertex : model.vertices) {
    for (const auto& [name, power] : vertex.orders) known.insert(name);
  }
  const auto order = std::ranges::find(known, lowercase(pieces[0]),
                                       [](const std::string& name) { return lowercase(name); });
  if (order == known.end()) {
    throw InputError(place,
                     unknown_name("coupling order", pieces[0], {known.begin(), known.end()}));
  }
  const int most = static_cast<int>(bound->get_num().get_si());
  int& kept = process.max_orders.emplace(*order, most).first->second;
  kept = std::min(kept, most);
}

/// A power of the coupling order that no tree of the process exceeds. A vertex of k legs uses up
/// k - 2 of the legs - 2 that a tree has to give away, and a KK line ends in two vertices.
Rational highest_power(const Model& model, const Process& process, const std::string& order) {
  const auto is_kaluza_klein = [&](int particle) { return model.particles[particle].kaluza_klein; };
  Rational per_leg = 0;
  Rational per_leg_without_kaluza_klein = 0;
  long per_kaluza_klein_vertex = 0;
  for (const Vertex& vertex : model.vertices) {
    const auto power = vertex.orders.find(order);
    if (power == vertex.orders.end() || vertex.particles.size() < 3) continue;
    const Rational share = fraction(power->second, std::ssize(vertex.particles) - 2);
    per_leg = std::max(per_leg, share);
    if (std::ranges::any_of(vertex.particles, is_kaluza_klein)) {
      per_kaluza_klein_vertex = std::max<long>(per_kaluza_klein_vertex, power->second);
    } else {
      per_leg_without_kaluza_klein = std::max(per_leg_without_kaluza_klein, share);
    }
  }
  const long kaluza_klein_vertices = std::ranges::count_if(process.particles, is_kaluza_klein) +
                                     2L * kaluza_klein_lines_allowed(model, process);
  return std::min<Rational>(per_leg * (process.legs() - 2),
                            per_leg_without_kaluza_klein * (process.legs() - 2) +
                                per_kaluza_klein_vertex * kaluza_klein_vertices);
}

/// The model's own bounds, but for those that the process replaces or could not exceed.
void add_default_bounds(const Model& model, Process& process) {
  for (const auto& [order, most] : model.expansion_orders) {
    if (most && highest_power(model, process, order) >= *most + 1)
      process.max_orders.emplace(order, *most);
  }
}

void require_shape(const Process& process, const std::string& place) {
  if (process.incoming < 1 || process.incoming > 2) {
    throw InputError(place, "expected one or two particles before '>'");
  }
  if (process.legs() < 3 || process.legs() == process.incoming) {
    throw InputError(place, "too few particles after '>'");
  }
  if (process.legs() > limits::legs) {
    throw InputError(
        place, fmt::format("{} legs are beyond the limit of {}", process.legs(), limits::legs));
  }
}

void require_conservation(const Model& model, const Process& process, const std::string& place) {
  std::array<Rational, 2> charge{0, 0};
  int fermions = 0;
  int triality = 0;
  std::vector<int> colours;
  std::vector<int> kaluza_klein;
  for (int leg = 0; leg < process.legs(); ++leg) {
    const Particle& particle = model.particles[process.particles[leg]];
    if (!particle.unsupported.empty()) {
      throw Unsupported(
          place, fmt::format("{} is not supported: {}", particle.name, particle.unsupported));
    }
    charge[process.is_incoming(leg) ? 0 : 1] += particle.charge;
    if (particle.is_fermion()) ++fermions;
    if (particle.colour != 1) colours.push_back(particle.colour_states());
    // A sextet is made of two triplets.
    if (particle.colour_states() % 3 == 0)
      triality += model.particles[crossed_particle(model, process, leg)].colour / 3;
    if (particle.kaluza_klein) kaluza_klein.push_back(process.particles[leg]);
  }
  if (charge[0] != charge[1]) {
    throw InputError(place,
                     fmt::format("electric charge is not conserved: {} comes in and {} goes out",
                                 charge[0].get_str(), charge[1].get_str()));
  }
  if (fermions % 2 != 0) {
    throw InputError(place, "an odd number of fermions does not conserve angular momentum");
  }
  if (triality % 3 != 0 || colours.size() == 1 ||
      (colours.size() == 2 && colours[0] != colours[1])) {
    throw InputError(place, "colour charge is not conserved");
  }
  if (model.linear_in_kaluza_klein && kaluza_klein.size() > 1) {
    throw InputError(place, fmt::format("two external gravitons or KK particles ({}) need vertices "
                                        "that the model lacks: it is linear in the KK fields",
                                        model.names_of(kaluza_klein)));
  }
}

/// Whether a coupling order counts the vertices of the KK fields: all of those carry it, or only
/// those. QED, which some of them share with other vertices, does not.
bool counts_kaluza_klein_vertices(const Model& model, const std::string& order) {
  bool some = false;
  bool all = true;
  bool only = true;
  for (const Vertex& vertex : model.vertices) {
    const bool carries = vertex.orders.contains(order);
    const bool of_gravity = std::ranges::any_of(
        vertex.particles, [&](int particle) { return model.particles[particle].kaluza_klein; });
    some = some || (carries && of_gravity);
    all = all && (carries || !of_gravity);
    only = only && (!carries || of_gravity);
  }
  return some && (all || only);
}

}  // namespace

Process parse_process(const Model& model, std::string_view text) {
  const std::string place = place_of(text);
  const std::string line = spaced(plain_signs(text));
  if (line.find_first_of(",$@[]{}|") != std::string::npos) {
    throw InputError(place, "decay chains and the operators $ @ [ ] { } | are not supported");
  }
  Process process{.particles = {}, .incoming = -1};
  bool excluding = false;
  for (const std::string_view word : words(line)) {
    if (word == ">") {
      if (process.incoming >= 0 || excluding)
        throw InputError(place, "expected exactly one '>', before any '/'");
      process.incoming = process.legs();
    } else if (word == "/") {
      excluding = true;
    } else if (word.find('=') != std::string_view::npos) {
      read_order(model, process, word, place);
    } else if (excluding) {
      const int particle = model.particle_named(word, place);
      process.excluded.insert({particle, model.antiparticle(particle)});
      // Only together are the two independent of the gauge.
      if (const auto goldstone = model.particles[particle].goldstone)
        process.excluded.insert({*goldstone, model.antiparticle(*goldstone)});
    } else {
      process.particles.push_back(model.particle_named(word, place));
    }
  }
  if (process.incoming < 0) throw InputError(place, "expected '>', as in \"e+ e- > a grav\"");
  if (excluding && process.excluded.empty())
    throw InputError(place, "expected particles after '/'");
  require_shape(process, place);
  require_conservation(model, process, place);
  add_default_bounds(model, process);
  return process;
}

std::string to_string(const Model& model, const Process& process) {
  std::string text;
  for (int leg = 0; leg < process.legs(); ++leg) {
    if (leg > 0) text += leg == process.incoming ? " > " : " ";
    text += model.particles[process.particles[leg]].name;
  }
  for (const auto& [name, bound] : process.max_orders) text += fmt::format(" {}={}", name, bound);
  if (!process.excluded.empty()) text += " /";
  for (const int particle : process.excluded) {
    if (particle <= model.antiparticle(particle)) text += ' ' + model.particles[particle].name;
  }
  return text;
}

int crossed_particle(const Model& model, const Process& process, int leg) {
  const int particle = process.particles[leg];
  return process.is_incoming(leg) ? particle : model.antiparticle(particle);
}

std::optional<int> kaluza_klein_leg(const Model& model, const Process& process) {
  for (int leg = 0; leg < process.legs(); ++leg) {
    if (model.particles[process.particles[leg]].kaluza_klein) return leg;
  }
  return std::nullopt;
}

int kaluza_klein_lines_allowed(const Model& model, const Process& process) {
  const auto legs = std::ranges::count_if(
      process.particles, [&](int particle) { return model.particles[particle].kaluza_klein; });
  const auto is_own_bound = [&](const auto& bound) {
    return counts_kaluza_klein_vertices(model, bound.first);
  };
  if (!model.linear_in_kaluza_klein &&
      (legs > 1 || std::ranges::any_of(process.max_orders, is_own_bound))) {
    return process.legs();
  }
  return legs == 0 ? 1 : 0;
}

Process without_kaluza_klein_lines(const Model& model, Process process) {
  for (int particle = 0; particle < std::ssize(model.particles); ++particle) {
    if (model.particles[particle].kaluza_klein) process.excluded.insert(particle);
  }
  return process;
}

long identical_particle_factor(const Process& process) {
  std::map<int, int> count;
  long factor = 1;
  for (int leg = process.incoming; leg < process.legs(); ++leg)
    factor *= ++count[process.particles[leg]];
  return factor;
}

Rational averaging_factor(const Model& model, const Process& process) {
  long states = identical_particle_factor(process);
  for (int leg = 0; leg < process.incoming; ++leg) {
    const Particle& particle = model.particles[process.particles[leg]];
    states *= static_cast<long>(particle.helicities().size()) * particle.colour_states();
  }
  return fraction(1, states);
}

void require_supported(const Model& model, const Process& process, const Vertex& vertex) {
  const auto refuse = [&](const std::string& what, const std::string& reason) {
    throw Unsupported(place_of(to_string(model, process)),
                      fmt::format("needs {}, which is not supported: {}", what, reason));
  };
  for (const int index : vertex.particles) {
    const Particle& particle = model.particles[index];
    if (!particle.unsupported.empty())
      refuse("the particle " + particle.name, particle.unsupported);
  }
  if (!vertex.unsupported.empty()) {
    refuse(fmt::format("the vertex {} ({})", vertex.name, model.names_of(vertex.particles)),
           vertex.unsupported);
  }
}

void throw_no_diagram(const Model& model, const Process& process) {
  throw NoDiagram(place_of(to_string(model, process)),
                  fmt::format("has no tree diagram in the model {}", model.request.name));
}

}  // namespace helicheck
