#pragma once

#include <set>
#include <string>
#include <vector>

#include "checks/model/examination.h"

/// Turns an examination into the results, the verdict and the notes of a report.
namespace helicheck::laws {

/// Charge, colour and indices, which can be read off each vertex. A vertex that fails is a sure
/// suspect.
Findings check_bookkeeping(const Examination& examination, const CheckOptions& options);

/// Nothing for a test that says nothing. An identity that fails on purpose is skipped.
std::optional<CheckResult> result_of(const Examination& examination, const TestedIdentity& test,
                                     const CheckOptions& options);

/// The counts of vertices and the inputs that were switched on; not yet the verdict.
ModelVerdict coverage_of(const Examination& examination, const std::set<std::string>& constrained);

/// Whether the test shows that the model, as it was given, is not unitary.
bool shows_growth(const TestedIdentity& test);
/// Without its cause.
Growth growth_of(const TestedIdentity& test);

/// Sets the verdict and its reason.
void judge(ModelVerdict& verdict, const Examination& examination, bool has_failure, bool cut_short,
           const CheckOptions& options);

/// What the verdict does not cover, and which inputs the check changed.
std::vector<std::string> notes_on(const Examination& examination, const ModelVerdict& verdict,
                                  bool cut_short);

/// "ymt = 172"
std::string input_text(const Theory& theory, InputId input, const Rational& value);

}  // namespace helicheck::laws
