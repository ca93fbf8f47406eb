#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "model/parameters.h"
#include "model/vertex.h"

namespace helicheck {

enum class Spin : std::uint8_t { scalar, fermion, vector, rarita_schwinger, tensor };

constexpr int twice(Spin spin) { return static_cast<int>(spin); }
constexpr bool is_half_integer(Spin spin) { return twice(spin) % 2 != 0; }
/// "3/2"
std::string to_string(Spin spin);

/// Particles refer to each other, and vertices to them, by their position in Model::particles.
struct Particle {
  std::string name;
  int pdg = 0;
  int antiparticle = 0;
  Spin spin = Spin::scalar;
  /// 1, 3, -3, 6, -6 or 8.
  int colour = 1;
  Rational charge = 0;
  /// The symbol of a parameter, or the number 0 once drop_zeros() has run. The mass of a fermion
  /// may be negative: spinors and numerators take it with its sign, and kinematics and m Gamma its
  /// size.
  Expr mass = 0;
  Expr width = 0;
  /// A field of gravity, of which kaluza_klein_lines_allowed() limits the number in a diagram.
  bool kaluza_klein = false;
  std::vector<std::string> aliases = {};
  /// Why no route can evaluate it ("spin 5/2"); empty if they can.
  std::string unsupported = {};
  /// In the place of the usual one.
  std::optional<CustomPropagator> propagator = {};
  /// In Feynman gauge: the Goldstone boson of a massive vector, which then propagates as -i g/(q^2
  /// - m^2).
  std::optional<int> goldstone = {};
  /// It has the mass and the width of its vector.
  bool is_goldstone = false;
  /// In the complex-mass scheme, if it has a width: the symbol of sqrt(m^2 - i |m| Gamma), with the
  /// sign of m. Its propagator has this for the mass; an external leg keeps the real one.
  std::optional<Expr> complex_mass = {};

  bool massless() const { return mass.is_zero(); }
  bool is_fermion() const { return is_half_integer(spin); }
  /// Only a matter of naming: no chain takes its direction from it.
  bool is_antifermion() const { return is_fermion() && pdg < 0; }
  /// Twice the physical helicities, in rising order.
  std::vector<int> helicities() const;
  int colour_states() const { return std::abs(colour); }
};

/// How internal KK lines are summed over their tower. [Gleisberg:2003] section 3.1.1
enum class TowerSum : std::uint8_t { exact, leading, grw, hewett };

std::string to_string(TowerSum sum);

struct Setting {
  std::string name;
  std::string value;
};

/// Of the massive vectors. Goldstone bosons and their vertices are there only in Feynman gauge.
enum class Gauge : std::uint8_t { unitary, feynman };

/// Where the widths enter: in the denominators of s-channel lines, in those of all lines, or
/// through complex masses in all propagators and couplings.
enum class WidthScheme : std::uint8_t { s_channel, all_lines, complex_mass };

/// A model as the user asked for it.
struct ModelRequest {
  /// "sm", "rs", "add" or the path of a UFO.
  std::string name = "add";
  /// Applied after the card, in order.
  std::vector<Setting> settings = {};
  std::string card = {};
  Gauge gauge = Gauge::unitary;
  WidthScheme width_scheme = WidthScheme::s_channel;
};

/// "--model rs --set mt=170"
std::string command_line(const ModelRequest& request);

/// A partial width as the authors of a model give it.
struct StatedWidth {
  int parent = 0;
  std::vector<int> products;
  Expr formula;
  std::string place;
};

/// A vertex of a model file that its restriction keeps, whatever the gauge and the parameters.
struct FileVertex {
  /// With a ghost; else with a Goldstone boson; else with neither.
  enum class Kind : std::uint8_t { physical, goldstone, ghost };
  std::string name;
  Kind kind = Kind::physical;
};

struct Model {
  ModelRequest request;
  bool built_in = false;
  std::vector<Particle> particles;
  Parameters parameters;
  std::vector<Vertex> vertices;
  /// Empty unless the model is a UFO.
  std::vector<FileVertex> file_vertices = {};
  /// If set, an internal KK line is the sum over its tower, with the parameters n, ms, lambda_t,
  /// m_hewett, sign and mpl, and a spin-2 numerator without its p p/m^2 terms.
  std::optional<TowerSum> tower;
  std::vector<StatedWidth> stated_widths;
  /// The coupling orders that the model declares, each with the bound that a process has unless it
  /// gives its own.
  std::map<std::string, std::optional<int>> expansion_orders = {};
  /// The weight of each order in WEIGHTED. One that is not stated is 1 for QCD, and else 2.
  std::map<std::string, int> order_hierarchy = {};
  /// The inputs that the restriction card fixes to 0 or 1, and that no setting has freed.
  std::set<std::string> fixed_inputs = {};
  /// It has no terms beyond the first order in the KK fields, so no process may ask for them.
  bool linear_in_kaluza_klein = false;
  /// What the user should know about the model's files or settings.
  std::vector<std::string> warnings;

  /// By name, alias or PDG code, in any letter case.
  std::optional<int> find_particle(std::string_view name) const;
  std::optional<int> find_pdg(int code) const;
  /// As find_particle, or by a usual spelling such as gamma or tbar; else an error.
  int particle_named(std::string_view name, std::string_view place = "") const;
  int antiparticle(int particle) const { return particles[particle].antiparticle; }
  /// "e+ e- a"
  std::string names_of(const std::vector<int>& list) const;
};

/// The one spin-2 particle that is its own antiparticle, if there is just one.
std::optional<int> only_graviton(const Model& model);

/// Visits each coupling and form factor of the vertices and of the custom propagators, and the
/// denominators of those.
void for_each_formula(Model& model, const std::function<void(Expr&)>& visit);
void for_each_formula(Particle& particle, const std::function<void(Expr&)>& visit);
void for_each_formula(std::vector<VertexTerm>& terms, const std::function<void(Expr&)>& visit);

/// Puts 0 for each parameter whose value is zero, in masses, widths, couplings and other
/// parameters, and drops the terms and vertices that vanish with it.
void drop_zeros(Model& model);

/// The model with every width at zero, as the gauge identities need it.
Model without_widths(Model model);

}  // namespace helicheck
