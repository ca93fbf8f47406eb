#include "checks/result.h"

#include <algorithm>
#include <array>

#include "base/error.h"
#include "base/parallel/packet.h"
#include "base/parallel/workers.h"
#include "checks/compare.h"

namespace helicheck {
namespace {

Findings findings_of(const CheckTask& task, const CheckOptions& options) {
  if (options.is_out_of_time()) return std::vector{skipped(task.group, out_of_time)};
  try {
    Findings findings = task.run();
    if (findings.results.empty())
      findings.results.push_back(skipped(task.group, "there was nothing to check"));
    return findings;
  } catch (const Unsupported& error) {
    return std::vector{skipped(task.group, error.what())};
  }
}

}  // namespace

std::string to_string(Status status) {
  return status == Status::pass ? "pass" : status == Status::fail ? "fail" : "skip";
}

std::string to_string(Verdict verdict) {
  return std::array{"sound", "faulty", "incomplete"}[static_cast<int>(verdict)];
}

std::string full_name(const CheckResult& result) {
  return result.name.find(result.subject) != std::string::npos
             ? result.name
             : result.subject + ": " + result.name;
}

std::string command_line(const CheckOptions& options) {
  const CheckOptions usual;
  std::string flags;
  if (options.digits != usual.digits) flags += " --digits " + std::to_string(options.digits);
  if (options.seed != usual.seed) flags += " --seed " + std::to_string(options.seed);
  if (options.strict) flags += " --strict";
  return options.full ? flags + " --full" : flags;
}

Deadline deadline_after(double seconds) {
  if (!(seconds > 0)) throw InputError("the time limit must be a positive number of seconds");
  constexpr double a_year = 365 * 24 * 3600;
  const std::chrono::duration<double> limit(std::min(seconds, a_year));
  return std::chrono::steady_clock::now() + std::chrono::duration_cast<Deadline::duration>(limit);
}

bool CheckOptions::is_out_of_time() const {
  return interrupted() || (deadline && std::chrono::steady_clock::now() >= *deadline);
}

bool CheckReport::is_incomplete() const {
  return count(Status::fail) == 0 &&
         (cut_short || (model && model->verdict == Verdict::incomplete));
}

int CheckReport::count(Status status) const {
  int total = 0;
  for (const Group& group : groups)
    total += static_cast<int>(std::ranges::count(group.results, status, &CheckResult::status));
  return total;
}

CheckReport run_checks(const std::vector<CheckTask>& tasks, const CheckOptions& options) {
  const auto run = [&](std::size_t index) {
    const WorkingPrecision precision(options.digits + guard_digits);
    const Findings findings = findings_of(tasks[index], options);
    Packet packet;
    packet.put(findings.suspects.size());
    for (const Suspect& s : findings.suspects)
      packet.put(s.vertex).put(s.particles).put(s.factor).put(s.detail);
    for (const CheckResult& r : findings.results) {
      packet.put(r.name).put(r.subject).put(r.status).put(r.digits).put(r.exact).put(r.detail).put(
          r.reproduce);
    }
    return packet.take();
  };
  const std::vector<std::string> answers =
      map_tasks(tasks.size(), options.jobs, run, options.progress);
  CheckReport report;
  for (std::size_t index = 0; index < tasks.size(); ++index) {
    const CheckTask& task = tasks[index];
    auto group = std::ranges::find(report.groups, task.group, &CheckReport::Group::name);
    if (group == report.groups.end()) group = report.groups.insert(group, {task.group, {}});
    PacketReader reader(answers[index]);
    std::size_t suspects = 0;
    for (reader.get(suspects); suspects > 0; --suspects) {
      Suspect& s = report.suspects.emplace_back();
      reader.get(s.vertex).get(s.particles).get(s.factor).get(s.detail);
    }
    while (!reader.done()) {
      CheckResult& r = group->results.emplace_back();
      reader.get(r.name).get(r.subject).get(r.status).get(r.digits).get(r.exact).get(r.detail).get(
          r.reproduce);
      report.cut_short = report.cut_short || r.detail == out_of_time;
      if (r.subject.empty()) r.subject = task.subject;
      if (r.reproduce.empty()) r.reproduce = task.reproduce;
    }
  }
  return report;
}

}  // namespace helicheck
