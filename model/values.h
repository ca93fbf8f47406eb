#pragma once

#include <functional>
#include <map>
#include <string>

#include "base/multiprecision.h"
#include "model/expr.h"
#include "model/parameters.h"

namespace helicheck {

/// Whether `name` with so many arguments has a value: re im conj abs arg exp log gamma sign, the
/// circular and hyperbolic functions and their inverses, comparisons, and, if.
bool is_known_function(const std::string& name, std::size_t arguments);

/// The value of a formula at the working precision.
Complex<Mp> evaluate(const Expr& expr,
                     const std::function<Complex<Mp>(const std::string&)>& symbol_value);

/// The values of a model's parameters at the working precision. Each is computed on first use, so
/// keep one Values to one precision and one thread. `parameters` must outlive it.
class Values {
 public:
  explicit Values(const Parameters& parameters) : parameters_(&parameters) {}

  Complex<Mp> of(const Expr& expr);
  Mp real(const Expr& expr) { return of(expr).re; }
  Mp named(const std::string& name) { return parameter(name).re; }

 private:
  const Complex<Mp>& parameter(const std::string& name);

  const Parameters* parameters_;
  std::map<std::string, Complex<Mp>> known_;
};

}  // namespace helicheck
