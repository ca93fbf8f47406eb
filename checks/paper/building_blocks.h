#pragma once

#include "checks/paper/draws.h"
#include "numeric/blocks/recipe.h"
#include "numeric/blocks/vertex_functions.h"

/// The checks of the building blocks. The last function of each kind runs it on the blocks as they
/// are. The others take the thing to be judged, which for the errata is a formula as printed.
namespace helicheck::blocks {

// spinor_checks.cpp

/// vbar v/2m is to be `v_norm`.
CheckResult check_spinor_norm(int v_norm, Draws& draws);
/// The spin vector of v is to be `v_spin` times that of u.
CheckResult check_spin_condition(int v_spin, Draws& draws);
Results check_spinors(Draws& draws);

using ZFormula = std::function<Number(const FermionLine<Mp>&, const FermionLine<Mp>&)>;

/// One entry of the table, such as "++-+".
CheckResult check_z(const ZFormula& formula, std::string_view helicities, Draws& draws);
Results check_spinor_products(Draws& draws);

// propagator_checks.cpp

CheckResult check_fermion_cut(const Line<Mp>& cut, const FourVector<Mp>& p, const Mp& mass,
                              const Draws& draws);
/// Of a vector or a tensor.
CheckResult check_boson_cut(std::string name, const Line<Mp>& cut, const FourVector<Mp>& p,
                            const Number& inverse_mass2, const Draws& draws);
/// With m^2 + `sign` i m Gamma for m^2, the cut propagator is to invert the field equation.
CheckResult check_complex_mass(int sign, Draws& draws);
Results check_cut_propagators(Draws& draws);

// polarisation_checks.cpp

/// `column` and `row` are the states of one fermion, or of one antifermion with the opposite mass.
Results check_fermion_states(const Line<Mp>& column, const Line<Mp>& row, const FourVector<Mp>& p,
                             const Mp& mass, bool is_antifermion, const Draws& draws);
/// `in` and `out` are the states of one vector or tensor, incoming and outgoing.
Results check_boson_states(const std::string& name, const Line<Mp>& in, const Line<Mp>& out,
                           const FourVector<Mp>& p, const Mp& mass, const Draws& draws);
/// The sum of the products of the states of `a` and `b` is to be the polarisation sum.
CheckResult check_polarisation_sum(const std::string& name, const Line<Mp>& a, const Line<Mp>& b,
                                   bool conjugate_b, const FourVector<Mp>& p, const Mp& mass,
                                   const Draws& draws);
Results check_polarisations(Draws& draws);

// vertex_checks.cpp

using VertexFormula = std::function<Numbers(const Term&, const VertexLegs<Mp>&, Values&)>;

/// Against the rules of the model with the same particles, off shell.
CheckResult check_vertex(const Model& model, const HandVertex& vertex, Draws& draws,
                         const VertexFormula& formula = vertex_function<Mp>);
/// A form of VVT is to be conserved by the field equation of a massive vector.
CheckResult check_vvt_conservation(Function function, Draws& draws);
/// A form of VVT or VVGS is to be the plain one plus the vertex of -(div A)^2/2.
CheckResult check_gauge_fixing_term(Function gauge_fixed, Function plain, Draws& draws);
/// Also that neither the list nor the model has a vertex that the other lacks.
Results check_vertices(const Model& model, const std::vector<HandVertex>& vertices, Draws& draws);

// amplitude_checks.cpp

/// Another recipe is to give the |M|^2 of the usual one, at a random point.
CheckResult check_recipe(std::string name, const Model& model, std::string_view process,
                         const Recipe& recipe, Draws& draws);
/// With the printed VVT for the vectors named.
Recipe gauge_fixed_recipe(const Model& model, const std::vector<std::string>& vectors);
Results check_external_vectors(Draws& draws);
Results check_gauge_fixing(Draws& draws);
Results check_numerator_terms(Draws& draws);

// tower_checks.cpp

/// D/i as a function of p^2, for the given parameters.
using TowerFormula = std::function<Number(TowerSum, const Parameters&, const Mp&)>;

Number tower_sum(TowerSum sum, const Parameters& parameters, const Mp& p2);

/// M_S and M_D are to describe the same tower.
CheckResult check_fundamental_scale(const Parameters& parameters, const Draws& draws);
Results check_towers(const Parameters& parameters, Draws& draws,
                     const TowerFormula& formula = tower_sum);

}  // namespace helicheck::blocks
