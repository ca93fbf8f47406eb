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

template <Real R>
using VertexLegs = std::vector<VertexLeg<R>>;

/// A value for each combination of the modes of the legs, the last leg running fastest.
template <Real R>
using ModeTable = std::vector<Complex<R>>;

/// The vertex function of a term, without coupling and colour.
template <Real R>
ModeTable<R> vertex_function(const Term& term, const VertexLegs<R>& legs, Values& values);

}  // namespace helicheck::blocks
