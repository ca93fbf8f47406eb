#include <doctest/doctest.h>

#include <algorithm>
#include <numeric>

#include "analysis/model_loader.h"
#include "base/error.h"
#include "model/formula_parser.h"
#include "model/values.h"
#include "numeric/blocks/blocks.h"
#include "numeric/blocks/spinors.h"
#include "numeric/kinematics/points.h"

namespace helicheck {
namespace {

constexpr std::array treatments{ExternalVectors::polarisation_vectors,
                                ExternalVectors::spinor_products};

struct Reaction {
  Reaction(const ModelRequest& request, const std::string& text,
           ExternalVectors vectors = ExternalVectors::polarisation_vectors)
      : model(load_model(request)),
        process(parse_process(model, text)),
        kinematics(model, process),
        blocks(make_blocks(model, process, vectors)) {}

  Momenta<Mp> at(const Rational& sqrts, const Rational& cosine) const {
    return kinematics.at_angle(sqrts, cosine).momenta();
  }

  Mp me2(const Momenta<Mp>& p, Arithmetic arithmetic = Arithmetic::multiple) const {
    return blocks->me2(p, arithmetic);
  }

  Mp share(const Momenta<Mp>& p, const Helicities& helicities) const {
    const std::vector<Helicities> all = all_helicities(model, process);
    return blocks->polarised(p, Arithmetic::multiple)
        .at(std::ranges::find(all, helicities) - all.begin());
  }

  /// A formula in the parameters, s, t and u.
  Mp value(const std::string& formula, const Momenta<Mp>& p) const {
    Values values(model.parameters);
    const auto symbol = [&](const std::string& name) {
      if (name != "s" && name != "t" && name != "u") return values.named(name);
      const FourVector<Mp> k = name == "s" ? p[0] + p[1] : p[0] - p[name == "t" ? 2 : 3];
      return dot(k, k);
    };
    return evaluate(parse_formula(formula, "test"), symbol).re;
  }

  WorkingPrecision precision{60};
  Model model;
  Process process;
  Kinematics kinematics;
  std::unique_ptr<MatrixElement> blocks;
};

TEST_CASE("blocks: textbook formulas hold with both treatments of vectors") {
  const std::vector<std::array<std::string, 2>> cases{
      {"e- e+ > e- e+ / z", "2*e^4*((s^2 + u^2)/t^2 + (t^2 + u^2)/s^2 + 2*u^2/(s*t))"},
      {"e- e- > e- e- / z", "e^4*((s^2 + u^2)/t^2 + (s^2 + t^2)/u^2 + 2*s^2/(t*u))"},
      {"e- a > e- a", "-2*e^4*(s/u + u/s)"},
      {"g g > g g", "9/4*gs^4*(3 - t*u/s^2 - s*u/t^2 - s*t/u^2)"},
      {"u g > u g", "gs^4*(s^2 + u^2)*(1/t^2 - 4/(9*s*u))"},
      {"t > b w+", "e^2/(4*sw^2*mw^2)*((mt^2 - mb^2)^2 + mw^2*(mt^2 + mb^2) - 2*mw^4)"},
  };
  for (const auto& [text, formula] : cases) {
    for (const ExternalVectors vectors : treatments) {
      INFO(text);
      const Reaction reaction({.name = "sm"}, text, vectors);
      const Momenta<Mp> p = reaction.at(500, fraction(3, 10));
      CHECK(digits_of_agreement(reaction.me2(p), reaction.value(formula, p)) > 50);
    }
  }
}

TEST_CASE("blocks: a tower of gravitons with a constant sum is a contact term") {
  const Reaction reaction({.settings = {{"kk_sum", "grw"}}}, "a a > a a / phi");
  const Momenta<Mp> p = reaction.at(500, fraction(3, 10));
  CHECK(digits_of_agreement(reaction.me2(p),
                            reaction.value("16*pi^2*(s^4 + t^4 + u^4)/lambda_t^8", p)) > 50);
}

TEST_CASE("blocks: every number type keeps nearly all of its digits") {
  for (const char* text : {"g g > t t~ grav", "t t~ > a phi", "u d~ > t b~ g"}) {
    INFO(std::string(text));
    const Reaction reaction({.settings = {{"mpl", "3000"}}}, text);
    const Momenta<Mp> p = reaction.kinematics.random(1500, 1, 0).momenta();
    const Mp exact = reaction.me2(p);
    CHECK(digits_of_agreement(reaction.me2(p, Arithmetic::float32), exact) > 3);
    CHECK(digits_of_agreement(reaction.me2(p, Arithmetic::float64), exact) > 12);
    CHECK(digits_of_agreement(reaction.me2(p, Arithmetic::double_double), exact) > 27);
  }
}

TEST_CASE("blocks: massive fermions have true helicities") {
  const Reaction reaction({.name = "sm"}, "e- e+ > t t~ / z");
  const Momenta<Mp> p = reaction.at(500, fraction(3, 5));
  const auto holds = [&](const Helicities& helicities, const std::string& factor) {
    return digits_of_agreement(reaction.share(p, helicities),
                               reaction.value("e^4/3*" + factor, p)) > 50;
  };
  CHECK(holds({1, -1, 1, -1}, "1.6^2"));
  CHECK(holds({1, -1, -1, 1}, "0.4^2"));
  CHECK(holds({1, -1, 1, 1}, "4*mt^2/s*0.8^2"));
  CHECK(reaction.share(p, {1, 1, 1, -1}) == 0);
}

TEST_CASE("blocks: a particle at rest has its spin along +z") {
  const Reaction top({.name = "sm", .settings = {{"mb", "0"}}}, "t > b w+");
  const Momenta<Mp> p = top.at(0, 1);
  const Mp noise = top.me2(p) * power_of_ten(-100);
  CHECK(top.share(p, {-1, -1, 0}) > top.me2(p) / 2);
  CHECK(top.share(p, {1, -1, -2}) > top.me2(p) / 4);
  CHECK(top.share(p, {1, -1, 0}) < noise);
  CHECK(top.share(p, {1, -1, 2}) < noise);

  const Reaction graviton({.name = "rs"}, "grav > a a");
  const Momenta<Mp> k = graviton.at(0, 1);
  CHECK(digits_of_agreement(graviton.share(k, {4, 2, -2}), graviton.me2(k) / 2) > 50);
}

TEST_CASE("blocks: spinor products have the helicities of the polarisation vectors") {
  const Reaction vectors({.name = "rs"}, "u g > u grav");
  const Reaction spinors({.name = "rs"}, "u g > u grav", ExternalVectors::spinor_products);
  const Momenta<Mp> p = vectors.at(900, fraction(1, 7));
  const std::vector<Mp> a = vectors.blocks->polarised(p, Arithmetic::multiple);
  const std::vector<Mp> b = spinors.blocks->polarised(p, Arithmetic::multiple);
  const Mp total = vectors.me2(p);
  REQUIRE(a.size() == 40);
  CHECK(digits_of_agreement(std::accumulate(a.begin(), a.end(), Mp(0)), total) > 55);
  for (std::size_t k = 0; k < a.size(); ++k) CHECK(abs(a[k] - b.at(k)) < total * power_of_ten(-50));
}

TEST_CASE("blocks: a W line may have a light-like momentum, or none") {
  const Reaction reaction({.name = "sm"}, "e- e+ > ve ve~ / z");
  for (const Rational& cosine : {Rational(1), Rational(1 - integer_power(10, -20))}) {
    const Momenta<Mp> p = reaction.at(500, cosine);
    const Mp expected = reaction.value("(e/sw)^4*u^2/(4*(t - mw^2)^2)", p);
    CHECK(digits_of_agreement(reaction.me2(p), expected) > 50);
    CHECK(digits_of_agreement(reaction.me2(p, Arithmetic::float64), expected) > 12);
  }
}

TEST_CASE("blocks: a massive fermion line is smooth where it is light-like") {
  const Reaction reaction({.name = "sm", .settings = {{"mb", "60"}}}, "g t > b w+");
  const auto t = [&](int cosine) { return reaction.value("t", reaction.at(300, cosine)); };
  const Rational root = to_rational(t(0) / (t(0) - t(1)));
  const Momenta<Mp> p = reaction.at(300, root);
  REQUIRE(abs(reaction.value("t", p)) < power_of_ten(-50));
  // These two are far enough from the root to use the paper's own cut.
  const Rational step = fraction(1, 5000);
  const Mp mean =
      (reaction.me2(reaction.at(300, root - step)) + reaction.me2(reaction.at(300, root + step))) /
      2;
  CHECK(digits_of_agreement(reaction.me2(p), mean) > 5);
  CHECK(digits_of_agreement(reaction.me2(p, Arithmetic::float64), reaction.me2(p)) > 12);
}

TEST_CASE("blocks: k0 gives way to a momentum along it") {
  const Reaction reaction({.name = "sm"}, "e- e+ > mu- mu+ / z");
  Momenta<Mp> p = reaction.at(2, 0);
  p[2] = blocks::Frame<Mp>::numbered(0).k0;
  p[3] = p[0] + p[1] - p[2];
  const Mp expected = reaction.value("2*e^4*(t^2 + u^2)/s^2", p);
  CHECK(digits_of_agreement(reaction.me2(p), expected) > 50);
  CHECK(digits_of_agreement(reaction.me2(p, Arithmetic::float64), expected) > 12);
}

TEST_CASE("blocks: a pole is not finite") {
  const Reaction bhabha({.name = "sm"}, "e- e+ > e- e+");
  const Reaction resonance({.name = "rs"}, "g g > a a");
  for (const Arithmetic arithmetic : {Arithmetic::float32, Arithmetic::float64,
                                      Arithmetic::double_double, Arithmetic::multiple}) {
    CHECK(!is_finite(bhabha.me2(bhabha.at(500, 1), arithmetic)));
    CHECK(!is_finite(resonance.me2(resonance.at(450, 0), arithmetic)));
  }
}

TEST_CASE("blocks: what the method cannot do is refused") {
  Reaction reaction({.name = "sm"}, "e+ e- > z h", ExternalVectors::spinor_products);
  CHECK_THROWS_AS(reaction.blocks->polarised(reaction.at(500, 0), Arithmetic::float64),
                  Unsupported);
  reaction.model.built_in = false;
  CHECK_THROWS_AS(make_blocks(reaction.model, reaction.process, treatments[0]), Unsupported);
  CHECK_THROWS_AS(Reaction({.name = "sm", .settings = {{"alpha_s", "0"}}}, "g g > g g"),
                  InputError);
  CHECK_THROWS_AS(Reaction({.settings = {{"n", "1"}}}, "e+ e- > z phi"), InputError);
}

}  // namespace
}  // namespace helicheck
