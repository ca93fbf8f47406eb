#pragma once

#include <array>
#include <vector>

#include "model/model.h"

/// A product of fields and invariant tensors, without its coefficient. Lorentz and colour indices
/// are symbols here; those of SU(2) and flavour have been given their values. All Lorentz indices
/// are contracted with the flat metric, so their height is not kept.
namespace helicheck::lag {

/// Positive for an open index, counting from 1; negative for one that stands twice.
using Label = int;
inline constexpr Label no_label = 0;
inline constexpr int no_particle = -1;

/// The field that annihilates `particle`, with derivatives on it.
struct FieldFactor {
  int particle = no_particle;
  Label colour = no_label;
  std::vector<Label> lorentz = {};
  std::vector<Label> derivatives = {};

  bool exists() const { return particle != no_particle; }
  auto operator<=>(const FieldFactor&) const = default;
};

/// bar(row^c) gammas projector column, as a DiracChain. A spinor lacks one end, and a matrix both.
struct SpinorLine {
  FieldFactor row = {};
  FieldFactor column = {};
  std::vector<Label> gammas = {};
  Chirality chirality = Chirality::both;

  auto operator<=>(const SpinorLine&) const = default;
};

struct Monomial {
  std::vector<FieldFactor> bosons = {};
  /// These have both ends, and so commute with everything.
  std::vector<SpinorLine> bilinears = {};
  SpinorLine unfinished = {};
  std::vector<std::array<Label, 2>> metrics = {};
  std::vector<std::array<Label, 4>> epsilons = {};
  /// Its indices are labels.
  ColourStructure colour = {};

  auto operator<=>(const Monomial&) const = default;
};

/// `M` is a Monomial, constant or not.
template <class M, class Visit>
void for_each_field(M& monomial, const Visit& visit) {
  for (auto& boson : monomial.bosons) visit(boson);
  for (auto& line : monomial.bilinears) {
    visit(line.row);
    visit(line.column);
  }
  if (monomial.unfinished.row.exists()) visit(monomial.unfinished.row);
  if (monomial.unfinished.column.exists()) visit(monomial.unfinished.column);
}

template <class Visit>
void for_each_label(Monomial& monomial, const Visit& visit) {
  const auto each = [&](auto& labels) {
    for (Label& label : labels) visit(label);
  };
  for_each_field(monomial, [&](FieldFactor& field) {
    if (field.colour != no_label) visit(field.colour);
    each(field.lorentz);
    each(field.derivatives);
  });
  for (SpinorLine& line : monomial.bilinears) each(line.gammas);
  each(monomial.unfinished.gammas);
  for (auto& metric : monomial.metrics) each(metric);
  for (auto& epsilon : monomial.epsilons) each(epsilon);
  for (ColourFactor& factor : monomial.colour) each(factor.indices);
}

int field_count(const Monomial& monomial);

/// Appends the factors of `right`. False if two projectors make the product zero.
bool multiply(Monomial& left, const Monomial& right);

/// Contracts metrics and deltas, sorts the factors and numbers the summed indices, so that equal
/// products mostly look equal. Gives the number that this leaves in front, which may be 0.
long normalise(Monomial& monomial);

/// The Hermitian conjugate, and for a spinor or a Dirac matrix the Dirac adjoint.
Monomial adjoint(Monomial monomial, const Model& model);

/// Turns the flow of the unfinished line round, and gives the sign.
int reverse_unfinished_line(Monomial& monomial);

/// Sorts the indices of an antisymmetric tensor. Gives the sign, or 0 if two are equal.
template <class Indices, class Less = std::less<>>
int sort_antisymmetric(Indices& indices, const Less& less = {}) {
  int sign = 1;
  for (std::size_t next = 1; next < indices.size(); ++next) {
    for (std::size_t k = next; k > 0 && !less(indices[k - 1], indices[k]); --k) {
      if (indices[k] == indices[k - 1]) return 0;
      std::swap(indices[k], indices[k - 1]);
      sign = -sign;
    }
  }
  return sign;
}

/// Uses the symmetries of the factor to sort its indices, with the summed ones last. Gives the
/// sign, or 0 if the factor vanishes.
int sort_indices(ColourFactor& factor);

}  // namespace helicheck::lag
