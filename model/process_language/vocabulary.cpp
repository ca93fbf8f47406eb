#include "model/process_language/vocabulary.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "base/ascii.h"
#include "base/error.h"
#include "base/text.h"
#include "model/particle_names.h"

namespace helicheck {
namespace {

using Choices = std::vector<ParticleChoice>;

/// Longer words are not searched for several names.
constexpr std::size_t longest_joined_word = 64;

/// Takes one state off the front of a label. Fermions count in halves, as in MadGraph, unless the
/// half is written out.
std::optional<int> take_helicity(std::string_view& label, bool is_fermion) {
  const int unit = is_fermion ? 1 : 2;
  const char first = ascii::to_lower(label.front());
  if (first == 'l' || first == 'r') {
    label.remove_prefix(1);
    return first == 'l' ? -unit : unit;
  }
  const int sign = first == '-' ? -1 : 1;
  const bool has_sign = first == '-' || first == '+';
  if (has_sign) label.remove_prefix(1);
  // In "+0" and "-0" the zero is a state of its own.
  if (label.empty() || !ascii::is_digit(label.front()) || (has_sign && label.front() == '0'))
    return has_sign ? std::optional(sign * unit) : std::nullopt;
  const int number = sign * (label.front() - '0');
  const bool halved = label.substr(1).starts_with("/2");
  label.remove_prefix(halved ? 3 : 1);
  return halved ? number : number * unit;
}

}  // namespace

Vocabulary::Vocabulary(const Model& model, std::string place)
    : model_(model), place_(std::move(place)) {
  std::vector<int> partons{21, 2, 4, 1, 3, -2, -4, -1, -3};
  if (const auto bottom = model.find_pdg(5); bottom && model.particles[*bottom].massless())
    partons.insert(partons.end(), {5, -5});
  define_by_codes("p", partons);
  define_by_codes("j", partons);
  define_by_codes("l+", {-11, -13});
  define_by_codes("l-", {11, 13});
  define_by_codes("vl", {12, 14, 16});
  define_by_codes("vl~", {-12, -14, -16});
  ParticleChoice all{{}, true};
  for (int particle = 0; particle < std::ssize(model.particles); ++particle) {
    if (!model.particles[particle].is_goldstone) all.particles.push_back(particle);
  }
  multiparticles_["all"] = all;

  std::set<std::string> orders{"QCD", "QED", weighted_order};
  for (const auto& [name, most] : model.expansion_orders) orders.insert(name);
  for (const Vertex& vertex : model.vertices) {
    for (const auto& [name, power] : vertex.orders) orders.insert(name);
  }
  orders_.assign(orders.begin(), orders.end());
}

void Vocabulary::define_by_codes(const std::string& name, const std::vector<int>& codes) {
  ParticleChoice choice{{}, true};
  for (const int code : codes) {
    if (const auto particle = model_.find_pdg(code)) choice.particles.push_back(*particle);
  }
  if (!choice.particles.empty()) multiparticles_[name] = choice;
}

void Vocabulary::define(std::string_view statement) {
  const std::string spaced =
      replaced(replaced(replaced(statement, "=", " = "), "/", " / "), "|", " | ");
  std::vector<std::string_view> parts = words(spaced);
  if (parts.size() > 1 && parts[1] == "=") parts.erase(parts.begin() + 1);
  if (parts.size() < 2 || parts[0].find_first_of("=/|>$,@()[]{}<!") != std::string_view::npos)
    throw InputError(place_, "expected a name and its particles, as in \"define q = u d\"");
  if (model_.find_particle(parts[0])) {
    throw InputError(place_, fmt::format("{} is a particle, so it cannot name a multiparticle",
                                         quoted_text(parts[0])));
  }
  ParticleChoice defined{{}, true};
  bool removing = false;
  int names = 0;
  int bars = 0;
  for (const std::string_view part : std::vector(parts.begin() + 1, parts.end())) {
    removing = removing || part == "/";
    bars += part == "|" ? 1 : 0;
    if (part == "/" || part == "|") continue;
    const auto choice = find(part);
    if (!choice) refuse(std::string(part));
    names += removing ? 0 : choice->is_either ? 1 : static_cast<int>(choice->particles.size());
    defined.is_either = defined.is_either || bars > 0 || choice->is_either;
    for (const int particle : choice->particles) {
      if (removing) {
        std::erase(defined.particles, particle);
      } else if (std::ranges::count(defined.particles, particle) == 0) {
        defined.particles.push_back(particle);
      }
    }
  }
  if (defined.particles.empty())
    throw InputError(place_, fmt::format("{} is defined as no particle", quoted_text(parts[0])));
  if (defined.is_either && names != bars + 1)
    throw InputError(place_, "in a definition with '|', one particle stands on each side of it");
  multiparticles_[lowercase(parts[0])] = std::move(defined);
}

std::optional<ParticleChoice> Vocabulary::find(std::string_view name) const {
  if (const auto own = model_.find_particle(name)) return ParticleChoice{{*own}};
  for (const std::string& spelling : {std::string(name), in_ascii_spelling(name)}) {
    const auto several = multiparticles_.find(lowercase(spelling));
    if (several != multiparticles_.end()) return several->second;
  }
  const auto particle = particle_spelled(model_, name);
  return particle ? std::optional(ParticleChoice{{*particle}}) : std::nullopt;
}

/// A particle and its antiparticle, or twice the same: "tt~", "ttbar", "gg", "jj". Any other
/// letters in a row might as well be a name that the model lacks.
std::optional<Choices> Vocabulary::read_pair(const std::string& word) const {
  for (std::size_t cut = 1; cut < word.size() && !ascii::is_digit(word.back()); ++cut) {
    const auto first = find(word.substr(0, cut));
    const auto second = first ? find(word.substr(cut)) : std::nullopt;
    if (!second) continue;
    std::vector<int> conjugates = first->particles;
    for (int& particle : conjugates) particle = model_.antiparticle(particle);
    if (std::ranges::is_permutation(conjugates, second->particles)) return Choices{*first, *second};
  }
  return std::nullopt;
}

/// Names of which all but the last end in a sign: "e+e-", "w+w-z".
std::optional<Choices> Vocabulary::read_signed_names(const std::string& word) const {
  constexpr std::string_view signs = "+-~";
  Choices choices;
  for (std::size_t start = 0; start < word.size();) {
    const std::size_t end = word.find_first_not_of(signs, word.find_first_of(signs, start));
    const std::string piece = word.substr(start, end - start);
    if (const auto choice = ascii::is_digit(piece.front()) ? std::nullopt : find(piece)) {
      choices.push_back(*choice);
    } else if (const auto pair = read_pair(piece)) {
      choices.insert(choices.end(), pair->begin(), pair->end());
    } else {
      return std::nullopt;
    }
    start += piece.size();
  }
  return choices;
}

std::optional<Choices> Vocabulary::read(const std::string& word) const {
  if (const auto choice = find(word)) return Choices{*choice};
  if (word.size() < 2 || word.size() > longest_joined_word) return std::nullopt;
  if (word[0] >= '2' && word[0] <= '9' && !ascii::is_digit(word[1])) {
    if (const auto choice = find(word.substr(1))) return Choices(word[0] - '0', *choice);
  }
  // The letter gamma is a name wherever it stands.
  const std::string apart = replaced(word, "\u03B3", " \u03B3 ");
  Choices choices;
  for (const std::string_view piece : words(apart)) {
    const auto more = read_signed_names(in_ascii_spelling(piece));
    if (!more || more->empty()) return std::nullopt;
    choices.insert(choices.end(), more->begin(), more->end());
  }
  return choices;
}

Choices Vocabulary::names_in(std::string word, bool touches_arrow) const {
  const std::string written = word;
  for (int shaft = 0; shaft <= (touches_arrow ? 2 : 0); ++shaft) {
    if (auto choices = read(word)) return std::move(*choices);
    if (!word.ends_with('-')) break;
    word.pop_back();
  }
  refuse(written);
}

void Vocabulary::refuse(const std::string& word) const {
  std::string message = unknown_particle(model_, word);
  if (word.size() > 2 && std::ranges::all_of(word, ascii::is_digit))
    message += ". If this was $$, put the process in single quotes";
  for (std::size_t cut = 1; cut < std::min(word.size(), longest_joined_word); ++cut) {
    if (ascii::is_digit(word.back()) || !find(word.substr(0, cut)) || !find(word.substr(cut)))
      continue;
    message += fmt::format(". For two particles, write {}",
                           quoted_text(word.substr(0, cut) + ' ' + word.substr(cut)));
    break;
  }
  throw InputError(place_, message);
}

std::optional<std::string> Vocabulary::find_order(std::string_view name) const {
  const auto order = std::ranges::find(orders_, lowercase(name),
                                       [](const std::string& known) { return lowercase(known); });
  return order == orders_.end() ? std::nullopt : std::optional(*order);
}

Polarisation Vocabulary::polarisation(int particle, std::string_view label, bool decays) const {
  const Particle& polarised = model_.particles[particle];
  const std::string where = quoted_text(fmt::format("{}{{{}}}", polarised.name, label));
  if (polarised.spin == Spin::scalar)
    throw InputError(place_, fmt::format("{}: a scalar has no polarisation", where));
  const std::vector<int> possible =
      decays ? all_helicities_of(polarised.spin) : polarised.helicities();
  const bool is_vector = polarised.spin == Spin::vector;
  std::set<int> states;
  bool auxiliary = false;
  bool understood = true;
  for (std::string_view piece : words(label, ", ")) {
    while (understood && !piece.empty()) {
      const char letter = ascii::to_lower(piece.front());
      if (is_vector && letter == 't') {
        states.insert({-2, 2});
        piece.remove_prefix(1);
      } else if (is_vector && letter == 'a') {
        auxiliary = true;
        piece.remove_prefix(1);
      } else if (const auto state = take_helicity(piece, polarised.is_fermion())) {
        states.insert(*state);
      } else {
        understood = false;
      }
    }
  }
  if (understood && auxiliary && !decays) {
    throw InputError(place_,
                     fmt::format("{}: only a vector that decays has the auxiliary state", where));
  }
  Polarisation found{{states.begin(), states.end()}, auxiliary};
  if (understood && !found.empty() && std::ranges::includes(possible, states)) return found;
  std::vector<std::string> names;
  names.reserve(possible.size());
  for (const int state : possible)
    names.push_back((state > 0 ? "+" : "") + fraction(state, 2).get_str());
  throw InputError(place_,
                   fmt::format("{}: expected helicities among {}{}", where, joined(names, ", "),
                               is_vector ? (decays ? ", or L, R, T or A" : ", or L, R or T")
                               : polarised.spin == Spin::fermion ? ", or L or R"
                                                                 : ""));
}

}  // namespace helicheck
