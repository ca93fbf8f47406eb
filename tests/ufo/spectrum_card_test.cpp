#include <doctest/doctest.h>
#include <fmt/core.h>

#include "base/error.h"
#include "tests/ufo/models.h"

namespace helicheck::test {
namespace {

/// Adds the input X to the small model.
void add_card_entry(ModelFolder& folder, const std::string& block, const std::string& code,
                    const std::string& name = "X") {
  folder.append(
      "parameters.py",
      fmt::format("Parameter('{}', 'external', 'real', 5, 'X', '{}', [{}])", name, block, code));
}

Expr input_from(const std::string& block, const std::string& code, const std::string& card,
                const std::vector<Setting>& settings = {}) {
  ModelFolder folder;
  add_card_entry(folder, block, code);
  return folder.load(settings, card).parameters.at("X").value;
}

TEST_CASE("a block at two scales is refused only where the model needs it") {
  const std::string card =
      "Block HMIX Q= 1000\n1 400\n2 10\nBlock HMIX Q=9.1e1 # at MZ\n1 390\n2 10\n3 7\n";
  CHECK(input_from("HMIX", "2", card) == 10);
  CHECK(input_from("HMIX", "3", card) == 7);
  CHECK_THROWS_WITH_AS(input_from("HMIX", "1", card),
                       doctest::Contains("at Q = 1000 here and at Q = 91"), InputError);
  CHECK(input_from("HMIX", "1", card, {{"x", "390"}}) == 390);
  CHECK_THROWS_AS(input_from("HMIX", "2", "Block HMIX Q=1\n1 4\nBlock HMIX Q = 1.\n1 3"),
                  InputError);
}

TEST_CASE("what spectrum programs add to a card does not stand in the way") {
  const std::string card =
      "Block YUKAWA\n3 3 0.9\nDECAY1L 37 2.5\n 1.0 2 11 -12\nDECAY 37 2\n"
      "Block HiggsBoundsInputHiggsCouplingsBosons\n 0.99 3 25 24 24\n 0.98 3 25 23 23\n"
      "Block TOOL\n1 version two\n2 NaN\nBlock ALPHA\n -0.125\n";
  CHECK(input_from("YUKAWA", "3, 3", card) == fraction(9, 10));
  CHECK(input_from("DECAY", "37", card) == 2);
  CHECK(input_from("FRALPHA", "1", card) == fraction(-1, 8));
  CHECK_THROWS_WITH_AS(input_from("TOOL", "2", card), doctest::Contains("card.dat:11"), InputError);
  CHECK(input_from("MASS", "9", "<a>\n<slha><![CDATA[\nBlock MASS\n9 8\n]]></slha>\n") == 8);
  CHECK(input_from("MASS", "9", "# cut from <slha>\nBlock MASS\n9 8\n") == 8);
}

TEST_CASE("the code of a mass may have either sign") {
  CHECK(input_from("MASS", "-9003", "Block MASS\n-9003 8\n") == 8);
  CHECK(input_from("MASS", "-9003", "Block MASS\n9003 8\n") == 8);
  CHECK(input_from("DECAY", "9003", "DECAY -9003 8\n") == 8);
  CHECK(input_from("OTHER", "9003", "Block OTHER\n-9003 8\n") == 5);
  CHECK_THROWS_AS(input_from("MASS", "9003", "Block MASS\n9003 8\n-9003 7\n"), InputError);
}

TEST_CASE("a card that was written for another model draws a warning") {
  const auto warnings = [](const std::string& card) {
    const Scratch scratch;
    return load_model({"sm", {}, scratch.write("card", card)}).warnings;
  };
  CHECK(any_contains(warnings("Block SMINPUTS\n1 80.387 # MW\n"),
                     "card:2: this entry sets alpha, but its comment names mw"));
  CHECK(warnings("Block SMINPUTS\n1 128 # aEWM1\nBlock MASS\n6 170 # mdl_MT\n11 0 # e\n").empty());

  ModelFolder folder;
  add_card_entry(folder, "MIX", "1, 1", "U11");
  add_card_entry(folder, "MIX", "1, 2", "U12");
  CHECK(any_contains(folder.load({}, "Block MIX\n1 1 1\n").warnings, "MIX 1 2 keeps its default"));
  CHECK(folder.load({}, "Block MIX\n1 1 1\n1 2 0\n").warnings.empty());
}

TEST_CASE("the inputs that a restriction fixes are known, but for those that a setting frees") {
  ModelFolder folder;
  folder.write("restrict_default.dat", "Block MASS\n11 0\n37 90\n");
  CHECK(folder.load().fixed_inputs == std::set<std::string>{"ME"});
  CHECK(folder.load({{"ME", "1"}}).fixed_inputs.empty());
}

}  // namespace
}  // namespace helicheck::test
