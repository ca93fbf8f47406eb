#pragma once

#include <mutex>
#include <vector>

#include "base/limits.h"
#include "model/lagrangian/theory.h"

namespace helicheck::lag {

/// Every vertex of the theory, named V_1, V_2 ...: first those without gravity, by their number of
/// legs, and then their partners for each field of gravity in turn.
std::vector<Vertex> derive_vertices(const Theory& theory,
                                    std::size_t most_work = limits::lagrangian_work);

/// GiNaC is not thread-safe: whoever uses it holds this.
std::mutex& ginac_mutex();

}  // namespace helicheck::lag
