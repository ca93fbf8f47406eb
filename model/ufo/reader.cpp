#include "model/ufo/reader.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <utility>

#include "base/ascii.h"
#include "base/error.h"
#include "base/text.h"
#include "model/built_in.h"
#include "model/ufo/coupling_orders.h"
#include "model/ufo/formulas.h"
#include "model/ufo/vertices.h"
#include "model/values.h"

namespace helicheck::ufo {
namespace {

namespace fs = std::filesystem;
using Kind = Value::Kind;

bool is_identifier(const std::string& name) {
  return !name.empty() && !ascii::is_digit(name[0]) && std::ranges::all_of(name, in_name);
}

class ModelBuilder {
 public:
  ModelBuilder(const Files& files, ModelFile& result)
      : declarations_(files),
        formulas_(declarations_, result.model.warnings),
        model_(result.model),
        context_(result.context) {}

  void add_fields() {
    model_.warnings = declarations_.warnings();
    add_coupling_orders(model_, declarations_);
    add_parameters();
    positions_ = add_particles(model_, context_, declarations_, formulas_);
    file_parameters_ = model_.parameters;
  }

  /// Once the inputs have their final values.
  void add_interactions() {
    formulas_.follow_inputs(model_.parameters);
    listed_ = add_vertices(model_, declarations_, formulas_, positions_);
    orient_goldstone_charges(model_);
    list_file_vertices();
    warn_if_only_unitary();
    mark_kaluza_klein();
    add_aliases();
    for (const Value* decay : declarations_.all("Decay")) add_stated_widths(*decay);
  }

 private:
  /// As in MadGraph, a restriction removes the vertices that vanish at its values.
  void list_file_vertices() {
    Parameters restricted = file_parameters_;
    for (const CardEntry& entry : context_.restriction) {
      const Parameter* input = find_input(model_, entry.block, entry.code);
      if (input != nullptr && entry.value) restricted.set(input->name, *entry.value);
    }
    Values values(restricted);
    const auto remains = [&](const Expr& coupling) {
      try {
        return context_.restriction.empty() || !is_zero(values.exact(coupling));
      } catch (const Undecided&) {
        return true;
      }
    };
    for (const auto& [vertex, couplings] : listed_) {
      if (std::ranges::any_of(couplings, remains)) model_.file_vertices.push_back(vertex);
    }
  }

  void add_parameters() {
    std::vector<const Value*> objects = declarations_.all("Parameter");
    std::ranges::stable_partition(
        objects, [](const Value* object) { return object->string("nature") == "external"; });
    // A parameter that stands before one that it needs waits for it.
    std::multimap<std::string, const Value*> waiting;
    bool is_in_order = true;
    for (const Value* first : objects) {
      for (std::vector<const Value*> ready{first}; !ready.empty();) {
        const Value* object = ready.back();
        ready.pop_back();
        if (const auto needed = formulas_.undeclared_in(*object)) {
          waiting.emplace(*needed, object);
          if (std::exchange(is_in_order, false)) warn_of_order(*object, *needed);
          continue;
        }
        add_parameter(*object);
        while (const auto next = waiting.extract(object->string("name")))
          ready.push_back(next.mapped());
      }
    }
    // What still waits needs itself, and is refused.
    for (const auto& [needed, object] : waiting) add_parameter(*object);
  }

  void warn_of_order(const Value& object, const std::string& needed) {
    model_.warnings.push_back(fmt::format(
        "{}, in {}: {} is defined only later, so a program that takes the parameters in their "
        "order cannot read this model",
        object.place, object.title(), needed));
  }

  void add_parameter(const Value& object) {
    const std::string& name = object.string("name");
    const std::string& nature = object.string("nature");
    if (!is_identifier(name)) object.refuse("the name is not one that a formula can use");
    if (nature != "external" && nature != "internal")
      object.refuse("'nature' must be external or internal");
    if (object.find("value") == nullptr) object.refuse("'value' is missing");
    const Formula formula = formulas_.read(*object.find("value"), object);
    if (name == "ZERO" && formula.value.is_zero()) return;
    Parameter parameter{.name = name, .value = formula.value, .place = object.place};
    if (nature == "external") make_input(parameter, object);
    const Parameter* earlier = model_.parameters.find(name);
    if (earlier != nullptr && earlier->value == parameter.value) return;
    formulas_.declare(name, parameter.input ? 0 : formula.rounded_digits);
    model_.parameters.add(std::move(parameter));
  }

  static void make_input(Parameter& parameter, const Value& object) {
    if (!parameter.value.is_number()) object.refuse("an external parameter needs a plain number");
    parameter.input = true;
    parameter.block = uppercase(object.string("lhablock"));
    for (const Value* code : object.list("lhacode"))
      parameter.code.push_back(object.as_integer(*code, "lhacode"));
    parameter.description = entry_name(parameter.block, parameter.code);
  }

  /// __init__.py lists the gauges that the model is meant for, with 1 for Feynman's.
  void warn_if_only_unitary() {
    if (model_.request.gauge != Gauge::feynman || !declarations_.has_module("__init__")) return;
    const Value* gauges = declarations_.import_module("__init__")->find("gauge");
    const auto is_feynman = [](const Value* gauge) { return gauge->number == 1; };
    const auto has_goldstone = [](const ListedVertex& listed) {
      return listed.vertex.kind == FileVertex::Kind::goldstone;
    };
    if (gauges == nullptr || std::ranges::any_of(gauges->items, is_feynman) ||
        std::ranges::none_of(listed_, has_goldstone)) {
      return;
    }
    model_.warnings.emplace_back(
        "__init__.py offers only unitary gauge, so the Goldstone vertices may be incomplete");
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
      if (found == positions_.end() || model_.particles[found->second].is_goldstone) return;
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
  /// Before any card or setting.
  Parameters file_parameters_;
  std::vector<ListedVertex> listed_;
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
  const auto naming_the_model = [&](const std::function<void()>& step) {
    try {
      step();
    } catch (const InputError& error) {
      throw InputError("model " + request.name, error.what());
    }
  };
  std::optional<ModelBuilder> builder;
  naming_the_model([&] { builder.emplace(files, result).add_fields(); });
  const std::string card = fmt::format("restrict_{}.dat", location.restriction.value_or("default"));
  if (location.restriction ? location.restriction != "full" : files.has(card)) {
    result.context.restriction = parse_card(files.text(card), card);
    const std::string defaults = replaced(card, "restrict_", "paramcard_");
    if (files.has(defaults)) result.context.defaults = parse_card(files.text(defaults), defaults);
  }
  result.widths = apply_inputs(result.model, result.context);
  naming_the_model([&] { builder->add_interactions(); });
  return result;
}

}  // namespace helicheck::ufo
