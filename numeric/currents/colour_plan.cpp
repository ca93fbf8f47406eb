#include "numeric/currents/colour_plan.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/error.h"
#include "base/limits.h"

namespace helicheck {
namespace {

using Decomposition = ColourPlan::Decomposition;
using Decompositions = std::vector<std::vector<Decomposition>>;

/// An external leg has its number as its label. The open line of a current has this one,
constexpr int open_label = 100;
/// and a line that enters a vertex has this one plus its leg there.
constexpr int first_joined_label = 101;

/// Elimination among more words than this would take many seconds, only to find too large a basis.
constexpr std::size_t most_words = std::size_t{1000} * limits::colour_states;

[[noreturn]] void refuse_colours() {
  throw Unsupported(
      fmt::format("the process is beyond the limit of {} colour states", limits::colour_states));
}

/// Collects the tensors that a current or the amplitude is made of, then finds their basis.
class TensorSpan {
 public:
  void start_join() { joins_.emplace_back(); }

  /// Adds the product of `tensor` with every choice of one element from each further list.
  void add(const ColourTensor& tensor, const std::vector<std::vector<ColourTensor>>& choices,
           Decomposition chosen) {
    if (tensor.is_zero()) return;
    if (chosen.parts.size() == choices.size()) {
      joins_.back().push_back(std::move(chosen));
      tensors_.push_back(tensor);
      words_ += tensor.words().size();
      if (words_ > most_words) refuse_colours();
      return;
    }
    const std::vector<ColourTensor>& next = choices[chosen.parts.size()];
    chosen.parts.push_back(0);
    for (const ColourTensor& element : next) {
      add(tensor * element, choices, chosen);
      ++chosen.parts.back();
    }
  }

  ColourBasis resolve(Decompositions& joins) {
    ColourBasis basis(tensors_);
    if (basis.size() > limits::colour_states) refuse_colours();
    auto tensor = tensors_.begin();
    for (auto& join : joins_) {
      for (Decomposition& decomposition : join) decomposition.result = basis.components(*tensor++);
      std::erase_if(join, [](const Decomposition& each) { return each.result.empty(); });
    }
    joins = std::move(joins_);
    return basis;
  }

 private:
  Decompositions joins_;
  std::vector<ColourTensor> tensors_;
  std::size_t words_ = 0;
};

std::vector<ColourTensor> opened_at(const std::vector<ColourTensor>& basis, int label) {
  std::vector<ColourTensor> result;
  result.reserve(basis.size());
  for (const ColourTensor& element : basis) result.push_back(element.relabelled(open_label, label));
  return result;
}

/// Else an index would be left over, or be summed with one of the wrong kind.
void require_matching_colours(const Model& model, const Vertex& vertex) {
  std::vector<int> colours;
  std::vector<int> labels;
  for (const int particle : vertex.particles) {
    labels.push_back(static_cast<int>(labels.size()));
    colours.push_back(model.particles[particle].colour);
  }
  for (const ColourStructure& structure : colour_structures(vertex)) {
    if (ColourTensor(structure, labels).has_indices(colours)) continue;
    throw Unsupported(
        vertex.place,
        fmt::format("a colour structure of the vertex {} does not fit the colours of {}",
                    vertex.name, model.names_of(vertex.particles)));
  }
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
  for (const int vertex : graph.vertices) require_matching_colours(model, model.vertices[vertex]);
  std::vector<ColourPlan::Current> currents;
  std::vector<std::vector<ColourTensor>> bases;
  const std::vector<ColourTensor> one(1);
  const auto label_of = [&](int current, int leg) {
    if (current == CurrentGraph::open_leg) return open_label;
    return graph.currents[current].joins.empty() ? current : first_joined_label + leg;
  };

  for (const CurrentGraph::Current& current : graph.currents) {
    TensorSpan span;
    for (const CurrentGraph::Join& join : current.joins) {
      std::vector<int> labels;
      std::vector<std::vector<ColourTensor>> choices;
      for (const int part : join.currents) {
        labels.push_back(label_of(part, static_cast<int>(labels.size())));
        choices.push_back(part == CurrentGraph::open_leg ? one
                                                         : opened_at(bases[part], labels.back()));
      }
      span.start_join();
      int position = 0;
      for (const ColourStructure& structure : colour_structures(model.vertices[join.vertex]))
        span.add(ColourTensor(structure, labels), choices, {position++, {}, {}});
    }
    ColourPlan::Current& planned = currents.emplace_back();
    bases.push_back(current.joins.empty() ? one : span.resolve(planned.joins).elements());
    planned.components = static_cast<int>(bases.back().size());
  }

  TensorSpan span;
  for (const CurrentGraph::Closure& closure : graph.closures) {
    const int label = label_of(closure.heaviest, 0);
    span.start_join();
    span.add(
        {}, {opened_at(bases[closure.heaviest], label), opened_at(bases[closure.amputated], label)},
        {0, {}, {}});
  }
  Decompositions closures;
  ColourBasis basis = span.resolve(closures);
  return {std::move(currents), std::move(closures), std::move(basis)};
}

}  // namespace helicheck
