#include <doctest/doctest.h>

#include <cmath>
#include <map>

#include "analysis/explicit_rule.h"
#include "checks/model/rule_comparison.h"
#include "tests/ufo/theories.h"

namespace helicheck::test {
namespace {

constexpr double rounding_only = 1e-50;

double mismatch_in(const std::string& process, const Model& a, const Model& b) {
  return relative_difference(me2_by_both_routes(a, process), me2_by_both_routes(b, process));
}

bool have_equal_rules(const ModelFolder& a, const ModelFolder& b) {
  return compare_rules(a.load(), b.load(), {.digits = 30}).differences.empty();
}

TEST_CASE("four identical fermions: a contact term is the exchange of a very heavy vector") {
  ModelFolder contact;
  add_contact_term(contact);
  ModelFolder exchange;
  add_field(exchange, {.name = "v", .pdg = 32, .spin = 3, .mass = "1e12", .self_conjugate = true});
  exchange.add_vertex("e__plus__ e__minus__ v", "2,2,3", "Gamma(3,2,-1)*ProjM(-1,1)", "1e9j");
  for (const char* process : {"e+ e- > e+ e-", "e- e- > e- e-"}) {
    CHECK(mismatch_in(process, contact.load(), exchange.load()) < 1e-16);
    CHECK(mismatch_in(process, contact.load(), ModelFolder().load()) > 0.1);
  }
}

TEST_CASE("violated fermion number: a heavy dilepton gives the contact term, by a Fierz identity") {
  ModelFolder exchange;
  add_field(exchange, {.name = "dl", .pdg = 9000001, .mass = "1e12", .charge = 2});
  exchange.add_vertex("e__plus__ e__plus__ dlbar", "2,2,1", "ProjM(2,1)", "2e9j");
  exchange.add_vertex("e__minus__ e__minus__ dl", "2,2,1", "ProjP(2,1)", "2e9j");
  ModelFolder scalar_contact;
  scalar_contact.add_vertex("e__plus__ e__plus__ e__minus__ e__minus__", "2,2,2,2",
                            "ProjM(2,1)*ProjP(4,3)", "4e-6j");
  ModelFolder vector_contact;
  add_contact_term(vector_contact);
  CHECK_FALSE(have_equal_rules(scalar_contact, vector_contact));
  vector_contact.replace("couplings.py", "-1e-6j", "1e-6j");
  CHECK(have_equal_rules(scalar_contact, vector_contact));
  for (const char* process : {"e+ e- > e+ e-", "e- e- > e- e-"}) {
    CHECK(mismatch_in(process, scalar_contact.load(), exchange.load()) < 1e-16);
    CHECK(mismatch_in(process, scalar_contact.load(), vector_contact.load()) < rounding_only);
  }
}

TEST_CASE("Fermi symmetry holds for both pairings of identical fermions, and not for one") {
  const auto asymmetry = [](const Model& model) {
    const WorkingPrecision precision(40);
    const Vertex& vertex = model.vertices.back();
    Random random(1);
    Values values(model.parameters);
    const VertexArguments legs = random_arguments(model, vertex.particles, random);
    const VertexArguments swapped = exchanged(model, vertex.particles, legs, 0, 2);
    return to_double(abs(vertex_value(model, vertex, swapped, values) /
                             vertex_value(model, vertex, legs, values) -
                         1));
  };
  ModelFolder folder;
  add_contact_term(folder);
  Model model = folder.load();
  CHECK(asymmetry(model) < 1e-30);
  model.vertices.back().terms[0].coupling = -model.vertices.back().terms[0].coupling;
  model.vertices.back().terms[0].lorentz[0].chains[0].chirality = Chirality::right;
  CHECK(asymmetry(model) > 0.01);
}

TEST_CASE("check passes the axial current of a Majorana fermion, and not its vector current" *
          doctest::test_suite("slow")) {
  const auto checked = [](const char* structure) {
    ModelFolder folder;
    add_field(folder, {.name = "n", .pdg = 18, .spin = 2, .mass = "50", .self_conjugate = true});
    add_field(folder, {.name = "z", .pdg = 23, .spin = 3, .mass = "150", .self_conjugate = true});
    folder.add_vertex("n n z", "2,2,3", structure, "0.1j");
    return run_helicheck({"check", "--model", folder.path(), "--jobs", "1"});
  };
  // The search for the cause of its growth with energy tries a massless z.
  CHECK(checked("Gamma(3,2,-1)*Gamma5(-1,1)").status == 0);
  const Outcome faulty = checked("Gamma(3,2,1)");
  CHECK(faulty.status == 1);
  CHECK(contains(faulty.out, "FAIL Fermi symmetry"));
}

TEST_CASE("check of a model with spin 3/2 includes its completeness relation" *
          doctest::test_suite("slow")) {
  ModelFolder folder;
  add_spin_three_halves(folder);
  const Outcome outcome =
      run_helicheck({"check", "--model", folder.path(), "--json", "--jobs", "1"});
  CHECK(contains(outcome.out, "spin 3/2"));
  CHECK(contains(outcome.out, "completeness for a massive particle"));
}

TEST_CASE("two degenerate Majorana fermions are one Dirac fermion, also with a negative mass") {
  ModelFolder dirac;
  add_field(dirac, {.name = "n", .pdg = 18, .spin = 2, .mass = "50"});
  dirac.add_vertex("e__plus__ n s__minus__", "2,2,1", "ProjM(2,1)", "1j*cmath.sqrt(2)");
  dirac.add_vertex("nbar e__minus__ s__plus__", "2,2,1", "ProjP(2,1)", "1j*cmath.sqrt(2)");
  for (const auto& [mass, coupling] :
       std::map<std::string, std::string>{{"50", "1j"}, {"-50", "1"}}) {
    ModelFolder pair;
    add_majorana(pair, "n1", 1000022, "50", "1");
    add_majorana(pair, "n2", 1000023, mass, coupling);
    const Model model = pair.load();
    CHECK(mismatch_in("e- s+ > e- s+", model, dirac.load()) < rounding_only);
    const Mp decay = me2_by_both_routes(model, "s- > e- n2");
    CHECK(to_double(decay / me2_by_both_routes(dirac.load(), "s- > e- n~")) ==
          doctest::Approx(0.5));
    CHECK(me2_by_both_routes(model, "e- e- > s- s-") < rounding_only);
    CHECK(me2_by_both_routes(pair.load({{"Mn1", "60"}}), "e- e- > s- s-") > 1e-6);
  }
}

TEST_CASE("the direction of a fermion flow does not matter, nor how C and transposes state it") {
  const auto with = [](const char* particles, const char* structure) {
    ModelFolder folder;
    add_majorana(folder, "n1", 1000022, "50", "0.3");
    add_majorana(folder, "n2", 1000023, "-70", "0.2+0.1j");
    add_field(folder, {.name = "z", .pdg = 23, .spin = 3, .mass = "90", .self_conjugate = true});
    folder.add_vertex("e__plus__ e__minus__ z", "2,2,3", "Gamma(3,2,1)", "0.4j");
    folder.add_vertex(particles, "2,2,3", structure, "0.5j");
    return folder.load();
  };
  const Model usual = with("n1 n2 z", "Gamma(3,2,-1)*ProjM(-1,1)");
  const std::string process = "e+ e- > n1 n2";
  CHECK(mismatch_in(process, usual, with("n2 n1 z", "Gamma(3,2,-1)*ProjM(-1,1)")) > 0.01);
  for (const auto& [particles, structure] : std::vector<std::pair<const char*, const char*>>{
           {"n2 n1 z", "-Gamma(3,2,-1)*ProjP(-1,1)"},
           {"n1 n2 z", "-Gamma(3,1,-1)*ProjP(-1,2)"},
           {"n1 n2 z", "Gamma(3,2,-1)*ProjM(1,-1)"},
           {"n1 n2 z", "C(2,-1)*Gamma(3,-2,-1)*C(-2,-3)*ProjM(-3,1)"},
           {"n1 n2 z", "C(2,-1)*Gamma(3,-1,-2)*ProjM(-2,1)"},
           {"n1 n2 z", "-Gamma(3,-1,2)*C(-1,-2)*ProjM(-2,1)"},
           {"n1 n2 z", "Gamma(3,2,-1)*ProjM(-1,-2)*C(-2,1)"}}) {
    INFO(std::string(structure));
    CHECK(mismatch_in(process, usual, with(particles, structure)) < rounding_only);
  }
  const Model broken = with("n1 n2 z", "Gamma(3,2,-1)*Gamma(-2,1,-1)*P(-2,1)");
  CHECK(broken.vertices.back().malformed);
}

TEST_CASE("pairings in one structure share the sign of the first, as in MadGraph") {
  ModelFolder apart;
  add_contact_term(apart);
  ModelFolder together;
  together.add_vertex("e__plus__ e__minus__ e__plus__ e__minus__", "2,2,2,2",
                      "Gamma(-1,2,-2)*ProjM(-2,1)*Gamma(-1,4,-3)*ProjM(-3,3) - "
                      "Gamma(-1,4,-2)*ProjM(-2,1)*Gamma(-1,2,-3)*ProjM(-3,3)",
                      "-1e-6j");
  CHECK(have_equal_rules(apart, together));
  CHECK(any_contains(together.load().warnings, "pair the fermions differently"));
}

TEST_CASE("a trace of Dirac matrices is written out") {
  const auto equal = [](const char* trace, const char* tensor) {
    std::array<ModelFolder, 2> folders;
    for (ModelFolder& folder : folders) {
      for (const char* name : {"b", "c", "d", "f"})
        add_field(folder, {name, 9000000 + name[0], 3, "10", 1, 0, true});
      // The metrics keep a phase of the fields from hiding a sign.
      folder.add_vertex(
          "b c d f", "3,3,3,3",
          std::string("Metric(1,2)*Metric(3,4) + ") + (&folder == folders.data() ? trace : tensor),
          "1");
    }
    return have_equal_rules(folders[0], folders[1]);
  };
  const char* four = "Gamma(1,-1,-2)*Gamma(2,-2,-3)*Gamma(3,-3,-4)*Gamma(4,-4,-5)*Gamma5(-5,-1)";
  CHECK(equal(four, "4j*Epsilon(1,2,3,4)"));
  CHECK_FALSE(equal(four, "-4j*Epsilon(1,2,3,4)"));
  CHECK(
      equal("Gamma(-9,-1,-6)*Gamma(1,-6,-7)*Gamma(-9,-7,-2)*Gamma(2,-2,-3)*Gamma(3,-3,-4)*"
            "Gamma(4,-4,-5)*ProjM(-5,-1)",
            "4j*Epsilon(1,2,3,4) - 4*(Metric(1,2)*Metric(3,4) - Metric(1,3)*Metric(2,4) + "
            "Metric(1,4)*Metric(2,3))"));
}

TEST_CASE("diquarks decay with their colour factors, and radiate gluons" *
          doctest::test_suite("slow")) {
  ModelFolder folder;
  add_diquarks(folder);
  const Model model = folder.load();
  CHECK(relative_difference(me2_by_both_routes(model, "six > u u"), 300 * 300) < rounding_only);
  CHECK(relative_difference(me2_by_both_routes(model, "trip > u~ d~"), 4 * 300 * 300) <
        rounding_only);
  for (const char* process : {"u u > six g", "u d > trip~ g"})
    CHECK(run_helicheck({"check", process, "--model", folder.path(), "--jobs", "1"}).status == 0);
  folder.replace("couplings.py", "'C6', '-1j'", "'C6', '1j'");
  CHECK(run_helicheck({"check", "u u > six g", "--model", folder.path(), "--jobs", "1"}).status ==
        1);
  for (const char* process : {"six > u u~", "six > u d~ g", "six > trip~ a"})
    check_refused({"eval", process, "--model", folder.path()}, "colour charge");
}

TEST_CASE("a spin-3/2 particle decays in a P wave, and is exchanged") {
  ModelFolder folder;
  add_spin_three_halves(folder);
  const Model model = folder.load();
  CHECK(relative_difference(me2_by_both_routes(model, "r > nu pi"),
                            Mp(300 * 300 / 12) * 300 * 300) < rounding_only);
  CHECK(me2_by_both_routes(model, "nu pi > nu pi") > 0);
  CHECK(run_helicheck({"check", "nu nu > r r", "--model", folder.path(), "--jobs", "1"}).status ==
        0);
}

TEST_CASE("form factors have the values that their formulas say") {
  // p2.p3 = 4900 and p1.p2 = -5000
  for (const auto& [structure, value] : std::map<std::string, double>{
           {"(P(-1,2)*P(-1,3))**2", 4900.0 * 4900},
           {"P(-1,1)**2", 1e4},
           {"(P(-1,2) + P(-1,3))**4", 1e8},
           {"1/P(-1,1)**2", 1e-4},
           {"P(-1,2)*P(-1,3)/(P(-1,1)*P(-1,2))", 0.98},
           {"pow(P(-1,2)*P(-1,3), 2)/cmath.sqrt (P('a',2)*P('a',3))", 4900 * 70},
           {"cmath.exp(-P(-1,1)**2/Mass(1)**2) + OverMass2(2)", std::exp(-1) + 0.01},
           {"1 + Gamma(-1,-1,-2)*Gamma(-2,-2,-1)*P(-1,2)*P(-2,3)", 1 + 4 * 4900},
           {"Dipole*P(-1,2)*P(-1,3)", 4900.0 / 4},
           {"damped(P(-1,1)**2, Mx)", 0.25}}) {
    INFO(structure);
    ModelFolder folder;
    folder.write("function_library.py",
                 "f = Function('damped', ('s', 'm'), '1/(1 + s/m**2)**2')\n");
    folder.write("form_factors.py",
                 "F = FormFactor('Dipole', 'real', 'damped(P(-1,1)*P(-1,1), Mx)')\n");
    add_scalar_decay(folder, structure);
    CHECK(to_double(me2_by_both_routes(folder.load(), "x > y y")) ==
          doctest::Approx(value * value / 2).epsilon(1e-13).scale(0));
  }
  for (const char* structure : {"1/P(-1,1)", "cmath.exp(P(1,1))", "Mass(4)", "Loop"}) {
    INFO(std::string(structure));
    ModelFolder folder;
    folder.write("form_factors.py", "F = FormFactor('Loop', 'real', '1 + Loop')\n");
    add_scalar_decay(folder, structure);
    CHECK(folder.load().vertices.back().malformed);
  }
}

TEST_CASE("a custom propagator is multiplied by i, and follows its particle" *
          doctest::test_suite("slow")) {
  const std::string fermion = "Gamma('mu',1,2)*P('mu',id) + Mass(id)*Identity(1,2)";
  const auto b = [](int i, int j) {
    return "(Metric(" + std::to_string(i) + ',' + std::to_string(j) + ") - P(" + std::to_string(i) +
           ",id)*P(" + std::to_string(j) + ",id)*OverMass2(id))";
  };
  const std::string tensor = '(' + b(1, 2) + '*' + b(51, 52) + " + " + b(1, 52) + '*' + b(51, 2) +
                             ")/2 - " + b(1, 51) + '*' + b(2, 52) + "/3";
  for (const auto& [spin, numerator] :
       std::map<int, std::string>{{1, "1"}, {2, fermion}, {3, '-' + b(1, 2)}, {5, tensor}}) {
    INFO(spin);
    std::array<ModelFolder, 3> folders;
    add_mediator(folders[0], spin, "");
    add_mediator(folders[1], spin, numerator);
    add_mediator(folders[2], spin, numerator, "-Mass(id)**2");
    REQUIRE(folders[1].load().particles.back().propagator);
    for (const char* process : spin == 2
                                   ? std::vector{"e- s+ > e- s+", "e+ s- > e+ s-", "e+ e- > s+ s-"}
                                   : std::vector{"e+ e- > e+ e-"}) {
      CHECK(mismatch_in(process, folders[0].load(), folders[1].load()) < rounding_only);
      CHECK(mismatch_in(process, folders[0].load(), folders[2].load()) > 0.01);
    }
    CHECK_FALSE(have_equal_rules(folders[1], folders[2]));
    CHECK_FALSE(have_equal_rules(folders[0], folders[2]));
  }
  ModelFolder stock;
  add_mediator(stock, 2,
               "complex(0,1) * (Gamma('mu', s1, s2) * P('mu', id) + Mass(id) * Identity(s1, s2))");
  CHECK_FALSE(stock.load().particles.back().propagator);
}

TEST_CASE("a UFO is of first order in spin 2 unless the process asks for more") {
  ModelFolder folder;
  add_mediator(folder, 5, "");
  folder.replace("couplings.py", "'C4', '1j', {'QED':1}", "'C4', '1j', {'QTD':1}");
  const Model model = folder.load();
  const auto lines = [&](const char* process) {
    return kaluza_klein_lines_allowed(model, parse_process(model, process));
  };
  CHECK(lines("e+ e- > e+ e-") == 1);
  CHECK(lines("e+ e- > e+ e- v") == 0);
  CHECK(lines("e+ e- > e+ e- v QED=2") == 0);
  CHECK(lines("e+ e- > e+ e- v QTD=3") >= 1);
  CHECK(me2_of(model, "e+ e- > e+ e- v QTD=3") != me2_of(model, "e+ e- > e+ e- v"));
  CHECK(me2_of(model, "e+ e- > e+ e- v QTD=1") == me2_of(model, "e+ e- > e+ e- v"));
  CHECK(me2_by_both_routes(model, "e+ e- > v v") > 0);
  // The identity of one spin-2 leg needs terms of second order if there is another.
  CHECK(run_helicheck({"check", "e+ e- > v v", "--model", folder.path(), "--jobs", "1"}).status ==
        0);
  check_refused(
      {"eval", "e+ e- > grav grav", "--sqrts", "5000", "--model", ModelFolder({"rs"}).path()},
      "linear");
}

}  // namespace
}  // namespace helicheck::test
