#pragma once

#include <string_view>
#include <vector>

#include "model/ufo/value.h"

/// What the object_library.py of every UFO defines. That file is code, so it is not read.
namespace helicheck::ufo {

class Declarations;

bool is_ufo_class(std::string_view name);

/// The names of the arguments that a class takes by position.
std::vector<std::string_view> positional_arguments(std::string_view type);

/// Whether Python source holds a call of a UFO class.
bool constructs_objects(std::string_view source);

/// The result of particle.anti().
Value antiparticle_of(const Value& particle, Declarations& declarations);

}  // namespace helicheck::ufo
