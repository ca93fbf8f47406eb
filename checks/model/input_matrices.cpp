#include "checks/model/input_matrices.h"

#include <algorithm>
#include <complex>
#include <vector>

namespace helicheck::laws {

std::map<std::string, InputMatrix> input_matrices(const RuleTable& table) {
  constexpr int largest = 12;
  std::map<std::string, InputMatrix> matrices;
  const std::vector<Parameter>& parameters = table.model().parameters.all();
  const auto is_entry = [&](const Parameter& p) {
    return p.input && p.code.size() == 2 && std::ranges::min(p.code) >= 1 &&
           std::ranges::max(p.code) <= largest;
  };
  for (InputId id = 0; id < std::ssize(parameters); ++id) {
    const Parameter& parameter = parameters[id];
    if (is_entry(parameter)) {
      InputMatrix& matrix = matrices[parameter.block];
      matrix.entries[{parameter.code[0] - 1, parameter.code[1] - 1}] = id;
      matrix.size = std::max(matrix.size, std::ranges::max(parameter.code));
    }
    const std::vector<InputId> parts = table.inputs_of(parameter.value);
    if (parts.size() != 2 || parameter.value.kind() != Expr::Kind::sum) continue;
    const Parameter& a = parameters[parts[0]];
    const Parameter& b = parameters[parts[1]];
    if (!is_entry(a) || a.code != b.code) continue;
    matrices[a.block].partner = b.block;
    matrices[b.block].partner = a.block;
  }
  return matrices;
}

double unitarity_defect(const Parameters& inputs, const InputMatrix& real,
                        const InputMatrix& imaginary) {
  const auto entry = [&](int row, int column) {
    const auto part = [&](const InputMatrix& of) {
      const auto found = of.entries.find({row, column});
      return found == of.entries.end() ? 0 : inputs.all()[found->second].value.number().get_d();
    };
    return std::complex(part(real), part(imaginary));
  };
  double defect = 0;
  for (int a = 0; a < real.size; ++a) {
    for (int b = 0; b < real.size; ++b) {
      std::complex<double> product = a == b ? -1 : 0;
      for (int k = 0; k < real.size; ++k) product += entry(a, k) * std::conj(entry(b, k));
      defect = std::max(defect, std::abs(product));
    }
  }
  return defect;
}

std::map<InputId, double> errors_of_unitary_matrices(const RuleTable& table,
                                                     const Parameters& inputs) {
  const std::map<std::string, InputMatrix> matrices = input_matrices(table);
  std::map<InputId, double> errors;
  for (const auto& [block, matrix] : matrices) {
    const InputMatrix partner =
        matrix.partner.empty() ? InputMatrix() : matrices.at(matrix.partner);
    const double defect = unitarity_defect(inputs, matrix, partner);
    if (defect > 2e-5) continue;
    for (const auto& [place, id] : matrix.entries) errors[id] = defect;
  }
  return errors;
}

}  // namespace helicheck::laws
