#include <doctest/doctest.h>
#include <sys/wait.h>

#include <cstdlib>
#include <filesystem>
#include <utility>

#include "base/text.h"
#include "base/text_file.h"
#include "tests/support/program.h"

namespace helicheck::test {
namespace {

/// Runs shell commands one after the other in an empty folder, where both `helicheck` and `./run`
/// are the built program.
class Reader {
 public:
  Reader() {
    std::filesystem::create_symlink(program_path(), folder_.path("run"));
    std::filesystem::create_directory_symlink(source_path("reference_data"),
                                              folder_.path("reference_data"));
  }

  /// Gives what it printed.
  std::string type(const std::string& command) const {
    const std::string programs = std::filesystem::path(program_path()).parent_path().string();
    const std::string script = folder_.write(".script", command + '\n');
    const int status =
        std::system(("cd " + shell_word(folder_.path()) + " && PATH=" + shell_word(programs) +
                     ":$PATH bash " + shell_word(script) + " >.out 2>&1")
                        .c_str());
    std::string output = read_text_file(folder_.path(".out"));
    INFO(command, "\n", output);
    CHECK(WEXITSTATUS(status) == (contains(command, "# exits 1")   ? 1
                                  : contains(command, "# exits 2") ? 2
                                                                   : 0));
    return output;
  }

 private:
  Scratch folder_;
};

/// A command ends with its line, unless a backslash or a here-document carries it on.
bool is_whole(const std::string& command) {
  return !command.ends_with("\\\n") &&
         (!contains(command, "<<'END'") || command.ends_with("\nEND\n"));
}

/// Runs the commands of the `sh` blocks. Each line of an `output` block must then have been
/// printed.
int follow(const std::string& page) {
  const Reader reader;
  int commands = 0;
  std::string block;
  std::string command;
  std::string printed;
  for (const std::string_view line : split(page, '\n')) {
    if (line.starts_with("```")) {
      block = line.substr(3);
      if (block == "sh") printed.clear();
    } else if (block == "output" && trimmed(line) != "...") {
      INFO("expected: ", std::string(line), "\nin: ", printed);
      CHECK(contains(printed, std::string(line)));
    } else if (block == "sh" && is_whole(command.append(line).append("\n"))) {
      printed += reader.type(std::exchange(command, ""));
      ++commands;
    }
  }
  return commands;
}

TEST_CASE("every command of the README and the manual runs, and prints what is shown" *
          doctest::test_suite("slow")) {
  CHECK(follow(read_text_file(source_path("README.md"))) > 0);
  for (const auto& entry : std::filesystem::directory_iterator(source_path("docs"))) {
    INFO(entry.path().string());
    if (entry.path().extension() == ".md") follow(read_text_file(entry.path()));
  }
}

TEST_CASE("the help of each command has examples, and they run" * doctest::test_suite("slow")) {
  const Reader reader;
  for (const char* name : {"check", "rules", "derive", "eval", "width", "xsec", "precision",
                           "export", "diff", "model", "diagrams"}) {
    const std::string help = output_of({name, "--help"});
    REQUIRE(contains(help, "Examples:\n"));
    for (const std::string_view example :
         words(std::string_view(help).substr(help.find("Examples:\n") + 10), "\n")) {
      reader.type(std::string(example));
    }
  }
}

TEST_CASE("bash completes commands and flags") {
  const std::string start = "source <(helicheck --bash-completion); COMP_WORDS=(helicheck ";
  CHECK(Reader().type(start + "pre); COMP_CWORD=1; _helicheck; echo ${COMPREPLY[*]}") ==
        "precision\n");
  CHECK(Reader().type(start + "xsec --h); COMP_CWORD=2; _helicheck; echo ${COMPREPLY[*]}") ==
        "--hist --help\n");
}

}  // namespace
}  // namespace helicheck::test
