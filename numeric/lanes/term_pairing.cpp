// From a Tape to a LaneCode: finds the complex products among the real terms of twin steps. A term
// of x is paired with a term of y that shares a factor, and two such pairs may complete a product
// of two complex numbers. The terms are sorted by their factors, so partners stand close together.
#include "numeric/lanes/term_pairing.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>
#include <limits>
#include <span>
#include <unordered_map>
#include <utility>

#include "base/error.h"
#include "base/interrupt.h"

namespace helicheck {
namespace {

using Slot = Tape::Slot;

/// weight * slot a * slot b
struct WeightedTerm {
  Slot a = Slot::one;
  Slot b = Slot::one;
  double weight = 0;
  bool taken = false;

  bool has(Slot factor) const { return a == factor || b == factor; }
  Slot other_than(Slot factor) const { return a == factor ? b : a; }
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

template <class Record>
void append_words(LaneCode& code, const Record& record) {
  std::array<std::uint64_t, sizeof(Record) / sizeof(std::uint64_t)> words{};
  std::memcpy(words.data(), &record, sizeof(Record));
  for (const std::uint64_t word : words) code.words.push_back(word);
}

constexpr std::uint8_t most_terms_of_a_kind = std::numeric_limits<std::uint8_t>::max();

/// The terms of one kind that wait for their step.
template <class Term>
class PairedTerms {
 public:
  void add(const Term& term) { terms_.push_back(term); }

  /// How many the next step takes.
  std::uint8_t next_count() const {
    return std::min<std::size_t>(terms_.size(), most_terms_of_a_kind);
  }

  void move_to(LaneCode& code) {
    const auto end = terms_.begin() + next_count();
    std::for_each(terms_.begin(), end, [&](const Term& term) { append_words(code, term); });
    terms_.erase(terms_.begin(), end);
  }

 private:
  std::vector<Term> terms_;
};

class TermPairing {
 public:
  TermPairing(const Tape& tape, const CoefficientValues& coefficients, std::size_t lanes)
      : coefficients_(coefficients),
        slot_bytes_(lanes * sizeof(double)),
        multiple_in_y_(tape.slots) {
    if (tape.slots * slot_bytes_ > std::numeric_limits<std::uint32_t>::max())
      throw Unsupported("the process needs more than 4 GiB for its SIMD lanes");
    code_.words.reserve(tape.terms.size() + 2 * tape.steps.size());
  }

  /// `terms` has those of the step, and then those of its twin.
  void add(const Tape::Step& step, const Tape::Step* twin, std::span<const Tape::Term> terms) {
    x_.clear();
    y_.clear();
    for (std::size_t i = 0; i < terms.size(); ++i) {
      const auto [a, b, coefficient] = terms[i];
      WaitingTerms& sum = (twin != nullptr ? i < step.terms : i % 2 == 0) ? x_ : y_;
      (b == Slot::one ? sum.multiples : sum.products).push_back({a, b, coefficients_[coefficient]});
    }
    const auto any = [](const WeightedTerm&) { return true; };
    while (WeightedTerm* next = x_.find(any)) pair_up(*next);
    while (y_.find(any) != nullptr) add_two_products(x_.take_any(), y_.take_any());
    add_shared_multiples();
    while (!x_.multiples.empty() || !y_.multiples.empty()) {
      const WeightedTerm x = x_.take_multiple();
      const WeightedTerm y = y_.take_multiple();
      two_multiples_.add({slot(x.a), slot(y.a), weights(x.weight, y.weight)});
    }
    add_step({.x = slot(step.result),
              .y = slot(twin != nullptr ? twin->result : step.result),
              .operation = step.operation});
  }

  LaneCode take() { return std::move(code_); }

 private:
  /// With the terms that were made since the last.
  void add_step(LaneCode::Step step) {
    do {
      step.complex_products = complex_products_.next_count();
      step.real_times_complex = real_times_complex_.next_count();
      step.two_products = two_products_.next_count();
      step.two_multiples = two_multiples_.next_count();
      step.shared_multiples = shared_multiples_.next_count();
      step.unfinished =
          std::max({step.complex_products, step.real_times_complex, step.two_products,
                    step.two_multiples, step.shared_multiples}) == most_terms_of_a_kind;
      append_words(code_, step);
      complex_products_.move_to(code_);
      real_times_complex_.move_to(code_);
      two_products_.move_to(code_);
      two_multiples_.move_to(code_);
      shared_multiples_.move_to(code_);
    } while (step.unfinished);
  }

  void pair_up(WeightedTerm& ac) {
    ac.taken = true;
    WeightedTerm* ad = y_.find([&](const WeightedTerm& y) { return y.has(ac.a) || y.has(ac.b); });
    if (ad == nullptr) return add_two_products(ac, y_.take_any());
    ad->taken = true;
    const Slot a = ad->has(ac.a) ? ac.a : ac.b;
    if (completes_complex_product(a, ac, *ad)) return;
    real_times_complex_.add(
        {slot(a), slot(ac.other_than(a)), slot(ad->other_than(a)), weights(ac.weight, ad->weight)});
  }

  /// Looks for the terms b c of y and b d of x.
  bool completes_complex_product(Slot a, const WeightedTerm& ac, const WeightedTerm& ad) {
    const Slot c = ac.other_than(a);
    const Slot d = ad.other_than(a);
    WeightedTerm* bd = nullptr;
    WeightedTerm* bc = y_.find([&](const WeightedTerm& y) {
      if (!y.has(c)) return false;
      bd = x_.find(
          [&](const WeightedTerm& x) { return x.has(d) && x.other_than(d) == y.other_than(c); });
      return bd != nullptr;
    });
    if (bc == nullptr) return false;
    const Slot b = bc->other_than(c);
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
      shared_multiples_.add({slot(x.a), weights(x.weight, y->weight)});
      x.taken = y->taken = true;
    }
    for (const WeightedTerm& y : y_.multiples) multiple_in_y_[y.a] = nullptr;
    for (WaitingTerms* sum : {&x_, &y_})
      std::erase_if(sum->multiples, [](const WeightedTerm& term) { return term.taken; });
  }

  void add_complex_product(const std::array<Slot, 4>& factors, double u, double v) {
    const auto [a, b, c, d] = factors;
    complex_products_.add({slot(a), slot(b), slot(c), slot(d), weights(u, v)});
  }

  void add_two_products(const WeightedTerm& x, const WeightedTerm& y) {
    two_products_.add({slot(x.a), slot(y.a), slot(x.b), slot(y.b), weights(x.weight, y.weight)});
  }

  LaneCode::Slot slot(Slot number) const {
    return static_cast<LaneCode::Slot>(static_cast<std::size_t>(number) * slot_bytes_);
  }

  LaneCode::WeightsAt weights(double u, double v) {
    const auto [entry, is_new] = known_weights_.try_emplace(
        {std::bit_cast<std::uint64_t>(u), std::bit_cast<std::uint64_t>(v)},
        static_cast<LaneCode::WeightsAt>(code_.weights.size() * sizeof(LaneCode::Weights)));
    if (is_new) code_.weights.push_back({u, v});
    return entry->second;
  }

  using WeightBits = std::pair<std::uint64_t, std::uint64_t>;
  struct WeightHash {
    std::size_t operator()(const WeightBits& bits) const noexcept {
      return std::rotl(bits.first, 29) + bits.second;
    }
  };

  const CoefficientValues& coefficients_;
  std::size_t slot_bytes_;
  IndexedBy<Slot, WeightedTerm*> multiple_in_y_;
  LaneCode code_;
  PairedTerms<LaneCode::ComplexProduct> complex_products_;
  PairedTerms<LaneCode::RealTimesComplex> real_times_complex_;
  PairedTerms<LaneCode::TwoProducts> two_products_;
  PairedTerms<LaneCode::TwoMultiples> two_multiples_;
  PairedTerms<LaneCode::SharedMultiple> shared_multiples_;
  WaitingTerms x_;
  WaitingTerms y_;
  std::unordered_map<WeightBits, LaneCode::WeightsAt, WeightHash> known_weights_;
};

}  // namespace

LaneCode paired_terms(const Tape& tape, const CoefficientValues& coefficients, std::size_t lanes) {
  TermPairing pairing(tape, coefficients, lanes);
  std::span<const Tape::Term> terms = tape.terms;
  for (auto next = tape.steps.begin(); next != tape.steps.end();) {
    const Tape::Step& step = *next++;
    const Tape::Step* twin = step.has_twin ? &*next++ : nullptr;
    const std::size_t count = step.terms + (twin != nullptr ? twin->terms : 0);
    pairing.add(step, twin, terms.first(count));
    terms = terms.subspan(count);
    heed_interrupt();
  }
  return pairing.take();
}

}  // namespace helicheck
