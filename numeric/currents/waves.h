#pragma once

#include <deque>
#include <unordered_map>

#include "model/model.h"
#include "numeric/currents/dirac.h"

namespace helicheck {

/// The components of a wave function or current, whatever its spin.
struct Components {
  /// The value of a scalar. Of a spin-2 wave its trace, which is often known to be zero; of an
  /// amputated spin-2 current the coefficient of a further term g^{mu nu}.
  ComplexValue scalar = 0;
  /// None for a scalar, one for a spinor or vector, and the four rows of a symmetric tensor.
  std::vector<Quad> quads = {};
};

/// Components whose quads stand in a WaveStore, one after the other.
struct Wave {
  ComplexValue scalar = 0;
  int first_quad = 0;
  bool is_zero = true;
};

/// Numbers the vectors and spinors of a recording, and remembers what was computed from them.
class WaveStore {
 public:
  WaveStore();

  /// The unit vector along mu.
  static int axis(int mu) { return mu; }

  int add(const Quad& quad);
  Wave add(const Components& components);
  const Quad& operator[](int quad) const { return quads_[quad]; }

  void declare_orthogonal(int a, int b);

  ComplexValue dot(int a, int b);
  /// T^{mu nu} a_nu
  int contracted(const Wave& tensor, int a);
  int projected(int spinor, Chirality chirality);
  int slashed(int a, int spinor, SpinorSide side);
  int current(int row, int column);

  /// The full contraction of a wave with an amputated current, added to `sum`.
  void add_closure(ComplexSum& sum, const ComplexValue& factor, Spin spin, const Wave& wave,
                   const Wave& amputated) const;

 private:
  enum class Derivation : std::uint8_t { contracted, projected, slashed, current };

  template <class Compute>
  int derived(Derivation how, int a, int b, const Compute& compute);

  std::deque<Quad> quads_;
  std::unordered_map<std::uint64_t, ComplexValue> dots_;
  std::unordered_map<std::uint64_t, int> derived_;
};

}  // namespace helicheck
