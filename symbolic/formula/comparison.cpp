#include <fmt/core.h>

#include <map>

#include "base/limits.h"
#include "base/text.h"
#include "symbolic/formula/bracket_writer.h"
#include "symbolic/formula/formula.h"
#include "symbolic/formula/readable.h"
#include "symbolic/formula/residue_ratio.h"

/// Both formulas are taken into one field of rational functions, and subtracted. That is tried
/// first with hard parameters as symbols, and then with all of them written out.
namespace helicheck {
namespace {

/// a/b, unless that would take the factors of large polynomials.
std::optional<Fraction> ratio_of(const FractionField& fractions, Fraction a, Fraction b) {
  constexpr std::size_t most_terms = 2000;
  a = fractions.cancelled(a);
  b = fractions.cancelled(b);
  if (const auto quotient = a.polynomial.divided_by(b.polynomial)) {
    return Fraction(*quotient, a.halves) / Fraction(Rational(1), b.halves);
  }
  return b.polynomial.size() <= most_terms ? std::optional(a / b) : std::nullopt;
}

Comparison by_algebra(ProcessField& field, const AbbreviatedFormula& derived, const Expr& given) {
  constexpr std::size_t longest_simple_ratio = 40;
  // A longer ratio or difference would be slow to write, and of no use.
  constexpr std::size_t most_terms = 20'000;
  const Complex<Fraction> ours = field.of(derived.formula);
  const Complex<Fraction> theirs = field.of(given);
  const Complex<Fraction> difference = ours - theirs;
  if (difference == 0) return {};
  if (ours != 0 && theirs != 0 && difference.im.is_zero() && ours.im.is_zero()) {
    const auto quotient = ratio_of(field.fractions(), ours.re, theirs.re);
    if (quotient && quotient->polynomial.size() <= most_terms) {
      const Expr ratio = readable(field, *quotient);
      if (ratio.is_number() || printed_length(ratio) <= longest_simple_ratio) {
        return {Comparison::Verdict::ratio, ratio};
      }
    }
  }
  if (difference.re.polynomial.size() + difference.im.polynomial.size() > most_terms)
    return {Comparison::Verdict::difference, derived.formula - given};
  const Expr real = readable(field, difference.re);
  return {Comparison::Verdict::difference, real + Expr::i() * readable(field, difference.im)};
}

Comparison by_residues(ProcessField& field, const AbbreviatedFormula& derived, const Expr& given) {
  const std::optional<Rational> ratio = ratio_of_residues(field, derived, given);
  if (ratio == 1) return {};
  if (ratio) return {Comparison::Verdict::ratio, *ratio};
  return {Comparison::Verdict::difference, derived.formula - given};
}

class Comparer {
 public:
  using Test = Comparison (*)(ProcessField&, const AbbreviatedFormula&, const Expr&);

  Comparer(const Model& model, const Process& process, const AbbreviatedFormula& derived,
           const Expr& given, Test test)
      : model_(model), process_(process), derived_(derived), given_(given), test_(test) {}

  /// With the branches of `point`, and then with any others that one of `points` has.
  Comparison compare(const Momenta<Mp>& point, const PointSupply& points) const {
    Regions others;
    const Comparison readable = compare(Expansion::with_towers, point, points, others);
    if (!readable.identical()) {
      if (readable.formula.is_number()) return readable;
      const Comparison full = compare(Expansion::full, point, points, others);
      if (!full.identical())
        return full.verdict < readable.verdict || full.formula.is_number() ? full : readable;
    }
    for (const auto& region : others) {
      const Momenta<Mp>& inside = region.second.front();
      Comparison there = compare(inside, [&] { return region.second; });
      if (there.identical()) continue;
      if (there.where.empty()) there.where = invariants_text(inside);
      return there;
    }
    return {};
  }

 private:
  /// Points, by the branches that they take.
  using Regions = std::map<std::vector<bool>, std::vector<Momenta<Mp>>>;

  /// If they are identical here, fills in the regions that this says nothing about.
  Comparison compare(Expansion expansion, const Momenta<Mp>& point, const PointSupply& points,
                     Regions& others) const {
    const FieldOptions options{expansion, point, symbols_of(given_).contains("sign")};
    Comparison result;
    ProcessField::open(model_, process_, options, [&](ProcessField& field) {
      result = test_(field, derived_, given_);
      if (!result.identical() || !field.has_branches() || !points) return;
      for (const Momenta<Mp>& other : points()) others[field.branches_at(other)].push_back(other);
      others.erase(field.branches_at_sample());
    });
    return result;
  }

  std::string invariants_text(const Momenta<Mp>& point) const {
    std::vector<std::string> pieces;
    for (const auto& [name, value] : Invariants(model_, process_).values(point))
      pieces.push_back(fmt::format("{} = {:.6g}", name, to_double(value)));
    return joined(pieces, ", ");
  }

  const Model& model_;
  const Process& process_;
  const AbbreviatedFormula& derived_;
  const Expr& given_;
  Test test_;
};

}  // namespace

Comparison compare_formulas(const Model& model, const Process& process,
                            const AbbreviatedFormula& derived, const Expr& given,
                            const PointSupply& points) {
  constexpr std::size_t long_formula = 10'000;
  const auto compare = [&](Comparer::Test test) {
    Comparison result = Comparer(model, process, derived, given, test).compare({}, points);
    result.by_residues = test == by_residues;
    return result;
  };
  if (!derived.subexpressions.empty()) return compare(by_residues);
  const std::string text = to_string(derived.formula);
  if (text == to_string(given)) return {};
  // One denominator for a long formula takes seconds. It is needed only to write a difference.
  std::optional<Comparison> quick;
  if (text.size() >= long_formula) quick = compare(by_residues);
  if (quick && quick->verdict != Comparison::Verdict::difference) return *quick;
  try {
    return compare(by_algebra);
  } catch (const FormulaTooLarge& error) {
    if (quick) return *quick;
    // It is the given formula that is too large. Whoever has waited for that gets an answer.
    if (error.operations() < limits::formula_work / 20) throw;
    return compare(by_residues);
  }
}

Comparison compare_formulas(const Model& model, const Process& process, const Expr& derived,
                            const Expr& given, const PointSupply& points) {
  return compare_formulas(model, process, AbbreviatedFormula{derived}, given, points);
}

std::string to_string(const Comparison& comparison) {
  if (comparison.identical()) return "identical";
  const bool ratio = comparison.verdict == Comparison::Verdict::ratio;
  return (ratio ? "derived/given = " : "derived - given = ") + to_string(comparison.formula) +
         (comparison.where.empty() ? ""
                                   : " in the part of phase space that has " + comparison.where);
}

}  // namespace helicheck
