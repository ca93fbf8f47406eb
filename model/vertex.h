#pragma once

#include <array>
#include <compare>
#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "model/expr.h"

/// Feynman rules as exact data. All particles and momenta are incoming, legs count from 0, and a
/// rule is i times the derivative of the Lagrangian by the fields.
/// Metric (+,-,-,-), epsilon_{0123} = +1, gamma5 = i gamma^0 gamma^1 gamma^2 gamma^3.
namespace helicheck {

/// What a Lorentz index is contracted with.
struct Slot {
  enum class Kind : std::uint8_t {
    index,     ///< index `which` of leg `number`: 0 for spin 1 and 3/2, 0 or 1 for spin 2
    momentum,  ///< the momentum of leg `number`
    dummy,     ///< summed index `number`, which stands twice among the chains and epsilons
  };
  Kind kind = Kind::index;
  int number = 0;
  int which = 0;

  static Slot index(int leg, int which = 0) { return {Kind::index, leg, which}; }
  static Slot momentum(int leg) { return {Kind::momentum, leg, 0}; }
  static Slot dummy(int number) { return {Kind::dummy, number, 0}; }
  auto operator<=>(const Slot&) const = default;
};

/// The projector 1, (1 - gamma5)/2 or (1 + gamma5)/2.
enum class Chirality : std::uint8_t { both, left, right };

/// What a projector becomes when it moves past a gamma matrix.
Chirality past_a_gamma(Chirality chirality);

/// bar(psi_row^c) gamma(a) gamma(b) ... projector psi_column, after Denner et al., Nucl. Phys. B387
/// (1992) 467.
///
/// The flow runs from the column to the row, whichever of the two is a particle, an antiparticle or
/// a Majorana fermion. The column leg brings u if it comes in and v if it goes out; the row leg
/// brings vbar or ubar, with v = C ubar^T. Wave functions anticommute, so chains commute with each
/// other, and a diagram has the sign of the permutation that lists its legs as row, column, row,
/// column ...
struct DiracChain {
  int row = 0;
  int column = 1;
  std::vector<Slot> gammas = {};
  Chirality chirality = Chirality::both;

  auto operator<=>(const DiracChain&) const = default;
};

/// The same chain with the opposite flow, C Gamma^T C^-1, and the sign that this leaves in front.
std::pair<int, DiracChain> reversed(const DiracChain& chain);

/// coefficient * (a.b)... * epsilon(a,b,c,d)... * chains. Each fermion leg ends one chain.
struct LorentzTerm {
  Rational coefficient = 1;
  /// A metric, a component of a momentum or a product of two momenta. Never a dummy.
  std::vector<std::array<Slot, 2>> dots = {};
  std::vector<std::array<Slot, 4>> epsilons = {};
  std::vector<DiracChain> chains = {};
};

/// Visits the slots of the dots, the epsilons and the chains of a LorentzTerm, in that order.
template <class Term, class Visit>
void for_each_slot(Term& term, const Visit& visit) {
  for (auto& dot : term.dots) {
    for (auto& slot : dot) visit(slot);
  }
  for (auto& epsilon : term.epsilons) {
    for (auto& slot : epsilon) visit(slot);
  }
  for (auto& chain : term.chains) {
    for (auto& slot : chain.gammas) visit(slot);
  }
}

/// The sign of the permutation that puts distinct numbers in rising order.
int sorting_sign(const std::vector<int>& numbers);

using LorentzStructure = std::vector<LorentzTerm>;

/// An index is a leg, or negative and summed. Tr(T^a T^b) = delta^{ab}/2. K6 is real and symmetric
/// in i and j, and K6(m, i, j) K6bar(m, k, l) = (delta(k, i) delta(l, j) + delta(l, i) delta(k,
/// j))/2.
struct ColourFactor {
  enum class Kind : std::uint8_t {
    triplet_delta,  ///< delta(i, j): i on an antitriplet leg, j on a triplet leg
    octet_delta,    ///< delta(a, b)
    t,              ///< T(a, i, j), with i and j as in triplet_delta
    f,              ///< f(a, b, c)
    d,              ///< d(a, b, c)
    epsilon,        ///< epsilon(i, j, k) on three antitriplet legs, with epsilon(1, 2, 3) = 1
    epsilon_bar,    ///< the same on three triplet legs
    sextet_delta,   ///< delta(m, n): m on an antisextet leg, n on a sextet leg
    t6,             ///< T6(a, m, n) = 2 K6(m, i, j) T(a, i, k) K6bar(n, k, j)
    k6,             ///< K6(m, i, j): m on an antisextet leg, i and j on triplet legs
    k6_bar,         ///< K6bar(m, i, j): m on a sextet leg, i and j on antitriplet legs
  };
  Kind kind = Kind::octet_delta;
  std::vector<int> indices = {};
  auto operator<=>(const ColourFactor&) const = default;
};

/// Particle::colour of the legs on which the indices of such a factor stand.
std::vector<int> colours_of_legs(ColourFactor::Kind kind);

/// A product; empty for 1.
using ColourStructure = std::vector<ColourFactor>;

struct VertexTerm {
  Expr coupling;
  ColourStructure colour = {};
  LorentzStructure lorentz = {};
  /// "GC_15", if the model names it.
  std::string coupling_name = {};
  /// A further factor: a formula in the parameters and in momentum_product()s of the legs.
  Expr form_factor = 1;
};

/// p_i.p_j in a form factor.
Expr momentum_product(int i, int j);
/// The two legs, if `expr` is a momentum_product().
std::optional<std::array<int, 2>> legs_of_momentum_product(const Expr& expr);
/// Whether there is a momentum_product() anywhere in `formula`.
bool has_momenta(const Expr& formula);
/// `formula` with product(i, j) in the place of each momentum_product(i, j).
Expr with_momentum_products(const Expr& formula, const std::function<Expr(int, int)>& product);

/// A propagator as a model file states it, with its factor i: the sum of the terms over the
/// denominator. Its two ends are the legs. Leg 0 is where the line brings its particle to a vertex,
/// with the momentum q = momentum(0); momentum(1) is not used. The chain of a fermion has row 0 and
/// column 1, so the usual numerator is i (qslash + m). Colour runs through unchanged.
struct CustomPropagator {
  std::vector<VertexTerm> numerator;
  /// A formula like a form factor. On a line that has no width, the symbol of the particle's width
  /// counts as zero in it.
  Expr denominator;
};

/// Powers of the couplings by upper-case name: QED, QCD, and QTD for the KK fields.
using CouplingOrders = std::map<std::string, int>;

/// The sum of its terms, (anti)symmetrised already in identical particles. A vertex of a model file
/// whose terms differ in their orders becomes several of these under one name.
struct Vertex {
  std::string name;
  std::vector<int> particles;
  CouplingOrders orders = {};
  std::vector<VertexTerm> terms = {};
  /// "vertices.py:660", if it comes from a file.
  std::string place = {};
  /// Why no route can evaluate it ("form factor in Fortran"); empty if they can.
  std::string unsupported = {};
  /// The reason is a mistake in the file, such as an index that is not summed.
  bool malformed = false;
  /// The digits of the shortest rounded decimal that it depends on; 0 if it is exact.
  int rounded_digits = 0;
};

}  // namespace helicheck
