#include <doctest/doctest.h>

#include <algorithm>
#include <filesystem>

#include "analysis/drawing/graph_layout.h"
#include "base/text_file.h"
#include "tests/support/json_output.h"
#include "tests/support/physics.h"
#include "tests/symbolic/small_models.h"

namespace helicheck::test {
namespace {

int times_in(const std::string& text, const std::string& piece) {
  int count = 0;
  for (std::size_t at = text.find(piece); at != std::string::npos; at = text.find(piece, at + 1))
    ++count;
  return count;
}

bool segments_cross(Place a, Place b, Place c, Place d) {
  const auto side = [](Place from, Place to, Place point) {
    return ((point - from) * std::conj(to - from)).imag();
  };
  return side(a, b, c) * side(a, b, d) < -1e-12 && side(c, d, a) * side(c, d, b) < -1e-12;
}

/// No two lines cross, and no two nodes come close.
bool is_clear_layout(const FeynmanGraph& graph, const std::vector<Place>& at) {
  for (const auto& one : graph.edges) {
    for (const auto& other : graph.edges) {
      if (segments_cross(at[one.from], at[one.to], at[other.from], at[other.to])) return false;
    }
  }
  for (std::size_t k = 0; k < at.size(); ++k) {
    for (std::size_t l = 0; l < k; ++l) {
      if (std::abs(at[k] - at[l]) < 0.5) return false;
    }
  }
  return true;
}

TEST_CASE("diagrams lists the lines, orders and vertices of each diagram") {
  const JsonValue output = json_output({"diagrams", "u d > d u", "--model", "sm"});
  CHECK(number_at(output, "count") == 4);
  std::vector<std::string> found;
  for (const JsonValue& diagram : member(output, "diagrams").children) {
    const JsonValue& line = member(diagram, "propagators").children.at(0);
    CHECK(member(line, "channel").text == "t");
    CHECK(member(diagram, "vertices").children.size() == 2);
    const bool strong = member(line, "particle").text == "g";
    const JsonValue& order = member(diagram, "orders").children.at(0);
    CHECK(order.key + order.text == (strong ? "QCD2" : "QED2"));
    found.push_back(member(line, "particle").text + member(line, "legs").children.at(1).text);
  }
  std::ranges::sort(found);
  CHECK(found == std::vector<std::string>{"a4", "g4", "w+3", "z4"});
  CHECK(contains(output_of({"diagrams", "t > b e+ ve", "--model", "sm"}), "w+(3,4)"));
}

TEST_CASE("diagrams of gluons have their known numbers") {
  const Model model = built_in_model("sm");
  std::string process = "g g > g";
  for (const std::size_t count : {4, 25, 220, 2485}) {
    process += " g";
    CHECK(feynman_graphs(model, parse_process(model, process)).size() == count);
  }
}

TEST_CASE("no two lines of a drawn diagram cross" * doctest::test_suite("slow")) {
  Model model = small::model_of({{.name = "s", .self_conjugate = true}});
  for (const char* legs : {"s s s", "s s s s", "s s s s s"})
    small::add_interaction(model, legs, {{1}});
  for (const char* text :
       {"s > s s", "s s > s", "s s > s s", "s > s s s s s s", "s s > s s s s s"}) {
    const Process process = small::process_of(model, text);
    const std::vector<FeynmanGraph> graphs = feynman_graphs(model, process);
    CAPTURE(std::string(text));
    REQUIRE(!graphs.empty());
    CHECK(std::ranges::all_of(graphs, [&](const FeynmanGraph& graph) {
      const std::vector<double> widths(graph.edges.size(), 0.2);
      return is_clear_layout(graph, lay_out(graph, process, widths).nodes);
    }));
  }
}

TEST_CASE("diagrams are drawn with the usual lines") {
  const Scratch folder;
  const std::string tikz = output_of({"diagrams", "t t~ > g grav", "--model", "rs", "--format",
                                      "tikz", "--svg", folder.path("a.svg")});
  CHECK(times_in(tikz, "\\begin{tikzpicture}") == 4);
  CHECK(times_in(tikz, "\\draw[double wavy]") == 4);
  CHECK(times_in(tikz, "\\draw[curly]") == 5);
  CHECK(times_in(tikz, "\\draw[solid]") == 10);
  // The arrow runs in with the quark, and out through the incoming antiquark.
  CHECK(times_in(tikz, "\\path[arrow] (p1) --") == 4);
  CHECK(times_in(tikz, "\\path[arrow] (p2) --") == 0);
  const std::string svg = read_text_file(folder.path("a.svg"));
  CHECK(times_in(svg, "<circle") == 7);
  CHECK(times_in(svg, "overline") == 4);
  CHECK(times_in(svg, "<g ") == times_in(svg, "</g>"));
}

TEST_CASE("the title of a drawing has the symbols of a whole decay chain") {
  const Scratch folder;
  output_of(
      {"diagrams", "e+ e- > t t~, t~ > b~ e- ve~", "--model", "sm", "--svg", folder.path("a.svg")});
  CHECK(contains(read_text_file(folder.path("a.svg")),
                 "t t\u0305, t\u0305 \u2192 b\u0305 e\u207B \u03BD\u0305e"));
}

TEST_CASE("diagrams refuses what it cannot list or draw" * doctest::test_suite("slow")) {
  const Scratch folder;
  check_refused({"diagrams", "a a > a a", "--model", "sm"}, "no tree diagram");
  check_refused({"diagrams", "e+ e- > a a", "--format", "png"}, "--format");
  check_refused({"diagrams", "e+ e- > a a", "--svg", folder.path("missing/a.svg")}, "missing");
  check_refused({"diagrams", "g g > g g g g g", "--svg", folder.path("a.svg")}, "for a drawing");
  CHECK_FALSE(std::filesystem::exists(folder.path("a.svg")));
}

}  // namespace
}  // namespace helicheck::test
