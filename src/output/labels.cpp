#include "src/output/labels.h"

#include "base/text.h"

namespace helicheck {

std::string process_label(const Model& model, const Process& process) {
  static const std::map<std::string, std::string> symbols{
      {"a", "\u03B3"},   {"mu", "\u03BC"},       {"ta", "\u03C4"},
      {"ve", "\u03BDe"}, {"vm", "\u03BD\u03BC"}, {"vt", "\u03BD\u03C4"},
      {"phi", "\u03C6"}, {"grav", "G"},          {"w", "W"},
      {"z", "Z"}};
  static const std::map<char, std::string> marks{{'+', "\u207A"}, {'-', "\u207B"}, {'~', "\u0305"}};
  const std::string written = to_string(model, process);
  std::vector<std::string> pieces;
  for (const std::string_view word : words(written)) {
    const bool marked = marks.contains(word.back());
    std::string stem(word.substr(0, word.size() - (marked ? 1 : 0)));
    if (symbols.contains(stem)) stem = symbols.at(stem);
    pieces.push_back(word == ">"   ? "\u2192"
                     : word == "/" ? "\u2002without"
                     : marked      ? stem + marks.at(word.back())
                                   : stem);
  }
  return joined(pieces, " ");
}

}  // namespace helicheck
