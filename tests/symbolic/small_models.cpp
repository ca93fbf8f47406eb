#include "tests/symbolic/small_models.h"

#include <algorithm>
#include <map>
#include <numeric>
#include <utility>

#include "base/text.h"
#include "symbolic/traces/form_factors.h"

namespace helicheck::test::small {
namespace {

using ColourKind = ColourFactor::Kind;

/// Leg k becomes legs[k].
VertexTerm relabelled(VertexTerm term, const std::vector<int>& legs) {
  const auto move = [&](auto& slots) {
    for (Slot& slot : slots) {
      if (slot.kind != Slot::Kind::dummy) slot.number = legs[slot.number];
    }
  };
  for (ColourFactor& factor : term.colour) {
    for (int& index : factor.indices) index = index < 0 ? index : legs[index];
  }
  for (LorentzTerm& lorentz : term.lorentz) {
    std::ranges::for_each(lorentz.dots, move);
    std::ranges::for_each(lorentz.epsilons, move);
    for (DiracChain& chain : lorentz.chains) {
      chain.row = legs[chain.row];
      chain.column = legs[chain.column];
      move(chain.gammas);
    }
  }
  term.form_factor = with_momentum_products(
      term.form_factor, [&](int i, int j) { return momentum_product(legs[i], legs[j]); });
  return term;
}

/// The term of a propagator as seen from its other end.
VertexTerm from_other_end(const VertexTerm& term) {
  VertexTerm turned = relabelled(term, {1, 0});
  turned.form_factor = term.form_factor;
  for (LorentzTerm& lorentz : turned.lorentz) {
    const auto negate = [&](auto& slots) {
      for (Slot& slot : slots) {
        if (slot.kind != Slot::Kind::momentum) continue;
        slot.number = 0;
        lorentz.coefficient = -lorentz.coefficient;
      }
    };
    std::ranges::for_each(lorentz.dots, negate);
    std::ranges::for_each(lorentz.epsilons, negate);
    for (DiracChain& chain : lorentz.chains) {
      negate(chain.gammas);
      if (chain.row == 0) continue;
      const auto [sign, flipped] = reversed(chain);
      lorentz.coefficient *= sign;
      chain = flipped;
    }
  }
  return turned;
}

void add_symmetrised(Model& model, const std::vector<int>& particles,
                     const std::vector<VertexTerm>& terms) {
  Vertex vertex{.name = "V" + std::to_string(model.vertices.size()), .particles = particles};
  std::vector<int> legs(particles.size());
  std::iota(legs.begin(), legs.end(), 0);
  do {
    if (!std::ranges::equal(legs, particles, {}, [&](int leg) { return particles[leg]; })) continue;
    for (const VertexTerm& term : terms) vertex.terms.push_back(relabelled(term, legs));
  } while (std::ranges::next_permutation(legs).found);
  model.vertices.push_back(std::move(vertex));
}

class RandomTheory {
 public:
  RandomTheory(Random& random, int legs) : random_(random), legs_(legs) {}

  std::pair<Model, Process> make() {
    // One high spin is enough to keep a process of five legs quick.
    std::vector<Species> species;
    for (const char* name : {"a", "b", "c", "d"})
      species.push_back(some_species(name, legs_ < 5 || species.empty()));
    model_ = model_of(species);
    Process process{.particles = balanced_particles(legs_), .incoming = legs_ == 3 ? 1 : 2};
    for (int line = 0; line < 8; ++line) add_tree(process.particles);
    for (int particle = 0; particle < std::ssize(model_.particles); ++particle) {
      const Particle& kind = model_.particles[particle];
      if (kind.spin == Spin::rarita_schwinger && kind.massless()) process.excluded.insert(particle);
      if (particle <= kind.antiparticle && one_in(4)) add_propagator(particle);
    }
    for (int leg = process.incoming; leg < legs_; ++leg)
      process.particles[leg] = model_.antiparticle(process.particles[leg]);
    return {std::move(model_), process};
  }

 private:
  bool one_in(int count) { return random_.below(count) == 0; }

  template <class T>
  T one_of(std::initializer_list<T> choices) {
    return choices.begin()[random_.below(choices.size())];
  }

  template <class T>
  T take_any(std::vector<T>& list) {
    std::swap(list[random_.below(list.size())], list.back());
    const T taken = list.back();
    list.pop_back();
    return taken;
  }

  Expr some_coupling() {
    const int real = 1 + random_.below(9);
    return (real + (random_.below(9) - 4) * Expr::i()) / 5;
  }

  Species some_species(const char* name, bool high_spins) {
    using enum Spin;
    Species species{.name = name};
    species.spin = high_spins ? one_of({scalar, fermion, fermion, vector, rarita_schwinger, tensor})
                              : one_of({scalar, fermion, fermion, vector});
    species.colour = one_of({1, 1, 1, 1, 3, 3, 6, 8});
    species.self_conjugate = (species.colour == 1 || species.colour == 8) && one_in(2);
    if (one_in(4)) return species;
    species.mass = fraction(3 + random_.below(30), 10);
    if (is_half_integer(species.spin) && one_in(3)) species.mass = -species.mass;
    if (one_in(2)) species.width = fraction(1 + random_.below(5), 10);
    return species;
  }

  /// With an even number of fermions and no net triality.
  bool is_balanced(const std::vector<int>& particles) const {
    int fermions = 0;
    int triality = 0;
    int coloured = 0;
    for (const int index : particles) {
      const Particle& particle = model_.particles[index];
      fermions += particle.is_fermion() ? 1 : 0;
      coloured += particle.colour != 1 ? 1 : 0;
      if (particle.colour % 3 == 0) triality += particle.colour / 3;
    }
    return fermions % 2 == 0 && triality % 3 == 0 && coloured != 1;
  }

  std::vector<int> balanced_particles(int count) {
    std::vector<int> particles(count);
    for (int attempt = 0; attempt < 100; ++attempt) {
      for (int& particle : particles) particle = random_.below(model_.particles.size());
      if (is_balanced(particles)) break;
    }
    return particles;
  }

  /// Adds the vertices of one diagram, as far as they are possible and new.
  void add_tree(std::vector<int> open) {
    while (open.size() > 3 && !one_in(open.size() == 4 ? 4 : 12)) {
      std::vector<int> joined{take_any(open), take_any(open)};
      if (open.size() > 2 && one_in(4)) joined.push_back(take_any(open));
      joined.push_back(0);
      for (int attempt = 0; attempt < 20; ++attempt) {
        joined.back() = random_.below(model_.particles.size());
        if (is_balanced(joined)) break;
      }
      add_vertex(joined);
      open.push_back(model_.antiparticle(joined.back()));
    }
    add_vertex(open);
  }

  void add_vertex(const std::vector<int>& particles) {
    const auto is_same = [&](const Vertex& vertex) {
      return std::ranges::is_permutation(vertex.particles, particles);
    };
    if (!is_balanced(particles) || std::ranges::any_of(model_.vertices, is_same)) return;
    VertexTerm term{some_coupling(), some_colour(particles), {some_lorentz(particles, false)}};
    if (legs_ < 5) term.lorentz.push_back(some_lorentz(particles, false));
    if (one_in(5)) term.form_factor = some_form_factor(particles.size());
    add_symmetrised(model_, particles, {term});
  }

  Expr some_form_factor(std::size_t legs) {
    const int first = random_.below(legs);
    const Expr x = momentum_product(first, random_.below(legs)) / 101;
    return one_of(
        {1 + x, pow(1 - x + Expr::i(), -2), Expr::call("exp", {x}), sqrt(x - fraction(1, 7))});
  }

  void add_propagator(int index) {
    Particle& particle = model_.particles[index];
    VertexTerm term{some_coupling(), {}, {some_lorentz({index, index}, true)}};
    const Expr q2 = momentum_product(0, 0);
    if (one_in(2)) term.form_factor = 1 + q2 / 13;
    const Expr pole = q2 - pow(particle.mass, 2) + Expr::i() * particle.width;
    const Expr denominator = pow(pole, 1 + random_.below(2));
    particle.propagator = {{term}, denominator};
    std::optional<CustomPropagator>& back = model_.particles[particle.antiparticle].propagator;
    if (!back) back = {{}, denominator};
    back->numerator.push_back(from_other_end(term));
  }

  LorentzTerm some_lorentz(const std::vector<int>& particles, bool is_propagator) {
    const auto momentum = [&] {
      return Slot::momentum(is_propagator ? 0 : random_.below(particles.size()));
    };
    std::vector<Slot> slots;
    std::vector<int> fermions;
    for (int leg = 0; leg < std::ssize(particles); ++leg) {
      const Particle& particle = model_.particles[particles[leg]];
      for (int which = 0; which < twice(particle.spin) / 2; ++which)
        slots.push_back(Slot::index(leg, which));
      if (particle.is_fermion()) fermions.push_back(leg);
    }
    if (one_in(3)) slots.push_back(momentum());
    LorentzTerm term{.coefficient = 1 + random_.below(3)};
    while (!fermions.empty()) {
      using enum Chirality;
      term.chains.push_back(
          {take_any(fermions), take_any(fermions), {}, one_of({both, left, right})});
    }
    if (is_propagator && !term.chains.empty())
      term.chains[0] = {0, 1, {}, term.chains[0].chirality};
    const auto put_on_chain = [&](const Slot& slot) {
      term.chains[random_.below(term.chains.size())].gammas.push_back(slot);
    };
    for (int k = 0; term.chains.size() > 1 && k < 2 && one_in(2); ++k) {
      term.chains.front().gammas.push_back(Slot::dummy(k));
      term.chains.back().gammas.push_back(Slot::dummy(k));
    }
    if (slots.size() >= 3 && one_in(3)) {
      const Slot last = term.chains.empty() ? momentum() : Slot::dummy(2);
      if (!term.chains.empty()) put_on_chain(last);
      term.epsilons.push_back({take_any(slots), take_any(slots), take_any(slots), last});
    }
    while (!slots.empty()) {
      const Slot slot = take_any(slots);
      if (!term.chains.empty() && one_in(2)) {
        put_on_chain(slot);
      } else {
        term.dots.push_back({slot, slots.empty() ? momentum() : take_any(slots)});
      }
    }
    return term;
  }

  ColourStructure some_colour(const std::vector<int>& particles) {
    std::map<int, std::vector<int>> legs;
    for (int leg = 0; leg < std::ssize(particles); ++leg)
      legs[model_.particles[particles[leg]].colour].push_back(leg);
    ColourStructure colour;
    std::vector<int>& octets = legs[8];
    if (!legs[6].empty() && !legs[-6].empty() && !one_in(3)) {
      const int row = take_any(legs[-6]);
      const int column = take_any(legs[6]);
      colour.push_back(octets.empty()
                           ? ColourFactor{ColourKind::sextet_delta, {row, column}}
                           : ColourFactor{ColourKind::t6, {take_any(octets), row, column}});
    }
    if (octets.size() == 3 && !one_in(3))
      colour.push_back({one_of({ColourKind::f, ColourKind::d}), std::exchange(octets, {})});
    if (octets.size() == 2 && one_in(2))
      colour.push_back({ColourKind::octet_delta, std::exchange(octets, {})});
    // The rest is opened into triplet indices, and those are joined at random.
    std::vector<int>& rows = legs[-3];
    std::vector<int>& columns = legs[3];
    int dummy = 0;
    const auto summed = [&](std::vector<int>& list) { return list.emplace_back(--dummy); };
    for (const int m : legs[6])
      colour.push_back({ColourKind::k6_bar, {m, summed(columns), summed(columns)}});
    for (const int m : legs[-6])
      colour.push_back({ColourKind::k6, {m, summed(rows), summed(rows)}});
    for (const int a : octets)
      colour.push_back({ColourKind::t, {a, summed(columns), summed(rows)}});
    while (rows.size() != columns.size()) {
      std::vector<int>& more = rows.size() > columns.size() ? rows : columns;
      colour.push_back({&more == &rows ? ColourKind::epsilon : ColourKind::epsilon_bar,
                        {take_any(more), take_any(more), take_any(more)}});
    }
    while (!rows.empty())
      colour.push_back({ColourKind::triplet_delta, {take_any(rows), take_any(columns)}});
    return colour;
  }

  Random& random_;
  int legs_;
  Model model_;
};

}  // namespace

Model model_of(const std::vector<Species>& species) {
  Model model;
  model.request.name = "small";
  const auto parameter = [&](const std::string& name, const Rational& value) -> Expr {
    if (value == 0) return 0;
    model.parameters.add({name, value, true});
    return Expr::symbol(name);
  };
  for (const auto& [name, spin, mass, width, colour, self_conjugate] : species) {
    const int index = static_cast<int>(model.particles.size());
    Particle particle{name, index + 1, self_conjugate ? index : index + 1, spin, colour};
    particle.mass = parameter("m_" + name, mass);
    particle.width = parameter("w_" + name, width);
    model.particles.push_back(particle);
    if (self_conjugate) continue;
    particle.name += '~';
    particle.pdg = -particle.pdg;
    particle.antiparticle = index;
    if (colour % 3 == 0) particle.colour = -colour;
    model.particles.push_back(particle);
  }
  return model;
}

void add_interaction(Model& model, const std::string& particles,
                     const std::vector<VertexTerm>& terms) {
  add_symmetrised(model, process_of(model, particles).particles, terms);
}

Process process_of(const Model& model, const std::string& text) {
  Process process;
  for (const std::string_view word : words(text)) {
    if (word == ">") {
      process.incoming = process.legs();
    } else {
      process.particles.push_back(model.particle_named(word));
    }
  }
  return process;
}

std::pair<Model, Process> random_theory(Random& random, int legs) {
  return RandomTheory(random, legs).make();
}

}  // namespace helicheck::test::small
