#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "analysis/drawing/drawings.h"
#include "analysis/drawing/labels.h"
#include "analysis/drawing/sketch.h"
#include "base/xml_text.h"

// Each line is drawn along the x axis, and then turned into its place.
namespace helicheck {
namespace {

constexpr double pixels_per_unit = 64;
constexpr std::string_view grey_ink = R"(fill="#666666")";

std::string repeated_text(const std::string& piece, long times) {
  std::string text;
  for (long k = 0; k < times; ++k) text += piece;
  return text;
}

/// A whole number of half waves, so that it ends on its axis.
std::string wave_path(double length, double offset) {
  const long halves = std::max(2L, std::lround(length / 7));
  const double step = length / static_cast<double>(halves);
  return fmt::format("M0 {:.1f}q{:.2f} -6.5 {:.2f} 0", offset, step / 2, step) +
         repeated_text(fmt::format("t{:.2f} 0", step), halves - 1);
}

/// Loops of a prolate cycloid, each as two Bezier curves, between two straight ends.
std::string coil_path(double length) {
  constexpr double lead = 4;
  const long loops = std::max(2L, std::lround((length - 2 * lead) / 9.5));
  const double step = (length - 2 * lead) / static_cast<double>(loops);
  const std::string loop = fmt::format("c7 0 {0:.2f} -9 {1:.2f} -9s{2:.2f} 9 {1:.2f} 9",
                                       step / 2 + 4.5, step / 2, step / 2 - 7);
  return fmt::format("M0 0Q1 4 {} 4{}q{} 0 {} -4", lead, repeated_text(loop, loops), lead - 1,
                     lead);
}

std::string stroke_element(Stroke stroke, double length) {
  const auto path = [](const std::string& data) { return fmt::format(R"(<path d="{}"/>)", data); };
  switch (stroke) {
    case Stroke::solid:
      return path(fmt::format("M0 0h{:.1f}", length));
    case Stroke::dashed:
      return fmt::format(R"(<path d="M0 0h{:.1f}" stroke-dasharray="5 4"/>)", length);
    case Stroke::wavy:
      return path(wave_path(length, 0));
    case Stroke::curly:
      return path(coil_path(length));
    case Stroke::double_wavy:
      break;
  }
  return path(wave_path(length, -2) + wave_path(length, 2));
}

std::string connection_element(const Sketch& sketch, const Sketch::Connection& connection) {
  const Place from = pixels_per_unit * sketch.nodes[connection.from];
  const Place step = pixels_per_unit * sketch.nodes[connection.to] - from;
  std::string body;
  for (const Stroke stroke : connection.strokes) body += stroke_element(stroke, std::abs(step));
  if (connection.arrow) {
    // On a wave it must be larger to be seen.
    const int half_width = connection.strokes.back() == Stroke::wavy ? 6 : 4;
    body += fmt::format(R"(<path d="M{:.1f} 0l-10 -{}v{}z" fill="#000000" stroke="none"/>)",
                        std::abs(step) / 2 + 5, half_width, 2 * half_width);
  }
  return fmt::format("<g transform=\"translate({:.1f} {:.1f}) rotate({:.2f})\">{}</g>\n",
                     from.real(), from.imag(), std::arg(step) * 180 / std::numbers::pi, body);
}

std::string text_element(Place at, std::string_view attributes, const std::string& content) {
  return fmt::format("<text x=\"{:.1f}\" y=\"{:.1f}\" {}>{}</text>\n", at.real(), at.imag(),
                     attributes, content);
}

/// `centre` is in the units of the sketch.
std::string symbol_element(Place centre, const ParticleSymbol& symbol) {
  std::string content =
      fmt::format("<tspan{}>{}</tspan>", symbol.barred ? R"( text-decoration="overline")" : "",
                  xml_escaped(symbol.base.unicode));
  const std::string& subscript = symbol.subscript.unicode;
  if (!subscript.empty())
    content += fmt::format(R"(<tspan dy="4" font-size="12">{}</tspan>)", subscript);
  std::string charge;
  for (const char sign : symbol.charge) charge += sign == '-' ? "\u2212" : "+";
  if (!charge.empty()) {
    // It goes back to stand above the subscript.
    content += fmt::format(R"(<tspan {} font-size="12">{}</tspan>)",
                           subscript.empty() ? R"(dy="-6")" : R"(dx="-4" dy="-10")", charge);
  }
  return text_element(pixels_per_unit * centre + Place(0, 5),
                      R"(font-family="Times New Roman, Times, serif" font-size="17" )"
                      R"(font-style="italic" text-anchor="middle")",
                      content);
}

/// The room for the labels of the legs on either side, in the units of the sketch.
double leg_margin(const Sketch& sketch) {
  return 0.45 + std::ranges::max(sketch.legs, {}, &ParticleSymbol::width).width();
}

std::string sketch_elements(const Sketch& sketch, const std::string& caption) {
  std::string svg = R"(<g fill="none" stroke="#000000" stroke-width="1.3">)";
  for (const auto& connection : sketch.connections) svg += connection_element(sketch, connection);
  svg += "</g>\n";
  for (std::size_t node = sketch.legs.size(); node < sketch.nodes.size(); ++node) {
    const Place at = pixels_per_unit * sketch.nodes[node];
    svg += fmt::format("<circle cx=\"{:.1f}\" cy=\"{:.1f}\" r=\"2.6\"/>\n", at.real(), at.imag());
  }
  for (const auto& [centre, symbol] : sketch.labels) svg += symbol_element(centre, symbol);
  const std::string small = fmt::format(R"(text-anchor="middle" {})", grey_ink);
  for (std::size_t leg = 0; leg < sketch.legs.size(); ++leg) {
    const Place end = sketch.nodes[leg];
    const double outwards = end.real() == 0 ? -1 : 1;
    const double width = sketch.legs[leg].width();
    svg += symbol_element(end + outwards * (0.08 + width / 2), sketch.legs[leg]);
    svg += text_element(pixels_per_unit * (end + outwards * (0.2 + width)) + Place(0, 5), small,
                        std::to_string(leg + 1));
  }
  const Place below(sketch.size.real() / 2, sketch.size.imag() + 0.45);
  return svg + text_element(pixels_per_unit * below, small, xml_escaped(caption));
}

std::string page_of_diagrams(const Model& model, const Process& process,
                             std::span<const FeynmanGraph> graphs, std::size_t count) {
  constexpr double page_width = 1200;
  constexpr double heading = 44;
  require_drawable(graphs.size());
  const Sketch first = sketch_of(model, process, graphs.front());
  const Place margin = pixels_per_unit * Place(leg_margin(first), 0.35);
  const Place cell = pixels_per_unit * (first.size + Place(0, 0.45)) + 2.0 * margin;
  const auto columns =
      std::clamp<std::size_t>(std::lround(page_width / cell.real()), 1, graphs.size());
  std::string body;
  Place corner;
  for (std::size_t k = 0; k < graphs.size(); ++k) {
    const std::size_t row = k / columns;
    corner = {cell.real() * static_cast<double>(k % columns),
              heading + cell.imag() * static_cast<double>(row)};
    body +=
        fmt::format("<g transform=\"translate({:.1f} {:.1f})\">\n{}</g>\n",
                    (corner + margin).real(), (corner + margin).imag(),
                    sketch_elements(sketch_of(model, process, graphs[k]), caption_of(graphs[k])));
  }
  std::string title = process_label(model, process);
  if (count > graphs.size()) title += fmt::format(": {} of {} diagrams", graphs.size(), count);
  const double title_width = 24 + 9 * static_cast<double>(title.size());
  return fmt::format(
      R"(<svg xmlns="http://www.w3.org/2000/svg" width="{0:.0f}" height="{1:.0f}" )"
      R"(viewBox="0 0 {0:.0f} {1:.0f}" font-family="Helvetica, Arial, sans-serif" font-size="12">)"
      "\n<rect width=\"{0:.0f}\" height=\"{1:.0f}\" fill=\"#ffffff\"/>\n{2}{3}</svg>\n",
      std::max(title_width, cell.real() * static_cast<double>(columns)), (corner + cell).imag(),
      text_element({12, 28}, R"(font-size="18")", xml_escaped(title)), body);
}

}  // namespace

std::string diagrams_svg(const Model& model, const Process& process,
                         std::span<const FeynmanGraph> graphs) {
  return page_of_diagrams(model, process, graphs, graphs.size());
}

std::string diagrams_svg(const Model& model, const Process& process, std::size_t most) {
  const std::vector<FeynmanGraph> graphs = feynman_graphs(model, process);
  const auto shown = std::span(graphs).first(std::min(most, graphs.size()));
  return shown.empty() ? "" : page_of_diagrams(model, process, shown, graphs.size());
}

}  // namespace helicheck
