#include <doctest/doctest.h>

#include <set>

#include "analysis/model_loader.h"
#include "checks/suite.h"
#include "numeric/integration/cross_section.h"
#include "tests/support/physics.h"
#include "tests/support/program.h"
#include "tests/symbolic/small_models.h"

// Particles that are polarised and decay. MadGraph's values are in process_language.json.
namespace helicheck::test {
namespace {

Mp me2_of_chain(const Model& model, const std::string& text, Method method = Method::currents) {
  const Process process = parse_process(model, text);
  const Point point = Kinematics(model, process).random(700, 3, 0);
  return make_matrix_element(method, model, process)->me2(point.momenta(), Arithmetic::multiple);
}

/// The contact terms f x y z and g v z, of which the first tells all helicities of z apart.
Model cascade_model(Spin spin, const Rational& mass) {
  const bool is_fermion = is_half_integer(spin);
  const Spin partner = is_fermion ? Spin::fermion : Spin::scalar;
  Model model = small::model_of({{"f", partner, 1, 0, 1, true},
                                 {"x", Spin::scalar, 2, 0, 1, true},
                                 {"y", Spin::scalar, 3, 0, 1, true},
                                 {"g", partner, 1, 0, 1, true},
                                 {"v", Spin::scalar, 1, 0, 1, true},
                                 {"z", spin, mass, fraction(1, 2), 1, true}});
  const auto p = Slot::momentum;
  for (const int last : {3, 2}) {
    std::vector<VertexTerm> terms;
    for (int k = 0; k < last; ++k) {
      LorentzTerm term;
      if (is_fermion)
        term.chains = {
            {0, last, std::vector(k / 2, p(1)), k % 2 == 0 ? Chirality::left : Chirality::right}};
      for (int which = 0; which < twice(spin) / 2; ++which) {
        if (k == 2 && which == 0) {
          term.epsilons.push_back({Slot::index(last), p(0), p(1), p(2)});
        } else {
          term.dots.push_back({Slot::index(last, which), p(k % 2)});
        }
      }
      terms.push_back({(1 + 2 * k + (3 - k * k) * Expr::i()) / (k == 2 ? 50 : 1), {}, {term}});
    }
    small::add_interaction(model, last == 3 ? "f x y z" : "g v z", terms);
  }
  return model;
}

/// f x > y g v, where g and v come of z on its mass shell of 4 GeV.
Momenta<Mp> resonant_point(const Model& model) {
  Momenta<Mp> all =
      Kinematics(model, small::process_of(model, "f x > y z")).random(17, 5, 0).momenta();
  const Momenta<Mp> at_rest =
      Kinematics(model, small::process_of(model, "z > g v")).random(0, 6, 0).momenta();
  const FourVector<Mp> q = all.back();
  all.pop_back();
  for (const FourVector<Mp>& k : {at_rest[1], at_rest[2]}) {
    const Mp energy = (q[0] * k[0] + spatial_dot(q, k)) / 4;
    FourVector<Mp>& boosted = all.emplace_back(k + (energy + k[0]) / (q[0] + 4) * q);
    boosted[0] = energy;
  }
  return all;
}

TEST_CASE("on its mass shell a polarised parent is made and decays as a polarised leg" *
          doctest::test_suite("slow")) {
  const WorkingPrecision precision(60);
  for (const Spin spin : {Spin::fermion, Spin::vector, Spin::rarita_schwinger, Spin::tensor}) {
    for (const int mass : {4, -4}) {
      if (mass < 0 && !is_half_integer(spin)) continue;
      const Model model = cascade_model(spin, mass);
      const Momenta<Mp> p = resonant_point(model);
      const Momenta<Mp> off_shell =
          Kinematics(model, small::process_of(model, "f x > y g v")).random(17, 5, 0).momenta();
      const auto me2 = [&](const Process& process, const Momenta<Mp>& momenta,
                           Method method = Method::currents) {
        return make_matrix_element(method, model, process)->me2(momenta, Arithmetic::multiple);
      };
      Process chain = parse_process(model, "f x > y z, z > g v");
      Process made = small::process_of(model, "f x > y z");
      Process decay = small::process_of(model, "z > g v");
      std::set<std::string> different;
      for (const int helicity : all_helicities_of(spin)) {
        chain.chain[1].polarisation.helicities = made.polarisations[3] =
            decay.polarisations[0] = {helicity};
        INFO(to_string(model, chain), " with the mass ", mass);
        const FourVector<Mp> q = p[3] + p[4];
        const Mp production = me2(made, {p[0], p[1], p[2], q});
        // The pole is 1/(m Gamma)^2.
        CHECK(digits_of_agreement(me2(chain, p), production * me2(decay, {q, p[3], p[4]}) / 4) >
              40);
        different.insert(to_decimal(production, 10));
        if (spin <= Spin::vector || helicity == twice(spin) - 2)
          CHECK(digits_of_agreement(me2(chain, off_shell), me2(chain, off_shell, Method::traces)) >
                40);
      }
      CHECK(different.size() == all_helicities_of(spin).size());
    }
  }
}

TEST_CASE("the states of a vector that decays add up to its propagator, in either gauge" *
          doctest::test_suite("slow")) {
  const WorkingPrecision precision(50);
  const Model unitary = built_in_model("sm ww=0");
  const Scratch scratch;
  const Model feynman = load_model({.name = scratch.write("sm.lag", "include goldstones\n"),
                                    .settings = {{"ww", "0"}},
                                    .gauge = Gauge::feynman});
  const auto chain = [](const std::string& label) {
    return "t b~ > w+" + label + " h, w+ > ta+ vt";
  };
  CHECK(digits_of_agreement(me2_of_chain(unitary, chain("")),
                            me2_of_chain(unitary, chain("{T,0,A}"))) > 35);
  CHECK(digits_of_agreement(me2_of_chain(unitary, chain("")),
                            me2_of_chain(unitary, chain("{T,0}"))) < 12);
  CHECK(digits_of_agreement(me2_of_chain(feynman, chain("")),
                            me2_of_chain(feynman, chain("{T,0,A}"))) > 35);
  for (const char* label : {"{0}", "{A}"}) {
    const std::string text = std::string("u d~ > w+") + label + " h, w+ > ta+ vt";
    const Mp value = me2_of_chain(feynman, text);
    CHECK(digits_of_agreement(value, me2_of_chain(feynman, text, Method::traces)) > 35);
    CHECK(digits_of_agreement(value, me2_of_chain(unitary, text)) > 35);
  }
  const char* photon = "e+ e- > a{0} z, a > mu+ mu-";
  CHECK(digits_of_agreement(me2_of_chain(unitary, photon),
                            me2_of_chain(unitary, photon, Method::traces)) > 35);
}

TEST_CASE("a polarised parent has its formula, its width and its checks" *
          doctest::test_suite("slow")) {
  const Model model = built_in_model("sm mb=0 ww=0.01");
  const auto width = [&](const char* text) {
    return integrate(model, parse_process(model, text), {.rtol = 1e-4}).total.value;
  };
  // For a narrow W it is mt^2/(2 mw^2).
  CHECK(width("t > b w+{0}, w+ > e+ ve") / width("t > b w+{L}, w+ > e+ ve") ==
        doctest::Approx(width("t > b w+{0}") / width("t > b w+{L}")).epsilon(1e-3));
  CHECK(run_helicheck({"derive", "t > b w+{R}, w+ > e+ ve", "--model", "sm", "--set", "mb=0",
                       "--against", "0"})
            .status == 0);

  const CheckReport report = check(
      model, {.processes = {parse_process(model, "t > b w+{0}, w+ > e+ ve")}}, {.digits = 20});
  CHECK(report.passed());
  CHECK(contains(result_named(report, "Lorentz").detail, "depends on the frame"));
}

}  // namespace
}  // namespace helicheck::test
