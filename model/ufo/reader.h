#pragma once

#include "model/inputs.h"
#include "model/model.h"

namespace helicheck::ufo {

struct ModelFile {
  /// With the inputs and in the gauge of the request, at tree level.
  Model model;
  CardContext context;
  GivenWidths widths;
};

/// Reads the folder or archive `request.name`. As in MadGraph, NAME-full leaves
/// restrict_default.dat out and NAME-x takes restrict_x.dat in its place.
ModelFile read_model(const ModelRequest& request);

/// Whether read_model would find something at that path.
bool names_a_file(const std::string& name);

}  // namespace helicheck::ufo
