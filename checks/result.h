#pragma once

#include <chrono>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "model/process.h"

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
  /// Of a failure: the position in CheckReport::suspects of what explains it.
  std::optional<int> suspect = {};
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
  /// The rule that the vertex has, or that a missing one should have: a line for each term.
  std::vector<std::string> rule = {};

  /// A process that fails by it, in a model of just the vertices of its diagrams.
  struct Example {
    std::string identity;
    std::shared_ptr<const Model> model;
    Process process;
  };
  std::optional<Example> example = {};
};

enum class Verdict : std::uint8_t { sound, faulty, incomplete };

std::string to_string(Verdict verdict);

/// An amplitude that grows faster than unitarity allows.
struct Growth {
  std::string process;
  /// Of the energy, beyond what is allowed.
  int power = 0;
  /// Roughly where the amplitude reaches the unitarity bound, in GeV.
  double scale = 0;
  std::string cause = {};
};

/// What the check of a whole model finds. docs/validating-a-model.md defines the terms.
struct ModelVerdict {
  Verdict verdict = Verdict::incomplete;
  /// As a clause: "no law is broken".
  std::string reason = {};
  /// The lowest scale first.
  std::vector<Growth> growth = {};
  int vertices = 0;
  int evaluated = 0;
  int constrained = 0;
  /// The names of the vertices that are not constrained.
  std::vector<std::string> unconstrained = {};
  /// The inputs that were given generic values, with those values.
  std::vector<Setting> switched_on = {};

  bool is_unitary() const { return growth.empty(); }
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
  /// Only from the check of a whole model.
  std::optional<ModelVerdict> model = {};
  /// The time ran out, or the user interrupted.
  bool cut_short = false;

  int count(Status status) const;
  /// Nothing failed, but not all was looked at.
  bool is_incomplete() const;
  /// Nothing failed, nothing is left open, and something was looked at.
  bool passed() const {
    return count(Status::fail) == 0 && count(Status::pass) > 0 && !is_incomplete();
  }
};

using Deadline = std::chrono::steady_clock::time_point;

/// So many seconds from now. Anything but a positive number is an InputError.
Deadline deadline_after(double seconds);

struct CheckOptions {
  /// The agreement that is asked of two computations of one number.
  int digits = 50;
  std::uint64_t seed = 1;
  int jobs = 1;
  /// Also run the cases that take long.
  bool full = false;
  /// Told how many tasks of how many are done.
  std::function<void(std::size_t, std::size_t)> progress = {};
  /// A model that is not unitary fails.
  bool strict = false;
  /// No task starts after this.
  std::optional<Deadline> deadline = {};
  /// Told the verdict on a model as soon as it stands, before its causes are sought.
  std::function<void(const ModelVerdict&)> announce = {};

  /// The deadline has passed, or the user has interrupted.
  bool is_out_of_time() const;
};

/// Why a check was not run, if CheckOptions::is_out_of_time().
inline constexpr const char* out_of_time = "the check was stopped before it came to this";

/// " --seed 7 --full": the flags for what differs from the defaults.
std::string command_line(const CheckOptions& options);

/// Runs the tasks on `options.jobs` processes. The report keeps their order.
CheckReport run_checks(const std::vector<CheckTask>& tasks, const CheckOptions& options);

}  // namespace helicheck
