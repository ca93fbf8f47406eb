#include "numeric/currents/size_estimate.h"

#include <doctest/doctest.h>

#include <utility>

#include "base/error.h"
#include "numeric/currents/recursion.h"
#include "tests/support/physics.h"

namespace helicheck::test {
namespace {

TEST_CASE("the estimate tells a tape from one a third longer or a fifth shorter" *
          doctest::test_suite("slow")) {
  const Model model = built_in_model("rs");
  for (const char* text : {"w+ w- > w+ w- z z", "g g > t t~ g g", "g g > g g g grav",
                           "u u~ > u u~ g g", "u u~ > t t~ z grav"}) {
    INFO(text);
    const Process process = parse_process(model, text);
    const CurrentGraph graph = find_currents(model, process);
    const RecordingOptions options;
    Recorder recorder(model.parameters, model.tower);
    record_amplitudes(recorder, model, process, graph, options);
    const auto operations = static_cast<double>(recorder.operations());

    const RecursionPlan plan{model, process, graph, options, plan_colour(model, graph), {}};
    const ColourSumOutline outline(plan.colour.basis.elements());
    for (const double limit : {operations * 0.75, operations * 1.25})
      CHECK((estimated_operations(plan, expected_terms(outline), limit) > limit) ==
            (operations > limit));
  }
}

TEST_CASE("a process that is too large is refused before it is recorded" *
          doctest::test_suite("slow")) {
  const Model model = built_in_model("rs");
  for (const auto& [text, cause] : {std::pair{"w+ w- > w+ w- w+ w- z z", "operations"},
                                    {"w+ w- > w+ w- z z z grav", "operations"},
                                    {"g g > g g g g g g", "colour states"}}) {
    const Process process = parse_process(model, text);
    Recorder recorder(model.parameters, model.tower);
    const doctest::Contains message(cause);
    CHECK_THROWS_WITH_AS(
        record_amplitudes(recorder, model, process, find_currents(model, process), {}), message,
        Unsupported);
    CHECK(recorder.operations() == 0);
  }
}

TEST_CASE("processes near the limit are not refused" * doctest::test_suite("slow")) {
  const Model sm = built_in_model("sm");
  for (const char* text : {"g g > g g g g g g", "g g > t t~ g g g g", "w+ w- > w+ w- w+ w- z z"})
    CHECK_NOTHROW(require_recordable(sm, parse_process(sm, text)));
}

}  // namespace
}  // namespace helicheck::test
