#include "src/output/amplitude_table.h"

#include <fmt/core.h>

#include <algorithm>

#include "src/output/table.h"

namespace helicheck {
namespace {

Json complex_json(const CorrectComplex& z, int digits) {
  Json entry{{"re", to_decimal(z.re.value, digits)}, {"im", to_decimal(z.im.value, digits)}};
  if (z.re.bound) entry["re_bound"] = bound_text(*z.re.bound);
  if (z.im.bound) entry["im_bound"] = bound_text(*z.im.bound);
  return entry;
}

std::size_t amplitudes_of_a_part(const HelicityAmplitudes& amplitudes) {
  return amplitudes.helicities().size() * amplitudes.flows().size();
}

}  // namespace

Json flows_json(const Model& model, const Process& process, const HelicityAmplitudes& amplitudes) {
  Json result{{"flows", amplitudes.flows()}, {"colour_matrix", Json::array()}};
  for (const std::vector<Rational>& row : amplitudes.colour_matrix()) {
    Json& entries = result["colour_matrix"].emplace_back();
    for (const Rational& entry : row) entries.push_back(entry.get_str());
  }
  result["averaging_factor"] = averaging_factor(model, process).get_str();
  return result;
}

std::string flows_text(const Model& model, const Process& process,
                       const HelicityAmplitudes& amplitudes) {
  const std::string average = averaging_factor(model, process).get_str();
  const std::vector<std::string>& flows = amplitudes.flows();
  if (flows == std::vector<std::string>{"1"})
    return fmt::format("|M|^2 is {} of the sum of the squared amplitudes\n", average);
  std::vector<std::string> head{"colour matrix"};
  head.insert(head.end(), flows.begin(), flows.end());
  Table table(head);
  for (std::size_t flow = 0; flow < flows.size(); ++flow) {
    std::vector<std::string> row{flows[flow]};
    for (const Rational& entry : amplitudes.colour_matrix()[flow]) row.push_back(entry.get_str());
    table.add(std::move(row));
  }
  return fmt::format("|M|^2 is {} of the sum of conj(M) C M over the helicities\n\n{}", average,
                     table.text());
}

Json amplitudes_json(const HelicityAmplitudes& amplitudes,
                     const std::vector<CorrectComplex>& values, int digits) {
  const std::size_t flows = amplitudes.flows().size();
  const std::size_t size = amplitudes_of_a_part(amplitudes);
  Json list = Json::array();
  for (std::size_t i = 0; i < size; ++i) {
    Json entry{{"helicities", Json::array()}, {"flow", amplitudes.flows()[i % flows]}};
    for (const int twice : amplitudes.helicities()[i / flows])
      entry["helicities"].push_back(twice / 2.0);
    entry.update(complex_json(values[i], digits));
    for (std::size_t part = 1; const int number : amplitudes.diagrams()) {
      entry["diagrams"]
          .emplace_back(Json{{"number", number}})
          .update(complex_json(values[part++ * size + i], digits));
    }
    list.push_back(std::move(entry));
  }
  return list;
}

std::string amplitudes_text(const Model& model, const Process& process,
                            const HelicityAmplitudes& amplitudes,
                            const std::vector<CorrectComplex>& values, int digits) {
  const std::vector<std::string>& flows = amplitudes.flows();
  const bool has_colour = flows != std::vector<std::string>{"1"};
  const bool by_diagram = !amplitudes.diagrams().empty();
  std::vector<std::string> head;
  for (const int particle : process.particles) head.push_back(model.particles[particle].name);
  if (has_colour) head.emplace_back("flow");
  if (by_diagram) head.emplace_back("diagram");
  head.insert(head.end(), {"Re M", "Im M"});
  Table table(head);
  const std::size_t size = amplitudes_of_a_part(amplitudes);
  for (std::size_t i = 0; i < size; ++i) {
    for (std::size_t part = 0; part <= amplitudes.diagrams().size(); ++part) {
      const auto& [re, im] = values[part * size + i];
      if (re.value == 0 && im.value == 0) continue;
      std::vector<std::string> row(process.legs());
      std::ranges::transform(amplitudes.helicities()[i / flows.size()], row.begin(),
                             helicity_label);
      if (has_colour) row.push_back(flows[i % flows.size()]);
      if (by_diagram)
        row.push_back(part == 0 ? "all" : std::to_string(amplitudes.diagrams()[part - 1]));
      row.insert(row.end(), {to_decimal(re.value, digits), to_decimal(im.value, digits)});
      table.add(std::move(row));
    }
  }
  return table.text();
}

}  // namespace helicheck
