#include "model/subprocesses.h"

#include <fmt/core.h>

#include <algorithm>
#include <functional>
#include <limits>
#include <map>
#include <set>
#include <tuple>

#include "base/error.h"
#include "base/limits.h"
#include "base/text.h"
#include "model/diagram_filter.h"
#include "model/diagrams.h"
#include "model/process_language/pattern.h"
#include "model/process_language/tokens.h"
#include "model/process_language/validity.h"

namespace helicheck {
namespace {

using Processes = std::vector<Process>;

/// Most subprocesses of a list are crossings of each other, and those have the same diagrams.
class DiagramCensus {
 public:
  explicit DiagramCensus(const Model& model) : model_(model) {}

  bool has_diagram(const Process& process) {
    if (judges_whole_diagrams(process)) return count_is_positive(process);
    std::multiset<int> legs;
    for (int leg = 0; leg < process.legs(); ++leg)
      legs.insert(crossed_particle(model_, process, leg));
    const auto [entry, is_new] = known_.try_emplace({legs, process.max_orders, process.excluded});
    if (is_new) entry->second = count_is_positive(process);
    return entry->second;
  }

 private:
  bool count_is_positive(const Process& process) const {
    try {
      return count_diagrams(model_, process) > 0;
    } catch (const Unsupported&) {
      return true;  // too many to list
    }
  }

  const Model& model_;
  std::map<std::tuple<std::multiset<int>, CouplingOrders, std::set<int>>, bool> known_;
};

int lowest_power(const Model& model, const Process& process, const std::string& order) {
  const Diagrams diagrams = require_diagrams(model, model.vertices, process);
  int lowest = std::numeric_limits<int>::max();
  for (const Diagram& diagram : diagrams.list) {
    int power = 0;
    diagrams.for_each_branch(diagram, [&](int branch) {
      power += power_of(model, model.vertices[diagrams.branches[branch].vertex], order);
    });
    lowest = std::min(lowest, power);
  }
  return lowest;
}

/// The process as a chain, if it is none yet: its conditions become those of the core.
Process as_chain(Process process) {
  if (!process.chain.empty()) return process;
  return {.particles = process.particles,
          .incoming = process.incoming,
          .polarisations = process.polarisations,
          .chain = parts_of(process)};
}

/// One choice among the multiparticles of a part, before its decays are put in.
struct Core {
  Process process;
  /// With their polarisations, which those that decay take along.
  std::vector<ProcessPattern::Leg> legs;
};

/// `decays` has an entry for each leg of the core: null, or the decay that takes its place.
Process spliced(const Core& chosen, const std::vector<const Process*>& decays) {
  const Process& core = chosen.process;
  Process whole{.particles = {}, .incoming = core.incoming, .chain = parts_of(core)};
  for (int leg = 0; leg < core.legs(); ++leg) {
    if (decays[leg] == nullptr) {
      if (core.polarisations.contains(leg))
        whole.polarisations[whole.legs()] = core.polarisations.at(leg);
      whole.particles.push_back(core.particles[leg]);
      continue;
    }
    Process decay = as_chain(*decays[leg]);
    const int shift = whole.legs() - 1;
    decay.chain.front().parent = core.particles[leg];
    decay.chain.front().polarisation = chosen.legs[leg].polarisation;
    for (ProcessPart& part : decay.chain) part.legs = (part.legs & ~LegSet{1}) << shift;
    for (const auto& [product, helicities] : decay.polarisations)
      whole.polarisations[product + shift] = helicities;
    whole.chain.insert(whole.chain.end(), decay.chain.begin(), decay.chain.end());
    whole.particles.insert(whole.particles.end(), decay.particles.begin() + 1,
                           decay.particles.end());
  }
  whole.chain.front().legs = whole.all_legs();
  return whole;
}

class ProcessExpander {
 public:
  ProcessExpander(const Model& model, const std::string& place)
      : model_(model), place_(place), census_(model) {}

  Processes of(const ProcessLine& line) {
    Processes found = chains(line.core);
    for (Process& process : found) {
      if (process.chain.empty()) continue;
      process.max_orders = line.overall.max_orders;
      process.excluded = line.overall.excluded;
      process.selection = line.overall.selection;
    }
    if (line.has_multiparticle_leg || found.size() > 1) {
      std::erase_if(found, [&](const Process& process) {
        return !process.chain.empty() && !census_.has_diagram(process);
      });
    }
    if (found.empty()) {
      throw NoDiagram(place_, fmt::format("has no subprocess with a tree diagram in the model {}",
                                          model_.request.name));
    }
    return found;
  }

  void require_few(std::size_t subprocesses) const {
    if (subprocesses <= limits::subprocesses) return;
    fail(fmt::format("has more than the limit of {} subprocesses", limits::subprocesses));
  }

 private:
  using Leg = ProcessPattern::Leg;

  [[noreturn]] void fail(const std::string& cause) const { throw InputError(place_, cause); }

  void require_few_legs(std::size_t legs) const {
    if (legs > limits::legs)
      fail(fmt::format("{} legs are beyond the limit of {}", legs, limits::legs));
  }

  void count_choice() {
    if (++choices_ <= limits::multiparticle_choices) return;
    fail(fmt::format("its multiparticles have more than the limit of {} combinations",
                     limits::multiparticle_choices));
  }

  void require_shape(const ProcessPattern& pattern) const {
    if (pattern.incoming < 1 || pattern.incoming > 2)
      fail("expected one or two particles before '>'");
    if (pattern.legs.size() < 3 || std::ssize(pattern.legs) == pattern.incoming)
      fail("too few particles after '>'");
    require_few_legs(pattern.legs.size());
  }

  void require_parent(const ProcessPattern& core, const ProcessPattern& decay) const {
    if (decay.incoming != 1) fail("a decay in a chain has one particle before '>'");
    const Leg& parent = decay.legs.front().front();
    const std::string& name = model_.particles[parent.particle].name;
    if (!parent.polarisation.empty()) {
      fail(
          fmt::format("{} is polarised where it is made, and not where it decays, as in \"e+ e- > "
                      "z{{0}} h, z > mu+ mu-\"",
                      name));
    }
    bool found = false;
    for (std::size_t leg = core.incoming; leg < core.legs.size(); ++leg) {
      for (const Leg& choice : core.legs[leg]) {
        if (!decay.starts_with(choice.particle)) continue;
        found = true;
        if (!choice.polarisation.empty()) require_polarisable(core, choice);
      }
    }
    if (!found) {
      fail(
          fmt::format("{} decays, but is not a final particle of the part before it. The decay of "
                      "a decay product needs parentheses, as in \"..., (t > b w+, w+ > e+ ve)\"",
                      name));
    }
  }

  void require_polarisable(const ProcessPattern& core, const Leg& parent) const {
    const Particle& particle = model_.particles[parent.particle];
    if (particle.propagator) {
      throw Unsupported(place_, fmt::format("{} cannot be polarised and decay, since the model "
                                            "states its propagator",
                                            particle.name));
    }
    if (std::ssize(core.legs) == core.incoming + 1 && !parent.polarisation.helicities.empty()) {
      fail(
          fmt::format("{} is made alone, so it is at rest in the centre-of-mass frame and has no "
                      "helicity. Polarise the beams, or let it recoil",
                      particle.name));
    }
  }

  /// Nothing if the pattern has other choices, and this one has no diagram.
  std::optional<Process> process_of(const ProcessPattern& pattern, const std::vector<Leg>& legs,
                                    bool is_only_choice) {
    const ProcessPart& conditions = pattern.conditions;
    Process process{
        {}, pattern.incoming, conditions.max_orders, conditions.excluded, conditions.selection};
    for (const auto& [index, polarisation] : legs) {
      const Particle& particle = model_.particles[index];
      if (is_only_choice && !particle.unsupported.empty()) {
        throw Unsupported(
            place_, fmt::format("{} is not supported: {}", particle.name, particle.unsupported));
      }
      if (!polarisation.helicities.empty())
        process.polarisations[process.legs()] = polarisation.helicities;
      process.particles.push_back(index);
    }
    if (const auto law = broken_law(model_, process)) {
      if (is_only_choice) fail(*law);
      return std::nullopt;
    }
    add_default_bounds(model_, process);
    if (!is_only_choice && !census_.has_diagram(process)) return std::nullopt;
    if (const auto& ranked = pattern.ranked_order) {
      narrow(process.selection.squared_orders[ranked->name], ranked->relation,
             2 * (lowest_power(model_, process, ranked->name) + ranked->rank));
      if (!is_only_choice && !census_.has_diagram(process)) return std::nullopt;
    }
    return process;
  }

  /// Visits each way to go on from `legs`. A final leg with the same choices as the one before it
  /// starts at that one's choice.
  void for_each_combination(const ProcessPattern& pattern, std::vector<Leg>& legs,
                            std::size_t previous,
                            const std::function<void(const std::vector<Leg>&)>& visit) {
    const int leg = static_cast<int>(legs.size());
    if (leg == std::ssize(pattern.legs)) {
      count_choice();
      return visit(legs);
    }
    const bool repeats = leg > pattern.incoming && pattern.legs[leg] == pattern.legs[leg - 1];
    for (std::size_t i = repeats ? previous : 0; i < pattern.legs[leg].size(); ++i) {
      legs.push_back(pattern.legs[leg][i]);
      for_each_combination(pattern, legs, i, visit);
      legs.pop_back();
    }
  }

  std::vector<Core> cores(const ProcessPattern& pattern) {
    const bool is_only_choice =
        std::ranges::all_of(pattern.legs, [](const auto& choices) { return choices.size() == 1; });
    std::vector<Core> found;
    std::set<std::vector<Leg>> seen;
    std::vector<Leg> start;
    for_each_combination(pattern, start, 0, [&](const std::vector<Leg>& legs) {
      std::optional<Process> process = process_of(pattern, legs, is_only_choice);
      if (!process) return;
      std::vector<Leg> sorted = legs;
      std::sort(sorted.begin() + pattern.incoming, sorted.end());
      if (seen.insert(std::move(sorted)).second) found.push_back({std::move(*process), legs});
      require_few(found.size());
    });
    return found;
  }

  Processes chains(const ProcessPattern& pattern) {
    require_shape(pattern);
    std::vector<Processes> decays;
    for (const ProcessPattern& decay : pattern.decays) {
      require_parent(pattern, decay);
      decays.push_back(chains(decay));
    }
    Processes found;
    for (const Core& core : cores(pattern)) add_decayed(core, pattern, decays, found);
    return found;
  }

  /// The decays that each leg of `core` may take; for one that stays, only null. As in MadGraph,
  /// as many decays as decaying legs go one to each, if they fit in their order. Else each leg
  /// takes every decay of its particle.
  static std::vector<std::vector<const Process*>> decays_by_leg(
      const Process& core, const ProcessPattern& pattern, const std::vector<Processes>& decays) {
    std::vector<int> decaying;
    for (int leg = core.incoming; leg < core.legs(); ++leg) {
      const auto fits = [&](const ProcessPattern& decay) {
        return decay.starts_with(core.particles[leg]);
      };
      if (std::ranges::any_of(pattern.decays, fits)) decaying.push_back(leg);
    }
    const bool in_order =
        std::ranges::equal(decaying, pattern.decays, [&](int leg, const ProcessPattern& decay) {
          return decay.starts_with(core.particles[leg]);
        });
    std::vector<std::vector<const Process*>> options(core.legs(), {nullptr});
    for (std::size_t k = 0; k < decaying.size(); ++k) {
      const int leg = decaying[k];
      options[leg].clear();
      for (std::size_t other = 0; other < decays.size(); ++other) {
        for (const Process& decay : decays[other]) {
          if ((!in_order || other == k) && decay.particles.front() == core.particles[leg])
            options[leg].push_back(&decay);
        }
      }
    }
    return options;
  }

  void add_decayed(const Core& core, const ProcessPattern& pattern,
                   const std::vector<Processes>& decays, Processes& found) {
    const auto options = decays_by_leg(core.process, pattern, decays);
    using Decays = std::multiset<std::pair<Polarisation, std::string>>;
    std::set<Decays> seen;
    std::vector<const Process*> chosen;
    const std::function<void()> choose = [&] {
      if (chosen.size() < options.size()) {
        for (const Process* decay : options[chosen.size()]) {
          chosen.push_back(decay);
          choose();
          chosen.pop_back();
        }
        return;
      }
      count_choice();
      Decays texts;
      std::size_t legs = 0;
      for (std::size_t leg = 0; leg < chosen.size(); ++leg) {
        const Process* decay = chosen[leg];
        legs += decay == nullptr ? 1 : decay->particles.size() - 1;
        if (decay != nullptr) texts.emplace(core.legs[leg].polarisation, to_string(model_, *decay));
      }
      require_few_legs(legs);
      if (!seen.insert(texts).second) return;
      found.push_back(texts.empty() ? core.process : spliced(core, chosen));
      require_few(found.size());
    };
    choose();
  }

  const Model& model_;
  const std::string& place_;
  DiagramCensus census_;
  std::size_t choices_ = 0;
};

}  // namespace

ProcessList expand_process(const Model& model, std::string_view text) {
  using Kind = ProcessStatement::Kind;
  const std::string place = "process " + quoted_text(text);
  Vocabulary vocabulary(model, place);
  ProcessExpander expander(model, place);
  ProcessList list;
  std::set<std::string> seen;
  for (const auto& [kind, statement] : process_statements(text, place)) {
    if (kind == Kind::define) {
      vocabulary.define(statement);
      continue;
    }
    if (kind == Kind::generate && !list.processes.empty())
      throw InputError(place, "a further process must start with \"add process\"");
    const ProcessLine line = parse_process_line(model, vocabulary, statement, place);
    list.is_list = list.is_list || line.has_multiparticle_leg;
    for (Process& process : expander.of(line)) {
      if (seen.insert(to_string(model, process)).second)
        list.processes.push_back(std::move(process));
    }
    expander.require_few(list.processes.size());
  }
  if (list.processes.empty()) throw InputError(place, "expected '>', as in \"e+ e- > a grav\"");
  list.is_list = list.is_list || list.processes.size() > 1;
  return list;
}

Process parse_process(const Model& model, std::string_view text) {
  Processes processes = expand_process(model, text).processes;
  if (processes.size() == 1) return std::move(processes.front());
  throw InputError(
      "process " + quoted_text(text),
      fmt::format("stands for {} subprocesses, and just one is needed here, such as {}",
                  processes.size(), quoted_text(to_string(model, processes.front()))));
}

}  // namespace helicheck
