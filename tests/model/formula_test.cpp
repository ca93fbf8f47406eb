#include <doctest/doctest.h>

#include "base/error.h"
#include "model/formula_parser.h"
#include "model/values.h"

namespace helicheck {
namespace {

Expr formula_of(const std::string& text, Dialect dialect = Dialect::user) {
  return parse_formula(text, "formula", dialect);
}

Complex<Mp> python_value(const std::string& text) {
  return Values(Parameters()).of(formula_of(text, Dialect::python));
}

TEST_CASE("decimals are exact") {
  CHECK(parse_decimal("0.1") == fraction(1, 10));
  CHECK(parse_decimal("\u22121.5D-3") == fraction(-3, 2000));
  CHECK(parse_decimal("2.e6") == 2'000'000);
  CHECK(parse_decimal("010") == 10);
  CHECK(parse_decimal("0.1-100") == integer_power(10, -101));
  for (const char* text : {"nan", "inf", "", ".", "1e", "1,5", "0x10", "1 2"})
    CHECK(!parse_decimal(text));
  CHECK_THROWS_AS(parse_decimal("1e99999999999999999999"), InputError);
  CHECK(to_string(fraction(-1, 80)) == "-0.0125");
  CHECK(to_string(fraction(1, 3)) == "1/3");
}

TEST_CASE("operators bind as in Python") {
  CHECK(formula_of("-2^2") == -4);
  CHECK(formula_of("2**3**2") == 512);
  CHECK(formula_of("2^-1") == Expr(fraction(1, 2)));
  CHECK(formula_of("12/2/3 - 1 - 1") == 0);
  CHECK(formula_of("complex(0,1)*1j", Dialect::python) == -1);
  CHECK(python_value("(3 + 4j).conjugate().imag if 1 < 2 <= 2 else 1/cmath.log(1)") == -4);
}

TEST_CASE("a printed formula reads back") {
  for (const char* text : {"-3*a/(2*b^2*(s - t))", "sqrt(1 - x)^3/pi", "(-2)^(1/3)*I - f(a, -b)",
                           "a^(b^c)", "1/sqrt(a)"}) {
    CHECK(formula_of(to_string(formula_of(text))) == formula_of(text));
  }
}

TEST_CASE("functions have the working precision") {
  const WorkingPrecision precision(200);
  CHECK(digits_of_agreement(python_value("6*cmath.asin(cmath.sin(cmath.pi/6))").re, mp_pi()) > 198);
  CHECK(digits_of_agreement(python_value("gamma(1/2)**2").re, mp_pi()) > 198);
  CHECK(digits_of_agreement(python_value("cmath.log(-1)").im, mp_pi()) > 198);
  CHECK(python_value("cmath.sqrt(-4)") == Complex<Mp>(0, 2));
}

TEST_CASE("a bad formula is refused with its column") {
  CHECK_THROWS_WITH(formula_of("2*(s + t"), "formula, column 9: expected ')' but found the end");
  CHECK_THROWS_WITH(formula_of("2 s"), "formula, column 3: expected an operator but found 's'");
  for (const std::string& text :
       {std::string("1/0"), std::string("s^1001"), std::string("((9^999)^999)^999"),
        std::string(100'000, '('), std::string(100'000, '-')}) {
    CHECK_THROWS_AS(formula_of(text), InputError);
  }
}

}  // namespace
}  // namespace helicheck
