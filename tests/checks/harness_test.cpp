#include <doctest/doctest.h>

#include "base/error.h"
#include "base/parallel/workers.h"
#include "base/text.h"
#include "base/text_file.h"
#include "checks/process/completeness.h"
#include "checks/process/coverage.h"
#include "checks/process/route_agreement.h"
#include "checks/process/soft_theorem.h"
#include "checks/suite.h"
#include "tests/support/json_output.h"
#include "tests/support/physics.h"

namespace helicheck::test {
namespace {

CheckReport report_on(const Model& model, const std::string& process) {
  return check(model, {.processes = {parse_process(model, process)}}, {});
}

TEST_CASE("with the sign of the e e Z graviton vertex flipped, e+ e- > z grav fails" *
          doctest::test_suite("slow")) {
  Model model = built_in_model("rs");
  CHECK(report_on(model, "e+ e- > z grav").passed());
  rescale(vertex_of(model, "e+ e- z grav"), -1);
  const CheckReport report = report_on(model, "e+ e- > z grav");
  CHECK(!report.passed());
  CHECK(result_named(report, "spin-2 identity").status == Status::fail);
  CHECK(result_named(report, "by helicity").status == Status::fail);
  const CheckResult routes = result_named(report, "blocks against currents");
  CHECK(routes.status == Status::fail);
  CHECK(contains(routes.detail, "currents gives"));
  CHECK(routes.reproduce == R"(helicheck check "e+ e- > z grav" --model rs)");
  REQUIRE(!report.suspects.empty());
  CHECK(report.suspects.front().vertex == vertex_of(model, "e+ e- z grav").name);
}

TEST_CASE(
    "a fault in the thirtieth digit of the triple-gluon vertex breaks gauge and Lorentz "
    "invariance" *
    doctest::test_suite("slow")) {
  Model model = built_in_model("sm");
  rescale(vertex_of(model, "g g g"), Rational(1 + integer_power(10, -30)));
  const CheckReport report = report_on(model, "u u~ > g g");
  CHECK(result_named(report, "Ward identity of leg 3").status == Status::fail);
  CHECK(result_named(report, "Lorentz invariance").status == Status::fail);
}

TEST_CASE("a vertex that is not symmetric in its identical legs fails the exchange" *
          doctest::test_suite("slow")) {
  for (const auto& [legs, process] :
       {std::pair{"a a w+ w-", "w+ w- > a a"}, {"g g g g", "g g > g g"}}) {
    Model model = built_in_model("sm");
    Vertex& vertex = vertex_of(model, legs);
    vertex.terms.front().lorentz.push_back(
        {1, {{Slot::index(0), Slot::index(2)}, {Slot::index(1), Slot::index(3)}}});
    const CheckReport report = report_on(model, process);
    CHECK(result_named(report, "exchange of legs 3 and 4").status == Status::fail);
    CHECK(result_named(report, "Ward identity").status == Status::fail);
  }
}

TEST_CASE("two photons back to back do not hide their contact term" * doctest::test_suite("slow")) {
  Model model = built_in_model("sm");
  vertex_of(model, "a a w+ w-") = {
      .name = "A.A h",
      .particles = {model.particle_named("a"), model.particle_named("a"),
                    model.particle_named("h")},
      .terms = {{Expr::i(), {}, {{1, {{Slot::index(0), Slot::index(1)}}}}}}};
  CHECK(result_named(report_on(model, "a a > b b~"), "Ward identity of leg 1").status ==
        Status::fail);
}

TEST_CASE("an amplitude that vanishes is neither a failure nor a silent pass") {
  const CheckReport report = report_on(built_in_model("add"), "u u~ > g phi");
  CHECK(report.passed());
  CHECK(result_named(report, "traces against currents").detail == "both are zero");
}

TEST_CASE("a mass beyond the range of double is no obstacle") {
  CHECK(report_on(built_in_model("sm mh=1e400"), "e+ e- > z h").passed());
}

TEST_CASE("a wrong wave function fails its completeness relation" * doctest::test_suite("slow")) {
  for (const CheckResult& result : check_completeness({})) CHECK(result.status == Status::pass);
  const auto spoilt = [](const Particle& particle, const Parameters& parameters, bool incoming,
                         const FourVector<Mp>& p) {
    WaveFunctions waves = wave_functions(particle, parameters, incoming, p);
    for (Complex<Mp>& component : waves.back()) component *= 1 + power_of_ten(-40);
    return waves;
  };
  for (const CheckResult& result : check_completeness({}, spoilt))
    CHECK(result.status == Status::fail);
}

TEST_CASE("a wrong vertex parts the widths") {
  Model model = built_in_model("sm");
  const Process decay = parse_process(model, "h > b b~");
  rescale(vertex_of(model, "b~ b h"), 2);
  const std::vector<CheckResult> results = check_width(model, decay, {});
  CHECK(results.at(0).status == Status::pass);
  CHECK(results.at(1).status == Status::fail);
}

TEST_CASE("the soft theorems hold, and fail for a wrong coupling") {
  for (const auto& [text, vertex] : {std::pair{"e+ e- > w+ w- a", "w+ w- a"},
                                     {"u u~ > t t~ g", "t~ t g"},
                                     {"g g > g g g", "g g g"},
                                     {"e+ e- > z h grav", "z z grav"}}) {
    INFO(text);
    Model model = built_in_model("rs");
    const auto status = [&, process = parse_process(model, text)] {
      return check_soft_theorem(Limit("soft:5", model, process, 1300, 1), {}).status;
    };
    CHECK(status() == Status::pass);
    rescale(vertex_of(model, vertex), fraction(101, 100));
    CHECK(status() == Status::fail);
  }
}

TEST_CASE("the processes of the main check reach every vertex") {
  for (const char* settings :
       {"sm", "rs me=0.1 mmu=0.2 mc=1", "add", "add n=1 alpha_s=0 mt=0 mh=0"}) {
    CHECK(covering_processes(built_in_model(settings)).unused.empty());
  }
}

TEST_CASE("every kind of reference case passes when right and fails when wrong" *
          doctest::test_suite("slow")) {
  const std::vector<std::array<std::string, 3>> cases{
      {R"("process": "e+ e- > a a", "rtol": 1e-9, "points": [{"momenta": [[5,0,0,5],[5,0,0,-5],[5,5,0,0],[5,-5,0,0]], "me2": @}])",
       "0.019276571096", "0.019276571196"},
      {R"j("process": "e+ e- > a a", "me2_formula": "@*pi^2*alpha^2*(t/u + u/t)")j", "16", "32"},
      {R"j("process": "grav > a a", "width_formula": "m_grav^3/(@*pi*lambda^2)")j", "80", "81"},
      {R"("process": "grav > a a", "parameters": {"m_grav": 1000}, "rtol": 1e-11, "width": @)",
       "0.4420970641441538", "0.4420970641541538"},
      {R"("process": "e+ e- > mu+ mu- / z grav", "sqrts": 100, "cuts": [], "error_pb": 0.001, "sigma_pb": @)",
       "9.955", "9.96"}};
  const Scratch scratch;
  for (const auto& [claim, right, wrong] : cases) {
    const std::string text = std::string(R"({"source": "<test>", "model": ")") +
                             (contains(claim, "grav") ? "rs" : "sm") + "\", " + claim + '}';
    INFO(text);
    CHECK(run_helicheck(
              {"check", "--reference", scratch.write("case.json", replaced(text, "@", right))})
              .status == 0);
    const Outcome outcome = run_helicheck({"check", "--reference",
                                           scratch.write("case.json", replaced(text, "@", wrong)),
                                           "--junit", scratch.path("out.xml")});
    CHECK(outcome.status == 1);
    CHECK(contains(outcome.out, "to reproduce: helicheck check --reference"));
    CHECK(contains(read_text_file(scratch.path("out.xml")), "(source: &lt;test&gt;)"));
  }
}

TEST_CASE("a reference file that would check nothing is refused") {
  const Scratch scratch;
  const auto refused = [&](const std::string& rest, const std::string& cause) {
    check_refused(
        {"check", "--reference",
         scratch.write("r.json", R"([{"model": "sm", "process": "z > e+ e-", )" + rest + "}]")},
        cause);
  };
  refused(R"("rtol": 1e-3)", "r.json, case 1: a case needs exactly one of");
  refused(R"("rtol": 1e-3, "points": [])", "empty");
  refused(R"("rtol": 1, "width": 1)", "rtol must lie");
  refused(R"("rtol": 1e-3, "width": 1, "paramters": {})", "did you mean 'parameters'");
  refused(R"("rtol": 1e-3, "width": 1, "width": 2)", "given twice");
  refused(R"("rtol": 1e-3, "width": 1, "parameters": {"mzz": 1})",
          "case 1: model sm: unknown parameter");
  refused(R"("rtol": 1e-3, "width": NaN)", "line 1");
  check_refused({"check", "--reference", scratch.write("r.json", "[]")}, "holds no case");
}

TEST_CASE("what cannot run is skipped, and a report of nothing but skips has not passed") {
  const auto unsupported = []() -> std::vector<CheckResult> { throw Unsupported("no such spin"); };
  const CheckReport report =
      run_checks({{"group", "first", unsupported},
                  {"group", "second", [] { return std::vector<CheckResult>(); }}},
                 {.jobs = 2});
  CHECK(report.count(Status::skip) == 2);
  CHECK(result_named(report, "first").detail == "no such spin");
  CHECK(!report.passed());
}

TEST_CASE("workers keep the order of results, and hand on the first error") {
  const auto task = [](std::size_t i) { return std::string(i * 50'000, 'x'); };
  const std::vector<std::string> results = map_tasks(9, 3, task);
  for (std::size_t i = 0; i < 9; ++i) CHECK(results.at(i).size() == i * 50'000);
  const auto failing = [](std::size_t i) {
    return i < 4 ? std::string() : throw PoleError(std::to_string(i));
  };
  CHECK_THROWS_WITH_AS(map_tasks(9, 3, failing), "4", PoleError);
  CHECK_THROWS_AS(map_tasks(2, 2, [](std::size_t) -> std::string { throw NoDiagram("none"); }),
                  NoDiagram);
  CHECK_THROWS_WITH(map_tasks(2, 2, [](std::size_t) -> std::string { _Exit(1); }),
                    "a worker process died");
}

TEST_CASE("the width command adds up its channels") {
  const JsonValue output =
      json_output({"width", "w+", "--model", "sm", "--set", "mtau=0", "--digits", "20"});
  CHECK(member(output, "channels").children.size() == 5);
  CHECK(member(member(output, "channels").children.back(), "branching").text ==
        "0.11111111111111111111");
  // 9 alpha mw/(12 sin^2(theta))
  CHECK(number_at(output, "total") ==
        doctest::Approx(0.75 / 128 * 80.419 / (1 - std::pow(80.419 / 91.188, 2))).epsilon(1e-13));
  check_refused({"width", "a"}, "massless");
}

}  // namespace
}  // namespace helicheck::test
