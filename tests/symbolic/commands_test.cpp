#include <doctest/doctest.h>
#include <fmt/core.h>

#include <cstdlib>
#include <nlohmann/json.hpp>

#include "base/text.h"
#include "model/formula_parser.h"
#include "symbolic/print/printer.h"
#include "tests/support/program.h"

using namespace helicheck;
using namespace helicheck::test;

namespace {

std::string written(Format format, const char* text) {
  const Expr formula = parse_formula(text, "test");
  return Printer(format, {formula}).expression(formula);
}

bool succeeds(const Scratch& folder, const std::string& command) {
  const std::string line =
      fmt::format("cd {} && ({}) >log 2>&1", shell_word(folder.path()), command);
  return std::system(line.c_str()) == 0;
}

bool is_installed(const char* tool) {
  const bool found = succeeds(Scratch(), fmt::format("command -v {}", tool));
  if (!found) MESSAGE("skipped: ", tool, " is not installed");
  return found;
}

std::string decay_as(const char* format) {
  return output_of({"derive", "grav > h h", "--model", "rs", "--format", format});
}

std::string rules_as(const char* format) {
  return output_of({"rules", "grav", "--model", "rs", "--format", format});
}

}  // namespace

TEST_CASE("the derived rules are the textbook's") {
  const auto rules = nlohmann::json::parse(output_of({"rules", "--json"}))["rules"];
  const auto rule = [&](const std::vector<std::string>& particles) {
    std::vector<std::string> terms;
    for (const auto& vertex : rules) {
      if (vertex["particles"] != particles) continue;
      for (const auto& term : vertex["terms"]) {
        terms.push_back(fmt::format("{} {}", term["coupling"].get<std::string>(),
                                    term["structure"].get<std::string>()));
      }
      terms.push_back(vertex["orders"].dump());
    }
    return joined(terms, "; ");
  };
  CHECK(rule({"e+", "e-", "a"}) == R"(I*e gamma(mu3); {"QED":1})");
  CHECK(rule({"u~", "u", "g"}) == R"(-I*gs T(a3,i1,i2)*gamma(mu3); {"QCD":1})");
  CHECK(rule({"ve~", "ve", "z"}) == R"(-I*e/(2*cw*sw) gamma(mu3)*PL; {"QED":1})");
  CHECK(rule({"t~", "t", "h"}) == R"(-I*mt/v delta(i1,i2); {"QED":1})");
  CHECK(rule({"h", "h", "h", "h"}) == R"(-3*I*mh^2/v^2 1; {"QED":2})");
  CHECK(rule({"z", "z", "phi"}) == R"(I*kappa*mz^2*omega g(mu1,mu2); {"QTD":1})");
  CHECK(rule({"e+", "e-", "h"}).empty());
  CHECK(rule({"a", "a", "phi"}).empty());
}

TEST_CASE("rules selects vertices, under the same names in each model" *
          doctest::test_suite("slow")) {
  const std::string text = output_of({"rules", "g", "g", "g", "--model", "sm"});
  CHECK(contains(text, "V_50  g g g  QCD=1"));
  CHECK(contains(text, "g g g g  QCD=2"));
  CHECK_FALSE(contains(text, "u~ u g"));
  CHECK(contains(output_of({"rules", "g g g"}), "V_50  g g g  QCD=1"));
  check_refused({"rules", "gravv"}, "did you mean 'grav'");
  check_refused({"rules", "g", "e-"}, "no vertex");
  check_refused({"rules", "--format", "fortran"}, "--format");
}

TEST_CASE("the same command gives the same bytes" * doctest::test_suite("slow")) {
  CHECK(output_of({"rules"}) == output_of({"rules"}));
  CHECK(output_of({"derive", "e+ e- > w+ w-"}) == output_of({"derive", "e+ e- > w+ w-"}));
}

TEST_CASE("derive explains its names, and its status tells whether the formulas are identical" *
          doctest::test_suite("slow")) {
  const std::string text = output_of({"derive", "a a > a a"});
  CHECK(contains(text, "t = (p1 - p3)^2"));
  CHECK(contains(text, "D(x) = ReD(x) + I*ImD(x) = the sum"));

  const auto against = [](const std::string& formula) {
    return run_helicheck(
        {"derive", "e+ e- > a a", "--model", "sm", "--json", "--against", formula});
  };
  const Outcome wrong = against("2*e^4*(t/u + u/t)");
  const auto result = nlohmann::json::parse(wrong.out);
  CHECK(wrong.status == 1);
  CHECK(result["against"]["ratio"] == "1/2");
  CHECK(against(result["me2"]).status == 0);
  check_refused({"derive", "e+ e- > a a", "--against", "alpah*s"}, "did you mean 'alpha'");
  check_refused({"derive", "g g > g g g g"}, "at most 5 legs");
}

TEST_CASE("each language gets its own spelling") {
  const char* formula = "pi*m_grav^2*sqrt(1 - x)^3/(3*lambda)";
  CHECK(written(Format::text, formula) == formula);
  CHECK(written(Format::python, formula) == "pi*m_grav**2*sqrt(1 - x)**3/(3*lambda_)");
  CHECK(written(Format::mathematica, formula) == "Pi*mGrav^2*Sqrt[1 - x]^3/(3*lambda)");
  CHECK(written(Format::form, formula) == "pi*mGrav^2*sqrt_(1 - x)^3/(3*lambda)");
  CHECK(written(Format::latex, "alpha_s*(s + t)/mz^2") ==
        R"(\frac{\alpha_{s}\,\left(s + t\right)}{{m_Z}^{2}})");
  CHECK(written(Format::cpp, "x + 1/3") == "x + 1.0/3.0");
  CHECK(written(Format::mathematica, "D(m_a) + mA") == "Dx[mAx] + mA");
  CHECK(Printer(Format::mathematica, {}).comment("a *) b\nc") == "(* a * ) b c *)\n");
}

TEST_CASE("generated code runs" * doctest::test_suite("slow")) {
  const Scratch folder;
  // With m_grav = 5 and mh = 2 the velocity is 3/5.
  if (is_installed("c++")) {
    folder.write("decay.cpp",
                 decay_as("cpp") +
                     "int main() { return std::abs(width(1, 5, 2) * 960 * pi - 9.72) > 1e-9; }");
    folder.write("rules.cpp", rules_as("cpp"));
    CHECK(succeeds(folder, "c++ decay.cpp rules.cpp -o decay && ./decay"));
  }
  if (is_installed("python3")) {
    folder.write("decay.py",
                 decay_as("python") + "assert abs(width(1, 5, 2)*960*pi - 9.72) < 1e-9");
    folder.write("rules.py", rules_as("python") + "assert V_60(8)[0][0] == 1j");
    CHECK(succeeds(folder, "python3 decay.py && python3 rules.py"));
  }
  if (is_installed("form")) {
    folder.write("decay.frm", decay_as("form"));
    folder.write("rules.frm", rules_as("form"));
    CHECK(succeeds(folder, "form -q decay.frm && form -q rules.frm"));
  }
}
