#pragma once

#include <map>
#include <string>

#include "model/values.h"

namespace helicheck {

/// The values of a model's parameters as text: an input exactly, all else with proved digits.
class ValueTexts {
 public:
  /// `parameters` must outlive it.
  ValueTexts(const Parameters& parameters, int digits)
      : parameters_(parameters), values_(parameters), digits_(digits) {}

  /// Of a parameter's symbol, or of a number.
  std::string of(const Expr& expr);

  /// By name: the bound of a part that was given as zero without being proved to vanish.
  const std::map<std::string, std::string>& bounds() const { return bounds_; }

 private:
  const Parameters& parameters_;
  Values values_;
  Encloser encloser_;
  int digits_;
  std::map<std::string, std::string> bounds_;
};

/// Those of a decimal; 0 for zero or a fraction such as 1/3.
int significant_digits(const Rational& number);

}  // namespace helicheck
