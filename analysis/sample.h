#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "numeric/kinematics/points.h"

namespace helicheck {

struct SampleFile;

/// The points that the user asked for.
struct Sample {
  std::size_t count = 0;
  std::function<ProjectedPoint(std::size_t)> point;
  /// If they come from one.
  std::shared_ptr<const SampleFile> file = {};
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

Sample sample_at_angle(const Model& model, const Process& process, const Rational& sqrts,
                       const Rational& cosine);
Sample random_sample(const Model& model, const Process& process, const Rational& sqrts,
                     std::uint64_t seed, std::size_t count);

/// The components E px py pz of each leg in turn, with `digits` correct digits.
std::vector<std::string> momenta_text(const Point& point, int digits);

}  // namespace helicheck
