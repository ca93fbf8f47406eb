#pragma once

#include <cstdint>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "model/model.h"

namespace helicheck {

/// Bit i stands for leg i.
using LegSet = std::uint32_t;

/// A decay or a scattering. Legs count from 0 here, and from 1 in all that users see.
struct Process {
  /// As written: the incoming particles, then the outgoing ones.
  std::vector<int> particles;
  int incoming = 2;
  /// Upper bounds.
  CouplingOrders max_orders = {};
  /// Particles that no internal line may carry; closed under conjugation.
  std::set<int> excluded = {};

  int legs() const { return static_cast<int>(particles.size()); }
  bool is_incoming(int leg) const { return leg < incoming; }
  LegSet all_legs() const { return (LegSet{1} << legs()) - 1; }

  /// Whether the line that splits off `legs` separates the two beams. Such a line has no width.
  bool is_t_channel(LegSet legs) const { return incoming == 2 && (legs & 1) != ((legs >> 1) & 1); }
};

/// Reads "e+ e- > a grav QED=1 / z", and refuses what breaks a conservation law or the model's
/// linearity in the KK fields.
Process parse_process(const Model& model, std::string_view text);

/// Text that parse_process reads back.
std::string to_string(const Model& model, const Process& process);

/// The particle of a leg with all legs taken as incoming.
int crossed_particle(const Model& model, const Process& process, int leg);

std::optional<int> kaluza_klein_leg(const Model& model, const Process& process);

/// The most internal KK lines that a diagram may have. To first order in the KK fields that is one,
/// or none beside a KK leg. Unless the model is linear in them, a process with several KK legs, or
/// with its own bound on their coupling order, may have any number.
int kaluza_klein_lines_allowed(const Model& model, const Process& process);
/// The process with every KK particle excluded from its internal lines.
Process without_kaluza_klein_lines(const Model& model, Process process);

/// What turns the sum over spins and colours into |M|^2: the average over the initial states, and
/// 1/k! for k identical final particles.
Rational averaging_factor(const Model& model, const Process& process);
long identical_particle_factor(const Process& process);

/// Throws Unsupported, by name, for a vertex or a particle that the process needs.
void require_supported(const Model& model, const Process& process, const Vertex& vertex);

[[noreturn]] void throw_no_diagram(const Model& model, const Process& process);

}  // namespace helicheck
