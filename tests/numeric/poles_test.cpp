#include <doctest/doctest.h>

#include "base/error.h"
#include "base/text.h"
#include "numeric/integration/cross_section.h"
#include "tests/ufo/models.h"

namespace helicheck::test {
namespace {

using CutTexts = std::vector<std::string>;

Integral rough_integral_under(const Model& model, const std::string& text, const Rational& sqrts,
                              const CutTexts& cuts) {
  const Process process = parse_process(model, text);
  IntegrationRequest request{.sqrts = sqrts, .rtol = 0.5};
  for (const std::string& cut : cuts) request.cuts.push_back(parse_cut(cut, process));
  return integrate(model, process, request);
}

std::string divergence_of(const Model& model, const std::string& text, const Rational& sqrts,
                          const CutTexts& cuts = {}) {
  try {
    rough_integral_under(model, text, sqrts, cuts);
  } catch (const InputError& error) {
    return error.what();
  }
  return "finite";
}

/// It is refused for this cause, and finite under the cuts that the message advises.
void check_advice(const Model& model, const std::string& text, const Rational& sqrts, CutTexts cuts,
                  const std::string& cause) {
  const std::string message = divergence_of(model, text, sqrts, cuts);
  CAPTURE(message);
  REQUIRE(contains(message, cause));
  const auto pieces = split(message, '"');
  for (std::size_t i = 1; i < pieces.size(); i += 2) cuts.emplace_back(pieces[i]);
  CHECK(rough_integral_under(model, text, sqrts, cuts).total.value > 0);
}

TEST_CASE("a t-channel line on its mass shell is found, and the advised cut removes it") {
  const Model model = built_in_model("sm");
  check_advice(model, "z e- > e- z", 300, {"pt(3)>1"}, "leg 1 (z) can decay");
  check_advice(model, "e- z > e- z", 135, {}, "leg 2 (z) can decay");
  check_advice(built_in_model("add"), "z e- > e- grav", 500, {}, "can decay");
  // Below s = 2 mz^2 the exchanged electron is too heavy everywhere.
  CHECK(divergence_of(model, "z e- > e- z", 128) == "finite");
  CHECK(divergence_of(model, "t t~ > b b~", 500) == "finite");
}

TEST_CASE("the pole of a muon beam is found in its tiny corner" * doctest::test_suite("slow")) {
  const char* process = "mu+ mu- > w+ e- ve~";
  const Model model = built_in_model("sm mmu=0.10566");
  check_advice(model, process, 150, {}, "leg 2 (mu-) can decay into it and legs 4,5");
  // m(4,5)^2 reaches mmu^2 (1 - mw^2/s) on the pole, which is (0.0892 GeV)^2.
  CHECK(contains(divergence_of(model, process, 150, {"m(4,5)>0.089"}), "can decay"));
  CHECK(divergence_of(model, process, 150, {"m(4,5)>0.0895"}) == "finite");
  CHECK(contains(divergence_of(built_in_model("sm mmu=1e-6"), process, 150), "can decay"));
}

TEST_CASE("narrow cuts do not hide a divergence" * doctest::test_suite("slow")) {
  const CutTexts windows{"abs(m(3,4)-91)<0.01", "abs(E(3)-200)<0.1"};
  const Model model = built_in_model("sm");
  CHECK(contains(divergence_of(model, "e+ e- > mu+ mu- a", 1000, windows),
                 R"(is along a beam; try --cut "abs(cos(5))<0.9")"));
  CHECK(contains(divergence_of(built_in_model("sm wz=0"), "e+ e- > mu+ mu- h", 1000,
                               {"abs(cos(5)-0.3)<1e-4", "abs(cos(3)-0.1)<1e-3"}),
                 "has no width"));
  check_advice(model, "e+ e- > e+ e-", 1000, {"cos(3)>0.95"}, "along a beam");
  check_advice(model, "e+ e- > mu+ mu- a", 1000, {}, "collinear");
}

TEST_CASE("a very light line without a width has its pole found") {
  const Model model = built_in_model("sm mh=1e-5 wh=0 me=1e-6");
  CHECK(contains(divergence_of(model, "t t~ > z e+ e- / a z", 1000),
                 "the h that decays into legs 4,5"));
}

TEST_CASE("the poles of a custom propagator are the zeros of its denominator" *
          doctest::test_suite("slow")) {
  const auto with_denominator = [](const std::string& denominator) {
    ModelFolder folder;
    folder
        .write("propagators.py",
               "from object_library import all_propagators, Propagator\n"
               "S = Propagator('S', '1', '" +
                   denominator + "')\n")
        .append("parameters.py",
                "MX = Parameter('MX', 'external', 'real', 900., 'M', 'MASS', [ 50 ])")
        .append("particles.py",
                "import propagators as Prop\n"
                "x = Particle(50, 'x', 'x', 1, 1, Param.MX, Param.ZERO, 'x', 'x', 0, propagator = "
                "Prop.S)")
        .add_vertex("x s__minus__ s__plus__", "1,1,1", "1", "1j")
        .add_vertex("e__plus__ e__minus__ x", "2,2,1", "Identity(2,1)", "1j");
    return folder.load();
  };
  const char* process = "E+ E- > s+ s- A / A s+";
  const CutTexts cuts{"pt(5)>10"};
  CHECK(divergence_of(with_denominator("P(-1,id)*P(-1,id) - Mass(id)**2"), process, 500, cuts) ==
        "finite");
  CHECK(contains(
      divergence_of(with_denominator("(P(-1,id)*P(-1,id))**2 - 400**4"), process, 500, cuts),
      "abs(m(3,4)-400)"));
  const Model cubic = with_denominator("(P(-1,id)*P(-1,id))**3 + 1");
  CHECK(any_contains(rough_integral_under(cubic, process, 500, cuts).warnings, "may have a pole"));
}

}  // namespace
}  // namespace helicheck::test
