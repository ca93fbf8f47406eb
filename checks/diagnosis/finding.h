#pragma once

#include <set>
#include <string>
#include <vector>

#include "checks/model/examination.h"

/// A suspect with the failures that it explains, and the words for it.
namespace helicheck::laws {

struct Finding {
  Suspect suspect;
  /// Positions in Examination::tests.
  std::set<int> explained = {};
};

/// The tests that make the model faulty.
std::set<int> faults_of(const Examination& examination);

/// The faults in which the change restores a sum rule.
std::set<int> explained_by(const Effect& effect, const Examination& examination);

/// "restores all 3 failing identities"
std::string restores_text(const std::set<int>& explained, const Examination& examination);

/// "0.5", "-i" or "(0.6+0.8i)", without the digits that `error` leaves open.
std::string number_text(const Number& number, double error);

/// "V_109 (e+ e- a y), vertices.py:660"
std::string vertex_text(const Theory& theory, TermId id);
/// "term 2 (GC_15)"
std::string term_text(const Theory& theory, TermId id);

/// The vertex of the file that has this term, with its rule.
Suspect suspect_vertex(const Theory& theory, TermId id);
Suspect suspect_missing(const Model& model, const Legs& legs);
/// The model has other vertices with these legs.
Suspect suspect_missing_part(const Model& model, const Legs& legs);

Finding finding_of(const FactorCure& cure, const Examination& examination);
Finding finding_of(const MissingVertex& missing, const Examination& examination);
Finding finding_of(const InputCure& cure, const Examination& examination);

}  // namespace helicheck::laws
