// What a name in a term stands for: an argument, a declaration of the file, or a part of the
// language.
#include <fmt/core.h>

#include <algorithm>

#include "model/lagrangian/parameter_reader.h"
#include "symbolic/lagrangian/expansion.h"
#include "symbolic/lagrangian/index_notation.h"
#include "symbolic/lagrangian/invariant_tensors.h"

namespace helicheck::lag {
namespace {

int count_lorentz(const std::vector<Word>& indices) {
  return static_cast<int>(std::ranges::count_if(
      indices, [](const Word& index) { return is_lorentz_index(index.text); }));
}

int lorentz_rank(const Theory& theory, const Field& field) {
  if (field.definition) return static_cast<int>(field.indices.size());
  return field.particle ? twice(theory.model.particles[*field.particle].spin) / 2 : 0;
}

/// As with_indices, and no Lorentz index may be left out.
FieldTensor fully_indexed(TensorAlgebra& algebra, FieldTensor tensor, const Node& node) {
  const auto is_missing = [](const OpenIndex& index) {
    return index.space.kind == Space::Kind::lorentz && !index.named();
  };
  const auto wanted = std::ranges::count_if(tensor.indices, is_missing);
  if (count_lorentz(node.indices) < wanted) {
    throw Mistake(node.place, fmt::format("{} needs {} Lorentz ind{}, with Greek names such as mu",
                                          node.text, wanted, wanted == 1 ? "ex" : "ices"));
  }
  return with_indices(algebra, std::move(tensor), node.indices);
}

}  // namespace

/// A declaration hides a name of the language only where the indices fit it: d is a quark, and
/// d[mu] a derivative.
bool Expansion::is_users(const Node& node, const Context& context) const {
  if (context.argument(node.text) != nullptr) return true;
  const bool has_greek = count_lorentz(node.indices) > 0;
  if (const auto found = theory_.abbreviations.find(node.text);
      found != theory_.abbreviations.end()) {
    return (node.kind == Node::Kind::call) != found->second.arguments.empty() &&
           (!has_greek || count_lorentz(found->second.indices) > 0);
  }
  if (node.kind == Node::Kind::call) return false;
  if (const auto found = theory_.fields.find(node.text); found != theory_.fields.end()) {
    const Field& field = found->second;
    if (has_greek) return lorentz_rank(theory_, field) > 0;
    // T[a] stays the generator beside a quark T, whose colour index is written (T)[m].
    if (node.text == "T" && field.particle) return node.indices.empty();
    return node.indices.empty() || field.definition ||
           (field.colour != 1 && node.indices.size() == 1);
  }
  const auto array = theory_.arrays.find(node.text);
  return array != theory_.arrays.end() && !has_greek &&
         node.indices.size() <= array->second.sizes.size();
}

std::optional<DerivativeKind> Expansion::derivative_named(const Node& node,
                                                          const Context& context) const {
  const bool is_covariant = node.text == "D";
  if ((!is_covariant && node.text != "d" && node.text != "partial") || node.indices.size() != 1 ||
      count_lorentz(node.indices) != 1 || is_users(node, context))
    return std::nullopt;
  return is_covariant ? DerivativeKind::covariant : DerivativeKind::partial;
}

FieldTensor Expansion::name(const Node& node, const Context& context,
                            const std::vector<const FieldTensor*>& neighbours) {
  if (const Node* argument = context.argument(node.text)) {
    const Context outer{context.arguments->outer, context.derivatives};
    if (argument->kind != Node::Kind::name || !argument->indices.empty())
      return with_indices(algebra_, value(*argument, outer), node.indices);
    return value({Node::Kind::name, argument->place, argument->text, node.indices}, outer);
  }
  if (!is_users(node, context)) {
    if (derivative_named(node, context))
      throw InputError("no field follows this derivative in its product");
    Coefficients& coefficients = algebra_.coefficients();
    std::optional<FieldTensor> known = invariant_tensor(node, neighbours);
    if (node.text == "i" || node.text == "I") known = number_tensor(GiNaC::I);
    if (node.text == "pi") known = number_tensor(coefficients.of(Expr::pi()));
    if (unit_named(node.text)) {
      throw InputError("a term has no unit in it: declare an input, as in `input Lambda = 1 TeV`");
    }
    if (known) return constant(fully_indexed(algebra_, std::move(*known), node), context);
  }
  if (const auto found = theory_.fields.find(node.text); found != theory_.fields.end())
    return field(found->second, node, context);
  if (theory_.abbreviations.contains(node.text)) return abbreviation(node, context);
  if (const auto found = theory_.arrays.find(node.text); found != theory_.arrays.end())
    return constant(with_indices(algebra_, parameter(found->second), node.indices), context);
  if (theory_.traits.contains(node.text) && node.indices.empty())
    return constant(number_tensor(algebra_.coefficients().of(Expr::symbol(node.text))), context);
  for (const char* with_lorentz_index : {"gamma", "eta", "D", "partial"}) {
    if (node.text == with_lorentz_index)
      throw InputError(node.text + " needs Lorentz indices, which have Greek names such as mu");
  }
  throw theory_.unknown({node.text, node.place});
}

/// A vector with two Lorentz indices is its field strength.
FieldTensor Expansion::field(const Field& field, const Node& node, const Context& context) {
  std::vector<DerivativeKind> kinds;
  for (const Derivative& derivative : context.derivatives) kinds.push_back(derivative.kind);
  const bool strength = lorentz_rank(theory_, field) == 1 && count_lorentz(node.indices) == 2;
  FieldTensor result = fields_.value(field, kinds, strength);
  for (std::size_t k = 0; k < kinds.size(); ++k)
    result.indices[k].name = {context.derivatives[k].index};
  return fully_indexed(algebra_, std::move(result), node);
}

FieldTensor Expansion::parameter(const ParameterArray& array) {
  FieldTensor result;
  const bool is_matrix = array.sizes.size() == 2;
  for (const int size : array.sizes) {
    const bool is_row = is_matrix && result.rank() == 1;
    result.indices.push_back({{Space::Kind::list, size},
                              is_row ? OpenIndex::Side::row : OpenIndex::Side::column,
                              is_matrix});
  }
  algebra_.spend(array.elements.size());
  std::vector<int> position(array.sizes.size());
  for (const std::string& element : array.elements) {
    const Parameter& known = theory_.model.parameters.at(element);
    const bool is_fixed = !known.input && known.value.is_number() && !array.sizes.empty();
    result.add_term(position, {},
                    algebra_.coefficients().of(is_fixed ? known.value : Expr::symbol(element)));
    for (std::size_t k = position.size(); k-- > 0;) {
      if (++position[k] < array.sizes[k]) break;
      position[k] = 0;
    }
  }
  return result;
}

FieldTensor Expansion::abbreviation(const Node& node, const Context& context) {
  const Abbreviation& definition = theory_.abbreviations.at(node.text);
  if (definition.arguments.size() != node.operands.size())
    throw InputError(fmt::format("{} takes {} arguments", node.text, definition.arguments.size()));
  Arguments arguments{.formulas = {}, .outer = context.arguments};
  for (std::size_t k = 0; k < node.operands.size(); ++k)
    arguments.formulas[definition.arguments[k].text] = &node.operands[k];
  Context inner{&arguments};
  std::vector<DerivativeKind> kinds;
  for (const Derivative& derivative : context.derivatives) {
    inner.derivatives.push_back({derivative.kind, fresh_index()});
    kinds.push_back(derivative.kind);
  }

  // The indices of the derivatives come first, then those of the definition, all without a name.
  const auto expanded = [&] {
    FieldTensor body = value(definition.value, inner);
    std::vector<Word> wanted;
    for (const Derivative& derivative : inner.derivatives) wanted.push_back({derivative.index});
    wanted.insert(wanted.end(), definition.indices.begin(), definition.indices.end());
    std::vector<int> order;
    for (const Word& name : wanted) {
      const auto index = std::ranges::find(body.indices, name.text,
                                           [](const OpenIndex& open) { return open.name.text; });
      if (index == body.indices.end())
        throw Mistake(name.place, "the definition has no open index " + name.text);
      index->name = {};
      order.push_back(static_cast<int>(index - body.indices.begin()));
    }
    for (int k = 0; k < body.rank(); ++k) {
      const Word& name = body.indices[k].name;
      if (!name.text.empty() && node.operands.empty()) {
        throw Mistake(name.place, fmt::format("the index {0} is free: write `let {1}[{0}] = ...`",
                                              name.text, node.text));
      }
      if (std::ranges::count(order, k) == 0) order.push_back(k);
    }
    for (const auto& component : body.components) {
      for (const auto& term : component.second) require_moderate(term.second);
    }
    return permuted(std::move(body), order);
  };
  const std::pair key(node.text, kinds);
  if (node.operands.empty() && !abbreviations_.contains(key)) abbreviations_[key] = expanded();
  FieldTensor result = node.operands.empty() ? abbreviations_.at(key) : expanded();
  for (int k = 0; k < result.rank(); ++k) {
    Word& name = result.indices[k].name;
    if (name.text.empty()) name = {k < std::ssize(kinds) ? context.derivatives[k].index : ""};
  }
  return fully_indexed(algebra_, std::move(result), node);
}

const Field& Expansion::field_named(const Node& node, const Context& context) const {
  if (node.kind == Node::Kind::name && node.indices.empty()) {
    if (const Node* argument = context.argument(node.text))
      return field_named(*argument, {context.arguments->outer});
    if (theory_.fields.contains(node.text)) return theory_.fields.at(node.text);
    if (!theory_.declares(node.text)) throw theory_.unknown({node.text, node.place});
  }
  throw Mistake(node.place, "expected the name of a particle or a field, without indices");
}

}  // namespace helicheck::lag
