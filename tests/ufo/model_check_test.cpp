#include "checks/model_check.h"

#include <doctest/doctest.h>

#include <algorithm>

#include "tests/ufo/models.h"

namespace helicheck::test {
namespace {

bool check_fails(const CheckReport& report, const std::string& name) {
  return std::ranges::any_of(report.groups, [&](const CheckReport::Group& group) {
    return std::ranges::any_of(group.results, [&](const CheckResult& result) {
      return result.status == Status::fail && contains(result.name, name);
    });
  });
}

Suspect first_suspect(const CheckReport& report) {
  CHECK_FALSE(report.passed());
  REQUIRE_FALSE(report.suspects.empty());
  return report.suspects[0];
}

const Model& exported_rs() {
  static const Model model = ModelFolder({"rs"}).load();
  return model;
}

TEST_CASE("sound models pass, and the identities constrain every vertex of rs" *
          doctest::test_suite("slow")) {
  for (const Model& model : {exported_rs(), load_model({"sm"})}) {
    const CheckReport report = check_model(model, {});
    CHECK(report.passed());
    CHECK(report.count(Status::skip) == 0);
    CHECK(report.suspects.empty());
    CHECK(report.model->unconstrained.size() <= 6);
  }
  const CheckReport qed = check_model(ModelFolder().load(), {});
  CHECK(qed.passed());
  CHECK(any_contains(qed.notes, "1 of the 3 vertices: X1 (E+ E- A)"));
}

TEST_CASE("a rescaled vertex is named with its place and factor" * doctest::test_suite("slow")) {
  struct Case {
    const char* legs;
    Rational factor;
    const char* cure;
  };
  for (const Case& c : {Case{"e+ e- z grav", -1, "-1"}, Case{"h h h h", 2, "0.5"},
                        Case{"u d~ w-", fraction(1000001, 1000000), "0.999999000001"}}) {
    Model model = exported_rs();
    Vertex& vertex = vertex_of(model, c.legs);
    rescale(vertex, c.factor);
    const Suspect suspect = first_suspect(check_model(model, {}));
    CHECK(suspect.vertex == vertex.name);
    CHECK(suspect.factor == c.cure);
    CHECK(contains(suspect.detail, vertex.place + ": a factor " + c.cure + " restores"));
  }
}

TEST_CASE("a wrong Higgs self-coupling is not put down to a minute change elsewhere" *
          doctest::test_suite("slow")) {
  Model model = load_model({"sm"});
  Vertex& vertex = vertex_of(model, "h h h h");
  rescale(vertex, 2);
  CHECK(first_suspect(check_model(model, {})).vertex == vertex.name);
}

TEST_CASE("the fault behind one process is located, and a sound process has none" *
          doctest::test_suite("slow")) {
  Model model = load_model({"rs"});
  rescale(vertex_of(model, "e+ e- z grav"), -1);
  const auto suspects = locate_faults(model, {parse_process(model, "e+ e- > z grav")}, {});
  REQUIRE(suspects.size() == 1);
  CHECK(suspects[0].particles == std::vector{-11, 11, 23, 39});
  CHECK(locate_faults(model, {parse_process(model, "u u~ > g grav")}, {}).empty());
}

TEST_CASE("doubled graviton couplings to gluons are reported as a sector" *
          doctest::test_suite("slow")) {
  Model model = exported_rs();
  for (const char* legs : {"g g grav", "g g g grav", "g g g g grav"})
    rescale(vertex_of(model, legs), 2);
  const CheckReport report = check_model(model, {});
  CHECK_FALSE(check_fails(report, "Ward"));
  CHECK(check_fails(report, "(grav) in u u~ > g grav"));
  CHECK(contains(first_suspect(report).detail, "gluon sector, factor 2"));
}

TEST_CASE("two swapped couplings name their vertex" * doctest::test_suite("slow")) {
  Model model = exported_rs();
  Vertex& vertex = vertex_of(model, "t t~ grav");
  std::swap(vertex.terms.at(0).coupling, vertex.terms.at(1).coupling);
  CHECK(first_suspect(check_model(model, {})).vertex == vertex.name);
}

TEST_CASE("a coupling that several vertices share is named" * doctest::test_suite("slow")) {
  Model model = exported_rs();
  const std::string name = vertex_of(model, "u u~ g grav").terms[0].coupling_name;
  for (Vertex& vertex : model.vertices) {
    if (vertex.terms[0].coupling_name == name) rescale(vertex, 4);
  }
  const Suspect suspect = first_suspect(check_model(model, {}));
  CHECK(suspect.vertex == name);
  CHECK(suspect.factor == "0.25");
}

TEST_CASE("where no one factor helps, the faults still come first" * doctest::test_suite("slow")) {
  Model model = exported_rs();
  Vertex& vertex = vertex_of(model, "mu+ mu- a grav");
  SUBCASE("a wrong structure") {
    for (LorentzTerm& term : vertex.terms[0].lorentz) term.chains[0].chirality = Chirality::right;
    CHECK(first_suspect(check_model(model, {})).vertex == vertex.name);
  }
  SUBCASE("a missing vertex") {
    vertex.terms.clear();
    CHECK(contains(first_suspect(check_model(model, {})).detail, "no vertex mu+ mu- a grav"));
  }
  SUBCASE("two faults") {
    Vertex& other = vertex_of(model, "c c~ g grav");
    rescale(vertex, 2);
    rescale(other, -1);
    const auto suspects = check_model(model, {}).suspects;
    REQUIRE(suspects.size() > 1);
    CHECK(std::set{suspects[0].vertex, suspects[1].vertex} == std::set{vertex.name, other.name});
  }
}

TEST_CASE("each law of a single vertex fails on a fault of its kind" *
          doctest::test_suite("slow")) {
  struct Case {
    const char *particles, *spins, *structure, *coupling, *law;
  };
  for (const Case& c : std::vector<Case>{
           {"h h h", "1,1,1", "1", "1", "hermiticity"},
           {"h h h", "1,1,1", "P(-1,1)*P(-1,2)", "1j", "Bose symmetry"},
           {"h h s__plus__", "1,1,1", "1", "1j", "charge conservation"},
           {"h h o", "1,1,1", "1", "1j", "colour conservation"},
           {"h h h", "1,1,1", "P(-1,1)", "1j", "indices of"},
           {"s__plus__ s__minus__ y", "1,1,5", "P(1003,1)*P(2003,2)", "1j", "symmetric spin-2"},
           {"a a h", "3,3,1", "Metric(1,2)", "1j", "Ward"}}) {
    INFO(std::string(c.law));
    ModelFolder folder;
    folder.append("particles.py",
                  R"(h = Particle(25, 'h', 'h', 1, 1, Param.MS, Param.ZERO, 'h', 'h', 0)
o = Particle(26, 'o', 'o', 1, 8, Param.MS, Param.ZERO, 'o', 'o', 0)
y = Particle(39, 'y', 'y', 5, 1, Param.MS, Param.ZERO, 'y', 'y', 0))");
    const CheckReport report =
        check_model(folder.add_vertex(c.particles, c.spins, c.structure, c.coupling).load(), {});
    CHECK(check_fails(report, c.law));
    CHECK(first_suspect(report).vertex == "X4");
  }
}

TEST_CASE("rounded decimals pass with a note, and a slight factor does not") {
  const auto with = [](const std::string& two) {
    return check_model(ModelFolder().replace("couplings.py", "2*ee**2", two + "*ee**2").load(), {});
  };
  const CheckReport rounded = with("1.41421356**2");
  CHECK(rounded.passed());
  CHECK(any_contains(rounded.notes, "hold only as far as the last digits"));
  CHECK_FALSE(with("1.41431356**2").passed());
  CHECK_FALSE(with("2.000002").passed());
}

TEST_CASE("growth from an operator of higher dimension is no fault" * doctest::test_suite("slow")) {
  ModelFolder folder({"sm"});
  folder.add_vertex("z z h", "3,3,1", "P(1,2)*P(2,1) - P(-1,1)*P(-1,2)*Metric(1,2)", "1e-3j", "1",
                    "'NP':1");
  folder.add_vertex("z z h", "3,3,1", "Metric(1,2)", "0.5j", "1", "'NP':1");
  const CheckReport report = check_model(folder.load(), {});
  CHECK(report.passed());
  CHECK(std::ranges::count(report.model->growth, 2, &Growth::power) > 0);
}

TEST_CASE("inputs that break a relation are not taken for a broken vertex" *
          doctest::test_suite("slow")) {
  ModelFolder folder({"sm"});
  folder.append("parameters.py",
                "Parameter('cw0', 'external', 'real', 80.419/91.188, 'c', 'MIX', [1])\n"
                "Parameter('ymb', 'external', 'real', 4.2, 'y', 'ANYBLOCK', [1])");
  folder.replace("parameters.py", "'mw/mz'", "'cw0'").replace("couplings.py", "*mb/", "*ymb/");
  const CheckReport running = check_model(folder.load(), {});
  CHECK(running.passed());
  REQUIRE_FALSE(running.model->is_unitary());
  CHECK(contains(running.model->growth[0].cause, "ymb = 4.2 is off the relation"));
  const CheckReport slight = check_model(folder.load({{"mw", "80.4191"}}), {});
  CHECK(slight.passed());
  CHECK(any_contains(slight.notes, "last digits of rounded inputs"));
  CHECK(first_suspect(check_model(folder.load({{"mw", "79"}}), {})).vertex == "input mw");
}

TEST_CASE("rounded inputs that should be related pass, and wrong ones do not") {
  ModelFolder folder;
  folder.append("parameters.py", R"(Parameter('q1', 'external', 'real', 0.70710678, 'q', 'MIX', [1])
Parameter('q2', 'external', 'real', 0.57735027, 'q', 'MIX', [2]))");
  folder.append(
      "particles.py",
      "t = Particle(38, 't+', 't-', 1, 1, Param.MS, Param.ZERO, 't', 't', 1)\ntb = t.anti()");
  folder.add_vertex("a tb t", "3,1,1", "P(1,2) - P(1,3)", "-ee*1j");
  folder.add_vertex("a a tb t", "3,3,1,1", "Metric(1,2)", "6*q2**2*ee**2*1j");
  folder.replace("couplings.py", "'2*ee**2", "'4*q1**2*ee**2");
  CHECK(check_model(folder.load(), {}).passed());
  CHECK_FALSE(check_model(folder.load({{"q2", "0.58735027"}}), {}).passed());
}

TEST_CASE("widths are compared with decays.py, as far as it can be read" *
          doctest::test_suite("slow")) {
  const auto with = [](const std::string& formula) {
    ModelFolder folder({"sm"});
    return folder
        .write("decays.py",
               "import particles as P\nD = Decay(name = 'D', particle = P.h, partial_widths = {\n"
               "(P.b, P.b__tilde__): '" +
                   formula + "',\n(P.ta__minus__, P.ta__plus__): 'Sqrt[mh]'})\n")
        .load();
  };
  const std::string right = "3*mh*mb**2/(8*cmath.pi*v**2)*(1 - 4*mb**2/mh**2)**1.5";
  const Model model = with(right);
  CHECK(any_contains(model.warnings, "decays.py:2"));
  const CheckReport report = check_model(model, {});
  CHECK(report.passed());
  CHECK(report.count(Status::skip) == 1);
  const CheckReport wrong = check_model(with("2*" + right), {});
  CHECK(check_fails(wrong, "width against decays.py in h > b b~"));
  CHECK(first_suspect(wrong).vertex == "decays.py:2");
}

}  // namespace
}  // namespace helicheck::test
