#pragma once

#include <map>
#include <string>
#include <vector>

#include "analysis/explicit_rule.h"
#include "model/model.h"

/// A model may spread the rule for one set of particles over several vertices.
namespace helicheck {

/// Particles in rising order.
using Legs = std::vector<int>;

Legs sorted(std::vector<int> particles);
Legs conjugate(const Model& model, const Legs& legs);
/// The lesser of the legs and their conjugate, which stands for both.
Legs canonical(const Model& model, const Legs& legs);

/// The positions in Model::vertices of the vertices of each set of incoming particles.
std::map<Legs, std::vector<int>> vertices_by_legs(const Model& model);

struct TermValue {
  int vertex = 0;
  int term = 0;
  Complex<Mp> value;
};

/// Each term of `vertices`, with arguments[i] on a leg of particles[i].
std::vector<TermValue> term_values(const Model& model, const std::vector<int>& vertices,
                                   const std::vector<int>& particles,
                                   const VertexArguments& arguments, Values& values);

/// The particles as the user knows them: a UFO lists the outgoing ones.
std::vector<int> listed_particles(const Model& model, const std::vector<int>& incoming);
std::vector<int> pdg_codes(const Model& model, const std::vector<int>& particles);

/// "V_109 (e+ e- a y)"
std::string label_of(const Model& model, const Vertex& vertex);

/// The model without the terms whose coupling is zero at its values of the parameters.
Model without_vanishing_terms(Model model);

}  // namespace helicheck
