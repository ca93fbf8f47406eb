// From a Tape to instructions. Neighbouring steps that do not read each other form a bundle, and
// take turns term by term: that hides the latency of their sums, and brings together the uses of
// the operands that they share. Within a step, products with the same weight up to its sign are
// added up first, so that nearly every term is one fused multiply-add.
#include "numeric/lanes/instructions.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <span>
#include <unordered_map>
#include <utility>
#include <vector>

namespace helicheck {
namespace {

using Number = InstructionList::Number;

/// Two multiply-adds start in a cycle, and each takes four.
constexpr std::size_t steps_of_a_bundle = 8;
/// A block must fit in the processor's cache of decoded instructions.
constexpr std::size_t instructions_of_a_block = 1200;

/// A weight. Its sign picks the opcode, so w and -w share one constant.
struct SignedNumber {
  Number size = Number::one;
  bool negative = false;
};

/// weight * a * b
struct PendingTerm {
  SignedNumber weight;
  Number a;
  Number b;
};

/// A step of the open bundle.
struct PendingStep {
  const Tape::Step* step = nullptr;
  /// Sorted by the size of their weights.
  std::vector<PendingTerm> terms;
  Number sum = Number::none;
  /// The terms so far add up to sum + factor * part: `part` gathers those of the present weight.
  Number part = Number::none;
  SignedNumber factor;
};

class InstructionWriter {
 public:
  InstructionWriter(const Tape& tape, const CoefficientValues& coefficients)
      : list_{.first_constant = tape.inputs + 1, .constants = {0}},
        zero_(Number{list_.first_constant}),
        content_(tape.slots) {
    for (std::uint32_t i = 0; i < list_.first_constant; ++i) content_[Tape::Slot{i}] = Number{i};
    std::unordered_map<double, Number> known{{1, Number::one}};
    for (const double weight : coefficients) {
      const auto [entry, is_new] =
          known.try_emplace(std::abs(weight), Number{list_.first_result()});
      if (is_new) list_.constants.push_back(std::abs(weight));
      weights_.add({entry->second, weight < 0});
    }
    list_.instructions.reserve(tape.terms.size() * 3 / 2);
  }

  void add(const Tape::Step& step, std::span<const Tape::Term> terms) {
    const auto reads_bundle = [&](const Tape::Term& term) {
      return content_[term.a] == Number::none || content_[term.b] == Number::none;
    };
    if (open_steps_ == steps_of_a_bundle || std::ranges::any_of(terms, reads_bundle)) end_bundle();
    PendingStep& pending = bundle_[open_steps_++];
    pending.step = &step;
    pending.terms.clear();
    for (const auto [a, b, coefficient] : terms) {
      const SignedNumber weight = weights_[coefficient];
      // In a multiple of one number, the weight is the other factor.
      pending.terms.push_back(
          b == Tape::Slot::one
              ? PendingTerm{{Number::one, weight.negative}, content_[a], weight.size}
              : PendingTerm{weight, content_[a], content_[b]});
    }
    const auto size_of_weight = [](const PendingTerm& term) { return term.weight.size; };
    if (!std::ranges::is_sorted(pending.terms, {}, size_of_weight))
      std::ranges::stable_sort(pending.terms, {}, size_of_weight);
    content_[step.result] = Number::none;
  }

  InstructionList finish(Tape::Slot output) {
    end_bundle();
    without_negative_zero(content_[output]);
    end_block();
    return std::move(list_);
  }

 private:
  void end_bundle() {
    const std::span steps(bundle_.data(), std::exchange(open_steps_, 0));
    std::size_t longest = 0;
    for (const PendingStep& pending : steps) longest = std::max(longest, pending.terms.size());
    for (std::size_t turn = 0; turn < longest; ++turn) {
      for (PendingStep& pending : steps) {
        if (turn < pending.terms.size()) add_term(pending, pending.terms[turn]);
      }
    }
    for (PendingStep& pending : steps) {
      add_part(pending);
      const Number sum = std::exchange(pending.sum, Number::none);
      content_[pending.step->result] =
          result_of(pending.step->operation, sum == Number::none ? zero_ : sum);
    }
    const std::size_t block_start = list_.blocks.empty() ? 0 : list_.blocks.back().end;
    if (!calls_.empty() || list_.instructions.size() - block_start >= instructions_of_a_block)
      end_block();
  }

  void end_block() {
    list_.blocks.push_back(
        {static_cast<std::uint32_t>(list_.instructions.size()), std::exchange(calls_, {})});
  }

  void add_term(PendingStep& pending, const PendingTerm& term) {
    if (term.weight.size == Number::one) {
      pending.sum = plus_product(pending.sum, term.weight.negative, term.a, term.b);
      return;
    }
    if (term.weight.size != pending.factor.size) add_part(pending);
    if (pending.part == Number::none) pending.factor = term.weight;
    pending.part =
        plus_product(pending.part, term.weight.negative != pending.factor.negative, term.a, term.b);
  }

  void add_part(PendingStep& pending) {
    if (pending.part == Number::none) return;
    pending.sum = plus_product(pending.sum, pending.factor.negative,
                               std::exchange(pending.part, Number::none), pending.factor.size);
  }

  /// sum + a b, or sum - a b. An empty sum is Number::none. The result may be `a` itself.
  Number plus_product(Number sum, bool negative, Number a, Number b) {
    if (sum == Number::none) {
      if (!negative) return b == Number::one ? a : write({Opcode::multiply, a, b});
      sum = zero_;
    }
    if (b == Number::one) return write({negative ? Opcode::subtract : Opcode::add, sum, a});
    return write({negative ? Opcode::subtract_product : Opcode::add_product, a, b, sum});
  }

  Number result_of(StepKind operation, Number sum) {
    switch (operation) {
      case StepKind::none:
        return sum;
      case StepKind::square_root:
        return write({.opcode = Opcode::square_root, .b = sum});
      case StepKind::reciprocal:
        return write({Opcode::divide, Number::one, without_negative_zero(sum)});
      case StepKind::is_not_negative:
        return write({Opcode::is_not_less, sum, zero_});
      case StepKind::is_zero:
        return write({Opcode::is_equal, sum, zero_});
      case StepKind::exponential:
      case StepKind::logarithm:
      case StepKind::sine:
      case StepKind::cosine:
      case StepKind::arctangent:
      case StepKind::tower_real:
      case StepKind::tower_imaginary:
        break;
    }
    // The call overwrites its argument, and `sum` may be an input or the result of another step.
    calls_.push_back({operation, write({.opcode = Opcode::copy, .b = sum})});
    return calls_.back().argument;
  }

  /// The sums of a tape start from +0, but here from their first product, which may be -0. Only a
  /// reciprocal and the output can tell: atan(1/x) would change its sign.
  Number without_negative_zero(Number x) { return write({Opcode::add, x, zero_}); }

  Number write(const InstructionList::Instruction& instruction) {
    list_.instructions.push_back(instruction);
    return static_cast<Number>(list_.first_result() + list_.instructions.size() - 1);
  }

  InstructionList list_;
  Number zero_;
  IndexedBy<Tape::CoefficientAt, SignedNumber> weights_;
  /// What each slot of the tape holds by now. Number::none while a step of the open bundle is to
  /// fill the slot.
  IndexedBy<Tape::Slot, Number> content_;
  std::array<PendingStep, steps_of_a_bundle> bundle_;
  std::size_t open_steps_ = 0;
  std::vector<InstructionList::Call> calls_;
};

}  // namespace

InstructionList instructions_of(const Tape& tape, const CoefficientValues& coefficients) {
  InstructionWriter writer(tape, coefficients);
  std::span<const Tape::Term> terms = tape.terms;
  for (const Tape::Step& step : tape.steps) {
    writer.add(step, terms.first(step.terms));
    terms = terms.subspan(step.terms);
  }
  return writer.finish(tape.outputs.at(0));
}

}  // namespace helicheck
