#pragma once

#include <optional>
#include <string>
#include <vector>

#include "model/process.h"
#include "src/command.h"

namespace helicheck {

/// If the user chose no model, and the default one changes the result.
std::optional<std::string> note_on_model(const Arguments& arguments, const Model& model,
                                         const Process& process);

/// That, and the notes on the average over the spins of the beams.
std::vector<std::string> notes_on_me2(const Arguments& arguments, const Model& model,
                                      const Process& process);

}  // namespace helicheck
