#pragma once

#include <cstdint>
#include <string>
#include <tuple>
#include <vector>

#include "checks/model/rule_table.h"
#include "model/process.h"

namespace helicheck::laws {

enum class Law : std::uint8_t {
  hermiticity,
  exchange_symmetry,  ///< of identical bosons or fermions
  symmetric_indices,  ///< of a spin-2 leg
  ward,               ///< of a massless vector
  spin_two,
  stated_width,
  goldstone,       ///< the Ward identity of massive vectors, with their Goldstone bosons
  gauge_equality,  ///< of Feynman and unitary gauge
  growth,          ///< no faster than E^(d - n), for n legs and operators of dimension d
  unitarity,       ///< no faster than E^(4 - n), with all operators and with gravity
};

/// One thing that holds in a consistent model.
struct Identity {
  Law law = Law::hermiticity;
  /// The incoming particles of the vertex, or of the process with all legs crossed.
  Legs legs = {};
  /// None for the law of a vertex.
  Process process = {};
  /// The legs whose polarisation is replaced by their momentum.
  LegSet replaced = 0;
  /// Ward and spin-2 identities take the amplitude up to this order, the others exactly this order.
  Order order = Order::leading;
  /// A position in Model::stated_widths.
  int width = 0;

  using Key = std::tuple<Law, Legs, LegSet, Order, int>;
  Key key() const { return {law, legs, replaced, order, width}; }
  bool is_of_vertex() const { return law <= Law::symmetric_indices; }
  /// Whether it rests on a broken gauge symmetry, which a model may lack on purpose.
  bool may_fail_on_purpose() const { return law >= Law::goldstone; }
};

/// "Ward identity"
std::string law_name(const Model& model, const Identity& identity);
/// "Ward identity of leg 3 (a) in e+ e- > a z"
std::string identity_name(const RuleTable& table, const Identity& identity);

/// The Ward and spin-2 identities of one process: one for each kind of particle that has one.
std::vector<Identity> gauge_identities(const Model& model, const Process& process);

/// The particles of a process with all legs taken as incoming, leg by leg.
std::vector<int> crossed_legs(const Model& model, const Process& process);

/// The crossed legs of each amplitude in a Goldstone identity: with every subset of the `replaced`
/// vectors turned into their Goldstone bosons.
std::vector<std::vector<int>> legs_with_goldstones(const Model& model, const Process& process,
                                                   LegSet replaced);

}  // namespace helicheck::laws
