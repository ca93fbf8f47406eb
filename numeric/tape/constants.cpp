#include "numeric/tape/constants.h"

#include <algorithm>

#include "model/values.h"

namespace helicheck {

Constants::Constants(Parameters parameters) : parameters_(std::move(parameters)), definitions_(1) {}

template <class Key>
std::uint32_t Constants::defined(std::map<Key, std::uint32_t>& known, const Key& key,
                                 Definition definition) {
  const auto [entry, is_new] = known.emplace(key, definitions_.size());
  if (is_new) definitions_.push_back(std::move(definition));
  return entry->second;
}

std::uint32_t Constants::part_of(const Expr& expr, bool imaginary) {
  using Kind = Definition::Kind;
  // A model may call a parameter "pi", so the kind is part of the name.
  const std::string name =
      (imaginary ? "im " : "re ") + std::to_string(symbols_of(expr).size()) + ' ' + to_string(expr);
  return defined(by_name_, name,
                 {.kind = imaginary ? Kind::imaginary_part : Kind::real_part, .expr = expr});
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

std::vector<Mp> Constants::values(const Knobs& knobs) const {
  Values parameters(parameters_);
  std::vector<Mp> known;
  known.reserve(definitions_.size());
  for (const Definition& definition : definitions_) {
    Mp value = 1;
    switch (definition.kind) {
      case Definition::Kind::real_part:
        value = parameters.of(definition.expr).re;
        break;
      case Definition::Kind::imaginary_part:
        value = parameters.of(definition.expr).im;
        break;
      case Definition::Kind::knob:
        if (knobs) value = knobs(definition.knob);
        break;
      case Definition::Kind::sum:
        value = 0;
        for (const Coefficient& term : definition.terms) value += term.scale * known[term.constant];
        break;
      case Definition::Kind::product:
        for (const std::uint32_t factor : definition.factors) value *= known[factor];
        break;
    }
    known.push_back(std::move(value));
  }
  return known;
}

}  // namespace helicheck
