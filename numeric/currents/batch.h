#pragma once

#include <array>
#include <span>

#include "model/four_vector.h"
#include "model/process.h"
#include "numeric/lanes/program.h"

namespace helicheck {

struct BatchOptions {
  /// The degree of polarisation P of each beam. A share |P| of its particles has the highest
  /// helicity, or for P < 0 the lowest, and the rest is unpolarised.
  std::array<Rational, 2> polarisation{0, 0};
  /// A KK leg whose mass changes from point to point. Its source is taken as conserved: with a
  /// fixed width it is not quite, and the remainder would grow without bound as the mass falls.
  std::optional<int> tower_leg = {};
  /// The caller promises that the beams run along z with leg 1 towards +z, or that a decaying
  /// particle is at rest. That shortens the tape.
  bool beams_along_z = true;
  VectorUnit unit = best_vector_unit();
};

/// |M|^2 by currents in double, for many points at once.
class Batch {
 public:
  Batch(const Model& model, const Process& process, const BatchOptions& options = {});

  /// The same sum at the working precision, for corners that double cannot reach.
  Mp precise(const Momenta<Mp>& momenta, const Mp& tower_mass) const;

  /// The state of one thread. It allocates nothing per point.
  class Evaluator {
   public:
    explicit Evaluator(const Batch& batch)
        : program_(batch.program_), workspace_(program_), has_tower_(batch.has_tower_) {}

    std::size_t lanes() const { return program_.lanes(); }
    void set(std::size_t lane, std::span<const FourVector<double>> momenta, double tower_mass = 0);
    /// |M|^2 of each lane.
    const double* run() { return program_.run(workspace_); }

   private:
    LaneProgram program_;
    LaneProgram::Workspace workspace_;
    bool has_tower_;
  };

 private:
  Tape tape_;
  LaneProgram program_;
  bool has_tower_;
};

}  // namespace helicheck
