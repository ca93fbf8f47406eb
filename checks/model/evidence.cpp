#include "checks/model/evidence.h"

#include <algorithm>

namespace helicheck::laws {

void Evidence::add(const TestedIdentity& test, Standing standing) {
  if (standing == Standing::hidden) return;
  best_ = std::max(best_, standing);
  processes_.insert(test.identity.legs);
  Legs bosons = test.identity.legs;
  std::erase_if(bosons, [&](int leg) { return test.theory.model().particles[leg].is_fermion(); });
  bosons_.insert(canonical(test.theory.model(), bosons));
}

bool Evidence::shows_slip(bool is_whole) const {
  switch (best_) {
    case Standing::hidden:
      return false;
    case Standing::inside:
      return is_whole && bosons_.size() > 1;
    case Standing::apart:
      return processes_.size() > 1;
    case Standing::alone:
      break;
  }
  return true;
}

}  // namespace helicheck::laws
