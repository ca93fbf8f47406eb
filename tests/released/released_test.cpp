#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>

#include "base/text_file.h"
#include "tests/support/json_output.h"

namespace helicheck::test {
namespace {

std::string released(const std::string& name) { return source_path("tests/released/" + name); }

JsonValue released_json(const std::string& name) {
  return parse_json(read_text_file(released(name)), name);
}

/// Every key of `old` is in `now`, with a value of the same kind. Lists are judged by their first
/// entry.
void check_keys_kept(const JsonValue& old, const JsonValue& now, const std::string& path) {
  INFO(path);
  if (old.kind == JsonValue::Kind::null) return;
  REQUIRE(now.kind == old.kind);
  if (old.kind == JsonValue::Kind::list && !old.children.empty()) {
    REQUIRE(!now.children.empty());
    check_keys_kept(old.children.front(), now.children.front(), path + "[0]");
  }
  if (old.kind != JsonValue::Kind::object) return;
  for (const JsonValue& child : old.children) {
    const auto same = std::ranges::find(now.children, child.key, &JsonValue::key);
    REQUIRE_MESSAGE(same != now.children.end(), "lost: ", child.key);
    check_keys_kept(child, *same, path + '.' + child.key);
  }
}

/// |M|^2 at each point of a result.
std::vector<double> me2_list(const JsonValue& result) {
  std::vector<double> values;
  for (const JsonValue& point : member(result, "points").children)
    values.push_back(number_at(point, "me2"));
  return values;
}

void check_same_values(std::vector<double> old, std::vector<double> now) {
  REQUIRE(now.size() == old.size());
  std::ranges::sort(old);
  std::ranges::sort(now);
  for (std::size_t i = 0; i < old.size(); ++i) CHECK(std::abs(now[i] / old[i] - 1) < 1e-13);
}

TEST_CASE("released: the JSON of each command keeps its keys" * doctest::test_suite("slow")) {
  const std::vector<std::vector<std::string>> commands{
      {"eval", "e+ e- > z grav", "--model", "rs", "--sqrts", "1500", "--points", "2", "--digits",
       "20"},
      {"precision", "u u~ > g grav", "--model", "rs", "--sqrts", "2000", "--points", "3"},
      {"check", "e+ e- > a a", "--model", "sm"},
      {"derive", "z > e+ e-", "--model", "sm"},
      {"width", "t", "--model", "sm"},
      {"xsec", "e+ e- > mu+ mu-", "--model", "sm", "--sqrts", "500", "--hist", "cos(3):2:-1:1"}};
  for (const std::vector<std::string>& command : commands)
    check_keys_kept(released_json(command[0] + ".json"), json_output(command), command[0]);
}

TEST_CASE("released: a seed gives the same points") {
  check_same_values(me2_list(released_json("eval.json")),
                    me2_list(json_output({"eval", "e+ e- > z grav", "--model", "rs", "--sqrts",
                                          "1500", "--points", "2"})));
}

TEST_CASE("released: a saved result and a file of worst points open as momenta") {
  check_same_values(me2_list(released_json("eval.json")),
                    me2_list(json_output({"eval", "e+ e- > z grav", "--model", "rs", "--momenta",
                                          released("eval.json")})));
  check_same_values(me2_list(released_json("precision.json")),
                    me2_list(json_output({"eval", "u u~ > g grav", "--model", "rs", "--momenta",
                                          released("worst.txt")})));
}

TEST_CASE("released: every case of a reference file is checked" * doctest::test_suite("slow")) {
  CHECK(contains(output_of({"check", "--reference", released("reference.json")}),
                 "9 passed, 0 failed, 0 skipped"));
}

TEST_CASE("released: an exported UFO is the model that it was" * doctest::test_suite("slow")) {
  const std::string ufo = released("rs_ufo.tar.gz");
  CHECK(member(json_output({"diff", ufo, "rs"}), "differences").children.empty());
  check_same_values(me2_list(released_json("eval.json")),
                    me2_list(json_output({"eval", "e+ e- > z grav", "--model", ufo, "--momenta",
                                          released("eval.json")})));
}

}  // namespace
}  // namespace helicheck::test
