#pragma once

#include <optional>

#include "symbolic/algebra/subexpression.h"
#include "symbolic/formula/process_field.h"

/// Compares formulas without multiplying them out, by their exact values modulo random primes.
///
/// Symbols, roots and functions are taken into the field, as for the algebra. Its variables get
/// random residues, for which each square root exists. A difference that is not zero vanishes at
/// such a point with a probability of about its degree over the prime (the lemma of Schwartz and
/// Zippel). The primes have 62 bits and are drawn from the text of the given formula, so that none
/// of its numbers can be a multiple of them by design.
namespace helicheck {

/// derived/given if that is a fraction of two integers below 10^9; 1 if both are zero.
std::optional<Rational> ratio_of_residues(ProcessField& field, const AbbreviatedFormula& derived,
                                          const Expr& given);

}  // namespace helicheck
