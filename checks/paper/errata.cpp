#include "checks/paper/errata.h"

#include <fmt/core.h>

#include <algorithm>

#include "analysis/model_loader.h"
#include "checks/compare.h"
#include "checks/paper/block_checks.h"
#include "checks/paper/building_blocks.h"
#include "model/built_in.h"
#include "model/formula_parser.h"

namespace helicheck::blocks {
namespace {

using FermionPair = const FermionLine<Mp>&;

Number printed_z_pppm(FermionPair a, FermionPair b) {
  return 2 * a.ket.eta * a.c.right *
         (S(1, a.bar, b.ket) * b.bar.mu * b.c.left + S(1, a.bar, b.bar) * b.ket.mu * b.c.right);
}

Number printed_z_ppmp(FermionPair a, FermionPair b) {
  return 2 * a.bar.eta * a.c.right *
         (S(-1, b.bar, a.ket) * b.ket.mu * b.c.left + S(-1, b.ket, a.ket) * b.bar.mu * b.c.right);
}

Number printed_z_pmpp(FermionPair a, FermionPair b) {
  return 2 * b.ket.eta * b.c.right *
         (S(1, a.bar, b.bar) * a.ket.mu * a.c.right + S(1, a.ket, b.bar) * a.bar.mu * a.c.left);
}

Numbers printed_ssgs(const Term& term, const VertexLegs<Mp>& legs, Values& values) {
  const Number m = values.of(term.mass);
  return {-2 * m * m + dot(legs[0].momentum.components, legs[1].momentum.components)};
}

/// FFT or FFGS, where the paper's shorthands give the barred spinor the momentum k0.
Numbers printed_fermion_function(const Term& term, const VertexLegs<Mp>& legs, Values& values) {
  const Vector<Mp>& k0 = legs[0].momentum;
  const Vector<Mp>& k0_prime = legs[1].momentum;
  const ExplicitVector difference = k0.components - k0_prime.components;
  const Number m = values.of(term.mass);
  Numbers table;
  for (const Spinor<Mp>& bar : legs[0].modes.spinors) {
    for (const Spinor<Mp>& ket : legs[1].modes.spinors) {
      const FermionLine<Mp> line{bar, ket};
      const Number kinetic = X(line, k0) - X(line, k0_prime);
      if (term.function == Function::ffgs) {
        table.push_back(kinetic - 8 * m * Y(line) / 3);
        continue;
      }
      const Vector<Mp>& lambda = legs[2].modes.vectors[0];
      const Vector<Mp>& kappa = legs[2].modes.vectors[1];
      table.push_back(X(line, lambda) * dot(difference, kappa.components) +
                      X(line, kappa) * dot(difference, lambda.components) -
                      2 * dot(lambda.components, kappa.components) * (kinetic - 2 * m * Y(line)));
    }
  }
  return table;
}

Erratum z_entry(const std::string& helicities, std::string printed, std::string corrected,
                const ZFormula& formula) {
  return {"Z table, " + helicities, std::move(printed), std::move(corrected), "explicit matrices",
          [=](Form form, Draws& draws) {
            return check_z(form == Form::printed ? formula : Z<Mp>, helicities, draws);
          }};
}

/// A check that takes a sign, which is printed as +1 and should be -1.
auto with_sign(CheckResult (*check)(int, Draws&)) {
  return [check](Form form, Draws& draws) { return check(form == Form::printed ? 1 : -1, draws); };
}

/// The vertex of these particles in `add`, against the derived rule.
auto of_vertex(const std::string& particles, const VertexFormula& printed) {
  return [=](Form form, Draws& draws) {
    const Model model = load_model({.name = "add"});
    const std::vector<HandVertex> vertices = hand_written_vertices(model);
    const HandVertex& vertex = *std::ranges::find(
        vertices, particles, [&](const HandVertex& v) { return model.names_of(v.particles); });
    return check_vertex(model, vertex, draws,
                        form == Form::printed ? printed : vertex_function<Mp>);
  };
}

Numbers printed_vvvt(Term term, const VertexLegs<Mp>& legs, Values& values) {
  term.orderings = {{0, 1, 2}, {1, 2, 0}, {2, 1, 0}};
  return vertex_function(term, legs, values);
}

Numbers printed_vvgs(Term term, const VertexLegs<Mp>& legs, Values& values) {
  term.function = Function::vvgs_gauge_fixed;
  return vertex_function(term, legs, values);
}

CheckResult vvt_of_massive_vectors(Form form, Draws& draws) {
  return check_vvt_conservation(form == Form::printed ? Function::vvt_gauge_fixed : Function::vvt,
                                draws);
}

CheckResult spin_2_completeness(Form form, Draws& draws) {
  const Mp mass = draws.mass();
  const FourVector<Mp> p = draws.on_shell(mass);
  const Line<Mp> tensors = Lines(draws.basis).tensor(p, mass, Direction::incoming);
  return check_polarisation_sum("spin 2", tensors, tensors, form == Form::corrected, p, mass,
                                draws);
}

CheckResult ms_from_md(Form form, Draws& draws) {
  Parameters parameters = built_in_fields({.name = "add", .settings = {{"md", ""}}}).parameters;
  if (form == Form::printed) {
    parameters.set("ms", parse_formula("2*sqrt(pi)*gamma(n/2)^(1/(n + 2))*md", "M_S"));
  }
  return check_fundamental_scale(parameters, draws);
}

std::vector<Erratum> errata() {
  const std::string matrices = "explicit matrices";
  const std::string rule = "the derived rule";
  return {
      {"spin of v", "the spin vector s of u", "-s", matrices, with_sign(check_spin_condition)},
      {"spinor norm", "vbar v/2m = +1", "vbar v/2m = -1", matrices, with_sign(check_spinor_norm)},
      {"complex mass", "m^2 + i m Gamma", "m^2 - i m Gamma", "the field equation",
       with_sign(check_complex_mass)},
      {"spin-2 completeness", "sum eps eps = B", "sum eps eps* = B", "explicit tensors",
       spin_2_completeness},
      z_entry("+++-", "S(+;p1,p3) mu4", "S(+;p3,p1) mu4", printed_z_pppm),
      z_entry("++-+", "S(-;p4,p2) mu3", "S(-;p2,p4) mu3", printed_z_ppmp),
      z_entry("+-++", "S(+;p2,p3) mu1", "S(+;p3,p2) mu1", printed_z_pmpp),
      {"M_S and M_D", "M_S = 2 sqrt(pi) Gamma(n/2)^(1/(n+2)) M_D",
       "M_S^(n+2) = 4 pi^(1-n/2) Gamma(n/2) M_D^(n+2)", "the size of the torus", ms_from_md},
      {"FFT", "k0 - k0'", "k0' - k0", rule, of_vertex("t~ t grav", printed_fermion_function)},
      {"FFGS", "k0 - k0'", "k0' - k0", rule, of_vertex("t~ t phi", printed_fermion_function)},
      {"VVT of W and Z", "with xi = 1 terms", "without them", "conservation of T",
       vvt_of_massive_vectors},
      {"VVGS of W and Z", "with xi = 1 terms", "without them", rule,
       of_vertex("z z phi", printed_vvgs)},
      {"SSGS", "-2 m^2 + p0.p1", "-2 m^2 - p0.p1", rule, of_vertex("h h phi", printed_ssgs)},
      {"VVVT", "A012 + A120 + A210", "A012 + A120 + A201", rule,
       of_vertex("g g g grav", printed_vvvt)},
  };
}

std::string verdict(const CheckResult& result) {
  if (result.status == Status::skip || !result.digits) return "not compared: " + result.detail;
  return fmt::format("{}, {:.1f} digits", result.status == Status::pass ? "holds" : "fails",
                     *result.digits);
}

}  // namespace

CheckResult demonstrate(const Erratum& erratum, const Draws& draws) {
  const auto attempt = [&](Form form) {
    Draws same_draws = draws;
    return erratum.check(form, same_draws);
  };
  const CheckResult printed = attempt(Form::printed);
  const CheckResult corrected = attempt(Form::corrected);
  const bool shown = printed.status == Status::fail && corrected.status == Status::pass;
  return {.name = "misprint",
          .subject = erratum.place,
          .status = shown ? Status::pass : Status::fail,
          .digits = corrected.digits,
          .detail = fmt::format("printed: {} ({}); corrected: {} ({}); against {}", erratum.printed,
                                verdict(printed), erratum.corrected, verdict(corrected),
                                erratum.witness)};
}

}  // namespace helicheck::blocks

namespace helicheck {

std::vector<CheckTask> errata_checks(const CheckOptions& options) {
  using namespace blocks;
  std::vector<CheckTask> tasks;
  for (const Erratum& erratum : errata()) {
    tasks.push_back(experiment_task("errata", erratum.place, options, [erratum](Draws& draws) {
      return Results{demonstrate(erratum, draws)};
    }));
    tasks.back().reproduce =
        fmt::format("helicheck check --errata --digits {} --seed {}", options.digits, options.seed);
  }
  return tasks;
}

}  // namespace helicheck
