#include "symbolic/traces/traces.h"

#include <doctest/doctest.h>
#include <qd/dd_real.h>

#include <algorithm>

#include "analysis/model_loader.h"
#include "analysis/routes.h"
#include "base/error.h"
#include "checks/process/exact_traces.h"
#include "model/formula_parser.h"
#include "model/values.h"
#include "numeric/kinematics/points.h"
#include "numeric/tower.h"
#include "symbolic/formula/formula.h"
#include "symbolic/traces/invariants.h"
#include "symbolic/traces/squared_amplitude.h"
#include "symbolic/traces/tower_sum.h"

using namespace helicheck;

namespace {

Momenta<Mp> some_point(const Model& model, const Process& process) {
  return Kinematics(model, process).random(1700, 3, 0).momenta();
}

void check_against_currents(const Model& model, const std::string& text) {
  CAPTURE(text);
  const WorkingPrecision precision(60);
  const Process process = parse_process(model, text);
  const Momenta<Mp> momenta = some_point(model, process);
  const Mp expected =
      make_matrix_element(Method::currents, model, process)->me2(momenta, Arithmetic::multiple);
  CHECK(expected > 0);
  CHECK(digits_of_agreement(Traces(model, process).me2(momenta), expected) > 45);
}

/// The formula with numbers for its tower sums.
Expr with_tower_values(const Model& model, const Expr& formula,
                       const std::map<std::string, Mp>& invariants) {
  std::vector<Expr> parts;
  for (const Expr& part : formula.operands())
    parts.push_back(with_tower_values(model, part, invariants));
  if (formula.kind() == Expr::Kind::sum) return Expr::sum(parts);
  if (formula.kind() == Expr::Kind::product) return Expr::product(parts);
  if (formula.kind() == Expr::Kind::power) return pow(parts[0], parts[1]);
  if (formula.kind() != Expr::Kind::call || !formula.name().ends_with('D')) return formula;
  const Complex<Mp> sum = tower_sum(*model.tower, model.parameters, invariants.at(parts[0].name()));
  return to_rational(formula.name() == "ImD" ? sum.im : sum.re);
}

/// Gives the formula, having checked its value against the numbers of the route.
Expr check_formula_value(const Model& model, const std::string& text) {
  CAPTURE(text);
  const WorkingPrecision precision(60);
  const Process process = parse_process(model, text);
  const Momenta<Mp> momenta = some_point(model, process);
  const auto invariants = Invariants(model, process).values(momenta);
  const Expr formula = me2_formula(model, process, true);
  Values values(model.parameters);
  const Mp value =
      evaluate(with_tower_values(model, formula, invariants), [&](const std::string& name) {
        return invariants.contains(name) ? invariants.at(name) : values.of(Expr::symbol(name));
      }).re;
  CHECK(digits_of_agreement(value, Traces(model, process).me2(momenta)) > 40);
  return formula;
}

std::vector<int> particles_named(const Model& model, const std::vector<const char*>& names) {
  std::vector<int> particles;
  particles.reserve(names.size());
  for (const char* name : names) particles.push_back(model.particle_named(name));
  return particles;
}

void add_vertex(Model& model, const std::vector<const char*>& names, const char* coupling,
                const ColourStructure& colour, const LorentzStructure& lorentz) {
  model.vertices.push_back({.name = "extra",
                            .particles = particles_named(model, names),
                            .terms = {{parse_formula(coupling, ""), colour, lorentz}}});
}

Model with_doubled_vertex(const std::vector<const char*>& names) {
  Model model = load_model({"rs"});
  Vertex& vertex =
      *std::ranges::find(model.vertices, particles_named(model, names), &Vertex::particles);
  for (VertexTerm& term : vertex.terms) term.coupling = 2 * term.coupling;
  return model;
}

/// With vertices of kinds that the built-in models lack. They need respect no symmetry.
Model exotic_model() {
  using Kind = ColourFactor::Kind;
  const auto mu = [](int leg, int which = 0) { return Slot::index(leg, which); };
  const auto p = Slot::momentum;
  const Slot rho = Slot::dummy(0);
  Model model = load_model({"rs", {{"me", "20"}}});
  add_vertex(model, {"a", "z", "h"}, "(1 + 2*I)/mz", {},
             {{.epsilons = {{mu(0), mu(1), p(0), p(1)}}}});
  add_vertex(
      model, {"e+", "e-", "z"}, "(3 - I)/mz^2", {},
      {{.epsilons = {{mu(2), p(0), p(1), rho}},
        .chains = {{.gammas = {rho}, .chirality = Chirality::right}}},
       {.coefficient = 50, .chains = {{.gammas = {mu(2), p(2)}, .chirality = Chirality::left}}}});
  add_vertex(model, {"z", "h", "grav"}, "I", {}, {{.dots = {{mu(0), mu(2, 0)}, {p(1), mu(2, 1)}}}});
  add_vertex(model, {"g", "g", "g", "z"}, "gs", {{Kind::d, {0, 1, 2}}},
             {{.dots = {{mu(0), mu(1)}, {mu(2), mu(3)}}},
              {.dots = {{mu(0), mu(2)}, {mu(1), mu(3)}}},
              {.dots = {{mu(0), mu(3)}, {mu(1), mu(2)}}}});
  add_vertex(model, {"u~", "u", "z", "h", "h", "h"}, "I/mz^3", {{Kind::triplet_delta, {0, 1}}},
             {{.chains = {{.gammas = {mu(2)}}}}});
  return model;
}

std::vector<Status> statuses(const Model& model, const std::string& text) {
  std::vector<Status> list;
  for (const CheckResult& result : check_exactly(model, parse_process(model, text), {})) {
    CHECK(result.exact == (result.status == Status::pass));
    CHECK(result.detail.empty() == result.exact);
    list.push_back(result.status);
  }
  return list;
}

}  // namespace

TEST_CASE("traces agree with currents in the built-in models" * doctest::test_suite("slow")) {
  const Model add = load_model({});
  for (const char* process :
       {"t > b w+", "grav > t t~", "t > b e+ ve", "e+ e- > e+ e-", "e- e- > e- e-", "u g > u g",
        "g g > g g", "w+ w- > z phi", "u d~ > t b~", "e+ e- > w+ w- grav", "u u > u u g"}) {
    check_against_currents(add, process);
  }
  check_against_currents(load_model({"rs", {{"w_grav", "7"}}}), "t t~ > z z");
  check_against_currents(load_model({"sm"}), "e+ e- > mu+ mu- u u~");
}

TEST_CASE("traces take epsilon tensors, d, complex couplings and any spin-2 vertex" *
          doctest::test_suite("slow")) {
  Model model = exotic_model();
  for (const char* process :
       {"h > a z", "e+ e- > a h", "e+ e- > z z", "e+ e- > h grav", "z h > z h", "g g > g z",
        "u u~ > g g z", "e+ e- > a z h", "u u~ > z h h h QED=0"}) {
    check_against_currents(model, process);
  }
  model.particles[model.particle_named("grav")].mass = 0;
  check_against_currents(model, "e+ e- > a grav");
  check_against_currents(model, "z z > h h");
}

TEST_CASE("a broken Ward identity is not assumed") {
  const Model model = with_doubled_vertex({"e+", "e-", "a", "grav"});
  check_against_currents(model, "e+ e- > a grav");
  check_formula_value(model, "e+ e- > a grav");
}

TEST_CASE("formulas have the value of the numbers" * doctest::test_suite("slow")) {
  const Model add = load_model({});
  for (const char* process : {"e+ e- > e+ e-", "a a > h h", "g g > t t~", "t > b e+ ve",
                              "h > e+ e- z", "u u~ > g g g / grav phi", "e+ e- > a a grav"}) {
    check_formula_value(add, process);
  }
  check_formula_value(exotic_model(), "e+ e- > a h");
  const Expr with_epsilon = check_formula_value(load_model({"sm"}), "e+ e- > ve ve~ a");
  CHECK(symbols_of(with_epsilon).contains("eps1234"));
}

TEST_CASE("each number type keeps its digits") {
  const WorkingPrecision precision(50);
  const Model model = load_model({"rs"});
  const Process process = parse_process(model, "u u~ > g grav");
  const Traces traces(model, process);
  const Momenta<Mp> momenta = some_point(model, process);
  const auto digits = [&](const Mp& value) {
    return digits_of_agreement(value, traces.me2(momenta));
  };
  CHECK(digits(traces.me2_in<float>(momenta)) == doctest::Approx(6.5).epsilon(0.3));
  CHECK(digits(traces.me2_in<double>(momenta)) == doctest::Approx(15.5).epsilon(0.15));
  CHECK(digits(traces.me2_in<dd_real>(momenta)) == doctest::Approx(31.5).epsilon(0.1));
}

TEST_CASE("traces are not finite on a pole, and refuse too many legs") {
  const WorkingPrecision precision(30);
  const Model model = load_model({"sm"});
  const Process process = parse_process(model, "e+ e- > a a");
  const Momenta<Mp> forward{{1, 0, 0, 1}, {1, 0, 0, -1}, {1, 0, 0, 1}, {1, 0, 0, -1}};
  CHECK_FALSE(is_finite(Traces(model, process).me2(forward)));
  CHECK_THROWS_AS(Traces(model, parse_process(model, "g g > g g g g g")), Unsupported);
  CHECK_THROWS_AS(Traces(model, parse_process(model, "g g > g g g g")), Unsupported);
}

TEST_CASE("traces: a sample of the diagrams shows that a process is too large" *
          doctest::test_suite("slow")) {
  const Model model = load_model({"rs"});
  CHECK_THROWS_WITH_AS(SquaredAmplitude(model, parse_process(model, "t t~ > t t~ t t~"), true),
                       doctest::Contains("by an estimate"), Unsupported);
}

TEST_CASE("the two implementations of the tower sums agree") {
  const WorkingPrecision precision(50);
  for (const char* n : {"1", "2", "3", "4", "7", "30"}) {
    const Model model = load_model({"add", {{"n", n}}});
    for (const TowerSum sum :
         {TowerSum::exact, TowerSum::leading, TowerSum::grw, TowerSum::hewett}) {
      if (sum == TowerSum::leading && std::string(n) == "1") continue;
      for (const double p2 : {-1e12, -4e6, -1.0, 1e-6, 3e6, 7e6, 1e12}) {
        CAPTURE(n);
        CAPTURE(p2);
        const Complex<Mp> expected = Tower<Mp>(sum, model.parameters)(p2);
        CHECK(abs(tower_sum(sum, model.parameters, p2) - expected) < 1e-42 * abs(expected));
      }
    }
  }
}

TEST_CASE("gauge identities hold exactly") {
  const Model add = load_model({});
  for (const std::string process : {"u g > u g", "u u~ > g g", "g g > g g", "e+ e- > z grav",
                                    "u d~ > w+ a", "grav > t t~", "e+ e- > ve ve~ a"}) {
    CAPTURE(process);
    const std::vector<Status> found = statuses(add, process);
    CHECK(!found.empty());
    CHECK(std::ranges::count(found, Status::pass) == std::ssize(found));
  }
}

TEST_CASE("the exact check finds a planted fault, and skips what is not rational") {
  using enum Status;
  CHECK(statuses(with_doubled_vertex({"e+", "e-", "z", "grav"}), "e+ e- > z grav") ==
        std::vector{fail});
  CHECK(statuses(with_doubled_vertex({"g", "g", "g"}), "u u~ > g g") == std::vector{fail, fail});
  Model model = load_model({"sm"});
  model.parameters.set("e", parse_formula("cos(1)", ""));
  CHECK(statuses(model, "e+ e- > a a") == std::vector{skip, skip});
}
