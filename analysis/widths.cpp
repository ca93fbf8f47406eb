#include "analysis/widths.h"

#include <algorithm>

#include "model/values.h"
#include "numeric/currents/currents.h"
#include "numeric/kinematics/points.h"

namespace helicheck {
namespace {

template <class R>
R phase_space_factor(const Momenta<R>& p, const R& pi) {
  return sqrt(spatial_dot(p[1], p[1])) / (8 * pi * p[0][0] * p[0][0]);
}

}  // namespace

std::vector<Process> two_body_channels(const Model& model, int parent) {
  Values values(model.parameters);
  const auto mass = [&](int particle) {
    return abs(values.exact(model.particles[particle].mass).re);
  };
  std::set<std::vector<int>> finals;
  for (const Vertex& vertex : model.vertices) {
    std::vector<int> products = vertex.particles;
    const auto incoming = std::ranges::find(products, parent);
    if (products.size() != 3 || incoming == products.end()) continue;
    products.erase(incoming);
    if (model.particles[products[0]].is_goldstone || model.particles[products[1]].is_goldstone)
      continue;
    for (int& product : products) product = model.antiparticle(product);
    // As users write it: "e+ e-" and "b w+", but "t t~".
    std::ranges::sort(products, {}, [&](int product) {
      const Particle& p = model.particles[product];
      return std::tuple(!p.is_fermion(), p.colour < 0, -p.charge.get_d(), p.pdg < 0, product);
    });
    if (mass(parent) > mass(products[0]) + mass(products[1])) finals.insert(products);
  }
  std::vector<Process> channels;
  channels.reserve(finals.size());
  for (const std::vector<int>& products : finals)
    channels.push_back({{parent, products[0], products[1]}, 1});
  return channels;
}

Mp two_body_phase_space(const Momenta<Mp>& p) { return phase_space_factor(p, mp_pi()); }

Mp two_body_width(const Model& model, const Process& decay, const MatrixElement& matrix_element) {
  const Momenta<Mp> p = Kinematics(model, decay).at_angle(0, fraction(3, 5)).momenta();
  return matrix_element.me2(p, Arithmetic::multiple) * two_body_phase_space(p);
}

Ball true_two_body_width(const Model& model, const Process& decay,
                         const MatrixElement& matrix_element, int digits) {
  const Point point = Kinematics(model, decay).at_angle(0, fraction(3, 5));
  const Momenta<Ball> p = point.enclosure();
  return matrix_element.true_values(point, digits, Shares::none).front() *
         phase_space_factor(p, Ball::pi());
}

Mp two_body_width(const Model& model, const Process& decay) {
  return two_body_width(model, decay, *make_currents(model, decay));
}

}  // namespace helicheck
