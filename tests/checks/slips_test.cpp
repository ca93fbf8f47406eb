#include <doctest/doctest.h>

#include <algorithm>

#include "checks/model_check.h"
#include "tests/ufo/models.h"

// Slips and intended growth, in the Standard Model with something added or lost.
namespace helicheck::test {
namespace {

/// zp, of 700 GeV and with no vertex yet.
void add_new_vector(ModelFolder& folder) {
  folder.append("parameters.py",
                "MV = Parameter('MV', 'external', 'real', 700, 'M', 'MASS', [32])");
  folder.append("particles.py",
                "zp = Particle(32, 'zp', 'zp', 3, 1, Param.MV, Param.ZERO, 'V', 'V', 0)");
}

/// A vector that couples to each left-handed fermion with a number of its own, and not to the W.
Model with_sequential_vector() {
  ModelFolder folder({"sm"});
  add_new_vector(folder);
  for (const auto& [fermions, coupling, colour] :
       std::vector<std::array<std::string, 3>>{{"u__tilde__ u", "0.3j", "Identity(1,2)"},
                                               {"d__tilde__ d", "-0.4j", "Identity(1,2)"},
                                               {"c__tilde__ c", "0.3j", "Identity(1,2)"},
                                               {"s__tilde__ s", "-0.4j", "Identity(1,2)"},
                                               {"ve__tilde__ ve", "0.5j", "1"},
                                               {"e__plus__ e__minus__", "-0.2j", "1"}}) {
    folder.add_vertex(fermions + " zp", "2,2,3", "Gamma(3,2,-1)*ProjM(-1,1)", coupling, colour);
  }
  return with_all_vertices(folder.load());
}

std::string first_cause(const Model& model) {
  const CheckReport report = check_model(model, {});
  CHECK(report.model->verdict == Verdict::faulty);
  REQUIRE_FALSE(report.suspects.empty());
  return report.suspects[0].detail;
}

TEST_CASE("a vector without gauge couplings is no slip, and hides none" *
          doctest::test_suite("slow")) {
  const Model model = with_sequential_vector();
  const CheckReport report = check_model(model, {});
  CHECK(report.passed());
  REQUIRE_FALSE(report.model->is_unitary());
  CHECK(contains(report.model->growth[0].cause, "of zp are not those of a gauge theory"));

  // These vertices enter identities that fail with the new vector, and others that do not.
  Model broken = model;
  for (const char* legs : {"u d~ w-", "u~ d w+"}) rescale(vertex_of(broken, legs), 2);
  CHECK(contains(first_cause(broken), "a factor 0.5 restores"));

  // One process alone has this vertex, but no other of its kind fails.
  broken = model;
  Vertex& contact = vertex_of(broken, "z z h h");
  rescale(contact, 3);
  CHECK(first_cause(broken).starts_with(contact.name + ' '));
}

TEST_CASE("an axial current is not taken for a vector current with a wrong sign" *
          doctest::test_suite("slow")) {
  ModelFolder folder({"sm"});
  add_new_vector(folder);
  folder.append(
      "particles.py",
      "x = Particle(52, 'x', 'x~', 2, 1, Param.mt, Param.ZERO, 'x', 'x', 0)\nxb = x.anti()");
  folder.add_vertex("xb x zp", "2,2,3", "Gamma(3,2,-1)*ProjM(-1,1)", "0.3j");
  folder.add_vertex("xb x zp", "2,2,3", "Gamma(3,2,-1)*ProjP(-1,1)", "-0.3j");
  const CheckReport report = check_model(with_all_vertices(folder.load()), {});
  CHECK(report.passed());
  CHECK_FALSE(report.model->is_unitary());
}

TEST_CASE("a new particle may have a charge and no weak couplings" * doctest::test_suite("slow")) {
  ModelFolder folder({"sm"});
  folder.append(
      "particles.py",
      "x = Particle(52, 'x-', 'x+', 2, 1, Param.mt, Param.ZERO, 'x', 'x', -1)\nxb = x.anti()");
  folder.add_vertex("xb x a", "2,2,3", "Gamma(3,2,1)", "-1j*e");
  const CheckReport report = check_model(with_all_vertices(folder.load()), {});
  CHECK(report.passed());
  REQUIRE_FALSE(report.model->is_unitary());
  CHECK(contains(report.model->growth[0].cause, "the model has no vertex"));
}

TEST_CASE("a lost vertex is found where it brings higher powers or enters twice" *
          doctest::test_suite("slow")) {
  const Model model = with_all_vertices(ModelFolder({"sm"}).load());
  for (const char* legs : {"t~ t z", "z z h"}) {
    Model broken = model;
    rescale(vertex_of(broken, legs), 0);
    const std::string cause = first_cause(broken);
    CHECK(contains(cause, "it is missing, and "));
    CHECK(contains(cause, "restores all"));
  }
}

TEST_CASE("of a vertex and its conjugate, the one that is unlike the others is named" *
          doctest::test_suite("slow")) {
  const Model model = with_all_vertices(ModelFolder({"sm"}).load());
  for (const char* legs : {"e- ve~ w+", "e+ ve w-"}) {
    Model broken = model;
    Vertex& vertex = vertex_of(broken, legs);
    rescale(vertex, -1);
    CHECK(first_cause(broken).starts_with(vertex.name + ' '));
  }
}

TEST_CASE("a loop-induced coupling needs no partners" * doctest::test_suite("slow")) {
  ModelFolder folder({"sm"});
  folder.add_vertex("a a h", "3,3,1", "P(1,2)*P(2,1) - P(-1,1)*P(-1,2)*Metric(1,2)", "1j*e**2/v/20",
                    "1", "'HIW':1");
  CHECK(check_model(with_all_vertices(folder.load()), {}).passed());
}

TEST_CASE("a lost i is named where only hermiticity tells") {
  ModelFolder folder;
  folder.append("particles.py",
                "x = Particle(35, 'x', 'x', 1, 1, Param.MS, Param.ZERO, 'x', 'x', 0)");
  folder.add_vertex("x x x", "1,1,1", "1", "7");
  CHECK(contains(first_cause(with_all_vertices(folder.load())), "a factor i restores"));

  // A vertex and its conjugate that share the coupling.
  ModelFolder pair;
  pair.append(
      "particles.py",
      "x = Particle(35, 'x', 'x~', 1, 1, Param.MS, Param.ZERO, 'x', 'x', 0)\nxb = x.anti()");
  pair.add_vertex("x x x", "1,1,1", "1", "7").add_vertex("xb xb xb", "1,1,1", "1", "7");
  pair.replace("vertices.py", "C.C5", "C.C4");
  const std::string cause = first_cause(with_all_vertices(pair.load()));
  CHECK(cause.starts_with("the coupling C4"));
  CHECK(contains(cause, "a factor i restores"));
}

}  // namespace
}  // namespace helicheck::test
