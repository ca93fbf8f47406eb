#include "symbolic/formula/abbreviated.h"

#include <algorithm>
#include <utility>

#include "base/limits.h"
#include "base/text.h"
#include "symbolic/algebra/expression_graph.h"
#include "symbolic/formula/program_symbols.h"
#include "symbolic/formula/readable.h"

namespace helicheck {
namespace {

bool is_ring_operation(ScalarOperation operation) {
  return operation == ScalarOperation::add || operation == ScalarOperation::subtract ||
         operation == ScalarOperation::multiply || operation == ScalarOperation::negate;
}

/// By step: the inputs, the reciprocals and the tower sums, and all that goes into them.
std::vector<bool> steps_on_fractions(const ScalarProgram& program) {
  std::vector<bool> result(program.steps.size());
  std::vector<bool> wanted(program.registers);
  for (std::size_t k = result.size(); k-- > 0;) {
    const auto& [operation, target, a, b] = program.steps[k];
    result[k] = wanted[target] || !is_ring_operation(operation);
    wanted[target] = false;
    if (result[k] && operation != ScalarOperation::input) wanted[a] = wanted[b] = true;
  }
  return result;
}

std::string unused_stem(const Parameters& parameters) {
  std::string stem = "x";
  // Names are not told apart by their case, and some formats drop underscores.
  const auto clashes = [&](const Parameter& parameter) {
    const std::string name = replaced(lowercase(parameter.name), "_", "");
    return name.size() > stem.size() && name.starts_with(stem) &&
           name.find_first_not_of("0123456789", stem.size()) == std::string::npos;
  };
  while (std::ranges::any_of(parameters.all(), clashes)) stem += 'x';
  return stem;
}

class Abbreviator {
 public:
  Abbreviator(ProcessField& field, const ScalarProgram& program)
      : field_(field),
        program_(program),
        symbols_(field),
        fractions_(program.registers),
        multiples_(program.registers) {}

  AbbreviatedFormula run(const std::string& stem) {
    const std::vector<bool> on_fractions = steps_on_fractions(program_);
    for (std::size_t k = 0; const ScalarProgram::Step& step : program_.steps) {
      if (on_fractions[k++]) {
        fractions_[step.target] = program_.result_of(step, fractions_, symbols_);
        multiples_[step.target].reset();
      } else {
        multiples_[step.target] = in_graph(step);
      }
    }
    return graph_.written(multiple(program_.outputs.front()), stem);
  }

 private:
  using Multiple = ExpressionGraph::Multiple;

  Multiple in_graph(const ScalarProgram::Step& step) {
    const Multiple a = multiple(step.a);
    Multiple b = multiple(step.b);
    if (step.operation == ScalarOperation::multiply) return graph_.product(a, b);
    if (step.operation != ScalarOperation::add) b.number = -b.number;
    return step.operation == ScalarOperation::negate ? b : graph_.sum(a, b);
  }

  const Multiple& multiple(int where) {
    if (!multiples_[where]) multiples_[where] = leaf(field_.resolved(fractions_[where]));
    return *multiples_[where];
  }

  Multiple leaf(const Fraction& fraction) {
    const Expr formula = readable(field_, fraction);
    if (formula.is_number()) return {formula.number()};
    const bool scaled = formula.kind() == Expr::Kind::product && formula.operands()[0].is_number();
    const Rational number = scaled ? formula.operands()[0].number() : 1;
    Multiple result =
        graph_.leaf(formula / number, fingerprint(fraction) * Fingerprint(1 / number));
    result.number *= number;
    return result;
  }

  /// A root counts as a further variable. That can only hide that two values are equal.
  Fingerprint fingerprint(const Fraction& fraction) const {
    Fingerprint result = fingerprint(fraction.polynomial);
    for (const auto& [base, halves] : fraction.halves) {
      const Fingerprint root = Fingerprint::variable(limits::formula_symbols + base);
      result = result * fingerprint(field_.fractions().base(base)).power(halves / 2) *
               root.power(halves % 2);
    }
    return result;
  }

  static Fingerprint fingerprint(const Polynomial& polynomial) {
    Fingerprint sum(0);
    for (const auto& [coefficient, powers] : polynomial.terms()) {
      Fingerprint term(coefficient);
      for (std::size_t k = 0; k < powers.size(); ++k)
        term = term * Fingerprint::variable(k).power(powers[k]);
      sum = sum + term;
    }
    return sum;
  }

  ProcessField& field_;
  const ScalarProgram& program_;
  ProgramSymbols symbols_;
  ExpressionGraph graph_;
  /// The registers. One that holds a fraction gets its multiple when that is first asked for.
  std::vector<Fraction> fractions_;
  std::vector<std::optional<Multiple>> multiples_;
};

}  // namespace

AbbreviatedFormula abbreviated(const Model& model, ProcessField& field,
                               const ScalarProgram& program) {
  return Abbreviator(field, program).run(unused_stem(model.parameters));
}

}  // namespace helicheck
