#include "analysis/model_loader.h"

#include "analysis/total_widths.h"
#include "base/error.h"
#include "model/built_in.h"
#include "model/inputs.h"
#include "model/settled_values.h"
#include "model/ufo/reader.h"
#include "symbolic/lagrangian/feynman_rules.h"

namespace helicheck {
namespace {

Model load_built_in(const ModelRequest& request) {
  Model model = built_in_fields(request);
  model.vertices = derived_vertices(model);
  const GivenWidths widths = apply_inputs(model, {});
  validate_built_in(model);
  settle_widths(model, widths);
  return model;
}

Model load_ufo(const ModelRequest& request) {
  if (!ufo::names_a_file(request.name)) {
    throw InputError(unknown_name("model", request.name, {"sm", "rs", "add"}) +
                     ": it is not built in, and no folder or file has that name");
  }
  auto [model, context] = ufo::read_model(request);
  const GivenWidths widths = apply_inputs(model, context);
  settle_values(model);
  if (const auto defect = ckm_defect(model)) model.warnings.push_back(*defect);
  settle_widths(model, widths);
  return std::move(model);
}

}  // namespace

Model load_general_model(const ModelRequest& request) {
  return is_built_in(request.name) ? load_built_in(request) : load_ufo(request);
}

Model load_model(const ModelRequest& request) {
  Model model = load_general_model(request);
  drop_zeros(model);
  return model;
}

}  // namespace helicheck
