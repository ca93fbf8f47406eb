#pragma once

#include <map>
#include <vector>

#include "analysis/explicit_rule.h"

namespace helicheck {

/// The rules for each list of particles, with all their terms in one vertex.
std::map<std::vector<int>, Vertex> merged_rules(const std::vector<Vertex>& rules);

/// A rule at random momenta of size 1 that add up to zero, and at random wave functions. The same
/// seed gives the same point.
Complex<Mp> rule_at_random(const Model& model, const Vertex& rule, Values& values,
                           std::uint64_t seed);

/// What its terms would come to if nothing cancelled.
Mp size_of_terms(const Vertex& rule, Values& values);

}  // namespace helicheck
