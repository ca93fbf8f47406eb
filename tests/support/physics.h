#pragma once

#include <string>

#include "analysis/model_loader.h"
#include "analysis/routes.h"
#include "checks/result.h"
#include "numeric/kinematics/points.h"

namespace helicheck::test {

/// From "rs mt=170 wz=0".
Model built_in_model(const std::string& description);

/// The vertex of these incoming particles.
Vertex& vertex_of(Model& model, const std::string& particles);

/// Plants a fault.
void rescale(Vertex& vertex, const Expr& factor);

Mp true_me2(Method method, const Model& model, const Process& process, const Point& point,
            int digits);

/// The first result whose full name holds `piece`.
CheckResult result_named(const CheckReport& report, const std::string& piece);

}  // namespace helicheck::test
