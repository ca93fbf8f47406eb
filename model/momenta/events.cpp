#include <fmt/core.h>

#include <algorithm>

#include "base/error.h"
#include "base/limits.h"
#include "base/text.h"
#include "model/momenta/formats.h"

namespace helicheck {
namespace {

std::vector<Rational> numbers_in(Lines& lines, std::size_t expected, const char* what) {
  const std::string place = lines.place();
  const auto cells = words(lines.line().substr(0, lines.line().find('#')));
  if (cells.size() < expected) throw InputError(place, fmt::format("expected {}", what));
  std::vector<Rational> numbers;
  for (std::size_t i = 0; i < expected; ++i) numbers.push_back(require_decimal(cells[i], place));
  lines.count_values(4);
  return numbers;
}

void next_filled_line(Lines& lines) {
  do {
    if (!lines.next()) throw InputError(lines.place(), "the file ends inside an event");
  } while (lines.line().empty() || lines.line().starts_with('#'));
}

GivenPoint les_houches_event(Lines& lines, const Model& model, const Process& process) {
  GivenPoint point{.momenta = Momenta<Rational>(process.legs()), .place = lines.place()};
  const auto refuse = [&] {
    throw InputError(point.place, "this event is not one of " + to_string(model, process));
  };
  next_filled_line(lines);
  const Rational particles = numbers_in(lines, 1, "the number of particles").front();
  LegSet found = 0;
  for (int i = 0; i < particles; ++i) {
    next_filled_line(lines);
    const auto entry =
        numbers_in(lines, 10, "a particle: code, status, mothers, colours, px py pz E");
    const Rational& status = entry[1];
    if (abs(status) != 1) continue;  // an intermediate resonance
    int leg = 0;
    while (leg < process.legs() &&
           ((found >> leg & 1) != 0 || process.is_incoming(leg) != (status < 0) ||
            model.particles[process.particles[leg]].pdg != entry[0])) {
      ++leg;
    }
    if (leg == process.legs()) refuse();
    found |= LegSet{1} << leg;
    point.momenta[leg] = {entry[9], entry[6], entry[7], entry[8]};
  }
  if (found != process.all_legs()) refuse();
  return point;
}

}  // namespace

bool Lines::next() {
  if (rest_.empty()) return false;
  const std::size_t end = std::min(rest_.find('\n'), rest_.size());
  line_ = trimmed(rest_.substr(0, end));
  rest_.remove_prefix(std::min(end + 1, rest_.size()));
  ++number_;
  if (line_.size() > limits::line_bytes)
    throw InputError(
        place(), fmt::format("the line is longer than the limit of {} bytes", limits::line_bytes));
  return true;
}

std::string Lines::place() const { return fmt::format("{}:{}", name_, number_); }

void Lines::count_values(std::size_t count) {
  values_ += count;
  if (values_ > limits::values_in_a_file) {
    throw InputError(
        name_, fmt::format("holds more than the limit of {} values", limits::values_in_a_file));
  }
}

std::vector<GivenPoint> les_houches_points(std::string_view text, const std::string& name,
                                           const Model& model, const Process& process) {
  std::vector<GivenPoint> points;
  for (Lines lines(text, name); lines.next();) {
    if (lines.line().starts_with("<event>") || lines.line().starts_with("<event ")) {
      points.push_back(les_houches_event(lines, model, process));
    }
  }
  return points;
}

std::vector<GivenPoint> madgraph_points(std::string_view text, const std::string& name) {
  std::vector<GivenPoint> points;
  bool in_point = false;
  for (Lines lines(text, name); lines.next();) {
    const std::string_view line = lines.line();
    if (line.starts_with("phase space point")) {
      points.push_back({.momenta = {}, .place = lines.place()});
      in_point = true;
    } else if (in_point && line.starts_with("matrix element")) {
      const auto cells = words(line.substr(line.find('=') + 1));
      points.back().me2 = require_decimal(cells.empty() ? "" : cells.front(), lines.place());
      in_point = false;
    } else if (in_point && !line.empty() && line[0] >= '1' && line[0] <= '9') {
      const auto row = numbers_in(lines, 5, "n E px py pz");
      points.back().momenta.emplace_back(row[1], row[2], row[3], row[4]);
    }
  }
  return points;
}

}  // namespace helicheck
