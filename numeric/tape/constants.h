#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <string>
#include <unordered_map>
#include <vector>

#include "base/exact/exact_real.h"
#include "model/expr.h"

namespace helicheck {

/// scale * constant. The scale is a small dyadic number, and exact.
struct Coefficient {
  double scale = 1;
  std::uint32_t constant = 0;
  auto operator<=>(const Coefficient&) const = default;
};

/// The value of each factor that is chosen only when a tape runs.
using Knobs = std::function<Mp(int knob)>;

/// The real numbers of a tape that do not depend on the point. They stay exact until a run needs
/// them at some precision. Constant 0 is the number 1; equal products get the same number.
class Constants {
 public:
  Constants() : definitions_(1) {}

  enum class Part : std::uint8_t { real, imaginary };

  /// `value` is that part of `expr`.
  std::uint32_t part_of(const Expr& expr, Part part, const ExactReal& value);
  std::uint32_t knob(int number);
  std::uint32_t sum(const std::vector<Coefficient>& terms);
  std::uint32_t product(std::uint32_t a, std::uint32_t b) {
    return a == 0 || b == 0 ? a + b : proper_product(a, b);
  }

  /// All constants at the working precision. Without `knobs`, each knob is 1.
  std::vector<Mp> values(const Knobs& knobs) const;
  /// The derivative of the sum of weights[i] * constant i by each knob, where all knobs are 1.
  std::map<int, Mp> knob_slopes(std::vector<Mp> weights) const;
  std::size_t size() const { return definitions_.size(); }
  std::vector<Ball> enclosures() const;
  /// Slower, but a sum that is proved to vanish is exactly zero.
  std::vector<Ball> sharp_enclosures() const;
  /// The most of any constant.
  int unusual_digits() const;

 private:
  struct Definition {
    enum class Kind : std::uint8_t { formula, knob, sum, product };
    Kind kind = Kind::product;
    ExactReal value = {};
    int knob = 0;
    std::vector<Coefficient> terms = {};
    /// Sorted, and none of them a product.
    std::vector<std::uint32_t> factors = {};
  };

  template <class Key>
  std::uint32_t defined(std::map<Key, std::uint32_t>& known, const Key& key, Definition definition);
  std::uint32_t proper_product(std::uint32_t a, std::uint32_t b);
  template <class R, class Leaf>
  std::vector<R> combined(const Leaf& leaf_value) const;

  std::vector<Definition> definitions_;
  std::map<std::string, std::uint32_t> by_name_;
  std::map<std::vector<Coefficient>, std::uint32_t> by_terms_;
  std::map<std::vector<std::uint32_t>, std::uint32_t> by_factors_;
  std::unordered_map<std::uint64_t, std::uint32_t> by_pair_;
};

}  // namespace helicheck
