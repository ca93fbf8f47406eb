#pragma once

#include <array>

#include "model/four_vector.h"
#include "model/vertex.h"
#include "numeric/tape/recorder.h"

/// The Dirac algebra in the Weyl basis. The upper half of a column spinor is left-handed.
namespace helicheck {

/// A vector with an upper index, or a column or row spinor.
using Quad = FourVector<ComplexValue>;
using QuadSum = std::array<ComplexSum, 4>;

enum class SpinorSide : std::uint8_t { column, row };

Quad take(QuadSum& sum);
void add_multiple(QuadSum& sum, const ComplexValue& factor, const Quad& quad);
bool is_zero(const Quad& quad);

ComplexValue minkowski_product(const Quad& a, const Quad& b);
ComplexValue spinor_product(const Quad& row, const Quad& column);

/// The projector times a column, or a row times the projector.
Quad projected(Quad spinor, Chirality chirality);

/// Adds a-slash times a column, or a row times a-slash.
void add_slashed(QuadSum& sum, const Quad& a, const Quad& spinor, SpinorSide side);

/// row gamma^mu column
Quad vector_current(const Quad& row, const Quad& column);

/// epsilon_{mu nu rho sigma} a^mu b^nu c^rho d^sigma, with epsilon_{0123} = +1.
ComplexValue levi_civita(const Quad& a, const Quad& b, const Quad& c, const Quad& d);

}  // namespace helicheck
