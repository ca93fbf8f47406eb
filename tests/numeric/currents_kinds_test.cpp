#include <doctest/doctest.h>

#include "analysis/explicit_rule.h"
#include "base/error.h"
#include "model/diagrams.h"
#include "model/values.h"
#include "numeric/currents/amplitudes.h"
#include "numeric/currents/batch.h"
#include "numeric/currents/colour_correlation.h"
#include "numeric/currents/currents.h"
#include "numeric/currents/wave_functions.h"
#include "tests/support/physics.h"
#include "tests/symbolic/small_models.h"

// Currents with the particles and rules that the built-in models lack.
namespace helicheck::test {
namespace {

Momenta<Mp> point_at_17(const Model& model, const Process& process) {
  return Kinematics(model, process).random(17, 5, 0).momenta();
}

Mp currents_me2(const Model& model, const Process& process,
                Arithmetic arithmetic = Arithmetic::multiple) {
  return make_currents(model, process)->me2(point_at_17(model, process), arithmetic);
}

double first_lane_me2(const Model& model, const Process& process) {
  Batch::Evaluator evaluator{Batch(model, process)};
  Momenta<double> momenta;
  for (const FourVector<Mp>& p : point_at_17(model, process))
    momenta.emplace_back(to_double(p[0]), to_double(p[1]), to_double(p[2]), to_double(p[3]));
  evaluator.set(0, momenta);
  return *evaluator.run();
}

bool is_open(const Model& model, const Process& process) {
  try {
    Kinematics(model, process).require_above_threshold(17);
    require_diagrams(model, model.vertices, process);
    return true;
  } catch (const InputError&) {
    return false;
  }
}

/// Sextets and spins above 1 make the other routes slow. This counts them on all legs of all terms.
std::size_t count_heavy_legs(const Model& model) {
  std::size_t count = 0;
  for (const Vertex& vertex : model.vertices) {
    for (const int index : vertex.particles) {
      const Particle& particle = model.particles[index];
      if (particle.colour_states() == 6 || twice(particle.spin) > 2) count += vertex.terms.size();
    }
  }
  return count;
}

/// A spin-2 field is symmetric in its indices, but a random numerator is not.
void symmetrise_propagators(Model& model) {
  for (Particle& particle : model.particles) {
    if (particle.spin != Spin::tensor || !particle.propagator) continue;
    for (VertexTerm& term : particle.propagator->numerator) {
      for (const int end : {0, 1}) {
        for (LorentzTerm mirrored : LorentzStructure(term.lorentz)) {
          for_each_slot(mirrored, [&](Slot& slot) {
            if (slot.kind == Slot::Kind::index && slot.number == end) slot.which = 1 - slot.which;
          });
          term.lorentz.push_back(mirrored);
        }
      }
    }
  }
}

/// Calls `test` with so many random theories whose process is open and does not vanish.
void for_random_theories(int legs, int count,
                         const std::function<void(const Model&, const Process&)>& test) {
  for (int seed = 0; count > 0; ++seed) {
    Random random(13 * legs, seed);
    auto [model, process] = small::random_theory(random, legs);
    symmetrise_propagators(model);
    INFO("seed ", seed, ": ", to_string(model, process));
    const auto high_spins = std::ranges::count_if(
        process.particles,
        [&all = model.particles](int index) { return twice(all[index].spin) > 2; });
    if (high_spins > 5 - legs || count_heavy_legs(model) > 9 || !is_open(model, process)) continue;
    if (currents_me2(model, process) < 1e-30) {
      const auto traces = make_matrix_element(Method::traces, model, process);
      CHECK(abs(traces->me2(point_at_17(model, process), Arithmetic::multiple)) < 1e-25);
      continue;
    }
    test(model, process);
    --count;
  }
}

TEST_CASE("currents and traces agree in random theories" * doctest::test_suite("slow")) {
  const WorkingPrecision precision(60);
  for (const auto& [legs, count] : {std::pair(3, 30), std::pair(4, 30), std::pair(5, 3)}) {
    for_random_theories(legs, count, [](const Model& model, const Process& process) {
      const Mp traces = make_matrix_element(Method::traces, model, process)
                            ->me2(point_at_17(model, process), Arithmetic::multiple);
      CHECK(digits_of_agreement(currents_me2(model, process), traces) > 40);
      CHECK(digits_of_agreement(first_lane_me2(model, process), traces) > 8);
    });
  }
}

/// From the one vertex of a model, which has no colour.
Mp explicit_me2(const Model& model, const Process& process, const Momenta<Mp>& momenta) {
  std::vector<WaveFunctions> waves;
  VertexArguments legs;
  std::size_t states = 1;
  for (int leg = 0; leg < process.legs(); ++leg) {
    const bool incoming = process.is_incoming(leg);
    waves.push_back(wave_functions(model.particles[process.particles[leg]], model.parameters,
                                   incoming, momenta[leg]));
    // A rule takes the spinor of a Majorana fermion as a column.
    const Particle& particle = model.particles[process.particles[leg]];
    if (!incoming && particle.is_fermion() && particle.antiparticle == process.particles[leg]) {
      for (std::vector<Complex<Mp>>& wave : waves.back()) {
        for (auto z = wave.begin(); z != wave.end(); z += 4)
          std::ranges::copy(column_of_row({z[0], z[1], z[2], z[3]}), z);
      }
    }
    legs.push_back({incoming ? momenta[leg] : -momenta[leg], {}, {1}});
    states *= waves.back().size();
  }
  std::vector<int> particles;
  particles.reserve(legs.size());
  for (int leg = 0; leg < process.legs(); ++leg)
    particles.push_back(crossed_particle(model, process, leg));
  Values values(model.parameters);
  const Vertex& vertex = model.vertices.at(0);
  Mp sum = 0;
  for (std::size_t state = 0; state < states; ++state) {
    for (std::size_t leg = 0, rest = state; leg < legs.size(); rest /= waves[leg++].size())
      legs[leg].wave = waves[leg][rest % waves[leg].size()];
    sum += norm(vertex_value(model, vertex, seated(model, vertex, particles, legs), values));
  }
  return sum * to_mp(averaging_factor(model, process));
}

TEST_CASE("a random vertex has the value that explicit matrices give it" *
          doctest::test_suite("slow")) {
  const WorkingPrecision precision(40);
  for (int seed = 0, compared = 0; compared < 25; ++seed) {
    Random random(77, seed);
    auto [model, process] = small::random_theory(random, 3 + seed % 2);
    INFO("seed ", seed, ": ", to_string(model, process));
    std::erase_if(model.vertices, [legs = process.legs()](const Vertex& vertex) {
      return std::ssize(vertex.particles) != legs;
    });
    if (model.vertices.empty() || count_heavy_legs(model) > 1 || !is_open(model, process)) continue;
    for (Particle& particle : model.particles) particle.colour = 1;
    for (VertexTerm& term : model.vertices[0].terms) term.colour.clear();
    const Mp expected = explicit_me2(model, process, point_at_17(model, process));
    if (expected < 1e-20) continue;
    CHECK(digits_of_agreement(currents_me2(model, process), expected) > 28);
    ++compared;
  }
}

TEST_CASE("colour charge is conserved with sextets and epsilons") {
  const WorkingPrecision precision(40);
  for_random_theories(4, 25, [](const Model& model, const Process& process) {
    const auto rows = colour_correlations(model, process, point_at_17(model, process));
    const Mp total = currents_me2(model, process) / to_mp(averaging_factor(model, process));
    const std::map<int, Rational> casimir{{1, 0}, {3, {4, 3}}, {6, {10, 3}}, {8, 3}};
    for (int leg = 0; leg < 4; ++leg) {
      const int states = model.particles[process.particles[leg]].colour_states();
      CHECK(abs(rows[leg][leg] / total - to_mp(casimir.at(states))) < 1e-25);
      CHECK(abs(rows[leg][0] + rows[leg][1] + rows[leg][2] + rows[leg][3]) / total < 1e-25);
    }
  });
}

TEST_CASE("currents refuse what they cannot evaluate") {
  Model model = small::model_of({{"q", Spin::scalar, 1, 0, 3}, {"s", Spin::scalar, 3}});
  const Process decay = small::process_of(model, "s > q q~");
  small::add_interaction(model, "q~ q s",
                         {{1, {{ColourFactor::Kind::triplet_delta, {0, 1}}}, {{}}}});
  CHECK(currents_me2(model, decay) == 3);
  VertexTerm& term = model.vertices[0].terms[0];
  term.form_factor = Expr::call("gamma", {momentum_product(0, 1)});
  CHECK_THROWS_AS(currents_me2(model, decay), Unsupported);
  term.form_factor = 1;
  term.colour[0].indices = {1, 0};
  CHECK_THROWS_AS(currents_me2(model, decay), Unsupported);

  Model gravitino = small::model_of(
      {{"d", Spin::rarita_schwinger}, {"n", Spin::fermion, 1}, {"p", Spin::scalar, 0, 0, 1, true}});
  for (const int leg : {0, 1}) {
    small::add_interaction(gravitino, leg == 0 ? "d~ n p" : "n~ d p",
                           {{1, {}, {{.chains = {{0, 1, {Slot::index(leg)}}}}}}});
  }
  CHECK_THROWS_AS(currents_me2(gravitino, small::process_of(gravitino, "n p > n p")), Unsupported);
}

TEST_CASE("a form factor has on the tape the value that it has as a formula" *
          doctest::test_suite("slow")) {
  const WorkingPrecision precision(50);
  const auto call = [](const char* name, std::vector<Expr> arguments) {
    return Expr::call(name, std::move(arguments));
  };
  const auto formulas = [&](const Expr& z) {
    std::vector<Expr> list{
        sqrt(z), pow(z, -3), pow(z, fraction(-3, 2)), pow(z, fraction(1, 3)), pow(2, z),
        call("and", {call(">", {z, -1}), call("!=", {z, 5})}), call("or", {call(">", {z, 0}), z}),
        // The cases that are not taken are infinite.
        call("if", {call("<", {z, 0}), z, 1 / (1 + call("sign", {z}))}),
        call("if", {call("<=", {z, 9}), z, call("exp", {1000000 * z})}),
        call("if", {call("==", {Expr::symbol("m_a"), 2}), z, z / (Expr::symbol("m_a") - 2)})};
    for (const char* name :
         {"re",   "im",   "conj", "abs",  "arg",   "sign",  "exp",   "log",  "sin",
          "cos",  "tan",  "cot",  "sec",  "csc",   "sinh",  "cosh",  "tanh", "asin",
          "acos", "atan", "acsc", "asec", "asinh", "acosh", "atanh", "not"})
      list.push_back(call(name, {z}));
    return list;
  };
  const Model free = small::model_of({{"a", Spin::scalar, 2}, {"b", Spin::scalar, 0}});
  const Process process = small::process_of(free, "a a~ > b b~");
  const Expr i = Expr::i();
  for (const Expr& z : {Expr(fraction(3, 5)), Expr(fraction(-7, 4)), Expr(3), 2 * i, -2 * i,
                        (2 - 3 * i) / 4, i / 3 - 2}) {
    // p1.p2 is (17^2 - 8)/2.
    const std::vector<Expr> on_tape = formulas(z * momentum_product(0, 1) * fraction(2, 281));
    const std::vector<Expr> constant = formulas(z);
    for (std::size_t k = 0; k < on_tape.size(); ++k) {
      INFO(to_string(constant[k]));
      Model model = free;
      // The shift makes |M|^2 depend on the phase.
      small::add_interaction(model, "a a~ b b~", {{1, {}, {{}}, "", on_tape[k] + 3 + 5 * i}});
      const Mp expected = norm(Values(model.parameters).of(constant[k] + 3 + 5 * i));
      CHECK(digits_of_agreement(currents_me2(model, process), expected) > 40);
      CHECK(digits_of_agreement(currents_me2(model, process, Arithmetic::float32), expected) > 4);
      CHECK(digits_of_agreement(first_lane_me2(model, process), expected) > 12);
      const Point point = Kinematics(model, process).random(17, 5, 0);
      CHECK(digits_of_agreement(true_me2(Method::currents, model, process, point, 20), expected) >
            19);
    }
  }
}

TEST_CASE("amplitudes of exact orders add up, in a colour frame that is the same for all") {
  const WorkingPrecision precision(40);
  const Model model = built_in_model("sm");
  const auto at = [&](const std::string& orders, bool exact) {
    const Process process = parse_process(model, "u u~ > u u~ g " + orders);
    return Amplitudes(model, process, {.exact_orders = exact, .colour_probe = true})
        .evaluate(Kinematics(model, process).random(500, 1, 0).momenta());
  };
  const auto all = at("QED=2", false);
  const auto strong = at("QED=0", true);
  const auto weak = at("QED=2", true);
  Mp size = 0;
  for (std::size_t k = 0; k < all.size(); ++k) {
    CHECK(abs(all[k] - strong.at(k) - weak.at(k)) < 1e-35);
    size += abs(strong[k]) * abs(weak[k]);
  }
  CHECK(size > 1e-10);
  CHECK_THROWS_AS(at("QED=1", true), NoDiagram);
}

TEST_CASE("the slopes by the couplings are those of finite differences") {
  const WorkingPrecision precision(60);
  const Model model = built_in_model("sm");
  const Process process = parse_process(model, "t t~ > w+ w-");
  const Momenta<Mp> p = Kinematics(model, process).random(1000, 1, 0).momenta();
  const Amplitudes amplitudes(model, process);
  const auto weight = [](std::size_t i) { return Complex<Mp>(Mp(1) / (i + 1), Mp(i % 3)); };
  const Mp step = 1e-25;
  const auto slopes = amplitudes.slopes(p, {}, weight);
  CHECK(slopes.size() > 6);
  const auto plain = amplitudes.evaluate(p);
  for (const auto& [place, slope] : slopes) {
    const auto moved = amplitudes.evaluate(p, {}, [&, at = place](int vertex, int term) {
      return Mp(std::pair(vertex, term) == at ? 1 + step : Mp(1));
    });
    Mp change = 0;
    for (std::size_t i = 0; i < plain.size(); ++i) change += (weight(i) * (moved[i] - plain[i])).re;
    CHECK(abs(change / step - slope) < 1e-20 * abs(slope));
  }
}

TEST_CASE("two probed photons obey the Ward identity of each") {
  const WorkingPrecision precision(40);
  const Model model = built_in_model("sm");
  const Process process = parse_process(model, "e+ e- > a a");
  const Momenta<Mp> p = Kinematics(model, process).random(10, 1, 0).momenta();
  const Amplitudes amplitudes(model, process, {.probed_legs = 0b1100});
  const auto size = [&](const FourVector<Mp>& first, const FourVector<Mp>& second) {
    std::vector<Mp> probe(first.components.begin(), first.components.end());
    probe.insert(probe.end(), second.components.begin(), second.components.end());
    Mp sum = 0;
    for (const Complex<Mp>& amplitude : amplitudes.evaluate(p, probe)) sum += abs(amplitude);
    return sum;
  };
  const FourVector<Mp> any(1, 2, 3, 5);
  CHECK(size(p[2], any) + size(any, p[3]) < 1e-35);
  CHECK(size(p[3], any) > 1e-3);
}

}  // namespace
}  // namespace helicheck::test
