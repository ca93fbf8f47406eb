#include "analysis/poles.h"

#include "base/proved_digits.h"
#include "model/diagrams.h"
#include "model/values.h"
#include "numeric/tower.h"

namespace helicheck {

Propagators::Propagators(const Model& model, const Process& process)
    : incoming_(process.incoming), parameters_(model.parameters), tower_(model.tower) {
  const Diagrams diagrams = find_diagrams(model, model.vertices, process, process.legs() - 1);
  std::set<std::pair<LegSet, int>> internal;
  for (const Diagram& diagram : diagrams.list) {
    diagrams.for_each_branch(diagram, [&](int branch) {
      if (branch != diagram.top)
        internal.emplace(diagrams.branches[branch].legs, diagrams.branches[branch].particle);
    });
  }
  Values values(model.parameters);
  for (const auto& [legs, index] : internal) {
    const Particle& particle = model.particles[index];
    const bool is_tower = model.tower && particle.kaluza_klein;
    const bool damped = !process.is_t_channel(legs) && !is_zero(values.exact(particle.width));
    if (is_tower || !(damped || particle.propagator))
      lines_.push_back({legs, values.exact(particle.mass).re, is_tower});
  }
}

void Propagators::require_no_pole(const Point& point) const {
  const auto finite_unless_on_a_pole = [&] {
    const Momenta<Ball> momenta = point.enclosure();
    Encloser encloser;
    std::optional<EnclosedTower> tower;
    for (const Line& line : lines_) {
      FourVector<Ball> q;
      for (int leg = 0; leg < std::ssize(momenta); ++leg) {
        if ((line.legs >> leg & 1) != 0) q += leg < incoming_ ? momenta[leg] : -momenta[leg];
      }
      if (line.is_tower && !tower) tower.emplace(*tower_, parameters_);
      const Ball mass = encloser.ball(line.mass);
      const Ball propagator =
          line.is_tower ? (*tower)(dot(q, q)).re : 1 / (dot(q, q) - mass * mass);
      if (!propagator.is_finite()) return std::vector{propagator};
    }
    return std::vector<Ball>();
  };
  enclosed(finite_unless_on_a_pole, 20, point.input_digits);
}

}  // namespace helicheck
