#include "model/ufo/reader.h"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>

#include "base/error.h"
#include "base/limits.h"
#include "base/text.h"
#include "model/built_in.h"
#include "model/ufo/coupling_orders.h"
#include "model/ufo/formulas.h"
#include "model/ufo/vertices.h"

namespace helicheck::ufo {
namespace {

namespace fs = std::filesystem;
using Kind = Value::Kind;

bool is_identifier(const std::string& name) {
  return !name.empty() && std::isdigit(static_cast<unsigned char>(name[0])) == 0 &&
         std::ranges::all_of(name,
                             [](unsigned char c) { return std::isalnum(c) != 0 || c == '_'; });
}

std::string why_unsupported(const Value& object, const Particle& particle) {
  const int states = object.integer("spin");
  if (states < 1 || states > 5) return "spin " + fraction(states - 1L, 2).get_str();
  if (particle.colour != 1 && particle.colour_states() != 3 && particle.colour_states() != 6 &&
      particle.colour != 8) {
    return fmt::format("colour representation {}", particle.colour);
  }
  return "";
}

bool is_ghost_or_goldstone(const Value& object) {
  return object.integer("spin") == -1 || object.flag("GhostNumber") || object.flag("goldstone") ||
         object.flag("GoldstoneBoson") || object.flag("goldstoneboson");
}

/// 0.6667 is two thirds.
Rational exact_charge(const Rational& charge) {
  const Rational thirds = fraction(std::lround(3 * std::clamp(charge.get_d(), -1e6, 1e6)), 3);
  return thirds.get_den() == 3 && abs(charge - thirds) < fraction(1, 1000) ? thirds : charge;
}

class ModelBuilder {
 public:
  ModelBuilder(const Files& files, ModelFile& result)
      : declarations_(files),
        formulas_(declarations_),
        model_(result.model),
        context_(result.context) {}

  void build() {
    model_.warnings = declarations_.warnings();
    add_coupling_orders(model_, declarations_);
    add_parameters();
    for (const Value* object : declarations_.all("Particle")) add_particle(*object);
    pair_antiparticles();
    add_propagators();
    add_vertices(model_, declarations_, formulas_, positions_);
    mark_kaluza_klein();
    add_aliases();
    for (const Value* decay : declarations_.all("Decay")) add_stated_widths(*decay);
  }

 private:
  void add_parameters() {
    std::vector<const Value*> objects = declarations_.all("Parameter");
    std::ranges::stable_partition(
        objects, [](const Value* object) { return object->string("nature") == "external"; });
    for (const Value* object : objects) {
      const std::string& name = object->string("name");
      const std::string& nature = object->string("nature");
      if (!is_identifier(name)) object->refuse("the name is not one that a formula can use");
      if (nature != "external" && nature != "internal")
        object->refuse("'nature' must be external or internal");
      if (object->find("value") == nullptr) object->refuse("'value' is missing");
      const Formula formula = formulas_.read(*object->find("value"), *object);
      if (name == "ZERO" && formula.value.is_zero()) continue;
      Parameter parameter{.name = name, .value = formula.value, .place = object->place};
      if (nature == "external") make_input(parameter, *object);
      const Parameter* earlier = model_.parameters.find(name);
      if (earlier != nullptr && earlier->value == parameter.value) continue;
      formulas_.declare(name, parameter.input ? 0 : formula.rounded_digits);
      model_.parameters.add(std::move(parameter));
    }
  }

  static void make_input(Parameter& parameter, const Value& object) {
    if (!parameter.value.is_number()) object.refuse("an external parameter needs a plain number");
    parameter.input = true;
    parameter.block = uppercase(object.string("lhablock"));
    for (const Value* code : object.list("lhacode"))
      parameter.code.push_back(object.as_integer(*code, "lhacode"));
    parameter.description = entry_name(parameter.block, parameter.code);
  }

  Expr mass_or_width(const Value& particle, const std::string& key) const {
    const Value* given = particle.find(key);
    if (given == nullptr) particle.refuse(fmt::format("'{}' is missing", key));
    // The oldest models give the name of the parameter.
    const Value& name = given->kind == Kind::object ? given->field("name", Kind::string) : *given;
    Expr value = formulas_.read(name, particle).value;
    if (value.is_zero() || value.kind() == Expr::Kind::symbol) return value;
    particle.refuse(fmt::format("'{}' must be a parameter", key));
  }

  void add_particle(const Value& object) {
    const int pdg = object.integer("pdg_code");
    if (is_ghost_or_goldstone(object)) {
      context_.dropped_particles.insert(pdg);
      return;
    }
    if (model_.particles.size() >= limits::particles) {
      object.refuse(fmt::format("more than the limit of {} particles", limits::particles));
    }
    const int states = object.integer("spin");
    Particle particle{.name = object.string("name"),
                      .pdg = pdg,
                      .spin = static_cast<Spin>(std::clamp(states, 1, 5) - 1),
                      .colour = object.integer("color"),
                      .charge = exact_charge(object.field("charge", Kind::number).number),
                      .mass = mass_or_width(object, "mass"),
                      .width = mass_or_width(object, "width"),
                      .kaluza_klein = object.flag("kaluza_klein")};
    particle.unsupported = why_unsupported(object, particle);
    for (const Particle& other : model_.particles) {
      if (other.pdg == pdg || other.name == particle.name) {
        object.refuse(fmt::format("its name or PDG code is already that of {}", other.name));
      }
    }
    positions_[&object] = static_cast<int>(model_.particles.size());
    objects_.push_back(&object);
    model_.particles.push_back(std::move(particle));
  }

  void pair_antiparticles() {
    for (const Value* object : objects_) {
      Particle& particle = model_.particles[positions_.at(object)];
      const std::string& antiname = object->string("antiname");
      const auto anti = model_.find_pdg(antiname == particle.name ? particle.pdg : -particle.pdg);
      if (!anti || model_.particles[*anti].name != antiname) {
        object->refuse(fmt::format("its antiparticle {} is not declared with the opposite PDG code",
                                   quoted_text(antiname)));
      }
      const Particle& other = model_.particles[*anti];
      const bool real_colour = particle.colour == 1 || particle.colour == 8;
      if (other.spin != particle.spin || other.charge != -particle.charge ||
          !(other.mass == particle.mass) ||
          other.colour != (real_colour ? particle.colour : -particle.colour)) {
        object->refuse("its spin, mass, charge or colour does not fit its antiparticle " +
                       antiname);
      }
      particle.antiparticle = *anti;
    }
  }

  /// As in MadGraph, the one of a pair that has the positive code speaks for both.
  void add_propagators() {
    for (const Value* object : objects_) {
      const int index = positions_.at(object);
      const int anti = model_.antiparticle(index);
      if (model_.particles[index].pdg > 0 || anti == index ||
          objects_[anti]->find("propagator") == nullptr) {
        read_propagator(model_, index, *object, formulas_);
      }
    }
  }

  /// Spin-2 particles count as fields of gravity unless a vertex has two of them. The flag
  /// kaluza_klein, which `export` writes, says that the model is of first order in those fields.
  void mark_kaluza_klein() {
    model_.linear_in_kaluza_klein = std::ranges::any_of(model_.particles, &Particle::kaluza_klein);
    const auto is_tensor = [&](int particle) {
      return model_.particles[particle].spin == Spin::tensor;
    };
    const bool linear = std::ranges::none_of(model_.vertices, [&](const Vertex& vertex) {
      return std::ranges::count_if(vertex.particles, is_tensor) > 1;
    });
    for (Particle& particle : model_.particles) {
      if (particle.spin == Spin::tensor) particle.kaluza_klein |= linear;
    }
  }

  void add_aliases() {
    for (const Particle& standard : built_in_fields({.name = "sm"}).particles) {
      if (const auto same = model_.find_pdg(standard.pdg))
        model_.particles[*same].aliases = {standard.name};
    }
    if (const auto graviton = only_graviton(model_))
      model_.particles[*graviton].aliases = {"grav", "y"};
  }

  void add_stated_widths(const Value& decay) {
    std::vector<std::string> problems;
    const auto attempt = [&](const std::function<void()>& step) {
      try {
        step();
      } catch (const InputError& error) {
        problems.emplace_back(error.what());
      }
    };
    attempt([&] {
      const auto& channels = decay.field("partial_widths", Kind::dict).items;
      for (std::size_t i = 0; i < channels.size(); i += 2) {
        attempt([&] { add_stated_width(decay, *channels[i], *channels[i + 1]); });
      }
    });
    if (problems.empty()) return;
    model_.warnings.push_back(
        fmt::format("{}; {} of its partial widths cannot be read and will not be checked",
                    problems[0], problems.size()));
  }

  void add_stated_width(const Value& decay, const Value& products, const Value& formula) {
    std::vector<const Value*> objects{&decay.field("particle", Kind::object)};
    objects.insert(objects.end(), products.items.begin(), products.items.end());
    std::vector<int> particles;
    for (const Value* object : objects) {
      const auto found = positions_.find(decay.as_object(object, "Particle", "partial_widths"));
      if (found == positions_.end()) return;
      particles.push_back(found->second);
    }
    model_.stated_widths.push_back({particles[0],
                                    {particles.begin() + 1, particles.end()},
                                    formulas_.read(formula, decay).value,
                                    decay.place});
  }

  Declarations declarations_;
  FormulaReader formulas_;
  Model& model_;
  CardContext& context_;
  std::vector<const Value*> objects_;
  ParticlePositions positions_;
};

struct Location {
  fs::path path;
  std::optional<std::string> restriction;
};

std::optional<Location> locate(const std::string& name) {
  std::error_code ignored;
  if (fs::exists(name, ignored)) return Location{name, {}};
  const std::size_t dash = name.rfind('-');
  if (dash == std::string::npos || name.find('/', dash) != std::string::npos ||
      !fs::exists(name.substr(0, dash), ignored)) {
    return std::nullopt;
  }
  return Location{name.substr(0, dash), name.substr(dash + 1)};
}

}  // namespace

bool names_a_file(const std::string& name) { return locate(name).has_value(); }

ModelFile read_model(const ModelRequest& request) {
  const Location location = locate(request.name).value_or(Location{request.name, {}});
  const Files files(location.path);
  ModelFile result;
  result.model.request = request;
  try {
    ModelBuilder(files, result).build();
  } catch (const InputError& error) {
    throw InputError("model " + request.name, error.what());
  }
  const std::string card = fmt::format("restrict_{}.dat", location.restriction.value_or("default"));
  if (location.restriction ? location.restriction != "full" : files.has(card)) {
    result.context.restriction = parse_card(files.text(card), card);
    const std::string defaults = replaced(card, "restrict_", "paramcard_");
    if (files.has(defaults)) result.context.defaults = parse_card(files.text(defaults), defaults);
  }
  return result;
}

}  // namespace helicheck::ufo
