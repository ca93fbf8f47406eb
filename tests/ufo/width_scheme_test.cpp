#include "model/width_scheme.h"

#include <doctest/doctest.h>

#include <complex>

#include "checks/process/process_checks.h"
#include "model/values.h"
#include "tests/ufo/theories.h"

namespace helicheck::test {
namespace {

Model in_scheme(const std::string& name, WidthScheme scheme, std::vector<Setting> settings = {}) {
  return load_model({.name = name, .settings = std::move(settings), .width_scheme = scheme});
}

CheckReport checks_of(const Model& model, const std::string& process) {
  return run_checks(process_checks(model, parse_process(model, process), {}), {});
}

TEST_CASE("all-lines gives a t-channel line its width, in every route") {
  // Only the Z is exchanged, so |M|^2 changes by its denominator.
  const Model fixed = in_scheme("sm", WidthScheme::s_channel, {{"wz", "30"}});
  const Model all = in_scheme("sm", WidthScheme::all_lines, {{"wz", "30"}});
  const Process process = parse_process(all, "vm e- > vm e-");
  const Point point = Kinematics(all, process).at_angle(200, 0);
  const double gap = 200.0 * 200 / 2 + 91.188 * 91.188;
  const double ratio = gap * gap / (gap * gap + 91.188 * 91.188 * 30 * 30);
  for (const Method method : {Method::currents, Method::traces, Method::blocks}) {
    CHECK(to_double(true_me2(method, all, process, point, 20) /
                    true_me2(method, fixed, process, point, 20)) ==
          doctest::Approx(ratio).epsilon(1e-13));
  }
  const auto formula = [](const char* scheme) {
    return output_of({"derive", "vm e- > vm e-", "--model", "sm", "--width-scheme", scheme});
  };
  CHECK(contains(formula("all-lines"), "wz"));
  CHECK_FALSE(contains(formula("s-channel"), "wz"));
}

TEST_CASE("complex masses give MadGraph's values by currents and traces" *
          doctest::test_suite("slow")) {
  const std::string report =
      output_of({"check", "--reference", source_path("tests/ufo/complex_mass.json"), "--jobs", "1",
                 "--json"});
  CHECK(contains(report, "blocks cannot take --width-scheme complex-mass"));
  CHECK(contains(report, "by traces"));
}

TEST_CASE("with complex masses the Ward identity holds with the widths on") {
  const std::string process = "u d~ > e+ ve a";
  Model model = in_scheme("sm", WidthScheme::complex_mass);
  const CheckResult ward = result_named(checks_of(model, process), "Ward identity");
  CHECK(ward.status == Status::pass);
  CHECK(ward.detail == "with the widths on");

  // The planted fault is a real mass in the numerator, which no check without widths could see.
  const Model real = in_scheme("sm", WidthScheme::s_channel);
  const Process top = parse_process(model, "b b~ > w+ w- a");
  CHECK(contains(result_named(checks_of(model, "u d~ > w+ a"), "Ward identity").detail, "ww = 0"));
  model.parameters.set(model.particles[model.particle_named("t")].complex_mass->name(),
                       Expr::symbol("mt"));
  CHECK(run_checks({process_checks(model, top, {}).back()}, {}).count(Status::fail) > 0);
  CHECK(run_checks({process_checks(real, top, {}).back()}, {}).count(Status::fail) == 0);
}

TEST_CASE("with complex masses the two gauges agree, if the couplings follow the masses" *
          doctest::test_suite("slow")) {
  const Scratch scratch;
  ModelFolder folder(
      {.name = scratch.write("sm.lag", "include goldstones\n"), .gauge = Gauge::feynman});
  const auto gauges = [&] {
    const Model model = in_scheme(folder.path(), WidthScheme::complex_mass);
    return result_named(checks_of(model, "b b~ > ta+ ta-"), "Feynman against unitary");
  };
  CHECK(gauges().status == Status::pass);
  folder.replace("parameters.py", "'mw/mz'", "'mw/91.188'");
  const CheckResult broken = gauges();
  CHECK(broken.status == Status::fail);
  CHECK(contains(broken.detail, "do not follow the complex masses"));
}

TEST_CASE("the check of a whole model has a process with the width of each unstable particle on" *
          doctest::test_suite("slow")) {
  ModelFolder folder;
  add_mediator(folder, 2, "");
  const Outcome outcome = run_helicheck({"check", "--model", folder.path(), "--width-scheme",
                                         "complex-mass", "--verbose", "--jobs", "1"});
  CHECK(outcome.status == 0);
  CHECK(contains(outcome.out, "with the widths on"));

  Model model = in_scheme(folder.path(), WidthScheme::complex_mass);
  rescale(vertex_of(model, "e+ e- a"), 2);
  CHECK(run_checks(checks_with_widths_on(model, {}), {}).count(Status::fail) > 0);
}

TEST_CASE("a coupling is continued analytically in the masses") {
  using Number = std::complex<double>;
  const Number i(0, 1);
  const Number mu = std::sqrt(Number(200 * 200, -200 * 30));
  for (const auto& [formula, value] : std::vector<std::pair<std::string, Number>>{
           {"complexconjugate(mixed)", (1.0 - 2.0 * i) * mu},
           {"mixed.real + 1j*mixed.imag", (1.0 + 2.0 * i) * mu},
           {"abs(mixed)", std::sqrt(5.0) * mu},
           {"cmath.sqrt(-Mv**2)", i * mu},
           {"complexconjugate(cmath.sqrt(-Mv**2))", -i * mu},
           {"cmath.log(-Mv)", std::log(mu) + i * std::acos(-1.0)},
           {"(Mv if Mv > 100 else 1)*Wv", 30.0 * mu},
           {"Mx", 100}}) {
    INFO(formula);
    ModelFolder folder;
    add_mediator(folder, 1, "");
    add_scalar_decay(folder, "1");
    folder.append("parameters.py",
                  "mixed = Parameter('mixed', 'internal', 'complex', '(1 + 2j)*Mv', 'x')");
    folder.add_vertex("x x x", "1,1,1", "1", formula);
    const Model model = in_scheme(folder.path(), WidthScheme::complex_mass);
    const WorkingPrecision precision(30);
    const Complex<Mp> found = Values(model.parameters).of(model.vertices.back().terms[0].coupling);
    CHECK(std::abs(Number(to_double(found.re), to_double(found.im)) / value - 1.0) < 1e-14);
  }
}

TEST_CASE("each spin has a complex mass, also a negative one and one in a custom propagator") {
  const auto me2 = [](const ModelFolder& folder, const char* process, WidthScheme scheme,
                      const std::vector<Setting>& settings = {}) {
    return me2_by_both_routes(in_scheme(folder.path(), scheme, settings), process);
  };
  using enum WidthScheme;
  ModelFolder fermion;
  add_mediator(fermion, 2, "");
  ModelFolder custom;
  add_mediator(custom, 2, "Gamma('mu',1,2)*P('mu',id) + Mass(id)*Identity(1,2)");
  for (const char* mass : {"200", "-200"}) {
    for (const char* process : {"e- s+ > e- s+", "e+ e- > s+ s-"}) {
      const Mp value = me2(fermion, process, complex_mass, {{"Mv", mass}});
      CHECK(relative_difference(me2(custom, process, complex_mass, {{"Mv", mass}}), value) < 1e-50);
      CHECK(relative_difference(me2(fermion, process, all_lines, {{"Mv", mass}}), value) > 1e-6);
    }
  }
  ModelFolder tensor;
  add_mediator(tensor, 5, "");
  CHECK(relative_difference(me2(tensor, "e+ e- > e+ e-", complex_mass),
                            me2(tensor, "e+ e- > e+ e-", s_channel)) > 1e-6);
  ModelFolder gravitino;
  add_spin_three_halves(gravitino);
  CHECK(relative_difference(me2(gravitino, "nu pi > nu pi", complex_mass, {{"Wr", "1e9"}}),
                            me2(gravitino, "nu pi > nu pi", all_lines, {{"Wr", "1e9"}})) > 1e-6);
}

TEST_CASE("a width scheme is stated in results, and refused by name where it cannot hold") {
  const std::vector<std::string> eval{"eval", "e+ e- > mu+ mu-", "--model", "sm", "--sqrts",
                                      "90",   "--width-scheme"};
  const auto with = [&](const std::vector<std::string>& more) {
    std::vector<std::string> arguments = eval;
    arguments.insert(arguments.end(), more.begin(), more.end());
    return arguments;
  };
  CHECK(contains(output_of(with({"complex-mass", "--json"})), R"("width_scheme": "complex-mass")"));
  check_refused(with({"running"}), "s-channel, all-lines, complex-mass");
  check_refused(with({"complex-mass", "--method", "blocks"}), "complex-mass");
  check_refused({"derive", "e+ e- > mu+ mu-", "--model", "sm", "--width-scheme", "complex-mass",
                 "--against", "1"},
                "complex-mass");

  ModelFolder folder;
  add_mediator(folder, 1, "");
  folder.append("particles.py",
                "w = Particle(33, 'w', 'w', 1, 1, Param.Mv, Param.ZERO, 'w', 'w', 0)");
  CHECK(has_complex_masses(in_scheme(folder.path(), WidthScheme::complex_mass)));
  folder.add_vertex("w w w", "1,1,1", "1", "1j*Mv");
  check_refused({"model", "--model", folder.path(), "--width-scheme", "complex-mass"},
                "share the mass Mv");
}

}  // namespace
}  // namespace helicheck::test
