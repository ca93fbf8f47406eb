#include <doctest/doctest.h>

#include <algorithm>
#include <cstdlib>
#include <filesystem>

#include "base/text_file.h"
#include "checks/model/diff.h"
#include "checks/model_check.h"
#include "tests/ufo/models.h"
#include "tests/ufo/theories.h"

namespace helicheck::test {
namespace {

std::vector<Difference> differences(const Model& a, const Model& b) {
  return diff_models(a, b, {.digits = 8}).differences;
}

TEST_CASE("an exported model gives the same numbers, also for masses that were zero" *
          doctest::test_suite("slow")) {
  const std::vector<Setting> settings{{"me", "30"}, {"alpha_s", "0.2"}, {"m_grav", "200"}};
  for (const std::string name : {"rs", "add"}) {
    const Model exported = ModelFolder({name}).load(settings);
    const Model built_in = load_model({name, settings});
    CHECK(compare_rules(exported, built_in, {.digits = 40}).differences.empty());
    for (const char* process :
         {"e+ e- > w+ w- grav", "g g > g grav", name == "add" ? "u d~ > w+ phi" : "g g > t t~"}) {
      CHECK(me2_of(exported, process) ==
            doctest::Approx(me2_of(built_in, process)).epsilon(1e-14).scale(0));
    }
  }
}

TEST_CASE("export overwrites nothing unasked, and says what becomes of the towers" *
          doctest::test_suite("slow")) {
  const Scratch scratch;
  const std::string folder = scratch.path("model");
  CHECK(contains(run_helicheck({"export", folder}).err, "cannot hold a tower"));
  const std::string notes = scratch.write("model/notes.txt", "mine");
  const std::string before = read_text_file(folder + "/vertices.py");
  check_refused({"export", folder, "--model", "sm"}, "--force");
  check_refused({"export", notes, "--force"}, "not a folder");
  CHECK(read_text_file(folder + "/vertices.py") == before);
  output_of({"export", folder + '/', "--model", "sm", "--force"});
  CHECK(read_text_file(notes) == "mine");
  CHECK(contains(output_of({"diff", folder, "sm", "--card", folder + "/param_card.dat"}),
                 "no difference"));
  const Outcome other = run_helicheck({"diff", folder, "rs", "--json", "--set", "lambda=100"});
  CHECK(other.status == 1);
  CHECK(contains(other.out, "particle grav: only in rs"));
}

TEST_CASE("field phases, gauge-fixing terms and other values of the inputs are no difference" *
          doctest::test_suite("slow")) {
  ModelFolder folder({"rs", {{"mt", "150"}, {"lambda", "1000"}}});
  folder.add_vertex("a a grav", "3,3,5", "P(1,1)*P(2,2)*Metric(1003,2003)", "kappa*1j");
  Model model = folder.load();
  const std::map<std::string, Expr> phases{{"g", -1},         {"z", -1},
                                           {"w+", Expr::i()}, {"w-", -Expr::i()},
                                           {"t", Expr::i()},  {"t~", -Expr::i()}};
  for (Vertex& vertex : model.vertices) {
    for (const int leg : vertex.particles) {
      if (phases.contains(model.particles[leg].name))
        rescale(vertex, phases.at(model.particles[leg].name));
    }
  }
  CHECK(differences(model, load_model({"rs"})).empty());

  rescale(vertex_of(model, "e+ e- z"), -1);
  const auto found =
      compare_rules(load_model({"rs", {{"mt", "150"}, {"lambda", "1000"}}}), model, {.digits = 8})
          .differences;
  REQUIRE(found.size() == 1);
  CHECK(found[0].particles == std::vector{-11, 11, 23});
  CHECK(contains(found[0].detail, "is -1 times"));
}

TEST_CASE("diff finds a slight factor, another structure and a missing vertex" *
          doctest::test_suite("slow")) {
  const Model sound = load_model({"rs"});
  Model model = sound;
  rescale(vertex_of(model, "b b~ h"), fraction(1000001, 1000000));
  for (LorentzTerm& term : vertex_of(model, "ve ve~ grav").terms[0].lorentz)
    term.chains[0].chirality = Chirality::both;
  vertex_of(model, "h h h h").terms.clear();
  std::vector<std::string> details;
  for (const Difference& difference : differences(sound, model))
    details.push_back(difference.detail);
  CHECK(details.size() == 3);
  CHECK(any_contains(details, "1.000001 times"));
  CHECK(any_contains(details, "for the right-handed fermion only"));
  CHECK(any_contains(details, "h h h h: only in"));
}

TEST_CASE("diff is incomplete if it can evaluate a vertex in neither model") {
  ModelFolder a;
  ModelFolder b;
  CHECK(run_helicheck({"diff", a.path(), b.path()}).status == 0);
  add_scalar_decay(a, "External(1)");
  add_scalar_decay(b, "2*External(1)");
  const Outcome outcome = run_helicheck({"diff", a.path(), b.path()});
  CHECK(outcome.status == 4);
  CHECK(contains(outcome.out, "; 1 not compared"));
}

/// A folder with the public models RS, DMspin2, LED_UFO, heft, EWdim6 and DY_SM.
const char* public_models() { return std::getenv("HELICHECK_PUBLIC_MODELS"); }

TEST_CASE("the public models" * doctest::skip(public_models() == nullptr)) {
  const auto load = [](const char* name) {
    return load_model({(std::filesystem::path(public_models()) / name).string()});
  };
  for (const char* name : {"RS", "DMspin2", "heft", "EWdim6"}) {
    INFO(std::string(name));
    CHECK(check_model(load(name), {}).passed());
  }
  for (const char* name : {"LED_UFO", "DY_SM"})
    CHECK_FALSE(check_model(with_all_vertices(load(name)), {}).passed());
  std::vector<int> neutrinos;
  for (const Difference& difference : differences(load("RS"), load_model({"rs"}))) {
    neutrinos.push_back(std::abs(difference.particles[0]));
  }
  CHECK(std::ranges::is_permutation(neutrinos, std::vector{12, 14, 16}));
}

}  // namespace
}  // namespace helicheck::test
