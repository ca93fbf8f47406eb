#pragma once

#include <array>
#include <map>
#include <optional>
#include <vector>

#include "symbolic/traces/gamma_string.h"
#include "symbolic/traces/gamma_strings_memo.h"
#include "symbolic/traces/scalar_program.h"

/// Lorentz tensors: sums of products of metrics, momenta and strings of gamma matrices.
///
/// Every product contracts its indices at once. An amplitude is then brought to an ordered form, as
/// one would by hand: anticommute the gamma matrices into a fixed order, and use the Dirac equation
/// where a momentum reaches its own spinor. Terms of different diagrams then add up, which makes
/// the amplitude short before it is squared.
namespace helicheck {

struct Term {
  /// For each open index outside the strings: the momentum that carries it, or the other index of
  /// its metric.
  std::array<Label, labels::open_indices> partners = {};
  GammaStrings strings = {};

  Label& partner(Label index) { return partners[labels::number_of_open(index)]; }
  Label partner(Label index) const { return partners[labels::number_of_open(index)]; }

  /// Calls visit(a, b) once for each metric and each momentum with an open index.
  template <class Visit>
  void for_each_metric(const Visit& visit) const {
    for (int number = 0; number < labels::open_indices; ++number) {
      const Label other = partners[number];
      if (other != Label::none && other < labels::open_index(number))
        visit(labels::open_index(number), other);
    }
  }

  friend bool operator<(const Term& a, const Term& b);
};

/// A sum of terms.
using Tensor = std::map<Term, Scalar>;

void add_term(Tensor& sum, const Term& term, const Scalar& coefficient);
void add_multiple(Tensor& sum, const Tensor& tensor, const Scalar& factor);

/// The algebra of tensors for the momenta of one process. The momentum of the root leg is minus
/// the sum of the others, which are the basis.
class TensorAlgebra {
 public:
  /// The masses of the legs have their signs.
  TensorAlgebra(ScalarRecorder& recorder, std::vector<RealScalar> masses, int root);

  ScalarRecorder& recorder() const { return *recorder_; }
  RealScalar number(long numerator, long denominator = 1) const;
  const RealScalar& mass(int leg) const { return masses_[leg]; }
  int root() const { return root_; }
  /// The same sum of momenta in the basis; the sign changes if `legs` has the root.
  Label momentum(LegSet legs) const;
  RealScalar dot(Label p, Label q);

  /// Multiplies a term by the metric g(a, b), and gives the scalar that this splits off.
  RealScalar join(Term& term, Label a, Label b);
  /// coefficient * g(a, b)
  Tensor metric(Label a, Label b, const Scalar& coefficient);
  Tensor product(const Tensor& a, const Tensor& b);

  /// The ordered form. At most one epsilon tensor is left in a term, with no summed index. Every
  /// open string must end on external legs.
  Tensor ordered(const Tensor& tensor);
  /// ordered(tensor * g(a, b))
  Tensor contracted(const Tensor& tensor, Label a, Label b);

  /// Writes the momenta that carry `index` in the basis, taking those in `vanishing` as zero.
  Tensor expanded(const Tensor& tensor, Label index, const std::vector<Label>& vanishing) const;

 private:
  void add_ordered(Tensor& sum, const Term& term, const Scalar& coefficient);
  const Tensor& ordered(const GammaStrings& strings);
  /// Gives the strings with one matrix moved, which takes a sign for each that it passes, and adds
  /// the ordered terms of those anticommutators to `sum`.
  Term anticommuted(Tensor& sum, const GammaStrings& strings, std::size_t which, std::size_t from,
                    std::size_t to);
  /// One step towards the order; nothing if the string has it.
  std::optional<Tensor> reordered(const GammaStrings& strings, std::size_t which);

  ScalarRecorder* recorder_;
  std::vector<RealScalar> masses_;
  int root_;
  RealScalar two_;
  RealScalar four_;
  std::vector<std::optional<RealScalar>> dots_;
  GammaStringsMemo<Tensor> ordered_;
};

}  // namespace helicheck
