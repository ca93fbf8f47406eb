// Every term has dimension 4. Each product is a linear equation in the dimensions that the file
// does not state, and these are solved for one after the other.
#include <fmt/core.h>

#include <map>
#include <set>

#include "base/text.h"
#include "checks/lagrangian/lagrangian_checks.h"
#include "symbolic/lagrangian/consistency.h"

namespace helicheck {
namespace {

/// A number plus multiples of the dimensions of some parameters.
struct MassDimension {
  Rational known = 0;
  std::map<std::string, Rational> unknown = {};

  void add(const MassDimension& other, const Rational& times) {
    known += times * other.known;
    for (const auto& [name, weight] : other.unknown) {
      unknown[name] += times * weight;
      if (unknown[name] == 0) unknown.erase(name);
    }
  }
};

class DimensionSolver {
 public:
  explicit DimensionSolver(const lag::Theory& theory) : theory_(theory) {}

  std::vector<CheckResult> results() {
    for (const Parameter& parameter : theory_.model.parameters.all()) read(parameter);
    for (const lag::DimensionedProduct& product : lag::dimensioned_products(theory_)) {
      place_ = to_string(product.place);
      MassDimension total = of(product.coefficient);
      total.known += product.dimension;
      if (const auto excess = equate(total, {4})) {
        fail(
            fmt::format("a product has dimension {} and not 4: its fields and derivatives have {}, "
                        "and its coefficient is {}",
                        Rational(4 + *excess).get_str(), product.dimension.get_str(),
                        to_string(product.coefficient)));
      }
    }
    if (!results_.empty()) return results_;
    std::vector<std::string> inferred;
    for (const auto& [name, dimension] : solved_) {
      if (dimension.unknown.empty() && dimension.known != 0)
        inferred.push_back(name + ": " + dimension.known.get_str());
    }
    return {{.name = "mass dimension",
             .subject = "all terms",
             .status = Status::pass,
             .exact = true,
             .detail = inferred.empty() ? "" : "with the dimensions " + joined(inferred, ", ")}};
  }

 private:
  void fail(const std::string& detail) {
    if (!reported_.insert(place_).second) return;
    results_.push_back(
        {.name = "mass dimension", .subject = place_, .status = Status::fail, .detail = detail});
  }

  void read(const Parameter& parameter) {
    place_ = parameter.place;
    const auto traits = theory_.traits.find(parameter.name);
    const auto stated = traits->second.dimension;
    MassDimension& dimension = parameters_[parameter.name];
    if (symbols_of(parameter.value).empty() || traits->second.has_unit) {
      dimension = stated ? MassDimension{*stated} : MassDimension{0, {{parameter.name, 1}}};
      return;
    }
    dimension = of(parameter.value);
    if (const auto excess = stated ? equate(dimension, {*stated}) : std::nullopt) {
      fail(fmt::format("{} has dimension {}, but its formula has {}", parameter.name,
                       stated->get_str(), Rational(*stated + *excess).get_str()));
      dimension = {*stated};
    }
  }

  /// By how much `a` exceeds `b`, if they cannot be equal.
  std::optional<Rational> equate(MassDimension a, const MassDimension& b) {
    a.add(b, -1);
    MassDimension rest{a.known};
    for (const auto& [name, weight] : a.unknown)
      rest.add(solved_.contains(name) ? solved_.at(name) : MassDimension{0, {{name, 1}}}, weight);
    if (rest.unknown.empty()) return rest.known == 0 ? std::nullopt : std::optional(rest.known);
    const auto pivot = rest.unknown.extract(rest.unknown.begin());
    MassDimension solution;
    solution.add(rest, -1 / pivot.mapped());
    for (auto& [name, earlier] : solved_) {
      if (const auto used = earlier.unknown.extract(pivot.key()))
        earlier.add(solution, used.mapped());
    }
    solved_[pivot.key()] = solution;
    return std::nullopt;
  }

  void require_equal(const Expr& a, const Expr& b, const Expr& whole) {
    if (!a.is_zero() && !b.is_zero() && equate(of(a), of(b)))
      fail("the dimensions do not fit in " + to_string(whole));
  }

  MassDimension of(const Expr& formula) {
    const std::vector<Expr>& operands = formula.operands();
    MassDimension result;
    switch (formula.kind()) {
      case Expr::Kind::number:
      case Expr::Kind::imaginary_unit:
      case Expr::Kind::pi:
        break;
      case Expr::Kind::symbol:
        return parameters_.at(formula.name());
      case Expr::Kind::sum:
        for (std::size_t k = 1; k < operands.size(); ++k)
          require_equal(operands[0], operands[k], formula);
        return of(operands[0]);
      case Expr::Kind::product:
        for (const Expr& factor : operands) result.add(of(factor), 1);
        break;
      case Expr::Kind::power:
        if (operands[1].is_number()) {
          result.add(of(operands[0]), operands[1].number());
        } else {
          for (const Expr& base_or_exponent : operands) require_equal(base_or_exponent, 1, formula);
        }
        break;
      case Expr::Kind::call:
        return of_call(formula);
    }
    return result;
  }

  MassDimension of_call(const Expr& call) {
    const std::vector<Expr>& arguments = call.operands();
    const std::string& name = call.name();
    if (name == "conj" || name == "re" || name == "im" || name == "abs") return of(arguments[0]);
    if (name == "if") {
      require_equal(arguments[1], arguments[2], call);
      return of(arguments[arguments[1].is_zero() ? 2 : 1]);
    }
    if (arguments.size() == 1 && name != "sign" && name != "arg")
      require_equal(arguments[0], 1, call);
    return {};
  }

  const lag::Theory& theory_;
  std::map<std::string, MassDimension> parameters_;
  /// Each in terms of those that are still unknown.
  std::map<std::string, MassDimension> solved_;
  std::string place_;
  std::set<std::string> reported_;
  std::vector<CheckResult> results_;
};

}  // namespace

std::vector<CheckResult> check_mass_dimension(const lag::Theory& theory) {
  return DimensionSolver(theory).results();
}

}  // namespace helicheck
