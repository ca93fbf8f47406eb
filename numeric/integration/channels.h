#pragma once

#include <set>
#include <string>
#include <vector>

#include "model/process.h"

namespace helicheck {

/// Where a propagator peaks.
struct Pole {
  /// The side of the line that is without the last beam.
  LegSet legs;
  double mass;
  double width;
  int particle;
  /// `mass` is this, rounded.
  Expr exact_mass;
};

/// A way to make a final state by splitting it in two, again and again.
struct Channel {
  static constexpr int no_pole = -1;

  struct Split {
    LegSet first;
    LegSet second;
    /// Positions in Channels::poles: of the mass of each part, and of the line exchanged between
    /// them.
    int first_pole = no_pole;
    int second_pole = no_pole;
    int exchange_pole = no_pole;
    /// In a t-channel chain the angle is measured from the momentum that comes in, else from the
    /// line of flight.
    bool in_chain = false;
    auto operator<=>(const Split&) const = default;
  };

  /// A part is split after the split that made it.
  std::vector<Split> splits;
  auto operator<=>(const Channel&) const = default;
};

struct Channels {
  std::vector<Pole> poles;
  /// The first follows no pole; then one for each different pattern of poles among the diagrams.
  std::vector<Channel> list;
  /// "the form factor of V_7": the parts of the amplitude that may have poles beside these.
  std::set<std::string> unknown_poles;
};

Channels find_channels(const Model& model, const Process& process);

/// The channel that follows no pole.
Channel flat_channel(const Process& process);

/// A channel whose first split is at this line, which has `position` in Channels::poles.
Channel channel_through(const Process& process, const Pole& pole, int position);

}  // namespace helicheck
