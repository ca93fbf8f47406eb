#include "model/process.h"

#include <fmt/core.h>

#include <algorithm>
#include <bit>

#include "base/error.h"
#include "base/text.h"

namespace helicheck {
namespace {

std::string place_of(const Model& model, const Process& process) {
  return "process " + quoted_text(to_string(model, process));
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

/// A particle of one part of a chain: a leg, or a parent with the legs that come of it.
struct ChainParticle {
  int particle;
  LegSet legs;
  /// A position in Process::chain; 0 for a leg.
  int decay = 0;
};

/// Of Process::chain[part], or of the process if it has no chain.
std::vector<ChainParticle> final_particles(const Process& process, int part) {
  const LegSet legs = process.chain.empty() ? process.all_legs() : process.chain[part].legs;
  std::vector<ChainParticle> found;
  for (int leg = process.incoming; leg < process.legs(); ++leg) {
    const LegSet single = LegSet{1} << leg;
    if ((legs & single) == 0 || (!found.empty() && (found.back().legs & single) != 0)) continue;
    int decay = part + 1;
    while (decay < std::ssize(process.chain) && (process.chain[decay].legs & single) == 0) ++decay;
    found.push_back(
        decay < std::ssize(process.chain)
            ? ChainParticle{process.chain[decay].parent, process.chain[decay].legs, decay}
            : ChainParticle{process.particles[leg], single});
  }
  return found;
}

int lowest_leg(LegSet legs) { return std::countr_zero(legs); }

/// That of a leg or of a parent.
Polarisation polarisation_of(const Process& process, const ChainParticle& product) {
  if (product.decay != 0) return process.chain[product.decay].polarisation;
  const auto label = process.polarisations.find(lowest_leg(product.legs));
  return label == process.polarisations.end() ? Polarisation() : Polarisation{label->second};
}

/// Text that is the same for two parts if their products are alike. Multiplies `factor` by the
/// number of ways to exchange alike products within the part.
std::string content_of(const Process& process, int part, long& factor) {
  std::multiset<std::string> products;
  for (const ChainParticle& product : final_particles(process, part)) {
    const auto [helicities, auxiliary] = polarisation_of(process, product);
    std::string text = std::to_string(product.particle) + (auxiliary ? "A" : "");
    for (const int helicity : helicities) text += ':' + std::to_string(helicity);
    if (product.decay != 0) text += '(' + content_of(process, product.decay, factor) + ')';
    products.insert(text);
    factor *= static_cast<long>(products.count(text));
  }
  return joined({products.begin(), products.end()}, " ");
}

std::string labelled_name(const Particle& particle, const Polarisation& polarisation) {
  if (polarisation.empty()) return particle.name;
  const Spin spin = particle.spin;
  std::vector<std::string> states;
  for (const int twice_helicity : polarisation.helicities) {
    const int number = is_half_integer(spin) ? twice_helicity : twice_helicity / 2;
    if (number != 0 && spin <= Spin::vector) {
      states.emplace_back(number < 0 ? "L" : "R");
    } else {
      states.push_back(number == 0 ? "0" : fmt::format("{:+}", number));
    }
  }
  if (spin == Spin::vector && polarisation.helicities == std::vector{-2, 2}) states = {"T"};
  if (polarisation.auxiliary) states.emplace_back("A");
  return fmt::format("{}{{{}}}", particle.name, joined(states, ","));
}

std::string range_text(const std::string& name, OrderRange range, const char* at_most) {
  if (range.least == range.most) return fmt::format(" {}=={}", name, range.most);
  std::string text;
  if (range.most != OrderRange().most) text += fmt::format(" {}{}{}", name, at_most, range.most);
  if (range.least == OrderRange().least) return text;
  return text + (range.least > 0 ? fmt::format(" {}>{}", name, range.least - 1)
                                 : fmt::format(" {}>={}", name, range.least));
}

/// All that stands after the final particles.
std::string conditions_text(const Model& model, const ProcessPart& part) {
  const Selection& selection = part.selection;
  std::map<std::string, OrderRange> orders;
  for (const auto& [name, most] : part.max_orders) orders[name].most = most;
  for (const auto& [name, least] : selection.min_orders) orders[name].least = least;
  std::string text;
  for (const auto& [name, range] : orders) text += range_text(name, range, "=");
  for (const auto& [name, range] : selection.squared_orders)
    text += range_text(name + "^2", range, "<=");
  const auto list = [&](const char* sign, const std::set<int>& particles) {
    if (!particles.empty()) text += sign + model.names_of({particles.begin(), particles.end()});
  };
  std::set<int> excluded = part.excluded;
  std::erase_if(excluded, [&](int particle) { return particle > model.antiparticle(particle); });
  list(" / ", excluded);
  list(" $ ", selection.off_shell);
  list(" $$ ", selection.forbidden);
  return text;
}

/// With its decays. `part` is as in final_particles().
std::string part_text(const Model& model, const Process& process, int part) {
  const ProcessPart own = process.chain.empty() ? parts_of(process).front() : process.chain[part];
  std::string text = part == 0 ? "" : model.particles[own.parent].name + ' ';
  const auto name_of = [&](const ChainParticle& particle) {
    return labelled_name(model.particles[particle.particle], polarisation_of(process, particle));
  };
  for (int leg = 0; part == 0 && leg < process.incoming; ++leg)
    text += name_of({process.particles[leg], LegSet{1} << leg}) + ' ';
  std::vector<std::string> required;
  required.reserve(own.selection.required.size());
  for (const std::set<int>& lines : own.selection.required)
    required.push_back(model.names_of({lines.begin(), lines.end()}));
  text += required.empty() ? ">" : "> " + joined(required, " | ") + " >";
  std::string decays;
  for (const ChainParticle& product : final_particles(process, part)) {
    text += ' ' + name_of(product);
    if (product.decay == 0) continue;
    const std::string inner = part_text(model, process, product.decay);
    const bool goes_on =
        std::ranges::any_of(final_particles(process, product.decay), &ChainParticle::decay);
    decays += goes_on ? ", (" + inner + ')' : ", " + inner;
  }
  return text + conditions_text(model, own) + decays;
}

}  // namespace

std::vector<int> all_helicities_of(Spin spin) {
  std::vector<int> states;
  for (int state = -twice(spin); state <= twice(spin); state += 2) states.push_back(state);
  return states;
}

std::string to_string(const Model& model, const Process& process) {
  const std::string overall =
      process.chain.empty() ? "" : conditions_text(model, parts_of(process).front());
  return part_text(model, process, 0) + (overall.empty() ? "" : " @1" + overall);
}

int crossed_particle(const Model& model, const Process& process, int leg) {
  const int particle = process.particles[leg];
  return process.is_incoming(leg) ? particle : model.antiparticle(particle);
}

std::vector<int> helicities_of(const Model& model, const Process& process, int leg) {
  std::vector<int> states = model.particles[process.particles[leg]].helicities();
  // A scan may take away a mass, and a state with it.
  if (const auto label = process.polarisations.find(leg); label != process.polarisations.end()) {
    if (!std::ranges::includes(states, label->second)) {
      throw InputError(place_of(model, process),
                       fmt::format("leg {} has no such helicity without a mass", leg + 1));
    }
    return label->second;
  }
  return states;
}

bool has_polarised_parent(const Process& process) {
  return !std::ranges::all_of(process.chain, &Polarisation::empty, &ProcessPart::polarisation);
}

Polarisation polarisation_of_line(const Process& process, LegSet legs) {
  const LegSet products = (legs & 1) != 0 ? process.all_legs() & ~legs : legs;
  const auto decay = std::ranges::find(process.chain, products, &ProcessPart::legs);
  return decay == process.chain.end() ? Polarisation() : decay->polarisation;
}

std::optional<int> frame_dependent_particle(const Model& model, const Process& process) {
  for (const auto& [leg, helicities] : process.polarisations) {
    const Particle& particle = model.particles[process.particles[leg]];
    if (!particle.massless() && helicities != particle.helicities()) return process.particles[leg];
  }
  for (const ProcessPart& decay : process.chain) {
    if (!decay.polarisation.helicities.empty()) return decay.parent;
  }
  return std::nullopt;
}

std::vector<ProcessPart> parts_of(const Process& process) {
  std::vector<ProcessPart> parts{{ProcessPart::no_parent, process.all_legs(), process.max_orders,
                                  process.excluded, process.selection}};
  parts.insert(parts.end(), process.chain.begin(), process.chain.end());
  return parts;
}

int innermost_part(const Process& process, LegSet legs) {
  int part = static_cast<int>(process.chain.size());
  while (part > 0 && (legs & ~process.chain[part - 1].legs) != 0) --part;
  return part;
}

bool has_squared_orders(const Process& process) {
  return std::ranges::any_of(parts_of(process), [](const ProcessPart& part) {
    return !part.selection.squared_orders.empty();
  });
}

bool selects_lines(const Process& process) {
  return !process.selection.required.empty() || !process.selection.forbidden.empty() ||
         !process.chain.empty() || !process.chosen_diagrams.empty();
}

int power_of(const Model& model, const Vertex& vertex, const std::string& order) {
  if (const auto found = vertex.orders.find(order); found != vertex.orders.end())
    return found->second;
  if (order != weighted_order) return 0;
  int sum = 0;
  for (const auto& [name, power] : vertex.orders) {
    const auto stated = model.order_hierarchy.find(name);
    sum += power * (stated != model.order_hierarchy.end() ? stated->second : name == "QCD" ? 1 : 2);
  }
  return sum;
}

bool stands_for(const Model& model, int particle, int named) {
  return particle == named || model.particles[named].goldstone == particle;
}

bool can_be_parent(const Model& model, int particle, const ProcessPart& decay) {
  const bool only_helicities = !decay.polarisation.empty() && !decay.polarisation.auxiliary;
  return only_helicities ? particle == decay.parent : stands_for(model, particle, decay.parent);
}

std::optional<int> kaluza_klein_leg(const Model& model, const Process& process) {
  for (int leg = 0; leg < process.legs(); ++leg) {
    if (model.particles[process.particles[leg]].kaluza_klein) return leg;
  }
  return std::nullopt;
}

int kaluza_klein_lines_allowed(const Model& model, const Process& process) {
  const auto is_kaluza_klein = [&](int particle) {
    return particle != ProcessPart::no_parent && model.particles[particle].kaluza_klein;
  };
  const auto legs = std::ranges::count_if(process.particles, is_kaluza_klein);
  const int first_order = legs == 0 ? 1 : 0;
  if (model.linear_in_kaluza_klein) return first_order;
  const auto is_own_bound = [&](const auto& bound) {
    return counts_kaluza_klein_vertices(model, bound.first);
  };
  const auto has_own_bound = [&](const ProcessPart& part) {
    return std::ranges::any_of(part.max_orders, is_own_bound) ||
           std::ranges::any_of(part.selection.min_orders, is_own_bound) ||
           std::ranges::any_of(part.selection.squared_orders, is_own_bound);
  };
  const auto parents = std::ranges::count_if(process.chain, is_kaluza_klein, &ProcessPart::parent);
  return legs + parents > 1 || std::ranges::any_of(parts_of(process), has_own_bound)
             ? process.legs()
             : first_order;
}

Process without_kaluza_klein_lines(const Model& model, Process process) {
  for (int particle = 0; particle < std::ssize(model.particles); ++particle) {
    if (model.particles[particle].kaluza_klein) process.excluded.insert(particle);
  }
  return process;
}

long identical_particle_factor(const Process& process) {
  long factor = 1;
  content_of(process, 0, factor);
  return factor;
}

Rational averaging_factor(const Model& model, const Process& process) {
  long states = identical_particle_factor(process);
  for (int leg = 0; leg < process.incoming; ++leg) {
    states *= std::ssize(helicities_of(model, process, leg)) *
              model.particles[process.particles[leg]].colour_states();
  }
  return fraction(1, states);
}

void require_supported(const Model& model, const Process& process, const Vertex& vertex) {
  const auto refuse = [&](const std::string& what, const std::string& reason) {
    throw Unsupported(place_of(model, process),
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
  throw NoDiagram(place_of(model, process),
                  fmt::format("has no tree diagram in the model {}", model.request.name));
}

}  // namespace helicheck
