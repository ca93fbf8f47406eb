#include <doctest/doctest.h>

#include <algorithm>

#include "base/text.h"
#include "checks/lagrangian/rule_sums.h"
#include "tests/lagrangian/theories.h"
#include "tests/support/program.h"

namespace helicheck::test {
namespace {

/// The fields of the Standard Model without its terms, and a few more.
const std::string bare_fields = R"(include sm
remove gauge_kinetic, fermion_kinetic, higgs_kinetic, potential, yukawa
scalar S
vector V: mass 10
majorana N
fermion chi
scalar X: colour 3, Y 2/3
scalar six: colour 6, Y 4/3
)";

bool has_a_rule(const std::string& statements) {
  const Model model = derived_model(bare_fields + statements);
  const WorkingPrecision precision(40);
  Values values(model.parameters);
  return std::ranges::any_of(merged_rules(model.vertices), [&](const auto& entry) {
    return abs(rule_at_random(model, entry.second, values, 1)) >
           size_of_terms(entry.second, values) * power_of_ten(-30);
  });
}

/// Up to a total derivative, and not because both are zero.
void check_same_term(const std::string& a, const std::string& b, const std::string& before = "") {
  INFO(a, " = ", b);
  CHECK(has_a_rule(before + "\nterm " + a));
  CHECK_FALSE(has_a_rule(before + "\nterm " + a + "\nterm -(" + b + ")"));
}

/// `marked` has an @ where the message must point.
void check_mistake(const std::string& marked, const std::string& cause) {
  const std::string text = bare_fields + marked;
  const std::size_t at = text.find('@');
  const std::string place =
      "t.lag:" + std::to_string(1 + std::count(text.begin(), text.begin() + at, '\n')) + ':' +
      std::to_string(at - text.rfind('\n', at)) + ':';
  std::string message = "it was accepted";
  try {
    derived_model(replaced(text, "@", ""));
  } catch (const InputError& error) {
    message = error.what();
  }
  INFO(marked, "\n", message);
  CHECK(message.starts_with(place));
  CHECK(contains(message, cause));
}

}  // namespace

TEST_CASE("a Lagrangian obeys the Dirac algebra") {
  check_same_term("bar(chi) gamma[mu] gamma[nu] chi V[mu] Z[nu]",
                  "bar(chi) (eta[mu, nu] - i sigma[mu, nu]) chi V[mu] Z[nu]");
  check_same_term("bar(chi) sigma[mu, nu] gamma5 chi V[mu, nu]",
                  "-i bar(chi) sigma[mu, nu] chi dual(V[mu, nu])");
  check_same_term("bar(chi) gamma[mu] slash(V) gamma[mu] chi", "-2 bar(chi) slash(V) chi");
  check_same_term("bar(PL chi) slash(V) chi", "bar(chi) slash(V) (1 - gamma5)/2 chi");
  check_same_term("i S bar(N) PL chi + h.c.", "i S bar(N) PL chi - i S bar(chi) PR N");
}

TEST_CASE("a coupling with a step is not dropped for its value beside the step") {
  CHECK(has_a_rule("input n = -2\nterm (floor(n) + 3) S^4"));
}

TEST_CASE("charge conjugates and Majorana fermions flip as they should") {
  check_same_term("bar(C(chi)) slash(V) PL C(ve)", "-bar(ve) slash(V) PR chi");
  check_same_term("S bar(C(PL chi)) ve", "S bar(C(ve)) PL chi");
  check_same_term("bar(N) slash(V) gamma5 N", "-2 bar(N) slash(V) PL N");
  CHECK_FALSE(has_a_rule("term bar(N) slash(V) N + bar(N) sigma[mu, nu] N V[mu, nu]"));
}

TEST_CASE("four-fermion terms obey the Fierz identities") {
  check_same_term("(bar(chi) gamma[mu] PL ve) (bar(vm) gamma[mu] PL vt)",
                  "(bar(chi) gamma[mu] PL vt) (bar(vm) gamma[mu] PL ve)");
  check_same_term("(bar(chi) gamma[mu] PL chi) (bar(chi) gamma[mu] PR chi)",
                  "-2 (bar(chi) PR chi) (bar(chi) PL chi)");
  check_same_term("(bar(uR[3]) gamma[mu] T[a] uR[3])^2", "(bar(uR[3]) gamma[mu] uR[3])^2/3");
  check_same_term("(bar(L[1]) gamma[mu] tau[k] L[1])^2", "(bar(L[1]) gamma[mu] L[1])^2");
}

TEST_CASE("two covariant derivatives commute to the field strength") {
  const std::string commutator = "let com[mu, nu](F) = D[mu] D[nu] F - D[nu] D[mu] F\n";
  for (const std::string sign : {"+", "-"}) {
    const std::string before = commutator + "convention D = partial " + sign + " i g A";
    check_same_term("V[mu, nu] dagger(H) com[mu, nu](H)",
                    sign + "i/2 V[mu, nu] dagger(H) (gw tau[k] W[k, mu, nu] H + g1 B[mu, nu] H)",
                    before);
    check_same_term("V[mu, nu] dagger(six) com[mu, nu](six)",
                    sign +
                        "i V[mu, nu] (gs dagger(six) T[a] six G[a, mu, nu]"
                        " + 4/3 g1 B[mu, nu] |six|^2)",
                    before);
  }
  CHECK_FALSE(has_a_rule("term conj(X) T[a] X V[nu] D[mu] dual(G[a, mu, nu])"));
}

TEST_CASE("derivatives follow the product rule, to any order") {
  check_same_term("S^2 box(box(h))", "2 h box(d[mu] S d[mu] S + S box(S))");
  check_same_term("S bar(chi) (i slash(D) - mh) PL chi",
                  "i S bar(chi) gamma[mu] PL d[mu](chi) - mh S bar(chi) PL chi");
  check_same_term("V[mu] D[mu](|H|^2)", "V[mu] (dagger(H) D[mu] H + h.c.)");
}

TEST_CASE("indices that are left out follow the rules of matrices") {
  const std::string matrix = "input y = ((1, 2, 3), (4, 5, 6), (7, 8, 9))";
  check_same_term("bar(Q) y H dR", "y[p, r] bar(Q[p, j, m]) dR[r, m] H[j]", matrix);
  check_same_term("bar(dR) dagger(y) dagger(H) Q", "conj(bar(Q) y H dR)", matrix);
  check_same_term("bar(Q) tilde(H) uR", "bar(Q[p, j]) uR[p] eps[j, k] conj(H[k])");
  check_same_term("X bar(uR[1]) N", "bar(uR[1, m]) N X[m]");
  check_same_term("(bar(C(L[1])) i tau[2] H) (transpose(H) i tau[2] L[1])",
                  "-(v + h)^2/2 bar(C(ve)) PL ve");
  check_same_term("S (D[μ] H)† D[μ] H", "S |D[mu] H|^2");
}

TEST_CASE("a triplet is the same as a matrix and in Cartesian components") {
  check_same_term("kinetic(M)", "kinetic(Sigma)", R"(scalar Sp: charge 1
field M: isospin 3 = ((S/sqrt(2), Sp), (conj(Sp), -S/sqrt(2)))
field Sigma: isospin 3 = ((Sp + conj(Sp))/sqrt(2), i (Sp - conj(Sp))/sqrt(2), S))");
}

TEST_CASE("truncation drops higher orders and more legs") {
  const std::string small = "input x = 0.5: order NP\ntruncate NP 1, legs 4";
  check_same_term("((1 + x) S)^3 + S^5", "(1 + 3 x) S^3", small);
}

TEST_CASE("a unitary mixing leaves no neutral current between flavours") {
  const Model model = derived_model(R"(include sm
input th = 0.3
input phase = 1
change CKM = ((cos(th), exp(i phase) sin(th), 0), (-exp(-i phase) sin(th), cos(th), 0), (0, 0, 1)))");
  CHECK(model.vertices.size() == derived_model("include sm").vertices.size() + 4);
}

TEST_CASE("what cannot be derived is refused at its line and column") {
  check_mistake("term S V[@mu] h", "not a Lorentz scalar");
  check_mistake("term @S h chi", "not a Lorentz scalar");
  check_mistake("term S h @X", "colour 3 is free");
  check_mistake("term S V[mu] V[@mu] V[mu] V[mu]", "more than twice");
  check_mistake("term S X[m] X[@m]", "cannot be contracted");
  check_mistake("term S (V[mu] + @h) V[mu]", "open indices differ");
  check_mistake("term S chi @bar(chi)", "bar(...)");
  check_mistake("term S^2 @V", "needs 1 Lorentz index");
  check_mistake("term S^2/(@v + h)", "has a field");
  check_mistake("term @mh(S + h)^3", "not a function");
  check_mistake("term S^3 @lamda", "unknown name");
  check_mistake("term S^3 V[mu] @D[mu]", "no field follows");
  check_mistake("term bar(Q[@4]) H dR[1]", "cannot have the value 4");
  check_mistake("term @Yd bar(Q) H dR", "a matrix stands between");
  check_mistake("term (S^3 + \n  S^4@", "expected ')'");
  check_mistake("term S^3 @e^(i pi)", "exp(...)");
  check_mistake("@scaler P", "expected a keyword");
  check_mistake("scalar P: @mas 5", "did you mean 'mass'");
  check_mistake("scalar @h", "declared already");
  check_mistake("field P: isospin 2, Y 1/2 = @(S, h)", "electric charge");
  check_mistake("parameter @x = 2 y\nparameter y = x", "in terms of itself");
  check_mistake("let x = @x\nterm x S^3", "in terms of itself");
  check_mistake("input x = @sqrt(2)", "real decimal");
  check_mistake("include @missing.lag", "missing.lag");
}

TEST_CASE("what a paper would mean otherwise is refused") {
  check_mistake("term S^3/4@pi", "above or below the line");
  check_mistake("parameter x = gs^2/16 @π^2", "above or below the line");
  check_mistake("term 1/2@mh S^3", "above or below the line");
  check_same_term("1/4 * pi · 1/2 mh S^3", "pi mh S^3/8");
  check_mistake("term S @tr(G[mu, nu] G[mu, nu])", "tr needs a matrix");
  check_same_term("S tr((T[a] G[a, mu, nu])^2)", "S G[a, mu, nu]^2/2");
  check_mistake("term S bar(@e) e", "electron");
  check_mistake("term @S^3 + S bar(N) ve + h.c.", "would double it");
  check_same_term("(S^3 + S bar(N) ve) + h.c.", "2 S^3 + (S bar(N) ve + h.c.)");
  check_mistake("term @mass(H) S^3", "not a multiplet");
  check_mistake("term S^2 @V_mu", "square brackets");
  check_mistake("@convention D = partial + (-i) g A", "expected `convention");
  check_mistake("gauge U(1) U: field @A, coupling e", "gauge field of charge");
  check_mistake("gauge U(1) U: field V, coupling @gx", "unknown name");
  check_mistake("scalar @P: alias z", "two particles");
  check_mistake("parameter p = 2^3@^2", "needs brackets");
  check_mistake("scalar @P: name 25", "no number");
}

}  // namespace helicheck::test
