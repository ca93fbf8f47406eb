#include "checks/lagrangian/rule_sums.h"

namespace helicheck {

std::map<std::vector<int>, Vertex> merged_rules(const std::vector<Vertex>& rules) {
  std::map<std::vector<int>, Vertex> merged;
  for (const Vertex& rule : rules) {
    const auto [entry, is_new] = merged.emplace(rule.particles, rule);
    std::vector<VertexTerm>& terms = entry->second.terms;
    if (!is_new) terms.insert(terms.end(), rule.terms.begin(), rule.terms.end());
  }
  return merged;
}

Complex<Mp> rule_at_random(const Model& model, const Vertex& rule, Values& values,
                           std::uint64_t seed) {
  Random random(seed);
  return vertex_value(model, rule, random_arguments(model, rule.particles, random, 1), values);
}

Mp size_of_terms(const Vertex& rule, Values& values) {
  Mp size = 0;
  for (const VertexTerm& term : rule.terms) size += abs(values.of(term.coupling));
  return size;
}

}  // namespace helicheck
