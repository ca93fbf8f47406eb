#include "analysis/helicity_amplitudes.h"

#include <doctest/doctest.h>

#include <array>
#include <complex>

#include "analysis/diagram_subsets.h"
#include "model/values.h"
#include "tests/support/json_output.h"
#include "tests/support/physics.h"
#include "tests/symbolic/small_models.h"

namespace helicheck::test {
namespace {

/// The wave functions as docs/processes.md defines them, written out in double.
namespace manual {

using Number = std::complex<double>;
using Four = std::array<Number, 4>;
constexpr Number i{0, 1};

/// i gamma^2 times the complex conjugate.
Four conjugated(const Four& w) { return {conj(w[3]), -conj(w[2]), -conj(w[1]), conj(w[0])}; }

Number product(const Four& a, const Four& b) {
  return a[0] * b[0] - a[1] * b[1] - a[2] * b[2] - a[3] * b[3];
}

struct Leg {
  Four p;
  double mass, size, theta, phi;

  explicit Leg(const FourVector<Mp>& k)
      : p{to_double(k[0]), to_double(k[1]), to_double(k[2]), to_double(k[3])},
        mass(to_double(sqrt(abs(dot(k, k))))),
        size(to_double(sqrt(spatial_dot(k, k)))),
        theta(std::atan2(std::hypot(p[1].real(), p[2].real()), p[3].real())),
        phi(k[1] == 0 && k[2] == 0 ? 0 : std::atan2(p[2].real(), p[1].real())) {}

  Four u(int h) const {
    const double c = std::cos(theta / 2);
    const double s = std::sin(theta / 2);
    const auto chi = h > 0 ? std::array<Number, 2>{c, std::polar(s, phi)}
                           : std::array<Number, 2>{-std::polar(s, -phi), c};
    const double left = std::sqrt(std::abs(p[0].real() - h * size));
    const double right = std::sqrt(std::abs(p[0].real() + h * size));
    return {left * chi[0], left * chi[1], right * chi[0], right * chi[1]};
  }
  Four v(int h) const { return conjugated(u(h)); }
  /// An outgoing one is the conjugate.
  Four epsilon(int h, bool outgoing) const {
    const double c = std::cos(theta);
    const double s = std::sin(theta);
    if (h == 0) {
      const Number e = p[0] / mass;
      return {size / mass, e * s * std::cos(phi), e * s * std::sin(phi), e * c};
    }
    const Number turn = i * (outgoing ? -0.5 : 0.5) * static_cast<double>(h);
    const double norm = std::sqrt(0.5);
    return {0, norm * (c * std::cos(phi) - turn * std::sin(phi)),
            norm * (c * std::sin(phi) + turn * std::cos(phi)), -norm * s};
  }
  /// Of spin 2, contracted with a and b.
  Number tensor(int h, bool outgoing, const Four& a, const Four& b) const {
    const auto pair = [&](int first, int second) {
      return product(epsilon(first, outgoing), a) * product(epsilon(second, outgoing), b);
    };
    if (h == 0) return (2.0 * pair(0, 0) - pair(2, -2) - pair(-2, 2)) / std::sqrt(6.0);
    return std::abs(h) == 4 ? pair(h / 2, h / 2) : (pair(h, 0) + pair(0, h)) / std::sqrt(2.0);
  }
  /// Of an incoming spin 3/2, contracted with a real vector.
  Four vector_spinor(int h, const Four& a) const {
    Four sum{};
    for (const int spin : {-1, 1}) {
      const int rest = h - spin;
      if (std::abs(rest) > 2) continue;
      const Number phase = rest == 0 ? 1 : -0.5 * rest * std::polar(1.0, 0.5 * rest * phi);
      const Number factor =
          std::sqrt((3 + h * spin) / 6.0) * phase * product(epsilon(rest, false), a);
      for (int k = 0; k < 4; ++k) sum[k] += factor * u(spin)[k];
    }
    return sum;
  }
};

Four slashed(const Four& a, const Four& psi) {
  return {(a[0] - a[3]) * psi[2] - (a[1] - i * a[2]) * psi[3],
          -(a[1] + i * a[2]) * psi[2] + (a[0] + a[3]) * psi[3],
          (a[0] + a[3]) * psi[0] + (a[1] - i * a[2]) * psi[1],
          (a[1] + i * a[2]) * psi[0] + (a[0] - a[3]) * psi[1]};
}

Number bar_times(const Four& left, const Four& right) {
  return conj(left[2]) * right[0] + conj(left[3]) * right[1] + conj(left[0]) * right[2] +
         conj(left[1]) * right[3];
}

/// `expected` gives i M from the legs and twice their helicities.
template <class Expected>
void check_phases(const Model& model, const Process& process, const Expected& expected) {
  const WorkingPrecision precision(60);
  const Momenta<Mp> momenta = Kinematics(model, process).random(500, 2, 0).momenta();
  const std::vector<Leg> legs(momenta.begin(), momenta.end());
  const HelicityAmplitudes amplitudes(model, process);
  const auto values = amplitudes.evaluate(momenta, Arithmetic::multiple);
  REQUIRE(values.size() == amplitudes.helicities().size());
  for (std::size_t k = 0; k < values.size(); ++k) {
    const Number ours = i * Number(to_double(values[k].re), to_double(values[k].im));
    const Number theirs = expected(legs, amplitudes.helicities()[k]);
    INFO(to_string(model, process), ": ", ours, " against ", theirs);
    CHECK(std::abs(ours - theirs) < 1e-6 * (1 + std::abs(theirs)));
  }
}

TEST_CASE("amplitudes have the phases that the manual defines") {
  const Model model = built_in_model("sm");
  const auto value = [&](const char* name) {
    return to_double(Values(model.parameters).named(name));
  };
  using Legs = std::vector<Leg>;
  // The spinors stand in the order 2, 3.
  check_phases(model, parse_process(model, "h > b b~"), [&](const Legs& k, const Helicities& h) {
    return -i * value("mb") / value("v") * bar_times(k[1].u(h[1]), k[2].v(h[2]));
  });
  // Here in the order 2, 1, which costs a sign.
  check_phases(model, parse_process(model, "t > b w+"), [&](const Legs& k, const Helicities& h) {
    Four left = k[0].u(h[0]);
    left[2] = left[3] = 0;
    return i * value("e") / value("sw") * std::sqrt(0.5) *
           bar_times(k[1].u(h[1]), slashed(k[2].epsilon(h[2], true), left));
  });
  const Process compton = with_diagrams(model, parse_process(model, "g u > u a"), {1});
  CHECK(HelicityAmplitudes(model, compton).flows() == std::vector<std::string>{"T(1,3,2)"});
  check_phases(model, compton, [&](const Legs& k, const Helicities& h) {
    const Four q{500, 0, 0, 0};
    const Four line = slashed(k[3].epsilon(h[3], true),
                              slashed(q, slashed(k[0].epsilon(h[0], false), k[1].u(h[1]))));
    return -(-i * value("e") * (2.0 / 3)) * (i / 250'000.0) * (-i * value("gs")) *
           bar_times(k[2].u(h[2]), line);
  });
}

TEST_CASE("amplitudes of spin 3/2 and 2 have the phases that the manual defines") {
  using Legs = std::vector<Leg>;
  const auto p = Slot::momentum;
  for (const int mass : {0, 40}) {
    Model model = small::model_of({{"f", Spin::fermion, 10, 0, 1, true},
                                   {"x", Spin::scalar, 20, 0, 1, true},
                                   {"y", Spin::scalar, 30, 0, 1, true},
                                   {"z", Spin::scalar, 35, 0, 1, true},
                                   {"r", Spin::rarita_schwinger, mass, 0, 1, true},
                                   {"g", Spin::tensor, mass, 0, 1, true}});
    small::add_interaction(
        model, "x y z g",
        {{1, {}, {{.dots = {{Slot::index(3, 0), p(0)}, {Slot::index(3, 1), p(1)}}}}}});
    small::add_interaction(
        model, "f x y r",
        {{1, {}, {{.dots = {{Slot::index(3), p(1)}}, .chains = {{0, 3, {}, Chirality::both}}}}}});
    // In a rule all momenta are incoming.
    check_phases(model, small::process_of(model, "x z > y g"),
                 [](const Legs& k, const Helicities& h) {
                   return -k[3].tensor(h[3], true, k[0].p, k[2].p);
                 });
    check_phases(model, small::process_of(model, "z g > x y"),
                 [](const Legs& k, const Helicities& h) {
                   return k[1].tensor(h[1], false, k[2].p, k[3].p);
                 });
    // The spinors stand in the order 3, 4, and then in the order 3, 2.
    check_phases(model, small::process_of(model, "x y > f r"),
                 [](const Legs& k, const Helicities& h) {
                   return bar_times(k[2].u(h[2]), conjugated(k[3].vector_spinor(h[3], k[0].p)));
                 });
    check_phases(model, small::process_of(model, "y r > f x"),
                 [](const Legs& k, const Helicities& h) {
                   return bar_times(k[2].u(h[2]), k[1].vector_spinor(h[1], k[3].p));
                 });
  }
}

}  // namespace manual

TEST_CASE("amplitudes add up over diagrams, and square to |M|^2 with their colour matrix") {
  const WorkingPrecision precision(50);
  const Model model = built_in_model("sm");
  for (const char* text : {"g g > t t~", "u u~ > u u~{L} g QED=0", "g g > g g"}) {
    const Process process = parse_process(model, text);
    const Momenta<Mp> momenta = Kinematics(model, process).random(700, 1, 0).momenta();
    const HelicityAmplitudes amplitudes(model, process, true);
    const std::vector<Complex<Mp>> values = amplitudes.evaluate(momenta, Arithmetic::multiple);
    const std::size_t flows = amplitudes.flows().size();
    const std::size_t size = amplitudes.helicities().size() * flows;
    REQUIRE(values.size() == size * (amplitudes.diagrams().size() + 1));
    const auto square = [&](std::size_t part) {
      Mp sum = 0;
      for (std::size_t k = part * size; k < (part + 1) * size; ++k) {
        for (std::size_t other = 0; other < flows; ++other) {
          sum += (conj(values[k]) * values[k - k % flows + other]).re *
                 to_mp(amplitudes.colour_matrix()[k % flows][other]);
        }
      }
      return Mp(sum * to_mp(averaging_factor(model, process)));
    };
    const auto by_traces = [&](const Process& selected) {
      return make_matrix_element(Method::traces, model, selected)
          ->me2(momenta, Arithmetic::multiple);
    };
    CHECK(digits_of_agreement(square(0), by_traces(process)) > 35);
    CHECK(digits_of_agreement(square(2), by_traces(with_diagrams(model, process, {2}))) > 35);
    Mp miss = 0;
    for (std::size_t k = 0; k < size; ++k) {
      Complex<Mp> rest = values[k];
      for (std::size_t at = k + size; at < values.size(); at += size) rest -= values[at];
      miss += abs(rest);
    }
    CHECK(miss < 1e-40);
  }
}

TEST_CASE("eval takes a list of diagrams, and lists amplitudes with proved digits" *
          doctest::test_suite("slow")) {
  const auto command = [](const std::string& process, std::vector<std::string> more) {
    more.insert(more.begin(),
                {"eval", process, "--model", "sm", "--sqrts", "200", "--cos", "0", "--jobs", "1"});
    return more;
  };
  const std::string muons = "e+ e- > mu+ mu-";
  const JsonValue photon = json_output(command(muons, {"--diagrams", "1"}));
  CHECK(member(photon, "diagrams").children.at(0).text == "1");
  CHECK(member(first_point(photon), "me2").text ==
        member(first_point(json_output(command(muons + " / z", {}))), "me2").text);

  const JsonValue listed =
      json_output(command(muons, {"--amplitudes", "--by-diagram", "--digits", "30"}));
  const auto& amplitudes = member(first_point(listed), "amplitudes").children;
  REQUIRE(amplitudes.size() == 16);
  CHECK(member(amplitudes[0], "re").text == "0");
  // e^2 = pi/32
  const JsonValue& by_photon = member(amplitudes[5], "diagrams").children.at(0);
  CHECK(contains(member(by_photon, "re").text, "0.0981747704246810387019576057275"));

  check_refused(command(muons, {"--diagrams", "3"}), "from 1 to 2");
  for (const char* list : {"", "2-1", "1-", "one", "1-2-3", "99999999999999999999"})
    check_refused(command(muons, {"--diagrams", list}), "--diagrams");
  check_refused(command(muons + " QED^2==4", {"--amplitudes"}), "QED==2");
  check_refused(command(muons, {"--amplitudes", "--method", "traces"}), "only the method currents");
  check_refused(command(muons, {"--by-diagram"}), "needs --amplitudes");
}

TEST_CASE("a colour matrix that is too large to list is refused" * doctest::test_suite("slow")) {
  check_refused({"eval", "g g > g g g g g g", "--model", "sm", "--sqrts", "500", "--amplitudes"},
                "5040 colour flows");
}

}  // namespace
}  // namespace helicheck::test
