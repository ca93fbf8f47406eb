#include "symbolic/print/tensor_text.h"

#include <fmt/format.h>

#include <array>

#include "base/text.h"

namespace helicheck {
namespace {

/// Patterns for fmt. A tensor is given its slots in order.
struct Notation {
  std::array<const char*, 2> index;
  const char* dummy;
  const char* momentum;
  const char* metric;
  const char* component;  ///< of a momentum, given the momentum first
  const char* dot;
  const char* epsilon;
  /// These four are given their slot, if they have one, and then the number of their chain.
  const char* gamma;
  const char* slash;
  const char* left;
  const char* right;
  const char* chain;  ///< given its row, its column, its matrices and its number
  const char* times;
  const char* matrix_times;
  const char* triplet;
  const char* sextet;
  const char* octet;
  const char* summed_colour;
  /// In the order of ColourFactor::Kind.
  std::array<const char*, 11> colour;
  const char* legend;
  const char* chain_legend;
};

// clang-format off
constexpr Notation plain_notation{
    {"mu{}", "nu{}"}, "rho{}", "p{}", "g({},{})", "{}({})", "{}.{}", "eps({},{},{},{})",
    "gamma({})", "slash({})", "PL", "PR", "chain({},{},{})", "*", "*", "i{}", "s{}", "a{}", "x{}",
    {"delta({},{})", "delta({},{})", "T({},{},{})", "f({},{},{})", "d({},{},{})",
     "eps3({},{},{})", "eps3bar({},{},{})", "delta({},{})", "T6({},{},{})", "K6({},{},{})",
     "K6bar({},{},{})"},
    "PL = (1 - gamma5)/2, PR = (1 + gamma5)/2, and eps has epsilon_0123 = 1.", "chain(r,c,M)"};
constexpr Notation latex_notation{
    {"\\mu_{}", "\\nu_{}"}, "\\rho_{}", "p_{}", "\\eta^{{{}{}}}", "{}^{{{}}}",
    "({}\\cdot {})", "\\epsilon({},{},{},{})", "\\gamma^{{{}}}", "\\rlap{{/}}{}", "P_L", "P_R",
    "({2})_{{{0},{1}}}", "\\,", "\\,", "i_{}", "s_{}", "a_{}", "x_{}",
    {"\\delta_{{{}{}}}", "\\delta^{{{}{}}}", "T^{{{}}}_{{{}{}}}", "f^{{{}{}{}}}", "d^{{{}{}{}}}",
     "\\epsilon_{{{}{}{}}}", "\\bar\\epsilon_{{{}{}{}}}", "\\delta_{{{}{}}}",
     "(T_6)^{{{}}}_{{{}{}}}", "K^{{{}}}_{{{}{}}}", "\\bar K^{{{}}}_{{{}{}}}"},
    "The displays need amsmath.", "(M)_{r,c}"};
constexpr Notation mathematica_notation{
    {"mu{}", "nu{}"}, "rho{}", "p{}", "MT[{},{}]", "FV[{},{}]", "SP[{},{}]", "eps[{},{},{},{}]",
    "GA[{}]", "GS[{}]", "GA[7]", "GA[6]", "chain[{},{},{}]", "*", ".", "i{}", "s{}", "a{}", "x{}",
    {"SUNFDelta[{},{}]", "SUNDelta[{},{}]", "SUNTF[{},{},{}]", "SUNF[{},{},{}]", "SUND[{},{},{}]",
     "eps3[{},{},{}]", "eps3bar[{},{},{}]", "delta[{},{}]", "T6[{},{},{}]", "K6[{},{},{}]",
     "K6bar[{},{},{}]"},
    "The names are FeynCalc's, but for eps, which has epsilon_0123 = 1.", "chain[r,c,M]"};
constexpr Notation form_notation{
    {"mu{}", "nu{}"}, "rho{}", "p{}", "d_({},{})", "{}({})", "{}.{}", "eps({},{},{},{})",
    "g_({1},{0})", "g_({1},{0})", "g7_({0})/2", "g6_({0})/2", "chain({3},{0},{1})*{2}", "*", "*",
    "i{}", "s{}", "a{}", "x{}",
    {"delta({},{})", "delta({},{})", "T({},{},{})", "f({},{},{})", "d({},{},{})",
     "eps3({},{},{})", "eps3bar({},{},{})", "delta({},{})", "T6({},{},{})", "K6({},{},{})",
     "K6bar({},{},{})"},
    "eps has epsilon_0123 = 1.", "chain(k,r,c) times the matrices M of the spin line k"};
// clang-format on

const Notation& notation_of(Format format) {
  if (format == Format::latex) return latex_notation;
  if (format == Format::mathematica) return mathematica_notation;
  return format == Format::form ? form_notation : plain_notation;
}

std::string filled(const char* pattern, std::vector<std::string> slots) {
  slots.resize(4);
  return fmt::format(fmt::runtime(pattern), slots[0], slots[1], slots[2], slots[3]);
}

std::string numbered(const char* pattern, int number) {
  const bool needs_braces = number > 9 && std::string_view(pattern).ends_with("_{}");
  const std::string digits = std::to_string(number);
  return filled(pattern, {needs_braces ? '{' + digits + '}' : digits});
}

std::string slot_text(const Slot& slot, const Notation& notation) {
  if (slot.kind == Slot::Kind::dummy) return numbered(notation.dummy, std::abs(slot.number));
  const bool index = slot.kind == Slot::Kind::index;
  return numbered(index ? notation.index[slot.which] : notation.momentum, slot.number + 1);
}

bool is_momentum(const Slot& slot) { return slot.kind == Slot::Kind::momentum; }

/// Empty for the unit matrix.
std::string matrices_text(const DiracChain& chain, const std::string& line,
                          const Notation& notation) {
  std::vector<std::string> matrices;
  for (const Slot& slot : chain.gammas) {
    matrices.push_back(filled(is_momentum(slot) ? notation.slash : notation.gamma,
                              {slot_text(slot, notation), line}));
  }
  if (chain.chirality != Chirality::both) {
    matrices.push_back(
        filled(chain.chirality == Chirality::left ? notation.left : notation.right, {line}));
  }
  return joined(matrices, notation.matrix_times);
}

}  // namespace

bool has_plain_flow(const Model& model, const Vertex& vertex, const LorentzTerm& term) {
  if (term.chains.size() != 1) return term.chains.empty();
  const int row = vertex.particles[term.chains[0].row];
  const int column = vertex.particles[term.chains[0].column];
  return model.particles[row].is_antifermion() &&
         model.particles[model.antiparticle(column)].is_antifermion() &&
         model.antiparticle(row) != row && model.antiparticle(column) != column;
}

std::string lorentz_text(const LorentzTerm& term, bool plain_flow, Format format) {
  const Notation& notation = notation_of(format);
  const auto text = [&](const Slot& slot) { return slot_text(slot, notation); };
  std::vector<std::string> factors;
  if (abs(term.coefficient) != 1) factors.push_back(Rational(abs(term.coefficient)).get_str());
  for (auto [a, b] : term.dots) {
    if (is_momentum(b) && !is_momentum(a)) std::swap(a, b);
    const char* pattern = is_momentum(b)   ? notation.dot
                          : is_momentum(a) ? notation.component
                                           : notation.metric;
    factors.push_back(filled(pattern, {text(a), text(b)}));
  }
  for (const auto& [a, b, c, d] : term.epsilons) {
    factors.push_back(filled(notation.epsilon, {text(a), text(b), text(c), text(d)}));
  }
  for (int count = 0; const DiracChain& chain : term.chains) {
    const std::string line = std::to_string(++count);
    const std::string matrices = matrices_text(chain, line, notation);
    if (!plain_flow) {
      factors.push_back(
          filled(notation.chain, {std::to_string(chain.row + 1), std::to_string(chain.column + 1),
                                  matrices.empty() ? "1" : matrices, line}));
    } else if (!matrices.empty()) {
      factors.push_back(matrices);
    }
  }
  return (term.coefficient < 0 ? "-" : "") +
         (factors.empty() ? "1" : joined(factors, notation.times));
}

std::string colour_text(const ColourFactor& factor, Format format) {
  const Notation& notation = notation_of(format);
  const std::vector<int> colours = colours_of_legs(factor.kind);
  std::vector<std::string> slots;
  for (const int index : factor.indices) {
    const int states = std::abs(colours[slots.size()]);
    const char* of_leg = states == 3   ? notation.triplet
                         : states == 6 ? notation.sextet
                                       : notation.octet;
    slots.push_back(index < 0 ? numbered(notation.summed_colour, -index)
                              : numbered(of_leg, index + 1));
  }
  return filled(notation.colour[static_cast<int>(factor.kind)], slots);
}

std::string momentum_product_text(int i, int j, Format format) {
  const Notation& notation = notation_of(format);
  const std::string text = filled(notation.dot, {slot_text(Slot::momentum(i), notation),
                                                 slot_text(Slot::momentum(j), notation)});
  return format == Format::latex || format == Format::mathematica ? text : '(' + text + ')';
}

std::string times_text(Format format) { return notation_of(format).times; }
std::string tensor_legend(Format format) { return notation_of(format).legend; }

std::string chain_legend(Format format) {
  return notation_of(format).chain_legend +
         std::string(
             " is bar(psi_r^c) M psi_c. Spinors anticommute, so the sign of a pairing is "
             "not in the coupling.");
}

}  // namespace helicheck
