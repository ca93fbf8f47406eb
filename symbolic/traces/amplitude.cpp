#include "symbolic/traces/amplitude.h"

#include <algorithm>
#include <bit>

#include "model/width_scheme.h"
#include "symbolic/traces/propagators.h"

namespace helicheck {
namespace {

/// Where a branch reaches the next vertex. The colour index of an internal line is summed, and so
/// negative.
AttachedLine far_end(const Branch& branch) {
  const Label momentum = labels::momentum(branch.legs);
  if (branch.vertex != Branch::none)
    return {internal_line(branch.legs), -static_cast<int>(branch.legs), momentum, 1};
  const int leg = std::countr_zero(branch.legs);
  return {external_line(leg), leg, momentum, 1};
}

class DiagramSum {
 public:
  DiagramSum(const Model& model, const Process& process, const Diagrams& diagrams, bool with_widths,
             TensorAlgebra& algebra)
      : model_(model),
        process_(process),
        diagrams_(diagrams),
        with_widths_(with_widths),
        algebra_(algebra),
        rules_(model, process, algebra),
        propagators_(model, process, rules_, algebra) {}

  std::vector<ColouredTensor> total() {
    std::vector<ColouredTensor> sums(diagrams_.groups);
    for (const Diagram& diagram : diagrams_.list) {
      const Branch& top = diagrams_.branches[diagram.top];
      for (const auto& [colour, tensor] :
           amputated(top, external_line(diagrams_.root), diagrams_.root)) {
        add_multiple(sums[diagram.group][colour], tensor, 1);
      }
    }
    return sums;
  }

 private:
  /// A branch with its propagator.
  const ColouredTensor& subdiagram(int position) {
    if (const auto found = known_.find(position); found != known_.end()) return found->second;
    const Branch& branch = diagrams_.branches[position];
    const AttachedLine end = far_end(branch);
    ColouredTensor result = amputated(branch, LineEnd::stem, end.colour);
    const Tensor line =
        propagators_.of(model_.particles[branch.particle], end,
                        with_widths_ && line_has_width(model_, process_, branch.legs));
    for (auto& [colour, tensor] : result) tensor = algebra_.product(tensor, line);
    return known_[position] = std::move(result);
  }

  /// The vertex of a branch, times its children.
  ColouredTensor amputated(const Branch& branch, LineEnd own_line, int own_colour) {
    AttachedLines lines;
    for (const int child : branch.children) {
      lines.push_back(child == Branch::none
                          ? AttachedLine{own_line, own_colour, labels::momentum(branch.legs), -1}
                          : far_end(diagrams_.branches[child]));
    }
    ColouredTensor result = rules_.vertex(model_.vertices[branch.vertex], lines, branch.legs);
    for (const int child : branch.children) {
      if (child >= process_.legs()) result = product(result, subdiagram(child));
    }
    return result;
  }

  ColouredTensor product(const ColouredTensor& a, const ColouredTensor& b) {
    ColouredTensor result;
    for (const auto& [first, x] : a) {
      for (const auto& [second, y] : b) {
        ColourStructure colour = first;
        colour.insert(colour.end(), second.begin(), second.end());
        std::ranges::sort(colour);
        Tensor& sum = result[colour];
        Tensor part = algebra_.product(x, y);
        if (sum.empty()) std::swap(sum, part);
        add_multiple(sum, part, 1);
      }
    }
    return result;
  }

  const Model& model_;
  const Process& process_;
  const Diagrams& diagrams_;
  bool with_widths_;
  TensorAlgebra& algebra_;
  RuleTensors rules_;
  Propagators propagators_;
  std::map<int, ColouredTensor> known_;
};

}  // namespace

std::vector<ColouredTensor> sum_of_diagrams(const Model& model, const Process& process,
                                            const Diagrams& diagrams, bool with_widths,
                                            TensorAlgebra& algebra) {
  return DiagramSum(model, process, diagrams, with_widths, algebra).total();
}

}  // namespace helicheck
