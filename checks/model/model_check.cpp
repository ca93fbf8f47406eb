#include "checks/model/model_check.h"

#include <fmt/core.h>

#include <algorithm>

#include "analysis/widths.h"
#include "base/error.h"
#include "base/text.h"
#include "checks/diagnosis/hypotheses.h"
#include "checks/model/examination.h"
#include "checks/process/gauge_identity.h"
#include "model/ufo/formulas.h"

namespace helicheck {
namespace {

using Notes = std::vector<std::string>;

std::string charge_defect(const Model& model, const Vertex& vertex) {
  Rational charge = 0;
  for (const int leg : listed_particles(model, vertex.particles))
    charge += model.particles[leg].charge;
  return charge == 0 ? "" : "the electric charges add up to " + charge.get_str();
}

/// Colour tensors are invariant, so colour is conserved if they take up each coloured leg.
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
      if (uses[leg] != (model.particles[vertex.particles[leg]].colour == 1 ? 0 : 1)) {
        return fmt::format("the colour of leg {} is not conserved", leg + 1);
      }
    }
  }
  return "";
}

/// What can be read off each vertex without evaluating it. A vertex that fails is a sure suspect.
void check_bookkeeping(const Model& model, CheckReport& report) {
  using Defect = std::string (*)(const Model&, const Vertex&);
  const std::array<std::pair<const char*, Defect>, 2> laws{
      {{"charge conservation", charge_defect},
       {"colour conservation and indices", structure_defect}}};
  std::vector<CheckResult>& results = report.groups[0].results;
  for (const auto& [law, defect_of] : laws) {
    for (const Vertex& vertex : model.vertices) {
      const std::string defect = defect_of(model, vertex);
      if (defect.empty() && defect_of == structure_defect && !vertex.unsupported.empty()) continue;
      results.push_back({.name = fmt::format("{} of {}", law, label_of(model, vertex)),
                         .subject = law,
                         .status = defect.empty() ? Status::pass : Status::fail,
                         .exact = defect.empty(),
                         .detail = defect,
                         .reproduce = "helicheck check " + command_line(model.request)});
      if (defect.empty()) continue;
      report.suspects.push_back(
          {vertex.name, pdg_codes(model, listed_particles(model, vertex.particles)), "",
           fmt::format("{}, {}: {}", label_of(model, vertex), vertex.place, defect)});
    }
  }
}

/// Whether a trial would notice if a vertex and its conjugate were too strong.
bool is_constrained(const std::set<int>& vertices, const std::vector<Trial>& trials) {
  const auto stronger = [&](int vertex, int) { return Mp(vertices.contains(vertex) ? 1.5 : 1); };
  return std::ranges::any_of(trials, [&](const Trial& trial) {
    const bool used = std::ranges::any_of(vertices, [&](int vertex) { return trial.uses(vertex); });
    return used && (trial.failed() || (!trial.identity.is_of_vertex() &&
                                       length_of(trial.balance.misfit(stronger)) > 1));
  });
}

void note_coverage(const Examination& examination, Notes& notes) {
  const Model& model = examination.model();
  auto groups = vertices_by_legs(model);
  std::vector<std::string> unconstrained;
  std::map<std::string, int> unsupported;
  const std::vector<Hypothesis> all = single_vertices(model);
  for (const Hypothesis& whole : all) {
    std::set<int> vertices = whole.vertices();
    const Vertex& vertex = model.vertices[*vertices.begin()];
    const Legs other = conjugate(model, vertex.particles);
    if (other != sorted(vertex.particles))
      vertices.insert(groups[other].begin(), groups[other].end());
    if (!vertex.unsupported.empty()) {
      ++unsupported[vertex.malformed ? "malformed" : vertex.unsupported];
    } else if (!is_constrained(vertices, examination.trials())) {
      unconstrained.push_back(label_of(model, vertex));
    }
  }
  for (const auto& [reason, count] : unsupported) {
    notes.push_back(
        fmt::format("{} of the {} vertices could not be checked: {}", count, all.size(), reason));
  }
  if (!unconstrained.empty()) {
    notes.push_back(
        fmt::format("unconstrained: no check constrains the strength of {} of the {} vertices: {}",
                    unconstrained.size(), all.size(), joined(unconstrained, ", ")));
  } else if (unsupported.empty()) {
    notes.push_back(
        fmt::format("the identities constrain the strength of all {} vertices", all.size()));
  }
}

void note_rounding(const std::vector<Trial>& trials, Notes& notes) {
  int digits = 0;
  for (const Trial& trial : trials) digits = ufo::coarser(digits, trial.balance.rounded_digits);
  if (digits == 0) return;
  notes.push_back(fmt::format(
      "the model has decimals that look rounded to {} digits, so identities with them were held "
      "to {} digits only; exact fractions and roots would allow a sharper check",
      digits, digits - 2));
}

bool has_higher_operators(const Model& model) {
  return std::ranges::any_of(model.vertices, [&](const Vertex& vertex) {
    const auto is_gravitational = [&](int leg) { return model.particles[leg].kaluza_klein; };
    const auto is_higher = [&](const VertexTerm& term) {
      return has_higher_dimension(model, vertex, term);
    };
    return std::ranges::none_of(vertex.particles, is_gravitational) &&
           std::ranges::any_of(vertex.terms, is_higher);
  });
}

void note_intended_growth(const Examination& examination, const CheckOptions& options,
                          Notes& notes) {
  const Model& model = examination.model();
  if (!has_higher_operators(model)) return;
  std::map<int, std::vector<std::string>> by_power;
  for (const Trial& trial : examination.trials()) {
    const Process& process = trial.identity.process;
    if (trial.identity.law != Law::high_energy || trial.result.status != Status::pass ||
        process.legs() > 4)
      continue;
    try {
      const int power = intended_growth(model, trial.identity, options);
      if (power > 0) by_power[power].push_back(to_string(model, {process.particles}));
    } catch (const Unsupported&) {
      continue;  // note_coverage names the vertex
    }
  }
  std::string note =
      "the model has operators of higher dimension, which the high-energy checks leave out";
  for (const auto& [power, processes] : by_power) {
    note += fmt::format("; they make {} amplitudes grow as E^{}, such as {}", processes.size(),
                        power, processes[0]);
  }
  notes.push_back(note);
}

void note_charged_tensors(const Model& model, Notes& notes) {
  for (const Particle& particle : model.particles) {
    const Particle& anti = model.particles[particle.antiparticle];
    if (particle.spin != Spin::tensor || particle.pdg < anti.pdg ||
        (&anti == &particle && particle.colour == 1))
      continue;
    notes.push_back(
        fmt::format("{} carries a charge, so it has no spin-2 identity", particle.name));
  }
}

/// Channels that decays.py lacks for a particle that it has.
void add_unstated_widths(const Model& model, std::vector<CheckResult>& results) {
  std::set<int> parents;
  for (const StatedWidth& stated : model.stated_widths) parents.insert(stated.parent);
  for (const int parent : parents) {
    for (const Process& decay : two_body_channels(model, parent)) {
      const Legs products = sorted({decay.particles[1], decay.particles[2]});
      const auto is_stated = [&](const StatedWidth& stated) {
        return stated.parent == parent && sorted(stated.products) == products;
      };
      if (std::ranges::any_of(model.stated_widths, is_stated)) continue;
      results.push_back({.name = "width against decays.py in " + to_string(model, decay),
                         .subject = "width against decays.py",
                         .detail = "decays.py has no readable formula for this channel"});
    }
  }
}

}  // namespace

CheckReport check_model(const Model& model, const CheckOptions& options) {
  const Examination examination(model, options);
  CheckReport report{{{"vertices", {}}, {"identities", {}}}, {}, examination.notes()};
  check_bookkeeping(examination.model(), report);
  for (const Trial& trial : examination.trials()) {
    report.groups[trial.identity.is_of_vertex() ? 0 : 1].results.push_back(trial.result);
  }
  add_unstated_widths(examination.model(), report.groups[1].results);
  std::erase_if(report.groups,
                [](const CheckReport::Group& group) { return group.results.empty(); });
  std::ranges::copy(examination.suspects(), std::back_inserter(report.suspects));
  const WorkingPrecision precision(options.digits);
  note_rounding(examination.trials(), report.notes);
  note_intended_growth(examination, options, report.notes);
  note_charged_tensors(model, report.notes);
  note_coverage(examination, report.notes);
  return report;
}

std::vector<Suspect> locate_faults(const Model& model, const std::vector<Process>& processes,
                                   const CheckOptions& options) {
  if (processes.empty()) return {};
  return Examination(model, options, processes).suspects();
}

}  // namespace helicheck
