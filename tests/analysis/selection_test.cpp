#include <doctest/doctest.h>

#include <numeric>

#include "analysis/diagram_subsets.h"
#include "analysis/feynman_graph.h"
#include "analysis/partial_width.h"
#include "base/text_file.h"
#include "checks/suite.h"
#include "model/diagrams.h"
#include "model/values.h"
#include "numeric/integration/cross_section.h"
#include "tests/support/json_output.h"
#include "tests/support/physics.h"
#include "tests/symbolic/small_models.h"

// Selections of orders, lines and helicities, in each route.
namespace helicheck::test {
namespace {

Mp selected_me2(const Model& model, const Process& process, Method method = Method::currents) {
  const Point point = Kinematics(model, process).random(700, 3, 0);
  return make_matrix_element(method, model, process)->me2(point.momenta(), Arithmetic::multiple);
}

Mp selected_me2(const Model& model, const std::string& text) {
  return selected_me2(model, parse_process(model, text));
}

Integral selected_integral(const Model& model, const std::string& text, const Rational& sqrts,
                           const std::vector<std::string>& cuts = {}) {
  const Process process = parse_process(model, text);
  IntegrationRequest request{.sqrts = sqrts};
  for (const std::string& cut : cuts) request.cuts.push_back(parse_cut(cut, process));
  return integrate(model, process, request);
}

TEST_CASE("each kind of selection gives MadGraph's diagrams and values" *
          doctest::test_suite("slow")) {
  const std::string file = source_path("tests/model/process_language.json");
  const Model model = built_in_model("sm");
  const JsonValue cases = parse_json(read_text_file(file), file);
  for (const JsonValue& entry : cases.children) {
    const Process process = parse_process(model, member(entry, "process").text);
    INFO(to_string(model, process));
    for (const int root : {0, process.legs() - 1}) {
      CHECK(std::to_string(find_diagrams(model, model.vertices, process, root).list.size()) ==
            member(entry, "diagrams").text);
    }
  }
  const CheckReport report = check(model, {.reference_files = {file}}, {});
  CHECK(report.count(Status::fail) == 0);
  CHECK(report.count(Status::pass) > 2 * std::ssize(cases.children));
}

TEST_CASE("currents select the diagrams that are listed" * doctest::test_suite("slow")) {
  const WorkingPrecision precision(40);
  const Model model = built_in_model("sm");
  for (const char* text :
       {"e+ e- > z | w- > e+ e- ve ve~ $$ a", "u u~ > u u~ d d~ QED^2==4 $$ w+ / z h",
        "u u~ > g > u u~ d d~ QED>0 / z w+", "h > w- > e+ ve e- ve~", "t > b e+ ve a $$ t",
        "e+ e- > z z QED=2, z > e+ e-", "u u~ > z, z > w+ > e+ ve w- / e-",
        "u u~ > t t~ QED^2==2, t > b w+ g $$ t", "u u~ > t t~, t > b w+ @1 WEIGHTED==4"}) {
    INFO(std::string(text));
    const Process process = parse_process(model, text);
    std::vector<int> numbers(feynman_graphs(model, process).size());
    std::iota(numbers.begin(), numbers.end(), 1);
    // All conditions go, but for the squared orders, and the list takes their place.
    Process listed{process.particles, process.incoming};
    listed.selection.squared_orders =
        (process.chain.empty() ? process.selection : Selection()).squared_orders;
    listed.chosen_diagrams = with_diagrams(model, process, numbers).chosen_diagrams;
    if (!process.chain.empty() && has_squared_orders(process)) listed.chain = process.chain;
    const Mp symmetry = Mp(identical_particle_factor(listed)) / identical_particle_factor(process);
    CHECK(digits_of_agreement(selected_me2(model, process),
                              symmetry * selected_me2(model, listed)) > 30);
  }
}

TEST_CASE(
    "the squared orders of a process add up to it, and a list of diagrams is the same by traces") {
  const WorkingPrecision precision(40);
  const Model model = built_in_model("rs");
  Mp sum = 0;
  for (const char* order : {"QTD^2==0", "QTD^2==2", "QTD^2>2"}) {
    const Process process = parse_process(model, std::string("e+ e- > mu+ mu- ") + order);
    CHECK(digits_of_agreement(selected_me2(model, process),
                              selected_me2(model, process, Method::traces)) > 30);
    CHECK_THROWS_AS(selected_me2(model, process, Method::blocks), Unsupported);
    sum += selected_me2(model, process);
  }
  CHECK(digits_of_agreement(sum, selected_me2(model, "e+ e- > mu+ mu-")) > 30);

  const Process subset = with_diagrams(model, parse_process(model, "g g > t t~"), {1, 3});
  CHECK(digits_of_agreement(selected_me2(model, subset),
                            selected_me2(model, subset, Method::traces)) > 30);
  CHECK(digits_of_agreement(selected_me2(model, subset), selected_me2(model, "g g > t t~")) < 3);
}

/// A contact term f x y z that couples to every helicity of z, and to no two alike.
Model contact_model(Spin spin, const Rational& mass) {
  const bool is_fermion = is_half_integer(spin);
  Model model = small::model_of({{"f", is_fermion ? Spin::fermion : Spin::scalar, 1, 0, 1, true},
                                 {"x", Spin::scalar, 2, 0, 1, true},
                                 {"y", Spin::scalar, 3, 0, 1, true},
                                 {"z", spin, mass, 0, 1, true}});
  const auto p = Slot::momentum;
  std::vector<VertexTerm> terms;
  for (int k = 0; k < 3; ++k) {
    LorentzTerm term;
    if (is_fermion)
      term.chains = {{0, 3, std::vector(k % 2, p(1)), k < 2 ? Chirality::left : Chirality::right}};
    for (int which = 0; which < twice(spin) / 2; ++which) {
      if (k == 0 && which == 0) {
        term.epsilons.push_back({Slot::index(3), p(0), p(1), p(2)});
      } else {
        term.dots.push_back({Slot::index(3, which), p(k % 2)});
      }
    }
    terms.push_back({(1 + 2 * k + (3 - k * k) * Expr::i()) / (k == 0 ? 50 : 1), {}, {term}});
  }
  small::add_interaction(model, "f x y z", terms);
  return model;
}

TEST_CASE("traces project on the helicities of every spin" * doctest::test_suite("slow")) {
  const WorkingPrecision precision(60);
  for (const Spin spin : {Spin::fermion, Spin::vector, Spin::rarita_schwinger, Spin::tensor}) {
    for (const int mass : {0, 4, -4}) {
      if (mass < 0 && !is_half_integer(spin)) continue;
      const Model model = contact_model(spin, mass);
      for (const int leg : {0, 3}) {
        Process process = small::process_of(model, leg == 0 ? "z x > y f" : "f x > y z");
        const Momenta<Mp> momenta = Kinematics(model, process).random(17, 5, 0).momenta();
        std::set<std::string> different;
        const std::vector<int> states = helicities_of(model, process, leg);
        for (const int helicity : states) {
          process.polarisations[leg] = {helicity};
          INFO(to_string(model, process), " with the mass ", mass);
          const auto by = [&](Method method) {
            return make_matrix_element(method, model, process)->me2(momenta, Arithmetic::multiple);
          };
          const Mp value = by(Method::currents);
          CHECK(digits_of_agreement(value, by(Method::traces)) > 40);
          different.insert(to_decimal(value, 10));
        }
        CHECK(different.size() == states.size());
      }
    }
  }
}

TEST_CASE("polarised formulas are those of the books") {
  const auto holds = [](const std::string& process, const std::string& formula) {
    return run_helicheck({"derive", process, "--model", "sm", "--against", formula}).status == 0;
  };
  CHECK(holds("e-{R} e+{L} > mu-{R} mu+{L} / z", "4*e^4*u^2/s^2"));
  CHECK_FALSE(holds("e-{R} e+{L} > mu-{L} mu+{R} / z", "4*e^4*u^2/s^2"));
  CHECK(holds("g{R} g{R} > g{R} g{R}", "9/8*gs^4*s^4*(s^2+t^2+u^2)/(s*t*u)^2"));

  const WorkingPrecision precision(40);
  const Model model = built_in_model("sm mb=0");
  const auto width = [&](const char* text) {
    return partial_width(model, parse_process(model, text), Method::currents, 30).value;
  };
  const Mp ratio =
      pow(Values(model.parameters).named("mt") / Values(model.parameters).named("mw"), 2);
  CHECK(digits_of_agreement(width("t > b w+{0}") / width("t{L} > b w+{L}"), ratio / 2) > 28);
  CHECK(width("t > b w+{R}") == 0);
}

TEST_CASE("double keeps the gauge terms of a graviton whose source lacks diagrams") {
  const WorkingPrecision precision(40);
  const Model model = built_in_model("rs wz=0 ww=0");
  for (const char* text : {"u d~ > w+ grav / w+", "e+ e- > z grav $$ z"}) {
    const Process process = parse_process(model, text);
    const Momenta<Mp> momenta = Kinematics(model, process).random(700, 3, 0).momenta();
    const auto currents = make_matrix_element(Method::currents, model, process);
    CHECK(digits_of_agreement(currents->me2(momenta, Arithmetic::float64),
                              currents->me2(momenta, Arithmetic::multiple)) > 10);
  }
}

TEST_CASE("traces refuse a helicity that they cannot know") {
  const WorkingPrecision precision(40);
  const Model model = built_in_model("sm");
  CHECK_THROWS_AS(selected_me2(model, parse_process(model, "t{L} > b w+"), Method::traces),
                  Unsupported);
  const Process process = parse_process(model, "e+ e- > z{0} h");
  Momenta<Mp> momenta = Kinematics(model, process).random(700, 3, 0).momenta();
  for (FourVector<Mp>& p : momenta)
    p = {(5 * p[0] + 3 * p[3]) / 4, p[1], p[2], (5 * p[3] + 3 * p[0]) / 4};
  CHECK_THROWS_AS(
      make_matrix_element(Method::traces, model, process)->me2(momenta, Arithmetic::multiple),
      Unsupported);
}

TEST_CASE("a check that a selection invalidates is skipped, and a fault still fails it" *
          doctest::test_suite("slow")) {
  Model model = built_in_model("sm");
  const auto result = [&](const char* text, const char* name) {
    return result_named(check(model, {.processes = {parse_process(model, text)}}, {.digits = 20}),
                        name);
  };
  const char* chain = "u u~ > z a, z > e+ e- a";
  const char* broken = "u d~ > w+ > w+ a";
  CHECK(result(broken, "Ward identity").status == Status::skip);
  CHECK(contains(result(broken, "Ward identity").detail, "not gauge invariant"));
  CHECK(result(broken, "traces against currents").status == Status::pass);
  CHECK(result(chain, "Ward identity").status == Status::pass);
  CHECK(contains(result(chain, "exchange").detail, "different parts"));
  CHECK(result("u d~ > w+{0} a{L}", "Ward identity").status == Status::pass);
  CHECK(contains(result("u d~ > w+{0} a{L}", "Lorentz").detail, "depends on the frame"));
  CHECK(result("u u~ > g{L} g{L}", "exchange").status != Status::fail);

  rescale(vertex_of(model, "u~ u a"), 2);
  CHECK(result(broken, "Ward identity").status == Status::fail);
  CHECK(result("u d~ > w+{0} a{L}", "Ward identity").status == Status::fail);
}

TEST_CASE("integrals take negative interferences, polarised legs and vetoed resonances" *
          doctest::test_suite("slow")) {
  const Model model = built_in_model("sm");
  const std::vector<std::string> central{"abs(cos(3))<0.8"};
  const auto sigma = [&](const std::string& text) {
    return selected_integral(model, text, 300, central).total.value;
  };
  const double interference = sigma("u u~ > u u~ QED^2==2");
  CHECK(interference < 0);
  CHECK(sigma("u u~ > u u~ QED=0") + interference + sigma("u u~ > u u~ QCD=0") ==
        doctest::Approx(sigma("u u~ > u u~")).epsilon(1e-6));
  const Process negative = parse_process(model, "u u~ > u u~ QED^2==2");
  const Estimate sampled = integrate(model, negative,
                                     {.sqrts = 300,
                                      .cuts = {parse_cut(central[0], negative)},
                                      .rtol = 0.01,
                                      .integrator = Integrator::monte_carlo})
                               .total;
  CHECK(std::abs(sampled.value - interference) < 4 * sampled.error);
  CHECK(sampled.error < 0.01 * -interference);

  // Spin 2 and spin 1 are orthogonal in the angle.
  const Model gravity = built_in_model("rs");
  for (const Integrator integrator : {Integrator::quadrature, Integrator::monte_carlo}) {
    const Estimate zero = integrate(gravity, parse_process(gravity, "e+ e- > mu+ mu- QTD^2==2"),
                                    {.sqrts = 300, .rtol = 0.05, .integrator = integrator})
                              .total;
    CHECK(std::abs(zero.value) < 4 * zero.error);
  }

  CHECK(sigma("vm{L} e- > mu- ve") == doctest::Approx(sigma("vm e- > mu- ve")));
  CHECK(selected_integral(model, "t{R} > b w+", 0).total.value ==
        doctest::Approx(selected_integral(model, "t > b w+", 0).total.value));

  CHECK(selected_integral(model, "e+ e- > mu+ mu- $ z", 120).total.value == 0);
  CHECK(sigma("e+ e- > mu+ mu- $ z") == sigma("e+ e- > mu+ mu-"));
  CHECK(selected_integral(model, "t > b e+ ve $ w+", 0).total.value ==
        doctest::Approx(
            selected_integral(model, "t > b e+ ve", 0, {"abs(m(3,4) - 80.419) > 15*2.085"})
                .total.value));
}

}  // namespace
}  // namespace helicheck::test
