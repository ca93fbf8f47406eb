#include "symbolic/lagrangian/differentiate.h"

#include <algorithm>
#include <numeric>

#include "symbolic/lagrangian/fields.h"

namespace helicheck {
namespace {

using namespace fields;
using GiNaC::ex;
using GiNaC::is_a;

struct Field {
  int particle;
  int colour;
  std::array<int, 2> lorentz;
  int derivative;
  auto operator<=>(const Field&) const = default;
};

/// A term of the Lagrangian without its coefficient.
struct Operator {
  std::vector<Field> fields;
  int gamma = no_index;
  Chirality chirality = Chirality::both;
  ColourStructure colour;
  auto operator<=>(const Operator&) const = default;
};

int argument(const ex& call, int position) {
  const ex value = call.op(position);
  return is_a<GiNaC::numeric>(value) ? GiNaC::ex_to<GiNaC::numeric>(value).to_int() : no_index;
}

/// Takes a term apart, and contracts its metrics.
class TermReader {
 public:
  TermReader(const Model& model, const ex& term) {
    read(term);
    for (std::size_t k = 0; k < metrics_.size(); ++k) {
      const auto [from, to] = metrics_[k];
      if (from == to) numbers_.emplace_back(4);
      rename(from, to);
    }
    std::ranges::sort(found_.fields, {}, [&](const Field& f) {
      return std::pair(!model.particles[f.particle].is_antifermion(), f);
    });
  }

  const Operator& found() const { return found_; }
  ex coefficient() const { return GiNaC::mul(numbers_); }

 private:
  void read(const ex& factor) {
    const auto at = [&](int position) { return argument(factor, position); };
    if (is_a<GiNaC::mul>(factor)) {
      for (const ex& inner : factor) read(inner);
    } else if (is_a<GiNaC::power>(factor) && is_a<GiNaC::function>(factor.op(0))) {
      for (int k = 0; k < at(1); ++k) read(factor.op(0));
    } else if (is_ex_the_function(factor, field)) {
      found_.fields.push_back({at(0), at(2), {at(3), at(4)}, at(5)});
      if (at(5) != no_index) numbers_.emplace_back(-GiNaC::I);  // on exp(-i p x)
    } else if (is_ex_the_function(factor, flat_metric)) {
      metrics_.push_back({at(0), at(1)});
    } else if (is_ex_the_function(factor, dirac_gamma)) {
      found_.gamma = at(0);
    } else if (is_ex_the_function(factor, projector)) {
      found_.chirality = static_cast<Chirality>(at(0));
    } else if (is_ex_the_function(factor, su3_t)) {
      found_.colour.push_back({ColourFactor::Kind::t, {at(0), at(1), at(2)}});
    } else if (is_ex_the_function(factor, su3_f)) {
      found_.colour.push_back({ColourFactor::Kind::f, {at(0), at(1), at(2)}});
    } else {
      numbers_.push_back(factor);
    }
  }

  void rename(int from, int to) {
    for (auto& metric : metrics_) std::ranges::replace(metric, from, to);
    for (Field& f : found_.fields) {
      std::ranges::replace(f.lorentz, from, to);
      if (f.derivative == from) f.derivative = to;
    }
    if (found_.gamma == from) found_.gamma = to;
  }

  Operator found_;
  std::vector<std::array<int, 2>> metrics_;
  GiNaC::exvector numbers_;
};

/// The Lorentz part of an operator whose field k is put on leg k.
TensorProduct lorentz_part(const Operator& term) {
  std::map<int, std::vector<Slot>> ends;
  for (int leg = 0; const Field& f : term.fields) {
    ends[f.lorentz[0]].push_back(Slot::index(leg, 0));
    ends[f.lorentz[1]].push_back(Slot::index(leg, 1));
    ends[f.derivative].push_back(Slot::momentum(leg++));
  }
  ends.erase(no_index);
  TensorProduct product{.colour = {}, .gammas = {}, .dots = {}, .chirality = term.chirality};
  for (const auto& [index, slots] : ends) {
    if (index == term.gamma) {
      product.gammas = slots;
    } else {
      product.dots.push_back({std::min(slots[0], slots[1]), std::max(slots[0], slots[1])});
    }
  }
  std::ranges::sort(product.dots);
  return product;
}

/// Sorts the indices of f, with the summed one last, and gives the sign that this costs.
int sort_antisymmetric(std::vector<int>& indices) {
  int sign = 1;
  for (const int k : {0, 1, 0}) {
    if (static_cast<unsigned>(indices[k]) < static_cast<unsigned>(indices[k + 1])) continue;
    std::swap(indices[k], indices[k + 1]);
    sign = -sign;
  }
  return sign;
}

/// The colour part likewise, and its sign.
std::pair<ColourStructure, int> colour_part(const Model& model, const Operator& term) {
  ColourStructure deltas;
  std::map<int, int> label;
  for (int leg = 0; const Field& f : term.fields) {
    if (f.colour != no_index && !label.emplace(f.colour, leg).second) {
      const bool octet = model.particles[f.particle].colour == 8;
      deltas.push_back({octet ? ColourFactor::Kind::octet_delta : ColourFactor::Kind::triplet_delta,
                        {label[f.colour], leg}});
    }
    ++leg;
  }
  ColourStructure colour = term.colour;
  int sign = 1;
  int summed = 0;
  for (ColourFactor& factor : colour) {
    for (int& index : factor.indices) {
      if (!label.contains(index)) label[index] = --summed;
      index = label[index];
    }
    if (factor.kind == ColourFactor::Kind::f) sign *= sort_antisymmetric(factor.indices);
  }
  colour.insert(colour.end(), deltas.begin(), deltas.end());
  std::ranges::sort(colour);
  return {colour, sign};
}

/// The sum over all ways to put the fields on legs of their particle. A spin-2 field is symmetric.
std::map<TensorProduct, int> seatings(const Model& model, const Operator& term, int& weight) {
  std::map<TensorProduct, int> sum;
  std::vector<int> order(term.fields.size());
  std::iota(order.begin(), order.end(), 0);
  const auto particle_of = [&](int k) { return term.fields[k].particle; };
  const auto tensor =
      std::ranges::find_if(term.fields, [](const Field& f) { return f.lorentz[1] != no_index; });
  weight = tensor == term.fields.end() ? 1 : 2;
  do {
    if (!std::ranges::equal(order, term.fields, {}, particle_of, &Field::particle)) continue;
    Operator seated = term;
    std::ranges::transform(order, seated.fields.begin(), [&](int k) { return term.fields[k]; });
    const auto [colour, sign] = colour_part(model, seated);
    for (int flip = 0; flip < weight; ++flip) {
      if (flip == 1) std::ranges::reverse(seated.fields[tensor - term.fields.begin()].lorentz);
      TensorProduct product = lorentz_part(seated);
      product.colour = colour;
      sum[product] += sign;
    }
  } while (std::ranges::next_permutation(order).found);
  return sum;
}

}  // namespace

std::map<std::vector<int>, RawRule> differentiate(const Model& model, const ex& lagrangian) {
  std::map<Operator, ex> operators;
  for (const ex& term : lagrangian.expand()) {
    const TermReader reader(model, term);
    if (reader.found().fields.size() >= 3) operators[reader.found()] += reader.coefficient();
  }
  std::map<std::vector<int>, RawRule> rules;
  for (const auto& [term, coefficient] : operators) {
    if (coefficient.is_zero()) continue;
    std::vector<int> particles;
    for (const Field& f : term.fields) particles.push_back(f.particle);
    RawRule& rule = rules[particles];
    int weight = 1;
    for (const auto& [product, count] : seatings(model, term, weight)) {
      rule[product] += coefficient * (GiNaC::I * GiNaC::numeric(count, weight));
    }
  }
  return rules;
}

}  // namespace helicheck
