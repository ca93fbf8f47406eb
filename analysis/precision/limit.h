#pragma once

#include <cstdint>
#include <string>

#include "numeric/kinematics/points.h"

namespace helicheck {

/// A path into a corner of phase space or of the parameters.
class Limit {
 public:
  enum class Kind : std::uint8_t {
    soft,
    collinear,
    threshold,
    resonance,
    high_energy,
    light_graviton
  };

  /// Reads soft[:LEG], collinear[:LEG,LEG], threshold, resonance[:PARTICLE], high-energy or
  /// light-graviton. What is left out is the first choice that fits. The seed fixes all angles.
  Limit(const std::string& text, const Model& model, const Process& process, const Rational& sqrts,
        std::uint64_t seed);

  struct Step {
    Model model;
    Point point;
  };

  /// At a distance of 10^-decades.
  Step at(int decades) const;

  Kind kind() const { return kind_; }
  const Process& process() const { return process_; }
  /// "soft:3"
  std::string name() const;
  /// What the distance measures.
  std::string distance() const;

  /// Of a soft limit: the soft leg, and the momenta of the others at its end.
  int soft_leg() const { return legs_.front(); }
  Momenta<Mp> hard_momenta() const;

 private:
  void choose_soft(const std::vector<std::string>& arguments);
  void choose_collinear(const std::vector<std::string>& arguments);
  void choose_resonance(const std::vector<std::string>& arguments);
  void choose_light_particle();
  void read_legs(const std::vector<std::string>& arguments, std::size_t count);
  [[noreturn]] void refuse(const std::string& cause) const;

  using Masses = std::vector<ExactReal>;
  Momenta<ExactReal> momenta(const Model& model, const ExactReal& distance) const;
  Momenta<ExactReal> soft_momenta(const Masses& masses, const ExactReal& distance) const;
  Momenta<ExactReal> clustered_momenta(const Masses& masses, const ExactReal& energy,
                                       const ExactReal& cluster_mass) const;
  ExactReal energy_of(const Masses& masses) const;

  std::string text_;
  Model model_;
  Process process_;
  Rational sqrts_;
  std::uint64_t seed_;
  Kind kind_ = Kind::soft;
  std::vector<int> legs_;
  /// The resonance, or the particle whose mass goes to zero.
  std::optional<int> particle_;
};

}  // namespace helicheck
