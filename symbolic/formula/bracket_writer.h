#pragma once

#include <map>
#include <vector>

#include "symbolic/formula/process_field.h"

namespace helicheck {

/// A factor of a product, to the power halves/2.
struct Factor {
  Polynomial base;
  int halves;
};

/// Finds short ways to write the polynomials in a formula.
class BracketWriter {
 public:
  explicit BracketWriter(ProcessField& field) : field_(field), fractions_(field.fractions()) {}

  /// Each factor in the invariants that suit it, and collected in powers of a mass or of the
  /// denominators where that is shorter.
  Expr product(const Rational& number, std::vector<Factor> factors) const;

  /// pi, the parameters, the invariants, functions, and then brackets by their size.
  Expr sorted(const Expr& formula) const;

 private:
  /// The forms of a formula that are compared have many of their polynomials in common.
  template <class Value>
  class Memo {
   public:
    template <class Compute>
    Value of(const std::vector<Polynomial>& key, const Compute& compute) {
      auto& bucket = known_[{key.back().size(), key.back().degrees()}];
      for (const auto& [known, value] : bucket) {
        if (known == key) return value;
      }
      Value value = compute();
      return bucket.emplace_back(key, std::move(value)).second;
    }

   private:
    std::map<std::pair<std::size_t, std::vector<int>>,
             std::vector<std::pair<std::vector<Polynomial>, Value>>>
        known_;
  };

  Polynomial with_fewest_terms(const Polynomial& polynomial) const;
  void join_mirror_images(std::vector<Factor>& factors) const;
  Expr shortest(const Polynomial& polynomial, const std::vector<Polynomial>& poles) const;
  std::optional<Expr> in_powers_of(const Polynomial& polynomial, const Polynomial& first,
                                   const Polynomial& second) const;
  Expr collected(const Polynomial& polynomial) const;
  Expr factorised(const Polynomial& polynomial, bool collect) const;
  Expr expanded(const Polynomial& polynomial) const;

  ProcessField& field_;
  FractionField& fractions_;
  mutable Memo<Polynomial> fewest_terms_;
  mutable Memo<Expr> shortest_;
  mutable Memo<Expr> factorised_;
};

/// What "shorter" means.
std::size_t printed_length(const Expr& formula);

}  // namespace helicheck
