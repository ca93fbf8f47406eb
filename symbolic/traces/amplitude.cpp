#include "symbolic/traces/amplitude.h"

#include <algorithm>
#include <bit>

#include "model/diagrams.h"

namespace helicheck {
namespace {

using labels::index;

/// The line between a vertex and its propagator.
constexpr int stem = 2 * limits::trace_legs;

/// What is attached to one leg of a vertex.
struct AttachedLine {
  /// It names the Lorentz and spinor indices.
  int line;
  int colour;
  /// The incoming momentum is sign * momentum.
  Label momentum;
  int sign;
};

/// The far end of a branch. Branches that meet have no leg in common, and so differ in this.
AttachedLine far_end(const Branch& branch) {
  const int lowest = std::countr_zero(branch.legs);
  const Label momentum = labels::momentum(branch.legs);
  if (branch.vertex == Branch::none) return {lowest, lowest, momentum, 1};
  return {limits::trace_legs + lowest, -static_cast<int>(branch.legs), momentum, 1};
}

class DiagramSum {
 public:
  DiagramSum(const Model& model, const Process& process, bool with_widths, TensorAlgebra& algebra)
      : model_(model),
        process_(process),
        with_widths_(with_widths),
        algebra_(algebra),
        diagrams_(find_diagrams(model, model.vertices, process, algebra.root())) {}

  Amplitude total() {
    Amplitude sum;
    const int root = algebra_.root();
    for (const Diagram& diagram : diagrams_.list) {
      const Branch& top = diagrams_.branches[diagram.top];
      for (const auto& [colour, tensor] : joined(top, root, root)) {
        add_multiple(sum[colour], tensor, diagram.sign);
      }
    }
    return sum;
  }

 private:
  /// A branch with its propagator.
  const Amplitude& subdiagram(int position) {
    if (const auto found = known_.find(position); found != known_.end()) return found->second;
    const Branch& branch = diagrams_.branches[position];
    Amplitude result = joined(branch, stem, far_end(branch).colour);
    const Tensor line = propagator(branch);
    for (auto& [colour, tensor] : result) tensor = algebra_.product(tensor, line);
    return known_[position] = std::move(result);
  }

  /// The vertex of a branch, times its children.
  Amplitude joined(const Branch& branch, int own_line, int own_colour) {
    std::vector<AttachedLine> lines;
    for (const int child : branch.children) {
      lines.push_back(child == Branch::none
                          ? AttachedLine{own_line, own_colour, labels::momentum(branch.legs), -1}
                          : far_end(diagrams_.branches[child]));
    }
    Amplitude result = rule(model_.vertices[branch.vertex], lines, branch.legs);
    for (const int child : branch.children) {
      if (child >= process_.legs()) result = product(result, subdiagram(child));
    }
    return result;
  }

  Amplitude product(const Amplitude& a, const Amplitude& b) {
    Amplitude result;
    for (const auto& [first, x] : a) {
      for (const auto& [second, y] : b) {
        ColourStructure colour = first;
        colour.insert(colour.end(), second.begin(), second.end());
        std::ranges::sort(colour);
        result[colour] = algebra_.product(x, y);
      }
    }
    return result;
  }

  /// `legs` keeps the summed colours of this vertex apart from those of the others.
  Amplitude rule(const Vertex& vertex, const std::vector<AttachedLine>& lines, LegSet legs) {
    Amplitude result;
    for (const VertexTerm& term : vertex.terms) {
      Scalar coupling = algebra_.recorder().constant(term.coupling);
      ColourStructure colour = term.colour;
      for (ColourFactor& factor : colour) {
        if (factor.kind == ColourFactor::Kind::f) coupling *= -Scalar::i();
        for (int& k : factor.indices) {
          k = k >= 0 ? lines[k].colour : (k << limits::trace_legs) - static_cast<int>(legs);
        }
      }
      Tensor structure;
      for (const LorentzTerm& lorentz : term.lorentz)
        add_lorentz(structure, lorentz, vertex, lines);
      add_multiple(result[colour], structure, coupling);
    }
    return result;
  }

  void add_lorentz(Tensor& sum, const LorentzTerm& lorentz, const Vertex& vertex,
                   const std::vector<AttachedLine>& lines) {
    Scalar factor = algebra_.recorder().number(lorentz.coefficient);
    std::map<int, Label> dummies;
    const auto label = [&](const Slot& slot) -> Label {
      if (slot.kind == Slot::Kind::dummy) {
        return dummies.try_emplace(slot.number, labels::first_dummy + dummies.size()).first->second;
      }
      const AttachedLine& line = lines[slot.number];
      if (slot.kind == Slot::Kind::index) return index(line.line, slot.which);
      factor *= line.sign;
      return line.momentum;
    };
    Term term;
    for (const auto& [a, b] : lorentz.dots) {
      const Label first = label(a);
      const RealScalar dot = algebra_.join(term, first, label(b));
      factor *= dot;
    }
    for (const auto& epsilon : lorentz.epsilons) {
      GammaString& loop = term.chains.emplace_back(GammaString{.gamma5 = true});
      for (const Slot& slot : epsilon) loop.gammas += label(slot);
      factor *= Scalar(RealScalar(0), algebra_.number(-1, 4));
    }
    GammaString chain;
    for (std::size_t leg = 0; leg < lines.size(); ++leg) {
      const Particle& particle = model_.particles[vertex.particles[leg]];
      if (particle.spin != Spin::fermion) continue;
      (particle.is_antifermion() ? chain.row : chain.column) = lines[leg].line;
    }
    if (chain.row == GammaString::closed) return add_term(sum, term, factor);
    for (const Slot& slot : lorentz.chains.front().gammas) chain.gammas += label(slot);
    term.chains.push_back(chain);
    if (lorentz.chains.front().chirality == Chirality::both) return add_term(sum, term, factor);
    factor *= algebra_.number(1, 2);
    add_term(sum, term, factor);
    term.chains.back().gamma5 = true;
    add_term(sum, term, lorentz.chains.front().chirality == Chirality::left ? -factor : factor);
  }

  bool is_tower(const Particle& particle) const { return particle.kaluza_klein && model_.tower; }

  Tensor propagator(const Branch& branch) {
    const Particle& particle = model_.particles[branch.particle];
    Tensor result;
    add_multiple(result, numerator(particle, far_end(branch)),
                 Scalar::i() * scalar_propagator(particle, branch.legs));
    return result;
  }

  /// 1/(p^2 - m^2 + i m Gamma), or its sum over a tower.
  Scalar scalar_propagator(const Particle& particle, LegSet legs) {
    ScalarRecorder& recorder = algebra_.recorder();
    const RealScalar p2 = algebra_.dot(labels::momentum(legs), labels::momentum(legs));
    if (is_tower(particle)) return recorder.tower(p2);
    const RealScalar m = recorder.constant(particle.mass).re;
    const RealScalar off_shell = p2 - m * m;
    if (!with_widths_ || particle.width.is_zero() || process_.is_t_channel(legs)) {
      return recorder.reciprocal(off_shell);
    }
    const Scalar denominator(off_shell, m * recorder.constant(particle.width).re);
    return conj(denominator) * recorder.reciprocal(norm(denominator));
  }

  /// From the stem to the far end of a branch.
  Tensor numerator(const Particle& particle, const AttachedLine& end) {
    const RealScalar m = algebra_.recorder().constant(particle.mass).re;
    const auto transverse = [&](Label mu, Label nu) {
      Tensor tensor = algebra_.metric(mu, nu, algebra_.number(1));
      if (m.is_zero() || is_tower(particle)) return tensor;
      Term pp;
      pp.partner(mu) = pp.partner(nu) = end.momentum;
      add_term(tensor, pp, -algebra_.recorder().reciprocal(m * m));
      return tensor;
    };
    const Label mu = index(stem, 0);
    const Label nu = index(stem, 1);
    const Label rho = index(end.line, 0);
    const Label sigma = index(end.line, 1);
    Tensor sum;
    switch (particle.spin) {
      case Spin::scalar:
        add_term(sum, {}, algebra_.number(1));
        break;
      case Spin::rarita_schwinger:
      case Spin::fermion: {
        const bool against = particle.is_antifermion();
        GammaString chain = against ? GammaString{stem, end.line} : GammaString{end.line, stem};
        add_term(sum, {.chains = {chain}}, m);
        chain.gammas = {end.momentum};
        add_term(sum, {.chains = {chain}}, algebra_.number(against ? -1 : 1));
        break;
      }
      case Spin::vector:
        add_multiple(sum, transverse(mu, rho), -1);
        break;
      case Spin::tensor: {
        const auto add = [&](Label a, Label b, Label c, Label d, const RealScalar& weight) {
          const Tensor first = transverse(a, b);
          add_multiple(sum, algebra_.product(first, transverse(c, d)), weight);
        };
        add(mu, rho, nu, sigma, algebra_.number(1, 2));
        add(mu, sigma, nu, rho, algebra_.number(1, 2));
        // Without a mass this is the propagator of de Donder gauge.
        add(mu, nu, rho, sigma, algebra_.number(-1, m.is_zero() && !is_tower(particle) ? 2 : 3));
        break;
      }
    }
    return sum;
  }

  const Model& model_;
  const Process& process_;
  bool with_widths_;
  TensorAlgebra& algebra_;
  Diagrams diagrams_;
  std::map<int, Amplitude> known_;
};

}  // namespace

Amplitude sum_of_diagrams(const Model& model, const Process& process, bool with_widths,
                          TensorAlgebra& algebra) {
  return DiagramSum(model, process, with_widths, algebra).total();
}

}  // namespace helicheck
