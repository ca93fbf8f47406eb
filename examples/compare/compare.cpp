// Compares a hand-written |M|^2 for e+ e- > a grav with helicheck's.
#include <helicheck/helicheck.h>

#include <cmath>
#include <cstdio>

namespace hc = helicheck::v1;

namespace {

constexpr double alpha = 1.0 / 128;
constexpr double mass = 300;
constexpr double lambda = 2000;

double dot(const std::array<double, 4>& a, const std::array<double, 4>& b) {
  return a[0] * b[0] - a[1] * b[1] - a[2] * b[2] - a[3] * b[3];
}

double my_me2(const hc::Momenta& p) {
  const double s = 2 * dot(p[0], p[1]);
  const double t = -2 * dot(p[0], p[2]);
  const double u = -2 * dot(p[1], p[2]);
  const double m2 = mass * mass;
  return M_PI * alpha * (4 * t * u + m2 * s) * (t * t + u * u + 2 * m2 * s) /
         (lambda * lambda * s * t * u);
}

bool agrees(const char* name, const hc::Report& report) {
  std::printf("%s: %s at %zu points\n", name, report.passed ? "agrees" : "differs",
              report.checks.size());
  for (const std::string& suspect : report.suspects) std::printf("  %s\n", suspect.c_str());
  return report.passed;
}

}  // namespace

int main() try {
  const hc::Model model("rs", {{"alpha", "1/128"}, {"m_grav", "300"}, {"lambda", "2000"}});
  const hc::Process process(model, "e+ e- > a grav");
  const hc::Momenta point = process.random_point(1000, 1, 0);
  std::printf("|M|^2 = %s\n      = %s\n", process.formula().c_str(),
              hc::Amplitude(process).me2(point, 30).c_str());

  const bool right = agrees("my function", process.compare(my_me2, 1000));
  const bool halved = agrees(
      "half of it", process.compare([](const hc::Momenta& p) { return my_me2(p) / 2; }, 1000));
  return right && !halved && process.check().passed ? 0 : 1;
} catch (const hc::Error& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 2;
}
