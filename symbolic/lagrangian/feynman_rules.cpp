#include "symbolic/lagrangian/feynman_rules.h"

#include <algorithm>
#include <mutex>

#include "symbolic/lagrangian/differentiate.h"
#include "symbolic/lagrangian/ginac_bridge.h"
#include "symbolic/lagrangian/lagrangian.h"

namespace helicheck {
namespace {

using GiNaC::ex;

/// A coefficient as number * coupling.
struct Coefficient {
  Rational number = 0;
  Expr coupling = 1;
  CouplingOrders orders = {};
  bool operator==(const Coefficient&) const = default;
};

/// Uses sw^2 + cw^2 = 1, and takes out all powers of sw and cw.
ex with_weak_angle_simplified(const ex& coefficient) {
  const ex sw = symbol_named("sw");
  const ex cw = symbol_named("cw");
  int power = coefficient.ldegree(cw);
  ex rest = (coefficient / pow(cw, power)).expand().subs(cw == sqrt(1 - sw * sw)).expand();
  while (!rest.is_zero() && GiNaC::is_a<GiNaC::add>(rest) && rest.subs(sw == 1).is_zero()) {
    rest = GiNaC::normal(rest / (1 - sw * sw)).expand();
    power += 2;
  }
  const ex sines = pow(sw, rest.ldegree(sw));
  return GiNaC::collect_common_factors((rest / sines).expand()) * sines * pow(cw, power);
}

/// Writes mw/cw as mz, and 1/mw through v.
ex with_customary_masses(const ex& coupling) {
  const ex mw = symbol_named("mw");
  const ex cw = symbol_named("cw");
  if (coupling.degree(mw) < 0) {
    return coupling.subs(mw == symbol_named("e") * symbol_named("v") / (2 * symbol_named("sw")));
  }
  return coupling.degree(cw) < 0 ? coupling.subs(mw == cw * symbol_named("mz")) : coupling;
}

Coefficient simplified(const ex& raw) {
  const ex expanded = raw.expand();
  // An overall i goes aside, since GiNaC's polynomial algebra is over the rationals.
  const bool imaginary = expanded.real_part().is_zero();
  const ex value = with_weak_angle_simplified(imaginary ? expanded.imag_part() : expanded);
  if (value.is_zero()) return {};
  const auto [number, coupling] = split_number(to_expr(with_customary_masses(value)));
  Coefficient result{number, imaginary ? Expr::i() * coupling : coupling};
  for (const auto& [order, symbol] :
       {std::pair("QCD", "gs"), std::pair("QED", "e"), std::pair("QTD", "kappa")}) {
    if (const int power = value.degree(symbol_named(symbol))) result.orders[order] = power;
  }
  return result;
}

/// Makes the coefficients of the Lorentz structure coprime integers, the first of them positive.
void move_content_to_coupling(VertexTerm& term) {
  mpz_class numerator = 0;
  mpz_class denominator = 1;
  for (const LorentzTerm& product : term.lorentz) {
    numerator = gcd(numerator, product.coefficient.get_num());
    denominator = lcm(denominator, product.coefficient.get_den());
  }
  const Rational content(sgn(term.lorentz.front().coefficient) * numerator, denominator);
  for (LorentzTerm& product : term.lorentz) product.coefficient /= content;
  term.coupling = content * term.coupling;
}

class VertexBuilder {
 public:
  Vertex build(const std::vector<int>& particles, const RawRule& rule, bool has_fermions) {
    std::map<TensorProduct, Coefficient> products;
    for (const auto& [product, raw] : rule) {
      const Coefficient& coefficient = remembered(raw);
      if (coefficient.number != 0) products.emplace(product, coefficient);
    }
    join_chiralities(products);
    Vertex vertex{.name = "", .particles = particles};
    for (const auto& [product, coefficient] : products) {
      vertex.orders = coefficient.orders;
      LorentzTerm lorentz{coefficient.number, product.dots};
      if (has_fermions) lorentz.chains.push_back({0, 1, product.gammas, product.chirality});
      term_for(vertex, product.colour, coefficient.coupling).lorentz.push_back(std::move(lorentz));
    }
    std::ranges::for_each(vertex.terms, move_content_to_coupling);
    return vertex;
  }

 private:
  const Coefficient& remembered(const ex& raw) {
    const auto [entry, is_new] = simplified_.try_emplace(raw);
    if (is_new) entry->second = simplified(raw);
    return entry->second;
  }

  static void join_chiralities(std::map<TensorProduct, Coefficient>& products) {
    for (auto left = products.begin(); left != products.end();) {
      TensorProduct partner = left->first;
      partner.chirality = Chirality::right;
      const auto right = products.find(partner);
      if (right == products.end() || right == left || right->second != left->second) {
        ++left;
        continue;
      }
      partner.chirality = Chirality::both;
      products.emplace(partner, left->second);
      products.erase(right);
      left = products.erase(left);
    }
  }

  static VertexTerm& term_for(Vertex& vertex, const ColourStructure& colour, const Expr& coupling) {
    for (VertexTerm& term : vertex.terms) {
      if (term.colour == colour && term.coupling == coupling) return term;
    }
    return vertex.terms.emplace_back(VertexTerm{coupling, colour});
  }

  std::map<ex, Coefficient, GiNaC::ex_is_less> simplified_;
};

std::vector<Vertex> derive_vertices(const Model& model) {
  VertexBuilder builder;
  std::vector<Vertex> vertices;
  for (const auto& [particles, rule] : differentiate(model, standard_model_lagrangian(model))) {
    Vertex vertex = builder.build(particles, rule, model.particles[particles[0]].is_fermion());
    if (!vertex.terms.empty()) vertices.push_back(std::move(vertex));
  }
  // The Standard Model first, then the partners of its vertices for each KK field in turn.
  std::ranges::stable_sort(vertices, {}, [&](const Vertex& vertex) {
    const int last = vertex.particles.back();
    return std::pair(model.particles[last].kaluza_klein ? last : 0, vertex.particles.size());
  });
  for (int number = 0; Vertex & vertex : vertices) vertex.name = "V_" + std::to_string(++number);
  return vertices;
}

}  // namespace

const std::vector<Vertex>& derived_vertices(const Model& model) {
  static std::mutex one_at_a_time;  // GiNaC is not thread-safe
  static std::map<std::string, std::vector<Vertex>> known;
  const std::scoped_lock lock(one_at_a_time);
  const auto [entry, is_new] = known.try_emplace(model.request.name);
  if (is_new) entry->second = derive_vertices(model);
  return entry->second;
}

}  // namespace helicheck
