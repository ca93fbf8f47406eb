#pragma once

#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "model/expr.h"

/// The Lorentz and colour strings of a UFO as sums of products of tensors, with the indices that
/// the file gives them: a leg counts from 1, and a negative index is summed.
namespace helicheck::ufo {

/// The structure is valid, but no route can evaluate it.
struct UnsupportedStructure : std::runtime_error {
  using runtime_error::runtime_error;
};

/// The structure makes no sense for the legs of its vertex.
struct MalformedStructure : std::runtime_error {
  using runtime_error::runtime_error;
};

struct Tensor {
  std::string name;
  std::vector<int> indices;

  bool is(std::string_view wanted, std::size_t rank) const {
    return name == wanted && indices.size() == rank;
  }
};

struct TensorProduct {
  Expr factor = 1;
  std::vector<Tensor> tensors = {};
};
using TensorSum = std::vector<TensorProduct>;

/// Hands out summed indices that no file can use.
class FreshIndices {
 public:
  int next() { return --last_; }

  static constexpr int lowest_of_a_file = -1'000'000;

 private:
  int last_ = lowest_of_a_file;
};

/// Reads the text of a structure, in which a summed index may be a quoted name. Brackets bound the
/// sum over an index, so they are kept: (x), sqrt(x) and pow(x, y) become bracket(x),
/// bracket(x)^(1/2) and bracket(x)^y, where bracket() is a call.
Expr parse_structure(std::string_view text, const std::string& place);
Expr bracket(const Expr& content);
bool is_bracket(const Expr& expr);
/// For a formula without tensors, in which brackets mean nothing.
Expr without_brackets(const Expr& expr);

/// A call such as Gamma(3,2,1).
Tensor tensor_of(const Expr& call);

/// These two refuse what is beyond the limits.
void add_to(TensorSum& sum, TensorSum more);
TensorSum times(const TensorSum& a, const TensorSum& b);

/// Each of the `open` indices must stand once among the `indices`, and each negative one twice.
void require_paired(const std::vector<int>& indices, const std::vector<int>& open,
                    std::string_view kind);

}  // namespace helicheck::ufo
