// A tape as x86-64 machine code, for AVX-512 or for AVX2 with FMA. Each block is a function that
// loops over the registers' worth of lanes in a slot, so that it is fetched and decoded once for
// all of them. The constants stand before the first block, each as wide as a register. The code is
// never writable and executable at the same time.
#include "numeric/lanes/engine.h"

#ifdef __x86_64__

#include <xbyak/xbyak.h>

#include <bit>
#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "numeric/lanes/register_allocation.h"

namespace helicheck {
namespace {

/// They fill an odd number of cache lines, so that one pass of a block uses all sets of the cache.
constexpr std::size_t compiled_lanes = 56;
constexpr std::size_t bytes_of_a_slot = compiled_lanes * sizeof(double);

struct RegisterFile {
  int count;
  int bits;

  std::size_t bytes() const { return bits / 8; }
};

constexpr RegisterFile avx512{.count = 32, .bits = 512};
constexpr RegisterFile avx2{.count = 16, .bits = 256};

/// Predicates of vcmppd that are false for NaN.
constexpr std::uint8_t quiet_equal = 0x00;
constexpr std::uint8_t quiet_greater_or_equal = 0x1D;

/// The longest instruction is a comparison, with 17 bytes. The rest leaves room for the prefetches.
/// Xbyak throws if the code does not fit, or an offset does not fit in its instruction.
std::size_t most_code_bytes(const RegisterCode& code, const std::vector<double>& constants) {
  return avx512.bytes() * constants.size() + 20 * code.instructions.size() +
         64 * code.blocks.size();
}

class MachineCode : Xbyak::CodeGenerator {
 public:
  MachineCode(const RegisterCode& code, const std::vector<double>& constants, RegisterFile file)
      : CodeGenerator(most_code_bytes(code, constants), Xbyak::DontSetProtectRWE), file_(file) {
    for (const double constant : constants) {
      for (int lane = 0; lane < file.bits / 64; ++lane) dq(std::bit_cast<std::uint64_t>(constant));
    }
    std::span<const RegisterCode::Instruction> all = code.instructions;
    std::uint32_t start = 0;
    for (const RegisterCode::Block& block : code.blocks) {
      blocks_.push_back({getCurr<Entry>(), block.calls});
      write_block(all.subspan(start, block.end - start));
      start = block.end;
    }
  }

  /// False if the system forbids it.
  bool make_executable() { return setProtectModeRE(false); }

  void run(double* slots, const LaneFunctions& functions) const {
    for (const auto& [entry, calls] : blocks_) {
      entry(slots, getCode());
      for (const auto [function, slot] : calls) {
        functions(function, std::span(slots + static_cast<std::size_t>(slot) * compiled_lanes,
                                      compiled_lanes));
      }
    }
  }

 private:
  /// The arguments come in rdi and rsi. A block counts its passes in eax and prefetches at rdx. It
  /// has no stack frame, since the System V ABI lets it change these and all vector registers.
  using Entry = void (*)(double* slots, const void* constants);
  struct Block {
    Entry entry;
    std::vector<RegisterCode::Call> calls;
  };

  /// A processor fetches code from memory far more slowly than it runs it. So each pass of a block
  /// asks for its share of the cache lines that follow the block.
  void write_block(std::span<const RegisterCode::Instruction> instructions) {
    constexpr int cache_line = 64;
    const int passes = bytes_of_a_slot / file_.bytes();
    Xbyak::Label next_block;
    mov(eax, passes);
    lea(rdx, ptr[rip + next_block]);
    const std::uint8_t* const again = getCurr();
    std::ptrdiff_t fetched = 0;
    for (const RegisterCode::Instruction& instruction : instructions) {
      if (fetched <= getCurr() - again) {
        prefetcht1(ptr[rdx + fetched]);
        fetched += passes * cache_line;
      }
      write(instruction);
    }
    add(rdx, cache_line);
    add(rdi, file_.bytes());
    dec(eax);
    jnz(again);
    vzeroupper();
    ret();
    L(next_block);
  }

  void write(const RegisterCode::Instruction& instruction) {
    const auto [kind, index] = instruction.b;
    switch (kind) {
      case RegisterCode::Place::Kind::in_register:
        return write(instruction, vector_register(index));
      case RegisterCode::Place::Kind::constant:
        return write(instruction, ptr[rsi + index * file_.bytes()]);
      case RegisterCode::Place::Kind::slot:
        break;
    }
    const Xbyak::Address slot = ptr[rdi + index * bytes_of_a_slot];
    if (instruction.is_store) return vmovapd(slot, vector_register(instruction.result));
    write(instruction, slot);
  }

  void write(const RegisterCode::Instruction& instruction, const Xbyak::Operand& b) {
    const Xbyak::Xmm result = vector_register(instruction.result);
    const Xbyak::Xmm a = vector_register(instruction.a);
    switch (instruction.opcode) {
      case Opcode::copy:
        return vmovapd(result, b);
      case Opcode::square_root:
        return vsqrtpd(result, b);
      case Opcode::add:
        return vaddpd(result, a, b);
      case Opcode::subtract:
        return vsubpd(result, a, b);
      case Opcode::multiply:
        return vmulpd(result, a, b);
      case Opcode::divide:
        return vdivpd(result, a, b);
      case Opcode::is_not_less:
        return write_comparison(result, a, b, quiet_greater_or_equal);
      case Opcode::is_equal:
        return write_comparison(result, a, b, quiet_equal);
      case Opcode::add_product:
        return vfmadd231pd(result, a, b);
      case Opcode::subtract_product:
        return vfnmadd231pd(result, a, b);
    }
  }

  void write_comparison(const Xbyak::Xmm& result, const Xbyak::Xmm& a, const Xbyak::Operand& b,
                        std::uint8_t predicate) {
    const Xbyak::Address ones = ptr[rdi];  // Tape::Slot::one
    if (file_.bits == 512) {
      vcmppd(k1, a, b, predicate);
      vmovapd(result | k1 | T_z, ones);
    } else {
      vcmppd(result, a, b, predicate);
      vandpd(result, result, ones);
    }
  }

  Xbyak::Xmm vector_register(auto number) const {
    return Xbyak::Xmm(static_cast<int>(number),
                      file_.bits == 512 ? Xbyak::Operand::ZMM : Xbyak::Operand::YMM, file_.bits);
  }

  RegisterFile file_;
  std::vector<Block> blocks_;
};

}  // namespace

std::optional<LaneEngine> compiled(const Tape& tape, const CoefficientValues& coefficients,
                                   const LaneFunctions& functions, VectorUnit unit) {
  if (unit == VectorUnit::bits128) return std::nullopt;
  const RegisterFile file = unit == VectorUnit::bits512 ? avx512 : avx2;
  const InstructionList list = instructions_of(tape, coefficients);
  const RegisterCode code = allocate_registers(list, file.count);
  std::shared_ptr<MachineCode> machine;
  try {
    machine = std::make_shared<MachineCode>(code, list.constants, file);
  } catch (const Xbyak::Error& error) {
    if (error != Xbyak::ERR_CANT_ALLOC) throw;
    return std::nullopt;
  }
  if (!machine->make_executable()) return std::nullopt;
  return LaneEngine{.lanes = compiled_lanes,
                    .slots = code.slots,
                    .output = code.output,
                    .run = [machine, functions](double* slots) { machine->run(slots, functions); }};
}

}  // namespace helicheck

#else

namespace helicheck {

std::optional<LaneEngine> compiled(const Tape&, const CoefficientValues&, const LaneFunctions&,
                                   VectorUnit) {
  return std::nullopt;
}

}  // namespace helicheck

#endif
