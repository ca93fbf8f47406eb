#pragma once

#include <array>
#include <cstddef>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "base/text_decoder.h"

namespace helicheck {

/// An <event> of a Les Houches file.
struct LesHouchesEvent {
  struct Entry {
    int code = 0;
    /// -1 is incoming, 1 outgoing, and 2 an intermediate particle whose mass is to be preserved.
    int status = 0;
    /// Positions in the event, from 1; 0 for none.
    std::array<int, 2> mothers{};
    /// E px py pz, as written.
    std::array<std::string_view, 4> momentum;
    /// Empty if the line ends before it.
    std::string_view mass;
  };
  std::vector<Entry> entries;
  std::size_t line = 0;
};

/// Passes the events to `sink` one by one, in constant memory, and gives warnings. The text of an
/// event lasts only for that call.
std::vector<std::string> read_les_houches(const TextBlocks& blocks, const std::string& name,
                                          const std::function<void(const LesHouchesEvent&)>& sink);

}  // namespace helicheck
