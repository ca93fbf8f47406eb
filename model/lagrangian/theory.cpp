#include "model/lagrangian/theory.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "base/text.h"
#include "model/lagrangian/attributes.h"
#include "model/lagrangian/gauge_groups.h"
#include "model/lagrangian/parameter_reader.h"
#include "model/lagrangian/particle_reader.h"
#include "model/lagrangian/sources.h"
#include "model/tower_scales.h"

namespace helicheck::lag {
namespace {

std::optional<Spin> spin_of(std::string_view keyword) {
  if (keyword.ends_with("scalar")) return Spin::scalar;
  if (keyword.ends_with("vector")) return Spin::vector;
  if (keyword.ends_with("tensor")) return Spin::tensor;
  if (keyword == "fermion" || keyword == "majorana") return Spin::fermion;
  return std::nullopt;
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
      : statements_(statements),
        parameters_(theory_, statements),
        particles_(theory_, parameters_, statements) {
    theory_.model.request = request;
  }

  Theory build() {
    for (const Statement& statement : statements_) declare(statement);
    for (const Statement& statement : statements_) {
      if (statement.keyword.text.starts_with("gauge") && statement.value)
        read_charge(theory_, parameters_, statement);
    }
    for (const Statement& statement : statements_) {
      if (const auto spin = spin_of(statement.keyword.text)) particles_.add(statement, *spin);
      if (statement.keyword.text == "field") add_multiplet(statement);
      if (statement.keyword.text == "truncate") truncate(statement);
    }
    parameters_.add_to_model();
    particles_.link_goldstone_bosons();
    link_gauge_fields(theory_);
    mark_particles();
    if (particles_.has_tower()) make_tower(theory_.model);
    return std::move(theory_);
  }

 private:
  void declare(const Statement& statement) {
    const std::string& keyword = statement.keyword.text;
    const Word& name = statement.name;
    require_free(name);
    if (!statement.arguments.empty() && keyword != "let")
      throw Mistake(name.place, "only `let` takes arguments");
    if (keyword.starts_with("gauge")) return add_group(theory_, statement);
    if (keyword == "field" || spin_of(keyword)) theory_.fields.emplace(name.text, Field{name});
    if ((keyword == "let" || keyword == "field" || keyword == "term") && !statement.value)
      throw Mistake(name.place, name.text + " needs a value");
    if (keyword == "let" || keyword == "term") Attributes(statement).require_all_used();
    if (keyword == "let") {
      theory_.abbreviations.emplace(
          name.text, Abbreviation{statement.indices, statement.arguments, *statement.value});
    }
    if (keyword == "term") theory_.terms.push_back(*statement.value);
    if (keyword == "convention") read_convention(theory_, statement);
    if (keyword == "gravity") {
      if (theory_.gravity) throw Mistake(statement.keyword.place, "the theory has gravity already");
      theory_.gravity = statement.value;
    }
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
    read_representations(theory_, parameters_, field, attributes);
    attributes.require_all_used();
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
  ParticleReader particles_;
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
