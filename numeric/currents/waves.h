#pragma once

#include <deque>
#include <tuple>
#include <unordered_map>
#include <variant>

#include "numeric/currents/dirac.h"

/// What an external wave function or an off-shell current is made of, for one choice of spin states
/// and one colour component. A "wave" is either of them. A "source" is an amputated current: it has
/// no propagator yet.
namespace helicheck {

/// psi^mu of spin 3/2: a spinor for each upper index.
struct VectorSpinor {
  std::array<DiracSpinor, 4> spinors;
};

/// A symmetric h^{mu nu}.
struct TensorWave {
  std::array<LorentzVector, 4> rows;
  /// Kept apart, since it is often known to be zero where the rows give a rounding error.
  ComplexValue trace = 0;
};

/// T^{mu nu} = rows + metric_part g^{mu nu}. The second term drops out against a traceless wave.
struct TensorSource {
  std::array<LorentzVector, 4> rows;
  ComplexValue metric_part = 0;
};

/// By spin. Only at spin 2 does a source differ in kind from a wave.
using WaveComponents =
    std::variant<ComplexValue, DiracSpinor, LorentzVector, VectorSpinor, TensorWave, TensorSource>;

ComplexValue trace_of(const std::array<LorentzVector, 4>& rows);
/// With the metric part added to the rows.
TensorWave written_out(const TensorSource& source);
/// psi^mu a_mu
DiracSpinor contracted(const VectorSpinor& psi, const LorentzVector& a);

/// The place of a T in a WaveStore.
template <class T>
struct Stored {
  int position = -1;

  explicit operator bool() const { return position >= 0; }
  auto operator<=>(const Stored&) const = default;
};

using StoredVector = Stored<LorentzVector>;
using StoredSpinor = Stored<DiracSpinor>;

/// A wave whose components are all zero term by term, as by chirality.
struct VanishingWave {};

using StoredWave = std::variant<VanishingWave, Stored<ComplexValue>, StoredSpinor, StoredVector,
                                Stored<VectorSpinor>, Stored<TensorWave>, Stored<TensorSource>>;

inline bool vanishes(const StoredWave& wave) { return std::holds_alternative<VanishingWave>(wave); }

/// Holds the waves and momenta of a recording, and remembers the products that were made of them.
class WaveStore {
 public:
  WaveStore();

  /// The unit vector along mu.
  static StoredVector axis(int mu) { return {mu}; }

  template <class T>
  Stored<T> add(const T& value) {
    auto& list = std::get<std::deque<T>>(lists_);
    list.push_back(value);
    return {static_cast<int>(list.size()) - 1};
  }
  StoredWave add_wave(const WaveComponents& components);

  template <class T>
  const T& operator[](Stored<T> stored) const {
    return std::get<std::deque<T>>(lists_)[stored.position];
  }

  /// Makes dot(a, b) an exact zero.
  void declare_orthogonal(StoredVector a, StoredVector b);

  ComplexValue dot(StoredVector a, StoredVector b);
  /// h^{mu nu} a_nu
  StoredVector contracted(Stored<TensorWave> h, StoredVector a);
  /// psi^mu a_mu
  StoredSpinor contracted(Stored<VectorSpinor> psi, StoredVector a);
  StoredSpinor projected(StoredSpinor psi, Chirality chirality);
  StoredSpinor slashed(StoredVector a, StoredSpinor psi);
  StoredVector vector_current(StoredSpinor left, StoredSpinor right);

  /// Adds `factor` times the contraction of all indices of a wave with those of a source.
  void add_contraction(ComplexSum& sum, const ComplexValue& factor, const StoredWave& wave,
                       const StoredWave& source) const;

 private:
  /// Results by the positions of their two arguments.
  template <class T>
  using Memo = std::unordered_map<std::uint64_t, T>;

  std::tuple<std::deque<ComplexValue>, std::deque<DiracSpinor>, std::deque<LorentzVector>,
             std::deque<VectorSpinor>, std::deque<TensorWave>, std::deque<TensorSource>>
      lists_;
  Memo<ComplexValue> dots_;
  Memo<StoredVector> contracted_tensors_;
  Memo<StoredSpinor> contracted_vector_spinors_;
  Memo<StoredSpinor> projections_;
  Memo<StoredSpinor> slashes_;
  Memo<StoredVector> vector_currents_;
};

}  // namespace helicheck
