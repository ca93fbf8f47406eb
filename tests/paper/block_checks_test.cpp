#include "checks/paper/block_checks.h"

#include <doctest/doctest.h>

#include <algorithm>

#include "analysis/model_loader.h"
#include "checks/paper/building_blocks.h"
#include "checks/paper/errata.h"
#include "model/built_in.h"
#include "tests/support/program.h"

namespace helicheck::blocks {
namespace {

using Names = std::vector<std::string>;
constexpr Direction in = Direction::incoming;
constexpr Direction out = Direction::outgoing;

Names not_passed(const Results& results) {
  Names names;
  for (const CheckResult& result : results) {
    if (result.status != Status::pass) names.push_back(result.name);
  }
  return names;
}

bool fails(const CheckResult& result) { return result.status == Status::fail; }

bool has_failure(const Results& results, const std::string& name) {
  return std::ranges::any_of(
      results, [&](const CheckResult& result) { return fails(result) && result.name == name; });
}

Results results_of(const std::vector<CheckTask>& tasks) {
  Results all;
  for (const CheckTask& task : tasks) {
    const Results results = task.run().results;
    CHECK(!results.empty());
    all.insert(all.end(), results.begin(), results.end());
  }
  return all;
}

struct Bench {
  WorkingPrecision precision{45};
  Draws draws{7, 20};
  Lines<Mp> lines{draws.basis};
  /// A fault this small must still be found.
  Mp nearly_one = 1 + power_of_ten(-12);
};

TEST_CASE("every building block holds" * doctest::test_suite("slow")) {
  const Results results = results_of(block_checks(load_model({}), {}));
  CHECK(results.size() > 250);
  CHECK(not_passed(results).empty());
}

TEST_CASE_FIXTURE(Bench, "the two lists of vertices agree where couplings vanish or appear" *
                             doctest::test_suite("slow")) {
  for (const ModelRequest& request :
       std::vector<ModelRequest>{{"sm", {{"me", "30"}, {"mmu", "40"}, {"mc", "50"}}},
                                 {"rs", {{"alpha_s", "0"}, {"mh", "0"}, {"mt", "0"}}},
                                 {"add", {{"n", "1"}}}}) {
    const Model model = load_model(request);
    CHECK(not_passed(check_vertices(model, hand_written_vertices(model), draws)).empty());
  }
}

TEST_CASE_FIXTURE(Bench,
                  "a faulty, missing or doubled vertex is named" * doctest::test_suite("slow")) {
  Model model = load_model({.name = "rs"});
  std::vector<HandVertex> vertices = hand_written_vertices(model);
  const auto named = [&](const std::string& particles) {
    return std::ranges::find(vertices, particles,
                             [&](const HandVertex& v) { return model.names_of(v.particles); });
  };
  Term& current = named("e+ e- z grav")->terms[0];
  std::swap(current.left, current.right);
  Term& quartic = named("g g g g grav")->terms[2];
  quartic.coupling = Rational(1 + integer_power(10, -12)) * quartic.coupling;
  named("u~ u g")->terms[0].colour[0].indices = {2, 1, 0};
  named("h h h")->orders["QED"] = 2;
  vertices.push_back(*named("z z h"));
  vertices.push_back({{model.particle_named("a"), model.particle_named("h")}, {}, {}});
  vertices.erase(named("h h h h"));

  Names found = not_passed(check_vertices(model, vertices, draws));
  std::ranges::sort(found);
  CHECK(found == Names{"vertex a h", "vertex e+ e- z grav", "vertex g g g g grav", "vertex h h h",
                       "vertex h h h h", "vertex u~ u g", "vertex z z h"});
}

TEST_CASE_FIXTURE(Bench, "the wrong sign of epsilon fails S, Y, X and Z") {
  Frame<Mp> frame = draws.basis.frame();
  frame.k2 = -frame.k2;
  draws.basis = SpinorBasis<Mp>(frame);
  const Results results = check_spinor_products(draws);
  for (const char* name : {"S", "Y", "X", "Z, ++++"}) CHECK(has_failure(results, name));
}

TEST_CASE_FIXTURE(Bench, "a k0 that is not light-like fails the conditions on spinors") {
  Frame<Mp> frame = draws.basis.frame();
  frame.k0[0] *= nearly_one;
  draws.basis = SpinorBasis<Mp>(frame);
  const Results results = check_spinors(draws);
  for (const char* name : {"massless spinors of k0", "spin of u and v", "norm of u and v",
                           "completeness of u and v"}) {
    CHECK(has_failure(results, name));
  }
}

TEST_CASE_FIXTURE(Bench, "a wrong weight fails a cut propagator") {
  const FourVector<Mp> p = draws.momentum(0.5);
  const auto spoiled = [&](Line<Mp> line) {
    line.weights(3, 3) *= nearly_one;
    return line;
  };
  CHECK(!fails(check_fermion_cut(lines.cut_fermion(p, 1), p, 1, draws)));
  CHECK(fails(check_fermion_cut(spoiled(lines.cut_fermion(p, 1)), p, 1, draws)));
  CHECK(fails(check_boson_cut("", spoiled(lines.cut_vector(p, 1)), p, 1, draws)));
  CHECK(fails(check_boson_cut("", spoiled(lines.cut_tensor(p, 1)), p, 1, draws)));
}

TEST_CASE_FIXTURE(Bench, "wrong polarisations fail") {
  const FourVector<Mp> p = draws.on_shell(1);
  CHECK(not_passed(check_boson_states("w", lines.vector(p, 1, out), lines.vector(p, 1, in), p, 1,
                                      draws)) == Names{"w: helicity"});

  Line<Mp> spinors_of_k0 = lines.fermion(p, 1, in);
  spinors_of_k0.weights.entries = {1, 0, 0, 1};
  CHECK(not_passed(check_fermion_states(spinors_of_k0, spinors_of_k0, p, 1, false, draws)) ==
        Names{"fermion: helicity"});

  Line<Mp> tensors = lines.tensor(p, 1, in);
  tensors.weights(2, 3) *= nearly_one;
  CHECK(not_passed(check_boson_states("y", tensors, lines.tensor(p, 1, out), p, 1, draws)).size() ==
        3);

  Line<Mp> decay = lines.pseudo_decay(p, 1);
  decay.modes.pairs[3] = decay.modes.pairs[2];
  CHECK(fails(check_polarisation_sum("", decay, decay, true, p, 1, draws)));
}

TEST_CASE_FIXTURE(Bench, "terms that do not drop out of an amplitude are noticed") {
  const Model model = load_model({.name = "rs", .settings = {{"lambda", "500"}}});
  const Recipe short_numerator{.vertices = hand_written_vertices(model), .full_numerator = false};
  // The width of the top breaks the conservation of T.
  CHECK(fails(check_recipe("", model, "w+ w- > t t~ a", short_numerator, draws)));
  CHECK(fails(check_recipe("", without_widths(model), "t t~ > z grav",
                           gauge_fixed_recipe(model, {"z"}), draws)));
  CHECK(fails(check_gauge_fixing_term(Function::vvt, Function::vvt, draws)));
  CHECK(fails(check_gauge_fixing_term(Function::vvgs, Function::vvgs, draws)));
}

TEST_CASE_FIXTURE(Bench, "a faulty tower sum fails each comparison" * doctest::test_suite("slow")) {
  const Parameters parameters = built_in_fields({}).parameters;
  const Results without_absorption =
      check_towers(parameters, draws, [](TowerSum sum, const Parameters& given, const Mp& p2) {
        return Number(tower_sum(sum, given, p2).re);
      });
  for (const char* name : {"I and I_E, n = 3", "quadrature, n = 6", "lattice sum, n = 1"}) {
    CHECK(has_failure(without_absorption, name));
  }
  const Results rescaled =
      check_towers(parameters, draws, [&](TowerSum sum, const Parameters& given, const Mp& p2) {
        return tower_sum(sum, given, p2) * (sum == TowerSum::leading ? nearly_one : 1);
      });
  CHECK(has_failure(rescaled, "leading term, n = 2"));
  CHECK(has_failure(rescaled, "conversions of the scale, n = 5"));
  CHECK(!has_failure(rescaled, "quadrature, n = 5"));
}

TEST_CASE("each misprint fails as printed and holds as corrected") {
  const Results results = results_of(errata_checks({}));
  CHECK(results.size() == 14);
  for (const CheckResult& result : results) {
    INFO(result.subject, ": ", result.detail);
    CHECK(result.status == Status::pass);
    CHECK(test::contains(result.detail, "(fails, "));
    CHECK(test::contains(result.detail, "(holds, "));
  }
}

TEST_CASE_FIXTURE(Bench, "a misprint that is none, or a wrong correction, is not shown") {
  for (const int v_norm : {1, -1}) {
    const auto both_alike = [&](Form, Draws& draws) { return check_spinor_norm(v_norm, draws); };
    CHECK(fails(demonstrate({"", "", "", "", both_alike}, draws)));
  }
}

}  // namespace
}  // namespace helicheck::blocks
