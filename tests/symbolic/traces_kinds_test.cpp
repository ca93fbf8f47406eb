#include <doctest/doctest.h>

#include "analysis/routes.h"
#include "base/error.h"
#include "checks/process/exact_traces.h"
#include "model/formula_parser.h"
#include "numeric/kinematics/points.h"
#include "symbolic/formula/formula.h"
#include "symbolic/traces/colour_trace.h"
#include "symbolic/traces/traces.h"
#include "tests/symbolic/small_models.h"

// What physics says about each kind of particle and rule.
namespace helicheck::test::small {
namespace {

using enum Chirality;

const Expr i_unit = Expr::i();
const Slot summed_index = Slot::dummy(0);

Species real_field(const char* name, Spin spin, const Rational& mass) {
  return {.name = name, .spin = spin, .mass = mass, .self_conjugate = true};
}

/// coupling * bar(leg 0) gammas projector (leg 1)
VertexTerm bilinear(const Expr& coupling, std::vector<Slot> gammas = {}, Chirality side = both) {
  return {coupling, {}, {{.chains = {{0, 1, std::move(gammas), side}}}}};
}

/// By traces, having checked that currents agree. The same masses give the same point.
Mp me2_of(const Model& model, const std::string& text) {
  const Process process = process_of(model, text);
  const Momenta<Mp> momenta = Kinematics(model, process).random(17, 5, 0).momenta();
  const Mp value = Traces(model, process).me2(momenta);
  CHECK(value > 0);
  const auto currents = make_matrix_element(Method::currents, model, process);
  CHECK(digits_of_agreement(currents->me2(momenta, Arithmetic::multiple), value) > 40);
  return value;
}

bool has_formula(const Model& model, const std::string& text, const char* expected) {
  const Process process = process_of(model, text);
  return compare_formulas(model, process, me2_formula(model, process), parse_formula(expected, ""))
      .identical();
}

TEST_CASE("traces: a contact term is the exchange of a very heavy particle" *
          doctest::test_suite("slow")) {
  const WorkingPrecision precision(60);
  const Rational heavy("1000000000000");
  for (const bool majorana : {false, true}) {
    const std::string bar = majorana ? "f" : "f~";
    const Model free = model_of({{"f", Spin::fermion, 2, 0, 1, majorana},
                                 real_field("v", Spin::vector, heavy),
                                 real_field("s", Spin::scalar, 1)});
    // L = M v.J gives -J.J/2.
    Model exchange = free;
    add_interaction(exchange, bar + " f v", {bilinear(i_unit * heavy, {Slot::index(2)}, left)});
    Model contact = free;
    add_interaction(contact, bar + " f " + bar + " f",
                    {{-i_unit / 2,
                      {},
                      {{.chains = {{0, 1, {summed_index}, left}, {2, 3, {summed_index}, left}}}}}});
    for (Model* model : {&exchange, &contact})
      add_interaction(*model, bar + " f s", {bilinear(i_unit)});
    for (const std::string& process : {std::string("f f > f f"), "f " + bar + " > f " + bar + " s"})
      CHECK(digits_of_agreement(me2_of(contact, process), me2_of(exchange, process)) > 18);
  }
}

TEST_CASE("traces: two Majorana fermions of one mass are a Dirac fermion") {
  const WorkingPrecision precision(60);
  const Species electron{"e", Spin::fermion, 1};
  const Species scalar{"s", Spin::scalar, 2};
  // With n = (a + i b)/sqrt(2). A negative mass of b takes the place of a factor i gamma5.
  const auto couple = [](Model& model, const std::string& n, const std::string& n_bar,
                         const Expr& on_left, const Expr& on_right) {
    add_interaction(
        model, "e~ " + n + " s",
        {bilinear(i_unit * on_left, {}, left), bilinear(3 * i_unit * on_right, {}, right)});
    const auto conj = [](const Expr& z) { return Expr::call("conj", {z}); };
    add_interaction(model, n_bar + " e s~",
                    {bilinear(i_unit * conj(on_left), {}, right),
                     bilinear(3 * i_unit * conj(on_right), {}, left)});
  };
  Model dirac = model_of({electron, scalar, {"n", Spin::fermion, 3}});
  couple(dirac, "n", "n~", 1, 1);
  const Expr r = sqrt(Expr(fraction(1, 2)));
  for (const int sign : {1, -1}) {
    Model pair = model_of({electron, scalar, real_field("a", Spin::fermion, 3),
                           real_field("b", Spin::fermion, 3 * sign)});
    couple(pair, "a", "a", r, r);
    couple(pair, "b", "b", sign > 0 ? i_unit * r : r, sign > 0 ? i_unit * r : -r);
    CHECK(digits_of_agreement(me2_of(pair, "e e~ > s s~"), me2_of(dirac, "e e~ > s s~")) > 50);
    const Mp produced =
        me2_of(pair, "e e~ > a a") + me2_of(pair, "e e~ > b b") + me2_of(pair, "e e~ > a b");
    // The Dirac pair is counted in both orders of its momenta.
    const Mp expected = (me2_of(dirac, "e e~ > n n~") + me2_of(dirac, "e e~ > n~ n")) / 2;
    CHECK(digits_of_agreement(
              produced + (me2_of(pair, "e e~ > b a") - me2_of(pair, "e e~ > a b")) / 2, expected) >
          50);
    // Alone, each of them would violate fermion number.
    const Process violating = process_of(pair, "e e > s s");
    const Momenta<Mp> momenta = Kinematics(pair, violating).random(17, 5, 0).momenta();
    CHECK(abs(Traces(pair, violating).me2(momenta)) < 1e-50);
    pair.vertices.resize(2);
    CHECK(Traces(pair, violating).me2(momenta) > 1e-3);
  }
}

TEST_CASE("traces: the direction of a fermion flow does not matter" * doctest::test_suite("slow")) {
  const WorkingPrecision precision(60);
  int compared = 0;
  for (int round = 0; compared < 6; ++round) {
    Random random(21, round);
    auto [model, process] = random_theory(random, 4);
    Model turned = model;
    int flips = 0;
    for (Vertex& vertex : turned.vertices) {
      for (VertexTerm& term : vertex.terms) {
        for (LorentzTerm& lorentz : term.lorentz) {
          if (lorentz.chains.empty() || random.below(2) == 0) continue;
          const auto [sign, chain] = reversed(lorentz.chains.back());
          lorentz.chains.back() = chain;
          lorentz.coefficient *= sign;
          ++flips;
        }
      }
    }
    if (flips == 0) continue;
    const Momenta<Mp> momenta = Kinematics(model, process).random(17, 5, 0).momenta();
    const Mp expected = Traces(model, process).me2(momenta);
    if (expected < 1e-20) continue;
    CHECK(digits_of_agreement(Traces(turned, process).me2(momenta), expected) > 45);
    ++compared;
  }
}

TEST_CASE("traces: colour sums of sextets and epsilon") {
  using enum ColourFactor::Kind;
  const auto norm_of = [](const ColourStructure& colour) { return colour_overlap(colour, colour); };
  CHECK(norm_of({{sextet_delta, {0, 1}}}) == 6);
  CHECK(norm_of({{k6, {0, 1, 2}}}) == 6);
  CHECK(colour_overlap({{k6_bar, {0, 1, 2}}}, {{k6_bar, {0, 2, 1}}}) == 6);
  CHECK(colour_overlap({{epsilon, {0, 1, 2}}}, {{epsilon, {0, 2, 1}}}) == -6);
  // The dimension times the Casimir operator 10/3.
  CHECK(norm_of({{t6, {0, 1, 2}}}) == 20);
  // K6 and epsilon are invariant: the generators on their three legs add up to zero.
  const OrthogonalColours diquark = orthogonalise({{{k6, {0, -1, 2}}, {t, {3, -1, 1}}},
                                                   {{k6, {0, 1, -1}}, {t, {3, -1, 2}}},
                                                   {{t6, {3, 0, -1}}, {k6, {-1, 1, 2}}}});
  REQUIRE(diquark.norms.size() == 2);
  CHECK(diquark.components[2][0] == diquark.components[0][0] + diquark.components[1][0]);
  CHECK(diquark.components[2][1] == diquark.components[1][1]);
  const OrthogonalColours baryon = orthogonalise({{{epsilon_bar, {-1, 1, 2}}, {t, {3, -1, 0}}},
                                                  {{epsilon_bar, {0, -1, 2}}, {t, {3, -1, 1}}},
                                                  {{epsilon_bar, {0, 1, -1}}, {t, {3, -1, 2}}}});
  REQUIRE(baryon.norms.size() == 2);
  CHECK(baryon.components[2][0] == -baryon.components[0][0] - baryon.components[1][0]);
  CHECK(baryon.components[2][1] == -baryon.components[1][1]);
}

/// A spin-3/2 particle d that couples to a fermion and a scalar, as the Delta does to N pi.
Model delta_model(const Rational& mass, const Rational& width) {
  Model model = model_of({{"d", Spin::rarita_schwinger, mass, width},
                          {"n", Spin::fermion, 1},
                          real_field("p", Spin::scalar, 0)});
  for (const int leg : {0, 1}) {
    VertexTerm term = bilinear(1);
    term.lorentz[0].dots = {{Slot::index(leg), Slot::momentum(2)}};
    add_interaction(model, leg == 0 ? "d~ n p" : "n~ d p", {term});
  }
  return model;
}

TEST_CASE("traces: the decay of spin 3/2 is a P wave") {
  // |M|^2 = |p|^2 ((M + m)^2 - m_p^2)/3. The sign of M is a parity.
  for (const int mass : {5, -5}) {
    CHECK(has_formula(delta_model(mass, 0), "d > n p",
                      "((m_d^2 - m_n^2)/(2*m_d))^2*(m_d + m_n)^2/3"));
  }
}

TEST_CASE("traces: a spin-3/2 resonance has the angular distribution 1 + 3 cos^2") {
  const WorkingPrecision precision(60);
  for (const int mass : {5, -5}) {
    const Rational width("1/100000000000000000000");
    const Model model = delta_model(mass, width);
    const Process process = process_of(model, "n p > n p");
    const Momenta<Mp> momenta = Kinematics(model, process).at_angle(5, fraction(1, 2)).momenta();
    const Mp decay = me2_of(model, "d > n p");
    const Mp expected = decay * decay * (1 + Mp(3) / 4) / pow(5 * to_mp(width), 2);
    CHECK(digits_of_agreement(Traces(model, process).me2(momenta), expected) > 18);
  }
  const Model massless = delta_model(0, 0);
  CHECK_THROWS_AS(Traces(massless, process_of(massless, "n p > n p")), Unsupported);
}

TEST_CASE("traces: form factors and custom propagators") {
  const WorkingPrecision precision(60);
  Model model = model_of({{"f", Spin::fermion, 2, 1}, real_field("s", Spin::scalar, 0)});
  add_interaction(model, "f~ f s", {bilinear(i_unit), bilinear(2, {}, left)});
  const Expr q2 = momentum_product(0, 0);
  const Expr m = Expr::symbol("m_f");
  Model custom = model;
  for (const int f : {0, 1}) {
    custom.particles[f].propagator = {{bilinear(i_unit, {Slot::momentum(0)}), bilinear(i_unit * m)},
                                      q2 - pow(m, 2) + i_unit * m * Expr::symbol("w_f")};
  }
  // The s channel has the width and the u channel has none.
  CHECK(digits_of_agreement(me2_of(custom, "f s > f s"), me2_of(model, "f s > f s")) > 50);

  const auto scalars = [](const Expr& form_factor) {
    Model four = model_of({{"a", Spin::scalar, 2}, {"b", Spin::scalar, 0}});
    add_interaction(four, "a a~ b b~", {{i_unit, {}, {{}}, "", form_factor}});
    return four;
  };
  const Expr x = momentum_product(0, 1) / momentum_product(0, 0);
  CHECK(has_formula(scalars(1 / (1 + x)), "a a~ > b b~", "4*m_a^4/s^2"));
  const Model smooth = scalars(Expr::call("exp", {-1 - x}));
  CHECK(has_formula(smooth, "a a~ > b b~", "exp(-s/(2*m_a^2))^2"));
  CHECK(digits_of_agreement(me2_of(smooth, "a a~ > b b~"), exp(Mp(-17 * 17) / 4)) > 50);
  // The root is real in one channel and imaginary in another.
  const Model root = scalars(sqrt(1 + x));
  CHECK(digits_of_agreement(me2_of(root, "a a~ > b b~"), Mp(17 * 17) / 8) > 50);
  CHECK(digits_of_agreement(me2_of(root, "a b > a b"), sqrt(me2_of(scalars(1 + x), "a b > a b"))) >
        50);
  CHECK_THROWS_AS(me2_formula(root, process_of(root, "a b > a b")), Unsupported);
}

TEST_CASE("traces: Feynman gauge with its Goldstone boson is unitary gauge") {
  const WorkingPrecision precision(60);
  Model unitary = model_of({{"f", Spin::fermion, 2},
                            real_field("z", Spin::vector, 3),
                            real_field("g", Spin::scalar, 3)});
  add_interaction(unitary, "f~ f z", {bilinear(i_unit, {Slot::index(2)}, left)});
  Model feynman = unitary;
  feynman.particles[2].goldstone = 3;
  const Mp expected = me2_of(unitary, "f f~ > f f~");
  CHECK(digits_of_agreement(me2_of(feynman, "f f~ > f f~"), expected) < 5);
  const Expr yukawa = fraction(2, 3);
  add_interaction(feynman, "f~ f g", {bilinear(yukawa, {}, right), bilinear(-yukawa, {}, left)});
  CHECK(digits_of_agreement(me2_of(feynman, "f f~ > f f~"), expected) > 50);
}

Status exact_status(const Model& model, const std::string& text) {
  return check_exactly(model, process_of(model, text), {}).at(0).status;
}

TEST_CASE("traces: the exact check holds a massless spin-3/2 leg to a conserved source") {
  // Its field strength p_mu psi_nu - p_nu psi_mu is gauge invariant, and either term alone is not.
  const auto with_sign = [](int sign) {
    Model model = model_of({real_field("g", Spin::rarita_schwinger, 0),
                            real_field("f", Spin::fermion, 1),
                            {"s", Spin::scalar, 2}});
    VertexTerm first = bilinear(1, {Slot::momentum(0)});
    first.lorentz[0].dots = {{Slot::index(0), Slot::momentum(2)}};
    VertexTerm second = bilinear(sign, {Slot::index(0)});
    second.lorentz[0].dots = {{Slot::momentum(0), Slot::momentum(2)}};
    // With the Dirac equation the first term is zero, so a further gamma matrix keeps it alive.
    for (VertexTerm* term : {&first, &second}) {
      std::vector<Slot>& gammas = term->lorentz[0].chains[0].gammas;
      gammas.insert(gammas.begin(), Slot::momentum(3));
    }
    add_interaction(model, "g f s s~", {first, second});
    return model;
  };
  CHECK(exact_status(with_sign(-1), "s s~ > g f") == Status::pass);
  CHECK(exact_status(with_sign(1), "s s~ > g f") == Status::fail);
}

TEST_CASE("traces: the exact check skips an identity only where it is no law") {
  const auto mu = Slot::index;
  Model model = model_of({{"s", Spin::scalar, 1}, real_field("y", Spin::tensor, 3)});
  const auto p = Slot::momentum;
  add_interaction(model, "s s~ y",
                  {{i_unit, {}, {{.dots = {{mu(2, 0), p(0)}, {mu(2, 1), p(0)}}}}}});
  CHECK(exact_status(model, "y > s s~") == Status::fail);
  CHECK(exact_status(model, "s s~ > y y") == Status::skip);
}

}  // namespace
}  // namespace helicheck::test::small
