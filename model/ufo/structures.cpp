#include "model/ufo/structures.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/error.h"
#include "base/limits.h"
#include "base/text.h"
#include "model/formula_parser.h"
#include "model/values.h"

namespace helicheck::ufo {
namespace {

using Legs = std::vector<const Particle*>;

/// Summed indices of our own making lie below all that a file may use.
constexpr int lowest_index = -1'000'000;

struct Tensor {
  std::string name;
  std::vector<int> indices;

  bool is(std::string_view wanted, std::size_t rank) const {
    return name == wanted && indices.size() == rank;
  }
};

struct Monomial {
  Expr factor = 1;
  std::vector<Tensor> tensors = {};
};
using Polynomial = std::vector<Monomial>;

bool has_tensor(const Expr& expr) {
  return (expr.kind() == Expr::Kind::call &&
          !is_known_function(expr.name(), expr.operands().size())) ||
         std::ranges::any_of(expr.operands(), has_tensor);
}

void require_moderate(std::size_t terms, std::size_t factors) {
  constexpr std::size_t most_factors = 40;
  if (terms <= limits::structure_terms && factors <= most_factors) return;
  throw InputError(fmt::format("a structure is beyond the limit of {} terms of {} factors",
                               limits::structure_terms, most_factors));
}

Polynomial times(const Polynomial& a, const Polynomial& b) {
  Polynomial product;
  for (const Monomial& left : a) {
    for (const Monomial& right : b) {
      require_moderate(a.size() * b.size(), left.tensors.size() + right.tensors.size());
      std::vector<Tensor>& tensors =
          product.emplace_back(Monomial{left.factor * right.factor, left.tensors}).tensors;
      tensors.insert(tensors.end(), right.tensors.begin(), right.tensors.end());
    }
  }
  return product;
}

/// Writes the matrices that are sums or products of others in terms of those.
class Expander {
 public:
  Polynomial expanded(const Expr& expr) {
    if (!has_tensor(expr)) return expr.is_zero() ? Polynomial{} : Polynomial{{expr}};
    const std::vector<Expr>& operands = expr.operands();
    if (expr.kind() == Expr::Kind::call) return elementary(tensor_of(expr));
    Polynomial result;
    if (expr.kind() == Expr::Kind::sum) {
      for (const Expr& term : operands) {
        std::ranges::move(expanded(term), std::back_inserter(result));
        require_moderate(result.size(), 0);
      }
      return result;
    }
    result.emplace_back();
    if (expr.kind() == Expr::Kind::product) {
      for (const Expr& factor : operands) result = times(result, expanded(factor));
      return result;
    }
    const auto power = operands[1].integer();
    if (!power || *power < 0) throw UnsupportedStructure("form factor");
    for (long i = 0; i < *power; ++i) result = times(result, expanded(operands[0]));
    return result;
  }

 private:
  static Tensor tensor_of(const Expr& call) {
    Tensor tensor{call.name(), {}};
    for (const Expr& operand : call.operands()) {
      const auto index = operand.integer();
      if (!index) throw UnsupportedStructure("form factor");
      if (std::labs(*index) >= -lowest_index) throw MalformedStructure("an index is out of range");
      tensor.indices.push_back(static_cast<int>(*index));
    }
    return tensor;
  }

  Polynomial elementary(const Tensor& tensor) {
    const std::vector<int>& at = tensor.indices;
    if (tensor.is("Gamma5", 2)) return {{1, {{"ProjP", at}}}, {-1, {{"ProjM", at}}}};
    if (tensor.is("IdentityL", 2)) return {{1, {{"Metric", at}}}};
    const int inner = --fresh_;
    if (tensor.is("PSlash", 3))
      return {{1, {{"P", {inner, at[2]}}, {"Gamma", {inner, at[0], at[1]}}}}};
    if (!tensor.is("Sigma", 4)) return {{1, {tensor}}};
    const auto pair = [&](int mu, int nu) {
      return std::vector<Tensor>{{"Gamma", {mu, at[2], inner}}, {"Gamma", {nu, inner, at[3]}}};
    };
    return {{Expr::i() / 4, pair(at[0], at[1])}, {-Expr::i() / 4, pair(at[1], at[0])}};
  }

  int fresh_ = lowest_index;
};

/// Each of the `open` indices must stand once, and each negative one twice.
void require_paired(const std::vector<int>& indices, const std::vector<int>& open,
                    std::string_view kind) {
  for (const int index : open) {
    if (std::ranges::count(indices, index) == 0) {
      throw MalformedStructure(fmt::format("a term lacks the {} index {}", kind, index));
    }
  }
  for (const int index : indices) {
    if (index >= 0 && std::ranges::count(open, index) == 0) {
      throw MalformedStructure(fmt::format("no leg has the {} index {}", kind, index));
    }
    const auto count = std::ranges::count(indices, index);
    if (count == (index < 0 ? 2 : 1)) continue;
    throw MalformedStructure(fmt::format("the {} index {} stands {} in a term", kind, index,
                                         count == 1 ? "only once" : "too often"));
  }
}

/// Turns one product of tensors into a LorentzTerm.
class TermBuilder {
 public:
  TermBuilder(const std::vector<Tensor>& tensors, const Legs& legs) : legs_(legs) {
    for (const Tensor& tensor : tensors) sort_in(tensor);
    require_paired(lorentz_indices_, open_indices(false), "Lorentz");
    require_paired(spinor_indices_, open_indices(true), "spinor");
    const bool has_chain = !matrices_.empty();
    if (has_chain) follow_fermion_line();
    contract();
    for (int leg = 0; leg < std::ssize(legs); ++leg) {
      if (legs[leg]->is_fermion()) (legs[leg]->is_antifermion() ? chain_.row : chain_.column) = leg;
    }
    if (has_chain) term_.chains.push_back(chain_);
  }

  const LorentzTerm& term() const { return term_; }

 private:
  std::vector<int> open_indices(bool spinor) const {
    std::vector<int> open;
    for (int leg = 1; leg <= std::ssize(legs_); ++leg) {
      const Spin spin = legs_[leg - 1]->spin;
      if (spin == (spinor ? Spin::fermion : Spin::vector)) open.push_back(leg);
      if (spin == Spin::tensor && !spinor) open.insert(open.end(), {1000 + leg, 2000 + leg});
    }
    return open;
  }

  static Slot slot(int index) {
    if (index < 0) return Slot::dummy(-index);
    return Slot::index(index % 1000 - 1, index > 2000 ? 1 : 0);
  }

  Slot counted_slot(int index) {
    lorentz_indices_.push_back(index);
    return slot(index);
  }

  void sort_in(const Tensor& tensor) {
    const std::vector<int>& at = tensor.indices;
    if (tensor.is("Metric", 2)) {
      term_.dots.push_back({counted_slot(at[0]), counted_slot(at[1])});
    } else if (tensor.is("P", 2)) {
      if (at[1] < 1 || at[1] > std::ssize(legs_)) {
        throw MalformedStructure(fmt::format("there is no leg {} to have a momentum", at[1]));
      }
      term_.dots.push_back({counted_slot(at[0]), Slot::momentum(at[1] - 1)});
      term_.coefficient *= -1;
    } else if (tensor.is("Epsilon", 4)) {
      term_.epsilons.push_back(
          {counted_slot(at[0]), counted_slot(at[1]), counted_slot(at[2]), counted_slot(at[3])});
    } else if (tensor.is("Gamma", 3) || tensor.is("Identity", 2) || tensor.is("ProjM", 2) ||
               tensor.is("ProjP", 2)) {
      if (tensor.name == "Gamma") lorentz_indices_.push_back(at[0]);
      spinor_indices_.insert(spinor_indices_.end(), at.end() - 2, at.end());
      matrices_.push_back(tensor);
    } else {
      throw UnsupportedStructure(fmt::format("{} with {} arguments in a Lorentz structure",
                                             quoted_text(tensor.name), at.size()));
    }
  }

  static int row_of(const Tensor& matrix) { return matrix.indices.end()[-2]; }

  /// Multiplies the matrices from the row leg to the column leg, moving projectors to the right.
  void follow_fermion_line() {
    auto next = std::ranges::find_if(matrices_, [](const Tensor& m) { return row_of(m) > 0; });
    const bool against_flow =
        next != matrices_.end() && !legs_[row_of(*next) - 1]->is_antifermion();
    while (next != matrices_.end()) {
      multiply(*next);
      const int column = next->indices.back();
      matrices_.erase(next);
      next = column > 0 ? matrices_.end() : std::ranges::find(matrices_, column, row_of);
    }
    if (!matrices_.empty()) throw UnsupportedStructure("a transposed or traced Dirac matrix");
    if (!against_flow) return;
    // C Gamma^T C^-1: the file's field is the conjugate of the one with the positive code.
    std::ranges::reverse(chain_.gammas);
    if (chain_.gammas.size() % 2 == 0) return;
    term_.coefficient *= -1;
    flip_chirality();
  }

  void flip_chirality() {
    if (chain_.chirality == Chirality::both) return;
    chain_.chirality = chain_.chirality == Chirality::left ? Chirality::right : Chirality::left;
  }

  void multiply(const Tensor& matrix) {
    if (matrix.name == "Gamma") {
      chain_.gammas.push_back(slot(matrix.indices[0]));
      flip_chirality();
    } else if (matrix.name != "Identity") {
      const Chirality projector = matrix.name == "ProjM" ? Chirality::left : Chirality::right;
      if (chain_.chirality != Chirality::both && chain_.chirality != projector)
        term_.coefficient = 0;
      chain_.chirality = projector;
    }
  }

  /// Sums each index that a metric or a momentum carries.
  void contract() {
    const auto is_dummy = [](const Slot& slot) { return slot.kind == Slot::Kind::dummy; };
    for (std::size_t i = 0; i < term_.dots.size();) {
      auto [summed, other] = term_.dots[i];
      if (!is_dummy(summed)) std::swap(summed, other);
      if (!is_dummy(summed)) {
        ++i;
        continue;
      }
      term_.dots.erase(term_.dots.begin() + static_cast<std::ptrdiff_t>(i));
      if (summed == other) term_.coefficient *= 4;
      for (auto& dot : term_.dots) std::ranges::replace(dot, summed, other);
      for (auto& epsilon : term_.epsilons) std::ranges::replace(epsilon, summed, other);
      std::ranges::replace(chain_.gammas, summed, other);
    }
    std::map<int, int> numbers;
    const auto renumber = [&](Slot& slot) {
      if (is_dummy(slot)) slot.number = numbers.emplace(slot.number, numbers.size()).first->second;
    };
    for (auto& epsilon : term_.epsilons) std::ranges::for_each(epsilon, renumber);
    std::ranges::for_each(chain_.gammas, renumber);
  }

  const Legs& legs_;
  LorentzTerm term_;
  DiracChain chain_;
  std::vector<Tensor> matrices_;
  std::vector<int> lorentz_indices_;
  std::vector<int> spinor_indices_;
};

/// Turns one product of colour tensors into a ColourStructure.
class ColourBuilder {
 public:
  ColourBuilder(const std::vector<Tensor>& tensors, const Legs& legs) : legs_(legs) {
    std::vector<int> indices;
    std::vector<int> open;
    for (const Tensor& tensor : tensors) {
      require_known(tensor);
      indices.insert(indices.end(), tensor.indices.begin(), tensor.indices.end());
    }
    for (int leg = 1; leg <= std::ssize(legs); ++leg) {
      if (legs[leg - 1]->colour != 1) open.push_back(leg);
    }
    require_paired(indices, open, "colour");
    for (Tensor& tensor : without_summed_deltas(tensors)) add(std::move(tensor));
  }

  const ColourStructure& structure() const { return structure_; }

 private:
  static void require_known(const Tensor& tensor) {
    if (tensor.is("Identity", 2) || tensor.is("T", 3) || tensor.is("f", 3) || tensor.is("d", 3))
      return;
    throw UnsupportedStructure("the colour tensor " + quoted_text(tensor.name));
  }

  static std::vector<Tensor> without_summed_deltas(std::vector<Tensor> tensors) {
    for (auto delta = tensors.begin(); delta != tensors.end();) {
      const auto [summed, other] = std::ranges::minmax(delta->indices);
      if (delta->name != "Identity" || summed > 0) {
        ++delta;
        continue;
      }
      if (summed == other) throw UnsupportedStructure("the trace of a colour Identity");
      delta = tensors.erase(delta);
      for (Tensor& tensor : tensors) std::ranges::replace(tensor.indices, summed, other);
    }
    return tensors;
  }

  void add(Tensor tensor) {
    using enum ColourFactor::Kind;
    std::vector<int>& at = tensor.indices;
    if (tensor.name == "T") return add(t, at, {8, -3, 3});
    if (tensor.name != "Identity") return add(tensor.name == "f" ? f : d, at, {8, 8, 8});
    const int colour = legs_[at[0] - 1]->colour;
    if (colour == 8) return add(octet_delta, at, {8, 8});
    if (colour == 3) std::swap(at[0], at[1]);
    add(triplet_delta, at, {-3, 3});
  }

  void add(ColourFactor::Kind kind, std::vector<int> indices, const std::vector<int>& colours) {
    for (std::size_t i = 0; i < indices.size(); ++i) {
      const int index = indices[i];
      // The second place of a summed index must be the conjugate of its first.
      const int conjugate = colours[i] == 8 ? 8 : -colours[i];
      const auto [summed, is_first] =
          summed_.emplace(index, std::pair(conjugate, -1 - std::ssize(summed_)));
      const bool fits = index > 0 ? legs_[index - 1]->colour == colours[i]
                                  : is_first || summed->second.first == colours[i];
      if (!fits) {
        throw MalformedStructure(fmt::format(
            "the colour index {} stands in the place of another representation", index));
      }
      indices[i] = index > 0 ? index - 1 : summed->second.second;
    }
    structure_.push_back({kind, std::move(indices)});
  }

  const Legs& legs_;
  /// By the index of the file: the representation that it must meet, and our index.
  std::map<int, std::pair<int, int>> summed_;
  ColourStructure structure_;
};

Rational rational_part(const Expr& factor) {
  const Expr& first = factor.kind() == Expr::Kind::product ? factor.operands()[0] : factor;
  return first.is_number() ? first.number() : 1;
}

}  // namespace

Expr parse_structure(std::string_view text, const std::string& place) {
  std::string plain;
  std::map<std::string_view, int> named;
  bool quoted = false;
  const std::string single_quoted = replaced(text, "\"", "'");
  for (const std::string_view piece : split(single_quoted, '\'')) {
    if (quoted) {
      plain +=
          std::to_string(named.emplace(piece, lowest_index + 1 + std::ssize(named)).first->second);
    } else {
      plain += piece;
    }
    quoted = !quoted;
  }
  return parse_formula(plain, place, Dialect::python);
}

std::vector<Scaled<LorentzStructure>> to_lorentz(const Expr& structure, const Legs& legs) {
  std::vector<Scaled<LorentzStructure>> parts;
  std::map<std::string, std::size_t> part_of_factor;
  for (const Monomial& monomial : Expander().expanded(structure)) {
    LorentzTerm term = TermBuilder(monomial.tensors, legs).term();
    const Rational number = rational_part(monomial.factor);
    term.coefficient *= number;
    if (term.coefficient == 0) continue;
    const Expr factor = monomial.factor / number;
    const auto [part, is_new] = part_of_factor.emplace(to_string(factor), parts.size());
    if (is_new) parts.push_back({factor, {}});
    parts[part->second].structure.push_back(std::move(term));
  }
  return parts;
}

std::vector<Scaled<ColourStructure>> to_colour(const Expr& structure, const Legs& legs) {
  std::vector<Scaled<ColourStructure>> parts;
  for (const Monomial& monomial : Expander().expanded(structure)) {
    parts.push_back({monomial.factor, ColourBuilder(monomial.tensors, legs).structure()});
  }
  return parts;
}

}  // namespace helicheck::ufo
