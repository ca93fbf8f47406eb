#pragma once

#include <array>
#include <compare>
#include <cstdint>
#include <map>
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
    index,     ///< index `which` of leg `number`: 0 for a vector, 0 or 1 for spin 2
    momentum,  ///< the momentum of leg `number`
    dummy,     ///< summed index `number`, which stands twice among gammas and epsilons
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

/// coefficient * (a.b)... * epsilon(a,b,c,d)... * [gamma(a) gamma(b) ... projector].
/// The bracket is there if the vertex has fermions. Its row index belongs to the antifermion leg
/// (which brings vbar or ubar), its column index to the fermion leg (u or v).
struct LorentzTerm {
  Rational coefficient = 1;
  /// A metric, a component of a momentum or a product of two momenta. Never a dummy.
  std::vector<std::array<Slot, 2>> dots = {};
  std::vector<std::array<Slot, 4>> epsilons = {};
  std::vector<Slot> gammas = {};
  Chirality chirality = Chirality::both;
};

using LorentzStructure = std::vector<LorentzTerm>;

/// An index is a leg, or negative and summed. Tr(T^a T^b) = delta^{ab}/2.
struct ColourFactor {
  enum class Kind : std::uint8_t {
    triplet_delta,  ///< delta(i, j): i on an antitriplet leg, j on a triplet leg
    octet_delta,    ///< delta(a, b)
    t,              ///< T(a, i, j), with i and j as in triplet_delta
    f,              ///< f(a, b, c)
    d,              ///< d(a, b, c)
  };
  Kind kind = Kind::octet_delta;
  std::vector<int> indices = {};
  auto operator<=>(const ColourFactor&) const = default;
};

/// A product; empty for 1.
using ColourStructure = std::vector<ColourFactor>;

struct VertexTerm {
  Expr coupling;
  ColourStructure colour = {};
  LorentzStructure lorentz = {};
  /// "GC_15", if the model names it.
  std::string coupling_name = {};
};

/// Powers of the couplings by upper-case name: QED, QCD, and QTD for the KK fields.
using CouplingOrders = std::map<std::string, int>;

/// The sum of its terms, symmetrised already in identical particles. A vertex of a model file
/// whose terms differ in their orders becomes several of these under one name.
struct Vertex {
  std::string name;
  std::vector<int> particles;
  CouplingOrders orders = {};
  std::vector<VertexTerm> terms = {};
  /// "vertices.py:660", if it comes from a file.
  std::string place = {};
  /// Why no route can evaluate it ("four-fermion vertex"); empty if they can.
  std::string unsupported = {};
  /// The reason is a mistake in the file, such as an index that is not summed.
  bool malformed = false;
  /// The digits of the shortest rounded decimal that it depends on; 0 if it is exact.
  int rounded_digits = 0;
};

}  // namespace helicheck
