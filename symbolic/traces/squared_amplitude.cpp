#include "symbolic/traces/squared_amplitude.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "base/error.h"
#include "symbolic/traces/helicity_projector.h"

namespace helicheck {
namespace {

Label index_of_leg(int leg, int which = 0) { return labels::index(external_line(leg), which); }

int index_count(const Particle& particle) { return twice(particle.spin) / 2; }

/// The momentum of the root is not in the basis, so neither the Dirac equation nor transversality
/// removes it cheaply. That matters least for a boson, and least of all for spin 2.
int best_root(const Model& model, const Process& process) {
  const auto merit = [&](int leg) {
    const Particle& particle = model.particles[process.particles[leg]];
    return std::tuple(particle.spin == Spin::tensor, !particle.is_fermion(), !particle.massless());
  };
  int root = 0;
  for (int leg = 0; leg < process.legs(); ++leg) {
    if (merit(leg) >= merit(root)) root = leg;
  }
  return root;
}

Diagrams diagrams_for_traces(const Model& model, const Process& process) {
  if (process.legs() > limits::trace_legs) {
    throw Unsupported(
        fmt::format("traces take at most {} legs: use --method currents", limits::trace_legs));
  }
  Diagrams diagrams = require_diagrams(model, model.vertices, process, best_root(model, process));
  int indices = 0;
  for (const int particle : process.particles) indices += index_count(model.particles[particle]);
  // Each open index about triples the work. Beyond this it would only fail later.
  if (process.legs() > limits::formula_legs && diagrams.list.size() * std::pow(3, indices) > 2000) {
    refuse_large_process();
  }
  return diagrams;
}

[[noreturn]] void refuse_by_estimate(std::size_t most_operations) {
  throw Unsupported(fmt::format(
      "the process is too large for traces: by an estimate it takes more than the limit of {} "
      "operations; eval --method currents gives numbers",
      most_operations));
}

std::vector<RealScalar> recorded_masses(const Model& model, const Process& process,
                                        ScalarRecorder& recorder) {
  std::vector<RealScalar> masses;
  masses.reserve(process.particles.size());
  for (const int particle : process.particles)
    masses.push_back(recorder.constant(model.particles[particle].mass).re);
  return masses;
}

}  // namespace

SquaredAmplitude::SquaredAmplitude(const Model& model, const Process& process, bool with_widths,
                                   std::size_t most_operations)
    : SquaredAmplitude(model, process,
                       unless_too_many(model, process, with_widths, most_operations), with_widths,
                       most_operations) {}

Diagrams SquaredAmplitude::unless_too_many(const Model& model, const Process& process,
                                           bool with_widths, std::size_t most_operations) {
  constexpr std::size_t growth = 4;
  Diagrams all = diagrams_for_traces(model, process);
  if (process.legs() < limits::formula_legs) return all;
  Diagrams some = all;
  for (std::size_t stride = growth * growth * growth; stride > 1; stride /= growth) {
    if (stride > all.list.size()) continue;
    some.list.clear();
    for (std::size_t i = stride / 2; i < all.list.size(); i += stride)
      some.list.push_back(all.list[i]);
    const std::size_t operations =
        SquaredAmplitude(model, process, some, with_widths, most_operations).least_operations();
    // Terms of different diagrams seldom cancel, so the whole is hardly smaller than a part.
    if (operations / 4 * 3 > most_operations) refuse_by_estimate(most_operations);
    if (operations * stride * stride < most_operations) break;
  }
  return all;
}

SquaredAmplitude::SquaredAmplitude(const Model& model, const Process& process,
                                   const Diagrams& diagrams, bool with_widths,
                                   std::size_t most_operations)
    : model_(model),
      process_(process),
      most_operations_(most_operations),
      recorder_(model.parameters),
      algebra_(recorder_, recorded_masses(model, process, recorder_), diagrams.root),
      spins_(model, process, algebra_),
      amplitudes_(sum_of_diagrams(model, process, diagrams, with_widths, algebra_)),
      interferences_(diagrams.interferences) {
  std::set<ColourStructure> structures;
  for (ColouredTensor& amplitude : amplitudes_) {
    for (auto& [colour, tensor] : amplitude) {
      structures.insert(colour);
      tensor = algebra_.ordered(tensor);
    }
  }
  for (ColouredTensor& amplitude : amplitudes_) {
    for (const ColourStructure& colour : structures) amplitude.try_emplace(colour);
  }
  colours_ = orthogonalise({structures.begin(), structures.end()});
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
      Projector& projector = result.emplace_back(Projector{index_of_leg(leg, which)});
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
    std::erase(vanishing, Label::none);
    result = algebra_.expanded(result, index, vanishing);
  }
  return result;
}

Tensor SquaredAmplitude::symmetrised(const Tensor& tensor, int leg) {
  const Label spare = labels::index(LineEnd::stem);
  Tensor swapped = algebra_.contracted(tensor, index_of_leg(leg, 0), spare);
  swapped = algebra_.contracted(swapped, index_of_leg(leg, 1), index_of_leg(leg, 0));
  swapped = algebra_.contracted(swapped, spare, index_of_leg(leg, 1));
  add_multiple(swapped, tensor, 1);
  Tensor result;
  add_multiple(result, swapped, algebra_.number(1, 2));
  return result;
}

/// Parts of the amplitude that do not interfere, each with its colour sum.
std::vector<SquaredAmplitude::Weighted> SquaredAmplitude::colour_components(
    const ColouredTensor& amplitude, const std::vector<Projector>& projectors) {
  std::vector<Weighted> parts;
  for (const Rational& norm : colours_.norms) parts.push_back({norm, {}});
  auto components = colours_.components.begin();
  for (const auto& [colour, tensor] : amplitude) {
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
    for (Projector& projector : result) projector.reference = Label::none;
    return result;
  };
  const std::vector<PolarisationSum> goal = short_sums();
  std::vector<Weighted> parts;
  for (const ColouredTensor& amplitude : amplitudes_)
    std::ranges::move(colour_components(amplitude, transversality(goal)),
                      std::back_inserter(parts));
  std::vector<PolarisationSum> sums = physical_sums();
  std::vector<RealScalar> outputs;
  for (const int leg : legs) {
    sums[leg] = goal[leg];
    for (const Weighted& part : parts) {
      const Tensor divergence =
          algebra_.contracted(part.tensor, index_of_leg(leg), algebra_.momentum(LegSet{1} << leg));
      for (const auto& [term, coefficient] : reduced(divergence, transversality(sums))) {
        outputs.insert(outputs.end(), {coefficient.re, coefficient.im});
      }
    }
  }
  return recorder_.compile(outputs);
}

/// The sum over the states of spin 2 is P P on the symmetric tensor, less its trace squared over d.
/// That of spin 3/2 is -(pslash + m)(P - P gamma P gamma/d), or a vector times a spinor less the
/// gamma trace squared over d. The projector P has the rank d = 3, or 2 without a mass. The traces
/// of the legs before `from_leg` are dealt with.
RealScalar SquaredAmplitude::product(const Tensor& left, const Tensor& right,
                                     const std::vector<Projector>& projectors, int from_leg) {
  int leg = from_leg;
  while (leg < process_.legs() && particle(leg).spin <= Spin::vector) ++leg;
  if (leg == process_.legs()) return spins_.product(left, right, projectors);
  const Projector& first = *std::ranges::find(projectors, index_of_leg(leg), &Projector::index);
  std::vector<Projector> others = projectors;
  std::erase_if(others, [&](const Projector& projector) {
    return labels::line_of(projector.index) == external_line(leg);
  });
  const bool fermion = particle(leg).is_fermion();
  const auto trace = [&](const Tensor& tensor) {
    return reduced(
        fermion ? spins_.gamma_trace(tensor, first) : spins_.lorentz_trace(tensor, first), others);
  };
  const RealScalar whole = product(left, right, projectors, leg + 1);
  const Tensor of_left = trace(left);
  const RealScalar of_trace = &left == &right ? product(of_left, of_left, others, leg + 1)
                                              : product(of_left, trace(right), others, leg + 1);
  // me2() gives a factor -1 for each open index, and the gamma trace has lost an odd number of
  // them.
  return whole + algebra_.number(fermion ? 1 : -1, particle(leg).massless() ? 2 : 3) * of_trace;
}

/// Longitudinal states leave few terms, and a massless fermion may leave none.
bool SquaredAmplitude::shortens_amplitude(int leg) const {
  if (particle(leg).spin == Spin::fermion) return particle(leg).massless();
  return std::ranges::count(process_.polarisations.at(leg), 0) > 0;
}

/// Those that shorten the amplitude come first, and those with more indices take longer.
std::vector<int> SquaredAmplitude::polarised_legs() const {
  std::vector<int> legs;
  for (const auto& [leg, helicities] : process_.polarisations) {
    if (helicities != particle(leg).helicities()) legs.push_back(leg);
  }
  std::ranges::stable_sort(
      legs, {}, [&](int leg) { return std::pair(!shortens_amplitude(leg), particle(leg).spin); });
  return legs;
}

SquaredAmplitude::Squares SquaredAmplitude::unpolarised_squares(
    const std::vector<Projector>& projectors) {
  Squares squares{.indices = projectors.size()};
  for (const ColouredTensor& amplitude : amplitudes_) {
    for (Weighted& part : colour_components(amplitude, projectors))
      squares.tensors.push_back(std::move(part.tensor));
  }
  const std::size_t colours = colours_.norms.size();
  for (const auto& [first, second] : interferences_) {
    for (std::size_t k = 0; k < colours; ++k) {
      squares.interferences.push_back({colours_.norms[k] * (first == second ? 1 : 2),
                                       &squares.tensors[first * colours + k],
                                       &squares.tensors[second * colours + k]});
    }
  }
  return squares;
}

void SquaredAmplitude::polarise(Squares& squares, int leg,
                                const std::vector<PolarisationSum>& sums) {
  const bool has_reference = particle(leg).massless() && sums[leg].reference != 0;
  const LegSet frame = has_reference ? sums[leg].reference : (LegSet{1} << process_.incoming) - 1;
  const HelicityProjector projector(model_, process_, leg, frame, algebra_);
  for (Squares::Interference& part : squares.interferences) {
    part.projected = reduced(projector(*part.right), projectors(sums));
    part.right = &part.projected;
  }
}

/// Projecting an index makes a tensor longer by a fifth at least, unless it shortens it.
std::size_t SquaredAmplitude::estimate(const Squares& squares,
                                       std::span<const int> legs_to_polarise) const {
  std::size_t operations = 0;
  for (const Squares::Interference& part : squares.interferences)
    operations += estimated_operations(*part.left, *part.right, squares.indices);
  for (const int leg : legs_to_polarise) {
    if (shortens_amplitude(leg)) return recorder_.size();
    if (index_count(particle(leg)) > 0) operations += operations / 5;
  }
  return recorder_.size() + operations;
}

void SquaredAmplitude::require_moderate(std::size_t operations) const {
  // So many operations have taken about a second, and whoever has waited should get an answer.
  const bool is_late = recorder_.size() > limits::trace_operations / 12;
  // The estimate leaves out the squares of traces, but a gamma trace is as long as its amplitude.
  std::size_t squaring = operations - recorder_.size();
  for (int leg = 0; leg < process_.legs(); ++leg)
    squaring *= particle(leg).spin == Spin::rarita_schwinger ? 2 : 1;
  if (operations > (is_late ? 2 : 1) * most_operations_ ||
      squaring > margin_of_estimate * most_operations_) {
    refuse_by_estimate(most_operations_);
  }
}

std::size_t SquaredAmplitude::least_operations() {
  const std::vector<PolarisationSum> sums = physical_sums();
  Squares squares = unpolarised_squares(projectors(sums));
  const std::vector<int> legs = polarised_legs();
  auto leg = legs.begin();
  for (; leg != legs.end() && shortens_amplitude(*leg); ++leg) polarise(squares, *leg, sums);
  return estimate(squares, {leg, legs.end()});
}

ScalarProgram SquaredAmplitude::me2(const std::vector<PolarisationSum>& sums) {
  const std::vector<Projector> open = projectors(sums);
  // A polarisation sum is minus its projector.
  const Rational overall = (open.size() % 2 == 0 ? 1 : -1) * averaging_factor(model_, process_);
  Squares squares = unpolarised_squares(open);
  const std::vector<int> legs = polarised_legs();
  for (auto leg = legs.begin();; polarise(squares, *leg++, sums)) {
    require_moderate(estimate(squares, {leg, legs.end()}));
    if (leg == legs.end()) break;
  }
  RealScalar total;
  for (const Squares::Interference& part : squares.interferences) {
    const RealScalar square = product(*part.left, *part.right, open, 0);
    total += recorder_.number(overall * part.weight) * square;
  }
  return recorder_.compile({total});
}

}  // namespace helicheck
