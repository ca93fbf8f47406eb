#pragma once

#include <vector>

#include "base/ball/ball.h"
#include "model/four_vector.h"
#include "model/process.h"
#include "numeric/arithmetic.h"

namespace helicheck {

struct Point;

/// Twice the helicity of each leg. A particle at rest has its spin along +z.
using Helicities = std::vector<int>;

/// Every combination that the process sums over, in rising order with the last leg running fastest.
std::vector<Helicities> all_helicities(const Model& model, const Process& process);

/// "+1", "-1/2" or "0", from twice the helicity.
std::string helicity_label(int twice);

/// What is listed after |M|^2 itself.
enum class Shares : std::uint8_t { none, of_helicities };

/// |M|^2 of one process by one route. It keeps its own copy of what it needs from the model.
///
/// The momenta are on shell and conserved at the working precision. They and the constants are
/// rounded to the number type, and all else is computed in it. On a pole the result is not finite.
class MatrixElement {
 public:
  virtual ~MatrixElement() = default;

  /// Summed over final and averaged over initial spins and colours, with 1/k! for identical ones.
  virtual Mp me2(const Momenta<Mp>& momenta, Arithmetic arithmetic) const = 0;

  /// The share of each of all_helicities() in me2. Unsupported by a route that has no helicities.
  virtual std::vector<Mp> polarised(const Momenta<Mp>& momenta, Arithmetic arithmetic) const = 0;

  /// |M|^2 and its shares, each with `digits` correct digits or around zero. A pole is a PoleError.
  /// Unless a route proves them, the radii rest on the agreement of two precisions.
  virtual std::vector<Ball> true_values(const Point& point, int digits, Shares shares) const;
};

}  // namespace helicheck
