#include <doctest/doctest.h>

#include <algorithm>

#include "analysis/goldstones.h"
#include "base/error.h"
#include "base/random.h"
#include "numeric/currents/currents.h"
#include "numeric/kinematics/points.h"
#include "tests/ufo/theories.h"

namespace helicheck::test {
namespace {

/// The Standard Model with its Goldstone bosons, as a UFO.
struct GoldstoneModel {
  Scratch scratch;
  ModelFolder folder{
      {.name = scratch.write("sm.lag", "include goldstones\n"), .gauge = Gauge::feynman}};

  Model load(Gauge gauge) const {
    return without_widths(
        load_model({.name = folder.path(), .settings = {{"mtau", "30"}}, .gauge = gauge}));
  }
};

Mp gauge_test_me2(const Model& model, const std::string& text, std::uint64_t seed) {
  const WorkingPrecision precision(80);
  const Process process = parse_process(model, text);
  const Momenta<Mp> momenta = Kinematics(model, process).random(2000, seed, 0).momenta();
  return make_currents(model, process)->me2(momenta, Arithmetic::multiple);
}

TEST_CASE_FIXTURE(GoldstoneModel, "Feynman and unitary gauge agree on random processes" *
                                      doctest::test_suite("slow")) {
  const Model unitary = load(Gauge::unitary);
  Model feynman = load(Gauge::feynman);
  const std::vector<std::string> names{"w+", "w-", "z",  "a",   "h", "t",
                                       "t~", "b",  "b~", "ta+", "vt"};
  Random random(5);
  for (int found = 0; found < 12;) {
    std::string text;
    for (int leg = 0; leg < (found % 3 == 0 ? 5 : 4); ++leg)
      text += names[random.below(static_cast<int>(names.size()))] + (leg == 1 ? " > " : " ");
    INFO(text);
    std::optional<Mp> value;
    try {
      value = gauge_test_me2(unitary, text, found);
    } catch (const InputError&) {
      continue;  // it breaks a conservation law
    }
    CHECK(relative_difference(gauge_test_me2(feynman, text, found), *value) < 1e-50);
    ++found;
  }
  const std::string process = "t b~ > w+ h";
  CHECK(relative_difference(me2_by_both_routes(feynman, process),
                            me2_by_both_routes(unitary, process)) < 1e-50);
  CHECK(relative_difference(gauge_test_me2(feynman, "t t~ > z h / z", 1),
                            gauge_test_me2(unitary, "t t~ > z h / z", 1)) < 1e-50);
  for (Vertex& vertex : feynman.vertices) {
    if (vertex.particles.size() == 3 && feynman.particles[vertex.particles[2]].is_goldstone)
      rescale(vertex, 2);
  }
  CHECK(relative_difference(me2_by_both_routes(feynman, process),
                            me2_by_both_routes(unitary, process)) > 1e-6);
}

TEST_CASE_FIXTURE(GoldstoneModel,
                  "the vertices pair a Goldstone boson with its vector, and give its phase") {
  // A second neutral vector comes first, and the file gives its mass to every Goldstone boson.
  folder.replace(
      "particles.py", "as Prop\n",
      "as Prop\nzp = Particle(32, 'zp', 'zp', 3, 1, Param.mh, Param.ZERO, 'z', 'z', 0)\n");
  folder.replace("particles.py", "Param.mz", "Param.mh");
  folder.append("particles.py", "z.mass = Param.mz");
  Model model = load(Gauge::feynman);
  const int z = model.particle_named("z");
  const int w = model.particle_named("w+");
  CHECK_FALSE(model.particles[model.particle_named("zp")].goldstone);
  REQUIRE(model.particles[z].goldstone);
  CHECK(model.particles[*model.particles[z].goldstone].mass == model.particles[z].mass);
  const int charged = model.particles[w].goldstone.value();
  CHECK(model.particles[charged].charge == 1);

  const WorkingPrecision precision(40);
  CHECK(goldstone_phase(model, z).value().re == 0);
  const Complex<Mp> phase = goldstone_phase(model, w).value();
  CHECK(goldstone_phase(model, model.antiparticle(w)) == -conj(phase));
  for (Vertex& vertex : model.vertices) {
    for (const int leg : vertex.particles) {
      if (leg == charged) rescale(vertex, Expr::i());
      if (leg == model.antiparticle(charged)) rescale(vertex, -Expr::i());
    }
  }
  rescale(vertex_of(model, "t~ b w+"), -1);
  CHECK(goldstone_phase(model, w) == phase / Complex<Mp>::i());
}

TEST_CASE_FIXTURE(GoldstoneModel,
                  "--gauge feynman is stated in results, and needs Goldstone bosons" *
                      doctest::test_suite("slow")) {
  const auto goldstone_vertices = [](const Model& model) {
    return std::ranges::count(model.file_vertices, FileVertex::Kind::goldstone, &FileVertex::kind);
  };
  const Model unitary = load_general_model({folder.path()});
  CHECK(goldstone_vertices(unitary) + unitary.vertices.size() ==
        load_in_gauge({folder.path()}, Gauge::feynman).vertices.size());
  CHECK(goldstone_vertices(unitary) > 30);
  CHECK(contains(output_of({"model", "--model", folder.path(), "--gauge", "feynman", "--json"}),
                 R"("gauge": "feynman")"));
  const auto width = [&](const char* gauge) {
    return output_of({"width", "t", "--model", folder.path(), "--gauge", gauge, "--jobs", "1"});
  };
  CHECK(width("feynman") == width("unitary"));
  check_refused({"model", "--model", ModelFolder().path(), "--gauge", "feynman"},
                "no Goldstone bosons");
  check_refused({"model", "--gauge", "landau"}, "unitary, feynman");
}

}  // namespace
}  // namespace helicheck::test
