#include <doctest/doctest.h>
#include <fmt/core.h>

#include <array>
#include <cmath>
#include <map>
#include <numbers>

#include "analysis/decay_table.h"
#include "analysis/three_body.h"
#include "analysis/widths.h"
#include "base/limits.h"
#include "model/formula_parser.h"
#include "model/values.h"
#include "numeric/integration/cross_section.h"
#include "tests/ufo/models.h"

namespace helicheck::test {
namespace {

constexpr double w_mass = 80.419;
/// g^2 of the built-in Standard Model.
constexpr double weak_coupling2 =
    4 * std::numbers::pi / 128 / (1 - w_mass * w_mass / (91.188 * 91.188));

DecayTable table_of(const Model& model, const std::string& parent,
                    DecayProducts products = DecayProducts::up_to_three) {
  return decay_table(model, model.particle_named(parent), Method::currents, 12, products);
}

/// Of the channels whose products have `piece`.
double width_into(const DecayTable& table, const std::string& piece) {
  double sum = 0;
  for (const DecayChannel& channel : table.channels)
    sum += contains(channel.products, piece) ? to_double(channel.width) : 0;
  return sum;
}

doctest::Approx close_to(double value, double rtol) {
  return doctest::Approx(value).epsilon(rtol).scale(0);
}

TEST_CASE("the Higgs boson decays through a virtual W as the closed form says" *
          doctest::test_suite("slow")) {
  const double x = w_mass * w_mass / (125 * 125);
  const double shape = 3 * (1 - 8 * x + 20 * x * x) / std::sqrt(4 * x - 1) *
                           std::acos((3 * x - 1) / (2 * std::pow(x, 1.5))) -
                       (1 - x) / (2 * x) * (2 - 13 * x + 47 * x * x) -
                       1.5 * (1 - 6 * x + 4 * x * x) * std::log(x);
  const double expected =
      3 * weak_coupling2 * weak_coupling2 * 125 * shape / (512 * std::pow(std::numbers::pi, 3));
  const DecayTable table = table_of(built_in_model("sm ww=0 mtau=0"), "h");
  CHECK(width_into(table, " w") == close_to(expected, 1e-6));
  CHECK(table.has_three_body);
  CHECK(table.digits == digits_of_three_body_width);
  CHECK(built_in_model("sm ww=0 mtau=0 wh=auto").parameters.at("wh").value.number().get_d() ==
        close_to(to_double(table.total), 1e-7));
}

TEST_CASE("a table of two-body widths warns if three bodies matter") {
  const Model model = built_in_model("sm");
  CHECK(any_contains(table_of(model, "h", DecayProducts::two).warnings, "--three-body"));
  CHECK(table_of(model, "t", DecayProducts::two).warnings.empty());
}

TEST_CASE("a threshold that widths blur is named, from either side") {
  for (const char* settings : {"sm mh=160", "sm mh=162"}) {
    const Model model = built_in_model(settings);
    CHECK(any_contains(threshold_warnings(model, model.particle_named("h")), "w+ w-"));
  }
  const Model narrow = built_in_model("sm mh=160 ww=0");
  CHECK(threshold_warnings(narrow, narrow.particle_named("h")).empty());
}

TEST_CASE("a resonance is not counted twice, nor is radiation counted") {
  CHECK_FALSE(table_of(built_in_model("sm mb=0"), "t").has_three_body);
  CHECK_FALSE(table_of(built_in_model("rs m_grav=1000"), "grav").has_three_body);
  // Between the two thresholds only the Z is off its shell.
  const Model model = built_in_model("sm mh=170");
  const ThreeBodyWidths widths = estimated_three_body_widths(model, model.particle_named("h"));
  CHECK(widths.channels.size() == 11);
  for (const auto& channel : widths.channels)
    CHECK(channel.decay.particles[3] == model.particle_named("z"));
}

TEST_CASE("a particle with no two-body decay has its three-body width") {
  const double muon = std::pow(weak_coupling2 / (w_mass * w_mass), 2) / 32 * 1e-5 /
                      (192 * std::pow(std::numbers::pi, 3));
  CHECK(width_into(table_of(built_in_model("sm mmu=0.1 ww=0"), "mu-"), "e-") ==
        close_to(muon, 1e-5));
}

/// A scalar x of mass MX, a massless scalar y, and Majorana fermions n and l of masses MN and ML.
void add_neutral_particles(ModelFolder& folder) {
  folder
      .append("parameters.py", R"(
MX = Parameter('MX', 'external', 'real', 100., 'M', 'MASS', [ 50 ])
MN = Parameter('MN', 'external', 'real', 300., 'M', 'MASS', [ 51 ])
ML = Parameter('ML', 'external', 'real', 30., 'M', 'MASS', [ 52 ]))")
      .append("particles.py", R"(
x = Particle(50, 'x', 'x', 1, 1, Param.MX, Param.ZERO, 'x', 'x', 0)
n = Particle(51, 'n', 'n', 2, 1, Param.MN, Param.ZERO, 'n', 'n', 0)
l = Particle(52, 'l', 'l', 2, 1, Param.ML, Param.ZERO, 'l', 'l', 0)
y = Particle(53, 'y', 'y', 1, 1, Param.ZERO, Param.ZERO, 'y', 'y', 0))");
}

TEST_CASE(
    "a contact vertex counts beside a resonance, and an order that the model forbids does not") {
  ModelFolder folder;
  add_neutral_particles(folder);
  folder.add_vertex("x y y y", "1,1,1,1", "1", "1j", "1", "'NP':2")
      .add_vertex("x y y", "1,1,1", "1", "1j")
      .add_vertex("y y y", "1,1,1", "1", "1j");
  const double contact = 100 / (6 * 512 * std::pow(std::numbers::pi, 3));
  CHECK(width_into(table_of(folder.load(), "x"), "y y y") == close_to(contact, 1e-7));
  folder.write("coupling_orders.py",
               "from object_library import all_orders, CouplingOrder\n"
               "QED = CouplingOrder('QED', 99, 2)\nNP = CouplingOrder('NP', 1, 1)\n");
  CHECK_FALSE(table_of(folder.load(), "x").has_three_body);
}

TEST_CASE(
    "Majorana fermions of either sign of mass have their widths, as numbers and as formulas") {
  ModelFolder folder;
  add_neutral_particles(folder);
  folder.add_vertex("n l x", "2,2,1", "Identity(2,1)", "1j")
      .add_vertex("l l x", "2,2,1", "Identity(2,1)", "1j");
  for (const auto [heavy, light] :
       {std::array{300, 30}, std::array{-300, 30}, std::array{300, -30}}) {
    const Model model = folder.load({{"MN", std::to_string(heavy)}, {"ML", std::to_string(light)}});
    const double momentum = std::sqrt((300. * 300 - 130 * 130) * (300 * 300 - 70 * 70)) / 600;
    const std::map<std::string, double> expected{
        {"n", (std::pow(heavy + light, 2) - 1e4) * momentum / (8 * std::numbers::pi * 300 * 300)},
        {"x", 100 * std::pow(1 - 0.36, 1.5) / (16 * std::numbers::pi)}};
    for (const auto& [parent, width] : expected) {
      const DecayChannel channel = table_of(model, parent, DecayProducts::two).channels.at(0);
      CHECK(to_double(channel.width) == close_to(width, 1e-11));
      CHECK(to_double(Values(model.parameters).real(parse_formula(channel.formula, "test"))) ==
            close_to(width, 1e-11));
      CHECK(integrate(model, parse_process(model, parent + " > " + channel.products), {})
                .total.value == close_to(width, 1e-9));
    }
  }
}

TEST_CASE("a resonance of negative mass is followed, and has its pole" *
          doctest::test_suite("slow")) {
  ModelFolder folder;
  add_neutral_particles(folder);
  folder
      .append("parameters.py", "WN = Parameter('WN', 'external', 'real', 0., 'W', 'DECAY', [ 51 ])")
      .replace("particles.py", "Param.MN, Param.ZERO", "Param.MN, Param.WN")
      .add_vertex("n l x", "2,2,1", "Identity(2,1)", "1j")
      .add_vertex("n l y", "2,2,1", "Identity(2,1)", "0.3j");
  const std::vector<std::string> command{"xsec",  "x > l l y", "--model", folder.path(),
                                         "--set", "MX=500",    "--set",   "MN=-300"};
  check_refused(command, "-300)>");
  const Model model = folder.load({{"MX", "500"}, {"MN", "-300"}, {"WN", "auto"}});
  // The branching ratio of n into l y is 1.
  CHECK(integrate(model, parse_process(model, "x > l l y"), {.integrator = Integrator::monte_carlo})
            .total.value ==
        close_to(to_double(table_of(model, "x", DecayProducts::two).total), 1e-2));
}

TEST_CASE("a channel that has no formula says why") {
  ModelFolder folder;
  folder.append("particles.py",
                "x = Particle(35, 'x', 'x', 1, 1, Param.MS, Param.ZERO, 'x', 'x', 0)\n"
                "y = Particle(36, 'y', 'y', 1, 1, Param.ME, Param.ZERO, 'y', 'y', 0)");
  std::string coupling = "1j";
  for (int i = 1; i <= limits::formula_symbols + 1; ++i) {
    folder.append(
        "parameters.py",
        fmt::format("c{0} = Parameter('c{0}', 'external', 'real', 2, 'c', 'C', [{0}])", i));
    coupling += fmt::format("*c{}", i);
  }
  folder.add_vertex("x y y", "1,1,1", "1", coupling);
  const DecayTable table = table_of(folder.load(), "x", DecayProducts::two);
  REQUIRE(table.channels.size() == 1);
  CHECK(table.channels[0].formula.empty());
  CHECK(any_contains(table.warnings, "no formula for y y"));
}

}  // namespace
}  // namespace helicheck::test
