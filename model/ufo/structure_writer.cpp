#include "model/ufo/structure_writer.h"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "base/text.h"

namespace helicheck::ufo {
namespace {

std::string call(const std::string& name, const std::vector<int>& indices) {
  std::vector<std::string> texts;
  for (const int index : indices) texts.push_back(std::to_string(index));
  return fmt::format("{}({})", name, joined(texts, ","));
}

}  // namespace

StructureWriter::StructureWriter(const Model& model, const Vertex& vertex)
    : order_(vertex.particles.size()) {
  for (const int particle : vertex.particles) legs_.push_back(&model.particles[particle]);
  std::iota(order_.begin(), order_.end(), 0);
  std::ranges::stable_sort(order_, {}, [&](int leg) {
    return std::pair(std::array{2, 0, 1, 0, 3}[twice(legs_[leg]->spin)],
                     legs_[leg]->is_antifermion());
  });
}

std::string StructureWriter::colour(const ColourStructure& structure) const {
  std::vector<std::string> factors;
  for (const ColourFactor& factor : structure) {
    std::vector<int> indices;
    for (const int index : factor.indices) indices.push_back(index < 0 ? index : number(index));
    const char* name =
        std::array{"Identity", "Identity", "T", "f", "d"}[static_cast<int>(factor.kind)];
    if (indices.size() == 2) std::ranges::sort(indices);
    factors.push_back(call(name, indices));
  }
  return factors.empty() ? "1" : joined(factors, "*");
}

std::string StructureWriter::lorentz(const LorentzStructure& structure) const {
  std::vector<std::string> terms;
  for (const LorentzTerm& term : structure) terms.push_back(product(term));
  return replaced(joined(terms, " + "), "+ -", "- ");
}

struct StructureWriter::Product {
  Rational coefficient;
  std::vector<std::string> factors = {};
  std::map<int, int> dummies = {};
  int last_summed = 0;
};

int StructureWriter::number(int leg) const {
  return 1 + static_cast<int>(std::ranges::find(order_, leg) - order_.begin());
}

void StructureWriter::add_momentum(Product& product, int index, const Slot& momentum) const {
  product.factors.push_back(call("P", {index, number(momentum.number)}));
  product.coefficient *= -1;
}

/// A momentum becomes a factor of its own, with a summed index.
int StructureWriter::index_of(const Slot& slot, Product& product) const {
  if (slot.kind == Slot::Kind::index) {
    return number(slot.number) +
           (legs_[slot.number]->spin == Spin::tensor ? 1000 * (slot.which + 1) : 0);
  }
  if (slot.kind == Slot::Kind::momentum) {
    add_momentum(product, --product.last_summed, slot);
    return product.last_summed;
  }
  if (!product.dummies.contains(slot.number)) product.dummies[slot.number] = --product.last_summed;
  return product.dummies.at(slot.number);
}

void StructureWriter::add_fermion_line(const LorentzTerm& term, Product& product) const {
  const DiracChain& chain = term.chains.front();
  const bool projects = chain.chirality != Chirality::both;
  int row = 2;
  for (const Slot& gamma : chain.gammas) {
    const int index = index_of(gamma, product);
    const int column = &gamma == &chain.gammas.back() && !projects ? 1 : --product.last_summed;
    product.factors.push_back(call("Gamma", {index, row, column}));
    row = column;
  }
  if (row == 1) return;
  product.factors.push_back(call(!projects                            ? "Identity"
                                 : chain.chirality == Chirality::left ? "ProjM"
                                                                      : "ProjP",
                                 {row, 1}));
}

std::string StructureWriter::product(const LorentzTerm& term) const {
  Product product{term.coefficient};
  for (auto [a, b] : term.dots) {
    if (a.kind == Slot::Kind::momentum) std::swap(a, b);
    const int first = index_of(a, product);
    if (b.kind == Slot::Kind::momentum) {
      add_momentum(product, first, b);
    } else {
      product.factors.push_back(call("Metric", {first, index_of(b, product)}));
    }
  }
  for (const auto& epsilon : term.epsilons) {
    std::vector<int> indices;
    for (const Slot& slot : epsilon) indices.push_back(index_of(slot, product));
    product.factors.push_back(call("Epsilon", indices));
  }
  if (legs_[order_[0]]->spin == Spin::fermion) add_fermion_line(term, product);
  const Rational size = abs(product.coefficient);
  if (size.get_num() != 1 || product.factors.empty())
    product.factors.insert(product.factors.begin(), size.get_num().get_str());
  return (product.coefficient < 0 ? "-" : "") + joined(product.factors, "*") +
         (size.get_den() == 1 ? "" : '/' + size.get_den().get_str() + '.');
}

}  // namespace helicheck::ufo
