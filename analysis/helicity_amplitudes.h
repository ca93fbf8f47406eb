#pragma once

#include <memory>
#include <string>
#include <vector>

#include "base/proved_digits.h"
#include "numeric/matrix_element.h"

namespace helicheck {

struct CorrectComplex {
  CorrectNumber re;
  CorrectNumber im;
};

/// The amplitude M by helicity and colour flow, by currents, in the phase convention of
/// docs/processes.md. With C the colour matrix, the sum of conj(M_f) C_fg M_g over the flows and
/// the helicities is |M|^2 without its averaging_factor().
///
/// A list of amplitudes runs fastest through flows(), then through helicities(). It has the whole
/// amplitude, and then each of diagrams().
class HelicityAmplitudes {
 public:
  /// A process with squared orders has no amplitude, and is refused.
  HelicityAmplitudes(const Model& model, const Process& process, bool by_diagram = false);

  const std::vector<Helicities>& helicities() const;
  /// Products of T(a, b, ..., i, j) and Tr(a, b, ...) of legs; "1" without colour.
  const std::vector<std::string>& flows() const;
  /// The sum of conj(flow f) times flow g over all colours.
  const std::vector<std::vector<Rational>>& colour_matrix() const;
  /// Their numbers; none unless `by_diagram`.
  const std::vector<int>& diagrams() const;

  /// As MatrixElement::me2() takes its arguments.
  std::vector<Complex<Mp>> evaluate(const Momenta<Mp>& momenta, Arithmetic arithmetic) const;
  /// Unverified.
  std::vector<CorrectComplex> in_double(const Point& point) const;
  /// Both parts of each with `digits` proved digits, or a bound. A pole is a PoleError.
  std::vector<CorrectComplex> true_values(const Point& point, int digits) const;

 private:
  struct Recorded;
  std::shared_ptr<const Recorded> recorded_;
};

}  // namespace helicheck
