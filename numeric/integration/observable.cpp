#include "numeric/integration/observable.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "base/error.h"
#include "base/limits.h"
#include "base/multiprecision.h"
#include "base/text.h"
#include "model/formula_parser.h"
#include "model/settings.h"

namespace helicheck {
namespace {

double transverse(const FourVector<double>& p) { return std::sqrt(p[1] * p[1] + p[2] * p[2]); }
double pseudorapidity(const FourVector<double>& p) { return std::asinh(p[3] / transverse(p)); }

/// A particle at rest, such as one that decays, points along +z.
FourVector<double> direction(const FourVector<double>& p) {
  const double size = std::sqrt(spatial_dot(p, p));
  return size > 0 ? 1 / size * p : FourVector<double>(0, 0, 0, 1);
}

double checked_double(const Rational& number, const std::string& place) {
  if (abs(number) > 1e300) throw InputError(place, "a number is beyond the range of double");
  return to_double(to_mp(number));
}

}  // namespace

Observable::Observable(const std::string& text, const Process& process, const std::string& option)
    : text_(trimmed(text)) {
  const std::string place = option + ' ' + quoted_text(text);
  root_ = compiled(parse_formula(lowercase(text), place), process, place);
  if (!uses_momenta_) throw InputError(place, "does not depend on the momenta");
}

Observable::Node Observable::compiled(const Expr& expr, const Process& process,
                                      const std::string& place) {
  static const std::map<std::string, Kind> functions{
      {"abs", Kind::abs},         {"log", Kind::log}, {"and", Kind::all},
      {"<", Kind::less},          {">", Kind::less},  {"<=", Kind::less_or_equal},
      {">=", Kind::less_or_equal}};
  Node node;
  switch (expr.kind()) {
    case Expr::Kind::number:
      return {Kind::number, checked_double(expr.number(), place)};
    case Expr::Kind::pi:
      return {Kind::number, std::numbers::pi};
    case Expr::Kind::imaginary_unit:
    case Expr::Kind::symbol:
      throw InputError(
          place, fmt::format("unknown name {}: use numbers, and quantities of legs such as pt(3)",
                             quoted_text(to_string(expr))));
    case Expr::Kind::sum:
      node.kind = Kind::sum;
      break;
    case Expr::Kind::product:
      node.kind = Kind::product;
      break;
    case Expr::Kind::power:
      node.kind = Kind::power;
      break;
    case Expr::Kind::call:
      if (expr.name() == "==" || expr.name() == "!=")
        throw InputError(place, "compare with < or >: an equality has no volume");
      if (!functions.contains(expr.name())) return quantity(expr, process, place);
      node.kind = functions.at(expr.name());
      if ((node.kind == Kind::abs || node.kind == Kind::log) && expr.operands().size() != 1) {
        throw InputError(place, expr.name() + " takes one argument");
      }
  }
  for (const Expr& operand : expr.operands())
    node.operands.push_back(compiled(operand, process, place));
  if (expr.name().starts_with('>')) std::ranges::reverse(node.operands);
  return node;
}

Observable::Node Observable::quantity(const Expr& call, const Process& process,
                                      const std::string& place) {
  static const std::map<std::string, Kind> quantities{
      {"e", Kind::energy},           {"pt", Kind::transverse_momentum},
      {"eta", Kind::pseudorapidity}, {"y", Kind::rapidity},
      {"cos", Kind::cosine},         {"m", Kind::mass},
      {"dr", Kind::distance}};
  if (!quantities.contains(call.name())) {
    throw InputError(place, unknown_name("quantity", call.name(),
                                         {"E", "pt", "eta", "y", "cos", "m", "dr", "abs", "log"}));
  }
  Node node{quantities.at(call.name())};
  for (const Expr& operand : call.operands()) {
    const int first =
        node.kind == Kind::cosine && call.operands().size() == 2 ? 1 : process.incoming + 1;
    const long leg = operand.integer().value_or(0);
    if (leg < first || leg > process.legs()) {
      throw InputError(place, fmt::format("{} is not a final leg: those are {} to {}",
                                          quoted_text(to_string(operand)), process.incoming + 1,
                                          process.legs()));
    }
    if (std::ranges::count(node.legs, leg - 1) > 0)
      throw InputError(place, fmt::format("leg {} is named twice", leg));
    node.legs.push_back(static_cast<int>(leg) - 1);
  }
  if (node.kind == Kind::cosine && node.legs.size() == 1) node.legs.push_back(0);
  const bool of_pair = node.kind == Kind::cosine || node.kind == Kind::distance;
  if (node.legs.empty() || (of_pair && node.legs.size() != 2))
    throw InputError(place, fmt::format("wrong number of legs in {}()", call.name()));
  const bool invariant =
      node.kind == Kind::energy || node.kind == Kind::mass ||
      (node.kind == Kind::cosine && std::ranges::min(node.legs) >= process.incoming);
  needs_axis_ = needs_axis_ || !invariant;
  uses_momenta_ = true;
  return node;
}

bool Observable::is_comparison() const {
  return root_.kind == Kind::less || root_.kind == Kind::less_or_equal || root_.kind == Kind::all;
}

std::string Observable::unit() const {
  return root_.kind == Kind::energy || root_.kind == Kind::transverse_momentum ||
                 root_.kind == Kind::mass
             ? "GeV"
             : "";
}

double Observable::measured(const Node& node, const Event& event) {
  const FourVector<double>& first = event.momenta[node.legs.front()];
  const FourVector<double>& last = event.momenta[node.legs.back()];
  FourVector<double> p;
  for (const int leg : node.legs) p += event.momenta[leg];
  switch (node.kind) {
    case Kind::energy:
      return p[0];
    case Kind::transverse_momentum:
      return transverse(p);
    case Kind::pseudorapidity:
      return pseudorapidity(p);
    case Kind::rapidity:
      return std::atanh(std::clamp(p[3] / p[0], -1.0, 1.0));
    case Kind::cosine:
      return std::clamp(spatial_dot(direction(first), direction(last)), -1.0, 1.0);
    case Kind::mass:
      return node.legs.size() == 1 ? event.masses[node.legs[0]]
                                   : std::sqrt(std::max(0.0, dot(p, p)));
    default:
      return std::hypot(pseudorapidity(first) - pseudorapidity(last),
                        std::atan2(first[1] * last[2] - first[2] * last[1],
                                   first[1] * last[1] + first[2] * last[2]));
  }
}

double Observable::value(const Node& node, const Event& event, Signature* signature) {
  const auto operand = [&](std::size_t i) { return value(node.operands[i], event, signature); };
  const auto noted = [&](bool outcome) {
    if (signature != nullptr) signature->push_back(outcome ? 1 : 0);
    return outcome ? 1.0 : 0.0;
  };
  double result = node.kind == Kind::sum ? 0 : 1;
  switch (node.kind) {
    case Kind::number:
      return node.number;
    case Kind::sum:
      for (std::size_t i = 0; i < node.operands.size(); ++i) result += operand(i);
      return result;
    case Kind::product:
    case Kind::all:
      for (std::size_t i = 0; i < node.operands.size(); ++i) result *= operand(i);
      return result;
    case Kind::power:
      result = operand(0);
      noted(result < 0);
      return std::pow(result, operand(1));
    case Kind::abs:
      result = operand(0);
      noted(result < 0);
      return std::abs(result);
    case Kind::log:
      return std::log(operand(0));
    case Kind::less:
      return noted(operand(0) < operand(1));
    case Kind::less_or_equal:
      return noted(operand(0) <= operand(1));
    default:
      return measured(node, event);
  }
}

void Observable::add_excesses(const Node& node, const Event& event, std::vector<double>& excesses) {
  if (node.kind == Kind::less || node.kind == Kind::less_or_equal) {
    excesses.push_back(value(node.operands[0], event, nullptr) -
                       value(node.operands[1], event, nullptr));
  } else if (node.kind == Kind::all) {
    for (const Node& operand : node.operands) add_excesses(operand, event, excesses);
  }
}

Observable parse_cut(const std::string& text, const Process& process) {
  Observable cut(text, process, "cut");
  if (!cut.is_comparison())
    throw InputError("cut " + quoted_text(text), "expected a comparison, as in pt(3)>10");
  return cut;
}

bool passes(const std::vector<Observable>& cuts, const Event& event) {
  return std::ranges::all_of(cuts, [&](const Observable& cut) { return cut(event) != 0; });
}

int Binning::place(const Event& event, Signature* signature) const {
  // A quantity that is fixed at an edge, such as an energy in 2 -> 2, must not flicker across it.
  constexpr double slack = 1e-11;
  const double position = (observable(event, signature) - low) / (high - low) * bins;
  if (!(position >= -slack)) return 0;
  if (position > bins + slack) return bins + 1;
  return std::min(bins, 1 + static_cast<int>(position + slack));
}

Binning parse_binning(const std::string& text, const Process& process) {
  const std::string place = "--hist " + quoted_text(text);
  const auto pieces = split(text, ':');
  if (pieces.size() != 4)
    throw InputError(place, "expected QUANTITY:BINS:LOW:HIGH, as in cos(3):20:-1:1");
  const Rational bins = parse_exact_value(pieces[1], place);
  if (bins < 1 || bins > limits::bins || bins.get_den() != 1) {
    throw InputError(
        place,
        fmt::format("the number of bins must be whole, from 1 to the limit of {}", limits::bins));
  }
  Binning binning{Observable(std::string(pieces[0]), process, "--hist"),
                  static_cast<int>(bins.get_d()),
                  checked_double(parse_exact_value(pieces[2], place), place),
                  checked_double(parse_exact_value(pieces[3], place), place)};
  if (binning.observable.is_comparison())
    throw InputError(place, "expected a quantity, not a comparison");
  if (!(binning.low < binning.high))
    throw InputError(place, "the low edge must be below the high edge");
  return binning;
}

}  // namespace helicheck
