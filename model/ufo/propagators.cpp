#include "model/ufo/propagators.h"

#include <fmt/core.h>

#include <array>
#include <map>

#include "base/ascii.h"
#include "base/error.h"
#include "base/text.h"
#include "model/ufo/structures.h"

namespace helicheck::ufo {
namespace {

constexpr std::string_view momentum_squared = "P('mu',id)*P('mu',id)";
constexpr std::string_view usual_denominator =
    "P('mu',id)*P('mu',id)-Mass(id)*Mass(id)+complex(0,1)*Mass(id)*Width(id)";

std::string without_blanks(std::string_view text) {
  std::string result;
  for (const std::string_view word : words(text)) result += word;
  return result;
}

/// A numerator of FeynRules' own propagators.py, which alone includes the i.
struct StockNumerator {
  std::string_view as_written;
  std::string_view without_i;
  Spin spin;
  bool has_mass_term = false;
};

constexpr std::array<StockNumerator, 4> stock_numerators{{
    {"complex(0,1)", "1", Spin::scalar},
    {"complex(0,1)*(Gamma('mu',1,2)*P('mu',id)+Mass(id)*Identity(1,2))",
     "Gamma('mu',1,2)*P('mu',id)+Mass(id)*Identity(1,2)", Spin::fermion},
    {"complex(0,-1)*Metric(1,2)", "-Metric(1,2)", Spin::vector},
    {"complex(0,1)*(-1*Metric(1,2)+Metric(1,'mu')*P('mu',id)*P(2,id)/Mass(id)**2)",
     "-Metric(1,2)+P(1,id)*P(2,id)/Mass(id)**2", Spin::vector, true},
}};

const StockNumerator* find_stock(std::string_view numerator, Spin spin) {
  std::string text = without_blanks(numerator);
  for (const std::string index : {"1", "2"})
    text = replaced(replaced(text, 'l' + index, index), 's' + index, index);
  for (const StockNumerator& stock : stock_numerators) {
    // FeynRules leaves the last bracket of one of them open.
    if (stock.spin == spin && (text == stock.as_written || text + ')' == stock.as_written))
      return &stock;
  }
  return nullptr;
}

bool is_usual(const StockNumerator& stock, std::string_view denominator, const Particle& particle,
              Gauge gauge) {
  const std::string text = without_blanks(denominator);
  if (text != usual_denominator && (text != momentum_squared || !particle.massless())) return false;
  if (particle.spin != Spin::vector) return true;
  return particle.massless() ? !stock.has_mass_term
                             : stock.has_mass_term || gauge == Gauge::feynman;
}

/// A list or a dict holds one propagator for each gauge: 0 is the unitary one, 1 Feynman's.
const Value* for_gauge(const Value& given, Gauge gauge) {
  const int key = gauge == Gauge::unitary ? 0 : 1;
  if (given.kind == Value::Kind::list)
    return key < std::ssize(given.items) ? given.items[key] : nullptr;
  if (given.kind != Value::Kind::dict) return &given;
  for (std::size_t i = 0; i < given.items.size(); i += 2) {
    if (given.items[i]->number == key) return given.items[i + 1];
  }
  return nullptr;
}

/// Gives the tensors the indices that they would have in a vertex of two legs.
Expr with_vertex_indices(const Expr& expr, Spin spin) {
  static const std::map<std::string, int> named{
      {"id", 1}, {"l1", 1}, {"l2", 2}, {"s1", 1}, {"s2", 2}};
  static const std::map<long, int> of_spin_two{{1, 1001}, {2, 1002}, {51, 2001}, {52, 2002}};
  const std::string& name = expr.name();
  const bool is_call = expr.kind() == Expr::Kind::call && !is_bracket(expr);
  std::vector<Expr> operands = expr.operands();
  for (std::size_t i = 0; i < operands.size(); ++i) {
    Expr& operand = operands[i];
    if (is_call && operand.kind() == Expr::Kind::symbol && named.contains(operand.name()) &&
        ascii::is_upper(name[0])) {
      operand = named.at(operand.name());
    }
    const bool is_lorentz_index = is_call && (name == "Metric" || name == "IdentityL" ||
                                              name == "Epsilon" || (name == "P" && i == 0));
    const auto index = of_spin_two.find(operand.integer().value_or(0));
    operand = spin == Spin::tensor && is_lorentz_index && index != of_spin_two.end()
                  ? Expr(index->second)
                  : with_vertex_indices(operand, spin);
  }
  return with_operands(expr, std::move(operands));
}

/// q becomes -q.
void reverse_momentum(LorentzTerm& term) {
  for_each_slot(term, [&](const Slot& slot) {
    if (slot.kind == Slot::Kind::momentum) term.coefficient *= -1;
  });
}

void put_row_on_first_leg(LorentzTerm& term) {
  for (DiracChain& chain : term.chains) {
    if (chain.row == 0) continue;
    auto [sign, turned] = reversed(chain);
    term.coefficient *= sign;
    chain = std::move(turned);
  }
}

/// The same line, seen from its other end.
CustomPropagator of_antiparticle(CustomPropagator propagator) {
  for (VertexTerm& part : propagator.numerator) {
    for (LorentzTerm& term : part.lorentz) {
      reverse_momentum(term);
      for_each_slot(term, [](Slot& slot) {
        if (slot.kind == Slot::Kind::index) slot.number = 1 - slot.number;
      });
      for (DiracChain& chain : term.chains) std::swap(chain.row, chain.column);
      put_row_on_first_leg(term);
    }
  }
  return propagator;
}

CustomPropagator custom_propagator(std::string_view numerator, std::string_view denominator,
                                   const Particle& particle, const std::string& place,
                                   const FormulaReader& formulas) {
  const auto require_own_momentum = [](int i, int j) {
    if (i != 0 || j != 0) throw MalformedStructure("its momentum must be P(mu, id)");
    return momentum_product(0, 0);
  };
  const auto parsed = [&](std::string_view text) {
    return with_vertex_indices(parse_structure(text, place), particle.spin);
  };
  const IncomingLegs ends(2, &particle);
  CustomPropagator result{{}, read_lorentz_scalar(parsed(denominator), ends, formulas)};
  if (result.denominator.is_zero()) throw MalformedStructure("its denominator is zero");
  with_momentum_products(result.denominator, require_own_momentum);
  LorentzReading reading = read_lorentz(parsed(numerator), ends, formulas);
  for (LorentzPart& part : reading.parts) {
    with_momentum_products(part.form_factor, require_own_momentum);
    for (LorentzTerm& term : part.structure) {
      for_each_slot(term, [&](const Slot& slot) {
        if (slot.kind == Slot::Kind::momentum) require_own_momentum(slot.number, 0);
      });
      reverse_momentum(term);  // it was read as the outgoing momentum of a vertex
      put_row_on_first_leg(term);
    }
    result.numerator.push_back({.coupling = Expr::i() * part.factor,
                                .lorentz = std::move(part.structure),
                                .form_factor = part.form_factor});
  }
  return result;
}

}  // namespace

void read_propagator(Model& model, int particle, const Value& object,
                     const FormulaReader& formulas) {
  Particle& own = model.particles[particle];
  Particle& anti = model.particles[own.antiparticle];
  const Value* given = object.find("propagator");
  if (given != nullptr) given = for_gauge(*given, model.request.gauge);
  if (given == nullptr || !own.unsupported.empty()) return;
  if (given->kind != Value::Kind::object) {
    own.unsupported = anti.unsupported = "its propagator is not a Propagator";
    return;
  }
  const std::string place = fmt::format("{}, in {}", given->place, given->title());
  std::string_view numerator = given->string("numerator");
  const std::string_view denominator =
      given->find("denominator") != nullptr ? given->string("denominator") : usual_denominator;
  if (const StockNumerator* stock = find_stock(numerator, own.spin)) {
    if (is_usual(*stock, denominator, own, model.request.gauge)) return;
    numerator = stock->without_i;
    model.warnings.push_back(
        place +
        ": FeynRules' numerator is read as including the i, which MadGraph would add again");
  }
  try {
    const CustomPropagator propagator =
        custom_propagator(numerator, denominator, own, place, formulas);
    anti.propagator = of_antiparticle(propagator);
    own.propagator = propagator;
  } catch (const std::runtime_error& error) {
    own.unsupported = anti.unsupported = fmt::format(
        "its propagator {} ({}): {}", given->string("name"), given->place, error.what());
  }
}

}  // namespace helicheck::ufo
