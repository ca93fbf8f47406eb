#pragma once

#include <optional>
#include <string>
#include <vector>

#include "model/beam_helicity.h"

/// Remarks on conventions that a result is right in, but that a reader may not expect.
namespace helicheck {

/// For |M|^2: one for each beam that is averaged over two helicities though only one interacts.
std::vector<std::string> notes_on_average(const Model& model, const Process& process);

/// For a cross section: which helicities each beam of neutral fermions was taken to have.
std::vector<std::string> notes_on_beams(const Model& model, const Process& process,
                                        const GivenPolarisations& given);

/// For a user who chose no model, if the default one adds diagrams to those of the Standard Model.
std::optional<std::string> note_on_default_model(const Model& model, const Process& process);

/// For an integral: what "$" cuts out, and that a decay chain cuts out nothing.
std::vector<std::string> notes_on_resonances(const Model& model, const Process& process);

/// For |M|^2: that "$" does not change it.
std::optional<std::string> note_on_off_shell(const Process& process);

/// A sentence on why a process may have no diagram, or an empty text. `process` is null if the text
/// had multiparticles.
std::string hint_on_no_diagram(const Model& model, const Process* process);

}  // namespace helicheck
