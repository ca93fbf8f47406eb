#include <fmt/core.h>

#include "base/error.h"
#include "base/text.h"
#include "model/formula_parser.h"
#include "src/commands/commands.h"
#include "src/output/json.h"
#include "symbolic/formula/formula.h"
#include "symbolic/print/printer.h"

namespace helicheck {
namespace {

std::string as_text(const Expr& formula) {
  return Printer(Format::text, {formula}).expression(formula);
}

Comparison compare(const Model& model, const Process& process, const Expr& me2, const Expr& given) {
  try {
    return compare_formulas(model, process, me2, given);
  } catch (const InputError& error) {
    throw InputError("--against", error.what());
  }
}

Json comparison_json(const Comparison& comparison) {
  Json result{{"identical", comparison.identical()}};
  if (comparison.identical()) return result;
  const bool ratio = comparison.verdict == Comparison::Verdict::ratio;
  result[ratio ? "ratio" : "difference"] = as_text(comparison.formula);
  return result;
}

int run_derive(const Arguments& arguments) {
  const Format format = format_named(arguments.choice("--format", format_names()));
  std::optional<Expr> given;
  if (arguments.has("--against")) given = parse_formula(arguments.text("--against"), "--against");
  const Model model = load_requested_model(arguments.model_request());
  const Process process = parse_process(model, arguments.text("PROCESS"));

  const Expr me2 = me2_formula(model, process, arguments.has("--widths"));
  std::vector<NamedFormula> formulas{{"me2", me2}};
  if (process.incoming == 1 && process.legs() == 3) {
    formulas.push_back({"width", width_formula(model, process)});
  }
  const std::vector<std::string> definitions = explain_names(model, process, me2);
  std::vector<std::string> notes = definitions;
  std::optional<Comparison> comparison;
  if (given) {
    comparison = compare(model, process, me2, *given);
    notes.push_back("against the given formula: " + to_string(*comparison));
  }
  const std::string title = fmt::format("{} in the model {}, summed and averaged",
                                        to_string(model, process), model.request.name);

  if (arguments.json()) {
    Json result = result_of(model);
    result["process"] = to_string(model, process);
    for (const auto& [name, formula] : formulas) result[name] = as_text(formula);
    result["definitions"] = definitions;
    if (comparison) result["against"] = comparison_json(*comparison);
    if (format != Format::text) result["code"] = formula_file(format, title, formulas, notes);
    print_json(result);
  } else {
    fmt::print("{}", formula_file(format, title, formulas, notes));
  }
  return !comparison || comparison->identical() ? exit_done : exit_check_failed;
}

}  // namespace

Command derive_command() {
  return {"derive",
          "Derive |M|^2 as an exact formula",
          {"helicheck derive \"e+ e- > a grav\" --model rs",
           "helicheck derive \"e+ e- > a a\" --model sm --against \"e^4*(t/u + u/t)\""},
          {{"PROCESS", "", "up to five legs, such as \"e+ e- > a grav\"", Option::Count::required},
           {"--against", "FORMULA", "compare with this; exit status 1 unless identical"},
           {"--widths", "", "keep the widths of internal lines"},
           {"--format", "FORMAT", joined(format_names(), ", ")}},
          run_derive};
}

}  // namespace helicheck
