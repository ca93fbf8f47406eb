#pragma once

#include "symbolic/ginac/vectors.h"

/// The sums over colours and over the spins of fermions, of one term of the amplitude times the
/// conjugate of another.
namespace helicheck::textbook {

/// An index is a leg of the process, or negative and summed.
ex colour_sum(const ColourStructure& term, const ColourStructure& conjugated);

/// GiNaC keeps Dirac strings apart by a label. Ours says at which legs a string ends.
constexpr unsigned char line_label(int row, int column) { return 4 * row + column; }

inline bool is_string(const ex& factor) {
  return factor.return_type() != GiNaC::return_types::commutative;
}

/// Each term is a product of Dirac strings, or 1. `spin_sums` has u ubar or v vbar for each leg.
ex spin_sum(const ex& term, const ex& conjugated, const std::array<ex, 4>& spin_sums,
            const GiNaC::scalar_products& products);

}  // namespace helicheck::textbook
