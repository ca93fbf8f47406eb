#pragma once

#include <array>
#include <map>
#include <string>
#include <unordered_map>
#include <vector>

#include "base/limits.h"
#include "symbolic/traces/scalar_program.h"

/// Lorentz tensors and strings of gamma matrices, with integer labels for indices and momenta.
namespace helicheck {

/// A momentum, as the set of legs whose incoming momenta add up to it, or an index. An index that
/// stands twice in a term is summed.
using Label = char;

namespace labels {

inline constexpr Label none = 0;
inline constexpr Label first_index = 1 << limits::trace_legs;
/// Those of the external legs, of the lines that lead to them, and of one more line.
inline constexpr int open_indices = 4 * limits::trace_legs + 2;
inline constexpr Label first_dummy = first_index + open_indices;

constexpr Label momentum(LegSet legs) { return static_cast<Label>(legs); }
/// `which` tells the two indices of a spin-2 field apart.
constexpr Label index(int line, int which = 0) {
  return static_cast<Label>(first_index + 2 * line + which);
}
constexpr bool is_momentum(Label label) { return label < first_index; }

}  // namespace labels

/// A product of gamma matrices, with gamma5 last. Its ends are the lines that its spinor indices
/// belong to. A closed chain is a trace; epsilon(a,b,c,d) is kept as Tr(a b c d gamma5)/(4i).
struct GammaString {
  static constexpr int closed = 100;

  int row = closed;
  int column = closed;
  bool gamma5 = false;
  std::string gammas = {};

  auto operator<=>(const GammaString&) const = default;
};

using GammaStrings = std::vector<GammaString>;

struct GammaStringsHash {
  std::size_t operator()(const GammaStrings& chains) const;
};

/// Results that are kept for each product of chains.
template <class Value>
using GammaStringsMemo = std::unordered_map<GammaStrings, Value, GammaStringsHash>;

struct Term {
  /// For each open index outside the chains: the momentum that carries it, or the other index of
  /// its metric.
  std::array<Label, labels::open_indices> partners = {};
  GammaStrings chains = {};

  Label& partner(Label index) { return partners[index - labels::first_index]; }
  Label partner(Label index) const { return partners[index - labels::first_index]; }
  friend bool operator<(const Term& a, const Term& b);
};

/// A sum of terms.
using Tensor = std::map<Term, Scalar>;

void add_term(Tensor& sum, const Term& term, const Scalar& coefficient);
void add_multiple(Tensor& sum, const Tensor& tensor, const Scalar& factor);

/// Sorts the chains, and numbers the indices that are summed among them in order of appearance.
void name_dummies(GammaStrings& chains);

/// Appends `more`, keeping their summed indices apart from those of `chains`.
void append_chains(GammaStrings& chains, const GammaStrings& more);

/// Multiplies the chains that share an end, and gives the sign from moving gamma5 to the right.
int link_chains(GammaStrings& chains);

/// The algebra of tensors for the momenta of one process. The momentum of the root leg is minus
/// the sum of the others, which are the basis.
class TensorAlgebra {
 public:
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

  /// Sorts the gamma matrices of each chain, and removes by the Dirac equation the momenta of the
  /// legs at its ends. At most one epsilon tensor is left in a term, with no summed index. Every
  /// open chain must end on external legs.
  Tensor ordered(const Tensor& tensor);
  /// ordered(tensor * g(a, b))
  Tensor contracted(const Tensor& tensor, Label a, Label b);

  /// Writes the momenta that carry `index` in the basis, taking those in `vanishing` as zero.
  Tensor expanded(const Tensor& tensor, Label index, const std::vector<Label>& vanishing) const;

 private:
  void add_ordered(Tensor& sum, const Term& term, const Scalar& coefficient);
  const Tensor& ordered(const GammaStrings& chains);
  /// One step towards the order; nothing if the chain has it.
  std::optional<Tensor> reordered(const GammaStrings& chains, std::size_t which);

  ScalarRecorder* recorder_;
  std::vector<RealScalar> masses_;
  int root_;
  RealScalar two_;
  RealScalar four_;
  std::vector<std::optional<RealScalar>> dots_;
  GammaStringsMemo<Tensor> ordered_;
};

/// The momenta of single legs that add up to `sum`.
std::vector<Label> basis_momenta(Label sum);

}  // namespace helicheck
