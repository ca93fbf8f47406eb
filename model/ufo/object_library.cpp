#include "model/ufo/object_library.h"

#include <algorithm>
#include <map>
#include <string>
#include <utility>

#include "base/text.h"
#include "model/ufo/declarations.h"

namespace helicheck::ufo {
namespace {

const std::map<std::string_view, std::string_view>& ufo_classes() {
  static const std::map<std::string_view, std::string_view> table{
      {"Particle", "pdg_code name antiname spin color mass width texname antitexname charge"},
      {"Parameter", "name nature type value texname lhablock lhacode"},
      {"Vertex", "name particles color lorentz couplings"},
      {"Coupling", "name value order"},
      {"Lorentz", "name spins structure"},
      {"Function", "name arguments expression"},
      {"CouplingOrder", "name expansion_order hierarchy perturbative_expansion"},
      {"Decay", "particle partial_widths"},
      {"FormFactor", "name type value"},
      {"Propagator", "name numerator denominator"},
      {"Running", "name run_objects value"},
      {"CTVertex", "name particles color lorentz couplings type loop_particles"},
      {"CTCoupling", "name value order"},
      {"CTParameter", "name type value texname"},
  };
  return table;
}

/// Every number of a particle but these is an additive quantum number.
bool is_shared_with_antiparticle(const std::string& key, const Value& value) {
  if (value.kind != Value::Kind::number) return true;
  if (key == "color") return value.number == 1 || value.number == 8;
  return key == "spin" || key == "propagating" || lowercase(key).starts_with("goldstone") ||
         key == "mass" || key == "width";
}

}  // namespace

bool is_ufo_class(std::string_view name) { return ufo_classes().contains(name); }

std::vector<std::string_view> positional_arguments(std::string_view type) {
  return is_ufo_class(type) ? words(ufo_classes().at(type)) : std::vector<std::string_view>{};
}

bool constructs_objects(std::string_view source) {
  return std::ranges::any_of(ufo_classes(), [&](const auto& type) {
    const std::string name(type.first);
    return source.find(name + '(') != std::string::npos ||
           source.find(name + " (") != std::string::npos;
  });
}

Value antiparticle_of(const Value& particle, Declarations& declarations) {
  Value anti = particle;
  std::swap(anti.fields.at("name"), anti.fields.at("antiname"));
  if (anti.fields.contains("texname") && anti.fields.contains("antitexname"))
    std::swap(anti.fields.at("texname"), anti.fields.at("antitexname"));
  for (auto& [key, value] : anti.fields) {
    if (!is_shared_with_antiparticle(key, *value))
      value = declarations.keep({.kind = Value::Kind::number, .number = -value->number});
  }
  return anti;
}

}  // namespace helicheck::ufo
