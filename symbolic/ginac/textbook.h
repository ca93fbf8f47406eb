#pragma once

#include "model/process.h"

namespace helicheck {

/// Whether it is a process 1 -> 2 or 2 -> 2 of a built-in model.
bool textbook_knows(const Model& model, const Process& process);

/// |M|^2, summed and averaged, by GiNaC's own traces; Unsupported unless textbook_knows(). It is a
/// formula in s, t, u, the parameters and the tower sum D, and is not simplified.
Expr textbook_me2(const Model& model, const Process& process, bool with_widths);

}  // namespace helicheck
