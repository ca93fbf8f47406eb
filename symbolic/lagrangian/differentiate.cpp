#include "symbolic/lagrangian/differentiate.h"

#include <algorithm>
#include <tuple>

namespace helicheck::lag {
namespace {

std::tuple<bool, bool, bool, int> leg_order(const Model& model, int index) {
  const Particle& particle = model.particles[index];
  return {particle.kaluza_klein, !particle.is_antifermion(), !particle.is_fermion(), index};
}

class Seatings {
 public:
  Seatings(TensorAlgebra& algebra, const Monomial& term)
      : algebra_(algebra), model_(algebra.particles()), term_(term) {
    for_each_field(term, [&](const FieldFactor& field) { seats_.push_back(&field); });
    std::ranges::stable_sort(
        seats_, {}, [&](const FieldFactor* field) { return leg_order(model_, field->particle); });
    // Scalars with nothing on them are all alike, so one of them can stand for the others.
    for (auto seat = seats_.begin(); seat != seats_.end(); ++seat) {
      derivatives_ += static_cast<int>((*seat)->derivatives.size());
      if ((*seat)->lorentz.size() == 2) tensor_legs_.push_back(seat - seats_.begin());
      if (**seat != FieldFactor{(*seat)->particle} ||
          model_.particles[(*seat)->particle].is_fermion())
        continue;
      *seat =
          *std::ranges::find_if(seats_, [&](const FieldFactor* other) { return *other == **seat; });
      weight_ *= std::count(seats_.begin(), seat + 1, *seat);
    }
  }

  /// What all the seatings have in common: i, a factor -i for each derivative on exp(-i p x), and
  /// their number.
  ex common_factor() const {
    return GiNaC::I * pow(-GiNaC::I, derivatives_) * weight_ / pow(ex(2), tensor_legs_.size());
  }

  std::map<TensorProduct, long> sum() {
    permute_from(seats_.begin());
    return std::move(sum_);
  }

 private:
  using Seat = std::vector<const FieldFactor*>::iterator;

  void permute_from(Seat first) {
    if (first == seats_.end()) return add_seating();
    const auto last = std::find_if(first, seats_.end(), [&](const FieldFactor* field) {
      return field->particle != (*first)->particle;
    });
    std::sort(first, last, std::less<>());
    do {
      permute_from(last);
    } while (std::next_permutation(first, last, std::less<>()));
  }

  /// A field of spin 2 is symmetric, so its indices go on those of its leg in both ways.
  void add_seating() {
    ColourStructure colour = colour_part();
    const int sign = standardise(colour);
    for (unsigned turned = 0; sign != 0 && turned < 1U << tensor_legs_.size(); ++turned) {
      TensorProduct product = lorentz_part(turned);
      product.colour = colour;
      standard_forms(std::move(product), [&](const TensorProduct& form, long factor) {
        algebra_.spend(1);
        if (factor != 0) sum_[form] += sign * factor;
      });
    }
    algebra_.spend(1);
  }

  int leg_of(const FieldFactor& field) const {
    return static_cast<int>(std::ranges::find(seats_, &field) - seats_.begin());
  }

  ColourStructure colour_part() const {
    using enum ColourFactor::Kind;
    ColourStructure colour = term_.colour;
    std::map<Label, int> legs;
    for (int leg = 0; leg < std::ssize(seats_); ++leg) {
      if (seats_[leg]->colour != no_label) legs.emplace(seats_[leg]->colour, leg);
    }
    for (ColourFactor& factor : colour) {
      for (int& index : factor.indices) index = legs.contains(index) ? legs.at(index) : index;
    }
    for (int leg = 0; leg < std::ssize(seats_); ++leg) {
      if (seats_[leg]->colour == no_label || legs.at(seats_[leg]->colour) == leg) continue;
      const int other = legs.at(seats_[leg]->colour);
      const int own = model_.particles[seats_[leg]->particle].colour;
      colour.push_back({own == 8             ? octet_delta
                        : std::abs(own) == 3 ? triplet_delta
                                             : sextet_delta,
                        own > 0 ? std::vector{other, leg} : std::vector{leg, other}});
    }
    return colour;
  }

  TensorProduct lorentz_part(unsigned turned) const {
    TensorProduct product;
    std::map<Label, Slot> ends;
    const auto attach = [&](Label label, Slot slot) {
      const auto [other, is_new] = ends.emplace(label, slot);
      if (!is_new)
        product.dots.push_back({std::min(other->second, slot), std::max(other->second, slot)});
    };
    for (int leg = 0; leg < std::ssize(seats_); ++leg) {
      const FieldFactor& field = *seats_[leg];
      const auto position = std::ranges::find(tensor_legs_, leg) - tensor_legs_.begin();
      const int first = static_cast<int>(turned >> position & 1);
      for (int k = 0; k < std::ssize(field.lorentz); ++k)
        attach(field.lorentz[k], Slot::index(leg, k ^ first));
      for (const Label label : field.derivatives) attach(label, Slot::momentum(leg));
    }
    const auto slot_of = [&](Label label) {
      return ends.contains(label) ? ends.at(label) : Slot::dummy(-label);
    };
    for (const SpinorLine& line : term_.bilinears) {
      DiracChain chain{leg_of(line.row), leg_of(line.column), {}, line.chirality};
      for (const Label label : line.gammas) chain.gammas.push_back(slot_of(label));
      product.chains.push_back(std::move(chain));
    }
    for (const auto& [a, b, c, d] : term_.epsilons)
      product.epsilons.push_back({slot_of(a), slot_of(b), slot_of(c), slot_of(d)});
    return product;
  }

  TensorAlgebra& algebra_;
  const Model& model_;
  const Monomial& term_;
  /// The field on each leg.
  std::vector<const FieldFactor*> seats_;
  std::vector<long> tensor_legs_;
  int derivatives_ = 0;
  long weight_ = 1;
  std::map<TensorProduct, long> sum_;
};

}  // namespace

std::vector<int> legs_of(const Model& model, const Monomial& term) {
  std::vector<int> particles;
  for_each_field(term, [&](const FieldFactor& field) { particles.push_back(field.particle); });
  std::ranges::sort(particles, {}, [&](int particle) { return leg_order(model, particle); });
  return particles;
}

void differentiate(TensorAlgebra& algebra, const Monomial& term, const ex& coefficient,
                   RawRule& rule) {
  Seatings seatings(algebra, term);
  const ex common = (coefficient * seatings.common_factor()).expand();
  for (const auto& [product, count] : seatings.sum()) {
    if (count != 0) rule[product] += count * common;
  }
}

}  // namespace helicheck::lag
