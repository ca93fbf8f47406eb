#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>

#include "numeric/matrix_element.h"

namespace helicheck {

enum class Method : std::uint8_t {
  currents,
  traces,
  blocks,
  /// Blocks, with spinor products in place of the polarisation vectors.
  blocks_spinors,
  /// The textbook's formula, by GiNaC's own traces.
  ginac,
};

/// As the command line spells it.
std::string to_string(Method method);

/// Whether the method runs in balls. The digits of the others rest on two precisions agreeing.
constexpr bool proves_digits(Method method) { return method == Method::currents; }

/// Why a check leaves the method out, unless it is asked to be `full`: it would take long.
std::optional<std::string> postponed(Method method, const Process& process, bool full);

std::unique_ptr<MatrixElement> make_matrix_element(Method method, const Model& model,
                                                   const Process& process);

/// Throws what the method would throw for the process as a whole, as for its size.
void require_evaluable(Method method, const Model& model, const Process& process);

}  // namespace helicheck
