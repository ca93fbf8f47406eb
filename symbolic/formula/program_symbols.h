#pragma once

#include "base/error.h"
#include "symbolic/formula/process_field.h"

namespace helicheck {

/// What a ScalarProgram needs to run on the fractions of a field.
class ProgramSymbols {
 public:
  explicit ProgramSymbols(ProcessField& field) : field_(field) {}

  Fraction input(const ScalarInput& input) {
    const Complex<Fraction> value = field_.of(field_.invariants().formula_of(input));
    const Fraction& part = input.kind == ScalarInput::Kind::imaginary_part ? value.im : value.re;
    // Factorised couplings stay outside of the polynomials.
    return input.legs.empty() ? field_.fractions().factored(part) : part;
  }

  Fraction reciprocal(const Fraction& x) {
    if (x.is_zero()) throw PoleError("|M|^2 has a pole for all momenta of this process");
    return field_.deferred_reciprocal(x);
  }

  Complex<Fraction> tower(const Fraction& p2) { return field_.tower(p2); }

 private:
  ProcessField& field_;
};

}  // namespace helicheck
