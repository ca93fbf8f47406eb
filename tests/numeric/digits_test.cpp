#include <doctest/doctest.h>

#include "analysis/precision/accuracy.h"
#include "base/certify.h"
#include "base/error.h"
#include "tests/support/json_output.h"
#include "tests/support/physics.h"

namespace helicheck::test {
namespace {

TEST_CASE("the tower sums keep their digits for small and large arguments and near the cutoff") {
  for (const char* n : {"1", "2", "5", "6"}) {
    const Model model = built_in_model(std::string("add ms=1000 n=") + n);
    const Process process = parse_process(model, "a a > h h");
    const Process light = parse_process(model, "a a > a a");
    for (const char* sqrts :
         {"1e-12", "999.99999999999999999999", "1000.00000000000000000001", "1e12"}) {
      const Process& used = sqrts[2] == '-' ? light : process;
      const Point point =
          Kinematics(model, used).at_angle(require_decimal(sqrts, ""), fraction(1, 3));
      INFO("n ", n, ", sqrts ", sqrts);
      CHECK(to_decimal(true_me2(Method::currents, model, used, point, 30), 30) ==
            to_decimal(true_me2(Method::traces, model, used, point, 200), 30));
    }
  }
}

TEST_CASE("a tiny value is not taken for zero, nor a huge one for a pole") {
  const auto hidden = [] { return (1 + power_of_ten(-90) + mp_pi()) - mp_pi() - 1; };
  CHECK(to_decimal(certified_value(hidden, 10, 5), 10) == "1.000000000e-90");
  CHECK(to_decimal(certified_value([&] { return 1 / hidden(); }, 10, 5), 10) == "1.000000000e+90");
  const auto noise = [] { return pow(sqrt(Mp(7)), 2) - 7 + sin(mp_pi()); };
  CHECK(certified_value(noise, 10, 5) == 0);
  CHECK_THROWS_AS(certified_value([&] { return 1 / noise(); }, 10, 5), PoleError);
}

TEST_CASE("a zero is printed as zero and a pole is named, by every method" *
          doctest::test_suite("slow")) {
  for (const char* method : {"currents", "blocks", "traces"}) {
    const JsonValue zero = json_output(
        {"eval", "e+ e- > a phi", "--sqrts", "1000", "--cos", "0.3", "--method", method});
    CHECK(member(first_point(zero), "me2").text == "0");
    check_refused({"eval", "e+ e- > e+ e-", "--sqrts", "100", "--cos", "1", "--method", method},
                  "pole");
    check_refused(
        {"eval", "e+ e- > mu+ mu-", "--set", "wz=0", "--sqrts", "91.188", "--method", method},
        "pole");
    check_refused({"eval", "a a > h h", "--sqrts", "2500", "--method", method}, "pole");
  }
}

TEST_CASE("ten thousand digits are right") {
  const JsonValue output = json_output({"eval", "e+ e- > a a", "--model", "sm", "--sqrts", "10",
                                        "--cos", "0.5", "--digits", "10000"});
  const WorkingPrecision precision(10'020);
  // 2 e^4 (t/u + u/t)/2!, with t/u = 1/3 and alpha = 1/128
  CHECK(member(first_point(output), "me2").text ==
        to_decimal(pow(mp_pi() / 32, 2) * 10 / 3, 10'000));
}

TEST_CASE("in double, currents lose nothing to a light graviton or a small angle") {
  const Model model = built_in_model("rs m_grav=1e-6");
  const Process process = parse_process(model, "g g > g grav");
  const Point point = Kinematics(model, process).at_angle(1000, fraction(1, 3));
  CHECK(accuracy_at(*make_matrix_element(Method::currents, model, process), point, 15)
            .digits[double_type] > 14);
  const Process bhabha = parse_process(model, "e+ e- > e+ e- / grav");
  const Point forward = Kinematics(model, bhabha).at_angle(1000, 1 - integer_power(10, -20));
  CHECK(accuracy_at(*make_matrix_element(Method::currents, model, bhabha), forward, 15)
            .digits[double_type] > 14);
}

}  // namespace
}  // namespace helicheck::test
