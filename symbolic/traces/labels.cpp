#include "symbolic/traces/labels.h"

#include "base/error.h"

namespace helicheck::labels {

Label dummy(int number) {
  if (number >= dummies) throw Unsupported("a diagram has too many summed indices for traces");
  return open_index(open_indices + number);
}

std::vector<Label> leg_momenta(Label sum) {
  std::vector<Label> parts;
  for (LegSet rest = legs_of(sum); rest != 0; rest &= rest - 1) {
    parts.push_back(leg_momentum(std::countr_zero(rest)));
  }
  return parts;
}

}  // namespace helicheck::labels
