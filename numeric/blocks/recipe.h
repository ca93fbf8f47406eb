#pragma once

#include "numeric/blocks/blocks.h"
#include "numeric/blocks/vertices.h"

namespace helicheck::blocks {

/// The choices behind make_blocks. Checks vary them to show what an amplitude does not depend on.
struct Recipe {
  std::vector<HandVertex> vertices;
  ExternalVectors external_vectors = ExternalVectors::polarisation_vectors;
  /// Whether the numerator of a single graviton has its p p/m^2 terms. That of a tower never has.
  bool full_numerator = true;
};

std::unique_ptr<MatrixElement> make_from_recipe(const Model& model, const Process& process,
                                                const Recipe& recipe);

}  // namespace helicheck::blocks
