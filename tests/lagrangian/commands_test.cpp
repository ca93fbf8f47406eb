#include <doctest/doctest.h>

#include <filesystem>

#include "base/text.h"
#include "base/text_file.h"
#include "tests/lagrangian/theories.h"
#include "tests/support/physics.h"
#include "tests/support/program.h"

namespace helicheck::test {
namespace {

const std::string portal_theory = R"(include sm
scalar S: pdg 35, mass mS = 400
input Lambda = 2 TeV: card NEW 1
input cA = 0: card NEW 2, order NP
input cZ = 0: card NEW 3, order NP
term kinetic(S) + S/Lambda (cA A[mu, nu]^2 + cZ Z[mu, nu]^2) + cZ v Z[mu] Z[mu] h
)";

/// The command must find a difference.
std::string differences_from(const std::vector<std::string>& arguments) {
  const Outcome outcome = run_helicheck(arguments);
  INFO(outcome.out, outcome.err);
  CHECK(outcome.status == 1);
  return outcome.out;
}

}  // namespace

TEST_CASE("a file that includes a built-in model has its rules") {
  for (const std::string name : {"sm", "rs", "add"}) {
    const Model derived = derived_model("include " + name);
    const Model stored = load_general_model({name});
    REQUIRE(derived.vertices.size() == stored.vertices.size());
    for (std::size_t k = 0; k < stored.vertices.size(); ++k) {
      const Vertex& vertex = stored.vertices[k];
      CHECK((derived.vertices[k].particles == vertex.particles &&
             derived.vertices[k].terms.back().coupling == vertex.terms.back().coupling));
    }
  }
}

TEST_CASE("widths from a Lagrangian are those of the textbooks") {
  const Scratch folder;
  const std::string file = folder.write("widths.lag", R"(include sm
scalar S: mass mS = 400
scalar six: colour 6, Y 4/3, mass msix = 500
majorana N: mass mN = 50
input k = 0.001: order NP
term k S A[mu, nu] dual(A[mu, nu]) + k/2 S bar(N) N
term k K[m, j, l] conj(six[m]) bar(C(uR[1, j])) uR[1, l] + h.c.
)");
  for (const auto& [decay, width] : {std::pair("S > a a", "k^2*mS^3/(4*pi)"),
                                     std::pair("S > N N", "k^2*mS/(16*pi)*(1 - 4*mN^2/mS^2)^(3/2)"),
                                     std::pair("six > u u", "k^2*msix/(8*pi)")}) {
    output_of({"derive", decay, "--model", file, "--against", std::string("width = ") + width});
  }
}

TEST_CASE("gravity couples to terms with many derivatives so that its current is conserved" *
          doctest::test_suite("slow")) {
  const Scratch folder;
  const std::string file = folder.write("gravity.lag", R"(include graviton
gauge U(1) charge: field A, coupling e
input e = 0.3: order QED
input k = 0.01: order NP
vector A: pdg 22
vector V: mass 30
fermion f: charge 1, mass 10
term kinetic(A) + kinetic(V) + bar(f) (i slash(D) - m_f) f
term k bar(f) sigma[mu, nu] D[rho] D[mu] f D[nu] V[rho] + h.c.
term k bar(f) sigma[mu, nu] f dual(V[mu, nu])
)");
  const std::string report =
      output_of({"check", "f f~ > V grav", "--model", file, "--jobs", "1", "--json"});
  CHECK(contains(report, "spin-2"));
}

TEST_CASE("diff switches on the couplings of a Lagrangian, and names the one that is wrong" *
          doctest::test_suite("slow")) {
  const Scratch folder;
  const std::string theory = folder.write("theory.lag", portal_theory);
  const auto exported = [&](const std::string& name, const std::string& text) {
    output_of({"export", folder.path(name), "--model", folder.write(name + ".lag", text)});
    return folder.path(name);
  };
  CHECK(contains(output_of({"diff", theory, exported("same", portal_theory)}), "no difference"));

  const std::string found = differences_from(
      {"diff", theory, exported("slip", replaced(portal_theory, "cZ v", "3 cZ v"))});
  CHECK(contains(found, "z z h: "));
  CHECK(contains(found, " is 3 times "));
  CHECK(contains(found, "in the terms with cZ"));
  CHECK(contains(found, "1 difference;"));

  // The same where the coupling is on, and adds to a vertex of the Standard Model.
  const std::string on = replaced(portal_theory, "cZ = 0:", "cZ = 0.3:");
  CHECK(contains(differences_from({"diff", theory, exported("on", replaced(on, "cZ v", "3 cZ v"))}),
                 " is 3 times "));

  const std::string other = exported(
      "other", replaced(replaced(portal_theory, "cA = 0: card NEW 2", "gA = 0: card OLD 2"), "cA A",
                        "gA/4 A"));
  CHECK(contains(differences_from({"diff", theory, other}), "a a S: only in"));
  output_of({"diff", theory, other, "--map", "cA=gA/4"});
  output_of({"diff", theory, other, "--without", "NP"});
  check_refused({"diff", theory, other, "--map", "cA=gB"}, "gB");
}

TEST_CASE("every command warns of a Lagrangian whose rules would mislead") {
  const Scratch folder;
  const auto warnings = [&](const std::string& term) {
    const std::string file = folder.write(
        "w.lag", "scalar S: mass 5\nfermion f\nterm kinetic(S) + kinetic(f)\nterm " + term);
    return run_helicheck({"rules", "--model", file}).err;
  };
  CHECK(warnings("S bar(f) PL f + h.c.") == "");
  CHECK(contains(warnings("S bar(f) PL f"), "hermiticity"));
  CHECK(contains(warnings("(S + 1) bar(f) f"), "declared massless"));
}

TEST_CASE("a term that needs no metric has no vertex with a graviton") {
  const Scratch folder;
  const auto vertices = [&](const std::string& term) {
    const std::string text = "include graviton\nscalar S\nvector V\nterm " + term;
    return load_general_model({folder.write("axion.lag", text)}).vertices.size();
  };
  CHECK(vertices("S V[mu, nu] V[mu, nu]") == 2);
  CHECK(vertices("S V[mu, nu] dual(V[mu, nu])") == 1);
}

TEST_CASE("the export of a Lagrangian has its Goldstone bosons" * doctest::test_suite("slow")) {
  const Scratch folder;
  const std::string theory = folder.write("theory.lag", "include goldstones\n");
  output_of({"export", folder.path("ufo"), "--model", theory});
  for (const std::string gauge : {"unitary", "feynman"})
    output_of({"diff", theory, folder.path("ufo"), "--gauge", gauge});
}

TEST_CASE("a Lagrangian includes files beside it, each once") {
  const Scratch folder;
  folder.write("fields.lag", "include main.lag\ninclude sm\nscalar S: mass 5\n");
  const std::string main = folder.write("main.lag", "include fields.lag\nterm S^3 + oops\n");
  check_refused({"rules", "--model", main}, "main.lag:2:12: unknown name 'oops'");
  check_refused({"rules", "--model", folder.write("empty.lag", "")}, "declares no particle");
  check_refused({"rules", "--model", folder.write("m.lag", "input mS = -5\nscalar S: mass mS\n")},
                "m.lag:1:7: mS, the mass of S, is negative");
  for (const std::string term : {"1/Y", "Y^2"}) {
    const std::string text = "include sm\nchange charge = isospin + " + term;
    check_refused({"rules", "--model", folder.write("q.lag", text)}, "a number times the name");
  }
}

TEST_CASE("check gives a Lagrangian a verdict, and names the term that breaks a law" *
          doctest::test_suite("slow")) {
  // Its Yukawa couplings differ from the masses, and the search for a cause tries masses of zero.
  const std::string sextet = source_path("examples/lagrangians/sextet.lag");
  CHECK(contains(output_of({"check", "--model", sextet}), "verdict: sound"));

  const Scratch folder;
  const std::string file = folder.write("slip.lag", R"(gauge U(1) X: field V, coupling g
input g = 0.1
vector V: mass 5
complex scalar S: X 1, mass 10
term kinetic(V) + |d[mu] S|^2 - m_S^2 |S|^2 + g |S|^4
)");
  const std::string report = differences_from({"check", "--model", file});
  CHECK(contains(report, "slip.lag:5:20: invariance under X"));
}

TEST_CASE("xsec warns of a Lagrangian that fails a quick check") {
  const Scratch folder;
  const std::string file =
      folder.write("heavy.lag", "scalar S: mass 10\nterm kinetic(S) + S^4 + 7 S^2");
  const Outcome outcome = run_helicheck({"xsec", "S S > S S", "--sqrts", "50", "--model", file});
  CHECK(outcome.status == 0);
  CHECK(contains(outcome.err, "the Lagrangian fails a check"));
}

TEST_CASE("the example Lagrangians load" * doctest::test_suite("slow")) {
  int count = 0;
  for (const auto& file :
       std::filesystem::directory_iterator(source_path("examples/lagrangians"))) {
    CHECK(load_general_model({file.path().string()}).vertices.size() > 59);
    ++count;
  }
  CHECK(count == 6);
}

}  // namespace helicheck::test
