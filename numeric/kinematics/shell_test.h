#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "base/multiprecision.h"
#include "model/four_vector.h"
#include "model/process.h"

/// Whether momenta that a user gives are meant as a point of a process. The tolerances are Lorentz
/// invariant. Beyond them only the rounding of the given digits is excused, which grows with a
/// boost.
namespace helicheck {

/// A projection that changes a component by more than this share of the total energy is refused.
inline constexpr double largest_move = 1e-2;
inline constexpr const char* no_point_near =
    "the momenta are off shell, and no on-shell point is near them";

/// In GeV, above the mass that any generator gives to a bottom quark.
inline constexpr double largest_light_mass = 6;

/// A lepton, a gluon, a photon or a quark up to the bottom, whose mass generators choose freely.
bool is_light(const Particle& particle, double mass);

class ShellTest {
 public:
  ShellTest(const Model& model, const Process& process);

  /// The sizes of those of the model.
  const std::vector<double>& masses() const { return masses_; }

  /// Why the momenta are not a point with these masses, if they are not. R is double or Mp.
  template <class R>
  std::optional<std::string> objection(std::span<const FourVector<R>> momenta,
                                       std::span<const R> masses) const;

 private:
  struct Leg {
    std::string name;
    /// Its mass matters only beside its energy in the centre-of-mass frame.
    bool light;
    /// The parameter to --set for another mass, if there is one.
    std::string mass_input;
  };

  template <class R>
  std::string off_shell(std::size_t leg, const R& mass, const R& virtuality) const;

  std::vector<Leg> legs_;
  std::vector<double> masses_;
  std::size_t incoming_;
};

/// The largest change of a component, relative to the total energy.
template <class R>
R relative_move(std::span<const FourVector<R>> before, std::span<const FourVector<R>> after,
                int incoming) {
  using std::abs;
  R move = 0;
  for (std::size_t leg = 0; leg < before.size(); ++leg) {
    for (int mu = 0; mu < 4; ++mu) move = std::max<R>(move, abs(after[leg][mu] - before[leg][mu]));
  }
  return move / (incoming == 1 ? before[0][0] : before[0][0] + before[1][0]);
}

/// "173 GeV"
std::string gev(const Mp& value);

}  // namespace helicheck
