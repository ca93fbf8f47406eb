#include "numeric/currents/flow_amplitudes.h"

#include <map>
#include <utility>

#include "numeric/currents/colour_plan.h"
#include "numeric/currents/recursion.h"

namespace helicheck {

std::size_t count_flows(const Model& model, const Process& process) {
  return TensorTable(plan_colour(model, find_currents(model, process)).basis.elements()).words();
}

FlowTape record_flow_amplitudes(const Model& model, const Process& process, bool by_diagram) {
  Recorder recorder(model.parameters, model.tower);
  const CurrentGraph graph =
      find_currents(model, process, by_diagram ? Grouping::by_diagram : Grouping::by_orders);
  const RecordedAmplitudes recorded =
      record_amplitudes(recorder, model, process, graph, {.helicity_legs = process.all_legs()});

  // The basis elements that have a word, each with its coefficient there.
  std::map<ColourWord, std::vector<std::pair<std::size_t, Value>>> words;
  for (std::size_t element = 0; element < recorded.colour_basis.size(); ++element) {
    for (const auto& [word, coefficient] : recorded.colour_basis[element].words())
      words[word].emplace_back(element, recorder.number(coefficient.rational()));
  }
  std::vector<Value> outputs;
  const auto add_outputs = [&](const StateAmplitudes& colour_ordered) {
    for (const std::vector<ComplexValue>& state : colour_ordered) {
      for (const auto& [word, shares] : words) {
        ComplexSum sum;
        for (const auto& [element, weight] : shares) sum.add(state[element], weight);
        // The Feynman rules give i M.
        const ComplexValue i_times_m = sum.take();
        outputs.insert(outputs.end(), {i_times_m.im, -i_times_m.re});
      }
    }
  };
  add_outputs(recorded.colour_ordered);
  for (const StateAmplitudes& diagram : recorded.by_group) add_outputs(diagram);

  std::vector<ColourWord> flows;
  flows.reserve(words.size());
  for (const auto& [word, shares] : words) flows.push_back(word);
  return {std::move(flows), recorder.finish(outputs)};
}

}  // namespace helicheck
