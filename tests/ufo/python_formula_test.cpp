#include <doctest/doctest.h>
#include <fmt/core.h>

#include <complex>
#include <cstdlib>
#include <numbers>
#include <random>

#include "base/error.h"
#include "base/text.h"
#include "base/text_file.h"
#include "model/ufo/formulas.h"
#include "model/values.h"
#include "tests/ufo/models.h"

namespace helicheck::test {
namespace {

using Double = std::complex<double>;

Double double_of(const Parameters& parameters, const Expr& formula) {
  const WorkingPrecision precision(25);
  const Complex<Mp> z = Values(parameters).of(formula);
  return {to_double(z.re), to_double(z.im)};
}

/// The small model, in which ME = 2, with one more parameter X.
Model with_formula(const std::string& formula, const std::string& library = "",
                   const std::vector<Setting>& settings = {}) {
  ModelFolder folder;
  folder.write("function_library.py", library);
  folder.append("parameters.py",
                "X = Parameter('X', 'internal', 'complex', '" + formula + "', 'X')");
  return folder.load(settings);
}

void check_formula(const std::string& formula, Double expected, const std::string& library = "",
                   const std::vector<Setting>& settings = {}) {
  const Double value =
      double_of(with_formula(formula, library, settings).parameters, Expr::symbol("X"));
  INFO(formula, " = ", value.real(), " + ", value.imag(), " i");
  CHECK(std::abs(value - expected) < 1e-14);
}

TEST_CASE("a formula is on Python's side of each branch cut" * doctest::test_suite("slow")) {
  constexpr double pi = std::numbers::pi;
  check_formula("cmath.asin(2)", {pi / 2, std::acosh(2)});
  check_formula("cmath.acos(4)", {0, -std::acosh(4)});
  check_formula("cmath.atan(complex(0,-2))", {pi / 2, -std::atanh(0.5)});
  check_formula("cmath.atan(-2j)", {-pi / 2, -std::atanh(0.5)});
  check_formula("cmath.sqrt(-ME**2)", {0, 2});
  check_formula("cmath.sqrt(-complex(ME**2,0))", {0, -2});
  check_formula("cmath.log(complexconjugate(complex(-1,0)))", {0, -pi});
  check_formula("cmath.log(cmath.exp(-1j*cmath.pi))", {0, -pi});
  check_formula("cmath.sqrt(-cmath.sqrt(ME - 3)**2)", 1);
  // With the default ME the argument is off the cut.
  check_formula("cmath.sqrt(-complex(ME - 3,0))", {0, -2}, "", {{"ME", "7"}});
  CHECK(any_contains(with_formula("cmath.sqrt(-complex(ME,0))").warnings,
                     "parameters.py:7, in the parameter X: the argument (-2-0j) of sqrt"));
  CHECK(with_formula("cmath.sqrt(-complex(ME,0)) if ME < 0 else cmath.sqrt(-ME)").warnings.empty());
}

TEST_CASE("a model's own functions come before ours") {
  const std::string library =
      "sign = Function('sign', ('x',), '1 if x >= 0 else -1')\n"
      "sec = Function('sec', 'z', '1./cmath.cos(z.real)')\n"
      "sqrt = Function('sqrt', 'z', '2*sqrt(z)')\n"
      "def arg(a, b):\n    'Not the phase.'\n    return a.real // b if a != 0 else 1\n"
      "def re(z):\n    y = z\n    return y\n";
  check_formula("sign(ME - 2)", 1, library);
  check_formula("sign(ME - 2)", 0);
  check_formula("sec(1j)", 1, library);
  check_formula("sqrt(9) + cmath.sqrt(9)", 9, library);
  check_formula("arg(7, ME)", 3, library);
  CHECK_THROWS_WITH_AS(with_formula("re(1j)", library), doctest::Contains("function_library.py:7"),
                       InputError);
}

TEST_CASE("the operators of a formula are Python's") {
  check_formula("1/2 + 7//2 + -7//2 + -7%ME", 0.5);
  check_formula("(ME and 5) + (0 and 1/0) + (ME or 1/(ME - 2)) + (not ME) + (not not ME)", 8);
  check_formula("3 if ME > 1 and not ME > 2 or ME < 0 else 4", 3);
  check_formula("1/ZERO if ZERO != 0 else 1_0", 10);
  check_formula("ME^3", 8);
  for (const char* formula : {"2^3", "010", "1 if 1j*ME > 0 else 2"})
    CHECK_THROWS_WITH_AS(with_formula(formula), doctest::Contains("parameters.py:7"), InputError);
  CHECK(any_contains(ModelFolder().load({{"aEW", "-1"}}).warnings, "ee: it is declared real"));
}

/// Draws formulas of the UFO language. Most arguments lie on an axis, where the cuts are.
class RandomFormulas {
 public:
  /// A function of an argument that lies on a cut, on the side that the signs of its zeros give.
  std::string on_a_cut() {
    return "cmath." +
           one_of({"sqrt", "log", "phase", "asin", "acos", "atan", "asinh", "acosh", "atanh"}) +
           '(' + one_of({"", "-"}) +
           one_of({"complex(3,0)", "complex(-2,0)", "2j", "complex(0,-3)"}) +
           one_of({"", ".conjugate()", "*ME", "/(-ME)", "*1j", "**-1*8", " - 0j"}) + ')';
  }

  std::string formula(int depth) {
    if (depth == 1 && random_() % 8 == 0) return on_a_cut();
    if (depth == 0) {
      return one_of({"0",
                     "1",
                     "2",
                     "3",
                     "(-3)",
                     "0.",
                     "(-0.)",
                     "0.5",
                     "2.5",
                     "(-1.25)",
                     "4.e0",
                     "1j",
                     "2j",
                     "(-2j)",
                     "0.5j",
                     "complex(0,1)",
                     "complex(-4,0)",
                     "complex(0,-3)",
                     "complex(2,0)",
                     "(0.5-1.5j)",
                     "cmath.pi",
                     "True",
                     "ME",
                     "(-ME)",
                     "aEW",
                     "ee"});
    }
    std::string text = random_() % 2 == 0
                           ? one_of({"cmath.", "cmath.", "cmath.", "cmath.", "cmath.", "math."}) +
                                 one_of({"sqrt", "sqrt", "sqrt",  "log",   "log",   "log10", "exp",
                                         "sin",  "cos",  "tan",   "sinh",  "cosh",  "tanh",  "asin",
                                         "acos", "atan", "asinh", "acosh", "atanh", "phase"}) +
                                 "(@)"
                           : one_of({"(@ + @)",
                                     "(@ - @)",
                                     "(@*@)",
                                     "(@/@)",
                                     "(@ - @*@/@)",
                                     "(-@)",
                                     "(-@)",
                                     "(-@**2)",
                                     "(@**3)",
                                     "(@**-1)",
                                     "(@**0.5)",
                                     "(@**(1/3))",
                                     "(@**@)",
                                     "(@//@)",
                                     "(@%@)",
                                     "(@).real",
                                     "(@).imag",
                                     "(@).conjugate()",
                                     "complexconjugate(@)",
                                     "abs(@)",
                                     "complex(@, @)",
                                     "cmath.log(@, @)",
                                     "math.atan2(@, @)",
                                     "math.floor(@)",
                                     "int(@)",
                                     "min(@, @)",
                                     "max(@, @)",
                                     "pow(@, 2)",
                                     "(@ < @)",
                                     "(@ >= @ > @)",
                                     "(@ == @)",
                                     "(@ and @)",
                                     "(@ or @ and @)",
                                     "(not @)",
                                     "(@ if @ else @)",
                                     "(@ if not @ <= @ or @ != 1 else @)",
                                     "sec(@)",
                                     "sign(@)",
                                     "reglog(@)"});
    for (auto at = text.rfind('@'); at != std::string::npos; at = text.rfind('@'))
      text.replace(at, 1, formula(random_() % 4 == 0 ? 0 : depth - 1));
    return text;
  }

 private:
  std::string one_of(std::initializer_list<const char*> choices) {
    return std::data(choices)[random_() % choices.size()];
  }

  std::mt19937 random_{12};
};

constexpr const char* random_library = R"py(
complexconjugate = Function('complexconjugate', 'z', 'z.conjugate()')
sec = Function('sec', 'z', '1./cmath.cos(z.real)')
sign = Function('sign', 'z', '1 if z.real >= 0 else -1')
reglog = Function('reglog', 'z',
    '0.0 if z == 0 else cmath.log(z) - 2j*math.pi if z.real < 0 and z.imag > 0 else cmath.log(z)')
)py";

/// Prints the value of each line, or "-" where there is none to compare with: if Python raises an
/// error, or if rounding decides. That shows in a part of the formula that is huge, or tiny or next
/// to an integer without being one.
constexpr const char* python_oracle = R"py(
import ast, cmath, math, sys
def Function(name, argument, expression):
    return eval('lambda ' + argument + ': ' + expression)
exec(open(sys.argv[1]).read())
ME, aEW = 2., 0.0078125
ee = 2*cmath.sqrt(aEW*cmath.pi)
def is_clean(tree):
    for node in ast.walk(tree):
        try:
            z = complex(eval(compile(ast.Expression(node), '', 'eval')))
        except Exception:
            continue
        if not abs(z) < 1e4 or any(0 < abs(x - round(x)) < 1e-6 for x in (z.real, z.imag)):
            return False
    return True
for line in sys.stdin:
    try:
        z = complex(eval(line))
        print(*([z.real, z.imag] if is_clean(ast.parse(line, mode='eval')) else '-'))
    except (ArithmeticError, AttributeError, TypeError, ValueError):
        print('-')
)py";

TEST_CASE("random formulas have the values that Python gives them" * doctest::test_suite("slow")) {
  constexpr int count = 3000;
  RandomFormulas random;
  std::vector<std::string> formulas;
  formulas.reserve(count);
  for (int i = 0; i < count; ++i) formulas.push_back(random.formula(1 + i % 3));
  const Scratch scratch;
  REQUIRE(std::system(fmt::format("python3 -W ignore {} {} <{} >{}",
                                  shell_word(scratch.write("oracle.py", python_oracle)),
                                  shell_word(scratch.write("library.py", random_library)),
                                  shell_word(scratch.write("in", joined(formulas, "\n"))),
                                  shell_word(scratch.path("out")))
                          .c_str()) == 0);
  const std::string output = read_text_file(scratch.path("out"));
  const auto answers = words(output, "\n");
  REQUIRE(answers.size() == count);

  ModelFolder folder;
  folder.write("function_library.py", random_library);
  Parameters parameters = load_general_model({folder.path()}).parameters;
  const ufo::Files files(folder.path());
  const ufo::Declarations declarations(files);
  std::vector<std::string> cuts_met;
  ufo::FormulaReader reader(declarations, cuts_met);
  for (const Parameter& parameter : parameters.all()) reader.declare(parameter.name, 0);
  reader.follow_inputs(parameters);
  int compared = 0;
  int undecided = 0;
  for (int i = 0; i < count; ++i) {
    const auto parts = words(answers[i]);
    if (parts.size() != 2) continue;
    const Double expected(require_decimal(parts[0], "").get_d(),
                          require_decimal(parts[1], "").get_d());
    const ufo::Value text{
        .kind = ufo::Value::Kind::string, .text = formulas[i], .place = std::to_string(i)};
    try {
      const Double value = double_of(parameters, reader.read(text, text).value);
      INFO(formulas[i], " = ", answers[i], " in Python, but ", value.real(), " ", value.imag());
      CHECK(std::abs(value - expected) <= 1e-9 * (1 + std::abs(expected)));
      ++compared;
    } catch (const Undecided&) {
      ++undecided;
    } catch (const InputError& error) {
      FAIL_CHECK(formulas[i], ": ", std::string(error.what()));
    }
  }
  MESSAGE(compared, " compared, ", undecided, " undecided, ", cuts_met.size(), " on cuts");
  CHECK(compared > count / 2);
  CHECK(undecided < count / 100);
  CHECK(cuts_met.size() > count / 100);
}

}  // namespace
}  // namespace helicheck::test
