#include "analysis/helicity_amplitudes.h"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <set>

#include "analysis/feynman_graph.h"
#include "base/limits.h"
#include "base/text.h"
#include "numeric/currents/flow_amplitudes.h"
#include "numeric/currents/recursion.h"
#include "numeric/kinematics/points.h"

namespace helicheck {
namespace {

/// The legs that are reached through `node`, when coming from `previous`.
LegSet legs_through(const FeynmanGraph& graph, int node, int previous) {
  if (node < graph.legs) return LegSet{1} << node;
  LegSet legs = 0;
  for (const FeynmanGraph::Edge& edge : graph.edges) {
    if (edge.from == node && edge.to != previous) legs |= legs_through(graph, edge.to, node);
    if (edge.to == node && edge.from != previous) legs |= legs_through(graph, edge.from, node);
  }
  return legs;
}

std::set<PlacedVertex> placed_vertices(const Model& model, const FeynmanGraph& graph) {
  std::set<PlacedVertex> vertices;
  for (int node = graph.legs; const int vertex : graph.vertices) {
    PlacedVertex placed{vertex, {}};
    for (const FeynmanGraph::Edge& edge : graph.edges) {
      if (edge.to == node)
        placed.lines.emplace_back(legs_through(graph, edge.from, node), edge.particle);
      if (edge.from == node)
        placed.lines.emplace_back(legs_through(graph, edge.to, node),
                                  model.antiparticle(edge.particle));
    }
    std::ranges::sort(placed.lines);
    vertices.insert(std::move(placed));
    ++node;
  }
  return vertices;
}

/// Whichever of them the process chooses.
std::vector<std::set<PlacedVertex>> numbered_diagrams(const Model& model, Process process) {
  process.chosen_diagrams.clear();
  std::vector<std::set<PlacedVertex>> diagrams;
  for (const FeynmanGraph& graph : feynman_graphs(model, process))
    diagrams.push_back(placed_vertices(model, graph));
  if (diagrams.empty()) throw_no_diagram(model, process);
  return diagrams;
}

}  // namespace

Process with_diagrams(const Model& model, const Process& process, const std::vector<int>& numbers) {
  const std::string place = "process " + quoted_text(to_string(model, process));
  if (numbers.empty()) throw InputError(place, "no diagram is chosen");
  const auto diagrams = numbered_diagrams(model, process);
  Process chosen = process;
  chosen.chosen_diagrams.clear();
  for (const int number : std::set(numbers.begin(), numbers.end())) {
    if (number < 1 || number > std::ssize(diagrams)) {
      throw InputError(place, fmt::format("has no diagram {}: they count from 1 to {}", number,
                                          diagrams.size()));
    }
    chosen.chosen_diagrams.push_back(diagrams[number - 1]);
  }
  return chosen;
}

std::vector<int> numbers_of_diagrams(const Model& model, const Process& process) {
  const std::set chosen(process.chosen_diagrams.begin(), process.chosen_diagrams.end());
  std::vector<int> numbers;
  for (int number = 1; const auto& diagram : numbered_diagrams(model, process)) {
    if (chosen.empty() || chosen.contains(diagram)) numbers.push_back(number);
    ++number;
  }
  return numbers;
}

std::vector<int> parse_diagram_list(std::string_view text, const std::string& place) {
  const auto refuse = [&] {
    return InputError(place, fmt::format("expected numbers of diagrams such as 1,3-5 but found {}",
                                         quoted_text(text)));
  };
  const auto number_in = [&](std::string_view digits) {
    std::size_t number = 0;
    const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), number);
    if (error != std::errc() || end != digits.data() + digits.size() || number > limits::diagrams)
      throw refuse();
    return static_cast<int>(number);
  };
  const std::string plain = plain_signs(text);
  std::set<int> numbers;
  for (const std::string_view item : words(plain, ", ")) {
    const std::vector<std::string_view> ends = split(item, '-');
    const int first = number_in(ends.front());
    const int last = number_in(ends.back());
    if (ends.size() > 2 || last < first) throw refuse();
    for (int number = first; number <= last; ++number) numbers.insert(number);
  }
  if (numbers.empty()) throw refuse();
  return {numbers.begin(), numbers.end()};
}

std::string diagram_list_text(const std::vector<int>& numbers) {
  std::vector<std::string> items;
  for (std::size_t first = 0, last = 0; first < numbers.size(); first = ++last) {
    while (last + 1 < numbers.size() && numbers[last + 1] == numbers[last] + 1) ++last;
    items.push_back(last == first ? std::to_string(numbers[first])
                                  : fmt::format("{}-{}", numbers[first], numbers[last]));
  }
  return joined(items, ",");
}

struct HelicityAmplitudes::Recorded {
  Tape tape;
  std::vector<Helicities> helicities;
  std::vector<int> diagrams;
  std::vector<std::string> flows = {};
  std::vector<std::vector<Rational>> colour_matrix = {};
};

HelicityAmplitudes::HelicityAmplitudes(const Model& model, const Process& process,
                                       bool by_diagram) {
  if (has_squared_orders(process)) {
    throw InputError("process " + quoted_text(to_string(model, process)),
                     "a squared order selects products of two amplitudes: for an amplitude, "
                     "select its own order, as in QED==2");
  }
  std::vector<int> numbers = by_diagram ? numbers_of_diagrams(model, process) : std::vector<int>();
  const Process listed = by_diagram ? with_diagrams(model, process, numbers) : process;
  auto [words, tape] = record_flow_amplitudes(model, listed, by_diagram);
  Recorded recorded{std::move(tape), all_helicities(model, process), std::move(numbers)};
  for (const ColourWord& word : words) {
    recorded.flows.push_back(to_string(word));
    std::vector<Rational>& row = recorded.colour_matrix.emplace_back();
    for (const ColourWord& other : words) row.push_back(colour_product(word, other));
  }
  recorded_ = std::make_shared<const Recorded>(std::move(recorded));
}

const std::vector<Helicities>& HelicityAmplitudes::helicities() const {
  return recorded_->helicities;
}

const std::vector<std::string>& HelicityAmplitudes::flows() const { return recorded_->flows; }

const std::vector<std::vector<Rational>>& HelicityAmplitudes::colour_matrix() const {
  return recorded_->colour_matrix;
}

const std::vector<int>& HelicityAmplitudes::diagrams() const { return recorded_->diagrams; }

std::vector<Complex<Mp>> HelicityAmplitudes::evaluate(const Momenta<Mp>& momenta,
                                                      Arithmetic arithmetic) const {
  const std::vector<Mp> parts = recorded_->tape.run(momentum_inputs(momenta), arithmetic);
  std::vector<Complex<Mp>> amplitudes;
  for (std::size_t i = 0; i < parts.size(); i += 2) amplitudes.emplace_back(parts[i], parts[i + 1]);
  return amplitudes;
}

std::vector<CorrectComplex> HelicityAmplitudes::in_double(const Point& point) const {
  const WorkingPrecision precision(point.input_digits + 40);
  std::vector<CorrectComplex> amplitudes;
  for (const Complex<Mp>& z : evaluate(point.momenta(), Arithmetic::float64))
    amplitudes.push_back({{z.re}, {z.im}});
  return amplitudes;
}

std::vector<CorrectComplex> HelicityAmplitudes::true_values(const Point& point, int digits) const {
  const Tape& tape = recorded_->tape;
  const auto balls_with = [&](int wanted) {
    return enclosed([&] { return tape.enclose(momentum_inputs(point.enclosure())); }, wanted,
                    point.input_digits + tape.constants.unusual_digits() / 6);
  };
  const std::vector<CorrectNumber> parts = correctly_rounded(balls_with, digits);
  std::vector<CorrectComplex> amplitudes;
  for (std::size_t i = 0; i < parts.size(); i += 2) amplitudes.push_back({parts[i], parts[i + 1]});
  return amplitudes;
}

}  // namespace helicheck
