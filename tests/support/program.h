#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace helicheck::test {

struct Outcome {
  int status = 0;
  std::string out;
  std::string err;
};

/// The program in the build folder of the tests.
std::string program_path();

/// A file of the checkout, by its path from the root.
std::string source_path(const std::string& name);

/// Runs the built program, as a user would.
Outcome run_helicheck(const std::vector<std::string>& arguments);

/// The standard output of a run that must succeed.
std::string output_of(const std::vector<std::string>& arguments);

/// Checks for exit status 2, nothing on standard output, and `cause` in the message.
void check_refused(const std::vector<std::string>& arguments, const std::string& cause);

bool contains(const std::string& text, const std::string& piece);

/// A new folder, removed with this object.
class Scratch {
 public:
  Scratch();
  ~Scratch();
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;

  std::string path(const std::string& name = "") const { return (folder_ / name).string(); }
  /// Gives the path of the file.
  std::string write(const std::string& name, const std::string& content) const;

 private:
  std::filesystem::path folder_;
};

}  // namespace helicheck::test
