#include "numeric/matrix_element.h"

#include <fmt/core.h>

namespace helicheck {

std::vector<Helicities> all_helicities(const Model& model, const Process& process) {
  std::vector<Helicities> combinations(1);
  for (const int particle : process.particles) {
    std::vector<Helicities> longer;
    for (const Helicities& start : combinations) {
      for (const int helicity : model.particles[particle].helicities()) {
        longer.emplace_back(start).push_back(helicity);
      }
    }
    combinations = std::move(longer);
  }
  return combinations;
}

std::string helicity_label(int twice) {
  if (twice == 0) return "0";
  return twice % 2 == 0 ? fmt::format("{:+}", twice / 2) : fmt::format("{:+}/2", twice);
}

}  // namespace helicheck
