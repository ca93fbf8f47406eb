#include <doctest/doctest.h>

#include "base/text.h"
#include "checks/lagrangian/lagrangian_checks.h"
#include "tests/lagrangian/theories.h"
#include "tests/support/program.h"

namespace helicheck::test {
namespace {

/// One line for each.
std::string failures_among(const std::vector<CheckResult>& results) {
  std::string text;
  for (const CheckResult& result : results) {
    if (result.status == Status::fail) text += full_name(result) + ": " + result.detail + '\n';
  }
  CHECK_FALSE(results.empty());
  return text;
}

std::string gauge_failures(const std::string& text) {
  const lag::Theory theory = theory_of(text);
  std::string failures;
  for (int group = 0; group < std::ssize(theory.groups); ++group)
    failures += failures_among(check_gauge_invariance(theory, group, {}));
  return failures;
}

std::string free_failures(const std::string& text) {
  return failures_among(check_free_lagrangian(theory_of(text), {}));
}

const std::string singlet_mixing = R"(include sm
scalar h2: mass m2 = 300
input th = 0.2
input vs = 500 GeV
change H = (0, (v + cos(th) h - sin(th) h2)/sqrt(2))
field S = vs + sin(th) h + cos(th) h2
change lambdaH = (mh^2 cos(th)^2 + m2^2 sin(th)^2)/(2 v^2)
parameter ls = (mh^2 sin(th)^2 + m2^2 cos(th)^2)/(8 vs^2)
parameter lhs = (mh^2 - m2^2) sin(th) cos(th)/(2 v vs)
term kinetic(S) - ls (S^2 - vs^2)^2 - lhs (|H|^2 - v^2/2) (S^2 - vs^2)
)";

}  // namespace

TEST_CASE("a Lagrangian with mixing passes all its checks") {
  const lag::Theory theory = theory_of(singlet_mixing);
  CHECK(failures_among(check_hermiticity(theory, {})) == "");
  CHECK(failures_among(check_mass_dimension(theory)) == "");
  CHECK(free_failures(singlet_mixing) == "");
  CHECK(gauge_failures(singlet_mixing) == "");
}

TEST_CASE("hermiticity is not claimed for an array of zeros") {
  const std::vector<CheckResult> results = check_hermiticity(
      theory_of("fermion f\nscalar S\ninput y[2] = 0\nterm y[1] S bar(f) gamma5 f"), {});
  CHECK(results.back().status == Status::skip);
  CHECK(contains(results.back().detail, "terms with y "));
}

TEST_CASE("an exponent has no mass dimension") {
  CHECK(contains(failures_among(check_mass_dimension(
                     theory_of("scalar S\ninput m = 2 GeV\nparameter c = 2^m\nterm c S^4"))),
                 "do not fit"));
}

TEST_CASE("a term that is not hermitian fails, also if its coupling is zero") {
  const std::string start = "fermion f\nscalar S\ninput y = 0\nterm ";
  const auto failures = [&](const std::string& term) {
    return failures_among(check_hermiticity(theory_of(start + term), {}));
  };
  CHECK(contains(failures("y S bar(f) gamma5 f"), "t.lag:4"));
  CHECK(failures("i y S bar(f) gamma5 f") == "");
  CHECK(failures("i bar(f) slash(d) f") == "");
  CHECK(failures("i S bar(f) slash(d) f") != "");
}

TEST_CASE("a term that is not gauge invariant fails") {
  const std::string start =
      "include sm\nremove gauge_kinetic, fermion_kinetic, higgs_kinetic, potential, yukawa\n";
  CHECK(contains(gauge_failures(start + "term bar(Q) H uR + h.c."), "invariance under Y"));
  CHECK(contains(gauge_failures(start + "term |d[mu] H|^2"), "invariance under isospin"));
  CHECK(contains(gauge_failures(start + "term |d[mu] H|^2"), "invariance under Y"));
  CHECK(contains(gauge_failures(start + "term |H|^4\nterm h G[a, mu]^2"), "t.lag:4:6"));
  CHECK(contains(gauge_failures(start + "term h d[mu] conj(Wp[mu]) d[nu] Wp[nu]"), "under charge"));
  CHECK(gauge_failures(start + "term h |Wp[mu, nu]|^2 + h bar(t) slash(Z) t") == "");

  const std::string qed =
      "gauge U(1) X: field V, coupling g\nvector V: mass 5\nfermion f: X 2\n"
      "input g = 0.1\nterm kinetic(V) + i bar(f) slash(d) f";
  CHECK(gauge_failures(qed + " - 2 g bar(f) slash(V) f") == "");
  CHECK(gauge_failures(qed + " + 2 g bar(f) slash(V) f") != "");
}

TEST_CASE("a term of the wrong dimension fails") {
  const auto failures = [](const std::string& text) {
    return failures_among(check_mass_dimension(theory_of("scalar S: mass m = 1\n" + text)));
  };
  CHECK(contains(failures("term m S^2"), "dimension 3"));
  CHECK(contains(failures("input L = 1 TeV\nterm S^6/L"), "dimension 5"));
  CHECK(contains(failures("input k = 1\nterm k S^3\nterm k S^4"), "t.lag:4"));
  CHECK(contains(failures("parameter k = m + m^2\nterm S^4"), "do not fit"));
  CHECK(failures("input L = 1000\nterm S^6/L^2 + S^5/L + L S^3") == "");
}

TEST_CASE("tadpoles, kinetic terms and masses fail when they are wrong") {
  CHECK(contains(free_failures(replaced(singlet_mixing, "(S^2 - vs^2)^2", "(S^2 - 2 vs^2)^2")),
                 "no tadpole"));
  CHECK(contains(free_failures(replaced(singlet_mixing, "- lhs", "+ lhs")), "should not mix"));
  CHECK(contains(free_failures("scalar S: mass m = 3\nterm d[mu] S d[mu] S - m^2 S^2/2"),
                 "2.000000"));
  CHECK(contains(free_failures("majorana N: mass m = 3\nterm i/2 bar(N) slash(d) N - m bar(N) N"),
                 "m = 6"));
  CHECK(contains(free_failures("scalar S"), "has none"));
  CHECK(contains(
      free_failures("vector V\nvector U\nterm kinetic(V) + kinetic(U) + V[mu, nu] U[mu, nu]/9"),
      "mix in terms with derivatives"));
  CHECK(contains(free_failures("fermion f: mass 1\nterm i bar(f) slash(d) PL f - m_f bar(f) f"),
                 "canonical form"));
}

}  // namespace helicheck::test
