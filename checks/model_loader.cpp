#include "checks/model_loader.h"

#include "model/built_in.h"
#include "model/error.h"
#include "model/settings.h"
#include "symbolic/feynman_rules.h"

namespace helicheck {

Model load_model(const ModelRequest& request) {
  if (!is_built_in(request.name)) {
    throw InputError(unknown_name("model", request.name, {"sm", "rs", "add"}));
  }
  Model model = built_in_fields(request);
  model.vertices = derived_vertices(model);
  for (const Setting& setting : request.settings) apply_setting(model, setting);
  validate_built_in(model);
  drop_zeros(model);
  return model;
}

}  // namespace helicheck
