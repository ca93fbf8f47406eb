// Runs a LaneCode. A slot holds one number for each lane, in several vector registers: that hides
// the latency of a sum, and spreads the cost of decoding a term.
#include <cmath>
#include <span>
#include <utility>

#include "numeric/tape/lane_code.h"

namespace helicheck {
namespace {

template <std::size_t lanes>
[[gnu::always_inline]] inline void apply_to_lanes(const LaneCode& code, StepKind operation,
                                                  double* x) {
  const auto each = [x](const auto& function) __attribute__((always_inline)) {
    for (std::size_t i = 0; i < lanes; ++i) x[i] = function(x[i]);
  };
  switch (operation) {
    case StepKind::square_root:
      return each([](double y) { return std::sqrt(y); });
    case StepKind::reciprocal:
      return each([](double y) { return 1 / y; });
    case StepKind::is_not_negative:
      return each([](double y) { return y >= 0 ? 1.0 : 0.0; });
    case StepKind::is_zero:
      return each([](double y) { return y == 0 ? 1.0 : 0.0; });
    case StepKind::exponential:
      return each([](double y) { return std::exp(y); });
    case StepKind::logarithm:
      return each([](double y) { return std::log(y); });
    case StepKind::sine:
      return each([](double y) { return std::sin(y); });
    case StepKind::cosine:
      return each([](double y) { return std::cos(y); });
    case StepKind::arctangent:
      return each([](double y) { return std::atan(y); });
    case StepKind::tower_real:
    case StepKind::tower_imaginary:
      return each([&](double y) { return code.tower(operation, y); });
    case StepKind::none:
      break;
  }
}

template <class Term>
[[gnu::always_inline]] inline std::span<const Term> next_terms(const Term*& list,
                                                               std::uint32_t count) {
  return {std::exchange(list, list + count), count};
}

/// A loop over `r`. Unrolled, so that the sums stay in registers.
#define HELICHECK_FOR_EACH_R _Pragma("GCC unroll 8") for (int r = 0; r < registers; ++r)

template <class Register, int registers>
[[gnu::always_inline]] inline void interpret(const LaneCode& code, char* slots) {
  // Without `volatile`, GCC loads a factor again for each product that it enters.
  const auto at = [slots](LaneCode::Slot slot) __attribute__((always_inline)) {
    return reinterpret_cast<volatile Register*>(slots + static_cast<std::uint32_t>(slot));
  };
  const LaneCode::Weights* const table = code.weights.data();
  const auto weights = [table](LaneCode::WeightsAt position) __attribute__((always_inline)) {
    return table[static_cast<std::uint32_t>(position)];
  };
  const LaneCode::ComplexProduct* complex = code.complex_products.data();
  const LaneCode::RealTimesComplex* mixed = code.real_times_complex.data();
  const LaneCode::TwoProducts* products = code.two_products.data();
  const LaneCode::TwoMultiples* multiples = code.two_multiples.data();
  const LaneCode::SharedMultiple* shared = code.shared_multiples.data();
  for (const LaneCode::Step& step : code.steps) {
    Register x[registers] = {};
    Register y[registers] = {};
    for (const LaneCode::ComplexProduct term : next_terms(complex, step.complex_products)) {
      const auto [u, v] = weights(term.weights);
      HELICHECK_FOR_EACH_R {
        const Register a = u * at(term.a)[r];
        const Register b = v * at(term.b)[r];
        const Register c = at(term.c)[r];
        const Register d = at(term.d)[r];
        x[r] = (x[r] + a * c) - b * d;
        y[r] = (y[r] + a * d) + b * c;
      }
    }
    for (const LaneCode::RealTimesComplex term : next_terms(mixed, step.real_times_complex)) {
      const auto [u, v] = weights(term.weights);
      HELICHECK_FOR_EACH_R {
        const Register a = at(term.a)[r];
        x[r] += (u * a) * at(term.c)[r];
        y[r] += (v * a) * at(term.d)[r];
      }
    }
    for (const LaneCode::TwoProducts term : next_terms(products, step.two_products)) {
      const auto [u, v] = weights(term.weights);
      HELICHECK_FOR_EACH_R {
        x[r] += (u * at(term.a)[r]) * at(term.c)[r];
        y[r] += (v * at(term.b)[r]) * at(term.d)[r];
      }
    }
    for (const LaneCode::TwoMultiples term : next_terms(multiples, step.two_multiples)) {
      const auto [u, v] = weights(term.weights);
      HELICHECK_FOR_EACH_R {
        x[r] += u * at(term.a)[r];
        y[r] += v * at(term.b)[r];
      }
    }
    for (const LaneCode::SharedMultiple term : next_terms(shared, step.shared_multiples)) {
      const auto [u, v] = weights(term.weights);
      HELICHECK_FOR_EACH_R {
        const Register a = at(term.a)[r];
        x[r] += u * a;
        y[r] += v * a;
      }
    }
    auto* const first = const_cast<Register*>(at(step.x));
    auto* const second = const_cast<Register*>(at(step.y));
    if (first != second) [[likely]] {
      HELICHECK_FOR_EACH_R first[r] = x[r];
      HELICHECK_FOR_EACH_R second[r] = y[r];
      continue;
    }
    HELICHECK_FOR_EACH_R first[r] = x[r] + y[r];
    if (step.operation != StepKind::none) {
      apply_to_lanes<registers * sizeof(Register) / sizeof(double)>(
          code, step.operation, reinterpret_cast<double*>(first));
    }
  }
}

#undef HELICHECK_EACH_REGISTER

using Register128 = double __attribute__((vector_size(16)));

template <int lanes>
void interpret128(const LaneCode& code, char* slots) {
  interpret<Register128, lanes / 2>(code, slots);
}

#ifdef __x86_64__
using Register256 = double __attribute__((vector_size(32)));
using Register512 = double __attribute__((vector_size(64)));

template <int lanes>
[[gnu::target("avx2,fma")]] void interpret256(const LaneCode& code, char* slots) {
  interpret<Register256, lanes / 4>(code, slots);
}

template <int lanes>
[[gnu::target("avx512f,avx512dq")]] void interpret512(const LaneCode& code, char* slots) {
  interpret<Register512, lanes / 8>(code, slots);
}
#endif

}  // namespace

VectorUnit best_vector_unit() {
#ifdef __x86_64__
  if (__builtin_cpu_supports("avx512dq")) return VectorUnit::bits512;
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) return VectorUnit::bits256;
#endif
  return VectorUnit::bits128;
}

LaneInterpreter lane_interpreter([[maybe_unused]] VectorUnit unit,
                                 [[maybe_unused]] std::size_t slots) {
#ifdef __x86_64__
  if (unit == VectorUnit::bits256) return {16, interpret256<16>};
  if (unit == VectorUnit::bits512) {
    // The widest slots pay only while they all fit in the second-level cache.
    if (slots <= 1024) return {64, interpret512<64>};
    return {32, interpret512<32>};
  }
#endif
  return {8, interpret128<8>};
}

}  // namespace helicheck
