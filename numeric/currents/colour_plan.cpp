#include "numeric/currents/colour_plan.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/error.h"
#include "base/limits.h"

namespace helicheck {
namespace {

using Feed = ColourPlan::Feed;
using Feeds = std::vector<std::vector<Feed>>;

/// An external leg has its number as its label; these lie above.
constexpr int open_label = 100;
constexpr int first_joined_label = 101;

/// Collects the tensors that a current or the amplitude is made of, then finds their basis.
class Span {
 public:
  void start_group() { feeds_.emplace_back(); }

  /// Adds the product of `tensor` with every choice of one element from each further list.
  void add(const ColourTensor& tensor, const std::vector<std::vector<ColourTensor>>& choices,
           Feed feed) {
    if (tensor.is_zero()) return;
    if (feed.sources.size() == choices.size()) {
      feeds_.back().push_back(std::move(feed));
      tensors_.push_back(tensor);
      return;
    }
    const std::vector<ColourTensor>& next = choices[feed.sources.size()];
    feed.sources.push_back(0);
    for (const ColourTensor& element : next) {
      add(tensor * element, choices, feed);
      ++feed.sources.back();
    }
  }

  ColourBasis resolve(Feeds& feeds) {
    ColourBasis basis(tensors_);
    auto tensor = tensors_.begin();
    for (auto& group : feeds_) {
      for (Feed& feed : group) feed.targets = basis.components(*tensor++);
    }
    feeds = std::move(feeds_);
    return basis;
  }

 private:
  Feeds feeds_;
  std::vector<ColourTensor> tensors_;
};

std::vector<ColourTensor> opened_at(const std::vector<ColourTensor>& basis, int label) {
  std::vector<ColourTensor> result;
  result.reserve(basis.size());
  for (const ColourTensor& element : basis) result.push_back(element.relabelled(open_label, label));
  return result;
}

}  // namespace

std::vector<ColourStructure> colour_structures(const Vertex& vertex) {
  std::vector<ColourStructure> structures;
  for (const VertexTerm& term : vertex.terms) {
    if (std::ranges::find(structures, term.colour) == structures.end())
      structures.push_back(term.colour);
  }
  return structures;
}

ColourPlan plan_colour(const Model& model, const CurrentGraph& graph) {
  ColourPlan plan;
  std::vector<std::vector<ColourTensor>> bases;
  const std::vector<ColourTensor> one(1);
  const auto label_of = [&](int line, int seat) {
    if (line == CurrentGraph::own_line) return open_label;
    return graph.currents[line].joins.empty() ? line : first_joined_label + seat;
  };

  for (const CurrentGraph::Current& line : graph.currents) {
    Span span;
    for (const CurrentGraph::Join& join : line.joins) {
      std::vector<int> labels;
      std::vector<std::vector<ColourTensor>> choices;
      for (const int part : join.lines) {
        labels.push_back(label_of(part, static_cast<int>(labels.size())));
        choices.push_back(part == CurrentGraph::own_line ? one
                                                         : opened_at(bases[part], labels.back()));
      }
      span.start_group();
      int position = 0;
      for (const ColourStructure& structure : colour_structures(model.vertices[join.vertex])) {
        span.add(ColourTensor(structure, labels), choices, {position++, {}, {}});
      }
    }
    ColourPlan::Line& planned = plan.lines.emplace_back();
    bases.push_back(line.joins.empty() ? one : span.resolve(planned.feeds).elements());
    planned.components = static_cast<int>(bases.back().size());
  }

  Span span;
  for (const CurrentGraph::Closure& closure : graph.closures) {
    const int label = label_of(closure.line, 0);
    span.start_group();
    span.add({},
             {opened_at(bases[closure.line], label), opened_at(bases[closure.amputated], label)},
             {0, {}, {}});
  }
  const ColourBasis basis = span.resolve(plan.closures);
  if (basis.size() > limits::colour_states) {
    throw Unsupported(fmt::format("the process has {} colour states, beyond the limit of {}",
                                  basis.size(), limits::colour_states));
  }
  plan.basis = basis.elements();
  plan.squares = basis.squares();
  return plan;
}

}  // namespace helicheck
