// A step of the build: prints the source of built_in_rules().
#include <cstdio>
#include <cstdlib>
#include <string>

#include "model/vertex_text.h"
#include "symbolic/lagrangian/feynman_rules.h"

int main() {
  using namespace helicheck;
  std::string source =
      "#include \"analysis/built_in_rules.h\"\n"
      "const char* helicheck::built_in_rules(std::string_view model) {\n";
  for (const std::string name : {"sm", "rs", "add"}) {
    const std::string text = to_text(lag::derive_vertices(lag::read_theory({name})));
    source.append("  if (model == \"").append(name).append("\") return R\"rules(");
    source.append(text).append(")rules\";\n");
  }
  source += "  return \"0\";\n}\n";
  const bool written = std::fputs(source.c_str(), stdout) >= 0 && std::fflush(stdout) == 0;
  // GiNaC never frees its tables, which the leak checker of a sanitized build would hold against
  // it.
  std::_Exit(written ? EXIT_SUCCESS : EXIT_FAILURE);
}
