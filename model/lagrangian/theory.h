#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "model/lagrangian/syntax.h"
#include "model/model.h"

/// The declarations of a Lagrangian file, with their meaning. The terms are still syntax trees:
/// symbolic/lagrangian/ expands them.
namespace helicheck::lag {

struct GaugeGroup {
  enum class Kind : std::uint8_t { u1, su2, colour };
  Word name;
  Kind kind = Kind::u1;
  /// The name of its gauge field.
  Word field = {};
  Node coupling = {};
};

/// A particle or a multiplet, as the terms see it. Groups are positions in Theory::groups.
struct Field {
  Word name;
  /// Of a multiplet, in terms of particles, with the Lorentz indices that it leaves open.
  std::optional<Node> definition = {};
  std::vector<Word> indices = {};
  /// Of a particle. A Goldstone boson has none in unitary gauge, where it is zero.
  std::optional<int> particle = {};
  int colour = 1;
  /// The U(1) charges that its covariant derivative has.
  std::map<int, Expr> charges = {};
  /// The dimension of its representation of each SU(2).
  std::map<int, int> multiplicities = {};
  /// A particle that is part of a multiplet, or has only an electric charge. Its terms can respect
  /// only the unbroken groups.
  bool after_breaking = false;
};

/// let name[indices](arguments) = value
struct Abbreviation {
  std::vector<Word> indices;
  std::vector<Word> arguments;
  Node value;
};

/// A parameter with its indices: one element if it has none, and else all of them row by row.
struct ParameterArray {
  std::vector<int> sizes;
  std::vector<std::string> elements;
};

/// What a file says of a parameter besides its value.
struct ParameterTraits {
  std::optional<CouplingOrders> orders = {};
  std::optional<Rational> dimension = {};
  bool in_array = false;
  /// Its formula had GeV or the like in it, which its value has lost.
  bool has_unit = false;
};

struct Theory {
  /// The particles and parameters at their defaults, with no vertex.
  Model model;
  std::vector<GaugeGroup> groups;
  /// The group `charge`, and its generator as a sum of U(1) charges and third components.
  std::optional<int> electromagnetism;
  std::map<int, Rational> charge_formula;
  std::map<std::string, Field> fields;
  std::map<std::string, Abbreviation> abbreviations;
  std::map<std::string, ParameterArray> arrays;
  std::map<std::string, ParameterTraits> traits;
  std::vector<Node> terms;
  /// g_{mu nu} - eta_{mu nu}
  std::optional<Node> gravity;
  /// D = partial + sign i g A
  int covariant_sign = 1;
  /// Terms with higher powers of these couplings, or with more fields, are dropped.
  CouplingOrders highest_orders;
  std::optional<int> most_legs;

  bool declares(const std::string& name) const {
    return fields.contains(name) || abbreviations.contains(name) || arrays.contains(name);
  }
  /// The error for a name that nothing declares.
  Mistake unknown(const Word& name) const;
  /// The fields that a formula mentions, also through abbreviations.
  std::vector<const Field*> fields_in(const Node& formula) const;
};

/// Goldstone bosons are particles only if the request asks for Feynman gauge.
Theory make_theory(const std::vector<Statement>& statements, const ModelRequest& request);

/// Of the file or the built-in model that the request names.
Theory read_theory(const ModelRequest& request);

}  // namespace helicheck::lag
