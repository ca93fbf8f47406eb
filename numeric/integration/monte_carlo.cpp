#include <algorithm>

#include "base/limits.h"
#include "base/parallel/packet.h"
#include "base/parallel/workers.h"
#include "numeric/integration/multichannel.h"

/// The sampler learns first, and those points are thrown away. It is then held fixed, so the result
/// is a plain mean of independent weights, and its error needs no combination of iterations.
namespace helicheck {
namespace {

template <class T, class Add>
void add_each(std::vector<T>& to, const std::vector<T>& from, const Add& add) {
  for (std::size_t i = 0; i < from.size(); ++i) add(to[i], from[i]);
}

struct Sums {
  std::size_t drawn = 0;
  std::size_t passed = 0;
  /// By result of the integrand: of the weights, and of their squares.
  std::vector<std::array<double, 2>> moments;
  Multichannel::Lesson lesson = {};

  void add(const Sums& other) {
    const auto add_entries = [](auto& to, const auto& from) {
      std::ranges::transform(to, from, to.begin(), std::plus());
    };
    drawn += other.drawn;
    passed += other.passed;
    add_each(moments, other.moments, add_entries);
    add_each(lesson.grids, other.lesson.grids, add_entries);
    add_entries(lesson.channels, other.lesson.channels);
  }

  Estimate estimate(std::size_t result) const {
    if (drawn < 2) return {};
    const auto count = static_cast<double>(drawn);
    const double mean = moments[result][0] / count;
    return {mean, std::sqrt(std::abs(moments[result][1] / count - mean * mean) / (count - 1))};
  }
};

class MonteCarlo {
 public:
  explicit MonteCarlo(const Integrand& integrand)
      : integrand_(integrand),
        request_(integrand.request),
        sampler_(integrand),
        evaluator_(integrand.matrix_element) {}

  Integral run() {
    Sums sums = learn();
    if (!stopped_ && std::isfinite(sums.estimate(0).error)) sums = measure(std::move(sums));
    std::vector<Estimate> results(sums.moments.size());
    for (std::size_t i = 0; i < results.size(); ++i) results[i] = sums.estimate(i);
    Integral integral = integrand_.integral_of(results);
    integral.integrator = Integrator::monte_carlo;
    integral.points = sums.passed;
    return integral;
  }

 private:
  static constexpr std::size_t smallest_round = 30'000;
  static constexpr std::size_t largest_round = 4'000'000;

  /// The points that would bring the error of `sums` down to the tolerance.
  double points_needed(const Sums& sums) const {
    const Estimate total = sums.estimate(0);
    if (sums.passed < 100) return largest_round;
    const auto drawn = static_cast<double>(sums.drawn);
    // An interference may integrate to zero, and then no number of points gives a relative error.
    const double typical_weight =
        has_squared_orders(integrand_.process) ? std::sqrt(sums.moments[0][1] / drawn) : 0;
    const double size = std::max(std::abs(total.value), typical_weight / 10);
    return size > 0 ? drawn * std::pow(total.error / (request_.rtol * size), 2) : 0;
  }

  /// Goes on while a round is cheap beside the measurement that it may shorten.
  Sums learn() {
    constexpr int fewest_rounds = 4;
    constexpr int most_rounds = 30;
    double size = 8000 + 100 * static_cast<double>(sampler_.channels());
    double spent = 0;
    Sums last = empty(false);
    for (int round = 0; round < most_rounds && !stopped_; ++round) {
      Sums sums = sample(static_cast<std::size_t>(size), true);
      if (sums.drawn > last.drawn / 4) last = sums;
      if (stopped_ || !std::isfinite(sums.estimate(0).error)) break;
      report(sums);
      sampler_.learn(sums.lesson);
      spent += size;
      if (round + 1 >= fewest_rounds && spent > points_needed(sums) / 4) break;
      size = std::min<double>(1.25 * size, largest_round);
    }
    return last;
  }

  Sums measure(Sums pilot) {
    Sums sums = empty(false);
    double needed = points_needed(pilot) / 2;
    while (!stopped_ && (sums.drawn == 0 || (needed > 0 && needed < limits::integration_points))) {
      // Rounds start small, so that progress shows and a slow process stays responsive.
      const double most =
          std::clamp<double>(static_cast<double>(sums.drawn), 4 * smallest_round, largest_round);
      sums.add(
          sample(static_cast<std::size_t>(std::clamp<double>(1.05 * needed, smallest_round, most)),
                 false));
      report(sums);
      needed = points_needed(sums) - static_cast<double>(sums.drawn);
    }
    return stopped_ && sums.drawn < pilot.drawn ? pilot : sums;
  }

  void report(const Sums& sums) const {
    if (request_.progress) request_.progress(sums.estimate(0));
  }

  Sums empty(bool learning) const {
    return {.moments = std::vector<std::array<double, 2>>(integrand_.results()),
            .lesson = learning ? sampler_.empty_lesson() : Multichannel::Lesson{}};
  }

  /// The chunks and their random streams do not depend on who computes them.
  Sums sample(std::size_t count, bool learning) {
    const Chunks chunks(count, learning ? count / 16 + 1 : 4096);
    const auto task = [&](std::size_t chunk) {
      Random random(request_.seed, streams_ + chunk);
      const Sums part = sample_chunk(random, chunks.end(chunk) - chunks.begin(chunk), learning);
      return Packet()
          .put(part.drawn)
          .put(part.passed)
          .put(part.moments)
          .put(part.lesson.channels)
          .put(part.lesson.grids)
          .put(interrupted())
          .take();
    };
    Sums total = empty(learning);
    for (const std::string& answer : map_tasks(chunks.size(), request_.jobs, task)) {
      Sums part;
      bool cut_short = false;
      PacketReader(answer)
          .get(part.drawn)
          .get(part.passed)
          .get(part.moments)
          .get(part.lesson.channels)
          .get(part.lesson.grids)
          .get(cut_short);
      total.add(part);
      stopped_ = stopped_ || cut_short;
    }
    streams_ += chunks.size();
    return total;
  }

  Sums sample_chunk(Random& random, std::size_t count, bool learning) {
    Sums sums = empty(learning);
    std::vector<Multichannel::Draw> draws(evaluator_.lanes());
    // The very first events are drawn even after Ctrl-C, so that there is something to print.
    while (sums.drawn < count && (!interrupted() || (streams_ == 0 && sums.drawn == 0))) {
      std::size_t filled = 0;
      for (; filled < draws.size() && sums.drawn < count; ++sums.drawn) {
        if (!sampler_.draw(random, draws[filled])) continue;
        evaluator_.set(filled, draws[filled].event.momenta, draws[filled].tower_mass);
        ++filled;
      }
      const double* me2 = evaluator_.run();
      for (const Multichannel::Draw& draw : std::span(draws).first(filled)) {
        const double weight = integrand_.normalisation * *me2++ / draw.density;
        integrand_.for_each_result(draw.event, [&](std::size_t result) {
          sums.moments[result][0] += weight;
          sums.moments[result][1] += weight * weight;
        });
        if (learning) sampler_.note(draw, weight, sums.lesson);
      }
      sums.passed += filled;
    }
    return sums;
  }

  const Integrand& integrand_;
  const IntegrationRequest& request_;
  Multichannel sampler_;
  Batch::Evaluator evaluator_;
  std::uint64_t streams_ = 0;
  bool stopped_ = false;
};

}  // namespace

Integral integrate_by_monte_carlo(const Integrand& integrand) {
  return MonteCarlo(integrand).run();
}

}  // namespace helicheck
