#include "checks/diagnosis/several_factors.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/text.h"

namespace helicheck::laws {
namespace {

/// Terms that share one unknown factor.
struct Part {
  std::string name;
  std::vector<TermId> terms = {};
};

struct Hypothesis {
  /// Its detail names what is scaled.
  Suspect suspect;
  std::vector<Part> parts;
  bool is_of_sectors = false;
};

/// The sectors to which a vertex of a spin-2 particle with these other legs belongs. The first
/// names divide the vertices between them.
std::vector<std::string> sectors_of(const std::vector<const Particle*>& others) {
  const auto fermion = std::ranges::find(others, Spin::fermion, &Particle::spin);
  if (fermion != others.end()) {
    const int code = std::abs((*fermion)->pdg);
    if (code <= 6) return {code > 4 ? "third-generation quark" : "light quark", "quark", "fermion"};
    if (code < 11 || code > 16) return {"other fermion", "fermion"};
    return {"lepton", std::array{"electron", "muon", "tau"}[(code - 11) / 2], "fermion"};
  }
  const auto all = [&](const auto& matches) { return std::ranges::all_of(others, matches); };
  if (all([](const Particle* p) { return p->pdg == 21; })) return {"gluon"};
  if (!all([](const Particle* p) { return p->colour == 1; })) return {"coloured boson"};
  if (all([](const Particle* p) { return p->spin == Spin::scalar; }))
    return {"electroweak boson", "scalar"};
  return {"electroweak boson"};
}

void add_sectors(const Theory& theory, int tensor, std::vector<Hypothesis>& hypotheses) {
  const Model& model = theory.model();
  std::map<std::string, Part> sectors;
  std::set<std::string> dividing;
  for (TermId id = 0; id < std::ssize(theory.table().terms()); ++id) {
    const std::vector<int>& legs = theory.vertex_of(id).particles;
    std::vector<const Particle*> others;
    for (const int leg : legs) {
      if (leg != tensor) others.push_back(&model.particles[leg]);
    }
    if (others.size() + 1 != legs.size() || !theory.is_on(id)) continue;
    const std::vector<std::string> names = sectors_of(others);
    dividing.insert(names[0]);
    for (const std::string& name : names)
      sectors.emplace(name, Part{name + " sector"}).first->second.terms.push_back(id);
  }
  if (dividing.size() < 2) return;
  for (const auto& [name, part] : sectors) {
    const std::vector<int>& example = theory.vertex_of(part.terms[0]).particles;
    hypotheses.push_back(
        {{part.name, pdg_codes(model, listed_particles(model, example))}, {part}, true});
  }
  // Only ratios can be found, so one sector stays as it is.
  const std::string unit =
      dividing.contains("electroweak boson") ? "electroweak boson" : *dividing.rbegin();
  const Particle& particle = model.particles[tensor];
  Hypothesis& all = hypotheses.emplace_back(
      Hypothesis{{"sectors of " + particle.name,
                  {particle.pdg},
                  "",
                  fmt::format("the couplings of {} differ by sector; against the {} sector",
                              particle.name, unit)},
                 {},
                 true});
  for (const std::string& name : dividing) {
    if (name != unit) all.parts.push_back(sectors.at(name));
  }
}

/// The vertices that all faults have.
void add_vertices(const Examination& examination, const std::set<int>& faults,
                  std::vector<Hypothesis>& hypotheses) {
  constexpr std::size_t most_terms = 12;
  const Theory& theory = examination.given;
  std::set<std::string> seen;
  for (const TermId id : examination.tests[*faults.begin()].terms()) {
    const std::vector<TermId> terms = terms_of_file_vertex(theory, id);
    const auto has_it = [&](int fault) {
      return std::ranges::any_of(
          terms, [&](TermId term) { return examination.tests[fault].evaluation.setup.uses(term); });
    };
    if (!seen.insert(theory.vertex_of(id).name).second || terms.size() < 2 ||
        terms.size() > most_terms || !std::ranges::all_of(faults, has_it))
      continue;
    Hypothesis& hypothesis = hypotheses.emplace_back(Hypothesis{suspect_vertex(theory, id), {}});
    for (const TermId term : terms) hypothesis.parts.push_back({term_text(theory, term), {term}});
  }
}

/// Width formulas follow couplings that differ by sector.
Affected tests_with(const std::vector<Part>& parts, const TestedIdentities& tests,
                    const std::vector<TestIds>& users) {
  TestIds ids;
  for (const Part& part : parts) {
    for (const TermId id : part.terms) ids.insert(ids.end(), users[id].begin(), users[id].end());
  }
  std::erase_if(ids, [&](int id) {
    return tests[id].identity.law == Law::stated_width && !tests[id].failed();
  });
  return {ids, tests};
}

/// By least squares, from a few tests of each part in which the parts enter linearly.
Numbers fitted_factors(const std::vector<Part>& parts, const TestedIdentities& tests,
                       const std::vector<TestIds>& users) {
  constexpr std::size_t most_taken = 4;
  std::set<int> chosen;
  for (const Part& part : parts) {
    const Affected affected = tests_with({part}, tests, users);
    for (const TestIds& ids : {affected.failing, affected.passing})
      chosen.insert(ids.begin(), ids.begin() + std::min(ids.size(), most_taken));
  }
  Numbers residuals;
  std::vector<Numbers> slopes(parts.size());
  for (const int id : chosen) {
    const TestedIdentity& test = tests[id];
    const Residual residual = residual_of(test.theory, test.identity, test.evaluation.setup);
    const auto with_doubled = [&](std::size_t begin, std::size_t end) {
      const auto factors = [&](TermId term) {
        return Mp(std::any_of(parts.begin() + begin, parts.begin() + end,
                              [&](const Part& part) {
                                return std::ranges::binary_search(part.terms, term);
                              })
                      ? 2
                      : 1);
      };
      return in_tolerances(residual.evaluate(factors), test.evaluation, ~SumRuleSet{0});
    };
    const Numbers now = with_doubled(0, 0);
    Numbers curvature = difference(with_doubled(0, parts.size()), now);
    std::vector<Numbers> own;
    for (std::size_t j = 0; j < parts.size(); ++j)
      curvature = difference(curvature, own.emplace_back(difference(with_doubled(j, j + 1), now)));
    if (length_of(curvature) > 3 || test.identity.law == Law::stated_width) continue;
    residuals.insert(residuals.end(), now.begin(), now.end());
    for (std::size_t j = 0; j < parts.size(); ++j)
      slopes[j].insert(slopes[j].end(), own[j].begin(), own[j].end());
  }
  Numbers factors = least_squares(slopes, residuals);
  for (Number& factor : factors) factor += 1;
  return factors;
}

Finding worded(const Hypothesis& hypothesis, const Numbers& factors, const Effect& effect,
               const Examination& examination) {
  Finding finding{hypothesis.suspect, explained_by(effect, examination)};
  Suspect& suspect = finding.suspect;
  const std::string restores = restores_text(finding.explained, examination);
  const auto text = [&](const Number& factor) { return number_text(factor, effect.share_left); };
  if (factors.size() == 1) {
    suspect.factor = text(factors[0]);
    suspect.detail =
        fmt::format("{}, factor {} against the other couplings to spin 2: a factor {} {}",
                    suspect.vertex, text(1 / factors[0]), suspect.factor, restores);
    return finding;
  }
  std::vector<std::string> pieces;
  for (std::size_t j = 0; j < factors.size(); ++j) {
    if (text(factors[j]) == "1") continue;
    const std::string& name = hypothesis.parts[j].name;
    pieces.push_back(hypothesis.is_of_sectors
                         ? fmt::format("{}, factor {}", name, text(1 / factors[j]))
                         : fmt::format("a factor {} on {}", text(factors[j]), name));
  }
  suspect.detail += hypothesis.is_of_sectors
                        ? fmt::format(": {}; making them equal {}", joined(pieces, "; "), restores)
                        : fmt::format(": {} {}", joined(pieces, " with "), restores);
  return finding;
}

}  // namespace

std::vector<Finding> find_several_factors(const Examination& examination,
                                          const std::set<int>& faults, Tasks& tasks) {
  const Theory& theory = examination.given;
  const TestedIdentities& tests = examination.tests;
  std::vector<Hypothesis> hypotheses;
  for (int particle = 0; particle < std::ssize(theory.model().particles); ++particle) {
    if (theory.model().particles[particle].spin == Spin::tensor)
      add_sectors(theory, particle, hypotheses);
  }
  add_vertices(examination, faults, hypotheses);
  const std::vector<TestIds> users = tests_by_term(tests, theory.table().terms().size());
  const auto answers = tasks.run(hypotheses.size(), [&](std::size_t index, Packet& packet) {
    const std::vector<Part>& parts = hypotheses[index].parts;
    const Affected affected = tests_with(parts, tests, users);
    if (!std::ranges::all_of(faults,
                             [&](int id) { return std::ranges::count(affected.failing, id) > 0; }))
      return;
    const Numbers factors = fitted_factors(parts, tests, users);
    if (std::ranges::any_of(factors, [](const Number& factor) { return abs(factor) < 1e-6; }))
      return;
    const auto scaled = [&](Theory changed) {
      for (std::size_t j = 0; j < parts.size(); ++j)
        changed = changed.with_factor(parts[j].terms, factors[j]);
      return changed;
    };
    const auto effect = effect_of({scaled, 1e-6, 1e-15}, tests, affected.failing, affected.passing);
    if (!effect || !std::ranges::includes(explained_by(*effect, examination), faults)) return;
    for (const Number& factor : factors) put_number(packet, factor);
    effect->put(packet);
  });
  std::vector<Finding> findings;
  for (std::size_t index = 0; index < answers.size(); ++index) {
    if (!answers[index] || answers[index]->empty()) continue;
    PacketReader reader(*answers[index]);
    Numbers factors(hypotheses[index].parts.size());
    for (Number& factor : factors) factor = get_number(reader);
    Effect effect;
    effect.get(reader);
    findings.push_back(worded(hypotheses[index], factors, effect, examination));
  }
  return findings;
}

}  // namespace helicheck::laws
