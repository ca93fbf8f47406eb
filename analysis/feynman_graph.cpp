#include "analysis/feynman_graph.h"

#include <algorithm>
#include <bit>
#include <map>

#include "model/diagrams.h"

namespace helicheck {
namespace {

class GraphReader {
 public:
  GraphReader(const Model& model, const Process& process, const Diagrams& diagrams)
      : model_(model), process_(process), diagrams_(diagrams) {}

  FeynmanGraph read(const Diagram& diagram) const {
    FeynmanGraph graph{process_.legs(), {}, {{0, process_.legs(), process_.particles[0], 1}}, {}};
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

}  // namespace

std::vector<FeynmanGraph> feynman_graphs(const Model& model, const Process& process) {
  const Diagrams diagrams = find_diagrams(model, model.vertices, process, 0);
  const GraphReader reader(model, process, diagrams);
  std::multimap<std::pair<long, std::vector<LegSet>>, FeynmanGraph> by_shape;
  for (const Diagram& diagram : diagrams.list) {
    FeynmanGraph graph = reader.read(diagram);
    auto shape = shape_of(graph);
    by_shape.emplace(std::move(shape), std::move(graph));
  }
  std::vector<FeynmanGraph> graphs;
  graphs.reserve(by_shape.size());
  for (auto& [shape, graph] : by_shape) graphs.push_back(std::move(graph));
  return graphs;
}

}  // namespace helicheck
