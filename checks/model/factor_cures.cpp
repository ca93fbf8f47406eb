#include "checks/model/factor_cures.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <set>

namespace helicheck::laws {
namespace {

using Kind = ScaledTerms::Kind;

/// With the share of the residual that its tolerance leaves open.
struct Estimate {
  int candidate;
  int test;
  /// So many times the effect of doubling cancels the residual.
  Number multiple;
  double uncertainty;
};

class Candidates {
 public:
  explicit Candidates(const TestedIdentities& tests) {
    for (const TestedIdentity& test : tests) {
      if (test.identity.law != Law::hermiticity || !test.failed()) continue;
      not_hermitian_.insert(test.terms().begin(), test.terms().end());
    }
    const Theory& theory = tests.front().theory;
    for (TermId id = 0; id < std::ssize(theory.table().terms()); ++id) {
      const std::string& name = theory.source_of(id).coupling_name;
      if (!name.empty()) by_coupling_[name].push_back(id);
    }
  }

  const ScaledTerms& operator[](int index) const { return list_[index]; }

  const std::vector<int>& with_term(const Theory& theory, TermId id) {
    const auto [entry, is_new] = by_term_.try_emplace(id);
    if (!is_new) return entry->second;
    for (const ScaledTerms& candidate : proposals(theory, id)) {
      const auto [known, is_added] = index_.try_emplace(candidate.all(), list_.size());
      if (is_added) list_.push_back(candidate);
      list_[known->second].kind = std::min(list_[known->second].kind, candidate.kind);
      entry->second.push_back(known->second);
    }
    return entry->second;
  }

 private:
  /// These keep a rule hermitian.
  static void add_with_conjugates(const Theory& theory, TermId id, std::vector<ScaledTerms>& all) {
    const Legs legs = sorted(theory.vertex_of(id).particles);
    const Legs other = conjugate(theory.model(), legs);
    const std::vector<TermId>& own = theory.table().terms_of(legs);
    const std::vector<TermId>& conjugates = theory.table().terms_of(other);
    if (legs != other) all.push_back({Kind::vertex_and_conjugate, own, conjugates});
    ScaledTerms equal{Kind::term_and_conjugate, {}};
    const Mp size = abs(theory.coupling(id));
    const auto is_as_large = [&](TermId term) {
      return abs(abs(theory.coupling(term)) - size) < 1e-20 * size;
    };
    std::ranges::copy_if(own, std::back_inserter(equal.terms), is_as_large);
    if (legs != other)
      std::ranges::copy_if(conjugates, std::back_inserter(equal.conjugates), is_as_large);
    if (equal.all().size() > 1) all.push_back(equal);
  }

  std::vector<ScaledTerms> proposals(const Theory& theory, TermId id) const {
    const Legs legs = sorted(theory.vertex_of(id).particles);
    const Legs other = conjugate(theory.model(), legs);
    const std::vector<TermId> whole = terms_of_file_vertex(theory, id);
    std::vector<ScaledTerms> all;
    // A factor on one of two conjugate vertices would break their hermiticity.
    if (legs == other || not_hermitian_.contains(id))
      all = {{Kind::vertex, whole}, {Kind::term, {id}}};
    if (legs == other || !not_hermitian_.contains(id)) add_with_conjugates(theory, id, all);
    const auto shared = by_coupling_.find(theory.source_of(id).coupling_name);
    if (shared != by_coupling_.end() && shared->second.size() > 1)
      all.push_back({Kind::coupling, shared->second});
    return all;
  }

  std::set<TermId> not_hermitian_;
  std::map<std::string, std::vector<TermId>> by_coupling_;
  std::vector<ScaledTerms> list_;
  std::map<std::vector<TermId>, int> index_;
  std::map<TermId, std::vector<int>> by_term_;
};

void put_estimates(const TestedIdentity& test, const std::vector<int>& chosen,
                   const Candidates& candidates, Packet& packet) {
  const Residual residual = residual_of(test.theory, test.identity, test.evaluation.setup);
  const Residuals now = residual.evaluate({});
  std::map<std::vector<TermId>, Residuals> doubled;
  for (const int candidate : chosen) {
    std::vector<TermId> terms;
    std::ranges::set_intersection(candidates[candidate].all(), test.terms(),
                                  std::back_inserter(terms));
    if (!doubled.contains(terms)) {
      doubled[terms] = residual.evaluate(
          [&](TermId id) { return Mp(std::ranges::binary_search(terms, id) ? 2 : 1); });
    }
    for (std::size_t row = now.size(); row-- > 0;) {
      if (test.evaluation.rules[row].holds()) continue;
      const SumRuleSet rule = SumRuleSet{1} << row;
      Numbers left = in_tolerances(now, test.evaluation, rule);
      const Mp length = length_of(left);
      const Numbers slope = difference(in_tolerances(doubled[terms], test.evaluation, rule), left);
      const Number multiple = least_squares({slope}, left)[0];
      if (length_of(left) > 3 || multiple == 0) continue;
      put_number(packet.put(candidate).put(std::min(1e-2, to_double(3 / length))), multiple);
      break;
    }
  }
}

/// A diagram has a term once or twice, or with its conjugate.
Numbers factors_from(const Number& multiple) {
  const Number root = sqrt(1 + 3 * multiple);
  Numbers factors{1 + multiple, root, -root};
  if (abs(multiple.im) > 1e-10 * abs(multiple.re)) factors.push_back(conj(factors[0]));
  return factors;
}

/// The law of a vertex has a term once, or conjugated. If it asks for a factor 0, a lost i would do
/// as well.
Numbers factors_from(const Number& multiple, const Identity& identity) {
  if (!identity.is_of_vertex()) return factors_from(multiple);
  if (abs(1 + multiple) < 1e-6) return {Number::i(), -Number::i()};
  return {1 + multiple, conj(1 + multiple)};
}

bool agree(const Estimate& a, const Estimate& b) {
  for (const Number& x : factors_from(a.multiple)) {
    for (const Number& y : factors_from(b.multiple)) {
      if (abs(x - y) <= 3 * (a.uncertainty + b.uncertainty + 1e-15) * abs(x - 1)) return true;
    }
  }
  return false;
}

/// Ochiai's measure: high for a term in many identities that fail and in few that hold.
std::vector<double> suspicion_of_terms(const TestedIdentities& tests,
                                       const std::vector<TestIds>& users) {
  std::vector<double> suspicion;
  suspicion.reserve(users.size());
  for (const TestIds& ids : users) {
    const auto failing = std::ranges::count_if(ids, [&](int id) { return tests[id].is_open(); });
    suspicion.push_back(static_cast<double>(failing) /
                        std::sqrt(static_cast<double>(ids.size() + 1)));
  }
  return suspicion;
}

std::optional<FactorCure> best_cure(
    const ScaledTerms& scaled, const std::vector<Estimate>& estimates,
    const TestedIdentities& tests, const std::vector<TestIds>& users,
    const std::function<bool(const TestedIdentity&, TermId)>& may_be_wrong) {
  // A failure that cannot be put down to these terms speaks neither for nor against them.
  const auto counts = [&, terms = scaled.all()](const TestedIdentity& test) {
    return test.is_open() &&
           std::ranges::any_of(terms, [&](TermId id) { return may_be_wrong(test, id); });
  };
  TestIds ids;
  for (const TermId id : scaled.all()) ids.insert(ids.end(), users[id].begin(), users[id].end());
  std::erase_if(ids, [&](int id) { return tests[id].is_open() && !counts(tests[id]); });
  const Affected affected(ids, tests);
  std::optional<FactorCure> best;
  Numbers tried;
  for (const Estimate& estimate : estimates) {
    for (const Number& factor : factors_from(estimate.multiple, tests[estimate.test].identity)) {
      const double error = estimate.uncertainty * to_double(abs(factor - 1));
      const auto is_same = [&](const Number& other) {
        return abs(other - factor) <= error + 1e-15;
      };
      // The error of a square root is that large near zero.
      if (abs(factor) <
              std::max(1e-6, 3 * std::sqrt(error)) * std::min(1.0, to_double(abs(factor - 1))) ||
          abs(factor) > 1e6 || std::ranges::any_of(tried, is_same))
        continue;
      const Change change{[&](const Theory& theory) { return scaled.applied_to(theory, factor); },
                          std::max(3 * estimate.uncertainty, 1e-17), std::max(error, 1e-17)};
      const auto at_source = effect_of(change, tests, {estimate.test}, {});
      if (!at_source || at_source->improved.empty()) continue;
      tried.push_back(factor);
      const auto effect = effect_of(change, tests, affected.failing, affected.passing);
      if (!effect || effect->improved.empty()) continue;
      if (!best || effect->improved.size() > best->effect.improved.size())
        best = {scaled, factor, *effect};
      if (best->effect.remaining == 0) break;
    }
    if (best && best->effect.remaining == 0) break;
  }
  return best;
}

}  // namespace

std::vector<TermId> ScaledTerms::all() const {
  std::vector<TermId> ids;
  std::ranges::set_union(terms, conjugates, std::back_inserter(ids));
  return ids;
}

Theory ScaledTerms::applied_to(const Theory& theory, const Number& factor) const {
  return theory.with_factor(terms, factor).with_factor(conjugates, conj(factor));
}

FactorSearch find_factor_cures(
    const TestedIdentities& tests,
    const std::function<bool(const TestedIdentity&, TermId)>& may_be_wrong, Tasks& tasks) {
  constexpr int tests_for_a_candidate = 4;
  // In evaluations of a term of a process with four legs. It does not depend on the machine.
  double work_left = tasks.options().full ? 2e7 : 1e5;
  const std::size_t most_for_a_test = tasks.options().full ? 400 : 40;
  FactorSearch search;
  Candidates candidates(tests);
  const auto users = tests_by_term(tests, tests.front().theory.table().terms().size());
  const std::vector<double> suspicion = suspicion_of_terms(tests, users);
  std::map<int, int> times_chosen;
  std::vector<std::pair<int, std::vector<int>>> jobs;
  for (const int id : by_gravity(tests)) {
    const TestedIdentity& test = tests[id];
    std::set<int> chosen;
    std::vector<TermId> terms = test.terms();
    std::ranges::stable_sort(terms, {}, [&](TermId term) { return -suspicion[term]; });
    for (const TermId term : terms) {
      if (chosen.size() >= most_for_a_test || !may_be_wrong(test, term)) continue;
      for (const int candidate : candidates.with_term(test.theory, term)) {
        if (times_chosen[candidate] < tests_for_a_candidate) chosen.insert(candidate);
      }
    }
    if (chosen.empty()) continue;
    if (work_left < 0) {
      ++search.left_out;
      continue;
    }
    work_left -=
        static_cast<double>(chosen.size() * test.terms().size() * test.evaluation.rules.size());
    for (const int candidate : chosen) ++times_chosen[candidate];
    jobs.push_back({id, {chosen.begin(), chosen.end()}});
  }

  const auto answers = tasks.run(jobs.size(), [&](std::size_t index, Packet& packet) {
    put_estimates(tests[jobs[index].first], jobs[index].second, candidates, packet);
  });
  std::map<int, std::vector<Estimate>> by_candidate;
  for (std::size_t index = 0; index < jobs.size(); ++index) {
    if (!answers[index]) continue;
    for (PacketReader reader(*answers[index]); !reader.done();) {
      Estimate estimate{0, jobs[index].first, {}, 0};
      estimate.multiple = get_number(reader.get(estimate.candidate).get(estimate.uncertainty));
      by_candidate[estimate.candidate].push_back(estimate);
    }
  }

  std::vector<std::vector<Estimate>> estimates;
  for (auto& [candidate, list] : by_candidate) {
    // A large process gives a single number, which any candidate fits.
    const auto is_chance = [&, all = list](const Estimate& one) {
      return tests[one.test].identity.process.legs() > 4 &&
             std::ranges::count_if(all, [&](const Estimate& other) { return agree(one, other); }) <
                 2;
    };
    if (times_chosen[candidate] > 1) std::erase_if(list, is_chance);
    std::ranges::stable_sort(list, {}, &Estimate::uncertainty);
    if (!list.empty()) estimates.push_back(std::move(list));
  }
  const auto cures = tasks.run(estimates.size(), [&](std::size_t index, Packet& packet) {
    const auto cure = best_cure(candidates[estimates[index][0].candidate], estimates[index], tests,
                                users, may_be_wrong);
    if (!cure) return;
    put_number(packet, cure->factor);
    cure->effect.put(packet);
  });
  for (std::size_t index = 0; index < cures.size(); ++index) {
    if (!cures[index] || cures[index]->empty()) continue;
    PacketReader reader(*cures[index]);
    FactorCure& cure = search.cures.emplace_back(
        FactorCure{candidates[estimates[index][0].candidate], get_number(reader), {}});
    cure.effect.get(reader);
  }
  return search;
}

std::vector<TermId> terms_of_file_vertex(const Theory& theory, TermId id) {
  const Vertex& vertex = theory.vertex_of(id);
  std::vector<TermId> terms = theory.table().terms_of(sorted(vertex.particles));
  std::erase_if(terms, [&](TermId other) {
    return theory.vertex_of(other).name != vertex.name ||
           theory.vertex_of(other).place != vertex.place;
  });
  return terms;
}

TestIds by_gravity(const TestedIdentities& tests) {
  TestIds ids;
  for (int id = 0; id < std::ssize(tests); ++id) {
    if (tests[id].is_open()) ids.push_back(id);
  }
  std::ranges::stable_sort(ids, {}, [&](int id) {
    const TestedIdentity& test = tests[id];
    const int highest = static_cast<int>(std::bit_width(test.evaluation.broken_rules())) - 1;
    const SumRule& rule = test.evaluation.rules[highest];
    return std::tuple(test.identity.may_fail_on_purpose(), test.identity.process.legs(),
                      test.identity.law != Law::growth, -highest, rule.size - rule.residual);
  });
  return ids;
}

}  // namespace helicheck::laws
