#include "analysis/drawing/labels.h"

#include <algorithm>
#include <map>
#include <string_view>

#include "base/text.h"

namespace helicheck {

std::string process_label(const Model& model, const Process& process) {
  static const std::map<std::string, std::string> symbols{
      {"a", "\u03B3"},   {"mu", "\u03BC"},       {"ta", "\u03C4"},
      {"ve", "\u03BDe"}, {"vm", "\u03BD\u03BC"}, {"vt", "\u03BD\u03C4"},
      {"phi", "\u03C6"}, {"grav", "G"},          {"w", "W"},
      {"z", "Z"}};
  static const std::map<char, std::string> marks{{'+', "\u207A"}, {'-', "\u207B"}, {'~', "\u0305"}};
  constexpr std::string_view nu = "\u03BD";
  const std::string written = to_string(model, process);
  std::vector<std::string> pieces;
  for (const std::string_view word : words(written)) {
    // A decay chain puts brackets and commas around a name, and a polarisation follows it.
    const std::size_t start = std::min(word.find_first_not_of('('), word.size());
    const std::size_t end = std::min(word.find_first_of("{,)", start), word.size());
    std::string name(word.substr(start, end - start));
    const auto mark = name.empty() ? marks.end() : marks.find(name.back());
    if (mark != marks.end()) name.pop_back();
    if (symbols.contains(name)) name = symbols.at(name);
    if (mark != marks.end()) {
      // The bar of an antineutrino stands on the nu.
      const bool on_nu = mark->first == '~' && name.starts_with(nu);
      const std::size_t end_of_letters = name.find_last_not_of("0123456789") + 1;
      name.insert(on_nu                ? nu.size()
                  : mark->first == '~' ? end_of_letters
                                       : name.size(),
                  mark->second);
    }
    pieces.push_back(word == ">"   ? "\u2192"
                     : word == "/" ? "\u2002without"
                                   : std::string(word).replace(start, end - start, name));
  }
  return joined(pieces, " ");
}

}  // namespace helicheck
