#include "symbolic/formula/formula.h"

#include <doctest/doctest.h>

#include "analysis/model_loader.h"
#include "base/error.h"
#include "model/formula_parser.h"
#include "model/values.h"

using namespace helicheck;

namespace {

Expr parsed(const std::string& formula) { return parse_formula(formula, "test"); }

std::string compared(const Model& model, const char* process, const char* a, const char* b) {
  return to_string(compare_formulas(model, parse_process(model, process), parsed(a), parsed(b)));
}

std::string me2_against(const ModelRequest& request, const char* text, const char* formula,
                        bool with_widths = false) {
  const Model model = load_model(request);
  const Process process = parse_process(model, text);
  const Expr derived = me2_formula(model, process, with_widths);
  return to_string(compare_formulas(model, process, derived, parsed(formula)));
}

std::string width_against(const ModelRequest& request, const char* text, const char* formula) {
  const Model model = load_model(request);
  const Process process = parse_process(model, text);
  return to_string(
      compare_formulas(model, process, width_formula(model, process), parsed(formula)));
}

}  // namespace

TEST_CASE("textbook formulas come out identically") {
  const std::vector<std::pair<const char*, const char*>> known{
      {"e+ e- > e+ e- / z", "2*e^4*((s^2 + u^2)/t^2 + 2*u^2/(s*t) + (t^2 + u^2)/s^2)"},
      {"e- e- > e- e- / z", "e^4*((s^2 + u^2)/t^2 + 2*s^2/(t*u) + (s^2 + t^2)/u^2)"},
      {"u g > u g", "gs^4*(s^2 + u^2)*(1/t^2 - 4/(9*s*u))"},
      {"u u~ > g g", "gs^4*(t^2 + u^2)*(32/(27*t*u) - 8/(3*s^2))/2"},
      {"g g > g g", "9/4*gs^4*(3 - t*u/s^2 - s*u/t^2 - s*t/u^2)"},
      {"e+ e- > a a a",
       "4*e^6*s12*(s13*s23*(s13^2 + s23^2) + s14*s24*(s14^2 + s24^2) + s15*s25*(s15^2 + s25^2))"
       "/(6*s13*s23*s14*s24*s15*s25)"}};
  for (const auto& [process, formula] : known) {
    CAPTURE(process);
    CHECK(me2_against({"sm"}, process, formula) == "identical");
  }
  CHECK(me2_against({"sm", {{"mb", "0"}}}, "t > b e+ ve",
                    "(e/sw)^4*s24*(mt^2 - s24)/(2*(s34 - mw^2)^2)") == "identical");
  CHECK(me2_against({"rs"}, "g g > g grav",
                    "3*pi*alpha_s*(s^4 + t^4 + u^4 + m_grav^8 - 12*m_grav^2*s*t*u)"
                    "/(2*lambda^2*s*t*u)") == "identical");
}

TEST_CASE("two-body widths come out identically") {
  CHECK(width_against({"sm", {{"mb", "0"}}}, "t > b w+",
                      "mt^3/(16*pi*v^2)*(1 - mw^2/mt^2)^2*(1 + 2*mw^2/mt^2)") == "identical");
  CHECK(width_against({"sm"}, "t > b w+",
                      "sqrt((mt^2 - mw^2 - mb^2)^2 - 4*mw^2*mb^2)/(16*pi*v^2*mt^3)"
                      "*((mt^2 - mb^2)^2 + mw^2*(mt^2 + mb^2) - 2*mw^4)") == "identical");
  CHECK(width_against({"sm"}, "h > b b~", "3*mb^2*(mh^2 - 4*mb^2)^(3/2)/(8*pi*v^2*mh^2)") ==
        "identical");
  CHECK(width_against({"rs"}, "grav > h h",
                      "m_grav^3*sqrt(1 - 4*mh^2/m_grav^2)^5/(480*pi*lambda^2)") ==
        "derived/given = 1/2");
  CHECK(width_against({}, "phi > a a", "0") == "identical");
}

TEST_CASE("e+ e- > a grav fits on one line, in the input parameters") {
  const Model model = load_model({"rs"});
  const Expr formula = me2_formula(model, parse_process(model, "e+ e- > a grav"));
  CHECK(to_string(formula).size() < 80);
  CHECK(symbols_of(formula) == std::set<std::string>{"alpha", "lambda", "m_grav", "s", "t", "u"});
}

TEST_CASE("the Z gives the measured sign of the asymmetry, and no epsilon tensor") {
  const WorkingPrecision precision(30);
  const Model model = load_model({"sm"});
  const Expr formula = me2_formula(model, parse_process(model, "e+ e- > mu+ mu-"));
  const auto at = [&](int s, int t) {
    const std::map<std::string, Expr> point{{"s", s}, {"t", t}, {"u", -s - t}};
    return Values(model.parameters).real(substitute(formula, [&](const std::string& name) {
      return point.contains(name) ? std::optional(point.at(name)) : std::nullopt;
    }));
  };
  CHECK(at(3600, -600) < at(3600, -3000));
  CHECK(at(14400, -2400) > at(14400, -12000));
}

TEST_CASE("widths are left out unless asked for") {
  const char* process = "b b~ > ta+ ta- / a z";
  const std::string numerator = "mb^2*mtau^2*(s - 4*mb^2)*(s - 4*mtau^2)/(3*v^4)";
  CHECK(me2_against({"sm"}, process, (numerator + "/(s - mh^2)^2").c_str()) == "identical");
  CHECK(me2_against({"sm"}, process, (numerator + "/abs(s - mh^2 + I*mh*wh)^2").c_str(), true) ==
        "identical");
}

TEST_CASE("a tower sum is a named function, which a comparison sees through") {
  const char* process = "e+ e- > mu+ mu- / a z phi";
  const std::string angular = "(s^4 + 10*s^3*t + 42*s^2*t^2 + 64*s*t^3 + 32*t^4)/32*";
  CHECK(me2_against({}, process, (angular + "abs(D(s))^2/mpl^4").c_str()) == "identical");
  CHECK(me2_against({"add", {{"kk_sum", "grw"}}}, process,
                    (angular + "(4*pi/lambda_t^4)^2").c_str()) == "identical");
  CHECK(me2_against({"add", {{"kk_sum", "grw"}}}, process,
                    (angular + "(8*pi/((n - 2)*ms^4))^2").c_str()) == "identical");
}

TEST_CASE("a comparison knows the relations between invariants, and the forms of roots") {
  const Model model = load_model({"rs"});
  CHECK(compared(model, "e+ e- > z grav", "s + t + u", "mz^2 + m_grav^2 + me") == "identical");
  CHECK(compared(model, "e+ e- > z grav", "s34*s24 + eps1234", "S*T") == "identical");
  CHECK(compared(model, "e+ e- > t t~", "sqrt(1 - 4*mt^2/s)*sqrt(8*t^2)",
                 "-2*t*sqrt(2*s - 8*mt^2)/sqrt(s)") == "identical");
  CHECK(compared(model, "e+ e- > t t~", "1/(1 + sw)", "(1 - sw)/cw^2") == "identical");
  const char* five = "e+ e- > a a a";
  CHECK(compared(model, five, "s12", "s34 + s35 + s45") == "identical");
  // Schouten's identity, contracted with p1, and Gram's determinant.
  CHECK(compared(model, five, "s12*eps3451 - s13*eps4512 - s14*eps5123 - s15*eps1234", "0") ==
        "identical");
  CHECK(compared(model, five, "-16*eps1234^2",
                 "(s12*s34 - s13*s24 - s14*s23)^2 - 4*s13*s24*s14*s23") == "identical");
  CHECK(compared(model, five, "eps1235", "eps1234") == "derived/given = -1");
}

TEST_CASE("a comparison gives a simple ratio, or else the difference") {
  const char* process = "e+ e- > a a";
  CHECK(me2_against({"sm"}, process, "2*e^4*(t/u + u/t)") == "derived/given = 1/2");
  CHECK(me2_against({"sm"}, process, "-alpha^2*(t/u + u/t)") == "derived/given = -16*pi^2");
  CHECK(me2_against({"sm"}, process, "e^4*(t/u + u/t) + mz^2/s") == "derived - given = -mz^2/s");
  CHECK(me2_against({"sm"}, process, "e^4*(t/u + u/t)*(1 + 1e-40)") != "identical");
  CHECK_THROWS_AS(me2_against({"sm"}, process, "alpah"), InputError);
  CHECK_THROWS_AS(me2_against({"sm"}, process, "1/(s + t + u)"), InputError);
  CHECK_THROWS_AS(me2_against({"sm"}, process, "(s + mz + mw + mh + mt + alpha)^999"), Unsupported);
}

TEST_CASE("a parameter that is hopeless to expand stays, and a comparison sees through it") {
  Model model = load_model({"sm"});
  model.parameters.add({"s", parsed("sqrt(1 + sqrt(alpha))")});
  model.parameters.add({"phase", parsed("cos(mh) + I*sin(mh)")});
  for (Vertex& vertex : model.vertices) {
    for (VertexTerm& term : vertex.terms) term.coupling = term.coupling * parsed("s*phase");
  }
  const Process process = parse_process(model, "e+ e- > mu+ mu- / z");
  const Expr formula = me2_formula(model, process);
  CHECK(symbols_of(formula).contains("phase"));
  const Expr expected = parsed("2*e^4*(1 + sqrt(alpha))^2*(t^2 + u^2)/s_^2");
  CHECK(compare_formulas(model, process, formula, expected).identical());
}
