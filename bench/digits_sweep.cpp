#include <CLI/CLI.hpp>

#include "bench/hard_points.h"

int main(int argc, char** argv) {
  CLI::App app("Compares every printed digit at hard points with the closed forms.");
  std::string closed_forms;
  long points = 100'000;
  long others_every = 47;
  std::uint64_t seed = 1;
  app.add_option("FORMS", closed_forms, "reference_data/closed_forms.json")->required();
  app.add_option("--points", points, "so many by currents")->check(CLI::Range(1L, 1'000'000'000L));
  app.add_option("--others-every", others_every, "one in so many also by traces and blocks")
      ->check(CLI::PositiveNumber);
  app.add_option("--seed", seed, "seed of the points");
  CLI11_PARSE(app, argc, argv);
  try {
    const auto tally = helicheck::hard_points::sweep(closed_forms, points, others_every, seed);
    for (const std::string& wrong : tally.wrong) fmt::print("{}\n", wrong);
    fmt::print("{} results, {} of them poles: {} wrong\n", tally.points, tally.poles,
               tally.wrong.size());
    return tally.wrong.empty() ? 0 : 1;
  } catch (const helicheck::InputError& error) {
    fmt::print(stderr, "digits_sweep: {}\n", error.what());
    return 2;
  }
}
