#include "checks/model/generic_inputs.h"

#include <algorithm>
#include <cmath>
#include <set>

#include "base/error.h"
#include "base/text.h"
#include "checks/model/factor_cures.h"
#include "checks/model/input_matrices.h"

namespace helicheck::laws {
namespace {

/// Turns each row into the next, and rounds to the digits that the matrix was unitary to.
void rotate(const Theory& theory, const InputMatrix& matrix, Random random, int digits,
            InputValues& values) {
  std::map<std::pair<int, int>, Mp> m;
  for (const auto& [place, id] : matrix.entries) m[place] = to_mp(theory.input_value(id));
  for (int turn = 0; turn < 2 * (matrix.size - 1); ++turn) {
    const int row = turn % (matrix.size - 1);
    const Mp angle = random.between(0.2, 0.6);
    for (int column = 0; column < matrix.size; ++column) {
      const Mp upper = m[{row, column}];
      const Mp lower = m[{row + 1, column}];
      m[{row, column}] = cos(angle) * upper + sin(angle) * lower;
      m[{row + 1, column}] = cos(angle) * lower - sin(angle) * upper;
    }
  }
  for (const auto& [place, id] : matrix.entries) {
    if (m[place] != 0) values[id] = rounded_to_digits(m[place], digits);
  }
}

class GenericInputs {
 public:
  GenericInputs(const Theory& theory, std::uint64_t seed)
      : theory_(theory), table_(theory.table()), seed_(seed) {
    for (const Setting& setting : theory.model().request.settings)
      set_by_user_.insert(lowercase(setting.name));
  }

  InputValues choose() {
    turn_unitary_matrices();
    const auto count = static_cast<InputId>(theory_.model().parameters.all().size());
    for (InputId id = 0; id < count; ++id) {
      if (may_change(id) && theory_.input_value(id) == 0) values_[id] = small_value(id);
    }
    if (!is_physical(values_))
      std::erase_if(values_, [&](const auto& entry) { return table_.enters_a_mass(entry.first); });
    if (!is_physical(values_)) return {};
    // A cosine of 1 keeps the couplings with its sine at zero.
    for (InputId id = 0; id < count; ++id) {
      if (may_change(id) && abs(theory_.input_value(id)) == 1) try_less_than_one(id);
    }
    return values_;
  }

 private:
  Rational small_value(InputId id) const {
    return fraction(101 + Random(seed_, id).below(199), 1000);
  }

  bool is_adjustable(InputId id) const {
    const Parameter& input = table_.input(id);
    return table_.is_free(id) && input.block != "MASS" &&
           !set_by_user_.contains(lowercase(input.name)) && !mixes_goldstone_boson(id);
  }

  /// Only a Goldstone boson couples to a massless and a massive vector without a momentum. A mixing
  /// that would give another scalar this vertex is fixed by the vacuum, also if it is an input.
  bool mixes_goldstone_boson(InputId id) const {
    const Model& model = theory_.model();
    const auto is_on = [&](TermId term) { return theory_.is_on(term); };
    const auto is_of_goldstone_kind = [&](TermId term) {
      const Term& traits = theory_.term(term);
      const std::vector<int>& legs = theory_.vertex_of(term).particles;
      return traits.dimension == 3 && traits.order == Order::leading && !traits.has_goldstone &&
             count_legs(model, legs, is_massless_vector) == 1 &&
             count_legs(model, legs, is_massive_vector) == 1 &&
             count_legs(model, legs, is_scalar) == 1 && !is_on(term);
    };
    return std::ranges::any_of(table_.terms_with(id), is_of_goldstone_kind) &&
           std::ranges::any_of(table_.terms_with(id), is_on);
  }

  bool may_change(InputId id) const {
    return is_adjustable(id) && !tied_.contains(id) && !table_.terms_with(id).empty();
  }

  void turn_unitary_matrices() {
    std::map<std::string, InputMatrix> matrices = input_matrices(table_);
    const InputMatrix none;
    for (const auto& [block, matrix] : matrices) {
      const InputMatrix& partner = matrix.partner.empty() ? none : matrices.at(matrix.partner);
      const double defect = unitarity_defect(theory_.model().parameters, matrix, partner);
      if (matrix.size < 2 || defect > 0.05 || tied_.contains(matrix.entries.begin()->second))
        continue;
      bool can_turn = std::ssize(matrix.entries) == matrix.size * matrix.size &&
                      (partner.entries.empty() || partner.entries.size() == matrix.entries.size());
      bool has_zero = false;
      for (const InputMatrix* part : {&matrix, &partner}) {
        for (const auto& [place, id] : part->entries) {
          tied_.insert(id);
          can_turn = can_turn && is_adjustable(id) && !table_.enters_a_mass(id);
          has_zero = has_zero || std::ranges::any_of(table_.terms_with(id), [&](TermId term) {
                       return !theory_.is_on(term);
                     });
        }
      }
      if (!can_turn || !has_zero) continue;
      const int digits = std::clamp(static_cast<int>(-std::log10(defect + 1e-16)), 6, 14);
      for (const InputMatrix* part : {&matrix, &partner})
        rotate(theory_, *part, Random(seed_, matrix.entries.begin()->second), digits, values_);
    }
  }

  /// The couplings are finite, and the masses real and zero where they were.
  bool is_physical(const InputValues& values) const {
    const Theory changed = theory_.with_inputs(values);
    try {
      for (const Particle& particle : theory_.model().particles) {
        const Number mass = changed.value(particle.mass);
        if (!is_finite(mass.re) || abs(mass.im) > 1e-20 * abs(mass.re) ||
            (mass.re == 0) != particle.massless())
          return false;
      }
      for (const Expr& mass : table_.vanishing_masses()) {
        if (changed.value(mass) != 0) return false;
      }
      for (const Parameter& parameter : theory_.model().parameters.all()) {
        if (!parameter.input && !is_finite(abs(changed.value(Expr::symbol(parameter.name)))))
          return false;
      }
    } catch (const InputError&) {
      return false;
    }
    return true;
  }

  void try_less_than_one(InputId id) {
    if (!generic_) generic_ = theory_.with_inputs(values_);
    std::vector<TermId> zeros = table_.terms_with(id);
    std::erase_if(zeros, [&](TermId term) { return generic_->is_on(term); });
    if (zeros.empty()) return;
    InputValues values = values_;
    values[id] = theory_.input_value(id) * (1 - small_value(id));
    const Theory changed = theory_.with_inputs(values);
    if (!is_physical(values) ||
        std::ranges::none_of(zeros, [&](TermId term) { return changed.is_on(term); }))
      return;
    values_ = values;
    generic_ = changed;
  }

  const Theory& theory_;
  const RuleTable& table_;
  std::uint64_t seed_;
  std::set<std::string> set_by_user_;
  std::set<InputId> tied_;
  InputValues values_;
  std::optional<Theory> generic_;
};

/// By block, a unit matrix for each matrix of zeros that keeps couplings of massive vectors at
/// zero.
std::map<std::string, InputValues> units_for_zero_matrices(const Theory& theory) {
  std::map<std::string, InputValues> units;
  for (const auto& [block, matrix] : input_matrices(theory.table())) {
    InputValues diagonal;
    bool is_zero = matrix.size > 1;
    bool gives_vector_couplings = false;
    for (const auto& [place, id] : matrix.entries) {
      if (place.first == place.second) diagonal[id] = 1;
      is_zero = is_zero && theory.input_value(id) == 0 && theory.table().is_free(id);
      for (const TermId term : theory.table().terms_with(id)) {
        is_zero = is_zero && !theory.is_on(term);
        gives_vector_couplings =
            gives_vector_couplings ||
            (theory.term(term).order == Order::leading &&
             count_legs(theory.model(), theory.vertex_of(term).particles, is_massive_vector) > 0);
      }
    }
    if (!is_zero || !gives_vector_couplings) continue;
    // One part of a complex matrix is enough. The real one is listed first.
    const auto other = units.find(matrix.partner);
    if (other != units.end() && other->second < diagonal) continue;
    units.erase(matrix.partner);
    units[block] = diagonal;
  }
  return units;
}

}  // namespace

InputValues generic_inputs(const Theory& theory, std::uint64_t seed) {
  const WorkingPrecision precision(theory.digits());
  return GenericInputs(theory, seed).choose();
}

std::vector<std::string> placeholder_blocks(const TestedIdentities& tests, Tasks& tasks) {
  constexpr std::size_t most_tried = 24;
  TestIds failing = by_gravity(tests);
  std::erase_if(failing, [&](int id) { return tests[id].identity.process.legs() != 4; });
  if (failing.empty()) return {};
  const Theory& theory = tests.front().theory;
  const std::map<std::string, InputValues> units = units_for_zero_matrices(theory);
  std::vector<InputValues> choices;
  InputValues all;
  for (const auto& [block, diagonal] : units) {
    choices.push_back(diagonal);
    all.insert(diagonal.begin(), diagonal.end());
  }
  // The coupling of W to two quarks has the matrices of both.
  if (units.size() > 1) choices.push_back(all);
  const auto answers = tasks.run(choices.size(), [&](std::size_t index, Packet& packet) {
    const Theory changed = theory.with_inputs(choices[index]);
    std::size_t tried = 0;
    for (const int id : failing) {
      const TestedIdentity& test = tests[id];
      if (terms_of(changed, test.identity, false).size() <= test.terms().size()) continue;
      TestedIdentity again = test;
      again.evaluation = evaluate_identity(changed, test.identity, tasks.options());
      if (again.is_done() && again.broken_power() < test.broken_power()) {
        packet.put(again.inputs());
        return;
      }
      if (++tried == most_tried) return;
    }
  });
  std::set<std::string> blocks;
  for (std::size_t index = 0; index < answers.size(); ++index) {
    if (!answers[index] || answers[index]->empty()) continue;
    std::vector<InputId> used;
    PacketReader(*answers[index]).get(used);
    for (const InputId id : used) {
      if (choices[index].contains(id)) blocks.insert(theory.table().input(id).block);
    }
  }
  return {blocks.begin(), blocks.end()};
}

}  // namespace helicheck::laws
