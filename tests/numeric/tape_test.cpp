#include <doctest/doctest.h>

#include <array>
#include <vector>

#include "base/error.h"
#include "base/random.h"
#include "numeric/currents/recursion.h"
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
