#pragma once

#include <optional>
#include <string>
#include <vector>

#include "checks/result.h"
#include "model/model.h"

namespace helicheck {

/// In the order in which the subjects first appear.
std::vector<std::vector<CheckResult>> by_subject(const std::vector<CheckResult>& results);

/// The digits, or "exact".
std::string agreement_text(const CheckResult& result);
/// "skipped 3: ..." for each reason.
std::vector<std::string> skip_reasons(const CheckReport& report);

/// Those that the suspects from `first` up to `end` explain. Without an end, also those that none
/// explains.
std::vector<CheckResult> failures_of(const CheckReport& report, std::size_t first,
                                     std::optional<std::size_t> end = {});

/// The cause with the lowest scale first.
std::vector<std::vector<Growth>> growth_by_cause(const ModelVerdict& verdict);
/// One such group as a sentence, without its cause.
std::string growth_summary(const std::vector<Growth>& group);

/// The first two lines of the report on a model, which are known before the rest.
std::string verdict_text(const ModelVerdict& verdict);

/// The failures by their causes, and one row for each subject, or with `every_check` for each
/// result.
std::string report_text(const CheckReport& report, bool every_check);

void print_report_as_json(const CheckReport& report, const Model& model,
                          const CheckOptions& options);

/// JUnit XML, with a test suite for each group.
std::string report_junit(const CheckReport& report);

}  // namespace helicheck
