#include <doctest/doctest.h>

#include <map>

#include "base/error.h"
#include "base/text.h"
#include "model/subprocesses.h"
#include "tests/support/json_output.h"
#include "tests/support/physics.h"

namespace helicheck::test {
namespace {

std::vector<std::string> subprocess_texts(const Model& model, const std::string& text) {
  std::vector<std::string> texts;
  for (const Process& process : expand_process(model, text).processes)
    texts.push_back(to_string(model, process));
  return texts;
}

std::string refusal_of(const Model& model, const std::string& text) {
  try {
    return "accepted as " + to_string(model, parse_process(model, text));
  } catch (const InputError& error) {
    return error.what();
  }
}

TEST_CASE("each way to write a process is read, and its usual form is read back") {
  const Model model = built_in_model("sm");
  const std::map<std::string, std::string> forms{
      {"e+e->mu+mu-", "e+ e- > mu+ mu-"},
      {"e+e-->W+W-gamma", "e+ e- > w+ w- a"},
      {"e\u207Ae\u207B\u2192\u03BC\u207A\u03BC\u207B\u03B3", "e+ e- > mu+ mu- a"},
      {"\u03BC+ \u00B5- -> tau+ \u03C4-", "mu+ mu- > ta+ ta-"},
      {"gg->ttbar", "g g > t t~"},
      {"u ubar > top anti-top", "u u~ > t t~"},
      {"Z0 > nu_e nu_ebar", "z > ve ve~"},
      {"Z > \u03BD\u03BC \u03BD\u0304\u03BC", "z > vm vm~"},
      {"e+ e- > 3a", "e+ e- > a a a"},
      {"MG5_aMC>generate u u~ > t t~ QED=2 @1 # tops", "u u~ > t t~ QED=2"},
      {"Process: u u~ > t t~ WEIGHTED<=2 @1", "u u~ > t t~ WEIGHTED=2"},
      {"u u~ > t t~ @2 EW==2 QCD<1", "u u~ > t t~ QCD=0 QED==2"},
      {"u u~ > t t~ @1, t > b w+ --no_warning=duplicate", "u u~ > t t~, t > b w+"},
      {"u u~ > t t~ qed>0", "u u~ > t t~ QED>0"},
      {"u u~ > u u~ QED^2 == 2 aS=1", "u u~ > u u~ QCD^2<=2 QED^2==2"},
      {"u u~ > u u~ QED^2>=1 QED^2=3", "u u~ > u u~ QED^2<=3 QED^2>0"},
      {"u u~ > u u~ QED^2==-2", "u u~ > u u~ QED^2==2"},
      {"e+ e->z>e+ e-", "e+ e- > z > e+ e-"},
      {"define v = z | a; e+ e- > v > e+ e-", "e+ e- > a | z > e+ e-"},
      {"e+ e- > e+ e- $$ z $ a / h", "e+ e- > e+ e- / h $ a $$ z"},
      {"e+ e-{-} > w+{+0}w-{+-}", "e+ e-{L} > w+{0,R} w-{T}"},
      {"u u~ > t{+1/2} t~{l}", "u u~ > t{R} t~{L}"},
      {"e+ e- > z z, z > e+ e-", "e+ e- > z z, z > e+ e-, z > e+ e-"},
      {"e+ e- > a{0} z{a+-}, a > u u~, z > b b~", "e+ e- > a{0} z{T,A}, a > u u~, z > b b~"},
      {"e+ e- > z h, h > b b~, (z > e+ e-)", "e+ e- > z h, z > e+ e-, h > b b~"},
      {"u u~ > t t~ QED=0,(t>b w+,w+>e+{R} ve) @1 QED=2",
       "u u~ > t t~ QED=0, (t > b w+, w+ > e+{R} ve) @1 QED=2"}};
  for (const auto& [written, usual] : forms) {
    CHECK(refusal_of(model, written) == "accepted as " + usual);
    CHECK(refusal_of(model, usual) == "accepted as " + usual);
  }
}

TEST_CASE("a process that cannot be read is refused by its cause") {
  const Model model = built_in_model("sm");
  const std::map<std::string, std::string> causes{
      {"p p > t t~", "stands for 9 subprocesses"},
      {"u u~ > t t~ [QCD]", "only trees"},
      {"import model sm; generate e+ e- > a a", "--model"},
      {"e+ e- > a a; e+ e- > z z", "add process"},
      {"e+ e- > z > z > z h", "or two around"},
      {"e+ e- > > z h", "between the two '>'"},
      {"e+ e- > z | a h", "'|' stands only"},
      {"e+ e- > z h $$", "expected particles after '$$'"},
      {"e+ e- > z h 12345 z", "single quotes"},
      {"e+ e- > z h QED!=2", "expected an upper bound"},
      {"e+ e- > z h QED=-1", "expected an upper bound"},
      {"e+ e- > z h @", "number of the process"},
      {"e+ e- > a{0} z", "among -1, +1"},
      {"e+ e-{T} > a z", "among -1/2, +1/2"},
      {"e+ e- > z{} h", "expected helicities"},
      {"e+ e- > z{0 h", "expected '}'"},
      {"e+ e- > z h{0}", "a scalar"},
      {"e+ e- > z h, z{0} > e+ e-", "where it is made"},
      {"e+ e- > z{0}, z > mu+ mu-", "at rest"},
      {"e+ e- > z{A} h", "only a vector that decays"},
      {"e+ e- > t{A} t~, t > b w+", "among -1/2, +1/2"},
      {"u u~ > t t~, t > b w+, w+ > e+ ve", "needs parentheses"},
      {"u u~ > t t~, (t > b w+, w+ > e+ ve", "expected ')'"},
      {"e+ e- > mu+ mu- / z, a", "parted by blanks"},
      {"u u~ > (t > b w+) t~", "follows a comma"},
      {"u u~ > t t~, t > b w-", "charge is not conserved"},
      {"u u~ > t t~, t b > t b", "one particle before"},
      {"e+ e- > z z z, z > e+ e- a", "limit of 8"},
      {"define z = a h; e+ e- > z z", "is a particle"},
      {"define q = u / u; e+ e- > q q", "no particle"},
      {"l+ l+ > vl vl", "no subprocess"}};
  for (const auto& [written, cause] : causes) {
    const std::string message = refusal_of(model, written);
    INFO(message);
    CHECK(contains(message, cause));
  }
}

TEST_CASE("a suggestion names only the particle that was meant") {
  const Model model = built_in_model("sm");
  const auto message = [&](const std::string& name) {
    return refusal_of(model, "u u~ > z " + name);
  };
  CHECK(contains(message("tau"), "did you mean 'ta-' or 'ta+'?"));
  CHECK(contains(message("gama"), "did you mean 'a'?"));
  CHECK(contains(message("zh"), "write 'z h'"));
  for (const char* name :
       {"grav", "graviton", "zp", "h2", "n1", "go", "ga", "ve1", "proton", "x"}) {
    CHECK(contains(message(name), "unknown particle"));
    CHECK_FALSE(contains(message(name), "did you mean"));
  }
  CHECK(unknown_name("order", "NP", {"QCD", "QED"}) == "unknown order 'NP' (known are QCD, QED)");
}

TEST_CASE("multiparticles expand to each subprocess that has a diagram, once") {
  const Model model = built_in_model("sm");
  using Texts = std::vector<std::string>;
  CHECK(subprocess_texts(model, "w+ > l+ vl") == Texts{"w+ > e+ ve", "w+ > mu+ vm"});
  CHECK(subprocess_texts(model, "z > j j") ==
        Texts{"z > u u~", "z > c c~", "z > d d~", "z > s s~"});
  CHECK(subprocess_texts(built_in_model("sm mb=0"), "z > j j").back() == "z > b b~");
  CHECK(subprocess_texts(model, "define f = l+ l- / e+\ngenerate z > f f\nadd process z > b b~") ==
        Texts{"z > mu+ mu-", "z > b b~"});
  CHECK(subprocess_texts(model, "e+ e- > z z, z > l+ l-") ==
        Texts{"e+ e- > z z, z > e+ e-, z > e+ e-", "e+ e- > z z, z > e+ e-, z > mu+ mu-",
              "e+ e- > z z, z > mu+ mu-, z > mu+ mu-"});
  CHECK(subprocess_texts(model, "e+ e- > z h, z > e+ e-, z > b b~").size() == 2);
  CHECK(subprocess_texts(model, "e+ e- > z{0} z{T}, z > l+ l-").size() == 4);
  CHECK(expand_process(model, "define x = z; e+ e- > x h").is_list);
  CHECK_FALSE(expand_process(model, "e+ e- > z h / j").is_list);
}

TEST_CASE("identical particles are counted within each part of a chain, and by their labels") {
  const Model model = built_in_model("sm");
  const std::map<std::string, long> factors{{"e+ e- > z z, z > e+ e-", 2},
                                            {"e+ e- > z z, z > e+ e-, z > e- e+", 2},
                                            {"e+ e- > z z, z > e+ e-, z > mu+ mu-", 1},
                                            {"e+ e- > z h, z > b b~, h > b b~", 1},
                                            {"e+ e- > h h a a, h > z z", 16},
                                            {"e+ e- > z h, (h > z z, z > e+ e-)", 2},
                                            {"e+ e- > z{T} z{T}, z > e+ e-", 2},
                                            {"e+ e- > z{0} z{T}, z > e+ e-", 1},
                                            {"e+ e- > z{T} z{T} z{0}", 2}};
  for (const auto& [text, factor] : factors) {
    INFO(text);
    CHECK(identical_particle_factor(parse_process(model, text)) == factor);
  }
}

TEST_CASE("a list has just those subprocesses that have a diagram of their own") {
  const Model model = built_in_model("sm");
  // Crossings share their diagrams, unless a condition tells the channels apart.
  const auto count = [&](const std::string& conditions) {
    return expand_process(model, "define x = u u~ d d~; generate x x > x x QED=0" + conditions)
        .processes.size();
  };
  CHECK(count("") == 20);
  CHECK(count(" $$ g") == 16);
}

TEST_CASE("each command gives a result for each subprocess" * doctest::test_suite("slow")) {
  const auto results = [](std::vector<std::string> command) {
    command.insert(command.end(), {"--model", "sm", "--jobs", "1"});
    const JsonValue output = json_output(command);
    REQUIRE(member(output, "subprocesses").children.size() == 2);
    return member(output, "subprocesses").children;
  };
  const std::string scattering = "e+ e- > l+ l- / z $$ h";
  const auto points = results({"eval", scattering, "--sqrts", "50", "--cos", "0"});
  CHECK(member(points[1], "process").text == "e+ e- > mu+ mu- / z $$ h");
  CHECK(number_at(first_point(points[0]), "me2") ==
        doctest::Approx(9 * number_at(first_point(points[1]), "me2")));
  CHECK(member(results({"diagrams", scattering})[0], "count").text == "2");
  CHECK(contains(member(results({"derive", scattering})[1], "me2").text, "alpha"));
  CHECK(member(results({"precision", "z > l+ l-", "--points", "1"})[1], "process").text ==
        "z > mu+ mu-");
  const auto widths = results({"width", "w+ > l+ vl"});
  CHECK(member(widths[0], "width").text == member(widths[1], "width").text);

  const Scratch scratch;
  const Outcome mixed = run_helicheck({"xsec", scattering, "--model", "sm", "--sqrts", "50",
                                       "--csv", scratch.path("sigma.csv"), "--jobs", "1"});
  CHECK(mixed.status == 2);
  CHECK(contains(mixed.err, "subprocess e+ e- > e+ e-"));
  CHECK(contains(mixed.out, "1 of 2 subprocesses\nnote: there are no parton densities"));
  CHECK(std::filesystem::exists(scratch.path("sigma-2.csv")));
  check_refused({"eval", scattering, "--json"}, "--sqrts");
  check_refused({"derive", scattering, "--format", "cpp"}, "2 subprocesses");
}

TEST_CASE("MadGraph's names for superpartners are read by their codes") {
  Model model = built_in_model("sm");
  const auto recode = [&](const char* name, int code) {
    const int index = model.particle_named(name);
    model.particles[model.antiparticle(index)].pdg = -code;
    model.particles[index].pdg = code;
  };
  recode("t", 1000006);
  recode("mu-", 2000011);
  recode("w+", 1000024);
  CHECK(refusal_of(model, "er+ er- > t1 t1~ x1+x1- H1") == "accepted as mu+ mu- > t t~ w+ w- h");
}

TEST_CASE("a process with no diagram is told what it could have") {
  check_refused({"eval", "u u~ > t t~ QED==1", "--model", "sm", "--sqrts", "500"},
                "diagrams of the orders 'QCD=2', 'QED=2'");
  check_refused({"diagrams", "h > l+ l-", "--model", "sm"}, "these inputs are zero: ");
}

}  // namespace
}  // namespace helicheck::test
