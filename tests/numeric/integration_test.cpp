#include <doctest/doctest.h>

#include <cstdlib>
#include <numbers>

#include "analysis/widths.h"
#include "base/text.h"
#include "base/text_file.h"
#include "numeric/integration/cross_section.h"
#include "tests/support/json_output.h"
#include "tests/support/physics.h"

namespace helicheck::test {
namespace {

Estimate integral_of(const std::string& settings, const std::string& text,
                     IntegrationRequest request, const std::vector<std::string>& cuts = {}) {
  const Model model = built_in_model(settings);
  const Process process = parse_process(model, text);
  for (const std::string& cut : cuts) request.cuts.push_back(parse_cut(cut, process));
  return integrate(model, process, request).total;
}

/// 4 pi alpha^2/(3 s) at 100 GeV, in pb.
constexpr double point_cross_section = 4 * std::numbers::pi / (3 * 128 * 128 * 1e4) * 3.893793721e8;

TEST_CASE("quadrature gives the textbook muon cross section, in narrow windows too") {
  const std::string process = "e+ e- > mu+ mu- / z";
  CHECK(integral_of("sm", process, {100}).value ==
        doctest::Approx(point_cross_section).epsilon(1e-10));
  const double window = integral_of("sm", process, {100}, {"abs(cos(3) - 0.3) < 1e-6"}).value;
  CHECK(window / point_cross_section / (0.375 * 1.09 * 2e-6) == doctest::Approx(1).epsilon(1e-7));
  CHECK(integral_of("sm", process,
                    {.sqrts = 100, .polarisation = {fraction(3, 10), fraction(-8, 10)}})
            .value == doctest::Approx(1.24 * point_cross_section).epsilon(1e-10));
}

TEST_CASE("an electron mass makes the collinear peak finite, and it is resolved") {
  const double logarithm = std::log(1e4 / (0.000511 * 0.000511));
  CHECK(integral_of("sm me=0.000511", "e+ e- > a a", {100}).value ==
        doctest::Approx(1.5 * point_cross_section * (logarithm - 1)).epsilon(1e-5));
}

TEST_CASE("rounding is neither integrated as a signal nor left in the result") {
  CHECK(integral_of("add", "e+ e- > a phi", {1000}).value == 0);
  // At a fixed angle the cross section of the Standard Model falls as 1/s.
  const auto scaled = [](int sqrts) {
    return integral_of("sm wh=0", "w+ w- > z z", {sqrts}, {"abs(cos(3))<0.5"}).value * sqrts *
           sqrts;
  };
  CHECK(scaled(1'000'000'000) / scaled(10'000'000) == doctest::Approx(1).epsilon(1e-7));
  check_refused({"xsec", "w+ w- > z z h", "--model", "sm", "--set", "wh=0", "--set", "wz=0",
                 "--set", "ww=0", "--sqrts", "1e7"},
                "cancellations");
  check_refused({"xsec", "e+ e- > z h", "--sqrts", "1e400"}, "limits");
}

TEST_CASE("decays give widths") {
  const Model model = built_in_model("sm");
  const auto width = [&](const char* text) {
    return to_double(two_body_width(model, parse_process(model, text)));
  };
  CHECK(integral_of("sm", "t > b w+", {}).value ==
        doctest::Approx(width("t > b w+")).epsilon(1e-12));
  const double narrow = width("t > b w+") * width("w+ > e+ ve") / 1e-4;
  CHECK(integral_of("sm ww=1e-4", "t > b e+ ve", {}).value ==
        doctest::Approx(narrow).epsilon(1e-5));
}

TEST_CASE("over 100 seeds the Monte Carlo pulls have unit width" * doctest::test_suite("slow")) {
  const std::vector<std::string> cuts{"E(3)>10", "abs(cos(3))<0.9"};
  const double known = integral_of("add n=2", "e+ e- > a grav", {1000}, cuts).value;
  double sum = 0;
  double squares = 0;
  for (std::uint64_t seed = 1; seed <= 100; ++seed) {
    const Estimate estimate = integral_of(
        "add n=2", "e+ e- > a grav",
        {.sqrts = 1000, .rtol = 0.003, .integrator = Integrator::monte_carlo, .seed = seed}, cuts);
    const double pull = (estimate.value - known) / estimate.error;
    sum += pull;
    squares += pull * pull;
  }
  // Three standard deviations of the mean and of the width.
  CHECK(std::abs(sum / 100) < 0.3);
  CHECK(std::abs(std::sqrt(squares / 100) - 1) < 0.21);
}

TEST_CASE("four fermions through two narrow resonances give the product of the branching ratios" *
          doctest::test_suite("slow")) {
  const Model model = built_in_model("sm");
  const double branching =
      to_double(two_body_width(model, parse_process(model, "w+ > e+ ve"))) / 1e-3;
  const double expected = integral_of("sm", "e+ e- > w+ w-", {300}).value * branching * branching;
  const Estimate found =
      integral_of("sm ww=1e-3 mtau=0", "e+ e- > ta+ vt mu- vm~", {.sqrts = 300, .rtol = 0.005}, {});
  CHECK(std::abs(found.value - expected) < 4 * found.error + 1e-3 * expected);
}

TEST_CASE("a fixed width does not blow up the light end of a tower") {
  const double with_width = integral_of("add n=1", "e+ e- > z grav", {1000}).value;
  CHECK(with_width / integral_of("add n=1 wz=0", "e+ e- > z grav", {1000}).value ==
        doctest::Approx(1).epsilon(1e-4));
}

TEST_CASE("a seed gives the same bytes for any number of jobs, and the bins add up" *
          doctest::test_suite("slow")) {
  std::vector<std::string> command{"xsec",    "e+ e- > z h a", "--model", "sm",
                                   "--sqrts", "500",           "--cut",   "pt(5)>10",
                                   "--rtol",  "0.01",          "--hist",  "m(3,4):5:250:450",
                                   "--json",  "--jobs",        "1"};
  const std::string alone = output_of(command);
  command.back() = "3";
  CHECK(output_of(command) == alone);
  const JsonValue output = parse_json(alone, "output");
  const JsonValue& histogram = member(output, "histograms").children.at(0);
  double sum = number_at(member(histogram, "underflow"), "sigma_pb") +
               number_at(member(histogram, "overflow"), "sigma_pb");
  for (const JsonValue& bin : member(histogram, "bins").children) sum += number_at(bin, "sigma_pb");
  CHECK(sum / number_at(output, "sigma_pb") == doctest::Approx(1).epsilon(1e-10));
}

TEST_CASE("a divergent cross section is refused with a cut that mends it" *
          doctest::test_suite("slow")) {
  const auto refused = [](const std::string& process, std::vector<std::string> more,
                          const std::string& remedy) {
    more.insert(more.begin(), {"xsec", process, "--sqrts", "1000"});
    check_refused(more, remedy);
  };
  refused("e+ e- > e+ e-", {}, R"(--cut "abs(cos(3))<0.9")");
  refused("e+ e- > e+ e-", {"--cut", "cos(3)>-0.9"}, "diverges");
  refused("e+ e- > a grav", {"--cut", "abs(cos(3))<0.9"}, R"(--cut "E(3)>10")");
  refused("e+ e- > a grav", {"--cut", "E(3)>10"}, "along a beam");
  refused("e+ e- > mu+ mu- a", {"--cut", "pt(5)>10", "--cut", "m(3,4)>10"}, R"(--cut "m(3,5)>10")");
  refused("e+ e- > t t~ g", {}, "leg 5 (g) is soft");
  refused("e+ e- > mu+ mu- h", {"--set", "wz=0"}, "has no width");
  refused("e+ e- > mu+ mu-", {"--set", "wz=0", "--set", "mz=1000"}, "pole");
  refused("e+ e- > mu+ mu-", {"--cut", "pt(7)>1"}, "not a final leg");
  refused("e+ e- > mu+ mu-", {"--cut", "pt(3)"}, "expected a comparison");
  refused("e+ e- > mu+ mu-", {"--hist", "pt(3):10:5:1"}, "low edge");
  CHECK(integral_of("sm", "e+ e- > e+ e-", {1000}, {"pt(3)>0.001"}).value > 1e10);
}

TEST_CASE("a scan gives a table, a CSV file and a plot in which text stays text") {
  const Scratch scratch;
  const JsonValue output =
      json_output({"xsec", "e+ e- > t t~", "--scan", "sqrts=300:900:4", "--cut", "cos(3)<0.5",
                   "--csv", scratch.path("t.csv"), "--plot", scratch.path("t.svg")});
  const auto& scan = member(output, "scan").children;
  REQUIRE(scan.size() == 4);
  CHECK(number_at(scan[0], "sigma_pb") == 0);
  CHECK(number_at(scan[1], "sigma_pb") ==
        doctest::Approx(integral_of("add", "e+ e- > t t~", {500}, {"cos(3)<0.5"}).value));
  CHECK(number_at(member(scan[1], "standard_model"), "sigma_pb") ==
        doctest::Approx(integral_of("sm", "e+ e- > t t~", {500}, {"cos(3)<0.5"}).value));
  CHECK(
      read_text_file(scratch.path("t.csv")).starts_with("sqrts,sigma_pb,error_pb\n300,0,0\n500,"));
  const std::string svg = read_text_file(scratch.path("t.svg"));
  for (const char* piece : {"cos(3)&lt;0.5", "Standard Model", ">ratio<", "[GeV]", "[pb]"})
    CHECK(contains(svg, piece));
  CHECK(!contains(svg, "nan"));
}

TEST_CASE("a scan keeps a subprocess that has no diagram at its first point") {
  const JsonValue output =
      json_output({"xsec", "h > l+ l-", "--model", "sm", "--set", "mmu=1", "--scan", "me=0,1"});
  const auto& subprocesses = member(output, "subprocesses").children;
  REQUIRE(subprocesses.size() == 2);
  const auto& electrons = member(subprocesses[1], "scan").children;
  CHECK(number_at(electrons.at(0), "width") == 0);
  CHECK(number_at(electrons.at(1), "width") / number_at(subprocesses[0], "width") ==
        doctest::Approx(1));
}

TEST_CASE("the edge of an underflow is a number in a CSV file") {
  const Scratch scratch;
  output_of({"xsec", "e+ e- > mu+ mu-", "--model", "sm", "--sqrts", "500", "--hist", "cos(3):1:0:1",
             "--csv", scratch.path("h.csv")});
  CHECK(contains(read_text_file(scratch.path("h.csv")), "\ncos(3),-inf,0,"));
}

TEST_CASE("Ctrl-C prints the estimate so far" * doctest::test_suite("slow")) {
  const Scratch scratch;
  const std::string command =
      "timeout --preserve-status -s INT 2 " + shell_word(program_path()) +
      " xsec 'e+ e- > t t~ h' --model sm --sqrts 1000 --rtol 2e-5 --json 2>/dev/null >" +
      shell_word(scratch.path("out"));
  CHECK(WEXITSTATUS(std::system(command.c_str())) == 130);
  const JsonValue output = parse_json(read_text_file(scratch.path("out")), "output");
  CHECK(member(output, "interrupted").text == "true");
  const Estimate whole = integral_of("sm", "e+ e- > t t~ h", {1000});
  CHECK(std::abs(number_at(output, "sigma_pb") - whole.value) <
        5 * std::hypot(whole.error, number_at(output, "error_pb")));
}

}  // namespace
}  // namespace helicheck::test
