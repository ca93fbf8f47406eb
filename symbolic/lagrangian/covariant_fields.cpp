#include "symbolic/lagrangian/covariant_fields.h"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "symbolic/lagrangian/invariant_tensors.h"

namespace helicheck::lag {
namespace {

bool belongs_to(const OpenIndex& index, const Theory& theory, int group) {
  if (theory.groups[group].kind == GaugeGroup::Kind::colour)
    return index.space.kind == Space::Kind::colour;
  return index.space.kind == Space::Kind::isospin && index.space.group == group;
}

Expr charge_under(const Field& field, int group) {
  return field.charges.contains(group) ? field.charges.at(group) : Expr(0);
}

FieldTensor with_first_two_swapped(FieldTensor tensor) {
  std::vector<int> order(tensor.rank());
  std::iota(order.begin(), order.end(), 0);
  std::swap(order[0], order[1]);
  return permuted(std::move(tensor), order);
}

/// A scalar multiplet with a field of its own in each component. Unitary gauge has lost the
/// directions in which a term such as |d H|^2 shows that it is not invariant.
FieldTensor with_free_components(const std::string& name, const FieldTensor& multiplet,
                                 const GaugeVariation& variation) {
  FieldTensor result{.indices = multiplet.indices, .constant = false};
  const auto count = [](const OpenIndex& index) {
    return index.space.has_components() ? index.space.size : 1;
  };
  const bool coloured = result.rank() > 0 && !result.indices.back().space.has_components();
  int components = 1;
  for (const OpenIndex& index : result.indices) components *= count(index);
  for (int serial = 0; serial < components; ++serial) {
    std::vector<int> values(result.rank());
    for (int k = result.rank(), rest = serial; k-- > 0; rest /= count(result.indices[k]))
      values[k] = rest % count(result.indices[k]);
    const int scalar =
        variation.new_scalar(components == 1 ? name : fmt::format("{}[{}]", name, serial + 1),
                             coloured ? result.indices.back().space.size : 1);
    result.add_term(values, {.bosons = {{scalar, coloured ? result.rank() : no_label}}}, 1);
  }
  return result;
}

/// Gives the indices of a multiplet's definition their meaning and their order.
class MultipletLayout {
 public:
  MultipletLayout(const Theory& theory, const Field& field, FieldTensor value)
      : theory_(theory), field_(field), value_(std::move(value)) {}

  FieldTensor arranged() {
    std::vector<int> order;
    for (const Word& name : field_.indices) {
      const auto found = take([&](const OpenIndex& index) { return index.name.text == name.text; });
      if (found.empty()) throw Mistake(name.place, "the definition has no open index " + name.text);
      order.push_back(found[0]);
    }
    for (const int index : unused([](const OpenIndex& other) { return other.named(); })) {
      const Word& name = value_.indices[index].name;
      throw Mistake(name.place, "the index " + name.text + " is free");
    }
    const std::vector<int> isospin = isospin_indices();
    const std::vector<int> flavours =
        unused([](const OpenIndex& index) { return index.space.has_components(); });
    if (flavours.size() > 1) {
      refuse(
          "it has more lists within lists than its SU(2) representations and one flavour index "
          "account for");
    }
    for (const int index : flavours) {
      value_.indices[index] = {{Space::Kind::flavour, value_.indices[index].space.size},
                               OpenIndex::Side::column};
    }
    const std::vector<int> colours =
        unused([](const OpenIndex& index) { return !index.space.has_components(); });
    const int colour = colours.empty() ? 1 : value_.indices[colours[0]].space.size;
    if (colours.size() > 1 || (field_.colour != 1 && field_.colour != colour))
      refuse(fmt::format("its particles do not have the colour {}", field_.colour));
    if (value_.shape != SpinorShape::scalar && value_.shape != SpinorShape::column)
      refuse("it is a barred spinor or a Dirac matrix");
    for (const auto& part : {flavours, isospin, colours})
      order.insert(order.end(), part.begin(), part.end());
    for (OpenIndex& index : value_.indices) index.name = {};
    value_.constant = false;
    return permuted(std::move(value_), order);
  }

 private:
  [[noreturn]] void refuse(const std::string& cause) const {
    throw Mistake(field_.definition->place,
                  fmt::format("this cannot be the field {}: {}", field_.name.text, cause));
  }

  std::vector<int> unused(const std::function<bool(const OpenIndex&)>& fits) const {
    std::vector<int> found;
    for (int k = 0; k < value_.rank(); ++k) {
      if (std::ranges::count(used_, k) == 0 && fits(value_.indices[k])) found.push_back(k);
    }
    return found;
  }

  /// The first `count` that fit, or none.
  std::vector<int> take(const std::function<bool(const OpenIndex&)>& fits, std::size_t count = 1) {
    std::vector<int> found = unused(fits);
    found.resize(found.size() < count ? 0 : count);
    used_.insert(used_.end(), found.begin(), found.end());
    return found;
  }

  /// A triplet is a 2 x 2 matrix or has a Cartesian index. The second doublet index is a row.
  std::vector<int> isospin_indices() {
    using enum OpenIndex::Side;
    std::vector<int> result;
    for (const auto& [group, size] : field_.multiplicities) {
      const auto of_size = [](int wanted) {
        return [=](const OpenIndex& index) {
          return index.space.size == wanted && (index.space.kind == Space::Kind::list ||
                                                index.space.kind == Space::Kind::isospin);
        };
      };
      std::vector<int> found = size == 3 ? take(of_size(2), 2) : std::vector<int>{};
      if (found.empty()) found = take(of_size(size));
      if (found.empty()) {
        refuse(fmt::format("for {} it needs a list of {} components",
                           theory_.groups[group].name.text, size));
      }
      for (const int k : found) {
        OpenIndex& index = value_.indices[k];
        const bool is_second_doublet = index.space.size == 2 && result.size() == 1 &&
                                       value_.indices[result[0]].space.size == 2;
        index = {{Space::Kind::isospin, index.space.size, group},
                 index.space.size == 3 ? either
                 : is_second_doublet   ? row
                                       : column,
                 is_second_doublet};
        if (is_second_doublet) value_.indices[result[0]].of_matrix = true;
        result.push_back(k);
      }
    }
    return result;
  }

  const Theory& theory_;
  const Field& field_;
  FieldTensor value_;
  std::vector<int> used_;
};

}  // namespace

bool acts_on_particles(const Theory& theory, int group) {
  return theory.groups[group].kind == GaugeGroup::Kind::colour || group == theory.electromagnetism;
}

CovariantFields::CovariantFields(const Theory& theory, TensorAlgebra& algebra, Expand expand,
                                 std::optional<FieldTensor> fluctuation,
                                 std::optional<GaugeVariation> variation)
    : theory_(theory),
      algebra_(algebra),
      expand_(std::move(expand)),
      variation_(std::move(variation)) {
  if (!fluctuation) return;
  vierbein_ = algebra.scaled(*fluctuation, GiNaC::numeric(-1, 2));
  // omega_{mu a b} = (d_b h_{a mu} - d_a h_{b mu})/2
  const FieldTensor gradient = algebra.partial_derivative(*vierbein_);
  spin_connection_ = permuted(gradient, {2, 0, 1});
  algebra.add(spin_connection_, permuted(gradient, {2, 1, 0}), -1);
}

const FieldTensor& CovariantFields::value(const Field& field,
                                          const std::vector<DerivativeKind>& derivatives,
                                          bool strength) {
  const auto [entry, is_new] = known_.try_emplace({&field, derivatives, strength});
  std::optional<FieldTensor>& result = entry->second;
  if (!is_new && !result)
    throw Mistake(field.name.place, field.name.text + " is defined in terms of itself");
  if (result) return *result;
  if (!derivatives.empty()) {
    const FieldTensor& inner = value(field, {derivatives.begin() + 1, derivatives.end()}, strength);
    result = derivative(field, inner, derivatives[0]);
  } else if (strength) {
    result = field_strength(field);
  } else {
    result = varied(field, field.definition ? multiplet(field) : particle(field));
  }
  return *result;
}

FieldTensor CovariantFields::particle(const Field& field) {
  const Spin spin = field.particle ? theory_.model.particles[*field.particle].spin : Spin::scalar;
  std::vector<OpenIndex> indices(twice(spin) / 2);
  FieldFactor factor{field.particle.value_or(no_particle)};
  for (Label label = 1; label <= std::ssize(indices); ++label) factor.lorentz.push_back(label);
  if (field.colour != 1) {
    indices.push_back({{Space::Kind::colour, field.colour},
                       field.colour == 8 ? OpenIndex::Side::either : OpenIndex::Side::column});
    factor.colour = static_cast<Label>(indices.size());
  }
  if (!field.particle) return {.indices = indices, .constant = false};
  FieldTensor result =
      single_term(indices, spin == Spin::fermion ? Monomial{.unfinished = {.column = factor}}
                                                 : Monomial{.bosons = {factor}});
  if (spin == Spin::fermion) result.shape = SpinorShape::column;
  for (int index = 0; vierbein_ && index < twice(spin) / 2; ++index)
    algebra_.add(result, algebra_.acting(*vierbein_, result, index));
  return result;
}

FieldTensor CovariantFields::multiplet(const Field& field) {
  FieldTensor result = MultipletLayout(theory_, field, expand_(*field.definition)).arranged();
  if (theory_.electromagnetism && !variation_) require_right_charges(field, result);
  const bool is_scalar = field.indices.empty() && result.shape == SpinorShape::scalar;
  if (variation_ && is_scalar && !acts_on_particles(theory_, variation_->group))
    return with_free_components(field.name.text, result, *variation_);
  return result;
}

/// The generator of the electric charge must give each particle in the multiplet its own charge.
void CovariantFields::require_right_charges(const Field& field, const FieldTensor& value) {
  Coefficients& coefficients = algebra_.coefficients();
  Expr abelian = charge_under(field, *theory_.electromagnetism);
  FieldTensor excess{value.indices, value.shape};
  for (const auto& [group, weight] : theory_.charge_formula) {
    abelian = abelian + weight * charge_under(field, group);
    for (int index = 0; index < value.rank(); ++index) {
      if (!belongs_to(value.indices[index], theory_, group)) continue;
      const FieldTensor third = component_of(generator(value.indices[index]), 0, 2);
      algebra_.add(excess, algebra_.acting(third, value, index), coefficients.of(weight));
    }
  }
  for (const auto& [values, sum] : value.components) {
    for (const auto& [monomial, coefficient] : sum) {
      Rational charge = 0;
      for_each_field(monomial, [&](const FieldFactor& factor) {
        charge += theory_.model.particles[factor.particle].charge;
      });
      excess.add_term(values, monomial, (coefficient * coefficients.of(abelian - charge)).expand());
    }
  }
  if (excess.components.empty()) return;
  std::vector<int> particles;
  for_each_field(excess.components.begin()->second.begin()->first,
                 [&](const FieldFactor& factor) { particles.push_back(factor.particle); });
  const bool has_triplet = std::ranges::any_of(value.indices, [](const OpenIndex& index) {
    return index.space.kind == Space::Kind::isospin && index.space.size == 3;
  });
  throw Mistake(
      field.definition->place,
      fmt::format("the representations of {} do not give {} its electric charge{}", field.name.text,
                  particles.empty() ? "the vacuum" : theory_.model.names_of(particles),
                  has_triplet ? "; a triplet has Cartesian components, as W has, or is a "
                                "2 x 2 matrix"
                              : ""));
}

FieldTensor CovariantFields::rotation(int group, const Expr& charge, const FieldTensor& potential,
                                      const FieldTensor& value) {
  const GaugeGroup& gauge = theory_.groups[group];
  const FieldTensor coupling = expand_(gauge.coupling);
  if (!coupling.constant || coupling.rank() != 0 || coupling.shape != SpinorShape::scalar)
    throw Mistake(gauge.coupling.place, "a gauge coupling is a number");
  const bool abelian = gauge.kind == GaugeGroup::Kind::u1;
  const ex factor =
      GiNaC::I * theory_.covariant_sign * (abelian ? algebra_.coefficients().of(charge) : 1);
  const FieldTensor scaled =
      algebra_.scaled(algebra_.product(coupling, potential), factor.expand());
  if (abelian) return algebra_.product(scaled, value);
  FieldTensor result;
  for (int index = 0; index < value.rank(); ++index) {
    if (!belongs_to(value.indices[index], theory_, group)) continue;
    const FieldTensor matrix =
        algebra_.product(scaled, generator(value.indices[index]), {{scaled.rank() - 1, 0}});
    algebra_.add(result, algebra_.acting(matrix, value, index));
  }
  return result;
}

/// The part of the covariant derivative that one group gives.
FieldTensor CovariantFields::connection(int group, const Field& field, const FieldTensor& value) {
  const auto is_rotated = [&](const OpenIndex& index) { return belongs_to(index, theory_, group); };
  if (!field.charges.contains(group) && std::ranges::none_of(value.indices, is_rotated)) return {};
  const GaugeGroup& gauge = theory_.groups[group];
  const FieldTensor& potential = this->value(theory_.fields.at(gauge.field.text));
  const bool abelian = gauge.kind == GaugeGroup::Kind::u1;
  if (potential.rank() != (abelian ? 1 : 2) || potential.shape != SpinorShape::scalar ||
      (!abelian && !is_rotated(potential.indices[1])))
    throw Mistake(gauge.field.place, "a gauge field has one component for each generator");
  return rotation(group, charge_under(field, group), potential, value);
}

FieldTensor CovariantFields::derivative(const Field& field, const FieldTensor& value,
                                        DerivativeKind kind) {
  FieldTensor result = algebra_.partial_derivative(value);
  if (vierbein_) {
    algebra_.add(result, algebra_.acting(*vierbein_, result, 0));
    for (int index = 0; index < value.rank(); ++index) {
      if (value.indices[index].space.kind == Space::Kind::lorentz)
        algebra_.add(result, algebra_.acting(spin_connection_, value, index));
    }
    if (value.shape == SpinorShape::column) {
      const FieldTensor gammas = algebra_.product(dirac_gamma(), dirac_gamma());
      const FieldTensor matrix = algebra_.product(spin_connection_, gammas, {{1, 0}, {2, 1}});
      algebra_.add(result, algebra_.product(matrix, value), GiNaC::numeric(1, 4));
    }
  }
  for (int group = 0; kind == DerivativeKind::covariant && group < std::ssize(theory_.groups);
       ++group)
    algebra_.add(result, connection(group, field, value));
  return result;
}

/// D_mu V_nu - D_nu V_mu. For a gauge field that would count the commutator twice.
FieldTensor CovariantFields::field_strength(const Field& field) {
  const bool is_gauge_field = std::ranges::any_of(
      theory_.groups, [&](const GaugeGroup& group) { return group.field.text == field.name.text; });
  FieldTensor result = value(field, {DerivativeKind::covariant});
  const DerivativeKind second =
      is_gauge_field ? DerivativeKind::partial : DerivativeKind::covariant;
  algebra_.add(result, with_first_two_swapped(value(field, {second})), -1);
  return result;
}

/// A field changes by -i g theta^a T^a times itself, and the gauge field also by d_mu theta.
FieldTensor CovariantFields::varied(const Field& field, FieldTensor value) {
  if (!variation_) return value;
  const int group = variation_->group;
  const GaugeGroup& gauge = theory_.groups[group];
  FieldTensor theta{.constant = false};
  if (gauge.kind == GaugeGroup::Kind::su2) theta.indices = {{{Space::Kind::isospin, 3, group}}};
  if (gauge.kind == GaugeGroup::Kind::colour) theta.indices = {{{Space::Kind::colour, 8}}};
  for (int component = 0; const int parameter : variation_->parameters) {
    const FieldFactor factor{parameter, gauge.kind == GaugeGroup::Kind::colour ? 1 : no_label};
    theta.add_term(std::vector(theta.rank(), component++), {.bosons = {factor}}, 1);
  }
  if (!acts_on_particles(theory_, group) || field.particle) {
    const Expr charge = group == theory_.electromagnetism
                            ? theory_.model.particles[*field.particle].charge
                            : charge_under(field, group);
    algebra_.add(value, rotation(group, charge, theta, value), -1);
  }
  if (gauge.field.text == field.name.text && value.rank() == theta.rank() + 1)
    algebra_.add(value, algebra_.partial_derivative(theta));
  return value;
}

}  // namespace helicheck::lag
