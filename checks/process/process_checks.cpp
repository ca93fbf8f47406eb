#include "checks/process/process_checks.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "base/error.h"
#include "base/text.h"
#include "checks/compare.h"
#include "checks/process/complex_mass_checks.h"
#include "checks/process/exact_traces.h"
#include "checks/process/gauge_identity.h"
#include "checks/process/route_agreement.h"
#include "checks/process/symmetries.h"
#include "numeric/currents/current_graph.h"

namespace helicheck {
namespace {

using Results = std::vector<CheckResult>;

Results check_routes(const Model& model, const Process& process, const std::vector<Point>& points,
                     const CheckOptions& options) {
  Results results;
  for (const Method method : {Method::traces, Method::blocks}) {
    const auto reason = postponed(method, process, options.full);
    results.push_back(reason ? skipped(to_string(method) + " against currents", *reason)
                             : check_route(method, model, process, points, options));
  }
  // Nothing more is learnt where blocks cannot run, or where all is zero.
  if (results.back().status == Status::skip || results.back().detail == both_zero) return results;
  results.push_back(check_helicities(model, process, points.front(), options));
  if (std::ranges::any_of(process.particles, [&](int particle) {
        return model.particles[particle].spin == Spin::vector;
      })) {
    // Spinor products are another gauge, which matters where a width breaks the Ward identity.
    results.push_back(check_route(Method::blocks_spinors, without_widths(model), process,
                                  {points.front()}, options));
  }
  return results;
}

/// An identity between couplings can hold no better than the decimals that they were written with.
int digits_of_couplings(const Model& model, const Process& process, int wanted) {
  for (const int vertex : vertices_used(model, process)) {
    if (const int rounded = model.vertices[vertex].rounded_digits)
      wanted = std::min(wanted, rounded - 2);
  }
  return wanted;
}

Results check_identities(const Model& with_widths, const Process& process, const Point& point,
                         const CheckOptions& asked) {
  const Model model = model_for_identities(with_widths, process);
  CheckOptions options = asked;
  options.digits = digits_of_couplings(model, process, asked.digits);
  Results results;
  const std::string widths = widths_in_identities(with_widths, process);
  for (const int leg : gauge_legs(model, process)) {
    CheckResult& result =
        results.emplace_back(check_gauge_identity(model, process, leg, point, options));
    if (!widths.empty()) result.detail += (result.detail.empty() ? "" : "; ") + widths;
  }
  if (const auto gauges = check_gauges_with_widths(with_widths, process, point, options))
    results.push_back(*gauges);
  for (int leg = 0; leg < process.legs(); ++leg) {
    if (!is_beyond_first_order(model, process, leg)) continue;
    results.push_back(skipped(gauge_identity_name(model, process, leg),
                              "the model has its spin-2 couplings only to first order"));
  }
  results.push_back(check_lorentz_invariance(model, process, point, options));
  std::ranges::move(check_exchange_symmetry(model, process, point, options),
                    std::back_inserter(results));
  // Rounded decimals cannot cancel exactly.
  if (options.digits == asked.digits && (options.full || process.legs() <= 4))
    std::ranges::move(check_exactly(without_widths(model), process, options),
                      std::back_inserter(results));
  for (CheckResult& result : results) {
    if (options.digits < asked.digits && (result.detail.empty() || result.detail == widths)) {
      result.detail += fmt::format("{}held to {} digits, since the model has rounded decimals",
                                   result.detail.empty() ? "" : "; ", options.digits);
    }
  }
  return results;
}

bool breaks_gauge_identity(const Model& with_widths, const Process& process, CheckOptions options) {
  const Model model = without_widths(with_widths);
  options.digits = digits_of_couplings(model, process, options.digits);
  const Kinematics kinematics(model, process);
  const Point point = kinematics.random(kinematics.typical_energy(), options.seed, 0);
  return std::ranges::any_of(gauge_legs(model, process), [&](int leg) {
    return check_gauge_identity(model, process, leg, point, options).status == Status::fail;
  });
}

bool rests_on_gauge_invariance(const CheckResult& result) {
  return std::ranges::any_of(
      std::array{" identity of leg", "Lorentz invariance", "exact: ", "blocks-spinors"},
      [&](const char* piece) { return result.name.find(piece) != std::string::npos; });
}

/// S-channels and decay chains leave diagrams out on purpose. A failure stays one if the check
/// fails with all diagrams too.
void skip_what_the_selection_breaks(Results& results, const Model& model, const Process& process,
                                    const Process& complete, const CheckOptions& options,
                                    const std::function<Results(const Process&)>& check) {
  if (!breaks_gauge_identity(model, process, options)) return;
  Results with_all;
  try {
    if (!selects_lines(complete)) with_all = check(complete);
  } catch (const Unsupported&) {
    with_all.clear();
  }
  for (CheckResult& result : results) {
    if (result.status != Status::fail || !rests_on_gauge_invariance(result)) continue;
    const auto same = std::ranges::find(with_all, result.name, &CheckResult::name);
    const Status status = same == with_all.end() ? Status::skip : same->status;
    const std::string text = shell_word(to_string(model, complete));
    if (status == Status::fail) {
      result.detail = fmt::format("also with all diagrams ({}): {}", text, same->detail);
      continue;
    }
    result = skipped(result.name, "the selected diagrams are not gauge invariant by themselves; " +
                                      (status == Status::pass
                                           ? fmt::format("with all of them ({}) it passes", text)
                                           : "with all of them it cannot be run"));
  }
}

/// The process with all diagrams that keep to its orders. A chain has a bound where all of its
/// parts have one.
Process with_all_lines(const Process& process) {
  Process complete{process.particles,
                   process.incoming,
                   process.max_orders,
                   {},
                   {process.selection.min_orders, process.selection.squared_orders},
                   process.polarisations};
  if (process.chain.empty()) return complete;
  for (const auto& bound : process.chain.front().max_orders) {
    const std::string& order = bound.first;
    const auto has_bound = [&](const ProcessPart& part) { return part.max_orders.contains(order); };
    if (!std::ranges::all_of(process.chain, has_bound)) continue;
    int sum = 0;
    for (const ProcessPart& part : process.chain) sum += part.max_orders.at(order);
    complete.max_orders.emplace(order, sum);
  }
  return complete;
}

/// Runs the checks, and says of each failure whether it is due to the diagrams that are left out.
Results with_cause_of_failures(const Model& model, const Process& process,
                               const CheckOptions& options,
                               const std::function<Results(const Process&)>& check) {
  Results results = check(process);
  if (std::ranges::count(results, Status::fail, &CheckResult::status) == 0) return results;
  const Process complete = with_needed_diagrams(model, process, options);
  const std::string complete_text = to_string(model, complete);
  if (selects_lines(process)) {
    skip_what_the_selection_breaks(results, model, process, complete, options, check);
    return results;
  }
  if (complete_text == to_string(model, process)) return results;
  const Results with_all = check(complete);
  for (CheckResult& result : results) {
    const auto same = std::ranges::find(with_all, result.name, &CheckResult::name);
    if (result.status != Status::fail || same == with_all.end() || same->status != Status::pass)
      continue;
    result.detail =
        fmt::format("the process leaves diagrams out that gauge invariance needs ({} passes): {}",
                    shell_word(complete_text), result.detail);
  }
  return results;
}

}  // namespace

Process with_needed_diagrams(const Model& model, const Process& process,
                             const CheckOptions& options) {
  const Process unbounded{.particles = process.particles,
                          .incoming = process.incoming,
                          .polarisations = process.polarisations};
  const Process bounded = with_all_lines(process);
  if ((!selects_lines(process) && to_string(model, unbounded) == to_string(model, process)) ||
      !breaks_gauge_identity(model, process, options)) {
    return process;
  }
  try {
    // Bounds on orders are lifted only if that mends the identity: they may keep out faulty
    // vertices.
    return breaks_gauge_identity(model, bounded, options) &&
                   !breaks_gauge_identity(model, unbounded, options)
               ? unbounded
               : bounded;
  } catch (const Unsupported&) {
    return process;
  }
}

std::string check_command_line(const Model& model, const std::string& process,
                               const CheckOptions& options) {
  return fmt::format("helicheck check {} {}{}", shell_word(process), command_line(model.request),
                     command_line(options));
}

std::set<int> vertices_used(const Model& model, const Process& process) {
  const std::vector<int> vertices = find_currents(model, process).vertices;
  return {vertices.begin(), vertices.end()};
}

std::vector<CheckTask> process_checks(const Model& model, const Process& process,
                                      const CheckOptions& options,
                                      const std::optional<Rational>& sqrts) {
  find_currents(model, process);  // It refuses a process that has no diagram.
  const Kinematics kinematics(model, process);
  const Rational energy = sqrts.value_or(kinematics.typical_energy());
  std::vector<Point> points;
  for (int i = 0; i < (options.full ? 4 : 2); ++i)
    points.push_back(kinematics.random(energy, options.seed, i));

  const std::string subject = to_string(model, process);
  std::string reproduce = check_command_line(model, subject, options);
  if (sqrts) reproduce += " --sqrts " + to_string(*sqrts);
  const auto task = [&](const std::function<Results(const Process&)>& check) {
    return CheckTask{"processes", subject,
                     [=, &model] { return with_cause_of_failures(model, process, options, check); },
                     reproduce};
  };
  return {task([=, &model](const Process& p) { return check_routes(model, p, points, options); }),
          task([=, &model](const Process& p) {
            return check_identities(model, p, points.front(), options);
          })};
}

std::vector<CheckTask> checks_with_widths_on(const Model& model, const CheckOptions& options) {
  std::vector<CheckTask> tasks;
  std::set<std::string> texts;
  for (int particle = 0; particle < std::ssize(model.particles); ++particle) {
    const Particle& unstable = model.particles[particle];
    if (!unstable.complex_mass || unstable.is_goldstone || unstable.antiparticle < particle)
      continue;
    const std::string text = process_through(model, particle);
    if (text.empty() || !texts.insert(text).second) continue;
    const auto run = [=, &model]() -> Results {
      try {
        const Process process = parse_process(model, text);
        const Kinematics kinematics(model, process);
        return check_identities(model, process,
                                kinematics.random(kinematics.typical_energy(), options.seed, 0),
                                options);
      } catch (const NoDiagram& error) {
        return {skipped("identities", error.what())};
      }
    };
    tasks.push_back({"complex masses", text, run, check_command_line(model, text, options)});
  }
  return tasks;
}

}  // namespace helicheck
