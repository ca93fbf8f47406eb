#include <doctest/doctest.h>
#include <fmt/core.h>

#include <cstdlib>

#include "base/text.h"
#include "base/text_file.h"
#include "model/formula_parser.h"
#include "symbolic/print/printer.h"
#include "symbolic/print/rule_printer.h"
#include "symbolic/print/spelling.h"
#include "tests/support/program.h"
#include "tests/symbolic/small_models.h"

namespace helicheck::test {
namespace {

bool runs_in(const Scratch& folder, const std::string& command) {
  const std::string line =
      fmt::format("cd {} && ({}) >log 2>&1", shell_word(folder.path()), command);
  return std::system(line.c_str()) == 0;
}

bool has_tool(const std::string& tool) {
  const bool found = runs_in(Scratch(), "command -v " + tool);
  if (!found) MESSAGE("skipped: ", tool, " is not installed");
  return found;
}

Expr sum_of_symbols(const std::string& names) {
  std::vector<Expr> terms;
  for (const std::string_view name : words(names)) terms.push_back(Expr::symbol(std::string(name)));
  return Expr::sum(terms);
}

const char* const awkward_names =
    "M_SQRT2 M_SQRT2_ I pi Pi me2 width std lambda sum sqrt abs wchar_t co_await typeof _x x_ x__y "
    "a_b aB i_ d_ gamma Gamma D None Tr mz m_Z";

std::string file_with(Format format, const std::string& names) {
  const Expr formula = sqrt(sum_of_symbols(names)) * Expr::pi();
  return formula_file(format, "a model in coding=x/\u03BC\\", {{"me2", formula}, {"width", 1}});
}

/// What pdflatex says of the text in an article.
std::string latex_log(const std::string& body) {
  const Scratch folder;
  folder.write("a.tex", "\\documentclass{article}\\usepackage{amsmath}\\begin{document}\n" + body +
                            "\\end{document}\n");
  CHECK(runs_in(folder, "pdflatex -interaction=nonstopmode -halt-on-error -draftmode a.tex"));
  return read_text_file(folder.path("log"));
}

TEST_CASE("a name changes only where the language has a use for it") {
  const auto spelled = [](Format format, const char* name) {
    std::set<std::string> taken;
    return spelled_name(format, name, taken);
  };
  CHECK(spelled(Format::cpp, "M_SQRT2") == "M_SQRT2_");
  CHECK(spelled(Format::cpp, "V_60") == "V_60");
  CHECK(spelled(Format::cpp, "MZ") == "MZ");
  CHECK(spelled(Format::mathematica, "Tr") == "Trx");
  CHECK(spelled(Format::mathematica, "Lambda") == "Lambda");
  const Expr formula = sum_of_symbols("I I_ pi") * Expr::i();
  const std::string text = Printer(Format::text, {formula}).expression(formula);
  CHECK(symbols_of(parse_formula(text, "test")).size() == 3);
}

TEST_CASE("generated code is valid whatever the names are" * doctest::test_suite("slow")) {
  const Scratch folder;
  if (has_tool("c++")) {
    // Every macro that the headers of this system define.
    folder.write("empty.cpp", file_with(Format::cpp, "x") + "#include <vector>\n");
    REQUIRE(runs_in(folder, "c++ -dM -E empty.cpp | cut -d' ' -f2 | cut -d'(' -f1 >macros"));
    folder.write("names.cpp",
                 "#include <vector>\n" +
                     file_with(Format::cpp, read_text_file(folder.path("macros")) + awkward_names));
    CHECK(runs_in(folder, "c++ -std=gnu++20 -fsyntax-only names.cpp"));
  }
  if (has_tool("python3")) {
    folder.write("names.py",
                 file_with(Format::python, awkward_names) +
                     fmt::format("assert me2(*[{0}]*{0}) == {0}*pi", words(awkward_names).size()));
    CHECK(runs_in(folder, "python3 names.py"));
  }
  if (has_tool("form")) {
    folder.write("names.frm", file_with(Format::form, awkward_names));
    CHECK(runs_in(folder, "form -q names.frm"));
  }
}

TEST_CASE("generated code computes its subexpressions" * doctest::test_suite("slow")) {
  const auto file = [](Format format) {
    const auto read = [](const char* text) { return parse_formula(text, "test"); };
    return formula_file(
        format, "parts",
        {{"me2", read("x2*(x1 - s)"), {{"x1", read("3*lambda/(2*s)")}, {"x2", read("x1^2 + 3")}}}});
  };
  const Scratch folder;
  if (has_tool("c++")) {
    folder.write("parts.cpp",
                 file(Format::cpp) + "int main() { return me2(10, 3) == 56 ? 0 : 1; }\n");
    CHECK(runs_in(folder, "c++ parts.cpp -o parts && ./parts"));
  }
  if (has_tool("python3")) {
    folder.write("parts.py", file(Format::python) + "assert me2(10, 3) == 56");
    CHECK(runs_in(folder, "python3 parts.py"));
  }
  if (has_tool("form")) {
    folder.write("parts.frm", replaced(file(Format::form), "Print;",
                                       ".sort\nid x2 = [x2];\nid x1 = [x1];\n"
                                       "Multiply replace_(lambda, 10, s, 3);\nPrint me2;"));
    CHECK(runs_in(folder, "form -q parts.frm"));
    CHECK(contains(replaced(replaced(read_text_file(folder.path("log")), " ", ""), "\n", ""),
                   "me2=56;"));
  }
  if (has_tool("pdflatex")) CHECK_FALSE(contains(latex_log(file(Format::latex)), "Overfull"));
  CHECK(contains(file(Format::mathematica), "x2 = x1^2 + 3;\nme2 = "));
}

TEST_CASE("generated code takes the roots of complex parameters" * doctest::test_suite("slow")) {
  const auto file = [](Format format) {
    const Expr formula = parse_formula("sqrt(s)*re(sqrt(1 - c^2))", "test");
    return formula_file(format, "roots", {{"me2", formula}});
  };
  const Scratch folder;
  if (has_tool("c++")) {
    folder.write("roots.cpp", file(Format::cpp) + "int main() { return me2(0.75*I, 16) != 5; }\n");
    CHECK(runs_in(folder, "c++ roots.cpp -o roots && ./roots"));
  }
  if (has_tool("python3")) {
    folder.write("roots.py", file(Format::python) + "assert me2(0.75j, 16) == 5");
    CHECK(runs_in(folder, "python3 roots.py"));
  }
}

TEST_CASE("the code for a rule takes a complex parameter as such") {
  Model model = small::model_of({{.name = "s", .mass = 1, .self_conjugate = true}});
  model.parameters.add({.name = "phase", .value = Expr::i()});
  small::add_interaction(model, "s s s", {{sqrt(Expr::symbol("phase")), {}, {LorentzTerm()}}});
  CHECK(contains(rules_file(Format::cpp, model, model.vertices), "(std::complex<double> phase)"));
  CHECK(contains(rules_file(Format::python, model, model.vertices), "cmath.sqrt(phase)"));
}

TEST_CASE("LaTeX compiles, and no line overflows the page" * doctest::test_suite("slow")) {
  if (!has_tool("pdflatex")) return;
  const Expr wide = sum_of_symbols(awkward_names);
  std::string body =
      formula_file(Format::latex, "roots, functions and denominators",
                   {{"me2", -sqrt(wide) * Expr::call("log", {wide}) / pow(wide + 1, 2)}});
  body += latex_escaped("\u03BC+ ~_$^\\{#%&") + '\n';
  for (const char* process : {"e+ e- > w+ w-", "t > b e+ ve", "grav > w+ w-"})
    body += output_of({"derive", process, "--format", "latex"});
  CHECK_FALSE(contains(latex_log(body), "Overfull"));
}

}  // namespace
}  // namespace helicheck::test
