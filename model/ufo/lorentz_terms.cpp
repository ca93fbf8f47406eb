#include "model/ufo/lorentz_terms.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "base/error.h"
#include "model/ufo/dirac_strings.h"

namespace helicheck::ufo {
namespace {

/// The two indices of a spin-2 particle on leg n are 1000 + n and 2000 + n.
constexpr int tensor_index_step = 1000;

Slot slot_of(int index) {
  if (index < 0) return Slot::dummy(-index);
  return Slot::index(index % tensor_index_step - 1, index > 2 * tensor_index_step ? 1 : 0);
}

void require_indices_of(const IncomingLegs& legs, std::vector<Tensor>& tensors) {
  std::vector<int> open_lorentz;
  std::vector<int> open_spinor;
  for (int leg = 1; leg <= std::ssize(legs); ++leg) {
    const Spin spin = legs[leg - 1]->spin;
    if (is_half_integer(spin)) open_spinor.push_back(leg);
    if (spin == Spin::vector || spin == Spin::rarita_schwinger) open_lorentz.push_back(leg);
    if (spin != Spin::tensor) continue;
    open_lorentz.insert(open_lorentz.end(), {tensor_index_step + leg, 2 * tensor_index_step + leg});
  }
  std::vector<int> lorentz;
  std::vector<int> spinor;
  for (Tensor& tensor : tensors) {
    const std::span<int> own = lorentz_indices(tensor);
    if (own.empty() && !is_dirac_matrix(tensor)) {
      throw UnsupportedStructure(fmt::format("{} with {} arguments in a Lorentz structure",
                                             quoted_text(tensor.name), tensor.indices.size()));
    }
    lorentz.insert(lorentz.end(), own.begin(), own.end());
    if (is_dirac_matrix(tensor))
      spinor.insert(spinor.end(), tensor.indices.end() - 2, tensor.indices.end());
  }
  require_paired(lorentz, open_lorentz, "Lorentz");
  require_paired(spinor, open_spinor, "spinor");
}

void multiply_by(LorentzTerm& term, const Tensor& tensor, const IncomingLegs& legs) {
  const std::vector<int>& at = tensor.indices;
  if (tensor.name == "Metric") {
    term.dots.push_back({slot_of(at[0]), slot_of(at[1])});
  } else if (tensor.name == "Epsilon") {
    term.epsilons.push_back({slot_of(at[0]), slot_of(at[1]), slot_of(at[2]), slot_of(at[3])});
  } else if (at[1] < 1 || at[1] > std::ssize(legs)) {
    throw MalformedStructure(fmt::format("there is no leg {} to have a momentum", at[1]));
  } else {
    term.dots.push_back({slot_of(at[0]), Slot::momentum(at[1] - 1)});
    term.coefficient *= -1;
  }
}

/// Where fermion number is conserved, the chain is turned to run along it.
void multiply_by(LorentzTerm& term, const DiracString& string, const IncomingLegs& legs) {
  DiracChain chain{string.row - 1, string.column - 1, {}, string.chirality};
  for (const int index : string.gammas) chain.gammas.push_back(slot_of(index));
  if (legs[chain.column]->is_antifermion() && !legs[chain.row]->is_antifermion()) {
    auto [sign, turned] = reversed(chain);
    term.coefficient *= sign;
    chain = std::move(turned);
  }
  term.chains.push_back(std::move(chain));
}

/// Sums each index that a metric or a momentum carries, and numbers the others from 0.
void sum_indices(LorentzTerm& term) {
  const auto is_dummy = [](const Slot& slot) { return slot.kind == Slot::Kind::dummy; };
  for (std::size_t i = 0; i < term.dots.size();) {
    Slot summed = term.dots[i][0];
    Slot other = term.dots[i][1];
    if (!is_dummy(summed)) std::swap(summed, other);
    if (!is_dummy(summed)) {
      ++i;
      continue;
    }
    term.dots.erase(term.dots.begin() + static_cast<std::ptrdiff_t>(i));
    if (summed == other) term.coefficient *= 4;
    for_each_slot(term, [&](Slot& slot) { slot = slot == summed ? other : slot; });
  }
  std::map<int, int> numbers;
  for_each_slot(term, [&](Slot& slot) {
    if (is_dummy(slot)) slot.number = numbers.emplace(slot.number, numbers.size()).first->second;
  });
}

}  // namespace

std::span<int> lorentz_indices(Tensor& tensor) {
  if (tensor.is("Metric", 2) || tensor.is("Epsilon", 4)) return tensor.indices;
  return std::span(tensor.indices).first(tensor.is("P", 2) || tensor.is("Gamma", 3) ? 1 : 0);
}

std::vector<ScaledTerm> contracted(TensorProduct product, const IncomingLegs& legs,
                                   OpenIndices open, FreshIndices& fresh) {
  require_indices_of(open == OpenIndices::none ? IncomingLegs{} : legs, product.tensors);
  LorentzTerm common;
  std::vector<Tensor> matrices;
  for (Tensor& tensor : product.tensors) {
    if (is_dirac_matrix(tensor)) {
      matrices.push_back(std::move(tensor));
    } else {
      multiply_by(common, tensor, legs);
    }
  }
  const DiracProduct dirac = multiplied(std::move(matrices), fresh);
  for (const DiracString& string : dirac.strings) multiply_by(common, string, legs);
  std::vector<ScaledTerm> terms;
  for (const TensorProduct& trace : dirac.factor) {
    LorentzTerm term = common;
    for (const Tensor& tensor : trace.tensors) multiply_by(term, tensor, legs);
    sum_indices(term);
    terms.push_back({product.factor * trace.factor, std::move(term),
                     std::ranges::any_of(dirac.strings, &DiracString::had_lone_c)});
  }
  return terms;
}

}  // namespace helicheck::ufo
