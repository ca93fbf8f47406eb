#include <doctest/doctest.h>

#include "base/random.h"
#include "model/formula_parser.h"
#include "model/values.h"

namespace helicheck {
namespace {

ExactComplex exact_of(const std::string& formula) {
  const Parameters none;
  return Values(none).exact(parse_formula(formula, "formula"));
}

std::string digits_of(const std::string& formula, int digits) {
  const WorkingPrecision precision(digits + 5);
  const Parameters none;
  const Complex<Mp> z = Values(none).of(parse_formula(formula, "formula"));
  return to_decimal(z.re, digits) + ' ' + to_decimal(z.im, digits);
}

TEST_CASE("a formula keeps its digits however its terms cancel") {
  CHECK(digits_of("1 + (sqrt(1 + 1e-80) - 1)/1e-80", 10) == "1.500000000 0");
  CHECK(digits_of("cosh(1000) - sinh(1000)", 10) == "5.075958898e-435 0");
  CHECK(digits_of("(cosh(20000) - sinh(20000))*exp(20000)", 5) == "1.0000 0");
  CHECK(digits_of("(sin(1e-300) - 1e-300)*1e900", 5) == "-0.16667 0");
  CHECK(digits_of("sin(1e100)", 5) == "-0.37238 0");
  CHECK(digits_of("pi + 1e-1000 - pi + I", 5) == "1.0000e-1000 1.0000");
}

TEST_CASE("the zeros of model files are proved") {
  for (const char* zero : {"sqrt(0.23)^2*pi + sqrt(1 - 0.23)*sqrt(0.77)*pi - pi",
                           "sqrt(2)*sqrt(3) - sqrt(6)",
                           "sqrt(3 + 2*sqrt(2)) - 1 - sqrt(2)",
                           "2*sqrt(0.1)*sqrt(pi) - sqrt(0.4*pi)",
                           "sin(0.3)^2 + cos(0.3)^2 - 1",
                           "cosh(0.7)^2 - sinh(0.7)^2 - 1",
                           "sin(pi)",
                           "cos(pi/2)",
                           "2*cos(pi/3) - 1",
                           "tan(atan(10)) - 10",
                           "sin(asin(0.3)) - 0.3",
                           "cos(acos(0.3)) - 0.3",
                           "cos(atan(3) - (atan(3) - pi/2))",
                           "sin(2*atan(3)) - 0.6",
                           "exp(I*pi) + 1",
                           "im(exp(1.2*I)*conj(exp(1.2*I)))",
                           "abs(exp(1.2*I)) - 1",
                           "exp(log(7)) - 7",
                           "log(2) + log(1/2)",
                           "8^(1/3) - 2",
                           "gamma(5/2) - 3*sqrt(pi)/4",
                           "sin(-0.4) + sin(0.4)",
                           "1/(1 + sqrt(2)) + 1/(1 - sqrt(2)) + 2",
                           "exp(sqrt(2)*sqrt(8)*pi) - exp(4*pi)"}) {
    CHECK_MESSAGE(is_zero(exact_of(zero)), zero);
  }
}

TEST_CASE("nothing that is merely small is proved to be zero") {
  Random random(12);
  const auto number = [&] {
    return ExactReal(fraction(1 + random.below(20), 1 + random.below(9)));
  };
  const ExactReal tiny = exp(ExactReal(-900));
  for (int trial = 0; trial < 30; ++trial) {
    const ExactReal a = sqrt(number() + sqrt(number()));
    const ExactReal b = phasor(number()).re / (1 + a);
    const auto difference = [&](const ExactReal& slip) {
      return (a + b) * (a - b) - sqrt(a * a * a * a + slip) + b * b;
    };
    CHECK(difference(0).is_zero());
    CHECK(difference(tiny).sign() == -1);
    CHECK(difference(-tiny * b * b).sign() == 1);
  }
  // Its conjugate, with the other sign of the root, does vanish.
  CHECK(exact_of("(sqrt(6) + sqrt(2)*sqrt(3))*exp(-900) + pi - pi").re.sign() == 1);
}

TEST_CASE("a choice without a proof is not made") {
  const std::string zero = "(log(6) - log(2) - log(3))";
  CHECK(!exact_of(zero).re.sign());
  CHECK(digits_of("1 + sqrt" + zero + " + abs" + zero, 30) == digits_of("1", 30));
  for (const std::string& choice : {"1 if " + zero + " > 0 else 2", "1 if " + zero + " else 2",
                                    "sign" + zero, "log(-1 + I*" + zero + ')'}) {
    CHECK_THROWS_AS(exact_of(choice), Undecided);
  }
  CHECK(!is_finite(exact_of("1/" + zero)));
}

TEST_CASE("on its cut a function has the value of Python's cmath") {
  const std::vector<std::pair<const char*, const char*>> values{
      {"asin(2)", "1.571 1.317"},
      {"asin(-2)", "-1.571 1.317"},
      {"acos(4)", "0 -2.063"},
      {"acos(-2)", "3.142 -1.317"},
      {"atan(-2*I)", "1.571 -0.5493"},
      {"atan(2*I)", "1.571 0.5493"},
      {"asinh(2*I)", "1.317 1.571"},
      {"asinh(-2*I)", "1.317 -1.571"},
      {"acosh(-2)", "1.317 3.142"},
      {"acosh(0.5)", "0 1.047"},
      {"atanh(2)", "0.5493 1.571"},
      {"atanh(-2)", "-0.5493 1.571"},
      {"log(-2)", "0.6931 3.142"},
      {"sqrt(-2)", "0 1.414"},
      {"(-8)^(1/3)", "1.000 1.732"},
      {"(-2)^I", "0.03324 0.02761"},
      {"log(exp(I*pi))", "0 3.142"},
      {"sqrt(-1 - I*exp(-900))", "6.822e-392 -1.000"},
      {"asin(1 - 2*I)", "0.4271 -1.529"},
      {"acosh(-1 - 2*I)", "1.529 -1.998"},
      {"tanh(1 + I)", "1.084 0.2718"},
      {"cosh(1 + I)", "0.8337 0.9889"}};
  for (const auto& [formula, value] : values) CHECK(digits_of(formula, 4) == value);
  for (const char* singular : {"log(0)", "atanh(1)", "atan(I)", "tan(pi/2)", "gamma(-2)"})
    CHECK_MESSAGE(!is_finite(exact_of(singular)), singular);
}

TEST_CASE("and, or and not have Python's values, and stop early") {
  const auto value = [](const char* name, std::vector<Expr> operands) {
    const Parameters none;
    return Values(none).exact(Expr::call(name, std::move(operands)));
  };
  const Expr singular = Expr::call("log", {0});
  CHECK(value("and", {2, 3}) == 3);
  CHECK(value("and", {2, 0, singular}) == 0);
  CHECK(value("or", {0, 5, singular}) == 5);
  CHECK(value("not", {Expr::i()}) == 0);
  CHECK(value("not", {0}) == 1);
  CHECK(!is_finite(value("or", {singular, 1})));
}

TEST_CASE("a long chain of operations needs no deep recursion") {
  const ExactReal root = sqrt(ExactReal(2));
  ExactReal sum;
  for (int i = 0; i < 100'000; ++i) sum += root;
  CHECK(to_decimal(Encloser().rounded(sum), 12) == "141421.356237");
}

}  // namespace
}  // namespace helicheck
