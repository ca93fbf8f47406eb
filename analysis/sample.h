#pragma once

#include "model/momenta/given_point.h"
#include "numeric/kinematics/points.h"

namespace helicheck {

/// The points that the user asked for.
struct Sample {
  std::size_t count = 0;
  std::function<ProjectedPoint(std::size_t)> point;
  /// As read, if they come from a file.
  std::shared_ptr<const std::vector<GivenPoint>> given = {};
  /// What Kinematics::random makes them from, if they are random.
  struct Seeded {
    Rational sqrts;
    std::uint64_t seed;
  };
  std::optional<Seeded> random = {};
  /// The highest of any point, roughly; 0 for a decay that is not from a file.
  double sqrts = 0;

  /// Where a message should point to.
  std::string place(std::size_t index) const;
};

Sample sample_from_file(const Model& model, const Process& process, const std::string& path);
Sample sample_at_angle(const Model& model, const Process& process, const Rational& sqrts,
                       const Rational& cosine);
Sample random_sample(const Model& model, const Process& process, const Rational& sqrts,
                     std::uint64_t seed, std::size_t count);

/// The components E px py pz of each leg in turn, with `digits` correct digits.
std::vector<std::string> momenta_text(const Point& point, int digits);

}  // namespace helicheck
