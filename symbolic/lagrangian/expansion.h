#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "symbolic/lagrangian/covariant_fields.h"

namespace helicheck::lag {

/// What stands between two plus signs of a `term`, with its h.c.
struct Summand {
  const Node* formula;
  TermSum terms;
};

/// Expands the formulas of a theory into polynomials in its particles. A derivative is handed down
/// by the product rule until it meets a field, which alone knows its representations.
class Expansion {
 public:
  struct Options {
    bool gravity = false;
    /// Whether an h.c. may not cover both terms that are their own conjugates and others.
    bool refuses_doubling = false;
    std::optional<GaugeVariation> variation = {};
  };

  /// The theory and the algebra must outlive this.
  Expansion(const Theory& theory, TensorAlgebra& algebra, const Options& options);

  /// Each is a scalar. With gravity it has the root of the determinant.
  std::vector<Summand> summands(const Node& term);
  FieldTensor value(const Node& formula) { return value(formula, {}); }

 private:
  struct Derivative {
    DerivativeKind kind;
    /// No file can spell it.
    std::string index;
  };
  /// The arguments of an abbreviation, each with the arguments in whose reach it was written.
  struct Arguments {
    std::map<std::string, const Node*> formulas;
    const Arguments* outer = nullptr;
  };
  struct Context {
    const Arguments* arguments = nullptr;
    /// Those that act on the formula, outermost first.
    std::vector<Derivative> derivatives = {};

    Context underived() const { return {arguments}; }
    const Node* argument(const std::string& name) const;
  };
  class Product;

  // expansion.cpp
  FieldTensor value(const Node& node, const Context& context);
  FieldTensor unlocated_value(const Node& node, const Context& context);
  FieldTensor sum(const Node& node, const Context& context);
  FieldTensor list(const Node& node, const Context& context);
  FieldTensor power(const Node& node, const Context& context);
  FieldTensor indexed(const Node& node, const Context& context);
  FieldTensor hermitian_conjugate(const FieldTensor& tensor, const Place& place);
  Expr number(const Node& node, const Context& context, const char* what);
  /// A constant, or zero with the right indices if derivatives act on it.
  static FieldTensor constant(FieldTensor tensor, const Context& context);
  std::string fresh_index();
  Expansion& plain();

  // names.cpp
  FieldTensor name(const Node& node, const Context& context,
                   const std::vector<const FieldTensor*>& neighbours = {});
  bool is_users(const Node& node, const Context& context) const;
  std::optional<DerivativeKind> derivative_named(const Node& node, const Context& context) const;
  FieldTensor field(const Field& field, const Node& node, const Context& context);
  FieldTensor parameter(const ParameterArray& array);
  FieldTensor abbreviation(const Node& node, const Context& context);
  const Field& field_named(const Node& node, const Context& context) const;

  // functions.cpp
  FieldTensor call(const Node& node, const Context& context);
  FieldTensor conjugation(const Node& node, const Context& context);
  FieldTensor tilde(const Node& node, const Context& context);
  FieldTensor diagonal(const Node& node, const Context& context);
  FieldTensor kinetic_term(const Node& node, const Context& context);

  // product.cpp
  FieldTensor product(const std::vector<const Node*>& factors, const Context& context);

  const Theory& theory_;
  TensorAlgebra& algebra_;
  Options options_;
  /// Without gravity and variation.
  std::unique_ptr<Expansion> plain_;
  std::optional<FieldTensor> fluctuation_;
  CovariantFields fields_;
  std::map<std::pair<std::string, std::vector<DerivativeKind>>, FieldTensor> abbreviations_;
  int fresh_indices_ = 0;
  int depth_ = 0;
};

}  // namespace helicheck::lag
