#include "checks/paper/draws.h"

#include <algorithm>

#include "checks/compare.h"
#include "numeric/kinematics/random_momenta.h"

namespace helicheck::blocks {
namespace {

/// With fewer, a wrong formula could agree by chance.
constexpr int least_digits = 10;

}  // namespace

Draws::Draws(std::uint64_t seed, int digits)
    : random(seed), digits(digits), basis(Frame<Mp>::numbered(random.below(1000))) {}

Mp Draws::mass() { return random.between(0.5, 1); }

FourVector<Mp> Draws::momentum(const Mp& energy) {
  const Mp length = random.between(1, 2);
  FourVector<Mp> p = length * random_direction<Mp>(random);
  p[0] = energy;
  return p;
}

FourVector<Mp> Draws::on_shell(const Mp& mass) {
  FourVector<Mp> p = momentum(0);
  p[0] = sqrt(mass * mass + spatial_dot(p, p));
  return p;
}

std::vector<FourVector<Mp>> Draws::off_shell() {
  return {momentum(3), momentum(-3), momentum(0.5), momentum(-0.5)};
}

ExplicitVector Draws::complex_vector() {
  ExplicitVector vector;
  for (Number& component : vector.components) component = random_complex(random);
  return vector;
}

CheckTask experiment_task(std::string group, std::string subject, const CheckOptions& options,
                          Experiment experiment) {
  const auto run = [subject, experiment = std::move(experiment), seed = options.seed,
                    digits = std::max(options.digits, least_digits)] {
    const WorkingPrecision precision(digits + guard_digits);
    Draws draws(seed, digits);
    Results results = experiment(draws);
    for (CheckResult& result : results) {
      if (result.subject.empty()) result.subject = subject;
    }
    return results;
  };
  return {std::move(group), std::move(subject), run};
}

void Comparison::add(const Number& found, const Number& expected) {
  found_.push_back(found);
  expected_.push_back(expected);
}

void Comparison::add(const Numbers& found, const Numbers& expected) {
  found_.insert(found_.end(), found.begin(), found.end());
  expected_.insert(expected_.end(), expected.begin(), expected.end());
}

CheckResult Comparison::result(std::string name, std::string_view found, std::string_view expected,
                               double digits) const {
  return compare_lists(std::move(name), found, found_, expected, expected_, digits);
}

Results worst_by_name(const Results& results) {
  Results worst;
  for (const CheckResult& result : results) {
    const auto known = std::ranges::find(worst, result.name, &CheckResult::name);
    if (known == worst.end()) {
      worst.push_back(result);
    } else {
      *known = worst_of({*known, result});
    }
  }
  return worst;
}

}  // namespace helicheck::blocks
