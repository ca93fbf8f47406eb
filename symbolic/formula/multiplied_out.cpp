#include "symbolic/formula/multiplied_out.h"

#include "base/limits.h"
#include "symbolic/algebra/work_forecast.h"
#include "symbolic/formula/program_symbols.h"

namespace helicheck {

std::vector<Fraction> multiplied_out(const ScalarProgram& program, ProcessField& field) {
  // A tenth is kept for writing the result.
  WorkForecast forecast(program.steps.size(), limits::formula_work / 10 * 9,
                        limits::formula_work / 10);
  // Writing takes up to 0.15 ms and 10 characters for each term. Few terms cancel while the
  // propagators are variables, so no value on the way is much larger than the result.
  constexpr std::size_t most_terms = 300'000;
  ProgramSymbols symbols(field);
  std::vector<Fraction> registers(program.registers);
  for (const ScalarProgram::Step& step : program.steps) {
    registers[step.target] = program.result_of(step, registers, symbols);
    require_moderate_size(registers[step.target].polynomial.size(), most_terms);
    if (forecast.exceeds_limit_after_step(operations_on_terms())) refuse_long_algebra();
  }
  std::vector<Fraction> results;
  results.reserve(program.outputs.size());
  for (const int output : program.outputs) results.push_back(registers[output]);
  return results;
}

}  // namespace helicheck
