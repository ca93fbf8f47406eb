#include <doctest/doctest.h>

#include "checks/process/route_agreement.h"
#include "checks/process/textbook_agreement.h"
#include "symbolic/formula/formula.h"
#include "tests/support/physics.h"
#include "tests/support/program.h"

namespace helicheck::test {
namespace {

void check_ginac_against_currents(const Model& model, const std::string& text) {
  const Process process = parse_process(model, text);
  const Kinematics kinematics(model, process);
  const CheckResult result = check_route(
      Method::ginac, model, process, {kinematics.random(kinematics.typical_energy(), 1, 0)}, {});
  INFO(text, ": ", result.detail);
  CHECK(result.status == Status::pass);
}

}  // namespace

TEST_CASE("GiNaC's traces give the numbers of the currents" * doctest::test_suite("slow")) {
  const Model sm = built_in_model("sm");
  for (const char* text : {"t > b w+", "e- e- > e- e-", "u d~ > t b~", "u u~ > u u~", "t g > t g",
                           "t b > t b / z h", "b~ w- > t~ h", "e+ e- > z h"})
    check_ginac_against_currents(sm, text);
  const Model rs = built_in_model("rs w_grav=5");
  for (const char* text : {"grav > w+ w-", "h h > t t~", "u g > u grav"})
    check_ginac_against_currents(rs, text);
  const Model add = built_in_model("add");
  for (const char* text : {"a a > h h", "h h > h h", "t t~ > h phi"})
    check_ginac_against_currents(add, text);
}

TEST_CASE("derive by GiNaC gives the textbook's formulas") {
  output_of({"derive", "u u~ > g g", "--model", "sm", "--method", "ginac", "--against",
             "gs^4/2*(32/27*(u/t + t/u) - 8/3*(t^2 + u^2)/s^2)"});
  output_of({"derive", "w+ > e+ ve", "--model", "sm", "--method", "ginac", "--against",
             "width = GF*mw^3/(6*sqrt(2)*pi)"});
  check_refused({"derive", "t > b e+ ve", "--model", "sm", "--method", "ginac"}, "2 -> 2");
}

TEST_CASE("a wrong formula fails against GiNaC's") {
  const Model model = built_in_model("sm");
  const Process process = parse_process(model, "e+ e- > a a");
  const Expr right = me2_formula(model, process);
  CHECK(check_against_ginac(model, process, right).status == Status::pass);
  const CheckResult wrong = check_against_ginac(model, process, 2 * right);
  CHECK(wrong.status == Status::fail);
  CHECK(wrong.detail == "traces/ginac = 2");
}

}  // namespace helicheck::test
