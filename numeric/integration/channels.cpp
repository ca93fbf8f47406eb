#include "numeric/integration/channels.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <map>
#include <span>

#include "model/diagrams.h"
#include "model/values.h"
#include "numeric/integration/propagator_poles.h"

/// Each diagram gives a channel. The path between the two beams is a ladder of t-channel lines, and
/// each rung is split off in turn; the branch at a rung then decays along its s-channel lines.
namespace helicheck {
namespace {

/// Takes one leg off after the other, with no pole.
void add_flat_decay(Channel& channel, LegSet legs) {
  for (LegSet rest = legs & (legs - 1); rest != 0; legs = rest, rest &= rest - 1)
    channel.splits.push_back({legs & ~rest, rest});
}

LegSet final_legs_of(const Process& process) {
  return process.all_legs() >> process.incoming << process.incoming;
}

class ChannelFinder {
 public:
  ChannelFinder(const Model& model, const Process& process)
      : model_(model),
        process_(process),
        diagrams_(find_diagrams(model, model.vertices, process, process.incoming - 1)),
        values_(model.parameters) {}

  Channels find() {
    found_.list.push_back(flat_channel(process_));
    std::set<int> used_vertices;
    for (const Diagram& diagram : diagrams_.list)
      diagrams_.for_each_branch(
          diagram, [&](int branch) { used_vertices.insert(diagrams_.branches[branch].vertex); });
    for (const int vertex : used_vertices) {
      if (std::ranges::any_of(model_.vertices[vertex].terms, may_have_pole,
                              &VertexTerm::form_factor))
        found_.unknown_poles.insert("the form factor of " + model_.vertices[vertex].name);
    }
    std::set<Channel> different;
    for (const Diagram& diagram : diagrams_.list) different.insert(channel_of(diagram));
    different.erase(found_.list.front());
    found_.list.insert(found_.list.end(), different.begin(), different.end());
    return std::move(found_);
  }

 private:
  /// A final part that leaves the chain between the beams, and the line that runs on after it.
  struct Rung {
    int branch;
    int exchange_pole;
  };

  LegSet legs_of(std::span<const int> branches) const {
    LegSet legs = 0;
    for (const int branch : branches) legs |= diagrams_.branches[branch].legs;
    return legs;
  }

  std::vector<int> children_of(int branch) const {
    std::vector<int> children = diagrams_.branches[branch].children;
    std::erase(children, Branch::none);
    std::ranges::sort(children, {},
                      [&](int child) { return std::countr_zero(diagrams_.branches[child].legs); });
    return children;
  }

  int pole_of(int number) {
    const Branch& branch = diagrams_.branches[number];
    if (branch.vertex == Branch::none) return Channel::no_pole;
    const auto [entry, is_new] = pole_of_line_.try_emplace({branch.legs, branch.particle});
    if (is_new) entry->second = add_poles(branch.legs, branch.particle);
    return entry->second;
  }

  /// A custom propagator may have several. Gives the first, which the channel follows.
  int add_poles(LegSet legs, int which) {
    const Particle& particle = model_.particles[which];
    if (model_.tower && particle.kaluza_klein) {
      // A tower has no pole, but for n <= 2 it grows towards q^2 = 0.
      const bool grows = model_.parameters.at("n").value.number() <= 2;
      return grows ? position_of({legs, 0, 0, which, 0}) : Channel::no_pole;
    }
    const auto zeros = propagator_poles(particle, !process_.is_t_channel(legs), values_);
    bool all_known = zeros.has_value();
    int first = Channel::no_pole;
    for (const Expr& q2 : zeros.value_or(std::vector{pow(particle.mass, 2)})) {
      const Complex<Mp> value = values_.of(q2);
      if (value.re < 0 && value.im == 0 && process_.is_t_channel(legs)) all_known = false;
      if (value.re < 0 || (value.re == 0 && value.im != 0)) continue;
      const double mass = to_double(sqrt(value.re));
      const double width = mass > 0 ? std::abs(to_double(value.im)) / mass : 0;
      const int position = position_of({legs, mass, width, which, sqrt(Expr::call("re", {q2}))});
      if (first == Channel::no_pole) first = position;
    }
    if (!all_known) found_.unknown_poles.insert("the propagator of " + particle.name);
    return first;
  }

  int position_of(const Pole& pole) {
    const auto known = std::ranges::find_if(found_.poles, [&](const Pole& other) {
      return other.legs == pole.legs && other.mass == pole.mass && other.width == pole.width;
    });
    if (known != found_.poles.end()) return static_cast<int>(known - found_.poles.begin());
    found_.poles.push_back(pole);
    return static_cast<int>(found_.poles.size()) - 1;
  }

  void add_decay(Channel& channel, std::span<const int> parts) {
    if (parts.empty()) return;
    if (parts.size() == 1) return add_decay(channel, children_of(parts[0]));
    const std::span rest = parts.subspan(1);
    channel.splits.push_back({legs_of(parts.first(1)), legs_of(rest), pole_of(parts[0]),
                              rest.size() == 1 ? pole_of(rest[0]) : Channel::no_pole});
    add_decay(channel, parts.first(1));
    add_decay(channel, rest);
  }

  /// From the first beam towards the second.
  void add_rungs(int branch, bool is_top, std::vector<Rung>& rungs) {
    const std::vector<int> children = children_of(branch);
    if (children.empty()) return;
    add_rungs(children.front(), false, rungs);
    for (const int child : std::span(children).subspan(1))
      rungs.push_back({child, Channel::no_pole});
    if (!is_top) rungs.back().exchange_pole = pole_of(branch);
  }

  Channel channel_of(const Diagram& diagram) {
    Channel channel;
    if (process_.incoming == 1) {
      add_decay(channel, children_of(diagram.top));
      return channel;
    }
    std::vector<Rung> rungs;
    add_rungs(diagram.top, true, rungs);
    std::vector<int> parts(rungs.size());
    std::ranges::transform(rungs, parts.begin(), &Rung::branch);
    for (std::size_t i = 0; i + 1 < rungs.size(); ++i) {
      const std::span rest = std::span(parts).subspan(i + 1);
      channel.splits.push_back({diagrams_.branches[parts[i]].legs, legs_of(rest), pole_of(parts[i]),
                                rest.size() == 1 ? pole_of(rest[0]) : Channel::no_pole,
                                rungs[i].exchange_pole, true});
    }
    for (const int part : parts) add_decay(channel, children_of(part));
    return channel;
  }

  const Model& model_;
  const Process& process_;
  Diagrams diagrams_;
  Values values_;
  Channels found_;
  std::map<std::pair<LegSet, int>, int> pole_of_line_;
};

}  // namespace

Channels find_channels(const Model& model, const Process& process) {
  return ChannelFinder(model, process).find();
}

Channel flat_channel(const Process& process) {
  Channel channel;
  add_flat_decay(channel, final_legs_of(process));
  return channel;
}

Channel channel_through(const Process& process, const Pole& pole, int position) {
  Channel::Split split{pole.legs & final_legs_of(process), final_legs_of(process) & ~pole.legs};
  split.in_chain = process.is_t_channel(pole.legs);
  (split.in_chain ? split.exchange_pole : split.first_pole) = position;
  Channel channel{{split}};
  add_flat_decay(channel, split.first);
  add_flat_decay(channel, split.second);
  return channel;
}

}  // namespace helicheck
