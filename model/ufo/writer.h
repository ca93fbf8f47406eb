#pragma once

#include <map>
#include <string>

#include "model/model.h"

namespace helicheck::ufo {

/// The files of the model as a UFO, by name, with a param_card.dat. Inputs that no vertex, mass or
/// width uses are left out, and so is a sum over towers. A model with anything unsupported is
/// refused.
std::map<std::string, std::string> model_files(const Model& model);

}  // namespace helicheck::ufo
