#include "model/momenta/given_point.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/error.h"

namespace helicheck {
namespace {

bool is_case_of(const JsonValue& entry, const Model& model, const Process& process) {
  try {
    return parse_process(model, entry.at("process", "").string("")).particles == process.particles;
  } catch (const InputError&) {
    return false;  // a process of another model
  }
}

}  // namespace

std::vector<GivenPoint> points_in_json(const JsonValue& document, const std::string& name,
                                       const Model& model, const Process& process) {
  if (document.find("momenta") != nullptr)
    return points_of({.kind = JsonValue::Kind::list, .children = {document}}, name);
  if (document.kind == JsonValue::Kind::object) return points_of(document.at("points", name), name);
  const std::vector<JsonValue>& entries = document.list(name);
  if (entries.empty() || entries.front().find("momenta") != nullptr)
    return points_of(document, name);
  std::vector<GivenPoint> points;
  for (std::size_t i = 0; i < entries.size(); ++i) {
    if (entries[i].find("points") == nullptr) continue;
    if (entries.size() > 1 && !is_case_of(entries[i], model, process)) continue;
    std::ranges::move(
        points_of(*entries[i].find("points"), fmt::format("{}, case {}", name, i + 1)),
        std::back_inserter(points));
  }
  if (points.empty()) throw InputError(name, "no case has points of " + to_string(model, process));
  return points;
}

std::vector<GivenPoint> points_of(const JsonValue& points, const std::string& place) {
  std::vector<GivenPoint> result;
  for (const JsonValue& entry : points.list(place)) {
    GivenPoint point{.momenta = {}, .place = fmt::format("{}, point {}", place, result.size() + 1)};
    for (const JsonValue& row : entry.at("momenta", point.place).list(point.place)) {
      if (row.list(point.place).size() != 4)
        throw InputError(point.place, "a momentum must be [E, px, py, pz]");
      FourVector<Rational>& p = point.momenta.emplace_back();
      for (int mu = 0; mu < 4; ++mu) p[mu] = row.children[mu].number(point.place);
    }
    if (const JsonValue* me2 = entry.find("me2")) point.me2 = me2->number(point.place);
    result.push_back(std::move(point));
  }
  return result;
}

}  // namespace helicheck
