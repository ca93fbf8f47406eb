#include "symbolic/formula/process_field.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/error.h"
#include "base/limits.h"
#include "symbolic/traces/tower_sum.h"

namespace helicheck {
namespace {

using Kind = Expr::Kind;
using Value = ProcessField::Value;

constexpr int sample_digits = 40;
/// A depth of roots that counts as beyond writing out.
constexpr int nested = 2;

bool takes_a_part(const std::string& function) {
  return function == "re" || function == "im" || function == "conj";
}

bool is_tower_function(const std::string& name) {
  return name == "D" || name == "ReD" || name == "ImD";
}

bool has_tower_function(const Expr& formula) {
  return (formula.kind() == Kind::call && is_tower_function(formula.name())) ||
         std::ranges::any_of(formula.operands(), has_tower_function);
}

Value raised(const Value& base, long exponent) {
  if (exponent < 0) return raised(Value(1) / base, -exponent);
  Value power = 1;
  const auto terms = [&] {
    return std::max(power.re.polynomial.size(), power.im.polynomial.size());
  };
  for (long left = exponent; left-- > 0;) {
    const std::size_t before = terms();
    power *= base;
    // Each further factor adds at least as many terms as this one.
    if (left > 0 && terms() > before) require_moderate_size(terms() + left * (terms() - before));
  }
  return power;
}

}  // namespace

void ProcessField::open(const Model& model, const Process& process, const FieldOptions& options,
                        const std::function<void(ProcessField&)>& work) {
  const WorkingPrecision precision(sample_digits);
  // Eight exponents fill a machine word, and each word costs time.
  for (int capacity = 16; capacity <= limits::formula_symbols;
       capacity += capacity < 32 ? 8 : capacity) {
    try {
      ProcessField field(model, process, options, capacity);
      return work(field);
    } catch (const OutOfVariables&) {
      continue;
    }
  }
  throw Unsupported(
      fmt::format("the formula has more than the limit of {} symbols", limits::formula_symbols));
}

ProcessField::ProcessField(const Model& model, const Process& process, const FieldOptions& options,
                           int capacity)
    : model_(model),
      process_(process),
      expansion_(options.expansion),
      symbolic_sign_(options.symbolic_sign),
      invariants_(model, process),
      values_(model.parameters),
      sample_point_(
          invariants_.values(options.point.empty() ? invariants_.sample_point() : options.point)),
      fractions_(capacity) {
  for (const Particle& particle : model.particles) {
    masses_and_widths_.insert({particle.mass.name(), particle.width.name()});
    if (particle.complex_mass) masses_and_widths_.insert(particle.complex_mass->name());
  }
  for (const Parameter& parameter : model.parameters.all()) {
    if (parameter.input) continue;
    const int depth = root_depth(parameter.value);
    if (expansion_ == Expansion::full ||
        (depth < nested && !masses_and_widths_.contains(parameter.name))) {
      root_depths_[parameter.name] = depth;
    }
  }
  for (const Invariants::Invariant& invariant : invariants_.all()) {
    const Fraction variable =
        new_variable(Expr::symbol(invariant.name), sample_point_[invariant.name]);
    if (invariant.independent()) symbols_[invariant.name] = variable;
    ++invariant_count_;
  }
  for (int variable = 0; const Invariants::Invariant& invariant : invariants_.all()) {
    const Fraction zero = Fraction(Polynomial::variable(variable++)) - of(invariant.value).re;
    if (!zero.is_zero() && zero.halves.empty()) relations_.push_back(zero.polynomial);
  }
}

bool ProcessField::is_kinematic(int variable) const {
  const Expr& meaning = fractions_.variables()[variable].meaning;
  return is_invariant(variable) || is_deferred(variable) ||
         (meaning.kind() == Kind::symbol && masses_and_widths_.contains(meaning.name()));
}

bool ProcessField::has_invariant(const Polynomial& polynomial) const {
  const std::vector<int> degrees = polynomial.degrees();
  return std::any_of(degrees.begin(), degrees.begin() + invariant_count_,
                     [](int degree) { return degree > 0; });
}

Fraction ProcessField::deferred_reciprocal(const Fraction& x) {
  const Fraction inverse = Fraction(1) / x;
  const bool worth_deferring = std::ranges::any_of(inverse.halves, [&](const auto& power) {
    const Polynomial& base = fractions_.base(power.first);
    return base.size() > 1 && has_invariant(base);
  });
  if (!worth_deferring) return inverse;
  const Rational number = inverse.polynomial.content();
  const Fraction value = inverse * Fraction(Rational(1 / number));
  auto known = std::ranges::find_if(deferred_, [&](const auto& entry) {
    return entry.second.halves == value.halves && entry.second.polynomial == value.polynomial;
  });
  if (known == deferred_.end())
    known = deferred_.emplace(fractions_.add_variable({0, 1}), value).first;
  return Fraction(Polynomial::variable(known->first) * number);
}

std::optional<Fraction> ProcessField::resolved(Fraction fraction, std::size_t most_terms) const {
  for (const auto& [variable, value] : deferred_) {
    if (fraction.polynomial.degrees()[variable] == 0) continue;
    if (fraction.polynomial.size() > most_terms) return std::nullopt;
    fraction = fractions_.cancelled(fractions_.substituted(fraction, variable, value));
  }
  return fractions_.cancelled(std::move(fraction));
}

Fraction ProcessField::resolved(const Fraction& fraction) const {
  return *resolved(fraction, limits::formula_terms);
}

int ProcessField::root_depth(const Expr& formula) const {
  if (formula.kind() == Kind::symbol) {
    const auto found = root_depths_.find(formula.name());
    return found == root_depths_.end() ? 0 : found->second;
  }
  if (formula.kind() == Kind::call && !takes_a_part(formula.name())) return nested;
  int depth = 0;
  for (const Expr& operand : formula.operands()) depth = std::max(depth, root_depth(operand));
  if (formula.kind() != Kind::power || formula.operands()[1].integer()) return depth;
  return (2 * formula.operands()[1]).integer() ? depth + 1 : nested;
}

Fraction ProcessField::new_variable(const Expr& meaning, const Mp& sample) {
  const int variable = fractions_.add_variable({meaning, sample});
  return fractions_.factored(Fraction(Polynomial::variable(variable)));
}

Complex<Mp> ProcessField::value_at(const InvariantValues& point, const Expr& formula) {
  return evaluate(formula, [&](const std::string& name) -> Complex<Mp> {
    if (point.contains(name)) return point.at(name);
    if (model_.parameters.find(name) != nullptr) return values_.of(Expr::symbol(name));
    if (const auto invariant = invariants_.named(name)) return value_at(point, *invariant);
    return values_.of(Expr::symbol(model_.parameters.named_by_user(name, "").name));
  });
}

std::vector<bool> ProcessField::branches_in(const InvariantValues& point) {
  std::vector<bool> branches;
  branches.reserve(conditions_.size());
  for (const Expr& condition : conditions_) branches.push_back(value_at(point, condition) != 0);
  return branches;
}

std::vector<bool> ProcessField::branches_at(const Momenta<Mp>& momenta) {
  return branches_in(invariants_.values(momenta));
}

void ProcessField::note_condition(const Expr& condition) {
  const bool of_momenta = std::ranges::any_of(symbols_of(condition), [&](const std::string& name) {
    return model_.parameters.find(name) == nullptr;
  });
  if (of_momenta && process_.legs() > 3 && !has_tower_function(condition) &&
      std::ranges::count(conditions_, condition) == 0) {
    conditions_.push_back(condition);
  }
}

Value ProcessField::root(const Fraction& radicand) {
  const Fraction factors = fractions_.factored(radicand);
  for (const auto& [base, halves] : factors.halves)
    note_condition(Expr::call(">", {fractions_.to_expr(fractions_.base(base)), 0}));
  return fractions_.square_root(factors);
}

Value ProcessField::symbol(const std::string& name) {
  if (const auto found = symbols_.find(name); found != symbols_.end()) return found->second;
  Value value;
  if (const Parameter* known = model_.parameters.find(name)) {
    value = parameter(*known);
  } else if (name == invariants_.epsilon_name() && sample_point_.contains(name)) {
    const Fraction square = of(invariants_.epsilon_squared()).re;
    value = Fraction(Polynomial::variable(
        fractions_.add_variable({Expr::symbol(name), sample_point_[name], square})));
  } else if (const auto invariant = invariants_.named(name)) {
    value = of(*invariant);
  } else {
    value = symbol(model_.parameters.named_by_user(name, "").name);
  }
  return symbols_[name] = value;
}

Value ProcessField::parameter(const Parameter& parameter) {
  const Expr name = Expr::symbol(parameter.name);
  if (values_.of(name) == 0) return {};
  const bool is_sign = model_.tower && parameter.name == "sign";
  if (is_sign && symbolic_sign_) {
    return Fraction(
        Polynomial::variable(fractions_.add_variable({name, values_.real(name), Fraction(1)})));
  }
  return is_sign || root_depths_.contains(parameter.name) ? of(parameter.value) : opaque(name);
}

Value ProcessField::opaque(const Expr& formula) {
  Opaque entry{formula.name(), {}, {}};
  for (const Expr& operand : formula.operands()) entry.arguments.push_back(of(operand));
  for (const Opaque& known : opaque_) {
    if (known.function == entry.function && known.arguments == entry.arguments) return known.value;
  }
  const Complex<Mp> value = sample(formula);
  entry.value.re = new_variable(value.im == 0 ? formula : Expr::call("re", {formula}), value.re);
  if (value.im != 0) entry.value.im = new_variable(Expr::call("im", {formula}), value.im);
  return opaque_.emplace_back(std::move(entry)).value;
}

/// By halves, since adding term after term would cost the square of their number.
Value ProcessField::sum(const std::vector<Expr>& terms, std::size_t from, std::size_t to) {
  if (to == from + 1) return of(terms[from]);
  const Value first = sum(terms, from, (from + to) / 2);
  return first + sum(terms, (from + to) / 2, to);
}

Value ProcessField::power(const Expr& formula) {
  const Expr& exponent = formula.operands()[1];
  if (!(4 * exponent).integer()) return opaque(formula);
  Value base = of(formula.operands()[0]);
  for (long roots = exponent.number().get_den().get_si(); roots > 1; roots /= 2) {
    if (!base.im.is_zero()) return opaque(formula);
    base = root(base.re);
  }
  const long times = exponent.number().get_num().get_si();
  if (base.re.polynomial.size() > 1) require_moderate_degree(std::labs(times));
  return raised(base, times);
}

Value ProcessField::call(const Expr& formula) {
  const std::string& name = formula.name();
  const std::vector<Expr>& arguments = formula.operands();
  if (model_.tower && is_tower_function(name) && arguments.size() == 1) {
    const Value sum = tower(of(arguments[0]).re);
    return name == "D" ? sum : Value(name == "ReD" ? sum.re : sum.im);
  }
  if (!is_known_function(name, arguments.size())) {
    throw InputError(fmt::format("unknown function {}", quoted_text(name)));
  }
  if (name == "if") {
    note_condition(arguments[0]);
    return of(arguments[sample(arguments[0]) != 0 ? 1 : 2]);
  }
  if (takes_a_part(name)) {
    const Value z = of(arguments[0]);
    return name == "conj" ? conj(z) : Value(name == "re" ? z.re : z.im);
  }
  if (name == "abs") return root(norm(of(arguments[0])));
  if (expansion_ == Expansion::full && (name == "sin" || name == "tan")) {
    const Expr cosine = Expr::call("cos", arguments);
    if (name == "tan") return of(Expr::call("sin", arguments) / cosine);
    return of(sgn(to_rational(sample(formula).re)) * sqrt(1 - pow(cosine, 2)));
  }
  return opaque(formula);
}

Value ProcessField::of(const Expr& formula) {
  switch (formula.kind()) {
    case Kind::number:
      return Fraction(formula.number());
    case Kind::imaginary_unit:
      return Value::i();
    case Kind::pi:
      return opaque(formula);
    case Kind::symbol:
      return symbol(formula.name());
    case Kind::sum:
      return sum(formula.operands(), 0, formula.operands().size());
    case Kind::power:
      return power(formula);
    case Kind::call:
      return call(formula);
    case Kind::product:
      break;
  }
  Value product = 1;
  for (const Expr& factor : formula.operands()) product *= of(factor);
  return product;
}

Value ProcessField::tower(const Fraction& p2) {
  const auto line = std::ranges::find_if(
      invariants_.all(), [&](const auto& invariant) { return of(invariant.value).re == p2; });
  if (line == invariants_.all().end()) {
    throw InputError("the argument of a tower sum must be one of the invariants");
  }
  if (const auto found = towers_.find(line->name); found != towers_.end()) return found->second;
  const Expr argument = Expr::symbol(line->name);
  auto approximation = approximate_tower_sum(*model_.tower, model_.parameters, argument);
  if (symbolic_sign_ && (model_.tower == TowerSum::grw || model_.tower == TowerSum::hewett)) {
    // These sums come with the value of the sign in them, which is its own inverse.
    approximation =
        approximation.value() * model_.parameters.at("sign").value * Expr::symbol("sign");
  }
  if (approximation && expansion_ != Expansion::readable) return of(*approximation);

  const bool space_like = process_.is_incoming(line->first) != process_.is_incoming(line->second) &&
                          invariants_.mass(line->first) == invariants_.mass(line->second);
  const Complex<Mp> at = tower_sum(*model_.tower, model_.parameters, sample_point_[line->name]);
  const bool real = approximation || space_like;
  Value sum = new_variable(Expr::call(real ? "D" : "ReD", {argument}), at.re);
  if (!real) sum.im = new_variable(Expr::call("ImD", {argument}), at.im);
  return towers_[line->name] = sum;
}

}  // namespace helicheck
