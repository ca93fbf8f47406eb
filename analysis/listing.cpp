#include "analysis/listing.h"

#include <fmt/core.h>

#include <algorithm>

#include "analysis/file_lanes.h"
#include "base/error.h"
#include "base/limits.h"
#include "base/parallel/packet.h"
#include "model/diagrams.h"
#include "numeric/currents/flow_amplitudes.h"

namespace helicheck {
namespace {

using PointVisitor = std::function<void(const ListedPoint&)>;
using RangeLister = std::function<void(std::size_t, std::size_t, const PointVisitor&)>;

int momentum_digits(const Evaluation& request) {
  return std::max(request.digits, digits_of_double);
}

/// For each helicity state it has this number of `amplitudes`.
std::size_t bytes_of_a_point(const Evaluation& request, std::size_t amplitudes) {
  const std::size_t states = request.helicities || amplitudes > 0
                                 ? all_helicities(request.model, request.process).size()
                                 : 0;
  const std::size_t shares = request.helicities ? states : 0;
  return (4 * request.process.legs() + 3 * shares + 1) * (momentum_digits(request) + 8) +
         states * amplitudes * 2 * (request.digits + 40);
}

void require_short_listing(const Sample& sample, std::size_t bytes, bool has_amplitudes) {
  if ((sample.file ? 1 : sample.count) * bytes <= limits::listing_bytes) return;
  throw InputError(fmt::format("the listing would exceed the limit of {} MiB: {}",
                               limits::listing_bytes >> 20,
                               has_amplitudes ? "take fewer points, diagrams or helicities"
                                              : "use --summary, or fewer points"));
}

RangeLister exact_lister(const Evaluation& request) {
  return [&request, elements = elements_of(request)](std::size_t begin, std::size_t end,
                                                     const PointVisitor& visit) {
    const Sample& sample = request.sample;
    for (std::size_t i = begin; i < end; ++i) {
      const ProjectedPoint point = sample.point(i);
      const FilePoint given = sample.file ? sample.file->points.at(i) : FilePoint();
      ListedPoint listed{.index = i,
                         .process = given.process,
                         .event = given.event,
                         .momenta = momenta_text(point.point, momentum_digits(request)),
                         .move = point.move};
      for (const auto& [value, bound] :
           values_at(request, *elements[given.process], point.point, sample.place(i))) {
        listed.values.push_back(to_decimal(value, request.digits));
        listed.bounds.push_back(bound);
      }
      if (const auto& amplitudes = request.amplitudes) {
        listed.amplitudes = request.in_double
                                ? amplitudes->in_double(point.point)
                                : amplitudes->true_values(point.point, request.digits);
      }
      visit(listed);
    }
  };
}

/// As to_decimal() writes it.
std::string double_text(double value) {
  std::string text = value == 0 ? "0" : fmt::format("{:#.{}g}", value, digits_of_double);
  if (text.ends_with('.')) text.pop_back();
  return text;
}

RangeLister lane_lister(const Evaluation& request) {
  const SampleFile& file = *request.sample.file;
  FileLanes lanes(request.model);
  lanes.prepare(file);
  return [&file, lanes](std::size_t begin, std::size_t end, const PointVisitor& visit) {
    ListedPoint listed{.index = begin, .bounds = {std::nullopt}};
    lanes.evaluate(file, begin, end, [&](const FileLanes::Value& value) {
      listed.process = value.process;
      listed.event = value.event;
      listed.momenta.clear();
      for (const FourVector<double>& p : value.momenta) {
        for (const double x : p.components)
          listed.momenta.push_back(x == 0 ? "0" : fmt::format("{}", x));
      }
      listed.values = {double_text(value.me2)};
      listed.move = value.move;
      visit(listed);
      ++listed.index;
    });
  };
}

}  // namespace

void require_listable_amplitudes(const Evaluation& request, bool by_diagram) {
  const std::size_t parts = 1 + (by_diagram ? count_diagrams(request.model, request.process) : 0);
  const std::size_t flows = count_flows(request.model, request.process);
  if (flows > limits::listed_flows) {
    throw Unsupported("--amplitudes",
                      fmt::format("the process has {} colour flows, and the limit is {}", flows,
                                  limits::listed_flows));
  }
  require_short_listing(request.sample, bytes_of_a_point(request, parts * flows), true);
}

Listing listing_of(const Evaluation& request,
                   const std::function<std::string(const ListedPoint&)>& text_of,
                   const Progress& progress) {
  const Sample& sample = request.sample;
  const auto& amplitudes = request.amplitudes;
  const std::size_t bytes = bytes_of_a_point(
      request, amplitudes ? amplitudes->flows().size() * (amplitudes->diagrams().size() + 1) : 0);
  require_short_listing(sample, bytes, amplitudes.has_value());
  const bool in_lanes = sample.file && suits_lanes(request.method, request.in_double,
                                                   request.helicities || request.amplitudes);
  const RangeLister list = in_lanes ? lane_lister(request) : exact_lister(request);
  // So many points are in memory at once: enough for all workers, unless each is very long.
  const std::size_t round = std::max(std::min<std::size_t>(256, limits::listing_bytes / bytes),
                                     2 * Spool::memory_bytes / bytes);
  Listing listing;
  for (std::size_t first = 0; first < sample.count; first += round) {
    const Chunks chunks(std::min(round, sample.count - first),
                        in_lanes ? FileLanes::least_chunk : 1);
    const auto task = [&](std::size_t chunk) {
      std::string text;
      double move = 0;
      list(first + chunks.begin(chunk), first + chunks.end(chunk), [&](const ListedPoint& point) {
        text += text_of(point);
        move = std::max(move, point.move);
      });
      return Packet().put(move).put(text).take();
    };
    const auto count_points = [&](std::size_t done, std::size_t total) {
      if (progress) progress(first + chunks.end(chunks.size() - 1) * done / total, sample.count);
    };
    for (const std::string& answer : map_tasks(chunks.size(), request.jobs, task, count_points)) {
      double move = 0;
      std::string text;
      PacketReader(answer).get(move).get(text);
      listing.text.append(text);
      listing.move = std::max(listing.move, move);
    }
  }
  return listing;
}

}  // namespace helicheck
