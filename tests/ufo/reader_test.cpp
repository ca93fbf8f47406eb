#include <archive.h>
#include <archive_entry.h>
#include <doctest/doctest.h>

#include <filesystem>

#include "base/error.h"
#include "base/text.h"
#include "model/ufo/formulas.h"
#include "numeric/currents/currents.h"
#include "numeric/kinematics/points.h"
#include "tests/ufo/models.h"

namespace helicheck::test {
namespace {

doctest::Approx near(double value) { return doctest::Approx(value).epsilon(1e-12).scale(0); }

void write_tarball(const std::string& path, const std::map<std::string, std::string>& files) {
  archive* tar = archive_write_new();
  archive_write_add_filter_gzip(tar);
  archive_write_set_format_pax_restricted(tar);
  archive_write_open_filename(tar, path.c_str());
  for (const auto& [name, content] : files) {
    archive_entry* entry = archive_entry_new();
    archive_entry_set_pathname(entry, name.c_str());
    archive_entry_set_filetype(entry, AE_IFREG);
    archive_entry_set_size(entry, std::ssize(content));
    archive_write_header(tar, entry);
    archive_write_data(tar, content.data(), content.size());
    archive_entry_free(entry);
  }
  archive_write_free(tar);
}

constexpr std::array model_files{"parameters.py", "particles.py", "couplings.py", "lorentz.py",
                                 "vertices.py"};

TEST_CASE("a purpose-written UFO gives the QED of the built-in model") {
  const Model model = ModelFolder().load();
  CHECK(model.parameters.at("aEW").value == fraction(1, 128));
  CHECK(me2_of(model, "e+ e- > a a") ==
        near(me2_of(load_model({"sm", {{"me", "2"}}}), "e+ e- > a a")));
}

TEST_CASE("the ways in which Python files declare a model are read") {
  ModelFolder folder;
  const double expected = me2_of(folder.load(), "e+ e- > s+ s-");
  folder.write("function_library.py", R"('''A docstring
with "quotes".'''
import cmath
try:
    from .object_library import all_functions, Function
except ImportError:
    from . import object_library
    all_functions, Function = object_library.all_functions, object_library.Function
else:
    pass
twice = Function(name = 'twice', arguments = 'z', expression = "2.*z.real")
cond = Function('cond', ('c', 'a', 'b'), '(a if c==0.0 else b)')
)");
  folder.replace("couplings.py", "'-ee*1j'",
                 "'-twice(ee)*\\\n1j/2*cond(ME, 1/ME, 1)' '*(1 + 0*abs(ee))'");
  folder.replace("vertices.py", "import particles as P", "from . import (particles as P,)");
  folder.append("particles.py", R"(kind = 'Goldstone'; tex = r'\phi'
G = Particle(250, 'G0', 'G0', 1, 1, Param.MS, Param.ZERO, tex, tex, 0, GoldstoneBoson = True)
G = Particle(251, 'G+', 'G-', 1, 1, Param.MS, Param.ZERO, tex, tex, 1, goldstone = True)
Gm = G.anti()
gh = Particle(82, 'gh', 'gh~', -1, 1, 'ZERO', 'ZERO', tex, tex, 0)
import CT_parameters as CTParam
e__minus__.counterterm = {(1,0,0): CTParam.wave.value}
Param.ee.loop_particles = [[[11]]],)");
  folder.add_vertex("a G Gm", "3,1,1", "P(-1,2)**2*P(1,2)", "ee");
  folder.write("CT_parameters.py", "for x in []: CTParameter(x)\n");
  const Model model = folder.load();
  CHECK(model.particles.size() == 5);
  CHECK(model.vertices.size() == 3);
  CHECK(me2_of(model, "e+ e- > s+ s-") == near(expected));
}

TEST_CASE("model files may have a byte-order mark, CRLF, Latin-1 or UTF-16") {
  ModelFolder folder;
  const double expected = me2_of(folder.load(), "a a > s+ s-");
  folder.write("particles.py",
               "\xEF\xBB\xBF" + replaced(folder.text("particles.py"), "\n", "\r\n"));
  folder.append("lorentz.py", "\t# caf\xE9");
  std::string wide = "\xFF\xFE";
  for (const char letter : folder.text("vertices.py")) wide += std::string{letter, '\0'};
  folder.write("vertices.py", wide).replace("couplings.py", "-ee", "\u2212ee");
  CHECK(me2_of(folder.load(), "a a > s+ s-") == near(expected));
}

TEST_CASE("a tarball is read in memory, wherever its names point") {
  ModelFolder folder;
  const Scratch scratch;
  std::map<std::string, std::string> files{{"../escaped.py", "x"},
                                           {"qed/._particles.py", "\x05\x16"}};
  for (const std::string name : model_files) files["./qed/" + name] = folder.text(name);
  const std::string path = scratch.path("qed.tgz");
  write_tarball(path, files);
  CHECK(load_model({path}).vertices.size() == 3);
  CHECK(std::distance(std::filesystem::directory_iterator(scratch.path()), {}) == 1);

  std::filesystem::resize_file(path, std::filesystem::file_size(path) / 2);
  check_refused({"model", "--model", path}, "archive");
  files["other/particles.py"] = "";
  write_tarball(path, files);
  check_refused({"model", "--model", path}, "several models");
  check_refused({"model", "--model", scratch.path()}, "no particles.py");
  check_refused({"model", "--model", scratch.path("absent")}, "no folder or file");
}

TEST_CASE("what would have to be run is refused with its file and line") {
  for (const char* code :
       {"for n in range(3):\n    Vertex(n)", "while True:\n    pass", "all_vertices.remove(X1)",
        "v = [X1 for n in (1, 2)]", "import os; os.system('true')", "X1.couplings[(0,0)] = C.C2",
        "name = 'V_%d' % 3", "all_vertices = [X1]", "X1.name += 'x'"}) {
    INFO(std::string(code));
    CHECK(contains(ModelFolder().append("vertices.py", code).refusal(), "vertices.py:8"));
  }
  CHECK(any_contains(
      ModelFolder().write("__init__.py", "import os\nos.system('true')\n").load().warnings,
      "__init__.py:2"));
  CHECK(contains(ModelFolder()
                     .write("__init__.py", "import vertices\nvertices.all_vertices.pop()\n")
                     .refusal(),
                 "__init__.py:2"));
}

TEST_CASE("mistakes in a model are named with file, line and object") {
  struct Case {
    const char *file, *from, *to, *place, *cause;
  };
  for (const Case& c : std::vector<Case>{
           {"couplings.py", "-ee*1j", "-eee*1j", "couplings.py:2, in the coupling C1",
            "undefined symbol 'eee'"},
           {"couplings.py", "-ee*1j", "-Sqrt[2]*ee", "couplings.py:2, in the coupling C1",
            "'[2]*ee'"},
           {"couplings.py", "-ee*1j", "FR$IndexDelta(1,2)", "couplings.py:2, in the coupling C1",
            "$"},
           {"couplings.py", "-ee*1j", "Conjugate(ee)", "couplings.py:2, in the coupling C1",
            "unknown function"},
           {"parameters.py", "2.,", "'2*aEW',", "parameters.py:4", "plain number"},
           {"parameters.py", "aEW*cmath", "ee*cmath", "parameters.py:6", "undefined symbol 'ee'"},
           {"vertices.py", "C.C2", "C.C9", "vertices.py:6", "couplings.py does not define 'C9'"},
           {"vertices.py", "(0,0):C.C1", "(0,1):C.C1", "vertices.py:5", "beyond the lists"},
           {"lorentz.py", "Gamma(3,2,1)\")", "Gamma(3,2,1)", "lorentz.py:2", "never closed"},
           {"particles.py", "Particle(37", "Particle(11", "particles.py:7", "already that of E-"},
           {"parameters.py", "1.5e2", "-1.5e2", "MS", "negative"}}) {
    const std::string message = ModelFolder().replace(c.file, c.from, c.to).refusal();
    CAPTURE(message);
    CHECK(contains(message, c.place));
    CHECK(contains(message, c.cause));
  }
}

TEST_CASE("huge, deep and cyclic input is refused") {
  const auto refusal = [](const std::string& file, const std::string& code) {
    return ModelFolder().append(file, code).refusal();
  };
  CHECK(contains(refusal("vertices.py", "x = " + std::string(5000, '[') + std::string(5000, ']')),
                 "limit"));
  CHECK(contains(refusal("vertices.py", "x = 9**9**9"), "limit"));
  std::string doubling = "s = 'ab'\n";
  for (int i = 0; i < 60; ++i) doubling += "s = s + s\n";
  CHECK(contains(refusal("vertices.py", doubling), "limit"));
  CHECK(contains(
      refusal("couplings.py", "f = Function('f', 'z', 'f(z) + f(z)')\nCoupling('C', 'f(1)', {})"),
      "limit"));
  CHECK(contains(
      ModelFolder().replace("lorentz.py", "P(1,2) - P(1,3)", "(P(1,2) - P(1,3))**900").refusal(),
      "limit"));
  CHECK(contains(refusal("parameters.py", "import particles\nx = particles.nothing"),
                 "does not define"));
}

TEST_CASE("what is not supported loads, and only a process that needs it is refused") {
  ModelFolder folder;
  folder.append(
      "particles.py",
      R"py(ten = Particle(9000001, 'ten', 'ten~', 1, 10, Param.MS, Param.ZERO, 'x', 'x', 1)
tenb = ten.anti()
odd = Propagator('odd', 'Metric(1,2)')
u = Particle(9000002, 'un', 'un', 1, 1, Param.MS, Param.ZERO, 'u', 'u', 0, propagator = odd)
w = Particle(9000003, 'w3', 'w3', 7, 1, Param.MS, Param.ZERO, 'w', 'w', 0)
plain = Propagator('S', 'complex(0, 1)')
h = Particle(25, 'h', 'h', 1, 1, Param.MS, Param.ZERO, 'h', 'h', 0, propagator = plain))py");
  folder.add_vertex("h h h", "1,1,1", "myLoop(P(-1,1)**2)", "1j");
  const Model model = folder.load();
  CHECK(me2_of(model, "e+ e- > a a") > 0);
  for (const auto& [process, reason] :
       std::map<std::string, std::string>{{"a a > ten ten~", "colour representation 10"},
                                          {"a a > w3 w3", "spin 3"},
                                          {"h h > h h", "form factor 'myLoop'"},
                                          {"a a > un un", "propagator odd"}}) {
    check_refused({"eval", process, "--sqrts", "1000", "--model", folder.path()}, reason);
  }
}

TEST_CASE("equal Lorentz structures give equal amplitudes however they are written") {
  const auto with = [](const std::string& structure) {
    return me2_of(ModelFolder().replace("lorentz.py", "Gamma(3,2,1)", structure).load(),
                  "e+ e- > s+ s- a");
  };
  const double plain = with("Gamma(3,2,1)");
  CHECK(with("Gamma(3,2,'s')*ProjM('s',1) + ProjM(2,-1)*Gamma(-2,-1,1)*Metric(-2,3)") ==
        near(plain));
  CHECK(with("Gamma5(2,-1)*Gamma(3,-1,-2)*Gamma5(-2,1)*Metric(-1,-1)/(-4.)") == near(plain));
  CHECK(with("-Gamma(3,1,2)") == near(plain));
  CHECK(with("2*complex(0,1)*Gamma(-1,2,-2)*Sigma(3,-1,-2,1)/3") == near(plain));
}

TEST_CASE("Epsilon, Sigma, Gamma5 and P have the signs that MadGraph gives them") {
  ModelFolder folder({"sm", {{"mtau", "50"}}});
  folder.add_vertex("ta__plus__ ta__minus__ a", "2,2,3", "P(-1,3)*Sigma(3,-1,2,1)", "0.003");
  folder.add_vertex("w__minus__ w__plus__ z", "3,3,3",
                    "Epsilon(1,2,3,-1)*P(-1,1) - Epsilon(1,2,3,-1)*P(-1,2)", "0.3");
  folder.add_vertex("ta__plus__ ta__minus__ h", "2,2,1", "Gamma5(2,1)", "0.3+0.2*complex(0,1)");
  const Model model = folder.load();
  CHECK(any_contains(model.warnings, "Sigma"));
  // MadGraph5_aMC@NLO 3.2.0, standalone, on this model; it prints its momenta to seven digits.
  const WorkingPrecision precision(30);
  const Process process = parse_process(model, "ta+ ta- > w+ w- h");
  Momenta<Rational> given;
  for (const char* line :
       {"500 0 0 497.4937", "500 0 0 -497.4937", "439.2550 159.5693 357.5091 -182.2158",
        "352.1370 -17.26072 -327.4233 100.1464", "208.6080 -142.3086 -30.08581 82.06939"}) {
    FourVector<Rational>& p = given.emplace_back();
    for (int mu = 0; mu < 4; ++mu) p[mu] = require_decimal(words(line)[mu], "");
  }
  const Momenta<Mp> momenta = Kinematics(model, process).nearest(given, "").point.momenta();
  const Mp me2 = make_currents(model, process)->me2(momenta, Arithmetic::multiple);
  CHECK(to_double(me2) == doctest::Approx(3.0960708e-3).epsilon(2e-6).scale(0));
}

TEST_CASE("a decimal counts as rounded if it is long and not a round number slightly off") {
  CHECK(ufo::rounded_digits_in("0.707107*ee + 3.14159265") == 6);
  CHECK(ufo::rounded_digits_in("0.3333333333333333") == 15);
  CHECK(ufo::rounded_digits_in("1.000001*ee/1234567. + 0.999999*x.real + 0.125") == 0);
}

}  // namespace
}  // namespace helicheck::test
