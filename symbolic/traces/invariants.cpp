#include "symbolic/traces/invariants.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/error.h"
#include "base/limits.h"
#include "base/text.h"
#include "model/values.h"
#include "symbolic/algebra/determinant.h"
#include "symbolic/traces/form_factors.h"

namespace helicheck {
namespace {

/// The legs that the digits after `prefix` name, if there are `count` and all exist.
std::optional<std::vector<int>> legs_in(std::string_view name, std::string_view prefix,
                                        std::size_t count, int legs) {
  if (!name.starts_with(prefix) || name.size() != prefix.size() + count) return std::nullopt;
  std::vector<int> result;
  for (const char digit : name.substr(prefix.size())) {
    if (digit < '1' || digit >= '1' + legs) return std::nullopt;
    result.push_back(digit - '1');
  }
  return result;
}

/// Outgoing momenta in unrelated directions, with sizes near `scale`, whose sum is at rest.
Momenta<Mp> balanced(const std::vector<Mp>& masses, const Mp& scale) {
  Momenta<Mp> momenta;
  FourVector<Mp> sum;
  for (const Mp& mass : masses) {
    const Mp k = momenta.size() + 1;
    const bool last = k == masses.size();
    FourVector<Mp> p = last ? -sum : scale * FourVector<Mp>(0, sin(2 * k), cos(k * k), 1 / (k + 2));
    p[0] = sqrt(mass * mass + spatial_dot(p, p));
    sum += p;
    momenta.push_back(p);
  }
  return momenta;
}

Mp total_energy(const Momenta<Mp>& momenta) {
  Mp sum = 0;
  for (const FourVector<Mp>& p : momenta) sum += p[0];
  return sum;
}

/// The algebra takes the branch of a root, a logarithm or a condition from one point. If that
/// depends on the momenta, the formula would be wrong at others.
void require_one_branch(const Expr& formula) {
  if (!has_momenta(formula) || legs_of_momentum_product(formula)) return;
  static const std::set<std::string> single_valued{"exp",  "sin",  "cos", "tan", "sinh",
                                                   "cosh", "tanh", "re",  "im",  "conj"};
  const bool is_root = formula.kind() == Expr::Kind::power && !formula.operands()[1].integer();
  if (is_root || (formula.kind() == Expr::Kind::call && !single_valued.contains(formula.name()))) {
    throw Unsupported(fmt::format(
        "no one formula holds for all momenta, as a form factor has {}; eval gives numbers",
        is_root ? "a power that is not whole" : "the function " + quoted_text(formula.name())));
  }
  for (const Expr& operand : formula.operands()) require_one_branch(operand);
}

}  // namespace

Invariants::Invariants(const Model& model, const Process& process)
    : model_(&model), process_(&process), epsilon_name_(unused("eps1234")) {
  const int legs = process.legs();
  if (legs > limits::formula_legs) {
    throw Unsupported(fmt::format("exact results take at most {} legs; eval gives numbers",
                                  limits::formula_legs));
  }
  // A decay is described by its products.
  for (int k = 0; k + 1 < legs; ++k) basis_.push_back(process.incoming == 1 ? k + 1 : k);
  const auto add = [&](int i, int j) {
    list_.push_back({name_of(i, j), i, j, pair_mass_squared(i, j)});
  };
  for (int i = 0; i < legs; ++i) {
    for (int j = i + 1; j < legs; ++j) {
      if (legs == 5 || (legs == 4 && (i == 0) == (process.incoming == 2))) add(i, j);
    }
  }
  std::ranges::stable_partition(list_, &Invariant::independent);
}

std::string Invariants::unused(std::string name) const {
  while (model_->parameters.find(name) != nullptr) name += '_';
  return name;
}

std::string Invariants::name_of(int i, int j) const {
  if (process_->legs() == 4 && process_->incoming == 2 && i == 0) return unused({"stu"[j - 1]});
  return unused(fmt::format("s{}{}", i + 1, j + 1));
}

Expr Invariants::pair_mass_squared(int i, int j) const {
  if (i > j) std::swap(i, j);
  const bool in_basis = i >= basis_.front() && j <= basis_.back();
  if (in_basis && i != basis_.back() - 1) return Expr::symbol(name_of(i, j));
  return pow(mass(i), 2) + pow(mass(j), 2) + 2 * dot(i, j);
}

Expr Invariants::dot(int i, int j) const {
  if (i == j) return pow(mass(i), 2);
  const int omitted = basis_.front() == 0 ? process_->legs() - 1 : 0;
  if (j == omitted || (i != omitted && i > j)) std::swap(i, j);
  std::vector<Expr> terms;
  if (i == omitted) {
    for (const int k : basis_) terms.push_back(-dot(k, j));
    return Expr::sum(terms);
  }
  if (i != basis_.back() - 1) return (pair_mass_squared(i, j) - dot(i, i) - dot(j, j)) / 2;
  // The last pair follows from the mass of the omitted leg.
  for (const int k : basis_) {
    for (const int l : basis_) {
      if (k == l || std::min(k, l) != i) terms.push_back(dot(k, l));
    }
  }
  return (dot(omitted, omitted) - Expr::sum(terms)) / 2;
}

Expr Invariants::epsilon(std::vector<int> legs) const {
  std::array<std::array<int, 4>, 4> rows{};
  if (process_->legs() < 5) return 0;
  for (int row = 0; row < 4; ++row) {
    for (int k = 0; k < 4; ++k) {
      rows[row][k] = direction(k) * (legs[row] == 4 ? -1 : legs[row] == k ? 1 : 0);
    }
  }
  return determinant(rows[0], rows[1], rows[2], rows[3]) * Expr::symbol(epsilon_name_);
}

Expr Invariants::epsilon_squared() const {
  if (process_->legs() < 5) return 0;
  const auto row = [&](int i) { return std::array{dot(i, 0), dot(i, 1), dot(i, 2), dot(i, 3)}; };
  return -determinant(row(0), row(1), row(2), row(3));
}

Expr Invariants::formula_of(const ScalarInput& input) const {
  if (input.kind == ScalarInput::Kind::dot) return dot(input.legs[0], input.legs[1]);
  if (input.kind == ScalarInput::Kind::epsilon) return epsilon(input.legs);
  // With three legs the masses fix all products of momenta.
  if (process_->legs() > 3 && !input.has_one_branch) require_one_branch(input.formula);
  return with_momentum_products(input.formula, [this](int i, int j) { return dot(i, j); });
}

std::optional<Expr> Invariants::named(const std::string& name) const {
  std::string plain = lowercase(name);
  while (plain.ends_with('_')) plain.pop_back();
  const int legs = process_->legs();
  if (process_->incoming == 2 && plain == "s") return pair_mass_squared(0, 1);
  if (process_->incoming == 2 && legs == 4 && (plain == "t" || plain == "u")) {
    return pair_mass_squared(0, plain == "t" ? 2 : 3);
  }
  if (const auto pair = legs_in(plain, "s", 2, legs); pair && pair->front() != pair->back()) {
    return pair_mass_squared(pair->front(), pair->back());
  }
  const auto four = legs_in(plain, "eps", 4, legs);
  if (!four) return std::nullopt;
  Expr value = epsilon(*four);
  for (const int leg : *four) value = direction(leg) * value;
  return value;
}

std::string Invariants::definition(const Invariant& invariant) const {
  return fmt::format("(p{} {} p{})^2", invariant.first + 1,
                     direction(invariant.first) == direction(invariant.second) ? '+' : '-',
                     invariant.second + 1);
}

std::map<std::string, Mp> Invariants::values(const Momenta<Mp>& momenta) const {
  std::map<std::string, Mp> result;
  for (const auto& [name, i, j, value] : list_) {
    const FourVector<Mp> sum = Mp(direction(i)) * momenta[i] + Mp(direction(j)) * momenta[j];
    result[name] = helicheck::dot(sum, sum);
  }
  if (momenta.size() == 5) {
    result[epsilon_name_] = determinant(momenta[0], momenta[1], momenta[2], momenta[3]);
  }
  return result;
}

Momenta<Mp> Invariants::sample_point() const {
  Values values(model_->parameters);
  std::vector<Mp> products;
  for (int leg = process_->incoming; leg < process_->legs(); ++leg) {
    products.push_back(values.real(mass(leg)));
  }
  const Mp m1 = abs(values.real(mass(0)));
  Mp scale = m1;
  if (process_->incoming == 1) {
    for (Mp step = m1 / 2; step > m1 * 1e-9; step /= 2) {
      scale += total_energy(balanced(products, scale)) > m1 ? -step : step;
    }
    Momenta<Mp> momenta = balanced(products, scale);
    momenta.emplace(momenta.begin(), m1, 0, 0, 0);
    return momenta;
  }
  for (const Particle& particle : model_->particles) scale += abs(values.real(particle.mass)) + 1;
  Momenta<Mp> momenta = balanced(products, scale);
  const Mp m2 = values.real(mass(1));
  const Mp energy = total_energy(momenta);
  const Mp e1 = (energy + (m1 * m1 - m2 * m2) / energy) / 2;
  const Mp pz = sqrt(e1 * e1 - m1 * m1);
  momenta.insert(momenta.begin(), {{e1, 0, 0, pz}, {energy - e1, 0, 0, -pz}});
  return momenta;
}

}  // namespace helicheck
