#include <doctest/doctest.h>

#include <cstdlib>
#include <fstream>
#include <iterator>

#include "analysis/file_sample.h"
#include "base/text.h"
#include "base/text_file.h"
#include "tests/support/json_output.h"
#include "tests/support/physics.h"

namespace helicheck::test {
namespace {

constexpr const char* plain_momenta = "2.5 0 0 2.5\n2.5 0 0 -2.5\n2.5 1.5 0 2\n2.5 -1.5 0 -2\n";

std::vector<GivenPoint> points_in(const std::string& bytes) {
  const Scratch scratch;
  const Model model = built_in_model("sm");
  const Sample sample = sample_from_file(model, {parse_process(model, "e+ e- > mu+ mu-")},
                                         scratch.write("points", bytes));
  std::vector<GivenPoint> points;
  sample.file->points.for_each(0, sample.count, [&](const FilePoint& point) {
    points.push_back(point.exact);
    for (std::size_t i = 0; i < 4 * point.momenta.size(); ++i)
      CHECK(point.exact.momenta[i / 4][i % 4] == point.momenta[i / 4][i % 4]);
  });
  return points;
}

void check_is_the_plain_point(const GivenPoint& point) {
  REQUIRE(point.momenta.size() == 4);
  CHECK(point.momenta[1].components == std::array<Rational, 4>{2.5, 0, 0, -2.5});
  CHECK(point.momenta[2].components == std::array<Rational, 4>{2.5, 1.5, 0, 2});
}

std::string as_utf16(const std::string& ascii, bool little_endian) {
  std::string bytes;
  for (const char letter : ascii)
    bytes += little_endian ? std::string{letter, '\0'} : std::string{'\0', letter};
  return bytes;
}

TEST_CASE("momenta are read as people save them") {
  const std::string plain = plain_momenta;
  const std::string les_houches =
      "<LesHouchesEvents>\n<event>\n5 1 1 1 0 0\n11 -1 0 0 0 0 0 0 -2.5 2.5 0\n-11 -1 0 0 0 0 0 0 "
      "2.5 2.5 0\n"
      "23 2 1 2 0 0 0 0 0 5 5\n13 1 3 3 0 0 -1.5 0 -2 2.5 0\n-13 1 3 3 0 0 1.5 0 2 2.5 "
      "0\n</event>\n</LesHouchesEvents>\n";
  const std::vector<std::string> forms{
      plain,
      "\xEF\xBB\xBF" + plain,
      "\xFF\xFE" + as_utf16(plain, true),
      as_utf16(plain, false),
      "# caf\xE9\n\n" + replaced(plain, "\n", "  ! leg\r\n"),
      replaced(plain, "\n", "\r"),
      "***** Run 7 at 5 GeV *****\n" + plain + "**********\n",
      "Run 7 at 5 GeV\nE\tPx\tPy\tPz\n" + replaced(plain, " ", "\t"),
      replaced(plain, "2.5", "0.25D+01"),
      replaced(plain, "-", "\u2212"),
      replaced(plain, " ", ","),
      replaced(plain, " ", ", "),
      "sep=;\nE;px;py;pz\n;;;\n" + replaced(replaced(plain, " ", ";"), ".", ","),
      replaced(plain, ".", ","),
      replaced(plain, "\n", " "),
      "1 2.5 0 0 2.5\n2 2.5 0 0 -2.5\n3 2.5 1.5 0 2\n4 2.5 -1.5 0 -2\n",
      "id px py pz E [GeV]\n-11 0 0 2.5 2.5\n11 0 0 -2.5 2.5\n-13 1.5 0 2 2.5\n13 -1.5 0 -2 2.5\n",
      R"({"points": [{"momenta": [[2.5,0,0,2.5], [2.5,0,0,"-2.5"], [2.5,1.5,0,2], [2.5,-1.5,0,-2]]}]})",
      les_houches};
  for (const std::string& form : forms) {
    INFO(form);
    const auto points = points_in(form);
    REQUIRE(points.size() == 1);
    check_is_the_plain_point(points.front());
    CHECK(!points.front().me2);
  }
}

TEST_CASE("another program's |M|^2 may follow each point") {
  const std::string plain = plain_momenta;
  const std::string madgraph =
      " mdl_MZ =    91.188\n   5.0000   2.5000\n\n  Phase space point:\n\n ------\n n  E  px  py  "
      "pz  m\n"
      " 1   0.2500000E+01  0.0000000E+00  0.0000000E+00  0.2500000E+01  0.0000000E+00\n"
      " 2   0.2500000E+01  0.0000000E+00  0.0000000E+00 -0.2500000E+01  0.0000000E+00\n"
      " 3   0.2500000E+01  0.1500000E+01  0.0000000E+00  0.2000000E+01  0.5394797E-07\n"
      " 4   0.2500000E+01 -0.1500000E+01  0.0000000E+00 -0.2000000E+01  0.5394797E-07\n"
      " ------\n Matrix element =    1.2500000000000000E-001  GeV^           0\n ------\n";
  for (const std::string& form : {plain + "0.125\n", plain + "|M|^2 = 0.125\n",
                                  replaced(plain, "\n", " ") + "0.125\n", madgraph}) {
    INFO(form);
    const auto points = points_in(form + form);
    REQUIRE(points.size() == 2);
    check_is_the_plain_point(points.back());
    CHECK(points.back().me2 == fraction(1, 8));
  }
}

TEST_CASE("bad momenta are refused with their place") {
  const Scratch scratch;
  const std::string plain = plain_momenta;
  const auto refused = [&](const std::string& bytes, const std::string& cause) {
    check_refused({"eval", "e+ e- > mu+ mu-", "--momenta", scratch.write("p.txt", bytes)}, cause);
  };
  refused("", "holds no momenta");
  refused(plain + "2.5 0 0 2.5\n", "p.txt:5: the last point has 1 momenta");
  refused(replaced(plain, "-1.5", "nan"), "p.txt:4: 'nan' is not a finite number");
  refused(replaced(plain, "2.5 0 0 2.5", "2.5 0 O 2.5"), "p.txt:1");
  refused(replaced(plain, "2.5 1.5", "3.5 1.5"), "leg 3 (mu+) is off shell");
  refused(replaced(plain, "-1.5 0", "0 -1.5"), "momentum is not conserved");
  refused(replaced(replaced(plain, " ", ","), ".", ","), "decimal commas");
  refused(plain + "****** ****** ****** ******\n", "p.txt:5: stars stand for a number");
  refused(replaced(replaced(plain, "\n", " "), "2.5", "******") + '\n' + plain, "p.txt:1: stars");
  refused(plain + "and so on\n", "p.txt:5");
  refused(plain + std::string(1'300'000, '1'), "p.txt:5: the line is longer than the limit");
  refused(std::string(300, '[') + '{', "limit of 200");
  check_refused({"eval", "e+ e- > mu+ mu-", "--momenta", scratch.path("none")}, "cannot be read");
}

TEST_CASE("rounded momenta are moved on shell, also from a gzipped file, and the move is told") {
  const Scratch scratch;
  const std::string file = scratch.write("p",
                                         "500 0 0 500\n500 0 0 -500\n500 110.9243 444.8308 "
                                         "-199.5529\n500 -110.9243 -444.8308 199.5529\n");
  REQUIRE(std::system(("gzip " + shell_word(file)).c_str()) == 0);
  const Outcome outcome = run_helicheck({"eval", "e+ e- > a a", "--model", "sm", "--momenta",
                                         file + ".gz", "--digits", "30", "--json"});
  CHECK(contains(outcome.err, "moved the momenta"));
  const JsonValue output = parse_json(outcome.out, "output");
  const auto& photon = member(first_point(output), "momenta").children[2].children;
  Rational mass2 = 0;
  for (int mu = 0; mu < 4; ++mu) mass2 += metric(mu) * integer_power(photon[mu].number(""), 2);
  CHECK(std::abs(mass2.get_d()) < 1e-22);
  CHECK(std::abs(photon[1].number("").get_d() - 110.9243) < 1e-4);
}

TEST_CASE("a line that a table has lost is named where it is missing") {
  const Scratch scratch;
  const std::string plain = plain_momenta;
  const std::string file = scratch.write("p", plain + replaced(plain, "2.5 1.5 0 2\n", "") + plain);
  for (const std::vector<std::string>& options :
       {std::vector<std::string>{}, {"--double"}, {"--double", "--summary"}}) {
    std::vector<std::string> command{"eval", "e+ e- > a a", "--model", "sm", "--momenta", file};
    command.insert(command.end(), options.begin(), options.end());
    check_refused(command, "p:5: momentum is not conserved");
  }
}

TEST_CASE("gzipped files may be joined, and nothing that follows them is dropped") {
  const Scratch scratch;
  const std::string plain = plain_momenta;
  REQUIRE(std::system(("gzip " + shell_word(scratch.write("p", plain))).c_str()) == 0);
  std::ifstream file(scratch.path("p.gz"), std::ios::binary);
  const std::string packed(std::istreambuf_iterator<char>(file), {});
  CHECK(points_in(packed + packed + std::string(100'000, '\0') + packed).size() == 3);
  CHECK_THROWS_WITH(points_in(packed + plain), doctest::Contains("data that are not gzipped"));
  for (const std::size_t kept : {std::size_t{1}, packed.size() / 2, packed.size() - 1})
    CHECK_THROWS_WITH(points_in(packed + packed.substr(0, kept)), doctest::Contains("cut short"));
}

TEST_CASE("momenta may come from standard input, which is read only once") {
  const Scratch scratch;
  const std::string file = scratch.write("p", plain_momenta);
  const std::string command = "cat " + shell_word(file) + " | " + shell_word(program_path()) +
                              " eval 'e+ e- > a a' --model sm --momenta - >" +
                              shell_word(scratch.path("out"));
  REQUIRE(std::system(command.c_str()) == 0);
  CHECK(read_text_file(scratch.path("out")) ==
        output_of({"eval", "e+ e- > a a", "--model", "sm", "--momenta", file}));
  check_refused({"precision", "e+ e- > l+ l-", "--momenta", "-"}, "a pipe can be read only once");
}

}  // namespace
}  // namespace helicheck::test
