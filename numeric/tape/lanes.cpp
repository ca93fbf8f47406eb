#include "numeric/tape/lanes.h"

#include <cmath>

#include "numeric/tower.h"

namespace helicheck {

struct LaneProgram::Code {
  /// Slots are given as offsets in bytes.
  struct Term {
    std::uint32_t a;
    std::uint32_t b;
    double coefficient;
  };
  std::vector<Term> terms;
  std::vector<Tape::Step> steps;
  std::optional<Tower<double>> tower;
  std::size_t lanes = 0;
  std::size_t slots = 0;
  std::size_t output = 0;
  void (*interpreter)(const Code&, char*) = nullptr;
};

namespace {

using Code = LaneProgram::Code;

constexpr std::size_t cache_line = 64;

template <std::size_t lanes>
[[gnu::always_inline]] inline void apply(const Code& code, StepKind operation, double* x) {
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
      return each([&](double y) { return (*code.tower)(y).re; });
    case StepKind::tower_imaginary:
      return each([&](double y) { return (*code.tower)(y).im; });
    case StepKind::none:
      break;
  }
}

/// Several registers a slot hide the latency of the sum, and spread the cost of decoding a term.
template <class Register, int registers>
[[gnu::always_inline]] inline void interpret(const Code& code, char* slots) {
  const Code::Term* term = code.terms.data();
  for (const Tape::Step& step : code.steps) {
    Register sum[registers] = {};
    for (const Code::Term* end = term + step.terms; term != end; ++term) {
      const auto* a = reinterpret_cast<const Register*>(slots + term->a);
      const auto* b = reinterpret_cast<const Register*>(slots + term->b);
#pragma GCC unroll 8
      for (int r = 0; r < registers; ++r) sum[r] += (a[r] * term->coefficient) * b[r];
    }
    auto* result = reinterpret_cast<Register*>(slots + step.result);
#pragma GCC unroll 8
    for (int r = 0; r < registers; ++r) result[r] = sum[r];
    if (step.operation != StepKind::none) [[unlikely]] {
      apply<registers * sizeof(Register) / sizeof(double)>(code, step.operation,
                                                           reinterpret_cast<double*>(result));
    }
  }
}

using Register128 = double __attribute__((vector_size(16)));

template <int lanes>
void interpret128(const Code& code, char* slots) {
  interpret<Register128, lanes / 2>(code, slots);
}

#ifdef __x86_64__
using Register256 = double __attribute__((vector_size(32)));
using Register512 = double __attribute__((vector_size(64)));

template <int lanes>
[[gnu::target("avx2,fma")]] void interpret256(const Code& code, char* slots) {
  interpret<Register256, lanes / 4>(code, slots);
}

template <int lanes>
[[gnu::target("avx512f,avx512dq")]] void interpret512(const Code& code, char* slots) {
  interpret<Register512, lanes / 8>(code, slots);
}
#endif

template <int lanes>
void choose_interpreter(Code& code, [[maybe_unused]] VectorUnit unit) {
  code.lanes = lanes;
  code.interpreter = interpret128<lanes>;
#ifdef __x86_64__
  if (unit == VectorUnit::bits256) code.interpreter = interpret256<lanes>;
  if (unit == VectorUnit::bits512) code.interpreter = interpret512<lanes>;
#endif
}

}  // namespace

VectorUnit best_vector_unit() {
#ifdef __x86_64__
  if (__builtin_cpu_supports("avx512dq")) return VectorUnit::bits512;
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) return VectorUnit::bits256;
#endif
  return VectorUnit::bits128;
}

LaneProgram::LaneProgram(const Tape& tape, VectorUnit unit) {
  const WorkingPrecision precision(60);
  Code code;
  // Wider slots pay only while they stay in the second-level cache.
  if (unit == VectorUnit::bits512 && tape.slots <= 4096) {
    choose_interpreter<32>(code, unit);
  } else {
    choose_interpreter<16>(code, unit);
  }
  const auto slot_bytes = static_cast<std::uint32_t>(code.lanes * sizeof(double));
  const std::vector<Mp> constants = tape.constants.values({});
  std::vector<double> coefficients;
  coefficients.reserve(tape.coefficients.size());
  for (const auto [scale, constant] : tape.coefficients)
    coefficients.push_back(scale * to_double(constants[constant]));
  code.terms.reserve(tape.terms.size());
  for (const Tape::Term& term : tape.terms) {
    code.terms.push_back(
        {term.a * slot_bytes, term.b * slot_bytes, coefficients[term.coefficient]});
  }
  code.steps = tape.steps;
  for (Tape::Step& step : code.steps) step.result *= slot_bytes;
  if (tape.tower) code.tower.emplace(*tape.tower, tape.constants.parameters());
  code.slots = tape.slots;
  code.output = tape.outputs.at(0);
  code_ = std::make_shared<const Code>(std::move(code));
}

std::size_t LaneProgram::lanes() const { return code_->lanes; }

LaneProgram::Workspace::Workspace(const LaneProgram& program)
    : lanes_(program.lanes()), memory_(program.code_->slots * lanes_ + cache_line, 1.0) {
  void* start = memory_.data();
  std::size_t room = memory_.size() * sizeof(double);
  slots_ = static_cast<double*>(std::align(cache_line, cache_line, start, room));
}

const double* LaneProgram::run(Workspace& workspace) const {
  code_->interpreter(*code_, reinterpret_cast<char*>(workspace.slots_));
  return workspace.slots_ + code_->output * code_->lanes;
}

}  // namespace helicheck
