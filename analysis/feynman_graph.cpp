#include "analysis/feynman_graph.h"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <map>

#include "base/text.h"
#include "model/diagrams.h"

namespace helicheck {
namespace {

class GraphReader {
 public:
  GraphReader(const Model& model, const Process& process, const Diagrams& diagrams)
      : model_(model), process_(process), diagrams_(diagrams) {}

  FeynmanGraph read(const Diagram& diagram) const {
    FeynmanGraph graph{
        0, process_.legs(), {}, {{0, process_.legs(), process_.particles[0], 1}}, {}};
    add_vertex(graph, diagrams_.branches[diagram.top]);
    std::erase_if(graph.orders, [](const auto& order) { return order.second == 0; });
    return graph;
  }

 private:
  static int next_node(const FeynmanGraph& graph) {
    return graph.legs + static_cast<int>(graph.vertices.size());
  }

  void add_vertex(FeynmanGraph& graph, const Branch& branch) const {
    const int node = next_node(graph);
    graph.vertices.push_back(branch.vertex);
    for (const auto& [name, power] : model_.vertices[branch.vertex].orders)
      graph.orders[name] += power;
    std::vector<int> children = branch.children;
    std::erase(children, Branch::none);
    std::ranges::sort(children, {}, [&](int child) {
      const LegSet legs = diagrams_.branches[child].legs;
      return std::pair(process_.is_t_channel(legs), std::countr_zero(legs));
    });
    for (const int child : children) add_edge(graph, node, child);
  }

  void add_edge(FeynmanGraph& graph, int node, int child) const {
    const Branch& branch = diagrams_.branches[child];
    if (branch.vertex == Branch::none) {
      const bool incoming = process_.is_incoming(child);
      graph.edges.push_back({incoming ? child : node, incoming ? node : child,
                             process_.particles[child], branch.legs});
      return;
    }
    const LegSet legs =
        process_.is_t_channel(branch.legs) ? process_.all_legs() & ~branch.legs : branch.legs;
    graph.edges.push_back({node, next_node(graph), model_.antiparticle(branch.particle), legs});
    add_vertex(graph, branch);
  }

  const Model& model_;
  const Process& process_;
  const Diagrams& diagrams_;
};

/// Diagrams with fewer t-channel lines come first, and those of one shape stand together.
std::pair<long, std::vector<LegSet>> shape_of(const FeynmanGraph& graph) {
  std::vector<LegSet> lines;
  for (const FeynmanGraph::Edge& edge : graph.edges) {
    if (graph.is_internal(edge)) lines.push_back(edge.legs);
  }
  return {std::ranges::count_if(lines, [](LegSet legs) { return legs % 2 == 1; }), lines};
}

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

}  // namespace

std::vector<FeynmanGraph> feynman_graphs(const Model& model, const Process& process) {
  Process whole = process;
  whole.chosen_diagrams.clear();
  const Diagrams diagrams = find_diagrams(model, model.vertices, whole, 0);
  const GraphReader reader(model, process, diagrams);
  std::multimap<std::pair<long, std::vector<LegSet>>, FeynmanGraph> by_shape;
  for (const Diagram& diagram : diagrams.list) {
    FeynmanGraph graph = reader.read(diagram);
    auto shape = shape_of(graph);
    by_shape.emplace(std::move(shape), std::move(graph));
  }
  std::vector<FeynmanGraph> graphs;
  const std::set chosen(process.chosen_diagrams.begin(), process.chosen_diagrams.end());
  for (int number = 1; auto& [shape, graph] : by_shape) {
    graph.number = number++;
    if (chosen.empty() || chosen.contains(placed_vertices(model, graph)))
      graphs.push_back(std::move(graph));
  }
  return graphs;
}

std::vector<FeynmanGraph> require_feynman_graphs(const Model& model, const Process& process) {
  std::vector<FeynmanGraph> graphs = feynman_graphs(model, process);
  if (graphs.empty()) throw_no_diagram(model, process);
  return graphs;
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

std::string orders_label(const FeynmanGraph& graph) {
  std::vector<std::string> orders;
  for (const auto& [name, power] : graph.orders)
    orders.push_back(fmt::format("{}={}", name, power));
  return joined(orders, " ");
}

std::vector<int> leg_numbers(LegSet legs) {
  std::vector<int> numbers;
  for (int leg = 0; legs >> leg != 0; ++leg) {
    if ((legs >> leg & 1) != 0) numbers.push_back(leg + 1);
  }
  return numbers;
}

}  // namespace helicheck
