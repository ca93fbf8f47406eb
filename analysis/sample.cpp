#include "analysis/sample.h"

#include <fmt/core.h>

#include "analysis/file_sample.h"
#include "base/proved_digits.h"

namespace helicheck {
namespace {

std::string without_trailing_zeros(std::string number) {
  if (number.find('.') == std::string::npos) return number;
  const std::size_t exponent = std::min(number.find('e'), number.size());
  std::size_t end = number.find_last_not_of('0', exponent - 1);
  if (number[end] != '.') ++end;
  return number.erase(end, exponent - end);
}

}  // namespace

std::string Sample::place(std::size_t index) const {
  return file ? file->points.at(index).place(file->points.file())
              : fmt::format("point {}", index + 1);
}

Sample sample_at_angle(const Model& model, const Process& process, const Rational& sqrts,
                       const Rational& cosine) {
  const Point point = Kinematics(model, process).at_angle(sqrts, cosine);
  return {.count = 1,
          .point = [=](std::size_t) { return ProjectedPoint{point}; },
          .sqrts = to_double(to_mp(sqrts))};
}

Sample random_sample(const Model& model, const Process& process, const Rational& sqrts,
                     std::uint64_t seed, std::size_t count) {
  const Kinematics kinematics(model, process);
  return {.count = count,
          .point = [=](std::size_t i) { return ProjectedPoint{kinematics.random(sqrts, seed, i)}; },
          .random = Sample::Seeded{sqrts, seed},
          .sqrts = to_double(to_mp(sqrts))};
}

std::vector<std::string> momenta_text(const Point& point, int digits) {
  const auto components = [&](int /*digits*/) {
    std::vector<Ball> all;
    for (const FourVector<Ball>& p : point.enclosure())
      all.insert(all.end(), p.components.begin(), p.components.end());
    return all;
  };
  std::vector<std::string> text;
  for (const CorrectNumber& component : correctly_rounded(components, digits))
    text.push_back(without_trailing_zeros(to_decimal(component.value, digits)));
  return text;
}

}  // namespace helicheck
