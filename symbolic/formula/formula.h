#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "base/multiprecision.h"
#include "model/four_vector.h"
#include "model/process.h"
#include "symbolic/algebra/subexpression.h"

/// Exact formulas by traces, in the input parameters and the invariants of
/// symbolic/traces/invariants.h. One that would be too large is Unsupported.
namespace helicheck {

/// |M|^2, summed and averaged as usual. Internal lines have widths only if asked.
Expr me2_formula(const Model& model, const Process& process, bool with_widths = false);

enum class Abbreviate : std::uint8_t { if_too_large, always };

/// The same, with named subexpressions where it is too large to multiply out.
AbbreviatedFormula me2_of_any_size(const Model& model, const Process& process, bool with_widths,
                                   Abbreviate when);

/// The partial width of a two-body decay, where that is open; 0 if it has no diagram.
/// `known` is |M|^2, if another route has derived it.
Expr width_formula(const Model& model, const Process& process,
                   const std::optional<Expr>& known = {});

/// A real formula that another route has derived, in the form that me2_formula() would give it.
Expr simplified_formula(const Model& model, const Process& process, const Expr& formula);

/// "s = (p1 + p2)^2": a line for each name in the formula and its subexpressions that is neither an
/// input parameter nor a subexpression.
std::vector<std::string> explain_names(const Model& model, const Process& process,
                                       const Expr& formula,
                                       const Subexpressions& subexpressions = {});

struct Comparison {
  enum class Verdict : std::uint8_t { identical, ratio, difference };
  Verdict verdict = Verdict::identical;
  /// derived/given where that is simple, and else derived - given.
  Expr formula = 0;
  /// "s = 100, t = -20, u = -80": a point where it is so, if elsewhere the two are identical.
  std::string where = {};
  /// The formulas were too long to multiply out, and were compared modulo primes.
  bool by_residues = false;

  bool identical() const { return verdict == Verdict::identical; }
};

/// Makes physical points of a process at the working precision.
using PointSupply = std::function<std::vector<Momenta<Mp>>()>;

/// Sees through derived parameters, the relations between invariants and the forms of square
/// roots. An unknown name in `given` is an InputError.
///
/// abs(t - u) is t - u in one part of phase space only. Where a formula has such branches, they are
/// compared in each part that one of `points` lies in.
///
/// Long formulas are compared without multiplying them out: see residue_ratio.h.
Comparison compare_formulas(const Model& model, const Process& process,
                            const AbbreviatedFormula& derived, const Expr& given,
                            const PointSupply& points = {});
Comparison compare_formulas(const Model& model, const Process& process, const Expr& derived,
                            const Expr& given, const PointSupply& points = {});

/// "identical", "derived/given = 2" or "derived - given = ..."
std::string to_string(const Comparison& comparison);

}  // namespace helicheck
