#include "analysis/widths.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "model/values.h"
#include "numeric/currents/currents.h"
#include "numeric/kinematics/points.h"

namespace helicheck {
namespace {

template <class R>
R phase_space_factor(const Momenta<R>& p, const R& pi) {
  return sqrt(spatial_dot(p[1], p[1])) / (8 * pi * p[0][0] * p[0][0]);
}

/// The products of each two-body decay, with its vertices.
using Pairs = std::map<std::vector<int>, std::vector<int>>;

Pairs pairs_of(const Model& model, int parent) {
  Pairs pairs;
  for (int position = 0; position < std::ssize(model.vertices); ++position) {
    const Vertex& vertex = model.vertices[position];
    if (vertex.particles.size() != 3 || std::ranges::count(vertex.particles, parent) == 0) continue;
    const std::vector<int> products = in_customary_order(model, products_of(model, vertex, parent));
    if (are_physical(model, {parent, products[0], products[1]}))
      pairs[products].push_back(position);
  }
  return pairs;
}

Pairs open_pairs(const Model& model, int parent) {
  Values values(model.parameters);
  const auto mass = [&](int particle) {
    return abs(values.exact(model.particles[particle].mass).re);
  };
  Pairs pairs = pairs_of(model, parent);
  std::erase_if(pairs, [&](const auto& pair) {
    return !(mass(parent) > mass(pair.first[0]) + mass(pair.first[1]));
  });
  return pairs;
}

}  // namespace

std::vector<int> products_of(const Model& model, const Vertex& vertex, int particle) {
  std::vector<int> products = vertex.particles;
  products.erase(std::ranges::find(products, particle));
  for (int& product : products) product = model.antiparticle(product);
  return products;
}

std::vector<int> in_customary_order(const Model& model, std::vector<int> products) {
  std::ranges::sort(products, {}, [&](int product) {
    const Particle& p = model.particles[product];
    return std::tuple(!p.is_fermion(), p.colour < 0, -p.charge.get_d(), p.pdg < 0, product);
  });
  return products;
}

bool are_physical(const Model& model, const std::vector<int>& products) {
  return std::ranges::none_of(products,
                              [&](int product) { return model.particles[product].is_goldstone; });
}

bool within_default_orders(const Model& model, const std::vector<int>& vertices) {
  CouplingOrders orders;
  for (const int vertex : vertices) {
    for (const auto& [name, power] : model.vertices[vertex].orders) orders[name] += power;
  }
  return std::ranges::all_of(model.expansion_orders, [&](const auto& bound) {
    return !bound.second || orders[bound.first] <= *bound.second;
  });
}

Process decay_process(const Model& model, int parent, const std::vector<int>& products) {
  Process decay{{parent}, 1};
  decay.particles.insert(decay.particles.end(), products.begin(), products.end());
  for (const auto& [name, most] : model.expansion_orders) {
    if (most) decay.max_orders[name] = *most;
  }
  return decay;
}

std::vector<Process> two_body_channels(const Model& model, int parent) {
  std::vector<Process> channels;
  for (const auto& [products, vertices] : open_pairs(model, parent))
    channels.push_back({{parent, products[0], products[1]}, 1});
  return channels;
}

std::vector<Process> default_two_body_channels(const Model& model, int parent) {
  std::vector<Process> channels;
  for (const auto& [products, vertices] : open_pairs(model, parent)) {
    if (std::ranges::any_of(vertices,
                            [&](int vertex) { return within_default_orders(model, {vertex}); }))
      channels.push_back(decay_process(model, parent, products));
  }
  return channels;
}

std::vector<std::string> threshold_warnings(const Model& model, int parent) {
  Values values(model.parameters);
  const auto size = [&](const Expr& expr) { return std::abs(to_double(values.real(expr))); };
  std::vector<std::string> warnings;
  for (const auto& [products, vertices] : pairs_of(model, parent)) {
    if (std::ranges::count(products, parent) > 0) continue;
    const Particle& a = model.particles[products[0]];
    const Particle& b = model.particles[products[1]];
    const double gap = size(model.particles[parent].mass) - size(a.mass) - size(b.mass);
    if (std::abs(gap) >= size(a.width) + size(b.width)) continue;
    warnings.push_back(fmt::format(
        "the mass of {} is within the widths of {} from their threshold, so this decay is not "
        "accurate: xsec can take it with both off their mass shell",
        model.particles[parent].name, model.names_of(products)));
  }
  return warnings;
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
