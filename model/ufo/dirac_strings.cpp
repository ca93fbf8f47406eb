#include "model/ufo/dirac_strings.h"

#include <algorithm>
#include <span>

namespace helicheck::ufo {
namespace {

int row_of(const Tensor& matrix) { return matrix.indices.end()[-2]; }
int column_of(const Tensor& matrix) { return matrix.indices.back(); }

struct OrientedMatrix {
  Tensor matrix;
  bool transposed = false;
};

/// Matrices in the order in which they are met on the way from one spinor index to another.
struct SpinorPath {
  int from = 0;
  int to = 0;
  std::vector<OrientedMatrix> steps = {};

  void turn_round() {
    std::swap(from, to);
    std::ranges::reverse(steps);
    for (OrientedMatrix& step : steps) step.transposed = !step.transposed;
  }
};

/// Takes out the matrices from the index `from` up to a leg, or until the path closes.
SpinorPath take_path(std::vector<Tensor>& matrices, int from) {
  SpinorPath path{from, from};
  do {
    const auto next = std::ranges::find_if(matrices, [&](const Tensor& matrix) {
      return row_of(matrix) == path.to || column_of(matrix) == path.to;
    });
    const bool transposed = row_of(*next) != path.to;
    path.to = transposed ? row_of(*next) : column_of(*next);
    path.steps.push_back({std::move(*next), transposed});
    matrices.erase(next);
  } while (path.to < 0 && path.to != from);
  return path;
}

/// sign * string, with each gamma transposed or none, times C if the string had a lone one.
struct ReducedPath {
  DiracString string;
  int sign = 1;
  bool transposed = false;
};

/// Moves each C and each projector to the right. Projectors are diagonal and commute with C.
ReducedPath reduced_path(const SpinorPath& path) {
  ReducedPath result{{path.from, path.to}};
  DiracString& string = result.string;
  for (const auto& [matrix, transposed] : path.steps) {
    if (matrix.name == "C") {
      if (transposed != string.had_lone_c) result.sign = -result.sign;
      string.had_lone_c = !string.had_lone_c;
    } else if (matrix.name == "Gamma") {
      if (string.had_lone_c) result.sign = -result.sign;
      const bool ends_transposed = transposed != string.had_lone_c;
      if (!string.gammas.empty() && ends_transposed != result.transposed) {
        throw MalformedStructure(
            "a transposed Gamma meets a plain one without a C, which is not Lorentz invariant");
      }
      result.transposed = ends_transposed;
      string.gammas.push_back(matrix.indices[0]);
      string.chirality = past_a_gamma(string.chirality);
    } else if (matrix.name != "Identity") {
      const Chirality projector = matrix.name == "ProjM" ? Chirality::left : Chirality::right;
      if (string.chirality == past_a_gamma(projector)) result.sign = 0;
      string.chirality = projector;
    }
  }
  return result;
}

/// A UFO has its rows on the even legs.
bool runs_as_usual(const SpinorPath& path) {
  return path.from % 2 != path.to % 2 ? path.from % 2 == 0 : path.from > path.to;
}

ReducedPath untransposed(SpinorPath path) {
  if (!runs_as_usual(path)) path.turn_round();
  ReducedPath result = reduced_path(path);
  if (!result.transposed) return result;
  if (result.string.had_lone_c) {
    // gamma^T C = -C gamma
    if (result.string.gammas.size() % 2 != 0) result.sign = -result.sign;
    return result;
  }
  path.turn_round();
  return reduced_path(path);
}

std::vector<int> prefixed(int first, std::span<const int> rest) {
  std::vector<int> indices{first};
  indices.insert(indices.end(), rest.begin(), rest.end());
  return indices;
}

TensorSum plain_trace(const std::vector<int>& gammas) {
  if (gammas.empty()) return {{4}};
  TensorSum sum;
  for (std::size_t other = 1; other < gammas.size(); ++other) {
    std::vector<int> rest(gammas.begin() + 1, gammas.end());
    rest.erase(rest.begin() + static_cast<std::ptrdiff_t>(other) - 1);
    const Tensor metric{"Metric", {gammas[0], gammas[other]}};
    add_to(sum, times({{other % 2 == 1 ? 1 : -1, {metric}}}, plain_trace(rest)));
  }
  return sum;
}

/// With gamma5 last, by a b c = (a.b) c - (a.c) b + (b.c) a + i epsilon(s,a,b,c) gamma^s gamma5.
TensorSum gamma5_trace(const std::vector<int>& gammas, FreshIndices& fresh) {
  if (gammas.size() < 4) return {};
  const int a = gammas[0];
  const int b = gammas[1];
  const int c = gammas[2];
  const int s = fresh.next();
  const auto rest = std::span(gammas).subspan(3);
  TensorSum sum =
      times({{-Expr::i(), {{"Epsilon", {s, a, b, c}}}}}, plain_trace(prefixed(s, rest)));
  add_to(sum, times({{1, {{"Metric", {a, b}}}}}, gamma5_trace(prefixed(c, rest), fresh)));
  add_to(sum, times({{-1, {{"Metric", {a, c}}}}}, gamma5_trace(prefixed(b, rest), fresh)));
  add_to(sum, times({{1, {{"Metric", {b, c}}}}}, gamma5_trace(prefixed(a, rest), fresh)));
  return sum;
}

TensorSum trace_of(const DiracString& string, FreshIndices& fresh) {
  if (string.had_lone_c) throw MalformedStructure("a trace with one C is not Lorentz invariant");
  if (string.gammas.size() % 2 != 0) return {};
  TensorSum plain = plain_trace(string.gammas);
  if (string.chirality == Chirality::both) return plain;
  const int sign = string.chirality == Chirality::right ? 1 : -1;
  add_to(plain, times({{sign}}, gamma5_trace(string.gammas, fresh)));
  return times({{fraction(1, 2)}}, plain);
}

}  // namespace

bool is_dirac_matrix(const Tensor& tensor) {
  return tensor.is("Gamma", 3) || tensor.is("Identity", 2) || tensor.is("ProjM", 2) ||
         tensor.is("ProjP", 2) || tensor.is("C", 2);
}

DiracProduct multiplied(std::vector<Tensor> matrices, FreshIndices& fresh) {
  DiracProduct product{{}, {{}}};
  const auto outermost = [](const Tensor& m) { return std::max(row_of(m), column_of(m)); };
  while (!matrices.empty()) {
    const int from = outermost(*std::ranges::max_element(matrices, {}, outermost));
    const ReducedPath path = untransposed(take_path(matrices, from));
    if (path.sign == 0) return {};
    if (path.sign < 0) product.factor = times({{-1}}, product.factor);
    if (from > 0) {
      product.strings.insert(product.strings.begin(), path.string);
    } else {
      product.factor = times(product.factor, trace_of(path.string, fresh));
    }
  }
  return product;
}

}  // namespace helicheck::ufo
