#include "checks/routes.h"

#include "numeric/currents/currents.h"

namespace helicheck {

std::string to_string(Method method) {
  return std::array{"currents", "traces", "blocks", "blocks-spinors"}[static_cast<int>(method)];
}

std::unique_ptr<MatrixElement> make_matrix_element(Method, const Model& model,
                                                   const Process& process) {
  return make_currents(model, process);
}

}  // namespace helicheck
