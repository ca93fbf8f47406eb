#pragma once

#include <cstdint>
#include <map>
#include <vector>

#include "symbolic/lagrangian/coefficients.h"
#include "symbolic/lagrangian/monomial.h"

namespace helicheck::lag {

using TermSum = std::map<Monomial, ex>;

/// What an index runs over.
struct Space {
  /// A list, such as a row of a matrix of numbers, fits flavour and isospin alike.
  enum class Kind : std::uint8_t { lorentz, colour, isospin, flavour, list };
  static constexpr int any_group = -1;

  Kind kind = Kind::lorentz;
  /// The number of values; negative for the conjugate representations of colour.
  int size = 4;
  /// Which SU(2).
  int group = any_group;

  /// Its indices take their values one by one, and have no label.
  bool has_components() const { return kind != Kind::lorentz && kind != Kind::colour; }
  Space conjugate() const;
  bool contracts_with(const Space& other) const;
};

struct OpenIndex {
  /// In a product, a row is contracted with the next column. An adjoint index is either.
  enum class Side : std::uint8_t { column, row, either };

  Space space = {};
  Side side = Side::either;
  bool of_matrix = false;
  /// Its text is empty if the file does not name the index.
  Word name = {};

  bool named() const { return !name.text.empty(); }
};

enum class SpinorShape : std::uint8_t { scalar, column, row, matrix };

/// The value of any part of a term: a polynomial in the fields, with open indices.
struct FieldTensor {
  /// Index k has the label k + 1.
  std::vector<OpenIndex> indices = {};
  SpinorShape shape = SpinorShape::scalar;
  /// By the values of the indices, from 0; those that have a label count as 0. None is empty.
  std::map<std::vector<int>, TermSum> components = {};
  /// No field went into it.
  bool constant = true;

  int rank() const { return static_cast<int>(indices.size()); }
  /// A plain zero, which fits into any sum or list.
  bool is_blank() const { return constant && components.empty(); }
  /// Normalises the monomial first.
  void add_term(const std::vector<int>& component, Monomial monomial, const ex& coefficient);
};

void add_to(TermSum& sum, const Monomial& monomial, const ex& coefficient);
FieldTensor number_tensor(const ex& value);
/// One monomial whose indices all have labels.
FieldTensor single_term(std::vector<OpenIndex> indices, Monomial monomial,
                        const ex& coefficient = 1);
/// Index k of the result is index order[k] of the tensor.
FieldTensor permuted(FieldTensor tensor, const std::vector<int>& order);
FieldTensor component_of(const FieldTensor& tensor, int index, int value);

/// The operations on tensors by the positions of their indices. Products leave out what the theory
/// truncates, and what is of second order in the fields that count as small.
class TensorAlgebra {
 public:
  struct Pair {
    int left;
    int right;
    /// The two indices get the same value, but the left one stays open.
    bool stays_open = false;
  };

  /// `particles` has those of the theory and perhaps more. Both must outlive this.
  TensorAlgebra(const Theory& theory, const Model& particles, std::vector<int> small,
                std::size_t most_work);

  Coefficients& coefficients() { return coefficients_; }
  const Model& particles() const { return particles_; }
  /// Counts products of terms against the limit.
  void spend(std::size_t work);

  /// Both have the same indices in the same order.
  void add(FieldTensor& sum, const FieldTensor& more, const ex& factor = 1);
  FieldTensor scaled(const FieldTensor& tensor, const ex& factor);
  /// The open indices of `left` come first.
  FieldTensor product(const FieldTensor& left, const FieldTensor& right,
                      const std::vector<Pair>& pairs = {});
  FieldTensor trace(const FieldTensor& tensor, int first, int second);
  /// The last two indices of `matrix` act on one of the tensor. Its others come first.
  FieldTensor acting(const FieldTensor& matrix, const FieldTensor& tensor, int index);
  /// Its index comes first.
  FieldTensor partial_derivative(const FieldTensor& tensor);
  /// Complex conjugates and Dirac adjoints, with each index left on its side.
  FieldTensor conjugate(const FieldTensor& tensor);
  FieldTensor charge_conjugate(const FieldTensor& spinor);

 private:
  struct Operand;
  std::vector<Operand> operands(const FieldTensor& tensor, const std::vector<Label>& labels,
                                Label offset) const;
  ex times(const ex& a, const ex& b);

  const Theory& theory_;
  const Model& particles_;
  Coefficients coefficients_;
  std::vector<int> small_;
  std::size_t work_left_;
};

/// The unit matrix, with one index in the space and one in its conjugate.
FieldTensor unit_tensor(const Space& space);

}  // namespace helicheck::lag
