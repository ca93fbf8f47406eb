#pragma once

#include <string>
#include <vector>

#include "tests/ufo/models.h"

/// Small theories, each of which adds one kind of particle or rule to the QED of ModelFolder.
namespace helicheck::test {

/// Gives a parameter its value, in a card entry of its own.
void add_input(ModelFolder& folder, const std::string& name, const std::string& value);

struct NewField {
  /// Its antiparticle, if it has one, is the variable `name` + "bar" and is called `name` + "~".
  std::string name;
  int pdg = 0;
  /// 2S + 1
  int spin = 1;
  std::string mass = "0";
  int colour = 1;
  int charge = 0;
  bool self_conjugate = false;
  /// Further arguments of Particle.
  std::string more = {};
};

/// Its mass is the input M + `name`, and its width, which is zero, W + `name`.
void add_field(ModelFolder& folder, const NewField& field);

/// Four electrons in left-handed currents, as the exchange of a vector of 10^12 GeV would give.
void add_contact_term(ModelFolder& folder);
/// A Majorana fermion between the electron and s+, with this coupling and its conjugate.
void add_majorana(ModelFolder& folder, const std::string& name, int pdg, const std::string& mass,
                  const std::string& coupling);
/// Quarks u and d with gluons, a sextet of two u, and an antitriplet of u and d.
void add_diquarks(ModelFolder& folder);
/// A neutral spin-3/2 particle `r` of 300 GeV, a massless fermion `nu` and a massless scalar `pi`.
void add_spin_three_halves(ModelFolder& folder);
/// Scalars x of 100 GeV and y of 10 GeV, with the vertex x y y of this structure times i.
void add_scalar_decay(ModelFolder& folder, const std::string& structure);
/// A neutral particle `v` of 200 GeV and of this 2S + 1 with a custom propagator, or if `numerator`
/// is empty the usual one. It is exchanged in e+ e- > e+ e-, or if it is a fermion in
/// e- s+ > e- s+.
void add_mediator(ModelFolder& folder, int spin, const std::string& numerator,
                  const std::string& denominator = "");

/// |M|^2 at a seeded point and 70 digits. Currents and traces must agree on it.
Mp me2_by_both_routes(const Model& model, const std::string& process);
/// |a/b - 1|
double relative_difference(const Mp& a, const Mp& b);

}  // namespace helicheck::test
