#include "numeric/currents/colour_correlation.h"

#include "numeric/currents/recursion.h"

namespace helicheck {
namespace {

/// T^a of one leg on a tensor; the label of a is the number of legs.
ColourTensor charged(const ColourTensor& tensor, int leg, int colour, int legs) {
  using Kind = ColourFactor::Kind;
  if (colour == 1) return ColourTensor(WordSum());
  const std::array labels{legs, leg, legs + 1};
  const Kind kind = colour == 8 ? Kind::f : std::abs(colour) == 6 ? Kind::t6 : Kind::t;
  const bool from_the_right = colour == 3 || colour == 6;
  const ColourFactor generator{kind, from_the_right ? std::vector{0, 2, 1} : std::vector{0, 1, 2}};
  const ColourTensor sign({{ColourWord{}, colour < 0 ? -1 : 1}});
  return sign * ColourTensor({generator}, labels) * tensor.relabelled(leg, legs + 1);
}

}  // namespace

std::vector<std::vector<Mp>> colour_correlations(const Model& model, const Process& process,
                                                 const Momenta<Mp>& momenta) {
  Recorder recorder(model.parameters, model.tower);
  const RecordedAmplitudes recorded =
      record_amplitudes(recorder, model, process, find_currents(model, process), {});
  const std::size_t size = recorded.colour_basis.size();
  std::vector<Value> interferences;
  for (std::size_t pair = 0; pair < size * size; ++pair) {
    Sum sum;
    for (const std::vector<ComplexValue>& ordered : recorded.colour_ordered) {
      sum.add(ordered[pair / size].re, ordered[pair % size].re)
          .add(ordered[pair / size].im, ordered[pair % size].im);
    }
    interferences.push_back(sum.take());
  }
  const std::vector<Mp> values =
      recorder.finish(interferences).run(momentum_inputs(momenta), Arithmetic::multiple);

  const int legs = process.legs();
  std::vector<std::vector<ColourTensor>> emitting(legs);
  for (int leg = 0; leg < legs; ++leg) {
    const int colour = model.particles[crossed_particle(model, process, leg)].colour;
    for (const ColourTensor& element : recorded.colour_basis)
      emitting[leg].push_back(charged(element, leg, colour, legs));
  }
  std::vector correlations(legs, std::vector<Mp>(legs));
  for (int i = 0; i < legs; ++i) {
    for (int j = 0; j <= i; ++j) {
      for (std::size_t pair = 0; pair < size * size; ++pair) {
        correlations[i][j] += values[pair] * to_mp(colour_product(emitting[i][pair / size],
                                                                  emitting[j][pair % size]));
      }
      correlations[j][i] = correlations[i][j];
    }
  }
  return correlations;
}

}  // namespace helicheck
