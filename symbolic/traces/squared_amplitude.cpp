#include "symbolic/traces/squared_amplitude.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "base/error.h"
#include "model/diagrams.h"

namespace helicheck {
namespace {

using labels::index;
using labels::none;

int index_count(const Particle& particle) {
  return particle.spin == Spin::tensor ? 2 : particle.spin == Spin::vector ? 1 : 0;
}

int leg_of_projector(const Projector& projector) {
  return (projector.index - labels::first_index) / 2;
}

TensorAlgebra algebra_for(const Model& model, const Process& process, ScalarRecorder& recorder) {
  if (process.legs() > limits::trace_legs) {
    throw Unsupported(
        fmt::format("traces take at most {} legs: use --method currents", limits::trace_legs));
  }
  const std::size_t diagrams = require_diagrams(model, model.vertices, process).list.size();
  int indices = 0;
  for (const int particle : process.particles) indices += index_count(model.particles[particle]);
  // Each open index about triples the work. Beyond this it would only fail later.
  if (process.legs() > limits::formula_legs && diagrams * std::pow(3, indices) > 2000) {
    refuse_large_process();
  }
  // A boson at the root leaves the Dirac equation to every fermion.
  const auto merit = [&](int leg) {
    const Particle& particle = model.particles[process.particles[leg]];
    return std::tuple(particle.spin == Spin::tensor, particle.spin != Spin::fermion,
                      !particle.massless());
  };
  std::vector<RealScalar> masses;
  int root = 0;
  for (int leg = 0; leg < process.legs(); ++leg) {
    masses.push_back(recorder.constant(model.particles[process.particles[leg]].mass).re);
    if (merit(leg) >= merit(root)) root = leg;
  }
  return {recorder, masses, root};
}

}  // namespace

SquaredAmplitude::SquaredAmplitude(const Model& model, const Process& process, bool with_widths)
    : model_(model),
      process_(process),
      recorder_(model.parameters),
      algebra_(algebra_for(model, process, recorder_)),
      spins_(model, process, algebra_),
      amplitude_(sum_of_diagrams(model, process, with_widths, algebra_)) {
  std::vector<ColourStructure> structures;
  for (auto& [colour, tensor] : amplitude_) {
    structures.push_back(colour);
    tensor = algebra_.ordered(tensor);
  }
  colours_ = orthogonalise(structures);
}

bool SquaredAmplitude::has_ward_identity(int leg) const {
  const Particle& boson = particle(leg);
  return boson.spin == Spin::tensor || (boson.spin == Spin::vector && boson.massless());
}

std::vector<PolarisationSum> SquaredAmplitude::physical_sums() const {
  return std::vector(process_.legs(),
                     PolarisationSum{.reference = (LegSet{1} << process_.incoming) - 1});
}

std::vector<PolarisationSum> SquaredAmplitude::short_sums() const {
  std::vector<PolarisationSum> sums = physical_sums();
  for (int leg = 0; leg < process_.legs(); ++leg) {
    if (!has_ward_identity(leg)) continue;
    // The current of a gluon is conserved only while the other gluons are transverse.
    sums[leg].metric_only = particle(leg).colour == 1;
    for (int other = process_.legs() - 1; other >= 0; --other) {
      if (other != leg && particle(other).massless()) sums[leg].reference = LegSet{1} << other;
    }
  }
  return sums;
}

std::vector<Projector> SquaredAmplitude::projectors(
    const std::vector<PolarisationSum>& sums) const {
  std::vector<Projector> result;
  for (int leg = 0; leg < process_.legs(); ++leg) {
    for (int which = 0; which < index_count(particle(leg)); ++which) {
      Projector& projector = result.emplace_back(Projector{index(leg, which)});
      if (sums[leg].metric_only) continue;
      projector.momentum = algebra_.momentum(LegSet{1} << leg);
      if (particle(leg).massless()) projector.reference = algebra_.momentum(sums[leg].reference);
    }
  }
  return result;
}

/// In the basis, and without the terms that the projectors remove.
Tensor SquaredAmplitude::reduced(const Tensor& tensor, const std::vector<Projector>& projectors) {
  Tensor result = tensor;
  for (const auto& [index, momentum, reference] : projectors) {
    std::vector<Label> vanishing{momentum, reference};
    std::erase(vanishing, none);
    result = algebra_.expanded(result, index, vanishing);
  }
  return result;
}

Tensor SquaredAmplitude::symmetrised(const Tensor& tensor, int leg) {
  const Label spare = index(limits::trace_legs);
  Tensor swapped = algebra_.contracted(tensor, index(leg, 0), spare);
  swapped = algebra_.contracted(swapped, index(leg, 1), index(leg, 0));
  swapped = algebra_.contracted(swapped, spare, index(leg, 1));
  add_multiple(swapped, tensor, 1);
  Tensor result;
  add_multiple(result, swapped, algebra_.number(1, 2));
  return result;
}

/// Parts of the amplitude that do not interfere, each with its colour sum.
std::vector<SquaredAmplitude::Weighted> SquaredAmplitude::colour_components(
    const std::vector<Projector>& projectors) {
  std::vector<Weighted> parts;
  for (const Rational& norm : colours_.norms) parts.push_back({norm, {}});
  auto components = colours_.components.begin();
  for (const auto& [colour, tensor] : amplitude_) {
    const Tensor compact = reduced(tensor, projectors);
    for (std::size_t k = 0; const Rational& component : *components++) {
      add_multiple(parts[k++].tensor, compact, recorder_.number(component));
    }
  }
  for (int leg = 0; leg < process_.legs(); ++leg) {
    if (particle(leg).spin != Spin::tensor) continue;
    for (Weighted& part : parts) part.tensor = reduced(symmetrised(part.tensor, leg), projectors);
  }
  return parts;
}

ScalarProgram SquaredAmplitude::ward_identities() {
  // The sums are shortened leg by leg. Each identity may use that the legs which still have their
  // physical sum are transverse. Spin 2 goes first, since its identity needs that of all others.
  std::vector<int> legs;
  for (int leg = 0; leg < process_.legs(); ++leg) {
    if (has_ward_identity(leg)) legs.push_back(leg);
  }
  if (legs.empty()) return {};
  std::ranges::stable_sort(legs, {}, [&](int leg) { return -index_count(particle(leg)); });
  const auto transversality = [&](const std::vector<PolarisationSum>& sums) {
    std::vector<Projector> result = projectors(sums);
    for (Projector& projector : result) projector.reference = none;
    return result;
  };
  const std::vector<PolarisationSum> goal = short_sums();
  const std::vector<Weighted> parts = colour_components(transversality(goal));
  std::vector<PolarisationSum> sums = physical_sums();
  std::vector<RealScalar> outputs;
  for (const int leg : legs) {
    sums[leg] = goal[leg];
    for (const Weighted& part : parts) {
      const Tensor divergence =
          algebra_.contracted(part.tensor, index(leg), algebra_.momentum(LegSet{1} << leg));
      for (const auto& [term, coefficient] : reduced(divergence, transversality(sums))) {
        outputs.insert(outputs.end(), {coefficient.re, coefficient.im});
      }
    }
  }
  return recorder_.compile(outputs);
}

/// For spin 2 the sum is P P on the symmetric tensor, minus 1/3 of its trace squared; 1/2 without
/// a mass. The traces of the legs before `from_leg` are dealt with.
RealScalar SquaredAmplitude::square(const Tensor& tensor, const std::vector<Projector>& projectors,
                                    int from_leg) {
  int leg = from_leg;
  while (leg < process_.legs() && particle(leg).spin != Spin::tensor) ++leg;
  if (leg == process_.legs()) return spins_.square(tensor, projectors);
  const Projector& first = *std::ranges::find(projectors, index(leg), &Projector::index);
  std::vector<Projector> others = projectors;
  std::erase_if(others,
                [&](const Projector& projector) { return leg_of_projector(projector) == leg; });
  const Tensor trace =
      algebra_.contracted(spins_.projected(tensor, first), index(leg, 0), index(leg, 1));
  const RealScalar whole = square(tensor, projectors, leg + 1);
  const RealScalar of_trace = square(reduced(trace, others), others, leg + 1);
  return whole - algebra_.number(1, particle(leg).massless() ? 2 : 3) * of_trace;
}

ScalarProgram SquaredAmplitude::me2(const std::vector<PolarisationSum>& sums) {
  const std::vector<Projector> open = projectors(sums);
  // A polarisation sum is minus its projector.
  const Rational overall = (open.size() % 2 == 0 ? 1 : -1) * averaging_factor(model_, process_);
  RealScalar total;
  for (const auto& [weight, tensor] : colour_components(open)) {
    const RealScalar part = square(tensor, open, 0);
    total += recorder_.number(overall * weight) * part;
  }
  return recorder_.compile({total});
}

}  // namespace helicheck
