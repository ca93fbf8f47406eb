#include "analysis/diagram_subsets.h"

#include <fmt/core.h>

#include <charconv>
#include <set>

#include "analysis/feynman_graph.h"
#include "base/error.h"
#include "base/limits.h"
#include "base/text.h"

namespace helicheck {

Process with_diagrams(const Model& model, const Process& process, const std::vector<int>& numbers) {
  const std::string place = "process " + quoted_text(to_string(model, process));
  if (numbers.empty()) throw InputError(place, "no diagram is chosen");
  Process chosen = process;
  chosen.chosen_diagrams.clear();
  const std::vector<FeynmanGraph> graphs = require_feynman_graphs(model, chosen);
  for (const int number : std::set(numbers.begin(), numbers.end())) {
    if (number < 1 || number > std::ssize(graphs)) {
      throw InputError(
          place, fmt::format("has no diagram {}: they count from 1 to {}", number, graphs.size()));
    }
    chosen.chosen_diagrams.push_back(placed_vertices(model, graphs[number - 1]));
  }
  return chosen;
}

std::vector<int> numbers_of_diagrams(const Model& model, const Process& process) {
  std::vector<int> numbers;
  for (const FeynmanGraph& graph : require_feynman_graphs(model, process))
    numbers.push_back(graph.number);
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

}  // namespace helicheck
