#include <doctest/doctest.h>
#include <fmt/core.h>
#include <sys/wait.h>

#include <clocale>
#include <cstdlib>
#include <locale>

#include "base/json_document.h"
#include "base/text.h"
#include "helicheck/helicheck.h"
#include "tests/support/program.h"

namespace helicheck::test {
namespace {

/// For a scope, the C and C++ libraries write 1234.5 as 1.234,5, and I is not the capital of i.
class ForeignLocale {
 public:
  ForeignLocale() {
    std::string characters = "<code_set_name> TEST\n<escape_char> /\nCHARMAP\n";
    for (int code = 0; code < 256; ++code)
      characters += fmt::format("<U{0:04X}> /x{0:02x}\n", code);
    const std::string definition =
        "LC_NUMERIC\ndecimal_point \",\"\nthousands_sep \".\"\ngrouping 3\nEND LC_NUMERIC\n"
        "LC_CTYPE\nupper <U00DD>\nlower <U00FD>\ntoupper (<U0069>,<U00DD>);(<U00FD>,<U0049>)\n"
        "END LC_CTYPE\n";
    // localedef complains of the categories that are left out, so its status says nothing.
    static_cast<void>(std::system(fmt::format("localedef -c -f {} -i {} {} >/dev/null 2>&1",
                                              shell_word(scratch_.write(
                                                  "characters", characters + "END CHARMAP\n")),
                                              shell_word(scratch_.write("definition", definition)),
                                              shell_word(scratch_.path("comma")))
                                      .c_str()) == 0);
    setenv("LOCPATH", scratch_.path().c_str(), 1);
    const bool is_set = std::setlocale(LC_NUMERIC, "comma") != nullptr &&
                        std::setlocale(LC_CTYPE, "comma") != nullptr;
    unsetenv("LOCPATH");
    REQUIRE(is_set);
    std::locale::global(std::locale(std::locale::classic(), new Punctuation));
    REQUIRE(std::to_string(0.5) == "0,500000");
  }
  ~ForeignLocale() { std::locale::global(std::locale::classic()); }
  ForeignLocale(const ForeignLocale&) = delete;
  ForeignLocale& operator=(const ForeignLocale&) = delete;

 private:
  struct Punctuation : std::numpunct<char> {
    char do_decimal_point() const override { return ','; }
    char do_thousands_sep() const override { return '.'; }
    std::string do_grouping() const override { return "\3"; }
  };

  Scratch scratch_;
};

TEST_CASE("the library gives the same in a host with a decimal comma") {
  const Scratch scratch;
  const std::string card = scratch.write("card", "Block SMINPUTS\n1 132.507\n2 1.16639e-05\n");
  const auto results = [&] {
    const v1::Model model("sm", {{"wt", "auto"}, {"mt", "1234.5678901234567890123"}}, card);
    const v1::Process process(model, "E+ E- > MU+ MU-");
    return fmt::format("{} {} {} {} {} {} {}", model.parameter("mw"), model.parameter("wt"),
                       v1::Amplitude(process).me2(process.random_point(1500.5, 1, 0), 25),
                       v1::Process(model, "t > b w+").formula(), process.check().checks.size(),
                       parse_json("[1234.5]", "json").children[0].text, lowercase("SMINPUTS"));
  };
  const std::string expected = results();
  CHECK(expected.starts_with("80.419002"));
  const ForeignLocale locale;
  CHECK(results() == expected);
}

int status_of(const std::string& arguments) {
  const int status = std::system((shell_word(program_path()) + ' ' + arguments).c_str());
  return WIFEXITED(status) ? WEXITSTATUS(status) : -1;
}

TEST_CASE("a closed or full stream leaves the exit status as it should be" *
          doctest::test_suite("slow")) {
  const std::string warns = "eval 'z > e+ e-' --model sm --sqrts 5 --jobs 1 >/dev/null ";
  const std::string remarks = "eval 'e+ e- > a a' --sqrts 500 --jobs 1 >/dev/null ";
  for (const std::string errors : {"2>&-", "2>/dev/full"}) {
    INFO(errors);
    CHECK(status_of("nonsense " + errors) == 2);
    CHECK(status_of(warns + errors) == 0);
    CHECK(status_of(remarks + errors) == 0);
  }
  for (const std::string output : {">&-", ">/dev/full"}) {
    INFO(output);
    CHECK(status_of("model --model sm 2>/dev/null " + output) == 2);
    CHECK(status_of("--help 2>/dev/null " + output) == 2);
    CHECK(status_of("--version 2>&- " + output) == 2);
  }
}

}  // namespace
}  // namespace helicheck::test
