#include "symbolic/traces/helicity_projector.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/error.h"

namespace helicheck {
namespace {

/// R^2 in the momenta of the process.
Expr squared_momentum_in_frame(const Process& process, int leg, const Expr& mass) {
  std::vector<Expr> along;
  std::vector<Expr> norm;
  for (int i = 0; i < process.incoming; ++i) {
    along.push_back(momentum_product(leg, i));
    for (int j = 0; j < process.incoming; ++j) norm.push_back(momentum_product(i, j));
  }
  return pow(Expr::sum(along), 2) - pow(mass, 2) * Expr::sum(norm);
}

}  // namespace

HelicityProjector::HelicityProjector(const Model& model, const Process& process, int leg,
                                     LegSet frame, TensorAlgebra& algebra)
    : algebra_(&algebra),
      leg_(leg),
      spin_(model.particles[process.particles[leg]].spin),
      massless_(model.particles[process.particles[leg]].massless()),
      helicities_(helicities_of(model, process, leg)),
      k_(algebra.momentum(LegSet{1} << leg)),
      n_(algebra.momentum(frame)),
      sign_of_k_(leg == algebra.root() ? -1 : 1),
      sign_of_n_((frame >> algebra.root() & 1) != 0 ? -1 : 1) {
  ScalarRecorder& recorder = algebra.recorder();
  const RealScalar k_dot_n = RealScalar(sign_of_k_ * sign_of_n_) * algebra.dot(k_, n_);
  if (massless_) {
    // Only ratios of n are left, so it may as well point into the past.
    inverse_r_ = RealScalar(process.is_incoming(leg) ? 1 : -1) * recorder.reciprocal(k_dot_n);
    inverse_r2_ = inverse_r_ * inverse_r_;
    return;
  }
  if (process.is_incoming(leg) ? process.incoming == 1 : process.legs() == process.incoming + 1) {
    throw Unsupported(fmt::format(
        "leg {} is polarised and at rest, and traces have no axis for its spin: use currents",
        leg + 1));
  }
  const RealScalar& m = algebra.mass(leg);
  inverse_r2_ = recorder.reciprocal(k_dot_n * k_dot_n - m * m * algebra.dot(n_, n_));
  const Expr r2 =
      squared_momentum_in_frame(process, leg, model.particles[process.particles[leg]].mass);
  inverse_r_ = inverse_r2_ * recorder.input({.formula = sqrt(r2), .has_one_branch = true});
}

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
  add_product(even, transverse_matrix(spare, open));
  add_product(odd, helicity_matrix(spare, open));
  return sum;
}

Tensor HelicityProjector::on_spinor(const Tensor& tensor) const {
  const LineEnd line = external_line(leg_);
  Tensor matrix;
  add_term(matrix, {.strings = {{line, LineEnd::stem, true}}},
           RealScalar(sign_of_k_ * sign_of_n_) * algebra_->dot(k_, n_) * inverse_r_);
  add_term(matrix, {.strings = {{line, LineEnd::stem, true, {n_}}}},
           RealScalar(sign_of_n_) * algebra_->mass(leg_) * inverse_r_);
  const Tensor back{{Term{.strings = {{LineEnd::stem, line}}}, algebra_->number(1)}};
  return algebra_->ordered(algebra_->product(algebra_->product(tensor, matrix), back));
}

Tensor HelicityProjector::helicity_matrix(Label from, Label to) const {
  // i epsilon(a, b, c, d) = Tr(a b c d gamma5)/4
  const GammaString trace{.gamma5 = true, .gammas = {to, from, k_, n_}};
  Tensor matrix;
  add_term(matrix, {.strings = {trace}}, algebra_->number(sign_of_k_ * sign_of_n_, 4) * inverse_r_);
  return matrix;
}

/// g - (k.n (k n + n k) - m^2 n n - n^2 k k)/R^2
Tensor HelicityProjector::transverse_matrix(Label from, Label to) const {
  Tensor matrix = algebra_->metric(from, to, algebra_->number(1));
  const auto add = [&](Label first, Label second, const RealScalar& weight) {
    Term term;
    term.partner(from) = first;
    term.partner(to) = second;
    add_term(matrix, term, weight * inverse_r2_);
  };
  add(k_, n_, -algebra_->dot(k_, n_));
  add(n_, k_, -algebra_->dot(k_, n_));
  add(n_, n_, algebra_->mass(leg_) * algebra_->mass(leg_));
  add(k_, k_, algebra_->dot(n_, n_));
  return matrix;
}

}  // namespace helicheck
