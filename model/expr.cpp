#include "model/expr.h"

#include <fmt/core.h>

#include "base/error.h"
#include "base/limits.h"
#include "base/text.h"

namespace helicheck {

struct Expr::Node {
  Kind kind;
  Rational number = 0;
  std::string name = {};
  std::vector<Expr> operands = {};
};

namespace {

using Kind = Expr::Kind;

std::size_t bits_of(const Rational& number) {
  return mpz_sizeinbase(number.get_num_mpz_t(), 2) + mpz_sizeinbase(number.get_den_mpz_t(), 2);
}

void require_moderate(std::size_t bits) {
  if (bits > limits::number_bits) {
    throw InputError(
        fmt::format("a number grows beyond the limit of {} bits", limits::number_bits));
  }
}

template <class Visit>
void for_each_flattened(const std::vector<Expr>& operands, Kind kind, const Visit& visit) {
  for (const Expr& operand : operands) {
    if (operand.kind() != kind) {
      visit(operand);
      continue;
    }
    for (const Expr& inner : operand.operands()) visit(inner);
  }
}

std::optional<Rational> exact_root(const Rational& number) {
  if (mpz_perfect_square_p(number.get_num_mpz_t()) == 0 ||
      mpz_perfect_square_p(number.get_den_mpz_t()) == 0) {
    return std::nullopt;
  }
  return Rational(sqrt(number.get_num()), sqrt(number.get_den()));
}

void collect_symbols(const Expr& expr, std::set<std::string>& names) {
  if (expr.kind() == Kind::symbol) names.insert(expr.name());
  for (const Expr& operand : expr.operands()) collect_symbols(operand, names);
}

bool is_root(const Expr& expr) {
  return expr.kind() == Kind::power && expr.operands()[1] == Expr(fraction(1, 2));
}

bool is_reciprocal(const Expr& expr) {
  return expr.kind() == Kind::power && expr.operands()[1].is_number() &&
         expr.operands()[1].number() < 0;
}

std::string atom_text(const Expr& expr) {
  const bool bare = expr.is_number()
                        ? expr.number() >= 0 && expr.number().get_den() == 1
                        : expr.operands().empty() || expr.kind() == Kind::call || is_root(expr);
  return bare ? to_string(expr) : '(' + to_string(expr) + ')';
}

std::string product_text(const std::vector<Expr>& factors) {
  const auto factor_text = [](const Expr& factor) {
    return factor.kind() == Kind::power && !is_reciprocal(factor) ? to_string(factor)
                                                                  : atom_text(factor);
  };
  std::string sign;
  std::vector<std::string> above;
  std::vector<std::string> below;
  for (const Expr& factor : factors) {
    if (factor.is_number()) {
      const mpz_class numerator = abs(factor.number().get_num());
      if (factor.number() < 0) sign = "-";
      if (numerator != 1) above.push_back(numerator.get_str());
      if (factor.number().get_den() != 1) below.push_back(factor.number().get_den().get_str());
    } else if (is_reciprocal(factor)) {
      below.push_back(factor_text(pow(factor.operands()[0], -factor.operands()[1])));
    } else {
      above.push_back(factor_text(factor));
    }
  }
  std::string text = sign + (above.empty() ? "1" : joined(above, "*"));
  if (below.empty()) return text;
  return text + (below.size() == 1 ? '/' + below[0] : "/(" + joined(below, "*") + ')');
}

}  // namespace

Expr::Expr(Node node) : node_(std::make_shared<const Node>(std::move(node))) {}
Expr::Expr(const Rational& number) : Expr(Node{.kind = Kind::number, .number = number}) {}
Expr Expr::i() { return Expr(Node{.kind = Kind::imaginary_unit}); }
Expr Expr::pi() { return Expr(Node{.kind = Kind::pi}); }
Expr Expr::symbol(std::string name) {
  return Expr(Node{.kind = Kind::symbol, .name = std::move(name)});
}

Expr Expr::sum(const std::vector<Expr>& terms) {
  Rational constant = 0;
  std::vector<Expr> rest;
  for_each_flattened(terms, Kind::sum, [&](const Expr& term) {
    if (!term.is_number()) return rest.push_back(term);
    constant += term.number();
    require_moderate(bits_of(constant));
  });
  if (constant != 0 || rest.empty()) rest.emplace_back(constant);
  return rest.size() == 1 ? rest[0] : Expr(Node{.kind = Kind::sum, .operands = std::move(rest)});
}

Expr Expr::product(const std::vector<Expr>& factors) {
  Rational constant = 1;
  bool imaginary = false;
  std::vector<Expr> rest;
  for_each_flattened(factors, Kind::product, [&](const Expr& factor) {
    if (factor.is_number()) {
      constant *= factor.number();
      require_moderate(bits_of(constant));
    } else if (factor.kind() == Kind::imaginary_unit) {
      if (imaginary) constant = -constant;
      imaginary = !imaginary;
    } else {
      rest.push_back(factor);
    }
  });
  if (constant == 0) return 0;
  if (imaginary) rest.insert(rest.begin(), i());
  if (constant != 1 || rest.empty()) rest.insert(rest.begin(), constant);
  return rest.size() == 1 ? rest[0]
                          : Expr(Node{.kind = Kind::product, .operands = std::move(rest)});
}

Expr Expr::power(const Expr& base, const Expr& exponent) {
  if (exponent.is_number() && abs(exponent.number()) > limits::power) {
    throw InputError(fmt::format("a power is beyond the limit of {}", limits::power));
  }
  if (exponent.is_zero() || base == 1) return 1;
  if (exponent == 1) return base;
  if (base.is_zero() && exponent.is_number()) {
    if (exponent.number() < 0) throw InputError("division by zero");
    return 0;
  }
  if (const auto n = exponent.integer()) {
    if (base.is_number()) {
      require_moderate(bits_of(base.number()) * std::labs(*n));
      return integer_power(base.number(), *n);
    }
    if (base.kind() == Kind::imaginary_unit) return product(std::vector((*n % 4 + 4) % 4, base));
    if (base.kind() == Kind::power) return power(base.operands()[0], base.operands()[1] * exponent);
    if (base.kind() == Kind::product) {
      std::vector<Expr> factors;
      for (const Expr& factor : base.operands()) factors.push_back(power(factor, exponent));
      return product(factors);
    }
  } else if (base.is_number() && exponent.is_number() && exponent.number().get_den() == 2) {
    if (const auto root = exact_root(base.number())) return power(*root, 2 * exponent);
  }
  return Expr(Node{.kind = Kind::power, .operands = {base, exponent}});
}

Expr Expr::call(std::string name, std::vector<Expr> arguments) {
  if (arguments.size() == 1 && arguments[0].is_number()) {
    if (name == "conj" || name == "re") return arguments[0];
    if (name == "floor") {
      Rational whole;
      mpz_fdiv_q(whole.get_num_mpz_t(), arguments[0].number().get_num_mpz_t(),
                 arguments[0].number().get_den_mpz_t());
      return whole;
    }
    if (name == "abs") return Rational(abs(arguments[0].number()));
    if (name == "im" || (arguments[0].is_zero() && (name == "sin" || name == "tan"))) return 0;
  }
  return Expr(Node{.kind = Kind::call, .name = std::move(name), .operands = std::move(arguments)});
}

Kind Expr::kind() const { return node_->kind; }
const Rational& Expr::number() const { return node_->number; }
const std::string& Expr::name() const { return node_->name; }
const std::vector<Expr>& Expr::operands() const { return node_->operands; }

std::optional<long> Expr::integer() const {
  if (!is_number() || number().get_den() != 1 || !number().get_num().fits_slong_p()) return {};
  return number().get_num().get_si();
}

bool operator==(const Expr& a, const Expr& b) {
  return a.node_ == b.node_ || (a.kind() == b.kind() && a.number() == b.number() &&
                                a.name() == b.name() && a.operands() == b.operands());
}

Expr operator+(const Expr& a, const Expr& b) { return Expr::sum({a, b}); }
Expr operator-(const Expr& a, const Expr& b) { return a + -b; }
Expr operator-(const Expr& a) { return -1 * a; }
Expr operator*(const Expr& a, const Expr& b) { return Expr::product({a, b}); }
Expr operator/(const Expr& a, const Expr& b) { return a * pow(b, -1); }
Expr pow(const Expr& base, const Expr& exponent) { return Expr::power(base, exponent); }
Expr sqrt(const Expr& radicand) { return pow(radicand, fraction(1, 2)); }

Expr with_operands(const Expr& expr, std::vector<Expr> operands) {
  if (operands == expr.operands()) return expr;
  if (expr.kind() == Kind::sum) return Expr::sum(operands);
  if (expr.kind() == Kind::product) return Expr::product(operands);
  if (expr.kind() == Kind::power) return pow(operands[0], operands[1]);
  return Expr::call(expr.name(), std::move(operands));
}

Expr substitute(const Expr& expr,
                const std::function<std::optional<Expr>(const std::string&)>& replacement) {
  if (expr.kind() == Kind::symbol) return replacement(expr.name()).value_or(expr);
  std::vector<Expr> operands;
  operands.reserve(expr.operands().size());
  for (const Expr& operand : expr.operands()) operands.push_back(substitute(operand, replacement));
  return with_operands(expr, std::move(operands));
}

std::set<std::string> symbols_of(const Expr& expr) {
  std::set<std::string> names;
  collect_symbols(expr, names);
  return names;
}

std::string to_string(const Expr& expr) {
  const std::vector<Expr>& operands = expr.operands();
  switch (expr.kind()) {
    case Kind::number:
      return expr.number().get_str();
    case Kind::imaginary_unit:
      return "I";
    case Kind::pi:
      return "pi";
    case Kind::symbol:
      return expr.name();
    case Kind::product:
      return product_text(operands);
    case Kind::power:
      if (is_reciprocal(expr)) return product_text({expr});
      if (is_root(expr)) return "sqrt(" + to_string(operands[0]) + ')';
      return atom_text(operands[0]) + '^' + atom_text(operands[1]);
    case Kind::sum:
    case Kind::call:
      break;
  }
  std::vector<std::string> pieces;
  pieces.reserve(operands.size());
  for (const Expr& operand : operands) pieces.push_back(to_string(operand));
  if (expr.kind() == Kind::call) return expr.name() + '(' + joined(pieces, ", ") + ')';
  return replaced(joined(pieces, " + "), " + -", " - ");
}

}  // namespace helicheck
