// The interpreter of a tape for SIMD lanes. A slot holds one number for each lane, in several
// vector registers: that hides the latency of a sum, and spreads the cost of decoding a term.
//
// The time goes to loads, so the terms of a step are sorted into kinds that need fewer of them.
// Twin steps run as one, and a product of two complex numbers then reads its four operands once.
#include "numeric/tape/lanes.h"

#include <algorithm>
#include <cmath>
#include <span>

#include "numeric/tower.h"

namespace helicheck {

struct LaneProgram::Code {
  /// Slots are given as offsets in bytes.
  struct Term {
    std::uint32_t a;
    std::uint32_t b;
    double coefficient;
  };
  /// One step of the tape, or twins. The terms of twins alternate between them.
  struct Step {
    std::uint32_t result;
    /// Zero if there is no twin.
    std::uint32_t twin_result;
    /// The numbers of terms of each kind, in this order. Crossed terms come in fours: a c, a d, b d
    /// and b c. A linear term has no second factor.
    std::uint32_t crossed = 0;
    std::uint32_t products = 0;
    std::uint32_t linear = 0;
    StepKind operation = StepKind::none;
  };
  std::vector<Term> terms;
  std::vector<Step> steps;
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

/// Runs `count` sums at once, and gives the term after theirs.
template <class Register, int registers, int count>
[[gnu::always_inline]] inline const Code::Term* add_up(const Code::Step& step,
                                                       const Code::Term* term, char* slots) {
  const auto slot = [slots](std::uint32_t offset) __attribute__((always_inline)) {
    return reinterpret_cast<Register*>(slots + offset);
  };
  Register sums[count][registers] = {};
  if constexpr (count == 2) {
    for (const Code::Term* end = term + step.crossed; term != end; term += 4) {
      const Register* a = slot(term[0].a);
      const Register* b = slot(term[2].a);
      const Register* c = slot(term[0].b);
      const Register* d = slot(term[1].b);
#pragma GCC unroll 8
      for (int r = 0; r < registers; ++r) {
        sums[0][r] += (a[r] * term[0].coefficient) * c[r];
        sums[1][r] += (a[r] * term[1].coefficient) * d[r];
        sums[0][r] += (b[r] * term[2].coefficient) * d[r];
        sums[1][r] += (b[r] * term[3].coefficient) * c[r];
      }
    }
  }
  for (const Code::Term* end = term + step.products; term != end; term += count) {
#pragma GCC unroll 2
    for (int k = 0; k < count; ++k) {
#pragma GCC unroll 8
      for (int r = 0; r < registers; ++r)
        sums[k][r] += (slot(term[k].a)[r] * term[k].coefficient) * slot(term[k].b)[r];
    }
  }
  for (const Code::Term* end = term + step.linear; term != end; term += count) {
#pragma GCC unroll 2
    for (int k = 0; k < count; ++k) {
#pragma GCC unroll 8
      for (int r = 0; r < registers; ++r) sums[k][r] += slot(term[k].a)[r] * term[k].coefficient;
    }
  }
  Register* const results[] = {slot(step.result), slot(step.twin_result)};
#pragma GCC unroll 2
  for (int k = 0; k < count; ++k) {
#pragma GCC unroll 8
    for (int r = 0; r < registers; ++r) results[k][r] = sums[k][r];
  }
  return term;
}

template <class Register, int registers>
[[gnu::always_inline]] inline void interpret(const Code& code, char* slots) {
  const Code::Term* term = code.terms.data();
  for (const Code::Step& step : code.steps) {
    if (step.twin_result != 0) {
      term = add_up<Register, registers, 2>(step, term, slots);
      continue;
    }
    term = add_up<Register, registers, 1>(step, term, slots);
    if (step.operation != StepKind::none) [[unlikely]] {
      apply<registers * sizeof(Register) / sizeof(double)>(
          code, step.operation, reinterpret_cast<double*>(slots + step.result));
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

void choose_interpreter(Code& code, [[maybe_unused]] VectorUnit unit) {
  const auto use = [&](std::size_t lanes, auto* interpreter) {
    code.lanes = lanes;
    code.interpreter = interpreter;
  };
  use(16, interpret128<16>);
#ifdef __x86_64__
  if (unit == VectorUnit::bits256) use(16, interpret256<16>);
  if (unit != VectorUnit::bits512) return;
  // Wider slots pay only while they stay well within a second-level cache of 1 MiB.
  use(16, interpret512<16>);
  if (code.slots <= 4096) use(32, interpret512<32>);
  if (code.slots <= 1024) use(64, interpret512<64>);
#endif
}

/// Turns the steps of a tape into those of a Code.
class StepTranslator {
 public:
  StepTranslator(const Tape& tape, Code& code)
      : code_(code), slot_bytes_(static_cast<std::uint32_t>(code.lanes * sizeof(double))) {
    const std::vector<Mp> constants = tape.constants.values({});
    coefficients_.reserve(tape.coefficients.size());
    for (const auto [scale, constant] : tape.coefficients)
      coefficients_.push_back(scale * to_double(constants[constant]));
  }

  /// `terms` has those of the step, and then those of its twin.
  void add(const Tape::Step& step, const Tape::Step* twin, std::span<const Tape::Term> terms) {
    Code::Step made{step.result * slot_bytes_, twin != nullptr ? twin->result * slot_bytes_ : 0};
    made.operation = step.operation;
    done_.assign(step.terms, false);
    if (twin != nullptr)
      made.crossed = add_crossed(terms.first(step.terms), terms.last(step.terms));
    for (const bool linear : {false, true}) {
      for (std::size_t i = 0; i < step.terms; ++i) {
        const bool is_linear = terms[i].b == 0 && (twin == nullptr || terms[i + step.terms].b == 0);
        if (done_[i] || is_linear != linear) continue;
        for (std::size_t k = i; k < terms.size(); k += step.terms) {
          append(terms[k]);
          ++(linear ? made.linear : made.products);
        }
      }
    }
    code_.steps.push_back(made);
  }

 private:
  /// Terms are sorted by their operands, so the two halves of a complex product stand close.
  static constexpr std::size_t reach = 12;

  std::uint32_t add_crossed(std::span<const Tape::Term> x, std::span<const Tape::Term> y) {
    std::uint32_t added = 0;
    for (std::size_t i = 0; i < x.size(); ++i) {
      if (x[i].b == 0 || x[i].a != y[i].a) continue;
      for (std::size_t j = i + 1; j < std::min(x.size(), i + reach) && !done_[i]; ++j) {
        if (done_[j] || x[j].a != y[j].a || x[j].b != y[i].b || y[j].b != x[i].b) continue;
        for (const Tape::Term& term : {x[i], y[i], x[j], y[j]}) append(term);
        done_[i] = done_[j] = true;
        added += 4;
      }
    }
    return added;
  }

  void append(const Tape::Term& term) {
    code_.terms.push_back(
        {term.a * slot_bytes_, term.b * slot_bytes_, coefficients_[term.coefficient]});
  }

  Code& code_;
  std::uint32_t slot_bytes_;
  std::vector<double> coefficients_;
  /// By position in the step.
  std::vector<bool> done_;
};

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
  code.slots = tape.slots;
  choose_interpreter(code, unit);
  code.terms.reserve(tape.terms.size());
  StepTranslator translator(tape, code);
  std::span<const Tape::Term> terms = tape.terms;
  for (auto next = tape.steps.begin(); next != tape.steps.end();) {
    const Tape::Step& step = *next++;
    const Tape::Step* twin = step.has_twin ? &*next++ : nullptr;
    const std::size_t count = twin != nullptr ? 2 * step.terms : step.terms;
    translator.add(step, twin, terms.first(count));
    terms = terms.subspan(count);
  }
  if (tape.tower) code.tower.emplace(*tape.tower, tape.tower_parameters);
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
