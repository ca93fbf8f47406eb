#include "src/sample.h"

#include <fmt/core.h>

#include "analysis/cutoff.h"
#include "analysis/file_sample.h"
#include "base/error.h"

namespace helicheck {

Option method_option() {
  return {"--method", "M", "currents (the default), traces, blocks, blocks-spinors or ginac"};
}

std::vector<Option> sample_options() {
  return {
      {"PROCESS", "", "as in \"e+ e- > a grav\"", Option::Count::required},
      {"--momenta", "FILE",
       "rows of E px py pz, a reference file, Les Houches events, or MadGraph's check output"},
      {"--sqrts", "E", "centre-of-mass energy in GeV"},
      {"--cos", "C", "one point, with this cosine of the angle between legs 1 and 3"},
      {"--points", "N", "so many seeded random points"},
      method_option(),
  };
}

Method method_of(const Arguments& arguments) {
  const std::vector methods{Method::currents, Method::traces, Method::blocks,
                            Method::blocks_spinors, Method::ginac};
  std::vector<std::string> names(methods.size());
  std::ranges::transform(methods, names.begin(), [](Method method) { return to_string(method); });
  return methods[std::ranges::find(names, arguments.choice("--method", names)) - names.begin()];
}

Rational energy_of(const Arguments& arguments, const Process& process) {
  if (process.incoming == 2) return arguments.number("--sqrts");
  if (arguments.has("--sqrts") && arguments.number("--sqrts") != 0)
    warn("--sqrts is not used: a particle decays at rest");
  return 0;
}

std::string momenta_path(const Arguments& arguments) {
  const std::string path = arguments.text("--momenta");
  return path == "-" ? "/dev/stdin" : path;
}

void require_one_source_of_points(const Arguments& arguments) {
  arguments.exclude("--momenta", {"--sqrts", "--cos", "--points"});
  arguments.exclude("--cos", {"--points"});
}

Sample sample_of(const Arguments& arguments, const Model& model, const Process& process,
                 long otherwise, long most) {
  require_one_source_of_points(arguments);
  if (arguments.has("--momenta")) {
    Sample sample = sample_from_file(model, {process}, momenta_path(arguments));
    if (sample.count > static_cast<std::size_t>(most)) {
      throw InputError(momenta_path(arguments),
                       fmt::format("holds more than the limit of {} points", most));
    }
    report_contents(*sample.file);
    return sample;
  }
  if (process.incoming == 2 && !arguments.has("--sqrts"))
    throw InputError("give the points by --sqrts or by --momenta");
  const Rational sqrts = energy_of(arguments, process);
  if (arguments.has("--cos"))
    return sample_at_angle(model, process, sqrts, arguments.number("--cos"));
  return random_sample(model, process, sqrts, arguments.seed(),
                       arguments.integer("--points", otherwise, 1, most));
}

void report_contents(const SampleFile& file) {
  for (const std::string& warning : file.warnings) warn(warning);
  for (const std::string& note : file.notes) remark(note);
}

void report_move(double move) {
  if (move == 0) return;
  say(fmt::format("helicheck: moved the momenta on shell, by at most {:.1e} of the total energy\n",
                  move));
}

void warn_beyond_cutoff(const Model& model, const Process& process, const Mp& sqrts) {
  if (const auto warning = cutoff_warning(model, process, sqrts)) warn(*warning);
}

}  // namespace helicheck
