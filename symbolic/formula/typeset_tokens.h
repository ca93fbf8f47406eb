#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "model/parameters.h"

namespace helicheck {

/// A piece of a printed formula, in ASCII.
struct TypesetToken {
  enum class Kind : std::uint8_t {
    number,
    name,      ///< with its subscript
    open,      ///< ( [ {
    close,     ///< ) ] }
    power,     ///< ^ or **
    dot,       ///< a centred dot, between numbers or between momenta
    fraction,  ///< \frac
    sign,      ///< any other operator, also "if" and "and"
    end,
  };

  Kind kind = Kind::end;
  std::string text = {};
  /// Those before it.
  std::string blanks = {};
};

/// The last token is Kind::end. Throws an InputError for letters that could be one name or two.
std::vector<TypesetToken> typeset_tokens(std::string_view text, const Parameters& parameters);

/// What is left of a name when its letter case and its underscores do not count.
std::string bare_name(std::string_view name);

}  // namespace helicheck
