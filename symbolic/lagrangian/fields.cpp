#include "symbolic/lagrangian/fields.h"

namespace helicheck::fields {
namespace {

using GiNaC::ex;

const ex& point() {
  static const ex x = GiNaC::realsymbol("x");
  return x;
}

const ex& direction() {
  static const ex index = GiNaC::realsymbol("direction");
  return index;
}

ex field_conjugate(const ex& particle, const ex& antiparticle, const ex& colour, const ex& mu,
                   const ex& nu, const ex& at) {
  return field(antiparticle, particle, colour, mu, nu, at);
}

ex field_derivative(const ex& particle, const ex& antiparticle, const ex& colour, const ex& mu,
                    const ex& nu, const ex& /*at*/, unsigned /*argument*/) {
  return field(particle, antiparticle, colour, mu, nu, direction());
}

ex su3_t_conjugate(const ex& a, const ex& i, const ex& j) { return su3_t(a, j, i); }

}  // namespace

REGISTER_FUNCTION(field, conjugate_func(field_conjugate).derivative_func(field_derivative))
REGISTER_FUNCTION(flat_metric, dummy())
REGISTER_FUNCTION(dirac_gamma, dummy())
REGISTER_FUNCTION(projector, dummy())
REGISTER_FUNCTION(su3_t, conjugate_func(su3_t_conjugate))
REGISTER_FUNCTION(su3_f, dummy())

ex field_of(const Model& model, std::string_view particle, int colour, int mu, int nu) {
  const int position = model.particle_named(particle);
  const bool coloured = model.particles[position].colour != 1;
  return field(position, model.antiparticle(position), coloured ? colour : no_index, mu, nu,
               point());
}

ex partial(int mu, const ex& expression) {
  return expression.diff(GiNaC::ex_to<GiNaC::symbol>(point()))
      .subs(direction() == mu, GiNaC::subs_options::no_pattern);
}

}  // namespace helicheck::fields
