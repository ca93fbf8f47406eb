#include "analysis/cutoff.h"

#include <fmt/core.h>

#include "model/values.h"

namespace helicheck {

std::optional<std::string> cutoff_warning(const Model& model, const Process& process,
                                          const Mp& sqrts, bool emits_tower) {
  const bool exchanges_tower =
      !kaluza_klein_leg(model, process) &&
      std::ranges::any_of(model.particles, [&](const Particle& particle) {
        return particle.kaluza_klein && !process.excluded.contains(particle.antiparticle);
      });
  if (!model.tower || !(exchanges_tower || emits_tower)) return std::nullopt;
  const TowerSum sum = emits_tower ? TowerSum::exact : *model.tower;
  const char* scale = sum == TowerSum::grw      ? "lambda_t"
                      : sum == TowerSum::hewett ? "m_hewett"
                                                : "ms";
  const Mp cutoff = Values(model.parameters).named(scale);
  if (sqrts <= cutoff) return std::nullopt;
  return fmt::format(
      "the energy is above the cutoff {} = {:.6g} GeV: the effective theory is out of its range",
      scale, to_double(cutoff));
}

}  // namespace helicheck
