#pragma once

#include <optional>
#include <string>
#include <vector>

#include "base/parallel/packet.h"
#include "checks/model/theory.h"
#include "checks/result.h"

namespace helicheck::laws {

/// Shares the steps of a check out to the cores, for as long as there is time.
class Tasks {
 public:
  explicit Tasks(const CheckOptions& options) : options_(options) {}

  const CheckOptions& options() const { return options_; }
  /// Whether a task was left undone.
  bool cut_short() const { return cut_short_; }

  /// What `task` writes for each index; nothing for those that were left undone.
  std::vector<std::optional<std::string>> run(
      std::size_t count, const std::function<void(std::size_t, Packet&)>& task);

 private:
  const CheckOptions& options_;
  bool cut_short_ = false;
};

void put_number(Packet& packet, const Number& number);
Number get_number(PacketReader& reader);
void put_inputs(Packet& packet, const InputValues& values);
InputValues get_inputs(PacketReader& reader);

}  // namespace helicheck::laws
