#include "numeric/lanes/program.h"

#include <optional>
#include <utility>
#include <vector>

#include "numeric/tape/applied.h"
#include "numeric/tower.h"

namespace helicheck {
namespace {

/// The machine code of a longer tape does not stay in the caches, and is slower than the
/// interpreter, whose code is shorter.
constexpr std::size_t most_compiled_terms = 500'000;

LaneFunctions functions_of(const Tape& tape) {
  std::optional<Tower<double>> tower;
  if (tape.tower) tower.emplace(*tape.tower, tape.tower_parameters);
  return [tower](StepKind operation, std::span<double> numbers) {
    for (double& x : numbers) x = applied<FloatingRules<double>>(operation, x, tower);
  };
}

LaneEngine engine_for(const Tape& tape, VectorUnit unit, LaneProgram::Code code) {
  const WorkingPrecision precision(60);
  const std::vector<Mp> constants = tape.constants.values({});
  CoefficientValues coefficients;
  for (const auto [scale, constant] : tape.coefficients)
    coefficients.add(scale * to_double(constants[constant]));
  const LaneFunctions functions = functions_of(tape);
  if (code == LaneProgram::Code::fastest && tape.terms.size() <= most_compiled_terms) {
    if (auto engine = compiled(tape, coefficients, functions, unit)) return std::move(*engine);
  }
  return interpreted(tape, coefficients, functions, unit);
}

}  // namespace

VectorUnit best_vector_unit() {
#ifdef __x86_64__
  if (__builtin_cpu_supports("avx512dq")) return VectorUnit::bits512;
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) return VectorUnit::bits256;
#endif
  return VectorUnit::bits128;
}

LaneProgram::LaneProgram(const Tape& tape, VectorUnit unit, Code code)
    : engine_(engine_for(tape, unit, code)) {}

const double* LaneProgram::run(Workspace& workspace) const {
  engine_.run(workspace.slot(Tape::Slot::one));
  return workspace.slot(engine_.output);
}

}  // namespace helicheck
