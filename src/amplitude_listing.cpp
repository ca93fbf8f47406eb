#include "src/amplitude_listing.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/error.h"
#include "base/limits.h"
#include "base/parallel/packet.h"
#include "src/output/amplitude_table.h"
#include "src/output/progress.h"
#include "src/output/table.h"
#include "src/sample.h"

namespace helicheck {
namespace {

std::string listing_of_point(const Evaluation& request, const MatrixElement& element,
                             const HelicityAmplitudes& amplitudes, const ProjectedPoint& projected,
                             const std::string& place, bool json) {
  const Point& point = projected.point;
  // This names the place of a pole, so it comes first.
  const CorrectNumber me2 = values_at(request, element, point, place).front();
  const std::vector<CorrectComplex> values = request.in_double
                                                 ? amplitudes.in_double(point)
                                                 : amplitudes.true_values(point, request.digits);
  const std::vector<std::string> momenta =
      momenta_text(point, std::max(request.digits, digits_of_double));
  if (json) {
    Json entry;
    for (std::size_t i = 0; i < momenta.size(); ++i) entry["momenta"][i / 4].push_back(momenta[i]);
    entry["me2"] = to_decimal(me2.value, request.digits);
    if (me2.bound) entry["bound"] = bound_text(*me2.bound);
    if (projected.move > 0) entry["moved"] = projected.move;
    entry["amplitudes"] = amplitudes_json(amplitudes, values, request.digits);
    return json_line(entry);
  }
  Table table({"", "E", "px", "py", "pz"});
  for (auto p = momenta.begin(); const int particle : request.process.particles) {
    table.add({request.model.particles[particle].name, p[0], p[1], p[2], p[3]});
    p += 4;
  }
  return fmt::format(
      "\n{}{}|M|^2 = {}\n", table.text(),
      amplitudes_text(request.model, request.process, amplitudes, values, request.digits),
      to_decimal(me2.value, request.digits));
}

}  // namespace

void print_amplitudes(const Evaluation& request, bool by_diagram, bool json, Json head,
                      const std::string& title) {
  if (request.method != Method::currents)
    throw InputError("--amplitudes", "only the method currents gives amplitudes");
  const HelicityAmplitudes amplitudes(request.model, request.process, by_diagram);
  const auto element = make_matrix_element(request.method, request.model, request.process);
  const Sample& sample = request.sample;
  const std::size_t bytes_of_a_point = amplitudes.helicities().size() * amplitudes.flows().size() *
                                       (amplitudes.diagrams().size() + 1) * 2 *
                                       (request.digits + 40);
  if (sample.count * bytes_of_a_point > limits::listing_bytes) {
    throw InputError(
        fmt::format("the listing would exceed the limit of {} MiB: take fewer points, "
                    "diagrams or helicities",
                    limits::listing_bytes >> 20));
  }
  const Chunks chunks(sample.count, 1);
  const auto evaluate = [&](std::size_t chunk) {
    std::string text;
    double move = 0;
    for (std::size_t i = chunks.begin(chunk); i < chunks.end(chunk); ++i) {
      const ProjectedPoint point = sample.point(i);
      if (json) text += i > 0 ? ",\n  " : "  ";
      text += listing_of_point(request, *element, amplitudes, point, sample.place(i), json);
      move = std::max(move, point.move);
    }
    return Packet().put(move).put(text).take();
  };
  std::vector<std::string> pieces;
  double largest_move = 0;
  for (const std::string& answer :
       map_tasks(chunks.size(), request.jobs, evaluate, ProgressLine().counter("evaluating"))) {
    double move = 0;
    PacketReader(answer).get(move).get(pieces.emplace_back());
    largest_move = std::max(largest_move, move);
  }
  report_move(largest_move);
  if (json) {
    head.update(flows_json(request.model, request.process, amplitudes));
    return print_json(head, "points", pieces);
  }
  fmt::print("{}{}", title, flows_text(request.model, request.process, amplitudes));
  for (const std::string& piece : pieces) fmt::print("{}", piece);
}

}  // namespace helicheck
