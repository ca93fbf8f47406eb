#include "analysis/precision/walk.h"

#include "analysis/precision/soft_approximation.h"
#include "base/certify.h"
#include "base/error.h"

namespace helicheck {

std::vector<Method> quick_methods(const Model& model, const Process& process) {
  std::vector<Method> methods;
  for (const Method method : {Method::currents, Method::blocks, Method::traces}) {
    try {
      if (postponed(method, process, false)) continue;
      make_matrix_element(method, model, process);
      methods.push_back(method);
    } catch (const Unsupported&) {
      if (method == Method::currents) throw;
    }
  }
  return methods;
}

void take_steps(Walk& walk, int decades, int jobs, const Progress& progress) {
  const auto task = [&](std::size_t index) {
    const Limit::Step step = walk.limit.at(static_cast<int>(index) + 1);
    Packet packet;
    Mp truth;
    for (const Method method : walk.methods) {
      const Accuracy accuracy =
          accuracy_at(*make_matrix_element(method, step.model, walk.limit.process()), step.point,
                      std::max(walk.digits, decades + 10));
      Measurement::of(accuracy, walk.digits).write(packet);
      truth = accuracy.truth;
    }
    std::optional<double> deviation;
    if (walk.with_soft_theorem) {
      deviation =
          to_double(truth / certified_value([&] { return soft_approximation(walk.limit, step); },
                                            decades + 10, step.point.input_digits) -
                    1);
    }
    return packet.put(deviation).take();
  };
  for (const std::string& answer : map_tasks(decades, jobs, task, progress)) {
    PacketReader reader(answer);
    WalkStep& taken = walk.steps.emplace_back();
    for (std::size_t i = 0; i < walk.methods.size(); ++i)
      taken.measurements.emplace_back().read(reader);
    reader.get(taken.soft_deviation);
  }
  const Limit::Step last = walk.limit.at(decades);
  walk.causes = causes_at(last.model, walk.limit.process(), last.point,
                          walk.steps.back().measurements.front().true_value(),
                          walk.methods == std::vector{Method::currents});
}

}  // namespace helicheck
