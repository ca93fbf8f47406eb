#include "symbolic/lagrangian/lagrangian.h"

#include "symbolic/lagrangian/fields.h"
#include "symbolic/lagrangian/ginac_bridge.h"

namespace helicheck {
namespace {

using namespace fields;
using GiNaC::ex;
using GiNaC::I;
using GiNaC::numeric;

// Lorentz indices, then those of octets and of triplets.
constexpr int mu = 1, nu = 2, rho = 3, sigma = 4, lambda = 5;
constexpr int a = 6, b = 7, c = 8, b2 = 9, c2 = 10;
constexpr int i = 11, j = 12;

using Doublet = std::array<ex, 2>;

class StandardModel {
 public:
  explicit StandardModel(const Model& model) : model_(model) {}

  ex lagrangian() const {
    ex sum = gauge_fields() + higgs_field();
    for (const auto& [up, down] :
         {std::pair("ve", "e-"), std::pair("vm", "mu-"), std::pair("vt", "ta-"),
          std::pair("u", "d"), std::pair("c", "s"), std::pair("t", "b")}) {
      sum += left_handed(up, down) + right_handed(down) + yukawa(down);
      if (particle(up).charge != 0) sum += right_handed(up) + yukawa(up);
    }
    const ex density = root_of_determinant() * sum;
    const auto& expansion_parameter = GiNaC::ex_to<GiNaC::symbol>(kappa_);
    const auto flat = [&](const ex& term) {
      return term.subs(kappa_ == 0, GiNaC::subs_options::no_pattern);
    };
    return flat(density) + kappa_ * flat(density.diff(expansion_parameter));
  }

 private:
  const Particle& particle(const char* name) const {
    return model_.particles[model_.particle_named(name)];
  }
  ex charge(const char* name) const { return numeric(particle(name).charge.get_str().c_str()); }

  /// g_{mu nu} = eta_{mu nu} + kappa * this, which makes
  /// L = -(kappa/2) (h^{mu nu} T_{mu nu} + omega phi T^mu_mu).
  ex fluctuation(int m, int n) const {
    ex sum = 0;
    if (model_.find_particle("grav")) sum += field_of(model_, "grav", no_index, m, n);
    if (model_.find_particle("phi")) sum += omega_ * field_of(model_, "phi") * flat_metric(m, n);
    return sum;
  }
  ex inverse_metric(int m, int n) const { return flat_metric(m, n) - kappa_ * fluctuation(m, n); }
  ex inverse_vierbein(int m, int n) const {
    return flat_metric(m, n) - kappa_ / 2 * fluctuation(m, n);
  }
  ex root_of_determinant() const { return 1 + kappa_ / 2 * fluctuation(lambda, lambda); }

  ex gluon(int colour, int m) const { return field_of(model_, "g", colour, m); }
  ex vector(const char* name, int m) const { return field_of(model_, name, no_index, m); }
  ex hypercharge_field(int m) const { return cw_ * vector("a", m) - sw_ * vector("z", m); }
  /// W^1, W^2 and W^3 for k = 0, 1 and 2.
  ex weak_field(int k, int m) const {
    if (k == 0) return (vector("w+", m) + vector("w-", m)) / root2_;
    if (k == 1) return I * (vector("w+", m) - vector("w-", m)) / root2_;
    return sw_ * vector("a", m) + cw_ * vector("z", m);
  }

  /// -1/4 F_{mu nu} F^{mu nu}
  ex yang_mills(const ex& f_mu_nu, const ex& f_rho_sigma) const {
    return -inverse_metric(mu, rho) * inverse_metric(nu, sigma) * f_mu_nu * f_rho_sigma / 4;
  }

  ex gauge_fields() const {
    const auto abelian = [&](int m, int n) {
      return partial(m, hypercharge_field(n)) - partial(n, hypercharge_field(m));
    };
    const auto weak = [&](int k, int m, int n) {
      const int next = (k + 1) % 3;
      const int last = (k + 2) % 3;
      return (partial(m, weak_field(k, n)) - partial(n, weak_field(k, m)) -
              g_ * (weak_field(next, m) * weak_field(last, n) -
                    weak_field(last, m) * weak_field(next, n)))
          .expand();
    };
    const auto strong = [&](int m, int n, int first, int second) {
      return partial(m, gluon(a, n)) - partial(n, gluon(a, m)) -
             gs_ * su3_f(a, first, second) * gluon(first, m) * gluon(second, n);
    };
    ex sum = yang_mills(abelian(mu, nu), abelian(rho, sigma)) +
             yang_mills(strong(mu, nu, b, c), strong(rho, sigma, b2, c2));
    for (int k = 0; k < 3; ++k) sum += yang_mills(weak(k, mu, nu), weak(k, rho, sigma));
    return sum;
  }

  /// (d_m + i g' Y B_m) of a singlet
  ex covariant(int m, const ex& singlet, const ex& hypercharge) const {
    return partial(m, singlet) + I * g_prime_ * hypercharge * hypercharge_field(m) * singlet;
  }

  /// (d_m + i g' Y B_m + i g tau^k/2 W^k_m) of a doublet
  Doublet covariant(int m, const Doublet& doublet, const ex& hypercharge) const {
    const auto& [up, down] = doublet;
    const ex w1 = weak_field(0, m);
    const ex w2 = weak_field(1, m);
    const ex w3 = weak_field(2, m);
    return {
        (covariant(m, up, hypercharge) + I * g_ / 2 * (w3 * up + (w1 - I * w2) * down)).expand(),
        (covariant(m, down, hypercharge) + I * g_ / 2 * ((w1 + I * w2) * up - w3 * down)).expand()};
  }

  ex higgs_vacuum_and_boson() const { return (v_ + field_of(model_, "h")) / root2_; }

  ex higgs_field() const {
    const Doublet higgs{0, higgs_vacuum_and_boson()};
    const Doublet d_mu = covariant(mu, higgs, numeric(1, 2));
    const Doublet d_nu = covariant(nu, higgs, numeric(1, 2));
    const ex quartic = pow(symbol_named("mh") / v_, 2) / 2;
    return inverse_metric(mu, nu) *
               (d_mu[0].conjugate() * d_nu[0] + d_mu[1].conjugate() * d_nu[1]) -
           quartic * pow(pow(higgs[1], 2) - v_ * v_ / 2, 2);
  }

  ex fermion(const char* name, int colour = i) const { return field_of(model_, name, colour); }

  /// (i/2) psibar gamma^nu e_nu^mu D_mu psi + h.c., given the electroweak part of D_mu psi. In this
  /// symmetrised form the spin connection drops out at first order.
  ex dirac(const char* name, Chirality chirality, ex d_psi) const {
    if (particle(name).colour == 3) {
      d_psi += I * gs_ * su3_t(a, i, j) * gluon(a, mu) * fermion(name, j);
    }
    const ex current = I / 2 * fermion(name).conjugate() * d_psi;
    return inverse_vierbein(nu, mu) * dirac_gamma(nu) * projector(static_cast<int>(chirality)) *
           (current + current.conjugate());
  }

  ex left_handed(const char* up, const char* down) const {
    const ex hypercharge = (charge(up) + charge(down)) / 2;
    const Doublet d_psi = covariant(mu, Doublet{fermion(up), fermion(down)}, hypercharge);
    return dirac(up, Chirality::left, d_psi[0]) + dirac(down, Chirality::left, d_psi[1]);
  }

  ex right_handed(const char* name) const {
    return dirac(name, Chirality::right, covariant(mu, fermion(name), charge(name)));
  }

  /// In unitary gauge, with a diagonal CKM matrix.
  ex yukawa(const char* name) const {
    if (particle(name).massless()) return 0;
    const ex y = root2_ * symbol_named(particle(name).mass.name()) / v_;
    return -y * higgs_vacuum_and_boson() * fermion(name).conjugate() * fermion(name) *
           (projector(static_cast<int>(Chirality::left)) +
            projector(static_cast<int>(Chirality::right)));
  }

  const Model& model_;
  ex root2_ = GiNaC::sqrt(ex(2));
  ex sw_ = symbol_named("sw");
  ex cw_ = symbol_named("cw");
  ex gs_ = symbol_named("gs");
  ex g_ = symbol_named("e") / sw_;
  ex g_prime_ = symbol_named("e") / cw_;
  ex v_ = 2 * symbol_named("mw") / g_;
  ex kappa_ = symbol_named("kappa");
  ex omega_ = symbol_named("omega");
};

}  // namespace

ex standard_model_lagrangian(const Model& model) { return StandardModel(model).lagrangian(); }

}  // namespace helicheck
