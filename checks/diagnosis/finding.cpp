#include "checks/diagnosis/finding.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "base/text.h"
#include "checks/compare.h"
#include "checks/model/verdict.h"
#include "symbolic/print/rule_printer.h"

namespace helicheck::laws {
namespace {

std::string rule_line(const std::string& coupling, const Model& model, const Vertex& vertex,
                      const VertexTerm& term) {
  const std::string structure = structure_text(model, vertex, term);
  return structure.empty() || structure == "1" ? coupling
                                               : fmt::format("{} * ({})", coupling, structure);
}

std::string legs_line(const Model& model, const Vertex& vertex) {
  return "incoming legs: " + model.names_of(vertex.particles);
}

}  // namespace

std::set<int> faults_of(const Examination& examination) {
  std::set<int> faults;
  for (int id = 0; id < std::ssize(examination.tests); ++id) {
    if (examination.tests[id].is_fault()) faults.insert(id);
  }
  return faults;
}

std::set<int> explained_by(const Effect& effect, const Examination& examination) {
  std::set<int> explained;
  for (const Effect::Improvement& entry : effect.improved) explained.insert(entry.test);
  explained.insert(effect.restored.begin(), effect.restored.end());
  std::erase_if(explained, [&](int id) { return !examination.tests[id].is_fault(); });
  return explained;
}

std::string restores_text(const std::set<int>& explained, const Examination& examination) {
  const std::size_t failures = faults_of(examination).size();
  if (failures == 1) return "restores the failing identity";
  if (explained.size() == failures)
    return fmt::format("restores all {} failing identities", failures);
  return fmt::format("restores {} of the {} failing identities", explained.size(), failures);
}

std::string number_text(const Number& number, double error) {
  const Mp least = std::max<Mp>(10 * error, 1e-12 * abs(number));
  const auto part = [&](const Mp& x) {
    return factor_text(x, std::clamp(static_cast<int>(decimal_exponent(x / least) + 1), 2, 12));
  };
  if (abs(number.im) <= least) return part(number.re);
  const std::string size = part(abs(number.im));
  const std::string imaginary = (size == "1" ? "" : size) + 'i';
  if (abs(number.re) <= least) return (number.im < 0 ? "-" : "") + imaginary;
  return fmt::format("({}{}{})", part(number.re), number.im < 0 ? '-' : '+', imaginary);
}

std::string vertex_text(const Theory& theory, TermId id) {
  const Vertex& vertex = theory.vertex_of(id);
  return label_of(theory.model(), vertex) + (vertex.place.empty() ? "" : ", " + vertex.place);
}

std::string term_text(const Theory& theory, TermId id) {
  const std::vector<TermId> terms = terms_of_file_vertex(theory, id);
  const std::string& coupling = theory.source_of(id).coupling_name;
  return fmt::format("term {}{}", std::ranges::find(terms, id) - terms.begin() + 1,
                     coupling.empty() ? "" : " (" + coupling + ')');
}

Suspect suspect_vertex(const Theory& theory, TermId id) {
  const Model& model = theory.model();
  const Vertex& vertex = theory.vertex_of(id);
  Suspect suspect{.vertex = vertex.name,
                  .particles = pdg_codes(model, listed_particles(model, vertex.particles)),
                  .detail = vertex_text(theory, id),
                  .rule = {legs_line(model, vertex)}};
  for (const TermId term : terms_of_file_vertex(theory, id)) {
    const VertexTerm& source = theory.source_of(term);
    suspect.rule.push_back(
        term_text(theory, term) + ": " +
        rule_line('(' + to_string(source.coupling) + ')', model, theory.vertex_of(term), source));
  }
  return suspect;
}

Suspect suspect_missing(const Model& model, const Legs& legs) {
  const std::vector<int> listed = listed_particles(model, legs);
  const std::string names = model.names_of(listed);
  return {"missing " + names, pdg_codes(model, listed), "", "the model has no vertex " + names};
}

Suspect suspect_missing_part(const Model& model, const Legs& legs) {
  Suspect suspect = suspect_missing(model, legs);
  suspect.detail =
      "the model needs one more term for " + model.names_of(listed_particles(model, legs));
  return suspect;
}

Finding finding_of(const FactorCure& cure, const Examination& examination) {
  const Theory& theory = examination.given;
  const ScaledTerms& scaled = cure.scaled;
  const TermId first = scaled.terms[0];
  Finding finding{suspect_vertex(theory, first), explained_by(cure.effect, examination)};
  Suspect& suspect = finding.suspect;
  const std::string with_conjugate =
      scaled.conjugates.empty()
          ? ""
          : ", with its conjugate " + vertex_text(theory, scaled.conjugates[0]);
  std::vector<std::string> terms;
  std::set<std::string> vertices;
  for (const TermId id : scaled.terms) {
    terms.push_back(term_text(theory, id));
    vertices.insert(theory.vertex_of(id).name);
  }
  switch (scaled.kind) {
    case ScaledTerms::Kind::vertex:
    case ScaledTerms::Kind::vertex_and_conjugate:
      suspect.detail += with_conjugate;
      break;
    case ScaledTerms::Kind::term:
    case ScaledTerms::Kind::term_and_conjugate:
      suspect.detail += ", " + joined(terms, " and ") + with_conjugate;
      break;
    case ScaledTerms::Kind::coupling:
      suspect.vertex = theory.source_of(first).coupling_name;
      suspect.detail = fmt::format("the coupling {} of {}", suspect.vertex,
                                   label_of(theory.model(), theory.vertex_of(first)));
      if (vertices.size() > 1) suspect.detail += fmt::format(" and {} more", vertices.size() - 1);
      break;
  }
  suspect.factor =
      number_text(cure.factor, cure.effect.share_left * to_double(abs(cure.factor - 1)));
  suspect.detail += fmt::format(": a factor {} {}", suspect.factor,
                                restores_text(finding.explained, examination));
  return finding;
}

Finding finding_of(const MissingVertex& missing, const Examination& examination) {
  const Theory& theory = examination.given;
  Finding finding{missing.is_part ? suspect_missing_part(theory.model(), missing.legs)
                                  : suspect_missing(theory.model(), missing.legs),
                  explained_by(missing.effect, examination)};
  Suspect& suspect = finding.suspect;
  std::vector<std::string> lines;
  for (const Vertex& vertex : missing.rule) {
    if (sorted(vertex.particles) != missing.legs) continue;
    const Number coupling = theory.value(vertex.terms[0].coupling);
    const double error = std::max(missing.effect.share_left, 1e-9) * to_double(abs(coupling));
    const std::string legs = legs_line(theory.model(), vertex);
    if (std::ranges::count(suspect.rule, legs) == 0) suspect.rule.push_back(legs);
    lines.push_back(suspect.rule.emplace_back(
        rule_line(number_text(coupling, error), theory.model(), vertex, vertex.terms[0])));
  }
  // The reports show a longer one below the sentence.
  constexpr std::size_t most_in_a_sentence = 60;
  const std::string rule = lines.size() != 1 || lines[0].size() > most_in_a_sentence
                               ? "a rule for it"
                               : fmt::format("the rule {} ({})", lines[0], suspect.rule[0]);
  suspect.detail += fmt::format(": it is missing, and {} {}", rule,
                                restores_text(finding.explained, examination));
  return finding;
}

Finding finding_of(const InputCure& cure, const Examination& examination) {
  const Theory& theory = examination.given;
  const Rational& given = theory.input_value(cure.input);
  std::set<int> explained = explained_by(cure.effect, examination);
  for (const int id : faults_of(examination)) {
    const std::optional<int> own = examination.tests[id].input_cure;
    if (own && examination.input_cures[*own].input == cure.input) explained.insert(id);
  }
  std::string values = input_text(theory, cure.input, cure.value);
  for (const auto& [input, value] : cure.together_with)
    values += " with " + input_text(theory, input, value);
  return {{"input " + theory.table().input(cure.input).name,
           {},
           given == 0 ? "" : factor_text(to_mp(cure.value / given)),
           fmt::format("the input {} breaks a relation between the parameters, and no vertex is at "
                       "fault: {} {}",
                       input_text(theory, cure.input, given), values,
                       restores_text(explained, examination))},
          explained};
}

}  // namespace helicheck::laws
