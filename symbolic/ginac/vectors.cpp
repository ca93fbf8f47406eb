#include "symbolic/ginac/vectors.h"

#include <algorithm>

#include "symbolic/lagrangian/coefficients.h"

namespace helicheck::textbook {

using GiNaC::realsymbol;

Vectors::Vectors(const Model& model, const Process& process) : model_(model), process_(process) {
  const int legs = process.legs();
  const auto mass2 = [&](int leg) { return pow(mass(process.particles[leg]), 2); };
  // (p_i + p_j)^2, by i xor j. With three legs it is the mass squared of the third.
  std::array<ex, 4> invariant{0, mass2(2), mass2(1), mass2(0)};
  if (legs == 4) {
    const realsymbol s("s");
    const realsymbol t("t");
    invariant = {0, s, t, mass2(0) + mass2(1) + mass2(2) + mass2(3) - s - t};
  }
  for (LegSet a = 1; a < process.all_legs(); ++a) {
    momenta_[a] = realsymbol();
    for (LegSet b = 1; b <= a; ++b) {
      ex product = 0;
      for (int i = 0; i < legs; ++i) {
        for (int j = 0; j < legs; ++j) {
          if ((a >> i & b >> j & 1) == 0) continue;
          product += i == j ? mass2(i) : (invariant[i ^ j] - mass2(i) - mass2(j)) / 2;
        }
      }
      set_dot(momenta_[a], momenta_[b], product.expand());
    }
  }
  for (int leg = 0; leg < legs; ++leg) {
    const int indices = twice(model.particles[process.particles[leg]].spin) / 2;
    for (int k = 0; k < 2 * indices; ++k) add_polarisation(leg, realsymbol());
    if (indices > 0)
      polarised_legs_.insert(indices == 1 ? polarised_legs_.begin() : polarised_legs_.end(), leg);
  }

  // Replacing vectors also replaces their scalar products.
  const auto with_products = [&](GiNaC::exmap& map) {
    const GiNaC::exmap vectors = map;
    for (const auto& [a, image] : vectors) {
      for (const ex& b : partners_.at(a)) {
        const ex other = b.subs(vectors);
        if (!other.is_equal(image)) map[dot(a, b)] = dot(image, other);
      }
    }
  };
  for (const GiNaC::exvector& e : polarisations_) {
    for (std::size_t k = 0; k < e.size(); k += 2) conjugation_[e[k]] = e[k + 1];
    if (e.size() < 4) continue;
    exchange_ = {{e[0], e[2]}, {e[2], e[0]}};
    trace_ = dot(e[0], e[2]);
  }
  with_products(conjugation_);
  with_products(exchange_);
}

ex Vectors::mass(int particle) {
  const Expr& mass = model_.particles[particle].mass;
  return mass.is_zero() ? ex(0) : masses_.try_emplace(mass.name(), mass.name()).first->second;
}

void Vectors::set_dot(const ex& a, const ex& b, const ex& value) {
  dots_[a][b] = dots_[b][a] = value;
  products_.add(a, b, value);
}

/// The other beam or the other product. A massless boson is transverse to it, and so in the rest
/// frame of the process.
int Vectors::reference_leg(int leg) const {
  return process_.legs() == 4 ? leg ^ 1 : leg == 1 ? 2 : 1;
}

/// Transversality and the conservation of momentum leave at most two products with momenta.
void Vectors::add_polarisation(int leg, const ex& vector) {
  const auto new_product = [&](const ex& partner) {
    partners_[vector].push_back(partner);
    return *polarised_.insert(realsymbol()).first;
  };
  const int reference = reference_leg(leg);
  const bool massless = model_.particles[process_.particles[leg]].massless();
  int last = process_.legs() - 1;
  while (last == leg || last == reference) --last;
  std::array<ex, 4> with_leg;
  partners_[vector] = {};
  for (int other = 0; other < process_.legs(); ++other) {
    if (other == leg || other == last || (other == reference && massless)) continue;
    with_leg[other] = new_product(momentum(1U << other));
    with_leg[last] -= with_leg[other];
  }
  for (const auto& [legs, momentum] : momenta_) {
    ex product = 0;
    for (int other = 0; other < process_.legs(); ++other)
      product += (legs >> other & 1) * with_leg[other];
    set_dot(vector, momentum, product);
  }
  for (const GiNaC::exvector& earlier : polarisations_) {
    for (const ex& other : earlier) {
      set_dot(vector, other, new_product(other));
      partners_[other].push_back(vector);
    }
  }
  polarisations_[leg].push_back(vector);
}

ex Vectors::conjugated(const ex& structure) const {
  return structure.subs(conjugation_, GiNaC::subs_options::no_pattern);
}

ex Vectors::symmetrised(const ex& structure) const {
  if (exchange_.empty()) return structure;
  if (structure.has(trace_)) return 0;
  return std::min(structure, structure.subs(exchange_, GiNaC::subs_options::no_pattern),
                  GiNaC::ex_is_less());
}

/// Puts P^{mu nu} for a^mu b^nu, where P = -g + p p/m^2, or for a massless boson with the reference
/// vector n, P = -g + (p n + n p)/(p.n) - n^2 p p/(p.n)^2.
ex Vectors::contracted(const ex& square, int leg, const ex& a, const ex& b) const {
  const ex& p = momentum(1U << leg);
  const ex& n = momentum(1U << reference_leg(leg));
  const bool massless = dot(p, p).is_zero();
  const auto projector = [&](const ex& u, const ex& w) {
    if (!massless) return -dot(u, w) + dot(u, p) * dot(w, p) / dot(p, p);
    return -dot(u, w) + (dot(u, p) * dot(w, n) + dot(u, n) * dot(w, p)) / dot(p, n) -
           dot(n, n) * dot(u, p) * dot(w, p) / pow(dot(p, n), 2);
  };
  GiNaC::exvector terms{square.coeff(dot(a, b)) * (massless ? -2 : -3)};
  for (const ex& u : partners_.at(a)) {
    const ex with_u = u.is_equal(b) ? 0 : square.coeff(dot(a, u));
    for (const ex& w : partners_.at(b)) {
      const ex with_both = w.is_equal(a) ? 0 : with_u.coeff(dot(b, w));
      if (!with_both.is_zero()) terms.push_back(with_both * projector(u, w));
    }
  }
  return ex(GiNaC::add(terms)).expand();
}

ex Vectors::summed_over_leg(const ex& square, int leg) const {
  const GiNaC::exvector& e = polarisations_[leg];
  if (e.size() == 2) return contracted(square, leg, e[0], e[1]);
  // The sum for spin 2 is (P^{mu rho} P^{nu sigma} + P^{mu sigma} P^{nu rho})/2
  // - P^{mu nu} P^{rho sigma}/3.
  const auto twice_contracted = [&](int a, int b, int c, int d) {
    return contracted(contracted(square, leg, e[a], e[b]), leg, e[c], e[d]);
  };
  return (twice_contracted(0, 1, 2, 3) + twice_contracted(0, 3, 2, 1)) / 2 -
         twice_contracted(0, 2, 1, 3) / 3;
}

/// The same products come up again and again, so the sum of each is kept.
ex Vectors::summed(const ex& square, std::size_t legs_done) {
  if (legs_done == polarised_legs_.size()) return square;
  GiNaC::exmap coefficients;
  for (const ex& term : lag::terms_of(square)) {
    ex products = 1;
    for (const ex& factor : lag::factors_of(term)) products *= is_polarised(factor) ? factor : 1;
    coefficients[products] += term / products;
  }
  GiNaC::exvector terms;
  for (const auto& [products, coefficient] : coefficients) {
    if (coefficient.is_zero()) continue;
    if (!sums_.contains(products)) {
      sums_[products] =
          summed(summed_over_leg(products, polarised_legs_[legs_done]), legs_done + 1);
    }
    terms.push_back((coefficient * sums_[products]).expand());
  }
  return GiNaC::add(terms);
}

}  // namespace helicheck::textbook
