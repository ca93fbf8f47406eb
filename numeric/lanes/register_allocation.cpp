// The code has no branch, so all future uses of a number are known. When a register is needed, the
// number whose next use is the furthest away gives up its own (Belady's rule). A number gets a slot
// only then, so most never reach memory.
#include "numeric/lanes/register_allocation.h"

#include <algorithm>
#include <array>
#include <utility>
#include <vector>

namespace helicheck {
namespace {

class RegisterAllocator {
  using Number = InstructionList::Number;
  using Register = RegisterCode::Register;
  using Place = RegisterCode::Place;
  /// The position of an instruction.
  using Time = std::uint32_t;
  static constexpr Time never = UINT32_MAX;
  static constexpr Register no_register{UINT8_MAX};
  static constexpr Tape::Slot no_slot{UINT32_MAX};

  struct Whereabouts {
    Time first_use = never;
    /// Numbers never change, so one may be in a slot and in a register at once.
    Tape::Slot slot = no_slot;
    Register in = no_register;
  };
  struct Operand {
    Number number;
    /// Its next use after this one.
    Time next;
  };

 public:
  RegisterAllocator(const InstructionList& list, int registers)
      : list_(list),
        registers_(registers),
        code_{.slots = list.first_constant},
        numbers_(list.first_result() + list.instructions.size()),
        next_uses_(list.instructions.size()) {
    for (std::uint32_t i = 0; i < list.first_constant; ++i) numbers_[i].slot = Tape::Slot{i};
    held_.fill(Number::none);
    needed_at_.fill(never);
    code_.instructions.reserve(2 * list.instructions.size());
    find_next_uses();
  }

  RegisterCode allocate() {
    Time now = 0;
    for (const InstructionList::Block& block : list_.blocks) {
      for (; now < block.end; ++now) place_instruction(now, block.end);
      for (int i = 0; i < registers_; ++i) vacate(static_cast<Register>(i));
      code_.blocks.push_back({static_cast<std::uint32_t>(code_.instructions.size())});
      for (const auto [function, argument] : block.calls)
        code_.blocks.back().calls.push_back({function, of(argument).slot});
    }
    code_.output = numbers_.back().slot;
    return std::move(code_);
  }

 private:
  /// Walks backwards, so `first_use` is at each moment the first use after it.
  void find_next_uses() {
    // The output, the inputs and the constants outlive the code.
    const auto end = static_cast<Time>(list_.instructions.size());
    numbers_.back().first_use = end;
    for (std::uint32_t i = 0; i < list_.first_result(); ++i) numbers_[i].first_use = end;
    for (Time now = end; now-- > 0;) {
      const auto [opcode, a, b, c] = list_.instructions[now];
      const auto next = [&](Number x) { return x == Number::none ? never : of(x).first_use; };
      next_uses_[now] = {next(a), next(b), next(c)};
      for (const Number x : {a, b, c}) {
        if (x != Number::none) of(x).first_use = now;
      }
    }
  }

  void place_instruction(Time now, Time end_of_block) {
    const InstructionList::Instruction& instruction = list_.instructions[now];
    Operand a{instruction.a, next_uses_[now][0]};
    Operand b{instruction.b, next_uses_[now][1]};
    const Operand c{instruction.c, next_uses_[now][2]};
    if (a.number != Number::none) {
      const bool commutes = c.number != Number::none || instruction.opcode == Opcode::add ||
                            instruction.opcode == Opcode::multiply;
      // Only b can stay in memory. If one must be loaded, take the one that is needed again sooner.
      if (commutes && !is_loaded(a) && (is_loaded(b) || b.next < a.next)) std::swap(a, b);
      if (!is_loaded(a)) load(a.number, least_needed(), now);
    }
    // A register for b pays if b is needed again before the number that it would push out.
    if (!is_loaded(b) && b.next < end_of_block) {
      const Register spare = least_needed();
      if (b.next < needed_at(spare)) load(b.number, spare, now);
    }
    const Register result = register_for_result(a, b, c);
    code_.instructions.push_back({.opcode = instruction.opcode,
                                  .result = result,
                                  .a = a.number == Number::none ? result : of(a.number).in,
                                  .b = place_of(b.number)});
    for (const Operand& operand : {a, b, c}) note_use(operand);
    const Number made{list_.first_result() + now};
    hold(made, result, of(made).first_use);
  }

  /// With c in it, if there is one.
  Register register_for_result(const Operand& a, const Operand& b, const Operand& c) {
    const auto ends_here = [&](const Operand& x) { return is_loaded(x) && x.next == never; };
    if (c.number == Number::none) {
      if (ends_here(a)) return of(a.number).in;
      if (ends_here(b)) return of(b.number).in;
    } else if (ends_here(c)) {
      return of(c.number).in;
    }
    const Register result = least_needed();
    vacate(result);
    if (c.number != Number::none) copy(c.number, result);
    return result;
  }

  /// An empty one if there is any. It is never that of an operand of the present instruction: those
  /// are needed now, and there are more registers than operands.
  Register least_needed() const {
    int best = 0;
    for (int i = 1; i < registers_ && needed_at_[best] != never; ++i)
      best = needed_at_[i] > needed_at_[best] ? i : best;
    return static_cast<Register>(best);
  }

  void load(Number number, Register into, Time now) {
    vacate(into);
    copy(number, into);
    hold(number, into, now);
  }

  void copy(Number number, Register into) {
    code_.instructions.push_back({.opcode = Opcode::copy, .result = into, .b = place_of(number)});
  }

  void hold(Number number, Register in, Time next) {
    of(number).in = in;
    held_[index(in)] = number;
    needed_at_[index(in)] = next;
  }

  /// Stores its number first, unless that is in memory already.
  void vacate(Register in) {
    const Number number = held_[index(in)];
    if (number == Number::none) return;
    leave_register(number);
    if (of(number).slot != no_slot || is_constant(number)) return;
    if (free_slots_.empty()) free_slots_.push_back(Tape::Slot{code_.slots++});
    of(number).slot = free_slots_.back();
    free_slots_.pop_back();
    code_.instructions.push_back(
        {.opcode = Opcode::copy, .is_store = true, .result = in, .b = place_of(number)});
  }

  void leave_register(Number number) {
    const Register in = std::exchange(of(number).in, no_register);
    held_[index(in)] = Number::none;
    needed_at_[index(in)] = never;
  }

  /// After its last use a number gives up its register and its slot. It may be several operands.
  void note_use(const Operand& operand) {
    if (operand.number == Number::none) return;
    Whereabouts& number = of(operand.number);
    if (operand.next != never) {
      if (number.in != no_register) needed_at_[index(number.in)] = operand.next;
      return;
    }
    if (number.in != no_register) leave_register(operand.number);
    if (number.slot != no_slot) free_slots_.push_back(std::exchange(number.slot, no_slot));
  }

  Place place_of(Number number) {
    if (of(number).in != no_register) return {Place::Kind::in_register, index(of(number).in)};
    if (is_constant(number)) return {Place::Kind::constant, index(number) - list_.first_constant};
    return {Place::Kind::slot, index(of(number).slot)};
  }

  static std::uint32_t index(auto name) { return static_cast<std::uint32_t>(name); }
  Whereabouts& of(Number number) { return numbers_[index(number)]; }
  Time needed_at(Register in) const { return needed_at_[index(in)]; }
  bool is_loaded(const Operand& operand) {
    return operand.number != Number::none && of(operand.number).in != no_register;
  }
  bool is_constant(Number number) const {
    return index(number) >= list_.first_constant && index(number) < list_.first_result();
  }

  const InstructionList& list_;
  int registers_;
  RegisterCode code_;
  LargeVector<Whereabouts> numbers_;
  /// By instruction, those of a, b and c.
  LargeVector<std::array<Time, 3>> next_uses_;
  std::array<Number, most_registers> held_{};
  std::array<Time, most_registers> needed_at_{};
  std::vector<Tape::Slot> free_slots_;
};

}  // namespace

RegisterCode allocate_registers(const InstructionList& list, int registers) {
  return RegisterAllocator(list, registers).allocate();
}

}  // namespace helicheck
