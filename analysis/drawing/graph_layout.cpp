#include "analysis/drawing/graph_layout.h"

#include <algorithm>
#include <cmath>

namespace helicheck {
namespace {

double distance_to_segment(Place point, Place from, Place to) {
  const double along = std::clamp(((point - from) / (to - from)).real(), 0.0, 1.0);
  return std::abs(point - (from + along * (to - from)));
}

class GraphPlacer {
 public:
  GraphPlacer(const FeynmanGraph& graph, const Process& process)
      : graph_(graph), outgoing_(process.legs() - process.incoming) {
    const std::size_t nodes = graph.legs + graph.vertices.size();
    layout_.size = {std::max(2.4, 0.8 * graph.legs - 0.2), 0.8 * std::max(2, outgoing_)};
    layout_.nodes.resize(nodes);
    later_.resize(nodes);
    spine_.push_back(graph.legs);
    for (const FeynmanGraph::Edge& edge : graph.edges) {
      if (edge.from < graph.legs) continue;
      const bool t_channel = graph.is_internal(edge) && process.is_t_channel(edge.legs);
      (t_channel ? spine_ : later_[edge.from]).push_back(edge.to);
    }
    place_nodes(process.incoming);
  }

  GraphLayout with_labels(const std::vector<double>& widths) {
    layout_.labels.resize(graph_.edges.size());
    for (std::size_t k = 0; k < graph_.edges.size(); ++k) {
      if (graph_.is_internal(graph_.edges[k])) place_label(k, widths[k]);
    }
    return std::move(layout_);
  }

 private:
  void place_nodes(int incoming) {
    const double height = layout_.size.imag();
    int columns = 0;
    for (const int node : spine_) {
      // A single line to the right needs a column of its own.
      columns = std::max(columns, legs_after(node) - (later_[node].size() > 1 ? 1 : 0));
    }
    column_width_ = layout_.size.real() / (columns + 1);
    for (const int node : spine_) {
      place(node);
      // Towards the middle, which leaves the outer legs their slant.
      Place& at = layout_.nodes[node];
      at = {column_width_, std::lerp(at.imag(), height / 2, 0.25)};
    }
    layout_.nodes[0] = {0, incoming == 1 ? height / 2 : 0};
    if (incoming == 2) layout_.nodes[1] = {0, height};
  }

  int legs_after(int node) const {
    int legs = later_[node].empty() ? 1 : 0;
    for (const int next : later_[node]) legs += legs_after(next);
    return legs;
  }

  void place(int node) {
    const int first_row = rows_;
    if (later_[node].empty()) ++rows_;
    for (const int next : later_[node]) place(next);
    const int last_row = rows_ - 1;
    const double middle = outgoing_ == 1 ? 0.5 : 0.5 * (first_row + last_row) / (outgoing_ - 1);
    layout_.nodes[node] = {layout_.size.real() - column_width_ * (last_row - first_row),
                           middle * layout_.size.imag()};
  }

  /// On the side of its line that has more room. A tie goes to above or to the left.
  void place_label(std::size_t which, double width) {
    constexpr double gap = 0.13;
    const Place from = layout_.nodes[graph_.edges[which].from];
    const Place to = layout_.nodes[graph_.edges[which].to];
    Place normal = (to - from) / std::abs(to - from) * Place(0, 1);
    if (normal.real() + 10 * normal.imag() > 0) normal = -normal;
    const double reach =
        gap + (std::abs(normal.real()) * width + std::abs(normal.imag()) * graph_label_height) / 2;
    const Place first = (from + to) / 2.0 + reach * normal;
    const Place second = (from + to) / 2.0 - reach * normal;
    const Place best = room_at(second, which) > room_at(first, which) + 0.01 ? second : first;
    layout_.labels[which] = placed_labels_.emplace_back(best);
  }

  double room_at(Place point, std::size_t own_edge) const {
    double room = 0.45;
    for (std::size_t k = 0; k < graph_.edges.size(); ++k) {
      if (k == own_edge) continue;
      const FeynmanGraph::Edge& edge = graph_.edges[k];
      room = std::min(room,
                      distance_to_segment(point, layout_.nodes[edge.from], layout_.nodes[edge.to]));
    }
    for (const Place label : placed_labels_) room = std::min(room, std::abs(point - label) / 2);
    return room;
  }

  const FeynmanGraph& graph_;
  int outgoing_;
  int rows_ = 0;
  double column_width_ = 0;
  /// The vertices between the beams, from the top down.
  std::vector<int> spine_;
  /// By node: those that follow it to the right, from the top down.
  std::vector<std::vector<int>> later_;
  std::vector<Place> placed_labels_;
  GraphLayout layout_;
};

}  // namespace

GraphLayout lay_out(const FeynmanGraph& graph, const Process& process,
                    const std::vector<double>& label_widths) {
  return GraphPlacer(graph, process).with_labels(label_widths);
}

}  // namespace helicheck
