// The functions of the language.
#include <fmt/core.h>

#include <algorithm>

#include "symbolic/lagrangian/expansion.h"
#include "symbolic/lagrangian/index_notation.h"
#include "symbolic/lagrangian/invariant_tensors.h"

namespace helicheck::lag {
namespace {

/// The free Lagrangians of complex fields: those of Klein and Gordon, Proca, Fierz and Pauli, and
/// Dirac. A real field has half of it.
const Node& free_lagrangian(std::size_t lorentz_rank, bool fermion) {
  static const std::vector<Statement> terms = parse_statements(R"(
term |D[mu] X|^2 - M^2 |X|^2
term -1/2 |X[mu, nu]|^2 + M^2 |X[mu]|^2
term |D[rho] X[mu, nu]|^2 - |D[rho] X[mu, mu]|^2 - 2 |D[mu] X[mu, nu]|^2
    + (dagger(D[mu] X[mu, nu]) D[nu] X[rho, rho] + h.c.) - M^2 (|X[mu, nu]|^2 - |X[mu, mu]|^2)
term (i/2 bar(X) slash(D) X + h.c.) - M bar(X) X
)",
                                                               "kinetic");
  return *terms[fermion ? 3 : lorentz_rank].value;
}

/// In a paper, tr(G G) has the matrix G^a T^a. Passing over the tr would be wrong by a factor 2.
FieldTensor traced(TensorAlgebra& algebra, const FieldTensor& matrix) {
  FieldTensor result = closed(algebra, matrix, true);
  if (result.rank() < matrix.rank()) return result;
  throw InputError(
      "tr needs a matrix in flavour, SU(2) or colour. A gauge field is a list of components: its "
      "matrix is T[a] G[a, mu, nu] or tau[k]/2 W[k, mu, nu]");
}

bool is_one_of(const std::string& name, std::initializer_list<std::string_view> names) {
  return std::ranges::find(names, name) != names.end();
}

}  // namespace

FieldTensor Expansion::call(const Node& node, const Context& context) {
  if (is_users(node, context) && context.argument(node.text) == nullptr)
    return abbreviation(node, context);
  const std::string& name = node.text;
  const Node& first = node.operands[0];
  if (name == "diag" && node.indices.empty()) return diagonal(node, context);
  if (const auto kind = derivative_named(node, context); kind && node.operands.size() == 1) {
    Context inner = context;
    inner.derivatives.push_back({*kind, fresh_index()});
    FieldTensor result = value(first, inner);
    for (OpenIndex& index : result.indices) {
      if (index.name.text == inner.derivatives.back().index) index.name = node.indices[0];
    }
    return with_traces(algebra_, std::move(result));
  }
  if (node.operands.size() == 1 && node.indices.empty()) {
    if (is_one_of(name, {"bar", "dagger", "conj", "C", "transpose", "re", "im"}))
      return conjugation(node, context);
    if (name == "tilde" || name == "dual") return tilde(node, context);
    if (name == "tr" || name == "Tr") return traced(algebra_, value(first, context));
    if (name == "kinetic") return kinetic_term(node, context);
    if (name == "slash" || name == "box") {
      const Word index{"mu_" + fresh_index(), node.place};
      const Node outer{Node::Kind::name, node.place, name == "box" ? "D" : "gamma", {index}};
      const Node inner{name == "box" ? Node::Kind::call : Node::Kind::indexed,
                       node.place,
                       name == "box" ? "D" : "",
                       {index},
                       node.operands};
      return product({&outer, &inner}, context);
    }
    if (name == "mass") {
      const Field& field = field_named(first, context);
      if (field.definition) throw InputError("mass takes a particle, not a multiplet");
      const auto particle = field.particle;
      const Expr mass = particle ? theory_.model.particles[*particle].mass : Expr(0);
      return constant(number_tensor(algebra_.coefficients().of(mass)), context);
    }
  }
  const bool is_root = name == "sqrt" && node.operands.size() == 1;
  if (!node.indices.empty() || (!is_root && !is_known_function(name, node.operands.size()))) {
    throw InputError(fmt::format(
        "{} is not a function of {} argument{}; a product needs a space or a * before the bracket",
        name, node.operands.size(), node.operands.size() == 1 ? "" : "s"));
  }
  std::vector<Expr> arguments;
  for (const Node& argument : node.operands)
    arguments.push_back(number(argument, context, "the argument of such a function"));
  const Expr result = is_root ? sqrt(arguments[0]) : Expr::call(name, arguments);
  return constant(number_tensor(algebra_.coefficients().of(result)), context);
}

FieldTensor Expansion::conjugation(const Node& node, const Context& context) {
  const std::string& name = node.text;
  FieldTensor tensor = value(node.operands[0], context);
  if ((name == "bar" || name == "C") && tensor.constant && tensor.shape == SpinorShape::scalar) {
    throw Mistake(node.operands[0].place, name +
                                              " takes a field, but this is a constant; in `sm` the "
                                              "charged leptons are electron, muon and tauon");
  }
  if (name == "bar") return transposed(algebra_.conjugate(tensor));
  if (name == "C") return algebra_.charge_conjugate(tensor);
  if (tensor.shape != SpinorShape::scalar) {
    throw InputError(fmt::format(
        "{} does not take a spinor: write bar(psi), C(psi), or bar(C(psi)) for psi^T C", name));
  }
  if (name == "dagger") return hermitian_conjugate(tensor, node.place);
  if (name == "transpose") return transposed(std::move(tensor));
  const FieldTensor conjugate = algebra_.conjugate(tensor);
  if (name == "conj") return conjugate;
  add_aligned(algebra_, tensor, algebra_.scaled(conjugate, name == "re" ? 1 : -1), node.place);
  return algebra_.scaled(tensor, name == "re" ? ex(1) / 2 : -GiNaC::I / 2);
}

/// eps conj(H) of a doublet, and eps[mu, nu, rho, sigma] F[rho, sigma]/2 of a field strength.
FieldTensor Expansion::tilde(const Node& node, const Context& context) {
  FieldTensor tensor = value(node.operands[0], context);
  std::vector<int> doublets;
  std::vector<int> lorentz;
  for (int k = 0; k < tensor.rank(); ++k) {
    const OpenIndex& index = tensor.indices[k];
    if (index.space.kind == Space::Kind::isospin && index.space.size == 2) doublets.push_back(k);
    if (index.space.kind == Space::Kind::lorentz && !index.name.text.starts_with('#'))
      lorentz.push_back(k);
  }
  if (node.text == "tilde" && !doublets.empty()) {
    tensor = algebra_.charge_conjugate(tensor);
    for (const int index : doublets) tensor = algebra_.acting(doublet_epsilon(), tensor, index);
    return tensor;
  }
  if (lorentz.size() != 2) {
    throw InputError(node.text == "tilde"
                         ? "tilde takes a doublet, or a tensor with two open Lorentz indices"
                         : "dual takes a tensor with two open Lorentz indices");
  }
  FieldTensor epsilon = algebra_.scaled(lorentz_epsilon(), GiNaC::numeric(1, 2));
  for (const int k : {0, 1}) epsilon.indices[k] = tensor.indices[lorentz[k]];
  return algebra_.product(epsilon, tensor, {{2, lorentz[0]}, {3, lorentz[1]}});
}

FieldTensor Expansion::diagonal(const Node& node, const Context& context) {
  const Space space{Space::Kind::list, static_cast<int>(node.operands.size())};
  FieldTensor matrix{{{space, OpenIndex::Side::column, true}, {space, OpenIndex::Side::row, true}}};
  for (int k = 0; k < space.size; ++k) {
    const Expr entry = number(node.operands[k], context, "an entry of diag");
    matrix.add_term({k, k}, {}, algebra_.coefficients().of(entry));
  }
  return constant(std::move(matrix), context);
}

FieldTensor Expansion::kinetic_term(const Node& node, const Context& context) {
  const Field& field = field_named(node.operands[0], context);
  FieldTensor plain_field = plain().fields_.value(field);
  const auto rank = std::ranges::count_if(plain_field.indices, [](const OpenIndex& index) {
    return index.space.kind == Space::Kind::lorentz;
  });
  const bool fermion = plain_field.shape == SpinorShape::column;
  if (rank > (fermion ? 0 : 2)) throw InputError("kinetic knows the spins 0, 1/2, 1 and 2");
  const bool is_matrix = std::ranges::any_of(plain_field.indices, &OpenIndex::of_matrix);
  const FieldTensor conjugate = algebra_.charge_conjugate(plain_field);
  algebra_.add(plain_field, is_matrix ? transposed(conjugate) : conjugate, -1);
  const Node mass = field.definition
                        ? Node{Node::Kind::number, node.place, "0"}
                        : Node{Node::Kind::call, node.place, "mass", {}, node.operands};
  const Arguments arguments{{{"X", node.operands.data()}, {"M", &mass}}, context.arguments};
  const FieldTensor term = closed(
      algebra_, value(free_lagrangian(rank, fermion), {&arguments, context.derivatives}), true);
  return plain_field.components.empty() ? algebra_.scaled(term, GiNaC::numeric(1, 2)) : term;
}

}  // namespace helicheck::lag
