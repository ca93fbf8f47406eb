#include "numeric/integration/multichannel.h"

#include <algorithm>

/// Multichannel importance sampling. An event comes from one channel, and its weight is the
/// integrand over the summed density of all channels, so each of them may follow only its own
/// peaks.
namespace helicheck {
namespace {

/// Double resolves q^2 down to about this fraction of s.
constexpr double finest_virtuality = 1e-13;

}  // namespace

Multichannel::Multichannel(const Integrand& integrand)
    : integrand_(integrand),
      phase_space_(integrand.phase_space<double>()),
      variables_(2 *
                 static_cast<std::size_t>(integrand.process.legs() - integrand.process.incoming)),
      floors_(integrand.channels.poles.size(),
              finest_virtuality * std::pow(to_double(integrand.energy()), 2)) {
  for (const Channel& channel : integrand.channels.list) {
    active_.push_back({&channel, 1.0 / static_cast<double>(integrand.channels.list.size()),
                       std::vector<Grid>(variables_)});
  }
  // The first pass spends most points deep in the peaks; the second looks where it found the cuts.
  find_floors();
  find_floors();
}

/// A mapping should follow a pole only as far as the cuts let events come.
void Multichannel::find_floors() {
  constexpr int pilot_events = 20'000;
  const std::vector<Pole>& poles = integrand_.channels.poles;
  std::vector<double> nearest(poles.size(), std::pow(to_double(integrand_.energy()), 2));
  Random random(0);
  Draw made;
  for (int i = 0; i < pilot_events; ++i) {
    if (!generate(random, made)) continue;
    for (std::size_t pole = 0; pole < poles.size(); ++pole) {
      nearest[pole] = std::min(nearest[pole], std::abs(phase_space_.virtuality(poles[pole])));
    }
  }
  const double least = finest_virtuality * std::pow(to_double(integrand_.energy()), 2);
  for (std::size_t pole = 0; pole < poles.size(); ++pole)
    floors_[pole] = std::max(least, nearest[pole]);
}

PoleMapping Multichannel::mapping_of(const Variable<double>& variable) const {
  if (variable.pole == Channel::no_pole) return {variable, nullptr, 0};
  return {variable, &integrand_.channels.poles[variable.pole], floors_[variable.pole]};
}

bool Multichannel::generate(Random& random, Draw& made) {
  std::size_t chosen = 0;
  for (double left = random.uniform();
       chosen + 1 < active_.size() && (left -= active_[chosen].weight) > 0;)
    ++chosen;
  made.bins.clear();
  const auto choose = [&](const Variable<double>& variable) -> Choice<double> {
    const double uniform = random.uniform();
    if (variable.kind == Variable<double>::Kind::azimuth) return {uniform, 1 - uniform};
    const double below = mapping_of(variable)(active_[chosen].grids[made.bins.size()](uniform));
    made.bins.emplace_back(chosen * variables_ + made.bins.size(),
                           static_cast<int>(uniform * Grid::bins));
    return {below, variable.length - below};
  };
  return phase_space_.generate(*active_[chosen].channel, std::cref(choose)) > 0 &&
         passes(integrand_.request.cuts, read_event(phase_space_, made.event));
}

double Multichannel::density_of(const ActiveChannel& active) {
  double density = active.weight;
  auto grid = active.grids.begin();
  const auto tell = [&](const Variable<double>& variable, const double& below) {
    const PoleMapping::Inverse inverse = mapping_of(variable).inverse(below);
    density *= inverse.density * (grid++)->density(inverse.fraction);
  };
  const double measure = phase_space_.retrace(*active.channel, std::cref(tell));
  return density / measure;
}

bool Multichannel::draw(Random& random, Draw& made) {
  if (!generate(random, made)) return false;
  made.tower_mass = phase_space_.tower_mass();
  made.channel_densities.clear();
  made.density = 0;
  for (const ActiveChannel& active : active_)
    made.density += made.channel_densities.emplace_back(density_of(active));
  // Rounding can put an event on the very edge of phase space, which has no volume.
  return made.density > 0 && std::isfinite(made.density);
}

Multichannel::Lesson Multichannel::empty_lesson() const {
  return {std::vector<double>(active_.size()),
          std::vector<Grid::Tally>(active_.size() * variables_)};
}

void Multichannel::note(const Draw& draw, double weight, Lesson& lesson) const {
  for (std::size_t i = 0; i < active_.size(); ++i)
    lesson.channels[i] += weight * weight * draw.channel_densities[i] / draw.density;
  for (const auto& [grid, bin] : draw.bins) lesson.grids[grid][bin] += weight * weight;
}

void Multichannel::learn(const Lesson& lesson) {
  const auto normalise = [&] {
    double total = 0;
    for (const ActiveChannel& active : active_) total += active.weight;
    for (ActiveChannel& active : active_) active.weight /= total;
  };
  if (std::ranges::none_of(lesson.channels, [](double sum) { return sum > 0; })) return;
  for (std::size_t i = 0; i < active_.size(); ++i) {
    for (std::size_t v = 0; v < variables_; ++v)
      active_[i].grids[v].adapt(lesson.grids[i * variables_ + v]);
    // At the optimum each channel adds to the variance in proportion to its weight.
    active_[i].weight = std::sqrt(active_[i].weight * lesson.channels[i]);
  }
  normalise();
  // Every channel costs a density for each event. The first, which follows no pole, always stays.
  const double negligible = 0.02 / static_cast<double>(active_.size());
  active_.front().weight = std::max(active_.front().weight, 0.02);
  std::erase_if(active_, [&](const ActiveChannel& active) { return active.weight < negligible; });
  normalise();
}

}  // namespace helicheck
