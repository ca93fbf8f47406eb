#include "checks/reference/reference_checks.h"

#include <fmt/core.h>

#include "analysis/derivation.h"
#include "analysis/model_loader.h"
#include "analysis/partial_width.h"
#include "analysis/process_notes.h"
#include "analysis/routes.h"
#include "analysis/widths.h"
#include "base/error.h"
#include "base/text.h"
#include "checks/compare.h"
#include "model/subprocesses.h"
#include "numeric/integration/cross_section.h"
#include "numeric/kinematics/points.h"

namespace helicheck {
namespace {

using Results = std::vector<CheckResult>;

/// Of several subprocesses, the key "legs" names the one that the case is about.
Process process_of(const Model& model, const ReferenceCase& reference) {
  const std::vector<Process> processes = expand_process(model, reference.process).processes;
  if (processes.size() == 1) return processes.front();
  const auto has_legs = [&](const Process& process) {
    return std::ranges::equal(process.particles, reference.legs, {}, [&](int particle) {
      return std::to_string(model.particles[particle].pdg);
    });
  };
  if (std::ranges::count_if(processes, has_legs) == 1)
    return *std::ranges::find_if(processes, has_legs);
  throw InputError(
      fmt::format("the process has {} subprocesses, such as {}: 'legs' must list the PDG codes of "
                  "just one, in its order",
                  processes.size(), quoted_text(to_string(model, processes.front()))));
}

class CaseChecker {
 public:
  CaseChecker(const ReferenceCase& reference, const CheckOptions& options)
      : model_(load_model(reference.model)),
        process_(process_of(model_, reference)),
        options_(options) {}

  Results operator()(const ReferenceCase::Points& claim) const {
    const Kinematics kinematics(model_, process_);
    std::vector<Point> points;
    points.reserve(claim.points.size());
    for (const GivenPoint& given : claim.points)
      points.push_back(kinematics.nearest(given.momenta, given.place).point);
    return by_each_route(process_, [&](const std::string& name, const std::string& label,
                                       const MatrixElement& element) {
      Results results;
      for (std::size_t i = 0; i < points.size(); ++i) {
        const auto me2 = [&] { return element.me2(points[i].momenta(), Arithmetic::multiple); };
        results.push_back(
            against(name, {label, me2}, *claim.points[i].me2, claim.rtol, points[i].input_digits));
        if (results.back().status == Status::fail)
          results.back().detail.insert(0, fmt::format("point {}: ", i + 1));
      }
      return worst_of(results);
    });
  }

  Results operator()(const ReferenceCase::Width& claim) const {
    const Process decay = isotropic_two_body_decay(process_);
    return by_each_route(decay, [&](const std::string& name, const std::string& label,
                                    const MatrixElement& element) {
      return against(name, {label, [&] { return two_body_width(model_, decay, element); }},
                     claim.width, claim.rtol, input_digits_of(model_.parameters));
    });
  }

  Results operator()(const ReferenceCase::Formula& claim) const {
    const Derivation derivation =
        derive(model_, process_,
               GivenFormula{claim.formula, claim.is_width ? Quantity::width : Quantity::me2});
    const Comparison& comparison = derivation.comparison.value();
    return {{.name = named(claim.is_width ? "width formula" : "|M|^2 formula"),
             .status = comparison.identical() ? Status::pass : Status::fail,
             .exact = comparison.identical(),
             .detail =
                 comparison.identical() ? joined(derivation.notes, "; ") : to_string(comparison)}};
  }

  Results operator()(const ReferenceCase::CrossSection& claim) const {
    if (process_.incoming != 2) throw InputError("sigma_pb needs two incoming particles");
    IntegrationRequest request{
        .sqrts = claim.sqrts, .polarisation = claim.polarisation, .seed = options_.seed};
    for (const std::string& cut : claim.cuts) request.cuts.push_back(parse_cut(cut, process_));
    // Our error should not hide a deviation that the source could resolve.
    if (claim.sigma_pb != 0)
      request.rtol = std::clamp(claim.error_pb / std::abs(claim.sigma_pb), 2e-4, 0.01);
    const Estimate ours = integrate(model_, process_, request).total;
    const double gap = std::abs(ours.value - claim.sigma_pb);
    const double error = std::hypot(ours.error, claim.error_pb);
    std::vector<std::string> remarks = notes_on_beams(model_, process_, claim.polarisation);
    remarks.insert(
        remarks.begin(),
        fmt::format("{:.7g} +- {:.2g} pb against {:.7g} +- {:.2g} pb: {:.1f} standard errors",
                    ours.value, ours.error, claim.sigma_pb, claim.error_pb,
                    gap == 0 ? 0 : gap / error));
    return {{.name = named("cross section"),
             .status = gap <= 4 * error ? Status::pass : Status::fail,
             .digits = std::min(15.0, digits_of_agreement(ours.value, claim.sigma_pb)),
             .detail = joined(remarks, "; ")}};
  }

 private:
  std::string named(const std::string& what) const {
    return fmt::format("{}, {}", to_string(model_, process_), what);
  }

  static CheckResult against(const std::string& name, const Computation& ours,
                             const Rational& theirs, double rtol, int input_digits) {
    return compare_computations(name, ours, {"the reference", [&] { return to_mp(theirs); }},
                                -std::log10(rtol), input_digits);
  }

  template <class Check>
  Results by_each_route(const Process& process, const Check& check) const {
    Results results;
    for (const Method method : {Method::currents, Method::blocks, Method::traces}) {
      const std::string label = to_string(method);
      const std::string name = named("by " + label);
      if (const auto reason = postponed(method, process, options_.full)) {
        results.push_back(skipped(name, *reason));
        continue;
      }
      results.push_back(unless_unsupported(
          name, [&] { return check(name, label, *make_matrix_element(method, model_, process)); }));
    }
    return results;
  }

  Model model_;
  Process process_;
  const CheckOptions& options_;
};

Results check_case(const ReferenceCase& reference, const CheckOptions& options) {
  try {
    Results results = std::visit(CaseChecker(reference, options), reference.claim);
    for (CheckResult& result : results) {
      result.name.insert(0, fmt::format("case {}: ", reference.number));
      if (result.status == Status::fail && !reference.source.empty())
        result.detail += fmt::format(" (source: {})", reference.source);
    }
    return results;
  } catch (const Unsupported& error) {
    return {skipped(fmt::format("case {}: {}", reference.number, reference.process), error.what())};
  } catch (const InputError& error) {
    const bool placed = std::string_view(error.what()).starts_with(reference.place());
    throw InputError(placed ? "" : reference.place(), error.what());
  }
}

}  // namespace

CheckTask reference_check(const ReferenceCase& reference, const CheckOptions& options) {
  return {"reference", reference.file, [=] { return check_case(reference, options); },
          fmt::format("helicheck check --reference {} --case {}{}", shell_word(reference.file),
                      reference.number, command_line(options))};
}

bool is_slow(const ReferenceCase& reference) {
  return std::holds_alternative<ReferenceCase::CrossSection>(reference.claim) &&
         process_of(load_model(reference.model), reference).legs() > 4;
}

}  // namespace helicheck
