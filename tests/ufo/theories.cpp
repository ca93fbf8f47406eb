#include "tests/ufo/theories.h"

#include <doctest/doctest.h>
#include <fmt/core.h>

#include <algorithm>

#include "analysis/routes.h"
#include "numeric/kinematics/points.h"

namespace helicheck::test {

void add_input(ModelFolder& folder, const std::string& name, const std::string& value) {
  folder.append("parameters.py",
                fmt::format("{0} = Parameter('{0}', 'external', 'real', {1}, 'x', 'NEW', [{2}])",
                            name, value, std::ranges::count(folder.text("parameters.py"), '\n')));
}

void add_field(ModelFolder& folder, const NewField& field) {
  add_input(folder, 'M' + field.name, field.mass);
  add_input(folder, 'W' + field.name, "0");
  folder.append(
      "particles.py",
      fmt::format("{0} = Particle({1}, '{0}', '{0}{2}', {3}, {4}, Param.M{0}, Param.W{0}, 'x', "
                  "'x', {5}, {6})",
                  field.name, field.pdg, field.self_conjugate ? "" : "~", field.spin, field.colour,
                  field.charge, field.more));
  if (!field.self_conjugate)
    folder.append("particles.py", fmt::format("{0}bar = {0}.anti()", field.name));
}

void add_contact_term(ModelFolder& folder) {
  folder.add_vertex("e__plus__ e__minus__ e__plus__ e__minus__", "2,2,2,2",
                    "Gamma(-1,2,-2)*ProjM(-2,1)*Gamma(-1,4,-3)*ProjM(-3,3) | "
                    "Gamma(-1,4,-2)*ProjM(-2,1)*Gamma(-1,2,-3)*ProjM(-3,3)",
                    "-1e-6j");
}

void add_majorana(ModelFolder& folder, const std::string& name, int pdg, const std::string& mass,
                  const std::string& coupling) {
  add_field(folder, {.name = name, .pdg = pdg, .spin = 2, .mass = mass, .self_conjugate = true});
  folder.add_vertex("e__plus__ " + name + " s__minus__", "2,2,1", "ProjM(2,1)",
                    fmt::format("1j*({})", coupling));
  folder.add_vertex(name + " e__minus__ s__plus__", "2,2,1", "ProjP(2,1)",
                    fmt::format("1j*complexconjugate({})", coupling));
}

void add_diquarks(ModelFolder& folder) {
  add_field(folder, {.name = "g", .pdg = 21, .spin = 3, .colour = 8, .self_conjugate = true});
  add_field(folder, {.name = "u", .pdg = 2, .spin = 2, .colour = 3});
  add_field(folder, {.name = "d", .pdg = 1, .spin = 2, .colour = 3});
  add_field(folder, {.name = "six", .pdg = 9000001, .mass = "300", .colour = 6});
  add_field(folder, {.name = "trip", .pdg = 9000002, .mass = "300", .colour = 3});
  folder.add_vertex("ubar u g", "2,2,3", "Gamma(3,2,1)", "1j", "T(3,2,1)");
  folder.add_vertex("dbar d g", "2,2,3", "Gamma(3,2,1)", "1j", "T(3,2,1)");
  folder.add_vertex("g sixbar six", "3,1,1", "P(1,2) - P(1,3)", "-1j", "T6(1,3,2)");
  folder.add_vertex("g tripbar trip", "3,1,1", "P(1,2) - P(1,3)", "-1j", "T(1,3,2)");
  folder.add_vertex("u u sixbar", "2,2,1", "Identity(2,1)", "1j", "K6Bar(3,1,2)");
  folder.add_vertex("ubar ubar six", "2,2,1", "Identity(2,1)", "1j", "K6(3,1,2)");
  folder.add_vertex("u d trip", "2,2,1", "Identity(2,1)", "1j", "Epsilon(1,2,3)");
  folder.add_vertex("ubar dbar tripbar", "2,2,1", "Identity(2,1)", "1j", "EpsilonBar(1,2,3)");
}

void add_spin_three_halves(ModelFolder& folder) {
  add_field(folder, {.name = "r", .pdg = 9000003, .spin = 4, .mass = "300"});
  add_field(folder, {.name = "nu", .pdg = 12, .spin = 2});
  add_field(folder, {.name = "pi", .pdg = 111, .self_conjugate = true});
  folder.add_vertex("rbar nu pi", "4,2,1", "P(1,3)*Identity(2,1)", "1");
  folder.add_vertex("nubar r pi", "2,4,1", "P(2,3)*Identity(2,1)", "1");
}

void add_scalar_decay(ModelFolder& folder, const std::string& structure) {
  add_field(folder, {.name = "x", .pdg = 25, .mass = "100", .self_conjugate = true});
  add_field(folder, {.name = "y", .pdg = 35, .mass = "10", .self_conjugate = true});
  folder.add_vertex("x y y", "1,1,1", structure, "1j");
}

void add_mediator(ModelFolder& folder, int spin, const std::string& numerator,
                  const std::string& denominator) {
  std::string more;
  if (!numerator.empty()) {
    more = fmt::format("propagator = Propagator('line', \"{}\"{})", numerator,
                       denominator.empty() ? "" : ", \"" + denominator + '"');
  }
  add_field(folder, {"v", 32, spin, "200", 1, 0, spin != 2, more});
  folder.replace("parameters.py", "'Wv', 'external', 'real', 0", "'Wv', 'external', 'real', 30");
  if (spin == 2) {
    folder.add_vertex("e__plus__ v s__minus__", "2,2,1", "ProjM(2,1) + 2*ProjP(2,1)", "1j");
    folder.add_vertex("vbar e__minus__ s__plus__", "2,2,1", "ProjP(2,1) + 2*ProjM(2,1)", "1j");
    return;
  }
  const char* structure = spin == 1 ? "Identity(2,1)"
                          : spin == 3
                              ? "Gamma(3,2,-1)*ProjM(-1,1)"
                              : "(P(1003,1)*Gamma(2003,2,1) + P(2003,1)*Gamma(1003,2,1) - "
                                "P(1003,2)*Gamma(2003,2,1) - P(2003,2)*Gamma(1003,2,1))/900";
  folder.add_vertex("e__plus__ e__minus__ v", fmt::format("2,2,{}", spin), structure, "1j");
}

Mp me2_by_both_routes(const Model& model, const std::string& process) {
  INFO(process);
  const WorkingPrecision precision(70);
  const Process parsed = parse_process(model, process);
  const Momenta<Mp> momenta = Kinematics(model, parsed).random(1500, 1, 0).momenta();
  const auto by = [&](Method method) {
    return make_matrix_element(method, model, parsed)->me2(momenta, Arithmetic::multiple);
  };
  const Mp value = by(Method::currents);
  CHECK(to_double(abs(by(Method::traces) - value)) <= 1e-45 * (1 + to_double(value)));
  return value;
}

double relative_difference(const Mp& a, const Mp& b) {
  const WorkingPrecision precision(70);
  return to_double(abs(a / b - 1));
}

}  // namespace helicheck::test
