#pragma once

#include <map>
#include <string>
#include <vector>

#include "model/model.h"

namespace helicheck::ufo {

/// The files of the model as a UFO, by name, with a param_card.dat. Inputs that no vertex, mass or
/// width uses are left out, and so is a sum over towers. A model with anything unsupported is
/// refused.
std::map<std::string, std::string> model_files(const Model& model);

/// The names of the vertices that the format can state but MadGraph cannot evaluate: four or more
/// fermions of which one is a Majorana fermion, or whose chains do not all join an odd to an even
/// leg.
std::vector<std::string> beyond_madgraph(const Model& model);

}  // namespace helicheck::ufo
