#pragma once

#include <cmath>

namespace helicheck {

/// std::complex is defined for the built-in types only.
template <class R>
struct Complex {
  R re = R(0);
  R im = R(0);

  Complex() = default;
  Complex(const R& real) : re(real) {}
  Complex(int real) : re(real) {}
  Complex(const R& real, const R& imaginary) : re(real), im(imaginary) {}

  static Complex i() { return {R(0), R(1)}; }

  Complex& operator+=(const Complex& z) {
    re += z.re;
    im += z.im;
    return *this;
  }
  Complex& operator-=(const Complex& z) {
    re -= z.re;
    im -= z.im;
    return *this;
  }
  Complex& operator*=(const Complex& z) { return *this = *this * z; }

  friend Complex operator+(Complex a, const Complex& b) { return a += b; }
  friend Complex operator-(Complex a, const Complex& b) { return a -= b; }
  friend Complex operator-(const Complex& z) { return {-z.re, -z.im}; }
  friend Complex operator*(const Complex& a, const Complex& b) {
    return {a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
  }
  friend Complex operator*(const Complex& z, const R& x) { return {z.re * x, z.im * x}; }
  friend Complex operator*(const R& x, const Complex& z) { return z * x; }
  friend Complex operator*(int n, const Complex& z) { return z * R(n); }
  friend Complex operator/(const Complex& z, const R& x) { return {z.re / x, z.im / x}; }
  friend Complex operator/(const Complex& z, int n) { return z / R(n); }
  friend Complex operator/(const Complex& a, const Complex& b) {
    return b.im == R(0) ? a / b.re : a * conj(b) / norm(b);
  }
  friend bool operator==(const Complex& a, const Complex& b) {
    return a.re == b.re && a.im == b.im;
  }

  friend Complex conj(const Complex& z) { return {z.re, -z.im}; }
  /// |z|^2
  friend R norm(const Complex& z) { return z.re * z.re + z.im * z.im; }
  friend R abs(const Complex& z) {
    using std::abs, std::sqrt;
    return z.im == R(0) ? R(abs(z.re)) : R(sqrt(norm(z)));
  }
  /// The principal root: +i sqrt(-x) on the negative axis.
  friend Complex sqrt(const Complex& z) {
    using std::abs, std::sqrt;
    const R larger = sqrt((abs(z) + abs(z.re)) / R(2));
    if (larger == R(0)) return {};
    const R smaller = abs(z.im) / (R(2) * larger);
    const Complex root = z.re < R(0) ? Complex(smaller, larger) : Complex(larger, smaller);
    return z.im < R(0) ? conj(root) : root;
  }
};

}  // namespace helicheck
