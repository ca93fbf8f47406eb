#include "symbolic/lagrangian/field_tensor.h"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "base/limits.h"

namespace helicheck::lag {
namespace {

/// Open index k becomes labels[k], and the summed ones move out of the way by `offset`.
Monomial relabelled(Monomial monomial, const std::vector<Label>& labels, Label offset = 0) {
  for_each_label(monomial,
                 [&](Label& label) { label = label > 0 ? labels[label - 1] : label + offset; });
  return monomial;
}

SpinorShape shape_of_product(SpinorShape left, SpinorShape right) {
  using enum SpinorShape;
  if (left == scalar || right == scalar) return left == scalar ? right : left;
  if (left == column)
    throw InputError("a spinor ends its bilinear, so a bar(...) must stand before it");
  if (right == row) throw InputError("bar(...) opens a bilinear, but the one before is not closed");
  if (left == row) return right == column ? scalar : row;
  return right;
}

}  // namespace

Space Space::conjugate() const {
  return kind == Kind::colour && size != 8 ? Space{kind, -size} : *this;
}

bool Space::contracts_with(const Space& other) const {
  if (size != other.conjugate().size) return false;
  if (kind == Kind::list || other.kind == Kind::list)
    return has_components() && other.has_components();
  return kind == other.kind &&
         (group == other.group || group == any_group || other.group == any_group);
}

void add_to(TermSum& sum, const Monomial& monomial, const ex& coefficient) {
  if (coefficient.is_zero()) return;
  const auto [entry, is_new] = sum.try_emplace(monomial, coefficient);
  if (is_new) return;
  entry->second += coefficient;
  if (entry->second.is_zero()) sum.erase(entry);
}

void FieldTensor::add_term(const std::vector<int>& component, Monomial monomial,
                           const ex& coefficient) {
  const long factor = normalise(monomial);
  TermSum& sum = components[component];
  add_to(sum, monomial, factor == 1 ? coefficient : coefficient * factor);
  if (sum.empty()) components.erase(component);
}

FieldTensor number_tensor(const ex& value) { return single_term({}, {}, value); }

FieldTensor single_term(std::vector<OpenIndex> indices, Monomial monomial, const ex& coefficient) {
  FieldTensor tensor{.indices = std::move(indices), .constant = field_count(monomial) == 0};
  tensor.add_term(std::vector<int>(tensor.rank()), std::move(monomial), coefficient);
  return tensor;
}

FieldTensor unit_tensor(const Space& space) {
  const std::vector<OpenIndex> indices{{space}, {space.conjugate()}};
  if (space.kind == Space::Kind::lorentz) return single_term(indices, {.metrics = {{1, 2}}});
  if (space.kind == Space::Kind::colour) {
    using enum ColourFactor::Kind;
    const int states = std::abs(space.size);
    const auto kind = states == 3 ? triplet_delta : states == 6 ? sextet_delta : octet_delta;
    return single_term(
        indices, {.colour = {{kind, space.size > 0 ? std::vector{1, 2} : std::vector{2, 1}}}});
  }
  FieldTensor unit{indices};
  for (int k = 0; k < space.size; ++k) unit.add_term({k, k}, {}, 1);
  return unit;
}

FieldTensor permuted(FieldTensor tensor, const std::vector<int>& order) {
  if (std::ranges::is_sorted(order)) return tensor;
  FieldTensor result{.shape = tensor.shape, .constant = tensor.constant};
  std::vector<Label> labels(order.size());
  for (const int from : order) {
    result.indices.push_back(tensor.indices[from]);
    labels[from] = result.rank();
  }
  for (const auto& [values, sum] : tensor.components) {
    std::vector<int> moved;
    for (const int from : order) moved.push_back(values[from]);
    for (const auto& [monomial, coefficient] : sum)
      result.add_term(moved, relabelled(monomial, labels), coefficient);
  }
  return result;
}

FieldTensor component_of(const FieldTensor& tensor, int index, int value) {
  FieldTensor result{tensor.indices, tensor.shape, {}, tensor.constant};
  result.indices.erase(result.indices.begin() + index);
  std::vector<Label> labels(tensor.rank());
  for (int k = 0; k < tensor.rank(); ++k) labels[k] = k < index ? k + 1 : k;
  for (const auto& [values, sum] : tensor.components) {
    if (values[index] != value) continue;
    std::vector<int> rest = values;
    rest.erase(rest.begin() + index);
    for (const auto& [monomial, coefficient] : sum)
      result.add_term(rest, relabelled(monomial, labels), coefficient);
  }
  return result;
}

TensorAlgebra::TensorAlgebra(const Theory& theory, const Model& particles, std::vector<int> small,
                             std::size_t most_work)
    : theory_(theory),
      particles_(particles),
      coefficients_(theory),
      small_(std::move(small)),
      work_left_(most_work) {}

void TensorAlgebra::spend(std::size_t work) {
  if (work > work_left_) {
    throw InputError(
        "the expansion has too many terms: `truncate legs 6` or `truncate NP 1` may help");
  }
  work_left_ -= work;
}

ex TensorAlgebra::times(const ex& a, const ex& b) {
  const auto length = [](const ex& sum) {
    return GiNaC::is_exactly_a<GiNaC::add>(sum) ? sum.nops() : 1;
  };
  const std::size_t terms = length(a) * length(b);
  spend(terms);
  return coefficients_.truncated(terms == 1 ? a * b : (a * b).expand());
}

void TensorAlgebra::add(FieldTensor& sum, const FieldTensor& more, const ex& factor) {
  sum.constant = sum.constant && more.constant;
  for (const auto& [values, terms] : more.components) {
    TermSum& into = sum.components[values];
    for (const auto& [monomial, coefficient] : terms)
      add_to(into, monomial, times(factor, coefficient));
    if (into.empty()) sum.components.erase(values);
  }
}

FieldTensor TensorAlgebra::scaled(const FieldTensor& tensor, const ex& factor) {
  FieldTensor result{tensor.indices, tensor.shape};
  add(result, tensor, factor);
  return result;
}

/// One component of a factor, with the labels that it has in the product.
struct TensorAlgebra::Operand {
  struct Term {
    Monomial monomial;
    ex coefficient;
    int small_fields = 0;
    int other_fields = 0;
  };
  const std::vector<int>* values;
  std::vector<Term> terms = {};
};

std::vector<TensorAlgebra::Operand> TensorAlgebra::operands(const FieldTensor& tensor,
                                                            const std::vector<Label>& labels,
                                                            Label offset) const {
  std::vector<Operand> result;
  for (const auto& [values, sum] : tensor.components) {
    Operand& operand = result.emplace_back(Operand{&values});
    for (const auto& [monomial, coefficient] : sum) {
      Operand::Term term{relabelled(monomial, labels, offset), coefficient};
      for_each_field(monomial, [&](const FieldFactor& field) {
        ++(std::ranges::count(small_, field.particle) > 0 ? term.small_fields : term.other_fields);
      });
      operand.terms.push_back(std::move(term));
    }
  }
  return result;
}

FieldTensor TensorAlgebra::product(const FieldTensor& left, const FieldTensor& right,
                                   const std::vector<Pair>& pairs) {
  FieldTensor result{.shape = shape_of_product(left.shape, right.shape),
                     .constant = left.constant && right.constant};
  std::array labels{std::vector<Label>(left.rank()), std::vector<Label>(right.rank())};
  for (Label summed = 0; const Pair& pair : pairs) {
    labels[1][pair.right] = --summed;
    if (!pair.stays_open) labels[0][pair.left] = summed;
  }
  for (const int side : {0, 1}) {
    for (std::size_t k = 0; k < labels[side].size(); ++k) {
      if (labels[side][k] != no_label) continue;
      result.indices.push_back((side == 0 ? left : right).indices[k]);
      labels[side][k] = result.rank();
    }
  }
  if (result.rank() > limits::open_indices)
    throw InputError(fmt::format("more than {} indices are open at once", limits::open_indices));
  constexpr Label apart = -1'000'000;
  const std::vector<Operand> lefts = operands(left, labels[0], apart);
  const std::vector<Operand> rights = operands(right, labels[1], 2 * apart);
  const int most_legs = theory_.most_legs.value_or(std::numeric_limits<int>::max());
  const auto multiply_terms = [&](const std::vector<int>& values, const Operand::Term& a,
                                  const Operand::Term& b) {
    const int legs = a.other_fields + b.other_fields;
    if (a.small_fields + b.small_fields > 1 || legs > most_legs) return;
    if (legs >= static_cast<int>(limits::vertex_legs)) {
      throw InputError(fmt::format("a term has more than {} fields: `truncate legs 8` drops those",
                                   limits::vertex_legs - 1));
    }
    const ex coefficient = times(a.coefficient, b.coefficient);
    if (coefficient.is_zero()) return;
    Monomial monomial = a.monomial;
    if (!multiply(monomial, b.monomial)) return;
    if (monomial.unfinished.gammas.size() + monomial.epsilons.size() + monomial.colour.size() >
        limits::tensors_in_a_term)
      throw InputError("a term has too many gamma matrices or other tensors");
    result.add_term(values, std::move(monomial), coefficient);
  };
  for (const Operand& a : lefts) {
    spend(1 + rights.size() / 16);
    for (const Operand& b : rights) {
      const auto agrees = [&](const Pair& pair) {
        return (*a.values)[pair.left] == (*b.values)[pair.right];
      };
      if (!std::ranges::all_of(pairs, agrees)) continue;
      spend(a.terms.size() * b.terms.size() / 64);
      std::vector<int> values(result.rank());
      for (const int side : {0, 1}) {
        for (std::size_t k = 0; k < labels[side].size(); ++k) {
          if (labels[side][k] > 0) values[labels[side][k] - 1] = (*(side == 0 ? a : b).values)[k];
        }
      }
      for (const Operand::Term& first : a.terms) {
        for (const Operand::Term& second : b.terms) multiply_terms(values, first, second);
      }
    }
  }
  return result;
}

FieldTensor TensorAlgebra::trace(const FieldTensor& tensor, int first, int second) {
  return product(tensor, unit_tensor(tensor.indices[second].space), {{first, 0}, {second, 1}});
}

FieldTensor TensorAlgebra::acting(const FieldTensor& matrix, const FieldTensor& tensor, int index) {
  const int others = matrix.rank() - 2;
  FieldTensor result = product(matrix, tensor, {{others + 1, index}});
  result.indices[others] = tensor.indices[index];
  std::vector<int> order(result.rank());
  std::iota(order.begin(), order.end(), 0);
  std::rotate(order.begin() + others, order.begin() + others + 1,
              order.begin() + others + 1 + index);
  return permuted(std::move(result), order);
}

FieldTensor TensorAlgebra::partial_derivative(const FieldTensor& tensor) {
  FieldTensor result{tensor.indices, tensor.shape, {}, tensor.constant};
  result.indices.insert(result.indices.begin(), OpenIndex{});
  std::vector<Label> labels(tensor.rank());
  std::iota(labels.begin(), labels.end(), 2);
  for (const auto& [values, sum] : tensor.components) {
    std::vector<int> longer = values;
    longer.insert(longer.begin(), 0);
    spend(sum.size());
    for (const auto& [monomial, coefficient] : sum) {
      Monomial term = relabelled(monomial, labels);
      for_each_field(term, [&, &factor = coefficient](FieldFactor& field) {
        field.derivatives.push_back(1);
        result.add_term(longer, term, factor);
        field.derivatives.pop_back();
      });
    }
  }
  return result;
}

FieldTensor TensorAlgebra::conjugate(const FieldTensor& tensor) {
  using enum SpinorShape;
  FieldTensor result{tensor.indices, tensor.shape, {}, tensor.constant};
  if (tensor.shape == column || tensor.shape == row)
    result.shape = tensor.shape == column ? row : column;
  for (OpenIndex& index : result.indices) index.space = index.space.conjugate();
  for (const auto& [values, sum] : tensor.components) {
    spend(sum.size());
    for (const auto& [monomial, coefficient] : sum)
      result.add_term(values, adjoint(monomial, particles_), coefficients_.conjugate(coefficient));
  }
  return result;
}

/// psi^c = C bar(psi)^T: the adjoint, read against its flow.
FieldTensor TensorAlgebra::charge_conjugate(const FieldTensor& spinor) {
  const FieldTensor barred = conjugate(spinor);
  FieldTensor result{barred.indices, spinor.shape, {}, spinor.constant};
  for (const auto& [values, sum] : barred.components) {
    for (const auto& [monomial, coefficient] : sum) {
      Monomial turned = monomial;
      const int sign = reverse_unfinished_line(turned);
      result.add_term(values, std::move(turned), sign * coefficient);
    }
  }
  return result;
}

}  // namespace helicheck::lag
