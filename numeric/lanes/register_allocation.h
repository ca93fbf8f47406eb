#pragma once

#include <cstdint>
#include <vector>

#include "numeric/lanes/instructions.h"

namespace helicheck {

/// An InstructionList in which each number has its place.
struct RegisterCode {
  enum class Register : std::uint8_t {};
  struct Place {
    enum class Kind : std::uint8_t { in_register, slot, constant };
    Kind kind;
    std::uint32_t index;
  };

  /// As in x86, only b may be in memory, and the result takes the register of c.
  struct Instruction {
    Opcode opcode;
    /// A copy that goes the other way, from `result` to b.
    bool is_store = false;
    Register result;
    Register a = {};
    Place b;
  };
  struct Call {
    StepKind function;
    Tape::Slot slot;
  };
  /// It starts and ends with all numbers in memory.
  struct Block {
    std::uint32_t end = 0;
    std::vector<Call> calls = {};
  };

  LargeVector<Instruction> instructions = {};
  std::vector<Block> blocks = {};
  std::uint32_t slots = 0;
  Tape::Slot output = {};
};

inline constexpr int most_registers = 32;

RegisterCode allocate_registers(const InstructionList& list, int registers);

}  // namespace helicheck
