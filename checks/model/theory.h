#pragma once

#include <map>
#include <memory>
#include <vector>

#include "base/multiprecision.h"
#include "checks/model/rule_table.h"
#include "model/values.h"

namespace helicheck::laws {

using Number = Complex<Mp>;
using InputValues = std::map<InputId, Rational>;

/// A model at one choice of its inputs, perhaps with some couplings rescaled or vertices added.
/// Copies are cheap, and share the couplings that have been evaluated.
class Theory {
 public:
  /// At the model's own inputs, with couplings of so many digits.
  Theory(Model model, int digits);

  const RuleTable& table() const { return *table_; }
  const Model& model() const { return table_->model(); }
  int digits() const { return digits_; }

  /// These also take the terms that with_vertices() added.
  const Term& term(TermId id) const;
  const Vertex& vertex_of(TermId id) const;
  const VertexTerm& source_of(TermId id) const { return vertex_of(id).terms[term(id).position]; }
  Number coupling(TermId id) const;
  bool is_on(TermId id) const;
  std::vector<TermId> added_terms() const;

  Values& values() const;
  Number value(const Expr& formula) const;
  /// Without its sign.
  Mp mass(int particle) const;
  const Rational& input_value(InputId id) const;
  /// Such an input cannot move alone.
  bool is_in_unitary_matrix(InputId id) const;

  /// Whether the two are copies but for factors and added vertices.
  bool shares_inputs_with(const Theory& other) const { return evaluation_ == other.evaluation_; }

  /// The amplitude of an incoming `vector` with the polarisation p/m, over that of its Goldstone
  /// boson.
  Number goldstone_phase(int vector) const;

  /// Computes with more digits, from the same couplings.
  Theory with_digits(int digits) const;
  /// Takes no input for rounded.
  Theory with_exact_inputs() const;
  Theory with_inputs(const InputValues& changes) const;
  Theory with_factor(const std::vector<TermId>& terms, const Number& factor) const;
  /// Each has one term, which counts as of that `order`.
  Theory with_vertices(const std::vector<Vertex>& vertices, Order order) const;

  /// With each decimal that looks rounded moved by what the rounding may have lost. Each `draw`
  /// moves them in other directions.
  Theory with_last_digits_moved(int draw) const;

 private:
  struct Evaluation;
  struct Added {
    Vertex vertex;
    Term term;
  };
  const Number& plain_coupling(Evaluation& evaluation, TermId id) const;

  std::shared_ptr<const RuleTable> table_;
  int digits_;
  bool has_exact_inputs_ = false;
  std::shared_ptr<Evaluation> evaluation_;
  std::shared_ptr<const std::map<int, Number>> goldstone_phases_;
  /// A mixing matrix of the model's own inputs is known no better than it is unitary.
  std::shared_ptr<const std::map<InputId, double>> input_errors_;
  std::map<TermId, Number> factors_;
  std::vector<Added> added_;
};

/// Where both have an input, `more` counts.
InputValues merged(InputValues values, const InputValues& more);

Rational rounded_to_digits(const Mp& number, int digits);
Expr exact_formula(const Number& number);

}  // namespace helicheck::laws
