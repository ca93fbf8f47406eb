#include "model/momenta/file_point.h"

#include <fmt/core.h>

#include <array>
#include <charconv>
#include <cmath>
#include <utility>

#include "base/ascii.h"
#include "base/multiprecision.h"

namespace helicheck {

std::string FilePoint::place(const std::string& file) const {
  return line == 0 ? exact.place : fmt::format("{}:{}", file, line);
}

std::size_t read_double(std::string_view text, double& value) {
  const char* first = text.data();
  const char* last = first + text.size();
  if (text.size() > 1 && text[0] == '+' && text[1] != '-') ++first;
  const auto [end, error] = std::from_chars(first, last, value);
  if (error != std::errc() || !std::isfinite(value)) return 0;
  const std::size_t length = end - text.data();
  if (end == last || ascii::to_lower(*end) != 'd') return length;
  // Fortran's exponent.
  std::array<char, 64> copy{};
  const std::size_t copied = text.copy(copy.data(), copy.size());
  if (length + 10 > copy.size() ||
      text.substr(0, length).find_first_of("eE") != std::string_view::npos)
    return 0;
  copy[length] = 'e';
  const std::size_t whole = read_double({copy.data(), copied}, value);
  return whole < copy.size() ? whole : 0;
}

double require_double(std::string_view text, const std::function<std::string()>& place) {
  double value = 0;
  if (!text.empty() && read_double(text, value) == text.size()) return value;
  return rounded_to_double(require_decimal(text, place()));
}

double rounded_to_double(const Rational& number) {
  const WorkingPrecision precision(40);
  return to_double(to_mp(number));
}

FilePoint file_point_of(GivenPoint point) {
  FilePoint result;
  for (const FourVector<Rational>& p : point.momenta) {
    result.momenta.emplace_back(rounded_to_double(p[0]), rounded_to_double(p[1]),
                                rounded_to_double(p[2]), rounded_to_double(p[3]));
  }
  result.exact = std::move(point);
  return result;
}

}  // namespace helicheck
