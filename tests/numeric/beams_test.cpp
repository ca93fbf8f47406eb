#include <doctest/doctest.h>

#include <numbers>

#include "model/beam_helicity.h"
#include "numeric/integration/cross_section.h"
#include "tests/ufo/models.h"

namespace helicheck::test {
namespace {

double sigma_with(const Model& model, const std::string& process, const Rational& sqrts,
                  const GivenPolarisations& polarisation = {}) {
  return integrate(model, parse_process(model, process),
                   {.sqrts = sqrts, .polarisation = polarisation})
      .total.value;
}

TEST_CASE("a neutrino beam has its one helicity, and the output says so") {
  const Model model = built_in_model("sm");
  const double sw2 = 1 - std::pow(80.419 / 91.188, 2);
  const double fermi = std::numbers::pi / (128 * std::numbers::sqrt2 * 80.419 * 80.419 * sw2);
  const double sigma = fermi * fermi / std::numbers::pi * 3.893793721e8;
  CHECK(sigma_with(model, "vm e- > mu- ve", 1) / sigma == doctest::Approx(1).epsilon(2e-4));
  CHECK(sigma_with(model, "e- ve~ > mu- vm~", 1) / sigma == doctest::Approx(1.0 / 3).epsilon(1e-3));
  CHECK(sigma_with(model, "vm e- > mu- ve", 1, {0, 0}) / sigma ==
        doctest::Approx(0.5).epsilon(2e-4));
  CHECK(sigma_with(model, "vm vm~ > e+ e-", 1) ==
        doctest::Approx(4 * sigma_with(model, "vm vm~ > e+ e-", 1, {0, 0})));

  CHECK(
      contains(output_of({"xsec", "vm e- > mu- ve", "--sqrts", "1"}), "leg 1 (vm) is left-handed"));
  CHECK(contains(output_of({"derive", "vm e- > mu- ve"}), "averaged over two helicities"));
  CHECK(contains(run_helicheck({"eval", "vm e- > mu- ve", "--sqrts", "1"}).err, "two helicities"));
}

TEST_CASE("the vertices decide whether a beam has one helicity") {
  const auto helicities = [](const std::string& structure, const std::string& more = "") {
    ModelFolder folder;
    folder
        .append(
            "particles.py",
            "f = Particle(70, 'f', 'f~', 2, 1, Param.ZERO, Param.ZERO, 'f', 'f', 0)\nfb = f.anti()")
        .add_vertex("fb f a", "2,2,3", structure, "1j*ee");
    if (!more.empty()) folder.add_vertex("fb f a", "2,2,3", more, "1j*ee");
    const Model model = folder.load();
    return std::pair(only_helicity(model, model.particle_named("f")).value_or(0),
                     only_helicity(model, model.particle_named("f~")).value_or(0));
  };
  CHECK(helicities("Gamma(3,2,-1)*ProjM(-1,1)") == std::pair(-1, 1));
  CHECK(helicities("Gamma(3,2,1) + Gamma(3,2,-1)*Gamma5(-1,1)") == std::pair(1, -1));
  CHECK(helicities("Gamma(3,2,1)") == std::pair(0, 0));
  CHECK(helicities("Gamma(3,2,-1)*ProjM(-1,1)", "Gamma(3,2,-1)*ProjP(-1,1)") == std::pair(0, 0));
}

TEST_CASE("a polarised beam of three states has a share in its highest or lowest helicity") {
  const Model model = built_in_model("sm");
  const auto sigma = [&](const Rational& degree) {
    return sigma_with(model, "w+ e- > ve h", 300, {degree, 0});
  };
  CHECK(sigma(fraction(1, 4)) == doctest::Approx(0.75 * sigma(0) + 0.25 * sigma(1)));
  CHECK(sigma(1) + sigma(-1) < 3 * sigma(0));
  CHECK(sigma(1) != doctest::Approx(sigma(-1)).epsilon(0.01));
}

TEST_CASE("a user who chose no model is told of KK exchange") {
  const char* note = "exchange of KK";
  CHECK(contains(output_of({"xsec", "u u~ > t t~", "--sqrts", "2000"}), note));
  CHECK(contains(run_helicheck({"eval", "u u~ > t t~", "--sqrts", "2000"}).err, note));
  CHECK_FALSE(
      contains(output_of({"xsec", "u u~ > t t~", "--sqrts", "2000", "--model", "add"}), note));
  CHECK_FALSE(contains(output_of({"xsec", "u d~ > t b~", "--sqrts", "2000"}), note));
}

}  // namespace
}  // namespace helicheck::test
