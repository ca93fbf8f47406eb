#pragma once

#include "checks/model/examination.h"

/// Tells a slip from a model that is not meant to be unitary. Growth is a slip if one factor or
/// one more vertex ends it, outside the sectors that grow on purpose, and no input does the same.
namespace helicheck::laws {

/// Marks the tests that fail by a slip. It also finds the factors and vertices that would restore
/// a broken law.
void find_slips(Examination& examination, Tasks& tasks);

}  // namespace helicheck::laws
