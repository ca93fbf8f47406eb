#pragma once

#include <cstddef>
#include <functional>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "model/momenta/file_point.h"
#include "model/momenta/les_houches.h"

namespace helicheck {

/// Events of one kind that are not evaluated.
struct SkippedEvents {
  /// "g u > g u", with PDG codes for particles that the model lacks.
  std::string process;
  /// Empty if they are just not of a process that was asked for.
  std::string reason;
  std::size_t count = 0;
};

/// Finds the process of each event, whatever the order of its legs, and counts the other events.
class EventSelection {
 public:
  /// Throws an InputError with the reason, if a process cannot be evaluated.
  using Admission = std::function<void(const Process&)>;

  /// Without `processes` each event is of its own, with the legs of its first event in their order.
  /// Unless there is just one process, each must pass the `admission` at its first event.
  EventSelection(const Model& model, std::vector<Process> processes, Admission admission = {});

  /// Makes `point` of the event, unless that is skipped. Identical particles keep their order,
  /// except as the intermediate particles of the event assign them to the decays of a chain.
  bool take(const LesHouchesEvent& event, const std::string& file, Numbers numbers,
            FilePoint& point);

  const Model& model() const { return model_; }
  const std::vector<Process>& processes() const { return processes_; }
  std::size_t events() const { return events_; }
  /// The commonest first.
  std::vector<SkippedEvents> skipped() const;

 private:
  /// Whether it is outgoing, and the PDG code.
  using Leg = std::pair<bool, int>;
  /// A position in processes_ or in skipped_.
  struct Fate {
    bool taken = false;
    std::size_t index = 0;
  };

  Leg leg_of(const Process& process, int leg) const;
  Fate fate_of(const LesHouchesEvent& event);
  Fate first_of_its_kind(const std::vector<Leg>& legs);
  /// The position in skipped_.
  std::size_t kind_of_skipped(SkippedEvents kind);
  Process own_process(const std::vector<Leg>& legs, const std::string& text) const;

  const Model& model_;
  std::vector<Process> processes_;
  bool takes_all_;
  Admission admission_;
  /// Both by the sorted legs.
  std::map<std::vector<Leg>, std::size_t> wanted_;
  std::map<std::vector<Leg>, Fate> fates_;
  std::vector<SkippedEvents> skipped_;
  std::size_t events_ = 0;
};

/// "3 of g u > g u, 1 of u u > u u": the commonest few.
std::string to_string(const std::vector<SkippedEvents>& skipped);

}  // namespace helicheck
