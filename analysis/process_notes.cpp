#include "analysis/process_notes.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "analysis/feynman_graph.h"
#include "base/error.h"
#include "base/text.h"
#include "numeric/currents/current_graph.h"
#include "numeric/integration/cross_section.h"
#include "numeric/integration/resonance_cuts.h"

namespace helicheck {
namespace {

std::string beam_label(const Model& model, const Process& process, int beam) {
  return fmt::format("leg {} ({})", beam + 1, model.particles[process.particles[beam]].name);
}

const char* handedness(int helicity) { return helicity < 0 ? "left-handed" : "right-handed"; }

/// Of the diagrams that the legs have with no condition on orders or lines.
std::vector<std::string> orders_without_conditions(const Model& model, const Process& process) {
  constexpr int most_legs = 6;
  if (process.legs() > most_legs) return {};
  std::set<std::string> labels;
  try {
    for (const FeynmanGraph& graph : feynman_graphs(model, {process.particles, process.incoming}))
      labels.insert(quoted_text(orders_label(graph)));
  } catch (const Unsupported&) {
    return {};  // too many to list
  }
  return {labels.begin(), labels.end()};
}

std::string some_of(std::vector<std::string> names) {
  constexpr std::size_t most = 6;
  if (names.size() > most) {
    names.resize(most);
    names.emplace_back("...");
  }
  return joined(names, ", ");
}

}  // namespace

std::vector<std::string> notes_on_average(const Model& model, const Process& process) {
  std::vector<std::string> notes;
  for (int beam = 0; beam < process.incoming; ++beam) {
    const auto helicity = only_helicity(model, process.particles[beam]);
    if (!helicity || process.polarisations.contains(beam)) continue;
    notes.push_back(
        fmt::format("{} is averaged over two helicities, as in MadGraph, though only the {} one "
                    "interacts: for a real beam, double |M|^2",
                    beam_label(model, process, beam), handedness(*helicity)));
  }
  const auto note_left = [&](int index, const std::vector<int>& helicities,
                             const std::string& who) {
    const Particle& particle = model.particles[index];
    if (particle.spin == Spin::vector && !particle.massless() && helicities == std::vector{-2})
      notes.push_back(who + " has the helicity -1; longitudinal is {0}");
  };
  for (const auto& [leg, helicities] : process.polarisations)
    note_left(process.particles[leg], helicities, beam_label(model, process, leg));
  for (const ProcessPart& decay : process.chain) {
    if (decay.parent != ProcessPart::no_parent)
      note_left(decay.parent, decay.polarisation.helicities, model.particles[decay.parent].name);
  }
  return notes;
}

std::vector<std::string> notes_on_beams(const Model& model, const Process& process,
                                        const GivenPolarisations& given) {
  std::vector<std::string> notes;
  for (int beam = 0; beam < 2 && process.incoming == 2; ++beam) {
    if (process.polarisations.contains(beam)) continue;
    const Particle& particle = model.particles[process.particles[beam]];
    const std::string label = beam_label(model, process, beam);
    const auto helicity = only_helicity(model, process.particles[beam]);
    if (helicity && !given[beam]) {
      notes.push_back(fmt::format(
          "{} is {}, the one helicity that interacts; --polarisation 0,0 averages over two", label,
          handedness(*helicity)));
    } else if (helicity && given[beam] != *helicity) {
      notes.push_back(fmt::format("of {} only the {} helicity interacts: its polarisation is {}",
                                  label, handedness(*helicity), *helicity));
    } else if (!given[beam] && particle.is_fermion() && particle.charge == 0 &&
               particle.colour == 1) {
      notes.push_back(fmt::format(
          "{} is averaged over its helicities, since all interact; --polarisation picks one",
          label));
    }
  }
  return notes;
}

std::vector<std::string> notes_on_resonances(const Model& model, const Process& process) {
  std::vector<std::string> notes;
  for (const Observable& cut : resonance_cuts(model, process)) {
    notes.push_back(
        fmt::format("'$' leaves out {} widths on each side of a resonance, by the cut {}",
                    widths_of_a_resonance, cut.text()));
  }
  if (!process.chain.empty())
    notes.emplace_back(
        "a particle that decays has every mass that the energy allows: cut on m() of its products "
        "for a window");
  if (selects_lines(process) && tower_leg(model, process)) {
    notes.emplace_back(
        "the selected diagrams need not give the KK field a conserved source: the terms of its "
        "polarisations that grow as 1/m are left out");
  }
  return notes;
}

std::optional<std::string> note_on_off_shell(const Process& process) {
  const auto has_none = [](const ProcessPart& part) { return part.selection.off_shell.empty(); };
  if (std::ranges::all_of(parts_of(process), has_none)) return std::nullopt;
  return "'$' acts only in xsec, and leaves |M|^2 as it is; '$$' drops the diagrams";
}

std::optional<std::string> note_on_default_model(const Model& model, const Process& process) {
  if (kaluza_klein_leg(model, process)) return std::nullopt;
  try {
    const auto is_kaluza_klein = [&](int particle) {
      return model.particles[particle].kaluza_klein;
    };
    if (std::ranges::none_of(find_currents(model, process).vertices, [&](int vertex) {
          return std::ranges::any_of(model.vertices[vertex].particles, is_kaluza_klein);
        })) {
      return std::nullopt;
    }
  } catch (const NoDiagram&) {
    return std::nullopt;
  }
  return fmt::format(
      "the default model {} includes the exchange of KK gravitons and scalars; --model sm gives "
      "the Standard Model alone",
      model.request.name);
}

std::string hint_on_no_diagram(const Model& model, const Process* process) {
  const auto orders =
      process != nullptr ? orders_without_conditions(model, *process) : std::vector<std::string>();
  if (!orders.empty())
    return "Without its conditions it has diagrams of the orders " + some_of(orders);
  std::vector<std::string> zeros;
  for (const Parameter& parameter : model.parameters.all()) {
    const bool is_width = parameter.block == "DECAY";
    if (parameter.input && !is_width && parameter.value.is_zero()) zeros.push_back(parameter.name);
  }
  if (zeros.empty()) return "";
  return fmt::format("A vertex that vanishes does not count, and these inputs are zero: {}",
                     some_of(zeros));
}

}  // namespace helicheck
