#include <doctest/doctest.h>
#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

#include "analysis/model_loader.h"
#include "analysis/routes.h"
#include "base/error.h"
#include "base/random.h"
#include "model/formula_parser.h"
#include "numeric/kinematics/points.h"
#include "symbolic/algebra/expression_graph.h"
#include "symbolic/formula/abbreviated.h"
#include "symbolic/formula/formula.h"
#include "tests/support/json_output.h"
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

TEST_CASE("a formula with subexpressions can be refuted, but is never called identical") {
  const Model model = load_model({"sm"});
  const Process process = parse_process(model, "e+ e- > a a");
  const AbbreviatedFormula derived = me2_of_any_size(model, process, false, Abbreviate::always);
  const auto against = [&](const char* given) {
    return compare_by_value(model, process, derived, parse_formula(given, "test"), [&] {
      return std::vector<Momenta<Mp>>{Kinematics(model, process).random(100, 1, 0).momenta()};
    });
  };
  CHECK(against("e^4*(t/u + u/t + 1e-60)").verdict == Comparison::Verdict::difference);
  CHECK_THROWS_AS(against("e^4*(t/u + u/t)"), Unsupported);
}

TEST_CASE("subexpressions keep clear of the names of the model") {
  Model model = small::model_of({{.name = "s", .mass = 1, .self_conjugate = true}});
  model.parameters.add({.name = "X_1", .value = 2, .input = true});
  small::add_interaction(model, "s s s", {{Expr::symbol("X_1"), {}, {LorentzTerm()}}});
  const Process process = small::process_of(model, "s s > s s");
  CHECK(me2_of_any_size(model, process, false, Abbreviate::always).subexpressions.at(0).name ==
        "xx1");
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
  check_refused({"derive", "e+ e- > a a", "--subexpressions", "--against", "1"},
                "--subexpressions");
}

TEST_CASE("traces refuse a large process from an estimate" * doctest::test_suite("slow")) {
  check_refused(
      {"eval", "t t~ > t t~ t t~ / h", "--model", "sm", "--sqrts", "2000", "--method", "traces"},
      "by an estimate");
}

}  // namespace
}  // namespace helicheck::test
