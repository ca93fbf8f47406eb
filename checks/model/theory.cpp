#include "checks/model/theory.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>
#include <optional>

#include "analysis/goldstones.h"
#include "analysis/value_text.h"
#include "base/random.h"
#include "checks/model/input_matrices.h"

namespace helicheck::laws {
namespace {

constexpr int digits_of_a_double = 15;

/// Between a half and the whole of `size`, with either sign.
double random_shift(Random random, double size) {
  return size * random.between(0.5, 1) * (random.below(2) == 0 ? 1 : -1);
}

/// The relative error of an input that was rounded for a card. One of three digits is taken as
/// exact, and none as worse than 1e-5: a top mass of 172.5 is not 172.
double rounding_error(const Rational& value) {
  const int digits = significant_digits(value);
  if (digits < 4) return 0;
  const double exponent = std::log10(std::abs(value.get_d()));
  const double leading =
      std::isfinite(exponent) ? std::pow(10, exponent - std::floor(exponent)) : 1;
  return std::min(1e-5, 5 * std::pow(10, -std::min(digits, digits_of_a_double)) / leading);
}

}  // namespace

struct Theory::Evaluation {
  Parameters parameters;
  /// Of with_last_digits_moved().
  std::optional<int> draw;
  Values values{parameters};
  std::map<TermId, Number> couplings = {};
  std::map<int, Mp> masses = {};
  std::optional<std::map<InputId, double>> matrix_errors = {};
  std::map<int, std::shared_ptr<Evaluation>> draws = {};
  /// It has the couplings that depend on none of the `changes`.
  std::shared_ptr<Evaluation> parent = {};
  InputValues changes = {};

  explicit Evaluation(Parameters given, std::optional<int> of_draw = {})
      : parameters(std::move(given)), draw(of_draw) {}
};

Theory::Theory(Model model, int digits)
    : table_(std::make_shared<const RuleTable>(std::move(model))),
      digits_(digits),
      evaluation_(std::make_shared<Evaluation>(table_->model().parameters)),
      input_errors_(std::make_shared<const std::map<InputId, double>>(
          errors_of_unitary_matrices(*table_, evaluation_->parameters))) {
  const WorkingPrecision precision(digits);
  std::map<int, Number> phases;
  for (int vector = 0; vector < std::ssize(table_->model().particles); ++vector) {
    // Where no vertex tells the phase, the amplitude of the Goldstone boson must vanish with any.
    if (table_->model().particles[vector].goldstone)
      phases[vector] = helicheck::goldstone_phase(table_->model(), vector).value_or(1);
  }
  goldstone_phases_ = std::make_shared<const std::map<int, Number>>(std::move(phases));
}

const Term& Theory::term(TermId id) const {
  const auto count = std::ssize(table_->terms());
  return id < count ? table_->terms()[id] : added_[id - count].term;
}

const Vertex& Theory::vertex_of(TermId id) const {
  const auto count = std::ssize(table_->terms());
  return id < count ? model().vertices[term(id).vertex] : added_[id - count].vertex;
}

const Number& Theory::plain_coupling(Evaluation& evaluation, TermId id) const {
  const auto known = evaluation.couplings.find(id);
  if (known != evaluation.couplings.end()) return known->second;
  const auto is_changed = [&](InputId input) { return evaluation.changes.contains(input); };
  if (evaluation.parent && std::ranges::none_of(term(id).inputs, is_changed))
    return plain_coupling(*evaluation.parent, id);
  const WorkingPrecision precision(digits_);
  Number coupling = evaluation.values.of(source_of(id).coupling);
  if (const int digits = vertex_of(id).rounded_digits; digits > 0 && evaluation.draw) {
    const double shift = random_shift(Random(*evaluation.draw, id), 5 * std::pow(10, -digits));
    coupling += coupling * Mp(shift);
  }
  return evaluation.couplings.emplace(id, std::move(coupling)).first->second;
}

Number Theory::coupling(TermId id) const {
  const WorkingPrecision precision(digits_);
  const Number plain = id < std::ssize(table_->terms()) ? plain_coupling(*evaluation_, id)
                                                        : value(source_of(id).coupling);
  const auto factor = factors_.find(id);
  return factor == factors_.end() ? plain : plain * factor->second;
}

bool Theory::is_on(TermId id) const {
  if (id >= std::ssize(table_->terms())) return true;
  const Number& coupling = plain_coupling(*evaluation_, id);
  return coupling.re != 0 || coupling.im != 0;
}

std::vector<TermId> Theory::added_terms() const {
  std::vector<TermId> ids(added_.size());
  std::iota(ids.begin(), ids.end(), static_cast<TermId>(table_->terms().size()));
  return ids;
}

Values& Theory::values() const { return evaluation_->values; }

Number Theory::value(const Expr& formula) const {
  const WorkingPrecision precision(digits_);
  return evaluation_->values.of(formula);
}

Mp Theory::mass(int particle) const {
  const auto [known, is_new] = evaluation_->masses.try_emplace(particle);
  if (is_new) {
    // With more digits than the momenta, also where those are made anew to tell noise from a value.
    const WorkingPrecision precision(2 * digits_);
    known->second = abs(values().real(model().particles[particle].mass));
  }
  return known->second;
}

Number Theory::goldstone_phase(int vector) const { return goldstone_phases_->at(vector); }

Theory Theory::with_digits(int digits) const {
  Theory changed = *this;
  changed.digits_ = digits;
  return changed;
}

Theory Theory::with_exact_inputs() const {
  Theory changed = *this;
  changed.has_exact_inputs_ = true;
  return changed;
}

const Rational& Theory::input_value(InputId id) const {
  return evaluation_->parameters.all()[id].value.number();
}

bool Theory::is_in_unitary_matrix(InputId id) const {
  auto& errors = evaluation_->matrix_errors;
  if (!errors) errors = errors_of_unitary_matrices(*table_, evaluation_->parameters);
  return errors->contains(id);
}

Theory Theory::with_inputs(const InputValues& changes) const {
  if (changes.empty()) return *this;
  Theory changed = *this;
  Parameters parameters = evaluation_->parameters;
  for (const auto& [id, value] : changes) parameters.set(table_->input(id).name, value);
  changed.evaluation_ = std::make_shared<Evaluation>(std::move(parameters));
  if (!evaluation_->draw) changed.evaluation_->parent = evaluation_;
  changed.evaluation_->changes = changes;
  return changed;
}

Theory Theory::with_factor(const std::vector<TermId>& terms, const Number& factor) const {
  Theory changed = *this;
  for (const TermId id : terms) changed.factors_[id] = factor;
  return changed;
}

Theory Theory::with_vertices(const std::vector<Vertex>& vertices, Order order) const {
  Theory changed = *this;
  for (const Vertex& vertex : vertices) {
    const auto has = [&](const auto& trait) {
      return count_legs(model(), vertex.particles, trait) > 0;
    };
    changed.added_.push_back(
        {vertex,
         {.vertex = static_cast<int>(model().vertices.size() + changed.added_.size()),
          .order = order,
          .has_goldstone = has(std::mem_fn(&Particle::is_goldstone)),
          .is_gravitational = has(is_gravitational)}});
  }
  return changed;
}

Theory Theory::with_last_digits_moved(int draw) const {
  std::shared_ptr<Evaluation>& moved = evaluation_->draws[draw];
  if (!moved) {
    Parameters parameters = evaluation_->parameters;
    for (InputId id = 0; id < std::ssize(parameters.all()); ++id) {
      if (has_exact_inputs_ || !table_->is_free(id)) continue;
      const Rational& value = input_value(id);
      // Equal inputs were rounded alike.
      const Random random(draw, std::bit_cast<std::uint64_t>(std::abs(value.get_d())));
      double error = rounding_error(value);
      if (error == 0) continue;
      if (input_errors_->contains(id)) error = std::max(error, input_errors_->at(id));
      const Rational shift(random_shift(random, error));
      parameters.set(table_->input(id).name, Rational(value * (1 + shift)));
    }
    moved = std::make_shared<Evaluation>(std::move(parameters), draw);
  }
  Theory changed = *this;
  changed.evaluation_ = moved;
  return changed;
}

InputValues merged(InputValues values, const InputValues& more) {
  for (const auto& [id, value] : more) values[id] = value;
  return values;
}

Rational rounded_to_digits(const Mp& number, int digits) {
  return parse_decimal(to_decimal(number, digits)).value_or(0);
}

Expr exact_formula(const Number& number) {
  return Expr(to_rational(number.re)) + Expr(to_rational(number.im)) * Expr::i();
}

}  // namespace helicheck::laws
