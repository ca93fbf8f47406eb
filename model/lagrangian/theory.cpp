#include "model/lagrangian/theory.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "base/limits.h"
#include "base/rational.h"
#include "base/text.h"
#include "model/lagrangian/attributes.h"
#include "model/lagrangian/parameter_reader.h"
#include "model/lagrangian/sources.h"
#include "model/tower_scales.h"

namespace helicheck::lag {
namespace {

/// The range that the PDG leaves to generators starts above this.
constexpr int last_official_pdg = 9'000'000;

std::optional<Spin> spin_of(std::string_view keyword) {
  if (keyword.ends_with("scalar")) return Spin::scalar;
  if (keyword.ends_with("vector")) return Spin::vector;
  if (keyword.ends_with("tensor")) return Spin::tensor;
  if (keyword == "fermion" || keyword == "majorana") return Spin::fermion;
  return std::nullopt;
}

/// "w+" gives "w-", and "u" gives "u~".
std::string antiparticle_name(std::string name) {
  if (!name.ends_with('+') && !name.ends_with('-')) return name + '~';
  for (char& letter : name) letter = letter == '+' ? '-' : letter == '-' ? '+' : letter;
  return name;
}

/// The names that the language cannot do without.
void require_free(const Word& name) {
  for (const std::string_view taken : {"i", "pi", "PL", "PR", "gamma5"}) {
    if (name.text == taken) throw Mistake(name.place, name.text + " has a meaning already");
  }
}

class TheoryBuilder {
 public:
  TheoryBuilder(const std::vector<Statement>& statements, const ModelRequest& request)
      : statements_(statements), parameters_(theory_, statements) {
    theory_.model.request = request;
  }

  Theory build() {
    for (const Statement& statement : statements_) declare(statement);
    for (const Statement& statement : statements_) {
      if (statement.keyword.text.starts_with("gauge") && statement.value) read_charge(statement);
    }
    for (const Statement& statement : statements_) {
      if (const auto spin = spin_of(statement.keyword.text)) add_particle(statement, *spin);
      if (statement.keyword.text == "field") add_multiplet(statement);
      if (statement.keyword.text == "truncate") truncate(statement);
    }
    parameters_.add_to_model();
    link_goldstone_bosons();
    link_gauge_fields();
    mark_particles();
    if (has_tower_) make_tower(theory_.model);
    return std::move(theory_);
  }

 private:
  void declare(const Statement& statement) {
    const std::string& keyword = statement.keyword.text;
    const Word& name = statement.name;
    require_free(name);
    if (!statement.arguments.empty() && keyword != "let")
      throw Mistake(name.place, "only `let` takes arguments");
    if (keyword.starts_with("gauge")) return add_group(statement);
    if (keyword == "field" || spin_of(keyword)) theory_.fields.emplace(name.text, Field{name});
    if ((keyword == "let" || keyword == "field" || keyword == "term") && !statement.value)
      throw Mistake(name.place, name.text + " needs a value");
    if (keyword == "let" || keyword == "term") Attributes(statement).require_all_used();
    if (keyword == "let") {
      theory_.abbreviations.emplace(
          name.text, Abbreviation{statement.indices, statement.arguments, *statement.value});
    }
    if (keyword == "term") theory_.terms.push_back(*statement.value);
    if (keyword == "convention") read_convention(statement);
    if (keyword == "gravity") {
      if (theory_.gravity) throw Mistake(statement.keyword.place, "the theory has gravity already");
      theory_.gravity = statement.value;
    }
  }

  void read_convention(const Statement& statement) {
    const Node& sum = *statement.value;
    const auto is_i_g_a = [](const Node& term) {
      const auto& factors = (term.kind == Node::Kind::negative ? term.operands[0] : term).operands;
      return factors.size() == 3 && factors[0].text == "i" &&
             std::ranges::count(factors, Node::Kind::name, &Node::kind) == 3;
    };
    if (statement.name.text != "D" || sum.kind != Node::Kind::sum || sum.operands.size() != 2 ||
        sum.operands[0].text != "partial" || !is_i_g_a(sum.operands[1])) {
      throw Mistake(statement.keyword.place,
                    "expected `convention D = partial - i g A`, or the same with a plus");
    }
    theory_.covariant_sign = sum.operands[1].kind == Node::Kind::negative ? -1 : 1;
  }

  void add_group(const Statement& statement) {
    using enum GaugeGroup::Kind;
    const std::string& type = statement.keyword.text;
    const Word& name = statement.name;
    const auto kind = type.ends_with("(1)") ? u1 : type.ends_with("(2)") ? su2 : colour;
    if ((kind == colour) != (name.text == "colour" || name.text == "color"))
      throw Mistake(name.place, "the one SU(3) is called colour");
    if (name.text == "charge") {
      if (kind != u1) throw Mistake(name.place, "the electric charge is a U(1)");
      theory_.electromagnetism = static_cast<int>(theory_.groups.size());
    }
    Attributes attributes(statement);
    const auto field = attributes.name("field");
    const Node* coupling = attributes.formula("coupling");
    attributes.require_all_used();
    if (!field || coupling == nullptr)
      throw Mistake(name.place, "a gauge group needs a field and a coupling");
    for (const GaugeGroup& other : theory_.groups) {
      if (other.field.text == field->text)
        throw Mistake(field->place, field->text + " is the gauge field of " + other.name.text);
    }
    theory_.groups.push_back({name, kind, *field, *coupling});
  }

  /// charge = isospin + Y/2
  void read_charge(const Statement& statement) {
    const Node& formula = *statement.value;
    if (statement.name.text != "charge")
      throw Mistake(formula.place, "only the group `charge` is made of others");
    for (Node term : formula.kind == Node::Kind::sum ? formula.operands : std::vector{formula}) {
      std::vector<int> named;
      const auto strip = [&](const auto& self, Node& node) -> void {
        for (Node& operand : node.operands) self(self, operand);
        const auto group = std::ranges::find(theory_.groups, node.text,
                                             [](const GaugeGroup& g) { return g.name.text; });
        if (group == theory_.groups.end()) return;
        named.push_back(static_cast<int>(group - theory_.groups.begin()));
        node = {Node::Kind::number, node.place, "1"};
      };
      strip(strip, term);
      if (named.size() != 1 || named[0] == theory_.electromagnetism)
        throw Mistake(term.place, "expected a number times the name of another gauge group");
      theory_.charge_formula[named[0]] += parameters_.number(term);
    }
  }

  /// Gives the electric charge, or for a multiplet its part that comes from the U(1)s.
  Rational read_representations(Field& field, Attributes& attributes) {
    if (const Node* colour = attributes.formula("colour")) {
      field.colour = parameters_.integer(*colour);
      if (!std::set{1, 3, -3, 6, -6, 8}.contains(field.colour))
        throw Mistake(colour->place, "colour is 1, 3, -3, 6, -6 or 8");
    }
    std::optional<Rational> implied;
    for (int index = 0; index < std::ssize(theory_.groups); ++index) {
      const GaugeGroup& group = theory_.groups[index];
      if (group.kind == GaugeGroup::Kind::colour || index == theory_.electromagnetism) continue;
      const Node* given = attributes.formula(group.name.text);
      if (given == nullptr) continue;
      const bool in_formula = theory_.charge_formula.contains(index);
      if (in_formula && !implied) implied = 0;
      if (group.kind == GaugeGroup::Kind::u1) {
        const Expr charge = parameters_.formula(*given);
        if (!charge.is_zero()) field.charges[index] = charge;
        if (in_formula) *implied += theory_.charge_formula[index] * parameters_.number(*given);
        continue;
      }
      const int size = parameters_.integer(*given);
      if (size < 1 || size > limits::multiplet_size) {
        throw Mistake(given->place, fmt::format("expected the number of components, from 1 to {}",
                                                limits::multiplet_size));
      }
      if (size > 1) field.multiplicities[index] = size;
    }
    const Node* given = attributes.formula("charge");
    if (given == nullptr) return implied.value_or(0);
    const Rational charge = parameters_.number(*given);
    if (implied && *implied != charge) {
      throw Mistake(given->place,
                    "the other charges make the electric charge " + implied->get_str());
    }
    if (!implied && charge != 0 && theory_.electromagnetism) {
      field.charges[*theory_.electromagnetism] = charge;
      field.after_breaking = !theory_.charge_formula.empty();
    }
    return charge;
  }

  void add_multiplet(const Statement& statement) {
    Field& field = theory_.fields.at(statement.name.text);
    field.definition = statement.value;
    field.indices = statement.indices;
    for (const Word& index : field.indices) {
      if (!is_lorentz_index(index.text))
        throw Mistake(index.place, "a field names only its Lorentz indices, which are Greek");
    }
    Attributes attributes(statement);
    read_representations(field, attributes);
    attributes.require_all_used();
  }

  Expr particle_parameter(Attributes& attributes, const std::string& key, const char* block,
                          int pdg) {
    const Node* given = attributes.formula(key);
    if (given == nullptr || given->text == "0") return 0;
    const Word name = *attributes.name(key);
    parameters_.assign(name, block, pdg);
    return Expr::symbol(name.text);
  }

  void add_particle(const Statement& statement, Spin spin) {
    const Word& name = statement.name;
    const std::string& keyword = statement.keyword.text;
    Field& field = theory_.fields.at(name.text);
    Attributes attributes(statement);
    Particle particle{.name = attributes.word("name").value_or(name).text, .spin = spin};
    particle.charge = read_representations(field, attributes);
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

  int next_free_pdg() {
    const auto is_given = [&](const Statement& statement) {
      const Node* code = Attributes(statement).formula("pdg");
      return code != nullptr && code->text == std::to_string(automatic_pdg_);
    };
    do {
      ++automatic_pdg_;
    } while (std::ranges::any_of(statements_, is_given));
    return automatic_pdg_;
  }

  void list_particle(const Particle& particle, const Place& place) {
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
            place,
            "the name of a particle is made of letters, digits and _ + - ~, and is no number");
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

  void link_goldstone_bosons() {
    std::vector<Particle>& particles = theory_.model.particles;
    for (const auto& [field, name] : goldstone_bosons_) {
      if (!theory_.fields.contains(name.text)) throw theory_.unknown(name);
      const auto vector = theory_.fields.at(name.text).particle;
      const int boson = *field->particle;
      if (!vector || particles[*vector].spin != Spin::vector || particles[*vector].massless() ||
          particles[*vector].goldstone || particles[*vector].charge != particles[boson].charge ||
          particles[*vector].colour != particles[boson].colour ||
          (particles[*vector].antiparticle == *vector) !=
              (particles[boson].antiparticle == boson)) {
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

  /// A gauge field is in the adjoint representation, whether the file says so or not.
  void link_gauge_fields() {
    for (int index = 0; index < std::ssize(theory_.groups); ++index) {
      const GaugeGroup& group = theory_.groups[index];
      if (!theory_.fields.contains(group.field.text)) throw theory_.unknown(group.field);
      Field& field = theory_.fields.at(group.field.text);
      if (group.kind == GaugeGroup::Kind::su2 && field.definition) field.multiplicities[index] = 3;
      const bool is_vector = field.particle
                                 ? theory_.model.particles[*field.particle].spin == Spin::vector
                                 : field.indices.size() == 1;
      if (!is_vector || !field.charges.empty() ||
          field.colour != (group.kind == GaugeGroup::Kind::colour ? 8 : 1) ||
          field.multiplicities.size() != (group.kind == GaugeGroup::Kind::su2 ? 1 : 0)) {
        throw Mistake(group.field.place,
                      "a gauge field is a vector in the adjoint representation "
                      "of its group, and has no other charge");
      }
    }
  }

  void mark_particles() {
    for (const auto& [name, multiplet] : theory_.fields) {
      if (!multiplet.definition) continue;
      for (const Field* part : theory_.fields_in(*multiplet.definition)) {
        const bool has_own_charges = !part->charges.empty() && !part->after_breaking;
        if (!part->definition && !has_own_charges)
          theory_.fields.at(part->name.text).after_breaking = true;
      }
    }
    if (!theory_.gravity) return;
    theory_.model.linear_in_kaluza_klein = true;
    for (const Field* part : theory_.fields_in(*theory_.gravity)) {
      if (!part->particle || theory_.model.antiparticle(*part->particle) != *part->particle)
        throw Mistake(theory_.gravity->place, "the metric is made of real particles");
      theory_.model.particles[*part->particle].kaluza_klein = true;
    }
  }

  void truncate(const Statement& statement) {
    for (const Attribute& bound : statement.attributes) {
      if (!bound.value)
        throw Mistake(bound.key.place, "expected a bound, as in `truncate NP 1, legs 6`");
      const int highest = parameters_.integer(*bound.value);
      if (highest < 0) throw Mistake(bound.value->place, "a bound is not negative");
      if (bound.key.text == "legs") {
        theory_.most_legs = highest;
        continue;
      }
      const std::string order = uppercase(bound.key.text);
      const auto has_order = [&](const Statement& other) {
        return std::ranges::any_of(Attributes(other).all("order"), [&](const Attribute* given) {
          return !given->words.empty() && uppercase(given->words[0].text) == order;
        });
      };
      if (std::ranges::none_of(statements_, has_order))
        throw Mistake(bound.key.place, "no parameter has the order " + order);
      theory_.highest_orders[order] = highest;
    }
  }

  const std::vector<Statement>& statements_;
  Theory theory_;
  ParameterReader parameters_;
  std::vector<std::pair<const Field*, Word>> goldstone_bosons_;
  bool has_tower_ = false;
  int automatic_pdg_ = last_official_pdg;
};

}  // namespace

Mistake Theory::unknown(const Word& name) const {
  const std::string& text = name.text;
  const auto with_hint = [&](const char* hint) {
    return Mistake(name.place, fmt::format("unknown name {}: {}", quoted_text(text), hint));
  };
  for (const std::string index : {"mu", "nu", "rho"}) {
    if (text.ends_with('_' + index))
      return with_hint("indices stand in square brackets, as in gamma[mu]");
  }
  if (text == "hc" || text == "HC") return with_hint("the conjugate is `+ h.c.`");
  if (text == "auto") return with_hint("declare `width wS = 1`, and run with --set wS=auto");
  for (const char* function :
       {"bar", "box", "slash", "dagger", "conj", "dual", "tilde", "tr", "sqrt", "C"}) {
    if (text == function) return with_hint("it is a function, with no space before its bracket");
  }
  std::vector<std::string> known{"gamma5", "PL", "PR"};
  for (const auto& entry : fields) known.push_back(entry.first);
  for (const auto& entry : abbreviations) known.push_back(entry.first);
  for (const auto& entry : arrays) known.push_back(entry.first);
  return {name.place, unknown_name("name", text, known)};
}

std::vector<const Field*> Theory::fields_in(const Node& formula) const {
  std::vector<const Field*> found;
  std::set<std::string> seen;
  for (std::vector<const Node*> pending{&formula}; !pending.empty();) {
    const Node& node = *pending.back();
    pending.pop_back();
    if (node.kind == Node::Kind::call && node.text == "mass") continue;
    for (const Node& operand : node.operands) pending.push_back(&operand);
    const auto field = fields.find(node.text);
    if (field != fields.end()) {
      // d[mu] is a derivative, also where d is a quark.
      const bool is_greek = !node.indices.empty() && is_lorentz_index(node.indices[0].text);
      const auto& particle = field->second.particle;
      const bool has_index =
          particle ? twice(model.particles[*particle].spin) >= 2 : !field->second.indices.empty();
      if (node.kind == Node::Kind::name && (has_index || !is_greek) &&
          seen.insert(node.text).second)
        found.push_back(&field->second);
    } else if (abbreviations.contains(node.text) && seen.insert(node.text).second) {
      pending.push_back(&abbreviations.at(node.text).value);
    }
  }
  return found;
}

Theory make_theory(const std::vector<Statement>& statements, const ModelRequest& request) {
  return TheoryBuilder(statements, request).build();
}

Theory read_theory(const ModelRequest& request) {
  Theory theory = make_theory(read_statements(request.name), request);
  if (theory.model.particles.empty())
    throw InputError(request.name, "the file declares no particle; `include sm` gives a start");
  return theory;
}

}  // namespace helicheck::lag
