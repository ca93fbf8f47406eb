#include "numeric/tape/constants.h"

#include <algorithm>

#include "base/exact/span.h"

namespace helicheck {

template <class Key>
std::uint32_t Constants::defined(std::map<Key, std::uint32_t>& known, const Key& key,
                                 Definition definition) {
  const auto [entry, is_new] = known.emplace(key, definitions_.size());
  if (is_new) definitions_.push_back(std::move(definition));
  return entry->second;
}

std::uint32_t Constants::part_of(const Expr& expr, Part part, const ExactReal& value) {
  // A model may call a parameter "pi", so the count of symbols is part of the name.
  const std::string name = (part == Part::imaginary ? "im " : "re ") +
                           std::to_string(symbols_of(expr).size()) + ' ' + to_string(expr);
  return defined(by_name_, name, {.kind = Definition::Kind::formula, .value = value});
}

std::uint32_t Constants::knob(int number) {
  return defined(by_name_, std::to_string(number),
                 {.kind = Definition::Kind::knob, .knob = number});
}

std::uint32_t Constants::sum(const std::vector<Coefficient>& terms) {
  return defined(by_terms_, terms, {.kind = Definition::Kind::sum, .terms = terms});
}

std::uint32_t Constants::proper_product(std::uint32_t a, std::uint32_t b) {
  const auto [entry, is_new] = by_pair_.try_emplace(std::uint64_t{a} << 32 | b);
  if (!is_new) return entry->second;
  std::vector<std::uint32_t> factors;
  for (const std::uint32_t operand : {a, b}) {
    const Definition& definition = definitions_[operand];
    if (definition.kind != Definition::Kind::product) factors.push_back(operand);
    factors.insert(factors.end(), definition.factors.begin(), definition.factors.end());
  }
  std::ranges::sort(factors);
  return entry->second = defined(by_factors_, factors, {.factors = factors});
}

template <class R, class Leaf>
std::vector<R> Constants::combined(const Leaf& leaf_value) const {
  std::vector<R> known;
  known.reserve(definitions_.size());
  for (const Definition& definition : definitions_) {
    R value = 1;
    switch (definition.kind) {
      case Definition::Kind::formula:
      case Definition::Kind::knob:
        value = leaf_value(definition);
        break;
      case Definition::Kind::sum:
        value = 0;
        for (const Coefficient& term : definition.terms)
          value += R(term.scale) * known[term.constant];
        break;
      case Definition::Kind::product:
        for (const std::uint32_t factor : definition.factors) value = value * known[factor];
        break;
    }
    known.push_back(std::move(value));
  }
  return known;
}

std::vector<Mp> Constants::values(const Knobs& knobs) const {
  Encloser encloser;
  return combined<Mp>([&](const Definition& leaf) {
    if (leaf.kind == Definition::Kind::formula) return encloser.rounded(leaf.value);
    return knobs ? knobs(leaf.knob) : Mp(1);
  });
}

std::map<int, Mp> Constants::knob_slopes(std::vector<Mp> weights) const {
  const std::vector<Mp> known = values({});
  std::map<int, Mp> slopes;
  for (std::size_t index = definitions_.size(); index-- > 0;) {
    const Definition& definition = definitions_[index];
    const Mp& weight = weights[index];
    if (weight == 0) continue;
    if (definition.kind == Definition::Kind::knob) slopes[definition.knob] = weight;
    for (const Coefficient& term : definition.terms) weights[term.constant] += term.scale * weight;
    for (const std::uint32_t& factor : definition.factors) {
      Mp share = weight;
      for (const std::uint32_t& other : definition.factors) {
        if (&other != &factor) share *= known[other];
      }
      weights[factor] += share;
    }
  }
  return slopes;
}

std::vector<Ball> Constants::enclosures() const {
  Encloser encloser;
  return combined<Ball>([&](const Definition& leaf) {
    return leaf.kind == Definition::Kind::formula ? encloser.ball(leaf.value) : Ball(1);
  });
}

std::vector<Ball> Constants::sharp_enclosures() const {
  const auto exact_leaf = [](const Definition& leaf) {
    return leaf.kind == Definition::Kind::formula ? leaf.value : ExactReal(1);
  };
  Encloser encloser;
  std::vector<Ball> balls;
  for (const ExactReal& x : combined<ExactReal>(exact_leaf)) balls.push_back(encloser.ball(x));
  return balls;
}

int Constants::unusual_digits() const {
  int most = 0;
  for (const Definition& definition : definitions_)
    most = std::max(most, helicheck::unusual_digits(definition.value));
  return most;
}

}  // namespace helicheck
