#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "model/process.h"

/// Exact formulas by traces, in the input parameters and the invariants of
/// symbolic/traces/invariants.h. One that would be too large is Unsupported.
namespace helicheck {

/// |M|^2, summed and averaged as usual. Internal lines have widths only if asked.
Expr me2_formula(const Model& model, const Process& process, bool with_widths = false);

/// The partial width of a two-body decay, where that is open; 0 if it has no diagram.
Expr width_formula(const Model& model, const Process& process);

/// "s = (p1 + p2)^2": a line for each name in the formula that is not an input parameter.
std::vector<std::string> explain_names(const Model& model, const Process& process,
                                       const Expr& formula);

struct Comparison {
  enum class Verdict : std::uint8_t { identical, ratio, difference };
  Verdict verdict = Verdict::identical;
  /// derived/given where that is simple, and else derived - given.
  Expr formula = 0;

  bool identical() const { return verdict == Verdict::identical; }
};

/// Sees through derived parameters, the relations between invariants and the forms of square
/// roots. An unknown name in `given` is an InputError.
Comparison compare_formulas(const Model& model, const Process& process, const Expr& derived,
                            const Expr& given);

/// "identical", "derived/given = 2" or "derived - given = ..."
std::string to_string(const Comparison& comparison);

}  // namespace helicheck
