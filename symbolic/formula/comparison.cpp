#include <fmt/core.h>

#include <map>

#include "base/text.h"
#include "symbolic/formula/abbreviated.h"
#include "symbolic/formula/bracket_writer.h"
#include "symbolic/formula/formula.h"
#include "symbolic/formula/readable.h"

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

Comparison compare_in(ProcessField& field, const Expr& derived, const Expr& given) {
  constexpr std::size_t longest_simple_ratio = 40;
  const Complex<Fraction> ours = field.of(derived);
  const Complex<Fraction> theirs = field.of(given);
  const Complex<Fraction> difference = ours - theirs;
  if (difference == 0) return {};
  if (ours != 0 && theirs != 0 && difference.im.is_zero() && ours.im.is_zero()) {
    if (const auto quotient = ratio_of(field.fractions(), ours.re, theirs.re)) {
      const Expr ratio = readable(field, *quotient);
      if (ratio.is_number() || printed_length(ratio) <= longest_simple_ratio) {
        return {Comparison::Verdict::ratio, ratio};
      }
    }
  }
  const Expr real = readable(field, difference.re);
  return {Comparison::Verdict::difference, real + Expr::i() * readable(field, difference.im)};
}

class Comparer {
 public:
  Comparer(const Model& model, const Process& process, const Expr& derived, const Expr& given)
      : model_(model), process_(process), derived_(derived), given_(given) {}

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
      result = compare_in(field, derived_, given_);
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
  const Expr& derived_;
  const Expr& given_;
};

}  // namespace

Comparison compare_formulas(const Model& model, const Process& process, const Expr& derived,
                            const Expr& given, const PointSupply& points) {
  // One denominator for a long formula may be beyond the limits, and equal text needs none.
  if (to_string(derived) == to_string(given)) return {};
  try {
    return Comparer(model, process, derived, given).compare({}, points);
  } catch (const FormulaTooLarge&) {
    // Beside a short derived formula, it is the given one that is too large.
    constexpr std::size_t long_formula = 10'000;
    if (!points || printed_length(derived) < long_formula) throw;
    return compare_by_value(model, process, {derived}, given, points);
  }
}

Comparison compare_by_value(const Model& model, const Process& process,
                            const AbbreviatedFormula& derived, const Expr& given,
                            const PointSupply& points) {
  const AbbreviatedFormula difference{derived.formula - given, derived.subexpressions};
  const auto with_digits = [&](int digits) {
    const WorkingPrecision precision(digits);
    const std::vector<Momenta<Mp>> all = points();
    return value_at(model, process, difference, all[all.size() / 2]);
  };
  // Rounding errors change with the precision, and a true difference does not.
  const Complex<Mp> rough = with_digits(100);
  const Complex<Mp> fine = with_digits(200);
  if (norm(rough - fine) < 1e-40 * norm(fine))
    return {Comparison::Verdict::difference, difference.formula};
  throw Unsupported(
      "it has the value of |M|^2 at a random point, but |M|^2 is too large to multiply out, so the "
      "two cannot be proved identical");
}

std::string to_string(const Comparison& comparison) {
  if (comparison.identical()) return "identical";
  const bool ratio = comparison.verdict == Comparison::Verdict::ratio;
  return (ratio ? "derived/given = " : "derived - given = ") + to_string(comparison.formula) +
         (comparison.where.empty() ? ""
                                   : " in the part of phase space that has " + comparison.where);
}

}  // namespace helicheck
