#include "analysis/model_loader.h"

#include "analysis/built_in_rules.h"
#include "analysis/goldstones.h"
#include "analysis/total_widths.h"
#include "analysis/vanishing_rules.h"
#include "base/error.h"
#include "model/built_in.h"
#include "model/complex_masses.h"
#include "model/inputs.h"
#include "model/lagrangian/sources.h"
#include "model/settled_values.h"
#include "model/tower_scales.h"
#include "model/ufo/reader.h"
#include "model/vertex_text.h"
#include "symbolic/lagrangian/feynman_rules.h"

namespace helicheck {
namespace {

Model load_built_in(const ModelRequest& request) {
  Model model = built_in_fields(request);
  model.vertices = vertices_from_text(built_in_rules(model.request.name));
  const GivenWidths widths = apply_inputs(model, {});
  validate_built_in(model);
  settle_widths(model, widths);
  return model;
}

Model load_lagrangian(const ModelRequest& request) {
  lag::Theory theory = lag::read_theory(request);
  const GivenWidths widths = apply_inputs(theory.model, {});
  if (theory.model.tower) validate_tower(theory.model);
  settle_values(theory.model);
  theory.model.vertices = lag::derive_vertices(theory);
  drop_vanishing_epsilons(theory.model);
  settle_widths(theory.model, widths);
  return std::move(theory.model);
}

Model load_ufo(const ModelRequest& request) {
  if (!ufo::names_a_file(request.name)) {
    throw InputError(unknown_name("model", request.name, {"sm", "rs", "add"}) +
                     ": it is not built in, and no folder or file has that name");
  }
  auto [model, context, widths] = ufo::read_model(request);
  settle_values(model);
  if (request.gauge == Gauge::feynman) pair_goldstones(model);
  if (const auto defect = ckm_defect(model)) model.warnings.push_back(*defect);
  settle_widths(model, widths);
  return std::move(model);
}

}  // namespace

Model load_in_gauge(ModelRequest request, Gauge gauge) {
  request.gauge = gauge;
  if (is_built_in(request.name)) return load_built_in(request);
  return lag::names_a_lagrangian(request.name) ? load_lagrangian(request) : load_ufo(request);
}

Model load_general_model(const ModelRequest& request) {
  Model model = load_in_gauge(request, request.gauge);
  if (request.gauge == Gauge::feynman && !has_goldstone_vertices(model)) {
    throw InputError("--gauge feynman",
                     "the model " + request.name + " has no Goldstone bosons with vertices");
  }
  return model;
}

Model load_model(const ModelRequest& request) {
  Model model = load_general_model(request);
  drop_zeros(model);
  if (request.width_scheme == WidthScheme::complex_mass) use_complex_masses(model);
  return model;
}

}  // namespace helicheck
