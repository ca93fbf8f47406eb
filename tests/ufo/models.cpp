#include "tests/ufo/models.h"

#include <doctest/doctest.h>
#include <fmt/core.h>

#include <algorithm>

#include "base/error.h"
#include "base/text.h"
#include "model/ufo/writer.h"
#include "numeric/currents/currents.h"
#include "numeric/kinematics/points.h"

namespace helicheck::test {

ModelFolder::ModelFolder() {
  write("parameters.py", R"(from object_library import all_parameters, Parameter
ZERO = Parameter(name = 'ZERO', nature = 'internal', type = 'real', value = '0.0', texname = '0')
aEW = Parameter('aEW', 'external', 'real', 0.0078125, '\\alpha', 'QED', [ 1 ])
ME = Parameter('ME', 'external', 'real', 2., 'm', 'MASS', [ 11 ])
MS = Parameter('MS', 'external', 'real', 1.5e2, 'M', 'MASS', [ 37 ])
ee = Parameter('ee', 'internal', 'real', '2*cmath.sqrt(aEW*cmath.pi)', 'e')
)");
  write("particles.py", R"(from __future__ import division
from object_library import all_particles, Particle
import parameters as Param
a = Particle(22, 'A', 'A', 3, 1, Param.ZERO, Param.ZERO, 'A', 'A', 0)
e__minus__ = Particle(11, 'E-', 'E+', 2, 1, Param.ME, Param.ZERO, 'e', 'e', -3/3)
e__plus__ = e__minus__.anti()
s__plus__ = Particle(37, 's+', 's-', 1, 1, Param.MS, Param.ZERO, 's', 's', 1, Hidden = 4)
s__minus__ = s__plus__.anti()
)");
  write("couplings.py", "from object_library import all_couplings, Coupling\n");
  write("lorentz.py", "from object_library import all_lorentz, Lorentz\n");
  write("vertices.py",
        "from object_library import all_vertices, Vertex\nimport particles as P\n"
        "import couplings as C\nimport lorentz as L\n");
  add_vertex("e__plus__ e__minus__ a", "2,2,3", "Gamma(3,2,1)", "-ee*1j");
  add_vertex("a s__minus__ s__plus__", "3,1,1", "P(1,2) - P(1,3)", "-ee*complex(0,1)");
  add_vertex("a a s__minus__ s__plus__", "3,3,1,1", "Metric(1,2)", "2*ee**2*complex(0,1)", "1",
             "'QED':2");
}

ModelFolder::ModelFolder(const ModelRequest& request) {
  for (const auto& [name, content] : ufo::model_files(load_general_model(request)))
    write(name, content);
}

ModelFolder& ModelFolder::write(const std::string& file, const std::string& content) {
  scratch_.write(file, files_[file] = content);
  return *this;
}

ModelFolder& ModelFolder::append(const std::string& file, const std::string& more) {
  return write(file, text(file) + more + '\n');
}

ModelFolder& ModelFolder::replace(const std::string& file, const std::string& from,
                                  const std::string& to) {
  REQUIRE(contains(text(file), from));
  return write(file, replaced(text(file), from, to));
}

ModelFolder& ModelFolder::add_vertex(const std::string& particles, const std::string& spins,
                                     const std::string& structure, const std::string& coupling,
                                     const std::string& colour, const std::string& orders) {
  ++added_;
  std::vector<std::string> structures;
  std::vector<std::string> couplings;
  for (const std::string_view text : split(structure, '|')) {
    const std::string name = fmt::format("L{}{}", added_, std::string(structures.size(), 'x'));
    append("lorentz.py", fmt::format("{0} = Lorentz('{0}', [{1}], \"{2}\")", name, spins, text));
    couplings.push_back(fmt::format("(0,{}):C.C{}", structures.size(), added_));
    structures.push_back("L." + name);
  }
  append("couplings.py",
         fmt::format("C{0} = Coupling('C{0}', '{1}', {{{2}}})", added_, coupling, orders));
  return append("vertices.py",
                fmt::format("X{0} = Vertex('X{0}', [P.{1}], ['{2}'], [{3}], {{{4}}})", added_,
                            replaced(particles, " ", ", P."), colour, joined(structures, ", "),
                            joined(couplings, ", ")));
}

Model ModelFolder::load(const std::vector<Setting>& settings, const std::string& card) const {
  return load_model({path(), settings, card.empty() ? "" : scratch_.write("card.dat", card)});
}

std::string ModelFolder::refusal() const {
  try {
    load();
  } catch (const InputError& error) {
    return error.what();
  }
  return "it loads";
}

double me2_of(const Model& model, const std::string& process, const Rational& sqrts) {
  const WorkingPrecision precision(40);
  const Process parsed = parse_process(model, process);
  const Momenta<Mp> momenta = Kinematics(model, parsed).random(sqrts, 1, 0).momenta();
  return to_double(make_currents(model, parsed)->me2(momenta, Arithmetic::multiple));
}

bool any_contains(const std::vector<std::string>& texts, const std::string& piece) {
  return std::ranges::any_of(texts, [&](const std::string& text) { return contains(text, piece); });
}

}  // namespace helicheck::test
