#pragma once

#include <array>
#include <vector>

namespace helicheck {

/// Contravariant components (E, px, py, pz), real or complex.
template <class T>
struct FourVector {
  std::array<T, 4> components{T(0), T(0), T(0), T(0)};

  FourVector() = default;
  FourVector(const T& e, const T& x, const T& y, const T& z) : components{e, x, y, z} {}

  T& operator[](int mu) { return components[mu]; }
  const T& operator[](int mu) const { return components[mu]; }

  FourVector& operator+=(const FourVector& b) {
    for (int mu = 0; mu < 4; ++mu) components[mu] += b[mu];
    return *this;
  }
  FourVector& operator-=(const FourVector& b) {
    for (int mu = 0; mu < 4; ++mu) components[mu] -= b[mu];
    return *this;
  }

  friend FourVector operator+(FourVector a, const FourVector& b) { return a += b; }
  friend FourVector operator-(FourVector a, const FourVector& b) { return a -= b; }
  friend FourVector operator-(const FourVector& a) { return {-a[0], -a[1], -a[2], -a[3]}; }
  friend FourVector operator*(const T& x, const FourVector& a) {
    return {x * a[0], x * a[1], x * a[2], x * a[3]};
  }
};

/// The diagonal of the metric.
constexpr int metric(int mu) { return mu == 0 ? 1 : -1; }

template <class T>
T spatial_dot(const FourVector<T>& a, const FourVector<T>& b) {
  return a[1] * b[1] + a[2] * b[2] + a[3] * b[3];
}

/// Bilinear: nothing is conjugated.
template <class T>
T dot(const FourVector<T>& a, const FourVector<T>& b) {
  return a[0] * b[0] - spatial_dot(a, b);
}

/// The physical momenta of a process, leg by leg: every energy is positive.
template <class T>
using Momenta = std::vector<FourVector<T>>;

}  // namespace helicheck
