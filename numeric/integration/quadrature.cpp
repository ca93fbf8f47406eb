#include <algorithm>
#include <numbers>

#include "numeric/integration/adaptive/gauss_kronrod.h"
#include "numeric/integration/integrand.h"

/// Adaptive Gauss-Kronrod in one or two variables. The range is first cut wherever a cut, a bin or
/// the side of a pole changes, so that the rule meets no jump and its error estimate holds.
namespace helicheck {
namespace {

constexpr int nodes = kronrod_nodes;

/// Adds the places in (0, 1) where the signature changes.
void add_edges(const std::function<Signature(double)>& signature_at, std::vector<double>& edges) {
  constexpr int steps = 64;
  constexpr double margin = 1e-7;
  constexpr std::size_t most_edges = 20'000;
  const auto bisect = [&](const auto& self, double low, const Signature& at_low, double high,
                          const Signature& at_high) -> void {
    if (at_low == at_high || edges.size() > most_edges) return;
    const double middle = (low + high) / 2;
    if (high - low < 1e-15) return edges.push_back(middle);
    const Signature at_middle = signature_at(middle);
    self(self, low, at_low, middle, at_middle);
    // Rounding may make a signature flicker; one edge stands for all that are this close.
    if (high - low > 1e-12 || at_low == at_middle) self(self, middle, at_middle, high, at_high);
  };
  double low = margin;
  Signature at_low = signature_at(low);
  for (int step = 1; step <= steps; ++step) {
    const double high = std::min(1 - margin, static_cast<double>(step) / steps);
    Signature at_high = signature_at(high);
    bisect(bisect, low, at_low, high, at_high);
    low = high;
    at_low = std::move(at_high);
  }
}

bool needs_axis(const Integrand& integrand) {
  const IntegrationRequest& request = integrand.request;
  return integrand.process.incoming == 2 || request.polarisation[0].value_or(0) != 0 ||
         integrand.process.polarisations.contains(0) ||
         std::ranges::any_of(request.cuts, &Observable::needs_axis) ||
         std::ranges::any_of(request.histograms, [](const Binning& binning) {
           return binning.observable.needs_axis();
         });
}

/// Nothing depends on a rotation about the axis, nor on any rotation if there is no axis.
int variables_of(const Integrand& integrand) {
  const int finals = integrand.process.legs() - integrand.process.incoming;
  const int rotations = needs_axis(integrand) ? 1 : std::min(finals, 3);
  return 3 * finals - 4 - rotations + (tower_leg(integrand.model, integrand.process) ? 1 : 0);
}

class Quadrature {
 public:
  Quadrature(const Integrand& integrand, bool precise)
      : integrand_(integrand),
        phase_space_(integrand.phase_space<double>()),
        fine_(precise ? std::optional(integrand.phase_space<Mp>()) : std::nullopt),
        evaluator_(integrand.matrix_element),
        has_axis_(needs_axis(integrand)),
        variables_(variables_of(integrand)),
        rtol_(std::clamp(integrand.request.rtol / 10, 1e-10, 1e-6)) {}

  Integral run() {
    std::vector<Estimate> results(integrand_.results());
    for (const auto& [position, estimate] :
         variables_ == 2 ? outer_integral() : inner_integral(0)) {
      // No result is better than the constant that turns it into pb.
      results[position] = {estimate.value,
                           std::max(estimate.error, 1e-10 * std::abs(estimate.value))};
    }
    Integral integral = integrand_.integral_of(results);
    integral.points = points_;
    return integral;
  }

 private:
  /// Each variable is sin^2(pi x/2) of its range: that smooths a threshold, and resolves both ends.
  template <class R>
  R place(PhaseSpace<R>& phase_space, double outer, double inner) const {
    using Kind = typename Variable<R>::Kind;
    R jacobian = 1;
    int used = 0;
    bool orientation_fixed = has_axis_;
    const R measure = phase_space.generate(
        integrand_.channels.list.front(), [&](const Variable<R>& v) -> Choice<R> {
          if (v.kind == Kind::azimuth ||
              (v.kind == Kind::polar && !std::exchange(orientation_fixed, true)))
            return {0.25, 0.75};
          const double x = ++used < variables_ ? outer : inner;
          const R sine = std::sin(std::numbers::pi / 2 * x);
          const R cosine = std::sin(std::numbers::pi / 2 * (1 - x));
          jacobian *= std::numbers::pi * v.length * sine * cosine;
          // The two parts must add up to the length in R too.
          const R unit = v.length / (sine * sine + cosine * cosine);
          return {unit * sine * sine, unit * cosine * cosine};
        });
    return measure * jacobian * integrand_.normalisation;
  }

  /// Makes event_, and gives its weight without |M|^2.
  double generate(double outer, double inner) {
    const double weight = place(phase_space_, outer, inner);
    read_event(phase_space_, event_);
    return weight;
  }

  double precise_weight(double outer, double inner) {
    const Mp weight = place(*fine_, outer, inner);
    return to_double(weight *
                     integrand_.matrix_element.precise(fine_->momenta(), fine_->tower_mass()));
  }

  Signature signature_at(double outer, double inner) {
    generate(outer, inner);
    Signature signature;
    for (const Observable& cut : integrand_.request.cuts) cut(event_, &signature);
    for (const Binning& binning : integrand_.request.histograms)
      signature.push_back(binning.place(event_, &signature));
    for (const Pole& pole : integrand_.channels.poles) {
      if (pole.width > 0) signature.push_back(phase_space_.virtuality(pole) > 0 ? 1 : 0);
    }
    return signature;
  }

  std::vector<Estimates> sample(double outer, const std::array<double, nodes>& inner) {
    std::vector<Estimates> values(nodes);
    std::vector<int> waiting;
    for (int node = 0; node < nodes; ++node) {
      double weight = generate(outer, inner[node]);
      if (weight > 0 && passes(integrand_.request.cuts, event_)) {
        ++points_;
        if (fine_) {
          weight = precise_weight(outer, inner[node]);
        } else {
          evaluator_.set(waiting.size(), event_.momenta, phase_space_.tower_mass());
          waiting.push_back(node);
        }
        integrand_.for_each_result(
            event_, [&](std::size_t position) { values[node][position].value = weight; });
      }
      if (waiting.empty() || (waiting.size() < evaluator_.lanes() && node + 1 < nodes)) continue;
      const double* me2 = evaluator_.run();
      for (const int done : waiting) {
        for (auto& [position, estimate] : values[done]) estimate.value *= *me2;
        ++me2;
      }
      waiting.clear();
    }
    return values;
  }

  Estimates inner_integral(double outer) {
    std::vector<double> edges{0, 0.5, 1};
    add_edges([&](double x) { return signature_at(outer, x); }, edges);
    return adaptive_integral(edges, [&](const auto& x) { return sample(outer, x); }, rtol_);
  }

  Estimates outer_integral() {
    std::vector<double> edges{0, 0.5, 1};
    for (const double inner : {1e-7, 0.3, 0.5, 0.7, 1 - 1e-7})
      add_edges([&](double x) { return signature_at(x, inner); }, edges);
    const auto inner_integrals = [&](const std::array<double, nodes>& x) {
      std::vector<Estimates> values(nodes);
      std::ranges::transform(x, values.begin(),
                             [&](double outer) { return inner_integral(outer); });
      return values;
    };
    return adaptive_integral(edges, inner_integrals, 3 * rtol_);
  }

  const Integrand& integrand_;
  PhaseSpace<double> phase_space_;
  std::optional<PhaseSpace<Mp>> fine_;
  Batch::Evaluator evaluator_;
  bool has_axis_;
  int variables_;
  double rtol_;
  Event event_;
  std::size_t points_ = 0;
};

}  // namespace

bool suits_quadrature(const Integrand& integrand) { return variables_of(integrand) <= 2; }

Integral integrate_by_quadrature(const Integrand& integrand, bool precise) {
  return Quadrature(integrand, precise).run();
}

}  // namespace helicheck
