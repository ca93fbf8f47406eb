#pragma once

#include <cstddef>
#include <memory>

#include "numeric/tape/lane_code.h"
#include "numeric/tape/tape.h"

namespace helicheck {

/// A tape with one output, in double, for several points at once. Copies share their code.
class LaneProgram {
 public:
  explicit LaneProgram(const Tape& tape, VectorUnit unit = best_vector_unit());

  /// The points of one run.
  std::size_t lanes() const { return interpreter_.lanes; }

  /// The memory of one thread.
  class Workspace {
   public:
    explicit Workspace(const LaneProgram& program);
    /// Input `index` of each lane.
    double* input(std::size_t index) { return slot(Tape::slot_of_input(index)); }

   private:
    friend class LaneProgram;
    struct Release {
      void operator()(double* memory) const;
    };

    double* slot(Tape::Slot number) {
      return slots_.get() + static_cast<std::size_t>(number) * lanes_;
    }

    std::size_t lanes_;
    std::unique_ptr<double, Release> slots_;
  };

  /// Gives the output of each lane.
  const double* run(Workspace& workspace) const;

 private:
  LaneInterpreter interpreter_;
  std::size_t slots_;
  Tape::Slot output_;
  std::shared_ptr<const LaneCode> code_;
};

}  // namespace helicheck
