#pragma once

#include <cstdint>
#include <vector>

#include "base/huge_pages.h"
#include "numeric/lanes/engine.h"

namespace helicheck {

/// What one instruction makes of its operands a, b and c.
enum class Opcode : std::uint8_t {
  copy,              ///< b
  square_root,       ///< of b
  add,               ///< a + b
  subtract,          ///< a - b
  multiply,          ///< a b
  divide,            ///< a / b
  is_not_less,       ///< 1 if a >= b, else 0
  is_equal,          ///< 1 if a = b, else 0
  add_product,       ///< c + a b
  subtract_product,  ///< c - a b
};

/// A tape as instructions of a vector unit. Each makes a new number, which has no place yet.
struct InstructionList {
  /// First come 1 and the inputs, then the constants, and then the results of the instructions.
  enum class Number : std::uint32_t { one, none = UINT32_MAX };

  struct Instruction {
    Opcode opcode;
    Number a = Number::none;
    Number b = Number::none;
    Number c = Number::none;
  };
  /// For a step that no instruction does. Its argument is replaced by the result.
  struct Call {
    StepKind function;
    Number argument;
  };
  /// Runs for one register of lanes after the other. Its calls come last, for all lanes at once.
  struct Block {
    std::uint32_t end = 0;
    std::vector<Call> calls = {};
  };

  std::uint32_t first_constant;
  std::vector<double> constants = {};
  /// The last gives the output.
  LargeVector<Instruction> instructions = {};
  std::vector<Block> blocks = {};

  std::uint32_t first_result() const { return first_constant + constants.size(); }
};

InstructionList instructions_of(const Tape& tape, const CoefficientValues& coefficients);

}  // namespace helicheck
