#include "numeric/blocks/cut_diagrams.h"

#include <algorithm>
#include <map>
#include <tuple>

#include "model/diagrams.h"

namespace helicheck::blocks {
namespace {

using Subdiagram = CutDiagrams::Subdiagram;

std::vector<Vertex> outlines_of(const std::vector<HandVertex>& vertices) {
  std::vector<Vertex> outlines;
  outlines.reserve(vertices.size());
  for (const HandVertex& vertex : vertices)
    outlines.push_back({"", vertex.particles, vertex.orders});
  return outlines;
}

/// In the built-in models a vertex has at most one pair of fermions, and fermion number is
/// conserved. So the particles alone say how the lines run, and a diagram has one sign.
class FermionLines {
 public:
  FermionLines(const Model& model, const Diagrams& diagrams) : model_(model), diagrams_(diagrams) {}

  /// Of the permutation that lists the legs as antifermion, fermion, line by line.
  int sign_of(const Diagram& diagram) {
    ends_.clear();
    const int open = follow(diagram.top);
    connect(open, follow(diagrams_.root));
    int sign = 1;
    for (std::size_t i = 0; i < ends_.size(); ++i) {
      for (std::size_t j = 0; j < i; ++j) sign = ends_[j] > ends_[i] ? -sign : sign;
    }
    return sign;
  }

 private:
  const Particle& particle_of(int branch) const {
    return model_.particles[diagrams_.branches[branch].particle];
  }

  /// Lists the lines that end within a branch, and gives the leg of the one that is still open.
  int follow(int index) {
    const Branch& branch = diagrams_.branches[index];
    if (branch.vertex == Branch::none)
      return particle_of(index).is_fermion() ? index : Branch::none;
    int open = Branch::none;
    for (const int child : branch.children) {
      if (child != Branch::none) open = connect(open, follow(child));
    }
    return open;
  }

  int connect(int first, int second) {
    if (first == Branch::none || second == Branch::none) return std::max(first, second);
    if (!particle_of(first).is_antifermion()) std::swap(first, second);
    ends_.insert(ends_.end(), {first, second});
    return Branch::none;
  }

  const Model& model_;
  const Diagrams& diagrams_;
  std::vector<int> ends_;
};

class Cutter {
 public:
  Cutter(const Model& model, const std::vector<HandVertex>& vertices, const Process& process)
      : model_(model),
        vertices_(vertices),
        legs_(process.legs()),
        diagrams_(require_diagrams(model, outlines_of(vertices), process)) {
    for (int leg = 0; leg < legs_; ++leg) line_of(leg);
  }

  CutDiagrams cut() {
    std::vector<ColourTensor> colours;
    std::vector<int> signs;
    for (const Diagram& diagram : diagrams_.list) {
      const int sign = FermionLines(model_, diagrams_).sign_of(diagram);
      for (Coloured& whole : expanded(diagram.top, diagrams_.root)) {
        result_.diagrams.push_back({std::move(whole.subdiagram), {}});
        colours.push_back(std::move(whole.colour));
        signs.push_back(sign);
      }
    }
    const TensorTable table(colours);
    const ColourBasis basis(table);
    std::vector<ColourComponents> components = basis.components(table);
    for (std::size_t k = 0; k < colours.size(); ++k) {
      result_.diagrams[k].colour = std::move(components[k]);
      for (auto& [position, coefficient] : result_.diagrams[k].colour)
        coefficient = coefficient * signs[k];
    }
    result_.colour_structures = basis.size();
    result_.colour_squares = basis.squares();
    return std::move(result_);
  }

 private:
  struct Coloured {
    Subdiagram subdiagram;
    ColourTensor colour;
  };

  int line_of(int branch) {
    const LegSet legs = diagrams_.branches[branch].legs;
    const int particle = diagrams_.branches[branch].particle;
    const auto [known, is_new] = lines_.try_emplace({legs, particle}, result_.lines.size());
    if (is_new) result_.lines.push_back({legs, particle});
    return known->second;
  }

  int piece_of(int vertex, int term, const std::vector<int>& lines, int exit) {
    const auto [known, is_new] = pieces_.try_emplace({vertex, term, lines}, result_.pieces.size());
    if (is_new) result_.pieces.push_back({vertices_[vertex].terms[term], lines, exit});
    return known->second;
  }

  /// The sub-diagrams of an internal branch.
  const std::vector<int>& subdiagrams_of(int branch) {
    if (const auto known = of_branch_.find(branch); known != of_branch_.end()) return known->second;
    std::vector<int> indices;
    for (Coloured& found : expanded(branch, CutDiagrams::none)) {
      indices.push_back(static_cast<int>(result_.subdiagrams.size()));
      result_.subdiagrams.push_back(std::move(found.subdiagram));
      colours_.push_back(std::move(found.colour));
    }
    return of_branch_[branch] = std::move(indices);
  }

  /// Each of `partial` with each sub-diagram of `child` at its next leg, unless colour forbids it.
  std::vector<Coloured> extended(std::vector<Coloured> partial, int child) {
    if (child < legs_) {
      for (Coloured& start : partial) {
        start.subdiagram.parts.push_back(CutDiagrams::none);
        if (child != CutDiagrams::none) start.subdiagram.legs.push_back(child);
      }
      return partial;
    }
    std::vector<Coloured> longer;
    for (const int part : subdiagrams_of(child)) {
      const std::vector<int>& legs = result_.subdiagrams[part].legs;
      for (const Coloured& start : partial) {
        Coloured next{start.subdiagram, start.colour * colours_[part]};
        next.subdiagram.parts.push_back(part);
        next.subdiagram.legs.insert(next.subdiagram.legs.end(), legs.begin(), legs.end());
        if (!next.colour.is_zero()) longer.push_back(std::move(next));
      }
    }
    return longer;
  }

  /// A branch for each choice of the terms of its vertices. `root` closes it, or is none.
  std::vector<Coloured> expanded(int index, int root) {
    const Branch& branch = diagrams_.branches[index];
    std::vector<int> children = branch.children;
    std::vector<int> lines;
    std::vector<int> colour_labels;
    int exit = CutDiagrams::none;
    for (int& child : children) {
      if (child == Branch::none) child = root;
      if (child == CutDiagrams::none) exit = static_cast<int>(lines.size());
      lines.push_back(line_of(child == CutDiagrams::none ? index : child));
      colour_labels.push_back(static_cast<int>(result_.lines[lines.back()].legs));
    }
    std::vector<Coloured> partial;
    const std::vector<Term>& terms = vertices_[branch.vertex].terms;
    partial.reserve(terms.size());
    for (int term = 0; term < std::ssize(terms); ++term) {
      partial.push_back({{piece_of(branch.vertex, term, lines, exit), {}, {}},
                         ColourTensor(terms[term].colour, colour_labels)});
    }
    for (const int child : children) partial = extended(std::move(partial), child);
    return partial;
  }

  const Model& model_;
  const std::vector<HandVertex>& vertices_;
  int legs_;
  Diagrams diagrams_;
  std::map<std::pair<LegSet, int>, int> lines_;
  std::map<std::tuple<int, int, std::vector<int>>, int> pieces_;
  std::map<int, std::vector<int>> of_branch_;
  /// By sub-diagram. The index of a line is labelled by its set of legs.
  std::vector<ColourTensor> colours_;
  CutDiagrams result_;
};

}  // namespace

CutDiagrams cut_diagrams(const Model& model, const std::vector<HandVertex>& vertices,
                         const Process& process) {
  return Cutter(model, vertices, process).cut();
}

}  // namespace helicheck::blocks
