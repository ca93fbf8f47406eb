#include "symbolic/formula/formula.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/error.h"
#include "base/limits.h"
#include "model/diagrams.h"
#include "symbolic/formula/abbreviated.h"
#include "symbolic/formula/bracket_writer.h"
#include "symbolic/formula/multiplied_out.h"
#include "symbolic/formula/readable.h"
#include "symbolic/traces/squared_amplitude.h"
#include "symbolic/traces/tower_sum.h"

/// The traces record |M|^2 as a program of scalar operations. Here it runs on rational functions of
/// the invariants.
namespace helicheck {
namespace {

/// The program for |M|^2. It outlives the fields that it is tried in.
class Me2Recording {
 public:
  Me2Recording(const Model& model, const Process& process, bool with_widths)
      : model_(model), process_(process), with_widths_(with_widths) {}

  void in_field(const std::function<void(ProcessField&)>& work) const {
    ProcessField::open(model_, process_, {Expansion::readable}, work);
  }

  /// With the short polarisation sums, if the Ward identities prove to hold.
  const ScalarProgram& program(ProcessField& field) {
    if (!squared_) squared_.emplace(model_, process_, with_widths_, most_operations);
    const bool conserved =
        std::ranges::all_of(multiplied_out(squared_->ward_identities(), field),
                            [&](const Fraction& rest) { return field.resolved(rest).is_zero(); });
    if (!program_ && conserved) program_ = squared_->me2(squared_->short_sums());
    return program_without_proof();
  }

  /// That of program() if there is one, and else with the physical sums.
  const ScalarProgram& program_without_proof() {
    if (!squared_) squared_.emplace(model_, process_, with_widths_, most_operations);
    if (!program_) program_ = squared_->me2(squared_->physical_sums());
    return *program_;
  }

  Fraction fraction(ProcessField& field) { return multiplied_out(program(field), field)[0]; }

 private:
  /// An operation takes far more time and memory in a formula than on numbers.
  static constexpr std::size_t most_operations = limits::trace_operations / 2;

  const Model& model_;
  const Process& process_;
  bool with_widths_;
  std::optional<SquaredAmplitude> squared_;
  std::optional<ScalarProgram> program_;
};

/// Calls `write` with |M|^2 as a fraction. The traces derive it, unless it is `known`.
Expr from_me2(const Model& model, const Process& process, bool with_widths,
              const std::optional<Expr>& known,
              const std::function<Expr(ProcessField&, const Fraction&)>& write) {
  Me2Recording me2(model, process, with_widths);
  Expr formula;
  me2.in_field([&](ProcessField& field) {
    formula = write(field, known ? field.of(*known).re : me2.fraction(field));
  });
  return formula;
}

/// 2 |p|/M of the products of a decay, squared.
Expr velocity_squared(const Expr& parent, const Expr& m1, const Expr& m2) {
  const auto gap = [&](const Expr& mass) { return 1 - pow(mass, 2) / pow(parent, 2); };
  return m1 == m2 ? gap(2 * m1) : gap(m1 + m2) * gap(m1 - m2);
}

void collect_calls(const Expr& formula, std::set<std::string>& names) {
  if (formula.kind() == Expr::Kind::call) names.insert(formula.name());
  for (const Expr& operand : formula.operands()) collect_calls(operand, names);
}

std::string explain_tower(const Model& model, bool complex) {
  const std::string start =
      fmt::format("D(x) = {}the sum of 1/(x - m^2 + i0) over the masses m of a KK tower",
                  complex ? "ReD(x) + I*ImD(x) = " : "");
  const auto formula = approximate_tower_sum(*model.tower, model.parameters, Expr::symbol("x"));
  if (formula) return fmt::format("{}, taken as {}", start, to_string(*formula));
  return start +
         ": the integral of 8*pi*mpl^2*m^(n - 1)/(ms^(n + 2)*(x - m^2 + i0)) over 0 < m < ms";
}

}  // namespace

Expr me2_formula(const Model& model, const Process& process, bool with_widths) {
  return from_me2(model, process, with_widths, {}, readable);
}

AbbreviatedFormula me2_of_any_size(const Model& model, const Process& process, bool with_widths,
                                   Abbreviate when) {
  Me2Recording me2(model, process, with_widths);
  AbbreviatedFormula result;
  try {
    me2.in_field([&](ProcessField& field) {
      result = when == Abbreviate::always
                   ? abbreviated(model, field, me2.program(field))
                   : AbbreviatedFormula{readable(field, me2.fraction(field))};
    });
  } catch (const FormulaTooLarge&) {
    me2.in_field([&](ProcessField& field) {
      result = abbreviated(model, field, me2.program_without_proof());
    });
  }
  return result;
}

Expr simplified_formula(const Model& model, const Process& process, const Expr& formula) {
  return from_me2(model, process, false, formula, readable);
}

Expr width_formula(const Model& model, const Process& process, const std::optional<Expr>& known) {
  if (process.incoming != 1 || process.legs() != 3) {
    throw Unsupported("only a two-body decay has a formula for its width");
  }
  if (find_diagrams(model, model.vertices, process, 0).list.empty()) return 0;
  const auto mass = [&](int leg) { return model.particles[process.particles[leg]].mass; };
  // The velocity is the same for either sign of each mass, but the flux has the size of the
  // parent's.
  const WorkingPrecision precision(30);
  const bool negative = Values(model.parameters).real(mass(0)) < 0;
  const Expr flux = 16 * Expr::pi() * pow(mass(0), negative ? 2 : 1);
  const Expr size = negative ? Expr::call("abs", {mass(0)}) : 1;
  return size *
         from_me2(model, process, false, known, [&](ProcessField& field, const Fraction& me2) {
           // With a massless product the velocity is rational.
           const bool rational = mass(1).is_zero() || mass(2).is_zero();
           const Expr base = velocity_squared(mass(0), mass(1), mass(2));
           const Fraction step = field.of(base).re;
           Fraction rest = me2 / field.of(flux).re;
           if (rational)
             return readable(field, rest * field.of(1 - pow((mass(1) + mass(2)) / mass(0), 2)).re);
           Expr best = readable(field, rest);
           int power = 1;
           for (;; power += 2) {
             rest = rest / step;
             const Expr shorter = readable(field, rest);
             if (printed_length(shorter) >= printed_length(best)) break;
             best = shorter;
           }
           return best * pow(base, fraction(power, 2));
         });
}

std::vector<std::string> explain_names(const Model& model, const Process& process,
                                       const Expr& formula, const Subexpressions& subexpressions) {
  const Invariants invariants(model, process);
  std::set<std::string> used = symbols_of(formula);
  std::set<std::string> calls;
  collect_calls(formula, calls);
  for (const Subexpression& part : subexpressions) {
    used.merge(symbols_of(part.value));
    collect_calls(part.value, calls);
  }
  std::vector<std::string> lines;
  for (const Invariants::Invariant& invariant : invariants.all()) {
    if (!used.contains(invariant.name)) continue;
    lines.push_back(invariant.name + " = " + invariants.definition(invariant));
  }
  std::ranges::sort(lines);
  if (used.contains(invariants.epsilon_name())) {
    lines.push_back(invariants.epsilon_name() +
                    " = epsilon(p1, p2, p3, p4), with epsilon_0123 = 1");
  }
  const bool complex = calls.contains("ReD") || calls.contains("ImD");
  if (model.tower && (complex || calls.contains("D")))
    lines.push_back(explain_tower(model, complex));
  // A parameter is defined by earlier ones, which need their own lines.
  for (auto later = model.parameters.all().rbegin(); later != model.parameters.all().rend();
       ++later) {
    if (!later->input && used.contains(later->name)) used.merge(symbols_of(later->value));
  }
  for (const Parameter& parameter : model.parameters.all()) {
    if (parameter.input || !used.contains(parameter.name)) continue;
    lines.push_back(parameter.name + " = " + to_string(parameter.value));
  }
  return lines;
}

}  // namespace helicheck
