#include "analysis/explicit_rule.h"

#include <algorithm>
#include <map>
#include <set>
#include <span>

namespace helicheck {
namespace {

using Number = Complex<Mp>;

/// The one entry in a row of a Dirac matrix.
struct DiracEntry {
  int column;
  int re;
  int im;
};

constexpr std::array<std::array<DiracEntry, 4>, 4> dirac_matrices{{
    {{{2, 1, 0}, {3, 1, 0}, {0, 1, 0}, {1, 1, 0}}},
    {{{3, 1, 0}, {2, 1, 0}, {1, -1, 0}, {0, -1, 0}}},
    {{{3, 0, -1}, {2, 0, 1}, {1, 0, 1}, {0, 0, -1}}},
    {{{2, 1, 0}, {3, -1, 0}, {0, -1, 0}, {1, 1, 0}}},
}};

ExplicitSpinor gamma_times(int mu, const ExplicitSpinor& column) {
  ExplicitSpinor result;
  for (int row = 0; row < 4; ++row) {
    const auto [from, re, im] = dirac_matrices[mu][row];
    const Number entry = im == 0 ? column[from] : Number(-column[from].im, column[from].re);
    result[row] = re + im > 0 ? entry : -entry;
  }
  return result;
}

/// The entries of a colour tensor that are not zero.
using SparseTensor = std::map<std::vector<int>, Number>;

/// Half the Gell-Mann matrices, by (a, i, j).
SparseTensor generators() {
  SparseTensor t;
  const Mp half = Mp(1) / 2;
  for (const auto [a, i, j] : {std::array{0, 0, 1}, std::array{3, 0, 2}, std::array{5, 1, 2}}) {
    t[{a, i, j}] = t[{a, j, i}] = half;
    t[{a + 1, i, j}] = {0, -half};
    t[{a + 1, j, i}] = {0, half};
  }
  t[{2, 0, 0}] = half;
  t[{2, 1, 1}] = -half;
  t[{7, 0, 0}] = t[{7, 1, 1}] = half / sqrt(Mp(3));
  t[{7, 2, 2}] = -1 / sqrt(Mp(3));
  return t;
}

/// weight * (Tr T^a T^b T^c + symmetry * Tr T^b T^a T^c)
SparseTensor structure_constants(const Number& weight, int symmetry) {
  const SparseTensor t = generators();
  SparseTensor result;
  for (const auto& [a, x] : t) {
    for (const auto& [b, y] : t) {
      for (const auto& [c, z] : t) {
        if (a[2] != b[1] || b[2] != c[1] || c[2] != a[1]) continue;
        const Number product = weight * x * y * z;
        result[{a[0], b[0], c[0]}] += product;
        result[{b[0], a[0], c[0]}] += symmetry * product;
      }
    }
  }
  std::erase_if(result, [](const auto& entry) { return norm(entry.second) < 1e-6; });
  return result;
}

SparseTensor tensor_of(ColourFactor::Kind kind) {
  using Kind = ColourFactor::Kind;
  if (kind == Kind::t) return generators();
  if (kind == Kind::f) return structure_constants({0, -2}, -1);
  if (kind == Kind::d) return structure_constants(2, 1);
  SparseTensor delta;
  for (int i = 0; i < (kind == Kind::triplet_delta ? 3 : 8); ++i) delta[{i, i}] = 1;
  return delta;
}

/// Multiplies the factors in one by one, keeping a value for each setting of the summed indices.
Number contracted_colour(const ColourStructure& structure, const VertexArguments& legs) {
  using OpenIndices = std::map<int, int>;
  std::map<OpenIndices, Number> partial{{{}, 1}};
  for (const ColourFactor& factor : structure) {
    std::map<OpenIndices, Number> next;
    for (auto [colours, entry] : tensor_of(factor.kind)) {
      for (std::size_t k = 0; k < colours.size(); ++k) {
        if (factor.indices[k] >= 0) entry *= legs[factor.indices[k]].colour[colours[k]];
      }
      for (const auto& [before, value] : partial) {
        OpenIndices open = before;
        bool matches = true;
        for (std::size_t k = 0; k < colours.size() && matches; ++k) {
          if (factor.indices[k] >= 0) continue;
          const auto [index, is_new] = open.try_emplace(factor.indices[k], colours[k]);
          matches = index->second == colours[k];
          if (!is_new) open.erase(index);
        }
        if (matches) next[open] += value * entry;
      }
    }
    partial = std::move(next);
  }
  return partial[{}];
}

ExplicitVector unit_vector(int mu) {
  ExplicitVector unit;
  unit[mu] = 1;
  return unit;
}

ExplicitVector vector_at(const std::vector<Number>& wave, int start) {
  return {wave[start], wave[start + 1], wave[start + 2], wave[start + 3]};
}

/// Puts a vector in every slot. A spin-2 leg and a summed index are each a sum of four such
/// choices.
class LorentzContraction {
 public:
  LorentzContraction(const Model& model, const std::vector<int>& particles,
                     const VertexArguments& legs)
      : legs_(legs) {
    for (int leg = 0; leg < std::ssize(legs); ++leg) {
      const Particle& particle = model.particles[particles[leg]];
      const std::vector<Number>& wave = legs[leg].wave;
      vectors_[Slot::momentum(leg)] = complexified(legs[leg].momentum);
      if (particle.spin == Spin::scalar) scalars_ *= wave[0];
      if (particle.spin == Spin::vector) vectors_[Slot::index(leg)] = vector_at(wave, 0);
      if (particle.spin == Spin::tensor) tensors_.push_back(Slot::index(leg));
      if (particle.spin != Spin::fermion) continue;
      has_fermions_ = true;
      (particle.is_antifermion() ? row_ : column_) = vector_at(wave, 0).components;
    }
  }

  Number of(const LorentzTerm& term) {
    std::set<Slot> sums(tensors_.begin(), tensors_.end());
    const auto note_dummies = [&](const auto& slots) {
      for (const Slot& slot : slots) {
        if (slot.kind == Slot::Kind::dummy) sums.insert(slot);
      }
    };
    for (const DiracChain& chain : term.chains) note_dummies(chain.gammas);
    std::ranges::for_each(term.epsilons, note_dummies);
    return to_mp(term.coefficient) * scalars_ * summed(term, std::vector(sums.begin(), sums.end()));
  }

 private:
  Number summed(const LorentzTerm& term, std::span<const Slot> sums) {
    if (sums.empty()) return product(term);
    const Slot slot = sums.front();
    const bool is_dummy = slot.kind == Slot::Kind::dummy;
    Number sum;
    for (int mu = 0; mu < 4; ++mu) {
      vectors_[slot] = unit_vector(mu);
      if (!is_dummy) {
        vectors_[Slot::index(slot.number, 1)] = vector_at(legs_[slot.number].wave, 4 * mu);
      }
      sum += (is_dummy ? metric(mu) : 1) * summed(term, sums.subspan(1));
    }
    return sum;
  }

  Number product(const LorentzTerm& term) const {
    Number value = 1;
    for (const auto& [a, b] : term.dots) value *= dot(vectors_.at(a), vectors_.at(b));
    for (const auto& [a, b, c, d] : term.epsilons) {
      value *= levi_civita({vectors_.at(a), vectors_.at(b), vectors_.at(c), vectors_.at(d)});
    }
    if (!has_fermions_ || value == 0) return value;
    const DiracChain& chain = term.chains.front();
    ExplicitSpinor column = projected(chain.chirality, column_);
    for (auto slot = chain.gammas.rbegin(); slot != chain.gammas.rend(); ++slot) {
      column = slash_times(vectors_.at(*slot), column);
    }
    return value * row_times(row_, column);
  }

  const VertexArguments& legs_;
  std::map<Slot, ExplicitVector> vectors_;
  std::vector<Slot> tensors_;
  Number scalars_ = 1;
  bool has_fermions_ = false;
  ExplicitSpinor row_;
  ExplicitSpinor column_;
};

std::vector<Number> random_components(int count, Random& random) {
  std::vector<Number> components(count);
  for (Number& component : components) component = random_complex(random);
  return components;
}

std::vector<Number> random_wave(Spin spin, Random& random) {
  if (spin != Spin::tensor) return random_components(spin == Spin::scalar ? 1 : 4, random);
  std::vector<Number> wave = random_components(16, random);
  for (int mu = 0; mu < 4; ++mu) {
    for (int nu = 0; nu < mu; ++nu) wave[4 * mu + nu] = wave[4 * nu + mu];
  }
  return wave;
}

}  // namespace

ExplicitVector complexified(const FourVector<Mp>& p) { return {p[0], p[1], p[2], p[3]}; }

ExplicitSpinor slash_times(const ExplicitVector& a, const ExplicitSpinor& column) {
  ExplicitSpinor result;
  for (int mu = 0; mu < 4; ++mu) {
    if (a[mu] == 0) continue;
    const Number lower = mu == 0 ? a[mu] : -a[mu];
    const ExplicitSpinor part = gamma_times(mu, column);
    for (int row = 0; row < 4; ++row) result[row] += lower * part[row];
  }
  return result;
}

ExplicitSpinor gamma5_times(const ExplicitSpinor& column) {
  ExplicitSpinor result = column;
  for (int mu = 3; mu >= 0; --mu) result = gamma_times(mu, result);
  for (Number& component : result) component *= Number::i();
  return result;
}

ExplicitSpinor projected(Chirality chirality, const ExplicitSpinor& column) {
  if (chirality == Chirality::both) return column;
  const int sign = chirality == Chirality::right ? 1 : -1;
  ExplicitSpinor result = gamma5_times(column);
  for (int row = 0; row < 4; ++row) result[row] = (column[row] + sign * result[row]) / 2;
  return result;
}

Complex<Mp> row_times(const ExplicitSpinor& row, const ExplicitSpinor& column) {
  Number sum;
  for (int i = 0; i < 4; ++i) sum += row[i] * column[i];
  return sum;
}

Complex<Mp> levi_civita(const std::array<ExplicitVector, 4>& vectors) {
  const auto wedge = [&](int first, int mu, int nu) {
    return vectors[first][mu] * vectors[first + 1][nu] -
           vectors[first][nu] * vectors[first + 1][mu];
  };
  const auto pair = [&](int mu, int nu, int rho, int sigma) {
    return wedge(0, mu, nu) * wedge(2, rho, sigma) + wedge(0, rho, sigma) * wedge(2, mu, nu);
  };
  return pair(0, 1, 2, 3) - pair(0, 2, 1, 3) + pair(0, 3, 1, 2);
}

Complex<Mp> random_complex(Random& random) {
  return {Mp(random.between(-1, 1)), Mp(random.between(-1, 1))};
}

VertexArguments random_arguments(const Model& model, const std::vector<int>& particles,
                                 Random& random, double scale) {
  VertexArguments legs;
  FourVector<Mp> total;
  for (const int index : particles) {
    const Particle& particle = model.particles[index];
    LegArgument& leg = legs.emplace_back();
    for (int mu = 0; mu < 4; ++mu) leg.momentum[mu] = Mp(random.between(-scale, scale));
    leg.wave = random_wave(particle.spin, random);
    leg.colour = random_components(particle.colour_states(), random);
    total += leg.momentum;
  }
  legs.back().momentum -= total;
  return legs;
}

Complex<Mp> colour_value(const ColourStructure& structure, const VertexArguments& legs) {
  Number value = contracted_colour(structure, legs);
  for (const LegArgument& leg : legs) {
    if (leg.colour.size() == 1) value *= leg.colour[0];
  }
  return value;
}

Complex<Mp> lorentz_value(const Model& model, const std::vector<int>& particles,
                          const LorentzStructure& structure, const VertexArguments& legs) {
  LorentzContraction contraction(model, particles, legs);
  Number sum;
  for (const LorentzTerm& term : structure) sum += contraction.of(term);
  return sum;
}

Complex<Mp> term_value(const Model& model, const std::vector<int>& particles,
                       const VertexTerm& term, const VertexArguments& legs, Values& values) {
  return values.of(term.coupling) * colour_value(term.colour, legs) *
         lorentz_value(model, particles, term.lorentz, legs);
}

Complex<Mp> vertex_value(const Model& model, const Vertex& vertex, const VertexArguments& legs,
                         Values& values) {
  Number sum;
  for (const VertexTerm& term : vertex.terms) {
    sum += term_value(model, vertex.particles, term, legs, values);
  }
  return sum;
}

}  // namespace helicheck
