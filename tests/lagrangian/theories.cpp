#include "tests/lagrangian/theories.h"

#include "model/lagrangian/sources.h"
#include "symbolic/lagrangian/feynman_rules.h"

namespace helicheck::test {

lag::Theory theory_of(const std::string& text) {
  return lag::make_theory(lag::read_statements(text, "t.lag"), {"t.lag"});
}

Model derived_model(const std::string& text) {
  lag::Theory theory = theory_of(text);
  theory.model.vertices = lag::derive_vertices(theory);
  return std::move(theory.model);
}

}  // namespace helicheck::test
