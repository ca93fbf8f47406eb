#include "numeric/integration/channels.h"

#include <algorithm>
#include <bit>
#include <span>

#include "model/diagrams.h"
#include "model/values.h"

/// Each diagram gives a channel. The path between the two beams is a ladder of t-channel lines, and
/// each rung is split off in turn; the branch at a rung then decays along its s-channel lines.
namespace helicheck {
namespace {

class ChannelFinder {
 public:
  ChannelFinder(const Model& model, const Process& process)
      : model_(model),
        process_(process),
        diagrams_(find_diagrams(model, model.vertices, process, process.incoming - 1)),
        values_(model.parameters) {}

  Channels find() {
    std::vector<int> final_legs;
    for (int leg = process_.incoming; leg < process_.legs(); ++leg) final_legs.push_back(leg);
    found_.list.emplace_back();
    add_decay(found_.list.back(), final_legs);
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
    const Particle& particle = model_.particles[branch.particle];
    // A tower has no pole, but for n <= 2 it grows towards q^2 = 0.
    const bool is_tower = model_.tower && particle.kaluza_klein;
    if (is_tower && model_.parameters.at("n").value.number() > 2) return Channel::no_pole;
    const Expr mass = is_tower ? 0 : particle.mass;
    const double width =
        process_.is_t_channel(branch.legs) ? 0 : to_double(values_.real(particle.width));
    const Pole pole{branch.legs, std::abs(to_double(values_.real(mass))), width, branch.particle,
                    mass};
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
};

}  // namespace

Channels find_channels(const Model& model, const Process& process) {
  return ChannelFinder(model, process).find();
}

}  // namespace helicheck
