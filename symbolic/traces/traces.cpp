#include "symbolic/traces/traces.h"

#include <fmt/core.h>
#include <qd/dd_real.h>

#include "base/error.h"
#include "model/values.h"
#include "symbolic/algebra/determinant.h"
#include "symbolic/traces/form_factors.h"
#include "symbolic/traces/squared_amplitude.h"
#include "symbolic/traces/tower_sum.h"

namespace helicheck {

struct Traces::Prepared {
  ScalarProgram program;
  Parameters parameters;
  std::optional<TowerSum> tower;
  int incoming;
  /// A helicity is that in the rest frame of the process.
  bool needs_rest_frame;
};

namespace {

/// The inputs of a program at one point, in a floating-point type.
template <class R>
class FloatingPoint {
 public:
  FloatingPoint(const Parameters& parameters, std::optional<TowerSum> tower)
      : parameters_(parameters), tower_(tower), values_(parameters) {}

  void add_incoming(const FourVector<Mp>& p) {
    momenta_.emplace_back(narrow(p[0]), narrow(p[1]), narrow(p[2]), narrow(p[3]));
  }

  R input(const ScalarInput& input) {
    const auto p = [&](int k) { return momenta_[input.legs[k]]; };
    if (input.kind == ScalarInput::Kind::dot) return dot(p(0), p(1));
    if (input.kind == ScalarInput::Kind::epsilon) return determinant(p(0), p(1), p(2), p(3));
    const Complex<Mp> value = value_of(input.formula);
    return narrow(input.kind == ScalarInput::Kind::real_part ? value.re : value.im);
  }

  R reciprocal(const R& x) const { return R(1) / x; }

  Complex<R> tower(const R& p2) const {
    const Complex<Mp> sum = tower_sum(*tower_, parameters_, widen(p2));
    return {narrow(sum.re), narrow(sum.im)};
  }

  static Mp widen(const R& x) {
    if constexpr (std::is_same_v<R, dd_real>) {
      return Mp(x._hi()) + x._lo();
    } else {
      return Mp(x);
    }
  }

 private:
  Complex<Mp> value_of(const Expr& formula) {
    std::map<std::string, Mp> products;
    const Expr in_symbols = with_momentum_products(formula, [&](int i, int j) {
      const std::string name = fmt::format("p{}.p{}", i, j);
      products[name] = widen(dot(momenta_[i], momenta_[j]));
      return Expr::symbol(name);
    });
    if (products.empty()) return values_.of(formula);
    return evaluate(in_symbols, [&](const std::string& name) {
      return products.contains(name) ? products.at(name) : values_.of(Expr::symbol(name));
    });
  }

  static R narrow(const Mp& x) {
    if constexpr (std::is_same_v<R, Mp>) {
      return x;
    } else {
      const R leading(to_double(x));
      return leading + R(to_double(x - widen(leading)));
    }
  }

  const Parameters& parameters_;
  std::optional<TowerSum> tower_;
  Values values_;
  Momenta<R> momenta_;
};

void require_rest_frame(const Momenta<Mp>& momenta, int incoming) {
  FourVector<Mp> total;
  for (int leg = 0; leg < incoming; ++leg) total += momenta[leg];
  if (sqrt(spatial_dot(total, total)) <= total[0] * power_of_ten(5 - WorkingPrecision::digits()))
    return;
  throw Unsupported(
      "traces take the helicity of a massive particle in the centre-of-mass frame, and these "
      "momenta "
      "are in another: use currents");
}

}  // namespace

Traces::Traces(const Model& model, const Process& process) {
  SquaredAmplitude squared(model, process, true);
  prepared_ = std::make_shared<const Prepared>(
      Prepared{squared.me2(squared.physical_sums()), model.parameters, model.tower,
               process.incoming, frame_dependent_particle(model, process).has_value()});
}

template <class R>
Mp Traces::me2_in(const Momenta<Mp>& momenta) const {
  if (prepared_->needs_rest_frame) require_rest_frame(momenta, prepared_->incoming);
  FloatingPoint<R> numbers(prepared_->parameters, prepared_->tower);
  for (int leg = 0; const FourVector<Mp>& p : momenta) {
    numbers.add_incoming(leg++ < prepared_->incoming ? p : -p);
  }
  return FloatingPoint<R>::widen(prepared_->program.run(numbers)[0]);
}

template Mp Traces::me2_in<float>(const Momenta<Mp>&) const;
template Mp Traces::me2_in<double>(const Momenta<Mp>&) const;
template Mp Traces::me2_in<dd_real>(const Momenta<Mp>&) const;
template Mp Traces::me2_in<Mp>(const Momenta<Mp>&) const;

Mp Traces::me2(const Momenta<Mp>& momenta) const { return me2_in<Mp>(momenta); }

}  // namespace helicheck
