#include <doctest/doctest.h>

#include "checks/suite.h"
#include "tests/support/physics.h"
#include "tests/support/program.h"

namespace helicheck::test {
namespace {

TEST_CASE("a process that leaves diagrams out is blamed, and not the vertices" *
          doctest::test_suite("slow")) {
  Model model = built_in_model("sm");
  const auto checked = [&] {
    return check(model, {.processes = {parse_process(model, "u d~ > w+ a / w+")}}, {.digits = 20});
  };
  const CheckReport sound = checked();
  CHECK(result_named(sound, "Ward identity").status == Status::fail);
  CHECK(contains(result_named(sound, "Ward identity").detail, "leaves diagrams out"));
  CHECK(sound.suspects.empty());

  rescale(vertex_of(model, "u~ u a"), 2);
  const CheckReport faulty = checked();
  CHECK_FALSE(contains(result_named(faulty, "Ward identity").detail, "leaves diagrams out"));
  CHECK_FALSE(faulty.suspects.empty());
}

}  // namespace
}  // namespace helicheck::test
