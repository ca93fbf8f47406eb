#pragma once

#include "symbolic/algebra/subexpression.h"
#include "symbolic/formula/process_field.h"

/// A formula that is too long to multiply out, as a chain of named subexpressions.
///
/// Only the couplings, the products of momenta and the propagators are worked out as fractions.
/// They are the leaves of an ExpressionGraph, on which the rest of the program runs. So the time
/// and the text grow only in proportion to the program.
namespace helicheck {

/// The one output of the program. The subexpressions are called x1, x2, ..., or xx1, xx2, ... if
/// the model has such names.
AbbreviatedFormula abbreviated(const Model& model, ProcessField& field,
                               const ScalarProgram& program);

}  // namespace helicheck
