#include "src/sample.h"

#include <fmt/core.h>

#include "base/certify.h"
#include "base/error.h"
#include "model/values.h"

namespace helicheck {
namespace {

std::string without_trailing_zeros(std::string number) {
  if (number.find('.') == std::string::npos) return number;
  const std::size_t exponent = std::min(number.find('e'), number.size());
  std::size_t end = number.find_last_not_of('0', exponent - 1);
  if (number[end] != '.') ++end;
  return number.erase(end, exponent - end);
}

double highest_energy(const std::vector<GivenPoint>& points, const Process& process) {
  Rational highest = 0;
  for (const GivenPoint& point : points) {
    FourVector<Rational> total;
    for (int leg = 0; leg < process.incoming && leg < std::ssize(point.momenta); ++leg)
      total += point.momenta[leg];
    highest = std::max(highest, dot(total, total));
  }
  return to_double(sqrt(to_mp(highest)));
}

}  // namespace

Option method_option() {
  return {"--method", "M", "currents (the default), traces, blocks or blocks-spinors"};
}

std::vector<Option> sample_options() {
  return {
      {"PROCESS", "", "as in \"e+ e- > a grav\"", Option::Count::required},
      {"--momenta", "FILE",
       "rows of E px py pz, a reference file, Les Houches events, or MadGraph's check output"},
      {"--sqrts", "E", "centre-of-mass energy in GeV"},
      {"--cos", "C", "one point, with this cosine of the angle between legs 1 and 3"},
      {"--points", "N", "so many seeded random points"},
      method_option(),
  };
}

Method method_of(const Arguments& arguments) {
  const std::vector methods{Method::currents, Method::traces, Method::blocks,
                            Method::blocks_spinors};
  std::vector<std::string> names(methods.size());
  std::ranges::transform(methods, names.begin(), [](Method method) { return to_string(method); });
  return methods[std::ranges::find(names, arguments.choice("--method", names)) - names.begin()];
}

Rational energy_of(const Arguments& arguments, const Process& process) {
  if (process.incoming == 2) return arguments.number("--sqrts");
  if (arguments.has("--sqrts") && arguments.number("--sqrts") != 0)
    warn("--sqrts is not used: a particle decays at rest");
  return 0;
}

std::string Sample::place(std::size_t index) const {
  return given ? (*given)[index].place : fmt::format("point {}", index + 1);
}

Sample sample_of(const Arguments& arguments, const Model& model, const Process& process,
                 long otherwise, long most) {
  arguments.exclude("--momenta", {"--sqrts", "--cos", "--points"});
  arguments.exclude("--cos", {"--points"});
  const Kinematics kinematics(model, process);
  if (arguments.has("--momenta")) {
    const auto given = std::make_shared<const std::vector<GivenPoint>>(
        read_momenta_file(arguments.text("--momenta"), model, process));
    const auto point = [=](std::size_t i) {
      return kinematics.nearest((*given)[i].momenta, (*given)[i].place);
    };
    return {given->size(), point, given, false, highest_energy(*given, process)};
  }
  if (process.incoming == 2 && !arguments.has("--sqrts"))
    throw InputError("give the points by --sqrts or by --momenta");
  const Rational sqrts = energy_of(arguments, process);
  if (arguments.has("--cos")) {
    const Point point = kinematics.at_angle(sqrts, arguments.number("--cos"));
    return {.count = 1,
            .point = [=](std::size_t) { return ProjectedPoint{point}; },
            .sqrts = to_double(to_mp(sqrts))};
  }
  const std::uint64_t seed = arguments.seed();
  return {.count = static_cast<std::size_t>(arguments.integer("--points", otherwise, 1, most)),
          .point = [=](std::size_t i) { return ProjectedPoint{kinematics.random(sqrts, seed, i)}; },
          .random = true,
          .sqrts = to_double(to_mp(sqrts))};
}

std::vector<std::string> momenta_text(const Point& point, int digits) {
  const auto components = [&] {
    std::vector<Mp> all;
    for (const FourVector<Mp>& p : point.momenta())
      all.insert(all.end(), p.components.begin(), p.components.end());
    return all;
  };
  std::vector<std::string> text;
  for (const Mp& component : certified(components, digits, point.input_digits)) {
    text.push_back(without_trailing_zeros(to_decimal(component, digits)));
  }
  return text;
}

void report_move(double move) {
  if (move == 0) return;
  fmt::print(stderr,
             "helicheck: moved the momenta on shell, by at most {:.1e} of the total energy\n",
             move);
}

void warn_beyond_cutoff(const Model& model, const Process& process, const Mp& sqrts,
                        bool emits_tower) {
  const bool exchanges_tower =
      !kaluza_klein_leg(model, process) &&
      std::ranges::any_of(model.particles, [&](const Particle& particle) {
        return particle.kaluza_klein && !process.excluded.contains(particle.antiparticle);
      });
  if (!model.tower || !(exchanges_tower || emits_tower)) return;
  const TowerSum sum = emits_tower ? TowerSum::exact : *model.tower;
  const char* scale = sum == TowerSum::grw      ? "lambda_t"
                      : sum == TowerSum::hewett ? "m_hewett"
                                                : "ms";
  const Mp cutoff = Values(model.parameters).named(scale);
  if (sqrts <= cutoff) return;
  warn(fmt::format(
      "the energy is above the cutoff {} = {:.6g} GeV: the effective theory is out of its range",
      scale, to_double(cutoff)));
}

}  // namespace helicheck
