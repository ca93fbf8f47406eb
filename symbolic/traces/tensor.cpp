#include "symbolic/traces/tensor.h"

#include <algorithm>
#include <cstring>
#include <utility>

#include "base/interrupt.h"
#include "symbolic/traces/epsilon_identities.h"

namespace helicheck {
namespace {

using labels::is_momentum;
using labels::is_sum_of_momenta;
using labels::leg_momenta;

bool replace_in_strings(GammaStrings& strings, Label index, Label by) {
  if (is_momentum(index)) return false;
  for (GammaString& string : strings) {
    const std::size_t position = string.gammas.find(index);
    if (position == Labels::npos) continue;
    string.gammas[position] = by;
    return true;
  }
  return false;
}

/// Removes the metric or momentum that carries `label`, if there is one, and gives its other end.
Label detach(Term& term, Label label) {
  if (is_momentum(label) || labels::is_dummy(label) || term.partner(label) == Label::none)
    return label;
  const Label other = std::exchange(term.partner(label), Label::none);
  if (!is_momentum(other)) term.partner(other) = Label::none;
  return other;
}

using Components = std::array<int, limits::trace_legs>;

/// The components of a momentum in the basis, with one of them removed for each vanishing momentum.
Components components_modulo(Label momentum, std::vector<Label> vanishing) {
  Components result{};
  if (vanishing.empty()) {
    for (const Label part : leg_momenta(momentum)) result[labels::leg_of(part)] = 1;
    return result;
  }
  const Label last = vanishing.back();
  vanishing.pop_back();
  result = components_modulo(momentum, vanishing);
  const Components zero = components_modulo(last, vanishing);
  const auto* pivot = std::ranges::find_if(zero, [](int c) { return std::abs(c) == 1; });
  if (pivot == zero.end()) return result;
  const int multiple = result[pivot - zero.begin()] * *pivot;
  for (std::size_t leg = 0; leg < result.size(); ++leg) result[leg] -= multiple * zero[leg];
  return result;
}

}  // namespace

bool operator<(const Term& a, const Term& b) {
  const int order = std::memcmp(a.partners.data(), b.partners.data(), a.partners.size());
  return order != 0 ? order < 0 : a.strings < b.strings;
}

void add_term(Tensor& sum, const Term& term, const Scalar& coefficient) {
  if (coefficient == 0) return;
  const auto [entry, is_new] = sum.try_emplace(term, coefficient);
  if (is_new) return;
  entry->second += coefficient;
  if (entry->second == 0) sum.erase(entry);
}

void add_multiple(Tensor& sum, const Tensor& tensor, const Scalar& factor) {
  if (factor == 0) return;
  for (const auto& [term, coefficient] : tensor) add_term(sum, term, coefficient * factor);
}

TensorAlgebra::TensorAlgebra(ScalarRecorder& recorder, std::vector<RealScalar> masses, int root)
    : recorder_(&recorder),
      masses_(std::move(masses)),
      root_(root),
      two_(number(2)),
      four_(number(4)),
      dots_(std::size_t{labels::momenta} * labels::momenta) {}

RealScalar TensorAlgebra::number(long numerator, long denominator) const {
  return recorder_->number(fraction(numerator, denominator));
}

Label TensorAlgebra::momentum(LegSet legs) const {
  const LegSet all = (LegSet{1} << masses_.size()) - 1;
  return labels::momentum((legs >> root_ & 1) != 0 ? all & ~legs : legs);
}

RealScalar TensorAlgebra::dot(Label p, Label q) {
  if (p > q) std::swap(p, q);
  std::optional<RealScalar>& known =
      dots_[labels::position(p) * labels::momenta + labels::position(q)];
  if (known) return *known;
  if (p == q && p == momentum(LegSet{1} << root_)) {
    known = mass(root_) * mass(root_);
  } else if (is_sum_of_momenta(p) || is_sum_of_momenta(q)) {
    if (!is_sum_of_momenta(p)) std::swap(p, q);
    RealScalar sum;
    for (const Label part : leg_momenta(p)) sum += dot(part, q);
    known = sum;
  } else if (p == q) {
    known = mass(labels::leg_of(p)) * mass(labels::leg_of(p));
  } else {
    known = recorder_->input(
        {.kind = ScalarInput::Kind::dot, .legs = {labels::leg_of(p), labels::leg_of(q)}});
  }
  return *known;
}

RealScalar TensorAlgebra::join(Term& term, Label a, Label b) {
  a = detach(term, a);
  b = detach(term, b);
  if (is_momentum(a) && is_momentum(b)) return dot(a, b);
  if (a == b) return four_;
  if (!replace_in_strings(term.strings, a, b) && !replace_in_strings(term.strings, b, a)) {
    if (!is_momentum(a)) term.partner(a) = b;
    if (!is_momentum(b)) term.partner(b) = a;
  }
  return RealScalar(1);
}

Tensor TensorAlgebra::metric(Label a, Label b, const Scalar& coefficient) {
  Term term;
  const RealScalar factor = join(term, a, b);
  return {{term, coefficient * factor}};
}

Tensor TensorAlgebra::product(const Tensor& a, const Tensor& b) {
  Tensor result;
  Term term;
  for (const auto& [left, x] : a) {
    heed_interrupt();
    for (const auto& [right, y] : b) {
      term.partners = {};
      term.strings = left.strings;
      append_strings(term.strings, right.strings);
      RealScalar factor(link_strings(term.strings));
      const auto multiply = [&](Label p, Label q) { factor *= join(term, p, q); };
      left.for_each_metric(multiply);
      right.for_each_metric(multiply);
      name_dummies(term.strings);
      add_term(result, term, x * (y * factor));
    }
  }
  return result;
}

Term TensorAlgebra::anticommuted(Tensor& sum, const GammaStrings& strings, std::size_t which,
                                 std::size_t from, std::size_t to) {
  Term moved{.strings = strings};
  Labels& gammas = moved.strings[which].gammas;
  Term shorter;
  for (RealScalar factor = two_; from != to; factor = -factor) {
    const std::size_t next = from < to ? from + 1 : from - 1;
    shorter = moved;
    shorter.strings[which].gammas.erase(std::min(from, next), 2);
    const RealScalar a_dot_b = join(shorter, gammas[from], gammas[next]);
    add_ordered(sum, shorter, factor * a_dot_b);
    std::swap(gammas[from], gammas[next]);
    from = next;
  }
  return moved;
}

/// The steps that shorten a string come first, and sums of momenta are taken apart only after them.
std::optional<Tensor> TensorAlgebra::reordered(const GammaStrings& strings, std::size_t which) {
  const GammaString& string = strings[which];
  const Labels& gammas = string.gammas;
  Tensor sum;
  // An epsilon tensor that has lost two slots to an anticommutator is zero.
  if (string.is_trace() && gammas.size() < 4) return sum;
  // Moves a matrix, and puts a factor for the `count` matrices that start at its new place.
  const auto with_moved = [&](std::size_t from, std::size_t to, std::size_t count,
                              const RealScalar& factor) {
    Term term = anticommuted(sum, strings, which, from, to);
    term.strings[which].gammas.erase(to, count);
    add_ordered(sum, term, (from + to) % 2 == 0 ? factor : -factor);
    return std::move(sum);
  };

  for (std::size_t distance = 1; distance < gammas.size(); ++distance) {
    for (std::size_t k = 0; k + distance < gammas.size(); ++k) {
      const Label a = gammas[k];
      if (a == gammas[k + distance])
        return with_moved(k, k + distance - 1, 2, is_momentum(a) ? dot(a, a) : four_);
    }
  }
  // With incoming momenta the Dirac equation is wbar kslash = -m wbar at the row, and
  // kslash w = m w at the column.
  if (!string.is_trace()) {
    const int row = leg_of(string.row);
    const int column = leg_of(string.column);
    if (const std::size_t k = gammas.find(labels::leg_momentum(row)); k != Labels::npos)
      return with_moved(k, 0, 1, -mass(row));
    if (const std::size_t k = gammas.find(labels::leg_momentum(column)); k != Labels::npos)
      return with_moved(k, gammas.size() - 1, 1, string.gamma5 ? -mass(column) : mass(column));
  }
  if (const auto found = std::ranges::find_if(gammas, is_sum_of_momenta); found != gammas.end()) {
    Term term{.strings = strings};
    for (const Label part : leg_momenta(*found)) {
      term.strings[which].gammas[found - gammas.begin()] = part;
      add_ordered(sum, term, 1);
    }
    return sum;
  }
  const auto unsorted = std::ranges::is_sorted_until(gammas);
  if (unsorted == gammas.end()) return std::nullopt;
  const auto place = std::upper_bound(gammas.begin(), unsorted, *unsorted);
  return with_moved(unsorted - gammas.begin(), place - gammas.begin(), 0, RealScalar(1));
}

const Tensor& TensorAlgebra::ordered(const GammaStrings& strings) {
  return ordered_.of(strings, [&]() -> Tensor {
    auto fewer = with_epsilons_paired(strings, *this);
    if (!fewer) fewer = with_loop_opened(strings, *this);
    if (fewer) return ordered(*fewer);
    for (std::size_t which = 0; which < strings.size(); ++which) {
      if (auto sum = reordered(strings, which)) return std::move(*sum);
    }
    Term term{.strings = strings};
    name_dummies(term.strings);
    return {{term, number(1)}};
  });
}

void TensorAlgebra::add_ordered(Tensor& sum, const Term& term, const Scalar& coefficient) {
  if (term.strings.empty() || coefficient == 0) return add_term(sum, term, coefficient);
  Term merged;
  for (const auto& [part, factor] : ordered(term.strings)) {
    merged = part;
    // An index is in the strings or outside of them, so one of its two partners is none.
    for (std::size_t k = 0; k < merged.partners.size(); ++k)
      merged.partners[k] = std::max(merged.partners[k], term.partners[k]);
    add_term(sum, merged, coefficient * factor);
  }
}

Tensor TensorAlgebra::ordered(const Tensor& tensor) {
  Tensor result;
  for (const auto& [term, coefficient] : tensor) add_ordered(result, term, coefficient);
  return result;
}

Tensor TensorAlgebra::contracted(const Tensor& tensor, Label a, Label b) {
  Tensor result;
  Term joined;
  for (const auto& [term, coefficient] : tensor) {
    joined = term;
    const RealScalar factor = join(joined, a, b);
    add_ordered(result, joined, coefficient * factor);
  }
  return result;
}

Tensor TensorAlgebra::expanded(const Tensor& tensor, Label index,
                               const std::vector<Label>& vanishing) const {
  std::map<Label, std::vector<std::pair<Label, RealScalar>>> expansions;
  const auto expansion = [&](Label momentum) -> const auto& {
    const auto [entry, is_new] = expansions.try_emplace(momentum);
    if (!is_new) return entry->second;
    for (int leg = 0; const int component : components_modulo(momentum, vanishing)) {
      const Label part = labels::leg_momentum(leg++);
      if (component != 0) entry->second.emplace_back(part, number(component));
    }
    return entry->second;
  };
  Tensor result;
  Term part;
  for (const auto& [term, coefficient] : tensor) {
    const Label carrier = term.partner(index);
    if (!is_momentum(carrier)) {
      add_term(result, term, coefficient);
      continue;
    }
    part = term;
    for (const auto& [momentum, component] : expansion(carrier)) {
      part.partner(index) = momentum;
      add_term(result, part, coefficient * component);
    }
  }
  return result;
}

}  // namespace helicheck
