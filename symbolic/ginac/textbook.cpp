// |M|^2 as a textbook derives it. It shares only the rules and the list of diagrams with the
// method `traces`.
//
// 1. Each diagram is written down with its polarisation vectors, and simplify_indexed contracts its
//    indices. Contracting before any trace is taken is what keeps this fast.
// 2. The amplitude is collected as a sum of coefficients c_i times structures S_i, which are
//    products of Dirac strings and of scalar products with polarisation vectors.
// 3. |M|^2 is the sum of c_i conj(c_j) times the sum of S_i conj(S_j) over all spins, for which
//    dirac_trace and the polarisation sums are used. color_trace sums the colours.
#include "symbolic/ginac/textbook.h"

#include <algorithm>
#include <array>
#include <bit>
#include <locale>
#include <map>
#include <mutex>
#include <sstream>
#include <string>
#include <vector>

#include "base/error.h"
#include "model/diagrams.h"
#include "model/width_scheme.h"
#include "symbolic/ginac/sums.h"
#include "symbolic/lagrangian/coefficients.h"
#include "symbolic/lagrangian/feynman_rules.h"

namespace helicheck::textbook {
namespace {

using GiNaC::is_a;
using GiNaC::varidx;

Expr to_formula(const ex& value) {
  if (is_a<GiNaC::symbol>(value))
    return Expr::symbol(GiNaC::ex_to<GiNaC::symbol>(value).get_name());
  if (is_a<GiNaC::numeric>(value)) {
    const auto rational = [](const ex& number) {
      std::ostringstream text;
      text.imbue(std::locale::classic());
      text << number;
      return Rational(text.str());
    };
    return rational(value.real_part()) + rational(value.imag_part()) * Expr::i();
  }
  // GiNaC's order of terms changes from run to run, and with it would the rounding errors.
  std::map<std::string, Expr> sorted;
  for (const ex& operand : value) {
    const Expr part = to_formula(operand);
    if (is_a<GiNaC::power>(value)) return pow(part, to_formula(value.op(1)));
    sorted.emplace(to_string(part), part);
  }
  std::vector<Expr> parts;
  for (const auto& entry : sorted) parts.push_back(entry.second);
  return is_a<GiNaC::add>(value) ? Expr::sum(parts) : Expr::product(parts);
}

/// The product of two vectors, a component of a vector, or the metric.
ex metric(const ex& a, const ex& b) {
  if (is_a<varidx>(a) && is_a<varidx>(b)) return GiNaC::lorentz_g(a, b);
  if (is_a<varidx>(a)) return GiNaC::indexed(b, a);
  if (is_a<varidx>(b)) return GiNaC::indexed(a, b);
  const varidx mu(GiNaC::symbol(), 4);
  return GiNaC::indexed(a, mu) * GiNaC::indexed(b, mu.toggle_variance());
}

ex gamma_of(const ex& a, unsigned char line) {
  return is_a<varidx>(a) ? GiNaC::dirac_gamma(a, line) : GiNaC::dirac_slash(a, 4, line);
}

class Square {
 public:
  Square(const Model& model, const Process& process, bool with_widths)
      : model_(model), process_(process), with_widths_(with_widths), vectors_(model, process) {
    const Diagrams diagrams = require_diagrams(model, model.vertices, process);
    for (const Diagram& diagram : diagrams.list) add_diagram(diagrams, diagram);
  }

  Expr formula() {
    std::array<ex, 4> spin_sums;
    for (int leg = 0; leg < process_.legs(); ++leg) {
      // pslash + m for a particle and pslash - m for an antiparticle, with the physical momentum.
      const int particle = process_.particles[leg];
      const varidx mu(GiNaC::symbol(), 4);
      spin_sums[leg] = (process_.is_incoming(leg) ? 1 : -1) * GiNaC::dirac_gamma(mu) *
                           GiNaC::indexed(vectors_.momentum(1U << leg), mu.toggle_variance()) +
                       (model_.particles[particle].is_antifermion() ? -1 : 1) *
                           vectors_.mass(particle) * GiNaC::dirac_ONE();
    }
    GiNaC::exmap primes;
    for (const GiNaC::symbol& index : indices_) primes[index] = GiNaC::symbol();
    for (const Weight& weight : weights_) primes[weight.symbol] = weight.conjugate;

    // Each pair of structures comes once; the real part gives the other order.
    std::map<Structure, ex, ByParts> traces;
    GiNaC::exvector rows;
    for (auto j = amplitude_.begin(); j != amplitude_.end(); ++j) {
      const ex bar = vectors_.conjugated(j->first[1]).subs(primes);
      const ex products = vectors_.conjugated(j->first[0]);
      GiNaC::exvector row;
      for (auto i = j; i != amplitude_.end(); ++i) {
        const auto [trace, is_new] = traces.try_emplace({i->first[1], bar});
        if (is_new) trace->second = spin_sum(i->first[1], bar, spin_sums, vectors_.products());
        const ex sum = vectors_.summed((i->first[0] * products * trace->second).expand());
        row.push_back(((i == j ? 1 : 2) * sum * i->second).expand());
      }
      rows.push_back((GiNaC::add(row) * j->second.subs(primes)).expand());
    }
    const ex square = GiNaC::add(rows);

    std::vector<Expr> terms;
    for (const Weight& a : weights_) {
      const ex with_a = square.coeff(a.symbol);
      for (const Weight& b : weights_) {
        terms.push_back(to_formula(colour_sum(a.colour, b.colour)) * a.value *
                        Expr::call("conj", {b.value}) * to_formula(with_a.coeff(b.conjugate)));
      }
    }
    return averaging_factor(model_, process_) * Expr::call("re", {Expr::sum(terms)});
  }

 private:
  /// The colour, the couplings and the denominator of a term of the amplitude. GiNaC sees a symbol.
  struct Weight {
    ColourStructure colour;
    Expr value;
    GiNaC::symbol symbol = {};
    GiNaC::symbol conjugate = {};
  };
  /// A vertex, and for each of its legs those of the process whose momenta come in there.
  struct Junction {
    const Vertex* vertex;
    std::vector<LegSet> legs;
    /// 1 for the vertex at the far end of the internal line.
    int end = 0;
  };
  /// The scalar products, and the Dirac strings.
  using Structure = std::array<ex, 2>;
  struct ByParts {
    bool operator()(const Structure& a, const Structure& b) const {
      return std::ranges::lexicographical_compare(a, b, GiNaC::ex_is_less());
    }
  };

  static bool is_external(LegSet legs) { return std::has_single_bit(legs); }
  varidx index(int end, int which) const { return varidx(indices_[2 * end + which], 4); }

  /// The antifermion and the fermion among these legs, all taken as incoming; else those of the
  /// process, between which an internal fermion runs.
  std::array<int, 2> line_among(LegSet legs) const {
    std::array ends{-1, -1};
    for (int leg = 0; leg < process_.legs(); ++leg) {
      const Particle& particle = model_.particles[crossed_particle(model_, process_, leg)];
      if ((legs >> leg & 1) != 0 && particle.is_fermion())
        ends[particle.is_antifermion() ? 0 : 1] = leg;
    }
    return (ends[0] < 0) == (ends[1] < 0) ? ends : line_among(process_.all_legs());
  }

  /// The Lorentz structure of a vertex, in the polarisations of its external legs.
  ex rule(const Junction& junction, const VertexTerm& term, unsigned char line) const {
    const auto argument = [&](const Slot& slot) -> ex {
      const LegSet legs = junction.legs[slot.number];
      if (slot.kind == Slot::Kind::momentum) return vectors_.momentum(legs);
      if (is_external(legs)) return vectors_.polarisation(std::countr_zero(legs), slot.which);
      return index(junction.end, slot.which);
    };
    ex sum = 0;
    for (const LorentzTerm& product : term.lorentz) {
      bool known = product.epsilons.empty() && term.form_factor == 1 && product.chains.size() < 2;
      for_each_slot(product, [&](const Slot& slot) { known &= slot.kind != Slot::Kind::dummy; });
      for (const DiracChain& chain : product.chains)
        known &= chain.gammas.size() < 2 &&
                 model_.particles[junction.vertex->particles[chain.row]].is_antifermion();
      if (!known) throw Unsupported("the method ginac cannot read " + junction.vertex->name);

      ex value = GiNaC::numeric(product.coefficient.get_str().c_str());
      for (const auto& [a, b] : product.dots) value *= metric(argument(a), argument(b));
      for (const DiracChain& chain : product.chains) {
        for (const Slot& slot : chain.gammas) value *= gamma_of(argument(slot), line);
        value *= chain.chirality == Chirality::left    ? GiNaC::dirac_gammaL(line)
                 : chain.chirality == Chirality::right ? GiNaC::dirac_gammaR(line)
                                                       : GiNaC::dirac_ONE(line);
      }
      sum += value;
    }
    return sum;
  }

  /// Of the line that brings its particle to the vertex at end 0, without the factor i.
  ex numerator(const Branch& line, unsigned char label) {
    const Particle& particle = model_.particles[line.particle];
    const ex& q = vectors_.momentum(line.legs);
    const ex mass = vectors_.mass(line.particle);
    if (particle.is_fermion())
      return (particle.is_antifermion() ? -1 : 1) * gamma_of(q, label) +
             mass * GiNaC::dirac_ONE(label);
    // Photons and gluons are in Feynman gauge, and a tower meets only conserved currents.
    const bool plain = mass.is_zero() || (particle.kaluza_klein && model_.tower);
    const auto p = [&](int a, int b) {
      const ex mu = index(a / 2, a % 2).toggle_variance();
      const ex nu = index(b / 2, b % 2).toggle_variance();
      return -metric(mu, nu) + (plain ? 0 : metric(q, mu) * metric(q, nu) / pow(mass, 2));
    };
    if (particle.spin == Spin::tensor)
      return (p(0, 2) * p(1, 3) + p(0, 3) * p(1, 2)) / 2 - p(0, 1) * p(2, 3) / 3;
    return particle.spin == Spin::vector ? p(0, 2) : 1;
  }

  /// i/(q^2 - m^2 + i m Gamma), or its sum over a tower.
  Expr denominator(const Branch& line) const {
    const Particle& particle = model_.particles[line.particle];
    const int pair = std::countr_zero(line.legs) ^ (std::bit_width(line.legs) - 1);
    const Expr q2 = Expr::symbol(pair == 1 ? "s" : pair == 2 ? "t" : "u");
    if (particle.kaluza_klein && model_.tower) return Expr::i() * Expr::call("D", {q2});
    const bool has_width = with_widths_ && line_has_width(model_, process_, line.legs);
    const Expr width = has_width ? particle.width : 0;
    return Expr::i() / (q2 - pow(particle.mass, 2) + Expr::i() * particle.mass * width);
  }

  /// With the legs of the process as indices, and -1 on the internal line.
  static void add_colour(ColourStructure& colour, const Junction& junction,
                         const VertexTerm& term) {
    for (ColourFactor factor : term.colour) {
      for (int& index : factor.indices) {
        index = index < 0                           ? 2 * index - junction.end
                : is_external(junction.legs[index]) ? std::countr_zero(junction.legs[index])
                                                    : -1;
      }
      colour.push_back(factor);
    }
  }

  /// It has one vertex, or two with a line between them.
  void add_diagram(const Diagrams& diagrams, const Diagram& diagram) {
    const auto junction = [&](const Branch& branch, int end) {
      Junction result{&model_.vertices[branch.vertex], {}, end};
      for (const int child : branch.children) {
        result.legs.push_back(child == Branch::none ? process_.all_legs() ^ branch.legs
                                                    : diagrams.branches[child].legs);
      }
      return result;
    };
    const Branch& top = diagrams.branches[diagram.top];
    const Branch* line = nullptr;
    for (const int child : top.children) {
      if (child >= process_.legs()) line = &diagrams.branches[child];
    }
    const LegSet far_legs = line != nullptr ? line->legs : 0;
    const auto [row, column] = line_among(process_.all_legs() ^ far_legs);
    const auto [far_row, far_column] = line_among(far_legs);
    const bool two_lines = row >= 0 && far_row >= 0 && row != far_row;
    const int sign = two_lines ? sorting_sign({row, column, far_row, far_column}) : 1;

    const Junction near = junction(top, 0);
    const unsigned char label = line_label(row, column);
    for (const VertexTerm& first : near.vertex->terms) {
      Weight weight{{}, sign * first.coupling};
      add_colour(weight.colour, near, first);
      if (line == nullptr) {
        add_term(weight, contracted(rule(near, first, label)));
        continue;
      }
      const Junction far = junction(*line, 1);
      // Dirac matrices stand against the flow of the fermion.
      const bool near_first = !model_.particles[line->particle].is_antifermion();
      const ex own = rule(near, first, label);
      const ex between = numerator(*line, label);
      const ex half = contracted(near_first ? own * between : between * own);
      for (const VertexTerm& second : far.vertex->terms) {
        Weight both{weight.colour, weight.value * second.coupling * denominator(*line)};
        add_colour(both.colour, far, second);
        const ex other = contracted(rule(far, second, line_label(far_row, far_column)));
        ex product = contracted(near_first ? half * other : other * half);
        if (two_lines) product = shortened(shortened(product, row, column), far_row, far_column);
        add_term(both, product);
      }
    }
  }

  ex contracted(const ex& tensor) const {
    return tensor.simplify_indexed(vectors_.products()).expand();
  }

  /// Leaves fewer structures where a string has one gamma matrix, by the conservation of momentum,
  /// the Dirac equation and P_R = 1 - P_L.
  ex shortened(ex lorentz, int row, int column) {
    const unsigned char label = line_label(row, column);
    const auto slash = [&](LegSet legs) { return gamma_of(vectors_.momentum(legs), label); };
    const auto replace = [&](const GiNaC::exmap& map) {
      lorentz = lorentz.subs(map, GiNaC::subs_options::no_pattern).expand();
    };
    const int last = std::countr_zero(process_.all_legs() ^ 1U << row ^ 1U << column);
    GiNaC::exmap in_legs;
    for (LegSet legs = 1; legs < process_.all_legs(); ++legs) {
      ex& sum = in_legs[slash(legs)];
      for (int leg = 0; leg < process_.legs(); ++leg) {
        sum += (static_cast<int>(legs >> leg & 1) - static_cast<int>(legs >> last & 1)) *
               slash(1U << leg);
      }
    }
    for (const GiNaC::symbol& index : indices_) in_legs[index] = indices_[0];
    replace(in_legs);
    // With incoming momenta, kslash gives -m at the row and m at the column. GiNaC keeps a
    // projector on the left, so it changes its hand on the way to the row.
    const ex one = GiNaC::dirac_ONE(label);
    const ex left = GiNaC::dirac_gammaL(label);
    const ex right = GiNaC::dirac_gammaR(label);
    const ex at_row = -vectors_.mass(process_.particles[row]);
    const ex at_column = vectors_.mass(process_.particles[column]);
    replace({{left * slash(1U << row), at_row * right}, {right * slash(1U << row), at_row * left}});
    replace({{slash(1U << row), at_row * one}, {slash(1U << column), at_column * one}});
    replace({{right, one - left}});
    return lorentz;
  }

  void add_term(const Weight& weight, const ex& lorentz) {
    weights_.push_back(weight);
    for (const ex& term : lag::terms_of(lorentz)) {
      ex coefficient = weight.symbol;
      ex structure = 1;
      for (const ex& factor : lag::factors_of(term))
        (is_string(factor) || vectors_.is_polarised(factor) ? structure : coefficient) *= factor;
      structure = vectors_.symmetrised(structure);
      if (structure.is_zero() || coefficient.is_zero()) continue;
      Structure parts{1, 1};
      for (const ex& factor : lag::factors_of(structure))
        parts[is_string(factor) ? 1 : 0] *= factor;
      amplitude_[parts] += coefficient;
    }
  }

  const Model& model_;
  const Process& process_;
  bool with_widths_;
  Vectors vectors_;
  /// The two Lorentz indices at each end of the internal line.
  std::array<GiNaC::symbol, 4> indices_;
  std::vector<Weight> weights_;
  std::map<Structure, ex, ByParts> amplitude_;
};

}  // namespace
}  // namespace helicheck::textbook

namespace helicheck {

bool textbook_knows(const Model& model, const Process& process) {
  return model.built_in && process.legs() == process.incoming + 2;
}

Expr textbook_me2(const Model& model, const Process& process, bool with_widths) {
  if (!textbook_knows(model, process))
    throw Unsupported("the method ginac is for 1 -> 2 and 2 -> 2 in the models sm, rs and add");
  if (model.request.width_scheme == WidthScheme::complex_mass)
    throw Unsupported("the method ginac has no complex masses");
  if (has_polarised_leg(process) || has_polarised_parent(process) || has_squared_orders(process))
    throw Unsupported("the method ginac takes no polarised leg and no bound on a squared order");
  const std::scoped_lock lock(lag::ginac_mutex());
  return textbook::Square(model, process, with_widths).formula();
}

}  // namespace helicheck
