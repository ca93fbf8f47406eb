#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <CLI/CLI.hpp>
#include <cstdio>
#include <cstring>
#include <optional>

#include "base/error.h"
#include "base/parallel/cluster.h"
#include "base/text.h"
#include "helicheck_config.h"
#include "src/commands/commands.h"
#include "src/manual.h"

namespace helicheck {
namespace {

constexpr int exit_internal_error = 3;

std::vector<Command> all_commands() {
  return {check_command(), rules_command(),  diagrams_command(), derive_command(),
          eval_command(),  width_command(),  xsec_command(),     precision_command(),
          diff_command(),  export_command(), model_command()};
}

void declare(CLI::App& app, const Option& option) {
  if (!option.positional() && option.value.empty()) {
    app.add_flag(option.name, option.help)->disable_flag_override();
    return;
  }
  CLI::Option* declared = app.add_option(option.name, option.help)->type_name(option.value);
  switch (option.count) {
    case Option::Count::required:
      declared->required();
      break;
    case Option::Count::repeated:
      declared->take_all();
      break;
    case Option::Count::list:
      declared->expected(1, -1)->allow_extra_args()->take_all();
      break;
    case Option::Count::optional:
      break;
  }
}

Arguments arguments_of(const CLI::App& app) {
  std::map<std::string, std::vector<std::string>> given;
  for (const CLI::Option* option : app.get_options()) {
    if (option->count() > 0) given[option->get_name()] = option->results();
  }
  return Arguments(std::move(given));
}

/// A standard stream that is closed would give its number to the next file opened, and messages
/// would end up in that file. Writing to these stand-ins fails, as it does on a closed stream.
void occupy_closed_streams() {
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    if (fcntl(stream, F_GETFD) == -1) open("/dev/null", O_RDONLY);
  }
}

void finish_output() {
  if (std::fflush(stdout) != 0 || std::ferror(stdout) != 0)
    throw InputError("standard output", std::strerror(errno));
}

int fail(int status, const std::string& cause) {
  say(fmt::format("helicheck: {}\n", cause));
  Cluster::leave(cause);
  return status;
}

/// Every rank computes the same result, and the first prints it.
void silence_other_ranks() {
  if (Cluster::rank() == 0) return;
  for (std::FILE* stream : {stdout, stderr}) {
    if (std::freopen("/dev/null", "w", stream) == nullptr) std::abort();
  }
}

int run_program(int argc, char** argv) {
  const std::vector<Command> commands = all_commands();
  CLI::App app("Checks Feynman rules and the tree amplitudes built from them.", "helicheck");
  app.set_version_flag("--version", "helicheck " HELICHECK_VERSION);
  const auto prints = [&](const std::string& flag, auto make, const std::string& help) {
    app.add_flag_callback(
        flag, [&commands, make] { throw CLI::CallForVersion(make(commands), 0); }, help);
  };
  prints("--man-page", man_page, "Print the man page");
  prints("--bash-completion", bash_completion, "Print the completion script for bash");
  app.require_subcommand(1);
  std::vector<std::string> names;
  for (const Command& command : commands) {
    CLI::App* subcommand = app.add_subcommand(command.name, command.summary);
    for (const Option& option : command.options) declare(*subcommand, option);
    for (const Option& option : common_options()) declare(*subcommand, option);
    subcommand->footer("Examples:\n  " + joined(command.examples, "\n  "));
    names.push_back(command.name);
  }
  if (argc > 1 && argv[1][0] != '-' && std::ranges::find(names, argv[1]) == names.end()) {
    throw InputError(unknown_name("command", argv[1], names));
  }
  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    if (error.get_exit_code() == 0) return app.exit(error);
    throw InputError(fmt::format("{}; see --help", error.what()));
  }
  const CLI::App& chosen = *app.get_subcommands().front();
  const Arguments arguments = arguments_of(chosen);
  // A bad value is refused even by a command that has no use for it.
  static_cast<void>(std::tuple(arguments.digits(), arguments.seed(), arguments.jobs()));
  return std::ranges::find(commands, chosen.get_name(), &Command::name)->run(arguments);
}

}  // namespace
}  // namespace helicheck

int main(int argc, char** argv) {
  using namespace helicheck;
  std::optional<Cluster> cluster;
  try {
    occupy_closed_streams();
    cluster.emplace();
    silence_other_ranks();
    const int status = run_program(argc, argv);
    finish_output();
    return status;
  } catch (const InputError& error) {
    return fail(exit_bad_input, error.what());
  } catch (const RankLost& error) {
    return fail(exit_bad_input, error.what());
  } catch (const std::system_error& error) {
    return fail(exit_bad_input, error.what());
  } catch (const std::bad_alloc&) {
    return fail(exit_bad_input, "the task is too large for the memory that is available");
  } catch (const std::exception& error) {
    return fail(exit_internal_error, std::string("internal error: ") + error.what());
  }
}
