#include "symbolic/readable.h"

#include <algorithm>

namespace helicheck {
namespace {

// The search for a short form is bounded by the size of a polynomial, in terms.
constexpr std::size_t most_to_shorten = 60;
constexpr std::size_t most_to_rewrite = 300;
constexpr std::size_t most_to_factorise = 5000;
constexpr std::size_t least_to_collect = 7;

std::size_t length(const Expr& formula) { return to_string(formula).size(); }

/// a/b, if that is a monomial.
std::optional<Monomial> quotient(Monomial a, const Monomial& b) {
  for (std::size_t k = 0; k < a.powers.size(); ++k) {
    if ((a.powers[k] -= b.powers[k]) < 0) return std::nullopt;
  }
  a.coefficient /= b.coefficient;
  return a;
}

/// Adds multiples of `zero` until no term is a multiple of its term `unwanted`.
Polynomial eliminated(Polynomial polynomial, const Polynomial& zero, const Monomial& unwanted) {
  while (true) {
    Polynomial multiple;
    for (const Monomial& term : polynomial.terms()) {
      if (const auto factor = quotient(term, unwanted)) multiple = multiple + Polynomial(*factor);
    }
    if (multiple.is_zero()) return polynomial;
    polynomial = polynomial - multiple * zero;
  }
}

/// Adds the multiple of a relation that saves most terms, for as long as one saves any.
Polynomial shortened(const Polynomial& polynomial, const std::vector<Polynomial>& relations) {
  if (polynomial.size() * relations.size() > most_to_shorten) return polynomial;
  Polynomial best = polynomial;
  const std::vector<Monomial> terms = polynomial.terms();
  for (const Polynomial& zero : relations) {
    for (const Monomial& part : zero.terms()) {
      for (const Monomial& term : terms) {
        const auto factor = quotient(term, part);
        if (!factor) continue;
        Polynomial candidate = polynomial - Polynomial(*factor) * zero;
        if (candidate.size() < best.size()) best = std::move(candidate);
      }
    }
  }
  return best.size() < polynomial.size() ? shortened(best, relations) : best;
}

/// The equal polynomial with the fewest terms that a short search finds.
Polynomial rewritten(const Polynomial& polynomial, const std::vector<Polynomial>& relations) {
  Polynomial best = shortened(polynomial, relations);
  if (relations.size() != 1 || best.size() <= 2 || best.size() > most_to_rewrite) return best;
  for (const Monomial& unwanted : relations[0].terms()) {
    Polynomial candidate = shortened(eliminated(polynomial, relations[0], unwanted), relations);
    if (candidate.size() < best.size()) best = std::move(candidate);
  }
  return best;
}

class Writer {
 public:
  explicit Writer(ProcessField& field) : field_(field), fractions_(field.fractions()) {}

  Expr write(const Fraction& whole) {
    const Fraction fraction = fractions_.cancelled(whole);
    if (fraction.is_zero()) return 0;
    const std::vector<Fraction> parts = by_couplings(fraction);
    if (parts.size() == 1) return product(fraction);
    const Expr split = sum_of(parts);
    if (fraction.polynomial.size() > most_to_rewrite) return split;
    const Expr joined = product(fraction);
    return length(joined) <= length(split) ? joined : split;
  }

 private:
  struct Factor {
    Polynomial base;
    int halves;
  };

  std::vector<Fraction> by_couplings(const Fraction& fraction) const {
    std::vector<Fraction> parts{fraction};
    const std::vector<int> degrees = fraction.polynomial.degrees();
    for (int variable = 0; variable < std::ssize(fractions_.variables()); ++variable) {
      if (degrees[variable] == 0 || field_.is_kinematic(variable)) continue;
      std::vector<Fraction> finer;
      for (const Fraction& part : parts) {
        for (int power = degrees[variable]; power >= 0; --power) {
          const Polynomial terms = part.polynomial.coefficient(variable, power) *
                                   pow(Polynomial::variable(variable), power);
          if (!terms.is_zero()) finer.emplace_back(terms, part.halves);
        }
      }
      parts = std::move(finer);
    }
    return parts;
  }

  /// The factors that all parts have go in front.
  Expr sum_of(std::vector<Fraction> parts) {
    for (Fraction& part : parts) part = factored(part);
    Fraction common(Rational(1), parts[0].halves);
    std::erase_if(common.halves, [&](const auto& power) {
      return std::ranges::any_of(parts, [&](const Fraction& part) {
        return !part.halves.contains(power.first) || part.halves.at(power.first) != power.second;
      });
    });
    std::vector<Expr> terms;
    terms.reserve(parts.size());
    for (const Fraction& part : parts) terms.push_back(product(part / common));
    return product(common) * Expr::sum(terms);
  }

  Fraction factored(const Fraction& whole) {
    Fraction fraction = fractions_.cancelled(whole);
    if (fraction.polynomial.size() <= most_to_factorise) return fractions_.factored(fraction);
    const Fraction monomial =
        fractions_.factored(Fraction(Polynomial(common_monomial(fraction.polynomial))));
    return fractions_.cancelled(fraction / monomial) * monomial;
  }

  static Monomial common_monomial(const Polynomial& polynomial) {
    Monomial common{1, polynomial.degrees()};
    for (const Monomial& term : polynomial.terms()) {
      std::ranges::transform(common.powers, term.powers, common.powers.begin(), std::ranges::min);
    }
    return common;
  }

  Expr product(const Fraction& whole) {
    const Fraction fraction = factored(whole);
    const Rational content = fraction.polynomial.content();
    std::vector<Factor> factors{{fraction.polynomial * Rational(1 / content), 2}};
    for (const auto& [base, halves] : fraction.halves) {
      factors.push_back({fractions_.base(base), halves});
    }
    join_mirror_images(factors);
    std::vector<Expr> powers{content};
    for (const auto& [base, halves] : factors) powers.push_back(power(base, halves));
    return sorted(Expr::product(powers));
  }

  /// (mz - mw) (mz + mw) becomes mz^2 - mw^2.
  void join_mirror_images(std::vector<Factor>& factors) const {
    for (Factor& factor : factors) {
      if (factor.base.size() < 2 || factor.base.size() > most_to_shorten) continue;
      for (int variable = 0; variable < std::ssize(fractions_.variables()); ++variable) {
        if (field_.is_invariant(variable) || !field_.is_kinematic(variable)) continue;
        const Polynomial image = factor.base.reflected(variable);
        const auto partner = std::ranges::find_if(factors, [&](const Factor& other) {
          return &other != &factor && other.halves == factor.halves &&
                 (other.base == image || other.base == -image);
        });
        if (partner == factors.end()) continue;
        factor.base = factor.base * partner->base;
        partner->base = Rational(1);
      }
    }
  }

  bool has_invariant(const Polynomial& polynomial) const {
    const std::vector<int> degrees = polynomial.degrees();
    const auto first = std::ranges::find_if(degrees, [](int degree) { return degree > 0; });
    return field_.is_invariant(static_cast<int>(first - degrees.begin()));
  }

  Expr power(const Polynomial& base, int halves) {
    const Expr exponent = helicheck::fraction(halves, 2);
    if (!has_invariant(base)) return pow(expanded(base), exponent);
    const Polynomial shorter = rewritten(base, field_.relations());
    const Rational content = halves % 2 == 0 ? shorter.content() : Rational(1);
    const Polynomial primitive = shorter * Rational(1 / content);
    return pow(content * collected(primitive), exponent);
  }

  /// By the powers of the mass that gives the shortest text, with the coefficients factorised.
  Expr collected(const Polynomial& polynomial) {
    Expr best = expanded(polynomial);
    if (polynomial.size() < least_to_collect || polynomial.size() > most_to_rewrite) return best;
    const std::vector<int> degrees = polynomial.degrees();
    for (int variable = 0; variable < std::ssize(fractions_.variables()); ++variable) {
      if (degrees[variable] == 0 || field_.is_invariant(variable)) continue;
      std::vector<Expr> terms;
      for (int k = 0; k <= degrees[variable]; ++k) {
        const Polynomial coefficient = polynomial.coefficient(variable, k);
        terms.push_back(
            sorted(pow(fractions_.variables()[variable].meaning, k) * plain(coefficient)));
      }
      if (const Expr candidate = Expr::sum(terms); length(candidate) < length(best))
        best = candidate;
    }
    return best;
  }

  Expr plain(const Polynomial& polynomial) const {
    if (polynomial.size() < 2) return expanded(polynomial);
    std::vector<Factor> factors;
    for (const auto& [base, count] : polynomial.factors()) factors.push_back({base, 2 * count});
    join_mirror_images(factors);
    std::vector<Expr> powers{polynomial.content()};
    for (const auto& [base, halves] : factors) powers.push_back(pow(expanded(base), halves / 2));
    return Expr::product(powers);
  }

  /// It starts with a positive term if it has one.
  Expr expanded(const Polynomial& polynomial) const {
    const Expr sum = fractions_.to_expr(polynomial);
    if (sum.kind() != Expr::Kind::sum) return sorted(sum);
    std::vector<Expr> terms;
    for (const Expr& term : sum.operands()) terms.push_back(sorted(term));
    const auto positive = std::ranges::find_if(
        terms, [](const Expr& term) { return !to_string(term).starts_with('-'); });
    if (positive != terms.end()) std::rotate(terms.begin(), positive, positive + 1);
    return Expr::sum(terms);
  }

  /// pi, the parameters, the invariants, functions, and then brackets by their size.
  Expr sorted(const Expr& formula) const {
    if (formula.kind() != Expr::Kind::product) return formula;
    std::vector<std::pair<std::tuple<int, std::size_t, std::string>, Expr>> ranked;
    for (const Expr& factor : formula.operands()) {
      const Expr& base = factor.kind() == Expr::Kind::power ? factor.operands()[0] : factor;
      const bool simple = base.operands().empty();
      const bool invariant = std::ranges::count(field_.invariants().all(), base.name(),
                                                &Invariants::Invariant::name) > 0;
      const int group = simple ? (invariant ? 1 : 0) : base.kind() == Expr::Kind::call ? 2 : 3;
      ranked.push_back(
          {{group, base.operands().size(), simple ? base.name() : to_string(base)}, factor});
    }
    std::ranges::stable_sort(ranked, {},
                             [](const auto& entry) -> const auto& { return entry.first; });
    std::vector<Expr> factors;
    factors.reserve(ranked.size());
    for (const auto& [rank, factor] : ranked) factors.push_back(factor);
    return Expr::product(factors);
  }

  ProcessField& field_;
  FractionField& fractions_;
};

}  // namespace

Expr readable(ProcessField& field, const Fraction& fraction) {
  return Writer(field).write(fraction);
}

}  // namespace helicheck
