#include <fmt/core.h>

#include "analysis/diagram_subsets.h"
#include "analysis/drawing/drawings.h"
#include "base/text.h"
#include "base/text_file.h"
#include "src/commands/commands.h"
#include "src/output/file.h"
#include "src/output/json.h"
#include "src/output/table.h"
#include "src/subprocess_loop.h"

namespace helicheck {
namespace {

Json graph_json(const Model& model, const Process& process, const FeynmanGraph& graph) {
  Json result{{"number", graph.number},
              {"orders", graph.orders},
              {"propagators", Json::array()},
              {"vertices", Json::array()}};
  for (const FeynmanGraph::Edge& edge : graph.edges) {
    if (!graph.is_internal(edge)) continue;
    const Particle& particle = model.particles[edge.particle];
    result["propagators"].push_back({{"particle", particle.name},
                                     {"pdg", particle.pdg},
                                     {"channel", process.is_t_channel(edge.legs) ? "t" : "s"},
                                     {"legs", leg_numbers(edge.legs)}});
  }
  for (const int index : graph.vertices) {
    const Vertex& vertex = model.vertices[index];
    Json entry{{"name", vertex.name}};
    for (const int particle : vertex.particles)
      entry["particles"].push_back(model.particles[particle].name);
    entry["orders"] = vertex.orders;
    if (!vertex.place.empty()) entry["place"] = vertex.place;
    if (!vertex.unsupported.empty()) entry["unsupported"] = vertex.unsupported;
    result["vertices"].push_back(std::move(entry));
  }
  return result;
}

std::vector<std::string> graph_row(const Model& model, const FeynmanGraph& graph) {
  std::vector<std::string> lines;
  for (const FeynmanGraph::Edge& edge : graph.edges) {
    if (!graph.is_internal(edge)) continue;
    std::vector<std::string> legs;
    for (const int leg : leg_numbers(edge.legs)) legs.push_back(std::to_string(leg));
    lines.push_back(fmt::format("{}({})", model.particles[edge.particle].name, joined(legs, ",")));
  }
  std::vector<std::string> vertices;
  for (const int index : graph.vertices) {
    const Vertex& vertex = model.vertices[index];
    vertices.push_back(fmt::format("{} ({}){}", vertex.name, model.names_of(vertex.particles),
                                   vertex.unsupported.empty() ? "" : " not supported"));
  }
  return {std::to_string(graph.number), orders_label(graph),
          lines.empty() ? "none" : joined(lines, " "), joined(vertices, ", ")};
}

void print_graph_table(const Model& model, const Process& process,
                       const std::vector<FeynmanGraph>& graphs) {
  Table table({"diagram", "orders", "propagators", "vertices"});
  for (const FeynmanGraph& graph : graphs) table.add(graph_row(model, graph));
  fmt::print("{} in the model {}: {} diagram{}\n\n{}", to_string(model, process),
             model.request.name, graphs.size(), graphs.size() == 1 ? "" : "s", table.text());
}

void print_graphs_json(const Model& model, const Process& process,
                       const std::vector<FeynmanGraph>& graphs, bool tikz) {
  Json result = result_of(model);
  result["process"] = to_string(model, process);
  result["count"] = graphs.size();
  if (tikz) result["code"] = diagrams_tikz(model, process, graphs);
  std::vector<std::string> pieces;
  pieces.reserve(graphs.size());
  for (std::size_t k = 0; k < graphs.size(); ++k)
    pieces.push_back((k == 0 ? "  " : ",\n  ") + json_line(graph_json(model, process, graphs[k])));
  print_json(result, "diagrams", pieces);
}

int list_diagrams(const Arguments& arguments, const Model& model, Process process) {
  const bool tikz = arguments.choice("--format", {"text", "tikz"}) == "tikz";
  const bool svg = arguments.has("--svg");
  if (svg) require_writable(arguments.text("--svg"));
  if (arguments.has("--diagrams"))
    process = with_diagrams(model, process,
                            parse_diagram_list(arguments.text("--diagrams"), "--diagrams"));
  const std::vector<FeynmanGraph> graphs = require_feynman_graphs(model, process);
  if (svg) write_output(arguments.text("--svg"), diagrams_svg(model, process, graphs));
  if (arguments.json()) {
    print_graphs_json(model, process, graphs, tikz);
  } else if (tikz) {
    fmt::print("{}", diagrams_tikz(model, process, graphs));
  } else {
    print_graph_table(model, process, graphs);
  }
  return exit_done;
}

int run_diagrams(const Arguments& arguments) {
  return run_on_subprocesses(arguments, load_requested_model(arguments.model_request()),
                             list_diagrams);
}

}  // namespace

Command diagrams_command() {
  return {"diagrams",
          "List and draw the tree diagrams of a process",
          {"helicheck diagrams \"e+ e- > a grav\" --model rs --svg diagrams.svg",
           "helicheck diagrams \"g g > t t~\" --model sm --format tikz"},
          {{"PROCESS", "", "such as \"e+ e- > a grav\"", Option::Count::required},
           {"--diagrams", "LIST", "only these, such as 1,3-5"},
           {"--svg", "FILE", "also draw them into this file"},
           {"--format", "FORMAT", "text, or tikz for a LaTeX document of drawings"}},
          run_diagrams};
}

}  // namespace helicheck
