#include "model/ufo/coupling_orders.h"

#include "base/text.h"

namespace helicheck::ufo {

void add_coupling_orders(Model& model, const Declarations& declarations) {
  // MadGraph takes 0, a negative number, and 99 or more all as "no bound".
  constexpr int unbounded = 99;
  for (const Value* order : declarations.all("CouplingOrder")) {
    const int most =
        order->find("expansion_order") != nullptr ? order->integer("expansion_order") : unbounded;
    model.expansion_orders[uppercase(order->string("name"))] =
        most > 0 && most < unbounded ? std::optional(most) : std::nullopt;
    if (order->find("hierarchy") != nullptr)
      model.order_hierarchy[uppercase(order->string("name"))] = order->integer("hierarchy");
  }
}

}  // namespace helicheck::ufo
