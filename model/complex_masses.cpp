#include "model/complex_masses.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <map>

#include "base/error.h"
#include "base/text.h"
#include "model/values.h"

/// The complex-mass scheme. A gauge identity is an algebraic relation between masses and couplings,
/// so it survives if every formula is continued analytically from m to mu = sqrt(m^2 - i m Gamma).
/// A conjugate in a formula must therefore spare the imaginary part that comes from a width:
/// conj(f(m)) becomes fbar(mu), where fbar is f with its coefficients conjugated.
namespace helicheck {
namespace {

enum class Conjugation : std::uint8_t { plain, barred };

Conjugation opposite(Conjugation side) {
  return side == Conjugation::plain ? Conjugation::barred : Conjugation::plain;
}

/// These have no continuation, and go on deciding at the real masses.
bool is_a_decision(const std::string& function) {
  return std::ranges::count(words("< <= > >= == != and or not sign"), function) != 0;
}

class MassContinuation {
 public:
  explicit MassContinuation(Model& model) : model_(model), values_(model.parameters) {}

  void run() {
    for (Particle& particle : model_.particles) add_mass(particle);
    for (const Parameter& parameter : model_.parameters.all()) add_parameter(parameter);
    for (Particle& particle : model_.particles) continue_propagator(particle);
    for (Vertex& vertex : model_.vertices)
      for_each_formula(vertex.terms, [&](Expr& formula) { continue_rule(formula); });
    keep_used_parameters();
    require_one_width_for_each_mass();
    warn_of_idle_masses();
  }

 private:
  /// What stands for a parameter, and for its conjugate.
  using Replacement = std::array<Expr, 2>;

  Expr define(std::string name, Expr value, std::string description) {
    while (model_.parameters.find(name) != nullptr || !names_.insert(name).second) name += '_';
    added_.push_back(
        {.name = name, .value = std::move(value), .description = std::move(description)});
    return Expr::symbol(name);
  }

  void add_mass(Particle& particle) {
    // A tower has no pole, and so no width.
    if (particle.massless() || (model_.tower && particle.kaluza_klein)) return;
    const std::string& name = particle.mass.name();
    kept_real_.insert({name, particle.width.name()});
    const auto [entry, is_new] = complex_masses_[name].try_emplace(particle.width.name());
    if (particle.width.is_zero()) return;
    if (is_new) {
      const int sign = values_.exact(particle.mass).re.sign() == -1 ? -1 : 1;
      const Expr square = pow(particle.mass, 2) - sign * Expr::i() * particle.mass * particle.width;
      entry->second =
          define(name + "_cms", sign * sqrt(square), "complex mass of " + particle.name);
    }
    particle.complex_mass = entry->second;
    replacements_[name] = {entry->second, entry->second};
  }

  /// A card gives the mass in a Yukawa coupling apart from the pole mass. Their ratio is kept.
  const Particle* fermion_of_yukawa(const Parameter& parameter) const {
    if (!parameter.input || parameter.block != "YUKAWA" || parameter.code.size() != 1)
      return nullptr;
    const auto found = model_.find_pdg(parameter.code[0]);
    if (!found) return nullptr;
    const Particle& particle = model_.particles[*found];
    return particle.is_fermion() && particle.complex_mass ? &particle : nullptr;
  }

  void add_parameter(const Parameter& parameter) {
    const std::string& name = parameter.name;
    if (kept_real_.contains(name)) return;
    if (const Particle* fermion = fermion_of_yukawa(parameter)) {
      const Expr scaled =
          define(name + "_cms", Expr::symbol(name) * *fermion->complex_mass / fermion->mass,
                 name + " with complex masses");
      replacements_[name] = {scaled, scaled};
    } else if (depends_on_a_width(parameter.value)) {
      const Expr plain = continued(parameter.value, Conjugation::plain);
      const Expr barred = continued(parameter.value, Conjugation::barred);
      const Expr symbol = define(name + "_cms", plain, name + " with complex masses");
      replacements_[name] = {symbol, barred == plain
                                         ? symbol
                                         : define(name + "_bar_cms", barred,
                                                  "conj(" + name + ") with complex masses")};
    }
  }

  bool depends_on_a_width(const Expr& formula) const {
    if (formula.kind() == Expr::Kind::symbol) return replacements_.contains(formula.name());
    return std::ranges::any_of(formula.operands(),
                               [&](const Expr& operand) { return depends_on_a_width(operand); });
  }

  bool is_on_the_cut(const Expr& argument) {
    if (has_momenta(argument)) return false;
    const ExactComplex value = values_.exact(argument);
    return value.im.is_zero() && value.re.sign() == -1;
  }

  Expr continued(const Expr& formula, Conjugation side) {
    const std::vector<Expr>& operands = formula.operands();
    const bool is_call = formula.kind() == Expr::Kind::call;
    if (is_call && is_a_decision(formula.name())) return formula;
    if (!depends_on_a_width(formula))
      return side == Conjugation::plain || formula.is_number() ? formula
                                                               : Expr::call("conj", {formula});
    if (formula.kind() == Expr::Kind::symbol)
      return replacements_.at(formula.name())[static_cast<int>(side)];
    if (is_call) {
      if (const auto special = continued_call(formula.name(), operands, side)) return *special;
    }
    // A small width must not take a root of a negative number to the other side of its cut.
    if (formula.kind() == Expr::Kind::power && !operands[1].integer() && is_on_the_cut(operands[0]))
      return continued(pow(Expr(-1), operands[1]) * pow(-operands[0], operands[1]), side);
    std::vector<Expr> changed;
    changed.reserve(operands.size());
    for (const Expr& operand : operands) changed.push_back(continued(operand, side));
    return with_operands(formula, std::move(changed));
  }

  /// Nothing for a function that is analytic at its argument.
  std::optional<Expr> continued_call(const std::string& name, const std::vector<Expr>& operands,
                                     Conjugation side) {
    const Expr& z = operands[0];
    const auto plain = [&] { return continued(z, Conjugation::plain); };
    const auto barred = [&] { return continued(z, Conjugation::barred); };
    if (name == "conj") return continued(z, opposite(side));
    if (name == "re") return (plain() + barred()) / 2;
    if (name == "im") return -Expr::i() * (plain() - barred()) / 2;
    if (name == "abs") return sqrt(plain() * barred());
    if (name == "arg") return continued(Expr::call("im", {Expr::call("log", {z})}), side);
    if (name == "log" && is_on_the_cut(z))
      return continued(Expr::call("log", {-z}) + Expr::i() * Expr::pi(), side);
    if (name == "if")
      return Expr::call("if", {z, continued(operands[1], side), continued(operands[2], side)});
    return std::nullopt;
  }

  void continue_rule(Expr& formula) {
    formula = continued(formula, Conjugation::plain);
    used_.merge(symbols_of(formula));
  }

  /// The complex mass holds the width that the denominator had.
  void continue_propagator(Particle& particle) {
    if (!particle.propagator) return;
    Expr& denominator = particle.propagator->denominator;
    denominator = substitute(denominator, [&](const std::string& name) {
      return name == particle.width.name() ? std::optional<Expr>(0) : std::nullopt;
    });
    for_each_formula(particle, [&](Expr& formula) { continue_rule(formula); });
  }

  void keep_used_parameters() {
    for (auto parameter = added_.rbegin(); parameter != added_.rend(); ++parameter) {
      if (used_.contains(parameter->name)) used_.merge(symbols_of(parameter->value));
    }
    for (const Parameter& parameter : added_) {
      const auto has_it = [&](const Particle& particle) {
        return particle.complex_mass == Expr::symbol(parameter.name);
      };
      if (used_.contains(parameter.name) || std::ranges::any_of(model_.particles, has_it))
        model_.parameters.add(parameter);
    }
  }

  void require_one_width_for_each_mass() const {
    for (const auto& [mass, by_width] : complex_masses_) {
      if (by_width.size() == 1 || !used_.contains(replacements_.at(mass)[0].name())) continue;
      throw Unsupported(
          fmt::format("the complex-mass scheme cannot be used: particles of different widths share "
                      "the mass {}, "
                      "on which the rules depend",
                      mass));
    }
  }

  /// Vectors that couple to each other have their masses from the couplings.
  void warn_of_idle_masses() {
    std::set<std::string> idle;
    for (const Vertex& vertex : model_.vertices) {
      const auto is_vector = [&](int leg) { return model_.particles[leg].spin == Spin::vector; };
      if (!std::ranges::all_of(vertex.particles, is_vector)) continue;
      for (const int leg : vertex.particles) {
        const Particle& vector = model_.particles[leg];
        if (vector.complex_mass && vector.colour == 1 &&
            !used_.contains(vector.complex_mass->name()))
          idle.insert(vector.mass.name());
      }
    }
    if (idle.empty()) return;
    model_.warnings.push_back(fmt::format(
        "no coupling is a formula in {}, so complex masses may break the model's gauge symmetry",
        joined({idle.begin(), idle.end()}, " or ")));
  }

  Model& model_;
  Values values_;
  /// Masses and widths, which are never computed anew from complex masses.
  std::set<std::string> kept_real_;
  /// By the names of a mass and of a width.
  std::map<std::string, std::map<std::string, Expr>> complex_masses_;
  std::map<std::string, Replacement> replacements_;
  std::vector<Parameter> added_;
  std::set<std::string> names_;
  std::set<std::string> used_;
};

}  // namespace

void use_complex_masses(Model& model) { MassContinuation(model).run(); }

}  // namespace helicheck
