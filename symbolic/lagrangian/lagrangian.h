#pragma once

#include <ginac/ex.h>

#include "model/model.h"

namespace helicheck {

/// The Standard Model in unitary gauge, minimally coupled to the metric, to first order in those
/// KK fields that `model` has. It is written in the alphabet of symbolic/lagrangian/fields.h.
GiNaC::ex standard_model_lagrangian(const Model& model);

}  // namespace helicheck
