#include "model/card.h"

#include <doctest/doctest.h>

#include <cmath>

#include "base/error.h"
#include "model/values.h"
#include "tests/ufo/models.h"

namespace helicheck::test {
namespace {

Model with_card(const std::string& name, const std::string& card,
                const std::vector<Setting>& settings = {}) {
  const Scratch scratch;
  return load_model({name, settings, scratch.write("card.dat", card)});
}

double value_of(const Model& model, const std::string& name) {
  const WorkingPrecision precision(30);
  return to_double(Values(model.parameters).named(name));
}

TEST_CASE("cards are read as people write them") {
  for (const char* card :
       {"Block MASS\n 6 172.5 # MT\n", "My card, version 2\n\nbLoCk\tmass Q= 91.\n\t6\t1.725D+02\n",
        "\xEF\xBB\xBF"
        "BLOCK MASS\r\n6 +1725e\u22121\r\n",
        "Block,MASS,\ncode,value\n6,172.5,\n", "Block;MASS\n6;172,5\n",
        "Block MASS\n6, 172.5\n-6 172.5", "Block MASS\n 6 172,5\n",
        "<header>\n<slha>\nBlock MASS\n6 172.5\n</slha>\n6 1\n",
        "Block SPINFO\n1 Tool\nDECAY 6 1.6\n 1.0 2 5 24\nBlock QNUMBERS 9\n1 0\nBlock MASS\n6 "
        "172.5"}) {
    INFO(std::string(card));
    const Model model = with_card("sm", card);
    CHECK(model.parameters.at("mt").value == fraction(345, 2));
    CHECK(model.warnings.empty());
  }
}

TEST_CASE("a card that could mean two things is refused at its line") {
  for (const char* card : {"Block MASS\n6 173,000", "Block MASS\n6 173 000", "Block MASS\n6,172,5",
                           "Block MASS\n6 nan", "Block MASS\n6", "Block MASS\n6 Auto",
                           "Block MASS\n6 173GeV", "DECAY 6 1.5\n25 125", "#\n6 173",
                           "Block MASS\n6.5 173", "DECAY 6 1\nDECAY 6 2", "DECAY 6 1\nBlok MASS"}) {
    INFO(std::string(card));
    CHECK_THROWS_WITH_AS(parse_card(card, "card"), doctest::Contains("card:2"), InputError);
  }
  CHECK_THROWS_AS(parse_card("# nothing\n", "card"), InputError);
}

TEST_CASE("a card changes the top mass, keeps 173000, and warns of an entry that the model lacks") {
  const Model lighter = with_card("sm", "Block MASS\n6 150\nBlock NEW\n1 2 0.5\n");
  CHECK(me2_of(lighter, "g g > t t~") == me2_of(load_model({"sm", {{"mt", "150"}}}), "g g > t t~"));
  CHECK(any_contains(lighter.warnings, "card.dat:4: NEW 1 2 is ignored"));
  CHECK(value_of(with_card("sm", "Block MASS\n6 173000\n"), "mt") == 173000);
  CHECK(value_of(with_card("sm", "Block MASS\n6 150\n", {{"mt", "160"}}), "mt") == 160);
  CHECK(any_contains(with_card("sm", "Block YUKAWA\n5 4.2\n").warnings, "YUKAWA 5 is ignored"));
}

TEST_CASE("a card of MadGraph's sm gives the built-in model its alpha and W mass") {
  const std::string card =
      "Block SMINPUTS\n1 132.507\n2 1.16639e-05\nBlock YUKAWA\n6 173\nBlock MASS\n22 0\n23 "
      "91.188\n";
  for (const char* dependent : {"", "24 80.419002\n"}) {
    const Model model = with_card("sm", card + dependent);
    CHECK(model.parameters.at("alpha").value == fraction(1000, 132507));
    CHECK(value_of(model, "mw") == doctest::Approx(80.41900244575616).epsilon(1e-15));
    CHECK(model.warnings.empty());
  }
  CHECK(value_of(with_card("sm", card + "24 80\n"), "mw") == 80);
}

TEST_CASE("an automatic width is computed, and one that is too small draws a warning") {
  // G_F mt^3/(8 sqrt(2) pi) (1 - x)^2 (1 + 2 x), with x = mw^2/mt^2
  const Model model = with_card("sm", "Block MASS\n5 0\nDECAY 6 Auto\n");
  const double x = std::pow(80.419 / 173, 2);
  const double expected = std::pow(173, 3) / (16 * M_PI * std::pow(value_of(model, "v"), 2)) *
                          (1 - x) * (1 - x) * (1 + 2 * x);
  CHECK(value_of(model, "wt") == doctest::Approx(expected).epsilon(1e-13));
  CHECK(value_of(ModelFolder({"sm"}).load({{"mb", "0"}, {"wt", "auto"}}), "wt") ==
        value_of(model, "wt"));
  CHECK(any_contains(with_card("sm", "DECAY 6 0.5\n").warnings,
                     "below the sum of its partial widths"));
  CHECK(with_card("sm", "DECAY 6 0\n").warnings.empty());
}

TEST_CASE("restrict_default.dat gives defaults, fixes zeros and ties equal values") {
  ModelFolder folder;
  folder.write("restrict_default.dat", "Block QED\n1 9.999999e-1\nBlock MASS\n11 0\n37 90\n");
  const std::string card = "Block QED\n1 0.01\nBlock MASS\n11 5\n";
  CHECK(value_of(folder.load(), "aEW") == 1);
  CHECK(value_of(folder.load(), "MS") == 90);
  CHECK(value_of(folder.load({}, card), "aEW") == 0.01);
  CHECK(value_of(folder.load({}, card), "ME") == 0);
  CHECK(any_contains(folder.load({}, card).warnings, "restriction card fixes ME = 0"));
  CHECK(value_of(folder.load({{"ME", "5"}}), "ME") == 5);
  CHECK(value_of(load_model(
                     {folder.path().substr(0, folder.path().find_last_not_of('/') + 1) + "-full"}),
                 "MS") == 150);
  folder.write("restrict_default.dat", "Block MASS\n11 7\n37 7\n");
  CHECK(value_of(folder.load({}, card), "MS") == 5);
}

TEST_CASE("a truncated CKM matrix draws a warning that names it") {
  const auto with_diagonal = [](const std::string& diagonal) {
    ModelFolder folder;
    for (const auto& [name, value] : std::map<std::string, std::string>{
             {"CKM1x1", diagonal}, {"CKM1x2", "0.22"}, {"CKM2x1", "-0.22"}, {"CKM2x2", diagonal}}) {
      folder.append("parameters.py",
                    "Parameter('" + name + "', 'internal', 'complex', '" + value + "', 'V')");
    }
    return folder.load().warnings;
  };
  CHECK(any_contains(with_diagonal("1 - 0.22**2/2"), "CKM matrix is not unitary"));
  CHECK(with_diagonal("cmath.sqrt(1 - 0.22**2)").empty());
}

}  // namespace
}  // namespace helicheck::test
