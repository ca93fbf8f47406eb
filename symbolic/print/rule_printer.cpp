#include "symbolic/print/rule_printer.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"
#include "symbolic/print/spelling.h"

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
  const char* gamma;
  const char* slash;
  const char* left;
  const char* right;
  const char* times;
  const char* matrix_times;
  const char* triplet;
  const char* octet;
  const char* summed_colour;
  /// In the order of ColourFactor::Kind.
  std::array<const char*, 5> colour;
  const char* legend;
};

// clang-format off
constexpr Notation plain_notation{
    {"mu{}", "nu{}"}, "rho{}", "p{}", "g({},{})", "{}({})", "{}.{}", "eps({},{},{},{})",
    "gamma({})", "slash({})", "PL", "PR", "*", "*", "i{}", "a{}", "x{}",
    {"delta({},{})", "delta({},{})", "T({},{},{})", "f({},{},{})", "d({},{},{})"},
    "PL = (1 - gamma5)/2, PR = (1 + gamma5)/2, and eps has epsilon_0123 = 1."};
constexpr Notation latex_notation{
    {"\\mu_{}", "\\nu_{}"}, "\\rho_{}", "p_{}", "\\eta^{{{}{}}}", "{}^{{{}}}", "({}\\cdot {})",
    "\\epsilon({},{},{},{})", "\\gamma^{{{}}}", "\\rlap{{/}}{}", "P_L", "P_R", "\\,", "\\,",
    "i_{}", "a_{}", "x_{}",
    {"\\delta_{{{}{}}}", "\\delta^{{{}{}}}", "T^{{{}}}_{{{}{}}}", "f^{{{}{}{}}}", "d^{{{}{}{}}}"},
    "The displays need amsmath."};
constexpr Notation mathematica_notation{
    {"mu{}", "nu{}"}, "rho{}", "p{}", "MT[{},{}]", "FV[{},{}]", "SP[{},{}]", "eps[{},{},{},{}]",
    "GA[{}]", "GS[{}]", "GA[7]", "GA[6]", "*", ".", "i{}", "a{}", "x{}",
    {"SUNFDelta[{},{}]", "SUNDelta[{},{}]", "SUNTF[{},{},{}]", "SUNF[{},{},{}]", "SUND[{},{},{}]"},
    "The names are FeynCalc's, but for eps, which has epsilon_0123 = 1."};
constexpr Notation form_notation{
    {"mu{}", "nu{}"}, "rho{}", "p{}", "d_({},{})", "{}({})", "{}.{}", "eps({},{},{},{})",
    "g_(1,{})", "g_(1,{})", "g7_(1)/2", "g6_(1)/2", "*", "*", "i{}", "a{}", "x{}",
    {"delta({},{})", "delta({},{})", "T({},{},{})", "f({},{},{})", "d({},{},{})"},
    "eps has epsilon_0123 = 1."};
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
  return filled(pattern, {std::to_string(number)});
}

std::string slot_text(const Slot& slot, const Notation& notation) {
  if (slot.kind == Slot::Kind::dummy) return numbered(notation.dummy, std::abs(slot.number));
  const bool index = slot.kind == Slot::Kind::index;
  return numbered(index ? notation.index[slot.which] : notation.momentum, slot.number + 1);
}

bool is_momentum(const Slot& slot) { return slot.kind == Slot::Kind::momentum; }

std::string lorentz_text(const LorentzTerm& term, const Notation& notation) {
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
  std::vector<std::string> matrices;
  const DiracChain chain = term.chains.empty() ? DiracChain() : term.chains.front();
  for (const Slot& slot : chain.gammas) {
    matrices.push_back(filled(is_momentum(slot) ? notation.slash : notation.gamma, {text(slot)}));
  }
  if (chain.chirality != Chirality::both) {
    matrices.emplace_back(chain.chirality == Chirality::left ? notation.left : notation.right);
  }
  if (!matrices.empty()) factors.push_back(joined(matrices, notation.matrix_times));
  return (term.coefficient < 0 ? "-" : "") +
         (factors.empty() ? "1" : joined(factors, notation.times));
}

std::string colour_text(const ColourFactor& factor, const Notation& notation) {
  std::vector<std::string> slots;
  for (const int index : factor.indices) {
    const bool triplet = factor.kind == ColourFactor::Kind::triplet_delta ||
                         (factor.kind == ColourFactor::Kind::t && !slots.empty());
    slots.push_back(index < 0 ? numbered(notation.summed_colour, -index)
                              : numbered(triplet ? notation.triplet : notation.octet, index + 1));
  }
  return filled(notation.colour[static_cast<int>(factor.kind)], slots);
}

/// Joins terms with their signs, and breaks the line when it has so many characters.
std::string sum_text(const std::vector<std::string>& terms, const std::string& line_break,
                     std::size_t width) {
  std::string text;
  std::size_t line_start = 0;
  for (const std::string& term : terms) {
    if (text.empty()) {
      text = term;
      continue;
    }
    if (text.size() - line_start + term.size() > width) line_start = (text += line_break).size();
    text += term.starts_with('-') ? " - " + term.substr(1) : " + " + term;
  }
  return text.empty() ? "0" : text;
}

std::string structure_text(const VertexTerm& term, Format format, bool break_lines) {
  const Notation& notation = notation_of(format);
  std::vector<std::string> factors;
  for (const ColourFactor& factor : term.colour) factors.push_back(colour_text(factor, notation));
  std::vector<std::string> terms;
  for (const LorentzTerm& lorentz : term.lorentz) terms.push_back(lorentz_text(lorentz, notation));
  const bool latex = format == Format::latex;
  const std::string sum = sum_text(terms, latex ? " \\\\\n  &\\qquad" : "\n     ",
                                   !break_lines ? std::string::npos
                                   : latex      ? 200
                                                : 80);
  if (terms.size() > 1 || sum.starts_with('-')) {
    factors.push_back(latex ? "\\big[" + sum + "\\big]" : '(' + sum + ')');
  } else if (sum != "1" || factors.empty()) {
    factors.push_back(sum);
  }
  return joined(factors, notation.times);
}

/// The names of the indices and momenta that some vertices need.
struct Alphabet {
  std::vector<std::string> indices;
  std::vector<std::string> momenta;

  explicit Alphabet(const std::vector<Vertex>& vertices) {
    int most = 9;
    for (const Vertex& vertex : vertices) most = std::max<int>(most, vertex.particles.size());
    for (int k = 1; k <= most; ++k) {
      for (const char* stem : {"mu", "nu", "rho", "i", "a", "x"}) {
        indices.push_back(stem + std::to_string(k));
      }
      momenta.push_back('p' + std::to_string(k));
    }
  }

  std::set<std::string> all() const {
    std::set<std::string> names{"eps", "delta", "T", "f", "d", "Term"};
    names.insert(indices.begin(), indices.end());
    names.insert(momenta.begin(), momenta.end());
    return names;
  }
};

std::vector<Expr> couplings_of(const std::vector<Vertex>& vertices) {
  std::vector<Expr> couplings;
  for (const Vertex& vertex : vertices) {
    for (const VertexTerm& term : vertex.terms) couplings.push_back(term.coupling);
  }
  return couplings;
}

/// A function that gives pairs of a coupling and the text of its tensors.
std::string rule_function(Format format, const Printer& printer, const std::string& name,
                          const Vertex& vertex) {
  const bool cpp = format == Format::cpp;
  std::string pairs;
  for (const VertexTerm& term : vertex.terms) {
    pairs += fmt::format(fmt::runtime(cpp ? "      {{{}, \"{}\"}},\n" : "        ({}, \"{}\"),\n"),
                         printer.expression(term.coupling), structure_text(term));
  }
  return fmt::format(fmt::runtime(cpp ? "std::vector<Term> {}({}) {{\n  return {{\n{}  }};\n}}\n"
                                      : "def {}({}):\n    return [\n{}    ]\n"),
                     name, printer.arguments(couplings_of({vertex})), pairs);
}

std::string rule_statement(Format format, const Printer& printer, const std::string& name,
                           const std::string& particles, const Vertex& vertex) {
  if (format == Format::cpp || format == Format::python) {
    return rule_function(format, printer, name, vertex);
  }
  std::vector<std::string> terms;
  for (const VertexTerm& term : vertex.terms) {
    const std::string structure = structure_text(term, format, true);
    const std::string times = format == Format::latex ? "\\," : " * ";
    terms.push_back(printer.factor(term.coupling) + (structure == "1" ? "" : times + structure));
  }
  if (format == Format::latex) {
    return fmt::format("\\begin{{align*}}\n  \\texttt{{{}}}:\\quad &{}\n\\end{{align*}}\n",
                       latex_escaped(particles), sum_text(terms, " \\\\\n  &", 0));
  }
  const std::string sum = sum_text(terms, "\n ", 0);
  if (format == Format::text) return "    " + sum + '\n';
  // Mathematica would end the statement at a line that is complete.
  return fmt::format("{}{} = (\n    {});\n", format == Format::form ? "Local " : "", name, sum);
}

}  // namespace

std::string structure_text(const VertexTerm& term, Format format) {
  return structure_text(term, format, false);
}

std::string orders_text(const Vertex& vertex) {
  std::vector<std::string> orders;
  for (const auto& [name, power] : vertex.orders)
    orders.push_back(fmt::format("{}={}", name, power));
  return joined(orders, " ");
}

std::string rules_file(Format format, const Model& model, const std::vector<Vertex>& vertices) {
  const Alphabet alphabet(vertices);
  std::set<std::string> taken = alphabet.all();
  std::vector<std::string> names;
  names.reserve(vertices.size());
  for (const Vertex& vertex : vertices) names.push_back(spelled_name(format, vertex.name, taken));
  const Printer printer(format, couplings_of(vertices), taken);

  std::string text =
      printer.comment("Feynman rules of the model " + model.request.name +
                      ", with their factor i. All particles and momenta are incoming.") +
      printer.comment(
          "Leg k has the momentum pk, the Lorentz indices muk and nuk, and the colour "
          "ak or ik.") +
      printer.comment("Dirac matrices run from the antifermion to the fermion. " +
                      std::string(notation_of(format).legend)) +
      (format == Format::cpp ? "#include <vector>\n" : "") + printer.preamble();
  if (format == Format::cpp) {
    text += "\nstruct Term {\n  std::complex<double> coupling;\n  const char* tensor;\n};\n";
  } else if (format == Format::form) {
    text += fmt::format("Indices {};\nVectors {};\nCFunctions eps, delta, T, f, d;\n",
                        joined(alphabet.indices, ","), joined(alphabet.momenta, ","));
  }
  for (auto name = names.begin(); const Vertex& vertex : vertices) {
    const std::string particles = model.names_of(vertex.particles);
    const std::string heading =
        fmt::format("{}  {}  {}  {}", vertex.name, particles, orders_text(vertex), vertex.place);
    text += '\n' + printer.comment(std::string(trimmed(heading)));
    text += vertex.unsupported.empty()
                ? rule_statement(format, printer, *name, particles, vertex)
                : printer.comment("    not supported: " + vertex.unsupported);
    ++name;
  }
  return text + (format == Format::form ? "\nPrint;\n.end\n" : "");
}

}  // namespace helicheck
