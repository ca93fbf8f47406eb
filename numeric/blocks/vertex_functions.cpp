#include "numeric/blocks/vertex_functions.h"

#include <optional>
#include <variant>

namespace helicheck::blocks {
namespace {

/// A vector or a fermion current, by its place among the Products.
struct Factor {
  int place = 0;
};

/// Products of the vectors and fermion currents at one vertex, each computed once. This is the
/// paper's rule for cutting a line: Z becomes X, and X a scalar product.
template <Real R>
class Products {
 public:
  Factor add(const Vector<R>& vector) { return append(&vector); }
  Factor add(const FermionLine<R>& line) { return append(line); }

  const FermionLine<R>& line(Factor a) const { return std::get<FermionLine<R>>(factors_[a.place]); }

  const Complex<R>& operator()(Factor a, Factor b) {
    const auto [low, high] = std::minmax(a.place, b.place);
    std::optional<Complex<R>>& known = known_[high][low];
    if (!known) {
      known = std::visit([](const auto& x, const auto& y) { return product(x, y); }, factors_[low],
                         factors_[high]);
    }
    return *known;
  }

 private:
  using Cut = const Vector<R>*;
  using Uncut = FermionLine<R>;

  static Complex<R> product(Cut a, Cut b) { return dot(a->components, b->components); }
  static Complex<R> product(const Uncut& a, Cut b) { return X(a, *b); }
  static Complex<R> product(Cut a, const Uncut& b) { return X(b, *a); }
  static Complex<R> product(const Uncut& a, const Uncut& b) { return Z(a, b); }

  Factor append(const auto& factor) {
    factors_.emplace_back(factor);
    known_.emplace_back(factors_.size());
    return {static_cast<int>(factors_.size()) - 1};
  }

  std::vector<std::variant<Cut, Uncut>> factors_;
  std::vector<std::vector<std::optional<Complex<R>>>> known_;
};

/// [Gleisberg:2003] appendix A, and the functions that it leaves out. Momenta are incoming.
template <Real R>
struct Appendix {
  using Number = Complex<R>;

  Products<R> dot;
  R m;
  /// By leg. The barred spinor is leg 0.
  std::vector<Factor> p;
  /// The fermion line, if there is one, and then the vector bosons.
  std::array<Factor, 4> current;
  /// The two polarisation vectors of the graviton.
  Factor lambda;
  Factor kappa;

  Number Y0() { return Y(dot.line(current[0])); }
  const Number& X(int i, Factor vector) { return dot(current[i], vector); }
  const Number& Z(int i, int j) { return dot(current[i], current[j]); }
  const Number& trace() { return dot(lambda, kappa); }

  /// Two vectors in the two indices of the graviton.
  Number both(Factor a, Factor b) {
    return dot(a, lambda) * dot(b, kappa) + dot(b, lambda) * dot(a, kappa);
  }
  /// What Z(i, j) becomes in the energy-momentum tensor.
  Number C(int i, int j) { return both(current[i], current[j]) - trace() * Z(i, j); }

  /// The paper has k0 - k0', which would need outgoing momenta: see docs/misprints.md.
  Number kinetic() { return X(0, p[1]) - X(0, p[0]); }

  Number fft() {
    return both(current[0], p[1]) - both(current[0], p[0]) -
           2 * trace() * (kinetic() - R(2) * m * Y0());
  }

  Number ffgs() { return kinetic() - R(8) / R(3) * m * Y0(); }

  Number ffvt() { return both(current[0], current[1]) - 2 * trace() * Z(0, 1); }

  /// x0 and x1 are X01 + X00 and X10 + X11 in the paper, and X01 and X10 without gauge fixing.
  Number vvt(const Number& x0, const Number& x1) {
    return (m * m + dot(p[0], p[1])) * C(0, 1) + x0 * x1 * trace() + Z(0, 1) * both(p[0], p[1]) -
           x0 * both(current[1], p[0]) - x1 * both(current[0], p[1]);
  }

  Number vvgs() { return m * m * Z(0, 1); }

  Number sst() { return (m * m + dot(p[0], p[1])) * trace() - both(p[0], p[1]); }

  Number ssgs() { return R(-2) * m * m - dot(p[0], p[1]); }

  Number vvv(int i, int j, int k) { return Z(i, j) * (X(k, p[i]) - X(k, p[j])); }

  /// VVVT is the sum of this over the cyclic orders.
  Number A(int i, int j, int k) {
    return C(i, j) * (X(k, p[i]) - X(k, p[j])) +
           Z(i, j) * (both(current[k], p[i]) - both(current[k], p[j]));
  }

  /// Z(i, k) Z(j, l) in the energy-momentum tensor.
  Number CC(int i, int k, int j, int l) {
    return C(i, k) * Z(j, l) + Z(i, k) * both(current[j], current[l]);
  }

  /// The part of a vertex of three or four vectors that goes with f(i, j, k) or f(i, j, .)
  /// f(k, l, .).
  Number ordered(Function function, const Ordering& ordering) {
    const auto [i, j, k, l] = ordering;
    if (function == Function::vvv) return vvv(i, j, k);
    if (function == Function::vvvt) return A(i, j, k);
    if (function == Function::vvvv) return Z(i, k) * Z(j, l) - Z(i, l) * Z(j, k);
    return CC(i, k, j, l) - CC(i, l, j, k);
  }

  Number operator()(const Term& term) {
    // clang-format off
    switch (term.function) {
      case Function::sss: return 1;
      case Function::ffs: return Y0();
      case Function::ffv:
      case Function::vvs: return Z(0, 1);
      case Function::fft: return fft();
      case Function::vvt: return vvt(X(0, p[1]), X(1, p[0]));
      case Function::sst: return sst();
      case Function::ffvt: return ffvt();
      case Function::ffst: return trace() * Y0();
      case Function::vvst: return C(0, 1);
      case Function::ssst: return trace();
      case Function::ffgs: return ffgs();
      case Function::vvgs: return vvgs();
      case Function::ssgs: return ssgs();
      case Function::vvt_gauge_fixed: return vvt(X(0, p[1]) + X(0, p[0]), X(1, p[0]) + X(1, p[1]));
      case Function::vvgs_gauge_fixed: return vvgs() + X(0, p[0]) * X(1, p[2]) + X(0, p[2]) * X(1, p[1]);
      case Function::vvv:
      case Function::vvvt:
      case Function::vvvv:
      case Function::vvvvt: break;
    }
    // clang-format on
    Number sum;
    for (const Ordering& ordering : term.orderings) sum += ordered(term.function, ordering);
    return sum;
  }
};

/// Runs the appendix over the modes of the legs.
template <Real R>
class Tabulation {
 public:
  Tabulation(const Term& term, const VertexLegs<R>& legs, Values& values) : term_(term) {
    const auto constant = [&](const Expr& expr) { return rounded<R>(values.real(expr)); };
    appendix_.m = constant(term.mass);
    for (const VertexLeg<R>& leg : legs) appendix_.p.push_back(appendix_.dot.add(leg.momentum));
    const bool has_fermions = !legs[0].modes.spinors.empty() && legs[0].modes.pairs.empty();
    if (has_fermions) {
      add_fermions(legs[0].modes, legs[1].modes, {constant(term.left), constant(term.right)});
    }
    for (std::size_t leg = has_fermions ? 2 : 0; leg < legs.size(); ++leg) {
      add_boson(legs[leg].modes);
    }
  }

  ModeTable<R> table() {
    fill(0);
    return std::move(table_);
  }

 private:
  void add_fermions(const Modes<R>& bars, const Modes<R>& kets, const Chiral<R>& couplings) {
    std::vector<Factor>& lines = currents_.emplace_back();
    for (const Spinor<R>& bar : bars.spinors) {
      for (const Spinor<R>& ket : kets.spinors) {
        lines.push_back(appendix_.dot.add(FermionLine<R>{bar, ket, couplings}));
      }
    }
  }

  void add_boson(const Modes<R>& modes) {
    std::vector<Factor> vectors;
    vectors.reserve(modes.size());
    for (const Vector<R>& vector : modes.vectors) vectors.push_back(appendix_.dot.add(vector));
    const bool is_tensor = !vectors.empty() && !modes.pairs.empty();
    for (const auto [first, second] : modes.pairs) {
      if (is_tensor) {
        tensors_.push_back({vectors[first], vectors[second]});
      } else {
        vectors.push_back(
            appendix_.dot.add(FermionLine<R>{modes.spinors[first], modes.spinors[second]}));
      }
    }
    if (!is_tensor && !vectors.empty()) currents_.push_back(std::move(vectors));
  }

  void fill(std::size_t current) {
    if (current < currents_.size()) {
      for (const Factor mode : currents_[current]) {
        appendix_.current[current] = mode;
        fill(current + 1);
      }
      return;
    }
    if (tensors_.empty()) table_.push_back(appendix_(term_));
    for (const auto& [lambda, kappa] : tensors_) {
      appendix_.lambda = lambda;
      appendix_.kappa = kappa;
      table_.push_back(appendix_(term_));
    }
  }

  const Term& term_;
  Appendix<R> appendix_;
  std::vector<std::vector<Factor>> currents_;
  std::vector<std::array<Factor, 2>> tensors_;
  ModeTable<R> table_;
};

}  // namespace

template <Real R>
ModeTable<R> vertex_function(const Term& term, const VertexLegs<R>& legs, Values& values) {
  return Tabulation<R>(term, legs, values).table();
}

#define INSTANTIATE(R) \
  template ModeTable<R> vertex_function(const Term&, const VertexLegs<R>&, Values&);
HELICHECK_FOR_EACH_REAL(INSTANTIATE)
#undef INSTANTIATE

}  // namespace helicheck::blocks
