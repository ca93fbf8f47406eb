#include "numeric/blocks/vertices.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/error.h"
#include "model/values.h"
#include "numeric/kinematics/points.h"

namespace helicheck::blocks {
namespace {

using Colour = ColourFactor::Kind;

/// How the coupling of a Standard Model vertex turns into that of a KK partner.
struct Partner {
  Function function;
  /// In units of kappa for the graviton, and of omega kappa for the scalar.
  Rational factor;
};

struct Partners {
  Partner graviton;
  Partner scalar;
};

/// Figures 1, 2, 8 and 9 of [Gleisberg:2003], and -kappa/2 times the energy-momentum tensor or
/// its trace for the rest. The self-couplings of vectors have no trace.
Partners partners_of(Function function) {
  const Rational minus_half = fraction(-1, 2);
  switch (function) {
    case Function::ffv:
      return {{Function::ffvt, fraction(-1, 4)}, {Function::ffv, fraction(3, 2)}};
    case Function::ffs:
      return {{Function::ffst, fraction(1, 2)}, {Function::ffs, 2}};
    case Function::vvs:
      return {{Function::vvst, minus_half}, {Function::vvs, 1}};
    case Function::vvv:
      return {{Function::vvvt, minus_half}, {Function::vvv, 0}};
    case Function::vvvv:
      return {{Function::vvvvt, minus_half}, {Function::vvvv, 0}};
    default:
      return {{Function::ssst, fraction(1, 2)}, {Function::sss, 2}};
  }
}

class VertexList {
 public:
  explicit VertexList(const Model& model) : model_(model), values_(model.parameters) {
    for (int particle = 0; particle < std::ssize(model.particles); ++particle) {
      if (model.particles[particle].spin != Spin::fermion) continue;
      if (!model.particles[particle].is_antifermion()) add_fermion(particle);
    }
    add_gluons();
    add_weak_bosons();
    add_higgs();
  }

  std::vector<HandVertex> take() { return std::move(list_); }

 private:
  void add(HandVertex vertex) {
    if (values_.of(vertex.terms.front().coupling) != 0) list_.push_back(std::move(vertex));
  }

  /// Adds a KK leg, if the model has that field.
  void add_with(const std::optional<int>& field, const Expr& strength, HandVertex vertex) {
    if (!field) return;
    vertex.particles.push_back(*field);
    vertex.orders["QTD"] = 1;
    for (Term& term : vertex.terms) term.coupling = strength * term.coupling;
    add(std::move(vertex));
  }

  void add_with_partners(const HandVertex& vertex) {
    const auto partner = [&](const Partner& rule) {
      HandVertex result = vertex;
      for (Term& term : result.terms) {
        term.function = rule.function;
        term.coupling = rule.factor * term.coupling;
      }
      return result;
    };
    const Partners partners = partners_of(vertex.terms.front().function);
    add(vertex);
    add_with(graviton_, kappa, partner(partners.graviton));
    add_with(kk_scalar_, omega * kappa, partner(partners.scalar));
  }

  /// The KK vertices of a free field. [Gleisberg:2003] figures 5, 6 and 7
  void add_free_field(int particle, const ColourStructure& colour, const Expr& right = 1) {
    const Particle& field = model_.particles[particle];
    const auto vertex = [&](Function function, const Rational& factor) {
      return HandVertex{{field.antiparticle, particle},
                        {},
                        {{function, i * factor, colour, field.mass, 1, right}}};
    };
    if (field.spin == Spin::fermion) {
      add_with(graviton_, kappa, vertex(Function::fft, fraction(-1, 8)));
      add_with(kk_scalar_, omega * kappa, vertex(Function::ffgs, fraction(3, 4)));
    } else if (field.spin == Spin::vector) {
      add_with(graviton_, kappa, vertex(Function::vvt, fraction(-1, 2)));
      if (!field.massless()) add_with(kk_scalar_, omega * kappa, vertex(Function::vvgs, 1));
    } else {
      add_with(graviton_, kappa, vertex(Function::sst, fraction(-1, 2)));
      add_with(kk_scalar_, omega * kappa, vertex(Function::ssgs, 1));
    }
  }

  void add_fermion(int f) {
    const Particle& fermion = model_.particles[f];
    const int f_bar = fermion.antiparticle;
    const bool is_quark = fermion.colour == 3;
    const bool is_upper = fermion.pdg % 2 == 0;
    const Expr charge = fermion.charge;
    const Expr isospin = fraction(is_upper ? 1 : -1, 2);
    ColourStructure delta;
    if (is_quark) delta = {{Colour::triplet_delta, {0, 1}}};
    const auto add_current = [&](std::vector<int> particles, const Expr& g, const Expr& left,
                                 const Expr& right) {
      add_with_partners(
          {std::move(particles), {{"QED", 1}}, {{Function::ffv, -i * g, delta, 0, left, right}}});
    };

    add_free_field(f, delta, charge.is_zero() ? 0 : 1);
    add_current({f_bar, f, a}, e * charge, 1, 1);
    add_current({f_bar, f, z}, e / (sw * cw), isospin - charge * sw * sw, -charge * sw * sw);
    const int doublet_partner = model_.find_pdg(fermion.pdg + (is_upper ? -1 : 1)).value();
    add_current({model_.antiparticle(doublet_partner), f, is_upper ? w_minus : w_plus},
                e / (sqrt(Expr(2)) * sw), 1, 0);
    add_with_partners(
        {{f_bar, f, h}, {{"QED", 1}}, {{Function::ffs, -i * fermion.mass / v, delta}}});
    if (!is_quark) return;
    add_with_partners(
        {{f_bar, f, g}, {{"QCD", 1}}, {{Function::ffv, -i * gs, {{Colour::t, {2, 0, 1}}}}}});
  }

  static Term three_vectors(const Expr& g_f, const ColourStructure& colour = {}) {
    return {.function = Function::vvv,
            .coupling = -g_f,
            .colour = colour,
            .orderings = {{0, 1, 2}, {1, 2, 0}, {2, 0, 1}}};
  }

  void add_gluons() {
    add_free_field(g, {{Colour::octet_delta, {0, 1}}});
    add_with_partners({{g, g, g}, {{"QCD", 1}}, {three_vectors(gs, {{Colour::f, {0, 1, 2}}})}});
    HandVertex quartic{{g, g, g, g}, {{"QCD", 2}}, {}};
    for (const Ordering& legs : {Ordering{0, 1, 2, 3}, {0, 2, 1, 3}, {0, 3, 1, 2}}) {
      quartic.terms.push_back(
          {.function = Function::vvvv,
           .coupling = -i * gs * gs,
           .colour = {{Colour::f, {legs[0], legs[1], -1}}, {Colour::f, {legs[2], legs[3], -1}}},
           .orderings = {legs}});
    }
    add_with_partners(quartic);
  }

  /// The gluons' vertices with the structure constants of SU(2), where f(w+, w-, W3) = -i.
  void add_weak_bosons() {
    for (const int boson : {a, z, w_plus}) add_free_field(boson, {});
    const Expr g_a = e;
    const Expr g_z = e * cw / sw;
    add_with_partners({{w_plus, w_minus, a}, {{"QED", 1}}, {three_vectors(-i * g_a)}});
    add_with_partners({{w_plus, w_minus, z}, {{"QED", 1}}, {three_vectors(-i * g_z)}});
    const auto add_quartic = [&](std::vector<int> particles, const Expr& g2) {
      const Term term{.function = Function::vvvv,
                      .coupling = -i * g2,
                      .orderings = {{0, 2, 1, 3}, {0, 3, 1, 2}}};
      add_with_partners({std::move(particles), {{"QED", 2}}, {term}});
    };
    add_quartic({w_plus, w_minus, a, a}, g_a * g_a);
    add_quartic({w_plus, w_minus, a, z}, g_a * g_z);
    add_quartic({w_plus, w_minus, z, z}, g_z * g_z);
    add_quartic({w_plus, w_plus, w_minus, w_minus}, -e * e / (sw * sw));
  }

  void add_higgs() {
    const auto mass2 = [&](int particle) { return pow(model_.particles[particle].mass, 2); };
    add_free_field(h, {});
    for (const int boson : {z, w_plus}) {
      const int anti = model_.antiparticle(boson);
      const Expr coupling = 2 * i * mass2(boson) / v;
      add_with_partners({{boson, anti, h}, {{"QED", 1}}, {{Function::vvs, coupling}}});
      add_with_partners({{boson, anti, h, h}, {{"QED", 2}}, {{Function::vvs, coupling / v}}});
    }
    const Expr coupling = -3 * i * mass2(h) / v;
    add_with_partners({{h, h, h}, {{"QED", 1}}, {{Function::sss, coupling}}});
    add_with_partners({{h, h, h, h}, {{"QED", 2}}, {{Function::sss, coupling / v}}});
  }

  const Model& model_;
  Values values_;
  std::vector<HandVertex> list_;
  const std::optional<int> graviton_ = model_.find_particle("grav");
  const std::optional<int> kk_scalar_ = model_.find_particle("phi");

  const int a = model_.particle_named("a");
  const int z = model_.particle_named("z");
  const int w_plus = model_.particle_named("w+");
  const int w_minus = model_.particle_named("w-");
  const int g = model_.particle_named("g");
  const int h = model_.particle_named("h");

  const Expr i = Expr::i();
  const Expr e = Expr::symbol("e");
  const Expr gs = Expr::symbol("gs");
  const Expr sw = Expr::symbol("sw");
  const Expr cw = Expr::symbol("cw");
  const Expr v = Expr::symbol("v");
  const Expr kappa = Expr::symbol("kappa");
  const Expr omega = Expr::symbol("omega");
};

}  // namespace

std::vector<HandVertex> hand_written_vertices(const Model& model) {
  if (!model.built_in) {
    throw Unsupported(
        fmt::format("the method blocks has vertices for sm, rs and add only, and none for {}",
                    quoted_text(model.request.name)));
  }
  // Only to tell which couplings vanish. sw does not, however near mw is to mz.
  const WorkingPrecision precision(WorkingPrecision::digits() + input_digits_of(model.parameters));
  return VertexList(model).take();
}

}  // namespace helicheck::blocks
