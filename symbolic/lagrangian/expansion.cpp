#include "symbolic/lagrangian/expansion.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/limits.h"
#include "symbolic/lagrangian/index_notation.h"

namespace helicheck::lag {
namespace {

/// +1 for "+ h.c.", -1 for "- h.c.", and 0 for any other term.
int sign_of_conjugates(const Node& term) {
  if (term.kind == Node::Kind::negative) return -sign_of_conjugates(term.operands[0]);
  return term.kind == Node::Kind::conjugates ? 1 : 0;
}

/// g_{mu nu} - eta_{mu nu}, made symmetric.
FieldTensor fluctuation_of(TensorAlgebra& algebra, FieldTensor given, const Place& place) {
  const auto is_lorentz = [](const OpenIndex& index) {
    return index.space.kind == Space::Kind::lorentz;
  };
  const auto is_linear = [](const auto& term) { return field_count(term.first) == 1; };
  if (given.rank() != 2 || !std::ranges::all_of(given.indices, is_lorentz) ||
      given.shape != SpinorShape::scalar || given.components.empty() ||
      !std::ranges::all_of(given.components.begin()->second, is_linear)) {
    throw Mistake(place,
                  "gravity takes what is added to the flat metric: it is linear in the "
                  "fields and has two Lorentz indices, as kappa grav[mu, nu] has");
  }
  given.indices = std::vector<OpenIndex>(2);
  algebra.add(given, permuted(given, {1, 0}));
  return algebra.scaled(given, GiNaC::numeric(1, 2));
}

}  // namespace

Expansion::Expansion(const Theory& theory, TensorAlgebra& algebra, const Options& options)
    : theory_(theory),
      algebra_(algebra),
      options_(options),
      fluctuation_(options.gravity && theory.gravity
                       ? std::optional(fluctuation_of(algebra, plain().value(*theory.gravity),
                                                      theory.gravity->place))
                       : std::nullopt),
      fields_(
          theory, algebra,
          [this](const Node& definition) {
            // A group that turns a multiplet as a whole leaves the particles in it alone.
            const auto& variation = options_.variation;
            const bool as_whole = variation && !acts_on_particles(theory_, variation->group);
            return as_whole ? plain().value(definition) : value(definition);
          },
          fluctuation_, options.variation) {}

Expansion& Expansion::plain() {
  if (!plain_) plain_ = std::make_unique<Expansion>(theory_, algebra_, Options{});
  return *plain_;
}

std::string Expansion::fresh_index() { return '#' + std::to_string(++fresh_indices_); }

const Node* Expansion::Context::argument(const std::string& name) const {
  if (arguments == nullptr || !arguments->formulas.contains(name)) return nullptr;
  return arguments->formulas.at(name);
}

std::vector<Summand> Expansion::summands(const Node& term) {
  std::vector<const Node*> parts{&term};
  if (term.kind == Node::Kind::sum) {
    parts.clear();
    for (const Node& operand : term.operands) parts.push_back(&operand);
  }
  std::vector<std::pair<const Node*, FieldTensor>> values;
  std::size_t conjugated = 0;
  for (const Node* part : parts) {
    located(part->place, [&] {
      const int sign = conjugated < values.size() ? sign_of_conjugates(*part) : 0;
      const Node* doubled = nullptr;
      bool completed = false;
      for (; sign != 0 && conjugated < values.size(); ++conjugated) {
        auto& [formula, earlier] = values[conjugated];
        const FieldTensor conjugate = algebra_.conjugate(earlier);
        FieldTensor difference = earlier;
        algebra_.add(difference, conjugate, -1);
        completed = completed || !difference.components.empty();
        if (difference.components.empty() && !earlier.components.empty()) doubled = formula;
        algebra_.add(earlier, conjugate, sign);
      }
      if (options_.refuses_doubling && doubled != nullptr && completed) {
        throw Mistake(doubled->place,
                      "this is its own conjugate, and the h.c. after it would double it: give it "
                      "a `term` of its own, or write (... + ...) + h.c. if that is meant");
      }
      if (sign != 0) return;
      values.emplace_back(part, closed(algebra_, value(*part)));
      require_scalar(values.back().second, part->place);
    });
  }
  std::vector<Summand> result;
  for (auto& [part, scalar] : values) {
    if (fluctuation_) {
      located(part->place, [&, &flat = scalar] {
        algebra_.add(flat, algebra_.product(algebra_.trace(*fluctuation_, 0, 1), flat),
                     GiNaC::numeric(1, 2));
      });
    }
    result.push_back({part, std::move(scalar.components[{}])});
  }
  return result;
}

FieldTensor Expansion::value(const Node& node, const Context& context) {
  if (++depth_ > limits::nesting)
    throw Mistake(node.place, "the formula nests too deeply, or is defined in terms of itself");
  if (context.derivatives.size() > limits::open_indices) {
    throw Mistake(node.place,
                  fmt::format("more than {} derivatives act on this", limits::open_indices));
  }
  FieldTensor result = located(node.place, [&] {
    algebra_.spend(4);
    return unlocated_value(node, context);
  });
  for (OpenIndex& index : result.indices) {
    if (!index.name.place.file) index.name.place = node.place;
  }
  --depth_;
  return result;
}

FieldTensor Expansion::unlocated_value(const Node& node, const Context& context) {
  Coefficients& coefficients = algebra_.coefficients();
  std::vector<const Node*> factors;
  switch (node.kind) {
    case Node::Kind::number:
      return constant(number_tensor(coefficients.of(require_decimal(node.text, "a number"))),
                      context);
    case Node::Kind::name:
      return name(node, context);
    case Node::Kind::call:
      return call(node, context);
    case Node::Kind::indexed:
      return indexed(node, context);
    case Node::Kind::list:
      return list(node, context);
    case Node::Kind::sum:
      return sum(node, context);
    case Node::Kind::negative:
      return algebra_.scaled(value(node.operands[0], context), -1);
    case Node::Kind::product:
      for (const Node& factor : node.operands) factors.push_back(&factor);
      return product(factors, context);
    case Node::Kind::reciprocal:
      return constant(
          number_tensor(coefficients.of(pow(number(node.operands[0], context, "a divisor"), -1))),
          context);
    case Node::Kind::power:
      return power(node, context);
    case Node::Kind::conjugates:
      break;
  }
  throw InputError("h.c. stands in a sum, after the terms that it conjugates");
}

FieldTensor Expansion::constant(FieldTensor tensor, const Context& context) {
  if (context.derivatives.empty()) return tensor;
  tensor.components.clear();
  for (const Derivative& derivative : context.derivatives)
    tensor.indices.push_back({.name = {derivative.index}});
  return tensor;
}

Expr Expansion::number(const Node& node, const Context& context, const char* what) {
  const FieldTensor tensor = value(node, context.underived());
  const auto refuse = [&](const char* cause) {
    return Mistake(node.place, fmt::format("{} must be a number, but this {}", what, cause));
  };
  if (!tensor.constant) throw refuse("has a field: write the first terms of its series");
  if (tensor.rank() != 0 || tensor.shape != SpinorShape::scalar) throw refuse("has an open index");
  if (tensor.components.empty()) return 0;
  const TermSum& terms = tensor.components.begin()->second;
  if (terms.size() > 1 || terms.begin()->first != Monomial{})
    throw refuse("is a product of tensors");
  return algebra_.coefficients().formula(terms.begin()->second);
}

FieldTensor Expansion::hermitian_conjugate(const FieldTensor& tensor, const Place& place) {
  if (tensor.shape != SpinorShape::scalar)
    throw Mistake(place, "for spinors and Dirac matrices, write bar(...) or C(...)");
  return transposed(algebra_.conjugate(tensor));
}

FieldTensor Expansion::sum(const Node& node, const Context& context) {
  FieldTensor total;
  FieldTensor since_conjugates;
  bool may_conjugate = false;
  for (const Node& term : node.operands) {
    const int sign = may_conjugate ? sign_of_conjugates(term) : 0;
    may_conjugate = sign == 0;
    if (sign == 0) {
      add_aligned(algebra_, since_conjugates, value(term, context), term.place);
      continue;
    }
    add_aligned(algebra_, total, since_conjugates, term.place);
    add_aligned(algebra_, total,
                algebra_.scaled(hermitian_conjugate(since_conjugates, term.place), sign),
                term.place);
    since_conjugates = {};
  }
  add_aligned(algebra_, total, std::move(since_conjugates), node.operands.back().place);
  return total;
}

FieldTensor Expansion::list(const Node& node, const Context& context) {
  std::vector<FieldTensor> entries;
  for (const Node& entry : node.operands) entries.push_back(value(entry, context));
  const auto first = std::ranges::find_if_not(entries, &FieldTensor::is_blank);
  const FieldTensor& pattern = first == entries.end() ? entries[0] : *first;
  FieldTensor result{pattern.indices, pattern.shape};
  const Space space{Space::Kind::list, static_cast<int>(entries.size())};
  result.indices.insert(result.indices.begin(), {space, OpenIndex::Side::column});
  for (int k = 0; k < space.size; ++k) {
    if (entries[k].is_blank()) continue;
    FieldTensor unit_vector{{result.indices[0]}};
    unit_vector.add_term({k}, {}, 1);
    algebra_.add(result, algebra_.product(unit_vector,
                                          aligned(entries[k], pattern, node.operands[k].place)));
  }
  if (!result.constant &&
      std::ranges::count(context.derivatives, DerivativeKind::covariant, &Derivative::kind) > 0) {
    throw InputError("D does not know the representation of a list: declare it with `field`");
  }
  // The entries of a list of lists are the rows of a matrix.
  for (int k = 1; k < result.rank() && result.shape == SpinorShape::scalar; ++k) {
    OpenIndex& inner = result.indices[k];
    if (inner.named() || inner.space.kind != Space::Kind::list || inner.of_matrix) continue;
    inner.side = OpenIndex::Side::row;
    inner.of_matrix = result.indices[0].of_matrix = true;
    break;
  }
  return result;
}

FieldTensor Expansion::power(const Node& node, const Context& context) {
  const Node& base = node.operands[0];
  const Expr exponent = number(node.operands[1], context, "an exponent");
  const long times = exponent.integer().value_or(0);
  if (times > 0 && times <= static_cast<long>(limits::vertex_legs)) {
    const bool is_modulus = base.kind == Node::Kind::call && base.text == "abs" &&
                            base.operands.size() == 1 && times % 2 == 0;
    Node square{Node::Kind::product, base.place};
    if (is_modulus) {
      square.operands = {{Node::Kind::call, base.place, "dagger", {}, base.operands},
                         base.operands[0]};
    }
    FieldTensor result = is_modulus ? product(std::vector<const Node*>(times / 2, &square), context)
                                    : product(std::vector<const Node*>(times, &base), context);
    for (const auto& component : result.components) {
      for (const auto& term : component.second) require_moderate(term.second);
    }
    return result;
  }
  const Expr raised = pow(number(base, context, "the base of such a power"), exponent);
  return constant(number_tensor(algebra_.coefficients().of(raised)), context);
}

/// In conj(Wp)[mu] or dual(G)[a, mu, nu], the Lorentz indices are those of the field inside.
FieldTensor Expansion::indexed(const Node& node, const Context& context) {
  Node inner = node.operands[0];
  Node* core = &inner;
  while (core->kind == Node::Kind::call && core->operands.size() == 1) core = core->operands.data();
  std::vector<Word> outer;
  for (const Word& index : node.indices) {
    const bool goes_inside = core->kind == Node::Kind::name && is_lorentz_index(index.text);
    (goes_inside ? core->indices : outer).push_back(index);
  }
  return with_indices(algebra_, value(inner, context), outer);
}

}  // namespace helicheck::lag
