#include "numeric/tape/tape.h"

#include "numeric/real.h"
#include "numeric/tape/applied.h"
#include "numeric/tower.h"

/// A tape in floating point, one step after the other.
namespace helicheck {
namespace {

/// In place, at the precision of `product`.
void set_product(Mp& product, const Mp& x, const Mp& y) {
  mpfr_mul(product.raw(), x.raw(), y.raw(), MPFR_RNDN);
}

template <Real R>
class Interpreter {
 public:
  Interpreter(const Tape& tape, const Knobs& knobs) : tape_(tape), slots_(tape.slots) {
    const std::vector<Mp> constants = tape.constants.values(knobs);
    for (const auto [scale, constant] : tape.coefficients)
      coefficients_.add(rounded<R>(scale * constants[constant]));
    if (tape.tower) tower_.emplace(*tape.tower, tape.tower_parameters);
  }

  /// `overwritten` gets what the result of each step replaces.
  std::vector<Mp> run(const std::vector<Mp>& input, std::vector<R>* overwritten = nullptr) {
    slots_[Tape::Slot::one] = R(1);
    for (std::uint32_t i = 0; i < tape_.inputs; ++i)
      slots_[Tape::slot_of_input(i)] = rounded<R>(input[i]);
    const Tape::Term* term = tape_.terms.data();
    for (const Tape::Step& step : tape_.steps) {
      sum_ = 0.0;
      for (std::uint32_t i = 0; i < step.terms; ++i) add(*term++);
      if (step.operation != StepKind::none)
        sum_ = applied<FloatingRules<R>>(step.operation, sum_, tower_);
      std::swap(slots_[step.result], sum_);
      if (overwritten != nullptr) overwritten->push_back(sum_);
    }
    std::vector<Mp> output;
    output.reserve(tape_.outputs.size());
    for (const Tape::Slot slot : tape_.outputs) output.push_back(widened(slots_[slot]));
    return output;
  }

  /// Reverse-mode differentiation: undoes the steps, and hands the weight of each result on to its
  /// terms. It gives the weight of each constant.
  std::vector<R> run_back(std::vector<R> overwritten, const std::vector<R>& of_outputs) {
    IndexedBy<Tape::Slot, R> weights(tape_.slots);
    for (std::size_t i = 0; i < of_outputs.size(); ++i) weights[tape_.outputs[i]] += of_outputs[i];
    std::vector<R> of_constants(tape_.constants.size());
    const auto add_product = [&](R& total, const R& x, const R& y) {
      set_product(product_, x, y);
      total += product_;
    };
    R share;
    auto term = tape_.terms.rbegin();
    for (auto step = tape_.steps.rbegin(); step != tape_.steps.rend(); ++step) {
      std::swap(slots_[step->result], overwritten.back());
      overwritten.pop_back();
      sum_ = 0.0;
      std::swap(weights[step->result], sum_);
      for (const auto end = term + step->terms; term != end; ++term) {
        if (step->operation != StepKind::none || sum_ == 0) continue;
        set_product(share, sum_, coefficients_[term->coefficient]);
        add_product(weights[term->a], share, slots_[term->b]);
        if (term->b != Tape::Slot::one) add_product(weights[term->b], share, slots_[term->a]);
        const auto [scale, constant] = tape_.coefficients[term->coefficient];
        if (constant == 0) continue;
        set_product(share, sum_, slots_[term->a]);
        share *= scale;
        add_product(of_constants[constant], share, slots_[term->b]);
      }
    }
    return of_constants;
  }

 private:
  void add(const Tape::Term& term) {
    if constexpr (std::same_as<R, Mp>) {
      // In place: a temporary would cost an allocation, and a product by 1 a full multiplication.
      const auto [scale, constant] = tape_.coefficients[term.coefficient];
      mpfr_ptr product = product_.raw();
      mpfr_srcptr factor = slots_[term.a].raw();
      const auto multiply = [&](const Mp& by) {
        mpfr_mul(product, factor, by.raw(), MPFR_RNDN);
        factor = product;
      };
      const bool is_sign = constant == 0 && std::abs(scale) == 1;
      if (term.b != Tape::Slot::one) multiply(slots_[term.b]);
      if (!is_sign) multiply(coefficients_[term.coefficient]);
      (is_sign && scale < 0 ? mpfr_sub : mpfr_add)(sum_.raw(), sum_.raw(), factor, MPFR_RNDN);
    } else {
      sum_ += slots_[term.a] * slots_[term.b] * coefficients_[term.coefficient];
    }
  }

  const Tape& tape_;
  IndexedBy<Tape::CoefficientAt, R> coefficients_;
  std::optional<Tower<R>> tower_;
  IndexedBy<Tape::Slot, R> slots_;
  R sum_ = R(0);
  R product_ = R(0);
};

}  // namespace

std::vector<Mp> Tape::run(const std::vector<Mp>& input, Arithmetic arithmetic,
                          const Knobs& knobs) const {
  return in_arithmetic(arithmetic,
                       [&]<Real R>() { return Interpreter<R>(*this, knobs).run(input); });
}

std::map<int, Mp> Tape::knob_slopes(const std::vector<Mp>& input,
                                    const std::vector<Mp>& weights) const {
  Interpreter<Mp> interpreter(*this, {});
  std::vector<Mp> overwritten;
  overwritten.reserve(steps.size());
  interpreter.run(input, &overwritten);
  return constants.knob_slopes(interpreter.run_back(std::move(overwritten), weights));
}

}  // namespace helicheck
