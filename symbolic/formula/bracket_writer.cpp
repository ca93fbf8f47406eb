#include "symbolic/formula/bracket_writer.h"

#include <algorithm>
#include <cstdint>

/// Invariants are not independent (s + t + u is the sum of the squared masses), so a polynomial has
/// many forms. A greedy search adds multiples of such relations while that saves terms. The result
/// is then collected in powers of a mass or of t u, if that shortens its text.
namespace helicheck {
namespace {

// The search for a short form is bounded by the size of a polynomial, in terms.
constexpr std::size_t most_to_shorten = 24;
constexpr std::size_t most_to_try_everywhere = 12;
constexpr std::size_t most_to_rewrite = 600;
constexpr std::size_t least_to_collect = 6;

/// a/b, if that is a monomial.
std::optional<Monomial> quotient(const Monomial& a, const Monomial& b) {
  if (!std::ranges::equal(a.powers, b.powers, std::greater_equal())) return std::nullopt;
  Monomial result{a.coefficient / b.coefficient, a.powers};
  std::ranges::transform(a.powers, b.powers, result.powers.begin(), std::minus());
  return result;
}

/// Adds multiples of `zero` until no term is a multiple of its term `unwanted`.
Polynomial eliminated(Polynomial polynomial, const Polynomial& zero, const Monomial& unwanted) {
  while (true) {
    std::vector<Monomial> multiple;
    for (const Monomial& term : polynomial.terms()) {
      if (auto factor = quotient(term, unwanted)) multiple.push_back(std::move(*factor));
    }
    if (multiple.empty()) return polynomial;
    polynomial = polynomial - Polynomial(multiple) * zero;
  }
}

/// For each term a number that is linear in its powers, so that products of terms have sums.
std::vector<std::uint64_t> hashed_powers(const std::vector<Monomial>& terms) {
  std::vector<std::uint64_t> hashes(terms.size());
  for (std::size_t k = 0; k < terms.size(); ++k) {
    for (const int power : terms[k].powers) hashes[k] = hashes[k] * 1'000'003 + power;
  }
  return hashes;
}

/// Adds the multiple of a relation that saves most terms, for as long as one saves any.
Polynomial shortened(const Polynomial& polynomial, const std::vector<Polynomial>& relations) {
  if (polynomial.size() > (relations.size() > 1 ? most_to_try_everywhere : most_to_shorten))
    return polynomial;
  const std::vector<Monomial> terms = polynomial.terms();
  const std::vector<std::uint64_t> present = hashed_powers(terms);
  std::size_t fewest = terms.size();
  std::optional<Polynomial> multiple;
  for (const Polynomial& zero : relations) {
    const std::vector<Monomial> parts = zero.terms();
    const std::vector<std::uint64_t> added = hashed_powers(parts);
    for (std::size_t i = 0; i < parts.size(); ++i) {
      for (std::size_t j = 0; j < terms.size(); ++j) {
        // The multiple that cancels term j by part i. Each other part may meet a term too.
        const auto met_by = [&](std::uint64_t part) -> std::size_t {
          return std::ranges::find(present, part - added[i] + present[j]) - present.begin();
        };
        const std::size_t meetings = std::ranges::count_if(
            added, [&](std::uint64_t part) { return met_by(part) < terms.size(); });
        std::size_t size = terms.size() + parts.size() - meetings;
        if (size >= fewest + meetings) continue;
        const auto factor = quotient(terms[j], parts[i]);
        if (!factor) continue;
        for (std::size_t k = 0; k < parts.size(); ++k) {
          const std::size_t met = met_by(added[k]);
          if (met < terms.size() &&
              (k == i || terms[met].coefficient == factor->coefficient * parts[k].coefficient)) {
            --size;
          }
        }
        if (size >= fewest) continue;
        fewest = size;
        multiple = Polynomial(*factor) * zero;
      }
    }
  }
  if (!multiple) return polynomial;
  const Polynomial best = polynomial - *multiple;
  return best.size() < polynomial.size() ? shortened(best, relations) : polynomial;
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

int first_variable(const Polynomial& polynomial) {
  const std::vector<int> degrees = polynomial.degrees();
  return static_cast<int>(std::ranges::find_if(degrees, [](int degree) { return degree > 0; }) -
                          degrees.begin());
}

Monomial power_of_variable(int variable, int power) {
  return pow(Polynomial::variable(variable), power).terms().front();
}

void keep_shorter(Expr& best, const Expr& candidate) {
  if (printed_length(candidate) < printed_length(best)) best = candidate;
}

}  // namespace

std::size_t printed_length(const Expr& formula) { return to_string(formula).size(); }

Expr BracketWriter::product(const Rational& number, std::vector<Factor> factors) const {
  join_mirror_images(factors);
  std::vector<Polynomial> poles;
  for (const auto& [base, halves] : factors) {
    if (halves < 0 && field_.has_invariant(base)) poles.push_back(with_fewest_terms(base));
  }
  std::vector<Expr> powers{number};
  for (const auto& [base, halves] : factors) {
    const Expr exponent = fraction(halves, 2);
    if (halves % 2 != 0 || !field_.has_invariant(base)) {
      powers.push_back(pow(expanded(base), exponent));
    } else {
      std::vector<Polynomial> key = poles;
      const Polynomial& bracket = key.emplace_back(base);
      powers.push_back(pow(shortest_.of(key, [&] { return shortest(bracket, poles); }), exponent));
    }
  }
  return sorted(Expr::product(powers));
}

Polynomial BracketWriter::with_fewest_terms(const Polynomial& polynomial) const {
  return fewest_terms_.of({polynomial}, [&] { return rewritten(polynomial, field_.relations()); });
}

/// (mz - mw) (mz + mw) becomes mz^2 - mw^2.
void BracketWriter::join_mirror_images(std::vector<Factor>& factors) const {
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

Expr BracketWriter::shortest(const Polynomial& polynomial,
                             const std::vector<Polynomial>& poles) const {
  const auto with_content_outside = [&](const Polynomial& form) {
    return form.content() * collected(form * Rational(1 / form.content()));
  };
  const auto plain = [&] { return with_content_outside(with_fewest_terms(polynomial)); };
  if (field_.relations().size() != 1 || polynomial.size() < least_to_collect ||
      polynomial.size() > most_to_rewrite) {
    return plain();
  }
  // What is symmetric in t and u is a polynomial in t u, or in (t - m^2) (u - m^2).
  const auto shifted = [&](int invariant) {
    const auto pole = std::ranges::find(poles, invariant, first_variable);
    const bool linear = pole != poles.end() && pole->coefficient(invariant, 1).number() &&
                        !field_.has_invariant(pole->coefficient(invariant, 0));
    return linear ? *pole * Rational(1 / pole->content()) : Polynomial::variable(invariant);
  };
  for (const auto& [a, b] : {std::pair(1, 2), std::pair(0, 2), std::pair(0, 1)}) {
    auto form = in_powers_of(polynomial, shifted(a), shifted(b));
    if (!form) continue;
    if (polynomial.size() <= most_to_shorten) keep_shorter(*form, plain());
    return *form;
  }
  return plain();
}

/// As a polynomial in first * second, each of which has one of three invariants, if its
/// coefficients need only the third.
std::optional<Expr> BracketWriter::in_powers_of(const Polynomial& polynomial,
                                                const Polynomial& first,
                                                const Polynomial& second) const {
  const int kept = first_variable(first);
  const Polynomial& relation = field_.relations().front();
  const Polynomial zero = relation * Rational(1 / relation.content());
  const Monomial dropped = power_of_variable(first_variable(second), 1);
  const Polynomial unit = eliminated(first * second, zero, dropped);
  const Polynomial leading = unit.coefficient(kept, 2) * Polynomial(power_of_variable(kept, 2));
  if (leading.size() != 1 || !unit.coefficient(kept, 2).number()) return std::nullopt;

  std::vector<Polynomial> coefficients;
  for (Polynomial rest = eliminated(polynomial, zero, dropped); !rest.is_zero();) {
    coefficients.push_back(eliminated(rest, unit, leading.terms().front()));
    if (coefficients.back().degrees()[kept] > 0) return std::nullopt;
    rest = *(rest - coefficients.back()).divided_by(unit);
  }
  std::vector<Expr> terms;
  for (int k = static_cast<int>(coefficients.size()) - 1; k >= 0; --k) {
    terms.push_back(
        sorted(factorised(coefficients[k], true) * pow(expanded(first) * expanded(second), k)));
  }
  return Expr::sum(terms);
}

/// By the powers of the mass that gives the shortest text, with the coefficients factorised.
Expr BracketWriter::collected(const Polynomial& polynomial) const {
  Expr best = expanded(polynomial);
  if (polynomial.size() < least_to_collect || polynomial.size() > most_to_rewrite) return best;
  const std::vector<int> degrees = polynomial.degrees();
  for (int variable = 0; variable < std::ssize(fractions_.variables()); ++variable) {
    if (degrees[variable] == 0 || field_.is_invariant(variable)) continue;
    const Expr& mass = fractions_.variables()[variable].meaning;
    std::vector<Expr> terms;
    for (int k = 0; k <= degrees[variable]; ++k) {
      const Polynomial part = polynomial.coefficient(variable, k);
      const Expr factors = factorised_.of({part}, [&] { return factorised(part, false); });
      terms.push_back(sorted(pow(mass, k) * factors));
    }
    keep_shorter(best, Expr::sum(terms));
  }
  return best;
}

Expr BracketWriter::factorised(const Polynomial& polynomial, bool collect) const {
  if (polynomial.size() < 2) return expanded(polynomial);
  std::vector<Factor> factors;
  for (const auto& [base, count] : polynomial.factors()) factors.push_back({base, 2 * count});
  join_mirror_images(factors);
  std::vector<Expr> powers{polynomial.content()};
  for (const auto& [base, halves] : factors) {
    Expr form = collect ? collected(base) : expanded(base);
    if (base.size() > 2 && base.size() <= most_to_try_everywhere && field_.has_invariant(base)) {
      const Polynomial other = with_fewest_terms(base);
      const Expr sign = sgn(other.content());
      keep_shorter(form, sign * expanded(other * sign.number()));
    }
    powers.push_back(pow(form, halves / 2));
  }
  return Expr::product(powers);
}

/// It starts with a positive term if it has one.
Expr BracketWriter::expanded(const Polynomial& polynomial) const {
  const Expr sum = fractions_.to_expr(polynomial);
  if (sum.kind() != Expr::Kind::sum) return sorted(sum);
  std::vector<Expr> terms;
  for (const Expr& term : sum.operands()) terms.push_back(sorted(term));
  const auto positive = std::ranges::find_if(
      terms, [](const Expr& term) { return !to_string(term).starts_with('-'); });
  if (positive != terms.end()) std::rotate(terms.begin(), positive, positive + 1);
  return Expr::sum(terms);
}

Expr BracketWriter::sorted(const Expr& formula) const {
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

}  // namespace helicheck
