#include <doctest/doctest.h>

#include "base/text_file.h"
#include "model/diagrams.h"
#include "model/values.h"
#include "tests/support/json_output.h"
#include "tests/support/physics.h"

namespace helicheck::test {
namespace {

TEST_CASE("a process may be written in many ways") {
  const Model model = built_in_model("add");
  for (const char* text :
       {"E+ E- > A GRAV", "e+ e->a y", "-11 11 > 22 39", " e+\te\u2212 \u2192 a grav "}) {
    CHECK(to_string(model, parse_process(model, text)) == "e+ e- > a grav");
  }
  CHECK(to_string(model, parse_process(model, "u u~ > t t~ /w- phi qed <= 2")) ==
        "u u~ > t t~ QED=2 / w+ phi");
}

TEST_CASE("there are as many diagrams as MadGraph has") {
  for (const char* name : {"standard_model", "graviton_emission", "graviton_resonance"}) {
    const std::string file = source_path(std::string("reference_data/") + name + ".json");
    const JsonValue cases = parse_json(read_text_file(file), file);
    for (const JsonValue& entry : cases.children) {
      const Model model = built_in_model(entry.at("model", file).text);
      const Process process = parse_process(model, entry.at("process", file).text);
      INFO(to_string(model, process));
      CHECK(std::to_string(require_diagrams(model, model.vertices, process).list.size()) ==
            entry.at("diagrams", file).text);
    }
  }
}

TEST_CASE("any scale of the tower gives the others") {
  const auto value = [](const std::string& settings, const char* name) {
    const Model model = built_in_model("add " + settings);
    return pow(Values(model.parameters).named(name) / 1000, 4);
  };
  CHECK(digits_of_agreement(value("n=2 md=1000", "ms"), 4) > 15);
  CHECK(digits_of_agreement(value("n=6 ms=1000", "lambda_t"), 2) > 15);
  CHECK(digits_of_agreement(value("m_hewett=1000", "lambda_t"), mp_pi() / 2) > 15);
}

TEST_CASE("JSON gives each parameter as a decimal, and a fraction also as it is") {
  const JsonValue output = json_output({"model", "--set", "alpha=1/137", "--set", "mt=1.725e2"});
  CHECK(member(member(output, "parameters"), "mt").text == "172.5");
  CHECK(number_at(member(output, "parameters"), "alpha") ==
        doctest::Approx(1.0 / 137).epsilon(1e-15));
  CHECK(member(member(output, "fractions"), "alpha").text == "1/137");
}

TEST_CASE("each kind of bad input has its own message") {
  const auto refused = [](const std::string& process, std::vector<std::string> more,
                          const std::string& cause) {
    more.insert(more.begin(), {"eval", process, "--sqrts", "1000"});
    check_refused(more, cause);
  };
  refused("e+ e- > a graviton", {}, "unknown particle 'graviton' (did you mean 'grav'?)");
  refused("e+ e- > a grav", {"--set", "mgrav=1"}, "did you mean 'm_grav'");
  refused("e+ e- > w+ z", {}, "charge is not conserved");
  refused("e+ e- > g a", {}, "colour charge is not conserved");
  refused("a a > a a", {"--model", "sm"}, "no tree diagram");
  refused("e+ e- > t t~ t t~ z grav", {}, "below the threshold");
  refused("e+ e- > grav grav", {}, "two external gravitons");
  refused("e+ e- a a", {}, "expected '>'");
  refused("g g > g g g g g g g", {}, "limit of 8");
  refused("e+ e- > a a QDE=2", {}, "unknown coupling order");
  refused("e+ e- > a a", {"--set", "mz=nan"}, "not a finite");
  refused("e+ e- > a a", {"--set", "mw=100"}, "mw must be below mz");
  refused("e+ e- > a a", {"--set", "sw=0.5"}, "cannot be set");
  refused("e+ e- > a a", {"--set", "n=2.5"}, "whole number");
  refused("e+ e- > a a", {"--set", "ms=1", "--set", "md=1"}, "set only one");
  refused("e+ e- > a a", {"--digits", "10001"}, "limit of 10000");
  refused("e+ e- > a a", {"--cos", "1.5"}, "between -1 and 1");
  refused("e+ e- > a a a", {"--cos", "0"}, "two particles");
  refused("e+ e- > a a", {"--method", "guess"}, "expected one of");
  check_refused({"evaluate"}, "did you mean 'eval'");
}

}  // namespace
}  // namespace helicheck::test
