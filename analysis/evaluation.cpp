#include "analysis/evaluation.h"

#include "base/certify.h"
#include "base/error.h"
#include "base/parallel/packet.h"
#include "numeric/currents/summary.h"

namespace helicheck {
namespace {

[[noreturn]] void throw_not_finite(const std::string& place) {
  throw PoleError(
      place, "|M|^2 is not finite in double: a pole, or beyond its range; try without --double");
}

void merge(std::optional<Summary>& total, const Summary& part) {
  total = total ? Summary{std::min(total->least, part.least), std::max(total->most, part.most),
                          total->sum + part.sum, std::max(total->move, part.move)}
                : part;
}

}  // namespace

std::vector<Mp> values_at(const Evaluation& request, const MatrixElement& element,
                          const Point& point, const std::string& place) {
  const auto compute = [&] {
    const Arithmetic arithmetic = request.in_double ? Arithmetic::float64 : Arithmetic::multiple;
    const Momenta<Mp> momenta = point.momenta();
    std::vector<Mp> values{element.me2(momenta, arithmetic)};
    if (request.helicities)
      std::ranges::move(element.polarised(momenta, arithmetic), std::back_inserter(values));
    return values;
  };
  if (request.in_double) {
    const WorkingPrecision precision(point.input_digits + 2 * digits_of_double);
    std::vector<Mp> values = compute();
    if (!std::ranges::all_of(values, [](const Mp& x) { return is_finite(x); }))
      throw_not_finite(place);
    return values;
  }
  try {
    return certified(compute, request.digits, point.input_digits);
  } catch (const PoleError& error) {
    throw PoleError(place, error.what());
  }
}

Summary summary_of(const Evaluation& request, const Progress& progress) {
  const Sample& sample = request.sample;
  if (request.in_double && sample.random && request.method == Method::currents) {
    const DoubleSummary summary =
        summarise_random_points(request.model, request.process, sample.random->sqrts,
                                sample.random->seed, sample.count, request.jobs, progress);
    if (!std::isfinite(summary.sum)) throw_not_finite("");
    return {summary.least, summary.most, summary.sum};
  }
  const auto element = make_matrix_element(request.method, request.model, request.process);
  const Chunks chunks(sample.count, 1);
  const auto summarise = [&](std::size_t chunk) {
    std::optional<Summary> part;
    for (std::size_t i = chunks.begin(chunk); i < chunks.end(chunk); ++i) {
      const ProjectedPoint point = sample.point(i);
      const Mp me2 = values_at(request, *element, point.point, sample.place(i)).front();
      merge(part, {me2, me2, me2, point.move});
    }
    Packet packet;
    for (const Mp& value : {part->least, part->most, part->sum})
      packet.put(to_decimal(value, WorkingPrecision::digits()));
    return packet.put(part->move).take();
  };
  std::optional<Summary> total;
  for (const std::string& answer : map_tasks(chunks.size(), request.jobs, summarise, progress)) {
    std::array<std::string, 3> text;
    double move = 0;
    PacketReader(answer).get(text[0]).get(text[1]).get(text[2]).get(move);
    merge(total, {Mp(text[0]), Mp(text[1]), Mp(text[2]), move});
  }
  return *total;
}

}  // namespace helicheck
