#include <doctest/doctest.h>

#include <cmath>

#include "helicheck/helicheck.h"
#include "tests/support/program.h"

namespace helicheck::test {
namespace {

TEST_CASE("the library evaluates, derives and checks") {
  const v1::Model model("sm", {{"alpha", "1/100"}});
  CHECK(model.parameter("alpha") == 0.01);
  CHECK(model.warnings().empty());
  const v1::Process process(model, "e+ e- > a a");
  const v1::Momenta right_angle{{5, 0, 0, 5}, {5, 0, 0, -5}, {5, 3, 4, 0}, {5, -3, -4, 0}};
  for (const v1::Method method : {v1::Method::currents, v1::Method::traces, v1::Method::blocks}) {
    // 32 pi^2 alpha^2
    CHECK(v1::Amplitude(process, method).me2(right_angle, 20) == "0.031582734083485947580");
  }
  CHECK(process.has_formula("e^4*(t/u + u/t)"));
  CHECK(!process.has_formula("2*" + process.formula()));
  CHECK(process.check().passed);
  CHECK(model.check_reference(source_path("reference_data/kk_scalar.json")).checks.size() == 9);
}

TEST_CASE("the library judges a function, and reports bad input as its own error") {
  const v1::Process process(v1::Model("sm"), "e+ e- > a a");
  const v1::Amplitude amplitude(process);
  CHECK(process.compare([&](const v1::Momenta& p) { return amplitude.me2(p); }, 100, 1e-12, 3)
            .passed);
  CHECK(!process.compare([](const v1::Momenta&) { return NAN; }, 100, 1e-12, 3).passed);
  const v1::Report doubled =
      process.compare([&](const v1::Momenta& p) { return 2 * amplitude.me2(p); }, 100, 1e-12, 3);
  CHECK(!doubled.passed);
  CHECK(contains(doubled.suspects.at(0), "identical"));
  CHECK_THROWS_AS(v1::Model("nonsense"), v1::Error);
  CHECK_THROWS_AS(amplitude.me2({{NAN, 0, 0, 0}}), v1::Error);
}

TEST_CASE("the library gives arrays, amplitudes, widths and cross sections") {
  const v1::Model model("sm");
  const v1::Process process = v1::Process::expand(model, "e+ e- > l+ l-").back();
  std::vector<double> momenta(48);
  std::vector<double> values(3);
  process.random_points(500, 1, 0, 3, momenta.data());
  v1::FastAmplitude(process).me2(momenta.data(), 3, values.data());
  const v1::Momenta last = process.random_point(500, 1, 2);
  CHECK(values[2] / v1::Amplitude(process).me2(last) == doctest::Approx(1).epsilon(1e-12));

  const v1::HelicityAmplitudes amplitudes(process);
  double sum = 0;
  for (const std::complex<double>& value : amplitudes.values(last)) sum += std::norm(value);
  CHECK(amplitudes.average() * sum / values[2] == doctest::Approx(1).epsilon(1e-12));

  const v1::Process decay(model, "t > b w+");
  CHECK(decay.xsec(0).value == doctest::Approx(model.widths("t").total.value).epsilon(1e-9));
  CHECK(decay.derive("width = " + model.widths("t").channels.at(0).formula).comparison->identical);
  const v1::Amplitude photons(v1::Process(model, "e+ e- > a a"));
  const std::array<std::string, 4> up{"1/3", "0", "0", "1/3"};
  const std::array<std::string, 4> down{"1/3", "0", "0", "-1/3"};
  CHECK_THROWS_AS(photons.exact_me2({up, down, up, down}, 10), v1::PoleError);
}

TEST_CASE("the library lists, draws and selects diagrams") {
  const v1::Process process(v1::Model("sm"), "e+ e- > ve ve~");
  const v1::Process exchange = process.with_diagrams({2});
  REQUIRE(process.diagrams().size() == 2);
  REQUIRE(exchange.diagrams().size() == 1);
  const v1::Process::Diagram diagram = exchange.diagrams().front();
  CHECK(diagram.number == 2);
  CHECK(diagram.propagators.at(0).t_channel);
  CHECK(contains(exchange.diagrams_svg(), "(2) QED=2"));
  CHECK(!contains(exchange.diagrams_tikz(), "(1) QED=2"));
  const v1::Momenta point = process.random_point(200, 1, 0);
  CHECK(v1::Amplitude(exchange).me2(point) ==
        v1::Amplitude(v1::Process(v1::Model("sm"), "e+ e- > ve ve~ / z")).me2(point));
  CHECK_THROWS_AS(process.with_diagrams({3}), v1::Error);
}

TEST_CASE("the host can break into the set-up of a process, and try again") {
  struct Stop {};
  const v1::Process process(v1::Model("sm"), "g g > g g");
  const v1::Amplitude amplitude(process);
  const v1::Momenta point = process.random_point(200, 1, 0);
  v1::set_interrupt_check([] { throw Stop(); });
  CHECK_THROWS_AS(amplitude.me2(point), Stop);
  v1::set_interrupt_check({});
  CHECK(amplitude.me2(point) == v1::Amplitude(process, v1::Method::traces).me2(point));
}

}  // namespace
}  // namespace helicheck::test
