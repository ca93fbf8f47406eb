#include "base/error.h"
#include "src/commands/commands.h"
#include "src/output/plot.h"
#include "src/precision/reports.h"
#include "src/sample.h"
#include "src/subprocess_loop.h"

namespace helicheck {
namespace {

int run_precision(const Arguments& arguments) {
  if (arguments.has("--plot")) require_plot_file(arguments.text("--plot"));
  if (arguments.has("--decades") && !arguments.has("--limit"))
    throw InputError("--decades needs --limit");
  return run_on_subprocesses(arguments, load_requested_model(arguments.model_request()),
                             arguments.has("--limit") ? report_limit : report_points);
}

}  // namespace

Command precision_command() {
  std::vector<Option> options = sample_options();
  options.insert(options.end(), {{"--limit", "SPEC",
                                  "walk into soft[:LEG], collinear[:LEG,LEG], threshold, "
                                  "resonance[:PARTICLE], high-energy or light-graviton"},
                                 {"--decades", "N", "how far to walk (12)"},
                                 {"--worst", "FILE", "save the worst points as a momenta file"},
                                 {"--plot", "FILE", "draw the digits as SVG"}});
  return {"precision",
          "Measure the correct digits of float, double, double-double or another program",
          {R"(helicheck precision "e+ e- > w+ w-" --model sm --sqrts 1e6 --cos 0.3)",
           R"(helicheck precision "u u~ > g g grav" --sqrts 1000 --limit soft:3 --decades 6)"},
          options,
          run_precision};
}

}  // namespace helicheck
