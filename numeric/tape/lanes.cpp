#include "numeric/tape/lanes.h"

#include <sys/mman.h>

#include <algorithm>
#include <cstdlib>
#include <new>
#include <vector>

#include "numeric/tape/term_pairing.h"
#include "numeric/tower.h"

namespace helicheck {
namespace {

/// Slots are read in no order. In pages of 4 KiB a large tape would keep missing the TLB.
double* allocate_slots(std::size_t count) {
  constexpr std::size_t cache_line = 64;
  constexpr std::size_t huge_page = std::size_t{2} << 20;
  const std::size_t bytes = count * sizeof(double);
  const std::size_t alignment = bytes > huge_page / 8 ? huge_page : cache_line;
  const std::size_t rounded_bytes = (bytes + alignment - 1) / alignment * alignment;
  void* memory = std::aligned_alloc(alignment, rounded_bytes);
  if (memory == nullptr) throw std::bad_alloc();
#ifdef MADV_HUGEPAGE
  if (alignment == huge_page) madvise(memory, rounded_bytes, MADV_HUGEPAGE);
#endif
  return static_cast<double*>(memory);
}

LaneCode code_of(const Tape& tape, std::size_t lanes) {
  const WorkingPrecision precision(60);
  const std::vector<Mp> constants = tape.constants.values({});
  CoefficientValues coefficients;
  for (const auto [scale, constant] : tape.coefficients)
    coefficients.add(scale * to_double(constants[constant]));
  LaneCode code = paired_terms(tape, coefficients, lanes);
  if (tape.tower) {
    code.tower = [sum = Tower<double>(*tape.tower, tape.tower_parameters)](StepKind part,
                                                                           double q2) {
      return part == StepKind::tower_real ? sum(q2).re : sum(q2).im;
    };
  }
  return code;
}

}  // namespace

LaneProgram::LaneProgram(const Tape& tape, VectorUnit unit)
    : interpreter_(lane_interpreter(unit, tape.slots)),
      slots_(tape.slots),
      output_(tape.outputs.at(0)),
      code_(std::make_shared<const LaneCode>(code_of(tape, lanes()))) {}

LaneProgram::Workspace::Workspace(const LaneProgram& program)
    : lanes_(program.lanes()), slots_(allocate_slots(program.slots_ * lanes_)) {
  std::fill_n(slots_.get(), program.slots_ * lanes_, 1.0);
}

void LaneProgram::Workspace::Release::operator()(double* memory) const { std::free(memory); }

const double* LaneProgram::run(Workspace& workspace) const {
  interpreter_.run(*code_, reinterpret_cast<char*>(workspace.slot(Tape::Slot::one)));
  return workspace.slot(output_);
}

}  // namespace helicheck
