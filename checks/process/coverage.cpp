#include "checks/process/coverage.h"

#include <algorithm>
#include <numeric>

#include "base/error.h"
#include "checks/process/process_checks.h"
#include "numeric/kinematics/points.h"

namespace helicheck {
namespace {

constexpr std::array featured_processes{
    "e+ e- > mu+ mu-",    "e+ e- > e+ e-",   "e- e- > e- e-", "e+ e- > w+ w-", "w+ w- > w+ w-",
    "u g > u g",          "u u~ > u u~",     "g g > g g",     "g g > t t~",    "t > b w+",
    "t > b e+ ve",        "e+ e- > e+ e- a", "a a > a a",     "a a > h h",     "e+ e- > a grav",
    "e+ e- > z grav",     "u u~ > g grav",   "g g > g grav",  "t t~ > h grav", "w+ w- > z grav",
    "e+ e- > w+ w- grav", "g g > t t~ grav", "e+ e- > z phi", "h h > h phi"};

/// The legs of a vertex as a scattering, the KK field last. Three legs meet their own conjugates.
Process process_through(const Model& model, const Vertex& vertex) {
  Process process{vertex.particles};
  std::ranges::stable_partition(
      process.particles, [&](int particle) { return !model.particles[particle].kaluza_klein; });
  for (int leg = 2; leg < process.legs(); ++leg)
    process.particles[leg] = model.antiparticle(process.particles[leg]);
  if (process.legs() == 3)
    process.particles = {process.particles[0], process.particles[1], process.particles[0],
                         process.particles[1]};
  return process;
}

}  // namespace

Coverage covering_processes(const Model& model) {
  Coverage coverage;
  std::set<int> used;
  for (const char* text : featured_processes) {
    try {
      const Process process = parse_process(model, text);
      const Kinematics kinematics(model, process);
      kinematics.require_above_threshold(kinematics.typical_energy());
      used.merge(vertices_used(model, process));
      coverage.featured.push_back(process);
    } catch (const InputError&) {
      continue;  // this model, with these parameters, does not have it
    }
  }
  // A vertex with many legs brings smaller ones with it.
  std::vector<int> order(model.vertices.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater(),
                           [&](int vertex) { return model.vertices[vertex].particles.size(); });
  for (const int vertex : order) {
    if (used.contains(vertex)) continue;
    used.merge(vertices_used(
        model, coverage.further.emplace_back(process_through(model, model.vertices[vertex]))));
    if (!used.contains(vertex)) coverage.unused.push_back(vertex);
  }
  return coverage;
}

}  // namespace helicheck
