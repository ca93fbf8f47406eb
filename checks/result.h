#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace helicheck {

enum class Status : std::uint8_t { pass, fail, skip };

struct CheckResult {
  /// What is checked, then of what: "Ward identity, leg 3" and "e+ e- > a grav".
  std::string name;
  std::string subject = {};
  Status status = Status::skip;
  /// Digits of agreement, where numbers were compared.
  std::optional<double> digits = {};
  /// It holds in exact arithmetic or as an identity of formulas.
  bool exact = false;
  /// Both values of a failure, the reason for a skip, or a remark.
  std::string detail = {};
  /// A command that runs this check again.
  std::string reproduce = {};
};

/// "pass", "fail" or "skip"
std::string to_string(Status status);
/// The subject and the name.
std::string full_name(const CheckResult& result);

/// A change to the model that would mend failing checks.
struct Suspect {
  /// "V_109", a coupling, or "gluon sector".
  std::string vertex;
  /// PDG codes.
  std::vector<int> particles = {};
  /// The factor that restores the identities; empty for a suspect that only shares failures.
  std::string factor = {};
  /// The whole finding as a sentence.
  std::string detail = {};
};

/// What a task hands back.
struct Findings {
  std::vector<CheckResult> results;
  std::vector<Suspect> suspects;

  Findings(std::vector<CheckResult> found, std::vector<Suspect> blamed = {})
      : results(std::move(found)), suspects(std::move(blamed)) {}
};

/// Checks that run together. Tasks run in separate processes, so they hand back only their
/// findings. One that throws Unsupported is reported as skipped, under its own name.
struct CheckTask {
  /// A row of the table sums up the results of one group and subject.
  std::string group;
  std::string subject;
  std::function<Findings()> run;
  /// For those of its results that have no command of their own.
  std::string reproduce = {};
};

struct CheckReport {
  struct Group {
    std::string name;
    std::vector<CheckResult> results;
  };
  std::vector<Group> groups;
  /// Likeliest first.
  std::vector<Suspect> suspects = {};
  /// Findings that are neither a pass nor a failure, such as the coverage of the vertices.
  std::vector<std::string> notes = {};

  int count(Status status) const;
  /// Nothing failed, and something was looked at.
  bool passed() const { return count(Status::fail) == 0 && count(Status::pass) > 0; }
};

struct CheckOptions {
  /// The agreement that is asked of two computations of one number.
  int digits = 50;
  std::uint64_t seed = 1;
  int jobs = 1;
  /// Also run the cases that take long.
  bool full = false;
  /// Told how many tasks of how many are done.
  std::function<void(std::size_t, std::size_t)> progress = {};
};

/// " --seed 7 --full": the flags for what differs from the defaults.
std::string command_line(const CheckOptions& options);

/// Runs the tasks on `options.jobs` processes. The report keeps their order.
CheckReport run_checks(const std::vector<CheckTask>& tasks, const CheckOptions& options);

}  // namespace helicheck
