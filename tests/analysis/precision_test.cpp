#include <doctest/doctest.h>

#include <fmt/core.h>

#include "base/text_file.h"
#include "tests/support/json_output.h"

namespace helicheck::test {
namespace {

const JsonValue& main_cause(const JsonValue& point) {
  return member(point, "causes").children.at(0);
}

TEST_CASE("at high energy the digits go in the arithmetic, to diagrams that cancel") {
  const JsonValue output = json_output({"precision", "w+ w- > z z", "--model", "sm", "--set",
                                        "wh=0", "--sqrts", "1e5", "--cos", "0.3"});
  const JsonValue& point = first_point(output);
  const double error = std::abs(number_at(point, "me2_double") / number_at(point, "me2") - 1);
  CHECK(number_at(point, "correct_digits") == doctest::Approx(-std::log10(error)).epsilon(0.05));
  CHECK(number_at(point, "condition_number") < 100);
  CHECK(number_at(point, "digits_lost_in_arithmetic") > 6);
  CHECK(member(main_cause(point), "kind").text == "cancellation");
  CHECK(contains(member(main_cause(point), "detail").text, "(0, 0, 0, 0)"));
}

TEST_CASE("near a resonance the digits go with the input, to a small denominator") {
  const JsonValue output = json_output({"precision", "e+ e- > mu+ mu-", "--model", "sm", "--set",
                                        "wz=0", "--sqrts", "91.188000091188", "--cos", "0.3"});
  const JsonValue& point = first_point(output);
  CHECK(number_at(point, "condition_number") == doctest::Approx(2e9).epsilon(0.1));
  CHECK(number_at(point, "digits_lost_in_arithmetic") < 1);
  CHECK(contains(member(main_cause(point), "detail").text, "denominator of z(p1+p2)"));
}

TEST_CASE("the worst points are saved as a momenta file") {
  const Scratch scratch;
  const JsonValue sample = json_output({"precision", "e+ e- > w+ w- a", "--sqrts", "2000",
                                        "--points", "40", "--worst", scratch.path("worst.txt")});
  const JsonValue& worst =
      member(sample, "points").children.at(static_cast<std::size_t>(number_at(sample, "worst")));
  for (const JsonValue& point : member(sample, "points").children)
    CHECK(number_at(point, "correct_digits") >= number_at(worst, "correct_digits"));
  const JsonValue again =
      json_output({"eval", "e+ e- > w+ w- a", "--momenta", scratch.path("worst.txt")});
  CHECK(member(again, "points").children.size() == 10);
  CHECK(member(first_point(again), "me2").text == member(worst, "me2").text);
}

/// Points with `digits` digits, each followed by |M|^2 times `factor`.
JsonValue verdict_on(const std::string& process, double factor, int digits = 17) {
  const JsonValue truth = json_output(
      {"eval", process, "--model", "rs", "--sqrts", "1000", "--points", "4", "--digits", "17"});
  std::string text;
  for (const JsonValue& point : member(truth, "points").children) {
    for (const JsonValue& p : member(point, "momenta").children) {
      for (const JsonValue& component : p.children)
        text += fmt::format("{:.{}g} ", component.number("").get_d(), digits);
      text += '\n';
    }
    text += fmt::format("{}\n", factor * number_at(point, "me2"));
  }
  const Scratch scratch;
  return json_output(
      {"precision", process, "--model", "rs", "--momenta", scratch.write("theirs.txt", text)});
}

TEST_CASE("another program is judged, and its constant factor named" *
          doctest::test_suite("slow")) {
  const JsonValue right = verdict_on("u u~ > g grav", 1);
  CHECK(right.find("ratio") == nullptr);
  CHECK(number_at(first_point(right), "correct_digits_given") > 13);
  const auto suspect = [](const JsonValue& verdict) {
    return member(member(verdict, "ratio"), "suspects").children.at(0).text;
  };
  CHECK(contains(suspect(verdict_on("u u~ > g grav", 0.5)), "16 pi G"));
  CHECK(contains(suspect(verdict_on("u u~ > g grav", 36)),
                 "averaging over the initial spins and colours"));
  CHECK(contains(suspect(verdict_on("e+ e- > a a a / grav", 6)), "identical"));
  const JsonValue odd = verdict_on("u u~ > g grav", 1.0371);
  CHECK(number_at(member(odd, "ratio"), "factor") == doctest::Approx(1.0371));
  CHECK(number_at(first_point(odd), "correct_digits_given") < 2);
}

TEST_CASE("the error of seven-digit momenta is reported apart from that of the arithmetic") {
  const JsonValue verdict = verdict_on("u u~ > g grav", 1, 7);
  CHECK(number_at(first_point(verdict), "digits_fixed_by_file") == doctest::Approx(6).epsilon(0.2));
  CHECK(number_at(first_point(verdict), "correct_digits") > 13);
}

TEST_CASE("each limit leads where it says" * doctest::test_suite("slow")) {
  // The power of the distance that |M|^2 goes with.
  const std::vector<std::tuple<std::string, std::string, int>> walks{
      {"e+ e- > mu+ mu- a", "soft", -2},      {"e+ e- > a grav", "soft:3", -2},
      {"u u~ > d d~ g", "collinear:3,5", -2}, {"e+ e- > a a", "collinear", -2},
      {"e+ e- > z h", "threshold", 0},        {"e+ e- > mu+ mu- h", "resonance:z", -2},
      {"e+ e- > z grav", "high-energy", -2},  {"u u~ > g grav", "light-graviton", 0}};
  for (const auto& [process, limit, power] : walks) {
    INFO(process, ", ", limit);
    const Scratch scratch;
    const JsonValue output =
        json_output({"precision", process, "--model", "rs", "--set", "wz=0", "--sqrts", "1000",
                     "--limit", limit, "--decades", "6", "--plot", scratch.path("walk.svg")});
    const auto& points = member(output, "points").children;
    CHECK(std::log10(number_at(points.at(4), "me2") / number_at(points.at(5), "me2")) ==
          doctest::Approx(power).epsilon(0.01));
    CHECK(member(points.at(5), "methods").children.size() == 3);
    CHECK(contains(read_text_file(scratch.path("walk.svg")), "traces, double-double"));
    if (limit.starts_with("soft"))
      CHECK(member(member(output, "soft_theorem"), "status").text == "pass");
  }
  check_refused({"precision", "e+ e- > z h", "--sqrts", "500", "--limit", "soft"},
                "no final particle can be soft");
  check_refused({"precision", "e+ e- > z h", "--sqrts", "500", "--limit", "hard"}, "unknown limit");
}

TEST_CASE("another program's value is shown as it was given, at any number of digits") {
  const Scratch scratch;
  const std::string file = scratch.write("p", "5 0 0 5\n5 0 0 -5\n5 3 0 4\n5 -3 0 -4\n0.123\n");
  const JsonValue output = json_output(
      {"precision", "e+ e- > a a", "--model", "sm", "--momenta", file, "--digits", "40"});
  CHECK(member(first_point(output), "me2_given").number("") == fraction(123, 1000));
}

}  // namespace
}  // namespace helicheck::test
