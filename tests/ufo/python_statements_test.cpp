#include <doctest/doctest.h>

#include "base/error.h"
#include "tests/ufo/models.h"

namespace helicheck::test {
namespace {

/// The default of the input X, after `code` has set the Python variable x.
Expr variable_after(const std::string& code, ModelFolder&& folder = ModelFolder()) {
  folder.append("parameters.py",
                code + "\nX = Parameter('X', 'external', 'real', x, 'X', 'NEW', [1])");
  return folder.load().parameters.at("X").value;
}

TEST_CASE("conditions on constants are followed as Python follows them") {
  for (const char* code :
       {"x = 1\nif False: x = 2; x = 3", "if 0:\n  x = 2\nelif 'a':\n  x = 1\nelse:\n  x = 3",
        "if None or []:\n  for n in y: pass\nelse:\n  if not 0: x = 1",
        "k = 'nlo'\nx = 1 if k in ('lo', 'nlo') and k != 'lo' else 2", "x = 0 or 1 and 1",
        "x = 1 if 1 < 2 <= 2 > 0 else 2", "x = 2 if 3 > 2 > 2 else 1", "y, x = 2, 1",
        "x = 1\nif __name__ == '__main__':\n  x = 2", "x = 1 if ME is not None else 2",
        "x = 1_0/1e1\nprint('loaded')", "x = 1\nprint('read {}'.format(x), __file__)",
        "x = 1 if '\\x41\\101' == 'AA' else 2"}) {
    INFO(std::string(code));
    CHECK(variable_after(code) == 1);
  }
}

TEST_CASE("a model may keep its switches and constants in a file of its own") {
  const auto with = [](const std::string& configuration) {
    ModelFolder folder;
    folder.write("configuration.py", configuration);
    return variable_after("import configuration\nx = 2\nif configuration.on:\n    x = 1",
                          std::move(folder));
  };
  CHECK(with("on = True") == 1);
  CHECK(with("import os\nos.getcwd()\non = False") == 2);
  for (const char* unknown :
       {"import os\non = os.getenv('ON')", "on = False\nfor n in [1]: on = n"})
    CHECK_THROWS_WITH_AS(with(unknown), doctest::Contains("a condition on 'on'"), InputError);
}

TEST_CASE("a file that __init__.py imports may change the model") {
  ModelFolder folder;
  folder.write("__init__.py", "import patch\n");
  folder.write("patch.py", "import parameters\nparameters.MS.value = 77\n");
  CHECK(folder.load().parameters.at("MS").value == 77);
  folder.write("patch.py", "import parameters\nfor p in parameters.all_parameters: p.value = 1\n");
  CHECK(contains(folder.refusal(), "patch.py:2"));
}

TEST_CASE("an import that fails goes to its handler") {
  for (const char* code :
       {"try:\n  import form_factors\n  x = 2\nexcept ImportError:\n  x = 1\nelse:\n  x = 3",
        "try: import cmath\nexcept ImportError: x = 2\nelse: x = 1",
        "try:\n  from . import absent\nexcept KeyError:\n  x = 2\nexcept:\n  x = 1",
        "x = 2\ntry:\n  from lorentz import nothing\nexcept (ImportError, KeyError) as e:\n  pass\n"
        "finally:\n  x = 1"}) {
    INFO(std::string(code));
    CHECK(variable_after(code) == 1);
  }
  ModelFolder folder;
  folder.write("function_library.py", "f = Function('f', 'z', 'z')\n");
  folder.write("form_factors.py", "from function_library import f, absent\n");
  const std::string lorentz = folder.text("lorentz.py");
  folder.append("lorentz.py", "try:\n   import form_factors as F\nexcept ImportError:\n   pass");
  CHECK(any_contains(folder.load().warnings, "form_factors.py:1"));
  folder.write("lorentz.py", lorentz + "import form_factors\n");
  CHECK(contains(folder.refusal(), "does not define 'absent'"));
}

TEST_CASE("Python whose meaning is not certain is refused") {
  for (const char* code : {"x = 010", "import sys\nif sys.flags: x = 1", "x = 1\nx = x if 0",
                           "x = Lorentz('a', [1], '1') if False else 1", "else:\n  x = 1"}) {
    INFO(std::string(code));
    CHECK_THROWS_WITH_AS(variable_after(code), doctest::Contains("parameters.py:"), InputError);
  }
}

TEST_CASE("expansion_order is the default bound, and a bound in the process wins") {
  ModelFolder folder;
  folder.append("particles.py",
                "h = Particle(25, 'h', 'h', 1, 1, Param.MS, Param.ZERO, 'h', 'h', 0)");
  folder.add_vertex("e__plus__ e__minus__ h", "2,2,1", "Identity(2,1)", "1j", "1", "'NP':1");
  const auto with_bound = [&](const std::string& bound) {
    folder.write("coupling_orders.py",
                 "CouplingOrder('NP', " + bound + ", 1)\nCouplingOrder('Unused', 1, 1)\n");
    return folder.load();
  };
  const auto shown = [](const Model& model, const std::string& process) {
    return to_string(model, parse_process(model, process));
  };
  const Model linear = with_bound("1");
  const Model free = with_bound("99");
  CHECK(shown(linear, "e+ e- > e+ e-") == "E+ E- > E+ E- NP=1");
  CHECK(shown(linear, "h > e+ e-") == "h > E+ E-");
  CHECK(me2_of(linear, "e+ e- > e+ e-") == me2_of(free, "e+ e- > e+ e- NP=0"));
  CHECK(me2_of(linear, "e+ e- > e+ e-") != me2_of(free, "e+ e- > e+ e-"));
  CHECK(me2_of(linear, "e+ e- > e+ e- NP=2 unused=0") == me2_of(free, "e+ e- > e+ e-"));
  for (const char* no_bound : {"0", "-1", "100"})
    CHECK(shown(with_bound(no_bound), "e+ e- > e+ e-") == "E+ E- > E+ E-");
}

TEST_CASE("paramcard_default.dat gives the defaults of what the restriction leaves free") {
  ModelFolder folder;
  folder.write("paramcard_default.dat", "Block MASS\n11 3\n37 80\n");
  CHECK(folder.load().parameters.at("MS").value == 150);
  folder.write("restrict_default.dat", "Block MASS\n11 0\n37 90\n");
  const Model model = folder.load();
  CHECK(model.parameters.at("MS").value == 80);
  CHECK(model.parameters.at("ME").value == 0);
  CHECK(model.warnings.empty());
  CHECK(folder.load({}, "Block MASS\n37 70\n").parameters.at("MS").value == 70);
}

}  // namespace
}  // namespace helicheck::test
