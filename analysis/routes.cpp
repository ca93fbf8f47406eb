#include "analysis/routes.h"

#include "analysis/agreement_guard.h"
#include "analysis/textbook_element.h"
#include "base/error.h"
#include "numeric/blocks/blocks.h"
#include "numeric/currents/currents.h"
#include "numeric/currents/recursion.h"
#include "numeric/real.h"
#include "symbolic/traces/traces.h"

namespace helicheck {
namespace {

class TracesElement final : public MatrixElement {
 public:
  TracesElement(const Model& model, const Process& process) : traces_(model, process) {}

  Mp me2(const Momenta<Mp>& momenta, Arithmetic arithmetic) const override {
    return in_arithmetic(arithmetic, [&]<Real R>() { return traces_.me2_in<R>(momenta); });
  }

  std::vector<Mp> polarised(const Momenta<Mp>& /*momenta*/,
                            Arithmetic /*arithmetic*/) const override {
    throw Unsupported("traces sum over all helicities: use currents or blocks to list them");
  }

 private:
  Traces traces_;
};

}  // namespace

std::string to_string(Method method) {
  switch (method) {
    case Method::traces:
      return "traces";
    case Method::blocks:
      return "blocks";
    case Method::blocks_spinors:
      return "blocks-spinors";
    case Method::ginac:
      return "ginac";
    case Method::currents:
      break;
  }
  return "currents";
}

std::optional<std::string> postponed(Method method, const Process& process, bool full) {
  const int most_legs = method == Method::traces ? 5 : 6;
  if (full || method == Method::currents || process.legs() <= most_legs) return std::nullopt;
  return to_string(method) + " are slow beyond " + std::to_string(most_legs) + " legs: add --full";
}

std::unique_ptr<MatrixElement> make_matrix_element(Method method, const Model& model,
                                                   const Process& process) {
  const auto guarded = [&](std::unique_ptr<MatrixElement> route) {
    return with_guarded_agreement(std::move(route), model, process);
  };
  switch (method) {
    case Method::traces:
      return guarded(std::make_unique<TracesElement>(model, process));
    case Method::blocks:
      return guarded(make_blocks(model, process, ExternalVectors::polarisation_vectors));
    case Method::blocks_spinors:
      return guarded(make_blocks(model, process, ExternalVectors::spinor_products));
    case Method::ginac:
      return guarded(make_textbook_element(model, process));
    case Method::currents:
      break;
  }
  return make_currents(model, process);
}

void require_evaluable(Method method, const Model& model, const Process& process) {
  // Currents record their tape only when they are first run.
  if (method == Method::currents) return require_recordable(model, process);
  make_matrix_element(method, model, process);
}

}  // namespace helicheck
