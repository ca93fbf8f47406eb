#include "analysis/evaluation.h"

#include <algorithm>
#include <map>

#include "analysis/double_evaluator.h"
#include "analysis/file_sample.h"
#include "base/error.h"
#include "base/parallel/packet.h"
#include "numeric/currents/summary.h"

namespace helicheck {
namespace {

/// In double they are that arithmetic's results, with no radius.
std::vector<Ball> balls_at(const Evaluation& request, const MatrixElement& element,
                           const Point& point, const std::string& place, int digits) {
  if (request.in_double) {
    const WorkingPrecision precision(point.input_digits + 2 * digits_of_double);
    const Momenta<Mp> momenta = point.momenta();
    std::vector<Ball> values{Ball(element.me2(momenta, Arithmetic::float64))};
    if (request.helicities) {
      for (const Mp& share : element.polarised(momenta, Arithmetic::float64))
        values.emplace_back(share);
    }
    if (!std::ranges::all_of(values, &Ball::is_finite)) throw_not_finite(place);
    return values;
  }
  try {
    return element.true_values(point, digits,
                               request.helicities ? Shares::of_helicities : Shares::none);
  } catch (const PoleError& error) {
    throw PoleError(place, error.what());
  } catch (const SignUnknown& error) {
    throw InputError(place, error.what());
  }
}

/// Only a proof gives a bound.
std::vector<CorrectNumber> with_proved_bounds(const Evaluation& request,
                                              std::vector<CorrectNumber> numbers) {
  if (is_proved(request)) return numbers;
  for (CorrectNumber& number : numbers) number.bound.reset();
  return numbers;
}

struct Tally {
  Ball least;
  Ball most;
  Ball sum;
  double move = 0;
};

void merge(std::optional<Tally>& total, const Tally& part) {
  total = total ? Tally{min(total->least, part.least), max(total->most, part.most),
                        total->sum + part.sum, std::max(total->move, part.move)}
                : part;
}

/// A ball travels from a worker as decimals, whose rounding goes into its radius.
void put_ball(Packet& packet, const Ball& ball) {
  const int digits = WorkingPrecision::digits();
  const Mp midpoint = ball.midpoint();
  const Mp radius = abs(ball - Ball(midpoint)).upper() + abs(midpoint) * power_of_ten(2 - digits);
  packet.put(to_decimal(midpoint, digits)).put(bound_text(radius));
}

Ball take_ball(PacketReader& reader) {
  std::string midpoint;
  std::string radius;
  reader.get(midpoint).get(radius);
  return Ball(Mp(midpoint)).widened(Ball(Mp(radius)));
}

/// By subprocess.
std::map<std::size_t, std::optional<Tally>> tallies_of(
    const Evaluation& request, const std::vector<std::shared_ptr<const MatrixElement>>& elements,
    int digits, const Progress& progress) {
  const Sample& sample = request.sample;
  const Chunks chunks(sample.count, 1);
  const auto summarise = [&](std::size_t chunk) {
    std::map<std::size_t, std::optional<Tally>> parts;
    for (std::size_t i = chunks.begin(chunk); i < chunks.end(chunk); ++i) {
      const std::size_t process = sample.file ? sample.file->points.at(i).process : 0;
      const ProjectedPoint point = sample.point(i);
      const Ball me2 =
          balls_at(request, *elements[process], point.point, sample.place(i), digits).front();
      merge(parts[process], {me2, me2, me2, point.move});
    }
    Packet packet;
    for (const auto& [process, part] : parts) {
      for (const Ball& ball : {part->least, part->most, part->sum}) put_ball(packet, ball);
      packet.put(part->move).put(process);
    }
    return packet.take();
  };
  std::map<std::size_t, std::optional<Tally>> totals;
  for (const std::string& answer : map_tasks(chunks.size(), request.jobs, summarise, progress)) {
    for (PacketReader reader(answer); !reader.done();) {
      Tally part{take_ball(reader), take_ball(reader), take_ball(reader)};
      std::size_t process = 0;
      reader.get(part.move).get(process);
      merge(totals[process], part);
    }
  }
  return totals;
}

}  // namespace

std::vector<const Process*> processes_of(const Evaluation& request) {
  if (!request.sample.file) return {&request.process};
  std::vector<const Process*> processes;
  for (const SampleFile::Subprocess& subprocess : request.sample.file->subprocesses)
    processes.push_back(subprocess.count > 0 ? &subprocess.process : nullptr);
  return processes;
}

std::vector<std::shared_ptr<const MatrixElement>> elements_of(const Evaluation& request) {
  std::vector<std::shared_ptr<const MatrixElement>> elements;
  for (const Process* process : processes_of(request)) {
    elements.emplace_back(process != nullptr
                              ? make_matrix_element(request.method, request.model, *process)
                              : nullptr);
  }
  return elements;
}

bool is_proved(const Evaluation& request) {
  return !request.in_double && proves_digits(request.method);
}

std::vector<CorrectNumber> values_at(const Evaluation& request, const MatrixElement& element,
                                     const Point& point, const std::string& place) {
  const auto balls_with = [&](int digits) {
    return balls_at(request, element, point, place, digits);
  };
  return with_proved_bounds(request, correctly_rounded(balls_with, request.digits));
}

Summaries summaries_of(const Evaluation& request, const Progress& progress) {
  const Sample& sample = request.sample;
  if (request.in_double && sample.random && request.method == Method::currents) {
    const DoubleSummary summary =
        summarise_random_points(request.model, request.process, sample.random->sqrts,
                                sample.random->seed, sample.count, request.jobs, progress);
    if (!std::isfinite(summary.sum)) throw_not_finite("");
    const WorkingPrecision precision(2 * digits_of_double);
    return {{{summary.least}, {Mp(summary.sum) / sample.count}, {summary.most}}};
  }
  const auto elements = elements_of(request);
  Summaries result{{}, std::vector<Summary>(elements.size())};
  // The balls are the least, mean and most of each of these in turn.
  std::vector<Summary*> summaries;
  const auto balls_with = [&](int digits) {
    // Spare digits cover the rounding of a long sum, and make a second pass over the points rare.
    const WorkingPrecision precision(digits + 24);
    std::vector<Ball> balls;
    summaries.clear();
    const auto add = [&](Summary& summary, const Tally& tally, std::size_t count) {
      summary.move = tally.move;
      summaries.push_back(&summary);
      balls.insert(balls.end(), {tally.least, tally.sum / Ball(Mp(count)), tally.most});
    };
    std::optional<Tally> total;
    for (const auto& [process, tally] : tallies_of(request, elements, digits + 4, progress)) {
      merge(total, *tally);
      add(result.by_subprocess[process], *tally,
          sample.file ? sample.file->subprocesses[process].count : sample.count);
    }
    add(result.total, *total, sample.count);
    return balls;
  };
  const auto numbers = with_proved_bounds(request, correctly_rounded(balls_with, request.digits));
  for (std::size_t i = 0; i < summaries.size(); ++i)
    *summaries[i] = {numbers[3 * i], numbers[3 * i + 1], numbers[3 * i + 2], summaries[i]->move};
  return result;
}

}  // namespace helicheck
