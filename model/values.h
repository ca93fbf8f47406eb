#pragma once

#include <functional>
#include <map>
#include <string>

#include "base/multiprecision.h"
#include "model/expr.h"
#include "model/functions.h"
#include "model/parameters.h"

namespace helicheck {

/// Whether `name` with so many arguments has a value: the functions of model/functions.h, and
/// "if", "and" and "or", which as in Python evaluate only the operands that they need.
bool is_known_function(const std::string& name, std::size_t arguments);

/// Every branch and every side of a cut is taken on a proved decision, or else it is Undecided.
ExactComplex exact_value(const Expr& expr,
                         const std::function<ExactComplex(const std::string&)>& symbol_value);

/// The error that tells the user which formula it is.
InputError undecided_formula(const std::string& name, const Expr& formula, const std::string& place,
                             const Undecided& cause);

/// The value of a formula at the working precision.
Complex<Mp> evaluate(const Expr& expr,
                     const std::function<Complex<Mp>(const std::string&)>& symbol_value);

/// The values of a model's parameters, and of formulas in them. Each parameter is computed on first
/// use, so keep one Values to one thread. `parameters` must outlive it.
class Values {
 public:
  explicit Values(const Parameters& parameters) : parameters_(&parameters) {}

  ExactComplex exact(const Expr& expr);

  /// With every digit of the working precision, however the terms cancel. An exact zero is 0.
  Complex<Mp> of(const Expr& expr);
  Mp real(const Expr& expr);
  Mp named(const std::string& name);

 private:
  const ExactComplex& parameter(const std::string& name);

  const Parameters* parameters_;
  std::map<std::string, ExactComplex> known_;
  Encloser encloser_;
};

}  // namespace helicheck
