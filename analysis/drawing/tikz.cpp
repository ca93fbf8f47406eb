#include <fmt/core.h>

#include "analysis/drawing/drawings.h"
#include "analysis/drawing/sketch.h"
#include "symbolic/print/spelling.h"

namespace helicheck {
namespace {

/// Plain TikZ, so that pdflatex is enough. Nodes have names, so that they are easy to move.
constexpr std::string_view tikz_preamble = R"(\documentclass{article}
\usepackage[margin=1.5cm]{geometry}
\usepackage{tikz}
\usetikzlibrary{decorations.pathmorphing, decorations.markings}
\tikzset{
  diagram/.style={x=1.05cm, y=-1.05cm, semithick},
  wavy/.style={decorate, decoration={snake, amplitude=1.6pt, segment length=7pt}},
  curly/.style={decorate, decoration={coil, aspect=0.75, amplitude=2.6pt, segment length=5pt}},
  double wavy/.style={wavy, double, double distance=1.2pt},
  arrow/.style={decorate, decoration={markings,
    mark=at position 0.5 with {\fill (3pt, 0pt) -- (-3pt, 2.4pt) -- (-3pt, -2.4pt) -- cycle;}}},
  note/.style={gray, font=\scriptsize}}
\pagestyle{empty}
\setlength{\parindent}{0pt}
\setlength{\lineskip}{2ex}
\begin{document}
\raggedright
)";

std::string_view tikz_style(Stroke stroke) {
  switch (stroke) {
    case Stroke::solid:
      return "solid";
    case Stroke::dashed:
      return "dashed";
    case Stroke::wavy:
      return "wavy";
    case Stroke::curly:
      return "curly";
    case Stroke::double_wavy:
      break;
  }
  return "double wavy";
}

std::string tikz_symbol(const ParticleSymbol& symbol) {
  std::string math = symbol.base.latex;
  if (symbol.barred) math = (math.ends_with('}') ? "\\overline{" : "\\bar{") + math + '}';
  if (!symbol.subscript.latex.empty()) math += "_{" + symbol.subscript.latex + '}';
  if (!symbol.charge.empty()) math += "^{" + symbol.charge + '}';
  return '$' + math + '$';
}

std::string tikz_place(Place at) { return fmt::format("({:.2f}, {:.2f})", at.real(), at.imag()); }

std::string tikz_picture(const Sketch& sketch, const std::string& caption) {
  const int legs = static_cast<int>(sketch.legs.size());
  const auto name = [&](int node) {
    return node < legs ? fmt::format("(p{})", node + 1) : fmt::format("(v{})", node - legs + 1);
  };
  std::string text = "\\begin{tikzpicture}[diagram]\n";
  for (int node = 0; node < std::ssize(sketch.nodes); ++node)
    text += fmt::format("  \\coordinate {} at {};\n", name(node), tikz_place(sketch.nodes[node]));
  for (const auto& [from, to, strokes, arrow] : sketch.connections) {
    const std::string path = fmt::format("{} -- {};\n", name(from), name(to));
    for (const Stroke stroke : strokes)
      text += fmt::format("  \\draw[{}] {}", tikz_style(stroke), path);
    if (arrow) text += "  \\path[arrow] " + path;
  }
  for (int node = legs; node < std::ssize(sketch.nodes); ++node)
    text += fmt::format("  \\fill {} circle[radius=1.4pt];\n", name(node));
  for (const auto& [centre, symbol] : sketch.labels)
    text += fmt::format("  \\node at {} {{{}}};\n", tikz_place(centre), tikz_symbol(symbol));
  for (int leg = 0; leg < legs; ++leg) {
    text += fmt::format("  \\node[{0}, label={{[note, inner sep=0pt]{0}:{1}}}] at {2} {{{3}}};\n",
                        sketch.nodes[leg].real() == 0 ? "left" : "right", leg + 1, name(leg),
                        tikz_symbol(sketch.legs[leg]));
  }
  const Place below(sketch.size.real() / 2, sketch.size.imag() + 0.4);
  return text + fmt::format("  \\node[note] at {} {{{}}};\n\\end{{tikzpicture}}\n\\enspace\n",
                            tikz_place(below), latex_escaped(caption));
}

}  // namespace

std::string diagrams_tikz(const Model& model, const Process& process,
                          std::span<const FeynmanGraph> graphs) {
  require_drawable(graphs.size());
  std::string text(tikz_preamble);
  text += "\\texttt{" + latex_escaped(to_string(model, process)) + "}\\par\\medskip\n";
  for (std::size_t k = 0; k < graphs.size(); ++k) {
    text += tikz_picture(sketch_of(model, process, graphs[k]), caption_of(graphs[k]));
    // TeX holds a whole paragraph in its memory. Any usual number of columns divides 12.
    if (k % 12 == 11) text += "\\par\n";
  }
  return text + "\\end{document}\n";
}

}  // namespace helicheck
