#include "symbolic/formula/readable.h"

#include <algorithm>

#include "symbolic/formula/bracket_writer.h"

/// The fraction is split by its products of couplings. Each part is written over one denominator
/// and as a sum over its propagators, both factorised, and the shorter text wins.
namespace helicheck {
namespace {

// The sizes of a polynomial, in terms, up to which these steps are worth their time.
constexpr std::size_t most_to_join = 300;
constexpr std::size_t most_to_factorise = 5000;

Monomial common_monomial(const Polynomial& polynomial) {
  Monomial common{1, polynomial.degrees()};
  for (const Monomial& term : polynomial.terms()) {
    std::ranges::transform(common.powers, term.powers, common.powers.begin(), std::ranges::min);
  }
  return common;
}

class Writer {
 public:
  explicit Writer(ProcessField& field)
      : field_(field), fractions_(field.fractions()), brackets_(field) {}

  Expr write(const Fraction& fraction) {
    std::vector<Piece> pieces;
    const auto is_coupling = [&](int variable) { return !field_.is_kinematic(variable); };
    for (const Fraction& part : split(fraction, is_coupling))
      pieces.push_back(of_one_coupling(part));
    const Piece apart = sum_of(pieces);
    const bool small = pieces.size() > 1 && fraction.polynomial.size() <= most_to_factorise;
    const auto joined = small ? field_.resolved(fraction, most_to_factorise) : std::nullopt;
    if (!joined || joined->polynomial.size() > most_to_join) return text(apart);
    return text(shorter({factored(*joined)}, apart));
  }

 private:
  /// factor * bracket
  struct Piece {
    Fraction factor;
    Expr bracket = 1;
  };

  /// Over one denominator, or as a sum over the products of propagators.
  Piece of_one_coupling(const Fraction& fraction) {
    const auto by_propagators = [&] {
      std::vector<Piece> pieces;
      for (const Fraction& part : split(fraction, [&](int k) { return field_.is_deferred(k); })) {
        for (const Fraction& pole : by_poles(part))
          pieces.push_back({factored(field_.resolved(pole))});
      }
      return sum_of(pieces);
    };
    const auto joined =
        field_.resolved(fraction, std::max(most_to_factorise, 3 * fraction.polynomial.size()));
    if (!joined || joined->polynomial.size() > most_to_factorise) return by_propagators();
    const Piece whole{factored(*joined)};
    // A sum over propagators takes at least four characters for each term, so it cannot win here.
    if (printed_length(text(whole)) < 4 * fraction.polynomial.size()) return whole;
    return shorter(whole, by_propagators());
  }

  /// By the powers of some variables.
  std::vector<Fraction> split(const Fraction& fraction, const std::function<bool(int)>& by) const {
    std::vector<Fraction> parts{fraction};
    const std::vector<int> degrees = fraction.polynomial.degrees();
    for (int variable = 0; variable < std::ssize(fractions_.variables()); ++variable) {
      if (degrees[variable] == 0 || !by(variable)) continue;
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

  /// By the negative powers of the invariants that stand alone in the denominator.
  std::vector<Fraction> by_poles(const Fraction& fraction) const {
    std::vector<int> order(fraction.polynomial.degrees().size());
    for (const auto& [which, halves] : fraction.halves) {
      const Polynomial& base = fractions_.base(which);
      if (halves > 0 || base.size() > 1 || !field_.has_invariant(base)) continue;
      const std::vector<int> degrees = base.degrees();
      order[std::ranges::max_element(degrees) - degrees.begin()] = -halves / 2;
    }
    std::map<std::vector<int>, std::vector<Monomial>> groups;
    for (const Monomial& term : fraction.polynomial.terms()) {
      std::vector<int> cancelling = order;
      std::ranges::transform(term.powers, order, cancelling.begin(), std::ranges::min);
      groups[cancelling].push_back(term);
    }
    std::vector<Fraction> parts;
    parts.reserve(groups.size());
    for (const auto& [powers, terms] : groups)
      parts.emplace_back(Polynomial(terms), fraction.halves);
    return parts;
  }

  /// The factors that all pieces have go in front.
  Piece sum_of(std::vector<Piece> pieces) {
    std::erase_if(pieces, [](const Piece& piece) { return piece.factor.is_zero(); });
    if (pieces.size() <= 1) return pieces.empty() ? Piece() : pieces[0];
    Fraction common(Rational(1), pieces[0].factor.halves);
    for (const Piece& piece : pieces) {
      std::erase_if(common.halves, [&](auto& power) {
        const auto own = piece.factor.halves.find(power.first);
        return own == piece.factor.halves.end() || own->second != power.second;
      });
    }
    std::vector<Expr> terms;
    terms.reserve(pieces.size());
    for (const auto& [factor, bracket] : pieces) terms.push_back(text({factor / common, bracket}));
    return {common, Expr::sum(terms)};
  }

  /// One that is too large for more has only its common monomial taken out.
  Fraction factored(const Fraction& fraction) {
    if (fraction.polynomial.size() <= most_to_factorise) return fractions_.factored(fraction);
    const Polynomial monomial(common_monomial(fraction.polynomial));
    return Fraction(*fraction.polynomial.divided_by(monomial), fraction.halves) *
           fractions_.factored(Fraction(monomial));
  }

  Expr text(const Piece& piece) const {
    const auto& [polynomial, powers] = piece.factor;
    if (polynomial.is_zero()) return 0;
    std::vector<Factor> factors{{polynomial * Rational(1 / polynomial.content()), 2}};
    for (const auto& [base, halves] : powers) factors.push_back({fractions_.base(base), halves});
    return brackets_.product(polynomial.content(), std::move(factors)) * piece.bracket;
  }

  Piece shorter(const Piece& a, const Piece& b) const {
    return printed_length(text(a)) <= printed_length(text(b)) ? a : b;
  }

  ProcessField& field_;
  FractionField& fractions_;
  BracketWriter brackets_;
};

}  // namespace

Expr readable(ProcessField& field, const Fraction& fraction) {
  return Writer(field).write(field.fractions().cancelled(fraction));
}

}  // namespace helicheck
