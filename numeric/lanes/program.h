#pragma once

#include <cstddef>
#include <cstdint>

#include "base/huge_pages.h"
#include "numeric/lanes/engine.h"

namespace helicheck {

/// A tape with one output, in double, for several points at once. Copies share their code.
class LaneProgram {
 public:
  enum class Code : std::uint8_t {
    fastest,  ///< machine code, where there can be any and it pays
    interpreted,
  };

  explicit LaneProgram(const Tape& tape, VectorUnit unit = best_vector_unit(),
                       Code code = Code::fastest);

  /// The points of one run.
  std::size_t lanes() const { return engine_.lanes; }

  /// The memory of one thread.
  class Workspace {
   public:
    explicit Workspace(const LaneProgram& program)
        : lanes_(program.lanes()), slots_(program.engine_.slots * lanes_, 1.0) {}
    /// Input `index` of each lane.
    double* input(std::size_t index) { return slot(Tape::slot_of_input(index)); }

   private:
    friend class LaneProgram;

    double* slot(Tape::Slot number) { return &slots_[static_cast<std::size_t>(number) * lanes_]; }

    std::size_t lanes_;
    LargeVector<double> slots_;
  };

  /// Gives the output of each lane.
  const double* run(Workspace& workspace) const;

 private:
  LaneEngine engine_;
};

}  // namespace helicheck
