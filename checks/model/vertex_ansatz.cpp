#include "checks/model/vertex_ansatz.h"

#include <algorithm>
#include <set>

#include "symbolic/print/rule_printer.h"

namespace helicheck::laws {
namespace {

using Colours = std::vector<ColourStructure>;

/// The legs have falling spins, with the fermions last.
std::vector<LorentzStructure> renormalisable_structures(const std::vector<Spin>& spins) {
  const auto count = [&](Spin spin) { return static_cast<int>(std::ranges::count(spins, spin)); };
  const int legs = static_cast<int>(spins.size());
  const int vectors = count(Spin::vector);
  const auto metric = [](int a, int b) { return std::array{Slot::index(a), Slot::index(b)}; };
  const auto along = [](int a, int p) { return std::array{Slot::index(a), Slot::momentum(p)}; };
  if (legs == 3 && count(Spin::fermion) == 2 && twice(spins[0]) <= 2) {
    const std::vector<Slot> gammas(vectors, Slot::index(0));
    return {{{.chains = {{1, 2, gammas, Chirality::left}}}},
            {{.chains = {{1, 2, gammas, Chirality::right}}}}};
  }
  if (legs > 4 || vectors + count(Spin::scalar) != legs) return {};
  if (vectors == 0) return {{LorentzTerm{}}};
  if (vectors == 2) return {{{1, {metric(0, 1)}}}};
  if (vectors == 1 && legs == 3) return {{{1, {along(0, 1)}}, {-1, {along(0, 2)}}}};
  std::vector<LorentzStructure> structures;
  LorentzStructure cyclic;
  for (int a = 0; a < 3 && vectors == legs; ++a) {
    const int b = (a + 1) % 3;
    const int c = (a + 2) % 3;
    if (legs == 4) structures.push_back({{1, {metric(a, b), metric(c, 3)}}});
    cyclic.insert(cyclic.end(),
                  {{1, {metric(a, b), along(c, a)}}, {-1, {metric(a, b), along(c, b)}}});
  }
  if (legs == 3 && vectors == 3) structures.push_back(cyclic);
  return structures;
}

Colours simple_colours(const Model& model, const std::vector<int>& particles) {
  using Kind = ColourFactor::Kind;
  std::map<int, std::vector<int>> legs;
  for (int leg = 0; leg < std::ssize(particles); ++leg) {
    if (const int colour = model.particles[particles[leg]].colour; colour != 1)
      legs[colour].push_back(leg);
  }
  const std::vector<int> octets = legs[8];
  legs.erase(8);
  if (legs.empty()) {
    if (octets.empty()) return {{}};
    if (octets.size() <= 3 && octets.size() > 1)
      return {{{octets.size() == 2 ? Kind::octet_delta : Kind::f, octets}}};
    Colours products;
    for (int a = 0; a < 3 && octets.size() == 4; ++a) {
      products.push_back({{Kind::f, {-1, octets[a], octets[(a + 1) % 3]}},
                          {Kind::f, {-1, octets[(a + 2) % 3], octets[3]}}});
    }
    return products;
  }
  if (legs.size() != 2 || legs[3].size() != 1 || legs[-3].size() != 1 || octets.size() > 2)
    return {};
  const int i = legs[-3][0];
  const int j = legs[3][0];
  if (octets.empty()) return {{{Kind::triplet_delta, {i, j}}}};
  if (octets.size() == 1) return {{{Kind::t, {octets[0], i, j}}}};
  return {{{Kind::t, {octets[0], i, -1}}, {Kind::t, {octets[1], -1, j}}},
          {{Kind::t, {octets[1], i, -1}}, {Kind::t, {octets[0], -1, j}}}};
}

/// A massless vector couples to one particle through its charge, and does not change it but into
/// its Goldstone boson.
bool is_minimal_coupling(const Model& model, const Legs& legs) {
  return std::ranges::all_of(legs, [&](int leg) {
    if (legs.size() != 3 || !is_massless_vector(model.particles[leg])) return true;
    const Legs pair = without_leg(legs, leg);
    const Particle& a = model.particles[pair[0]];
    const Particle& b = model.particles[pair[1]];
    return acts_on(model.particles[leg], a) &&
           (a.antiparticle == pair[1] || a.goldstone == b.antiparticle ||
            b.goldstone == a.antiparticle);
  });
}

}  // namespace

bool acts_on(const Particle& boson, const Particle& particle) {
  constexpr int photon = 22;
  if (boson.spin == Spin::tensor) return true;
  if (boson.colour != 1) return particle.colour != 1;
  return boson.pdg != photon || particle.charge != 0;
}

std::vector<Vertex> vertex_ansatz(const Theory& theory, const Legs& legs, Order order) {
  constexpr std::size_t most_terms = 24;
  const Model& model = theory.model();
  const bool is_gauge_coupling =
      order == Order::leading && count_legs(model, legs, is_gravitational) == 0;
  if (is_gauge_coupling && !is_minimal_coupling(model, legs)) return {};
  const auto kind_of = [&](int leg) {
    return std::pair(model.particles[leg].spin, model.particles[leg].colour);
  };
  std::vector<Vertex> ansatz;
  std::set<std::pair<std::vector<int>, std::string>> seen;
  const auto add = [&](const std::vector<int>& particles, VertexTerm term) {
    term.coupling = 1;
    term.coupling_name.clear();
    Vertex vertex{.name = "missing", .particles = particles, .terms = {std::move(term)}};
    if (ansatz.size() < most_terms &&
        seen.emplace(particles, structure_text(model, vertex, vertex.terms[0])).second)
      ansatz.push_back(std::move(vertex));
  };

  std::vector<int> particles = legs;
  std::ranges::stable_sort(particles, {}, [&](int leg) {
    const Particle& p = model.particles[leg];
    return std::tuple(p.is_fermion(), -twice(p.spin), !p.is_antifermion());
  });
  std::vector<Spin> spins;
  for (const int leg : particles) spins.push_back(model.particles[leg].spin);
  for (const LorentzStructure& lorentz : renormalisable_structures(spins)) {
    for (const ColourStructure& colour : simple_colours(model, particles))
      add(particles, {.coupling = 1, .colour = colour, .lorentz = lorentz});
  }
  if (!ansatz.empty() && order == Order::leading) return ansatz;

  for (TermId id = 0; id < std::ssize(theory.table().terms()); ++id) {
    const Vertex& other = theory.vertex_of(id);
    if (theory.term(id).order != order || !other.unsupported.empty() ||
        theory.source_of(id).form_factor != 1 ||
        !std::ranges::is_permutation(other.particles, legs, {}, kind_of, kind_of))
      continue;
    // Each leg takes the place of the same particle, or else of one with its charge or mass.
    Legs left = legs;
    particles.clear();
    for (const int place : other.particles) {
      const Particle& wanted = model.particles[place];
      particles.push_back(*std::ranges::min_element(left, {}, [&](int leg) {
        const Particle& p = model.particles[leg];
        return std::tuple(kind_of(leg) != kind_of(place), leg != place,
                          p.is_antifermion() != wanted.is_antifermion(), p.charge != wanted.charge,
                          p.massless() != wanted.massless());
      }));
      left = without_leg(left, particles.back());
    }
    add(particles, theory.source_of(id));
  }
  return ansatz;
}

}  // namespace helicheck::laws
