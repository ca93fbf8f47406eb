#include "model/process_language/validity.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

namespace helicheck {
namespace {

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

}  // namespace

std::optional<std::string> broken_law(const Model& model, const Process& process) {
  std::array<Rational, 2> charge{0, 0};
  int fermions = 0;
  int triality = 0;
  std::vector<int> colours;
  std::vector<int> kaluza_klein;
  for (int leg = 0; leg < process.legs(); ++leg) {
    const Particle& particle = model.particles[process.particles[leg]];
    charge[process.is_incoming(leg) ? 0 : 1] += particle.charge;
    if (particle.is_fermion()) ++fermions;
    if (particle.colour != 1) colours.push_back(particle.colour_states());
    // A sextet is made of two triplets.
    if (particle.colour_states() % 3 == 0)
      triality += model.particles[crossed_particle(model, process, leg)].colour / 3;
    if (particle.kaluza_klein) kaluza_klein.push_back(process.particles[leg]);
  }
  if (charge[0] != charge[1]) {
    return fmt::format("electric charge is not conserved: {} comes in and {} goes out",
                       charge[0].get_str(), charge[1].get_str());
  }
  if (fermions % 2 != 0) return "an odd number of fermions does not conserve angular momentum";
  if (triality % 3 != 0 || colours.size() == 1 || (colours.size() == 2 && colours[0] != colours[1]))
    return "colour charge is not conserved";
  if (model.linear_in_kaluza_klein && kaluza_klein.size() > 1) {
    return fmt::format(
        "two external gravitons or KK particles ({}) need vertices "
        "that the model lacks: it is linear in the KK fields",
        model.names_of(kaluza_klein));
  }
  return std::nullopt;
}

void add_default_bounds(const Model& model, Process& process) {
  const CouplingOrders& least = process.selection.min_orders;
  for (const auto& [order, most] : model.expansion_orders) {
    if (!most || (least.contains(order) && least.at(order) > *most)) continue;
    if (highest_power(model, process, order) >= *most + 1) process.max_orders.emplace(order, *most);
  }
}

}  // namespace helicheck
