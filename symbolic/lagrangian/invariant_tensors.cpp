#include "symbolic/lagrangian/invariant_tensors.h"

#include <algorithm>

namespace helicheck::lag {
namespace {

using GiNaC::I;
using Neighbours = std::vector<const FieldTensor*>;

OpenIndex colour_index(int representation, OpenIndex::Side side = OpenIndex::Side::either) {
  return {{Space::Kind::colour, representation}, side, side != OpenIndex::Side::either};
}

OpenIndex isospin_index(int size, OpenIndex::Side side) {
  return {{Space::Kind::isospin, size}, side, side != OpenIndex::Side::either};
}

FieldTensor colour_tensor(ColourFactor::Kind kind, std::array<int, 3> representations) {
  return single_term({colour_index(representations[0]), colour_index(representations[1]),
                      colour_index(representations[2])},
                     {.colour = {{kind, {1, 2, 3}}}});
}

FieldTensor dirac_matrix(const std::vector<Label>& gammas, Chirality chirality) {
  FieldTensor matrix = single_term(std::vector<OpenIndex>(gammas.size()),
                                   {.unfinished = {.gammas = gammas, .chirality = chirality}});
  matrix.shape = SpinorShape::matrix;
  return matrix;
}

FieldTensor gamma_five() {
  FieldTensor matrix = dirac_matrix({}, Chirality::right);
  matrix.add_term({}, {.unfinished = {.chirality = Chirality::left}}, -1);
  return matrix;
}

/// (i/2) [gamma^mu, gamma^nu]
FieldTensor dirac_sigma() {
  FieldTensor matrix{std::vector<OpenIndex>(2), SpinorShape::matrix};
  matrix.add_term({0, 0}, {.unfinished = {.gammas = {1, 2}}}, I / 2);
  matrix.add_term({0, 0}, {.unfinished = {.gammas = {2, 1}}}, -I / 2);
  return matrix;
}

FieldTensor triplet_epsilon(const OpenIndex& index, const ex& factor) {
  FieldTensor epsilon{{index, index, index}};
  for (int k = 0; k < 3; ++k) {
    epsilon.add_term({k, (k + 1) % 3, (k + 2) % 3}, {}, factor);
    epsilon.add_term({k, (k + 2) % 3, (k + 1) % 3}, {}, -factor);
  }
  return epsilon;
}

/// `factor` times the generators of spin (size - 1)/2, from the highest component to the lowest.
FieldTensor spin_matrices(int size, const ex& factor, bool transposed) {
  using enum OpenIndex::Side;
  FieldTensor spin{
      {isospin_index(3, either), isospin_index(size, column), isospin_index(size, row)}};
  const auto set = [&](int a, int i, int j, const ex& value) {
    spin.add_term({a, transposed ? j : i, transposed ? i : j}, {}, factor * value);
  };
  for (int k = 0; k < size; ++k) {
    set(2, k, k, GiNaC::numeric(size - 1 - 2 * k, 2));
    if (k == 0) continue;
    const ex ladder = sqrt(ex(k * (size - k))) / 2;
    set(0, k - 1, k, ladder);
    set(0, k, k - 1, ladder);
    set(1, k - 1, k, -I * ladder);
    set(1, k, k - 1, I * ladder);
  }
  return spin;
}

FieldTensor colour_generator(int representation) {
  using enum ColourFactor::Kind;
  if (representation == 8)
    return single_term(std::vector(3, colour_index(8)), {.colour = {{f, {1, 2, 3}}}}, -I);
  const bool conjugate = representation < 0;
  return single_term({colour_index(8), colour_index(representation, OpenIndex::Side::column),
                      colour_index(-representation, OpenIndex::Side::row)},
                     {.colour = {{std::abs(representation) == 3 ? t : t6,
                                  conjugate ? std::vector{1, 3, 2} : std::vector{1, 2, 3}}}},
                     conjugate ? -1 : 1);
}

/// The space of the index that `name` is contracted with.
std::optional<Space> partner_of(const Word& name, const Neighbours& neighbours) {
  for (const FieldTensor* factor : neighbours) {
    for (const OpenIndex& index : factor->indices) {
      if (index.name.text == name.text) return index.space;
    }
  }
  return std::nullopt;
}

/// The representation of colour that the indices from `first` on meet; 0 if none does.
int colour_met(const Node& name, std::size_t first, const Neighbours& neighbours) {
  for (std::size_t k = first; k < name.indices.size(); ++k) {
    const auto space = partner_of(name.indices[k], neighbours);
    if (space && space->kind == Space::Kind::colour) return space->size;
  }
  return 0;
}

FieldTensor generator_among(const Node& name, const Neighbours& neighbours) {
  if (const int met = colour_met(name, 1, neighbours)) return colour_generator(std::abs(met));
  for (const FieldTensor* factor : neighbours) {
    for (const OpenIndex& index : factor->indices) {
      if (index.named() || index.space.kind != Space::Kind::colour || index.space.size == 8)
        continue;
      return colour_generator(index.side == OpenIndex::Side::row ? -index.space.size
                                                                 : index.space.size);
    }
  }
  return colour_generator(3);
}

FieldTensor epsilon_among(const Node& name, const Neighbours& neighbours) {
  using enum ColourFactor::Kind;
  if (name.indices.size() != 3) return doublet_epsilon();
  const int met = colour_met(name, 0, neighbours);
  if (met == 0) return triplet_epsilon({{Space::Kind::list, 3}}, 1);
  return met > 0 ? colour_tensor(epsilon_bar, {-3, -3, -3}) : colour_tensor(epsilon, {3, 3, 3});
}

FieldTensor delta_among(const Node& name, const Neighbours& neighbours) {
  if (name.indices.size() == 2) {
    if (const auto space = partner_of(name.indices[0], neighbours))
      return unit_tensor(space->conjugate());
    if (const auto space = partner_of(name.indices[1], neighbours)) return unit_tensor(*space);
  }
  throw Mistake(name.place,
                "delta has two indices, and one of them stands on another factor of "
                "the same product");
}

/// K[m, i, j] joins a sextet to two triplets, or their conjugates.
FieldTensor sextet_clebsch_among(const Node& name, const Neighbours& neighbours) {
  const int met = colour_met(name, 0, neighbours);
  if (met == 6 || met == -3) return colour_tensor(ColourFactor::Kind::k6_bar, {-6, 3, 3});
  return colour_tensor(ColourFactor::Kind::k6, {6, -3, -3});
}

}  // namespace

FieldTensor dirac_gamma() { return dirac_matrix({1}, Chirality::both); }

FieldTensor lorentz_epsilon() {
  return single_term(std::vector<OpenIndex>(4), {.epsilons = {{1, 2, 3, 4}}});
}

FieldTensor doublet_epsilon() {
  FieldTensor epsilon{
      {isospin_index(2, OpenIndex::Side::column), isospin_index(2, OpenIndex::Side::row)}};
  epsilon.add_term({0, 1}, {}, 1);
  epsilon.add_term({1, 0}, {}, -1);
  return epsilon;
}

FieldTensor generator(const OpenIndex& index) {
  if (index.space.kind == Space::Kind::colour) return colour_generator(index.space.size);
  if (index.side == OpenIndex::Side::either) return triplet_epsilon(index, -I);
  const bool is_row = index.side == OpenIndex::Side::row;
  return spin_matrices(index.space.size, is_row ? -1 : 1, is_row);
}

bool depends_on_neighbours(const Node& name) {
  return name.kind == Node::Kind::name &&
         (name.text == "T" || name.text == "K" || name.text == "delta" ||
          ((name.text == "eps" || name.text == "epsilon") && name.indices.size() == 3));
}

std::optional<FieldTensor> invariant_tensor(const Node& name, const Neighbours& neighbours) {
  const std::string& text = name.text;
  const bool is_epsilon = text == "eps" || text == "epsilon";
  if (!name.indices.empty() && is_lorentz_index(name.indices[0].text)) {
    if (text == "gamma") return dirac_gamma();
    if (text == "sigma") return dirac_sigma();
    if (text == "eta" || text == "g" || text == "delta") return unit_tensor({});
    if (is_epsilon) return lorentz_epsilon();
  }
  if (text == "gamma5") return gamma_five();
  if (text == "PL") return dirac_matrix({}, Chirality::left);
  if (text == "PR") return dirac_matrix({}, Chirality::right);
  if (text == "tau" || text == "sigma") return spin_matrices(2, 2, false);
  if (text == "T") return generator_among(name, neighbours);
  if (is_epsilon) return epsilon_among(name, neighbours);
  if (name.indices.empty()) return std::nullopt;
  if (text == "delta") return delta_among(name, neighbours);
  if (text == "f") return colour_tensor(ColourFactor::Kind::f, {8, 8, 8});
  if (text == "dsym") return colour_tensor(ColourFactor::Kind::d, {8, 8, 8});
  if (text == "K") return sextet_clebsch_among(name, neighbours);
  return std::nullopt;
}

}  // namespace helicheck::lag
