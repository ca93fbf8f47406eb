#include "numeric/currents/size_estimate.h"

#include <doctest/doctest.h>

#include <string>
#include <utility>
#include <vector>

#include "analysis/listing.h"
#include "base/error.h"
#include "model/diagrams.h"
#include "numeric/currents/flow_amplitudes.h"
#include "numeric/currents/recursion.h"
#include "tests/support/physics.h"
#include "tests/symbolic/small_models.h"

namespace helicheck::test {
namespace {

TEST_CASE("the estimate tells a tape from one a third longer or a fifth shorter" *
          doctest::test_suite("slow")) {
  const Model model = built_in_model("rs");
  const RecordingOptions in_helicity_states{.helicity_legs = 0b111111};
  const RecordingOptions for_lanes{.without_gauge_terms = true, .beams_along_z = true};
  const std::vector<std::pair<std::string, RecordingOptions>> cases{
      {"w+ w- > w+ w- z z", {}},     {"w+ w- > w+ w- z z", in_helicity_states},
      {"g g > t t~ g g", {}},        {"g g > t t~ g g", in_helicity_states},
      {"g g > t t~ g g", for_lanes}, {"g g > t t~ g g QTD^2<=2", {}},
      {"g g > g g g grav", {}},      {"g g > g g g grav", for_lanes},
      {"u u~ > u u~ g g", {}},       {"u u~ > t t~ z grav", {}}};
  for (const auto& one : cases) {
    const std::string& text = one.first;
    const RecordingOptions& options = one.second;
    INFO(text);
    const Process process = parse_process(model, text);
    const CurrentGraph graph = find_currents(model, process);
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

TEST_CASE("diagrams are counted as they are listed") {
  const Model model = built_in_model("rs");
  for (const char* text :
       {"g g > t t~ g", "u u~ > w+ w- grav", "u u > u u g QED=0", "e+ e- > mu+ mu- a / z",
        "e+ e- > z > mu+ mu- a", "e+ e- > g g / grav"}) {
    INFO(text);
    const Process process = parse_process(model, text);
    CHECK(count_diagrams(model, process) ==
          find_diagrams(model, model.vertices, process, 0).list.size());
  }
  const Model sm = built_in_model("sm");
  CHECK(count_diagrams(sm, parse_process(sm, "g g > g g g g g g")) == 34'300);
}

TEST_CASE("too many diagrams are refused by their count") {
  Model model = small::model_of(
      {{.name = "a", .self_conjugate = true}, {.name = "b", .self_conjugate = true}});
  for (const char* particles : {"a a a", "a a b", "a b b", "b b b"})
    small::add_interaction(model, particles, {{1, {}, {{}}}});
  // n legs have (2n - 5)!! cubic trees, and each of their n - 3 lines is a or b.
  CHECK(count_diagrams(model, small::process_of(model, "a a > a a a a a")) == 945 * 16);
  CHECK_THROWS_WITH_AS(count_diagrams(model, small::process_of(model, "a a > a a a a a a")),
                       doctest::Contains("200000 diagrams"), Unsupported);
}

TEST_CASE("too many amplitudes to list are refused before they are recorded") {
  const Model model = built_in_model("sm");
  const Process process = parse_process(model, "g g > t t~ g g g");
  CHECK(count_flows(model, process) == 120);
  const Sample sample{1, {}};
  const Evaluation request{model, process, sample, Method::currents, 15, false, false, 1};
  CHECK_NOTHROW(require_listable_amplitudes(request, false));
  CHECK_THROWS_WITH_AS(require_listable_amplitudes(request, true), doctest::Contains("512 MiB"),
                       InputError);
}

}  // namespace
}  // namespace helicheck::test
