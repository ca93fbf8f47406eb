#include "model/built_in.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/error.h"
#include "base/limits.h"
#include "base/text.h"
#include "model/formula_parser.h"

namespace helicheck {
namespace {

constexpr int graviton_pdg = 39;
constexpr int kk_scalar_pdg = 89;  // from the range that the PDG leaves to generators

void add_input(Model& model, const char* name, const char* value, const char* description,
               const char* block, int code) {
  model.parameters.add({name, require_decimal(value, name), true, description, block, {code}});
}

void add_derived(Model& model, const char* name, const std::string& formula,
                 const char* description) {
  model.parameters.add({name, parse_formula(formula, name), false, description});
}

/// Adds the particle, and its antiparticle if that has a name.
void add_particle(Model& model, Particle particle, const std::string& antiname = "") {
  const int position = static_cast<int>(model.particles.size());
  particle.antiparticle = antiname.empty() ? position : position + 1;
  model.particles.push_back(particle);
  if (antiname.empty()) return;
  particle.name = antiname;
  particle.pdg = -particle.pdg;
  particle.antiparticle = position;
  particle.charge = -particle.charge;
  if (particle.colour == 3) particle.colour = -3;
  model.particles.push_back(particle);
}

Particle field(const char* name, int pdg, Spin spin, const char* mass = nullptr,
               const char* width = nullptr) {
  return {.name = name,
          .pdg = pdg,
          .spin = spin,
          .mass = mass != nullptr ? Expr::symbol(mass) : 0,
          .width = width != nullptr ? Expr::symbol(width) : 0};
}

void add_standard_model_parameters(Model& model) {
  add_input(model, "alpha", "0.0078125", "fine-structure constant", "COUPLINGS", 1);
  add_input(model, "alpha_s", "0.118", "strong coupling", "SMINPUTS", 3);
  add_input(model, "mz", "91.188", "Z mass", "MASS", 23);
  add_input(model, "mw", "80.419", "W mass", "MASS", 24);
  add_input(model, "mh", "125", "Higgs mass", "MASS", 25);
  add_input(model, "mt", "173", "top mass", "MASS", 6);
  add_input(model, "mb", "4.7", "bottom mass", "MASS", 5);
  add_input(model, "mc", "0", "charm mass", "MASS", 4);
  add_input(model, "mtau", "1.777", "tau mass", "MASS", 15);
  add_input(model, "mmu", "0", "muon mass", "MASS", 13);
  add_input(model, "me", "0", "electron mass", "MASS", 11);
  add_input(model, "wz", "2.4952", "Z width", "DECAY", 23);
  add_input(model, "ww", "2.085", "W width", "DECAY", 24);
  add_input(model, "wh", "0.00407", "Higgs width", "DECAY", 25);
  add_input(model, "wt", "1.4915", "top width", "DECAY", 6);
  add_derived(model, "e", "2*sqrt(pi*alpha)", "electric charge");
  add_derived(model, "gs", "2*sqrt(pi*alpha_s)", "strong charge");
  add_derived(model, "cw", "mw/mz", "cosine of the weak angle");
  add_derived(model, "sw", "sqrt(1 - cw^2)", "sine of the weak angle");
  add_derived(model, "v", "2*mw*sw/e", "vacuum value of the Higgs field");
}

void add_standard_model_particles(Model& model) {
  const auto add_fermion = [&](Particle fermion, int charge_in_thirds) {
    fermion.charge = fraction(charge_in_thirds, 3);
    fermion.colour = fermion.pdg <= 6 ? 3 : 1;
    const std::string& name = fermion.name;
    add_particle(model, fermion, name.ends_with('-') ? replaced(name, "-", "+") : name + '~');
  };
  add_fermion(field("e-", 11, Spin::fermion, "me"), -3);
  add_fermion(field("mu-", 13, Spin::fermion, "mmu"), -3);
  add_fermion(field("ta-", 15, Spin::fermion, "mtau"), -3);
  add_fermion(field("ve", 12, Spin::fermion), 0);
  add_fermion(field("vm", 14, Spin::fermion), 0);
  add_fermion(field("vt", 16, Spin::fermion), 0);
  add_fermion(field("u", 2, Spin::fermion), 2);
  add_fermion(field("d", 1, Spin::fermion), -1);
  add_fermion(field("s", 3, Spin::fermion), -1);
  add_fermion(field("c", 4, Spin::fermion, "mc"), 2);
  add_fermion(field("b", 5, Spin::fermion, "mb"), -1);
  add_fermion(field("t", 6, Spin::fermion, "mt", "wt"), 2);
  add_particle(model, field("a", 22, Spin::vector));
  add_particle(model, field("z", 23, Spin::vector, "mz", "wz"));
  Particle w = field("w+", 24, Spin::vector, "mw", "ww");
  w.charge = 1;
  add_particle(model, w, "w-");
  Particle gluon = field("g", 21, Spin::vector);
  gluon.colour = 8;
  add_particle(model, gluon);
  add_particle(model, field("h", 25, Spin::scalar, "mh", "wh"));
}

void add_graviton(Model& model, const char* width) {
  add_input(model, "m_grav", "450", "mass of one graviton mode", "MASS", graviton_pdg);
  Particle graviton = field("grav", graviton_pdg, Spin::tensor, "m_grav", width);
  graviton.kaluza_klein = true;
  graviton.aliases = {"y"};
  add_particle(model, graviton);
}

bool was_set(const ModelRequest& request, std::string_view name) {
  return std::ranges::any_of(
      request.settings, [&](const Setting& setting) { return lowercase(setting.name) == name; });
}

/// One scale is the input and the others follow. docs/conventions.md derives the conversions.
void add_tower_scales(Model& model) {
  struct Scale {
    const char* name;
    const char* description;
    std::string ratio_to_ms;
  };
  const std::string lambda_t_ratio = "((n - 2)/2 if n > 2 else 1)^(1/4)";
  const std::vector<Scale> scales{
      {"ms", "M_S of Han, Lykken and Zhang", "1"},
      {"md", "M_D of Giudice, Rattazzi and Wells", "(4*pi^(1 - n/2)*gamma(n/2))^(-1/(n + 2))"},
      {"lambda_t", "Lambda_T of Giudice, Rattazzi and Wells", lambda_t_ratio},
      {"m_hewett", "Hewett's M_S", "(2/pi)^(1/4)*" + lambda_t_ratio},
  };
  const Scale* input = nullptr;
  for (const Scale& scale : scales) {
    if (!was_set(model.request, scale.name)) continue;
    if (input != nullptr) {
      throw InputError(fmt::format("{} and {} are one scale in two conventions: set only one",
                                   input->name, scale.name));
    }
    input = &scale;
  }
  if (input == nullptr) input = scales.data();
  add_input(model, input->name, "2500", input->description, "ADD",
            10 + static_cast<int>(input - scales.data()));
  for (const Scale& scale : scales) {
    if (&scale == input) continue;
    add_derived(model, scale.name,
                fmt::format("{}*({})/({})", input->name, scale.ratio_to_ms, input->ratio_to_ms),
                scale.description);
  }
}

void add_towers(Model& model) {
  model.tower = TowerSum::exact;
  add_graviton(model, nullptr);
  add_input(model, "m_phi", "450", "mass of one scalar mode", "MASS", kk_scalar_pdg);
  Particle scalar = field("phi", kk_scalar_pdg, Spin::scalar, "m_phi");
  scalar.kaluza_klein = true;
  add_particle(model, scalar);
  add_input(model, "n", "4", "number of extra dimensions", "ADD", 1);
  add_input(model, "sign", "1", "sign of the grw and hewett sums", "ADD", 2);
  add_input(model, "mpl", "2.4e18", "reduced Planck mass", "ADD", 3);
  add_tower_scales(model);
  add_derived(model, "kappa", "2/mpl", "gravitational coupling");
  add_derived(model, "omega", "sqrt((n - 1)/(3*(n + 2)))", "relative coupling of the scalar");
}

void validate_tower(Model& model) {
  const auto n = model.parameters.at("n").value.integer();
  if (!n || *n < 1 || *n > limits::extra_dimensions) {
    throw InputError(
        fmt::format("n must be a whole number from 1 to {}", limits::extra_dimensions));
  }
  const Rational& sign = model.parameters.at("sign").value.number();
  if (abs(sign) != 1) throw InputError("sign must be 1 or -1");
  if (model.tower == TowerSum::leading && *n == 1) {
    throw InputError("the tower has no leading contact term for n = 1: use kk_sum=exact");
  }
  const bool contact_sum = model.tower == TowerSum::grw || model.tower == TowerSum::hewett;
  if (sign < 0 && !contact_sum) {
    model.warnings.emplace_back("sign has no effect unless kk_sum is grw or hewett");
  }
  const bool contact_scale =
      model.parameters.at("lambda_t").input || model.parameters.at("m_hewett").input;
  if (*n <= 2 && contact_sum != contact_scale) {
    model.warnings.emplace_back(
        "for n <= 2 no constant relates the contact scales to ms: taking lambda_t = ms");
  }
}

}  // namespace

bool is_built_in(std::string_view name) {
  const std::string lower = lowercase(name);
  return lower == "sm" || lower == "rs" || lower == "add";
}

Model built_in_fields(const ModelRequest& request) {
  Model model;
  model.request = request;
  model.request.name = lowercase(request.name);
  model.built_in = true;
  model.linear_in_kaluza_klein = true;
  add_standard_model_parameters(model);
  add_standard_model_particles(model);
  if (model.request.name == "add") add_towers(model);
  if (model.request.name == "rs") {
    add_graviton(model, "w_grav");
    add_input(model, "w_grav", "0", "graviton width", "DECAY", graviton_pdg);
    add_input(model, "lambda", "3000", "scale of the graviton's coupling", "FRBLOCK", 1);
    add_derived(model, "kappa", "2/lambda", "gravitational coupling");
  }
  return model;
}

void validate_built_in(Model& model) {
  const std::set<std::string> may_be_zero{"alpha_s", "mh",  "mt", "mb",   "mc",
                                          "mtau",    "mmu", "me", "m_phi"};
  for (const Parameter& parameter : model.parameters.all()) {
    if (!parameter.input || parameter.name == "sign") continue;
    const Rational& value = parameter.value.number();
    if (parameter.block == "DECAY" || may_be_zero.contains(parameter.name)) {
      if (value < 0) throw InputError(fmt::format("{} must not be negative", parameter.name));
    } else if (value <= 0) {
      throw InputError(fmt::format("{} must be positive", parameter.name));
    }
  }
  if (model.parameters.at("mw").value.number() >= model.parameters.at("mz").value.number()) {
    throw InputError("mw must be below mz, since sin^2(theta) = 1 - mw^2/mz^2");
  }
  if (model.tower) validate_tower(model);
}

}  // namespace helicheck
