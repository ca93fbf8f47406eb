#include "checks/reference/reference_file.h"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "base/error.h"
#include "base/multiprecision.h"
#include "base/text.h"
#include "base/text_file.h"
#include "model/built_in.h"
#include "model/formula_parser.h"
#include "model/width_scheme.h"

namespace helicheck {
namespace {

namespace fs = std::filesystem;

/// Other keys are left to the user, but a slip in one of these would drop part of the case.
void require_no_misspelling(const JsonValue& entry, const std::string& place) {
  const std::vector<std::string> keys{"source", "model",    "process",      "parameters",
                                      "points", "rtol",     "me2_formula",  "width_formula",
                                      "width",  "sigma_pb", "error_pb",     "sqrts",
                                      "cuts",   "card",     "polarisation", "width_scheme"};
  for (const JsonValue& member : entry.children) {
    const std::string key = lowercase(trimmed(member.key));
    if (std::ranges::find(keys, key) != keys.end()) continue;
    const auto meant = [&](const std::string& known) {
      return entry.find(known) == nullptr && is_misspelling(key, known);
    };
    if (std::ranges::any_of(keys, meant))
      throw InputError(place, unknown_name("key", member.key, keys));
  }
}

double tolerance_of(const JsonValue& entry, const std::string& place) {
  const Rational rtol = entry.at("rtol", place).number(place);
  if (rtol < integer_power(10, -300) || rtol >= 1)
    throw InputError(place, "rtol must lie between 1e-300 and 1");
  return rtol.get_d();
}

ReferenceCase::Points points_claim(const JsonValue& entry, const std::string& place) {
  ReferenceCase::Points claim{points_of(entry.at("points", place), place),
                              tolerance_of(entry, place)};
  if (claim.points.empty()) throw InputError(place, "the list of points is empty");
  for (const GivenPoint& point : claim.points) {
    if (!point.me2) throw InputError(point.place, "expected an object with the key 'me2'");
  }
  return claim;
}

ReferenceCase::CrossSection cross_section_claim(const JsonValue& entry, const std::string& place) {
  const auto number = [&](const char* key) {
    const double value = to_double(to_mp(entry.at(key, place).number(place)));
    // An interference may be negative.
    const bool has_sign = key == std::string_view("sigma_pb");
    if ((value < 0 && !has_sign) || !std::isfinite(value))
      throw InputError(
          place, fmt::format("{} must be finite{}", key, has_sign ? "" : ", and not negative"));
    return value;
  };
  ReferenceCase::CrossSection claim{
      number("sigma_pb"), number("error_pb"), entry.at("sqrts", place).number(place), {}};
  if (const JsonValue* cuts = entry.find("cuts")) {
    for (const JsonValue& cut : cuts->list(place)) claim.cuts.push_back(cut.string(place));
  }
  if (const JsonValue* polarisation = entry.find("polarisation")) {
    const auto& degrees = polarisation->list(place);
    if (degrees.size() != 2) throw InputError(place, "'polarisation' needs a value for each beam");
    claim.polarisation = {degrees[0].number(place), degrees[1].number(place)};
  }
  return claim;
}

decltype(ReferenceCase::claim) claim_of(const JsonValue& entry, const std::string& place) {
  std::vector<std::string> kinds{"points", "me2_formula", "width_formula", "width", "sigma_pb"};
  const std::string choices = joined(kinds, ", ");
  std::erase_if(kinds, [&](const std::string& kind) { return entry.find(kind) == nullptr; });
  if (kinds.size() != 1)
    throw InputError(place, fmt::format("a case needs exactly one of the keys {}", choices));
  const std::string& kind = kinds.front();
  if (kind == "points") return points_claim(entry, place);
  if (kind == "sigma_pb") return cross_section_claim(entry, place);
  if (kind == "width")
    return ReferenceCase::Width{entry.at(kind, place).number(place), tolerance_of(entry, place)};
  return ReferenceCase::Formula{
      parse_formula(entry.at(kind, place).string(place), fmt::format("{}, {}", place, kind)),
      kind == "width_formula"};
}

/// A path in a case is taken from the folder of its file, if something is there.
std::string located(const std::string& name, const std::string& file) {
  std::error_code ignored;
  const fs::path beside = fs::path(file).parent_path() / name;
  return fs::exists(beside, ignored) ? beside.string() : name;
}

ReferenceCase case_of(const JsonValue& entry, const std::string& file, int number) {
  ReferenceCase made{file, number};
  const std::string place = made.place();
  require_no_misspelling(entry, place);
  made.process = entry.at("process", place).string(place);
  const std::string model(trimmed(entry.at("model", place).string(place)));
  made.model.name = is_built_in(model) ? lowercase(model) : located(model, file);
  if (const JsonValue* legs = entry.find("legs")) {
    for (const JsonValue& code : legs->children) made.legs.push_back(code.text);
  }
  if (const JsonValue* source = entry.find("source")) made.source = source->string(place);
  if (const JsonValue* card = entry.find("card"))
    made.model.card = located(card->string(place), file);
  if (const JsonValue* scheme = entry.find("width_scheme"))
    made.model.width_scheme = width_scheme_named(scheme->string(place), place);
  if (const JsonValue* parameters = entry.find("parameters")) {
    if (parameters->kind != JsonValue::Kind::object)
      throw InputError(place, "'parameters' must be an object");
    for (const JsonValue& parameter : parameters->children) {
      made.model.settings.push_back(
          {std::string(trimmed(parameter.key)), std::string(trimmed(parameter.string(place)))});
    }
  }
  made.claim = claim_of(entry, place);
  return made;
}

}  // namespace

std::string ReferenceCase::place() const { return fmt::format("{}, case {}", file, number); }

std::vector<ReferenceCase> parse_reference(std::string_view text, const std::string& path) {
  const JsonValue document = parse_json(text, path);
  if (document.kind != JsonValue::Kind::list) return {case_of(document, path, 1)};
  if (document.children.empty()) throw InputError(path, "holds no case");
  std::vector<ReferenceCase> cases;
  cases.reserve(document.children.size());
  for (const JsonValue& entry : document.children)
    cases.push_back(case_of(entry, path, static_cast<int>(cases.size()) + 1));
  return cases;
}

std::vector<ReferenceCase> read_reference_file(const std::string& path) {
  return parse_reference(read_text_file(path), path);
}

}  // namespace helicheck
