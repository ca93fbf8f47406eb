#pragma once

#include <string>
#include <vector>

#include "base/error.h"
#include "base/exact/exact_real.h"

/// The functions that a formula may call, on exact complex numbers. They have the branch cuts of
/// Python's cmath. A zero has no sign here: on a cut, a function has Python's value for +0.
namespace helicheck {

using ExactComplex = Complex<ExactReal>;

/// A choice hangs on the sign of a number that is not proved to vanish, and that no precision
/// within reach tells from zero.
class Undecided : public InputError {
 public:
  using InputError::InputError;
};

inline bool is_finite(const ExactComplex& z) { return z.re.is_finite() && z.im.is_finite(); }
/// True only where it is proved.
inline bool is_zero(const ExactComplex& z) { return z.re.is_zero() && z.im.is_zero(); }
/// Python's truth of a finite number. It may be Undecided.
bool is_true(const ExactComplex& z);

/// The principal value.
ExactComplex complex_power(const ExactComplex& base, const ExactComplex& exponent);

/// Whether function_value() knows it: re im conj abs arg sign floor exp log gamma, the circular and
/// hyperbolic functions and their inverses, "not", and the comparisons.
bool has_function_value(const std::string& name, std::size_t arguments);

/// Not finite at a singularity, or if an argument is not. It may be Undecided.
ExactComplex function_value(const std::string& name, const std::vector<ExactComplex>& arguments);

}  // namespace helicheck
