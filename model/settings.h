#pragma once

#include <string_view>

#include "model/model.h"

namespace helicheck {

/// Reads NAME=VALUE.
Setting parse_setting(std::string_view text);

/// The exact value of a number or of arithmetic on numbers, such as 1/128.
Rational parse_exact_value(std::string_view text, std::string_view place);

/// Sets one input parameter, or kk_sum.
void apply_setting(Model& model, const Setting& setting);

}  // namespace helicheck
