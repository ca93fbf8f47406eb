// Runs a LaneCode. A slot holds one number for each lane, in several vector registers: that hides
// the latency of a sum, and spreads the cost of decoding a term.
#include <array>
#include <bit>
#include <cmath>
#include <memory>

#include "numeric/lanes/term_pairing.h"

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
    case StepKind::logarithm:
    case StepKind::sine:
    case StepKind::cosine:
    case StepKind::arctangent:
    case StepKind::tower_real:
    case StepKind::tower_imaginary:
      return code.functions(operation, {x, lanes});
    case StepKind::none:
      break;
  }
}

/// Hides from the compiler where a value comes from, so that it keeps it in a register as it is.
template <class T>
[[gnu::always_inline]] inline T opaque(T value) {
  asm("" : "+r"(value));
  return value;
}

/// Without this, GCC loads a factor again for each product that it enters.
[[gnu::always_inline]] inline void keep_loaded() { asm volatile("" ::: "memory"); }

/// A loop over `r`. Unrolled, so that the sums stay in registers.
#define HELICHECK_FOR_EACH_R _Pragma("GCC unroll 8") for (int r = 0; r < registers; ++r)

/// All of it is inlined into a function that is compiled for one vector unit.
template <class Register, int registers>
class LaneRun {
 public:
  LaneRun(const LaneCode& code, char* slots)
      : code_(code),
        word_(code.words.data()),
        weights_(reinterpret_cast<const char*>(code.weights.data())),
        slots_(slots) {}

  [[gnu::always_inline]] void run() {
    for (const std::uint64_t* const end = word_ + code_.words.size(); word_ != end;) {
      Sums x = {};
      Sums y = {};
      LaneCode::Step step{};
      do {
        step = next<LaneCode::Step>();
        add_next<LaneCode::ComplexProduct>(step.complex_products, x, y);
        add_next<LaneCode::RealTimesComplex>(step.real_times_complex, x, y);
        add_next<LaneCode::TwoProducts>(step.two_products, x, y);
        add_next<LaneCode::TwoMultiples>(step.two_multiples, x, y);
        add_next<LaneCode::SharedMultiple>(step.shared_multiples, x, y);
      } while (step.unfinished);
      store(step, x, y);
    }
  }

 private:
  using Sums = Register[registers];

  /// Reads whole words, which takes half the loads that their fields would.
  template <class Record>
  [[gnu::always_inline]] Record next() {
    std::array<std::uint64_t, sizeof(Record) / sizeof(std::uint64_t)> words;
#pragma GCC unroll 4
    for (std::uint64_t& word : words) word = opaque(*word_++);
    word_ = opaque(word_);
    return std::bit_cast<Record>(words);
  }

  [[gnu::always_inline]] Register* at(LaneCode::Slot slot) const {
    return opaque(reinterpret_cast<Register*>(slots_ + static_cast<std::uint32_t>(slot)));
  }

  template <class Term>
  [[gnu::always_inline]] void add_next(int count, Sums& x, Sums& y) {
    for (; count > 0; --count) {
      const auto term = next<Term>();
      const auto [u, v] = *reinterpret_cast<const LaneCode::Weights*>(
          weights_ + static_cast<std::uint32_t>(term.weights));
      add(term, u, v, x, y);
    }
  }

  [[gnu::always_inline]] void add(LaneCode::ComplexProduct term, double u, double v, Sums& x,
                                  Sums& y) const {
    const Register *at_a = at(term.a), *at_b = at(term.b), *at_c = at(term.c), *at_d = at(term.d);
    HELICHECK_FOR_EACH_R {
      const Register a = u * at_a[r];
      const Register b = v * at_b[r];
      const Register c = at_c[r];
      const Register d = at_d[r];
      keep_loaded();
      x[r] = (x[r] + a * c) - b * d;
      y[r] = (y[r] + a * d) + b * c;
    }
  }

  [[gnu::always_inline]] void add(LaneCode::RealTimesComplex term, double u, double v, Sums& x,
                                  Sums& y) const {
    const Register *at_a = at(term.a), *c = at(term.c), *d = at(term.d);
    HELICHECK_FOR_EACH_R {
      const Register a = at_a[r];
      keep_loaded();
      x[r] += (u * a) * c[r];
      y[r] += (v * a) * d[r];
    }
  }

  [[gnu::always_inline]] void add(LaneCode::TwoProducts term, double u, double v, Sums& x,
                                  Sums& y) const {
    const Register *a = at(term.a), *b = at(term.b), *c = at(term.c), *d = at(term.d);
    HELICHECK_FOR_EACH_R {
      x[r] += (u * a[r]) * c[r];
      y[r] += (v * b[r]) * d[r];
    }
  }

  [[gnu::always_inline]] void add(LaneCode::TwoMultiples term, double u, double v, Sums& x,
                                  Sums& y) const {
    const Register *a = at(term.a), *b = at(term.b);
    HELICHECK_FOR_EACH_R {
      x[r] += u * a[r];
      y[r] += v * b[r];
    }
  }

  [[gnu::always_inline]] void add(LaneCode::SharedMultiple term, double u, double v, Sums& x,
                                  Sums& y) const {
    const Register* at_a = at(term.a);
    HELICHECK_FOR_EACH_R {
      const Register a = at_a[r];
      keep_loaded();
      x[r] += u * a;
      y[r] += v * a;
    }
  }

  [[gnu::always_inline]] void store(LaneCode::Step step, const Sums& x, const Sums& y) const {
    Register* const first = at(step.x);
    if (step.x != step.y) [[likely]] {
      Register* const second = at(step.y);
      HELICHECK_FOR_EACH_R first[r] = x[r];
      HELICHECK_FOR_EACH_R second[r] = y[r];
      return;
    }
    HELICHECK_FOR_EACH_R first[r] = x[r] + y[r];
    if (step.operation != StepKind::none) {
      apply_to_lanes<registers * sizeof(Register) / sizeof(double)>(
          code_, step.operation, reinterpret_cast<double*>(first));
    }
  }

  const LaneCode& code_;
  const std::uint64_t* word_;
  const char* weights_;
  char* slots_;
};

#undef HELICHECK_FOR_EACH_R

using Register128 = double __attribute__((vector_size(16)));

template <int lanes>
void interpret128(const LaneCode& code, char* slots) {
  LaneRun<Register128, lanes / 2>(code, slots).run();
}

#ifdef __x86_64__
using Register256 = double __attribute__((vector_size(32)));
using Register512 = double __attribute__((vector_size(64)));

template <int lanes>
[[gnu::target("avx2,fma")]] void interpret256(const LaneCode& code, char* slots) {
  LaneRun<Register256, lanes / 4>(code, slots).run();
}

template <int lanes>
[[gnu::target("avx512f,avx512dq")]] void interpret512(const LaneCode& code, char* slots) {
  LaneRun<Register512, lanes / 8>(code, slots).run();
}
#endif

struct LaneInterpreter {
  std::size_t lanes;
  void (*run)(const LaneCode& code, char* slots);
};

/// The fastest for a tape with this many slots.
LaneInterpreter lane_interpreter([[maybe_unused]] VectorUnit unit,
                                 [[maybe_unused]] std::size_t slots) {
#ifdef __x86_64__
  if (unit == VectorUnit::bits256) return {16, interpret256<16>};
  if (unit == VectorUnit::bits512) {
    // Wide slots pay only while most of them fit in the second-level cache.
    if (slots <= 2048) return {64, interpret512<64>};
    if (slots <= 6144) return {48, interpret512<48>};
    return {32, interpret512<32>};
  }
#endif
  return {8, interpret128<8>};
}

}  // namespace

LaneEngine interpreted(const Tape& tape, const CoefficientValues& coefficients,
                       const LaneFunctions& functions, VectorUnit unit) {
  const LaneInterpreter interpreter = lane_interpreter(unit, tape.slots);
  const auto code = std::make_shared<LaneCode>(paired_terms(tape, coefficients, interpreter.lanes));
  code->functions = functions;
  return {.lanes = interpreter.lanes,
          .slots = tape.slots,
          .output = tape.outputs.at(0),
          .run = [interpreter, code](double* slots) {
            interpreter.run(*code, reinterpret_cast<char*>(slots));
          }};
}

}  // namespace helicheck
