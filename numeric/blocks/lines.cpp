#include "numeric/blocks/lines.h"

namespace helicheck::blocks {
namespace {

using std::abs, std::sqrt;

/// The paper's cuts divide by p^2. Where that is below this share of its scale they would lose
/// their digits, and an auxiliary vector at rest takes over.
constexpr double nearly_light_like = 1e-3;

/// Scaled, because the sum of momenta at rest is rounding noise whose square may underflow.
template <Real R>
R length(const R& x, const R& y) {
  const R scale = std::max<R>(abs(x), abs(y));
  if (scale == R(0)) return scale;
  return scale * sqrt((x / scale) * (x / scale) + (y / scale) * (y / scale));
}

/// The direction (theta, phi) of a momentum. Along z, phi = 0; at rest, theta = 0 too.
template <Real R>
class Axes {
 public:
  explicit Axes(const FourVector<R>& p) : energy_(p[0]) {
    const R transverse = length(p[1], p[2]);
    size_ = length(transverse, p[3]);
    if (transverse != R(0)) {
      cos_phi_ = p[1] / transverse;
      sin_phi_ = p[2] / transverse;
    }
    if (size_ != R(0)) {
      cos_theta_ = p[3] / size_;
      sin_theta_ = transverse / size_;
    }
  }

  FourVector<R> t1() const {
    return {R(0), cos_theta_ * cos_phi_, cos_theta_ * sin_phi_, -sin_theta_};
  }
  FourVector<R> t2() const { return {R(0), -sin_phi_, cos_phi_, R(0)}; }
  /// sqrt(p^2) times the longitudinal vector.
  FourVector<R> l() const { return along(size_, energy_); }
  /// The light-like vector opposite to p.
  FourVector<R> opposite() const { return along(energy_, -energy_); }

 private:
  FourVector<R> along(const R& time, const R& space) const {
    return {time, space * sin_theta_ * cos_phi_, space * sin_theta_ * sin_phi_, space * cos_theta_};
  }

  R energy_;
  R size_;
  R cos_theta_ = R(1);
  R sin_theta_ = R(0);
  R cos_phi_ = R(1);
  R sin_phi_ = R(0);
};

template <Real R>
Line<R> with_diagonal(Modes<R> modes, const std::vector<Complex<R>>& diagonal) {
  Matrix<R> weights(modes.size(), modes.size());
  for (int mode = 0; mode < modes.size(); ++mode) weights(mode, mode) = diagonal[mode];
  return {std::move(modes), std::move(weights)};
}

template <Real R>
Line<R> with_equal_weights(Modes<R> modes, const R& weight = R(1)) {
  const std::vector<Complex<R>> diagonal(modes.size(), weight);
  return with_diagonal(std::move(modes), diagonal);
}

/// An outgoing boson brings the conjugate of its polarisation, which is that of -lambda.
int sense_of(Direction direction) { return direction == Direction::incoming ? 1 : -1; }

/// The modes t1, t2, l and s of a vector that is not light-like.
template <Real R>
std::vector<ComplexVector<R>> off_shell_polarisations(const FourVector<R>& p,
                                                      const Complex<R>& inverse_mass2) {
  const Axes<R> axes(p);
  const Complex<R> one = 1;
  const Complex<R> inverse_p2 = one / dot(p, p);
  return {one * axes.t1(), one * axes.t2(), sqrt(inverse_p2) * axes.l(),
          sqrt(inverse_mass2 - inverse_p2) * p};
}

}  // namespace

template <Real R>
Line<R> Lines<R>::scalar() {
  return with_equal_weights<R>({});
}

/// A helicity state is (p-slash + m) u(q, -lambda)/sqrt(2 p.q), with q light-like and opposite to
/// p, and p-slash + m is the sum of u ubar over the spinors of k0.
template <Real R>
Line<R> Lines<R>::helicity_spinors(const FourVector<R>& p, const R& mass, int chirality,
                                   bool is_barred) {
  const FourVector<R> q = Axes<R>(p).opposite();
  const R norm = sqrt(R(2) * dot(p, q));
  Line<R> line{{.spinors = {basis_.spinor(p, mass, -1), basis_.spinor(p, mass, 1)}}, {2, 2}};
  for (int state = 0; state < 2; ++state) {
    const Spinor<R> reference = basis_.spinor(q, 0, state == 0 ? chirality : -chirality);
    for (int mode = 0; mode < 2; ++mode) {
      const Spinor<R>& u = line.modes.spinors[mode];
      line.weights(state, mode) = (is_barred ? Y<R>({reference, u}) : Y<R>({u, reference})) / norm;
    }
  }
  return line;
}

template <Real R>
Line<R> Lines<R>::fermion(const FourVector<R>& p, const R& mass, Direction direction) {
  return helicity_spinors(p, mass, 1, direction == Direction::outgoing);
}

template <Real R>
Line<R> Lines<R>::antifermion(const FourVector<R>& p, const R& mass, Direction direction) {
  return helicity_spinors(p, -mass, -1, direction == Direction::incoming);
}

template <Real R>
Line<R> Lines<R>::vector(const FourVector<R>& p, const R& mass, Direction direction) {
  const Axes<R> axes(p);
  const R norm = sqrt(R(0.5));
  const ComplexVector<R> t1 = Complex<R>(norm) * axes.t1();
  const ComplexVector<R> i_t2 = Complex<R>(R(0), R(sense_of(direction)) * norm) * axes.t2();
  Modes<R> modes;
  modes.vectors.push_back(basis_.vector(t1 - i_t2));
  if (mass != R(0)) modes.vectors.push_back(basis_.vector(R(1) / mass * axes.l()));
  modes.vectors.push_back(basis_.vector(t1 + i_t2));
  return with_equal_weights(std::move(modes));
}

template <Real R>
Line<R> Lines<R>::spinor_product(const FourVector<R>& p, Direction direction) {
  const FourVector<R> q = Axes<R>(p).opposite();
  Modes<R> modes{.pairs = {{0, 1}, {2, 3}}};
  for (const int helicity : {-1, 1}) {
    const int lambda = sense_of(direction) * helicity;
    modes.spinors.push_back(basis_.spinor(q, 0, lambda));
    modes.spinors.push_back(basis_.spinor(p, 0, lambda));
  }
  return with_equal_weights<R>(std::move(modes), R(1) / sqrt(R(4) * dot(p, q)));
}

/// a_mu conj(a_nu) is of second degree in the direction of r1 in the rest frame, so its mean over
/// the corners of a tetrahedron is its mean over the sphere.
template <Real R>
Line<R> Lines<R>::pseudo_decay(const FourVector<R>& p, const R& mass) {
  const Axes<R> axes(p);
  Modes<R> modes;
  for (const auto [x, y] : {std::array{1, 1}, {1, -1}, {-1, 1}, {-1, -1}}) {
    const FourVector<R> corner =
        R(x) * mass * axes.t1() + R(y) * mass * axes.t2() + R(x * y) * axes.l();
    const FourVector<R> r1 = R(0.5) * (p + R(1) / sqrt(R(3)) * corner);
    const int first = static_cast<int>(modes.spinors.size());
    modes.pairs.push_back({first, first + 1});
    modes.spinors.push_back(basis_.spinor(p - r1, 0, -1));
    modes.spinors.push_back(basis_.spinor(r1, 0, -1));
  }
  // 3/(8 pi m^2), times the solid angle pi of a corner.
  return with_equal_weights<R>(std::move(modes), sqrt(R(3) / R(8)) / mass);
}

template <Real R>
Line<R> Lines<R>::tensor(const FourVector<R>& p, const R& mass, Direction direction) {
  constexpr int minus = 0;
  constexpr int zero = 1;
  constexpr int plus = 2;
  Line<R> line{vector(p, mass, direction).modes, {5, 6}};
  line.modes.pairs = {{minus, minus}, {minus, zero}, {plus, minus},
                      {zero, zero},   {plus, zero},  {plus, plus}};
  line.weights(0, 0) = line.weights(4, 5) = 1;
  line.weights(1, 1) = line.weights(3, 4) = R(sqrt(R(2)));
  line.weights(2, 2) = R(sqrt(R(2) / R(3)));
  line.weights(2, 3) = -line.weights(2, 2);
  return line;
}

template <Real R>
Line<R> Lines<R>::cut_fermion(const FourVector<R>& p, const R& mass) {
  Modes<R> modes;
  std::vector<Complex<R>> weights;
  const auto add_cut = [&](int sign, const FourVector<R>& k, const R& m) {
    const Complex<R> root = sqrt(Complex<R>(dot(k, k)));
    for (const Complex<R>& spinor_mass : {root, -root}) {
      const Complex<R> ratio = m == R(0) ? 0 : Complex<R>(m) / spinor_mass;
      for (const int lambda : {-1, 1}) {
        modes.spinors.push_back(basis_.spinor(k, spinor_mass, lambda));
        weights.push_back(sign * (1 + ratio) / 2);
      }
    }
  };
  if (abs(dot(p, p)) < R(nearly_light_like) * mass * mass) {
    const FourVector<R> rest(p[0] < R(0) ? -mass : mass, R(0), R(0), R(0));
    add_cut(1, p + rest, mass);
    add_cut(-1, rest, R(0));
  } else {
    add_cut(1, p, mass);
  }
  return with_diagonal(std::move(modes), weights);
}

template <Real R>
Line<R> Lines<R>::cut_vector(const FourVector<R>& p, const Complex<R>& inverse_mass2) {
  std::vector<ComplexVector<R>> polarisations;
  const R least_invertible(std::numeric_limits<float>::min());
  if (abs(dot(p, p)) > R(nearly_light_like) * p[0] * p[0] + least_invertible) {
    polarisations = off_shell_polarisations(p, inverse_mass2);
  } else {
    polarisations = off_shell_polarisations<R>({R(1), R(0), R(0), R(0)}, 0);
    if (inverse_mass2 != 0) polarisations.push_back(sqrt(inverse_mass2) * p);
  }
  Modes<R> modes;
  for (const ComplexVector<R>& epsilon : polarisations) {
    modes.vectors.push_back(basis_.vector(epsilon));
  }
  return with_equal_weights(std::move(modes));
}

/// The modes (lambda, kappa) and (kappa, lambda) give the same vertex, and are taken together.
template <Real R>
Line<R> Lines<R>::cut_tensor(const FourVector<R>& p, const Complex<R>& inverse_mass2) {
  Modes<R> modes = cut_vector(p, inverse_mass2).modes;
  std::vector<Complex<R>> multiplicities;
  std::vector<int> trace;
  for (int lambda = 0; lambda < std::ssize(modes.vectors); ++lambda) {
    trace.push_back(static_cast<int>(modes.pairs.size()));
    for (int kappa = lambda; kappa < std::ssize(modes.vectors); ++kappa) {
      modes.pairs.push_back({lambda, kappa});
      multiplicities.emplace_back(lambda == kappa ? 1 : 2);
    }
  }
  Line<R> line = with_diagonal(std::move(modes), multiplicities);
  for (const int row : trace) {
    for (const int column : trace) line.weights(row, column) -= R(1) / R(3);
  }
  return line;
}

#define INSTANTIATE(R) template class Lines<R>;
HELICHECK_FOR_EACH_REAL(INSTANTIATE)
#undef INSTANTIATE

}  // namespace helicheck::blocks
