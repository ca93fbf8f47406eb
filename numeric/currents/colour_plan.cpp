#include "numeric/currents/colour_plan.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <bit>
#include <map>
#include <numeric>
#include <span>

#include "base/error.h"
#include "base/limits.h"
#include "base/position_in.h"

namespace helicheck {
namespace {

using Decomposition = ColourPlan::Decomposition;
using Decompositions = std::vector<std::vector<Decomposition>>;

/// An external leg has its number as its label. The open line of a current has this one,
constexpr int open_label = limits::legs;
/// and a line that enters a vertex has this one plus its leg there.
constexpr int first_joined_label = open_label + 1;

/// Elimination among more terms than this would take long, only to find too large a basis.
constexpr std::size_t most_terms = std::size_t{1000} * limits::colour_states;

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

/// Colour repeats itself among the currents, with other legs or other flavours. So each product of
/// bases is multiplied out once, and then only relabelled; and currents that are made in the same
/// way share their plan.
class ColourPlanner {
 public:
  ColourPlanner(const Model& model, const CurrentGraph& graph) : graph_(graph) {
    for (const int vertex : graph.vertices) {
      std::vector<int>& positions = of_vertex_[vertex];
      for (ColourStructure& structure : colour_structures(model.vertices[vertex]))
        positions.push_back(position_in(structures_, std::move(structure)));
    }
  }

  ColourPlan plan() {
    for (const CurrentGraph::Current& current : graph_.currents)
      of_current_.push_back(&kind_of(current));
    Recipe recipe;
    for (const CurrentGraph::Closure& closure : graph_.closures) {
      const LegSet all =
          graph_.currents[closure.heaviest].legs | graph_.currents[closure.amputated].legs;
      recipe.push_back(
          meeting_of({no_vertex}, std::array{closure.heaviest, closure.amputated}, all));
    }
    if (least_terms_of_closures(recipe) > most_terms) refuse_colour_states(limits::colour_states);
    Decompositions closures;
    ColourBasis basis = resolve(recipe, closures);
    std::vector<ColourPlan::Current> currents;
    for (const Kind* kind : of_current_) currents.push_back(kind->planned);
    return {std::move(currents), std::move(closures), std::move(basis)};
  }

 private:
  /// In place of a position in structures_: two currents are contracted with each other.
  static constexpr int no_vertex = -1;
  /// Positions in bases_.
  static constexpr int of_open_leg = 0;
  static constexpr int of_external_leg = 1;

  /// Of a current, with its legs numbered 0, 1 ... in their order.
  struct Basis {
    int legs;
    std::vector<ColourTensor> elements;
    bool operator==(const Basis&) const = default;
  };
  /// The colour of a join or a closure.
  struct Meeting {
    /// Positions in structures_.
    std::vector<int> structures;
    /// For each current that meets, a position in bases_.
    std::vector<int> bases;
    /// The legs of one current after another, numbered among all of them.
    std::vector<int> legs;
    auto operator<=>(const Meeting&) const = default;
  };
  using Recipe = std::vector<Meeting>;
  struct Kind {
    ColourPlan::Current planned;
    int basis = of_external_leg;
  };

  Meeting meeting_of(std::vector<int> structures, std::span<const int> parts, LegSet whole) const {
    Meeting meeting{std::move(structures), {}, {}};
    for (const int part : parts) {
      meeting.bases.push_back(part == CurrentGraph::open_leg ? of_open_leg
                                                             : of_current_[part]->basis);
      if (part == CurrentGraph::open_leg) continue;
      for (LegSet left = graph_.currents[part].legs; left != 0; left &= left - 1)
        meeting.legs.push_back(std::popcount(whole & ((left & -left) - 1)));
    }
    return meeting;
  }

  const Kind& kind_of(const CurrentGraph::Current& current) {
    Recipe recipe;
    for (const CurrentGraph::Join& join : current.joins)
      recipe.push_back(meeting_of(of_vertex_.at(join.vertex), join.currents, current.legs));
    const auto [entry, is_new] = kinds_.try_emplace(std::move(recipe));
    Kind& kind = entry->second;
    if (!is_new || current.joins.empty()) return kind;
    const ColourBasis basis = resolve(entry->first, kind.planned.joins);
    kind.planned.components = basis.size();
    kind.basis = position_in(bases_, {std::popcount(current.legs), basis.elements()});
    return kind;
  }

  /// A structure times every choice of one element from each basis, the last running fastest. The
  /// legs are numbered one basis after another.
  const TensorTable& products(int structure, const std::vector<int>& bases) {
    const auto [entry, is_new] = products_.try_emplace({structure, bases});
    if (!is_new) return entry->second;
    std::vector<int> lines;
    std::vector<TensorTable> factors;
    int first_leg = 0;
    for (const int basis : bases) {
      const int joined = first_joined_label + static_cast<int>(lines.size());
      lines.push_back(structure == no_vertex && !lines.empty() ? lines.front()
                      : basis == of_open_leg                   ? open_label
                      : basis == of_external_leg               ? first_leg
                                                               : joined);
      std::vector<int> labels(open_label + 1, lines.back());
      std::iota(labels.begin(), labels.begin() + bases_[basis].legs, first_leg);
      first_leg += bases_[basis].legs;
      factors.emplace_back().add_relabelled(TensorTable(bases_[basis].elements), labels);
    }
    TensorTable product(
        {structure == no_vertex ? ColourTensor() : ColourTensor(structures_[structure], lines)});
    for (std::size_t i = 0; i < bases.size(); ++i) {
      if (bases[i] != of_open_leg && bases[i] != of_external_leg) product = product * factors[i];
    }
    return entry->second = std::move(product);
  }

  /// The element of each basis in one of their products.
  std::vector<int> parts_of_product(const std::vector<int>& bases, std::size_t number) const {
    std::vector<int> parts(bases.size());
    for (std::size_t i = bases.size(); i-- > 0;) {
      parts[i] = static_cast<int>(number % bases_[bases[i]].elements.size());
      number /= bases_[bases[i]].elements.size();
    }
    return parts;
  }

  /// Two words that are joined by one line give a word of their own, but for the two orders of
  /// the indices of a sextet.
  std::size_t least_terms_of_closures(const Recipe& closures) const {
    std::vector<std::size_t> terms_of;
    for (const Basis& basis : bases_) {
      std::size_t& terms = terms_of.emplace_back();
      for (const ColourTensor& element : basis.elements) terms += element.words().size();
    }
    std::size_t pairs = 0;
    for (const Meeting& closure : closures)
      pairs += terms_of[closure.bases[0]] * terms_of[closure.bases[1]];
    return pairs / 2;
  }

  /// Finds the basis of all products of a recipe, and writes them in it.
  ColourBasis resolve(const Recipe& recipe, Decompositions& decompositions) {
    std::size_t terms = 0;
    for (const Meeting& meeting : recipe) {
      for (const int structure : meeting.structures) {
        terms += products(structure, meeting.bases).terms();
        if (terms > most_terms) refuse_colour_states(limits::colour_states);
      }
    }
    TensorTable all;
    for (const Meeting& meeting : recipe) {
      for (const int structure : meeting.structures)
        all.add_relabelled(products(structure, meeting.bases), meeting.legs);
    }
    ColourBasis basis(all, limits::colour_states);
    std::vector<ColourComponents> results = basis.components(all);
    auto result = results.begin();
    for (const auto& [structures, bases, legs] : recipe) {
      std::vector<Decomposition>& list = decompositions.emplace_back();
      for (int structure = 0; structure < std::ssize(structures); ++structure) {
        const std::size_t count = products(structures[structure], bases).rows().size();
        for (std::size_t number = 0; number < count; ++number, ++result) {
          if (!result->empty())
            list.push_back({structure, parts_of_product(bases, number), std::move(*result)});
        }
      }
    }
    return basis;
  }

  const CurrentGraph& graph_;
  std::vector<ColourStructure> structures_;
  /// The positions there of the colour_structures() of each vertex.
  std::map<int, std::vector<int>> of_vertex_;
  std::vector<Basis> bases_{{0, {ColourTensor()}}, {1, {ColourTensor()}}};
  std::map<std::pair<int, std::vector<int>>, TensorTable> products_;
  std::map<Recipe, Kind> kinds_;
  std::vector<const Kind*> of_current_;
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

ColourPlan plan_colour(const Model& model, const CurrentGraph& graph) {
  for (const int vertex : graph.vertices) require_matching_colours(model, model.vertices[vertex]);
  return ColourPlanner(model, graph).plan();
}

}  // namespace helicheck
