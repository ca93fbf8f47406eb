#pragma once

#include <fmt/core.h>

#include <map>
#include <string>
#include <vector>

#include "analysis/evaluation.h"
#include "analysis/model_loader.h"
#include "base/error.h"
#include "base/random.h"
#include "checks/reference/reference_file.h"

/// Seeded points of 2 -> 2 processes on and beside poles and thresholds, at high energy, and with
/// a soft or collinear particle. What `eval` would print there is compared with FORM's closed
/// forms, evaluated in plain MPFR from invariants that owe nothing to Kinematics.
namespace helicheck::hard_points {

/// No cancellation in the closed forms comes near it.
inline constexpr int oracle_digits = 400;

struct Tally {
  long points = 0;
  long poles = 0;
  /// The command that repeats each wrong result, and what was wrong.
  std::vector<std::string> wrong;
};

/// Not finite on a pole.
inline Mp closed_form_value(const Expr& formula, const std::map<std::string, Mp>& symbols) {
  const std::vector<Expr>& operands = formula.operands();
  if (formula.is_number()) return to_mp(formula.number());
  if (formula.kind() == Expr::Kind::pi) return mp_pi();
  if (formula.kind() == Expr::Kind::symbol) return symbols.at(formula.name());
  Mp value = closed_form_value(operands.at(0), symbols);
  if (formula.kind() == Expr::Kind::power) {
    const long exponent = operands[1].integer().value();
    // Rounding leaves this much of a denominator that vanishes.
    if (exponent < 0 && decimal_exponent(value) < -0.7 * oracle_digits) value = 0;
    return pow(value, static_cast<int>(exponent));
  }
  for (std::size_t i = 1; i < operands.size(); ++i) {
    const Mp next = closed_form_value(operands[i], symbols);
    formula.kind() == Expr::Kind::sum ? value += next : value *= next;
  }
  return value;
}

/// One closed form at one mass of the graviton. Its routes are set up once, for all its points.
class Family {
 public:
  Family(const ReferenceCase& form, const std::string& graviton_mass)
      : formula_(std::get<ReferenceCase::Formula>(form.claim).formula),
        model_(
            load_model({"rs", {{"wz", "0"}, {"ww", "0"}, {"wt", "0"}, {"m_grav", graviton_mass}}})),
        process_(parse_process(model_, form.process)),
        request_{model_, process_, {}, Method::currents, 0, false, false, 1},
        kinematics_(model_, process_) {}

  /// Point `index` has 5 + index % 56 digits.
  void compare(std::uint64_t seed, std::uint64_t index, Method method, Tally& tally) {
    Random random(seed, index);
    const Rational sqrts = hard_energy(random);
    const Rational cosine = hard_cosine(random);
    request_.method = method;
    request_.digits = 5 + static_cast<int>(index % 56);
    const std::string found = printed(sqrts, cosine);
    const std::string expected = closed_form(sqrts, cosine);
    ++tally.points;
    tally.poles += expected == "pole" ? 1 : 0;
    if (found == expected) return;
    tally.wrong.push_back(
        fmt::format("eval \"{}\" {} --sqrts {} --cos {} --digits {} --method {}: {}, not {}",
                    to_string(model_, process_), command_line(model_.request), to_string(sqrts),
                    to_string(cosine), request_.digits, to_string(method), found, expected));
  }

 private:
  static Rational tiny(Random& random, int most_decades) {
    const int leading = 1 + random.below(999);
    return leading * integer_power(10, -3 - random.below(most_decades));
  }

  Rational input(const std::string& name) const {
    return model_.parameters.at(name).value.number();
  }

  Rational mass(int leg) const {
    const Expr& symbol = model_.particles[process_.particles[leg]].mass;
    return symbol.is_zero() ? Rational(0) : input(symbol.name());
  }

  /// Just above the threshold, a massless final particle is soft.
  Rational hard_energy(Random& random) const {
    const Rational threshold = std::max<Rational>(mass(0) + mass(1), mass(2) + mass(3));
    const int kind = random.below(8);
    const Rational resonance = input("m_grav");
    if (kind < 3 && threshold == 0) {
      const int side = kind - 1;
      return resonance * (1 + side * tiny(random, 30));
    }
    if (kind < 4) return threshold + tiny(random, 30);
    return threshold + integer_power(10, 12) * tiny(random, 12);
  }

  static Rational hard_cosine(Random& random) {
    const int side = random.below(2) == 0 ? 1 : -1;
    const int kind = random.below(16);
    if (kind == 0) return side;
    if (kind == 1) return 0;
    return side * (kind < 4 ? tiny(random, 20) : Rational(1 - tiny(random, 40)));
  }

  std::string printed(const Rational& sqrts, const Rational& cosine) {
    std::unique_ptr<MatrixElement>& route = routes_[request_.method];
    if (!route) route = make_matrix_element(request_.method, model_, process_);
    try {
      const Point point = kinematics_.at_angle(sqrts, cosine);
      return to_decimal(values_at(request_, *route, point, "").front().value, request_.digits);
    } catch (const PoleError&) {
      return "pole";
    }
  }

  std::string closed_form(const Rational& sqrts, const Rational& cosine) const {
    const WorkingPrecision precision(oracle_digits);
    std::map<std::string, Mp> symbols;
    for (const Parameter& parameter : model_.parameters.all()) {
      if (parameter.input) symbols.emplace(parameter.name, to_mp(parameter.value.number()));
    }
    std::array<Rational, 4> m2;
    for (int leg = 0; leg < 4; ++leg) m2[leg] = mass(leg) * mass(leg);
    const Rational s = sqrts * sqrts;
    const auto kallen = [&](const Rational& a, const Rational& b) -> Rational {
      return (s - a - b) * (s - a - b) - 4 * a * b;
    };
    const Mp t = to_mp(m2[0] + m2[2] - (s + m2[0] - m2[1]) * (s + m2[2] - m2[3]) / (2 * s)) +
                 sqrt(to_mp(kallen(m2[0], m2[1]) * kallen(m2[2], m2[3]))) * to_mp(cosine / (2 * s));
    symbols.insert(
        {{"s", to_mp(s)}, {"t", t}, {"u", to_mp(m2[0] + m2[1] + m2[2] + m2[3] - s) - t}});
    const Mp value = closed_form_value(formula_, symbols);
    return is_finite(value) ? to_decimal(value, request_.digits) : "pole";
  }

  Expr formula_;
  Model model_;
  Process process_;
  Evaluation request_;
  Kinematics kinematics_;
  std::map<Method, std::unique_ptr<MatrixElement>> routes_;
};

/// `count` points by currents, shared out among the closed forms in the file and five masses of the
/// graviton. One in `others_every` also goes to traces and to blocks.
inline Tally sweep(const std::string& closed_forms, long count, long others_every,
                   std::uint64_t seed) {
  std::vector<ReferenceCase> forms = read_reference_file(closed_forms);
  std::erase_if(forms, [](const ReferenceCase& form) {
    return std::get<ReferenceCase::Formula>(form.claim).is_width;
  });
  const std::vector<std::string> masses{"450", "0.13", "3.1e-5", "1.7e-9", "7.3e-14"};
  const long families = std::ssize(forms) * std::ssize(masses);
  Tally tally;
  for (long number = 0; number < families; ++number) {
    Family family(forms[number / masses.size()], masses[number % masses.size()]);
    for (long index = count * number / families; index < count * (number + 1) / families; ++index) {
      family.compare(seed, index, Method::currents, tally);
      if (index % others_every != 0) continue;
      family.compare(seed, index, Method::traces, tally);
      family.compare(seed, index, Method::blocks, tally);
    }
  }
  return tally;
}

}  // namespace helicheck::hard_points
