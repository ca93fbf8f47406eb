#include "analysis/precision/limit.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/error.h"
#include "base/text.h"
#include "model/values.h"
#include "numeric/currents/current_graph.h"

namespace helicheck {
namespace {

const std::vector<std::string>& limit_names() {
  static const std::vector<std::string> names{"soft",      "collinear",   "threshold",
                                              "resonance", "high-energy", "light-graviton"};
  return names;
}

}  // namespace

Limit::Limit(const std::string& text, const Model& model, const Process& process,
             const Rational& sqrts, std::uint64_t seed)
    : text_(text), model_(model), process_(process), sqrts_(sqrts), seed_(seed) {
  const auto pieces = words(text, " :,()=");
  std::string name = pieces.empty() ? "" : replaced(lowercase(pieces.front()), "_", "-");
  if (name == "resonant") name = "resonance";
  const auto found = std::ranges::find(limit_names(), name);
  if (found == limit_names().end())
    refuse(unknown_name("limit", name, limit_names()) + "; the limits are " +
           joined(limit_names(), ", "));
  kind_ = static_cast<Kind>(found - limit_names().begin());
  const std::vector<std::string> arguments(pieces.begin() + 1, pieces.end());
  const bool changes_energy = kind_ == Kind::threshold || kind_ == Kind::high_energy;
  if ((changes_energy || kind_ == Kind::light_graviton) && !arguments.empty())
    refuse(name + " takes no argument");
  if (changes_energy && process.incoming == 1) refuse("the energy of a decay cannot change");
  const auto is_massless = [&](int particle) { return model.particles[particle].massless(); };
  if (kind_ == Kind::threshold && std::ranges::all_of(process.particles, is_massless))
    refuse("massless particles have no threshold");
  if (kind_ != Kind::threshold) Kinematics(model, process).random(sqrts, seed, 0);
  if (kind_ == Kind::soft) choose_soft(arguments);
  if (kind_ == Kind::collinear) choose_collinear(arguments);
  if (kind_ == Kind::resonance) choose_resonance(arguments);
  if (kind_ == Kind::light_graviton) choose_light_particle();
}

void Limit::refuse(const std::string& cause) const {
  throw InputError("--limit " + quoted_text(text_), cause);
}

void Limit::read_legs(const std::vector<std::string>& arguments, std::size_t count) {
  for (const std::string& argument : arguments) {
    const auto leg = parse_decimal(argument);
    if (!leg || leg->get_den() != 1 || *leg < 1 || *leg > process_.legs())
      refuse(fmt::format("{} is not a leg from 1 to {}", quoted_text(argument), process_.legs()));
    legs_.push_back(static_cast<int>(leg->get_d()) - 1);
  }
  std::ranges::sort(legs_);
  if (legs_.size() != count || (count == 2 && legs_[0] == legs_[1]))
    refuse(count == 1 ? "expected one leg" : "expected two different legs");
}

void Limit::choose_soft(const std::vector<std::string>& arguments) {
  const auto particle_at = [&](int leg) -> const Particle& {
    return model_.particles[process_.particles[leg]];
  };
  const auto can_be_soft = [&](int leg) {
    return !process_.is_incoming(leg) &&
           (particle_at(leg).massless() || particle_at(leg).kaluza_klein);
  };
  if (arguments.empty()) {
    std::vector<int> candidates;
    for (int leg = 0; leg < process_.legs(); ++leg) {
      if (can_be_soft(leg)) candidates.push_back(leg);
    }
    if (candidates.empty()) refuse("no final particle can be soft");
    legs_ = {std::ranges::min(candidates, {}, [&](int leg) {
      return std::pair(particle_at(leg).spin != Spin::vector,
                       particle_at(leg).spin != Spin::tensor);
    })};
  } else {
    read_legs(arguments, 1);
  }
  if (!can_be_soft(soft_leg()))
    refuse("only a final particle that is massless or a KK mode can be soft");
  if (!particle_at(soft_leg()).massless()) choose_light_particle();
  if (process_.legs() == process_.incoming + 2) {
    const int other = soft_leg() == process_.incoming ? soft_leg() + 1 : soft_leg() - 1;
    const Masses masses = Kinematics(model_, process_).exact_masses();
    if (process_.incoming == 1 || !(masses[other] > masses[0] + masses[1]))
      refuse("the other particles cannot take up all the momentum");
  }
  // A width on the line that emits would cut off the soft pole.
  model_ = without_widths(model_);
}

void Limit::choose_collinear(const std::vector<std::string>& arguments) {
  const int finals = process_.legs() - process_.incoming;
  if (arguments.empty()) {
    legs_ = {process_.incoming == 2 ? 0 : process_.legs() - 2,
             process_.incoming == 2 ? 2 : process_.legs() - 1};
  } else {
    read_legs(arguments, 2);
  }
  if (process_.is_incoming(legs_[1]) || (process_.incoming == 1 && legs_[0] == 0))
    refuse("expected two final legs, or a beam and a final leg");
  if (!process_.is_incoming(legs_[0]) && finals == 2)
    refuse("two final particles alone are back to back");
}

void Limit::choose_resonance(const std::vector<std::string>& arguments) {
  if (arguments.size() > 1) refuse("expected one particle");
  const int wanted = arguments.empty() ? -1 : model_.particle_named(arguments[0], "--limit");
  const Masses masses = Kinematics(model_, process_).exact_masses();
  for (const CurrentGraph::Current& line : find_currents(model_, process_).currents) {
    const Particle& particle = model_.particles[line.particle];
    if (line.joins.empty() || line.amputated || process_.is_t_channel(line.legs) ||
        (model_.tower && particle.kaluza_klein))
      continue;
    if (wanted >= 0 && wanted != line.particle && wanted != particle.antiparticle) continue;
    const LegSet products = (line.legs & 1) != 0 ? ~line.legs : line.legs;
    legs_.clear();
    ExactReal of_beams;
    ExactReal of_products;
    ExactReal of_others;
    for (int leg = 0; leg < process_.legs(); ++leg) {
      const bool is_product = (products >> leg & 1) != 0;
      if (is_product) legs_.push_back(leg);
      (process_.is_incoming(leg) ? of_beams : is_product ? of_products : of_others) += masses[leg];
    }
    const ExactReal mass = abs(Values(model_.parameters).exact(particle.mass).re);
    const bool whole = std::ssize(legs_) == process_.legs() - process_.incoming;
    // The walk starts a tenth above the mass.
    const bool reached = whole ? mass > of_beams : 1.1 * mass + of_others < energy_of(masses);
    if (!reached || !(mass > of_products)) continue;
    particle_ = line.particle;
    return;
  }
  refuse("no such s-channel line can be on shell in this process");
}

void Limit::choose_light_particle() {
  const auto leg = kaluza_klein_leg(model_, process_);
  particle_ = leg            ? std::optional(process_.particles[*leg])
              : model_.tower ? std::nullopt
                             : only_graviton(model_);
  if (!particle_) refuse("the process has no single KK mode");
  if (leg && process_.incoming == 1 && *leg == 0) refuse("a light particle cannot decay");
  const Parameter* mass = model_.parameters.find(model_.particles[*particle_].mass.name());
  if (mass == nullptr || !mass->input)
    refuse("the mass of the KK mode is not an input of the model");
}

std::string Limit::name() const {
  std::string text = limit_names()[static_cast<int>(kind_)];
  if (kind_ == Kind::resonance) return text + ':' + model_.particles[*particle_].name;
  for (const int leg : legs_)
    text += fmt::format("{}{}", leg == legs_.front() ? ':' : ',', leg + 1);
  return text;
}

std::string Limit::distance() const {
  switch (kind_) {
    case Kind::soft:
      return fmt::format("E({}), relative to its hard value", soft_leg() + 1);
    case Kind::collinear:
      return fmt::format("{} between legs {} and {}",
                         process_.is_incoming(legs_[0]) ? "angle" : "relative transverse momentum",
                         legs_[0] + 1, legs_[1] + 1);
    case Kind::threshold:
      return "sqrt(s)/threshold - 1";
    case Kind::resonance:
      return fmt::format("sqrt(q^2)/m({}) - 1", model_.particles[*particle_].name);
    case Kind::high_energy:
      return fmt::format("{} GeV/sqrt(s)", to_string(sqrts_));
    case Kind::light_graviton:
      break;
  }
  const Parameter& mass = model_.parameters.at(model_.particles[*particle_].mass.name());
  return fmt::format("{}/{} GeV", mass.name, to_string(mass.value.number()));
}

}  // namespace helicheck
