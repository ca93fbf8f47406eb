#include "analysis/helicity_amplitudes.h"

#include "analysis/diagram_subsets.h"
#include "base/error.h"
#include "numeric/colour/colour_matrix.h"
#include "numeric/currents/flow_amplitudes.h"
#include "numeric/currents/recursion.h"
#include "numeric/kinematics/points.h"

namespace helicheck {

struct HelicityAmplitudes::Recorded {
  Tape tape;
  std::vector<Helicities> helicities;
  std::vector<int> diagrams;
  std::vector<std::string> flows = {};
  std::vector<std::vector<Rational>> colour_matrix = {};
};

HelicityAmplitudes::HelicityAmplitudes(const Model& model, const Process& process,
                                       bool by_diagram) {
  if (has_squared_orders(process)) {
    throw InputError("process " + quoted_text(to_string(model, process)),
                     "a squared order selects products of two amplitudes: for an amplitude, "
                     "select its own order, as in QED==2");
  }
  std::vector<int> numbers = by_diagram ? numbers_of_diagrams(model, process) : std::vector<int>();
  const Process listed = by_diagram ? with_diagrams(model, process, numbers) : process;
  auto [words, tape] = record_flow_amplitudes(model, listed, by_diagram);
  Recorded recorded{std::move(tape), all_helicities(model, process), std::move(numbers)};
  std::vector<ColourTensor> tensors;
  for (const ColourWord& word : words) {
    recorded.flows.push_back(to_string(word));
    tensors.emplace_back(WordSum{{word, 1}});
  }
  for (const std::vector<SmallRational>& products : helicheck::colour_matrix(tensors)) {
    std::vector<Rational>& row = recorded.colour_matrix.emplace_back();
    for (const SmallRational& product : products) row.push_back(product.rational());
  }
  recorded_ = std::make_shared<const Recorded>(std::move(recorded));
}

const std::vector<Helicities>& HelicityAmplitudes::helicities() const {
  return recorded_->helicities;
}

const std::vector<std::string>& HelicityAmplitudes::flows() const { return recorded_->flows; }

const std::vector<std::vector<Rational>>& HelicityAmplitudes::colour_matrix() const {
  return recorded_->colour_matrix;
}

const std::vector<int>& HelicityAmplitudes::diagrams() const { return recorded_->diagrams; }

std::vector<Complex<Mp>> HelicityAmplitudes::evaluate(const Momenta<Mp>& momenta,
                                                      Arithmetic arithmetic) const {
  const std::vector<Mp> parts = recorded_->tape.run(momentum_inputs(momenta), arithmetic);
  std::vector<Complex<Mp>> amplitudes;
  for (std::size_t i = 0; i < parts.size(); i += 2) amplitudes.emplace_back(parts[i], parts[i + 1]);
  return amplitudes;
}

std::vector<CorrectComplex> HelicityAmplitudes::in_double(const Point& point) const {
  const WorkingPrecision precision(point.input_digits + 40);
  std::vector<CorrectComplex> amplitudes;
  for (const Complex<Mp>& z : evaluate(point.momenta(), Arithmetic::float64))
    amplitudes.push_back({{z.re}, {z.im}});
  return amplitudes;
}

std::vector<CorrectComplex> HelicityAmplitudes::true_values(const Point& point, int digits) const {
  const Tape& tape = recorded_->tape;
  const auto balls_with = [&](int wanted) {
    return enclosed([&] { return tape.enclose(momentum_inputs(point.enclosure())); }, wanted,
                    point.input_digits + tape.constants.unusual_digits() / 6);
  };
  const std::vector<CorrectNumber> parts = correctly_rounded(balls_with, digits);
  std::vector<CorrectComplex> amplitudes;
  for (std::size_t i = 0; i < parts.size(); i += 2) amplitudes.push_back({parts[i], parts[i + 1]});
  return amplitudes;
}

}  // namespace helicheck
