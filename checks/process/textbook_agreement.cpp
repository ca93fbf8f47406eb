#include "checks/process/textbook_agreement.h"

#include "analysis/widths.h"
#include "base/error.h"
#include "base/text.h"
#include "checks/compare.h"
#include "checks/process/process_checks.h"
#include "model/diagrams.h"
#include "symbolic/formula/formula.h"
#include "symbolic/ginac/textbook.h"

namespace helicheck {
namespace {

constexpr const char* ginac_check = "formula by traces against ginac";

/// The time grows with the spins and with the masses, which make the sums over them longer.
bool is_slow_in_ginac(const Model& model, const Process& process) {
  int weight = 0;
  int fermions = 0;
  for (const int leg : process.particles) {
    const Particle& particle = model.particles[leg];
    weight += twice(particle.spin) * (particle.massless() ? 1 : 2);
    fermions += particle.is_fermion() ? 1 : 0;
  }
  return process.legs() > 3 && weight > (fermions == 4 ? 6 : 14);
}

}  // namespace

CheckResult check_against_ginac(const Model& model, const Process& process, const Expr& by_traces) {
  const Comparison comparison =
      compare_formulas(model, process, by_traces, textbook_me2(model, process, false));
  if (!comparison.identical()) {
    constexpr std::size_t longest = 200;
    const std::string text =
        replaced(replaced(to_string(comparison), "derived", "traces"), "given", "ginac");
    return CheckResult{.name = ginac_check,
                       .status = Status::fail,
                       .detail = text.size() > longest ? text.substr(0, longest) + "..." : text};
  }
  if (by_traces.is_zero()) return skipped(ginac_check, std::string(both_zero));
  return CheckResult{.name = ginac_check, .status = Status::pass, .exact = true};
}

std::vector<CheckTask> ginac_checks(const Model& model, const std::vector<Process>& processes,
                                    const CheckOptions& options) {
  std::vector<CheckTask> tasks;
  for (const Process& process : processes) {
    if (!textbook_knows(model, process)) continue;
    const std::string subject = to_string(model, process);
    const bool postpone = !options.full && is_slow_in_ginac(model, process);
    const auto run = [=, &model] {
      if (postpone)
        return std::vector{skipped(ginac_check, "GiNaC is slow for this one: add --full")};
      return std::vector{unless_unsupported(ginac_check, [&] {
        return check_against_ginac(model, process, me2_formula(model, process));
      })};
    };
    tasks.push_back({"GiNaC's traces", subject, run, check_command_line(model, subject, options)});
  }
  return tasks;
}

std::vector<Process> papers_processes(const Model& model) {
  std::vector<Process> processes;
  for (const std::string text :
       {"e+ e- > mu+ mu-", "e+ e- > e+ e-", "e+ e- > b b~", "e+ e- > a a", "e+ e- > w+ w-",
        "a a > h h", "a a > a a", "e+ e- > a grav", "u u~ > g grav"}) {
    if (!model.find_particle(words(text).back())) continue;
    const Process process = parse_process(model, text);
    if (!find_diagrams(model, model.vertices, process, 0).list.empty())
      processes.push_back(process);
  }
  for (int parent = 0; parent < std::ssize(model.particles); ++parent) {
    if (!model.particles[parent].kaluza_klein) continue;
    for (const Process& decay : two_body_channels(model, parent)) processes.push_back(decay);
  }
  return processes;
}

}  // namespace helicheck
