#pragma once

#include <string>
#include <vector>

#include "model/model.h"

namespace helicheck::ufo {

/// The vertex as MadGraph wants it: one vertex for each way in which its chains pair kinds of
/// particle, and in that, one term for each way in which they pair legs.
std::vector<Vertex> split_by_pairing(const Vertex& vertex);

/// Writes structures in the conventions of model/ufo/structures.h and model/ufo/propagators.h.
class StructureWriter {
 public:
  /// For a vertex of split_by_pairing(). The legs are put in the order that MadGraph expects: the
  /// column and the row of each chain, vectors, scalars, spin 2.
  StructureWriter(const Model& model, const Vertex& vertex);
  /// For the propagator of the particle.
  explicit StructureWriter(const Particle& particle);

  /// Our leg at each place of the file.
  const std::vector<int>& order() const { return order_; }

  std::string colour(const ColourStructure& structure) const;
  std::string lorentz(const LorentzStructure& structure, const Expr& form_factor) const;
  /// A formula in momentum_product()s.
  std::string scalar(const Expr& formula) const;

 private:
  struct Product;

  int number(int leg) const;
  std::string momentum(int index, int leg) const;
  void add_momentum(Product& product, int index, const Slot& slot) const;
  int index_of(const Slot& slot, Product& product) const;
  void add_chain(DiracChain chain, Product& product) const;
  std::string product(const LorentzTerm& term) const;

  std::vector<const Particle*> legs_;
  std::vector<int> order_;
  bool is_propagator_ = false;
};

}  // namespace helicheck::ufo
