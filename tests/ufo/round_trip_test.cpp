#include <doctest/doctest.h>

#include <functional>

#include "checks/model/rule_comparison.h"
#include "model/ufo/writer.h"
#include "symbolic/print/rule_printer.h"
#include "tests/ufo/theories.h"

namespace helicheck::test {
namespace {

void check_round_trip(const std::function<void(ModelFolder&)>& add, const std::string& process) {
  INFO(process);
  ModelFolder folder;
  add(folder);
  const Model model = folder.load();
  const Model exported = ModelFolder({folder.path()}).load();
  CHECK(exported.warnings.empty());
  CHECK(compare_rules(model, exported, {.digits = 30}).differences.empty());
  CHECK(me2_of(exported, process) ==
        doctest::Approx(me2_of(model, process)).epsilon(1e-14).scale(0));
}

void add_four_majoranas(ModelFolder& folder) {
  add_majorana(folder, "n", 1000022, "-50", "0.3");
  folder.add_vertex("n n n n", "2,2,2,2",
                    "Identity(2,1)*Identity(4,3) | Identity(3,1)*Identity(4,2) | "
                    "Identity(4,1)*Identity(2,3)",
                    "1e-5j");
}

TEST_CASE("each kind of rule comes back from its export" * doctest::test_suite("slow")) {
  check_round_trip(add_contact_term, "e- e- > e- e-");
  check_round_trip(add_four_majoranas, "n n > n n");
  check_round_trip([](ModelFolder& f) { add_majorana(f, "n", 1000022, "-50", "0.3+0.2j"); },
                   "e- e- > s- s-");
  check_round_trip(
      [](ModelFolder& f) {
        f.add_vertex("e__plus__ e__plus__ e__minus__ e__minus__", "2,2,2,2",
                     "ProjM(2,1)*ProjP(4,3) | Gamma(-1,3,1)*Gamma(-1,4,2) | "
                     "Gamma(-1,4,1)*Gamma(-1,3,2)",
                     "1e-6j");
      },
      "e+ e- > e+ e-");
  check_round_trip(add_diquarks, "u u > six g");
  check_round_trip(add_diquarks, "u d > trip~ g");
  check_round_trip(add_spin_three_halves, "nu pi > nu pi");
  check_round_trip(
      [](ModelFolder& f) {
        add_scalar_decay(f, "cmath.exp(-P(-1,2)*P(-1,3)/1e6)/(1 + (P(-1,1)**2)**2/Mx**4)");
      },
      "y y > y y");
  check_round_trip(
      [](ModelFolder& f) {
        add_mediator(f, 2, "2*PSlash(1,-1,id)*ProjM(-1,2) + Mass(id)*Identity(1,2)");
        f.replace("parameters.py", "'Mv', 'external', 'real', 200",
                  "'Mv', 'external', 'real', -200");
      },
      "e+ s- > e+ s-");
  check_round_trip(
      [](ModelFolder& f) {
        add_mediator(f, 5, "Metric(1,2)*Metric(51,52) + Metric(1,52)*Metric(51,2)");
      },
      "e+ e- > e+ e-");
}

TEST_CASE("export writes the mass in a propagator as MadGraph's check needs it") {
  const auto add = [](ModelFolder& f) {
    add_mediator(f, 3, "-Metric(1,2) + 3*P(1,id)*P(2,id)/Mass(id)**2");
  };
  check_round_trip(add, "e+ e- > e+ e-");
  ModelFolder folder;
  add(folder);
  ModelFolder exported({folder.path()});
  CHECK(contains(exported.text("propagators.py"), "OverMass2(id)"));
  CHECK_FALSE(contains(exported.text("propagators.py"), "Mv"));
}

TEST_CASE("export says which vertices MadGraph cannot evaluate") {
  ModelFolder folder;
  add_contact_term(folder);
  CHECK(ufo::beyond_madgraph(folder.load()).empty());
  add_four_majoranas(folder);
  CHECK(ufo::beyond_madgraph(folder.load()) == std::vector<std::string>{"X7"});
}

TEST_CASE("export types a parameter by its formula, keeps bounds, and writes valid names") {
  ModelFolder folder;
  add_input(folder, "eta", "0");
  folder.append("parameters.py", R"(mix = Parameter('mix', 'internal', 'complex', '1 + eta*1j', 'x')
kw = Parameter('in', 'internal', 'real', 'abs(mix)', 'x')
twice = Parameter('twice', 'internal', 'complex', '2*mix', 'x'))");
  folder.append("particles.py",
                R"(d = Particle(25, '2h', '2h', 1, 1, Param.kw, Param.ZERO, 'h', 'h', 0)
k = Particle(35, 'del', 'del', 1, 1, Param.MS, Param.ZERO, 'h', 'h', 0))");
  folder.write("coupling_orders.py", "NP = CouplingOrder('NP', 1, 7)\n");
  folder.add_vertex("d k k", "1,1,1", "1", "twice/cmath.cos(eta)", "1", "'NP':1");
  ModelFolder exported({folder.path()});
  const auto type_of = [&](const std::string& name) {
    const std::string& text = exported.text("parameters.py");
    return text.substr(text.find("type = '", text.find("name = '" + name + '\'')) + 8, 4);
  };
  CHECK(type_of("mix") == "comp");
  CHECK(type_of("twice") == "comp");
  CHECK(type_of("in") == "real");
  CHECK(type_of("ee") == "real");
  CHECK(contains(exported.text("parameters.py"), "\nin_ = "));
  CHECK(contains(exported.text("particles.py"), "\nx2h = "));
  CHECK(contains(exported.text("particles.py"), "\ndel_ = "));
  const Model model = exported.load();
  CHECK(model.expansion_orders.at("NP") == 1);
  CHECK(model.order_hierarchy.at("NP") == 7);
  CHECK(model.find_particle("2h"));
}

TEST_CASE("rules declares the exponential function for FORM, whose own exp_ is a power") {
  ModelFolder folder;
  add_scalar_decay(folder, "cmath.exp(-P(-1,2)*P(-1,3))");
  const std::string text = output_of({"rules", "x", "--model", folder.path(), "--format", "form"});
  CHECK(contains(text, "CFunctions exp;"));
  CHECK_FALSE(contains(text, "exp_"));
}

TEST_CASE("rules names the legs of a chain where no fermion number does, and prints form factors") {
  ModelFolder folder;
  add_contact_term(folder);
  add_diquarks(folder);
  add_scalar_decay(folder, "1/(1 + P(-1,2)*P(-1,3))");
  add_mediator(folder, 1, "2");
  const auto rules = [&](const char* format) {
    return output_of({"rules", "--model", folder.path(), "--format", format});
  };
  const std::string text = rules("text");
  for (const char* piece : {"* gamma(mu3)\n", "chain(2,1,gamma(rho0)*PL)*chain(4,3,gamma(rho0)*PL)",
                            "K6bar(s3,i1,i2)*chain(2,1,1)", "T6(a1,s3,s2)", "eps3(i1,i2,i3)",
                            "I/((p2.p3) + 1)", "propagator_v"}) {
    CHECK_MESSAGE(contains(text, piece), std::string(piece));
  }
  CHECK(contains(rules("form"), "chain(2,4,3)*g_(2,rho0)*g7_(2)/2"));
  CHECK(contains(rules("mathematica"), "I/(SP[p2,p3] + 1)"));
  CHECK(contains(rules("latex"), "\\frac{i}{(p_2\\cdot p_3) + 1}"));
  CHECK(contains(rules("cpp"), "(double p2_p3)"));
  CHECK(contains(rules("python"), "(p2_p3):"));
  CHECK(contains(output_of({"rules", "x", "--model", folder.path(), "--json"}),
                 R"x("form_factor": "1/((p2.p3) + 1)")x"));
}

}  // namespace
}  // namespace helicheck::test
