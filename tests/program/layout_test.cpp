#include <doctest/doctest.h>

#include <filesystem>
#include <map>

#include "base/text.h"
#include "base/text_file.h"
#include "tests/support/program.h"

namespace helicheck::test {
namespace {

TEST_CASE("includes point one way, and the routes keep apart") {
  const std::map<std::string, std::vector<std::string>> forbidden{
      {"model", {"numeric/", "symbolic/", "checks/", "src/", "ginac/", "cln/", "flint/"}},
      {"numeric", {"symbolic/", "checks/", "src/", "ginac/", "cln/", "flint/"}},
      {"numeric/blocks", {"numeric/currents/", "numeric/tape/"}},
      {"numeric/currents", {"numeric/blocks/", "model/diagrams.h"}},
      {"symbolic", {"numeric/", "checks/", "src/"}},
      {"checks", {"src/", "ginac/", "cln/", "flint/"}},
      {"src", {"ginac/", "cln/", "flint/"}},
      {"api", {"src/"}}};
  for (const auto& [folder, prefixes] : forbidden) {
    for (const auto& entry : std::filesystem::recursive_directory_iterator(source_path(folder))) {
      if (!entry.is_regular_file()) continue;
      const std::string text = replaced(read_text_file(entry.path()), "#include <", "#include \"");
      for (const std::string& prefix : prefixes)
        CHECK_MESSAGE(!contains(text, "#include \"" + prefix), entry.path().string(), " includes ",
                      prefix);
    }
  }
}

}  // namespace
}  // namespace helicheck::test
