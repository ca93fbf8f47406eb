#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <vector>

#include "checks/model/vertex_groups.h"
#include "model/model.h"

/// What the check of a model needs to know of each term of each vertex, whatever the values of the
/// inputs: its dimension, its order in an effective theory, and the inputs that it depends on.
namespace helicheck::laws {

/// A position in RuleTable::terms().
using TermId = int;
/// A position in Parameters::all().
using InputId = int;

/// How many operators of dimension five or more a term or an amplitude holds: none, one, or more.
enum class Order : std::uint8_t { leading, linear, higher };

struct Term {
  /// In Model::vertices, and in Vertex::terms.
  int vertex = 0;
  int position = 0;
  Order order = Order::leading;
  /// Of its fields and momenta, rounded up.
  int dimension = 4;
  /// Of the operator that it comes from, whose other terms may have more Higgs fields.
  int operator_dimension = 4;
  bool has_goldstone = false;
  /// A leg has spin 3/2 or 2, or is a KK field.
  bool is_gravitational = false;
  /// It has a coupling order that the model bounds by zero, so no process uses it unasked.
  bool is_barred = false;
  /// Of higher dimension, but beside operators with coefficients it has none: it stands for a loop,
  /// as in h a a, and belongs to no invariant operator.
  bool is_induced = false;
  /// In rising order.
  std::vector<InputId> inputs = {};
};

/// The terms that make up the rule for one set of incoming particles.
struct Rule {
  Legs legs;
  std::vector<TermId> terms;
};

class RuleTable {
 public:
  /// Sets the widths to zero, since they break the identities.
  explicit RuleTable(Model model);

  const Model& model() const { return model_; }
  const std::vector<Term>& terms() const { return terms_; }
  const std::vector<Rule>& rules() const { return rules_; }
  /// None if the model has no such vertex.
  const std::vector<TermId>& terms_of(const Legs& legs) const;

  /// A rule, and the one of its legs that is not among some given ones.
  struct Completion {
    int rule;
    int particle;
  };
  const std::vector<Completion>& completions(const Legs& all_but_one) const;

  const Parameter& input(InputId id) const { return model_.parameters.all()[id]; }
  std::vector<InputId> inputs_of(const Expr& formula) const;
  /// Whether a card can set it: it is no width, and the restriction does not fix it.
  bool is_free(InputId id) const;
  bool enters_a_mass(InputId id) const { return in_masses_[id]; }
  /// Whether it stands only in operators of higher dimension.
  bool is_coefficient(InputId id) const;
  const std::vector<TermId>& terms_with(InputId id) const { return terms_with_[id]; }
  /// The formulas of the masses that are zero at the given inputs. model() has 0 in their place.
  const std::vector<Expr>& vanishing_masses() const { return vanishing_masses_; }

 private:
  void find_inputs();
  void list_terms();
  void assign_orders();

  Model model_;
  std::vector<Term> terms_;
  std::vector<Rule> rules_;
  std::map<Legs, int> rule_of_;
  std::map<Legs, std::vector<Completion>> completions_;
  /// By parameter.
  std::vector<std::vector<InputId>> inputs_;
  std::vector<std::vector<TermId>> terms_with_;
  std::vector<bool> in_masses_;
  std::vector<Expr> vanishing_masses_;
};

bool is_gravitational(const Particle& particle);
bool is_massive_vector(const Particle& particle);
bool is_massless_vector(const Particle& particle);
inline bool is_scalar(const Particle& particle) { return particle.spin == Spin::scalar; }

template <class Predicate>
int count_legs(const Model& model, const std::vector<int>& legs, const Predicate& matches) {
  int count = 0;
  for (const int leg : legs) count += matches(model.particles[leg]) ? 1 : 0;
  return count;
}

Legs with_legs(Legs legs, const std::vector<int>& more);
Legs without_leg(Legs legs, int particle);
int momenta_in(const VertexTerm& term);

}  // namespace helicheck::laws
