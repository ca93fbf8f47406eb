#include "analysis/explicit_rule.h"

#include <doctest/doctest.h>

#include "model/built_in.h"

namespace helicheck {
namespace {

bool nearly_equal(const Complex<Mp>& a, const Complex<Mp>& b) {
  return abs(b) > 0 && abs(a - b) < abs(b) * power_of_ten(-30);
}

struct Fields {
  VertexArguments draw(const std::vector<std::string>& names) {
    particles.clear();
    for (const std::string& name : names) particles.push_back(model.particle_named(name));
    return random_arguments(model, particles, random);
  }

  WorkingPrecision precision{40};
  Model model = built_in_fields({.name = "sm"});
  Random random{3};
  std::vector<int> particles;
};

TEST_CASE_FIXTURE(Fields, "explicit rules: three gammas reduce with epsilon and gamma5") {
  const VertexArguments legs = draw({"e+", "e-", "z", "a"});
  const Slot a = Slot::index(2);
  const Slot b = Slot::index(3);
  const Slot c = Slot::momentum(0);
  const Slot summed = Slot::dummy(1);
  const auto value = [&](LorentzTerm term) {
    term.chains[0].chirality = Chirality::right;
    return lorentz_value(model, particles, {term}, legs);
  };
  CHECK(nearly_equal(value({.chains = {{.gammas = {a, b, c}}}}),
                     value({.dots = {{a, b}}, .chains = {{.gammas = {c}}}}) -
                         value({.dots = {{a, c}}, .chains = {{.gammas = {b}}}}) +
                         value({.dots = {{b, c}}, .chains = {{.gammas = {a}}}}) +
                         Complex<Mp>::i() * value({.epsilons = {{summed, a, b, c}},
                                                   .chains = {{.gammas = {summed}}}})));
  CHECK(nearly_equal(value({.chains = {{.gammas = {summed, a, summed}}}}),
                     -2 * value({.chains = {{.gammas = {a}}}})));
}

TEST_CASE_FIXTURE(Fields, "explicit rules: two generators reduce with delta, d and f") {
  using Kind = ColourFactor::Kind;
  const VertexArguments legs = draw({"u~", "u", "g", "g"});
  const auto with_generator = [&](Kind kind) {
    return colour_value({{kind, {2, 3, -1}}, {Kind::t, {-1, 0, 1}}}, legs);
  };
  CHECK(nearly_equal(
      colour_value({{Kind::t, {2, 0, -1}}, {Kind::t, {3, -1, 1}}}, legs),
      colour_value({{Kind::octet_delta, {2, 3}}, {Kind::triplet_delta, {0, 1}}}, legs) / 6 +
          (with_generator(Kind::d) + Complex<Mp>::i() * with_generator(Kind::f)) / 2));
}

}  // namespace
}  // namespace helicheck
