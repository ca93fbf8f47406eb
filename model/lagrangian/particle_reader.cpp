#include "model/lagrangian/particle_reader.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/limits.h"
#include "base/text.h"
#include "model/lagrangian/gauge_groups.h"

namespace helicheck::lag {
namespace {

/// "w+" gives "w-", and "u" gives "u~".
std::string antiparticle_name(std::string name) {
  if (!name.ends_with('+') && !name.ends_with('-')) return name + '~';
  for (char& letter : name) letter = letter == '+' ? '-' : letter == '-' ? '+' : letter;
  return name;
}

}  // namespace

Expr ParticleReader::particle_parameter(Attributes& attributes, const std::string& key,
                                        const char* block, int pdg) {
  const Node* given = attributes.formula(key);
  if (given == nullptr || given->text == "0") return 0;
  const Word name = *attributes.name(key);
  parameters_.assign(name, block, pdg);
  return Expr::symbol(name.text);
}

void ParticleReader::add(const Statement& statement, Spin spin) {
  const Word& name = statement.name;
  const std::string& keyword = statement.keyword.text;
  Field& field = theory_.fields.at(name.text);
  Attributes attributes(statement);
  Particle particle{.name = attributes.word("name").value_or(name).text, .spin = spin};
  particle.charge = read_representations(theory_, parameters_, field, attributes);
  particle.colour = field.colour;
  if (statement.value || !statement.indices.empty() || !field.multiplicities.empty()) {
    throw Mistake(name.place,
                  "a particle is one state: declare each component or flavour, and "
                  "join them with `field NAME = (..., ...)`");
  }
  const Node* pdg = attributes.formula("pdg");
  particle.pdg = pdg != nullptr ? parameters_.integer(*pdg) : next_free_pdg();
  if (particle.pdg <= 0) throw Mistake(pdg->place, "the code of a particle is positive");
  const auto eaten_by = attributes.name("goldstone");
  if (!eaten_by) {
    particle.mass = particle_parameter(attributes, "mass", "MASS", particle.pdg);
    particle.width = particle_parameter(attributes, "width", "DECAY", particle.pdg);
  }
  for (const Attribute* alias : attributes.all("alias")) {
    for (const Word& word : alias->words) particle.aliases.push_back(word.text);
  }
  if (attributes.flag("tower")) {
    if (!theory_.declares("m_hewett") || !theory_.gravity)
      throw Mistake(name.place, "a tower needs `include towers`");
    has_tower_ = true;
  }
  const auto anti = attributes.word("anti");
  attributes.require_all_used();

  const bool charged =
      particle.charge != 0 || !field.charges.empty() || (field.colour != 1 && field.colour != 8);
  const bool complex = charged || anti || keyword == "fermion" || keyword.starts_with("complex");
  if (complex && (keyword == "majorana" || keyword.starts_with("real")))
    throw Mistake(name.place, "a real field has no charge and no antiparticle of its own");
  if (eaten_by) {
    if (spin != Spin::scalar) throw Mistake(name.place, "a Goldstone boson is a scalar");
    // Gravity would also couple to the terms that fix the gauge, which no file has.
    if (theory_.model.request.gauge == Gauge::unitary || theory_.gravity) return;
    goldstone_bosons_.emplace_back(&field, *eaten_by);
  }
  const int position = static_cast<int>(theory_.model.particles.size());
  field.particle = position;
  particle.antiparticle = complex ? position + 1 : position;
  list_particle(particle, name.place);
  if (!complex) return;
  particle.name = anti ? anti->text : antiparticle_name(particle.name);
  particle.pdg = -particle.pdg;
  particle.antiparticle = position;
  particle.charge = -particle.charge;
  particle.aliases.clear();
  if (field.colour != 1 && field.colour != 8) particle.colour = -field.colour;
  list_particle(particle, name.place);
}

int ParticleReader::next_free_pdg() {
  const auto is_given = [&](const Statement& statement) {
    const Node* code = Attributes(statement).formula("pdg");
    return code != nullptr && code->text == std::to_string(automatic_pdg_);
  };
  do {
    ++automatic_pdg_;
  } while (std::ranges::any_of(statements_, is_given));
  return automatic_pdg_;
}

void ParticleReader::list_particle(const Particle& particle, const Place& place) {
  std::vector<Particle>& particles = theory_.model.particles;
  const auto fits = [](char letter) {
    return in_name(letter) || letter == '+' || letter == '-' || letter == '~';
  };
  const auto names_of = [](const Particle& named) {
    std::vector<std::string> names = named.aliases;
    names.push_back(named.name);
    return names;
  };
  for (const std::string& name : names_of(particle)) {
    if (!std::ranges::all_of(name, fits) || parse_decimal(name) || name.empty()) {
      throw Mistake(
          place, "the name of a particle is made of letters, digits and _ + - ~, and is no number");
    }
  }
  for (const Particle& other : particles) {
    if (other.pdg == particle.pdg)
      throw Mistake(place, fmt::format("{} has the code {} already", other.name, other.pdg));
    for (const std::string& name : names_of(particle)) {
      if (std::ranges::count(names_of(other), name) > 0)
        throw Mistake(place, "two particles have the name " + name);
    }
  }
  if (particles.size() >= limits::particles)
    throw Mistake(place,
                  fmt::format("the particles are beyond the limit of {}", limits::particles));
  particles.push_back(particle);
}

void ParticleReader::link_goldstone_bosons() {
  std::vector<Particle>& particles = theory_.model.particles;
  for (const auto& [field, name] : goldstone_bosons_) {
    if (!theory_.fields.contains(name.text)) throw theory_.unknown(name);
    const auto vector = theory_.fields.at(name.text).particle;
    const int boson = *field->particle;
    if (!vector || particles[*vector].spin != Spin::vector || particles[*vector].massless() ||
        particles[*vector].goldstone || particles[*vector].charge != particles[boson].charge ||
        particles[*vector].colour != particles[boson].colour ||
        (particles[*vector].antiparticle == *vector) != (particles[boson].antiparticle == boson)) {
      throw Mistake(name.place,
                    "expected a massive vector with the same charge and colour, and "
                    "with no other Goldstone boson");
    }
    for (const auto& [eater, eaten] :
         {std::pair(*vector, boson),
          std::pair(particles[*vector].antiparticle, particles[boson].antiparticle)}) {
      particles[eater].goldstone = eaten;
      particles[eaten].is_goldstone = true;
      particles[eaten].mass = particles[eater].mass;
      particles[eaten].width = particles[eater].width;
    }
  }
}

}  // namespace helicheck::lag
