// Prints the size of the tape of |M|^2, and the CPU time to set it up and to run it in SIMD lanes.
// Usage: tape_size MODEL PROCESS...
#include <fmt/core.h>

#include <algorithm>
#include <ctime>
#include <span>

#include "analysis/model_loader.h"
#include "base/error.h"
#include "numeric/currents/recursion.h"
#include "numeric/kinematics/points.h"
#include "numeric/lanes/program.h"

namespace helicheck {
namespace {

double cpu_seconds() { return static_cast<double>(std::clock()) / CLOCKS_PER_SEC; }

Tape tape_of(const Model& model, const Process& process) {
  const CurrentGraph graph = find_currents(model, process);
  Recorder recorder(model.parameters, model.tower);
  const RecordedAmplitudes amplitudes = record_amplitudes(
      recorder, model, process, graph,
      {.without_gauge_terms = has_conserved_source(model, process, graph), .beams_along_z = true});
  Sum total;
  for (std::size_t state = 0; state < amplitudes.by_state.size(); ++state)
    total.add(colour_summed(recorder, amplitudes, state));
  return recorder.finish({total.take()});
}

/// The best of several rounds.
double seconds_a_point(const LaneProgram& program, const std::vector<Mp>& inputs,
                       std::size_t terms) {
  LaneProgram::Workspace workspace(program);
  for (std::size_t i = 0; i < inputs.size(); ++i)
    std::fill_n(workspace.input(i), program.lanes(), to_double(inputs[i]));
  const std::size_t runs = 1 + 500'000 / terms;
  double best = 1e9;
  for (int round = 0; round < 15; ++round) {
    const double start = cpu_seconds();
    for (std::size_t run = 0; run < runs; ++run) program.run(workspace);
    best = std::min(best, cpu_seconds() - start);
  }
  return best / static_cast<double>(runs * program.lanes());
}

void measure(const Model& model, const char* text) {
  const WorkingPrecision precision(30);
  const Process process = parse_process(model, text);
  const double start = cpu_seconds();
  try {
    const Tape tape = tape_of(model, process);
    const LaneProgram program(tape);
    const double set_up = cpu_seconds() - start;
    const Kinematics kinematics(model, process);
    const Point point = kinematics.random(kinematics.typical_energy(), 1, 0);
    fmt::print("{:28} {:9} {:7} {:6} {:9.4f} {:9.3f}\n", text, tape.terms.size(), tape.slots,
               program.lanes(), set_up,
               1e6 * seconds_a_point(program, momentum_inputs(point.momenta()), tape.terms.size()));
  } catch (const Unsupported& error) {
    fmt::print("{:28} refused after {:.2f} s: {}\n", text, cpu_seconds() - start, error.what());
  }
}

}  // namespace
}  // namespace helicheck

int main(int count, char** arguments) {
  if (count < 3) {
    fmt::print(stderr, "usage: tape_size MODEL PROCESS...\n");
    return 2;
  }
  try {
    const helicheck::Model model = helicheck::load_model({arguments[1]});
    fmt::print("{:28} {:>9} {:>7} {:>6} {:>9} {:>9}\n", "process", "terms", "slots", "lanes",
               "set-up/s", "us/point");
    for (const char* text : std::span(arguments + 2, count - 2)) helicheck::measure(model, text);
  } catch (const std::exception& error) {
    fmt::print(stderr, "{}\n", error.what());
    return 2;
  }
}
