#include "checks/paper/explicit_waves.h"

namespace helicheck::blocks {
namespace {

ExplicitVector unit(int index) {
  ExplicitVector vector;
  vector[index] = 1;
  return vector;
}

ExplicitSpinor times(const Number& factor, ExplicitSpinor spinor) {
  for (Number& component : spinor) component *= factor;
  return spinor;
}

}  // namespace

Wave wave_of(const ExplicitSpinor& components) { return {components.begin(), components.end()}; }

ExplicitVector vector_of(const Wave& wave, int start) {
  return {wave[start], wave[start + 1], wave[start + 2], wave[start + 3]};
}

Wave scaled(const Number& factor, Wave wave) {
  for (Number& component : wave) component *= factor;
  return wave;
}

Waves conjugated(Waves waves) {
  for (Wave& wave : waves) {
    for (Number& component : wave) component = conj(component);
  }
  return waves;
}

Wave outer_sum(const Waves& a, const Waves& b) {
  Wave sum(a[0].size() * b[0].size());
  for (std::size_t k = 0; k < a.size(); ++k) {
    auto entry = sum.begin();
    for (const Number& x : a[k]) {
      for (const Number& y : b[k]) *entry++ += x * y;
    }
  }
  return sum;
}

Wave matrix_of(const DiracOperator& matrix) {
  Wave entries(16);
  for (int column = 0; column < 4; ++column) {
    const ExplicitSpinor image = matrix(unit(column).components);
    for (int row = 0; row < 4; ++row) entries[4 * row + column] = image[row];
  }
  return entries;
}

ExplicitSpinor row_after(const ExplicitSpinor& row, const DiracOperator& matrix) {
  ExplicitSpinor product;
  for (int column = 0; column < 4; ++column) {
    product[column] = row_times(row, matrix(unit(column).components));
  }
  return product;
}

ExplicitSpinor dirac_adjoint(const ExplicitSpinor& column) {
  return row_after(vector_of(conjugated({wave_of(column)})[0]).components, slash_plus(unit(0), 0));
}

DiracOperator slash_plus(const ExplicitVector& p, const Number& mass) {
  return [p, mass](const ExplicitSpinor& column) {
    ExplicitSpinor image = slash_times(p, column);
    for (int row = 0; row < 4; ++row) image[row] += mass * column[row];
    return image;
  };
}

Wave vector_numerator(const FourVector<Mp>& p, const Number& inverse_mass2) {
  Wave numerator;
  for (int mu = 0; mu < 4; ++mu) {
    for (int nu = 0; nu < 4; ++nu) {
      numerator.push_back(p[mu] * p[nu] * inverse_mass2 - (mu == nu ? metric(mu) : 0));
    }
  }
  return numerator;
}

Wave tensor_numerator(const FourVector<Mp>& p, const Number& inverse_mass2) {
  return traceless_square(vector_numerator(p, inverse_mass2), 3);
}

Wave traceless_square(const Wave& vector, int states) {
  const auto P = [&](int mu, int nu) { return vector[4 * mu + nu]; };
  Wave numerator;
  for (int entry = 0; entry < 256; ++entry) {
    const auto [mu, nu, rho, sigma] =
        std::array{entry / 64, entry / 16 % 4, entry / 4 % 4, entry % 4};
    numerator.push_back(P(mu, rho) * P(nu, sigma) / 2 + P(mu, sigma) * P(nu, rho) / 2 -
                        P(mu, nu) * P(rho, sigma) / states);
  }
  return numerator;
}

/// k0-slash turns any spinor into a solution of the massless Dirac equation.
ExplicitWaves::ExplicitWaves(const Frame<Mp>& frame) : k0_(frame.k0) {
  const ExplicitSpinor left =
      projected(Chirality::left, slash_times(complexified(k0_), {1, 1, 1, 1}));
  Mp length2 = 0;
  for (const Number& component : left) length2 += norm(component);
  w_[0] = times(sqrt(2 * k0_[0] / length2), left);
  w_[1] = slash_times(complexified(frame.k1), w_[0]);
}

Number ExplicitWaves::eta(const Spinor<Mp>& spinor) const {
  return sqrt(Number(2 * dot(spinor.p, k0_)));
}

ExplicitSpinor ExplicitWaves::u(const Spinor<Mp>& spinor) const {
  return times(1 / eta(spinor), slash_plus(complexified(spinor.p), spinor.mass)(w(-spinor.lambda)));
}

ExplicitSpinor ExplicitWaves::u_bar(const Spinor<Mp>& spinor) const {
  return times(1 / eta(spinor), row_after(dirac_adjoint(w(-spinor.lambda)),
                                          slash_plus(complexified(spinor.p), spinor.mass)));
}

ExplicitSpinor ExplicitWaves::coupled(const FermionLine<Mp>& line) const {
  const ExplicitSpinor ket = u(line.ket);
  ExplicitSpinor sum = times(line.c.left, projected(Chirality::left, ket));
  const ExplicitSpinor right = times(line.c.right, projected(Chirality::right, ket));
  for (int row = 0; row < 4; ++row) sum[row] += right[row];
  return sum;
}

Number ExplicitWaves::scalar(const FermionLine<Mp>& line) const {
  return row_times(u_bar(line.bar), coupled(line));
}

ExplicitVector ExplicitWaves::current(const FermionLine<Mp>& line) const {
  const ExplicitSpinor row = u_bar(line.bar);
  const ExplicitSpinor column = coupled(line);
  ExplicitVector current;
  for (int mu = 0; mu < 4; ++mu) {
    current[mu] = metric(mu) * row_times(row, slash_times(unit(mu), column));
  }
  return current;
}

Waves ExplicitWaves::of(const Modes<Mp>& modes, Side side) const {
  Waves single;
  for (const Vector<Mp>& vector : modes.vectors) {
    single.push_back(wave_of(vector.components.components));
  }
  if (modes.pairs.empty()) {
    for (const Spinor<Mp>& spinor : modes.spinors) {
      single.push_back(wave_of(side == Side::row ? u_bar(spinor) : u(spinor)));
    }
    return single.empty() ? Waves{{1}} : single;
  }
  Waves paired;
  for (const auto [a, b] : modes.pairs) {
    paired.push_back(
        single.empty()
            ? wave_of(current({modes.spinors[a], modes.spinors[b]}).components)
            : scaled(Mp(0.5), outer_sum({single[a], single[b]}, {single[b], single[a]})));
  }
  return paired;
}

Waves ExplicitWaves::states(const Line<Mp>& line, Side side) const {
  const Waves modes = of(line.modes, side);
  Waves states;
  for (int row = 0; row < line.weights.rows; ++row) {
    Waves weights;
    for (int mode = 0; mode < line.weights.columns; ++mode) {
      weights.push_back({line.weights(row, mode)});
    }
    states.push_back(outer_sum(weights, modes));
  }
  return states;
}

}  // namespace helicheck::blocks
