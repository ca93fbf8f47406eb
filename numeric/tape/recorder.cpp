#include "numeric/tape/recorder.h"

#include <fmt/core.h>

#include <algorithm>
#include <bit>

#include "base/error.h"
#include "base/limits.h"

namespace helicheck {
namespace {

/// A process is refused at once, from an estimate that may be a fifth too low. One that it has let
/// pass should not be refused seconds later.
constexpr std::size_t most_recorded_terms = limits::operations / 5 * 6;

/// The signed power of two next below |x|: dividing by it is exact.
double binade(double x) {
  return std::bit_cast<double>(std::bit_cast<std::uint64_t>(x) & 0xFFF0000000000000);
}

/// Whether x y is exact, and leaves room in a double for some more small factors.
bool multiplies_exactly(double x, double y) {
  const auto spare_bits = [](double z) {
    return std::countr_zero(std::bit_cast<std::uint64_t>(z) | std::uint64_t{1} << 52);
  };
  return spare_bits(x) + spare_bits(y) >= 64;
}

bool adds_exactly(double x, double y) { return (x + y) - x == y && (x + y) - y == x; }

std::uint32_t hash_of(const std::vector<Product>& products, StepKind operation) {
  auto hash = static_cast<std::uint64_t>(operation);
  for (const Product& product : products) {
    hash =
        (std::rotl(hash, 27) ^ (std::uint64_t{product.a} << 32 | product.b)) * 0x9E3779B97F4A7C15;
    hash += std::bit_cast<std::uint64_t>(product.coefficient.scale) + product.coefficient.constant;
  }
  return ((hash ^ hash >> 32) * 0x9E3779B97F4A7C15) >> 32;
}

}  // namespace

Sum& Sum::add(const Value& x, const Value& y) {
  if (x.is_zero() || y.is_zero()) return *this;
  if (recorder_ == nullptr) recorder_ = x.recorder != nullptr ? x.recorder : y.recorder;
  if (recorder_ != nullptr && !multiplies_exactly(x.scale, y.scale)) {
    const auto unscaled = [&](const Value& z) {
      return Value(recorder_, {1, recorder_->constants_.sum({{z.scale, z.constant}})}, z.node);
    };
    return add(unscaled(x), unscaled(y));
  }
  const std::uint32_t constant =
      recorder_ != nullptr ? recorder_->constants_.product(x.constant, y.constant) : 0;
  if (products_.empty()) products_.reserve(8);
  products_.push_back(
      {std::max(x.node, y.node), std::min(x.node, y.node), {x.scale * y.scale, constant}});
  return *this;
}

Value Sum::take(StepKind operation) {
  Value result;
  if (recorder_ != nullptr) {
    result = recorder_->step(products_, operation);
  } else {
    if (operation != StepKind::none) throw std::logic_error("a function of a plain number");
    for (const Product& product : products_) result.scale += product.coefficient.scale;
  }
  products_.clear();
  return result;
}

Value operator+(const Value& a, const Value& b) { return Sum().add(a).add(b).take(); }
Value operator-(const Value& a, const Value& b) { return a + -b; }
Value operator*(const Value& a, const Value& b) { return Sum().add(a, b).take(); }
Value operator/(const Value& a, const Value& b) {
  return a * Sum().add(b).take(StepKind::reciprocal);
}
Value sqrt(const Value& x) { return x.is_zero() ? x : Sum().add(x).take(StepKind::square_root); }
Value indicates_not_negative(const Value& x) {
  return x.is_zero() ? 1 : Sum().add(x).take(StepKind::is_not_negative);
}
Value indicates_zero(const Value& x) {
  return x.is_zero() ? 1 : Sum().add(x).take(StepKind::is_zero);
}

ComplexValue times(const ComplexValue& z, const ComplexValue& w) {
  // A plain real factor is the common case, and needs no sum.
  if (w.im.is_zero() && w.re.node == 0 && w.re.constant == 0 &&
      multiplies_exactly(z.re.scale, w.re.scale) && multiplies_exactly(z.im.scale, w.re.scale)) {
    return {z.re.scaled(w.re.scale), z.im.scaled(w.re.scale)};
  }
  return ComplexSum().add(z, w).take();
}

Recorder::Recorder(const Parameters& parameters, std::optional<TowerSum> tower)
    : parameters_(parameters), values_(parameters), tower_(tower), nodes_(1), table_(1 << 10) {}

Value Recorder::input() {
  nodes_.emplace_back();
  return {this, {}, ++inputs_};
}

Value Recorder::number(const Rational& exact) {
  if (exact.get_den() == 1 && mpz_cmpabs_ui(exact.get_num_mpz_t(), 16) <= 0)
    return {this, {exact.get_d(), 0}, 0};
  const auto [entry, is_new] = numbers_.try_emplace(exact);
  if (is_new) entry->second = new_number(exact);
  return entry->second;
}

Value Recorder::new_number(const Rational& exact) {
  const Rational in_64ths = abs(exact) * 64;
  if (in_64ths.get_den() == 1 && abs(exact.get_num()) <= 16) return {this, {exact.get_d(), 0}, 0};
  const Rational size = abs(exact);
  const std::uint32_t constant = constants_.part_of(size, Constants::Part::real, size);
  return {this, {static_cast<double>(sgn(exact)), constant}, 0};
}

ComplexValue Recorder::constant(const Expr& expr) {
  if (expr.is_number()) return number(expr.number());
  if (expr.kind() == Expr::Kind::imaginary_unit) return ComplexValue::i();
  // Factor by factor, so that g^2 and g*g are seen to be the same.
  std::vector<Expr> factors;
  if (expr.kind() == Expr::Kind::product) factors = expr.operands();
  if (expr.kind() == Expr::Kind::power) {
    const long exponent = expr.operands()[1].integer().value_or(0);
    if (exponent > 1 && exponent <= 4) factors.assign(exponent, expr.operands()[0]);
  }
  ComplexValue product = 1;
  for (const Expr& factor : factors) product = times(product, constant(factor));
  if (!factors.empty()) return product;

  const ExactComplex value = values_.exact(expr);
  const auto unless_zero = [&](Constants::Part part, const ExactReal& x) {
    return x.is_zero() ? 0 : Value(this, {1, constants_.part_of(expr, part, x)}, 0);
  };
  return {unless_zero(Constants::Part::real, value.re),
          unless_zero(Constants::Part::imaginary, value.im)};
}

/// Sorts the products, and merges those of the same nodes.
void Recorder::collect(std::vector<Product>& products) {
  std::ranges::sort(products, [](const Product& x, const Product& y) {
    return std::tie(x.a, x.b, x.coefficient.constant) < std::tie(y.a, y.b, y.coefficient.constant);
  });
  auto kept = products.begin();
  std::vector<Coefficient> terms;
  for (auto first = products.begin(), last = first; first != products.end(); first = last) {
    last = std::find_if(first + 1, products.end(),
                        [&](const Product& p) { return p.a != first->a || p.b != first->b; });
    if (last == first + 1) {
      *kept++ = *first;
      continue;
    }
    terms.clear();
    for (auto product = first; product != last; ++product) {
      const Coefficient& next = product->coefficient;
      if (!terms.empty() && terms.back().constant == next.constant &&
          adds_exactly(terms.back().scale, next.scale)) {
        terms.back().scale += next.scale;
      } else {
        terms.push_back(next);
      }
    }
    std::erase_if(terms, [](const Coefficient& term) { return term.scale == 0; });
    if (terms.empty()) continue;
    Coefficient total = terms[0];
    if (terms.size() > 1) {
      total.scale = binade(total.scale);
      for (Coefficient& term : terms) term.scale /= total.scale;
      total.constant = constants_.sum(terms);
    }
    *kept++ = {first->a, first->b, total};
  }
  products.erase(kept, products.end());
}

Value Recorder::step(std::vector<Product>& products, StepKind operation) {
  if (products.size() > 1) collect(products);
  Coefficient outside;
  if (operation == StepKind::none) {
    if (products.empty()) return 0;
    if (products.size() == 1 && products[0].b == 0)
      return {this, products[0].coefficient, products[0].a};
    const auto [scale, constant] = products[0].coefficient;
    const bool common = std::ranges::all_of(products, [constant = constant](const Product& p) {
      return p.coefficient.constant == constant;
    });
    outside = {binade(scale), common ? constant : 0};
    for (Product& product : products) {
      product.coefficient.scale /= outside.scale;
      if (common) product.coefficient.constant = 0;
    }
  }
  return {this, outside, shared_node(products, operation)};
}

std::uint32_t Recorder::shared_node(const std::vector<Product>& products, StepKind operation) {
  const std::uint32_t hash = hash_of(products, operation);
  const std::size_t mask = table_.size() - 1;
  std::size_t place = hash & mask;
  for (; table_[place].node != 0; place = (place + 1) & mask) {
    const std::uint32_t node = table_[place].node;
    if (table_[place].hash == hash && nodes_[node].operation == operation &&
        std::ranges::equal(products_of(node), products)) {
      return node;
    }
  }
  if (products_.size() + products.size() > most_recorded_terms) {
    throw Unsupported(fmt::format("the process needs more than the limit of {} operations a point",
                                  limits::operations));
  }
  // Memory costs time only once it is touched, and each move of a long list touches it anew.
  if (products_.size() + products.size() > products_.capacity())
    products_.reserve(std::min(most_recorded_terms, 8 * (products_.size() + products.size())));
  const auto node = static_cast<std::uint32_t>(nodes_.size());
  nodes_.push_back({static_cast<std::uint32_t>(products_.size()),
                    static_cast<std::uint32_t>(products.size()), operation});
  products_.insert(products_.end(), products.begin(), products.end());
  table_[place] = {node, hash};
  if (2 * nodes_.size() > table_.size()) grow_table();
  return node;
}

void Recorder::grow_table() {
  LargeVector<HashedNode> larger(4 * table_.size());
  const std::size_t mask = larger.size() - 1;
  for (const HashedNode& entry : table_) {
    if (entry.node == 0) continue;
    std::size_t place = entry.hash & mask;
    while (larger[place].node != 0) place = (place + 1) & mask;
    larger[place] = entry;
  }
  table_ = std::move(larger);
}

}  // namespace helicheck
