#include "analysis/drawing/sketch.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "base/error.h"
#include "base/text.h"
#include "symbolic/print/spelling.h"

namespace helicheck {
namespace {

/// By the name without its marks, in small letters, and by the spin.
ParticleSymbol customary_symbol(const std::string& stem, Spin spin) {
  const SymbolPart mu{"\u03BC", "\\mu"};
  const SymbolPart nu{"\u03BD", "\\nu"};
  const SymbolPart tau{"\u03C4", "\\tau"};
  static const std::map<std::pair<std::string, Spin>, ParticleSymbol> symbols{
      {{"a", Spin::vector}, {{"\u03B3", "\\gamma"}}},
      {{"g", Spin::vector}, {{"g", "g"}}},
      {{"w", Spin::vector}, {{"W", "W"}}},
      {{"z", Spin::vector}, {{"Z", "Z"}}},
      {{"mu", Spin::fermion}, {mu}},
      {{"ta", Spin::fermion}, {tau}},
      {{"tau", Spin::fermion}, {tau}},
      {{"go", Spin::fermion}, {{"g\u0303", "\\tilde g"}}},
      {{"ve", Spin::fermion}, {nu, {"e", "e"}}},
      {{"vm", Spin::fermion}, {nu, mu}},
      {{"vt", Spin::fermion}, {nu, tau}},
      {{"grav", Spin::tensor}, {{"G", "G"}}},
      {{"phi", Spin::scalar}, {{"\u03C6", "\\phi"}}}};
  const auto found = symbols.find({lowercase(stem), spin});
  if (found != symbols.end()) return found->second;
  // n1 and su3 have their numbers as subscripts.
  const std::size_t digits = stem.find_last_not_of("0123456789") + 1;
  const std::string word = digits == 0 ? stem : stem.substr(0, digits);
  const std::string number = stem.substr(word.size());
  const bool is_letter = word.size() == 1 && in_name(word[0]) && word != "_";
  return {{word, is_letter ? word : "\\textit{" + latex_escaped(word) + '}'}, {number, number}};
}

ParticleSymbol symbol_of(const Particle& particle) {
  const std::size_t last = particle.name.find_last_not_of("+-~");
  const std::size_t cut = last == std::string::npos ? particle.name.size() : last + 1;
  ParticleSymbol symbol = customary_symbol(particle.name.substr(0, cut), particle.spin);
  symbol.charge = particle.name.substr(cut);
  symbol.barred = std::erase(symbol.charge, '~') > 0;
  return symbol;
}

std::vector<Stroke> strokes_of(const Particle& particle) {
  const bool octet = particle.colour == 8;
  switch (particle.spin) {
    case Spin::scalar:
      return {Stroke::dashed};
    case Spin::fermion:
      return octet ? std::vector{Stroke::solid, Stroke::curly} : std::vector{Stroke::solid};
    case Spin::vector:
      return {octet ? Stroke::curly : Stroke::wavy};
    case Spin::rarita_schwinger:
      return {Stroke::solid, Stroke::wavy};
    case Spin::tensor:
      break;
  }
  return {Stroke::double_wavy};
}

double letters_in(const std::string& utf8) {
  return static_cast<double>(
      std::ranges::count_if(utf8, [](unsigned char byte) { return (byte & 0xC0) != 0x80; }));
}

}  // namespace

double ParticleSymbol::width() const {
  const auto wide = static_cast<double>(std::ranges::count_if(base.unicode, [](char letter) {
    return std::string_view("GHMWmw").find(letter) != std::string_view::npos;
  }));
  return 0.05 + 0.15 * letters_in(base.unicode) + 0.09 * wide +
         0.11 * std::max(letters_in(subscript.unicode), letters_in(charge));
}

Sketch sketch_of(const Model& model, const Process& process, const FeynmanGraph& graph) {
  Sketch sketch;
  std::vector<ParticleSymbol> symbols;
  std::vector<double> widths;
  for (const FeynmanGraph::Edge& edge : graph.edges) {
    const Particle& particle = model.particles[edge.particle];
    const bool internal = graph.is_internal(edge);
    // A charged boson has its charge in its label, and needs an arrow only where time gives it no
    // direction. An arrow follows the particle, and an internal line is named after that.
    const bool is_wave = particle.spin == Spin::vector || particle.spin == Spin::tensor;
    const bool arrow = particle.antiparticle != edge.particle &&
                       (!is_wave || (internal && process.is_t_channel(edge.legs)));
    const bool against = arrow && particle.pdg < 0;
    sketch.connections.push_back({against ? edge.to : edge.from, against ? edge.from : edge.to,
                                  strokes_of(particle), arrow});
    symbols.push_back(symbol_of(against ? model.particles[particle.antiparticle] : particle));
    widths.push_back(symbols.back().width());
  }
  GraphLayout layout = lay_out(graph, process, widths);
  sketch.size = layout.size;
  sketch.nodes = std::move(layout.nodes);
  for (std::size_t k = 0; k < graph.edges.size(); ++k) {
    if (graph.is_internal(graph.edges[k])) sketch.labels.push_back({layout.labels[k], symbols[k]});
  }
  for (const int particle : process.particles)
    sketch.legs.push_back(symbol_of(model.particles[particle]));
  return sketch;
}

std::string caption_of(const FeynmanGraph& graph) {
  return fmt::format("({}) {}", graph.number, orders_label(graph));
}

void require_drawable(std::size_t diagrams) {
  // More would make a file that viewers and TeX choke on.
  constexpr std::size_t most = 3000;
  if (diagrams <= most) return;
  throw Unsupported(fmt::format(
      "{} diagrams are beyond the limit of {} for a drawing: choose some, bound the orders, or "
      "exclude particles with '/'",
      diagrams, most));
}

}  // namespace helicheck
