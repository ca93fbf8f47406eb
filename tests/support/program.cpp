#include "tests/support/program.h"

#include <doctest/doctest.h>
#include <sys/wait.h>

#include <cstdlib>

#include "base/text.h"
#include "base/text_file.h"
#include "tests/test_config.h"

namespace helicheck::test {

std::string program_path() {
  return std::filesystem::canonical("/proc/self/exe").parent_path().parent_path() / "src" /
         "helicheck";
}

std::string source_path(const std::string& name) {
  return std::filesystem::path(HELICHECK_SOURCE_DIR) / name;
}

Outcome run_helicheck(const std::vector<std::string>& arguments) {
  const Scratch scratch;
  std::string command = shell_word(program_path());
  for (const std::string& argument : arguments) command += ' ' + shell_word(argument);
  command +=
      " </dev/null >" + shell_word(scratch.path("out")) + " 2>" + shell_word(scratch.path("err"));
  const int status = std::system(command.c_str());
  return {WIFEXITED(status) ? WEXITSTATUS(status) : -1, read_text_file(scratch.path("out")),
          read_text_file(scratch.path("err"))};
}

std::string output_of(const std::vector<std::string>& arguments) {
  const Outcome outcome = run_helicheck(arguments);
  INFO(joined(arguments, " "), "\n", outcome.out, outcome.err);
  REQUIRE(outcome.status == 0);
  return outcome.out;
}

void check_refused(const std::vector<std::string>& arguments, const std::string& cause) {
  const Outcome outcome = run_helicheck(arguments);
  INFO(joined(arguments, " "), "\n", outcome.err, "should name: ", cause);
  CHECK(outcome.status == 2);
  CHECK(outcome.out.empty());
  CHECK(contains(outcome.err, cause));
}

bool contains(const std::string& text, const std::string& piece) {
  return text.find(piece) != std::string::npos;
}

Scratch::Scratch() {
  std::string name = (std::filesystem::temp_directory_path() / "helicheck-XXXXXX").string();
  REQUIRE(mkdtemp(name.data()) != nullptr);
  folder_ = name;
}

Scratch::~Scratch() {
  std::error_code ignored;
  std::filesystem::remove_all(folder_, ignored);
}

std::string Scratch::write(const std::string& name, const std::string& content) const {
  std::filesystem::create_directories((folder_ / name).parent_path());
  write_file(folder_ / name, content);
  return path(name);
}

}  // namespace helicheck::test
