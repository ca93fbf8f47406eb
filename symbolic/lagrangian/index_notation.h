#pragma once

#include <vector>

#include "symbolic/lagrangian/field_tensor.h"

/// Which indices a formula contracts. An index that is written twice is summed. One that is left
/// out follows the rules of matrices: a row meets the next column of its kind.
namespace helicheck::lag {

/// Greek names go to the Lorentz indices without a name, in order, and the others to the rest. A
/// number picks a component, and _ passes over an index.
FieldTensor with_indices(TensorAlgebra& algebra, FieldTensor tensor,
                         const std::vector<Word>& names);

/// Sums over the Lorentz indices that the tensor has twice.
FieldTensor with_traces(TensorAlgebra& algebra, FieldTensor tensor);

/// `places` are those of the factors.
FieldTensor product_of(TensorAlgebra& algebra, const std::vector<FieldTensor>& factors,
                       const std::vector<Place>& places);

/// Contracts a column with a row that came after it, as in S bar(q) e, if there is no other choice.
/// The two ends of a matrix need `trace` for that.
FieldTensor closed(TensorAlgebra& algebra, FieldTensor tensor, bool trace = false);

/// The tensor with its indices in the order of `pattern`; an error at `place` if they differ.
FieldTensor aligned(FieldTensor tensor, const FieldTensor& pattern, const Place& place);

/// Adds a term of a sum, which stands at `place`.
void add_aligned(TensorAlgebra& algebra, FieldTensor& sum, FieldTensor term, const Place& place);

/// Rows become columns, and columns rows.
FieldTensor transposed(FieldTensor tensor);

/// Refuses an open index, and a spinor or a Dirac matrix.
void require_scalar(const FieldTensor& tensor, const Place& place);

}  // namespace helicheck::lag
