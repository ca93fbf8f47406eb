#include "tests/symbolic/formula_values.h"

#include <string>
#include <unordered_map>

#include "model/values.h"
#include "symbolic/traces/invariants.h"
#include "symbolic/traces/tower_sum.h"

namespace helicheck::test {
namespace {

class PointValues {
 public:
  PointValues(const Model& model, const Process& process, const Momenta<Mp>& momenta)
      : model_(model), invariants_(model, process), parameters_(model.parameters) {
    for (const auto& [name, value] : invariants_.values(momenta)) known_[name] = value;
  }

  void define(const std::string& name, const Complex<Mp>& value) { known_[name] = value; }

  Complex<Mp> of(const Expr& formula) {
    if (formula.is_number()) return to_mp(formula.number());
    if (formula.kind() == Expr::Kind::symbol) return named(formula.name());
    const bool is_sum = formula.kind() == Expr::Kind::sum;
    if (!is_sum && formula.kind() != Expr::Kind::product)
      return evaluate(without_towers(formula),
                      [&](const std::string& name) { return named(name); });
    Complex<Mp> value = is_sum ? 0 : 1;
    for (const Expr& operand : formula.operands())
      value = is_sum ? value + of(operand) : value * of(operand);
    return value;
  }

 private:
  Complex<Mp> named(const std::string& name) {
    if (const auto found = known_.find(name); found != known_.end()) return found->second;
    const auto invariant =
        model_.parameters.find(name) != nullptr ? std::nullopt : invariants_.named(name);
    return invariant ? of(*invariant) : parameters_.of(Expr::symbol(name));
  }

  /// With a symbol for each tower sum.
  Expr without_towers(const Expr& formula) {
    const std::string& name = formula.name();
    std::vector<Expr> operands = formula.operands();
    if (model_.tower && operands.size() == 1 && (name == "D" || name == "ReD" || name == "ImD")) {
      const Complex<Mp> sum = tower_sum(*model_.tower, model_.parameters, of(operands[0]).re);
      define(to_string(formula), name == "D" ? sum : Complex<Mp>(name == "ReD" ? sum.re : sum.im));
      return Expr::symbol(to_string(formula));
    }
    for (Expr& operand : operands) operand = without_towers(operand);
    return operands.empty() ? formula : with_operands(formula, std::move(operands));
  }

  const Model& model_;
  Invariants invariants_;
  Values parameters_;
  std::unordered_map<std::string, Complex<Mp>> known_;
};

}  // namespace

Complex<Mp> value_at(const Model& model, const Process& process, const AbbreviatedFormula& formula,
                     const Momenta<Mp>& momenta) {
  PointValues values(model, process, momenta);
  for (const auto& [name, value] : formula.subexpressions) values.define(name, values.of(value));
  return values.of(formula.formula);
}

}  // namespace helicheck::test
