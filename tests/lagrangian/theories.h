#pragma once

#include <string>

#include "model/lagrangian/theory.h"

namespace helicheck::test {

/// As if the text were the file t.lag.
lag::Theory theory_of(const std::string& text);

/// With its vertices, also those that are zero by default.
Model derived_model(const std::string& text);

}  // namespace helicheck::test
