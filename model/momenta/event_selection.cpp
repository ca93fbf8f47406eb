#include "model/momenta/event_selection.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "base/error.h"
#include "base/limits.h"
#include "base/text.h"

namespace helicheck {
namespace {

/// The kinds of skipped events that are told apart. Showered events are each of their own kind.
constexpr std::size_t most_skipped_kinds = 1000;

bool is_leg(const LesHouchesEvent::Entry& entry) { return entry.status == 1 || entry.status == -1; }

/// Which entry of the event each leg of the process is.
using EntryOfLeg = std::vector<std::size_t>;

/// For each entry, the legs that descend from it if it is an intermediate particle.
void find_descendants(const LesHouchesEvent& event, const EntryOfLeg& entry_of,
                      std::vector<LegSet>& descendants) {
  const int entries = static_cast<int>(event.entries.size());
  descendants.assign(entries, 0);
  for (std::size_t leg = 0; leg < entry_of.size(); ++leg) {
    const LegSet bit = LegSet{1} << leg;
    for (const auto* entry = &event.entries[entry_of[leg]]; entry->status > 0;) {
      const auto [mother, other] = entry->mothers;
      if (mother < 1 || mother > entries || (other != 0 && other != mother)) break;
      entry = &event.entries[mother - 1];
      if (entry->status != 2 || (descendants[mother - 1] & bit) != 0) break;
      descendants[mother - 1] |= bit;
    }
  }
}

/// Exchanges identical final particles until the most decays of a chain are those of the event.
class ChainMatch {
 public:
  ChainMatch(const Model& model, const Process& process, const LesHouchesEvent& event,
             const EntryOfLeg& start)
      : model_(model), process_(process), event_(event), trial_(start), best_(start) {
    try_from(process.incoming);
  }

  const EntryOfLeg& best() const { return best_; }

 private:
  void try_from(int leg) {
    if (leg == process_.legs()) return judge();
    for (int other = leg; other < process_.legs(); ++other) {
      if (process_.particles[other] != process_.particles[leg]) continue;
      std::swap(trial_[leg], trial_[other]);
      try_from(leg + 1);
      std::swap(trial_[leg], trial_[other]);
    }
  }

  void judge() {
    find_descendants(event_, trial_, descendants_);
    int found = 0;
    for (const ProcessPart& part : process_.chain) {
      for (std::size_t i = 0; part.parent != ProcessPart::no_parent && i < descendants_.size();
           ++i) {
        if (descendants_[i] == part.legs &&
            event_.entries[i].code == model_.particles[part.parent].pdg)
          ++found;
      }
    }
    if (found <= most_found_) return;
    most_found_ = found;
    best_ = trial_;
  }

  const Model& model_;
  const Process& process_;
  const LesHouchesEvent& event_;
  EntryOfLeg trial_;
  EntryOfLeg best_;
  std::vector<LegSet> descendants_;
  int most_found_ = 0;
};

}  // namespace

EventSelection::EventSelection(const Model& model, std::vector<Process> processes,
                               Admission admission)
    : model_(model),
      processes_(std::move(processes)),
      takes_all_(processes_.empty()),
      admission_(std::move(admission)) {
  for (std::size_t index = 0; index < processes_.size(); ++index) {
    std::vector<Leg> legs(processes_[index].legs());
    for (int leg = 0; leg < std::ssize(legs); ++leg) legs[leg] = leg_of(processes_[index], leg);
    std::ranges::sort(legs);
    wanted_.emplace(legs, index);
  }
}

EventSelection::Leg EventSelection::leg_of(const Process& process, int leg) const {
  return {!process.is_incoming(leg), model_.particles[process.particles[leg]].pdg};
}

Process EventSelection::own_process(const std::vector<Leg>& legs, const std::string& text) const {
  if (legs.empty() || legs.front().first)
    throw InputError("no particle has the status -1 of an incoming one");
  if (std::ssize(legs) > limits::legs)
    throw InputError(fmt::format("more than the limit of {} legs", limits::legs));
  std::vector<int> particles;
  for (const auto& [outgoing, code] : legs) {
    const auto particle = model_.find_pdg(code);
    if (!particle)
      throw InputError(fmt::format("the model has no particle with the code {}", code));
    particles.push_back(*particle);
  }
  const Process process = parse_process(model_, text);
  if (process.particles != particles) throw InputError("the names of its particles are ambiguous");
  if (admission_) admission_(process);
  return process;
}

EventSelection::Fate EventSelection::first_of_its_kind(const std::vector<Leg>& legs) {
  std::array<std::vector<std::string>, 2> sides;
  for (const auto& [outgoing, code] : legs) {
    const auto particle = model_.find_pdg(code);
    sides[outgoing ? 1 : 0].push_back(particle ? model_.particles[*particle].name
                                               : std::to_string(code));
  }
  for (std::vector<std::string>& side : sides) {
    if (side.empty() || std::ssize(side) > 2 * limits::legs)
      side = {fmt::format("({} particles)", side.size())};
  }
  SkippedEvents kind{joined(sides[0], " ") + " > " + joined(sides[1], " "), ""};
  std::vector<Leg> sorted = legs;
  std::ranges::sort(sorted);
  try {
    if (takes_all_) {
      processes_.push_back(own_process(legs, kind.process));
      return {true, processes_.size() - 1};
    }
    if (const auto wanted = wanted_.find(sorted); wanted != wanted_.end()) {
      if (admission_ && processes_.size() > 1) admission_(processes_[wanted->second]);
      return {true, wanted->second};
    }
  } catch (const InputError& error) {
    const std::string_view cause = error.what();
    const std::size_t end_of_place =
        cause.starts_with("process '") ? cause.find("': ") : std::string_view::npos;
    kind.reason = cause.substr(end_of_place == std::string_view::npos ? 0 : end_of_place + 3);
  }
  return {false, kind_of_skipped(std::move(kind))};
}

std::size_t EventSelection::kind_of_skipped(SkippedEvents kind) {
  const auto position = [&]() -> std::size_t {
    return std::ranges::find(skipped_, kind.process, &SkippedEvents::process) - skipped_.begin();
  };
  if (position() == skipped_.size() && skipped_.size() >= most_skipped_kinds)
    kind = {"further processes", ""};
  const std::size_t index = position();
  if (index == skipped_.size()) skipped_.push_back(std::move(kind));
  return index;
}

EventSelection::Fate EventSelection::fate_of(const LesHouchesEvent& event) {
  std::vector<Leg> legs;
  legs.reserve(event.entries.size());
  for (const int status : {-1, 1}) {
    for (const LesHouchesEvent::Entry& entry : event.entries) {
      if (entry.status == status) legs.emplace_back(status > 0, entry.code);
    }
  }
  std::vector<Leg> sorted = legs;
  std::ranges::sort(sorted);
  if (const auto known = fates_.find(sorted); known != fates_.end()) return known->second;
  const Fate fate = first_of_its_kind(legs);
  if (fate.taken || (fate.index < most_skipped_kinds && std::ssize(legs) <= 2 * limits::legs))
    fates_.emplace(std::move(sorted), fate);
  return fate;
}

bool EventSelection::take(const LesHouchesEvent& event, const std::string& file, Numbers numbers,
                          FilePoint& point) {
  point.event = ++events_;
  const Fate fate = fate_of(event);
  if (!fate.taken) {
    ++skipped_[fate.index].count;
    return false;
  }
  const Process& process = processes_[fate.index];
  const std::size_t legs = process.legs();
  point.process = fate.index;
  point.line = event.line;
  point.move = 0;
  point.momenta.resize(legs);
  point.masses.resize(legs);
  point.exact.momenta.resize(numbers == Numbers::exact_too ? legs : 0);
  const std::function<std::string()> place = [&] { return point.place(file); };
  EntryOfLeg entry_of(legs);
  LegSet found = 0;
  for (std::size_t position = 0; position < event.entries.size(); ++position) {
    const LesHouchesEvent::Entry& entry = event.entries[position];
    if (!is_leg(entry)) continue;
    int leg = 0;
    while ((found >> leg & 1) != 0 || leg_of(process, leg) != Leg(entry.status > 0, entry.code))
      ++leg;
    found |= LegSet{1} << leg;
    entry_of[leg] = position;
  }
  if (!process.chain.empty()) entry_of = ChainMatch(model_, process, event, entry_of).best();
  for (std::size_t leg = 0; leg < legs; ++leg) {
    const LesHouchesEvent::Entry& entry = event.entries[entry_of[leg]];
    point.masses[leg] = entry.mass.empty() ? NAN : require_double(entry.mass, place);
    for (int mu = 0; mu < 4; ++mu) {
      point.momenta[leg][mu] = require_double(entry.momentum[mu], place);
      if (numbers == Numbers::exact_too)
        point.exact.momenta[leg][mu] = require_decimal(entry.momentum[mu], place());
    }
  }
  // Generators that reshuffle momenta write such an event now and then.
  if (!std::ranges::all_of(point.momenta, [](const FourVector<double>& p) { return p[0] > 0; })) {
    const std::string reason =
        fmt::format("an energy is not positive, first on line {}", event.line);
    ++skipped_[kind_of_skipped({to_string(model_, process), reason})].count;
    return false;
  }
  find_descendants(event, entry_of, point.resonances);
  std::erase(point.resonances, 0);
  return true;
}

std::vector<SkippedEvents> EventSelection::skipped() const {
  std::vector<SkippedEvents> kinds = skipped_;
  std::ranges::stable_sort(kinds, std::greater(), &SkippedEvents::count);
  return kinds;
}

std::string to_string(const std::vector<SkippedEvents>& skipped) {
  constexpr std::size_t most_named = 10;
  std::vector<std::string> pieces;
  std::size_t others = 0;
  for (const auto& [process, reason, count] : skipped) {
    if (pieces.size() == most_named) {
      others += count;
    } else {
      pieces.push_back(
          fmt::format("{} of {}{}", count, process, reason.empty() ? "" : " (" + reason + ")"));
    }
  }
  if (others > 0)
    pieces.push_back(fmt::format("{} of {} more kinds", others, skipped.size() - most_named));
  return joined(pieces, ", ");
}

}  // namespace helicheck
