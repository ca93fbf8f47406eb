#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "base/error.h"
#include "model/ufo/structures.h"

namespace helicheck::ufo {
namespace {

bool has_colour_tensor(const Expr& expr) {
  return (expr.kind() == Expr::Kind::call && !is_bracket(expr)) ||
         std::ranges::any_of(expr.operands(), has_colour_tensor);
}

/// MadGraph's T(a, b, ..., i, j) and Tr(a, b, ...) as products of single generators.
std::vector<Tensor> single_generators(Tensor tensor, FreshIndices& fresh) {
  std::vector<int>& at = tensor.indices;
  if (tensor.name == "Tr" && !at.empty()) {
    at.insert(at.end(), 2, fresh.next());
  } else if (tensor.name != "T" || at.size() <= 3) {
    return {tensor};
  }
  std::vector<Tensor> product;
  int row = at.end()[-2];
  for (auto octet = at.begin(); octet != at.end() - 2; ++octet) {
    const int column = octet == at.end() - 3 ? at.back() : fresh.next();
    product.push_back({"T", {*octet, row, column}});
    row = column;
  }
  return product;
}

TensorSum expanded_colour(const Expr& expr, FreshIndices& fresh) {
  if (!has_colour_tensor(expr)) {
    return expr.is_zero() ? TensorSum{} : TensorSum{{without_brackets(expr)}};
  }
  const std::vector<Expr>& operands = expr.operands();
  if (is_bracket(expr)) return expanded_colour(operands[0], fresh);
  if (expr.kind() == Expr::Kind::call) return {{1, single_generators(tensor_of(expr), fresh)}};
  if (expr.kind() == Expr::Kind::power) throw MalformedStructure("a power of a colour tensor");
  TensorSum result;
  if (expr.kind() == Expr::Kind::sum) {
    for (const Expr& term : operands) add_to(result, expanded_colour(term, fresh));
    return result;
  }
  result.emplace_back();
  for (const Expr& factor : operands) result = times(result, expanded_colour(factor, fresh));
  return result;
}

bool is_colour_delta(const Tensor& tensor) {
  return tensor.is("Identity", 2) || tensor.is("T", 2) || tensor.is("T6", 2);
}

ColourFactor::Kind kind_of(const Tensor& tensor) {
  using enum ColourFactor::Kind;
  static const std::map<std::string, ColourFactor::Kind> kinds{
      {"T", t},   {"f", f},   {"d", d},         {"Epsilon", epsilon}, {"EpsilonBar", epsilon_bar},
      {"T6", t6}, {"K6", k6}, {"K6Bar", k6_bar}};
  const auto found = kinds.find(tensor.name);
  if (found != kinds.end() && tensor.indices.size() == 3) return found->second;
  throw UnsupportedStructure("the colour tensor " + quoted_text(tensor.name));
}

/// Turns one product of colour tensors into a ColourStructure.
class ColourBuilder {
 public:
  ColourBuilder(const std::vector<Tensor>& tensors, const IncomingLegs& legs) : legs_(legs) {
    std::vector<int> indices;
    std::vector<int> open;
    for (const Tensor& tensor : tensors) {
      if (!is_colour_delta(tensor)) kind_of(tensor);
      indices.insert(indices.end(), tensor.indices.begin(), tensor.indices.end());
    }
    for (int leg = 1; leg <= std::ssize(legs); ++leg) {
      if (legs[leg - 1]->colour != 1) open.push_back(leg);
    }
    require_paired(indices, open, "colour");
    for (Tensor& tensor : without_summed_deltas(tensors)) add(std::move(tensor));
  }

  const ColourStructure& structure() const { return structure_; }

 private:
  static std::vector<Tensor> without_summed_deltas(std::vector<Tensor> tensors) {
    for (auto delta = tensors.begin(); delta != tensors.end();) {
      const auto [summed, other] = std::ranges::minmax(delta->indices);
      if (!is_colour_delta(*delta) || summed > 0) {
        ++delta;
        continue;
      }
      if (summed == other) throw UnsupportedStructure("the trace of a colour Identity");
      delta = tensors.erase(delta);
      for (Tensor& tensor : tensors) std::ranges::replace(tensor.indices, summed, other);
    }
    return tensors;
  }

  void add(Tensor tensor) {
    using enum ColourFactor::Kind;
    std::vector<int>& at = tensor.indices;
    if (!is_colour_delta(tensor)) return add(kind_of(tensor), at);
    const int colour = legs_[at[0] - 1]->colour;
    if (colour == 8) return add(octet_delta, at);
    if (colour > 0) std::swap(at[0], at[1]);
    add(std::abs(colour) == 6 ? sextet_delta : triplet_delta, at);
  }

  void add(ColourFactor::Kind kind, std::vector<int> indices) {
    const std::vector<int> colours = colours_of_legs(kind);
    for (std::size_t i = 0; i < indices.size(); ++i) {
      const int index = indices[i];
      // The second place of a summed index must be the conjugate of its first.
      const int conjugate = colours[i] == 8 ? 8 : -colours[i];
      const auto [summed, is_first] =
          summed_.emplace(index, SummedIndex{conjugate, -1 - static_cast<int>(summed_.size())});
      const bool fits = index > 0 ? legs_[index - 1]->colour == colours[i]
                                  : is_first || summed->second.must_meet == colours[i];
      if (!fits) {
        throw MalformedStructure(fmt::format(
            "the colour index {} stands in the place of another representation", index));
      }
      indices[i] = index > 0 ? index - 1 : summed->second.our_index;
    }
    structure_.push_back({kind, std::move(indices)});
  }

  struct SummedIndex {
    int must_meet;
    int our_index;
  };

  const IncomingLegs& legs_;
  /// By the index of the file.
  std::map<int, SummedIndex> summed_;
  ColourStructure structure_;
};

}  // namespace

std::vector<ColourPart> read_colour(const Expr& structure, const IncomingLegs& legs) {
  FreshIndices fresh;
  std::vector<ColourPart> parts;
  for (const TensorProduct& product : expanded_colour(structure, fresh)) {
    parts.push_back({product.factor, ColourBuilder(product.tensors, legs).structure()});
  }
  return parts;
}

}  // namespace helicheck::ufo
