#include "symbolic/lagrangian/monomial.h"

#include <algorithm>
#include <span>
#include <tuple>
#include <utility>

#include "base/error.h"

namespace helicheck::lag {
namespace {

using Colour = ColourFactor::Kind;

Chirality flipped(Chirality chirality, std::size_t times) {
  return times % 2 == 0 ? chirality : past_a_gamma(chirality);
}

template <class T>
void append(std::vector<T>& to, const std::vector<T>& more) {
  to.insert(to.end(), more.begin(), more.end());
}

/// The trace of a delta; 0 for any other factor.
int states_of_delta(Colour kind) {
  if (kind == Colour::triplet_delta) return 3;
  if (kind == Colour::sextet_delta) return 6;
  return kind == Colour::octet_delta ? 8 : 0;
}

/// Carries out a delta that has been taken out of the monomial, and has a summed index.
long absorb_delta(Monomial& monomial, Label first, Label second, int trace) {
  if (first == second) return trace;
  for_each_label(monomial,
                 [from = std::min(first, second), to = std::max(first, second)](Label& label) {
                   if (label == from) label = to;
                 });
  return 1;
}

long absorb_deltas(Monomial& monomial) {
  long factor = 1;
  const auto scale = [&](long by) {
    if (factor > 1L << 56) throw InputError("a term has too many traces");
    factor *= by;
  };
  for (std::size_t k = monomial.metrics.size(); k-- > 0;) {
    const auto [first, second] = monomial.metrics[k];
    if (first > 0 && second > 0) continue;
    monomial.metrics.erase(monomial.metrics.begin() + static_cast<long>(k));
    scale(absorb_delta(monomial, first, second, 4));
  }
  for (std::size_t k = monomial.colour.size(); k-- > 0;) {
    const int trace = states_of_delta(monomial.colour[k].kind);
    const Label first = monomial.colour[k].indices[0];
    const Label second = monomial.colour[k].indices[1];
    if (trace == 0 || (first > 0 && second > 0)) continue;
    monomial.colour.erase(monomial.colour.begin() + static_cast<long>(k));
    scale(absorb_delta(monomial, first, second, trace));
  }
  return factor;
}

/// What can be said of a field without the names of its summed indices.
std::tuple<int, std::size_t, Label, Label, Label> outline(const FieldFactor& field) {
  const auto open = [](const std::vector<Label>& labels) {
    return labels.empty() ? no_label : std::max(std::ranges::max(labels), no_label);
  };
  return {field.particle, field.derivatives.size(), open(field.lorentz), open(field.derivatives),
          std::max(field.colour, no_label)};
}

Colour conjugate_kind(Colour kind) {
  if (kind == Colour::epsilon) return Colour::epsilon_bar;
  if (kind == Colour::epsilon_bar) return Colour::epsilon;
  if (kind == Colour::k6) return Colour::k6_bar;
  return kind == Colour::k6_bar ? Colour::k6 : kind;
}

}  // namespace

int field_count(const Monomial& monomial) {
  int count = 0;
  for_each_field(monomial, [&](const FieldFactor&) { ++count; });
  return count;
}

bool multiply(Monomial& left, const Monomial& right) {
  SpinorLine& line = left.unfinished;
  const SpinorLine& next = right.unfinished;
  line.chirality = flipped(line.chirality, next.gammas.size());
  if (next.chirality != Chirality::both) {
    if (line.chirality == flipped(next.chirality, 1)) return false;
    line.chirality = next.chirality;
  }
  append(line.gammas, next.gammas);
  if (next.row.exists()) line.row = next.row;
  if (next.column.exists()) line.column = next.column;
  if (line.row.exists() && line.column.exists()) left.bilinears.push_back(std::exchange(line, {}));
  append(left.bosons, right.bosons);
  append(left.bilinears, right.bilinears);
  append(left.metrics, right.metrics);
  append(left.epsilons, right.epsilons);
  append(left.colour, right.colour);
  return true;
}

int sort_indices(ColourFactor& factor) {
  const auto summed_last = [](int a, int b) {
    return std::pair(a < 0, std::abs(a)) < std::pair(b < 0, std::abs(b));
  };
  std::vector<int>& indices = factor.indices;
  switch (factor.kind) {
    case Colour::f:
    case Colour::epsilon:
    case Colour::epsilon_bar:
      return sort_antisymmetric(indices, summed_last);
    case Colour::d:
    case Colour::octet_delta:
      std::ranges::sort(indices, summed_last);
      break;
    case Colour::k6:
    case Colour::k6_bar:
      std::ranges::sort(std::span(indices).subspan(1), summed_last);
      break;
    case Colour::t:
    case Colour::t6:
      return indices[1] == indices[2] ? 0 : 1;
    case Colour::triplet_delta:
    case Colour::sextet_delta:
      break;
  }
  return 1;
}

long normalise(Monomial& monomial) {
  long factor = absorb_deltas(monomial);
  std::ranges::sort(monomial.bosons, {}, outline);
  std::ranges::sort(monomial.bilinears, {}, [](const SpinorLine& line) {
    return std::pair(outline(line.row), outline(line.column));
  });
  std::vector<Label> summed;
  for_each_label(monomial, [&](Label& label) {
    if (label > 0) return;
    const auto position = std::ranges::find(summed, label) - summed.begin();
    if (position == std::ssize(summed)) summed.push_back(label);
    label = -1 - static_cast<Label>(position);
  });
  for_each_field(monomial, [](FieldFactor& field) {
    if (field.lorentz.size() > 1) std::ranges::sort(field.lorentz);
    if (field.derivatives.size() > 1) std::ranges::sort(field.derivatives);
  });
  for (auto& metric : monomial.metrics) std::ranges::sort(metric);
  for (auto& epsilon : monomial.epsilons) factor *= sort_antisymmetric(epsilon);
  for (ColourFactor& colour : monomial.colour) factor *= sort_indices(colour);
  if (monomial.metrics.size() > 1) std::ranges::sort(monomial.metrics);
  if (monomial.epsilons.size() > 1) std::ranges::sort(monomial.epsilons);
  if (monomial.colour.size() > 1) std::ranges::sort(monomial.colour);
  return factor;
}

Monomial adjoint(Monomial monomial, const Model& model) {
  for_each_field(monomial,
                 [&](FieldFactor& field) { field.particle = model.antiparticle(field.particle); });
  const auto turn = [](SpinorLine& line) {
    std::swap(line.row, line.column);
    std::ranges::reverse(line.gammas);
    // The adjoint of PL is PR, which then has to pass the gamma matrices.
    line.chirality = flipped(line.chirality, line.gammas.size() + 1);
  };
  std::ranges::for_each(monomial.bilinears, turn);
  turn(monomial.unfinished);
  for (ColourFactor& factor : monomial.colour) {
    factor.kind = conjugate_kind(factor.kind);
    const bool is_matrix =
        states_of_delta(factor.kind) != 0 || factor.kind == Colour::t || factor.kind == Colour::t6;
    if (is_matrix) std::swap(factor.indices.back(), factor.indices[factor.indices.size() - 2]);
  }
  return monomial;
}

int reverse_unfinished_line(Monomial& monomial) {
  SpinorLine& line = monomial.unfinished;
  std::swap(line.row, line.column);
  std::ranges::reverse(line.gammas);
  line.chirality = flipped(line.chirality, line.gammas.size());
  return line.gammas.size() % 2 == 0 ? 1 : -1;
}

}  // namespace helicheck::lag
