#pragma once

#include <vector>

#include "model/values.h"
#include "numeric/blocks/lines.h"
#include "numeric/blocks/vertices.h"

namespace helicheck::blocks {

template <Real R>
struct VertexLeg {
  /// Incoming.
  const Vector<R>& momentum;
  const Modes<R>& modes;
};

/// The vertex function of a term, without coupling and colour, on every combination of the modes of
/// its legs. The last leg runs fastest.
template <Real R>
std::vector<Complex<R>> vertex_function(const Term& term, const std::vector<VertexLeg<R>>& legs,
                                        Values& values);

}  // namespace helicheck::blocks
