#pragma once

#include <functional>
#include <optional>

#include "analysis/routes.h"
#include "model/momenta/given_point.h"
#include "numeric/kinematics/points.h"
#include "src/command.h"

namespace helicheck {

/// PROCESS, --momenta, --sqrts, --cos, --points and --method.
std::vector<Option> sample_options();

Option method_option();
Method method_of(const Arguments& arguments);

/// --sqrts, which a decay does not need.
Rational energy_of(const Arguments& arguments, const Process& process);

/// The points that the user asked for.
struct Sample {
  std::size_t count = 0;
  std::function<ProjectedPoint(std::size_t)> point;
  /// As read, if they come from a file.
  std::shared_ptr<const std::vector<GivenPoint>> given = {};
  bool random = false;
  /// The highest of any point, roughly; 0 for a decay that is not from a file.
  double sqrts = 0;

  /// Where a message should point to.
  std::string place(std::size_t index) const;
};

/// `otherwise` random points if nothing says how many, and at most `most`.
Sample sample_of(const Arguments& arguments, const Model& model, const Process& process,
                 long otherwise, long most);

/// The components E px py pz of each leg in turn, with `digits` correct digits.
std::vector<std::string> momenta_text(const Point& point, int digits);

/// Tells the user how far their momenta were moved.
void report_move(double move);

/// Warns if the energy of a point lies beyond the range of the tower sums.
void warn_beyond_cutoff(const Model& model, const Process& process, const Mp& sqrts,
                        bool emits_tower = false);

}  // namespace helicheck
