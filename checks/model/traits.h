#pragma once

#include <cstdint>
#include <vector>

#include "checks/model/tested_identity.h"

/// What a failure of an identity can be put down to.
namespace helicheck::laws {

/// A particle with its antiparticle, or an input.
struct Trait {
  enum class Kind : std::uint8_t { particle, input };
  Kind kind;
  int id;

  auto operator<=>(const Trait&) const = default;
};

Trait trait_of(const Model& model, int particle);

/// In rising order: the particles of the test, and the inputs of its operators of higher dimension,
/// or at the leading order those that were switched on. None unless it may fail on purpose.
std::vector<Trait> traits_of(const TestedIdentity& test, const InputValues& switched_on);

}  // namespace helicheck::laws
