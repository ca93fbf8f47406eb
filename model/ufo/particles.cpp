#include "model/ufo/particles.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/error.h"
#include "base/limits.h"
#include "model/ufo/propagators.h"

namespace helicheck::ufo {
namespace {

std::string why_unsupported(const Value& object, const Particle& particle) {
  const int states = object.integer("spin");
  if (states < 1 || states > 5) return "spin " + fraction(states - 1L, 2).get_str();
  if (particle.colour != 1 && particle.colour_states() != 3 && particle.colour_states() != 6 &&
      particle.colour != 8) {
    return fmt::format("colour representation {}", particle.colour);
  }
  return "";
}

/// 0.6667 is two thirds.
Rational exact_charge(const Rational& charge) {
  const Rational thirds = fraction(std::lround(3 * std::clamp(charge.get_d(), -1e6, 1e6)), 3);
  return thirds.get_den() == 3 && abs(charge - thirds) < fraction(1, 1000) ? thirds : charge;
}

class ParticleReader {
 public:
  ParticleReader(Model& model, const FormulaReader& formulas)
      : model_(model), formulas_(formulas) {}

  ParticlePositions read(const std::vector<const Value*>& objects) {
    for (const Value* object : objects) add_particle(*object);
    for (const Value* object : objects) add_implied_antiparticle(*object);
    pair_antiparticles();
    add_propagators();
    return positions_;
  }

 private:
  Expr mass_or_width(const Value& particle, const std::string& key) const {
    const Value* given = particle.find(key);
    if (given == nullptr) particle.refuse(fmt::format("'{}' is missing", key));
    // The oldest models give the name of the parameter.
    const Value& name =
        given->kind == Value::Kind::object ? given->field("name", Value::Kind::string) : *given;
    Expr value = formulas_.read(name, particle).value;
    if (value.is_zero() || value.kind() == Expr::Kind::symbol) return value;
    particle.refuse(fmt::format("'{}' must be a parameter", key));
  }

  void add_particle(const Value& object) {
    const int pdg = object.integer("pdg_code");
    // It takes the width of its vector. Old models name one for it that they do not define.
    const bool is_goldstone = kind_of_field(object) == FileVertex::Kind::goldstone;
    if (model_.particles.size() >= limits::particles) {
      object.refuse(fmt::format("more than the limit of {} particles", limits::particles));
    }
    const int states = object.integer("spin");
    Particle particle{.name = object.string("name"),
                      .pdg = pdg,
                      .spin = static_cast<Spin>(std::clamp(states, 1, 5) - 1),
                      .colour = object.integer("color"),
                      .charge = exact_charge(object.field("charge", Value::Kind::number).number),
                      .mass = mass_or_width(object, "mass"),
                      .width = is_goldstone ? Expr(0) : mass_or_width(object, "width"),
                      .kaluza_klein = object.flag("kaluza_klein"),
                      .is_goldstone = is_goldstone};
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

  /// MadGraph needs only the `antiname`, so a model may leave out `anti()` where no vertex uses it.
  void add_implied_antiparticle(const Value& object) {
    Particle anti = model_.particles[positions_.at(&object)];
    anti.name = object.string("antiname");
    anti.pdg = -anti.pdg;
    const auto is_taken = [&](const Particle& p) {
      return p.name == anti.name || p.pdg == anti.pdg;
    };
    if (anti.pdg > 0 || std::ranges::any_of(model_.particles, is_taken)) return;
    anti.charge = -anti.charge;
    if (anti.colour != 1 && anti.colour != 8) anti.colour = -anti.colour;
    anti.antiparticle = positions_.at(&object);
    model_.particles.push_back(std::move(anti));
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

  Model& model_;
  const FormulaReader& formulas_;
  std::vector<const Value*> objects_;
  ParticlePositions positions_;
};

}  // namespace

FileVertex::Kind kind_of_field(const Value& particle) {
  using enum FileVertex::Kind;
  if (particle.integer("spin") == -1 || particle.flag("GhostNumber")) return ghost;
  const bool is_goldstone = particle.flag("goldstone") || particle.flag("GoldstoneBoson") ||
                            particle.flag("goldstoneboson");
  return is_goldstone ? goldstone : physical;
}

ParticlePositions add_particles(Model& model, CardContext& context,
                                const Declarations& declarations, const FormulaReader& formulas) {
  using enum FileVertex::Kind;
  std::vector<const Value*> kept;
  for (const Value* object : declarations.all("Particle")) {
    const FileVertex::Kind kind = kind_of_field(*object);
    if (kind != physical) context.dropped_particles.insert(object->integer("pdg_code"));
    if (kind == physical || (kind == goldstone && model.request.gauge == Gauge::feynman))
      kept.push_back(object);
  }
  return ParticleReader(model, formulas).read(kept);
}

void orient_goldstone_charges(Model& model) {
  for (int index = 0; index < std::ssize(model.particles); ++index) {
    Particle& boson = model.particles[index];
    if (!boson.is_goldstone || boson.charge == 0 || boson.antiparticle < index) continue;
    int opposite = 0;
    int others = 0;
    for (const Vertex& vertex : model.vertices) {
      Rational own = 0;
      Rational rest = 0;
      bool is_telling = true;
      for (const int leg : vertex.particles) {
        const Particle& particle = model.particles[leg];
        const bool is_own = leg == index || leg == boson.antiparticle;
        (is_own ? own : rest) += particle.charge;
        is_telling = is_telling && (is_own || !particle.is_goldstone || particle.charge == 0);
      }
      if (is_telling && own != 0) ++(own == rest ? opposite : others);
    }
    if (opposite == 0 || others > 0) continue;
    std::swap(boson.charge, model.particles[boson.antiparticle].charge);
    model.warnings.push_back(fmt::format(
        "particles.py: the Goldstone boson {} is taken with the charge {} that its vertices give "
        "it, against the sign that is declared",
        boson.name, boson.charge.get_str()));
  }
}

}  // namespace helicheck::ufo
