#include "numeric/currents/helicity_filter.h"

#include <stdexcept>

#include "model/process.h"

namespace helicheck {
namespace {

using RotationAxis = std::array<Value, 3>;
/// A wave as a list of its components. A vector index is the more significant one.
using FlatWave = std::vector<ComplexValue>;

/// Lagrange's interpolation, with the highest power first.
std::vector<Rational> filter_polynomial(const std::vector<int>& all, const std::vector<int>& kept) {
  std::vector<Rational> sum(all.size());
  for (const int state : kept) {
    std::vector<Rational> product{1};
    for (const int other : all) {
      if (other == state) continue;
      product.emplace_back(0);
      for (std::size_t k = product.size() - 1; k > 0; --k) product[k] -= other * product[k - 1];
      for (Rational& coefficient : product) coefficient /= state - other;
    }
    for (std::size_t k = 0; k < sum.size(); ++k) sum[k] += product[k];
  }
  return sum;
}

/// Adds 2 i (axis x a), where a has its components `stride` apart from `first` on.
void add_vector_helicity(std::vector<ComplexSum>& sums, const RotationAxis& axis,
                         const FlatWave& wave, int first, int stride) {
  const auto at = [&](int k) { return first + stride * (1 + k % 3); };
  for (int k = 0; k < 3; ++k) {
    sums[at(k)]
        .add({0, axis[(k + 1) % 3].scaled(2)}, wave[at(k + 2)])
        .add({0, axis[(k + 2) % 3].scaled(-2)}, wave[at(k + 1)]);
  }
}

/// Adds (sigma . axis) chi, for the two-spinor at `first`.
void add_spinor_helicity(std::vector<ComplexSum>& sums, const RotationAxis& axis,
                         const FlatWave& wave, int first) {
  sums[first].add(axis[2], wave[first]).add({axis[0], -axis[1]}, wave[first + 1]);
  sums[first + 1].add({axis[0], axis[1]}, wave[first]).add(-axis[2], wave[first + 1]);
}

/// Adds 2 H times the wave: the helicities of its indices add up.
void add_helicity(std::vector<ComplexSum>& sums, const RotationAxis& axis, Spin spin,
                  const FlatWave& wave) {
  const int size = static_cast<int>(wave.size());
  for (int first = 0; is_half_integer(spin) && first < size; first += 2)
    add_spinor_helicity(sums, axis, wave, first);
  for (int first = 0; spin >= Spin::vector && first < size / 4; ++first)
    add_vector_helicity(sums, axis, wave, first, size / 4);
  for (int first = 0; spin == Spin::tensor && first < size; first += 4)
    add_vector_helicity(sums, axis, wave, first, 1);
}

/// Lists the components of a wave.
struct ComponentsOfWave {
  std::vector<ComplexValue*> list;

  void operator()(ComplexValue& z) { list.push_back(&z); }
  void operator()(DiracSpinor& psi) { each(psi); }
  void operator()(LorentzVector& a) { each(a.components); }
  void operator()(VectorSpinor& psi) { each(psi.spinors); }
  void operator()(TensorWave& h) { each(h.rows); }
  void operator()(TensorSource&) { throw std::logic_error("a source has no helicity"); }

  void each(auto& parts) {
    for (auto& part : parts) (*this)(part);
  }
};

}  // namespace

HelicityFilter::HelicityFilter(Recorder& recorder, Spin spin, const std::vector<int>& helicities,
                               const LorentzVector& q)
    : spin_(spin) {
  Sum size2;
  for (int k = 1; k < 4; ++k) size2.add(q[k].re, q[k].re);
  const Value over_size = 1 / sqrt(size2.take());
  axis_ = {q[1].re * over_size, q[2].re * over_size, q[3].re * over_size};
  for (const Rational& coefficient : filter_polynomial(all_helicities_of(spin), helicities))
    coefficients_.push_back(recorder.number(coefficient));
}

void HelicityFilter::apply(WaveComponents& wave) const {
  ComponentsOfWave components;
  std::visit(components, wave);
  FlatWave result(components.list.size(), Value(0));
  std::vector<ComplexSum> sums(result.size());
  for (const Value& coefficient : coefficients_) {
    add_helicity(sums, axis_, spin_, result);
    for (std::size_t k = 0; k < result.size(); ++k)
      result[k] = sums[k].add(coefficient, *components.list[k]).take();
  }
  for (std::size_t k = 0; k < result.size(); ++k) *components.list[k] = result[k];
}

}  // namespace helicheck
