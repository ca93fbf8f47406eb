#include "checks/process/route_agreement.h"

#include "analysis/widths.h"
#include "base/certify.h"
#include "checks/compare.h"
#include "model/values.h"
#include "symbolic/formula/formula.h"

namespace helicheck {

CheckResult check_route(Method method, const Model& model, const Process& process,
                        const std::vector<Point>& points, const CheckOptions& options) {
  const std::string label = to_string(method);
  const std::string name = label + " against currents";
  return unless_unsupported(name, [&] {
    const auto other = make_matrix_element(method, model, process);
    const auto currents = make_matrix_element(Method::currents, model, process);
    std::vector<CheckResult> results;
    results.reserve(points.size());
    for (const Point& point : points) {
      results.push_back(compare_computations(
          name, {label, [&] { return other->me2(point.momenta(), Arithmetic::multiple); }},
          {"currents", [&] { return currents->me2(point.momenta(), Arithmetic::multiple); }},
          options.digits, point.input_digits));
    }
    return worst_of(results);
  });
}

CheckResult check_helicities(const Model& model, const Process& process, const Point& point,
                             const CheckOptions& options) {
  const std::string name = "blocks against currents, by helicity";
  return unless_unsupported(name, [&] {
    const auto blocks = make_matrix_element(Method::blocks, model, process);
    const auto currents = make_matrix_element(Method::currents, model, process);
    const auto compared = [&](bool certify) {
      const auto shares = [&](const MatrixElement& element) {
        const auto compute = [&] {
          return element.polarised(point.momenta(), Arithmetic::multiple);
        };
        const std::vector<Mp> values =
            certify ? certified(compute, options.digits + 5, point.input_digits) : compute();
        return std::vector<Complex<Mp>>(values.begin(), values.end());
      };
      return compare_lists(name, "blocks", shares(*blocks), "currents", shares(*currents),
                           options.digits);
    };
    const WorkingPrecision precision(options.digits + guard_digits);
    const CheckResult quick = compared(false);
    return quick.status == Status::fail ? compared(true) : quick;
  });
}

std::vector<CheckResult> check_width(const Model& model, const Process& decay,
                                     const CheckOptions& options) {
  const Expr formula = width_formula(model, decay);
  std::vector<CheckResult> results;
  for (const Method method : {Method::currents, Method::blocks}) {
    const std::string label = to_string(method);
    const std::string name = "width of " + to_string(model, decay) + ", traces against " + label;
    results.push_back(unless_unsupported(name, [&] {
      const auto element = make_matrix_element(method, model, decay);
      return compare_computations(
          name, {"the formula", [&] { return Values(model.parameters).real(formula); }},
          {label, [&] { return two_body_width(model, decay, *element); }}, options.digits,
          input_digits_of(model.parameters));
    }));
  }
  return results;
}

}  // namespace helicheck
