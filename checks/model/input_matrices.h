#pragma once

#include <map>
#include <string>
#include <utility>

#include "checks/model/rule_table.h"

/// The mixing matrices among the inputs of a model.
namespace helicheck::laws {

/// A block of a card whose entries have two indices.
struct InputMatrix {
  std::map<std::pair<int, int>, InputId> entries;
  int size = 0;
  /// The block of the other part of a complex matrix.
  std::string partner;
};

/// By block.
std::map<std::string, InputMatrix> input_matrices(const RuleTable& table);

/// The largest entry of M M^+ - 1, at these values of the inputs.
double unitarity_defect(const Parameters& inputs, const InputMatrix& real,
                        const InputMatrix& imaginary);

/// For each entry of a matrix that is unitary to five digits or more, by how much it is not.
std::map<InputId, double> errors_of_unitary_matrices(const RuleTable& table,
                                                     const Parameters& inputs);

}  // namespace helicheck::laws
