#include <doctest/doctest.h>
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "analysis/file_sample.h"
#include "base/error.h"
#include "base/text.h"
#include "model/momenta/momenta_file.h"
#include "numeric/kinematics/random_momenta.h"
#include "tests/support/json_output.h"
#include "tests/support/physics.h"

namespace helicheck::test {
namespace {

struct EventLine {
  int code;
  int status;
  FourVector<double> p;
  double mass = 0;
  int mother = 0;
};

std::string event_text(const std::vector<EventLine>& lines) {
  std::string text = fmt::format("<event>\n{} 1 1.0 91.0 0.0078 0.118\n", lines.size());
  for (const auto& [code, status, p, mass, mother] : lines) {
    text += fmt::format("{} {} {} {} 0 0 {:+.10e} {:+.10e} {:+.10e} {:.10e} {} 0. 9.\n", code,
                        status, mother, mother, p[1], p[2], p[3], p[0], mass);
  }
  return text + "</event>\n";
}

/// Massless, with the first beam along +z. The angle has the cosine 0.8.
std::string scattering_event(int a, int b, int c, int d) {
  return event_text({{a, -1, {25, 0, 0, 25}},
                     {b, -1, {25, 0, 0, -25}},
                     {c, 1, {25, 15, 0, 20}},
                     {d, 1, {25, -15, 0, -20}}});
}

std::string event_file(const std::string& events, const std::string& header = "") {
  return "<LesHouchesEvents version=\"3.0\">\n<header>" + header + "</header>\n<init>\n</init>\n" +
         events + "</LesHouchesEvents>\n";
}

/// The line of each event. The text comes in blocks of `block` bytes after the first few.
std::vector<std::size_t> event_lines(std::string text, std::size_t block) {
  std::size_t size = 40;
  std::vector<std::size_t> lines;
  read_les_houches(
      [&] {
        std::string piece = text.substr(0, std::exchange(size, block));
        text.erase(0, piece.size());
        return piece;
      },
      "f",
      [&](const LesHouchesEvent& event) {
        CHECK(event.entries.at(2).momentum[1] == "+1.5000000000e+01");
        lines.push_back(event.line);
      });
  return lines;
}

TEST_CASE("events are what XML says they are") {
  using EventLines = std::vector<std::size_t>;
  const std::string one = scattering_event(-11, 11, -13, 13);
  const std::string tight(trimmed(one));
  const std::vector<std::pair<std::string, EventLines>> files{
      {event_file(replaced(one, "<event>", "<event\tid='1'>") +
                  replaced(one, "<event>", "<event\n>") + tight + tight + "\n<!--\n" + one +
                  "-->\n" + one),
       {5, 12, 20, 26, 42}},
      {"<?xml version='1.0' encoding='latin1'?>\n" + event_file(one, one), {13}},
      {event_file("<eventgroup>" +
                  replaced(replaced(one, "<event>\n", "<event><w>7</w><!-- 5 --><![CDATA[\n"),
                           "</event>", "]]># 1 2\n<rwgt>3</rwgt></event>") +
                  "</eventgroup>"),
       {5}},
      {one + one, {1, 8}},
      {one + replaced(one, "+1.5", "&#43;1.5") + replaced(one, " ", "\t") + one, {1, 8, 15, 22}},
      {event_file(one) + "#Random number generator: 1 < 2 & 3\n", {5}},
      {event_file(one, "\n 0 < x & y\n <initrwgt> <b>\n"), {8}},
      {event_file(one) + "<?xml version='1.0'?>\n" + event_file(one), {5, 18}}};
  for (const auto& [text, lines] : files) {
    INFO(text);
    for (const std::size_t block : {1, 7, 1 << 16}) CHECK(event_lines(text, block) == lines);
  }
}

TEST_CASE("a damaged event file is refused, and no event is passed over") {
  const std::string one = scattering_event(-11, 11, -13, 13);
  const std::string whole = event_file(one + one);
  const std::vector<std::pair<std::string, const char*>> files{
      {whole.substr(0, whole.size() - 40), "ends inside an event"},
      {whole.substr(0, whole.rfind("<event>")), "cut short"},
      {event_file(one + "<!--" + one), "cut short"},
      {event_file(one + "a & b\n" + one), "f:12: bad XML"},
      {event_file("a & b\n" + one), "f:5: bad XML"},
      {whole + "a & b\n" + one, "f:20: bad XML"},
      {event_file(one + replaced(one, "0.118", "0.118 \x01")), "f:13: bad XML"},
      {event_file(one + replaced(one, "0.118", "0.118 ]]>")), "f:13: bad XML"},
      {event_file(replaced(one, "</event>", "") + one), "f:5: this event has no </event>"},
      {event_file(replaced(one, "\n4 1", "\n5 1")), "f:5: in this event, expected a particle"},
      {event_file(replaced(one, "\n11 -1", "\n11.5 -1")), "a whole number"}};
  for (const auto& [text, cause] : files) {
    for (const std::size_t block : {50, 1 << 16})
      CHECK_THROWS_WITH_AS(event_lines(text, block), doctest::Contains(cause), InputError);
  }
}

double value_at_cosine(const std::string& process, const std::string& cosine) {
  return number_at(first_point(json_output(
                       {"eval", process, "--model", "sm", "--sqrts", "50", "--cos", cosine})),
                   "me2");
}

TEST_CASE("events are taken in any order of their legs, and the others are counted" *
          doctest::test_suite("slow")) {
  const Scratch scratch;
  const std::string file = scratch.write(
      "events.lhe", event_file(scattering_event(2, 21, 2, 21) + scattering_event(21, 21, 21, 21) +
                               scattering_event(21, 2, 2, 21) + scattering_event(2, -2, 22, 99) +
                               scattering_event(21, 2, 21, 2) + scattering_event(21, 21, 21, 21) +
                               scattering_event(21, 21, 22, 22)));
  const double forward = value_at_cosine("u g > u g", "0.8");
  const double backward = value_at_cosine("u g > u g", "-0.8");
  const double gluons = value_at_cosine("g g > g g", "0.8");
  const auto check_values = [](const JsonValue& output,
                               const std::vector<std::pair<int, double>>& expected) {
    const auto& points = member(output, "points").children;
    REQUIRE(points.size() == expected.size());
    for (std::size_t i = 0; i < points.size(); ++i) {
      CHECK(number_at(points[i], "event") == expected[i].first);
      CHECK(std::abs(number_at(points[i], "me2") / expected[i].second - 1) < 1e-13);
    }
  };
  for (const char* arithmetic : {"--double", "--digits=15"}) {
    const Outcome chosen = run_helicheck(
        {"eval", "u g > u g", "--model", "sm", "--momenta", file, arithmetic, "--json"});
    check_values(parse_json(chosen.out, "output"), {{1, forward}, {3, backward}, {5, forward}});
    CHECK(contains(chosen.err,
                   "3 of 7 events are evaluated; the others are 2 of g g > g g, 1 of u u~ > a 99"));

    const JsonValue own = json_output({"eval", "--model", "sm", "--momenta", file, arithmetic});
    check_values(own, {{1, forward}, {2, gluons}, {3, backward}, {5, forward}, {6, gluons}});
    CHECK(member(member(own, "points").children[1], "process").text == "g g > g g");
    CHECK(contains(member(member(own, "skipped").children.at(0), "reason").text, "code 99"));
    CHECK(
        contains(member(member(own, "skipped").children.at(1), "reason").text, "no tree diagram"));

    const JsonValue summary =
        json_output({"eval", "--model", "sm", "--momenta", file, arithmetic, "--summary"});
    CHECK(number_at(summary, "mean") == doctest::Approx((2 * forward + backward + 2 * gluons) / 5));
    CHECK(number_at(member(summary, "subprocesses").children.at(0), "mean") ==
          doctest::Approx((2 * forward + backward) / 3));
  }
  check_values(
      json_output({"eval", "p g > j g QED=0", "--model", "sm", "--momenta", file, "--double"}),
      {{1, forward}, {2, gluons}, {3, backward}, {5, forward}, {6, gluons}});
  check_refused({"eval", "d g > d g", "--momenta", file},
                "the file has 3 of u g > u g, 2 of g g > g g");
  check_refused({"eval", "--momenta", scratch.write("table", "1 0 0 1\n")}, "give one process");
  check_refused({"eval", "--sqrts", "100"}, "PROCESS is required");
}

/// u u~ > g z, with z > `code` and its antiparticle, in a moving frame.
std::vector<EventLine> resonant_event(double quark_mass, double gluon_mass, int code, double mass) {
  const auto beams = two_body<double>(100, quark_mass, quark_mass, {0, 0, 0, 1});
  const auto first = two_body<double>(100, gluon_mass, 91, {0, 0.6, 0, 0.8});
  const auto decay = two_body<double>(91, mass, mass, {0, 0, 0.28, 0.96});
  std::vector<EventLine> lines{{2, -1, beams[0], quark_mass},
                               {-2, -1, beams[1], quark_mass},
                               {23, 2, first[1], 91},
                               {code, 1, boosted(decay[0], first[1], 91.0), mass, 3},
                               {-code, 1, boosted(decay[1], first[1], 91.0), mass, 3},
                               {21, 1, first[0], gluon_mass}};
  for (EventLine& line : lines) line.p = boosted(line.p, {5.05, 0, 0, 4.95}, 1.0);
  return lines;
}

TEST_CASE("shower masses are undone, and resonances stay where they are" *
          doctest::test_suite("slow")) {
  const Scratch scratch;
  const auto run = [&](const std::vector<EventLine>& event, const char* arithmetic) {
    return run_helicheck({"eval", "u u~ > s s~ g", "--model", "sm", "--json", arithmetic,
                          "--momenta", scratch.write("f", event_file(event_text(event)))});
  };
  const auto value = [](const Outcome& outcome) {
    return number_at(first_point(parse_json(outcome.out, "output")), "me2");
  };
  const Outcome massless = run(resonant_event(0, 0, 3, 0), "--double");
  CHECK(!contains(massless.err, "shower"));
  for (const char* arithmetic : {"--double", "--digits=15"}) {
    const Outcome showered = run(resonant_event(0.33, 0.95, 3, 4.8), arithmetic);
    CHECK(contains(showered.err, "s from 4.8 to 0 GeV"));
    CHECK(std::abs(value(showered) / value(massless) - 1) < 1e-4);
  }
  CHECK(contains(run(resonant_event(0, 0, 3, 20), "--double").err, "f:5: leg 3 (s) is off shell"));
  std::vector<EventLine> unbalanced = resonant_event(0.33, 0, 3, 0);
  unbalanced.back().p[1] *= -1;
  CHECK(contains(run(unbalanced, "--double").err, "momentum is not conserved"));
}

TEST_CASE("the resonances of an event assign identical particles to the decays of a chain") {
  const Model model = built_in_model("sm");
  const auto at = [](double energy) { return FourVector<double>(energy, 0, 0, 0); };
  std::string text = event_file(event_text({{2, -1, at(1)},
                                            {-2, -1, at(2)},
                                            {23, 2, at(9)},
                                            {23, 2, at(9)},
                                            {11, 1, at(3), 0, 3},
                                            {-11, 1, at(4), 0, 4},
                                            {11, 1, at(5), 0, 4},
                                            {-11, 1, at(6), 0, 3}}));
  EventSelection selection(model, {parse_process(model, "u u~ > z z, z > e- e+")});
  std::vector<double> energies;
  read_momenta([&] { return std::exchange(text, ""); }, "f", selection, Numbers::doubles,
               [&](FilePoint& point) {
                 for (const FourVector<double>& p : point.momenta) energies.push_back(p[0]);
               });
  CHECK(energies == std::vector<double>{1, 2, 3, 6, 5, 4});
}

TEST_CASE("a long file gives the same bytes for any number of jobs" * doctest::test_suite("slow")) {
  constexpr int count = 30'000;
  std::string table;
  double sum = 0;
  for (int i = 0; i < count; ++i) {
    const double cosine = (i + 0.5) / count;
    const double x = std::sqrt(1 - cosine * cosine);
    table += fmt::format("1 0 0 1\n1 0 0 -1\n1 {0} 0 {1}\n1 -{0} 0 -{1}\n", x, cosine);
    sum += 1 + cosine * cosine;
  }
  const Scratch scratch;
  const auto output = [&](const std::string& text, const char* jobs, const char* form) {
    return run_helicheck({"eval", "e+ e- > mu+ mu- / z h", "--model", "sm", "--double", "--jobs",
                          jobs, form, "--momenta", scratch.write("p", text)});
  };
  const std::string summary = output(table, "1", "--summary").out;
  CHECK(summary == output(table, "3", "--summary").out);
  // |M|^2 = e^4 (1 + cos^2), and the least is e^4.
  const auto number_after = [&](const std::string& label) {
    return std::stod(summary.substr(summary.find(label) + label.size()));
  };
  CHECK(std::abs(number_after("mean |M|^2") / number_after("min |M|^2") - sum / count) < 1e-9);
  const std::string listing = output(table, "1", "--json").out;
  CHECK((listing == output(table, "3", "--json").out));
  CHECK(std::ranges::count(listing, '{') > count);
  CHECK(contains(listing.substr(listing.size() - 300), fmt::format("{}", (count - 0.5) / count)));
  const Outcome late = output(table + "1 0 0 1\n1 0 0 -1\n1 0 1 0\n1 0 1 0\n", "3", "--json");
  CHECK(late.out.empty());
  CHECK(contains(late.err, "p:120001: momentum is not conserved"));
}

TEST_CASE("events that cannot be evaluated are counted and named, and the run goes on" *
          doctest::test_suite("slow")) {
  std::vector<EventLine> photons{{-11, -1, {45, 0, 0, 45}}, {11, -1, {45, 0, 0, -45}}};
  for (const int sign : {1, -1}) {
    for (const FourVector<double>& p :
         {FourVector<double>(15, 9, 12, 0), {15, 0, 9, 12}, {15, 12, 0, 9}})
      photons.push_back({22, 1, {p[0], sign * p[1], sign * p[2], sign * p[3]}});
  }
  const std::string good = scattering_event(-11, 11, 22, 22);
  const std::string negative = event_text({{-11, -1, {25, 0, 0, 25}},
                                           {11, -1, {25, 0, 0, -25}},
                                           {22, 1, {51, 15, 0, 20}},
                                           {22, 1, {-1, -15, 0, -20}}});
  const Scratch scratch;
  const std::string file = scratch.write(
      "f", event_file(negative + event_text(photons) + good + scattering_event(-11, 11, 55, 55)));
  for (const std::vector<std::string>& process :
       {std::vector<std::string>{}, {"e+ e- > a a; add process e+ e- > 6a"}}) {
    std::vector<std::string> command{"eval",   "--model",   "sm", "--method",
                                     "traces", "--momenta", file};
    command.insert(command.end(), process.begin(), process.end());
    const Outcome outcome = run_helicheck(command);
    INFO(outcome.err);
    CHECK(outcome.status == 0);
    CHECK(contains(outcome.err, "1 of 4 events are evaluated"));
    CHECK(contains(outcome.err, "1 of e+ e- > a a (an energy is not positive, first on line 5)"));
    CHECK(contains(outcome.err, "1 of e+ e- > a a a a a a (traces take at most"));
    CHECK(contains(outcome.err, "1 of e+ e- > 55 55"));
  }
}

TEST_CASE("amplitudes and digits name their event") {
  const Scratch scratch;
  const std::string file = scratch.write(
      "f", event_file(scattering_event(-11, 11, -13, 13) + scattering_event(-11, 11, 22, 22)));
  const JsonValue listed =
      json_output({"eval", "e+ e- > a a", "--model", "sm", "--momenta", file, "--amplitudes"});
  CHECK(number_at(first_point(listed), "event") == 2);
  CHECK(member(first_point(listed), "amplitudes").children.size() == 16);
  const JsonValue measured =
      json_output({"precision", "e+ e- > a a", "--model", "sm", "--momenta", file});
  CHECK(number_at(first_point(measured), "event") == 2);
}

}  // namespace
}  // namespace helicheck::test
