// Small models with the traits that public ones were found to have.
#include <doctest/doctest.h>

#include <algorithm>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

#include "base/text.h"
#include "base/text_file.h"
#include "checks/model_check.h"
#include "checks/suite.h"
#include "tests/ufo/models.h"

namespace helicheck::test {
namespace {

CheckReport whole_check_of(const ModelFolder& folder) { return check(folder.load(), {}, {}); }

/// `properties` are the spin, colour and mass; the antiparticle of `name` is `name`b.
void declare_particle(ModelFolder& folder, const std::string& name, int pdg,
                      const std::string& properties, const std::string& charge,
                      bool is_self_conjugate = false) {
  folder.append("particles.py", name + " = Particle(" + std::to_string(pdg) + ", '" + name +
                                    "', '" + name + (is_self_conjugate ? "', " : "b', ") +
                                    properties + ", Param.ZERO, 'x', 'x', " + charge + ")");
  if (!is_self_conjugate) folder.append("particles.py", name + "b = " + name + ".anti()");
}

void add_coupling_input(ModelFolder& folder, const std::string& name, const std::string& value,
                        const std::string& entry) {
  folder.append("parameters.py", name + " = Parameter('" + name + "', 'external', 'real', " +
                                     value + ", 'x', " + entry + ")");
}

/// The scalar x turns the electron into a neutral fermion n.
void add_portal(ModelFolder& folder, const std::string& charge) {
  declare_particle(folder, "n", 52, "2, 1, Param.ME", "0");
  declare_particle(folder, "x", 54, "1, 1, Param.MS", charge);
  folder.add_vertex("nb e__minus__ x", "2,2,1", "ProjM(2,1)", "0.5j");
  folder.add_vertex("e__plus__ n xb", "2,2,1", "ProjP(2,1)", "0.5j");
}

/// Gluons and a quark q.
void add_qcd(ModelFolder& folder) {
  declare_particle(folder, "g", 21, "3, 8, Param.ZERO", "0", true);
  declare_particle(folder, "q", 1, "2, 3, Param.ME", "0");
  folder.add_vertex("qb q g", "2,2,3", "Gamma(3,2,1)", "1j", "T(3,2,1)");
  folder.add_vertex("g g g", "3,3,3",
                    "(P(3,1) - P(3,2))*Metric(1,2) + (P(2,3) - P(2,1))*Metric(1,3) + "
                    "(P(1,2) - P(1,3))*Metric(2,3)",
                    "-1", "f(1,2,3)");
  for (const auto& [colour, structure] : std::vector<std::pair<std::string, std::string>>{
           {"f(-1,1,2)*f(3,4,-1)", "Metric(1,4)*Metric(2,3) - Metric(1,3)*Metric(2,4)"},
           {"f(-1,1,3)*f(2,4,-1)", "Metric(1,4)*Metric(2,3) - Metric(1,2)*Metric(3,4)"},
           {"f(-1,1,4)*f(2,3,-1)", "Metric(1,3)*Metric(2,4) - Metric(1,2)*Metric(3,4)"}})
    folder.add_vertex("g g g g", "3,3,3,3", structure, "1j", colour);
}

TEST_CASE("a missing photon vertex is that of the charged particle, not of the neutral one") {
  ModelFolder folder;
  add_portal(folder, "1");
  const CheckReport report = whole_check_of(folder);
  CHECK(report.model->verdict == Verdict::faulty);
  REQUIRE(report.suspects.size() == 1);
  CHECK(report.suspects[0].vertex == "missing A xb x");
}

TEST_CASE("a dipole without its contact term names that term and the input" *
          doctest::test_suite("slow")) {
  ModelFolder folder;
  add_qcd(folder);
  add_coupling_input(folder, "dipole", "0", "'NEW', [1]");
  folder.add_vertex("qb q g", "2,2,3",
                    "P(-1,3)*(Gamma(-1,2,-2)*Gamma(3,-2,1) - Gamma(3,2,-2)*Gamma(-1,-2,1))",
                    "1j*dipole", "T(3,2,1)", "'NP':1");
  const Scratch scratch;
  const Outcome outcome =
      run_helicheck({"check", "--model", folder.path(), "--html", scratch.path("report.html")});
  CHECK(outcome.status == 1);
  CHECK(contains(outcome.out, "suspect 1: the model has no vertex g g qb q"));
  CHECK(contains(outcome.out, "switched on: dipole = 0."));
  const std::string page = read_text_file(scratch.path("report.html"));
  CHECK(contains(page, "EFT counts the operators"));
  CHECK(contains(page, "\nterm 1"));
}

TEST_CASE("a long rule of a missing vertex stands below its sentence") {
  ModelFolder folder;
  declare_particle(folder, "n", 52, "2, 1, Param.ME", "0");
  declare_particle(folder, "f", 17, "2, 1, Param.MS", "1");
  folder.add_vertex("nb f s__minus__", "2,2,1", "Identity(2,1)", "0.5j");
  folder.add_vertex("fb n s__plus__", "2,2,1", "Identity(2,1)", "0.5j");
  const Outcome outcome = run_helicheck({"check", "--model", folder.path()});
  CHECK(contains(outcome.out,
                 "it is missing, and a rule for it restores the failing identity\n"
                 "  the rule is the sum of these terms, for the incoming legs: A fb f\n"));
}

TEST_CASE("a kinetic mixing of the gluon excuses no other fault" * doctest::test_suite("slow")) {
  ModelFolder folder;
  add_qcd(folder);
  declare_particle(folder, "r", 55, "3, 8, Param.MS", "0", true);
  add_coupling_input(folder, "mixing", "0", "'NEW', [1]");
  const std::string structure = "(P(3,1) - P(3,2))*Metric(1,2)";
  folder.add_vertex("g g r", "3,3,3", structure, "mixing", "f(1,2,3)");
  CHECK(whole_check_of(folder).passed());
  add_coupling_input(folder, "other", "0", "'NEW', [2]");
  folder.add_vertex("g g r", "3,3,3", structure + "*P(-1,1)*P(-1,2)", "other", "f(1,2,3)",
                    "'NP':1");
  CHECK(whole_check_of(folder).model->verdict == Verdict::faulty);
}

TEST_CASE("a vertex that breaks the Ward identity alone is named as such") {
  ModelFolder folder;
  declare_particle(folder, "h", 25, "1, 1, Param.MS", "0", true);
  folder.add_vertex("a a h", "3,3,1", "Metric(1,2)", "1j*MS");
  folder.add_vertex("e__plus__ e__minus__ h", "2,2,1", "Identity(2,1)", "0.1j");
  const CheckReport report = whole_check_of(folder);
  REQUIRE(report.suspects.size() == 1);
  CHECK(report.suspects[0].vertex == "X4");
  CHECK(contains(report.suspects[0].detail, "not gauge invariant"));
}

TEST_CASE("W and Z masses that both contradict the couplings are a fault" *
          doctest::test_suite("slow")) {
  Model model = with_all_vertices(ModelFolder({"sm"}).load());
  // Only the weak bosons, and with masses of their own.
  std::erase_if(model.vertices, [&](const Vertex& vertex) {
    return std::ranges::any_of(vertex.particles, [&](int leg) {
      return model.particles[leg].is_fermion() || model.particles[leg].colour != 1;
    });
  });
  model.file_vertices.clear();
  model.stated_widths.clear();
  for (const auto& [code, name, mass] : {std::tuple(24, "own_mw", 81), {23, "own_mz", 90}}) {
    model.parameters.add({.name = name, .value = mass, .input = true});
    for (Particle& particle : model.particles) {
      if (std::abs(particle.pdg) == code) particle.mass = Expr::symbol(name);
    }
  }
  const CheckReport report = check_model(model, {});
  CHECK(report.model->verdict == Verdict::faulty);
  REQUIRE_FALSE(report.suspects.empty());
  CHECK(report.suspects[0].vertex == "input own_mw");
  CHECK(contains(report.suspects[0].detail, "with own_mz = 91.1"));
}

TEST_CASE("the angle that sets a scalar apart from a Goldstone boson is not switched on") {
  const auto with = [](const std::string& factor) {
    ModelFolder folder;
    declare_particle(folder, "v", 32, "3, 1, Param.MS", "0", true);
    declare_particle(folder, "h", 25, "1, 1, Param.ME", "0", true);
    add_coupling_input(folder, "angle", "0", "'NEW', [1]");
    folder.add_vertex("a v h", "3,3,1", "Metric(1,2)", "1j*cmath.sin(angle)");
    folder.add_vertex("h h h", "1,1,1", "1", "1j*" + factor);
    return whole_check_of(folder).model->verdict;
  };
  CHECK(with("cmath.cos(angle)") == Verdict::sound);
  CHECK(with("1") == Verdict::faulty);
}

TEST_CASE("a charge that all vertices contradict is named") {
  ModelFolder folder;
  add_portal(folder, "-1");
  folder.add_vertex("x s__minus__ a a", "1,1,3,3", "Metric(3,4)", "1j");
  const CheckReport report = whole_check_of(folder);
  REQUIRE_FALSE(report.suspects.empty());
  CHECK(contains(report.suspects[0].detail,
                 "x is declared with the charge -1, and all its vertices give it 1"));
}

TEST_CASE("a Goldstone boson takes the sign of its charge from its vertices") {
  ModelFolder folder;
  declare_particle(folder, "x", 251, "1, 1, Param.MS", "-1, GoldstoneBoson = True");
  declare_particle(folder, "h", 25, "1, 1, Param.MS", "0", true);
  folder.add_vertex("x s__minus__ h", "1,1,1", "1", "1j");
  folder.add_vertex("xb s__plus__ h", "1,1,1", "1", "1j");
  const CheckReport report = whole_check_of(folder);
  CHECK(report.count(Status::fail) == 0);
  CHECK(any_contains(report.notes, "x is taken with the charge 1"));
  folder.add_vertex("x s__plus__ h", "1,1,1", "1", "1j");
  folder.add_vertex("xb s__minus__ h", "1,1,1", "1", "1j");
  CHECK(whole_check_of(folder).model->verdict == Verdict::faulty);
}

TEST_CASE("two vertices of one name are both checked") {
  ModelFolder folder;
  folder.add_vertex("s__plus__ s__plus__ s__minus__", "1,1,1", "1", "1j");
  const CheckReport report =
      whole_check_of(folder.replace("vertices.py", "Vertex('X4'", "Vertex('X2'"));
  REQUIRE_FALSE(report.suspects.empty());
  CHECK(report.suspects[0].vertex == "X2#2");
  CHECK(contains(report.suspects[0].detail, "charges add up to 1"));
}

TEST_CASE("the routes are compared on operators of three legs") {
  ModelFolder folder;
  declare_particle(folder, "h", 25, "1, 1, Param.MS", "0", true);
  declare_particle(folder, "n", 52, "2, 1, Param.ME", "0");
  folder.add_vertex("a a h", "3,3,1", "P(1,2)*P(2,1) - P(-1,1)*P(-1,2)*Metric(1,2)", "1j/MS");
  folder.add_vertex("nb n h", "2,2,1", "P(-1,3)*Gamma(-1,2,-2)*Gamma5(-2,1)", "1/MS");
  const CheckReport report = whole_check_of(folder);
  CHECK(report.passed());
  CHECK(result_named(report, "h > A A").status == Status::pass);
  CHECK(report.count(Status::skip) == 0);
}

TEST_CASE("mixing matrices of zeros are placeholders also if only their product matters" *
          doctest::test_suite("slow")) {
  ModelFolder folder({"sm"});
  for (const std::string block : {"UP", "DOWN"}) {
    for (const std::string place : {"1, 1", "1, 2", "2, 1", "2, 2"})
      add_coupling_input(folder, block + place[0] + place[3], "0",
                         "'" + block + "', [" + place + "]");
  }
  Model model = with_all_vertices(folder.load());
  for (const char* legs : {"u d~ w-", "u~ d w+"}) {
    for (VertexTerm& term : vertex_of(model, legs).terms)
      term.coupling = Expr::symbol("UP11") * Expr::symbol("DOWN11") * term.coupling;
  }
  CHECK(check_model(model, {}).model->verdict == Verdict::incomplete);
}

TEST_CASE("a check that is stopped does not call its vertices unconstrained") {
  const CheckReport report = check(ModelFolder().load(), {}, {.deadline = deadline_after(1e-9)});
  CHECK(report.model->verdict == Verdict::incomplete);
  CHECK(any_contains(report.notes, "more vertices may be constrained"));
  CHECK_FALSE(any_contains(report.notes, "no check constrains"));
}

TEST_CASE("an antiparticle that no vertex uses need not be declared") {
  ModelFolder folder;
  folder.append("particles.py",
                "Particle(6, 't', 't~', 2, 3, Param.MS, Param.ZERO, 't', 't', 2/3)");
  const Model model = folder.load();
  const Particle& anti = model.particles[model.find_pdg(-6).value()];
  CHECK(anti.name == "t~");
  CHECK(anti.colour == -3);
  CHECK(anti.charge == fraction(-2, 3));
  CHECK(model.particles[anti.antiparticle].name == "t");
}

TEST_CASE("a parameter may stand before one that it needs") {
  ModelFolder folder;
  folder.replace("parameters.py", "'2*cmath.sqrt(aEW*cmath.pi)'", "'2*root'");
  folder.append("parameters.py", R"(Parameter('root', 'internal', 'real', 'cmath.sqrt(area)', 'x')
Parameter('area', 'internal', 'real', 'aEW*cmath.pi', 'x'))");
  const Model model = folder.load();
  CHECK(any_contains(model.warnings, "root is defined only later"));
  CHECK(me2_of(model, "E+ E- > s+ s-") == me2_of(ModelFolder().load(), "E+ E- > s+ s-"));
  CHECK(contains(folder.replace("parameters.py", "'aEW*cmath.pi'", "'ee'").refusal(),
                 "undefined symbol"));
}

}  // namespace
}  // namespace helicheck::test
