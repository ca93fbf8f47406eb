#pragma once

#include <string>
#include <vector>

#include "checks/model/tested_identity.h"

/// Many vertices are zero at the default inputs, and a check there would never see them.
namespace helicheck::laws {

/// Seeded values for the inputs that keep a coupling at zero. Masses stay, and so do the inputs
/// that the user or the restriction set, and the mixing of a Goldstone boson. A unitary matrix is
/// rotated, so that it stays unitary.
InputValues generic_inputs(const Theory& theory, std::uint64_t seed);

/// The blocks of the card that hold a matrix of zeros where the failing identities need a mixing
/// matrix: with a unit matrix in its place, one of them holds.
std::vector<std::string> placeholder_blocks(const TestedIdentities& tests, Tasks& tasks);

}  // namespace helicheck::laws
