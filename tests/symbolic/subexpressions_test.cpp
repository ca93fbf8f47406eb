#include <doctest/doctest.h>
#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

#include "analysis/derivation.h"
#include "analysis/model_loader.h"
#include "analysis/routes.h"
#include "base/error.h"
#include "base/limits.h"
#include "base/random.h"
#include "model/formula_parser.h"
#include "numeric/kinematics/points.h"
#include "symbolic/algebra/expression_graph.h"
#include "symbolic/algebra/polynomial.h"
#include "symbolic/algebra/work_forecast.h"
#include "symbolic/formula/formula.h"
#include "symbolic/traces/squared_amplitude.h"
#include "tests/support/json_output.h"
#include "tests/symbolic/formula_values.h"
#include "tests/symbolic/small_models.h"

namespace helicheck::test {
namespace {

using GraphValue = ExpressionGraph::Multiple;

GraphValue graph_symbol(ExpressionGraph& graph, int number) {
  return graph.leaf(Expr::symbol(fmt::format("a{}", number)), Fingerprint::variable(number));
}

/// Of currents with the formula, at a random point.
double digits_against_currents(const Model& model, const Process& process,
                               const AbbreviatedFormula& formula) {
  const WorkingPrecision precision(70);
  const Momenta<Mp> momenta = Kinematics(model, process).random(3000, 7, 0).momenta();
  const auto currents = make_matrix_element(Method::currents, model, process);
  const Mp expected = currents->me2(momenta, Arithmetic::multiple);
  REQUIRE(expected > 0);
  return digits_of_agreement(value_at(model, process, formula, momenta).re, expected);
}

TEST_CASE("an expression graph sees that a value is zero or known, however it was computed") {
  ExpressionGraph graph;
  const GraphValue a = graph_symbol(graph, 0);
  const GraphValue b = graph_symbol(graph, 1);
  const auto times = [&](const Rational& n, const GraphValue& x) { return graph.product({n}, x); };
  const GraphValue product = graph.product(graph.sum(a, b), graph.sum(a, times(-1, b)));
  const GraphValue squares = graph.sum(times(fraction(-2, 3), graph.product(a, a)),
                                       times(fraction(2, 3), graph.product(b, b)));
  CHECK(squares.node == product.node);
  CHECK(graph.sum(times(3, squares), times(2, product)).number == 0);
  CHECK(graph.sum(squares, a).node != product.node);
  const GraphValue c = graph_symbol(graph, 2);
  const GraphValue sum = graph.sum(graph.product(a, c), times(2, graph.product(b, c)));
  CHECK(to_string(graph.written(sum, "x").formula) == "a2*(a0 + 2*a1)");
}

TEST_CASE("an expression graph keeps the exact value of random programs") {
  for (int round = 0; round < 40; ++round) {
    CAPTURE(round);
    Random random(17, round);
    ExpressionGraph graph;
    std::map<std::string, Expr> known;
    std::vector<std::pair<GraphValue, Rational>> values{{{1}, 1}};
    for (int k = 0; k < 3; ++k) {
      values.emplace_back(graph_symbol(graph, k), 2 + random.below(1000));
      known[fmt::format("a{}", k)] = values.back().second;
    }
    for (int step = 0; step < 3 * round; ++step) {
      const auto [x, exact_x] = values[values.size() - 1 - random.below(3)];
      const bool multiply = random.below(3) == 0;
      const auto [y, exact_y] = values[random.below(multiply ? 4 : values.size())];
      const Rational weight = fraction(random.below(5) - 2, 1 + random.below(2));
      if (multiply) {
        values.emplace_back(graph.product(x, y), exact_x * exact_y);
      } else {
        values.emplace_back(graph.sum(x, graph.product({weight}, y)), exact_x + weight * exact_y);
      }
    }
    const auto value_of = [&](const Expr& formula) {
      return substitute(formula, [&](const std::string& name) { return known.at(name); });
    };
    const AbbreviatedFormula written = graph.written(values.back().first, "x");
    for (const auto& [name, formula] : written.subexpressions) known[name] = value_of(formula);
    CHECK(value_of(written.formula) == values.back().second);
  }
}

TEST_CASE("formulas with subexpressions have the values of currents" *
          doctest::test_suite("slow")) {
  const std::vector<std::pair<ModelRequest, const char*>> cases{
      {{"rs"}, "e+ e- > w+ w- grav"},
      {{"rs"}, "g g > t t~"},
      {{"sm"}, "e+{R} e-{L} > w+{0} w-"},
      {{"sm"}, "u d~ > e+ ve z"},
      {{"sm"}, "t > b e+ ve"},
      {{"add", {{"kk_sum", "exact"}}}, "e+ e- > e+ e-"}};
  for (const auto& [request, text] : cases) {
    CAPTURE(std::string(text));
    const Model model = load_model(request);
    const Process process = parse_process(model, text);
    const AbbreviatedFormula formula = me2_of_any_size(model, process, true, Abbreviate::always);
    CHECK(!formula.subexpressions.empty());
    CHECK(digits_against_currents(model, process, formula) > 45);
  }
}

TEST_CASE("a formula that is too large to multiply out gets subexpressions" *
          doctest::test_suite("slow")) {
  // Of the limits, that on the degree is the quickest to reach.
  Model model = small::model_of({{.name = "a"}, {.name = "b"}});
  VertexTerm contact{Expr::i(), {}, {LorentzTerm()}};
  contact.form_factor = pow(1 + momentum_product(0, 1) / 10'000'000, 101);
  small::add_interaction(model, "a b a~ b~", {contact});
  const Process process = small::process_of(model, "a b > a b");
  CHECK_THROWS_AS(me2_formula(model, process), Unsupported);
  const AbbreviatedFormula formula =
      me2_of_any_size(model, process, false, Abbreviate::if_too_large);
  CHECK(!formula.subexpressions.empty());
  CHECK(digits_against_currents(model, process, formula) > 45);
}

TEST_CASE("a forecast stops long work early, and lets other work pass") {
  // The work after which it stops, if `cost` is that of each of 1000 steps.
  const auto stop = [](const auto& cost) -> std::optional<std::size_t> {
    WorkForecast forecast(1000, 100'000, 10'000);
    for (std::size_t step = 0, work = 0; step < 1000; ++step) {
      work += cost(step);
      if (forecast.exceeds_limit_after_step(work)) return work;
    }
    return std::nullopt;
  };
  CHECK(!stop([](std::size_t) { return 95; }));
  CHECK(!stop([](std::size_t step) { return step == 100 ? 6000 : 10; }));
  CHECK(stop([](std::size_t) { return 120; }).value() <= 10'000);
  CHECK(stop([](std::size_t step) { return step < 500 ? 1 : 2000; }).value() <= 20'000);
}

TEST_CASE("the work of multiplying out is given up long before its limit" *
          doctest::test_suite("slow")) {
  const Model model = load_model({"rs"});
  try {
    me2_formula(model, parse_process(model, "w+ w- > z z grav"));
    FAIL("it was multiplied out");
  } catch (const FormulaTooLarge& error) {
    CHECK(error.operations() < limits::formula_work / 10);
  }
}

TEST_CASE("a formula with subexpressions is compared by its residues") {
  const Model model = load_model({"sm"});
  const Process process = parse_process(model, "e+ e- > a a");
  const auto with_factor = [&](const std::string& factor) {
    const auto given = parse_given_formula(model, "e^4*(t/u + u/t)*(" + factor + ")", "test");
    const Derivation derivation =
        derive(model, process, given, false, Method::traces, Abbreviate::always);
    REQUIRE(derivation.comparison->by_residues);
    return *derivation.comparison;
  };
  for (const std::string one : {"1", "sw^2 + cw^2", "sqrt(6)/sqrt(2)/sqrt(3)", "-(s + t)/u", "-I^2",
                                "(1 + sqrt(s))*(1 - sqrt(s))/(1 - s)", "abs(s)/s"}) {
    CAPTURE(one);
    CHECK(with_factor(one).identical());
  }
  CHECK(to_string(with_factor("-3/7")) == "derived/given = -7/3");
  for (const std::string other :
       {"0", "I", "1 + 1e-900", "1 + 2305843009213693951*s", "1 + mz", "abs(t - u)/(t - u)",
        "abs(t - u)/(u - t)", "-sqrt(sqrt(2) + 1)*sqrt(sqrt(2) - 1)"}) {
    CAPTURE(other);
    CHECK(!with_factor(other).identical());
  }
  CHECK_THROWS_WITH_AS(with_factor("1/(s + t + u)"), doctest::Contains("divides by zero"),
                       InputError);
}

TEST_CASE("residues find one wrong sign in a long formula" * doctest::test_suite("slow")) {
  const Model model = load_model({"sm"});
  const Process process = parse_process(model, "u d~ > e+ ve z");
  const AbbreviatedFormula derived = me2_of_any_size(model, process, true, Abbreviate::always);
  const Expr given = me2_formula(model, process, true);
  CHECK(compare_formulas(model, process, derived, given).identical());
  const Expr epsilon = Expr::symbol("eps1234");
  REQUIRE(symbols_of(given).contains("eps1234"));
  for (const Expr& wrong :
       {-epsilon, Expr::call("abs", {epsilon}), -Expr::call("abs", {epsilon})}) {
    const Expr changed = substitute(given, [&](const std::string& name) {
      return name == "eps1234" ? std::optional(wrong) : std::nullopt;
    });
    CHECK(!compare_formulas(model, process, derived, changed).identical());
  }
}

TEST_CASE("a long difference is not multiplied out" * doctest::test_suite("slow")) {
  const Model model = load_model({"sm"});
  const Expr given = parse_formula("(s + t + mz + mw + mt + mh)^17", "test");
  const Expr derived = Expr::symbol("s");
  CHECK(compare_formulas(model, parse_process(model, "e+ e- > a a"), derived, given).formula ==
        derived - given);
}

TEST_CASE("subexpressions keep clear of the names of the model") {
  Model model = small::model_of({{.name = "s", .mass = 1, .self_conjugate = true}});
  model.parameters.add({.name = "X_1", .value = 2, .input = true});
  small::add_interaction(model, "s s s", {{Expr::symbol("X_1"), {}, {LorentzTerm()}}});
  const Process process = small::process_of(model, "s s > s s");
  CHECK(me2_of_any_size(model, process, false, Abbreviate::always).subexpressions.at(0).name ==
        "xx1");
}

TEST_CASE("the definitions of a formula go back to the inputs") {
  Model model = small::model_of({{.name = "a", .mass = 1, .self_conjugate = true}});
  model.parameters.add({.name = "angle", .value = 1, .input = true});
  model.parameters.add({.name = "twice", .value = 2 * Expr::symbol("angle")});
  model.parameters.add({.name = "g", .value = Expr::call("cos", {Expr::symbol("twice")})});
  CHECK(explain_names(model, small::process_of(model, "a a > a a"), Expr::symbol("g")) ==
        std::vector<std::string>{"twice = 2*angle", "g = cos(twice)"});
}

TEST_CASE("derive lists the subexpressions among its definitions") {
  const JsonValue output =
      json_output({"derive", "e+ e- > a a", "--model", "sm", "--subexpressions"});
  std::set<std::string> defined{"alpha"};
  const auto is_defined = [&](const std::string& formula) {
    return std::ranges::includes(defined, symbols_of(parse_formula(formula, "test")));
  };
  for (const JsonValue& line : member(output, "definitions").children) {
    const std::size_t equals = line.text.find(" = ");
    if (line.text.starts_with('x')) CHECK(is_defined(line.text.substr(equals + 3)));
    defined.insert(line.text.substr(0, equals));
  }
  CHECK(defined.contains("x1"));
  CHECK(is_defined(member(output, "me2").text));
  check_refused({"derive", "e+ e- > a a", "--subexpressions", "--method", "ginac"},
                "--subexpressions");
}

TEST_CASE("traces refuse a large process from an estimate" * doctest::test_suite("slow")) {
  check_refused(
      {"eval", "t t~ > t t~ t t~ / h", "--model", "sm", "--sqrts", "2000", "--method", "traces"},
      "by an estimate");
  const Model model = load_model({"rs"});
  CHECK_THROWS_WITH_AS(
      SquaredAmplitude(model, parse_process(model, "t{+} t~{-} > t{+} t~ t t~"), true),
      doctest::Contains("by an estimate"), Unsupported);
}

}  // namespace
}  // namespace helicheck::test
