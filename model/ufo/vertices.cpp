#include "model/ufo/vertices.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "base/error.h"
#include "base/interrupt.h"
#include "base/limits.h"
#include "base/text.h"
#include "model/ufo/structures.h"

namespace helicheck::ufo {
namespace {

using Kind = Value::Kind;

struct Coupling {
  Formula formula;
  CouplingOrders orders;
};

/// One entry of the `couplings` of a vertex.
struct Entry {
  const std::string* colour;
  const Value* lorentz;
  const Value* coupling;
};

void require_supported(const IncomingLegs& legs) {
  for (const Particle* leg : legs) {
    if (!leg->unsupported.empty()) throw UnsupportedStructure(leg->unsupported);
  }
  if (std::ranges::count_if(legs, &Particle::is_fermion) % 2 != 0)
    throw MalformedStructure("an odd number of fermions");
}

void require_same_spins(const Value& lorentz, const IncomingLegs& legs) {
  std::vector<int> stated;
  std::vector<int> actual;
  for (const Value* spin : lorentz.list("spins"))
    stated.push_back(lorentz.as_integer(*spin, "spins"));
  for (const Particle* leg : legs) actual.push_back(spin_states(leg->spin));
  // Among scalars the list says nothing that matters, and MadGraph's loop_sm has one too short.
  const auto all_scalar = [](const std::vector<int>& spins) {
    return std::ranges::count(spins, 1) == std::ssize(spins);
  };
  if (stated.size() < actual.size() && all_scalar(stated) && all_scalar(actual)) return;
  if (stated != actual) throw MalformedStructure("its spins are not those of the particles");
}

class VertexReader {
 public:
  VertexReader(Model& model, const Declarations& declarations, const FormulaReader& formulas)
      : model_(model), formulas_(formulas) {
    for (const Value* object : declarations.all("Coupling"))
      couplings_[object] = read_coupling(*object);
    for (const Value* object : declarations.all("FormFactor"))
      form_factors_[object->string("name")] = object;
  }

  void add(const Value& object, const std::string& name, const ParticlePositions& positions) {
    Vertex blank{.name = name, .particles = {}, .place = object.place};
    IncomingLegs legs;
    for (const Value* listed : object.list("particles")) {
      const auto found = positions.find(object.as_object(listed, "Particle", "particles"));
      if (found == positions.end()) return;
      blank.particles.push_back(model_.antiparticle(found->second));
      legs.push_back(&model_.particles[blank.particles.back()]);
    }
    if (legs.size() > limits::vertex_legs) {
      object.refuse(fmt::format("more than the limit of {} legs", limits::vertex_legs));
    }
    std::map<CouplingOrders, Vertex> by_orders;
    for (const Entry& entry : entries_of(object)) {
      const CouplingOrders& orders = couplings_.at(entry.coupling).orders;
      Vertex& vertex = by_orders.emplace(orders, blank).first->second;
      vertex.orders = orders;
      add_entry(vertex, entry, legs);
    }
    for (auto& [orders, vertex] : by_orders) model_.vertices.push_back(std::move(vertex));
  }

  /// It refuses nothing: the vertex may be one that is left out.
  ListedVertex listed(const Value& object, const std::string& name) const {
    ListedVertex result{{name}, {}};
    for (const Value* particle : object.list("particles")) {
      result.vertex.kind = std::max(
          result.vertex.kind, kind_of_field(*object.as_object(particle, "Particle", "particles")));
    }
    const Value* entries = object.find("couplings");
    for (Value* entry : entries != nullptr ? entries->items : std::vector<Value*>{}) {
      for (const Value* item : entry->kind == Kind::list ? entry->items : std::vector{entry}) {
        const auto coupling = couplings_.find(item);
        if (coupling != couplings_.end())
          result.couplings.push_back(coupling->second.formula.value);
      }
    }
    return result;
  }

 private:
  Coupling read_coupling(const Value& object) const {
    const Value* value = object.find("value");
    if (value == nullptr) object.refuse("'value' is missing");
    // A dict holds the poles and the finite part of a counterterm.
    if (value->kind == Kind::dict) return {};
    Coupling coupling{formulas_.read(*value, object), {}};
    const auto& orders = object.field("order", Kind::dict).items;
    for (std::size_t i = 0; i < orders.size(); i += 2) {
      const int power = object.as_integer(*orders[i + 1], "order");
      if (std::abs(power) > limits::power) object.refuse("a coupling order is out of range");
      if (power != 0) coupling.orders[uppercase(object.as_string(*orders[i], "order"))] = power;
    }
    return coupling;
  }

  static std::vector<Entry> entries_of(const Value& vertex) {
    const auto& colours = vertex.list("color");
    const auto& structures = vertex.list("lorentz");
    const auto& items = vertex.field("couplings", Kind::dict).items;
    // As in Python, the last value of a key holds.
    std::map<std::pair<std::size_t, std::size_t>, Value*> by_key;
    for (std::size_t i = 0; i < items.size(); i += 2) {
      const auto& key = items[i]->items;
      if (key.size() != 2) vertex.refuse("a key of 'couplings' must be (colour, Lorentz)");
      by_key[{vertex.as_integer(*key[0], "couplings"), vertex.as_integer(*key[1], "couplings")}] =
          items[i + 1];
    }
    std::vector<Entry> entries;
    for (const auto& [key, given] : by_key) {
      if (key.first >= colours.size() || key.second >= structures.size()) {
        vertex.refuse("a key of 'couplings' lies beyond the lists 'color' and 'lorentz'");
      }
      for (const Value* coupling : given->kind == Kind::list ? given->items : std::vector{given}) {
        entries.push_back({&vertex.as_string(*colours[key.first], "color"),
                           vertex.as_object(structures[key.second], "Lorentz", "lorentz"),
                           vertex.as_object(coupling, "Coupling", "couplings")});
        if (coupling->find("value")->kind == Kind::dict)
          coupling->refuse("'value' must be a string");
      }
    }
    return entries;
  }

  const Expr& parsed(const std::string& text, const std::string& place) {
    auto found = parsed_.find(text);
    if (found == parsed_.end()) found = parsed_.emplace(text, parse_structure(text, place)).first;
    return found->second;
  }

  /// A name stands for the form factor that the structure lists, or else for that of the model.
  Expr with_form_factors(const Expr& structure, const Value& lorentz, int depth = 0) {
    return substitute(structure, [&](const std::string& name) -> std::optional<Expr> {
      const auto known = form_factors_.find(name);
      if (known == form_factors_.end()) return std::nullopt;
      const Value* form_factor = formulas_.is_declared(name) ? nullptr : known->second;
      if (const Value* listed = lorentz.find("formfactors")) {
        for (const Value* item : listed->items) {
          if (lorentz.as_object(item, "FormFactor", "formfactors")->string("name") == name)
            form_factor = item;
        }
      }
      if (form_factor == nullptr) return std::nullopt;
      constexpr int deepest = 4;
      if (depth == deepest) throw MalformedStructure("its form factors refer to each other");
      return bracket(with_form_factors(value_of(*form_factor), lorentz, depth + 1));
    });
  }

  Expr value_of(const Value& form_factor) {
    const Value* value = form_factor.find("value");
    if (value != nullptr && value->kind == Kind::number) return value->number;
    try {
      return parsed(form_factor.string("value"),
                    fmt::format("{}, in {}", form_factor.place, form_factor.title()));
    } catch (const InputError& error) {
      throw MalformedStructure(error.what());
    }
  }

  void remark_once(const std::string& place, const std::string& remark) {
    if (remarks_.insert(remark).second) model_.warnings.push_back(place + ": " + remark);
  }

  std::vector<LorentzPart> lorentz_parts(const Value& lorentz, const IncomingLegs& legs) {
    require_same_spins(lorentz, legs);
    if (lorentz.find("structure") == nullptr || lorentz.string("structure") == "external") {
      throw UnsupportedStructure("external Lorentz structure, written in Fortran");
    }
    const std::string& text = lorentz.string("structure");
    const std::string place = fmt::format("{}, in {}", lorentz.place, lorentz.title());
    const Expr structure = with_form_factors(parsed(text, place), lorentz);
    if (text.find("Sigma") != std::string::npos) {
      remark_once(place,
                  "Sigma is read as MadGraph evaluates it, "
                  "i/4 [gamma, gamma], which is half the textbook matrix");
    }
    try {
      LorentzReading reading = read_lorentz(structure, legs, formulas_);
      for (const std::string& remark : reading.remarks) remark_once(place, remark);
      return std::move(reading.parts);
    } catch (const InputError& error) {
      lorentz.refuse(error.what());
    }
  }

  std::vector<ColourPart> colour_parts(const std::string& text, const Vertex& vertex,
                                       const IncomingLegs& legs) {
    const std::string place = fmt::format("{}, in the colour of {}", vertex.place, vertex.name);
    const Expr& structure = parsed(text, place);
    for (const std::string& name : symbols_of(structure)) {
      if (!formulas_.is_declared(name))
        throw InputError(place, "undefined symbol " + quoted_text(name));
    }
    try {
      return read_colour(structure, legs);
    } catch (const InputError& error) {
      throw InputError(place, error.what());
    }
  }

  void add_entry(Vertex& vertex, const Entry& entry, const IncomingLegs& legs) {
    const Formula& coupling = couplings_.at(entry.coupling).formula;
    const std::string& name = entry.coupling->string("name");
    std::string culprit;
    try {
      require_supported(legs);
      culprit = fmt::format("colour {}: ", quoted_text(*entry.colour));
      const auto colours = colour_parts(*entry.colour, vertex, legs);
      culprit = fmt::format("{} ({}): ", entry.lorentz->string("name"), entry.lorentz->place);
      for (const auto& [factor, form_factor, lorentz] : lorentz_parts(*entry.lorentz, legs)) {
        count_terms(colours.size() * lorentz.size(), vertex);
        for (const auto& colour : colours) {
          vertex.terms.push_back({coupling.value * colour.factor * factor, colour.structure,
                                  lorentz, name, form_factor});
        }
      }
      const int of_structure = rounded_digits_in(entry.lorentz->string("structure"));
      vertex.rounded_digits =
          coarser(vertex.rounded_digits, coarser(coupling.rounded_digits, of_structure));
      return;
    } catch (const UnsupportedStructure& reason) {
      if (!vertex.malformed) vertex.unsupported = reason.what();
    } catch (const MalformedStructure& mistake) {
      vertex.unsupported = culprit + mistake.what();
      vertex.malformed = true;
    }
    // The bare coupling keeps the vertex in the model for as long as it is not zero.
    vertex.terms.push_back({.coupling = coupling.value, .coupling_name = name});
  }

  void count_terms(std::size_t terms, const Vertex& vertex) {
    terms_ += terms;
    if (terms_ <= limits::model_terms) return;
    throw InputError(vertex.place, fmt::format("the vertices have more than the limit of {} terms",
                                               limits::model_terms));
  }

  Model& model_;
  const FormulaReader& formulas_;
  std::map<const Value*, Coupling> couplings_;
  std::map<std::string, const Value*> form_factors_;
  std::map<std::string, Expr> parsed_;
  std::size_t terms_ = 0;
  std::set<std::string> remarks_;
};

}  // namespace

std::vector<ListedVertex> add_vertices(Model& model, const Declarations& declarations,
                                       const FormulaReader& formulas,
                                       const ParticlePositions& positions) {
  VertexReader reader(model, declarations, formulas);
  std::vector<ListedVertex> listed;
  // A vertex that was copied by hand often keeps the name of its original.
  std::map<std::string, int> uses;
  for (const Value* object : declarations.all("Vertex")) {
    heed_interrupt();
    std::string name = object->string("name");
    for (int count = ++uses[name]; count > 1; count = ++uses[name])
      name += fmt::format("#{}", count);
    reader.add(*object, name, positions);
    listed.push_back(reader.listed(*object, name));
  }
  return listed;
}

}  // namespace helicheck::ufo
