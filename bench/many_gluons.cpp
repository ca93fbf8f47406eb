// Compares |M|^2 of pure gluons by currents with a calculation that shares only the point with it.
// Usage: many_gluons "g g > g g g g g g"
//
// That calculation has colour-ordered currents in helicity states, and sums the colours of traces
// by counting loops, as for U(3): the U(1) gluon decouples. The Parke-Taylor formula tests it.
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <complex>
#include <numbers>
#include <numeric>
#include <vector>

#include "analysis/model_loader.h"
#include "base/error.h"
#include "base/limits.h"
#include "model/values.h"
#include "numeric/currents/currents.h"
#include "numeric/kinematics/points.h"

namespace helicheck {
namespace {

using Number = std::complex<double>;
using Vector = FourVector<Number>;
using Order = std::vector<int>;

/// With an outgoing momentum.
struct Gluon {
  Vector p;
  std::array<Vector, 2> helicities = {};
};

Gluon gluon_of(const FourVector<Mp>& momentum, bool incoming) {
  const auto [e, x, y, z] = std::array{to_double(momentum[0]), to_double(momentum[1]),
                                       to_double(momentum[2]), to_double(momentum[3])};
  const double theta = std::atan2(std::hypot(x, y), z);
  const double phi = std::atan2(y, x);
  const Vector polar(0, std::cos(theta) * std::cos(phi), std::cos(theta) * std::sin(phi),
                     -std::sin(theta));
  const Vector azimuthal(0, -std::sin(phi), std::cos(phi), 0);
  Gluon gluon{Number(incoming ? -1 : 1) * Vector(e, x, y, z)};
  for (const int state : {0, 1})
    gluon.helicities[state] =
        Number(std::sqrt(0.5)) * (polar + Number(0, 2 * state - 1) * azimuthal);
  return gluon;
}

/// Bit k of `states` is the helicity of gluon k.
Number ordered_amplitude(const std::vector<Gluon>& gluons, const Order& order, unsigned states) {
  const auto wave = [&](int place) {
    return gluons[order[place]].helicities[states >> order[place] & 1];
  };
  const int last = static_cast<int>(order.size()) - 1;
  // Of the gluons from place i to place j.
  std::array<std::array<Vector, limits::legs>, limits::legs> current;
  std::array<std::array<Vector, limits::legs>, limits::legs> p;
  for (int i = last - 1; i >= 0; --i) {
    current[i][i] = wave(i);
    p[i][i] = gluons[order[i]].p;
    for (int j = i + 1; j < last; ++j) {
      p[i][j] = p[i][i] + p[i + 1][j];
      Vector sum;
      for (int k = i; k < j; ++k) {
        const Vector& a = current[i][k];
        const Vector& b = current[k + 1][j];
        sum += Number(std::sqrt(0.5)) * (dot(a, b) * (p[i][k] - p[k + 1][j]) +
                                         2.0 * dot(a, p[k + 1][j]) * b - 2.0 * dot(b, p[i][k]) * a);
        for (int l = k + 1; l < j; ++l) {
          const Vector& c = current[k + 1][l];
          const Vector& d = current[l + 1][j];
          sum -= dot(a, d) * c - 0.5 * dot(a, c) * d - 0.5 * dot(c, d) * a;
        }
      }
      const bool amputated = i == 0 && j == last - 1;
      current[i][j] = amputated ? sum : Number(-1 / dot(p[i][j], p[i][j]).real()) * sum;
    }
  }
  return dot(current[0][last - 1], wave(last));
}

/// |A|^2 with two gluons of one helicity, over s01^4/(s01 s12 ...).
double over_parke_taylor(const std::vector<Gluon>& gluons, const Order& order) {
  const auto s = [&](std::size_t i) {
    return std::abs(2.0 * dot(gluons[i].p, gluons[(i + 1) % gluons.size()].p));
  };
  double ratio = std::norm(ordered_amplitude(gluons, order, 0b11)) / std::pow(s(0), 4);
  for (std::size_t i = 0; i < gluons.size(); ++i) ratio *= s(i);
  return ratio;
}

/// Tr(a) Tr(b)*, or with b reversed.
double trace_product(const Order& a, const Order& b, bool reversed) {
  const std::size_t count = a.size();
  std::array<int, limits::legs> after_in_a{};
  std::array<int, limits::legs> before_in_b{};
  for (std::size_t i = 0, previous = count - 1; i < count; previous = i++) {
    after_in_a[a[previous]] = a[i];
    before_in_b[b[reversed ? previous : i]] = b[reversed ? i : previous];
  }
  double product = 1;
  for (unsigned left = (1U << count) - 1; left != 0; product *= 3) {
    for (int k = std::countr_zero(left); (left >> k & 1) != 0; k = before_in_b[after_in_a[k]])
      left &= ~(1U << k);
  }
  return product;
}

/// Over all helicities and colours, for g = 1.
double summed_square(const std::vector<Gluon>& gluons) {
  const std::size_t count = gluons.size();
  // Parity fixes the last helicity, and the reflection of an order gives only a sign.
  const unsigned states = 1U << (count - 1);
  const double reflection_sign = count % 2 == 0 ? 1 : -1;
  std::vector<Order> orders;
  std::vector<std::vector<Number>> amplitudes;
  Order order(count);
  std::iota(order.begin(), order.end(), 0);
  fmt::print("over Parke-Taylor  {:.15g}\n", over_parke_taylor(gluons, order));
  do {
    if (order.front() > order[count - 2]) continue;
    orders.push_back(order);
    amplitudes.emplace_back();
    for (unsigned state = 0; state < states; ++state)
      amplitudes.back().push_back(ordered_amplitude(gluons, order, state));
  } while (std::next_permutation(order.begin(), order.end() - 1));

  long double total = 0;
  for (std::size_t a = 0; a < orders.size(); ++a) {
    for (std::size_t b = 0; b <= a; ++b) {
      double overlap = 0;
      for (unsigned state = 0; state < states; ++state) {
        overlap += amplitudes[a][state].real() * amplitudes[b][state].real() +
                   amplitudes[a][state].imag() * amplitudes[b][state].imag();
      }
      total += (a == b ? 1 : 2) * overlap *
               (trace_product(orders[a], orders[b], false) +
                reflection_sign * trace_product(orders[a], orders[b], true));
    }
  }
  return 4 * static_cast<double>(total);
}

bool agrees(const char* text) {
  const WorkingPrecision precision(30);
  const Model model = load_model({"sm"});
  const Process process = parse_process(model, text);
  const auto is_gluon = [&](int particle) { return model.particles[particle].name == "g"; };
  if (process.incoming != 2 || !std::ranges::all_of(process.particles, is_gluon))
    throw InputError("the process must be a scattering of gluons alone");
  const Momenta<Mp> momenta = Kinematics(model, process).random(1000, 1, 0).momenta();
  std::vector<Gluon> gluons;
  gluons.reserve(momenta.size());
  for (int leg = 0; leg < process.legs(); ++leg)
    gluons.push_back(gluon_of(momenta[leg], process.is_incoming(leg)));

  const double g2 =
      4 * std::numbers::pi * to_double(Values(model.parameters).real(Expr::symbol("alpha_s")));
  double expected = summed_square(gluons) / (16 * 16);
  for (int k = 1; k <= process.legs() - 2; ++k) expected *= g2 / k;
  const double found = to_double(make_currents(model, process)->me2(momenta, Arithmetic::float64));
  fmt::print("colour-ordered     {:.15g}\ncurrents           {:.15g}\n", expected, found);
  return std::abs(found / expected - 1) < 1e-11;
}

}  // namespace
}  // namespace helicheck

int main(int count, char** arguments) {
  if (count != 2) {
    fmt::print(stderr, "usage: many_gluons PROCESS\n");
    return 2;
  }
  try {
    return helicheck::agrees(arguments[1]) ? 0 : 1;
  } catch (const std::exception& error) {
    fmt::print(stderr, "{}\n", error.what());
    return 2;
  }
}
