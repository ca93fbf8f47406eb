#include "numeric/currents/colour_plan.h"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <map>
#include <optional>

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

/// Currents that are made in the same way, but of other legs, have the same colour: most currents
/// of a process with many gluons. It is worked out once, with the legs numbered 0, 1 ... in their
/// order.
class ColourPlanner {
 public:
  ColourPlanner(const Model& model, const CurrentGraph& graph) : model_(model), graph_(graph) {}

  ColourPlan plan(const std::function<void(ColourPlan)>& preview) {
    std::vector<ColourPlan::Current> currents;
    for (const CurrentGraph::Current& current : graph_.currents) {
      const auto [entry, is_new] = known_.try_emplace(recipe_of(current), kinds_.size());
      if (is_new) kinds_.push_back(kind_of(current));
      kind_of_current_.push_back(entry->second);
      currents.push_back(kinds_[entry->second].planned);
    }
    if (preview) {
      if (auto draft = with_idle_closures(currents)) preview(std::move(*draft));
    }
    TensorSpan span;
    for (const CurrentGraph::Closure& closure : graph_.closures) {
      const LegSet all =
          graph_.currents[closure.heaviest].legs | graph_.currents[closure.amputated].legs;
      const int label = label_of(closure.heaviest, all, 0);
      span.start_join();
      span.add({},
               {basis_of(closure.heaviest, all, label), basis_of(closure.amputated, all, label)},
               {0, {}, {}});
    }
    Decompositions closures;
    ColourBasis basis = span.resolve(closures);
    return {std::move(currents), std::move(closures), std::move(basis)};
  }

 private:
  struct Kind {
    ColourPlan::Current planned;
    std::vector<ColourTensor> basis;
  };
  /// A current at a leg of a vertex.
  struct Ingredient {
    std::size_t kind;
    /// The numbers of its legs among those of the new current. None at the open leg.
    std::vector<int> legs;
    auto operator<=>(const Ingredient&) const = default;
  };
  /// For each join, its vertex and what meets there.
  using Recipe = std::vector<std::pair<int, std::vector<Ingredient>>>;

  /// Nothing if the true closures are quick to plan.
  std::optional<ColourPlan> with_idle_closures(
      const std::vector<ColourPlan::Current>& currents) const {
    constexpr std::size_t few_words = 100'000;
    const auto words_of = [&](int current) {
      std::size_t words = 0;
      for (const ColourTensor& element : kinds_[kind_of_current_[current]].basis)
        words += element.words().size();
      return words;
    };
    std::size_t words = 0;
    for (const CurrentGraph::Closure& closure : graph_.closures)
      words += words_of(closure.heaviest) * words_of(closure.amputated);
    if (words < few_words) return std::nullopt;
    Decompositions closures;
    for (const CurrentGraph::Closure& closure : graph_.closures) {
      std::vector<Decomposition>& pairs = closures.emplace_back();
      for (int a = 0; a < currents[closure.heaviest].components; ++a) {
        for (int b = 0; b < currents[closure.amputated].components; ++b)
          pairs.push_back({0, {a, b}, {}});
      }
    }
    return ColourPlan{currents, std::move(closures), ColourBasis({})};
  }

  std::vector<int> numbers_among(int current, LegSet whole) const {
    std::vector<int> numbers;
    for (LegSet left = graph_.currents[current].legs; left != 0; left &= left - 1)
      numbers.push_back(std::popcount(whole & ((left & -left) - 1)));
    return numbers;
  }

  Recipe recipe_of(const CurrentGraph::Current& current) const {
    Recipe recipe;
    for (const CurrentGraph::Join& join : current.joins) {
      std::vector<Ingredient>& meeting = recipe.emplace_back(join.vertex, 0).second;
      for (const int part : join.currents) {
        meeting.push_back(
            part == CurrentGraph::open_leg
                ? Ingredient{0, {}}
                : Ingredient{kind_of_current_[part], numbers_among(part, current.legs)});
      }
    }
    return recipe;
  }

  int label_of(int current, LegSet whole, int vertex_leg) const {
    if (current == CurrentGraph::open_leg) return open_label;
    return graph_.currents[current].joins.empty() ? numbers_among(current, whole).front()
                                                  : first_joined_label + vertex_leg;
  }

  /// With its legs numbered among `whole`, and this label on its open line.
  std::vector<ColourTensor> basis_of(int current, LegSet whole, int label) const {
    if (current == CurrentGraph::open_leg) return {ColourTensor()};
    const std::vector<int> numbers = numbers_among(current, whole);
    std::vector<ColourTensor> basis;
    for (const ColourTensor& element : kinds_[kind_of_current_[current]].basis)
      basis.push_back(element.renumbered(numbers).relabelled(open_label, label));
    return basis;
  }

  Kind kind_of(const CurrentGraph::Current& current) const {
    if (current.joins.empty()) return {{}, {ColourTensor()}};
    TensorSpan span;
    for (const CurrentGraph::Join& join : current.joins) {
      std::vector<int> labels;
      std::vector<std::vector<ColourTensor>> choices;
      for (const int part : join.currents) {
        labels.push_back(label_of(part, current.legs, static_cast<int>(labels.size())));
        choices.push_back(basis_of(part, current.legs, labels.back()));
      }
      span.start_join();
      int position = 0;
      for (const ColourStructure& structure : colour_structures(model_.vertices[join.vertex]))
        span.add(ColourTensor(structure, labels), choices, {position++, {}, {}});
    }
    Kind kind;
    kind.basis = span.resolve(kind.planned.joins).elements();
    kind.planned.components = static_cast<int>(kind.basis.size());
    return kind;
  }

  const Model& model_;
  const CurrentGraph& graph_;
  std::vector<Kind> kinds_;
  std::map<Recipe, std::size_t> known_;
  std::vector<std::size_t> kind_of_current_;
};

}  // namespace

std::vector<ColourStructure> colour_structures(const Vertex& vertex) {
  std::vector<ColourStructure> structures;
  for (const VertexTerm& term : vertex.terms) {
    if (std::ranges::find(structures, term.colour) == structures.end())
      structures.push_back(term.colour);
  }
  return structures;
}

ColourPlan plan_colour(const Model& model, const CurrentGraph& graph,
                       const std::function<void(ColourPlan)>& preview) {
  for (const int vertex : graph.vertices) require_matching_colours(model, model.vertices[vertex]);
  return ColourPlanner(model, graph).plan(preview);
}

}  // namespace helicheck
