#include "symbolic/print/rule_printer.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "base/text.h"
#include "model/values.h"
#include "symbolic/print/latex_display.h"
#include "symbolic/print/spelling.h"
#include "symbolic/print/tensor_text.h"

namespace helicheck {
namespace {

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

std::vector<std::string> lorentz_texts(const Model& model, const Vertex& vertex,
                                       const VertexTerm& term, Format format) {
  std::vector<std::string> texts;
  texts.reserve(term.lorentz.size());
  for (const LorentzTerm& lorentz : term.lorentz)
    texts.push_back(lorentz_text(lorentz, has_plain_flow(model, vertex, lorentz), format));
  return texts;
}

std::string tensors_text(const Model& model, const Vertex& vertex, const VertexTerm& term,
                         Format format, std::size_t width) {
  std::vector<std::string> factors;
  for (const ColourFactor& factor : term.colour) factors.push_back(colour_text(factor, format));
  const std::string sum = sum_text(lorentz_texts(model, vertex, term, format), "\n     ", width);
  if (term.lorentz.size() > 1 || sum.starts_with('-')) {
    factors.push_back('(' + sum + ')');
  } else if (sum != "1" || factors.empty()) {
    factors.push_back(sum);
  }
  return joined(factors, times_text(format));
}

/// A symbol for p_i.p_j that no parameter can have for its name.
Expr product_symbol(int i, int j) { return Expr::symbol(fmt::format("p{}.p{}", i + 1, j + 1)); }

/// The coupling times the form factor.
Expr strength_of(const VertexTerm& term) {
  if (term.form_factor == 1) return term.coupling;
  return term.coupling * with_momentum_products(term.form_factor, product_symbol);
}

std::vector<Expr> strengths_of(const std::vector<Vertex>& vertices) {
  std::vector<Expr> strengths;
  for (const Vertex& vertex : vertices) {
    for (const VertexTerm& term : vertex.terms) strengths.push_back(strength_of(term));
  }
  return strengths;
}

std::set<std::string> complex_parameters(const Model& model) {
  Values values(model.parameters);
  std::set<std::string> names;
  for (const Parameter& parameter : model.parameters.all()) {
    if (!values.exact(Expr::symbol(parameter.name)).im.is_zero()) names.insert(parameter.name);
  }
  return names;
}

/// `text`, which the printer made of a strength, with the products of momenta in their notation.
std::string with_products_spelled(std::string text, const Expr& form_factor, const Printer& printer,
                                  Format format) {
  std::map<std::string, std::string> spellings;
  with_momentum_products(form_factor, [&](int i, int j) {
    spellings[printer.expression(product_symbol(i, j))] = momentum_product_text(i, j, format);
    return product_symbol(i, j);
  });
  for (const auto& [symbol, product] : spellings) {
    for (std::size_t at = text.find(symbol); at != std::string::npos; at = text.find(symbol, at)) {
      const std::size_t end = at + symbol.size();
      const bool is_whole_word =
          (at == 0 || !in_name(text[at - 1])) && (end == text.size() || !in_name(text[end]));
      if (is_whole_word) text.replace(at, symbol.size(), product);
      at += is_whole_word ? product.size() : symbol.size();
    }
  }
  return text;
}

/// The names of the indices, momenta and tensors that some vertices need.
struct Alphabet {
  std::vector<std::string> indices;
  std::vector<std::string> momenta;
  std::vector<std::string> tensors{"eps", "delta", "T", "f", "d"};
  bool has_named_chains = false;
  bool has_diquark_colours = false;

  Alphabet(const Model& model, const std::vector<Vertex>& vertices) {
    int most = 9;
    for (const Vertex& vertex : vertices) {
      most = std::max(most, static_cast<int>(vertex.particles.size()));
      for (const VertexTerm& term : vertex.terms) most = std::max(most, note(model, vertex, term));
    }
    indices.emplace_back("rho0");
    for (int k = 1; k <= most; ++k) {
      for (const char* stem : {"mu", "nu", "rho", "i", "a", "x"}) {
        indices.push_back(stem + std::to_string(k));
      }
      if (has_diquark_colours) indices.push_back('s' + std::to_string(k));
      momenta.push_back('p' + std::to_string(k));
    }
    if (has_named_chains) tensors.emplace_back("chain");
    if (has_diquark_colours)
      tensors.insert(tensors.end(), {"eps3", "eps3bar", "T6", "K6", "K6bar"});
  }

  /// Gives the highest number of a summed index.
  int note(const Model& model, const Vertex& vertex, const VertexTerm& term) {
    int most = 0;
    for (const ColourFactor& factor : term.colour) {
      has_diquark_colours = has_diquark_colours || factor.kind >= ColourFactor::Kind::epsilon;
      most = std::max(most, -std::ranges::min(factor.indices));
    }
    for (const LorentzTerm& lorentz : term.lorentz) {
      has_named_chains = has_named_chains || !has_plain_flow(model, vertex, lorentz);
      for_each_slot(lorentz,
                    [&](const Slot& slot) { most = std::max(most, std::abs(slot.number)); });
    }
    return most;
  }

  std::set<std::string> all(Format format) const {
    std::set<std::string> names{"Term"};
    for (const auto* list : {&indices, &momenta, &tensors})
      names.insert(list->begin(), list->end());
    if (format == Format::mathematica) {
      names.insert(
          {"MT", "FV", "SP", "GA", "GS", "SUNFDelta", "SUNDelta", "SUNTF", "SUNF", "SUND"});
    }
    return names;
  }
};

/// Writes the rules of one file.
struct RuleWriter {
  Format format;
  const Model& model;
  const Printer& printer;

  std::string statement(const std::string& name, const Vertex& vertex) const {
    if (format == Format::cpp || format == Format::python) return function(name, vertex);
    if (format == Format::latex) return display(vertex);
    std::vector<std::string> terms;
    for (const VertexTerm& term : vertex.terms) {
      constexpr std::size_t line_width = 80;
      const std::string tensors = tensors_text(model, vertex, term, format, line_width);
      terms.push_back(with_products_spelled(printer.factor(strength_of(term)), term.form_factor,
                                            printer, format) +
                      (tensors == "1" ? "" : " * " + tensors));
    }
    const std::string sum = sum_text(terms, "\n ", 0);
    if (format == Format::text) return "    " + sum + '\n';
    // Mathematica would end the statement at a line that is complete.
    return fmt::format("{}{} = (\n    {});\n", format == Format::form ? "Local " : "", name, sum);
  }

  /// A function that gives pairs of a strength and the text of its tensors.
  std::string function(const std::string& name, const Vertex& vertex) const {
    const bool cpp = format == Format::cpp;
    std::string pairs;
    for (const VertexTerm& term : vertex.terms) {
      pairs +=
          fmt::format(fmt::runtime(cpp ? "      {{{}, \"{}\"}},\n" : "        ({}, \"{}\"),\n"),
                      printer.expression(strength_of(term)), structure_text(model, vertex, term));
    }
    return fmt::format(fmt::runtime(cpp ? "std::vector<Term> {}({}) {{\n  return {{\n{}  }};\n}}\n"
                                        : "def {}({}):\n    return [\n{}    ]\n"),
                       name, printer.arguments(strengths_of({vertex})), pairs);
  }

  std::string display(const Vertex& vertex) const {
    LatexPieces pieces;
    for (const VertexTerm& term : vertex.terms)
      std::ranges::move(latex_term(vertex, term), std::back_inserter(pieces));
    if (pieces.empty()) pieces.push_back({.text = "0"});
    return latex_display("\\texttt{" + latex_escaped(model.names_of(vertex.particles)) + '}', ":",
                         pieces);
  }

  LatexPieces latex_term(const Vertex& vertex, const VertexTerm& term) const {
    using enum LatexPiece::Joint;
    const Expr strength = strength_of(term);
    LatexPieces pieces = latex_pieces(printer, strength);
    if (strength.kind() == Expr::Kind::sum) {
      pieces = in_latex_brackets(std::move(pieces));
      pieces.front().joint = plus;
    }
    for (LatexPiece& piece : pieces)
      piece.text = with_products_spelled(piece.text, term.form_factor, printer, format);
    for (const ColourFactor& factor : term.colour)
      pieces.push_back({times, colour_text(factor, format)});
    LatexPieces sum;
    for (const std::string& text : lorentz_texts(model, vertex, term, format))
      sum.push_back(text.starts_with('-') ? LatexPiece{minus, text.substr(1)}
                                          : LatexPiece{plus, text});
    if (sum.empty()) return {};
    if (sum.size() > 1 || sum[0].joint == minus) {
      std::ranges::move(in_latex_brackets(std::move(sum)), std::back_inserter(pieces));
    } else if (sum[0].text != "1") {
      pieces.push_back({times, sum[0].text});
    }
    return pieces;
  }
};

std::vector<std::string> notes_on_notation(Format format, const Alphabet& alphabet,
                                           const std::vector<Vertex>& vertices) {
  std::vector<std::string> notes{
      "Leg k has the momentum pk, the Lorentz indices muk and nuk, and the colour ak or ik.",
      "Dirac matrices run from the antifermion to the fermion. " + tensor_legend(format)};
  if (alphabet.has_named_chains) notes.push_back(chain_legend(format));
  if (alphabet.has_diquark_colours) {
    notes.emplace_back(
        "A sextet has the colour sk. K6 joins it to two triplets, with Tr(K6 K6bar) = 6; T6 is its "
        "generator, and eps3 the epsilon of three triplets.");
  }
  const bool takes_products =
      (format == Format::cpp || format == Format::python) &&
      std::ranges::any_of(vertices, [](const Vertex& vertex) {
        return std::ranges::any_of(vertex.terms, has_momenta, &VertexTerm::form_factor);
      });
  if (takes_products) notes.emplace_back("An argument such as p1_p2 is the product p1.p2.");
  if (std::ranges::any_of(vertices, [](const Vertex& rule) { return rule.particles.size() == 2; }))
    notes.emplace_back(
        "A propagator takes its particle from leg 2 to leg 1, with the momentum p1.");
  return notes;
}

}  // namespace

std::string structure_text(const Model& model, const Vertex& vertex, const VertexTerm& term) {
  return tensors_text(model, vertex, term, Format::text, std::string::npos);
}

std::string form_factor_text(const Expr& form_factor) {
  return to_string(with_momentum_products(form_factor, [](int i, int j) {
    return Expr::symbol(momentum_product_text(i, j, Format::text));
  }));
}

std::string orders_text(const Vertex& vertex) {
  std::vector<std::string> orders;
  for (const auto& [name, power] : vertex.orders)
    orders.push_back(fmt::format("{}={}", name, power));
  return joined(orders, " ");
}

Vertex propagator_rule(const Model& model, int particle) {
  const Particle& carried = model.particles[particle];
  Vertex rule{.name = "propagator_" + carried.name,
              .particles = {carried.antiparticle, particle},
              .terms = carried.propagator.value().numerator};
  for (VertexTerm& term : rule.terms)
    term.form_factor = term.form_factor / carried.propagator.value().denominator;
  return rule;
}

std::string rules_file(Format format, const Model& model, const std::vector<Vertex>& vertices) {
  const Alphabet alphabet(model, vertices);
  std::set<std::string> taken = alphabet.all(format);
  std::vector<std::string> names;
  names.reserve(vertices.size());
  for (const Vertex& vertex : vertices) names.push_back(spelled_name(format, vertex.name, taken));
  const bool is_code = format == Format::cpp || format == Format::python;
  const Printer printer(format, strengths_of(vertices), taken,
                        is_code ? complex_parameters(model) : std::set<std::string>());

  std::string text =
      printer.comment("Feynman rules of the model " + model.request.name +
                      ", with their factor i. All particles and momenta are incoming.");
  for (const std::string& note : notes_on_notation(format, alphabet, vertices))
    text += printer.comment(note);
  text += (format == Format::cpp ? "#include <vector>\n" : "") + printer.preamble();
  if (format == Format::cpp) {
    text += "\nstruct Term {\n  std::complex<double> coupling;\n  const char* tensor;\n};\n";
  } else if (format == Format::form) {
    text += fmt::format("Indices {};\nVectors {};\nCFunctions {};\n", joined(alphabet.indices, ","),
                        joined(alphabet.momenta, ","), joined(alphabet.tensors, ", "));
  }
  const RuleWriter writer{format, model, printer};
  for (auto name = names.begin(); const Vertex& vertex : vertices) {
    const std::string heading =
        fmt::format("{}  {}  {}  {}", vertex.name, model.names_of(vertex.particles),
                    orders_text(vertex), vertex.place);
    text += '\n' + printer.comment(std::string(trimmed(heading)));
    text += vertex.unsupported.empty()
                ? writer.statement(*name, vertex)
                : printer.comment("    not supported: " + vertex.unsupported);
    ++name;
  }
  return text + (format == Format::form ? "\nPrint;\n.end\n" : "");
}

}  // namespace helicheck
