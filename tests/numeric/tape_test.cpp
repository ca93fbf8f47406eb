#include <doctest/doctest.h>

#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <limits>
#include <numbers>
#include <span>
#include <vector>

#include "base/error.h"
#include "base/random.h"
#include "numeric/currents/recursion.h"
#include "numeric/currents/summary.h"
#include "numeric/lanes/program.h"
#include "numeric/tape/recorder.h"
#include "tests/support/physics.h"

namespace helicheck::test {
namespace {

/// A number on a tape, and the value that it must get.
struct TrackedNumber {
  ComplexValue recorded;
  Complex<double> expected;
};

/// An earlier number, or a part of it, conjugated, turned or scaled at random.
TrackedNumber some_factor(const std::vector<TrackedNumber>& numbers, Random& random) {
  const auto& [z, value] = numbers[random.below(numbers.size())];
  switch (random.below(7)) {
    case 0:
      return {z.re, value.re};
    case 1:
      return {conj(z), conj(value)};
    case 2:
      return {{-z.im, z.re}, {-value.im, value.re}};
    case 3:
      return {{z.re.scaled(0.5), -z.im}, {value.re / 2, -value.im}};
    case 4:
      return {-1, -1};
    default:
      return {z, value};
  }
}

/// Each way to run the tape on this processor.
std::vector<LaneProgram> all_lane_programs(const Tape& tape) {
  std::vector<LaneProgram> programs;
  for (int unit = 0; unit <= static_cast<int>(best_vector_unit()); ++unit) {
    for (const auto code : {LaneProgram::Code::fastest, LaneProgram::Code::interpreted})
      programs.emplace_back(tape, static_cast<VectorUnit>(unit), code);
  }
  return programs;
}

/// Each lane has inputs of its own, and the second run must not depend on the first.
void check_lanes_against_tape(const Tape& tape, Random& random) {
  for (const LaneProgram& program : all_lane_programs(tape)) {
    LaneProgram::Workspace workspace(program);
    std::vector<std::vector<Mp>> inputs(program.lanes());
    for (std::size_t lane = 0; lane < program.lanes(); ++lane) {
      for (std::size_t i = 0; i < tape.inputs; ++i) {
        workspace.input(i)[lane] = random.below(4) == 0 ? 0 : random.between(-1, 1);
        inputs[lane].emplace_back(workspace.input(i)[lane]);
      }
    }
    program.run(workspace);
    const double* outputs = program.run(workspace);
    for (std::size_t lane = 0; lane < program.lanes(); ++lane) {
      CHECK(outputs[lane] ==
            doctest::Approx(to_double(tape.run(inputs[lane], Arithmetic::multiple).front()))
                .epsilon(1e-11));
    }
  }
}

/// Asks the system itself, so that a compiler that always gives up cannot pass for skipped.
bool can_run_machine_code() {
  void* page = mmap(nullptr, 1, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  const bool allowed = mprotect(page, 1, PROT_READ | PROT_EXEC) == 0;
  munmap(page, 1);
  return allowed && best_vector_unit() != VectorUnit::bits128;
}

/// PR_SET_MDWE and PR_GET_MDWE of Linux 6.3: no memory may become executable any more.
constexpr int set_ban_on_machine_code = 65;
constexpr int get_ban_on_machine_code = 66;

bool can_ban_machine_code() {
  return can_run_machine_code() && prctl(get_ban_on_machine_code, 0L, 0L, 0L, 0L) == 0;
}

/// A process cannot lift the ban again, so a child takes it on.
bool holds_under_ban_on_machine_code(const std::function<bool()>& claim) noexcept {
  const pid_t child = fork();
  if (child == 0) _exit(prctl(set_ban_on_machine_code, 1L, 0L, 0L, 0L) == 0 && claim() ? 0 : 1);
  int status = -1;
  return child > 0 && waitpid(child, &status, 0) == child && status == 0;
}

/// Stands in for all functions that the machine code calls, and keeps whole numbers small.
void take_remainders(StepKind, std::span<double> numbers) {
  for (double& x : numbers) x = std::fmod(x, 7);
}

/// For inputs of -1, 0 and 1 and whole weights of up to 3, no step rounds. It has what is rare or
/// absent in a recorded tape: repeated operands, copies, empty sums, and results that nobody reads.
Tape whole_number_tape(Random& random, std::size_t weights) {
  Tape tape{.constants = {}, .inputs = 12, .slots = 80};
  IndexedBy<Tape::Slot, double> bound(tape.slots);
  std::vector<Tape::Slot> filled;
  for (std::uint32_t i = 0; i <= tape.inputs; ++i) bound[filled.emplace_back(Tape::Slot{i})] = 1;
  const auto add_term = [&](Tape::Slot a, Tape::Slot b) {
    tape.terms.push_back({a, b, static_cast<Tape::CoefficientAt>(random.below(weights))});
    return 3 * bound[a] * bound[b];
  };
  const auto any = [&] { return filled[random.below(filled.size())]; };
  for (int step = 0; step < 300; ++step) {
    const auto terms = static_cast<std::uint32_t>(random.below(6));
    double most = 0;
    for (std::uint32_t i = 0; i < terms; ++i) {
      const Tape::Slot a = any();
      const Tape::Slot b = std::array{Tape::Slot::one, a, any(), any()}[random.below(4)];
      most += add_term(a, bound[a] * bound[b] < 1e4 ? b : filled[random.below(tape.inputs + 1)]);
    }
    StepKind operation = most > 1e9 || random.below(60) == 0 ? StepKind::sine : StepKind::none;
    if (random.below(20) == 0)
      operation = random.below(2) == 0 ? StepKind::is_zero : StepKind::is_not_negative;
    const Tape::Slot result =
        Tape::slot_of_input(tape.inputs + random.below(tape.slots - tape.inputs - 1));
    tape.steps.push_back({result, terms, operation});
    bound[result] = operation == StepKind::none ? most : 7;
    if (std::ranges::count(filled, result) == 0) filled.push_back(result);
  }
  for (const Tape::Slot slot : filled) add_term(slot, Tape::Slot::one);
  tape.steps.push_back({filled.back(), static_cast<std::uint32_t>(filled.size()), StepKind::none});
  tape.outputs = {filled.back()};
  return tape;
}

/// The outputs of the first eight lanes, whose inputs of -1, 0 and 1 the others repeat in turn.
std::vector<double> whole_number_outputs(const LaneEngine& engine, const Tape& tape) {
  constexpr std::size_t distinct = 8;
  LargeVector<double> slots(engine.slots * engine.lanes, 1.0);
  for (std::size_t lane = 0; lane < engine.lanes; ++lane) {
    Random random(9, lane % distinct);
    for (std::size_t i = 1; i <= tape.inputs; ++i)
      slots[i * engine.lanes + lane] = static_cast<double>(random.below(3)) - 1;
  }
  engine.run(slots.data());
  const double* outputs = &slots[static_cast<std::size_t>(engine.output) * engine.lanes];
  CHECK(std::equal(outputs + distinct, outputs + engine.lanes, outputs));
  return {outputs, outputs + distinct};
}

TEST_CASE("random sums of complex products keep their values on a tape and in its lanes") {
  const WorkingPrecision precision(30);
  const Parameters none;
  for (int seed = 0; seed < 20; ++seed) {
    INFO("seed ", seed);
    Random random(5, seed);
    Recorder recorder(none, std::nullopt);
    std::vector<TrackedNumber> numbers;
    std::vector<Mp> inputs;
    for (int i = 0; i < 5; ++i) {
      const Complex<double> z(random.between(-1, 1), random.between(-1, 1));
      numbers.push_back({{recorder.input(), recorder.input()}, z});
      inputs.insert(inputs.end(), {Mp(z.re), Mp(z.im)});
    }
    Sum total;
    double expected = 0;
    for (int step = 0; step < 60; ++step) {
      ComplexSum sum;
      Complex<double> value = 0;
      for (int terms = 1 + random.below(step % 10 == 0 ? 50 : 4); terms > 0; --terms) {
        const TrackedNumber a = some_factor(numbers, random);
        const TrackedNumber b = some_factor(numbers, random);
        sum.add(a.recorded, b.recorded);
        value += a.expected * b.expected;
      }
      const ComplexValue z = sum.take();
      if (norm(value) < 4) numbers.push_back({z, value});
      if (random.below(3) == 0) continue;
      total.add(z.re, z.re).add(z.im);
      expected += value.re * value.re + value.im;
    }
    const Tape tape = recorder.finish({total.take()});
    CHECK(digits_of_agreement(tape.run(inputs, Arithmetic::multiple).front(), expected) > 10);
    for (const LaneProgram& program : all_lane_programs(tape)) {
      LaneProgram::Workspace workspace(program);
      for (std::size_t i = 0; i < inputs.size(); ++i)
        workspace.input(i)[program.lanes() - 1] = to_double(inputs[i]);
      CHECK(digits_of_agreement(program.run(workspace)[program.lanes() - 1], expected) > 10);
    }
  }
}

TEST_CASE("all lanes follow a tape with weights, functions and more numbers than registers") {
  const WorkingPrecision precision(30);
  const Parameters none;
  constexpr std::array of_any_sum{StepKind::is_not_negative, StepKind::is_zero, StepKind::sine,
                                  StepKind::cosine, StepKind::arctangent};
  constexpr std::array of_positive_sum{StepKind::square_root, StepKind::reciprocal,
                                       StepKind::logarithm, StepKind::exponential};
  for (int seed = 0; seed < 3; ++seed) {
    INFO("seed ", seed);
    Random random(6, seed);
    Recorder recorder(none, std::nullopt);
    std::vector<Value> numbers{1};
    while (numbers.size() < 7) numbers.push_back(recorder.input());
    const auto any = [&] { return numbers[random.below(numbers.size())]; };
    for (int step = 0; step < 80; ++step) {
      Sum sum(recorder);
      const int kind = random.below(8);
      if (kind == 0) {
        const Value input = numbers[1 + random.below(6)];
        numbers.push_back(sum.add(input).take(of_any_sum[random.below(of_any_sum.size())]));
      } else if (kind == 1) {
        const Value x = Sum(recorder).add(any()).take(StepKind::arctangent).scaled(0.5);
        sum.add(x, x).add(Value(1).scaled(0.5));
        numbers.push_back(sum.take(of_positive_sum[random.below(of_positive_sum.size())]));
      } else {
        for (int terms = random.below(6); terms > 0; --terms)
          sum.add(recorder.number(Rational(random.below(7) - 3) / 7) * any(), any());
        numbers.push_back(sum.take());
      }
    }
    Sum total;
    for (const Value& number : numbers) total.add(number, any());
    check_lanes_against_tape(recorder.finish({total.take()}), random);
  }
}

TEST_CASE("the lanes give an output that is zero, a constant or an input") {
  const WorkingPrecision precision(30);
  const Parameters none;
  Random random(7);
  Recorder recorder(none, std::nullopt);
  const Value input = recorder.input();
  for (const Value& output : {Value(0), Value(1), Value(-3), input, -input})
    check_lanes_against_tape(recorder.finish({output}), random);
}

TEST_CASE("machine code gives the very numbers of the interpreter where nothing rounds" *
          doctest::skip(!can_run_machine_code())) {
  CoefficientValues weights;
  const std::array whole_numbers{1, 1, 1, -1, -1, 0, 2, -2, 3, -3};
  for (const int weight : whole_numbers) weights.add(weight);
  for (int seed = 0; seed < 30; ++seed) {
    INFO("seed ", seed);
    Random random(8, seed);
    const Tape tape = whole_number_tape(random, whole_numbers.size());
    const std::vector<double> expected = whole_number_outputs(
        interpreted(tape, weights, take_remainders, VectorUnit::bits128), tape);
    for (const VectorUnit unit : {VectorUnit::bits256, best_vector_unit()}) {
      const auto engine = compiled(tape, weights, take_remainders, unit);
      REQUIRE(engine);
      CHECK(whole_number_outputs(*engine, tape) == expected);
    }
  }
}

TEST_CASE("all lanes treat poles, NaN, tiny numbers and the sign of zero alike") {
  constexpr double infinity = std::numeric_limits<double>::infinity();
  constexpr double nan = std::numeric_limits<double>::quiet_NaN();
  const Parameters none;
  Recorder recorder(none, std::nullopt);
  const Value x = recorder.input();
  const Value y = recorder.input();
  const auto of_product = [&](StepKind operation) { return Sum().add(x, y).take(operation); };
  const Value inverse = of_product(StepKind::reciprocal);
  struct Case {
    Value output;
    double x, y, expected;
  };
  const std::vector<Case> cases{
      {x * y, 0, -1, 0},
      {x * y, 0x1p-1000, 0x1p-70, 0x1p-1070},
      {inverse, 0, -1, infinity},
      {Sum().add(inverse).take(StepKind::arctangent), 0, -1, std::numbers::pi / 2},
      {x * inverse, 0, 1, nan},
      {of_product(StepKind::square_root), 1, -1, nan},
      {of_product(StepKind::logarithm), 0, -1, -infinity},
      {of_product(StepKind::is_not_negative), 0, -1, 1},
      {of_product(StepKind::is_not_negative), nan, 1, 0},
      {of_product(StepKind::is_zero), 0, -1, 1},
      {of_product(StepKind::is_zero), nan, 1, 0},
      {of_product(StepKind::is_zero), 0x1p-1070, 1, 0}};
  for (const Case& one : cases) {
    INFO("case ", &one - cases.data());
    for (const LaneProgram& program : all_lane_programs(recorder.finish({one.output}))) {
      LaneProgram::Workspace workspace(program);
      *workspace.input(0) = one.x;
      *workspace.input(1) = one.y;
      const double found = *program.run(workspace);
      if (std::isnan(one.expected)) {
        CHECK(std::isnan(found));
      } else {
        CHECK(found == one.expected);
        CHECK(std::signbit(found) == std::signbit(one.expected));
      }
    }
  }
}

TEST_CASE("the interpreter takes over where the system forbids new machine code" *
          doctest::skip(!can_ban_machine_code())) {
  const Parameters none;
  Recorder recorder(none, std::nullopt);
  const Value x = recorder.input();
  const Tape tape = recorder.finish({x * x});
  const std::size_t of_interpreter =
      LaneProgram(tape, best_vector_unit(), LaneProgram::Code::interpreted).lanes();
  REQUIRE(LaneProgram(tape).lanes() != of_interpreter);
  CHECK(holds_under_ban_on_machine_code([&] {
    const LaneProgram program(tape);
    LaneProgram::Workspace workspace(program);
    *workspace.input(0) = 3;
    return program.lanes() == of_interpreter && *program.run(workspace) == 9;
  }));
}

TEST_CASE("ranks with and without machine code split random points into the same tasks" *
          doctest::skip(!can_ban_machine_code())) {
  const WorkingPrecision precision(30);
  const Model model = built_in_model("sm");
  const Process process = parse_process(model, "e+ e- > a a");
  const auto count_tasks = [&] {
    std::size_t tasks = 0;
    summarise_random_points(model, process, 100, 1, 1000, 1,
                            [&](std::size_t, std::size_t all) { tasks = all; });
    return tasks;
  };
  const std::size_t tasks = count_tasks();
  REQUIRE(tasks > 1);
  CHECK(holds_under_ban_on_machine_code([&] { return count_tasks() == tasks; }));
}

TEST_CASE("the lanes add up a sum that is too long for one of their steps") {
  const Parameters none;
  for (const int terms : {509, 510, 511, 1500}) {
    Recorder recorder(none, std::nullopt);
    Sum sum;
    for (int i = 0; i < terms; ++i) sum.add(recorder.input());
    for (const LaneProgram& program :
         all_lane_programs(recorder.finish({sum.take(StepKind::square_root)}))) {
      LaneProgram::Workspace workspace(program);
      for (int i = 0; i < terms; ++i) *workspace.input(i) = 2 * i + 1;
      CHECK(*program.run(workspace) == terms);
    }
  }
}

}  // namespace
}  // namespace helicheck::test
