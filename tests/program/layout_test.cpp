#include <doctest/doctest.h>

#include <filesystem>

#include "base/text.h"
#include "base/text_file.h"
#include "tests/support/program.h"

namespace helicheck::test {
namespace {

/// Fails for each file under `folder` that includes something whose path starts with a prefix.
void check_includes_none(const std::string& folder, const std::vector<std::string>& prefixes) {
  for (const auto& entry : std::filesystem::recursive_directory_iterator(source_path(folder))) {
    if (!entry.is_regular_file()) continue;
    const std::string text = replaced(read_text_file(entry.path()), "#include <", "#include \"");
    for (const std::string& prefix : prefixes)
      CHECK_MESSAGE(!contains(text, "#include \"" + prefix), entry.path().string(), " includes ",
                    prefix);
  }
}

TEST_CASE("includes point one way") {
  const std::vector<std::vector<std::string>> layers{
      {"src", "api"}, {"checks"}, {"analysis"}, {"symbolic", "numeric"}, {"model"}, {"base"}};
  std::vector<std::string> above{"tests/", "bench/"};
  for (const std::vector<std::string>& layer : layers) {
    for (const std::string& folder : layer) above.push_back(folder + '/');
    for (const std::string& folder : layer) {
      std::vector<std::string> others = above;
      std::erase(others, folder + '/');
      check_includes_none(folder, others);
    }
  }
}

TEST_CASE("the verdict does not depend on its diagnosis") {
  for (const char* folder : {"checks/model", "checks/process"})
    check_includes_none(folder, {"checks/diagnosis/"});
}

TEST_CASE("the routes keep apart") {
  check_includes_none("symbolic/ginac",
                      {"symbolic/traces/", "symbolic/formula/", "symbolic/algebra/"});
  check_includes_none("numeric/blocks", {"numeric/currents/", "numeric/lanes/", "numeric/tape/"});
  check_includes_none("numeric/currents", {"numeric/blocks/", "model/diagrams.h"});
  for (const char* folder : {"symbolic", "numeric"})
    check_includes_none(folder, {"analysis/explicit_rule.h"});
}

TEST_CASE("only symbolic/ sees computer algebra") {
  for (const char* folder : {"src", "api", "checks", "analysis", "numeric", "model", "base"})
    check_includes_none(folder, {"ginac/", "cln/", "flint/fmpq_mpoly"});
  for (const char* folder : {"symbolic/algebra", "symbolic/print", "symbolic/lagrangian"})
    check_includes_none(folder, {"symbolic/traces/", "symbolic/formula/"});
  check_includes_none("symbolic/traces", {"symbolic/formula/", "symbolic/lagrangian/"});
}

}  // namespace
}  // namespace helicheck::test
