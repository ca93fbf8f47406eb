#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "base/proved_digits.h"
#include "numeric/matrix_element.h"

namespace helicheck {

/// The process with only some of its diagrams. They count from 1 in the order of feynman_graphs().
Process with_diagrams(const Model& model, const Process& process, const std::vector<int>& numbers);

/// Of the diagrams that the process has, in rising order.
std::vector<int> numbers_of_diagrams(const Model& model, const Process& process);

/// Reads "1,3-5", and gives each number once, in rising order.
std::vector<int> parse_diagram_list(std::string_view text, const std::string& place);
/// The reverse.
std::string diagram_list_text(const std::vector<int>& numbers);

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
