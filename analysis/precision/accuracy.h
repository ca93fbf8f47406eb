#pragma once

#include <array>

#include "numeric/kinematics/points.h"
#include "numeric/matrix_element.h"

namespace helicheck {

/// A number type whose digits are measured.
struct FixedType {
  Arithmetic arithmetic;
  const char* name;
  /// No result counts for more.
  double most_digits;
  /// Enough to tell two of its values apart.
  int printed_digits;
};

inline constexpr std::array<FixedType, 3> fixed_types{
    {{Arithmetic::float32, "float", 7.2, 9},
     {Arithmetic::float64, "double", 16, 17},
     {Arithmetic::double_double, "double-double", 32, 33}}};
inline constexpr std::size_t double_type = 1;

struct Accuracy {
  Mp truth;
  /// Of a true value that is given as zero.
  std::optional<Mp> bound = {};
  /// By fixed type.
  std::array<Mp, 3> values = {};
  std::array<double, 3> digits = {};
};

/// The true value has at least `digits` digits.
Accuracy accuracy_at(const MatrixElement& element, const Point& point, int digits);

/// The relative change of |M|^2 when every component of the three-momenta is changed by a unit
/// relative amount, with the worst signs, and the point is put back on shell. No algorithm can do
/// better than this times the error of its input.
double condition_number(const MatrixElement& element, const Kinematics& kinematics, int incoming,
                        const Point& point);

}  // namespace helicheck
