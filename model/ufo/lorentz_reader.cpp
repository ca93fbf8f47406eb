// A Lorentz structure is multiplied out into products of tensors. What is no polynomial in them,
// such as a denominator or the argument of a function, must be a scalar: it becomes a formula in
// the products of momenta, and ends in the form factor.
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <map>

#include "base/error.h"
#include "model/ufo/lorentz_terms.h"
#include "model/ufo/structures.h"

namespace helicheck::ufo {
namespace {

bool is_lorentz_tensor(const Expr& expr) {
  constexpr std::array<std::string_view, 12> names{"Metric", "IdentityL", "P",     "Epsilon",
                                                   "Gamma",  "Gamma5",    "Sigma", "PSlash",
                                                   "ProjM",  "ProjP",     "C",     "Identity"};
  return expr.kind() == Expr::Kind::call && std::ranges::count(names, expr.name()) != 0;
}

bool has_lorentz_tensor(const Expr& expr) {
  return is_lorentz_tensor(expr) || std::ranges::any_of(expr.operands(), has_lorentz_tensor);
}

/// How often each Lorentz index stands in a product.
std::map<int, int> index_counts(TensorProduct& product) {
  std::map<int, int> counts;
  for (Tensor& tensor : product.tensors) {
    for (const int index : lorentz_indices(tensor)) ++counts[index];
  }
  return counts;
}

bool has_open_index(TensorSum sum) {
  return std::ranges::any_of(sum, [](TensorProduct& product) {
    return std::ranges::any_of(index_counts(product),
                               [](const auto& entry) { return entry.second == 1; });
  });
}

class LorentzReader {
 public:
  LorentzReader(const IncomingLegs& legs, const FormulaReader& formulas)
      : legs_(legs), formulas_(formulas) {}

  std::vector<ScaledTerm> terms(const Expr& structure) {
    return terms_of(expanded(structure), OpenIndices::of_all_legs);
  }

  Expr scalar(const Expr& expr) {
    if (is_bracket(expr)) return scalar(expr.operands()[0]);
    const bool is_function = expr.kind() == Expr::Kind::call && !is_lorentz_tensor(expr);
    if (!is_function && has_lorentz_tensor(expr)) return formula_of(expanded(expr));
    if (expr.kind() == Expr::Kind::symbol) return formulas_.symbol(expr.name());
    std::vector<Expr> operands;
    operands.reserve(expr.operands().size());
    for (const Expr& operand : expr.operands()) operands.push_back(scalar(operand));
    return is_function ? function_of(expr.name(), operands)
                       : with_operands(expr, std::move(operands));
  }

 private:
  TensorSum expanded(const Expr& expr) {
    const std::vector<Expr>& operands = expr.operands();
    if (is_lorentz_tensor(expr)) return elementary(tensor_of(expr));
    if (!has_lorentz_tensor(expr) || (expr.kind() == Expr::Kind::call && !is_bracket(expr))) {
      const Expr value = scalar(expr);
      return value.is_zero() ? TensorSum{} : TensorSum{{value}};
    }
    if (is_bracket(expr)) return with_own_summed_indices(expanded(operands[0]));
    if (expr.kind() == Expr::Kind::power) return raised(operands[0], scalar(operands[1]));
    TensorSum result;
    if (expr.kind() == Expr::Kind::sum) {
      for (const Expr& term : operands) add_to(result, expanded(term));
      return result;
    }
    result.emplace_back();
    for (const Expr& factor : operands) result = times(result, expanded(factor));
    return result;
  }

  /// The square of a vector, as in P(-1,2)**2, is its product with itself.
  TensorSum raised(const Expr& base, const Expr& exponent) {
    const auto square = [&] {
      return with_own_summed_indices(times(expanded(base), expanded(base)));
    };
    const auto power = exponent.integer();
    if (power && *power >= 0) {
      TensorSum result = *power % 2 == 0 ? TensorSum{{}} : expanded(base);
      for (long done = 1; done < *power; done += 2) result = times(result, square());
      return result;
    }
    TensorSum sum = expanded(base);
    if (power && *power % 2 == 0 && has_open_index(sum)) {
      return {{pow(formula_of(square()), Rational(*power / 2))}};
    }
    return {{pow(formula_of(std::move(sum)), exponent)}};
  }

  /// An index that is summed within a bracket may be used again outside.
  TensorSum with_own_summed_indices(TensorSum sum) {
    for (TensorProduct& product : sum) {
      for (const auto& [index, count] : index_counts(product)) {
        if (index >= 0 || count != 2) continue;
        const int own = fresh_.next();
        for (Tensor& tensor : product.tensors)
          std::ranges::replace(lorentz_indices(tensor), index, own);
      }
    }
    return sum;
  }

  /// Writes the matrices that are sums or products of others in terms of those.
  TensorSum elementary(const Tensor& tensor) {
    const std::vector<int>& at = tensor.indices;
    if (tensor.is("Gamma5", 2)) return {{1, {{"ProjP", at}}}, {-1, {{"ProjM", at}}}};
    if (tensor.is("IdentityL", 2)) return {{1, {{"Metric", at}}}};
    const int inner = fresh_.next();
    if (tensor.is("PSlash", 3))
      return {{1, {{"P", {inner, at[2]}}, {"Gamma", {inner, at[0], at[1]}}}}};
    if (!tensor.is("Sigma", 4)) return {{1, {tensor}}};
    const auto pair = [&](int mu, int nu) {
      return std::vector<Tensor>{{"Gamma", {mu, at[2], inner}}, {"Gamma", {nu, inner, at[3]}}};
    };
    return {{Expr::i() / 4, pair(at[0], at[1])}, {-Expr::i() / 4, pair(at[1], at[0])}};
  }

  std::vector<ScaledTerm> terms_of(TensorSum sum, OpenIndices open) {
    std::vector<ScaledTerm> result;
    for (TensorProduct& product : sum) {
      std::ranges::move(contracted(std::move(product), legs_, open, fresh_),
                        std::back_inserter(result));
    }
    return result;
  }

  Expr formula_of(TensorSum sum) {
    std::vector<Expr> summands;
    for (const ScaledTerm& scaled : terms_of(std::move(sum), OpenIndices::none)) {
      if (!scaled.term.epsilons.empty())
        throw UnsupportedStructure("Epsilon in a denominator or in the argument of a function");
      std::vector<Expr> factors{scaled.factor, scaled.term.coefficient};
      for (const auto& [a, b] : scaled.term.dots)
        factors.push_back(momentum_product(a.number, b.number));
      summands.push_back(Expr::product(factors));
    }
    return Expr::sum(summands);
  }

  Expr function_of(const std::string& name, const std::vector<Expr>& operands) const {
    if (name == "Mass" || name == "Width" || name == "OverMass2") {
      const long leg = operands.size() == 1 ? operands[0].integer().value_or(0) : 0;
      if (leg < 1 || leg > std::ssize(legs_)) throw MalformedStructure(name + " names no leg");
      return property_of(*legs_[leg - 1], name);
    }
    if (const auto value = formulas_.call(name, operands)) return *value;
    throw UnsupportedStructure(fmt::format(
        "the form factor {} is not in the model's Python files, and Fortran is not read",
        quoted_text(name)));
  }

  static Expr property_of(const Particle& particle, const std::string& name) {
    const Expr& mass = particle.mass;
    if (name == "Mass" || mass.is_zero()) return mass;
    if (name == "OverMass2") return Expr::call("if", {mass, pow(mass, -2), 0});
    // MadGraph gives a width the sign of its mass, which keeps their product positive.
    if (!particle.is_fermion()) return particle.width;
    return Expr::call("if", {Expr::call("<", {mass, 0}), -1, 1}) * particle.width;
  }

  const IncomingLegs& legs_;
  const FormulaReader& formulas_;
  FreshIndices fresh_;
};

/// The sign of the permutation that lists the fermions as row, column, row ..., with the row of
/// each chain on an even leg of the file.
int sign_of_pairing(const LorentzTerm& term) {
  std::vector<int> order;
  for (const DiracChain& chain : term.chains) {
    const bool turned = chain.row % 2 == 0 && chain.column % 2 != 0;
    order.insert(order.end(),
                 {turned ? chain.column : chain.row, turned ? chain.row : chain.column});
  }
  return sorting_sign(order);
}

}  // namespace

LorentzReading read_lorentz(const Expr& structure, const IncomingLegs& legs,
                            const FormulaReader& formulas) {
  LorentzReading reading;
  std::map<std::string, std::size_t> part_of_factor;
  std::optional<int> first_sign;
  for (ScaledTerm& scaled : LorentzReader(legs, formulas).terms(structure)) {
    if (scaled.had_lone_c) {
      reading.remarks.insert(
          "a lone C is read as part of a spinor, as in psi^T C psi; MadGraph's result for it is "
          "not Lorentz invariant");
    }
    const int sign = scaled.term.chains.size() > 1 ? sign_of_pairing(scaled.term) : 1;
    if (!first_sign) first_sign = sign;
    if (sign != *first_sign) {
      scaled.term.coefficient *= -1;
      reading.remarks.insert(
          "its terms pair the fermions differently; as in MadGraph, all get the sign of the first "
          "pairing");
    }
    const bool is_product = scaled.factor.kind() == Expr::Kind::product;
    Expr factor = 1;
    Expr form_factor = 1;
    for (const Expr& piece : is_product ? scaled.factor.operands() : std::vector{scaled.factor}) {
      if (piece.is_number()) {
        scaled.term.coefficient *= piece.number();
      } else {
        Expr& product = has_momenta(piece) ? form_factor : factor;
        product = product * piece;
      }
    }
    if (scaled.term.coefficient == 0) continue;
    const auto [part, is_new] =
        part_of_factor.emplace(to_string(factor * form_factor), reading.parts.size());
    if (is_new) reading.parts.push_back({factor, form_factor, {}});
    reading.parts[part->second].structure.push_back(std::move(scaled.term));
  }
  return reading;
}

Expr read_lorentz_scalar(const Expr& structure, const IncomingLegs& legs,
                         const FormulaReader& formulas) {
  return LorentzReader(legs, formulas).scalar(structure);
}

}  // namespace helicheck::ufo
