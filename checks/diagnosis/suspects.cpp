#include "checks/diagnosis/suspects.h"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <functional>

#include "base/limits.h"
#include "checks/diagnosis/coincidence.h"
#include "checks/diagnosis/several_factors.h"
#include "checks/model/sub_model.h"
#include "checks/model/vertex_ansatz.h"
#include "checks/model/vertex_laws.h"

namespace helicheck::laws {
namespace {

std::size_t overlap(const std::set<int>& a, const std::set<int>& b) {
  return std::ranges::count_if(a, [&](int id) { return b.contains(id); });
}

bool shares_a_term(const TestedIdentity& a, const TestedIdentity& b) {
  return std::ranges::any_of(a.terms(), [&](TermId id) { return b.evaluation.setup.uses(id); });
}

/// How many terms with as many fermions and vectors have the coupling that the cure gives, and how
/// many its phase. A phase on a vertex and that on its conjugate may differ in nothing else.
std::pair<int, int> precedents_of(const FactorCure& cure, const Theory& theory) {
  const auto kind_of = [&](TermId id) {
    const std::vector<int>& legs = theory.vertex_of(id).particles;
    return std::tuple(legs.size(),
                      count_legs(theory.model(), legs, std::mem_fn(&Particle::is_fermion)),
                      count_legs(theory.model(), legs, is_scalar));
  };
  const TermId first = cure.scaled.terms[0];
  std::pair<int, int> counts;
  if (!theory.is_on(first) || abs(abs(cure.factor) - 1) > 1e-6) return counts;
  const Number cured = theory.coupling(first) * cure.factor;
  for (TermId id = 0; id < std::ssize(theory.table().terms()); ++id) {
    if (kind_of(id) != kind_of(first) || !theory.is_on(id)) continue;
    const Number ratio = theory.coupling(id) / cured;
    counts.first += abs(ratio - 1) < 1e-6 ? 1 : 0;
    counts.second += abs(ratio.im) < 1e-6 * abs(ratio) ? 1 : 0;
  }
  return counts;
}

/// The factors that restore a fault, with the likeliest first among those that restore the same.
std::vector<FactorCure> ranked_factors(const Examination& examination) {
  std::vector<FactorCure> cures = examination.factors.cures;
  std::erase_if(cures, [&](const FactorCure& cure) {
    return explained_by(cure.effect, examination).empty();
  });
  const std::vector<TestIds> users =
      tests_by_term(examination.tests, examination.given.table().terms().size());
  // A lost i is the commonest slip, and then the narrowest. Of a vertex and its conjugate, the one
  // whose factor leaves nothing else to explain comes first, then the one that looks most like the
  // others, and then the one that the fewest identities bear out.
  const auto rank_of = [&](std::size_t index) {
    const FactorCure& cure = cures[index];
    const auto [equal, in_phase] = precedents_of(cure, examination.generic);
    const bool is_lost_i =
        cure.scaled.conjugates.empty() && abs(cure.factor * cure.factor + 1) < 1e-6;
    return std::tuple(!is_lost_i, cure.scaled.kind, cure.effect.remaining, -equal, -in_phase,
                      users[cure.scaled.terms[0]].size(), index);
  };
  std::map<decltype(rank_of(0)), std::size_t> by_rank;
  for (std::size_t index = 0; index < cures.size(); ++index) by_rank[rank_of(index)] = index;
  std::vector<FactorCure> ranked;
  ranked.reserve(cures.size());
  for (const auto& [rank, index] : by_rank) ranked.push_back(cures[index]);
  return ranked;
}

std::vector<Finding> cures_of(const Examination& examination, Tasks& tasks) {
  std::vector<Finding> findings;
  if (examination.has_overdetermined_inputs)
    findings.push_back(finding_of(examination.input_cures[0], examination));
  const std::vector<FactorCure> factors = ranked_factors(examination);
  const std::vector<bool> is_coincidence = find_coincidences(factors, examination, tasks);
  std::vector<Finding> coincidences;
  for (std::size_t index = 0; index < factors.size(); ++index) {
    const FactorCure& cure = factors[index];
    if (is_coincidence[index]) {
      coincidences.push_back(finding_of_coincidence(cure, examination));
      continue;
    }
    // A factor can match any one width. If it is that near to 1, the formula is likelier to be off.
    const auto is_width = [&](const auto& entry) {
      return examination.tests[entry.test].identity.law == Law::stated_width;
    };
    if (abs(abs(cure.factor) - 1) > 1e-3 || !std::ranges::all_of(cure.effect.improved, is_width))
      findings.push_back(finding_of(cure, examination));
  }
  for (const MissingVertex& missing : examination.missing)
    findings.push_back(finding_of(missing, examination));
  for (const Finding& finding : coincidences) {
    const auto is_as_good = [&](const Finding& other) {
      return std::ranges::includes(other.explained, finding.explained);
    };
    if (std::ranges::none_of(findings, is_as_good)) findings.push_back(finding);
  }
  std::erase_if(findings, [](const Finding& finding) { return finding.explained.empty(); });
  return findings;
}

/// Of a rule and its conjugate that disagree, the one with fewer terms, unless it has none.
std::optional<Legs> shorter_rule(const TestedIdentity& test) {
  if (test.identity.law != Law::hermiticity) return std::nullopt;
  const Legs& legs = test.identity.legs;
  const auto own = std::ranges::count_if(
      test.terms(), [&](TermId id) { return sorted(test.theory.vertex_of(id).particles) == legs; });
  const auto others = std::ssize(test.terms()) - own;
  if (own == others || own == 0 || others == 0) return std::nullopt;
  return own < others ? legs : conjugate(test.theory.model(), legs);
}

void add_wider_cures(const Examination& examination, const std::set<int>& faults,
                     std::vector<Finding>& findings, Tasks& tasks) {
  const TestedIdentities& tests = examination.tests;
  const auto whole = std::ranges::find(findings, faults, &Finding::explained);
  // A factor as near to 1 as that may be the rounding of an input.
  const bool is_slight =
      whole != findings.end() &&
      abs(parse_decimal(whole->suspect.factor).value_or(0) - 1) < fraction(1, 10'000);
  if ((whole != findings.end() && !is_slight) || examination.has_overdetermined_inputs) return;
  const bool lacks_a_term =
      std::ranges::any_of(faults, [&](int id) { return shorter_rule(tests[id]).has_value(); });
  if (!is_slight && !lacks_a_term)
    std::ranges::move(find_several_factors(examination, faults, tasks),
                      std::back_inserter(findings));
  const auto seed = std::ranges::find_if(faults, [&](int id) {
    return tests[id].identity.law != Law::stated_width && tests[id].stage == Stage::given &&
           tests[id].is_open();
  });
  if (seed == faults.end()) return;
  for (const InputCure& cure : input_cures(tests, *seed, likely_inputs(tests[*seed]), tasks)) {
    Finding finding = finding_of(cure, examination);
    if (cure.switches_off || finding.explained != faults) continue;
    findings.insert(is_slight ? findings.begin() : findings.end(), std::move(finding));
    return;
  }
}

/// A vertex that breaks a law of its own, with all that follows from it.
Finding broken_vertex(const Examination& examination, int fault, const std::set<int>& open,
                      const std::vector<Finding>& cures) {
  const TestedIdentity& test = examination.tests[fault];
  const Theory& theory = test.theory;
  const TermId first = test.terms()[0];
  Finding finding{suspect_vertex(theory, first), {fault}};
  finding.suspect.detail += ": " + vertex_complaint(theory, test.identity);
  const Legs other = conjugate(theory.model(), sorted(theory.vertex_of(first).particles));
  const auto is_conjugate = [&](TermId id) {
    return sorted(theory.vertex_of(id).particles) == other;
  };
  const bool lacks_conjugate =
      test.identity.law == Law::hermiticity && std::ranges::none_of(test.terms(), is_conjugate);
  if (lacks_conjugate) {
    finding.suspect = suspect_missing(theory.model(), other);
    const auto fitted = std::ranges::find(cures, finding.suspect.vertex,
                                          [](const Finding& f) { return f.suspect.vertex; });
    if (fitted != cures.end()) finding.suspect.rule = fitted->suspect.rule;
    finding.suspect.detail +=
        ": it is missing, and its rule is the hermitian conjugate of " + vertex_text(theory, first);
  } else if (const std::optional<Legs> shorter = shorter_rule(test)) {
    const std::string complaint = finding.suspect.detail;
    finding.suspect = suspect_missing_part(theory.model(), *shorter);
    finding.suspect.detail += ", which has fewer than its conjugate. " + complaint;
  }
  for (const int id : open) {
    const TestedIdentity& follower = examination.tests[id];
    const bool follows = shares_a_term(follower, test) ||
                         std::ranges::any_of(follower.terms(), is_conjugate) ||
                         (lacks_conjugate && absent_vertices(follower).contains(other));
    if (follows &&
        (!follower.identity.is_of_vertex() || follower.identity.legs == test.identity.legs))
      finding.explained.insert(id);
  }
  return finding;
}

/// What the vertices of a gauge boson or graviton would be if the model had them: one for each
/// particle of the process, and its contact term.
bool is_expected(const Legs& legs, const TestedIdentity& test) {
  if (test.identity.may_fail_on_purpose())
    return legs == test.identity.legs &&
           count_legs(test.theory.model(), legs, std::mem_fn(&Particle::is_fermion)) == 0;
  const int boson = test.identity.process.particles[std::countr_zero(test.identity.replaced)];
  if (std::ranges::count(legs, boson) == 0) return false;
  const Model& model = test.theory.model();
  const Legs others = without_leg(legs, boson);
  const bool has_spin_two = model.particles[boson].spin == Spin::tensor;
  if (count_legs(model, others, std::bind_front(acts_on, model.particles[boson])) == 0)
    return false;
  if (legs.size() == 3) return others[1] == model.antiparticle(others[0]);
  return std::ranges::any_of(test.theory.table().terms_of(others), [&](TermId id) {
    return has_spin_two || momenta_in(test.theory.source_of(id)) > 0;
  });
}

/// Best is a part in all open failures; then in few identities that hold.
std::vector<Finding> by_shared_failures(const Examination& examination, const std::set<int>& open) {
  constexpr std::size_t most_ranked = 8;
  if (open.empty()) return {};
  struct Share {
    std::set<int> failing;
    int holding = 0;
  };
  const Theory& theory = examination.given;
  std::map<TermId, Share> present;
  std::map<Legs, Share> absent;
  std::vector<TermId> first_of(theory.table().terms().size());
  for (TermId id = 0; id < std::ssize(first_of); ++id)
    first_of[id] = id > 0 && theory.vertex_of(id).name == theory.vertex_of(id - 1).name
                       ? first_of[id - 1]
                       : id;
  for (int id = 0; id < std::ssize(examination.tests); ++id) {
    const TestedIdentity& test = examination.tests[id];
    if (!test.is_done() || test.identity.is_of_vertex() || (test.failed() && !open.contains(id)))
      continue;
    const auto add = [&](Share& share) {
      test.failed() ? void(share.failing.insert(id)) : void(++share.holding);
    };
    std::set<TermId> firsts;
    for (const TermId term : test.terms()) firsts.insert(first_of[term]);
    for (const TermId first : firsts) add(present[first]);
    // A vertex that comes with a coupling that was switched on is not missed without it.
    const bool is_before = !test.failed() && test.stage < examination.tests[*open.begin()].stage;
    if (test.identity.law == Law::stated_width || is_before) continue;
    for (const Legs& legs : absent_vertices(test)) {
      if (is_expected(legs, test)) add(absent[legs]);
    }
  }
  std::erase_if(absent, [](const auto& entry) { return entry.second.holding > 0; });
  // A model that lacks one contact term lacks it for each flavour, so they count together.
  std::set<int> with_a_gap;
  for (const auto& [legs, share] : absent)
    with_a_gap.insert(share.failing.begin(), share.failing.end());
  std::vector<std::pair<double, Finding>> ranked;
  const auto rank = [&](Suspect suspect, const Share& share, bool is_in_all, const char* verb) {
    const auto failing = static_cast<double>(share.failing.size());
    suspect.detail +=
        fmt::format("{} {} of the {} failing identities and {} that hold", verb,
                    share.failing.size(), faults_of(examination).size(), share.holding);
    ranked.push_back({(is_in_all ? 1 : 0) + failing / (failing + share.holding + 0.1),
                      {suspect, share.failing}});
  };
  for (const auto& [legs, share] : absent) {
    rank(suspect_missing(theory.model(), legs), share, with_a_gap == open,
         ": it is missing, and would enter");
  }
  for (const auto& [first, share] : present) {
    if (!share.failing.empty())
      rank(suspect_vertex(theory, first), share, share.failing == open, ": it enters");
  }
  std::ranges::stable_sort(ranked, {}, [](const auto& entry) { return -entry.first; });
  std::vector<Finding> findings;
  for (std::size_t i = 0; i < std::min(ranked.size(), most_ranked); ++i)
    findings.push_back(ranked[i].second);
  return findings;
}

/// A formula of decays.py is the suspect if its vertices pass all else.
std::vector<Finding> width_formulas(const Examination& examination, const std::set<int>& open) {
  const Model& model = examination.given.model();
  std::vector<Finding> findings;
  for (const int id : open) {
    const TestedIdentity& test = examination.tests[id];
    const auto is_other_failure = [&](int other) {
      return examination.tests[other].identity.law != Law::stated_width &&
             shares_a_term(test, examination.tests[other]);
    };
    if (test.identity.law != Law::stated_width || std::ranges::any_of(open, is_other_failure))
      continue;
    const std::string& place = model.stated_widths[test.identity.width].place;
    findings.push_back(
        {{place, pdg_codes(model, test.identity.process.particles), "",
          fmt::format("{}: the formula for {} disagrees with vertices that pass all other checks",
                      place, to_string(model, test.identity.process))},
         {id}});
  }
  return findings;
}

void add_example(Finding& finding, const Examination& examination) {
  const TestedIdentities& tests = examination.tests;
  const auto cost = [&](int id) {
    const int legs = tests[id].identity.process.legs();
    return std::pair(legs < 4 ? limits::legs - legs : legs - 4, tests[id].terms().size());
  };
  const TestedIdentity& test = tests[*std::ranges::min_element(finding.explained, {}, cost)];
  if (test.identity.is_of_vertex()) return;
  SubModel part =
      sub_model(test.theory, test.terms(), test.identity.process.particles, Gauge::feynman);
  Process process = test.identity.process;
  for (Vertex& vertex : part.model.vertices) {
    if (vertex.orders.at(insertion_order) == 0) vertex.orders.clear();
    if (!vertex.orders.empty()) process.max_orders = {{insertion_order, 1}};
  }
  finding.suspect.example = {identity_name(test.theory.table(), test.identity),
                             std::make_shared<const Model>(std::move(part.model)), process};
}

}  // namespace

std::vector<Finding> find_suspects(const Examination& examination, Tasks& tasks) {
  const WorkingPrecision precision(examination.given.digits());
  const TestedIdentities& tests = examination.tests;
  std::set<int> open = faults_of(examination);
  if (open.empty()) return {};
  std::vector<Finding> cures = cures_of(examination, tasks);
  add_wider_cures(examination, open, cures, tasks);
  std::vector<Finding> findings;
  std::vector<Finding> alternatives;
  const auto take = [&](const Finding& finding) {
    std::erase_if(open, [&](int id) { return finding.explained.contains(id); });
    findings.push_back(finding);
  };
  const auto take_best = [&](const std::function<bool(const Finding&)>& fits) {
    const auto merit = [&](const Finding& cure) {
      const auto is_gauge_law = [&](int id) {
        const Law law = tests[id].identity.law;
        return open.contains(id) && (law == Law::ward || law == Law::spin_two);
      };
      const std::size_t explained = fits(cure) ? overlap(cure.explained, open) : 0;
      return std::pair(explained > 0 && std::ranges::any_of(cure.explained, is_gauge_law),
                       explained);
    };
    const auto best = std::ranges::max_element(cures, {}, merit);
    if (best == cures.end() || merit(*best).second == 0) return false;
    for (const Finding& other : cures) {
      if (&other != &*best && other.explained == best->explained) alternatives.push_back(other);
    }
    take(*best);
    return true;
  };
  for (const int id : std::set(open)) {
    // The Ward identity of a decay into two has a single vertex.
    const Identity& identity = tests[id].identity;
    const bool has_one_vertex =
        identity.is_of_vertex() || (identity.law == Law::ward && identity.process.legs() == 3);
    if (!has_one_vertex || !open.contains(id)) continue;
    if (!take_best([&](const Finding& cure) { return cure.explained.contains(id); }))
      take(broken_vertex(examination, id, open, cures));
  }
  while (take_best([](const Finding&) { return true; })) continue;
  for (const Finding& finding : width_formulas(examination, open)) take(finding);
  for (const Finding& finding : by_shared_failures(examination, open)) {
    // The rule of a missing vertex is fitted at one choice of the inputs, and fails at the others.
    const auto same = std::ranges::find(findings, finding.suspect.vertex,
                                        [](const Finding& f) { return f.suspect.vertex; });
    if (same == findings.end()) {
      findings.push_back(finding);
    } else {
      same->explained.insert(finding.explained.begin(), finding.explained.end());
    }
  }
  findings.insert(findings.end(), alternatives.begin(), alternatives.end());
  for (Finding& finding : findings) add_example(finding, examination);
  return findings;
}

}  // namespace helicheck::laws
