#pragma once

#include <string>
#include <string_view>

#include "model/parameters.h"

/// Formulas as they are printed, or typed in LaTeX.
///
/// Greek letters, subscripts and superscripts are spelled out, \frac and roots get parentheses, and
/// factors that stand side by side get their "*". What books read in two ways, such as 1/2s and
/// sin theta/2, is refused.
namespace helicheck {

/// The same formula as parse_formula() reads it. Text that is in that form already stays as it is,
/// and so do mistakes, which are left to the parser. A name of the `parameters` is never split.
std::string from_typeset_text(std::string_view text, const Parameters& parameters,
                              const std::string& place);

}  // namespace helicheck
