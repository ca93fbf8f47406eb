#include "checks/compare.h"
#include "checks/paper/building_blocks.h"
#include "checks/paper/explicit_waves.h"

namespace helicheck::blocks {
namespace {

/// The modes at one end times their weights times the modes at the other.
Wave rejoined(const Line<Mp>& cut, const Draws& draws) {
  const ExplicitWaves waves(draws.basis.frame());
  return outer_sum(waves.of(cut.modes, Side::column), waves.states(cut, Side::row));
}

/// With those at which an angle is undefined, or the paper's modes are singular or vanish.
std::vector<FourVector<Mp>> momenta_to_cut(const Mp& mass, Draws& draws) {
  std::vector<FourVector<Mp>> momenta = draws.off_shell();
  const Mp tiny = power_of_ten(-draws.digits);
  momenta.insert(momenta.end(), {draws.on_shell(mass),
                                 draws.on_shell(0),
                                 -draws.on_shell(tiny),
                                 draws.momentum(0),
                                 {2, 0, 0, 0},
                                 {2, 0, 0, -1},
                                 {1, 0, 0, 2},
                                 {}});
  return momenta;
}

}  // namespace

CheckResult check_fermion_cut(const Line<Mp>& cut, const FourVector<Mp>& p, const Mp& mass,
                              const Draws& draws) {
  return compare_lists(mass == 0 ? "massless fermion" : "massive fermion", "the cut",
                       rejoined(cut, draws), "p-slash + m",
                       matrix_of(slash_plus(complexified(p), mass)), draws.digits);
}

CheckResult check_boson_cut(std::string name, const Line<Mp>& cut, const FourVector<Mp>& p,
                            const Number& inverse_mass2, const Draws& draws) {
  const auto numerator = cut.modes.pairs.empty() ? vector_numerator : tensor_numerator;
  return compare_lists(std::move(name), "the cut", rejoined(cut, draws), "the tensor",
                       numerator(p, inverse_mass2), draws.digits);
}

CheckResult check_complex_mass(int sign, Draws& draws) {
  const Mp m = draws.mass();
  const Mp width = draws.mass();
  const Number mass2(m * m, sign * m * width);
  Comparison comparison;
  for (const FourVector<Mp>& p : draws.off_shell()) {
    const Wave numerator = rejoined(Lines(draws.basis).cut_vector(p, 1 / mass2), draws);
    const Number denominator(dot(p, p) - m * m, m * width);
    for (int mu = 0; mu < 4; ++mu) {
      const ExplicitVector field = 1 / denominator * vector_of(numerator, 4 * mu);
      const ExplicitVector source =
          (mass2 - dot(p, p)) * field + dot(complexified(p), field) * complexified(p);
      for (int nu = 0; nu < 4; ++nu) comparison.add(source[nu], mu == nu ? metric(mu) : 0);
    }
  }
  return comparison.result("field equation with a width", "the propagator", "the metric",
                           draws.digits);
}

Results check_cut_propagators(Draws& draws) {
  Lines lines(draws.basis);
  const Mp m = draws.mass();
  const std::array<std::pair<std::string, Number>, 3> masses{{
      {"with a mass", 1 / (m * m)},
      {"with a width", 1 / Number(m * m, -m * draws.mass())},
      {"without p p/m^2", 0},
  }};
  Results results;
  for (const FourVector<Mp>& p : draws.off_shell()) {
    results.push_back(check_fermion_cut(lines.cut_fermion(p, 0), p, 0, draws));
  }
  for (const FourVector<Mp>& p : momenta_to_cut(m, draws)) {
    results.push_back(check_fermion_cut(lines.cut_fermion(p, m), p, m, draws));
    for (const auto& [name, inverse] : masses) {
      results.push_back(
          check_boson_cut("vector " + name, lines.cut_vector(p, inverse), p, inverse, draws));
      results.push_back(
          check_boson_cut("spin 2 " + name, lines.cut_tensor(p, inverse), p, inverse, draws));
    }
  }
  results.push_back(check_complex_mass(-1, draws));
  return worst_by_name(results);
}

}  // namespace helicheck::blocks
