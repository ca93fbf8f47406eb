#include <fmt/core.h>

#include "checks/paper/building_blocks.h"
#include "checks/paper/explicit_waves.h"

namespace helicheck::blocks {
namespace {

constexpr std::array both_signs{1, -1};
constexpr int repeats = 8;

/// u or v of one momentum.
struct Solution {
  Spinor<Mp> spinor;
  bool is_v;
};

std::vector<Solution> solutions_of(const FourVector<Mp>& p, Draws& draws) {
  const Number m = sqrt(Number(dot(p, p)));
  std::vector<Solution> solutions;
  for (const bool is_v : {false, true}) {
    for (const int lambda : both_signs) {
      solutions.push_back({draws.basis.spinor(p, is_v ? -m : m, lambda), is_v});
    }
  }
  return solutions;
}

/// Of a spinor and of its conjugate.
void add_eigenvalue(Comparison& comparison, const ExplicitWaves& waves, const Spinor<Mp>& spinor,
                    const DiracOperator& matrix, const Number& eigenvalue) {
  const ExplicitSpinor column = waves.u(spinor);
  const ExplicitSpinor row = waves.u_bar(spinor);
  comparison.add(wave_of(matrix(column)), scaled(eigenvalue, wave_of(column)));
  comparison.add(wave_of(row_after(row, matrix)), scaled(eigenvalue, wave_of(row)));
}

CheckResult check_massless_spinors(const Draws& draws) {
  const ExplicitWaves waves(draws.basis.frame());
  const ExplicitVector k0 = complexified(draws.basis.frame().k0);
  const ExplicitVector k1 = complexified(draws.basis.frame().k1);
  Comparison comparison;
  for (const int lambda : both_signs) {
    const Chirality chirality = lambda > 0 ? Chirality::right : Chirality::left;
    comparison.add(outer_sum({wave_of(waves.w(lambda))}, {wave_of(dirac_adjoint(waves.w(lambda)))}),
                   matrix_of([&](const auto& column) {
                     return projected(chirality, slash_times(k0, column));
                   }));
    comparison.add(wave_of(waves.w(lambda)),
                   scaled(lambda, wave_of(slash_times(k1, waves.w(-lambda)))));
  }
  return comparison.result("massless spinors of k0", "w", "its definition", draws.digits);
}

CheckResult check_dirac_equation(Draws& draws) {
  const ExplicitWaves waves(draws.basis.frame());
  Comparison comparison;
  for (const FourVector<Mp>& p : draws.off_shell()) {
    for (const auto& [spinor, is_v] : solutions_of(p, draws)) {
      add_eigenvalue(comparison, waves, spinor, slash_plus(complexified(p), 0), spinor.mass);
    }
  }
  return comparison.result("Dirac equation", "p-slash", "the mass", draws.digits);
}

CheckResult check_completeness(Draws& draws) {
  const ExplicitWaves waves(draws.basis.frame());
  Comparison comparison;
  for (const FourVector<Mp>& p : draws.off_shell()) {
    Waves columns;
    Waves rows;
    for (const auto& [spinor, is_v] : solutions_of(p, draws)) {
      columns.push_back(scaled(1 / (2 * spinor.mass), wave_of(waves.u(spinor))));
      rows.push_back(wave_of(waves.u_bar(spinor)));
    }
    comparison.add(outer_sum(columns, rows), matrix_of(std::identity()));
  }
  return comparison.result("completeness of u and v", "the sum", "the unit matrix", draws.digits);
}

/// A u or a v: time-like, space-like or massless, with either sign of the energy.
Spinor<Mp> random_spinor(int lambda, Draws& draws) {
  std::vector<FourVector<Mp>> momenta = draws.off_shell();
  const int kind = draws.random.below(momenta.size() + 1);
  if (kind == std::ssize(momenta)) return draws.basis.spinor(draws.on_shell(0), 0, lambda);
  const int sign = both_signs[draws.random.below(2)];
  return draws.basis.spinor(momenta[kind], sign * sqrt(Number(dot(momenta[kind], momenta[kind]))),
                            lambda);
}

Chiral<Mp> random_couplings(Draws& draws) { return {draws.mass(), -draws.mass()}; }

/// S as the paper prints it, with the epsilon tensor.
Number printed_s(int lambda, const Spinor<Mp>& a, const Spinor<Mp>& b, const Frame<Mp>& frame) {
  const auto& [k0, k1, k2] = frame;
  const Number real = lambda * (dot(a.p, k0) * dot(b.p, k1) - dot(a.p, k1) * dot(b.p, k0));
  const Number epsilon =
      levi_civita({complexified(a.p), complexified(b.p), complexified(k0), complexified(k1)});
  return 2 * (real - Number::i() * epsilon) / (a.eta * b.eta);
}

Results check_two_spinor_products(Draws& draws) {
  const ExplicitWaves waves(draws.basis.frame());
  Comparison s;
  Comparison y;
  Comparison x;
  for (int draw = 0; draw < 4 * repeats; ++draw) {
    const Spinor<Mp> bar = random_spinor(both_signs[draw % 2], draws);
    const Spinor<Mp> ket = random_spinor(both_signs[draw / 2 % 2], draws);
    const FermionLine<Mp> line{bar, ket, random_couplings(draws)};
    const ExplicitVector middle = draws.complex_vector();
    y.add(Y(line), waves.scalar(line));
    x.add(X(line, draws.basis.vector(middle)), dot(waves.current(line), middle));
    if (bar.lambda == ket.lambda) continue;
    const Number product = waves.scalar({bar, ket});
    s.add({S(bar.lambda, bar, ket), -S(bar.lambda, ket, bar),
           printed_s(bar.lambda, bar, ket, draws.basis.frame())},
          {product, product, product});
  }
  return {s.result("S", "the formula", "the matrix product", draws.digits),
          y.result("Y", "the table", "the matrix product", draws.digits),
          x.result("X", "the table", "the matrix product", draws.digits)};
}

}  // namespace

CheckResult check_spinor_norm(int v_norm, Draws& draws) {
  const ExplicitWaves waves(draws.basis.frame());
  Comparison comparison;
  for (const FourVector<Mp>& p : draws.off_shell()) {
    const std::vector<Solution> solutions = solutions_of(p, draws);
    const Number& m = solutions[0].spinor.mass;
    for (const Solution& a : solutions) {
      const int norm = a.is_v ? v_norm : 1;
      for (const Solution& b : solutions) {
        comparison.add(waves.scalar({a.spinor, b.spinor}) / (2 * m), &a == &b ? norm : 0);
      }
    }
  }
  return comparison.result("norm of u and v", "the product", "the norm", draws.digits);
}

CheckResult check_spin_condition(int v_spin, Draws& draws) {
  const ExplicitWaves waves(draws.basis.frame());
  const FourVector<Mp>& k0 = draws.basis.frame().k0;
  Comparison comparison;
  for (const FourVector<Mp>& p : draws.off_shell()) {
    const Number m = sqrt(Number(dot(p, p)));
    const ExplicitVector u_spin = 1 / m * p - m / dot(p, k0) * k0;
    for (const auto& [spinor, is_v] : solutions_of(p, draws)) {
      const ExplicitVector s = Number(is_v ? v_spin : 1) * u_spin;
      const auto spin = [&](const auto& column) { return gamma5_times(slash_times(s, column)); };
      add_eigenvalue(comparison, waves, spinor, spin, spinor.lambda);
    }
  }
  return comparison.result("spin of u and v", "gamma5 s-slash", "lambda", draws.digits);
}

Results check_spinors(Draws& draws) {
  return {check_massless_spinors(draws), check_dirac_equation(draws),
          check_spin_condition(-1, draws), check_spinor_norm(-1, draws), check_completeness(draws)};
}

CheckResult check_z(const ZFormula& formula, std::string_view helicities, Draws& draws) {
  const ExplicitWaves waves(draws.basis.frame());
  Comparison comparison;
  // Sets the scale for the entries that vanish.
  comparison.add(1, 1);
  for (int draw = 0; draw < repeats; ++draw) {
    std::vector<Spinor<Mp>> spinors;
    for (const char sign : helicities)
      spinors.push_back(random_spinor(sign == '+' ? 1 : -1, draws));
    const FermionLine<Mp> first{spinors[0], spinors[1], random_couplings(draws)};
    const FermionLine<Mp> second{spinors[2], spinors[3], random_couplings(draws)};
    comparison.add(formula(first, second), dot(waves.current(first), waves.current(second)));
  }
  return comparison.result(fmt::format("Z, {}", helicities), "the table", "the matrix product",
                           draws.digits);
}

Results check_spinor_products(Draws& draws) {
  Results results = check_two_spinor_products(draws);
  for (int entry = 0; entry < 16; ++entry) {
    std::string helicities;
    for (int bit = 3; bit >= 0; --bit) helicities += "+-"[entry >> bit & 1];
    results.push_back(check_z(Z<Mp>, helicities, draws));
  }
  return results;
}

}  // namespace helicheck::blocks
