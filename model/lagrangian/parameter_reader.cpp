#include "model/lagrangian/parameter_reader.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/limits.h"
#include "base/text.h"
#include "model/card.h"
#include "model/lagrangian/attributes.h"
#include "model/values.h"

namespace helicheck::lag {
namespace {

/// Stands for 1 GeV while a value is read. No file can spell it.
const char* const energy_unit = "(GeV)";

Expr in_gev(const Expr& value) {
  return substitute(value, [](const std::string& name) {
    return name == energy_unit ? std::optional<Expr>(1) : std::nullopt;
  });
}

/// Of a number times a power of the unit.
std::optional<Rational> power_of_unit(const Expr& value) {
  if (value == Expr::symbol(energy_unit)) return 1;
  const std::vector<Expr>& parts = value.operands();
  if (value.kind() == Expr::Kind::power && parts[0] == Expr::symbol(energy_unit) &&
      parts[1].is_number())
    return parts[1].number();
  if (value.kind() == Expr::Kind::product && parts.size() == 2 && parts[0].is_number())
    return power_of_unit(parts[1]);
  return std::nullopt;
}

std::vector<int> sizes_of(const Statement& statement) {
  std::vector<int> sizes;
  for (const Word& size : statement.indices) sizes.push_back(whole_number(size));
  if (!sizes.empty()) return sizes;
  for (const Node* list = &*statement.value; list->kind == Node::Kind::list;
       list = list->operands.data())
    sizes.push_back(static_cast<int>(list->operands.size()));
  return sizes;
}

/// A value that is no list stands for all the elements.
const Node& element_of(const Node& value, const std::vector<int>& sizes,
                       const std::vector<int>& position) {
  const Node* found = &value;
  for (std::size_t k = 0; value.kind == Node::Kind::list && k < sizes.size(); ++k) {
    if (found->kind != Node::Kind::list || std::ssize(found->operands) != sizes[k])
      throw Mistake(found->place, fmt::format("expected a list of {} entries", sizes[k]));
    found = &found->operands[position[k] - 1];
  }
  return *found;
}

/// "Y", {1, 2} is Y1x2, as in a UFO.
std::string element_name(std::string name, const std::vector<int>& position) {
  for (std::size_t k = 0; k < position.size(); ++k)
    name += (k == 0 ? "" : "x") + std::to_string(position[k]);
  return name;
}

std::optional<CouplingOrders> orders_of(Attributes& attributes) {
  std::optional<CouplingOrders> orders;
  for (const Attribute* order : attributes.all("order")) {
    const std::vector<Word>& given = order->words;
    if (given.empty() || given.size() > 2 || given[0].text.empty() ||
        !std::ranges::all_of(given[0].text, in_name))
      throw Mistake(order->key.place, "expected an order such as `order NP` or `order QED 2`");
    const int power = given.size() == 2 ? whole_number(given[1]) : 1;
    if (std::abs(power) > limits::power) throw Mistake(given[1].place, "the order is too large");
    if (!orders) orders.emplace();
    if (power != 0) (*orders)[uppercase(given[0].text)] = power;
  }
  return orders;
}

}  // namespace

std::optional<Rational> unit_named(std::string_view name) {
  if (name == "eV") return fraction(1, 1'000'000'000);
  if (name == "keV") return fraction(1, 1'000'000);
  if (name == "MeV") return fraction(1, 1000);
  if (name == "GeV") return 1;
  if (name == "TeV") return 1000;
  return std::nullopt;
}

ParameterReader::ParameterReader(Theory& theory, const std::vector<Statement>& statements)
    : theory_(theory) {
  for (const Statement& statement : statements) {
    if (statement.keyword.text == "input" || statement.keyword.text == "parameter")
      declare(statement);
  }
}

void ParameterReader::declare(const Statement& statement) {
  const Word& name = statement.name;
  if (!statement.value) throw Mistake(name.place, name.text + " needs a value");
  ParameterArray& array = theory_.arrays[name.text];
  array.sizes = sizes_of(statement);
  std::size_t count = 1;
  for (const int size : array.sizes) {
    count *= size;
    if (size < 1 || count + elements_.size() > limits::lagrangian_parameters) {
      throw Mistake(name.place, fmt::format("the sizes must be positive, and the parameters at "
                                            "most {}",
                                            limits::lagrangian_parameters));
    }
  }
  for (std::size_t serial = 0; serial < count; ++serial) {
    std::vector<int> position(array.sizes.size());
    for (std::size_t k = position.size(), rest = serial; k-- > 0; rest /= array.sizes[k])
      position[k] = static_cast<int>(rest % array.sizes[k]) + 1;
    const std::string element = element_name(name.text, position);
    const Node& value = element_of(*statement.value, array.sizes, position);
    if (!elements_.emplace(element, Element{&statement, &value, position}).second)
      throw Mistake(name.place, fmt::format("two parameters have the name {}", element));
    array.elements.push_back(element);
    order_.push_back(element);
  }
}

void ParameterReader::assign(const Word& name, const std::string& block, int pdg) {
  if (!elements_.contains(name.text)) {
    if (!theory_.declares(name.text)) throw theory_.unknown(name);
    throw Mistake(name.place, "a mass or a width must be an input or a parameter");
  }
  particle_entries_.emplace(name.text, std::pair(block, pdg));
}

void ParameterReader::add_to_model() {
  for (const std::string& name : order_) add(name, 0);
}

void ParameterReader::add(const std::string& name, int depth) {
  if (theory_.model.parameters.find(name) != nullptr) return;
  const Element& element = elements_.at(name);
  const Statement& statement = *element.statement;
  if (!under_way_.insert(name).second)
    throw Mistake(statement.name.place, name + " is defined in terms of itself");
  if (depth > limits::nesting) throw Mistake(statement.name.place, "parameters nest too deeply");
  const Expr value = unlocated_formula(*element.value);
  Parameter parameter{name, in_gev(value), statement.keyword.text == "input"};
  parameter.place = to_string(statement.name.place);

  Attributes attributes(statement);
  ParameterTraits& traits = theory_.traits[name];
  traits = {orders_of(attributes), power_of_unit(value), !element.position.empty(),
            symbols_of(value).contains(energy_unit)};
  if (particle_entries_.contains(name)) traits.dimension = 1;
  if (const Node* dimension = attributes.formula("dimension"))
    traits.dimension = number(*dimension);
  if (const auto text = attributes.word("description")) parameter.description = text->text;
  if (parameter.input) make_input(parameter, element, attributes.find("card"));
  attributes.require_all_used();

  for (const std::string& used : symbols_of(parameter.value)) add(used, depth + 1);
  theory_.model.parameters.add(std::move(parameter));
}

void ParameterReader::make_input(Parameter& parameter, const Element& element,
                                 const Attribute* card) {
  if (!parameter.value.is_number()) {
    throw Mistake(element.value->place,
                  "an input is a real decimal or fraction: declare a formula with `parameter`, and "
                  "a complex number by two inputs");
  }
  if (card != nullptr) {
    if (card->words.size() + element.position.size() < 2 || card->words.empty() ||
        card->words[0].text.empty() || !std::ranges::all_of(card->words[0].text, in_name))
      throw Mistake(card->key.place, "expected a block and a code, as in `card SMINPUTS 3`");
    parameter.block = uppercase(card->words[0].text);
    for (std::size_t k = 1; k < card->words.size(); ++k)
      parameter.code.push_back(whole_number(card->words[k]));
    parameter.code.insert(parameter.code.end(), element.position.begin(), element.position.end());
  } else if (const auto entry = particle_entries_.find(parameter.name);
             entry != particle_entries_.end()) {
    parameter.block = entry->second.first;
    parameter.code = {entry->second.second};
  } else {
    parameter.block = unlisted_block;
    parameter.code = {++unlisted_inputs_};
  }
  const auto [owner, is_new] =
      taken_entries_.emplace(entry_name(parameter.block, parameter.code), parameter.name);
  if (!is_new) {
    throw Mistake(element.statement->name.place,
                  fmt::format("{} has the card entry {} already", owner->second, owner->first));
  }
}

Expr ParameterReader::formula(const Node& node) { return in_gev(unlocated_formula(node)); }

Rational ParameterReader::number(const Node& node) {
  const Expr value = formula(node);
  if (!value.is_number()) throw Mistake(node.place, "expected a number");
  return value.number();
}

int ParameterReader::integer(const Node& node) {
  const auto value = formula(node).integer();
  if (!value || std::labs(*value) > 999'999'999)
    throw Mistake(node.place, "expected a whole number");
  return static_cast<int>(*value);
}

Expr ParameterReader::unlocated_formula(const Node& node) {
  if (++depth_ > limits::nesting || ++nodes_ > limits::formula_nodes)
    throw Mistake(node.place, "the formula is too large, or defined in terms of itself");
  const auto operand = [&](std::size_t k) { return unlocated_formula(node.operands[k]); };
  const Expr result = located(node.place, [&]() -> Expr {
    std::vector<Expr> parts;
    switch (node.kind) {
      case Node::Kind::number:
        return require_decimal(node.text, "a number");
      case Node::Kind::name:
        return reference(node);
      case Node::Kind::call:
        return call(node);
      case Node::Kind::negative:
        return -operand(0);
      case Node::Kind::reciprocal:
        return pow(operand(0), -1);
      case Node::Kind::power:
        return pow(operand(0), operand(1));
      case Node::Kind::sum:
      case Node::Kind::product:
        for (std::size_t k = 0; k < node.operands.size(); ++k) parts.push_back(operand(k));
        return node.kind == Node::Kind::sum ? Expr::sum(parts) : Expr::product(parts);
      case Node::Kind::indexed:
      case Node::Kind::list:
      case Node::Kind::conjugates:
        break;
    }
    throw InputError("expected a formula for one number; `let` can hold products of matrices");
  });
  --depth_;
  return result;
}

Expr ParameterReader::reference(const Node& node) {
  std::vector<int> position;
  for (const Word& index : node.indices) position.push_back(whole_number(index));
  const std::string name = element_name(node.text, position);
  if (const auto found = elements_.find(name);
      found != elements_.end() && (position.empty() || found->second.position == position))
    return Expr::symbol(name);
  const auto abbreviation = theory_.abbreviations.find(node.text);
  if (abbreviation != theory_.abbreviations.end() && position.empty())
    return unlocated_formula(abbreviation->second.value);
  if (theory_.declares(node.text) || !position.empty())
    throw InputError(fmt::format("{} is not a number; an element is written as Y[1, 2]", name));
  if (name == "i" || name == "I") return Expr::i();
  if (name == "pi") return Expr::pi();
  if (const auto unit = unit_named(name)) return *unit * Expr::symbol(energy_unit);
  throw theory_.unknown({node.text, node.place});
}

Expr ParameterReader::call(const Node& node) {
  std::vector<Expr> arguments;
  for (const Node& argument : node.operands) arguments.push_back(unlocated_formula(argument));
  if (node.text == "sqrt" && arguments.size() == 1) return sqrt(arguments[0]);
  if (node.indices.empty() && is_known_function(node.text, arguments.size()))
    return Expr::call(node.text, arguments);
  throw InputError(
      fmt::format("{} is not a function of {} number{}; a product needs a space or a * "
                  "before the bracket",
                  node.text, arguments.size(), arguments.size() == 1 ? "" : "s"));
}

}  // namespace helicheck::lag
