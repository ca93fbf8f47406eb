// Plants faults in the vertices that the check of a model calls constrained, and counts those that
// it detects and names first. It fails unless all are detected and 95% are named first. decays.py
// is left out, since a real fault would be in it too.

#include <fmt/core.h>

#include <CLI/CLI.hpp>
#include <algorithm>
#include <array>

#include "analysis/model_loader.h"
#include "base/error.h"
#include "checks/diagnosis/suspects.h"
#include "checks/model/constraints.h"
#include "checks/model/slips.h"
#include "checks/model/verdict.h"
#include "checks/model_check.h"
#include "model/ufo/formulas.h"

namespace helicheck::laws {
namespace {

enum class Fault : std::uint8_t { sign, factor, lost_i, long_decimal, one_term, missing };
constexpr std::array fault_names{"times -1",         "times 2",          "times -i",
                                 "times 1.23456789", "one term times 2", "missing"};

struct Mutation {
  /// The terms of a vertex of the file, or one of them.
  std::vector<TermId> terms;
  Fault fault;
};

/// All of them, or a seeded sample.
std::vector<Mutation> mutations_of(const Examination& sound,
                                   const std::set<std::string>& constrained, std::size_t sample,
                                   std::uint64_t seed) {
  std::vector<Mutation> all;
  Random random(seed);
  for (TermId id = 0; id < std::ssize(sound.given.table().terms()); ++id) {
    std::vector<TermId> terms = terms_of_file_vertex(sound.given, id);
    std::erase_if(terms, [&](TermId term) { return !sound.is_present(term); });
    if (terms.empty() || terms[0] != id || !constrained.contains(sound.given.vertex_of(id).name))
      continue;
    for (const Fault fault :
         {Fault::sign, Fault::factor, Fault::lost_i, Fault::long_decimal, Fault::missing})
      all.push_back({terms, fault});
    if (terms.size() > 1) all.push_back({{terms[random.below(terms.size())]}, Fault::one_term});
  }
  if (sample == 0 || sample >= all.size()) return all;
  for (std::size_t i = 0; i < sample; ++i) std::swap(all[i], all[i + random.below(all.size() - i)]);
  all.resize(sample);
  return all;
}

/// A term of zero is as absent as one that is not in the file, and keeps the positions of the
/// others.
Model mutated(Model model, const Theory& theory, const Mutation& mutation) {
  const std::array<Expr, fault_names.size()> factors{
      -1, 2, -Expr::i(), *parse_decimal("1.23456789"), 2, 0};
  for (const TermId id : mutation.terms) {
    Vertex& vertex = model.vertices[theory.term(id).vertex];
    Expr& coupling = vertex.terms[theory.term(id).position].coupling;
    coupling = factors[static_cast<int>(mutation.fault)] * coupling;
    if (mutation.fault == Fault::long_decimal)
      vertex.rounded_digits =
          ufo::coarser(vertex.rounded_digits, ufo::rounded_digits_in("1.23456789"));
  }
  return model;
}

struct Score {
  int planted = 0;
  int detected = 0;
  int named = 0;
};

int run(const std::string& name, const std::vector<std::string>& only, std::size_t sample,
        const CheckOptions& options) {
  const WorkingPrecision precision(options.digits);
  Model model = with_all_vertices(load_model({name}));
  model.stated_widths.clear();
  Tasks tasks(options);
  Examination sound = examine(model, {}, tasks);
  find_slips(sound, tasks);
  if (sound.has_fault()) throw InputError(name, "fails its check as it is");
  std::set<std::string> constrained = constrained_vertices(sound, tasks);
  const ModelVerdict coverage = coverage_of(sound, constrained);

  if (!only.empty())
    std::erase_if(constrained,
                  [&](const std::string& v) { return std::ranges::count(only, v) == 0; });

  std::array<Score, fault_names.size() + 1> scores;

  for (const Mutation& mutation : mutations_of(sound, constrained, sample, options.seed)) {
    const Vertex& vertex = sound.given.vertex_of(mutation.terms[0]);
    Examination mutant = examine(
        mutated(model, sound.given, mutation),
        {.earlier = &sound, .changed = {mutation.terms.begin(), mutation.terms.end()}}, tasks);
    find_slips(mutant, tasks);
    const std::vector<Finding> findings = find_suspects(mutant, tasks);
    const std::string wanted = mutation.fault == Fault::missing
                                   ? suspect_missing(model, sorted(vertex.particles)).vertex
                                   : vertex.name;
    const bool is_named = !findings.empty() && findings[0].suspect.vertex == wanted;
    for (Score* score : {&scores[static_cast<int>(mutation.fault)], &scores.back()}) {
      ++score->planted;
      score->detected += mutant.has_fault() ? 1 : 0;
      score->named += is_named ? 1 : 0;
    }
    if (is_named) continue;
    fmt::print(
        "{} {}: {}\n", label_of(model, vertex), fault_names[static_cast<int>(mutation.fault)],
        !mutant.has_fault() ? std::string("not detected") +
                                  (std::ranges::count(mutant.missing, sorted(vertex.particles),
                                                      &MissingVertex::legs) > 0
                                       ? ", but found and taken as meant"
                                       : "")
        : findings.empty() ? "no suspect"
                           : findings[0].suspect.detail);
    std::fflush(stdout);
  }
  fmt::print("{} of {} vertices are constrained\n{:18} planted detected named first\n",
             coverage.constrained, coverage.vertices, "");
  for (std::size_t kind = 0; kind < scores.size(); ++kind) {
    fmt::print("{:18} {:7} {:8} {:11}\n", kind < fault_names.size() ? fault_names[kind] : "all",
               scores[kind].planted, scores[kind].detected, scores[kind].named);
  }
  const Score& all = scores.back();
  return all.detected == all.planted && 100 * all.named >= 95 * all.planted ? 0 : 1;
}

}  // namespace
}  // namespace helicheck::laws

int main(int argc, char** argv) {
  CLI::App app("Plants faults in the vertices of a model and counts those that helicheck finds.");
  std::string model;
  std::vector<std::string> only;
  std::size_t sample = 0;
  helicheck::CheckOptions options;
  app.add_option("MODEL", model, "as for --model, such as the folder made by helicheck export")
      ->required();
  app.add_option("--vertex", only, "plant faults only in these vertices");
  app.add_option("--sample", sample, "plant only so many faults, drawn at random");
  app.add_option("--seed", options.seed, "seed of the sample and of the checks");
  app.add_option("--jobs", options.jobs, "cores to use (1)")->check(CLI::PositiveNumber);
  CLI11_PARSE(app, argc, argv);
  try {
    return helicheck::laws::run(model, only, sample, options);
  } catch (const helicheck::InputError& error) {
    fmt::print(stderr, "mutation: {}\n", error.what());
    return 2;
  }
}
