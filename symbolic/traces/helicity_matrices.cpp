#include "symbolic/traces/helicity_matrices.h"

#include <vector>

namespace helicheck {

Expr momentum_product_of(LegSet first, LegSet second) {
  std::vector<Expr> terms;
  for (const Label a : labels::leg_momenta(labels::momentum(first))) {
    for (const Label b : labels::leg_momenta(labels::momentum(second)))
      terms.push_back(momentum_product(labels::leg_of(a), labels::leg_of(b)));
  }
  return Expr::sum(terms);
}

HelicityMatrices::HelicityMatrices(LegSet legs, LegSet frame, const RealScalar& mass,
                                   TensorAlgebra& algebra)
    : algebra_(&algebra),
      k_(algebra.momentum(legs)),
      n_(algebra.momentum(frame)),
      sign_of_k_((legs >> algebra.root() & 1) != 0 ? -1 : 1),
      sign_of_n_((frame >> algebra.root() & 1) != 0 ? -1 : 1),
      mass_(mass) {}

HelicityMatrices HelicityMatrices::massive(LegSet legs, LegSet frame, const RealScalar& mass,
                                           const Expr& mass_squared, TensorAlgebra& algebra) {
  HelicityMatrices made(legs, frame, mass, algebra);
  ScalarRecorder& recorder = algebra.recorder();
  const RealScalar along = made.k_dot_n();
  made.inverse_r2_ = recorder.reciprocal(along * along - algebra.dot(made.k_, made.k_) *
                                                             algebra.dot(made.n_, made.n_));
  const Expr r2 =
      pow(momentum_product_of(legs, frame), 2) - mass_squared * momentum_product_of(frame, frame);
  made.inverse_r_ =
      made.inverse_r2_ * recorder.input({.formula = sqrt(r2), .has_one_branch = true});
  return made;
}

HelicityMatrices HelicityMatrices::massless(int leg, bool is_incoming, LegSet reference,
                                            TensorAlgebra& algebra) {
  HelicityMatrices made(LegSet{1} << leg, reference, RealScalar(0), algebra);
  // Only ratios of n are left, so it may as well point into the past.
  made.inverse_r_ =
      RealScalar(is_incoming ? 1 : -1) * algebra.recorder().reciprocal(made.k_dot_n());
  made.inverse_r2_ = made.inverse_r_ * made.inverse_r_;
  return made;
}

RealScalar HelicityMatrices::k_dot_n() const {
  return RealScalar(sign_of_k_ * sign_of_n_) * algebra_->dot(k_, n_);
}

Tensor HelicityMatrices::of_spinor(LineEnd row, LineEnd column) const {
  Tensor matrix;
  add_term(matrix, {.strings = {{row, column, true}}}, k_dot_n() * inverse_r_);
  add_term(matrix, {.strings = {{row, column, true, {n_}}}},
           RealScalar(sign_of_n_) * mass_ * inverse_r_);
  return matrix;
}

Tensor HelicityMatrices::of_vector(Label first, Label second) const {
  // i epsilon(a, b, c, d) = Tr(a b c d gamma5)/4
  const GammaString trace{.gamma5 = true, .gammas = {second, first, k_, n_}};
  Tensor matrix;
  add_term(matrix, {.strings = {trace}}, algebra_->number(sign_of_k_ * sign_of_n_, 4) * inverse_r_);
  return matrix;
}

/// g - (k.n (k n + n k) - k^2 n n - n^2 k k)/R^2
Tensor HelicityMatrices::transverse(Label first, Label second) const {
  Tensor matrix = algebra_->metric(first, second, algebra_->number(1));
  const auto add = [&](Label at_first, Label at_second, const RealScalar& weight) {
    Term term;
    term.partner(first) = at_first;
    term.partner(second) = at_second;
    add_term(matrix, term, weight * inverse_r2_);
  };
  add(k_, n_, -algebra_->dot(k_, n_));
  add(n_, k_, -algebra_->dot(k_, n_));
  add(n_, n_, algebra_->dot(k_, k_));
  add(k_, k_, algebra_->dot(n_, n_));
  return matrix;
}

}  // namespace helicheck
