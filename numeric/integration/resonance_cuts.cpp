#include "numeric/integration/resonance_cuts.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "base/text.h"
#include "model/diagrams.h"
#include "model/values.h"

namespace helicheck {

std::vector<Observable> resonance_cuts(const Model& model, const Process& process) {
  const std::vector<ProcessPart> parts = parts_of(process);
  const auto has_none = [](const ProcessPart& part) { return part.selection.off_shell.empty(); };
  if (std::ranges::all_of(parts, has_none)) return {};
  const Diagrams diagrams = find_diagrams(model, model.vertices, process, 0);
  std::set<std::pair<LegSet, int>> resonances;
  for (const Diagram& diagram : diagrams.list) {
    diagrams.for_each_branch(diagram, [&](int number) {
      const Branch& line = diagrams.branches[number];
      const int home = innermost_part(process, line.legs);
      if (number == diagram.top || process.is_t_channel(line.legs) || parts[home].legs == line.legs)
        return;
      const int particle = model.antiparticle(line.particle);
      if (parts.front().selection.off_shell.contains(particle) ||
          parts[home].selection.off_shell.contains(particle)) {
        resonances.emplace(line.legs, particle);
      }
    });
  }
  Values values(model.parameters);
  std::vector<Observable> cuts;
  for (const auto& [legs, index] : resonances) {
    const Particle& particle = model.particles[index];
    if (particle.width.is_zero()) continue;
    std::vector<std::string> numbers;
    for (int leg = process.incoming; leg < process.legs(); ++leg) {
      if ((legs >> leg & 1) != 0) numbers.push_back(std::to_string(leg + 1));
    }
    cuts.emplace_back(fmt::format("abs(m({}) - {}) > {}", joined(numbers, ","),
                                  to_double(abs(values.real(particle.mass))),
                                  to_double(widths_of_a_resonance * values.real(particle.width))),
                      process, "$");
  }
  return cuts;
}

}  // namespace helicheck
