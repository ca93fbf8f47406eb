#include "model/momenta/momenta_file.h"

#include <fmt/core.h>

#include <cstdint>
#include <filesystem>
#include <utility>

#include "base/error.h"
#include "base/limits.h"
#include "base/text.h"
#include "model/momenta/formats.h"

namespace helicheck {
namespace {

enum class MomentaFormat : std::uint8_t { json, les_houches, madgraph, table };

/// Enough to tell the format. MadGraph prints every parameter of its model before the first point.
std::string opening_of(const TextBlocks& blocks) {
  constexpr std::size_t telling_bytes = std::size_t{256} << 10;
  std::string opening;
  for (std::string block; opening.size() < telling_bytes && !(block = blocks()).empty();)
    opening += block;
  return opening;
}

MomentaFormat format_of(std::string_view opening) {
  // JSON opens with a key; a table may open with a bracket too.
  const auto first = opening.find_first_not_of(" \t\n[");
  if (first != std::string_view::npos && opening[first] == '{') return MomentaFormat::json;
  const std::string lower = lowercase(opening);
  const auto has = [&](std::string_view mark) { return lower.find(mark) != std::string::npos; };
  if (has("<leshouchesevents") || has("</event")) return MomentaFormat::les_houches;
  return has("phase space point:") && has("matrix element =") ? MomentaFormat::madgraph
                                                              : MomentaFormat::table;
}

std::string whole_text(const TextBlocks& blocks, const std::string& name) {
  std::string text;
  for (std::string block; !(block = blocks()).empty(); text += block) {
    if (text.size() + block.size() > limits::file_bytes) {
      throw InputError(
          name, fmt::format("JSON is limited to {} MiB: use a table", limits::file_bytes >> 20));
    }
  }
  return text;
}

const Process& only_process(const EventSelection& selection, const std::string& name) {
  if (selection.processes().size() == 1) return selection.processes().front();
  throw InputError(name, "only Les Houches events say what their particles are: give one process");
}

void require_events_taken(const EventSelection& selection, const std::string& name, bool any) {
  if (any) return;
  if (selection.events() == 0) throw InputError(name, "holds no events");
  const std::vector<Process>& wanted = selection.processes();
  throw InputError(name, fmt::format("no event {}; the file has {}",
                                     wanted.empty() ? "can be evaluated"
                                     : wanted.size() == 1
                                         ? "is one of " + to_string(selection.model(), wanted[0])
                                         : "is of one of the processes",
                                     to_string(selection.skipped())));
}

}  // namespace

bool may_hold_events(const std::string& path) {
  std::error_code ignored;
  return !std::filesystem::is_regular_file(path, ignored) ||
         format_of(opening_of(text_blocks_of(path))) == MomentaFormat::les_houches;
}

std::vector<std::string> read_momenta(const TextBlocks& blocks, const std::string& name,
                                      EventSelection& selection, Numbers numbers,
                                      const PointSink& sink) {
  std::string opening = opening_of(blocks);
  if (opening.empty()) throw InputError(name, "holds no momenta: it is empty");
  const MomentaFormat format = format_of(opening);
  const TextBlocks all = [&] { return opening.empty() ? blocks() : std::exchange(opening, ""); };
  bool any = false;
  const PointSink checked = [&](FilePoint& point) {
    const Process& process = selection.processes()[point.process];
    if (std::ssize(point.momenta) != process.legs()) {
      throw InputError(point.place(name),
                       fmt::format("{} momenta, but {} has {} legs", point.momenta.size(),
                                   to_string(selection.model(), process), process.legs()));
    }
    any = true;
    sink(point);
  };
  Lines lines(all, name);
  switch (format) {
    case MomentaFormat::les_houches: {
      FilePoint point;
      auto warnings = read_les_houches(all, name, [&](const LesHouchesEvent& event) {
        if (selection.take(event, name, numbers, point)) checked(point);
      });
      require_events_taken(selection, name, any);
      return warnings;
    }
    case MomentaFormat::json:
      for (GivenPoint& given : points_in_json(parse_json(whole_text(all, name), name), name,
                                              selection.model(), only_process(selection, name))) {
        FilePoint point = file_point_of(std::move(given));
        checked(point);
      }
      break;
    case MomentaFormat::madgraph:
      only_process(selection, name);
      read_madgraph_output(lines, checked);
      break;
    case MomentaFormat::table:
      read_table(lines, only_process(selection, name).legs(), numbers, checked);
      break;
  }
  if (!any) throw InputError(name, "holds no momenta: expected one 'E px py pz' a line");
  return {};
}

}  // namespace helicheck
