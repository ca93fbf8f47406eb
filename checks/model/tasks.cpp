#include "checks/model/tasks.h"

#include "base/parallel/workers.h"

namespace helicheck::laws {
namespace {

Rational get_rational(PacketReader& reader) {
  std::string text;
  reader.get(text);
  return Rational(text);
}

}  // namespace

std::vector<std::optional<std::string>> Tasks::run(
    std::size_t count, const std::function<void(std::size_t, Packet&)>& task) {
  std::vector<std::optional<std::string>> results(count);
  if (cut_short_) return results;
  // Only a task looks at the clock, so that all MPI ranks take the same path.
  const auto marked = [&](std::size_t index) {
    if (options_.is_out_of_time()) return std::string();
    Packet packet;
    task(index, packet);
    return packet.take() + '.';
  };
  std::vector<std::string> answers = map_tasks(count, options_.jobs, marked, options_.progress);
  for (std::size_t index = 0; index < count; ++index) {
    if (answers[index].empty()) {
      cut_short_ = true;
      continue;
    }
    answers[index].pop_back();
    results[index] = std::move(answers[index]);
  }
  return results;
}

void put_number(Packet& packet, const Number& number) {
  packet.put(to_rational(number.re).get_str()).put(to_rational(number.im).get_str());
}

Number get_number(PacketReader& reader) {
  const Mp real = to_mp(get_rational(reader));
  return {real, to_mp(get_rational(reader))};
}

void put_inputs(Packet& packet, const InputValues& values) {
  packet.put(values.size());
  for (const auto& [id, value] : values) packet.put(id).put(value.get_str());
}

InputValues get_inputs(PacketReader& reader) {
  InputValues values;
  std::size_t count = 0;
  for (reader.get(count); count > 0; --count) {
    InputId id = 0;
    reader.get(id);
    values[id] = get_rational(reader);
  }
  return values;
}

}  // namespace helicheck::laws
