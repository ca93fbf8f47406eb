#include "checks/diagnosis/suspects.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/text.h"
#include "checks/diagnosis/fit.h"
#include "checks/diagnosis/hypotheses.h"

namespace helicheck {
namespace {

using Trials = std::vector<Trial>;

int failures_in(const Trials& trials) {
  return static_cast<int>(std::ranges::count_if(trials, &Trial::failed));
}

/// How many trials a suspect has a part in.
struct Share {
  int failing = 0;
  int all = 0;

  void add(const Trial& trial) {
    // The laws of one vertex hold for most wrong vertices too.
    if (trial.failed() || !trial.identity.is_of_vertex()) ++all;
    if (trial.failed()) ++failing;
  }
  /// Best is a part in all failures; then in few trials that pass; then in many that fail.
  double score(int failures) const {
    if (failing == 0) return 0;
    return (failing == failures ? 1 : 0) + failing / (all + 0.1);
  }
};

std::vector<const Trial*> trials_using(const Hypothesis& hypothesis, const Trials& trials) {
  const std::set<int> vertices = hypothesis.vertices();
  std::vector<const Trial*> result;
  for (const Trial& trial : trials) {
    // Width formulas follow couplings that differ by sector.
    if (hypothesis.is_sector && trial.identity.law == Law::stated_width && !trial.failed())
      continue;
    if (std::ranges::any_of(trial.balance.vertices, [&](int v) { return vertices.contains(v); }))
      result.push_back(&trial);
  }
  return result;
}

Share share_of(const Hypothesis& hypothesis, const Trials& trials) {
  Share share;
  for (const Trial* trial : trials_using(hypothesis, trials)) share.add(*trial);
  return share;
}

FitProblem problem_of(const Hypothesis& hypothesis, const Trials& trials) {
  const auto misfit = [&hypothesis](const Trial& trial, const Factors& factors) {
    return trial.balance.misfit([&](int vertex, int term) {
      for (std::size_t i = 0; i < factors.size(); ++i) {
        if (hypothesis.knobs[i].terms.contains({vertex, term})) return factors[i];
      }
      return Mp(1);
    });
  };
  return {hypothesis.knobs.size(), trials_using(hypothesis, trials), misfit, {1, -1, 0}};
}

/// At one high energy, a minute change to terms that grow fast can cancel one that grows slowly.
bool is_fine_tuned(const Fit& fit) {
  return std::ranges::all_of(fit.factors,
                             [](const Mp& factor) { return factor_text(factor) == "1"; });
}

std::string inverse_text(const Mp& factor) {
  return factor_text(factor) == "0" ? "without bound" : factor_text(1 / factor);
}

Suspect suspect_of(const Hypothesis& hypothesis, const Fit& fit, int failures) {
  const std::string restores = restores_text(fit.restored, failures);
  Suspect suspect{hypothesis.name, hypothesis.particles};
  if (fit.factors.size() == 1) {
    suspect.factor = factor_text(fit.factors[0]);

    suspect.detail =
        hypothesis.is_sector
            ? fmt::format("{}, factor {} against the other couplings to spin 2: a factor {} {}",
                          hypothesis.subject, inverse_text(fit.factors[0]), suspect.factor,
                          restores)
            : fmt::format("{}: a factor {} {}", hypothesis.subject, suspect.factor, restores);
    return suspect;
  }
  std::vector<std::string> parts;
  for (std::size_t i = 0; i < fit.factors.size(); ++i) {
    const std::string& name = hypothesis.knobs[i].name;
    if (factor_text(fit.factors[i]) == "1") continue;
    parts.push_back(hypothesis.is_sector
                        ? fmt::format("{}, factor {}", name, inverse_text(fit.factors[i]))
                        : fmt::format("a factor {} on {}", factor_text(fit.factors[i]), name));
  }
  suspect.detail =
      hypothesis.is_sector
          ? fmt::format("{}: {}; making them equal {}", hypothesis.subject, joined(parts, "; "),
                        restores)
          : fmt::format("{}: {} {}", hypothesis.subject, joined(parts, " with "), restores);
  return suspect;
}

/// The vertices that the process of a trial might need and the model lacks.
std::set<Legs> gaps_of(const Model& model, const Trial& trial) {
  const Identity& identity = trial.identity;
  if (identity.is_of_vertex() || identity.law == Law::stated_width ||
      trial.balance.vertices.empty())
    return {};
  std::set<Legs> gaps;
  if (identity.law == Law::spin_two) {
    // Whatever has energy couples to gravity: each propagator and each vertex has a partner.
    const int tensor = identity.process.particles[identity.which];
    for (const int vertex : trial.balance.vertices) {
      Legs legs = model.vertices[vertex].particles;
      const bool has_tensor = std::erase(legs, tensor) > 0;
      for (const int leg : legs) gaps.insert(sorted({leg, model.antiparticle(leg), tensor}));
      legs.push_back(tensor);
      if (!has_tensor && std::ssize(legs) <= identity.process.legs()) gaps.insert(sorted(legs));
    }
    return gaps;
  }
  Legs legs;
  for (int leg = 0; leg < identity.process.legs(); ++leg)
    legs.push_back(crossed_particle(model, identity.process, leg));
  const auto has = [&](Spin spin) {
    return std::ranges::any_of(legs, [&](int leg) { return model.particles[leg].spin == spin; });
  };
  if (legs.size() > 3 && (has(Spin::tensor) || !has(Spin::fermion))) gaps.insert(sorted(legs));
  return gaps;
}

struct Ranked {
  Suspect suspect;
  double score = 0;
};

std::string share_text(const Share& share, int failures) {
  return fmt::format("{} of the {} failing identities and {} that hold", share.failing, failures,
                     share.all - share.failing);
}

std::vector<Ranked> missing_vertices(const Model& model, const Trials& trials) {
  const auto present = vertices_by_legs(model);
  std::map<Legs, Share> shares;
  for (const Trial& trial : trials) {
    for (const Legs& gap : gaps_of(model, trial)) {
      if (!present.contains(gap)) shares[gap].add(trial);
    }
  }
  std::vector<Ranked> result;
  for (const auto& [legs, share] : shares) {
    if (share.failing < share.all) continue;
    const std::vector<int> listed = listed_particles(model, legs);
    const std::string names = model.names_of(listed);
    result.push_back({{"missing " + names, pdg_codes(model, listed), "",
                       fmt::format("the model has no vertex {}, which would enter {}", names,
                                   share_text(share, failures_in(trials)))},
                      share.score(failures_in(trials))});
  }
  return result;
}

/// A formula of decays.py is the suspect if it is all that fails.
std::vector<Suspect> width_formulas(const Model& model, const Trials& trials) {
  std::vector<Suspect> result;
  for (const Trial& trial : trials) {
    if (!trial.failed()) continue;
    if (trial.identity.law != Law::stated_width) return {};
    const Process& decay = trial.identity.process;
    const std::string& place = model.stated_widths[trial.identity.which].place;
    result.push_back(
        {place, pdg_codes(model, decay.particles), "",
         fmt::format("{}: the formula for {} disagrees with vertices that pass all other checks",
                     place, to_string(model, decay))});
  }
  return result;
}

std::vector<Suspect> partial_cures(const Model& model, const Trials& trials,
                                   const CheckOptions& options) {
  constexpr std::size_t most_tried = 24;
  std::vector<std::pair<double, Hypothesis>> likely;
  for (const std::vector<Hypothesis>& round : hypotheses_by_width(model)) {
    for (const Hypothesis& hypothesis : round) {
      const double score = share_of(hypothesis, trials).score(failures_in(trials));
      if (score > 0 && hypothesis.knobs.size() == 1) likely.emplace_back(score, hypothesis);
    }
  }
  // A guess that covers several vertices shares more failures by chance.
  std::ranges::stable_sort(likely, {}, [](const auto& entry) {
    return entry.second.vertices().size() > 1 ? -entry.first / 4 : -entry.first;
  });
  std::vector<std::pair<int, Suspect>> found;
  std::set<int> explained;
  std::size_t tried = 0;
  for (const auto& [score, hypothesis] : likely) {
    const std::set<int> vertices = hypothesis.vertices();
    if (std::ranges::any_of(vertices, [&](int vertex) { return explained.contains(vertex); }))
      continue;
    if (++tried > most_tried) break;
    FitProblem problem = problem_of(hypothesis, trials);
    problem.starts = {1};
    problem.may_be_partial = [](const Factors&) { return true; };
    const auto cure = fit(problem, options);
    if (!cure || factor_text(cure->factors[0]) == "0" || is_fine_tuned(*cure)) continue;
    found.emplace_back(cure->restored, suspect_of(hypothesis, *cure, failures_in(trials)));
    explained.insert(vertices.begin(), vertices.end());
  }
  std::ranges::stable_sort(found, {}, [](const auto& entry) { return -entry.first; });
  std::vector<Suspect> result;
  result.reserve(found.size());
  for (auto& [restored, suspect] : found) result.push_back(std::move(suspect));
  return result;
}

}  // namespace

std::vector<Suspect> complete_cures(const Model& model, const Trials& trials,
                                    const CheckOptions& options) {
  const int failures = failures_in(trials);
  std::vector<Suspect> cures;
  for (const std::vector<Hypothesis>& round : hypotheses_by_width(model)) {
    for (const Hypothesis& hypothesis : round) {
      if (share_of(hypothesis, trials).failing < failures) continue;
      const auto cure = fit(problem_of(hypothesis, trials), options);
      if (cure && !is_fine_tuned(*cure)) cures.push_back(suspect_of(hypothesis, *cure, failures));
    }
    // Taking a vertex away silences many an identity, so a wider cure may yet be the true one.
    std::ranges::stable_partition(cures, [](const Suspect& cure) { return cure.factor != "0"; });
    if (!cures.empty() && cures[0].factor != "0") break;
  }
  return cures;
}

std::vector<Suspect> ranked_suspects(const Model& model, const Trials& trials,
                                     const CheckOptions& options) {
  constexpr std::size_t most_ranked = 8;
  std::vector<Suspect> suspects = width_formulas(model, trials);
  if (!suspects.empty()) return suspects;
  suspects = partial_cures(model, trials, options);
  std::vector<Ranked> ranked = missing_vertices(model, trials);
  for (const Hypothesis& vertex : single_vertices(model)) {
    const Share share = share_of(vertex, trials);
    if (share.failing == 0 || std::ranges::count(suspects, vertex.name, &Suspect::vertex) > 0)
      continue;
    const auto is_own_failure = [](const Trial* trial) {
      return trial->failed() && trial->identity.is_of_vertex();
    };
    const double weight =
        std::ranges::any_of(trials_using(vertex, trials), is_own_failure) ? 10 : 1;
    ranked.push_back(
        {{vertex.name, vertex.particles, "",
          fmt::format("{}: it enters {}", vertex.subject, share_text(share, failures_in(trials)))},
         weight * share.score(failures_in(trials))});
  }
  std::ranges::stable_sort(ranked, {}, [](const Ranked& entry) { return -entry.score; });
  ranked.resize(std::min(ranked.size(), most_ranked));
  for (Ranked& entry : ranked) suspects.push_back(std::move(entry.suspect));
  return suspects;
}

std::string restores_text(int restored, int failures) {
  if (failures == 1) return "restores the failing identity";
  if (restored == failures) return fmt::format("restores all {} failing identities", failures);
  return fmt::format("restores {} of the {} failing identities", restored, failures);
}

}  // namespace helicheck
