#include "model/particle_names.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <map>
#include <vector>

#include "base/ascii.h"
#include "base/error.h"
#include "base/text.h"

namespace helicheck {
namespace {

/// PDG codes, by names in lower case and without underscores.
const std::map<std::string, int>& usual_spellings() {
  static const std::map<std::string, int> codes{
      {"down", 1},    {"up", 2},      {"strange", 3},   {"charm", 4},  {"bottom", 5},
      {"top", 6},     {"e-", 11},     {"electron", 11}, {"e+", -11},   {"positron", -11},
      {"nue", 12},    {"ve", 12},     {"mu-", 13},      {"muon", 13},  {"muon-", 13},
      {"mu+", -13},   {"muon+", -13}, {"numu", 14},     {"vmu", 14},   {"tau-", 15},
      {"tau+", -15},  {"nutau", 16},  {"vtau", 16},     {"gluon", 21}, {"gamma", 22},
      {"photon", 22}, {"z0", 23},     {"w+", 24},       {"w-", -24},   {"higgs", 25}};
  return codes;
}

/// The names that MadGraph puts in the place of a model's own, for the particles of two Higgs
/// doublets and of supersymmetry.
std::optional<int> code_in_madgraph(std::string name) {
  constexpr int left = 1'000'000;
  constexpr int right = 2'000'000;
  static const std::map<std::string, int> codes{{"h1", 25},
                                                {"h2", 35},
                                                {"h3", 36},
                                                {"h+", 37},
                                                {"dl", left + 1},
                                                {"ul", left + 2},
                                                {"sl", left + 3},
                                                {"cl", left + 4},
                                                {"b1", left + 5},
                                                {"t1", left + 6},
                                                {"dr", right + 1},
                                                {"ur", right + 2},
                                                {"sr", right + 3},
                                                {"cr", right + 4},
                                                {"b2", right + 5},
                                                {"t2", right + 6},
                                                {"el+", -left - 11},
                                                {"mul+", -left - 13},
                                                {"ta1+", -left - 15},
                                                {"er+", -right - 11},
                                                {"mur+", -right - 13},
                                                {"ta2+", -right - 15},
                                                {"sve", left + 12},
                                                {"svm", left + 14},
                                                {"svt", left + 16},
                                                {"go", left + 21},
                                                {"n1", left + 22},
                                                {"n2", left + 23},
                                                {"n3", left + 25},
                                                {"n4", left + 35},
                                                {"x1+", left + 24},
                                                {"x2+", left + 37}};
  const bool is_negative = name.ends_with('-');
  if (is_negative) name.back() = '+';
  const auto found = codes.find(name);
  if (found == codes.end()) return std::nullopt;
  return is_negative ? -found->second : found->second;
}

std::optional<int> by_plain_name(const Model& model, const std::string& name) {
  if (const auto found = model.find_particle(name)) return found;
  if (const auto code = code_in_madgraph(lowercase(name))) return model.find_pdg(*code);
  const auto usual = usual_spellings().find(replaced(lowercase(name), "_", ""));
  return usual == usual_spellings().end() ? std::nullopt : model.find_pdg(usual->second);
}

/// The name without what marks an antiparticle, if it has such a mark.
std::optional<std::string> unbarred(const std::string& name) {
  const std::string lower = lowercase(name);
  for (const std::string_view end : {"_bar", "bar", "~"}) {
    if (lower.ends_with(end)) return name.substr(0, name.size() - end.size());
  }
  for (const std::string_view start : {"anti-", "anti_", "anti"}) {
    if (lower.starts_with(start)) return name.substr(start.size());
  }
  // The bar stands over the first letter, as in nu~_e.
  if (std::ranges::count(name, '~') == 1 && lower.starts_with("nu~"))
    return replaced(name, "~", "");
  return std::nullopt;
}

bool is_pdg_code(std::string_view name) {
  if (name.starts_with('-')) name.remove_prefix(1);
  return !name.empty() && std::ranges::all_of(name, ascii::is_digit);
}

/// Whether one letter is doubled, left out, or exchanged with the next. A changed letter or digit
/// mostly names another particle, and so does any change of a short name.
bool is_slip_for(const std::string& name, const std::string& known) {
  if (std::min(name.size(), known.size()) < 3) return false;
  for (std::size_t i = 0; i < known.size(); ++i) {
    if (!ascii::is_letter(known[i])) continue;
    std::string exchanged = known;
    if (i + 1 < known.size()) std::swap(exchanged[i], exchanged[i + 1]);
    if (name == exchanged || name == std::string(known).insert(i, 1, known[i]) ||
        (i > 0 && name == std::string(known).erase(i, 1))) {
      return true;
    }
  }
  return false;
}

std::vector<std::string> likely_names(const Model& model, const std::string& name) {
  std::vector<std::string> names;
  const auto add = [&](std::optional<int> particle) {
    if (particle && std::ranges::count(names, model.particles[*particle].name) == 0)
      names.push_back(model.particles[*particle].name);
  };
  for (const char* sign : {"-", "+"}) add(particle_spelled(model, name + sign));
  const std::string lower = lowercase(name);
  if (lower == "graviton") add(only_graviton(model));
  if (lower == "nu" || lower == "neutrino") {
    for (const int code : {12, 14, 16}) add(model.find_pdg(code));
  }
  if (!names.empty()) return names;
  for (int particle = 0; particle < std::ssize(model.particles); ++particle) {
    if (is_slip_for(lower, lowercase(model.particles[particle].name))) add(particle);
  }
  for (const auto& [spelling, code] : usual_spellings()) {
    if (is_slip_for(lower, spelling)) add(model.find_pdg(code));
  }
  return names;
}

}  // namespace

std::string in_ascii_spelling(std::string_view name) {
  static constexpr std::array<std::pair<const char*, const char*>, 14> letters{{{"\u03BC", "mu"},
                                                                                {"\u00B5", "mu"},
                                                                                {"\u03C4", "tau"},
                                                                                {"\u03BD", "nu"},
                                                                                {"\u03B3", "gamma"},
                                                                                {"\u03C6", "phi"},
                                                                                {"\u207A", "+"},
                                                                                {"\u207B", "-"},
                                                                                {"\u2070", "0"},
                                                                                {"\u2091", "e"},
                                                                                {"\u0304", "~"},
                                                                                {"\u0305", "~"},
                                                                                {"\u016B", "u~"},
                                                                                {"^", ""}}};
  std::string result(name);
  for (const auto& [letter, spelled] : letters) result = replaced(result, letter, spelled);
  return result;
}

std::optional<int> particle_spelled(const Model& model, std::string_view name) {
  if (const auto found = model.find_particle(name)) return found;
  const std::string plain = in_ascii_spelling(plain_signs(name));
  if (const auto found = by_plain_name(model, plain)) return found;
  const auto stem = unbarred(plain);
  const auto particle = stem && !is_pdg_code(*stem) ? by_plain_name(model, *stem) : std::nullopt;
  if (!particle || model.antiparticle(*particle) == *particle) return std::nullopt;
  return model.antiparticle(*particle);
}

std::string unknown_particle(const Model& model, std::string_view name) {
  const std::string start = "unknown particle " + quoted_text(name);
  const std::string end = "in the model " + model.request.name;
  if (is_pdg_code(name)) return fmt::format("{} {}: none has this PDG code", start, end);
  std::vector<std::string> likely = likely_names(model, std::string(name));
  if (likely.empty())
    return fmt::format("{} {}: 'helicheck model' lists its particles", start, end);
  for (std::string& other : likely) other = quoted_text(other);
  return fmt::format("{} (did you mean {}?) {}", start, joined(likely, " or "), end);
}

}  // namespace helicheck
