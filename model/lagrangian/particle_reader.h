#pragma once

#include <string>
#include <utility>
#include <vector>

#include "model/lagrangian/attributes.h"
#include "model/lagrangian/parameter_reader.h"
#include "model/lagrangian/theory.h"

namespace helicheck::lag {

/// Reads the statements that declare a particle, such as `scalar` and `majorana`.
class ParticleReader {
 public:
  /// All arguments must outlive the reader.
  ParticleReader(Theory& theory, ParameterReader& parameters,
                 const std::vector<Statement>& statements)
      : theory_(theory), parameters_(parameters), statements_(statements) {}

  /// Adds the particle and its antiparticle to the model. The theory has its gauge groups already.
  void add(const Statement& statement, Spin spin);
  /// Once all particles are added: gives each Goldstone boson to its vector.
  void link_goldstone_bosons();
  bool has_tower() const { return has_tower_; }

 private:
  /// The range that the PDG leaves to generators starts above this.
  static constexpr int last_official_pdg = 9'000'000;

  Expr particle_parameter(Attributes& attributes, const std::string& key, const char* block,
                          int pdg);
  int next_free_pdg();
  void list_particle(const Particle& particle, const Place& place);

  Theory& theory_;
  ParameterReader& parameters_;
  const std::vector<Statement>& statements_;
  /// Each with the name of its vector.
  std::vector<std::pair<const Field*, Word>> goldstone_bosons_;
  bool has_tower_ = false;
  int automatic_pdg_ = last_official_pdg;
};

}  // namespace helicheck::lag
