#pragma once

#include <cstddef>
#include <memory>
#include <vector>

#include "numeric/tape/tape.h"

namespace helicheck {

/// The widths of vector register that a LaneProgram has code for.
enum class VectorUnit : std::uint8_t { bits128, bits256, bits512 };

/// The widest that this processor has.
VectorUnit best_vector_unit();

/// A tape with one output, in double, for several points at once.
class LaneProgram {
 public:
  explicit LaneProgram(const Tape& tape, VectorUnit unit = best_vector_unit());

  /// The points of one run.
  std::size_t lanes() const;

  /// The memory of one thread.
  class Workspace {
   public:
    explicit Workspace(const LaneProgram& program);
    /// Input `index` of each lane.
    double* input(std::size_t index) { return slots_ + (index + 1) * lanes_; }

   private:
    friend class LaneProgram;
    std::size_t lanes_;
    std::vector<double> memory_;
    double* slots_;
  };

  /// Gives the output of each lane.
  const double* run(Workspace& workspace) const;

  struct Code;

 private:
  std::shared_ptr<const Code> code_;
};

}  // namespace helicheck
