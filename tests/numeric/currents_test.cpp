#include <doctest/doctest.h>

#include "base/error.h"
#include "base/random.h"
#include "base/text.h"
#include "model/diagrams.h"
#include "numeric/colour/colour_basis.h"
#include "numeric/currents/batch.h"
#include "numeric/currents/colour_correlation.h"
#include "tests/support/json_output.h"
#include "tests/support/physics.h"

namespace helicheck::test {
namespace {

Rational colour_sum(const ColourStructure& structure) {
  const TensorTable tensor({ColourTensor(structure, std::array{0, 1, 2, 3})});
  const ColourBasis basis(tensor);
  return basis.squares().at(0).weight *
         integer_power(basis.components(tensor).at(0).at(0).second.rational(), 2);
}

TEST_CASE("colour sums have their textbook values") {
  using Kind = ColourFactor::Kind;
  CHECK(colour_sum({{Kind::t, {0, 1, 2}}}) == 4);
  CHECK(colour_sum({{Kind::f, {0, 1, 2}}}) == 24);
  CHECK(colour_sum({{Kind::d, {0, 1, 2}}}) == fraction(40, 3));
  CHECK(colour_sum({{Kind::f, {0, 1, -1}}, {Kind::f, {-1, 2, 3}}}) == 72);
  CHECK(colour_sum({{Kind::t, {-1, 0, 1}}, {Kind::t, {-1, 2, 3}}}) == 2);
}

TEST_CASE("colour charge is conserved in the correlations") {
  const WorkingPrecision precision(40);
  const Model model = built_in_model("sm");
  const Process process = parse_process(model, "u g > u g");
  const auto rows =
      colour_correlations(model, process, Kinematics(model, process).random(900, 1, 0).momenta());
  for (const auto& row : rows) CHECK(digits_of_agreement(row[0] + row[1], -row[2] - row[3]) > 35);
  CHECK(digits_of_agreement(rows[1][1] / rows[0][0], to_mp(fraction(9, 4))) > 35);
}

std::string random_settings(Random& random) {
  const auto drawn = [&](const char* name, int low, int high) {
    return ' ' + std::string(name) + '=' + std::to_string(low + random.below(high - low)) + ".37";
  };
  std::string text = std::array{"sm", "rs", "add"}[random.below(3)];
  if (text == "rs")
    text += drawn("m_grav", 50, 900) + drawn("w_grav", 0, 40) + drawn("lambda", 300, 3000);
  if (text == "add") {
    text += drawn("m_grav", 50, 900) + drawn("m_phi", 50, 900) + drawn("ms", 600, 4000) +
            " n=" + std::to_string(2 + random.below(6));
    text += std::string(" kk_sum=") +
            std::array{"exact", "exact", "leading", "grw", "hewett"}[random.below(5)];
  }
  for (const char* name : {"mh", "mt", "mb", "mc", "mtau", "me"}) text += drawn(name, 1, 200);
  for (const char* name : {"wz", "ww", "wh", "wt"}) text += drawn(name, 0, 9);
  return text + drawn("mw", 40, 80) + drawn("mz", 90, 150) + " alpha=1/" +
         std::to_string(20 + random.below(120));
}

Process random_process(const Model& model, Random& random) {
  const int legs = 4 + random.below(2);
  while (true) {
    std::string text;
    for (int leg = 0; leg < legs; ++leg)
      text += model.particles[random.below(model.particles.size())].name + (leg == 1 ? " > " : " ");
    try {
      Process process = parse_process(model, text);
      require_diagrams(model, model.vertices, process);
      return process;
    } catch (const InputError&) {
      continue;  // most draws break a conservation law
    }
  }
}

TEST_CASE("the three routes agree to 40 digits on random processes with random parameters" *
          doctest::test_suite("slow")) {
  for (int seed = 0; seed < 60; ++seed) {
    Random random(2026, seed);
    const std::string settings = random_settings(random);
    const Model model = built_in_model(settings);
    const Process process = random_process(model, random);
    INFO(to_string(model, process), " in ", settings);
    const Kinematics kinematics(model, process);
    const Point point = kinematics.random(kinematics.typical_energy(), seed, 0);
    const WorkingPrecision precision(50);
    const Mp currents = true_me2(Method::currents, model, process, point, 42);
    CHECK(digits_of_agreement(currents, true_me2(Method::traces, model, process, point, 42)) >= 40);
    CHECK(digits_of_agreement(currents, true_me2(Method::blocks, model, process, point, 42)) >= 40);
  }
}

TEST_CASE("bounds on orders, exclusions and three fermion lines agree with blocks" *
          doctest::test_suite("slow")) {
  const Model model = built_in_model("rs");
  for (const char* text : {"u u~ > t t~ QED=0", "u u~ > u u~ g QCD=1", "e+ e- > z z / grav h",
                           "u d > u d a QED=1 QTD=0", "e+ e- > e+ e- e+ e- / grav z",
                           "u u > u u u u~ QED=0 / grav", "h > e+ ve e- ve~"}) {
    INFO(text);
    const Process process = parse_process(model, text);
    const Point point = Kinematics(model, process).random(1100, 3, 0);
    CHECK(digits_of_agreement(true_me2(Method::currents, model, process, point, 20),
                              true_me2(Method::blocks, model, process, point, 20)) >= 19);
  }
}

TEST_CASE("every vector unit gives the true value in each lane") {
  const WorkingPrecision precision(40);
  for (const char* text : {"g g > t t~ grav", "e+ e- > w+ w-", "t > b e+ ve"}) {
    const Model model = built_in_model("add ms=1500 n=3");
    const Process process = parse_process(model, text);
    const auto currents = make_matrix_element(Method::currents, model, process);
    for (int unit = 0; unit <= static_cast<int>(best_vector_unit()); ++unit) {
      Batch::Evaluator evaluator(Batch(model, process, {.unit = static_cast<VectorUnit>(unit)}));
      std::vector<Mp> expected;
      for (std::size_t lane = 0; lane < evaluator.lanes(); ++lane) {
        const Momenta<Mp> exact = Kinematics(model, process).random(1200, 5, lane).momenta();
        Momenta<double> momenta;
        for (const FourVector<Mp>& p : exact)
          momenta.emplace_back(to_double(p[0]), to_double(p[1]), to_double(p[2]), to_double(p[3]));
        evaluator.set(lane, momenta);
        expected.push_back(currents->me2(exact, Arithmetic::multiple));
      }
      const double* me2 = evaluator.run();
      for (const Mp& value : expected) CHECK(digits_of_agreement(*me2++, value) > 11);
    }
  }
}

TEST_CASE("the fast summary covers the same points as the verified one, for any number of jobs" *
          doctest::test_suite("slow")) {
  const std::vector<std::string> command{"eval", "g g > g g grav", "--sqrts", "2000", "--points",
                                         "300",  "--summary"};
  const auto with = [&](std::vector<std::string> more) {
    more.insert(more.begin(), command.begin(), command.end());
    return more;
  };
  const JsonValue verified = json_output(command);
  const JsonValue fast = json_output(with({"--double"}));
  CHECK(number_at(fast, "count") == 300);
  for (const char* key : {"min", "mean", "max"})
    CHECK(number_at(fast, key) / number_at(verified, key) == doctest::Approx(1).epsilon(1e-11));
  CHECK(output_of(with({"--double", "--jobs", "1"})) ==
        output_of(with({"--double", "--jobs", "3"})));
}

TEST_CASE(
    "an energy above the cutoff of the tower draws a warning, and one below threshold is refused "
    "in double too") {
  const Scratch scratch;
  const std::string file = scratch.write("p",
                                         "5 0 0 5\n5 0 0 -5\n5 3 0 4\n5 -3 0 -4\n5e3 0 0 5e3\n5e3 "
                                         "0 0 -5e3\n5e3 3e3 0 4e3\n5e3 -3e3 0 -4e3\n");
  CHECK(contains(run_helicheck({"eval", "a a > a a", "--momenta", file}).err, "out of its range"));
  CHECK(contains(run_helicheck({"eval", "a a > a a", "--sqrts", "2600"}).err, "out of its range"));
  CHECK(run_helicheck({"eval", "a a > a a", "--sqrts", "2400", "--model", "add"}).err.empty());
  check_refused({"eval", "e+ e- > t t~", "--sqrts", "300", "--double", "--summary"}, "threshold");
}

TEST_CASE("only a left-handed electron makes a neutrino, and the shares add up") {
  const JsonValue output = json_output(
      {"eval", "e- u > ve d", "--model", "sm", "--sqrts", "300", "--cos", "0.2", "--helicities"});
  const auto& shares = member(first_point(output), "helicities").children;
  REQUIRE(shares.size() == 16);
  CHECK(member(shares[0], "helicities").children[0].text == "-0.5");
  CHECK(member(shares[0], "me2").text == member(first_point(output), "me2").text);
  for (const JsonValue& share : std::span(shares).subspan(1))
    CHECK(member(share, "me2").text == "0");
}

TEST_CASE("momenta along the axes and at rest are as good as any") {
  const Model model = built_in_model("rs");
  for (const char* text : {"t t~ > z grav", "grav > w+ w-"}) {
    const Process process = parse_process(model, text);
    for (const int cosine : {-1, 0, 1}) {
      const Point point = Kinematics(model, process).at_angle(900, cosine);
      const Mp traces = true_me2(Method::traces, model, process, point, 20);
      CHECK(digits_of_agreement(true_me2(Method::currents, model, process, point, 20), traces) >=
            19);
      CHECK(digits_of_agreement(make_matrix_element(Method::currents, model, process)
                                    ->me2(point.momenta(), Arithmetic::float64),
                                traces) >= 12);
    }
  }
}

}  // namespace
}  // namespace helicheck::test
