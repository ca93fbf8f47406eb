#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <tuple>
#include <vector>

#include "symbolic/lagrangian/field_tensor.h"

namespace helicheck::lag {

enum class DerivativeKind : std::uint8_t { partial, covariant };

/// An infinitesimal gauge transformation. Its parameters are real scalar fields.
struct GaugeVariation {
  int group = 0;
  /// One particle, or three for an SU(2).
  std::vector<int> parameters;
  /// Gives a new complex scalar of this name and colour.
  std::function<int(const std::string&, int)> new_scalar;
};

/// Colour and the electric charge act on particles. The other groups act on multiplets.
bool acts_on_particles(const Theory& theory, int group);

/// The fields of a theory in terms of its particles, with their derivatives and field strengths.
///
/// With gravity, all Lorentz indices are those of a local flat frame: a vector comes with a
/// vierbein, and a derivative with a vierbein and the spin connection. Every term is then generally
/// covariant as it stands, and lacks only the root of the determinant.
class CovariantFields {
 public:
  /// The value of a formula of the theory.
  using Expand = std::function<FieldTensor(const Node&)>;

  /// `fluctuation` is g_{mu nu} - eta_{mu nu}. With a variation, each field has its change added.
  CovariantFields(const Theory& theory, TensorAlgebra& algebra, Expand expand,
                  std::optional<FieldTensor> fluctuation, std::optional<GaugeVariation> variation);

  /// The indices are those of the derivatives, outermost first, then the field's own: Lorentz,
  /// flavour, SU(2), colour. None has a name.
  const FieldTensor& value(const Field& field, const std::vector<DerivativeKind>& derivatives = {},
                           bool strength = false);

 private:
  FieldTensor particle(const Field& field);
  FieldTensor multiplet(const Field& field);
  void require_right_charges(const Field& field, const FieldTensor& value);
  FieldTensor varied(const Field& field, FieldTensor value);
  FieldTensor field_strength(const Field& field);
  FieldTensor derivative(const Field& field, const FieldTensor& value, DerivativeKind kind);
  /// i g P^a T^a value. The other indices of the potential P come first.
  FieldTensor rotation(int group, const Expr& charge, const FieldTensor& potential,
                       const FieldTensor& value);
  FieldTensor connection(int group, const Field& field, const FieldTensor& value);

  const Theory& theory_;
  TensorAlgebra& algebra_;
  Expand expand_;
  std::optional<GaugeVariation> variation_;
  /// The inverse vierbein less the unit matrix, and omega_{mu a b}.
  std::optional<FieldTensor> vierbein_;
  FieldTensor spin_connection_;
  std::map<std::tuple<const Field*, std::vector<DerivativeKind>, bool>, std::optional<FieldTensor>>
      known_;
};

}  // namespace helicheck::lag
