#pragma once

#include <optional>
#include <set>
#include <string>
#include <vector>

#include "model/process.h"

/// A model drops each parameter that is zero, so a term of a formula that has one would go
/// unchecked. In a formula the value of a symbol does not matter, and any other will do.
namespace helicheck {

/// The model loaded again, with other values for the inputs that keep one of `names` from being a
/// symbol, and for a mass among them that leaves the decay closed. An input that the user gave
/// keeps its value. Nothing if no input has to change.
std::optional<Model> with_named_symbols(const Model& model, const Process& process,
                                        const std::set<std::string>& names);

/// Those of `names` that are parameters with the value zero.
std::vector<std::string> zero_parameters(const Model& model, const std::set<std::string>& names);

/// Refuses a decay, or a fusion into one particle, that its masses forbid, and names the mass to
/// set.
void require_open(const Model& model, const Process& process);

}  // namespace helicheck
