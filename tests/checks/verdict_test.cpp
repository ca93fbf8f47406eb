#include <doctest/doctest.h>
#include <fmt/core.h>

#include <algorithm>

#include "base/text_file.h"
#include "checks/model_check.h"
#include "tests/support/json_output.h"
#include "tests/ufo/models.h"

namespace helicheck::test {
namespace {

CheckReport verdict_on(const ModelFolder& folder, const std::vector<Setting>& settings = {},
                       const CheckOptions& options = {}) {
  return check_model(with_all_vertices(folder.load(settings)), options);
}

void check_blames(const CheckReport& report, const std::string& vertex, const std::string& factor) {
  CHECK(report.model->verdict == Verdict::faulty);
  CHECK_FALSE(report.passed());
  REQUIRE_FALSE(report.suspects.empty());
  CHECK(report.suspects[0].vertex == vertex);
  CHECK(report.suspects[0].factor == factor);
}

void add_input(ModelFolder& folder, const std::string& name, const std::string& value,
               const std::string& entry) {
  folder.append("parameters.py",
                "Parameter('" + name + "', 'external', 'real', " + value + ", 'x', " + entry + ")");
}

/// Beside the QED of the folder, a broken U(1) with its Goldstone boson and a neutral fermion. Its
/// vertices are X4 to X15, and `factors` scales some of them.
void add_abelian_higgs(ModelFolder& folder, const std::map<int, std::string>& factors = {}) {
  add_input(folder, "vev", "250", "'HIGGS', [1]");
  add_input(folder, "mass_in_yukawa", "30", "'HIGGS', [2]");
  folder.append("parameters.py", R"(MZ = Parameter('MZ', 'external', 'real', 90, 'M', 'MASS', [23])
MH = Parameter('MH', 'external', 'real', 120, 'M', 'MASS', [25])
MF = Parameter('MF', 'external', 'real', 30, 'M', 'MASS', [18]))");
  folder.append("particles.py",
                R"(z = Particle(23, 'Z', 'Z', 3, 1, Param.MZ, Param.ZERO, 'Z', 'Z', 0)
h = Particle(25, 'h', 'h', 1, 1, Param.MH, Param.ZERO, 'h', 'h', 0)
g = Particle(250, 'G0', 'G0', 1, 1, Param.MZ, Param.ZERO, 'G', 'G', 0, goldstone = True)
f = Particle(18, 'f', 'f~', 2, 1, Param.MF, Param.ZERO, 'f', 'f', 0)
fb = f.anti())");
  int number = 3;
  for (const auto& [particles, spins, structure, coupling] :
       std::vector<std::array<std::string, 4>>{
           {"z z h", "3,3,1", "Metric(1,2)", "2j*MZ**2/vev"},
           {"z z h h", "3,3,1,1", "Metric(1,2)", "2j*MZ**2/vev**2"},
           {"h h h", "1,1,1", "1", "-3j*MH**2/vev"},
           {"h h h h", "1,1,1,1", "1", "-3j*MH**2/vev**2"},
           {"fb f z", "2,2,3", "Gamma(3,2,-1)*ProjM(-1,1)", "1j*MZ/vev"},
           {"fb f h", "2,2,1", "Identity(2,1)", "-1j*mass_in_yukawa/vev"},
           {"fb f g", "2,2,1", "Gamma5(2,1)", "mass_in_yukawa/vev"},
           {"z g h", "3,1,1", "P(1,2) - P(1,3)", "MZ/vev"},
           {"z z g g", "3,3,1,1", "Metric(1,2)", "2j*MZ**2/vev**2"},
           {"g g h", "1,1,1", "1", "-1j*MH**2/vev"},
           {"g g h h", "1,1,1,1", "1", "-1j*MH**2/vev**2"},
           {"g g g g", "1,1,1,1", "1", "-3j*MH**2/vev**2"}}) {
    const auto factor = factors.find(++number);
    folder.add_vertex(particles, spins, structure,
                      factor == factors.end() ? coupling : factor->second + '*' + coupling);
  }
}

CheckReport abelian_higgs_with(const std::map<int, std::string>& factors,
                               const std::vector<Setting>& settings = {},
                               const CheckOptions& options = {}) {
  ModelFolder folder;
  add_abelian_higgs(folder, factors);
  return verdict_on(folder, settings, options);
}

TEST_CASE("a broken gauge theory is sound and unitary, in both gauges and by both routes") {
  const CheckReport report = abelian_higgs_with({});
  CHECK(report.model->verdict == Verdict::sound);
  CHECK(report.model->is_unitary());
  CHECK(report.model->vertices == 15);
  CHECK(report.model->evaluated == 15);
  CHECK(report.model->unconstrained == std::vector<std::string>{"X1 (E+ E- A)"});
  for (const char* law :
       {"Goldstone identity", "Feynman against unitary", "traces against currents"})
    CHECK(result_named(report, law).status == Status::pass);
  CHECK(any_contains(report.notes, "anomalies of Z Z Z do not cancel"));
}

TEST_CASE("a fault in a Goldstone vertex is found" * doctest::test_suite("slow")) {
  check_blames(abelian_higgs_with({{10, "2"}}), "X10", "0.5");
  check_blames(abelian_higgs_with({{15, "-1"}}), "X15", "-1");
}

TEST_CASE("a rounded decimal excuses only an error of its own size" * doctest::test_suite("slow")) {
  check_blames(abelian_higgs_with({{7, "-7.65432"}}), "X7", "-0.130645178148");
  const std::string pi = "(3.141592653589793/cmath.pi)";
  CHECK(abelian_higgs_with({{4, pi}}).passed());
  check_blames(abelian_higgs_with({{4, pi}, {7, "-2"}}), "X7", "-0.5");
}

TEST_CASE("a lost factor i and a missing vertex are named") {
  check_blames(abelian_higgs_with({{5, "-1j"}}), "X5", "i");
  const CheckReport report = abelian_higgs_with({{5, "0"}});
  check_blames(report, "missing Z Z h h", "");
  CHECK(contains(report.suspects[0].detail, "0.2592i"));
}

TEST_CASE("a Yukawa input off its mass is no fault, and hides none" * doctest::test_suite("slow")) {
  const std::vector<Setting> settings{{"mass_in_yukawa", "300"}};
  const CheckReport report = abelian_higgs_with({}, settings);
  CHECK(report.passed());
  REQUIRE_FALSE(report.model->is_unitary());
  const Growth& growth = report.model->growth[0];
  CHECK(growth.power == 1);
  CHECK(growth.scale > 1e3);
  CHECK(growth.scale < 1e5);
  CHECK(contains(growth.cause,
                 "mass_in_yukawa = 300 is off the relation that gives mass_in_yukawa = 30"));
  CHECK_FALSE(abelian_higgs_with({}, settings, {.strict = true}).passed());
  check_blames(abelian_higgs_with({{5, "3"}}, settings), "X5", "0.333333333333");
}

TEST_CASE("a Yukawa input of zero is named as the cause of growth") {
  const CheckReport report = abelian_higgs_with({}, {{"mass_in_yukawa", "0"}});
  CHECK(report.passed());
  REQUIRE_FALSE(report.model->is_unitary());
  CHECK(contains(report.model->growth[0].cause, "mass_in_yukawa = 0"));
}

TEST_CASE("a lost vertex of Goldstone bosons is missed" * doctest::test_suite("slow")) {
  check_blames(abelian_higgs_with({{15, "0"}}), "missing G0 G0 G0 G0", "");
  check_blames(abelian_higgs_with({{12, "0"}}), "missing Z Z G0 G0", "");
}

TEST_CASE("a coupling that could be zero does not excuse a lost Goldstone vertex" *
          doctest::test_suite("slow")) {
  // k |H|^2 (x^2 + y^2), with the mass that it gives taken up in MS.
  const auto with = [](const std::string& goldstone_partners) {
    ModelFolder folder;
    add_abelian_higgs(folder);
    add_input(folder, "k", "0.25", "'NEW', [1]");
    int code = 35;
    for (const char name : {'x', 'y'}) {
      folder.append(
          "particles.py",
          fmt::format("{0} = Particle({1}, '{0}', '{0}', 1, 1, Param.MS, Param.ZERO, 's', 's', 0)",
                      name, code++));
      folder.add_vertex(fmt::format("h {0} {0}", name), "1,1,1", "1", "1j*k*vev");
      folder.add_vertex(fmt::format("h h {0} {0}", name), "1,1,1,1", "1", "1j*k");
      if (goldstone_partners.find(name) != std::string::npos)
        folder.add_vertex(fmt::format("g g {0} {0}", name), "1,1,1,1", "1", "1j*k");
    }
    return verdict_on(folder);
  };
  CHECK(with("xy").passed());
  check_blames(with("y"), "missing G0 G0 x x", "");
  // With none, the coupling was added for unitary gauge only.
  CHECK(with("").passed());
}

TEST_CASE("an identity in which nothing cancels is left out, whatever the mass") {
  ModelFolder folder;
  add_abelian_higgs(folder);
  folder.append(
      "particles.py",
      "n = Particle(12, 'n', 'n~', 2, 1, Param.ZERO, Param.ZERO, 'n', 'n', 0)\nnb = n.anti()");
  folder.add_vertex("nb n z", "2,2,3", "Gamma(3,2,-1)*ProjM(-1,1)", "1j*MZ/vev");
  CHECK(verdict_on(folder, {{"MZ", "91.188"}}).count(Status::skip) == 0);
}

TEST_CASE("a simplified model is sound, and a slip beside it is still found" *
          doctest::test_suite("slow")) {
  const auto with = [](const std::map<int, std::string>& factors) {
    ModelFolder folder;
    add_abelian_higgs(folder, factors);
    add_input(folder, "gA", "0.25", "'NEW', [1]");
    folder.add_vertex("e__plus__ e__minus__ z", "2,2,3", "Gamma(3,2,-1)*Gamma5(-1,1)", "1j*gA");
    return verdict_on(folder);
  };
  const CheckReport report = with({});
  CHECK(report.passed());
  CHECK_FALSE(report.model->is_unitary());
  CHECK(report.suspects.empty());
  check_blames(with({{4, "2"}}), "X4", "0.5");
}

TEST_CASE("couplings that are zero by default are switched on, unless the user set them") {
  const auto with = [](const std::string& contact, const std::vector<Setting>& settings = {}) {
    ModelFolder folder;
    add_input(folder, "c", "0", "'NEW', [1]");
    folder.append("particles.py",
                  "v = Particle(32, 'V', 'V', 3, 1, Param.MS, Param.ZERO, 'V', 'V', 0)");
    folder.add_vertex("v s__minus__ s__plus__", "3,1,1", "P(1,2) - P(1,3)", "-c*1j");
    folder.add_vertex("v a s__minus__ s__plus__", "3,3,1,1", "Metric(1,2)", contact + "*c*ee*1j");
    folder.add_vertex("v v s__minus__ s__plus__", "3,3,1,1", "Metric(1,2)", "2*c**2*1j");
    return verdict_on(folder, settings);
  };
  const CheckReport report = with("2");
  CHECK(report.passed());
  CHECK(report.model->vertices == 6);
  REQUIRE(report.model->switched_on.size() == 1);
  CHECK(report.model->switched_on[0].name == "c");
  check_blames(with("-2"), "X5", "-1");
  CHECK(with("2", {{"c", "0"}}).model->switched_on.empty());
}

TEST_CASE("inputs that hermiticity ties are not taken for a fault") {
  ModelFolder folder;
  add_input(folder, "y12", "0", "'NEW', [1, 2]");
  add_input(folder, "y21", "0", "'NEW', [2, 1]");
  folder.append("particles.py",
                R"(x = Particle(35, 'x', 'x~', 1, 1, Param.MS, Param.ZERO, 'x', 'x', 0)
xb = x.anti())");
  folder.add_vertex("x x x", "1,1,1", "1", "1j*y12").add_vertex("xb xb xb", "1,1,1", "1", "1j*y21");
  CHECK(verdict_on(folder).passed());
  folder.replace("couplings.py", "1j*y21", "y12");
  CHECK(verdict_on(folder).model->verdict == Verdict::faulty);
}

TEST_CASE("a rule with fewer terms than its conjugate is named as lacking one") {
  ModelFolder folder;
  folder.append(
      "particles.py",
      "x = Particle(35, 'x', 'x~', 1, 1, Param.MS, Param.ZERO, 'x', 'x', 0)\nxb = x.anti()");
  const std::string squares = "P(-1,1)*P(-1,1) + P(-1,2)*P(-1,2) + P(-1,3)*P(-1,3)";
  folder.add_vertex("x x x", "1,1,1", "1", "1j").add_vertex("x x x", "1,1,1", squares, "1j");
  check_blames(verdict_on(folder.add_vertex("xb xb xb", "1,1,1", "1", "1j")), "missing x~ x~ x~",
               "");
}

TEST_CASE("coefficients of nearly zero are no relation that would excuse a law") {
  // The small term is below what the rounded input allows of the large one, and has its structure.
  ModelFolder folder;
  add_input(folder, "rounded", "1.234567", "'NEW', [1]");
  add_input(folder, "large", "0", "'NEW', [2]");
  add_input(folder, "small", "0", "'NEW', [3]");
  folder.append(
      "particles.py",
      "x = Particle(35, 'x', 'x~', 1, 1, Param.MS, Param.ZERO, 'x', 'x', 0)\nxb = x.anti()");
  for (const auto& [legs, factor] : {std::pair("x x x", "1j"), std::pair("xb xb xb", "2j")}) {
    folder.add_vertex(legs, "1,1,1", "1", factor + std::string("*rounded*large"));
    folder.add_vertex(legs, "1,1,1", "1", factor + std::string("*rounded*small*1e-6"));
  }
  CHECK(verdict_on(folder).model->verdict == Verdict::faulty);
}

TEST_CASE("the terms of one operator are tied at linear order" * doctest::test_suite("slow")) {
  // c |H|^2 F F, with |H|^2 = (v + h)^2/2.
  const auto with = [](const std::string& factor) {
    ModelFolder folder;
    add_abelian_higgs(folder);
    add_input(folder, "c", "0", "'DIM6', [1]");
    const std::string ff = "P(1,2)*P(2,1) - P(-1,1)*P(-1,2)*Metric(1,2)";
    folder.add_vertex("a a h", "3,3,1", ff, "1j*c*vev", "1", "'NP':1");
    folder.add_vertex("a a h h", "3,3,1,1", ff, factor + "*1j*c", "1", "'NP':1");
    folder.add_vertex("a a g g", "3,3,1,1", ff, "1j*c", "1", "'NP':1");
    return verdict_on(folder);
  };
  const CheckReport report = with("1");
  CHECK(report.passed());
  CHECK(result_named(report, "cancellation at linear order").status == Status::pass);
  check_blames(with("2"), "X17", "0.5");
}

TEST_CASE("of two vertices with one structure, the one with the slip is named" *
          doctest::test_suite("slow")) {
  const auto with = [](const std::array<std::string, 2>& factors) {
    ModelFolder folder;
    add_abelian_higgs(folder);
    const std::string ff = "P(1,2)*P(2,1) - P(-1,1)*P(-1,2)*Metric(1,2)";
    for (const int index : {0, 1}) {
      const std::string c = "c" + std::to_string(index);
      add_input(folder, c, "0", "'DIM6', [" + std::to_string(index + 1) + "]");
      folder.add_vertex("a a h", "3,3,1", ff, "1j*vev*" + c, "1", "'NP':1");
      folder.add_vertex("a a h h", "3,3,1,1", ff, factors[index] + "*1j*" + c, "1", "'NP':1");
      folder.add_vertex("a a g g", "3,3,1,1", ff, "1j*" + c, "1", "'NP':1");
    }
    return verdict_on(folder);
  };
  check_blames(with({"2", "1"}), "X17", "0.5");
  check_blames(with({"1", "2"}), "X20", "0.5");
  check_blames(with({"1", "0"}), "missing A A h h", "");
}

TEST_CASE("a loop-induced coupling does not hide a slip in an operator, nor pass for one" *
          doctest::test_suite("slow")) {
  const auto with = [](const std::string& factor) {
    ModelFolder folder;
    add_abelian_higgs(folder);
    add_input(folder, "c", "0", "'DIM6', [1]");
    const std::string ff = "P(1,2)*P(2,1) - P(-1,1)*P(-1,2)*Metric(1,2)";
    folder.add_vertex("a a h", "3,3,1", ff, "1j*c*vev", "1", "'NP':1");
    folder.add_vertex("a a h h", "3,3,1,1", ff, factor + "*1j*c", "1", "'NP':1");
    folder.add_vertex("a a g g", "3,3,1,1", ff, "1j*c", "1", "'NP':1");
    folder.add_vertex("a a h", "3,3,1", ff, "1j*ee**2/vev", "1", "'LOOP':1");
    return verdict_on(folder);
  };
  const CheckReport report = with("1");
  CHECK(report.passed());
  CHECK(result_named(report, "cancellation at linear order").status == Status::pass);
  check_blames(with("2"), "X17", "0.5");
}

TEST_CASE("Goldstone bosons that are left over in unitary gauge are no fault") {
  const CheckReport report = abelian_higgs_with({});
  CHECK_FALSE(any_contains(report.notes, "lacks the gauge couplings"));
  ModelFolder folder;
  add_abelian_higgs(folder);
  Model model = with_all_vertices(folder.load());
  std::erase_if(model.vertices, [](const Vertex& v) { return v.name == "X11" || v.name == "X12"; });
  model.file_vertices.clear();
  const CheckReport left_over = check_model(model, {});
  CHECK(left_over.passed());
  CHECK(any_contains(left_over.notes, "G0 lacks the gauge couplings"));
}

TEST_CASE("a mixing matrix excuses as much as it misses unitarity by, and no more") {
  const auto with = [](const std::string& two) {
    ModelFolder folder;
    add_input(folder, "r11", "0.600000712345", "'MIX', [1, 1]");
    add_input(folder, "r12", "0.800000123456", "'MIX', [1, 2]");
    add_input(folder, "r21", "-0.800000123456", "'MIX', [2, 1]");
    add_input(folder, "r22", "0.600000712345", "'MIX', [2, 2]");
    return verdict_on(folder.replace("couplings.py", "2*ee**2", two + "*(r11**2 + r12**2)*ee**2"));
  };
  CHECK(with("2").passed());
  CHECK(with("2.001").model->verdict == Verdict::faulty);
}

TEST_CASE("a mixing matrix of zeros makes the check incomplete") {
  ModelFolder folder({"sm"});
  int index = 0;
  for (const char* name : {"m11", "m12", "m21", "m22"}) {
    add_input(
        folder, name, "0",
        "'ANYMIX', [" + std::to_string(index / 2 + 1) + ", " + std::to_string(index % 2 + 1) + "]");
    ++index;
  }
  Model model = with_all_vertices(folder.load());
  for (const char* legs : {"u d~ w-", "u~ d w+"}) {
    for (VertexTerm& term : vertex_of(model, legs).terms)
      term.coupling = Expr::symbol("m11") * term.coupling;
  }
  const CheckReport report = check_model(model, {});
  CHECK(report.model->verdict == Verdict::incomplete);
  CHECK(contains(report.model->reason, "ANYMIX"));
}

TEST_CASE("the program gives the verdict as text, JSON, HTML and exit status" *
          doctest::test_suite("slow")) {
  ModelFolder folder;
  add_abelian_higgs(folder);
  const JsonValue sound =
      json_output({"check", "--model", folder.path(), "--set", "mass_in_yukawa=31"});
  CHECK(member(sound, "verdict").text == "sound");
  CHECK(number_at(member(sound, "coverage"), "evaluated") == 15);
  CHECK(number_at(member(sound, "growth").children.at(0), "power") == 1);
  CHECK(run_helicheck({"check", "--model", folder.path(), "--set", "mass_in_yukawa=31", "--strict"})
            .status == 1);

  const Outcome stopped =
      run_helicheck({"check", "--model", folder.path(), "--time-limit", "1e-9"});
  CHECK(stopped.status == 4);
  CHECK(stopped.out.starts_with("verdict: incomplete"));
  check_refused({"check", "--time-limit", "0"}, "positive number");

  folder.replace("couplings.py", "2*ee**2", "3*ee**2")
      .replace("vertices.py", "Vertex('X3'", "Vertex('<X3>'");
  const Scratch scratch;
  const Outcome faulty =
      run_helicheck({"check", "--model", folder.path(), "--html", scratch.path("report.html")});
  CHECK(faulty.status == 1);
  CHECK(faulty.out.starts_with("verdict: faulty"));
  const std::string page = read_text_file(scratch.path("report.html"));
  CHECK(contains(page, "&lt;X3&gt;"));
  CHECK_FALSE(contains(page, "<X3>"));
  CHECK(contains(page, "<svg"));
}

TEST_CASE("a vertex that cannot be evaluated makes the check incomplete") {
  ModelFolder folder;
  folder.add_vertex("a s__minus__ s__plus__", "3,1,1", "external", "1j");
  const CheckReport report = verdict_on(folder);
  CHECK(report.model->verdict == Verdict::incomplete);
  CHECK(report.model->evaluated == 3);
  CHECK_FALSE(report.passed());
}

}  // namespace
}  // namespace helicheck::test
