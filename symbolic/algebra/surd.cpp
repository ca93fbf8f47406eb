#include "symbolic/algebra/surd.h"

#include <cln/rational_io.h>

#include <algorithm>
#include <sstream>

#include "base/error.h"

namespace helicheck {
namespace {

constexpr std::size_t most_radicands = 14;

[[noreturn]] void refuse_surd(const std::string& what) {
  throw Unsupported("the model is not rational enough for exact arithmetic: it needs " + what);
}

cln::cl_RA product_of(const std::vector<cln::cl_RA>* radicands, unsigned which) {
  cln::cl_RA product = 1;
  for (int k = 0; which >> k != 0; ++k) {
    if ((which >> k & 1) != 0) product = product * (*radicands)[k];
  }
  return product;
}

Rational to_gmp(const cln::cl_RA& number) {
  std::ostringstream text;
  text << number;
  return Rational(text.str());
}

}  // namespace

Surd::Surd(int number) { add({number}); }

void Surd::add(const Term& term) {
  const auto like = std::ranges::find_if(terms_, [&](const Term& other) {
    return other.roots == term.roots && other.powers_of_root_pi == term.powers_of_root_pi;
  });
  if (like == terms_.end()) {
    if (!cln::zerop(term.rational)) terms_.push_back(term);
    return;
  }
  like->rational = like->rational + term.rational;
  if (cln::zerop(like->rational)) terms_.erase(like);
}

Surd operator+(const Surd& a, const Surd& b) {
  Surd sum = a;
  if (b.radicands_ != nullptr) sum.radicands_ = b.radicands_;
  for (const Surd::Term& term : b.terms_) sum.add(term);
  return sum;
}

Surd operator-(Surd a) {
  for (Surd::Term& term : a.terms_) term.rational = -term.rational;
  return a;
}

Surd operator*(const Surd& a, const Surd& b) {
  Surd product;
  product.radicands_ = a.radicands_ != nullptr ? a.radicands_ : b.radicands_;
  for (const Surd::Term& x : a.terms_) {
    for (const Surd::Term& y : b.terms_) {
      product.add({x.rational * y.rational * product_of(product.radicands_, x.roots & y.roots),
                   x.powers_of_root_pi + y.powers_of_root_pi, x.roots ^ y.roots});
    }
  }
  return product;
}

Surd operator/(const Surd& a, const Surd& b) {
  if (b.is_zero()) throw PoleError("division by zero");
  if (b.terms_.size() > 1) refuse_surd("a division by an irrational sum");
  Surd inverse = b;
  Surd::Term& term = inverse.terms_.front();
  term.rational = cln::recip(term.rational * product_of(b.radicands_, term.roots));
  term.powers_of_root_pi = -term.powers_of_root_pi;
  return a * inverse;
}

Surd SurdField::from(const Surd::Term& term) const {
  Surd number;
  number.radicands_ = &radicands_;
  number.add(term);
  return number;
}

Complex<Surd> SurdField::square_root(const Complex<Surd>& radicand) {
  if (radicand == 0) return {};
  const std::vector<Surd::Term>& terms = radicand.re.terms_;
  if (!radicand.im.is_zero() || terms.size() > 1 || terms[0].roots != 0 ||
      terms[0].powers_of_root_pi % 2 != 0) {
    refuse_surd("a root of an irrational number");
  }
  const cln::cl_RA size = cln::abs(terms[0].rational);
  Surd::Term root{1, terms[0].powers_of_root_pi / 2, 0};
  const unsigned new_root = 1U << radicands_.size();
  while (root.roots < new_root &&
         !cln::sqrtp(size / product_of(&radicands_, root.roots), &root.rational)) {
    ++root.roots;
  }
  if (root.roots == new_root) {
    if (radicands_.size() == most_radicands) refuse_surd("too many different roots");
    radicands_.push_back(size);
    root.rational = 1;
  }
  return cln::minusp(terms[0].rational) ? Complex<Surd>(Surd(), from(root)) : from(root);
}

Complex<Surd> SurdField::power(const Expr& formula) {
  const Expr& exponent = formula.operands()[1];
  if (!(2 * exponent).integer()) refuse_surd("the power " + to_string(exponent));
  Complex<Surd> base = of(formula.operands()[0]);
  if (!exponent.integer()) base = square_root(base);
  const long times = exponent.number().get_num().get_si();
  Complex<Surd> result = 1;
  for (long k = 0; k < std::labs(times); ++k) result *= base;
  return times < 0 ? 1 / result : result;
}

Complex<Surd> SurdField::symbol(const std::string& name) {
  if (!known_.contains(name)) define(name, of(parameters_->at(name).value));
  return known_.at(name);
}

Complex<Surd> SurdField::of(const Expr& formula) {
  Complex<Surd> result = formula.kind() == Expr::Kind::product ? 1 : 0;
  switch (formula.kind()) {
    case Expr::Kind::number:
      return from({cln::cl_RA(formula.number().get_str().c_str())});
    case Expr::Kind::imaginary_unit:
      return Complex<Surd>::i();
    case Expr::Kind::pi:
      return from({1, 2});
    case Expr::Kind::symbol:
      return symbol(formula.name());
    case Expr::Kind::power:
      return power(formula);
    case Expr::Kind::sum:
      for (const Expr& term : formula.operands()) result += of(term);
      return result;
    case Expr::Kind::product:
      for (const Expr& factor : formula.operands()) result *= of(factor);
      return result;
    case Expr::Kind::call:
      break;
  }
  if (formula.name() == "conj") return conj(of(formula.operands()[0]));
  if (formula.name() == "re") return of(formula.operands()[0]).re;
  if (formula.name() == "im") return of(formula.operands()[0]).im;
  refuse_surd("the function " + formula.name());
}

Expr SurdField::to_expr(const Surd& number) const {
  Expr sum = 0;
  for (const auto& [rational, powers_of_root_pi, roots] : number.terms_) {
    sum = sum + to_gmp(rational) * pow(sqrt(Expr::pi()), powers_of_root_pi) *
                    sqrt(Expr(to_gmp(product_of(&radicands_, roots))));
  }
  return sum;
}

}  // namespace helicheck
