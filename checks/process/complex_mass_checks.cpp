#include "checks/process/complex_mass_checks.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <set>

#include "analysis/model_loader.h"
#include "base/error.h"
#include "base/text.h"
#include "checks/compare.h"
#include "model/width_scheme.h"
#include "numeric/currents/currents.h"

namespace helicheck {
namespace {

Mp me2_at_stable_legs(const Model& model, const std::string& text, const Point& point,
                      bool with_widths) {
  const Process process = parse_process(model, text);
  const Model evaluated =
      with_widths ? model_for_identities(model, process) : without_widths(model);
  return make_currents(evaluated, process)->me2(point.momenta(), Arithmetic::multiple);
}

std::optional<int> massless_vector_at(const Model& model, int particle) {
  for (const Vertex& vertex : model.vertices) {
    for (const int leg : vertex.particles) {
      const Particle& vector = model.particles[leg];
      if (vector.spin == Spin::vector && vector.massless() && vector.antiparticle == leg &&
          std::ranges::is_permutation(vertex.particles,
                                      std::array{particle, model.antiparticle(particle), leg})) {
        return leg;
      }
    }
  }
  return std::nullopt;
}

}  // namespace

std::string process_through(const Model& model, int particle) {
  const auto is_unfit = [&](int leg) {
    const Particle& other = model.particles[leg];
    return other.is_goldstone || other.kaluza_klein ||
           other.complex_mass == model.particles[particle].complex_mass;
  };
  std::vector<std::vector<int>> pairs;
  for (const Vertex& vertex : model.vertices) {
    std::vector<int> pair = vertex.particles;
    if (std::erase(pair, particle) == 1 && pair.size() == 2 && vertex.unsupported.empty() &&
        std::ranges::none_of(pair, is_unfit)) {
      pairs.push_back(pair);
    }
  }
  if (pairs.empty()) return "";
  const auto emitted = [&](const std::vector<int>& pair) {
    std::optional<int> vector;
    for (const int source : {particle, pair[0], pair[1]}) {
      if (!vector) vector = massless_vector_at(model, source);
    }
    return vector;
  };
  // An unstable leg would take its width out of the check.
  const std::vector<int> best = std::ranges::min(pairs, {}, [&](const std::vector<int>& pair) {
    const auto is_unstable = [&](int leg) { return model.particles[leg].complex_mass.has_value(); };
    return std::pair(!emitted(pair), std::ranges::count_if(pair, is_unstable));
  });
  std::vector<int> finals = best;
  if (const auto vector = emitted(best)) finals.push_back(*vector);
  return model.names_of(best) + " > " + model.names_of(finals);
}

Model model_for_identities(const Model& model, const Process& process) {
  return has_complex_masses(model) ? with_stable(model, process.particles) : without_widths(model);
}

std::string widths_in_identities(const Model& model, const Process& process) {
  if (!has_complex_masses(model_for_identities(model, process))) return "";
  std::set<std::string> stable;
  for (const int leg : process.particles) {
    if (model.particles[leg].complex_mass) stable.insert(model.particles[leg].width.name());
  }
  if (stable.empty()) return "with the widths on";
  return fmt::format("with the widths on, but {} = 0 for the external legs",
                     joined({stable.begin(), stable.end()}, " = "));
}

std::optional<CheckResult> check_gauges_with_widths(const Model& model, const Process& process,
                                                    const Point& point,
                                                    const CheckOptions& options) {
  const bool is_feynman = model.request.gauge == Gauge::feynman;
  const auto is_goldstone = [&](int leg) { return model.particles[leg].is_goldstone; };
  if (!has_complex_masses(model) || std::ranges::any_of(process.particles, is_goldstone) ||
      (!is_feynman && std::ranges::count(model.file_vertices, FileVertex::Kind::goldstone,
                                         &FileVertex::kind) == 0)) {
    return std::nullopt;
  }
  const std::string name = "Feynman against unitary gauge, with complex masses";
  ModelRequest request = model.request;
  request.gauge = is_feynman ? Gauge::unitary : Gauge::feynman;
  try {
    const Model other = load_model(request);
    const std::string text = to_string(model, process);
    const auto compared = [&](bool with_widths) {
      const auto in = [&](const Model& gauge) {
        return [&, with_widths] { return me2_at_stable_legs(gauge, text, point, with_widths); };
      };
      return compare_computations(name, {"Feynman gauge", in(is_feynman ? model : other)},
                                  {"unitary gauge", in(is_feynman ? other : model)}, options.digits,
                                  point.input_digits);
    };
    CheckResult result = compared(true);
    if (result.status != Status::fail) return result;
    if (compared(false).status == Status::fail)
      return skipped(name, "the gauges differ even without widths: check the whole model");
    result.detail +=
        "; they agree without widths, so the couplings do not follow the complex masses";
    return result;
  } catch (const InputError& error) {
    return skipped(name, error.what());
  }
}

}  // namespace helicheck
