#include "symbolic/traces/helicity_projector.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/error.h"

namespace helicheck {
namespace {

HelicityMatrices matrices_of_leg(const Model& model, const Process& process, int leg, LegSet frame,
                                 TensorAlgebra& algebra) {
  const Particle& particle = model.particles[process.particles[leg]];
  if (particle.massless())
    return HelicityMatrices::massless(leg, process.is_incoming(leg), frame, algebra);
  if (process.is_incoming(leg) ? process.incoming == 1 : process.legs() == process.incoming + 1) {
    throw Unsupported(fmt::format(
        "leg {} is polarised and at rest, and traces have no axis for its spin: use currents",
        leg + 1));
  }
  return HelicityMatrices::massive(LegSet{1} << leg, frame, algebra.mass(leg),
                                   pow(particle.mass, 2), algebra);
}

}  // namespace

HelicityProjector::HelicityProjector(const Model& model, const Process& process, int leg,
                                     LegSet frame, TensorAlgebra& algebra)
    : algebra_(&algebra),
      leg_(leg),
      spin_(model.particles[process.particles[leg]].spin),
      massless_(model.particles[process.particles[leg]].massless()),
      helicities_(helicities_of(model, process, leg)),
      matrices_(matrices_of_leg(model, process, leg, frame, algebra)) {}

Tensor HelicityProjector::operator()(const Tensor& tensor) const {
  return projected(tensor, 0, helicities_);
}

Tensor HelicityProjector::projected(const Tensor& tensor, int index,
                                    const std::vector<int>& totals) const {
  const auto is_wanted = [&](int helicity) { return std::ranges::count(totals, helicity) > 0; };
  const RealScalar half = algebra_->number(1, 2);
  Tensor sum;
  if (index == twice(spin_) / 2) {
    if (!is_half_integer(spin_)) return is_wanted(0) ? tensor : sum;
    if (is_wanted(1) == is_wanted(-1)) return is_wanted(1) ? tensor : sum;
    add_multiple(sum, tensor, half);
    add_multiple(sum, on_spinor(tensor), is_wanted(1) ? half : -half);
    return sum;
  }
  const auto rest_with = [&](int helicity) {
    std::vector<int> remaining = totals;
    for (int& total : remaining) total -= helicity;
    return projected(tensor, index + 1, remaining);
  };
  const Tensor plus = rest_with(2);
  const Tensor minus = rest_with(-2);
  if (!massless_) sum = rest_with(0);
  // J^2 (plus + minus - 2 zero)/2 + J (plus - minus)/2 + zero
  Tensor even;
  Tensor odd;
  add_multiple(even, plus, half);
  add_multiple(even, minus, half);
  add_multiple(even, sum, -1);
  add_multiple(odd, plus, half);
  add_multiple(odd, minus, -half);
  const Label open = labels::index(external_line(leg_), index);
  const Label spare = labels::index(LineEnd::stem);
  const auto add_product = [&](const Tensor& part, const Tensor& matrix) {
    const Tensor product = algebra_->product(algebra_->contracted(part, open, spare), matrix);
    add_multiple(sum, algebra_->ordered(product), 1);
  };
  add_product(even, matrices_.transverse(spare, open));
  add_product(odd, matrices_.of_vector(spare, open));
  return sum;
}

Tensor HelicityProjector::on_spinor(const Tensor& tensor) const {
  const LineEnd line = external_line(leg_);
  const Tensor matrix = matrices_.of_spinor(line, LineEnd::stem);
  const Tensor back{{Term{.strings = {{LineEnd::stem, line}}}, algebra_->number(1)}};
  return algebra_->ordered(algebra_->product(algebra_->product(tensor, matrix), back));
}

}  // namespace helicheck
