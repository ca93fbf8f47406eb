#include "base/proved_digits.h"
#include "numeric/tape/applied.h"
#include "numeric/tape/tape.h"
#include "numeric/tower.h"

/// A tape in ball arithmetic: its outputs enclose those that exact arithmetic would give.
namespace helicheck {
namespace {

struct BallRules {
  static Ball root(const Ball& x) { return x.sign() == -1 ? Ball::unbounded() : sqrt(x); }

  static int sign(const Ball& x) {
    if (const auto sign = x.sign()) return *sign;
    throw SignUnknown(
        "a condition or a branch cut cannot be decided here: no precision within reach tells on "
        "which side of it this point lies");
  }
};

class BallInterpreter {
 public:
  BallInterpreter(const Tape& tape, const std::vector<Ball>& constants)
      : tape_(tape), slots_(tape.slots) {
    for (const auto [scale, constant] : tape.coefficients)
      coefficients_.add(Ball(scale) * constants[constant]);
    if (tape.tower) tower_.emplace(*tape.tower, tape.tower_parameters);
  }

  std::vector<Ball> run(const std::vector<Ball>& input) {
    slots_[Tape::Slot::one] = 1;
    for (std::uint32_t i = 0; i < tape_.inputs; ++i) slots_[Tape::slot_of_input(i)] = input[i];
    const Tape::Term* term = tape_.terms.data();
    for (const Tape::Step& step : tape_.steps) {
      sum_.set_zero();
      for (std::uint32_t i = 0; i < step.terms; ++i) add(*term++);
      if (step.operation != StepKind::none) {
        sum_ = applied<BallRules>(step.operation, sum_, tower_);
        // A pole stays one, even if a zero should multiply it later on.
        if (!sum_.is_finite()) return std::vector(tape_.outputs.size(), Ball::unbounded());
      }
      slots_[step.result].swap(sum_);
    }
    std::vector<Ball> output;
    output.reserve(tape_.outputs.size());
    for (const Tape::Slot slot : tape_.outputs) output.push_back(slots_[slot]);
    return output;
  }

 private:
  void add(const Tape::Term& term) {
    const auto [scale, constant] = tape_.coefficients[term.coefficient];
    const Ball& a = slots_[term.a];
    const Ball& b = slots_[term.b];
    if (constant == 0 && scale == 1) return sum_.add_product(a, b);
    if (constant == 0 && scale == -1) return sum_.subtract_product(a, b);
    if (term.b == Tape::Slot::one) return sum_.add_product(a, coefficients_[term.coefficient]);
    product_.set_product(a, b);
    sum_.add_product(product_, coefficients_[term.coefficient]);
  }

  const Tape& tape_;
  IndexedBy<Tape::CoefficientAt, Ball> coefficients_;
  std::optional<EnclosedTower> tower_;
  IndexedBy<Tape::Slot, Ball> slots_;
  Ball sum_;
  Ball product_;
};

}  // namespace

std::vector<Ball> Tape::enclose(const std::vector<Ball>& input) const {
  try {
    return BallInterpreter(*this, constants.enclosures()).run(input);
  } catch (const SignUnknown&) {
    // A form factor may compare p^2 of an external leg with its mass squared.
    return BallInterpreter(*this, constants.sharp_enclosures()).run(input);
  }
}

}  // namespace helicheck
