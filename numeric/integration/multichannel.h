#pragma once

#include "base/random.h"
#include "numeric/integration/integrand.h"
#include "numeric/integration/mappings.h"

namespace helicheck {

/// Draws events from a weighted sum of channels, each with its own grids, and learns both.
class Multichannel {
 public:
  /// What a set of weighted events has to teach.
  struct Lesson {
    /// By channel, the sum of w^2 times its share of the density.
    std::vector<double> channels;
    /// By channel, then by variable.
    std::vector<Grid::Tally> grids;
  };

  /// One event, with what is needed to learn from it once its weight is known.
  struct Draw {
    Event event;
    double tower_mass = 0;
    /// Of all channels together, per unit of phase space.
    double density = 0;
    std::vector<double> channel_densities = {};
    /// The grid and the bin of each variable.
    std::vector<std::pair<std::size_t, int>> bins = {};
  };

  explicit Multichannel(const Integrand& integrand);

  std::size_t channels() const { return active_.size(); }

  /// Gives false for an event that the cuts remove.
  bool draw(Random& random, Draw& made);

  Lesson empty_lesson() const;
  void note(const Draw& draw, double weight, Lesson& lesson) const;
  void learn(const Lesson& lesson);

 private:
  struct ActiveChannel {
    const Channel* channel;
    double weight;
    std::vector<Grid> grids;
  };

  PoleMapping mapping_of(const Variable<double>& variable) const;
  bool generate(Random& random, Draw& made);
  double density_of(const ActiveChannel& active);
  void find_floors();

  const Integrand& integrand_;
  PhaseSpace<double> phase_space_;
  std::size_t variables_;
  std::vector<ActiveChannel> active_;
  /// By pole.
  std::vector<double> floors_;
};

}  // namespace helicheck
