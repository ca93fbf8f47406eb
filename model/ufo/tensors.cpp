#include "model/ufo/tensors.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "base/ascii.h"
#include "base/error.h"
#include "base/limits.h"
#include "base/text.h"
#include "model/formula_parser.h"

namespace helicheck::ufo {
namespace {

/// Put before an opening bracket, it makes the parser keep the bracket as a call.
constexpr std::string_view bracket_mark = "_";

void require_moderate_sum(std::size_t terms, std::size_t factors) {
  constexpr std::size_t most_factors = 40;
  if (terms <= limits::structure_terms && factors <= most_factors) return;
  throw InputError(fmt::format("a structure is beyond the limit of {} terms of {} factors",
                               limits::structure_terms, most_factors));
}

std::string with_numbered_indices(std::string_view text) {
  std::string plain;
  std::map<std::string_view, int> named;
  bool quoted = false;
  const std::string single_quoted = replaced(text, "\"", "'");
  for (const std::string_view piece : split(single_quoted, '\'')) {
    if (quoted) {
      const auto next = FreshIndices::lowest_of_a_file + 1 + std::ssize(named);
      plain += std::to_string(named.emplace(piece, next).first->second);
    } else {
      plain += piece;
    }
    quoted = !quoted;
  }
  return plain;
}

std::string with_marked_brackets(std::string_view text) {
  std::string marked;
  std::string word;
  bool word_ended = false;
  for (const char letter : text) {
    if (letter == '(') {
      const bool is_keyword =
          word == "if" || word == "else" || word == "and" || word == "or" || word == "not";
      if (word.empty() || is_keyword) marked.append(" ").append(bracket_mark);
      if (word == "sqrt" || word == "pow") {
        marked.erase(marked.find_last_not_of(" \t\n") + 1).append(bracket_mark);
      }
    }
    marked += letter;
    if (ascii::is_space(letter)) {
      word_ended = true;
      continue;
    }
    if (word_ended || !in_name(letter)) word.clear();
    if (in_name(letter)) word += letter;
    word_ended = false;
  }
  return marked;
}

Expr with_powers_restored(const Expr& expr) {
  std::vector<Expr> operands;
  operands.reserve(expr.operands().size());
  for (const Expr& operand : expr.operands()) operands.push_back(with_powers_restored(operand));
  if (expr.kind() == Expr::Kind::call) {
    const std::size_t count = operands.size();
    if (expr.name() == "sqrt_" && count == 1) return bracket(sqrt(bracket(operands[0])));
    if (expr.name() == "pow_" && count == 2) return bracket(pow(bracket(operands[0]), operands[1]));
    if (is_bracket(expr)) return bracket(operands[0]);
  }
  return with_operands(expr, std::move(operands));
}

}  // namespace

Expr parse_structure(std::string_view text, const std::string& place) {
  const std::string plain = with_numbered_indices(text);
  // The marks would shift the column that an error names.
  parse_formula(plain, place, Dialect::python);
  return with_powers_restored(parse_formula(with_marked_brackets(plain), place, Dialect::python));
}

Expr bracket(const Expr& content) {
  if (content.operands().empty() || is_bracket(content)) return content;
  return Expr::call(std::string(bracket_mark), {content});
}

bool is_bracket(const Expr& expr) {
  return expr.kind() == Expr::Kind::call && expr.name() == bracket_mark &&
         expr.operands().size() == 1;
}

Expr without_brackets(const Expr& expr) {
  if (is_bracket(expr)) return without_brackets(expr.operands()[0]);
  std::vector<Expr> operands;
  operands.reserve(expr.operands().size());
  for (const Expr& operand : expr.operands()) operands.push_back(without_brackets(operand));
  return with_operands(expr, std::move(operands));
}

Tensor tensor_of(const Expr& call) {
  Tensor tensor{call.name(), {}};
  for (const Expr& operand : call.operands()) {
    const auto index = operand.integer();
    if (!index) {
      throw MalformedStructure(
          fmt::format("an index of {} is not a whole number", quoted_text(call.name())));
    }
    if (*index <= FreshIndices::lowest_of_a_file || *index >= -FreshIndices::lowest_of_a_file) {
      throw MalformedStructure("an index is out of range");
    }
    tensor.indices.push_back(static_cast<int>(*index));
  }
  return tensor;
}

void add_to(TensorSum& sum, TensorSum more) {
  require_moderate_sum(sum.size() + more.size(), 0);
  std::ranges::move(more, std::back_inserter(sum));
}

TensorSum times(const TensorSum& a, const TensorSum& b) {
  TensorSum product;
  for (const TensorProduct& left : a) {
    for (const TensorProduct& right : b) {
      require_moderate_sum(a.size() * b.size(), left.tensors.size() + right.tensors.size());
      std::vector<Tensor>& tensors =
          product.emplace_back(TensorProduct{left.factor * right.factor, left.tensors}).tensors;
      tensors.insert(tensors.end(), right.tensors.begin(), right.tensors.end());
    }
  }
  return product;
}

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
    const std::string name =
        index < FreshIndices::lowest_of_a_file / 2 ? "that is summed" : std::to_string(index);
    throw MalformedStructure(fmt::format("the {} index {} stands {} in a term", kind, name,
                                         count == 1 ? "only once" : "too often"));
  }
}

}  // namespace helicheck::ufo
