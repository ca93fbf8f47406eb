#include "analysis/explicit_rule.h"

#include <algorithm>
#include <map>
#include <numeric>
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

ExplicitVector unit_vector(int mu) {
  ExplicitVector unit;
  unit[mu] = 1;
  return unit;
}

ExplicitVector vector_at(const std::vector<Number>& wave, int start) {
  return {wave[start], wave[start + 1], wave[start + 2], wave[start + 3]};
}

/// Puts a vector in every slot. A leg of spin 3/2 or 2 and a summed index are each a sum of four
/// such choices.
class LorentzContraction {
 public:
  LorentzContraction(const Model& model, const std::vector<int>& particles,
                     const VertexArguments& legs)
      : legs_(legs) {
    for (int leg = 0; leg < std::ssize(legs); ++leg) {
      const Particle& particle = model.particles[particles[leg]];
      particles_.push_back(&particle);
      vectors_[Slot::momentum(leg)] = complexified(legs[leg].momentum);
      switch (particle.spin) {
        case Spin::scalar:
          scalars_ *= legs[leg].wave[0];
          break;
        case Spin::fermion:
          spinors_[leg] = vector_at(legs[leg].wave, 0).components;
          break;
        case Spin::vector:
          vectors_[Slot::index(leg)] = vector_at(legs[leg].wave, 0);
          break;
        case Spin::rarita_schwinger:
        case Spin::tensor:
          first_of_two_indices_.push_back(Slot::index(leg));
          break;
      }
    }
  }

  Number of(const LorentzTerm& term) {
    std::set<Slot> sums(first_of_two_indices_.begin(), first_of_two_indices_.end());
    for_each_slot(term, [&](const Slot& slot) {
      if (slot.kind == Slot::Kind::dummy) sums.insert(slot);
    });
    std::vector<int> pairing;
    for (const DiracChain& chain : term.chains)
      pairing.insert(pairing.end(), {chain.row, chain.column});
    return sorting_sign(pairing) * to_mp(term.coefficient) * scalars_ *
           summed(term, std::vector(sums.begin(), sums.end()));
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
        const ExplicitVector rest = vector_at(legs_[slot.number].wave, 4 * mu);
        if (particles_[slot.number]->is_fermion()) {
          spinors_[slot.number] = rest.components;
        } else {
          vectors_[Slot::index(slot.number, 1)] = rest;
        }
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
    for (const DiracChain& chain : term.chains) {
      if (value == 0) break;
      ExplicitSpinor column = projected(chain.chirality, as_column(chain.column));
      for (auto slot = chain.gammas.rbegin(); slot != chain.gammas.rend(); ++slot) {
        column = slash_times(vectors_.at(*slot), column);
      }
      value *= row_times(as_row(chain.row), column);
    }
    return value;
  }

  ExplicitSpinor as_column(int leg) const {
    return particles_[leg]->is_antifermion() ? column_of_row(spinors_.at(leg)) : spinors_.at(leg);
  }

  ExplicitSpinor as_row(int leg) const {
    return particles_[leg]->is_antifermion() ? spinors_.at(leg) : row_of_column(spinors_.at(leg));
  }

  const VertexArguments& legs_;
  std::vector<const Particle*> particles_;
  std::map<Slot, ExplicitVector> vectors_;
  std::map<int, ExplicitSpinor> spinors_;
  std::vector<Slot> first_of_two_indices_;
  Number scalars_ = 1;
};

/// Leg i of the result is leg order[i] of the arguments.
VertexArguments reordered(const Model& model, const std::vector<int>& particles,
                          const VertexArguments& arguments, const std::vector<int>& order) {
  VertexArguments result;
  std::vector<int> fermions;
  std::size_t last_fermion = 0;
  for (const int leg : order) {
    if (model.particles[particles[leg]].is_fermion()) {
      fermions.push_back(leg);
      last_fermion = result.size();
    }
    result.push_back(arguments[leg]);
  }
  if (sorting_sign(fermions) < 0) {
    for (Number& component : result[last_fermion].wave) component = -component;
  }
  return result;
}

std::vector<Number> random_components(int count, Random& random) {
  std::vector<Number> components(count);
  for (Number& component : components) component = random_complex(random);
  return components;
}

std::vector<Number> random_wave(Spin spin, Random& random) {
  if (spin == Spin::scalar) return random_components(1, random);
  if (spin == Spin::fermion || spin == Spin::vector) return random_components(4, random);
  std::vector<Number> wave = random_components(16, random);
  if (spin == Spin::rarita_schwinger) return wave;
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

ExplicitSpinor column_of_row(const ExplicitSpinor& row) {
  return {row[1], -row[0], -row[3], row[2]};
}

ExplicitSpinor row_of_column(const ExplicitSpinor& column) {
  return {-column[1], column[0], column[3], -column[2]};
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

VertexArguments seated(const Model& model, const Vertex& vertex, const std::vector<int>& particles,
                       const VertexArguments& arguments) {
  std::vector<int> unseated = particles;
  std::vector<int> order;
  for (const int particle : vertex.particles) {
    const auto leg = std::ranges::find(unseated, particle);
    order.push_back(static_cast<int>(leg - unseated.begin()));
    *leg = -1;
  }
  return reordered(model, particles, arguments, order);
}

VertexArguments exchanged(const Model& model, const std::vector<int>& particles,
                          const VertexArguments& arguments, int i, int j) {
  std::vector<int> order(particles.size());
  std::iota(order.begin(), order.end(), 0);
  std::swap(order[i], order[j]);
  return reordered(model, particles, arguments, order);
}

VertexArguments conjugated(const Model& model, const std::vector<int>& particles,
                           VertexArguments arguments) {
  int fermions = 0;
  for (std::size_t leg = 0; leg < particles.size(); ++leg) {
    const Particle& particle = model.particles[particles[leg]];
    LegArgument& argument = arguments[leg];
    argument.momentum = -argument.momentum;
    for (Number& z : argument.colour) z = conj(z);
    for (Number& z : argument.wave) z = conj(z);
    if (!particle.is_fermion()) continue;
    // Conjugation reverses the order of the fermions, which gives a sign for each pair.
    const int sign = ++fermions % 2 == 0 ? -1 : 1;
    for (auto z = argument.wave.begin(); z != argument.wave.end(); z += 4) {
      // gamma^0 swaps the chiral halves, and makes a row of a column or a column of a row.
      ExplicitSpinor bar{sign * z[2], sign * z[3], sign * z[0], sign * z[1]};
      if (particle.antiparticle == particles[leg])
        bar = particle.is_antifermion() ? row_of_column(bar) : column_of_row(bar);
      std::ranges::copy(bar, z);
    }
  }
  return arguments;
}

Complex<Mp> form_factor_value(const Expr& formula, const VertexArguments& legs, Values& values) {
  if (formula.is_number()) return to_mp(formula.number());
  std::map<std::string, Mp> products;
  const Expr in_symbols = with_momentum_products(formula, [&](int i, int j) {
    const std::string name = to_string(momentum_product(i, j));
    products[name] = dot(legs[i].momentum, legs[j].momentum);
    return Expr::symbol(name);
  });
  return evaluate(in_symbols, [&](const std::string& name) {
    const auto product = products.find(name);
    return product != products.end() ? Number(product->second) : values.of(Expr::symbol(name));
  });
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
  return values.of(term.coupling) * form_factor_value(term.form_factor, legs, values) *
         colour_value(term.colour, legs) * lorentz_value(model, particles, term.lorentz, legs);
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
