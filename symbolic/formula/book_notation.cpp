#include "symbolic/formula/book_notation.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

#include "base/ascii.h"
#include "base/error.h"
#include "base/text.h"
#include "model/inputs.h"
#include "model/particle_names.h"
#include "symbolic/formula/typeset_tokens.h"
#include "symbolic/traces/invariants.h"

namespace helicheck {
namespace {

class BookReader {
 public:
  BookReader(const Model& model, const Process& process)
      : model_(model), process_(process), invariants_(model, process) {}

  Expr scalar(const Expr& formula) {
    const std::vector<Expr>& operands = formula.operands();
    if (formula.kind() == Expr::Kind::symbol) return named(formula.name());
    if (formula.kind() == Expr::Kind::power) {
      const auto half = (operands[1] / 2).integer();
      if (half && is_vector(operands[0]))
        return pow(dot(operands[0], operands[0]), operands[1] / 2);
    }
    if (formula.name() == "dot" && operands.size() == 2) return dot(operands[0], operands[1]);
    if (formula.kind() == Expr::Kind::call && operands.size() == 1) {
      if (const auto value = of_angle(lowercase(formula.name()), operands[0])) return *value;
    }
    std::vector<Expr> read;
    read.reserve(operands.size());
    for (const Expr& operand : operands) read.push_back(scalar(operand));
    return with_operands(formula, std::move(read));
  }

  std::set<std::string> definitions;

 private:
  const Parameter* parameter_like(std::string_view name) const {
    const auto found =
        std::ranges::find(model_.parameters.all(), lowercase(name),
                          [](const Parameter& other) { return lowercase(other.name); });
    return found == model_.parameters.all().end() ? nullptr : &*found;
  }

  Expr named(const std::string& name) {
    if (model_.parameters.find(name) != nullptr || invariants_.named(name))
      return Expr::symbol(name);
    // Text writes a parameter called I or pi with an underscore.
    const std::string stem = name.substr(0, name.size() - 1);
    if (name.ends_with('_') && model_.parameters.find(stem) != nullptr) return Expr::symbol(stem);
    if (parameter_like(name) == nullptr) {
      if (bare_name(name) == "gf") return fermi_constant(name);
      if (const std::string joint = replaced(name, "_", ""); invariants_.named(joint))
        return Expr::symbol(joint);
      if (const Parameter* meant = customary_parameter(bare_name(name))) {
        definitions.insert(name + " = " + meant->name);
        return Expr::symbol(meant->name);
      }
      if (leg_of(name))
        throw InputError(fmt::format("{0} is a momentum: write a product, such as {0}.p1", name));
      if (is_angle(name) || is_weak_angle(name)) {
        throw InputError(
            fmt::format("the angle goes into a function, such as cos({0}) or sin({0}/2)", name));
      }
    }
    return Expr::symbol(model_.parameters.named_by_user(name, "").name);
  }

  /// The parameter that books call m_Z, Gamma_W or alpha_s, from that name as bare_name() has it.
  const Parameter* customary_parameter(const std::string& bare) const {
    static const std::map<std::string, std::vector<const char*>> usual_names{
        {"alpha", {"aew"}}, {"alphaem", {"alpha", "aew"}},
        {"alphas", {"as"}}, {"e", {"ee"}},
        {"gs", {"g"}},      {"v", {"vev"}}};
    const auto is_alike = [&](const Parameter& other) { return bare_name(other.name) == bare; };
    const std::vector<Parameter>& all = model_.parameters.all();
    if (const auto alike = std::ranges::count_if(all, is_alike); alike > 0)
      return alike == 1 ? &*std::ranges::find_if(all, is_alike) : nullptr;
    if (const auto usual = usual_names.find(bare); usual != usual_names.end()) {
      for (const char* name : usual->second) {
        if (const Parameter* found = parameter_like(name)) return found;
      }
    }
    const bool is_width = bare.starts_with("gamma");
    if (!is_width && !bare.starts_with('m')) return nullptr;
    const std::string owner = bare.substr(is_width ? 5 : 1);
    for (const char* charge : {"", "-", "+"}) {
      const auto index = owner.empty() || ascii::is_digit(owner[0])
                             ? std::nullopt
                             : particle_spelled(model_, owner + charge);
      if (!index) continue;
      const Particle& particle = model_.particles[*index];
      const Expr& symbol = is_width ? particle.width : particle.mass;
      return symbol.is_zero()
                 ? find_input(model_, is_width ? "DECAY" : "MASS", {std::abs(particle.pdg)})
                 : model_.parameters.find(symbol.name());
    }
    return nullptr;
  }

  Expr fermi_constant(const std::string& name) {
    const Parameter* own = find_input(model_, "SMINPUTS", {2});
    if (own == nullptr) own = parameter_like("gf");
    const Parameter* vev = parameter_like(parameter_like("vev") != nullptr ? "vev" : "v");
    if (own == nullptr && vev == nullptr)
      throw InputError(name + " needs a model with a Fermi constant or a vacuum value v");
    Expr value = own != nullptr ? Expr::symbol(own->name)
                                : 1 / (sqrt(Expr(2)) * pow(Expr::symbol(vev->name), 2));
    definitions.insert(name + " = " + to_string(value));
    return value;
  }

  std::optional<int> leg_of(const std::string& name) const {
    for (int leg = 0; leg < process_.legs(); ++leg) {
      if (replaced(name, "_", "") == fmt::format("p{}", leg + 1)) return leg;
    }
    return std::nullopt;
  }

  bool is_vector(const Expr& formula) const {
    if (formula.kind() == Expr::Kind::symbol)
      return leg_of(formula.name()) && parameter_like(formula.name()) == nullptr;
    return (formula.kind() == Expr::Kind::sum || formula.kind() == Expr::Kind::product) &&
           std::ranges::any_of(formula.operands(), [&](const Expr& e) { return is_vector(e); });
  }

  /// Adds `factor` times a sum of momenta to the coefficients of the momenta taken as incoming.
  void add_vector(const Expr& vector, const Expr& factor, std::vector<Expr>& coefficients) const {
    const std::vector<Expr>& operands = vector.operands();
    if (const auto leg =
            vector.kind() == Expr::Kind::symbol ? leg_of(vector.name()) : std::nullopt) {
      coefficients[*leg] = coefficients[*leg] + (process_.is_incoming(*leg) ? factor : -factor);
    } else if (vector.kind() == Expr::Kind::sum) {
      for (const Expr& term : operands) add_vector(term, factor, coefficients);
    } else if (vector.kind() == Expr::Kind::product && operands.size() == 2 &&
               operands[0].is_number()) {
      add_vector(operands[1], factor * operands[0], coefficients);
    } else {
      throw InputError(fmt::format("{} is not a sum of the momenta p1 to p{}",
                                   quoted_text(to_string(vector)), process_.legs()));
    }
  }

  Expr dot(const Expr& a, const Expr& b) const {
    std::vector<Expr> left(process_.legs());
    std::vector<Expr> right(process_.legs());
    add_vector(a, 1, left);
    add_vector(b, 1, right);
    std::vector<Expr> terms;
    for (int i = 0; i < process_.legs(); ++i) {
      for (int j = 0; j < process_.legs(); ++j)
        terms.push_back(left[i] * right[j] * invariants_.dot(i, j));
    }
    return Expr::sum(terms);
  }

  bool is_angle(const std::string& name) const {
    return (name == "theta" || name == "theta_") && parameter_like(name) == nullptr;
  }

  bool is_weak_angle(const std::string& name) const {
    return bare_name(name) == "thetaw" && customary_parameter("thetaw") == nullptr;
  }

  Expr cos_weak_angle() {
    const Parameter* cosine = parameter_like("cw");
    if (cosine == nullptr) throw InputError("theta_W needs a model with its cosine cw");
    definitions.insert("cos(theta_W) = " + cosine->name);
    return Expr::symbol(cosine->name);
  }

  /// Between legs 1 and 3 in the centre-of-mass frame, where each energy is p.P/sqrt(s).
  Expr cos_theta() {
    if (process_.incoming != 2 || process_.legs() != 4)
      throw InputError("theta is the angle of a scattering of two particles into two");
    definitions.insert("theta = the angle between p1 and p3 in the centre-of-mass frame");
    const auto with_total = [&](int i) { return invariants_.dot(i, 0) + invariants_.dot(i, 1); };
    const Expr s = with_total(0) + with_total(1);
    // s times the product of the spatial parts of two incoming momenta.
    const auto spatial = [&](int i, int j) {
      return with_total(i) * with_total(j) - s * invariants_.dot(i, j);
    };
    return -spatial(0, 2) / (sqrt(spatial(0, 0)) * sqrt(spatial(2, 2)));
  }

  /// A circular function of a whole or half multiple of theta or theta_W.
  std::optional<Expr> of_angle(const std::string& function, const Expr& argument) {
    const std::set<std::string> names = symbols_of(argument);
    if (names.size() != 1 || !(is_angle(*names.begin()) || is_weak_angle(*names.begin())))
      return std::nullopt;
    const bool scaled = argument.kind() == Expr::Kind::product && argument.operands().size() == 2;
    if ((scaled ? argument.operands()[1] : argument).kind() != Expr::Kind::symbol)
      return std::nullopt;
    const Expr multiple = scaled ? argument.operands()[0] : 1;
    if (!(2 * multiple).integer()) return std::nullopt;

    const bool whole = multiple.integer().has_value();
    const Expr c = is_angle(*names.begin()) ? cos_theta() : cos_weak_angle();
    Expr cosine = whole ? c : sqrt((1 + c) / 2);
    Expr sine = whole ? sqrt(1 - pow(c, 2)) : sqrt((1 - c) / 2);
    if (const Expr times = whole ? multiple : 2 * multiple; times != 1) {
      const Expr turned = pow(cosine + Expr::i() * sine, times);
      cosine = Expr::call("re", {turned});
      sine = Expr::call("im", {turned});
    }
    if (function == "cos" || function == "sec") return function == "cos" ? cosine : 1 / cosine;
    if (function == "sin" || function == "csc") return function == "sin" ? sine : 1 / sine;
    if (function == "tan") return sine / cosine;
    return function == "cot" ? std::optional(cosine / sine) : std::nullopt;
  }

  const Model& model_;
  const Process& process_;
  Invariants invariants_;
};

}  // namespace

Translation from_book_notation(const Model& model, const Process& process, const Expr& given) {
  BookReader reader(model, process);
  const Expr formula = reader.scalar(given);
  return {formula, {reader.definitions.begin(), reader.definitions.end()}};
}

}  // namespace helicheck
