#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <set>

#include "checks/compare.h"
#include "checks/paper/building_blocks.h"
#include "model/built_in.h"
#include "numeric/tower.h"

namespace helicheck::blocks {
namespace {

constexpr int usual_dimensions = 7;
/// The cost of the quadrature grows with the cube of its digits.
constexpr int most_quadrature_digits = 200;
/// The lattice has this many steps from 0 to M_S, which is good for 3 digits.
constexpr int lattice_steps = 200;
constexpr int lattice_digits = 3;

/// The parameters of a tower, and the paper's formulas for it. [Gleisberg:2003] section 3
struct Scales {
  explicit Scales(const Parameters& parameters)
      : n(static_cast<int>(parameters.at("n").value.integer().value())),
        ms(Values(parameters).named("ms")),
        mpl(Values(parameters).named("mpl")) {}

  Mp newton() const { return 1 / (8 * mp_pi() * mpl * mpl); }
  Mp radius_to_n() const {
    return pow(4 * mp_pi(), Mp(n) / 2) * tgamma(Mp(n) / 2) / (2 * pow(ms, n + 2) * newton());
  }

  Mp I(const Mp& x) const {
    Mp sum = n % 2 == 0 ? -log(x * x - 1) / 2 : log((x + 1) / (x - 1)) / 2;
    for (int power = 2 - n % 2; power < n; power += 2) sum -= pow(x, power) / power;
    return sum;
  }

  Mp I_E(const Mp& x) const {
    const auto sign = [](int exponent) { return exponent % 2 == 0 ? 1 : -1; };
    Mp sum = n % 2 == 0 ? log(x * x + 1) / 2 : atan(x);
    for (int k = 1, power = 2 - n % 2; power < n; ++k, power += 2) {
      sum += sign(k) * pow(x, power) / power;
    }
    return sign(n % 2 == 0 ? n / 2 + 1 : (n - 1) / 2) * sum;
  }

  /// D/i or D_E/i, below M_S^2.
  Number printed_sum(const Mp& p2) const {
    const Mp x = ms / sqrt(abs(p2));
    const Mp factor = pow(abs(p2), Mp(n) / 2 - 1) / (2 * pow(ms, n + 2) * newton());
    return factor * (p2 > 0 ? Number(2 * I(x), -mp_pi()) : Number(-2 * I_E(x)));
  }

  int n;
  Mp ms;
  Mp mpl;
};

/// The Gauss-Legendre rule on (-1, 1), as pairs of a node and its weight.
std::vector<std::array<Mp, 2>> gauss_legendre(int order) {
  std::vector<std::array<Mp, 2>> rule;
  for (int k = 0; k < order; ++k) {
    Mp x = std::cos(std::numbers::pi * (k + 0.75) / (order + 0.5));
    Mp slope;
    // Newton's method doubles the digits, and the slope lags one step behind.
    for (int digits = 2; digits < 2 * WorkingPrecision::digits(); digits *= 2) {
      Mp lower = 1;
      Mp legendre = x;
      for (int j = 2; j <= order; ++j) {
        lower = std::exchange(legendre, ((2 * j - 1) * x * legendre - (j - 1) * lower) / j);
      }
      slope = order * (x * legendre - lower) / (x * x - 1);
      x -= legendre / slope;
    }
    rule.push_back({x, 2 / ((1 - x * x) * slope * slope)});
  }
  return rule;
}

/// Integrates over the tower along y = m/M_S = t - i t (1 - t), which passes below the pole.
class Quadrature {
 public:
  explicit Quadrature(int digits) {
    constexpr int panels = 8;
    for (const auto& [x, weight] : gauss_legendre(digits + 10)) {
      for (int panel = 0; panel < panels; ++panel) {
        const Mp t = (2 * panel + 1 + x) / (2 * panels);
        nodes_.push_back({Number(t, -t * (1 - t)), Number(1, 2 * t - 1) * weight / (2 * panels)});
      }
    }
  }

  /// The integral of dN/(p^2 - m^2 + i0), with dN = m^(n-1) dm/(M_S^(n+2) G_N).
  Number operator()(const Scales& scales, const Mp& p2) const {
    const Number r = p2 / (scales.ms * scales.ms);
    Number sum;
    for (const auto& [y, dy] : nodes_) {
      Number numerator = dy;
      for (int k = 1; k < scales.n; ++k) numerator *= y;
      sum += numerator / (r - y * y);
    }
    return sum / (pow(scales.ms, 4) * scales.newton());
  }

 private:
  std::vector<std::array<Number, 2>> nodes_;
};

/// The points of a cubic lattice within a ball, by the square of their distance from the origin.
class Lattice {
 public:
  Lattice() : points_(lattice_steps * lattice_steps + 1) { points_[0] = 1; }

  void add_dimension() {
    for (int shell = static_cast<int>(points_.size()) - 1; shell > 0; --shell) {
      for (int k = 1; k * k <= shell; ++k) points_[shell] += 2 * points_[shell - k * k];
    }
  }

  /// Over the states up to a mass, as a function of m^2/M_S^2. Those on the edge count half.
  double sum(double top_mass2, const std::function<double(double)>& term) const {
    const double shells = lattice_steps * lattice_steps;
    const auto edge = static_cast<std::size_t>(top_mass2 * shells);
    double total = -points_[edge] * term(top_mass2) / 2;
    for (std::size_t shell = 0; shell <= edge; ++shell)
      total += points_[shell] * term(shell / shells);
    return total;
  }

 private:
  std::vector<double> points_;
};

/// The checks of a tower with a given number of dimensions.
class TowerChecks {
 public:
  TowerChecks(Parameters parameters, const TowerFormula& formula, const Draws& draws)
      : parameters_(std::move(parameters)),
        scales_(parameters_),
        formula_(formula),
        trial_(draws) {}

  CheckResult against_paper() const {
    return against(
        "I and I_E", "the paper's formula", {-40, -1.25, -0.01, 0.01, 0.5, 0.9375},
        [&](const Mp& p2) { return scales_.printed_sum(p2); }, trial_.digits);
  }

  /// The poles are kept well away from the contour.
  CheckResult against_quadrature(const Quadrature& quadrature, int digits) const {
    CheckResult result = against(
        "quadrature", "the integral", {-4, -0.25, 0.125, 0.5, 1.375, 4},
        [&](const Mp& p2) { return quadrature(scales_, p2); }, digits);
    if (result.status == Status::pass && digits < trial_.digits) {
      result.detail = fmt::format("the quadrature stops at {} digits", digits);
    }
    return result;
  }

  /// With the Planck mass for which the masses 2 pi |k|/R have the spacing of the lattice. Inside
  /// the tower a discrete sum has poles; there the absorptive part must count the states.
  CheckResult against_lattice(const Lattice& lattice) const {
    const Mp radius = 2 * mp_pi() * lattice_steps / scales_.ms;
    Parameters coarse = parameters_;
    coarse.set("mpl",
               to_rational(scales_.mpl * sqrt(pow(radius, scales_.n) / scales_.radius_to_n())));
    const auto exact = [&](double r) { return formula_(TowerSum::exact, coarse, at(r)) * at(1); };
    Comparison comparison;
    for (const double r : {-4.0, -0.25, 2.0}) {
      comparison.add(exact(r) / Mp(lattice.sum(1, [&](double m2) { return 1 / (r - m2); })), 1);
    }
    const double top = 0.5625;
    const Mp states = -2 * top * exact(top).im / (scales_.n * mp_pi());
    comparison.add(states / lattice.sum(top, [](double) { return 1.0; }), 1);
    CheckResult result =
        comparison.result(named("lattice sum"), "the ratio", "equality", lattice_digits);
    result.subject = "tower sums on a lattice";
    if (result.status == Status::pass) {
      result.detail =
          fmt::format("a lattice of {} steps is good for {} digits", lattice_steps, lattice_digits);
    }
    return result;
  }

  /// For n = 2 the absorptive part stays, but the logarithm outgrows it.
  CheckResult leading_term() const {
    const Mp small = at(1) * power_of_ten(-2L * WorkingPrecision::digits());
    const Mp strength = -1 / (2 * pow(scales_.ms, 4) * scales_.newton());
    const Mp printed = strength * (scales_.n == 2 ? log(at(1) / small) : Mp(2) / (scales_.n - 2));
    Comparison comparison;
    for (const Mp& p2 : {small, -small}) {
      comparison.add({sum(TowerSum::leading, p2), sum(TowerSum::exact, p2).re}, {printed, printed});
    }
    return comparison.result(named("leading term"), "the sum", "its limit", trial_.digits);
  }

  /// Whichever scale is given, the contact terms are those of the paper, and all the same.
  CheckResult conversions() const {
    Results results;
    for (const char* input : {"ms", "md", "lambda_t", "m_hewett"}) {
      Parameters given = built_in_fields({.name = "add", .settings = {{input, ""}}}).parameters;
      given.set("n", scales_.n);
      const Mp contact =
          -1 / (2 * pow(Values(given).named("lambda_t"), 4) * Scales(given).newton());
      Comparison comparison;
      comparison.add(formula_(TowerSum::grw, given, 1), contact);
      comparison.add(formula_(TowerSum::hewett, given, 1), contact);
      if (scales_.n > 2) comparison.add(formula_(TowerSum::leading, given, 1), contact);
      results.push_back(comparison.result("", "the sum", "Lambda_T", trial_.digits));
      results.push_back(check_fundamental_scale(given, trial_));
    }
    CheckResult result = worst_of(results);
    result.name = named("conversions of the scale");
    return result;
  }

 private:
  Mp at(double r) const { return r * scales_.ms * scales_.ms; }
  Number sum(TowerSum kind, const Mp& p2) const { return formula_(kind, parameters_, p2); }
  std::string named(const char* name) const { return fmt::format("{}, n = {}", name, scales_.n); }

  /// At p^2 = r M_S^2 for each ratio r.
  CheckResult against(const char* name, const char* label, const std::vector<double>& ratios,
                      const std::function<Number(const Mp&)>& expected, int digits) const {
    Results results;
    for (const double r : ratios) {
      results.push_back(compare_lists(named(name), fmt::format("the sum at {} M_S^2", r),
                                      {sum(TowerSum::exact, at(r))}, label, {expected(at(r))},
                                      digits));
    }
    return worst_of(results);
  }

  Parameters parameters_;
  Scales scales_;
  const TowerFormula& formula_;
  const Draws& trial_;
};

}  // namespace

Number tower_sum(TowerSum sum, const Parameters& parameters, const Mp& p2) {
  return Tower<Mp>(sum, parameters)(p2);
}

/// M_D is defined by mpl^2 = M_D^(n+2) (R/2 pi)^n, where R is the circumference of the torus.
CheckResult check_fundamental_scale(const Parameters& parameters, const Draws& draws) {
  const Scales scales(parameters);
  const Mp md = Values(parameters).named("md");
  return compare_values("M_S and M_D", {"R^n from M_S", scales.radius_to_n()},
                        {"R^n from M_D", pow(2 * mp_pi(), scales.n) * scales.mpl * scales.mpl /
                                             pow(md, scales.n + 2)},
                        draws.digits);
}

Results check_towers(const Parameters& parameters, Draws& draws, const TowerFormula& formula) {
  std::set<int> dimensions{Scales(parameters).n};
  for (int n = 1; n <= usual_dimensions; ++n) dimensions.insert(n);
  const int quadrature_digits = std::min(draws.digits, most_quadrature_digits);
  const Quadrature quadrature(quadrature_digits);
  Lattice lattice;
  Results results;
  for (const int n : dimensions) {
    Parameters varied = parameters;
    varied.set("n", n);
    const TowerChecks checks(std::move(varied), formula, draws);
    results.push_back(checks.against_paper());
    results.push_back(checks.against_quadrature(quadrature, quadrature_digits));
    if (n <= usual_dimensions) {
      lattice.add_dimension();
      results.push_back(checks.against_lattice(lattice));
    }
    if (n > 1) results.push_back(checks.leading_term());
    results.push_back(checks.conversions());
  }
  return results;
}

}  // namespace helicheck::blocks
