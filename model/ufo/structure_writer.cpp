#include "model/ufo/structure_writer.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

#include "base/text.h"
#include "model/ufo/python_text.h"

namespace helicheck::ufo {
namespace {

std::string tensor_call(const std::string& name, const std::vector<int>& indices) {
  std::vector<std::string> texts;
  for (const int index : indices) texts.push_back(std::to_string(index));
  return fmt::format("{}({})", name, joined(texts, ","));
}

const char* colour_tensor_name(ColourFactor::Kind kind) {
  using enum ColourFactor::Kind;
  switch (kind) {
    case triplet_delta:
    case sextet_delta:
    case octet_delta:
      return "Identity";
    case t:
      return "T";
    case f:
      return "f";
    case d:
      return "d";
    case epsilon:
      return "Epsilon";
    case epsilon_bar:
      return "EpsilonBar";
    case t6:
      return "T6";
    case k6:
      return "K6";
    case k6_bar:
      return "K6Bar";
  }
  return "";
}

/// The pairs that the chains of a term make, without their direction.
using ChainEnds = std::multiset<std::pair<int, int>>;

template <class Label>
ChainEnds ends_of(const LorentzTerm& term, const Label& label) {
  ChainEnds ends;
  for (const DiracChain& chain : term.chains)
    ends.insert(std::minmax({label(chain.row), label(chain.column)}));
  return ends;
}

}  // namespace

std::vector<Vertex> split_by_pairing(const Vertex& vertex) {
  // Identical particles go into one vertex in all their pairings, so that it stays antisymmetric.
  std::map<ChainEnds, Vertex> by_particles;
  Vertex blank = vertex;
  blank.terms.clear();
  for (const VertexTerm& term : vertex.terms) {
    std::map<ChainEnds, LorentzStructure> by_legs;
    for (const LorentzTerm& lorentz : term.lorentz)
      by_legs[ends_of(lorentz, [](int leg) { return leg; })].push_back(lorentz);
    for (const auto& [legs, structure] : by_legs) {
      const ChainEnds kinds = ends_of(structure[0], [&](int leg) { return vertex.particles[leg]; });
      Vertex& part = by_particles.emplace(kinds, blank).first->second;
      part.terms.emplace_back(term).lorentz = structure;
    }
  }
  std::vector<Vertex> parts;
  parts.reserve(by_particles.size());
  for (auto& [kinds, part] : by_particles) parts.push_back(std::move(part));
  return parts;
}

StructureWriter::StructureWriter(const Model& model, const Vertex& vertex) {
  for (const int particle : vertex.particles) legs_.push_back(&model.particles[particle]);
  // A particle comes in at the column and an antiparticle at the row; a Majorana fermion at either.
  const auto rank = [&](int leg) {
    const int particle = vertex.particles[leg];
    const bool is_majorana = model.antiparticle(particle) == particle;
    return std::pair(is_majorana ? 1 : legs_[leg]->is_antifermion() ? 2 : 0, particle);
  };
  for (const DiracChain& chain : vertex.terms.front().lorentz.front().chains) {
    order_.insert(order_.end(), {chain.column, chain.row});
    if (rank(chain.row) < rank(chain.column)) std::swap(order_.back(), order_.end()[-2]);
  }
  for (const Spin spin : {Spin::vector, Spin::scalar, Spin::tensor}) {
    for (int leg = 0; leg < std::ssize(legs_); ++leg) {
      if (legs_[leg]->spin == spin) order_.push_back(leg);
    }
  }
}

StructureWriter::StructureWriter(const Particle& particle)
    : legs_(2, &particle), order_{0, 1}, is_propagator_(true) {}

std::string StructureWriter::colour(const ColourStructure& structure) const {
  std::vector<std::string> factors;
  for (const ColourFactor& factor : structure) {
    std::vector<int> indices;
    for (const int index : factor.indices) indices.push_back(index < 0 ? index : number(index));
    if (indices.size() == 2) std::ranges::sort(indices);
    factors.push_back(tensor_call(colour_tensor_name(factor.kind), indices));
  }
  return factors.empty() ? "1" : joined(factors, "*");
}

std::string StructureWriter::lorentz(const LorentzStructure& structure,
                                     const Expr& form_factor) const {
  std::vector<std::string> terms;
  for (const LorentzTerm& term : structure) terms.push_back(product(term));
  std::string sum = replaced(joined(terms, " + "), "+ -", "- ");
  return form_factor == 1 ? sum : fmt::format("({})*({})", scalar(form_factor), sum);
}

std::string StructureWriter::scalar(const Expr& formula) const {
  // MadGraph needs indices that differ from all those of the tensors.
  int index = -100;
  return python_formula(formula, [&](int i, int j) {
    --index;
    return fmt::format("({}*{})", momentum(index, i), momentum(index, j));
  });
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

std::string StructureWriter::momentum(int index, int leg) const {
  return is_propagator_ ? fmt::format("P({},id)", index) : tensor_call("P", {index, number(leg)});
}

void StructureWriter::add_momentum(Product& product, int index, const Slot& slot) const {
  product.factors.push_back(momentum(index, slot.number));
  if (!is_propagator_) product.coefficient *= -1;
}

/// A momentum becomes a factor of its own, with a summed index.
int StructureWriter::index_of(const Slot& slot, Product& product) const {
  if (slot.kind == Slot::Kind::index) {
    if (legs_[slot.number]->spin != Spin::tensor) return number(slot.number);
    return number(slot.number) + (is_propagator_ ? 50 * slot.which : 1000 * (slot.which + 1));
  }
  if (slot.kind == Slot::Kind::momentum) {
    add_momentum(product, --product.last_summed, slot);
    return product.last_summed;
  }
  if (!product.dummies.contains(slot.number)) product.dummies[slot.number] = --product.last_summed;
  return product.dummies.at(slot.number);
}

void StructureWriter::add_chain(DiracChain chain, Product& product) const {
  if (!is_propagator_ && number(chain.row) % 2 != 0 && number(chain.column) % 2 == 0) {
    auto [sign, turned] = reversed(chain);
    product.coefficient *= sign;
    chain = std::move(turned);
  }
  const bool projects = chain.chirality != Chirality::both;
  const int last = number(chain.column);
  int row = number(chain.row);
  for (const Slot& gamma : chain.gammas) {
    const int index = index_of(gamma, product);
    const int column = &gamma == &chain.gammas.back() && !projects ? last : --product.last_summed;
    product.factors.push_back(tensor_call("Gamma", {index, row, column}));
    row = column;
  }
  if (row == last) return;
  const char* projector = chain.chirality == Chirality::left ? "ProjM" : "ProjP";
  product.factors.push_back(tensor_call(projects ? projector : "Identity", {row, last}));
}

std::string StructureWriter::product(const LorentzTerm& term) const {
  Product product{term.coefficient};
  for (auto [a, b] : term.dots) {
    if (a.kind == Slot::Kind::momentum) std::swap(a, b);
    const int first = index_of(a, product);
    if (b.kind == Slot::Kind::momentum) {
      add_momentum(product, first, b);
    } else {
      product.factors.push_back(tensor_call("Metric", {first, index_of(b, product)}));
    }
  }
  for (const auto& epsilon : term.epsilons) {
    std::vector<int> indices;
    for (const Slot& slot : epsilon) indices.push_back(index_of(slot, product));
    product.factors.push_back(tensor_call("Epsilon", indices));
  }
  for (const DiracChain& chain : term.chains) add_chain(chain, product);
  const Rational size = abs(product.coefficient);
  if (size.get_num() != 1 || product.factors.empty())
    product.factors.insert(product.factors.begin(), size.get_num().get_str());
  return (product.coefficient < 0 ? "-" : "") + joined(product.factors, "*") +
         (size.get_den() == 1 ? "" : '/' + size.get_den().get_str() + '.');
}

}  // namespace helicheck::ufo
