#pragma once

#include <vector>

#include "symbolic/formula/process_field.h"

namespace helicheck {

/// Runs a program on the fractions of a field. It stops with FormulaTooLarge as soon as a forecast
/// says that it would go beyond the limit of operations, or give a text that nobody can use.
std::vector<Fraction> multiplied_out(const ScalarProgram& program, ProcessField& field);

}  // namespace helicheck
