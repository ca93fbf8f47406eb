#include "analysis/partial_width.h"

#include "analysis/widths.h"
#include "base/error.h"

namespace helicheck {

CorrectNumber partial_width(const Model& model, const Process& decay, Method method, int digits) {
  const Process isotropic = isotropic_two_body_decay(decay);
  const auto element = make_matrix_element(method, model, isotropic);
  const auto balls_with = [&](int wanted) {
    return std::vector{true_two_body_width(model, isotropic, *element, wanted)};
  };
  return correctly_rounded(balls_with, digits).front();
}

Process isotropic_two_body_decay(Process decay) {
  if (decay.incoming != 1 || decay.legs() != 3)
    throw InputError("a width needs a decay into two particles: xsec integrates any other process");
  // Rotations turn the spin states of the parent into each other.
  decay.polarisations.erase(0);
  return decay;
}

}  // namespace helicheck
