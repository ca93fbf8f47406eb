#include "analysis/three_body.h"

#include <fmt/core.h>

#include <algorithm>
#include <cstdint>
#include <functional>
#include <map>
#include <set>

#include "analysis/widths.h"
#include "base/error.h"
#include "model/values.h"
#include "numeric/integration/cross_section.h"

namespace helicheck {
namespace {

/// A diagram of parent > c + (line > a b), or a contact vertex.
struct DecayDiagram {
  enum class Kind : std::uint8_t {
    resonant,       ///< the line reaches its mass shell, if only at the edge of phase space
    radiative,      ///< the line can be made but cannot decay so, or is the parent itself
    off_shell,      ///< the line is too heavy to be made
    contact,        ///< of scalars and spin-1/2 fermions
    gauge_contact,  ///< with a higher spin: it may only complete the diagrams with a line
  };
  Kind kind;
  std::vector<int> vertices;
};

/// The vertices of the diagrams that count; none if the channel adds nothing new.
std::set<int> counted_vertices(const std::vector<DecayDiagram>& diagrams) {
  using Kind = DecayDiagram::Kind;
  const auto has = [&](Kind kind) {
    return std::ranges::count(diagrams, kind, &DecayDiagram::kind) > 0;
  };
  const bool corrects_two_body = has(Kind::resonant) || has(Kind::radiative);
  if (corrects_two_body && !has(Kind::off_shell) && !has(Kind::contact)) return {};
  std::set<int> vertices;
  for (const auto& [kind, used] : diagrams) {
    if (!has(Kind::resonant) || kind == Kind::off_shell || kind == Kind::contact)
      vertices.insert(used.begin(), used.end());
  }
  return vertices;
}

class ThreeBodyFinder {
 public:
  ThreeBodyFinder(const Model& model, int parent)
      : model_(model), parent_(parent), vertices_with_(model.particles.size()) {
    const WorkingPrecision precision(30);
    Values values(model.parameters);
    for (const Particle& particle : model.particles)
      masses_.push_back(std::abs(to_double(values.real(particle.mass))));
    for (int vertex = 0; vertex < std::ssize(model.vertices); ++vertex) {
      const std::vector<int>& particles = model.vertices[vertex].particles;
      for (const int particle : std::set(particles.begin(), particles.end()))
        vertices_with_[particle].push_back(vertex);
    }
  }

  /// By their products.
  std::map<std::vector<int>, std::vector<DecayDiagram>> find() {
    for (const int vertex : vertices_with_[parent_]) {
      const std::vector<int> products = products_of(model_, model_.vertices[vertex], parent_);
      if (products.size() == 3) add(products, {contact_kind(vertex), {vertex}});
      if (products.size() != 2) continue;
      add_lines(vertex, products[0], products[1]);
      add_lines(vertex, products[1], products[0]);
    }
    return std::move(found_);
  }

 private:
  using Kind = DecayDiagram::Kind;

  /// Masses that are equal but for rounding count as equal.
  bool reaches(double mass, double threshold) const {
    return mass > threshold - 1e-12 * masses_[parent_];
  }

  Kind contact_kind(int vertex) const {
    const bool higher_spin = std::ranges::any_of(
        model_.vertices[vertex].particles,
        [&](int particle) { return model_.particles[particle].spin >= Spin::vector; });
    return higher_spin ? Kind::gauge_contact : Kind::contact;
  }

  void add_lines(int first, int emitted, int line) {
    const double parent = masses_[parent_];
    const bool can_be_made = reaches(parent, masses_[emitted] + masses_[line]);
    const bool is_parent = line == parent_;
    for (const int second : vertices_with_[line]) {
      if (model_.vertices[second].particles.size() != 3) continue;
      std::vector<int> products = products_of(model_, model_.vertices[second], line);
      const bool can_decay = reaches(masses_[line], masses_[products[0]] + masses_[products[1]]);
      products.push_back(emitted);
      add(std::move(products), {can_be_made && can_decay   ? Kind::resonant
                                : can_be_made || is_parent ? Kind::radiative
                                                           : Kind::off_shell,
                                {first, second}});
    }
  }

  void add(std::vector<int> products, DecayDiagram diagram) {
    double threshold = 0;
    for (const int product : products) threshold += masses_[product];
    if (reaches(threshold, masses_[parent_]) || !are_physical(model_, products) ||
        !within_default_orders(model_, diagram.vertices)) {
      return;
    }
    found_[in_customary_order(model_, std::move(products))].push_back(std::move(diagram));
  }

  const Model& model_;
  int parent_;
  std::vector<double> masses_;
  std::vector<std::vector<int>> vertices_with_;
  std::map<std::vector<int>, std::vector<DecayDiagram>> found_;
};

/// Given a model that has only the vertices that count, and a list for warnings.
using WidthOf = std::function<double(const Model&, const Process&, std::vector<std::string>&)>;

ThreeBodyWidths widths_by(const Model& model, int parent, const WidthOf& width_of) {
  ThreeBodyWidths widths;
  Model part = model;
  for (const auto& [products, diagrams] : ThreeBodyFinder(model, parent).find()) {
    part.vertices.clear();
    for (const int vertex : counted_vertices(diagrams))
      part.vertices.push_back(model.vertices[vertex]);
    if (part.vertices.empty()) continue;
    const Process decay = decay_process(model, parent, products);
    // As in a two-body decay, a KK product is one mode and not its tower.
    part.tower = kaluza_klein_leg(model, decay) ? std::nullopt : model.tower;
    try {
      const double width = width_of(part, decay, widths.warnings);
      if (width > 0) widths.channels.push_back({decay, width});
    } catch (const NoDiagram&) {
      continue;  // it would need two KK lines
    } catch (const InputError& error) {
      widths.warnings.push_back(fmt::format("a three-body channel is left out: {}", error.what()));
    }
  }
  std::ranges::stable_sort(widths.channels, std::greater(), &ThreeBodyWidths::Channel::width);
  for (const auto& channel : widths.channels) widths.total += channel.width;
  return widths;
}

}  // namespace

ThreeBodyWidths estimated_three_body_widths(const Model& model, int parent) {
  return widths_by(model, parent, [](const Model& part, const Process& decay, auto& /*warnings*/) {
    return rough_width(part, decay);
  });
}

ThreeBodyWidths three_body_widths(const Model& model, int parent, double two_body_width) {
  const ThreeBodyWidths estimates = estimated_three_body_widths(model, parent);
  const double whole = two_body_width + estimates.total;
  std::map<std::vector<int>, double> shares;
  for (const auto& [decay, width] : estimates.channels) shares[decay.particles] = width / whole;
  ThreeBodyWidths widths =
      widths_by(model, parent, [&](const Model& part, const Process& decay, auto& warnings) {
        if (shares[decay.particles] < 1e-9) return 0.0;
        const Integral integral =
            integrate(part, decay, {.rtol = std::pow(10.0, -digits_of_three_body_width)});
        for (const std::string& warning : integral.warnings)
          warnings.push_back(fmt::format("{}: {}", model.names_of(decay.particles), warning));
        return integral.total.value;
      });
  widths.warnings.insert(widths.warnings.end(), estimates.warnings.begin(),
                         estimates.warnings.end());
  return widths;
}

}  // namespace helicheck
