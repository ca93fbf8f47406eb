#pragma once

#include <cstdint>
#include <vector>

#include "checks/model/cure.h"

/// Looks for a wrong factor on one vertex, term or coupling.
///
/// Doubling the candidate moves the residual of a failing identity. If it moves it along itself,
/// the factor that takes it to zero follows, and is then tried on the other identities.
namespace helicheck::laws {

/// Terms that one mistake would have scaled together, the narrowest first.
struct ScaledTerms {
  enum class Kind : std::uint8_t {
    vertex,
    term,
    vertex_and_conjugate,
    term_and_conjugate,
    coupling,  ///< wherever it stands
  };
  Kind kind;
  std::vector<TermId> terms;
  /// These take the complex conjugate of the factor.
  std::vector<TermId> conjugates = {};

  std::vector<TermId> all() const;
  Theory applied_to(const Theory& theory, const Number& factor) const;
};

struct FactorCure {
  ScaledTerms scaled;
  /// Never zero.
  Number factor;
  Effect effect;
  /// It shows that identities which may fail on purpose do not.
  bool is_slip = false;
};

struct FactorSearch {
  std::vector<FactorCure> cures;
  /// Failing identities that were too many to be searched.
  int left_out = 0;
};

/// The factors that restore a sum rule and break none. `may_be_wrong` says which
/// terms a failing test can blame.
FactorSearch find_factor_cures(
    const TestedIdentities& tests,
    const std::function<bool(const TestedIdentity&, TermId)>& may_be_wrong, Tasks& tasks);

/// The terms of the vertex of the model's file that has this term: those of all its orders.
std::vector<TermId> terms_of_file_vertex(const Theory& theory, TermId id);

/// The failing tests with the gravest first: laws, few legs, a high power, a large residual.
TestIds by_gravity(const TestedIdentities& tests);

}  // namespace helicheck::laws
