#pragma once

#include "model/model.h"
#include "model/ufo/declarations.h"

namespace helicheck::ufo {

/// Fills Model::expansion_orders and Model::order_hierarchy from coupling_orders.py.
void add_coupling_orders(Model& model, const Declarations& declarations);

}  // namespace helicheck::ufo
