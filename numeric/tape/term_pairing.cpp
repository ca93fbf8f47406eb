// From a Tape to a LaneCode: finds the complex products among the real terms of twin steps. A term
// of x is paired with a term of y that shares a factor, and two such pairs may complete a product
// of two complex numbers. The terms are sorted by their factors, so partners stand close together.
#include "numeric/tape/term_pairing.h"

#include <algorithm>
#include <array>
#include <bit>
#include <limits>
#include <unordered_map>
#include <utility>

#include "base/error.h"

namespace helicheck {
namespace {

/// weight * slot a * slot b, where b = 0 is the number 1.
struct WeightedTerm {
  std::uint32_t a = 0;
  std::uint32_t b = 0;
  double weight = 0;
  bool taken = false;

  bool has(std::uint32_t factor) const { return a == factor || b == factor; }
  std::uint32_t other_than(std::uint32_t factor) const { return a == factor ? b : a; }
};

/// The terms of one sum that still wait for a partner.
class WaitingTerms {
 public:
  std::vector<WeightedTerm> products;
  std::vector<WeightedTerm> multiples;

  void clear() {
    products.clear();
    multiples.clear();
    first_ = 0;
  }

  /// Looks at the first few products.
  template <class Fits>
  WeightedTerm* find(const Fits& fits) {
    while (first_ < products.size() && products[first_].taken) ++first_;
    const std::size_t end = std::min(products.size(), first_ + reach);
    for (std::size_t i = first_; i < end; ++i) {
      if (!products[i].taken && fits(products[i])) return &products[i];
    }
    return nullptr;
  }

  /// The first product, else a multiple, else zero.
  WeightedTerm take_any() {
    WeightedTerm* product = find([](const WeightedTerm&) { return true; });
    if (product == nullptr) return take_multiple();
    product->taken = true;
    return *product;
  }

  WeightedTerm take_multiple() {
    if (multiples.empty()) return {};
    const WeightedTerm last = multiples.back();
    multiples.pop_back();
    return last;
  }

 private:
  static constexpr std::size_t reach = 32;
  std::size_t first_ = 0;
};

class TermPairing {
 public:
  TermPairing(std::size_t slots, std::span<const double> coefficients, std::size_t lanes)
      : coefficients_(coefficients), slot_bytes_(lanes * sizeof(double)), multiple_in_y_(slots) {
    if (slots * slot_bytes_ > std::numeric_limits<std::uint32_t>::max())
      throw Unsupported("the process needs more than 4 GiB for its SIMD lanes");
  }

  /// `terms` has those of the step, and then those of its twin.
  void add(const Tape::Step& step, const Tape::Step* twin, std::span<const Tape::Term> terms) {
    x_.clear();
    y_.clear();
    for (std::size_t i = 0; i < terms.size(); ++i) {
      const auto [a, b, coefficient] = terms[i];
      WaitingTerms& sum = (twin != nullptr ? i < step.terms : i % 2 == 0) ? x_ : y_;
      (b == 0 ? sum.multiples : sum.products).push_back({a, b, coefficients_[coefficient]});
    }
    made_ = {slot(step.result), slot(twin != nullptr ? twin->result : step.result)};
    made_.operation = step.operation;
    const auto any = [](const WeightedTerm&) { return true; };
    while (WeightedTerm* next = x_.find(any)) pair_up(*next);
    while (y_.find(any) != nullptr) add_two_products(x_.take_any(), y_.take_any());
    add_shared_multiples();
    while (!x_.multiples.empty() || !y_.multiples.empty()) {
      const WeightedTerm x = x_.take_multiple();
      const WeightedTerm y = y_.take_multiple();
      code_.two_multiples.push_back({slot(x.a), slot(y.a), weights(x.weight, y.weight)});
      ++made_.two_multiples;
    }
    code_.steps.push_back(made_);
  }

  LaneCode take() { return std::move(code_); }

 private:
  void pair_up(WeightedTerm& ac) {
    ac.taken = true;
    WeightedTerm* ad = y_.find([&](const WeightedTerm& y) { return y.has(ac.a) || y.has(ac.b); });
    if (ad == nullptr) return add_two_products(ac, y_.take_any());
    ad->taken = true;
    const std::uint32_t a = ad->has(ac.a) ? ac.a : ac.b;
    if (completes_complex_product(a, ac, *ad)) return;
    code_.real_times_complex.push_back(
        {slot(a), slot(ac.other_than(a)), slot(ad->other_than(a)), weights(ac.weight, ad->weight)});
    ++made_.real_times_complex;
  }

  /// Looks for the terms b c of y and b d of x.
  bool completes_complex_product(std::uint32_t a, const WeightedTerm& ac, const WeightedTerm& ad) {
    const std::uint32_t c = ac.other_than(a);
    const std::uint32_t d = ad.other_than(a);
    WeightedTerm* bd = nullptr;
    WeightedTerm* bc = y_.find([&](const WeightedTerm& y) {
      if (!y.has(c)) return false;
      bd = x_.find(
          [&](const WeightedTerm& x) { return x.has(d) && x.other_than(d) == y.other_than(c); });
      return bd != nullptr;
    });
    if (bc == nullptr) return false;
    const std::uint32_t b = bc->other_than(c);
    if (ac.weight == ad.weight && bd->weight == -bc->weight) {
      add_complex_product({a, b, c, d}, ac.weight, bc->weight);
    } else if (ac.weight == -ad.weight && bd->weight == bc->weight) {
      add_complex_product({b, a, d, c}, bd->weight, ad.weight);
    } else if (ac.weight == bc->weight && bd->weight == -ad.weight) {
      add_complex_product({c, d, a, b}, ac.weight, ad.weight);
    } else if (ac.weight == -bc->weight && bd->weight == ad.weight) {
      add_complex_product({d, c, b, a}, bd->weight, bc->weight);
    } else {
      return false;
    }
    bc->taken = bd->taken = true;
    return true;
  }

  void add_shared_multiples() {
    for (WeightedTerm& y : y_.multiples) multiple_in_y_[y.a] = &y;
    for (WeightedTerm& x : x_.multiples) {
      WeightedTerm* y = std::exchange(multiple_in_y_[x.a], nullptr);
      if (y == nullptr) continue;
      code_.shared_multiples.push_back({slot(x.a), weights(x.weight, y->weight)});
      ++made_.shared_multiples;
      x.taken = y->taken = true;
    }
    for (const WeightedTerm& y : y_.multiples) multiple_in_y_[y.a] = nullptr;
    for (WaitingTerms* sum : {&x_, &y_})
      std::erase_if(sum->multiples, [](const WeightedTerm& term) { return term.taken; });
  }

  void add_complex_product(const std::array<std::uint32_t, 4>& factors, double u, double v) {
    const auto [a, b, c, d] = factors;
    code_.complex_products.push_back({slot(a), slot(b), slot(c), slot(d), weights(u, v)});
    ++made_.complex_products;
  }

  void add_two_products(const WeightedTerm& x, const WeightedTerm& y) {
    code_.two_products.push_back(
        {slot(x.a), slot(y.a), slot(x.b), slot(y.b), weights(x.weight, y.weight)});
    ++made_.two_products;
  }

  LaneCode::Slot slot(std::uint32_t number) const {
    return static_cast<LaneCode::Slot>(number * slot_bytes_);
  }

  LaneCode::WeightsAt weights(double u, double v) {
    const auto [entry, is_new] = known_weights_.try_emplace(
        {std::bit_cast<std::uint64_t>(u), std::bit_cast<std::uint64_t>(v)},
        static_cast<LaneCode::WeightsAt>(code_.weights.size()));
    if (is_new) code_.weights.push_back({u, v});
    return entry->second;
  }

  using WeightBits = std::pair<std::uint64_t, std::uint64_t>;
  struct WeightHash {
    std::size_t operator()(const WeightBits& bits) const noexcept {
      return std::rotl(bits.first, 29) + bits.second;
    }
  };

  std::span<const double> coefficients_;
  std::size_t slot_bytes_;
  /// By slot.
  std::vector<WeightedTerm*> multiple_in_y_;
  LaneCode code_;
  LaneCode::Step made_{};
  WaitingTerms x_;
  WaitingTerms y_;
  std::unordered_map<WeightBits, LaneCode::WeightsAt, WeightHash> known_weights_;
};

}  // namespace

LaneCode paired_terms(const Tape& tape, std::span<const double> coefficients, std::size_t lanes) {
  TermPairing pairing(tape.slots, coefficients, lanes);
  std::span<const Tape::Term> terms = tape.terms;
  for (auto next = tape.steps.begin(); next != tape.steps.end();) {
    const Tape::Step& step = *next++;
    const Tape::Step* twin = step.has_twin ? &*next++ : nullptr;
    const std::size_t count = step.terms + (twin != nullptr ? twin->terms : 0);
    pairing.add(step, twin, terms.first(count));
    terms = terms.subspan(count);
  }
  return pairing.take();
}

}  // namespace helicheck
