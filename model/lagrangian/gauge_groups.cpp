#include "model/lagrangian/gauge_groups.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "base/limits.h"

namespace helicheck::lag {
namespace {

/// `node` with `number` for the name of each gauge group. Those groups are added to `named`.
Node with_generators(const Theory& theory, Node node, const char* number, std::vector<int>& named) {
  for (Node& operand : node.operands) operand = with_generators(theory, operand, number, named);
  for (int index = 0; index < std::ssize(theory.groups); ++index) {
    if (theory.groups[index].name.text != node.text) continue;
    named.push_back(index);
    return {Node::Kind::number, node.place, number};
  }
  return node;
}

}  // namespace

void read_convention(Theory& theory, const Statement& statement) {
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
  theory.covariant_sign = sum.operands[1].kind == Node::Kind::negative ? -1 : 1;
}

void add_group(Theory& theory, const Statement& statement) {
  using enum GaugeGroup::Kind;
  const std::string& type = statement.keyword.text;
  const Word& name = statement.name;
  const auto kind = type.ends_with("(1)") ? u1 : type.ends_with("(2)") ? su2 : colour;
  if ((kind == colour) != (name.text == "colour" || name.text == "color"))
    throw Mistake(name.place, "the one SU(3) is called colour");
  if (name.text == "charge") {
    if (kind != u1) throw Mistake(name.place, "the electric charge is a U(1)");
    theory.electromagnetism = static_cast<int>(theory.groups.size());
  }
  Attributes attributes(statement);
  const auto field = attributes.name("field");
  const Node* coupling = attributes.formula("coupling");
  attributes.require_all_used();
  if (!field || coupling == nullptr)
    throw Mistake(name.place, "a gauge group needs a field and a coupling");
  for (const GaugeGroup& other : theory.groups) {
    if (other.field.text == field->text)
      throw Mistake(field->place, field->text + " is the gauge field of " + other.name.text);
  }
  theory.groups.push_back({name, kind, *field, *coupling});
}

void read_charge(Theory& theory, ParameterReader& parameters, const Statement& statement) {
  const Node& formula = *statement.value;
  if (statement.name.text != "charge")
    throw Mistake(formula.place, "only the group `charge` is made of others");
  for (const Node& term :
       formula.kind == Node::Kind::sum ? formula.operands : std::vector{formula}) {
    std::vector<int> named;
    const Node at_one = with_generators(theory, term, "1", named);
    const bool names_one = named.size() == 1 && named[0] != theory.electromagnetism;
    if (!names_one || parameters.number(with_generators(theory, term, "2", named)) !=
                          2 * parameters.number(at_one))
      throw Mistake(term.place, "expected a number times the name of another gauge group");
    theory.charge_formula[named[0]] += parameters.number(at_one);
  }
}

Rational read_representations(const Theory& theory, ParameterReader& parameters, Field& field,
                              Attributes& attributes) {
  if (const Node* colour = attributes.formula("colour")) {
    field.colour = parameters.integer(*colour);
    if (!std::set{1, 3, -3, 6, -6, 8}.contains(field.colour))
      throw Mistake(colour->place, "colour is 1, 3, -3, 6, -6 or 8");
  }
  std::optional<Rational> implied;
  for (int index = 0; index < std::ssize(theory.groups); ++index) {
    const GaugeGroup& group = theory.groups[index];
    if (group.kind == GaugeGroup::Kind::colour || index == theory.electromagnetism) continue;
    const Node* given = attributes.formula(group.name.text);
    if (given == nullptr) continue;
    const bool in_formula = theory.charge_formula.contains(index);
    if (in_formula && !implied) implied = 0;
    if (group.kind == GaugeGroup::Kind::u1) {
      const Expr charge = parameters.formula(*given);
      if (!charge.is_zero()) field.charges[index] = charge;
      if (in_formula) *implied += theory.charge_formula.at(index) * parameters.number(*given);
      continue;
    }
    const int size = parameters.integer(*given);
    if (size < 1 || size > limits::multiplet_size) {
      throw Mistake(given->place, fmt::format("expected the number of components, from 1 to {}",
                                              limits::multiplet_size));
    }
    if (size > 1) field.multiplicities[index] = size;
  }
  const Node* given = attributes.formula("charge");
  if (given == nullptr) return implied.value_or(0);
  const Rational charge = parameters.number(*given);
  if (implied && *implied != charge) {
    throw Mistake(given->place, "the other charges make the electric charge " + implied->get_str());
  }
  if (!implied && charge != 0 && theory.electromagnetism) {
    field.charges[*theory.electromagnetism] = charge;
    field.after_breaking = !theory.charge_formula.empty();
  }
  return charge;
}

void link_gauge_fields(Theory& theory) {
  for (int index = 0; index < std::ssize(theory.groups); ++index) {
    const GaugeGroup& group = theory.groups[index];
    if (!theory.fields.contains(group.field.text)) throw theory.unknown(group.field);
    Field& field = theory.fields.at(group.field.text);
    if (group.kind == GaugeGroup::Kind::su2 && field.definition) field.multiplicities[index] = 3;
    const bool is_vector = field.particle
                               ? theory.model.particles[*field.particle].spin == Spin::vector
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

}  // namespace helicheck::lag
