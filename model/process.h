#pragma once

#include <compare>
#include <limits>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "model/leg_set.h"
#include "model/model.h"

namespace helicheck {

/// The powers of a coupling order that are allowed.
struct OrderRange {
  int least = std::numeric_limits<int>::min();
  int most = std::numeric_limits<int>::max();

  bool holds(int power) const { return least <= power && power <= most; }
  bool operator==(const OrderRange&) const = default;
};

/// What is asked of diagrams beside upper bounds and excluded particles. The particle of an
/// s-channel line is read towards the final state.
struct Selection {
  CouplingOrders min_orders = {};
  /// On the summed order of a diagram and of the conjugate diagram that it is multiplied with.
  std::map<std::string, OrderRange> squared_orders = {};
  /// "> w+ w- | z >": all s-channel lines of one of these sets must be there.
  std::vector<std::set<int>> required = {};
  /// "$$": no s-channel line may carry them.
  std::set<int> forbidden = {};
  /// "$": an integral leaves out their resonances. |M|^2 does not change.
  std::set<int> off_shell = {};

  bool operator==(const Selection&) const = default;
};

/// The states that a label such as {0} or {T} lists. With none, the particle is not polarised.
struct Polarisation {
  /// Doubled, in rising order.
  std::vector<int> helicities = {};
  /// {A}: the part along q^mu q^nu, which the propagator of a vector has beside its helicities.
  bool auxiliary = false;

  bool empty() const { return helicities.empty() && !auxiliary; }
  auto operator<=>(const Polarisation&) const = default;
};

/// Doubled, in rising order: the helicities of a particle that has a mass or is off its mass shell.
std::vector<int> all_helicities_of(Spin spin);

/// The core of a decay chain, or one of its decays, with what it asks of its own vertices and
/// lines. The line of a decaying particle belongs to no part.
struct ProcessPart {
  static constexpr int no_parent = -1;

  int parent = no_parent;
  /// All that comes of the parent in the end. The core has all legs.
  LegSet legs = 0;
  CouplingOrders max_orders = {};
  std::set<int> excluded = {};
  Selection selection = {};
  /// The states that the parent's propagator keeps: those of a particle whose mass is sqrt(q^2).
  /// arXiv:1912.01725
  Polarisation polarisation = {};
};

/// A vertex at its place in a tree, whichever leg is taken as the root.
struct PlacedVertex {
  /// A position in Model::vertices.
  int vertex = 0;
  /// The legs behind each of its lines and the particle that comes in along it, in rising order.
  std::vector<std::pair<LegSet, int>> lines;

  auto operator<=>(const PlacedVertex&) const = default;
};

/// A decay or a scattering. Legs count from 0 here, and from 1 in all that users see.
struct Process {
  /// As written: the incoming particles, then the outgoing ones. In a decay chain the products
  /// stand in the place of their parent.
  std::vector<int> particles;
  int incoming = 2;
  /// Upper bounds. Like `excluded` and `selection`, they are on the whole of a diagram.
  CouplingOrders max_orders = {};
  /// Particles that no internal line may carry; closed under conjugation.
  std::set<int> excluded = {};
  Selection selection = {};
  /// Twice the helicities of each polarised leg, in rising order.
  std::map<int, std::vector<int>> polarisations = {};
  /// Empty, or the core and then the decays, each before those of its products.
  std::vector<ProcessPart> chain = {};
  /// If there are any, no other diagram counts.
  std::vector<std::set<PlacedVertex>> chosen_diagrams = {};

  int legs() const { return static_cast<int>(particles.size()); }
  bool is_incoming(int leg) const { return leg < incoming; }
  LegSet all_legs() const { return (LegSet{1} << legs()) - 1; }

  /// Whether the line that splits off `legs` separates the two beams. Such a line has no width.
  bool is_t_channel(LegSet legs) const { return incoming == 2 && (legs & 1) != ((legs >> 1) & 1); }
};

/// Reads one process in the language of docs/processes.md, and refuses what breaks a conservation
/// law or the model's linearity in the KK fields. For several, see model/subprocesses.h.
Process parse_process(const Model& model, std::string_view text);

/// Text that parse_process reads back, but for Process::chosen_diagrams.
std::string to_string(const Model& model, const Process& process);

/// The particle of a leg with all legs taken as incoming.
int crossed_particle(const Model& model, const Process& process, int leg);

/// Twice the helicities that are summed over, in rising order.
std::vector<int> helicities_of(const Model& model, const Process& process, int leg);
/// Whether a leg is; a particle that decays is none.
inline bool has_polarised_leg(const Process& process) { return !process.polarisations.empty(); }
bool has_polarised_parent(const Process& process);
/// That of the line which splits off `legs`; empty unless it is the parent of a decay.
Polarisation polarisation_of_line(const Process& process, LegSet legs);
/// A polarised particle that has a mass or decays, if there is one: |M|^2 then depends on the
/// frame.
std::optional<int> frame_dependent_particle(const Model& model, const Process& process);

/// All that has conditions of its own: the whole process as a part, then Process::chain.
std::vector<ProcessPart> parts_of(const Process& process);
/// The position in parts_of() of the innermost part whose products include these legs.
int innermost_part(const Process& process, LegSet legs);

/// If so, |M|^2 is a sum of some interference terms, and may be negative.
bool has_squared_orders(const Process& process);
/// Whether s-channels, a decay chain or a list choose among the diagrams. Such a choice is not
/// meant to be gauge invariant.
bool selects_lines(const Process& process);

/// "WEIGHTED" is the sum of all orders, each times its place in the model's hierarchy.
int power_of(const Model& model, const Vertex& vertex, const std::string& order);
inline constexpr const char* weighted_order = "WEIGHTED";

/// Whether a line counts as one of `named`. A Goldstone boson stands for its vector, since only
/// together are the two independent of the gauge.
bool stands_for(const Model& model, int particle, int named);

/// Whether a line may be the parent of a decay. A Goldstone boson has no helicity, and goes with
/// the auxiliary state of its vector.
bool can_be_parent(const Model& model, int particle, const ProcessPart& decay);

std::optional<int> kaluza_klein_leg(const Model& model, const Process& process);

/// The most internal KK lines that a diagram may have. To first order in the KK fields that is one,
/// or none beside a KK leg. Unless the model is linear in them, a process with several KK legs, or
/// with its own bound on their coupling order, may have any number.
int kaluza_klein_lines_allowed(const Model& model, const Process& process);
/// The process with every KK particle excluded from its internal lines.
Process without_kaluza_klein_lines(const Model& model, Process process);

/// What turns the sum over spins and colours into |M|^2: the average over the initial states that
/// are summed, and one over identical_particle_factor().
Rational averaging_factor(const Model& model, const Process& process);
/// k! for k final particles that are alike in their polarisation, and in all that they decay into.
/// Each part of a chain has its own.
long identical_particle_factor(const Process& process);

/// Throws Unsupported, by name, for a vertex or a particle that the process needs.
void require_supported(const Model& model, const Process& process, const Vertex& vertex);

[[noreturn]] void throw_no_diagram(const Model& model, const Process& process);

}  // namespace helicheck
