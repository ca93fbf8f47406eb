#include "checks/model/verdict.h"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <numbers>

#include "base/text.h"
#include "checks/compare.h"
#include "checks/model/anomalies.h"
#include "checks/model/vertex_laws.h"

namespace helicheck::laws {
namespace {

/// The first term of each vertex of the file.
std::vector<TermId> file_vertices_of(const Theory& theory) {
  std::vector<TermId> firsts;
  std::set<std::string> seen;
  for (TermId id = 0; id < std::ssize(theory.table().terms()); ++id) {
    if (seen.insert(theory.vertex_of(id).name).second) firsts.push_back(id);
  }
  return firsts;
}

std::string from_exponent(double exponent, int digits) {
  return std::isfinite(exponent) ? to_decimal(pow(Mp(10), Mp(exponent)), digits)
         : exponent < 0          ? "0"
                                 : "infinity";
}

const SumRule& highest_broken_rule(const TestedIdentity& test) {
  return test.evaluation.rules[std::bit_width(test.evaluation.broken_rules()) - 1];
}

std::string complaint_of(const TestedIdentity& test) {
  const Identity& identity = test.identity;
  const SumRule& rule = highest_broken_rule(test);
  const std::string sizes =
      fmt::format("|M| = {} in place of 0; its terms are of the size {}",
                  from_exponent(rule.residual, 6), from_exponent(rule.size, 2));
  switch (identity.law) {
    case Law::hermiticity:
    case Law::exchange_symmetry:
    case Law::symmetric_indices:
      return vertex_complaint(test.theory, identity);
    case Law::ward:
    case Law::spin_two:
      return "a pure gauge polarisation gives " + sizes;
    case Law::stated_width: {
      const StatedWidth& stated = test.theory.model().stated_widths[identity.width];
      const Mp value = test.theory.value(stated.formula).re;
      const Mp excess =
          residual_of(test.theory, identity, test.evaluation.setup).evaluate({})[0][0].re;
      return fmt::format("{} gives {} GeV, the vertices give {} GeV", stated.place,
                         to_decimal(value, 14), to_decimal(value + excess, 14));
    }
    case Law::goldstone:
      return "the polarisation p/m and the Goldstone boson differ by " + sizes;
    case Law::gauge_equality:
      return "the two gauges differ by " + sizes;
    case Law::growth:
    case Law::unitarity:
      break;
  }
  return fmt::format(
      "the amplitude grows as E^{}, where {} allows E^{}", test.broken_power(),
      identity.order == Order::linear ? "the dimension of its operators" : "unitarity",
      test.evaluation.setup.allowed_power);
}

std::string stage_text(const Examination& examination, const TestedIdentity& test) {
  if (test.stage == Stage::given) return "";
  if (test.stage != Stage::generic) return ", with inputs changed";
  return examination.switched_on.empty() ? "" : ", with generic couplings";
}

std::string command_for(const TestedIdentity& test, const CheckOptions& options) {
  const Model& model = test.theory.model();
  const auto is_leading = [&](TermId id) { return test.theory.term(id).order == Order::leading; };
  const bool has_own_check =
      (test.identity.law == Law::ward || test.identity.law == Law::spin_two) &&
      test.stage == Stage::given && std::ranges::all_of(test.terms(), is_leading);
  return fmt::format("helicheck check {}{}{}",
                     has_own_check ? shell_word(to_string(model, test.identity.process)) + ' ' : "",
                     command_line(model.request), command_line(options));
}

/// Why no route can evaluate a vertex; empty if they can.
std::string obstacle_to(const Examination& examination, TermId first) {
  const Theory& theory = examination.given;
  for (const TermId id : terms_of_file_vertex(theory, first)) {
    if (!examination.is_present(id)) continue;
    const Vertex& vertex = theory.vertex_of(id);
    if (!vertex.unsupported.empty()) return vertex.malformed ? "malformed" : vertex.unsupported;
    for (const int leg : vertex.particles) {
      if (!theory.model().particles[leg].unsupported.empty())
        return theory.model().particles[leg].unsupported;
    }
  }
  return "";
}

std::string some_of(std::vector<std::string> items, std::size_t most) {
  if (items.size() <= most) return joined(items, ", ");
  const std::size_t more = items.size() - most;
  items.resize(most);
  return fmt::format("{} and {} more", joined(items, ", "), more);
}

std::string inputs_text(const Theory& theory, const InputValues& values) {
  std::vector<std::string> items;
  for (const auto& [input, value] : values) items.push_back(input_text(theory, input, value));
  return some_of(items, 24);
}

/// The inputs that a failure needs beyond the given ones.
std::string switched_on_text(const Examination& examination, const TestedIdentity& test) {
  std::vector<std::string> items;
  for (const InputId id : test.inputs()) {
    const Rational& value = test.theory.input_value(id);
    if (examination.switched_on.contains(id) && value != examination.given.input_value(id))
      items.push_back(input_text(test.theory, id, value));
  }
  return items.empty() ? "" : "; switched on: " + some_of(items, 4);
}

void note_inputs(const Examination& examination, std::vector<std::string>& notes) {
  const Theory& theory = examination.given;
  if (!examination.switched_on.empty()) {
    notes.push_back("switched on, to see the vertices that are zero at the given inputs: " +
                    inputs_text(theory, examination.switched_on));
  }
  if (!examination.mended.empty()) {
    notes.push_back("identities that fail at the given inputs were tested again with " +
                    inputs_text(theory, examination.mended));
  }
  const auto rounded = std::ranges::count_if(examination.tests, [](const TestedIdentity& test) {
    return test.evaluation.is_within_rounding;
  });
  if (rounded > 0) {
    notes.push_back(
        fmt::format("{} identities hold only as far as the last digits of rounded inputs and "
                    "decimals allow; exact fractions and roots would allow a sharper check",
                    rounded));
  }
}

void note_unchecked(const Examination& examination, std::vector<std::string>& notes) {
  const Model& model = examination.given.model();
  std::map<std::string, std::vector<std::string>> obstacles;
  for (const TermId first : file_vertices_of(examination.given)) {
    if (const std::string obstacle = obstacle_to(examination, first); !obstacle.empty())
      obstacles[obstacle].push_back(examination.given.vertex_of(first).name);
  }
  for (const auto& [obstacle, names] : obstacles)
    notes.push_back(fmt::format("{} vertices could not be evaluated ({}): {}", names.size(),
                                obstacle, some_of(names, 8)));
  if (const auto ghosts =
          std::ranges::count(model.file_vertices, FileVertex::Kind::ghost, &FileVertex::kind))
    notes.push_back(
        fmt::format("{} ghost vertices were not checked: no tree amplitude has them", ghosts));
  for (int index = 0; index < std::ssize(model.particles); ++index) {
    const auto has_it = [&](const Vertex& v) { return std::ranges::count(v.particles, index) > 0; };
    if (model.particles[index].is_goldstone && index <= model.antiparticle(index) &&
        std::ranges::count(model.particles, index, &Particle::goldstone) == 0 &&
        std::ranges::any_of(model.vertices, has_it)) {
      notes.push_back(model.particles[index].name +
                      " lacks the gauge couplings of a Goldstone boson, so its vertices were "
                      "checked only one by one");
    }
  }
  for (const Particle& particle : model.particles) {
    const Particle& anti = model.particles[particle.antiparticle];
    if (particle.spin == Spin::tensor && particle.pdg >= anti.pdg &&
        (&anti != &particle || particle.colour != 1))
      notes.push_back(particle.name + " carries a charge, so it has no spin-2 identity");
  }
  if (examination.factors.left_out > 0) {
    notes.push_back(fmt::format(
        "{} of the identities that fail were not searched for a slip; --full searches more",
        examination.factors.left_out));
  }
}

}  // namespace

Findings check_bookkeeping(const Examination& examination, const CheckOptions& options) {
  using Defect = std::string (*)(const Model&, const Vertex&);
  const Theory& theory = examination.given;
  const Model& model = theory.model();
  Findings findings(std::vector<CheckResult>{});
  for (const auto& [law, defect_of] :
       {std::pair<const char*, Defect>{"charge conservation", charge_defect},
        {"colour conservation and indices", structure_defect}}) {
    for (const TermId first : file_vertices_of(theory)) {
      std::set<int> parts;
      for (const TermId id : terms_of_file_vertex(theory, first)) {
        if (examination.is_present(id)) parts.insert(theory.term(id).vertex);
      }
      std::string defect;
      for (const int part : parts)
        defect = std::max(defect, defect_of(model, model.vertices[part]));
      if (parts.empty() || (defect.empty() && !obstacle_to(examination, first).empty())) continue;
      const Vertex& vertex = theory.vertex_of(first);
      CheckResult& result = findings.results.emplace_back(CheckResult{
          .name = fmt::format("{} of {}", law, label_of(model, vertex)),
          .subject = law,
          .status = defect.empty() ? Status::pass : Status::fail,
          .exact = defect.empty(),
          .detail = defect,
          .reproduce = "helicheck check " + command_line(model.request) + command_line(options)});
      if (defect.empty()) continue;
      result.suspect = static_cast<int>(findings.suspects.size());
      findings.suspects.push_back(
          {vertex.name, pdg_codes(model, listed_particles(model, vertex.particles)), "",
           fmt::format("{}, {}: {}", label_of(model, vertex), vertex.place, defect)});
    }
  }
  return findings;
}

std::optional<CheckResult> result_of(const Examination& examination, const TestedIdentity& test,
                                     const CheckOptions& options) {
  const Evaluation& evaluation = test.evaluation;
  const bool is_superseded = test.stage != Stage::given && test.successor;
  if (evaluation.state < Evaluation::State::unsupported || is_superseded) return std::nullopt;
  const WorkingPrecision precision(test.theory.digits());
  CheckResult result{
      .name = identity_name(test.theory.table(), test.identity) + stage_text(examination, test),
      .subject = law_name(test.theory.model(), test.identity),
      .detail = evaluation.reason,
      .reproduce = command_for(test, options)};
  if (!test.is_done()) return result;
  if (evaluation.broken_rules() != 0 && !test.excuse.empty()) {
    result.detail = test.excuse;
    return result;
  }
  if (test.failed() && !test.is_fault() && !(options.strict && shows_growth(test))) {
    result.detail = options.is_out_of_time()
                        ? "it fails, and the check was stopped before it could rule out a slip"
                        : "the model is not meant to meet it";
    return result;
  }
  double digits = test.identity.law >= Law::growth ? growth_decades : test.theory.digits();
  for (const SumRule& rule : evaluation.rules) digits = std::min(digits, rule.size - rule.residual);
  if (!test.failed() && evaluation.is_within_rounding && digits < 2) {
    result.detail = "rounded decimals leave no digit to compare";
    return result;
  }
  result.digits = std::max(digits, 0.0);
  result.status = test.failed() ? Status::fail : Status::pass;
  if (evaluation.is_within_rounding) result.detail = "as far as rounded decimals allow";
  if (test.failed()) result.detail = complaint_of(test) + switched_on_text(examination, test);
  return result;
}

ModelVerdict coverage_of(const Examination& examination, const std::set<std::string>& constrained) {
  const Theory& theory = examination.given;
  const Model& model = theory.model();
  std::set<Legs> left_undone;
  for (const TestedIdentity& test : examination.tests) {
    const auto is_new = [&](TermId id) { return !theory.is_on(id) && examination.is_present(id); };
    if (test.identity.is_of_vertex() && test.evaluation.state == Evaluation::State::not_run &&
        (test.stage == Stage::given ||
         std::ranges::any_of(theory.table().terms_of(test.identity.legs), is_new)))
      left_undone.insert({test.identity.legs, conjugate(model, test.identity.legs)});
  }
  std::map<std::string, TermId> firsts;
  std::vector<FileVertex> vertices = model.file_vertices;
  for (const TermId first : file_vertices_of(theory)) {
    firsts[theory.vertex_of(first).name] = first;
    if (model.file_vertices.empty()) vertices.push_back({theory.vertex_of(first).name});
  }
  ModelVerdict verdict;
  for (const auto& [name, kind] : vertices) {
    if (kind == FileVertex::Kind::ghost) continue;
    ++verdict.vertices;
    const auto first = firsts.find(name);
    const bool is_evaluated =
        first == firsts.end()
            ? kind == FileVertex::Kind::physical
            : obstacle_to(examination, first->second).empty() &&
                  !left_undone.contains(sorted(theory.vertex_of(first->second).particles));
    verdict.evaluated += is_evaluated ? 1 : 0;
    if (constrained.contains(name)) {
      ++verdict.constrained;
    } else {
      verdict.unconstrained.push_back(
          first == firsts.end() ? name : label_of(model, theory.vertex_of(first->second)));
    }
  }
  for (const auto& [input, value] : examination.switched_on)
    verdict.switched_on.push_back({theory.table().input(input).name, to_string(value)});
  return verdict;
}

bool shows_growth(const TestedIdentity& test) {
  return test.failed() && test.identity.law >= Law::growth &&
         (test.stage == Stage::given || test.identity.order == Order::linear);
}

// The s wave of a 2 -> 2 amplitude reaches its bound at |M| = 16 pi. Each further leg takes a
// factor of about 4 pi/E.
Growth growth_of(const TestedIdentity& test) {
  const int legs = test.identity.process.legs();
  const int power = test.broken_power() - (4 - legs);
  const double energy = decimal_exponent(test.evaluation.setup.energy());
  const double bound =
      std::log10(16 * std::numbers::pi) + (legs - 4) * (std::log10(4 * std::numbers::pi) - energy);
  const double scale = energy + (bound - highest_broken_rule(test).residual) / power;
  return {to_string(test.theory.model(), test.identity.process), power,
          rounded_to_digits(pow(Mp(10), Mp(std::min(scale, 300.0))), 2).get_d()};
}

void judge(ModelVerdict& verdict, const Examination& examination, bool has_failure, bool cut_short,
           const CheckOptions& options) {
  const auto set = [&](Verdict value, std::string reason) {
    verdict.verdict = value;
    verdict.reason = std::move(reason);
  };
  if (has_failure || examination.has_fault()) return set(Verdict::faulty, "a law is broken");
  if (options.strict && !verdict.is_unitary())
    return set(Verdict::faulty, "the model is not unitary, and --strict asks that it be");
  if (!examination.placeholders.empty()) {
    return set(Verdict::incomplete, fmt::format("the inputs are placeholders: the mixing matrix {} "
                                                "is zero, so give a card with a spectrum",
                                                examination.placeholders[0]));
  }
  if (cut_short) return set(Verdict::incomplete, "no fault was found before the check was stopped");
  if (verdict.evaluated < verdict.vertices) {
    return set(Verdict::incomplete,
               fmt::format("no fault was found, but {} vertices could not be evaluated",
                           verdict.vertices - verdict.evaluated));
  }
  if (verdict.vertices == 0) return set(Verdict::incomplete, "the model has no vertex");
  set(Verdict::sound, "every vertex was evaluated, and no law is broken");
}

std::vector<std::string> notes_on(const Examination& examination, const ModelVerdict& verdict,
                                  bool cut_short) {
  std::vector<std::string> notes;
  note_inputs(examination, notes);
  note_unchecked(examination, notes);
  if (const auto anomalies = examination.placeholders.empty()
                                 ? uncancelled_anomalies(examination.given)
                                 : std::vector<std::string>();
      !anomalies.empty())
    notes.push_back("the gauge anomalies of " + some_of(anomalies, 8) +
                    " do not cancel among the fermions of the model");
  if (cut_short && !verdict.unconstrained.empty()) {
    notes.emplace_back(
        "the check was stopped, so more vertices may be constrained than it counted");
  } else if (verdict.unconstrained.empty()) {
    notes.push_back(
        fmt::format("the identities constrain the strength of all {} vertices", verdict.vertices));
  } else {
    notes.push_back(fmt::format(
        "unconstrained: no check constrains the strength of {} of the {} vertices: {}",
        verdict.unconstrained.size(), verdict.vertices, some_of(verdict.unconstrained, 12)));
  }
  return notes;
}

std::string input_text(const Theory& theory, InputId input, const Rational& value) {
  const WorkingPrecision precision(theory.digits());
  return fmt::format("{} = {}", theory.table().input(input).name, factor_text(to_mp(value)));
}

}  // namespace helicheck::laws
