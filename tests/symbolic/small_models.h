#pragma once

#include <string>
#include <vector>

#include "base/random.h"
#include "model/process.h"

/// Models of a few neutral particles, put together in memory.
namespace helicheck::test::small {

struct Species {
  std::string name;
  Spin spin = Spin::scalar;
  Rational mass = 0;
  Rational width = 0;
  int colour = 1;
  /// Else it has an antiparticle, with "~" after its name.
  bool self_conjugate = false;
};

/// The mass and the width of x are the parameters m_x and w_x.
Model model_of(const std::vector<Species>& species);

/// Adds a vertex of these incoming particles: the sum of the terms over all permutations of the
/// identical ones, as it follows from one such term of a Lagrangian.
void add_interaction(Model& model, const std::string& particles,
                     const std::vector<VertexTerm>& terms);

/// From "a b > c d", with no check.
Process process_of(const Model& model, const std::string& text);

/// A process of so many legs in a model of random particles and vertices, which respect only
/// Lorentz invariance, colour and statistics. It may have no diagram.
std::pair<Model, Process> random_theory(Random& random, int legs);

}  // namespace helicheck::test::small
