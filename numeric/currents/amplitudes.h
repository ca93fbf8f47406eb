#pragma once

#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <vector>

#include "base/multiprecision.h"
#include "model/four_vector.h"
#include "model/process.h"

namespace helicheck {

/// A real factor on the coupling of Model::vertices[vertex].terms[term].
using Rescaling = std::function<Mp(int vertex, int term)>;

struct AmplitudeOptions {
  /// Vectors or spin-2 particles whose polarisations are given to evaluate().
  LegSet probed_legs = 0;
  /// Keeps only the diagrams whose orders equal Process::max_orders.
  bool exact_orders = false;
  /// In the place of the components in a colour basis, which depends on the diagrams, gives two
  /// fixed projections of the colour tensor. They can be compared between models, but their norms
  /// do not add up to |M|^2.
  bool colour_probe = false;
};

/// The amplitudes of a process by currents, for checks that need more than |M|^2: the polarisations
/// of some legs may be put in from outside, and couplings may be rescaled without a new set-up.
class Amplitudes {
 public:
  /// `probed_leg` is a vector or a spin-2 particle.
  Amplitudes(const Model& model, const Process& process, std::optional<int> probed_leg = {});
  Amplitudes(const Model& model, const Process& process, const AmplitudeOptions& options);

  /// The positions in Model::vertices of those that the process uses.
  const std::vector<int>& vertices() const;

  /// One amplitude for each spin state of the other legs and each element of an orthonormal colour
  /// basis, at the working precision. Their norms add up to |M|^2 without its averaging factor.
  /// `probe` has the polarisation of each probed leg in turn: epsilon^mu, or the symmetric
  /// epsilon^{mu nu} at 4 mu + nu.
  std::vector<Complex<Mp>> evaluate(const Momenta<Mp>& momenta, const std::vector<Mp>& probe = {},
                                    const Rescaling& rescaling = {}) const;

  /// How the real part of the sum of weight(i) * amplitude i changes with the factor on each
  /// coupling, by vertex and term. All of them together cost about four evaluations.
  std::map<std::pair<int, int>, Mp> slopes(
      const Momenta<Mp>& momenta, const std::vector<Mp>& probe,
      const std::function<Complex<Mp>(std::size_t)>& weight) const;

 private:
  struct Compiled;
  std::shared_ptr<const Compiled> compiled_;
};

/// The helicity amplitudes, in the order of all_helicities() and then of colour, and the part of
/// them that runs through each internal line.
struct LineContributions {
  struct Line {
    LegSet legs;
    int particle;
    std::vector<Complex<Mp>> amplitudes;
  };
  std::vector<Complex<Mp>> total;
  std::vector<Line> lines;
  /// See SpinBasis.
  bool without_gauge_terms = false;
};

/// With `as_in_double`, the spin-2 tensors are those that the fixed number types use.
LineContributions line_contributions(const Model& model, const Process& process,
                                     const Momenta<Mp>& momenta, bool as_in_double);

}  // namespace helicheck
