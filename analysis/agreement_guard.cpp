#include "analysis/agreement_guard.h"

#include <algorithm>
#include <set>

#include "base/exact/span.h"
#include "base/proved_digits.h"
#include "model/diagrams.h"
#include "model/values.h"
#include "model/width_scheme.h"
#include "numeric/kinematics/points.h"
#include "numeric/tower.h"

namespace helicheck {
namespace {

class GuardedRoute final : public MatrixElement {
 public:
  GuardedRoute(std::unique_ptr<MatrixElement> route, const Model& model, const Process& process);

  Mp me2(const Momenta<Mp>& momenta, Arithmetic arithmetic) const override {
    return route_->me2(momenta, arithmetic);
  }

  std::vector<Mp> polarised(const Momenta<Mp>& momenta, Arithmetic arithmetic) const override {
    return route_->polarised(momenta, arithmetic);
  }

  std::vector<Ball> true_values(const Point& point, int digits, Shares shares) const override {
    require_no_pole(point);
    return route_->true_values(point, digits + more_digits_, shares);
  }

 private:
  struct Line {
    LegSet legs;
    ExactReal mass;
    bool is_tower;
  };

  void make_room_for(const ExactComplex& z) {
    more_digits_ = std::max({more_digits_, unusual_digits(z.re), unusual_digits(z.im)});
  }
  void require_no_pole(const Point& point) const;

  std::unique_ptr<MatrixElement> route_;
  int incoming_;
  Parameters parameters_;
  std::optional<TowerSum> tower_;
  /// The internal lines that can be singular.
  std::vector<Line> lines_;
  int more_digits_ = 0;
};

GuardedRoute::GuardedRoute(std::unique_ptr<MatrixElement> route, const Model& model,
                           const Process& process)
    : route_(std::move(route)),
      incoming_(process.incoming),
      parameters_(model.parameters),
      tower_(model.tower) {
  const Diagrams diagrams = find_diagrams(model, model.vertices, process, process.legs() - 1);
  std::set<std::pair<LegSet, int>> internal;
  std::set<int> vertices;
  for (const Diagram& diagram : diagrams.list) {
    diagrams.for_each_branch(diagram, [&](int number) {
      const Branch& branch = diagrams.branches[number];
      vertices.insert(branch.vertex);
      if (number != diagram.top) internal.emplace(branch.legs, branch.particle);
    });
  }
  Values values(model.parameters);
  for (const int vertex : vertices) {
    for (const VertexTerm& term : model.vertices[vertex].terms)
      make_room_for(values.exact(term.coupling));
    for (const int particle : model.vertices[vertex].particles)
      make_room_for(values.exact(model.particles[particle].mass));
  }
  for (const auto& [legs, index] : internal) {
    const Particle& particle = model.particles[index];
    const bool is_tower = model.tower && particle.kaluza_klein;
    const bool damped =
        line_has_width(model, process, legs) && !is_zero(values.exact(particle.width));
    if (is_tower || !(damped || particle.propagator))
      lines_.push_back({legs, values.exact(particle.mass).re, is_tower});
  }
}

void GuardedRoute::require_no_pole(const Point& point) const {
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

}  // namespace

std::unique_ptr<MatrixElement> with_guarded_agreement(std::unique_ptr<MatrixElement> route,
                                                      const Model& model, const Process& process) {
  return std::make_unique<GuardedRoute>(std::move(route), model, process);
}

}  // namespace helicheck
