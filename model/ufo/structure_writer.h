#pragma once

#include <string>
#include <vector>

#include "model/model.h"

namespace helicheck::ufo {

/// Writes the structures of one vertex in the conventions of model/ufo/structures.h, with its legs
/// in the order that MadGraph expects: the column of the fermion line, its row, vectors, scalars,
/// spin 2.
class StructureWriter {
 public:
  StructureWriter(const Model& model, const Vertex& vertex);

  /// Our leg at each place of the file.
  const std::vector<int>& order() const { return order_; }

  std::string colour(const ColourStructure& structure) const;
  std::string lorentz(const LorentzStructure& structure) const;

 private:
  struct Product;

  int number(int leg) const;
  void add_momentum(Product& product, int index, const Slot& momentum) const;
  int index_of(const Slot& slot, Product& product) const;
  void add_fermion_line(const LorentzTerm& term, Product& product) const;
  std::string product(const LorentzTerm& term) const;

  std::vector<const Particle*> legs_;
  std::vector<int> order_;
};

}  // namespace helicheck::ufo
