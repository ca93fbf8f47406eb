#include <optional>
#include <utility>

#include "base/error.h"
#include "base/limits.h"
#include "base/text.h"
#include "model/momenta/formats.h"

namespace helicheck {

void read_madgraph_output(Lines& lines, const PointSink& sink) {
  std::optional<GivenPoint> point;
  const auto finish = [&] {
    if (!point) return;
    FilePoint whole = file_point_of(*std::exchange(point, std::nullopt));
    sink(whole);
  };
  while (lines.next()) {
    const std::string line = lowercase(lines.line());
    if (line.starts_with("phase space point")) {
      finish();
      point = {.momenta = {}, .place = lines.place()};
    } else if (point && line.starts_with("matrix element")) {
      const auto cells = words(std::string_view(line).substr(line.find('=') + 1));
      point->me2 = require_decimal(cells.empty() ? "" : cells.front(), lines.place());
      finish();
    } else if (point && !line.empty() && line[0] >= '1' && line[0] <= '9') {
      const auto cells = words(line);
      if (cells.size() < 5) throw InputError(lines.place(), "expected n E px py pz");
      if (std::ssize(point->momenta) > limits::legs)
        throw InputError(point->place, "the point has more momenta than any process has legs");
      FourVector<Rational>& p = point->momenta.emplace_back();
      for (int mu = 0; mu < 4; ++mu) p[mu] = require_decimal(cells[mu + 1], lines.place());
    }
  }
  finish();
}

}  // namespace helicheck
