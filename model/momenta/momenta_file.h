#pragma once

#include <string>
#include <vector>

#include "base/text_decoder.h"
#include "model/momenta/event_selection.h"

namespace helicheck {

/// Reads a momenta file in any of the formats of docs/momenta.md, and gives warnings. Only events
/// say what their particles are: for the other formats `selection` must have one process. Only JSON
/// is held in memory as a whole.
std::vector<std::string> read_momenta(const TextBlocks& blocks, const std::string& name,
                                      EventSelection& selection, Numbers numbers,
                                      const PointSink& sink);

/// Whether it is a Les Houches file, or a pipe, which cannot be looked into and then read.
bool may_hold_events(const std::string& path);

}  // namespace helicheck
