#include "src/subprocess_loop.h"

#include <fmt/core.h>

#include <algorithm>
#include <cstdio>
#include <filesystem>

#include "analysis/file_sample.h"
#include "analysis/process_notes.h"
#include "base/error.h"
#include "base/text.h"
#include "src/output/json.h"
#include "src/sample.h"

namespace helicheck {
namespace {

/// "plot.svg" becomes "plot-2.svg".
Arguments with_numbered_files(Arguments arguments, std::size_t number) {
  for (const char* option : {"--csv", "--plot", "--svg", "--worst"}) {
    if (!arguments.has(option)) continue;
    std::filesystem::path path = arguments.text(option);
    path.replace_filename(
        fmt::format("{}-{}{}", path.stem().string(), number, path.extension().string()));
    arguments.replace(option, path.string());
  }
  return arguments;
}

std::string list_opening(const Model& model, const std::string& text, std::size_t count) {
  Json head = result_of(model);
  head["process"] = text;
  head["count"] = count;
  std::string opening = json_line(head);
  opening.pop_back();
  return opening + ",\n\"subprocesses\": [\n";
}

template <class Work>
auto with_hint_on_no_diagram(const Model& model, const Process* process, const Work& work) {
  try {
    return work();
  } catch (const NoDiagram& error) {
    const std::string hint = hint_on_no_diagram(model, process);
    throw NoDiagram(error.what() + (hint.empty() ? "" : ". " + hint));
  }
}

}  // namespace

int run_on_subprocesses(const Arguments& arguments, const Model& model, const ProcessRun& run,
                        const std::vector<std::string>& notes, const std::string& argument,
                        const ProcessExpansion& expand) {
  const std::string text = arguments.text(argument);
  const auto [processes, is_list] =
      with_hint_on_no_diagram(model, nullptr, [&] { return expand(model, text); });
  if (const Process& only = processes.front(); !is_list)
    return with_hint_on_no_diagram(model, &only, [&] { return run(arguments, model, only); });
  if (processes.size() > 1 && !arguments.json() &&
      lowercase(trimmed(arguments.text("--format", "text"))) != "text") {
    throw InputError("--format", fmt::format("gives one document, but there are {} subprocesses: "
                                             "name one, or add --json to get a document for each",
                                             processes.size()));
  }
  if (processes.size() > 1 && arguments.has("--momenta") && is_pipe(momenta_path(arguments))) {
    throw InputError("--momenta", fmt::format("a pipe can be read only once, but there are {} "
                                              "subprocesses: name one, or give a file",
                                              processes.size()));
  }
  int status = exit_done;
  std::size_t done = 0;
  std::vector<std::pair<std::string, std::string>> refusals;
  for (std::size_t i = 0; i < processes.size() && status != exit_interrupted; ++i) {
    // Nothing is printed before the first result, so that bad input leaves the output empty.
    precede_next_json(done == 0 ? list_opening(model, text, processes.size()) : ",");
    try {
      status = std::max(status, run(with_numbered_files(arguments, i + 1), model, processes[i]));
      ++done;
      if (!arguments.json()) fmt::print("\n");
      std::fflush(stdout);
    } catch (const InputError& error) {
      refusals.emplace_back(to_string(model, processes[i]), error.what());
    }
  }
  if (done == 0) throw InputError("subprocess " + refusals.front().first, refusals.front().second);

  Json refused = Json::array();
  for (const auto& [process, cause] : refusals) {
    say(fmt::format("helicheck: subprocess {}: {}\n", process, cause));
    refused.push_back({{"process", process}, {"error", cause}});
  }
  if (arguments.json()) {
    fmt::print("],\n\"refused\": {},\n\"notes\": {}}}\n", json_line(refused), json_line(notes));
  } else {
    fmt::print("{}{} subprocess{}\n", done == processes.size() ? "" : fmt::format("{} of ", done),
               processes.size(), processes.size() == 1 ? "" : "es");
    for (const std::string& note : notes) fmt::print("note: {}\n", note);
  }
  return refusals.empty() ? status : std::max(status, exit_bad_input);
}

}  // namespace helicheck
