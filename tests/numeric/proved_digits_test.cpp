#include "base/proved_digits.h"

#include <doctest/doctest.h>
#include <fmt/core.h>

#include "bench/hard_points.h"
#include "model/values.h"
#include "numeric/tower.h"
#include "tests/support/json_output.h"
#include "tests/ufo/models.h"

namespace helicheck::test {
namespace {

/// Scalars x and s with the vertex x s s of strength i g, so that |M|^2 of x > s s is |g|^2/2.
class ScalarToy : public ModelFolder {
 public:
  explicit ScalarToy(const std::string& g) {
    int code = 0;
    for (const char* input : {"r=1e-20", "mpl=1e-20", "k=1000", "a=1", "b=1", "mx=100", "ml=10"}) {
      const std::string text = input;
      append("parameters.py",
             fmt::format("{0} = Parameter('{0}', 'external', 'real', {1}, 't', 'TOY', [{2}])",
                         text.substr(0, text.find('=')), text.substr(text.find('=') + 1), ++code));
    }
    append("parameters.py", fmt::format("g = Parameter('g', 'internal', 'real', '{}', 'g')", g));
    append("particles.py",
           "x = Particle(51, 'x', 'x', 1, 1, Param.mx, Param.ZERO, 'x', 'x', 0)\n"
           "s = Particle(52, 's', 's', 1, 1, Param.ml, Param.ZERO, 's', 's', 0)");
    add_vertex("x s s", "1,1,1", "1", "g*1j");
  }

  std::vector<std::string> eval(const std::vector<std::string>& more = {}) const {
    std::vector<std::string> command{"eval", "x > s s", "--model", path(), "--jobs", "1"};
    command.insert(command.end(), more.begin(), more.end());
    return command;
  }

  std::string me2(const std::vector<std::string>& more = {}) const {
    return member(first_point(json_output(eval(more))), "me2").text;
  }
};

TEST_CASE("no printed digit is wrong at hard points" * doctest::test_suite("slow")) {
  const hard_points::Tally tally =
      hard_points::sweep(source_path("reference_data/closed_forms.json"), 1120, 11, 6);
  CHECK(tally.points == 1120 + 2 * 102);
  CHECK(tally.poles > 20);
  for (const std::string& wrong : tally.wrong) FAIL_CHECK(wrong);
}

TEST_CASE("the sweep of hard points notices a slip in the fortieth digit") {
  ReferenceCase form = read_reference_file(source_path("reference_data/closed_forms.json")).front();
  Expr& formula = std::get<ReferenceCase::Formula>(form.claim).formula;
  formula = formula * Rational(1 + integer_power(10, -40));
  hard_points::Family family(form, "450");
  hard_points::Tally tally;
  for (int index = 45; index < 56; ++index) family.compare(1, index, Method::currents, tally);
  CHECK(std::ssize(tally.wrong) == tally.points - tally.poles);
  CHECK(!tally.wrong.empty());
}

TEST_CASE("zero over zero is a pole, at every number of digits and by every method") {
  const Model model = built_in_model("rs");
  const Process process = parse_process(model, "e+ e- > a grav");
  const Point forward = Kinematics(model, process).at_angle(1000, 1);
  for (const Method method :
       {Method::currents, Method::traces, Method::blocks, Method::blocks_spinors}) {
    const auto element = make_matrix_element(method, model, process);
    for (int digits = 5; digits <= 60; ++digits)
      CHECK_THROWS_AS(element->true_values(forward, digits, Shares::none), PoleError);
  }
}

TEST_CASE("a term that a fixed precision would drop is kept" * doctest::test_suite("slow")) {
  for (const char* method : {"currents", "traces"}) {
    for (const char* small : {"r", "mpl", "1e-20"}) {
      const ScalarToy toy(fmt::format("1 + (cmath.sqrt(1 + {0}**4) - 1)/{0}**4", small));
      CHECK(toy.me2({"--method", method}) == "1.12500000000000");
    }
    CHECK(ScalarToy("cmath.cosh(k) - cmath.sinh(k)").me2({"--method", method, "--digits", "5"}) ==
          "1.2883e-869");
    ScalarToy two_vertices("cmath.cosh(k)");
    two_vertices.add_vertex("x s s", "1,1,1", "1", "-cmath.sinh(k)*1j");
    CHECK(two_vertices.me2({"--method", method, "--digits", "5"}) == "1.2883e-869");
  }
  CHECK(ScalarToy("a - b").me2({"--set", "a=1+1e-160", "--digits", "3"}) == "5.00e-321");
}

TEST_CASE("a branch is taken and a vertex dropped only on a proof" * doctest::test_suite("slow")) {
  const ScalarToy choice("(1 if a > b else 2)");
  CHECK(choice.me2({"--set", "a=1+1e-70"}) == "0.500000000000000");
  CHECK(choice.me2() == "2.00000000000000");

  const std::string provable = "cmath.sqrt(r*cmath.pi)*cmath.sqrt(k) - cmath.sqrt(r*k*cmath.pi)";
  const Model without_vertex = ScalarToy(provable).load();
  CHECK(without_vertex.vertices.size() == 3);
  CHECK(without_vertex.warnings.empty());

  const std::string unprovable = "cmath.log(6*a) - cmath.log(2) - cmath.log(3)";
  const ScalarToy kept(unprovable);
  CHECK(any_contains(kept.load().warnings, "cannot decide whether g is zero"));
  const JsonValue output = json_output(kept.eval());
  CHECK(member(first_point(output), "me2").text == "0");
  CHECK(decimal_exponent(Mp(member(first_point(output), "bound").text)) < -1000);
  const JsonValue listing = json_output({"model", "--model", kept.path()});
  CHECK(member(member(listing, "derived"), "g").text == "0");
  CHECK(Mp(member(member(listing, "bounds"), "g").text) > 0);
  check_refused(ScalarToy("1 if " + unprovable + " > 0 else 2").eval(), "cannot be decided");
}

TEST_CASE("a condition on the momenta is decided by a proof, or else refused") {
  const auto toy_with = [](const std::string& condition) {
    auto toy = std::make_unique<ScalarToy>("1");
    toy->append("form_factors.py",
                "from object_library import all_form_factors, FormFactor\n"
                "F = FormFactor(name='F', type='real', value='(2 if " +
                    condition + " else 1)')");
    toy->add_vertex("x s s", "1,1,1", "F", "1j");
    return toy;
  };
  CHECK(toy_with("P(-1,1)**2 >= mx**2")->me2({"--set", "mx=100.1"}) == "4.50000000000000");
  CHECK(toy_with("P(-1,1)**2 > mx**2")->me2({"--set", "mx=100.1"}) == "2.00000000000000");
  const auto toy = toy_with("P(-1,1)**2 > 4*mx**2");
  check_refused({"eval", "s s > s s", "--model", toy->path(), "--sqrts", "200"},
                "cannot be decided");
}

TEST_CASE("a value beside a tie is rounded to its own side, wherever it is printed" *
          doctest::test_suite("slow")) {
  // |M|^2 = 1.125 (1 +- 1e-60)
  for (const auto& [sign, rounded] : {std::pair("+", "1.13"), std::pair("-", "1.12")}) {
    const ScalarToy toy(fmt::format("1.5*cmath.sqrt(1 {} r**3)", sign));
    CHECK(toy.me2({"--digits", "3"}) == rounded);
    const JsonValue summary =
        json_output(toy.eval({"--digits", "3", "--points", "2", "--summary"}));
    for (const char* key : {"min", "mean", "max"}) CHECK(member(summary, key).text == rounded);
    std::vector<std::string> precision = toy.eval({"--digits", "3", "--cos", "0.5"});
    precision.front() = "precision";
    CHECK(member(first_point(json_output(precision)), "me2").text == rounded);
  }
}

TEST_CASE("the output says what is proved, and bounds a zero") {
  const std::vector<std::string> command{"eval",    "g g > g g", "--model",     "sm",
                                         "--sqrts", "100",       "--helicities"};
  CHECK(contains(output_of(command), "15 digits, proved"));
  const JsonValue output = json_output(command);
  int zeros = 0;
  for (const JsonValue& share : member(first_point(output), "helicities").children) {
    if (member(share, "me2").text != "0") continue;
    ++zeros;
    CHECK(Mp(member(share, "bound").text) < power_of_ten(-800));
  }
  CHECK(zeros == 10);
  CHECK(contains(output_of({"eval", "e+ e- > a a", "--model", "sm", "--sqrts", "9", "--method",
                            "traces", "--json"}),
                 "\"proved\": false"));
}

TEST_CASE("a channel that is open by a hair has its width") {
  const ScalarToy toy("1");
  const JsonValue table =
      json_output({"width", "x", "--model", toy.path(), "--set", "mx=20+2e-199", "--digits", "5"});
  // beta/(32 pi M), with beta = sqrt(2e-200)
  CHECK(member(table, "total").text == "7.0337e-104");
}

TEST_CASE("given momenta define one point, which is on shell and conserved to any precision") {
  const Model model = built_in_model("sm");
  Random random(4);
  for (const char* text : {"e+ e- > mu+ mu- a", "g g > t t~ g g", "w+ w- > z h", "t > b e+ ve"}) {
    const Process process = parse_process(model, text);
    const Kinematics kinematics(model, process);
    Momenta<Rational> given;
    for (const FourVector<Mp>& p : kinematics.random(900, random.bits(), 0).momenta()) {
      FourVector<Rational>& rounded = given.emplace_back();
      for (int mu = 0; mu < 4; ++mu) rounded[mu] = require_decimal(to_decimal(p[mu], 5), "");
    }
    const ProjectedPoint projected = kinematics.nearest(given, "");
    CHECK((projected.move > 0 && projected.move < 1e-4));
    const Momenta<Ball> coarse = projected.point.enclosure();
    const WorkingPrecision precision(300);
    const Momenta<Ball> fine = projected.point.enclosure();
    FourVector<Ball> excess;
    for (int leg = 0; leg < process.legs(); ++leg) {
      excess += process.is_incoming(leg) ? fine[leg] : -fine[leg];
      const Ball mass = Encloser().ball(kinematics.exact_masses()[leg]);
      CHECK((dot(fine[leg], fine[leg]) - mass * mass).contains_zero());
      for (int mu = 0; mu < 4; ++mu) CHECK(coarse[leg][mu].overlaps(fine[leg][mu]));
    }
    for (const Ball& part : excess.components)
      CHECK((part.contains_zero() && part.magnitude() < -290));
  }
}

TEST_CASE("rounded momenta on a pole stay on it") {
  const Scratch scratch;
  const std::string along_beam = scratch.write(
      "points.txt", "50 0 0 50\n50 0 0 -50\n40 38.73 0 -10\n40 -38.73 0 -10\n20 0 0 20\n");
  check_refused({"eval", "e+ e- > mu+ mu- a", "--model", "sm", "--momenta", along_beam}, "pole");
}

TEST_CASE("the ball of a tower sum holds its value at a far higher precision") {
  for (const char* n : {"1", "2", "3", "4", "7", "30"}) {
    const Model model = built_in_model(std::string("add ms=1 n=") + n);
    for (const char* text : {"-1e40", "-2.1", "-1.9", "-1e-30", "1e-30", "0.999", "1.001", "2.1"}) {
      // The ball is off centre, so that the bounds on the slope are put to the test.
      const Rational p2 = require_decimal(text, "");
      const WorkingPrecision low(40);
      const Ball error(Rational(p2 / integer_power(10, 25)));
      const Complex<Ball> ball =
          EnclosedTower(TowerSum::exact, model.parameters)((Ball(p2) + error).widened(error));
      const WorkingPrecision high(300);
      const Complex<Mp> value = Tower<Mp>(TowerSum::exact, model.parameters)(to_mp(p2));
      INFO("n ", n, ", p^2 ", text);
      CHECK((ball.re.overlaps(Ball(value.re)) && ball.im.overlaps(Ball(value.im))));
      CHECK(ball.re.correct_digits() > 15);
    }
  }
  // In the forward direction t is a ball around zero, where the sum is finite only for n > 2.
  const auto forward = [](const std::string& n, const char* method) {
    return std::vector<std::string>{"eval", "a h > a h", "--sqrts", "1000",     "--cos",
                                    "1",    "--set",     "n=" + n,  "--method", method};
  };
  CHECK(member(first_point(json_output(forward("3", "currents"))), "me2").text ==
        member(first_point(json_output(forward("3", "blocks"))), "me2").text);
  check_refused(forward("2", "currents"), "pole");
}

}  // namespace
}  // namespace helicheck::test
