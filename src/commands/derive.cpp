#include <fmt/core.h>

#include "analysis/derivation.h"
#include "base/text.h"
#include "src/commands/commands.h"
#include "src/output/json.h"
#include "src/process_notes.h"
#include "src/subprocess_loop.h"
#include "symbolic/print/printer.h"

namespace helicheck {
namespace {

Json comparison_json(const Comparison& comparison, Quantity quantity) {
  Json result{{"identical", comparison.identical()}, {"quantity", to_string(quantity)}};
  if (comparison.identical()) return result;
  const bool ratio = comparison.verdict == Comparison::Verdict::ratio;
  result[ratio ? "ratio" : "difference"] = formula_text(comparison.formula);
  if (!comparison.where.empty()) result["where"] = comparison.where;
  return result;
}

int derive_process(const Arguments& arguments, const Model& model, const Process& process) {
  const Format format = format_named(arguments.choice("--format", format_names()));
  std::optional<GivenFormula> given;
  if (arguments.has("--against"))
    given = parse_given_formula(model, arguments.text("--against"), "--against");

  const bool by_ginac = arguments.choice("--method", {"traces", "ginac"}) == "ginac";
  const Method method = by_ginac ? Method::ginac : Method::traces;
  const auto when =
      arguments.has("--subexpressions") ? Abbreviate::always : Abbreviate::if_too_large;
  Derivation derivation = derive(model, process, given, arguments.has("--widths"), method, when);
  const std::optional<Comparison>& comparison = derivation.comparison;
  const std::vector<std::string> notes = notes_on_me2(arguments, model, process);
  derivation.notes.insert(derivation.notes.begin(), notes.begin(), notes.end());
  if (arguments.json()) {
    Json result = result_of(model);
    result["process"] = to_string(model, process);
    result["method"] = to_string(method);
    result["me2"] = formula_text(derivation.me2);
    if (derivation.width) result["width"] = formula_text(*derivation.width);
    result["definitions"] = derivation.definitions;
    for (const std::string& line : subexpression_lines(derivation))
      result["definitions"].push_back(line);
    result["notes"] = derivation.notes;
    if (comparison) result["against"] = comparison_json(*comparison, derivation.compared);
    if (format != Format::text)
      result["code"] = derivation_file(format, model, process, derivation);
    print_json(result);
  } else {
    fmt::print("{}", derivation_file(format, model, process, derivation));
  }
  return !comparison || comparison->identical() ? exit_done : exit_check_failed;
}

int run_derive(const Arguments& arguments) {
  return run_on_subprocesses(arguments, load_requested_model(arguments.model_request()),
                             derive_process);
}

}  // namespace

Command derive_command() {
  return {"derive",
          "Derive |M|^2 as an exact formula",
          {"helicheck derive \"e+ e- > a grav\" --model rs",
           "helicheck derive \"e+ e- > a a\" --model sm --against \"e^4*(t/u + u/t)\""},
          {{"PROCESS", "", "up to five legs, such as \"e+ e- > a grav\"", Option::Count::required},
           {"--against", "FORMULA",
            "compare |M|^2 or the width with this; exit status 1 unless identical"},
           {"--widths", "", "keep the widths of internal lines"},
           {"--method", "M", "traces (the default), or ginac for GiNaC's own traces"},
           {"--subexpressions", "", "name its parts, even if it is small enough to multiply out"},
           {"--format", "FORMAT", joined(format_names(), ", ")}},
          run_derive};
}

}  // namespace helicheck
