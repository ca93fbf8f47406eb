#pragma once

#include <optional>

#include "checks/model/input_cures.h"

/// The masses and the couplings of W and Z follow from three inputs. A model that has more must
/// have them agree, or the weak bosons scatter with amplitudes that grow.
namespace helicheck::laws {

/// The change of an input of the W or Z mass, or else of both masses, that ends all such growth.
std::optional<InputCure> contradiction_in_gauge_inputs(const TestedIdentities& tests, Tasks& tasks);

}  // namespace helicheck::laws
