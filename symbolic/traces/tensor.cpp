#include "symbolic/traces/tensor.h"

#include <algorithm>
#include <bit>
#include <cstring>

#include "base/error.h"
#include "symbolic/traces/epsilon_identities.h"

namespace helicheck {
namespace {

using labels::first_dummy;
using labels::first_index;
using labels::is_momentum;
using labels::none;

constexpr int label_count = 128;

Label checked_dummy(int label) {
  if (label >= label_count) throw Unsupported("a vertex has too many summed indices for traces");
  return static_cast<Label>(label);
}

bool is_composite(Label label) {
  return is_momentum(label) && !std::has_single_bit(static_cast<LegSet>(label));
}

int leg_of(Label momentum) { return std::countr_zero(static_cast<LegSet>(momentum)); }

bool replace_in_chains(GammaStrings& chains, Label index, Label by) {
  if (is_momentum(index)) return false;
  for (GammaString& chain : chains) {
    const std::size_t position = chain.gammas.find(index);
    if (position == std::string::npos) continue;
    chain.gammas[position] = by;
    return true;
  }
  return false;
}

/// Removes the metric or momentum that carries `label`, if there is one, and gives its other end.
Label detach(Term& term, Label label) {
  if (is_momentum(label) || label >= first_dummy || term.partner(label) == none) return label;
  const Label other = std::exchange(term.partner(label), none);
  if (!is_momentum(other)) term.partner(other) = none;
  return other;
}

/// Calls visit(a, b) once for each metric and each momentum with an open index.
template <class Visit>
void for_each_dot(const Term& term, const Visit& visit) {
  for (Label index = first_index; index < first_dummy; ++index) {
    const Label partner = term.partner(index);
    if (partner != none && partner < index) visit(index, partner);
  }
}

using Components = std::array<int, limits::trace_legs>;

/// The components of a momentum in the basis, with one of them removed for each vanishing momentum.
Components components_modulo(Label momentum, std::vector<Label> vanishing) {
  Components result{};
  if (vanishing.empty()) {
    for (const Label part : basis_momenta(momentum)) result[leg_of(part)] = 1;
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

std::size_t GammaStringsHash::operator()(const GammaStrings& chains) const {
  std::size_t hash = 0;
  const auto mix = [&](std::size_t value) { hash = hash * 1'000'003 + value; };
  for (const GammaString& chain : chains) {
    mix((chain.row * label_count + chain.column) * 2 + static_cast<int>(chain.gamma5));
    for (const unsigned char label : chain.gammas) mix(label);
  }
  return hash;
}

bool operator<(const Term& a, const Term& b) {
  const int order = std::memcmp(a.partners.data(), b.partners.data(), a.partners.size());
  return order != 0 ? order < 0 : a.chains < b.chains;
}

std::vector<Label> basis_momenta(Label sum) {
  std::vector<Label> parts;
  for (int rest = static_cast<unsigned char>(sum); rest != 0; rest &= rest - 1) {
    parts.push_back(labels::momentum(rest & -rest));
  }
  return parts;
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

void name_dummies(GammaStrings& chains) {
  if (chains.empty()) return;
  std::ranges::sort(chains);
  std::array<char, label_count> count{};
  for (const GammaString& chain : chains) {
    for (const unsigned char label : chain.gammas) ++count[label];
  }
  std::array<Label, label_count> name{};
  int next = first_dummy;
  for (GammaString& chain : chains) {
    for (Label& label : chain.gammas) {
      const auto old = static_cast<unsigned char>(label);
      if (is_momentum(label) || count[old] < 2) continue;
      if (name[old] == none) name[old] = checked_dummy(next++);
      label = name[old];
    }
  }
}

void append_chains(GammaStrings& chains, const GammaStrings& more) {
  int shift = 0;
  for (const GammaString& chain : chains) {
    for (const Label label : chain.gammas) shift = std::max(shift, label + 1 - first_dummy);
  }
  for (const GammaString& chain : more) {
    for (Label& label : chains.emplace_back(chain).gammas) {
      if (label >= first_dummy) label = checked_dummy(label + shift);
    }
  }
}

int link_chains(GammaStrings& chains) {
  for (GammaString& left : chains) {
    if (left.column == GammaString::closed) continue;
    const auto right = std::ranges::find(chains, left.column, &GammaString::row);
    if (right == chains.end()) continue;
    if (&*right == &left) {
      left.row = left.column = GammaString::closed;
      continue;
    }
    const int sign = left.gamma5 && right->gammas.size() % 2 == 1 ? -1 : 1;
    left.gammas += right->gammas;
    left.gamma5 = left.gamma5 != right->gamma5;
    left.column = right->column;
    chains.erase(right);
    return sign * link_chains(chains);
  }
  return 1;
}

TensorAlgebra::TensorAlgebra(ScalarRecorder& recorder, std::vector<RealScalar> masses, int root)
    : recorder_(&recorder),
      masses_(std::move(masses)),
      root_(root),
      two_(number(2)),
      four_(number(4)),
      dots_(first_index * first_index) {}

RealScalar TensorAlgebra::number(long numerator, long denominator) const {
  return recorder_->number(fraction(numerator, denominator));
}

Label TensorAlgebra::momentum(LegSet legs) const {
  const LegSet all = (LegSet{1} << masses_.size()) - 1;
  return labels::momentum((legs >> root_ & 1) != 0 ? all & ~legs : legs);
}

RealScalar TensorAlgebra::dot(Label p, Label q) {
  if (p > q) std::swap(p, q);
  std::optional<RealScalar>& known = dots_[p * first_index + q];
  if (known) return *known;
  if (p == q && p == momentum(LegSet{1} << root_)) {
    known = mass(root_) * mass(root_);
  } else if (is_composite(p) || is_composite(q)) {
    if (!is_composite(p)) std::swap(p, q);
    RealScalar sum;
    for (const Label part : basis_momenta(p)) sum += dot(part, q);
    known = sum;
  } else if (p == q) {
    known = mass(leg_of(p)) * mass(leg_of(p));
  } else {
    known = recorder_->input({.kind = ScalarInput::Kind::dot, .legs = {leg_of(p), leg_of(q)}});
  }
  return *known;
}

RealScalar TensorAlgebra::join(Term& term, Label a, Label b) {
  a = detach(term, a);
  b = detach(term, b);
  if (is_momentum(a) && is_momentum(b)) return dot(a, b);
  if (a == b) return four_;
  if (!replace_in_chains(term.chains, a, b) && !replace_in_chains(term.chains, b, a)) {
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
    for (const auto& [right, y] : b) {
      term.partners = {};
      term.chains = left.chains;
      append_chains(term.chains, right.chains);
      RealScalar factor(link_chains(term.chains));
      const auto multiply = [&](Label p, Label q) { factor *= join(term, p, q); };
      for_each_dot(left, multiply);
      for_each_dot(right, multiply);
      name_dummies(term.chains);
      add_term(result, term, x * (y * factor));
    }
  }
  return result;
}

std::optional<Tensor> TensorAlgebra::reordered(const GammaStrings& chains, std::size_t which) {
  const GammaString& chain = chains[which];
  const std::string& gammas = chain.gammas;
  const bool closed = chain.row == GammaString::closed;
  Tensor sum;
  const auto replacing = [&](std::size_t position, std::size_t count, const std::string& by) {
    Term term{.chains = chains};
    term.chains[which].gammas.replace(position, count, by);
    return term;
  };
  if (closed && gammas.size() < 4) return sum;  // what is left of an epsilon tensor

  if (const auto found = std::ranges::find_if(gammas, is_composite); found != gammas.end()) {
    for (const Label part : basis_momenta(*found)) {
      add_ordered(sum, replacing(found - gammas.begin(), 1, {part}), 1);
    }
    return sum;
  }
  const Label first = closed ? none : labels::momentum(LegSet{1} << chain.row);
  const Label last = closed ? none : labels::momentum(LegSet{1} << chain.column);
  if (gammas.starts_with(first)) {
    add_ordered(sum, replacing(0, 1, ""), -mass(chain.row));
    return sum;
  }
  if (gammas.ends_with(last)) {
    const RealScalar& m = mass(chain.column);
    add_ordered(sum, replacing(gammas.size() - 1, 1, ""), chain.gamma5 ? -m : m);
    return sum;
  }
  const auto rank = [&](Label label) {
    return label == first ? 0 : label == last ? label_count : label;
  };
  for (std::size_t k = 0; k + 1 < gammas.size(); ++k) {
    const Label a = gammas[k];
    const Label b = gammas[k + 1];
    if (rank(a) < rank(b)) continue;
    Term shorter = replacing(k, 2, "");
    const RealScalar a_dot_b = join(shorter, a, b);
    add_ordered(sum, shorter, a == b ? a_dot_b : two_ * a_dot_b);
    if (a != b) add_ordered(sum, replacing(k, 2, {b, a}), -1);
    return sum;
  }
  return std::nullopt;
}

const Tensor& TensorAlgebra::ordered(const GammaStrings& chains) {
  if (const auto found = ordered_.find(chains); found != ordered_.end()) return found->second;
  auto fewer = with_epsilons_paired(chains, *this);
  if (!fewer) fewer = with_loop_opened(chains, *this);
  if (fewer) return ordered_[chains] = ordered(*fewer);
  for (std::size_t which = 0; which < chains.size(); ++which) {
    if (auto sum = reordered(chains, which)) return ordered_[chains] = std::move(*sum);
  }
  Term term{.chains = chains};
  name_dummies(term.chains);
  return ordered_[chains] = {{term, number(1)}};
}

void TensorAlgebra::add_ordered(Tensor& sum, const Term& term, const Scalar& coefficient) {
  if (term.chains.empty() || coefficient == 0) return add_term(sum, term, coefficient);
  Term merged;
  for (const auto& [part, factor] : ordered(term.chains)) {
    merged = part;
    for (std::size_t k = 0; k < merged.partners.size(); ++k) merged.partners[k] |= term.partners[k];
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
      const Label part = labels::momentum(LegSet{1} << leg++);
      if (component != 0) entry->second.emplace_back(part, number(component));
    }
    return entry->second;
  };
  Tensor result;
  Term part;
  for (const auto& [term, coefficient] : tensor) {
    const Label carrier = term.partner(index);
    if (carrier == none || !is_momentum(carrier)) {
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
