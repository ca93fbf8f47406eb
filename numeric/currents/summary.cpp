#include "numeric/currents/summary.h"

#include <algorithm>
#include <span>
#include <vector>

#include "base/parallel/packet.h"
#include "numeric/currents/batch.h"
#include "numeric/kinematics/points.h"
#include "numeric/kinematics/random_momenta.h"

namespace helicheck {
namespace {

void merge(DoubleSummary& total, const DoubleSummary& part) {
  total = {std::min(total.least, part.least), std::max(total.most, part.most),
           total.sum + part.sum};
}

}  // namespace

DoubleSummary summarise_random_points(const Model& model, const Process& process,
                                      const Rational& sqrts, std::uint64_t seed, std::size_t count,
                                      int jobs, const Progress& progress) {
  std::vector<double> masses;
  for (const Mp& mass : Kinematics(model, process).masses()) masses.push_back(to_double(mass));
  const double energy = process.incoming == 1 ? masses[0] : to_double(to_mp(sqrts));
  Momenta<double> momenta(process.legs());
  set_initial_state<double>(momenta, process.incoming, masses, energy);
  Batch::Evaluator evaluator{Batch(model, process)};
  std::vector emissions(evaluator.lanes(),
                        std::vector<RandomEmission>(process.legs() - process.incoming - 1));

  // Fixed, since the number of lanes may differ between the ranks of a cluster.
  constexpr std::size_t least_points_of_a_task = 448;
  const Chunks chunks(count, least_points_of_a_task);
  const auto summarise = [&](std::size_t chunk) {
    DoubleSummary summary;
    for (std::size_t first = chunks.begin(chunk); first < chunks.end(chunk);
         first += evaluator.lanes()) {
      const std::size_t filled = std::min(evaluator.lanes(), chunks.end(chunk) - first);
      // Drawing takes branches that cannot be predicted. Without them the points overlap.
      for (std::size_t lane = 0; lane < filled; ++lane) {
        Random random(seed, first + lane);
        draw_emissions(emissions[lane], random);
      }
      for (std::size_t lane = 0; lane < filled; ++lane) {
        set_final_state<double>(std::span(momenta).subspan(process.incoming),
                                std::span(masses).subspan(process.incoming), energy,
                                emissions[lane]);
        evaluator.set(lane, momenta);
      }
      for (const double me2 : std::span(evaluator.run(), filled)) merge(summary, {me2, me2, me2});
    }
    return Packet().put(summary).take();
  };
  DoubleSummary total;
  for (const std::string& answer : map_tasks(chunks.size(), jobs, summarise, progress)) {
    DoubleSummary part;
    PacketReader(answer).get(part);
    merge(total, part);
  }
  return total;
}

}  // namespace helicheck
