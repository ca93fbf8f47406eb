#include <doctest/doctest.h>

#include <map>

#include "analysis/derivation.h"
#include "base/error.h"
#include "base/text.h"
#include "tests/support/physics.h"
#include "tests/support/program.h"
#include "tests/ufo/models.h"

namespace helicheck::test {
namespace {

Derivation derived_against(const Model& model, const std::string& process,
                           const std::string& formula) {
  return derive(model, parse_process(model, process), parse_given_formula(model, formula, "test"));
}

std::string verdict_on(const Model& model, const std::string& process, const std::string& formula) {
  return to_string(derived_against(model, process, formula).comparison.value());
}

std::string verdict_on(const char* model, const std::string& process, const std::string& formula) {
  return verdict_on(built_in_model(model), process, formula);
}

const char* const muon_pair = "e- e+ > mu- mu+ / z";
const char* const wrong_mass_term = "2*e^4*(t^2 + u^2 + 999*mmu^2*s)/s^2";

TEST_CASE("a parameter that a formula names stays a symbol, unless the user set it to zero") {
  CHECK(verdict_on("sm", muon_pair, wrong_mass_term) != "identical");
  CHECK(verdict_on("sm", muon_pair, "2*e^4*((t - MMU^2)^2 + (u - mmu^2)^2 + 2*mmu^2*s)/s^2") ==
        "identical");
  CHECK(verdict_on("sm", muon_pair, "2*e^4*(t^2 + u^2)/s^2 + mc") == "derived - given = -mc");

  const Scratch folder;
  const std::string card = folder.write("card.dat", "Block MASS\n 13 0\n");
  for (const Model& model : {built_in_model("sm mmu=0"), load_model({"sm", {}, card})}) {
    const Derivation derivation = derived_against(model, muon_pair, wrong_mass_term);
    CHECK(derivation.comparison.value().identical());
    CHECK(any_contains(derivation.notes, "mmu is set to zero"));
  }
}

TEST_CASE("a reference formula has each of its terms checked") {
  const Scratch folder;
  const auto status = [&](const std::string& more) {
    const std::string file = folder.write(
        "case.json", std::string(R"({"model": "sm", "process": ")") + muon_pair +
                         R"(", "me2_formula": ")" + wrong_mass_term + '"' + more + '}');
    return run_helicheck({"check", "--reference", file, "--jobs", "1"}).status;
  };
  CHECK(status("") == 1);
  CHECK(status(R"(, "parameters": {"mmu": 0})") == 0);
}

TEST_CASE("a derived parameter that is zero, or a mere number, stays a symbol too") {
  ModelFolder folder;
  folder
      .append("parameters.py", R"(
th = Parameter('th', 'external', 'real', 0., 't', 'NEW', [ 1 ])
gl = Parameter('gl', 'external', 'real', 0.3, 'l', 'NEW', [ 2 ])
gr = Parameter('gr', 'external', 'real', 0.3, 'r', 'NEW', [ 3 ])
ct = Parameter('ct', 'internal', 'real', 'cmath.cos(th)', 'c')
ga = Parameter('ga', 'internal', 'real', 'gl - gr', 'a')
MX = Parameter('MX', 'external', 'real', 500., 'M', 'MASS', [ 50 ]))")
      .append("particles.py", "x = Particle(50, 'x', 'x', 1, 1, Param.MX, Param.ZERO, 'x', 'x', 0)")
      .add_vertex("x s__minus__ s__plus__", "1,1,1", "1", "1j*MX*(ct + ga)");
  const Model model = folder.load();
  CHECK(verdict_on(model, "x > s+ s-", "MX^2*(ct + ga)^2") == "identical");
  CHECK(verdict_on(model, "x > s+ s-", "MX^2*ct^2") == "identical");
  CHECK(verdict_on(model, "x > s+ s-", "MX^2*ct^7") != "identical");
  CHECK(verdict_on(model, "x > s+ s-", "MX^2*(1 - ga)^2") != "identical");
}

TEST_CASE("the sign of a tower sum is checked where a formula names it") {
  const char* process = "e+ e- > mu+ mu- / z phi";
  const std::string squares =
      "2*e^4*(t^2 + u^2)/s^2 + (s^4 + 10*s^3*t + 42*s^2*t^2 + 64*s*t^3 + 32*t^4)/32*"
      "(4*pi/lambda_t^4)^2";
  const std::string interference = "2*pi*e^2*(u - t)^3/(s*lambda_t^4)";
  for (const char* model : {"add kk_sum=grw", "add kk_sum=grw sign=-1"})
    CHECK(verdict_on(model, process, squares + " + sign*" + interference) == "identical");
  CHECK(verdict_on("add kk_sum=grw", process, "sign*(" + squares + ") + " + interference) !=
        "identical");
}

TEST_CASE("a formula with branches must hold in all of phase space") {
  const std::string right = "2*e^4*(t^2 + u^2)/s^2";
  for (const char* factor : {"abs(t - u)/(t - u)", "sqrt((t - u)^2)/(u - t)", "(1 if t < u else 2)",
                             "(1 if t > u else 2)", "abs(s - mz^2)/(s - mz^2)"}) {
    CAPTURE(factor);
    CHECK(verdict_on("sm", muon_pair, right + '*' + factor) != "identical");
  }
  CHECK(verdict_on("sm", muon_pair, right + "*abs(t)/(-t)*(1 if s > 0 else 2)") == "identical");
}

TEST_CASE("a formula may be written as books print it") {
  CHECK(verdict_on("sm", muon_pair,
                   "8*e^4/(p1 + p2)^4*(p1.p3*p2.p4 + (p1.p4)*(p2.p3) + mmu^2*p1.p2)") ==
        "identical");
  CHECK(verdict_on("sm", muon_pair, "e^4*(1 + 4*mmu^2/s + (1 - 4*mmu^2/s)*cos(theta)^2)") ==
        "identical");
  CHECK(verdict_on("sm", muon_pair, "e^4*(3 + cos(2*theta))/2") == "identical");
  CHECK(verdict_on("sm", "e- mu- > e- mu- / z", "2*e^4*(1 + cos(theta/2)^4)/sin(theta/2)^4") ==
        "identical");
  CHECK(verdict_on("sm", "e- mu- > mu- e- / z", "2*e^4*(1 + cos(theta/2)^4)/sin(theta/2)^4") !=
        "identical");
  CHECK(verdict_on("sm mmu=0.1", "mu- > e- ve~ vm", "64*GF^2*p1.p3*p2.p4") ==
        "derived/given = mw^4/(s23 - mw^2)^2");
  CHECK_THROWS_AS(verdict_on("sm", muon_pair, "p1*p2"), InputError);
  CHECK_THROWS_AS(verdict_on("sm", muon_pair, "p1.p5"), InputError);
  CHECK_THROWS_AS(verdict_on("sm", "z > e+ e-", "cos(theta)"), InputError);
}

TEST_CASE("a formula may be that of a width") {
  const Model model = built_in_model("sm");
  const std::string width = "GF*mh*mmu^2/(4*sqrt(2)*pi)*(1 - 4*mmu^2/mh^2)^(3/2)";
  const Derivation derivation = derived_against(model, "h > mu+ mu-", width);
  CHECK(derivation.comparison.value().identical());
  CHECK(derivation.compared == Quantity::width);
  CHECK(verdict_on(model, "h > mu+ mu-", "2*" + width) == "derived/given = 1/2");
  CHECK(verdict_on(model, "h > mu+ mu-", "Gamma = " + width) == "identical");
  CHECK(verdict_on(model, "h > mu+ mu-", "|M|^2 = " + width) != "identical");
  // The decay is closed at the default mass, which the formula makes a symbol.
  CHECK(verdict_on(model, "h > t t~", "3*mt^2*(mh^2 - 4*mt^2)^(3/2)/(8*pi*v^2*mh^2)") ==
        "identical");
  CHECK_THROWS_AS(verdict_on(model, muon_pair, "width = 1"), InputError);
}

TEST_CASE("polarised legs have the formulas of the books") {
  CHECK(verdict_on("sm", "e-{R} e+{L} > mu-{L} mu+{R} / z", "e^4*(1 - cos(theta))^2") ==
        "identical");
  CHECK(verdict_on("sm", "e-{R} e+{L} > mu-{R} mu+{L} / z", "e^4*(1 - cos(theta))^2") !=
        "identical");
  CHECK(verdict_on("sm", "h > w+{0} w-{0}", "sqrt(2)*GF*(mh^2 - 2*mw^2)^2") == "identical");
}

TEST_CASE("a closed decay has no formula, and the message names the mass to set") {
  check_refused({"derive", "mu- > e- ve~ vm", "--model", "sm"}, "--set mmu=");
  check_refused({"derive", "z > t t~", "--model", "sm"}, "--set mz=");
  check_refused({"derive", "t t~ > h", "--model", "sm"}, "--set mh=");
  check_refused({"derive", "a > mu+ mu-", "--model", "sm"}, "closed");
  check_refused({"derive", "t > t a", "--model", "sm"}, "on both sides");
}

TEST_CASE("a formula is read as books print it, unless they read it in two ways") {
  const Model model = built_in_model("sm");
  const auto reading = [&](const std::string& text) -> std::string {
    try {
      return replaced(parse_given_formula(model, text, "test").reading.value_or("as it is"), " ",
                      "");
    } catch (const InputError& error) {
      return error.what();
    }
  };
  const std::map<std::string, std::string> readings{
      {"e^4*(t/u + u/t) if s > 0 else cmath.sqrt(2e-3) + 1j*x.real", "asitis"},
      {"2 (1 + cos^2(theta))", "2*(1+cos(theta)^2)"},
      {"4\u03C0\u03B1\u00B2 cos\u00B2\u03B8 sin 2\u03B8", "4*pi*alpha^2*cos(theta)^2*sin(2*theta)"},
      {"s(t+u)^2 - 4tu^2/(3s)", "s*(t+u)^2-4*t*u^2/(3*s)"},
      {"8\u221A2\u03C0 m\u00B2_\u03BC s\u207B\u00B9", "8*sqrt(2)*pi*m_mu^2*s^-1"},
      {"2\u00B7(p\u2081\u00B7p\u2082)\u00B7(p_3 + p_4)\u00B7p_1", "2*(p1.p2)*(p_3+p_4).p_1"},
      {R"(\frac{1}{2} M^{2}_{W} \left[ \sin^2\frac{\theta}{2} \right]^{-1})",
       "((1)/(2))*M_W^(2)*(sin(((theta)/(2)))^2)^(-1)"},
      {R"(\overline{|\mathcal{M}|^2} = 2 \hat t^2/\hat{s} .)", "2*t^2/(s)"},
      {"Sqrt[s] D(s) ln s", "Sqrt(s)*D(s)*log(s)"}};
  for (const auto& [text, plain] : readings) CHECK(reading(text) == plain);
  const std::map<std::string, std::string> refusals{
      {"1/2s", "two ways"},         {"s/tu", "two ways"},
      {"1/(s-t)(s-u)", "two ways"}, {"sin^2 theta/2", "two ways"},
      {"cos^{-1}(s)", "inverse"},   {"\u03B1s", "alpha_s for one name"},
      {"1 000", "an operator"},     {"[s + t)", "expected ']'"},
      {"2 (s + t", "expected ')'"}, {"\\frac12", "\\frac{"}};
  for (const auto& [text, cause] : refusals) CHECK_MESSAGE(contains(reading(text), cause), text);
}

TEST_CASE("the formulas of books hold as they are printed" * doctest::test_suite("slow")) {
  CHECK(verdict_on("sm", muon_pair,
                   "16\u03C0\u00B2\u03B1\u00B2 [1 + 4m_\u03BC\u00B2/s + (1 \u2212 "
                   "4m_\u03BC\u00B2/s) cos\u00B2\u03B8]") == "identical");
  CHECK(verdict_on("sm", "w+ > e+ ve", R"(\Gamma = \frac{\alpha M_W}{12 \sin^2\theta_W})") ==
        "identical");
  CHECK(verdict_on("sm", "w+ > e+ ve", R"(\Gamma = \frac{\alpha M_W}{12 \cos^2\theta_W})") !=
        "identical");
  CHECK(verdict_on("sm", "u u~ > d d~ QED=0", "(64/9) pi^2 alphas^2 (t^2 + u^2)/s_{12}^2") ==
        "identical");
}

}  // namespace
}  // namespace helicheck::test
