#include "model/beam_helicity.h"

#include <algorithm>
#include <map>
#include <set>
#include <tuple>

#include "base/error.h"
#include "model/values.h"

namespace helicheck {
namespace {

/// The term as a sum in which every chain has the projector P_L or P_R, and `leg` is a column.
std::vector<LorentzTerm> chiral_parts(LorentzTerm term, int leg) {
  for (DiracChain& chain : term.chains) {
    if (chain.row != leg) continue;
    auto [sign, turned] = reversed(chain);
    term.coefficient *= sign;
    chain = std::move(turned);
  }
  std::vector<LorentzTerm> parts{term};
  for (std::size_t k = 0; k < term.chains.size(); ++k) {
    if (term.chains[k].chirality != Chirality::both) continue;
    for (std::size_t i = parts.size(); i-- > 0;) {
      parts[i].chains[k].chirality = Chirality::left;
      LorentzTerm right = parts[i];
      right.chains[k].chirality = Chirality::right;
      parts.push_back(std::move(right));
    }
  }
  return parts;
}

/// The projectors that act on the spinor of `leg`. Equal structures are added up first, since a
/// model may write gamma P_L as a vector and an axial coupling.
void add_chiralities(const Vertex& vertex, int leg, Values& values, std::set<Chirality>& found) {
  using Structure = std::tuple<std::vector<DiracChain>, decltype(LorentzTerm::dots),
                               decltype(LorentzTerm::epsilons), ColourStructure, std::string>;
  struct Strength {
    Complex<Mp> sum;
    Mp sum_of_sizes = 0;
  };
  std::map<Structure, Strength> strengths;
  for (const VertexTerm& term : vertex.terms) {
    const Complex<Mp> coupling = values.of(term.coupling);
    for (const LorentzTerm& lorentz : term.lorentz) {
      for (const LorentzTerm& part : chiral_parts(lorentz, leg)) {
        const Complex<Mp> value = coupling * to_mp(part.coefficient);
        Strength& strength = strengths[{part.chains, part.dots, part.epsilons, term.colour,
                                        to_string(term.form_factor)}];
        strength.sum += value;
        strength.sum_of_sizes += abs(value);
      }
    }
  }
  const Mp rounding = power_of_ten(10 - WorkingPrecision::digits());
  for (const auto& [structure, strength] : strengths) {
    if (abs(strength.sum) <= rounding * strength.sum_of_sizes) continue;
    for (const DiracChain& chain : std::get<0>(structure)) {
      if (chain.column == leg) found.insert(chain.chirality);
    }
  }
}

}  // namespace

std::optional<int> only_helicity(const Model& model, int particle) {
  if (!model.particles[particle].is_fermion() || !model.particles[particle].massless())
    return std::nullopt;
  const WorkingPrecision precision(60);
  Values values(model.parameters);
  const auto has_spin_2 = [&](int other) { return model.particles[other].spin == Spin::tensor; };
  std::set<Chirality> found;
  for (const Vertex& vertex : model.vertices) {
    if (!vertex.unsupported.empty() || std::ranges::any_of(vertex.particles, has_spin_2)) continue;
    for (int leg = 0; leg < std::ssize(vertex.particles); ++leg) {
      if (vertex.particles[leg] == particle) add_chiralities(vertex, leg, values, found);
    }
    if (found.size() > 1) return std::nullopt;
  }
  if (found.empty()) return std::nullopt;
  // An incoming column brings u, whatever the particle, and P_L u has negative helicity.
  return found.contains(Chirality::left) ? -1 : 1;
}

std::array<Rational, 2> beam_polarisations(const Model& model, const Process& process,
                                           const GivenPolarisations& given) {
  std::array<Rational, 2> degrees{0, 0};
  for (int beam = 0; beam < process.incoming; ++beam) {
    if (process.polarisations.contains(beam)) {
      if (given[beam].value_or(0) == 0) continue;
      throw InputError("leg " + std::to_string(beam + 1) +
                       " has its helicity in the process, so its degree of polarisation must be 0");
    }
    degrees[beam] = given[beam].has_value()
                        ? given[beam].value_or(0)
                        : Rational(only_helicity(model, process.particles[beam]).value_or(0));
  }
  return degrees;
}

}  // namespace helicheck
