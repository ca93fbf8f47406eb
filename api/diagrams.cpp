#include "analysis/diagram_subsets.h"
#include "analysis/drawing/drawings.h"
#include "api/boundary.h"

namespace helicheck::v1 {
namespace {

Process::Diagram public_diagram(const core::Model& model, const core::Process& process,
                                const FeynmanGraph& graph) {
  Process::Diagram diagram{graph.number, {graph.orders.begin(), graph.orders.end()}, {}, {}};
  for (const FeynmanGraph::Edge& edge : graph.edges) {
    if (!graph.is_internal(edge)) continue;
    diagram.propagators.push_back({model.particles[edge.particle].name,
                                   process.is_t_channel(edge.legs), leg_numbers(edge.legs)});
  }
  for (const int index : graph.vertices) {
    Process::Diagram::Vertex vertex{model.vertices[index].name, {}};
    for (const int particle : model.vertices[index].particles)
      vertex.particles.push_back(model.particles[particle].name);
    diagram.vertices.push_back(std::move(vertex));
  }
  return diagram;
}

}  // namespace

std::vector<Process::Diagram> Process::diagrams() const {
  return with_public_errors([&] {
    std::vector<Diagram> list;
    for (const FeynmanGraph& graph : require_feynman_graphs(*state_->model, state_->process))
      list.push_back(public_diagram(*state_->model, state_->process, graph));
    return list;
  });
}

std::string Process::diagrams_svg() const {
  return with_public_errors([&] {
    return core::diagrams_svg(*state_->model, state_->process,
                              require_feynman_graphs(*state_->model, state_->process));
  });
}

std::string Process::diagrams_tikz() const {
  return with_public_errors([&] {
    return core::diagrams_tikz(*state_->model, state_->process,
                               require_feynman_graphs(*state_->model, state_->process));
  });
}

Process Process::with_diagrams(const std::vector<int>& numbers) const {
  return with_public_errors([&] {
    return Process(std::make_shared<const State>(
        state_->model, core::with_diagrams(*state_->model, state_->process, numbers)));
  });
}

}  // namespace helicheck::v1
