#include "numeric/currents/recursion.h"

#include <algorithm>
#include <span>

#include "model/width_scheme.h"
#include "numeric/colour/generic_component.h"
#include "numeric/currents/berends_giele.h"
#include "numeric/currents/size_estimate.h"

namespace helicheck {
namespace {

/// Their closures are recorded together, so that the tape finds the shared currents in the cache.
constexpr std::size_t states_at_once = 8;

ColourSum probing_projections(const ColourBasis& basis) {
  ColourSum projections;
  for (const int probe : {0, 1}) {
    ColourComponents& combination =
        projections.squares.emplace_back(ColourSquare{1, {}}).combination;
    for (int i = 0; i < basis.size(); ++i)
      combination.emplace_back(i, SmallRational(generic_component(basis.elements()[i], probe)));
  }
  return projections;
}

RecursionPlan plan_within_limit(const Model& model, const Process& process,
                                const CurrentGraph& graph, const RecordingOptions& options) {
  RecursionPlan plan{model, process, graph, options, plan_colour(model, graph), {}};
  if (options.colour_probe) {
    refuse_if_too_large(plan, 2.0 * plan.colour.basis.size());
    plan.colour_sum = probing_projections(plan.colour.basis);
  } else {
    const ColourSumOutline outline(plan.colour.basis.elements());
    refuse_if_too_large(plan, expected_terms(outline));
    plan.colour_sum = outline.worked_out();
  }
  return plan;
}

}  // namespace

void require_recordable(const Model& model, const Process& process) {
  plan_within_limit(model, process, find_currents(model, process), {});
}

RecordedAmplitudes record_amplitudes(Recorder& recorder, const Model& model, const Process& process,
                                     const CurrentGraph& graph, const RecordingOptions& options) {
  const RecursionPlan plan = plan_within_limit(model, process, graph, options);
  BerendsGiele recursion(recorder, plan);
  const auto all_states = [&](LegSet legs) {
    std::vector<SpinStates> states(recursion.count_states(legs));
    for (std::size_t i = 0; i < states.size(); ++i) states[i] = recursion.state(legs, i);
    return states;
  };
  for (int current = process.legs(); current < std::ssize(graph.currents); ++current)
    recursion.record_current(current, all_states(graph.currents[current].legs));

  RecordedAmplitudes result;
  result.by_group.resize(graph.groups);
  result.interferences = graph.interferences;
  const std::vector<SpinStates> states = all_states(process.all_legs());
  for (std::size_t first = 0; first < states.size(); first += states_at_once) {
    const auto some =
        std::span(states).subspan(first, std::min(states_at_once, states.size() - first));
    for (std::vector<ComplexValue>& ordered : recursion.colour_ordered_amplitudes(some)) {
      result.by_state.push_back(recursion.orthogonal_amplitudes(ordered));
      result.colour_ordered.push_back(std::move(ordered));
    }
    for (int group = 0; group < graph.groups; ++group) {
      for (const std::vector<ComplexValue>& ordered :
           recursion.colour_ordered_amplitudes(some, group)) {
        result.by_group[group].push_back(
            graph.interferences.empty() ? ordered : recursion.orthogonal_amplitudes(ordered));
      }
    }
  }
  result.colour_basis = plan.colour.basis.elements();
  for (const ColourSquare& square : plan.colour_sum.squares)
    result.colour_weights.push_back(square.weight);
  return result;
}

Value colour_summed(Recorder& recorder, const RecordedAmplitudes& amplitudes, std::size_t state) {
  Sum sum;
  const auto add_product = [&](const StateAmplitudes& left, const StateAmplitudes& right,
                               int times) {
    for (std::size_t colour = 0; colour < amplitudes.colour_weights.size(); ++colour) {
      const ComplexValue& z = left[state][colour];
      const ComplexValue& w = right[state][colour];
      if (is_zero(z) || is_zero(w)) continue;
      const Value weight = recorder.number(amplitudes.colour_weights[colour]).scaled(times);
      sum.add(weight * z.re, w.re).add(weight * z.im, w.im);
    }
  };
  if (amplitudes.interferences.empty()) add_product(amplitudes.by_state, amplitudes.by_state, 1);
  for (const auto& [first, second] : amplitudes.interferences)
    add_product(amplitudes.by_group[first], amplitudes.by_group[second], first == second ? 1 : 2);
  return sum.take();
}

bool has_conserved_source(const Model& model, const Process& process, const CurrentGraph& graph) {
  const auto has_width = [&](const CurrentGraph::Current& current) {
    return current.has_propagator() && line_has_width(model, process, current.legs) &&
           !model.particles[current.particle].width.is_zero();
  };
  const auto is_excluded = [&](int particle) {
    return process.excluded.contains(particle) && !model.particles[particle].kaluza_klein;
  };
  return model.built_in && !has_complex_masses(model) && !selects_lines(process) &&
         std::ranges::none_of(process.particles, is_excluded) &&
         std::ranges::none_of(graph.currents, has_width);
}

}  // namespace helicheck
