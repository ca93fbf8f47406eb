#include "symbolic/algebra/polynomial.h"

#include <fmt/core.h>

#include <algorithm>
#include <cstdint>
#include <deque>
#include <new>
#include <unordered_set>

#include "base/error.h"
#include "base/limits.h"
#include "base/random.h"

// After GMP's header, which FLINT looks for.
#include <flint/fmpq_mpoly.h>
#include <flint/fmpq_mpoly_factor.h>
#include <flint/nmod_poly.h>
#include <flint/nmod_poly_factor.h>

namespace helicheck {
namespace {

struct Ring {
  fmpq_mpoly_ctx_struct context;
  std::size_t work;
};

thread_local std::deque<Ring> rings;

fmpq_mpoly_ctx_struct* ring() { return &rings.back().context; }

std::size_t variable_count() { return fmpq_mpoly_ctx_nvars(ring()); }

[[noreturn]] void refuse(const std::string& limit) {
  throw FormulaTooLarge(
      fmt::format("the formula is too large: it goes beyond the limit of {}; eval gives numbers",
                  limit),
      rings.back().work);
}

/// Counts operations on terms, so that what is refused does not depend on the machine.
void spend(std::size_t operations) {
  if (rings.back().work + operations > limits::formula_work) refuse_long_algebra();
  rings.back().work += operations;
}

void require_moderate(const fmpq_mpoly_struct* polynomial) {
  require_moderate_size(fmpq_mpoly_length(polynomial, ring()));
  if (fmpq_height_bits(polynomial->content) > limits::number_bits) {
    refuse(fmt::format("{} bits in a number", limits::number_bits));
  }
}

/// Two linear functions of the exponents of a term. Those of a product are the sums.
struct ExponentHash {
  static constexpr std::size_t classes = 1009;
  std::size_t residue = 0;
  std::uint64_t identity = 0;
};

std::vector<ExponentHash> exponent_hashes(const fmpq_mpoly_struct* polynomial) {
  std::vector<ExponentHash> hashes(fmpq_mpoly_length(polynomial, ring()));
  std::vector<ulong> powers(variable_count());
  for (slong term = 0; ExponentHash & hash : hashes) {
    fmpq_mpoly_get_term_exp_ui(powers.data(), polynomial, term++, ring());
    for (Random weights(1); const ulong power : powers) {
      hash.residue =
          (hash.residue + power * weights.below(ExponentHash::classes)) % ExponentHash::classes;
      hash.identity += power * weights.bits();
    }
  }
  return hashes;
}

/// The terms of a product if none cancelled, estimated from those of one residue.
std::size_t estimated_size(const fmpq_mpoly_struct* a, const fmpq_mpoly_struct* b) {
  std::vector<std::vector<std::uint64_t>> of_residue(ExponentHash::classes);
  for (const auto [residue, identity] : exponent_hashes(b)) of_residue[residue].push_back(identity);
  std::unordered_set<std::uint64_t> products;
  for (const auto [residue, identity] : exponent_hashes(a)) {
    for (const std::uint64_t other : of_residue[ExponentHash::classes - 1 - residue])
      products.insert(identity + other);
  }
  return products.size() * ExponentHash::classes;
}

/// A quick proof that works for most small polynomials. No variable may divide it.
///
/// If some power of x has a single term for its coefficient, every factor has x in it. The factors
/// then remain when the other variables get values modulo a prime, unless the degree in x falls.
bool is_plainly_irreducible(const fmpz_mpoly_struct* polynomial) {
  constexpr ulong highest_degree = 4;
  constexpr ulong prime = 251;
  const std::size_t variables = variable_count();
  std::vector<ulong> powers(polynomial->length * variables);
  for (slong term = 0; term < polynomial->length; ++term)
    fmpz_mpoly_get_term_exp_ui(&powers[term * variables], polynomial, term, ring()->zctx);
  std::size_t x = 0;
  ulong degree = highest_degree + 1;
  for (std::size_t k = 0; k < variables; ++k) {
    std::array<int, highest_degree + 2> terms_with{};
    ulong own = 0;
    for (std::size_t at = k; at < powers.size(); at += variables) {
      own = std::max(own, powers[at]);
      ++terms_with[std::min(powers[at], highest_degree + 1)];
    }
    if (own == 0 || own >= degree || std::ranges::count(terms_with, 1) == 0) continue;
    x = k;
    degree = own;
  }
  if (degree > highest_degree) return false;

  bool proved = degree == 1;
  nmod_poly_t image;
  nmod_poly_init(image, prime);
  Random random(1);
  std::vector<ulong> values(variables);
  // About one in `degree` of the images of an irreducible polynomial is irreducible.
  for (ulong attempt = 0; !proved && attempt < 3 * degree; ++attempt) {
    for (ulong& value : values) value = random.below(prime);
    nmod_poly_zero(image);
    for (slong term = 0; term < polynomial->length; ++term) {
      const ulong* const own = &powers[term * variables];
      ulong value = fmpz_fdiv_ui(polynomial->coeffs + term, prime);
      for (std::size_t k = 0; k < variables; ++k) {
        for (ulong n = k == x ? 0 : own[k]; n > 0; --n) value = value * values[k] % prime;
      }
      const auto power = static_cast<slong>(own[x]);
      nmod_poly_set_coeff_ui(image, power, nmod_poly_get_coeff_ui(image, power) + value);
    }
    proved = nmod_poly_degree(image) == static_cast<slong>(degree) &&
             nmod_poly_is_irreducible(image) != 0;
  }
  nmod_poly_clear(image);
  return proved;
}

class FlintNumber {
 public:
  explicit FlintNumber(const Rational& value = 0) {
    fmpq_init(&number_);
    fmpq_set_mpq(&number_, value.get_mpq_t());
  }
  ~FlintNumber() { fmpq_clear(&number_); }
  FlintNumber(const FlintNumber&) = delete;
  FlintNumber& operator=(const FlintNumber&) = delete;

  fmpq* get() { return &number_; }

 private:
  fmpq number_;
};

}  // namespace

void require_moderate_degree(long degree) {
  if (degree > limits::formula_degree) refuse(fmt::format("degree {}", limits::formula_degree));
}

void require_moderate_size(std::size_t terms, std::size_t limit) {
  if (terms > limit) refuse(fmt::format("{} terms", limit));
}

std::size_t operations_on_terms() { return rings.back().work; }

void refuse_long_algebra() { refuse(fmt::format("{} operations", limits::formula_work)); }

PolynomialRing::PolynomialRing(int variables) {
  fmpq_mpoly_ctx_init(&rings.emplace_back().context, variables, ORD_LEX);
}

PolynomialRing::~PolynomialRing() {
  fmpq_mpoly_ctx_clear(ring());
  rings.pop_back();
}

struct Polynomial::Flint : fmpq_mpoly_struct {};

Polynomial::Flint* Polynomial::flint() {
  return std::launder(reinterpret_cast<Flint*>(storage_.data()));
}
const Polynomial::Flint* Polynomial::flint() const {
  return std::launder(reinterpret_cast<const Flint*>(storage_.data()));
}

Polynomial::Polynomial() {
  static_assert(sizeof(Flint) <= sizeof(storage_));
  fmpq_mpoly_init(new (storage_.data()) Flint, ring());
}

Polynomial::Polynomial(const Rational& number) : Polynomial() {
  fmpq_mpoly_set_fmpq(flint(), FlintNumber(number).get(), ring());
}

Polynomial::Polynomial(const std::vector<Monomial>& terms) : Polynomial() {
  std::vector<ulong> powers(variable_count());
  for (const Monomial& term : terms) {
    std::ranges::copy(term.powers, powers.begin());
    fmpq_mpoly_push_term_fmpq_ui(flint(), FlintNumber(term.coefficient).get(), powers.data(),
                                 ring());
  }
  fmpq_mpoly_sort_terms(flint(), ring());
  fmpq_mpoly_combine_like_terms(flint(), ring());
}

Polynomial Polynomial::variable(int which) {
  Polynomial result;
  fmpq_mpoly_gen(result.flint(), which, ring());
  return result;
}

Polynomial::Polynomial(const Polynomial& other) : Polynomial() {
  fmpq_mpoly_set(flint(), other.flint(), ring());
}

Polynomial::Polynomial(Polynomial&& other) noexcept : Polynomial() {
  fmpq_mpoly_swap(flint(), other.flint(), ring());
}

Polynomial& Polynomial::operator=(Polynomial other) noexcept {
  fmpq_mpoly_swap(flint(), other.flint(), ring());
  return *this;
}

Polynomial::~Polynomial() { fmpq_mpoly_clear(flint(), ring()); }

std::size_t Polynomial::size() const { return flint()->zpoly->length; }

std::optional<Rational> Polynomial::number() const {
  if (fmpq_mpoly_is_fmpq(flint(), ring()) == 0) return std::nullopt;
  return content();
}

Rational Polynomial::content() const {
  Rational result;
  fmpq_get_mpq(result.get_mpq_t(), flint()->content);
  return result;
}

std::vector<Monomial> Polynomial::terms() const {
  std::vector<Monomial> result(size());
  std::vector<ulong> powers(variable_count());
  FlintNumber coefficient;
  for (std::size_t term = 0; term < size(); ++term) {
    fmpq_mpoly_get_term_coeff_fmpq(coefficient.get(), flint(), term, ring());
    fmpq_mpoly_get_term_exp_ui(powers.data(), flint(), term, ring());
    fmpq_get_mpq(result[term].coefficient.get_mpq_t(), coefficient.get());
    result[term].powers.assign(powers.begin(), powers.end());
  }
  return result;
}

std::vector<int> Polynomial::degrees() const {
  std::vector<slong> degrees(variable_count());
  if (!is_zero()) fmpq_mpoly_degrees_si(degrees.data(), flint(), ring());
  return {degrees.begin(), degrees.end()};
}

Polynomial Polynomial::coefficient(int variable, int power) const {
  spend(size());
  const slong which = variable;
  const ulong exponent = power;
  Polynomial result;
  fmpq_mpoly_get_coeff_vars_ui(result.flint(), flint(), &which, &exponent, 1, ring());
  return result;
}

Polynomial Polynomial::reflected(int variable) const {
  Polynomial result = *this;
  fmpz_mpoly_struct* integral = result.flint()->zpoly;
  for (slong term = 0; term < integral->length; ++term) {
    if (fmpq_mpoly_get_term_var_exp_ui(flint(), term, variable, ring()) % 2 == 0) continue;
    fmpz_neg(integral->coeffs + term, integral->coeffs + term);
  }
  fmpq_mpoly_reduce(result.flint(), ring());
  return result;
}

std::optional<Polynomial> Polynomial::divided_by(const Polynomial& divisor) const {
  spend(size() * divisor.size());
  Polynomial quotient;
  if (fmpq_mpoly_divides(quotient.flint(), flint(), divisor.flint(), ring()) == 0) return {};
  return quotient;
}

std::vector<std::pair<Polynomial, int>> Polynomial::factors() const {
  const long degree = fmpq_mpoly_total_degree_si(flint(), ring());
  require_moderate_degree(degree);
  if (is_zero()) return {};
  Polynomial monomial;
  fmpq_mpoly_term_content(monomial.flint(), flint(), ring());
  std::vector<std::pair<Polynomial, int>> result;
  for (int which = 0; const int power : monomial.degrees()) {
    if (power > 0) result.emplace_back(variable(which), power);
    ++which;
  }
  if (size() == 1) return result;
  Polynomial rest;
  fmpq_mpoly_divides(rest.flint(), flint(), monomial.flint(), ring());
  // FLINT's general method is slow to start.
  if (is_plainly_irreducible(rest.flint()->zpoly)) {
    fmpq_one(rest.flint()->content);
    result.emplace_back(std::move(rest), 1);
    return result;
  }
  // Small polynomials are factorised in bounded numbers, to write a formula.
  constexpr std::size_t free_terms = 5000;
  constexpr std::size_t operations_of_a_term = 1000;
  if (size() > free_terms) spend(size() * operations_of_a_term);
  fmpq_mpoly_factor_t found;
  fmpq_mpoly_factor_init(found, ring());
  const bool done = fmpq_mpoly_factor(found, rest.flint(), ring()) != 0 &&
                    fmpq_mpoly_factor_make_integral(found, ring()) != 0;
  for (slong k = 0; done && k < found->num; ++k) {
    result.emplace_back(Polynomial(), fmpq_mpoly_factor_get_exp_si(found, k, ring()));
    fmpq_mpoly_factor_swap_base(result.back().first.flint(), found, k, ring());
  }
  fmpq_mpoly_factor_clear(found, ring());
  if (!done) refuse("what can be factorised");
  return result;
}

Polynomial operator+(const Polynomial& a, const Polynomial& b) {
  spend(a.size() + b.size());
  Polynomial sum;
  fmpq_mpoly_add(sum.flint(), a.flint(), b.flint(), ring());
  require_moderate(sum.flint());
  return sum;
}

Polynomial operator-(const Polynomial& a, const Polynomial& b) {
  spend(a.size() + b.size());
  Polynomial difference;
  fmpq_mpoly_sub(difference.flint(), a.flint(), b.flint(), ring());
  require_moderate(difference.flint());
  return difference;
}

Polynomial operator-(const Polynomial& a) {
  Polynomial negative;
  fmpq_mpoly_neg(negative.flint(), a.flint(), ring());
  return negative;
}

Polynomial operator*(const Polynomial& a, const Polynomial& b) {
  constexpr std::size_t margin_for_cancellation = 4;
  const std::size_t pairs = a.size() * b.size();
  if (pairs > 2 * margin_for_cancellation * limits::formula_terms && pairs <= limits::formula_work)
    require_moderate_size(estimated_size(a.flint(), b.flint()) / margin_for_cancellation);
  spend(pairs);
  Polynomial product;
  fmpq_mpoly_mul(product.flint(), a.flint(), b.flint(), ring());
  require_moderate(product.flint());
  return product;
}

bool operator==(const Polynomial& a, const Polynomial& b) {
  return fmpq_mpoly_equal(a.flint(), b.flint(), ring()) != 0;
}

Polynomial pow(const Polynomial& base, int exponent) {
  if (!base.number()) require_moderate_degree(exponent);
  Polynomial power = Rational(1);
  for (int k = 0; k < exponent; ++k) power = power * base;
  return power;
}

}  // namespace helicheck
