#include "numeric/blocks/blocks.h"

#include <bit>
#include <numeric>

#include "base/error.h"
#include "model/width_scheme.h"
#include "numeric/blocks/cut_diagrams.h"
#include "numeric/blocks/recipe.h"
#include "numeric/blocks/vertex_functions.h"
#include "numeric/tower.h"

namespace helicheck::blocks {
namespace {

/// Frames are tried in turn until one keeps this clear of every vector; else the best is taken.
constexpr double good_clearance = 0.02;
constexpr int frames_to_try = 24;

/// All that does not depend on the point.
struct Setup {
  std::vector<Particle> particles;
  Parameters parameters;
  std::optional<TowerSum> tower;
  Process process;
  Rational averaging;
  ExternalVectors external_vectors;
  bool full_numerator;
  bool widths_on_all_lines;
  CutDiagrams cut;
};

/// Numbers with several indices, the last running fastest.
template <Real R>
struct Tensor {
  std::vector<int> sizes;
  std::vector<Complex<R>> entries;

  int stride(int axis) const {
    return std::reduce(sizes.begin() + axis + 1, sizes.end(), 1, std::multiplies());
  }

  /// Sums an index with the columns of a matrix, whose rows take its place.
  Tensor contracted(int axis, const Matrix<R>& matrix) const {
    Tensor result{sizes, std::vector<Complex<R>>(entries.size() / matrix.columns * matrix.rows)};
    result.sizes[axis] = matrix.rows;
    const int inner = stride(axis);
    const Complex<R> zero;
    const Complex<R> one = 1;
    for (int from = 0; from < std::ssize(entries); ++from) {
      if (entries[from] == zero) continue;
      const int column = from / inner % matrix.columns;
      const int first = from / inner / matrix.columns * matrix.rows * inner + from % inner;
      for (int row = 0; row < matrix.rows; ++row) {
        const Complex<R>& weight = matrix(row, column);
        if (weight == zero) continue;
        result.entries[first + row * inner] +=
            weight == one ? entries[from] : weight * entries[from];
      }
    }
    return result;
  }

  /// With one index as the column, and all others as the row.
  Matrix<R> as_matrix(int axis) && {
    const int columns = sizes[axis];
    const int inner = stride(axis);
    Matrix<R> matrix(entries.size() / columns, columns);
    for (int from = 0; from < std::ssize(entries); ++from) {
      matrix(from / inner / columns * inner + from % inner, from / inner % columns) =
          std::move(entries[from]);
    }
    return matrix;
  }
};

/// The amplitudes of one point.
template <Real R>
class Evaluation {
 public:
  Evaluation(const Setup& setup, const Momenta<Mp>& momenta)
      : setup_(setup), cut_(setup.cut), values_(setup.parameters) {
    for (const FourVector<Mp>& p : momenta) {
      momenta_.emplace_back(rounded<R>(p[0]), rounded<R>(p[1]), rounded<R>(p[2]), rounded<R>(p[3]));
    }
    if (setup.tower) tower_.emplace(*setup.tower, setup.parameters);
    choose_frame();
  }

  /// The share in |M|^2 of each combination of the states of the external lines.
  std::vector<R> squares() {
    Tensor<R> states;
    for (int leg = 0; leg < setup_.process.legs(); ++leg) {
      states.sizes.push_back(lines_[leg].line.weights.rows);
    }
    const int count = states.sizes[0] * states.stride(0);
    if (on_pole_) return std::vector<R>(count, R(std::numeric_limits<double>::infinity()));
    for (const CutDiagrams::Piece& piece : cut_.pieces) pieces_.push_back(tabulated(piece));
    for (const CutDiagrams::Subdiagram& subdiagram : cut_.subdiagrams) {
      subdiagrams_.push_back(assembled(subdiagram).as_matrix(cut_.pieces[subdiagram.piece].exit));
    }
    Matrix<R> amplitudes(cut_.colour_structures, count);
    for (const CutDiagrams::Whole& whole : cut_.diagrams) add_diagram(whole, states, amplitudes);
    return colour_summed(amplitudes);
  }

 private:
  struct PlacedLine {
    Line<R> line;
    Vector<R> momentum;
    Vector<R> reversed;
  };

  R constant(const Expr& expr) { return rounded<R>(values_.real(expr)); }
  bool is_external(int line) const { return line < setup_.process.legs(); }

  /// From the side that has fewer legs, where less cancels.
  FourVector<R> momentum_of(LegSet legs) const {
    const Process& process = setup_.process;
    if (2 * std::popcount(legs) > process.legs()) return -momentum_of(process.all_legs() & ~legs);
    FourVector<R> sum;
    for (int leg = 0; leg < process.legs(); ++leg) {
      if ((legs >> leg & 1) != 0) sum += process.is_incoming(leg) ? momenta_[leg] : -momenta_[leg];
    }
    return sum;
  }

  Line<R> external_line(Lines<R>& lines, int leg) {
    const Particle& particle = setup_.particles[setup_.process.particles[leg]];
    const FourVector<R>& p = momenta_[leg];
    const R mass = constant(particle.mass);
    const Direction direction =
        setup_.process.is_incoming(leg) ? Direction::incoming : Direction::outgoing;
    if (particle.spin == Spin::scalar) return lines.scalar();
    if (particle.spin == Spin::tensor) return lines.tensor(p, mass, direction);
    if (particle.is_antifermion()) return lines.antifermion(p, mass, direction);
    if (particle.spin == Spin::fermion) return lines.fermion(p, mass, direction);
    if (setup_.external_vectors == ExternalVectors::polarisation_vectors) {
      return lines.vector(p, mass, direction);
    }
    return particle.massless() ? lines.spinor_product(p, direction) : lines.pseudo_decay(p, mass);
  }

  Line<R> numerator(Lines<R>& lines, const Particle& particle, const FourVector<R>& p) {
    const R mass = constant(particle.mass);
    if (particle.spin == Spin::scalar) return lines.scalar();
    if (particle.spin == Spin::fermion) {
      return lines.cut_fermion(particle.is_antifermion() ? -p : p, mass);
    }
    const R inverse_mass2 = particle.massless() ? R(0) : R(1) / (mass * mass);
    if (particle.spin == Spin::vector) return lines.cut_vector(p, inverse_mass2);
    return lines.cut_tensor(p, setup_.full_numerator && !tower_ ? inverse_mass2 : R(0));
  }

  /// 1/(p^2 - m^2 + i m Gamma), or its sum over the tower.
  Complex<R> resonance(const Particle& particle, LegSet legs, const R& p2) {
    if (particle.kaluza_klein && tower_) return (*tower_)(p2);
    const R mass = constant(particle.mass);
    const bool has_width = setup_.widths_on_all_lines || !setup_.process.is_t_channel(legs);
    const R width = has_width ? constant(particle.width) : R(0);
    return Complex<R>(1) / Complex<R>(p2 - mass * mass, mass * width);
  }

  Line<R> propagator(Lines<R>& lines, const CutDiagrams::Flow& flow, const FourVector<R>& p) {
    const Particle& particle = setup_.particles[flow.particle];
    const Complex<R> factor = resonance(particle, flow.legs, dot(p, p));
    on_pole_ = on_pole_ || !is_finite(widened(factor.re));
    Line<R> line = numerator(lines, particle, p);
    for (Complex<R>& weight : line.weights.entries) {
      if (weight != 0) weight *= Complex<R>(-factor.im, factor.re);
    }
    return line;
  }

  std::vector<PlacedLine> lines_in(SpinorBasis<R>& basis) {
    Lines<R> lines(basis);
    std::vector<PlacedLine> placed;
    for (const CutDiagrams::Flow& flow : cut_.lines) {
      const int index = static_cast<int>(placed.size());
      const FourVector<R> p = momentum_of(flow.legs);
      placed.push_back(
          {is_external(index) ? external_line(lines, index) : propagator(lines, flow, p),
           basis.vector(p), basis.vector(-p)});
    }
    return placed;
  }

  void choose_frame() {
    R best(0);
    for (int number = 0; number < frames_to_try && best < R(good_clearance); ++number) {
      SpinorBasis<R> basis(Frame<R>::numbered(number));
      std::vector<PlacedLine> lines = lines_in(basis);
      if (number > 0 && basis.clearance() <= best) continue;
      best = basis.clearance();
      lines_ = std::move(lines);
    }
  }

  /// The vertex with its coupling, its external states and the propagator that leads on.
  Tensor<R> tabulated(const CutDiagrams::Piece& piece) {
    VertexLegs<R> legs;
    Tensor<R> table;
    for (int leg = 0; leg < std::ssize(piece.lines); ++leg) {
      const PlacedLine& placed = lines_[piece.lines[leg]];
      legs.push_back({leg == piece.exit ? placed.reversed : placed.momentum, placed.line.modes});
      table.sizes.push_back(placed.line.modes.size());
    }
    table.entries = vertex_function(piece.term, legs, values_);
    for (int leg = 0; leg < std::ssize(piece.lines); ++leg) {
      if (leg != piece.exit && !is_external(piece.lines[leg])) continue;
      table = table.contracted(leg, lines_[piece.lines[leg]].line.weights);
    }
    const Complex<Mp> exact = values_.of(piece.term.coupling * colour_phase(piece.term.colour));
    const Complex<R> coupling(rounded<R>(exact.re), rounded<R>(exact.im));
    for (Complex<R>& entry : table.entries) entry *= coupling;
    return table;
  }

  Tensor<R> assembled(const CutDiagrams::Subdiagram& subdiagram) const {
    const Tensor<R>& piece = pieces_[subdiagram.piece];
    std::optional<Tensor<R>> result;
    for (int leg = 0; leg < std::ssize(subdiagram.parts); ++leg) {
      const int part = subdiagram.parts[leg];
      if (part != CutDiagrams::none)
        result = (result ? *result : piece).contracted(leg, subdiagrams_[part]);
    }
    if (result) return std::move(*result);
    return piece;
  }

  void add_diagram(const CutDiagrams::Whole& whole, const Tensor<R>& states,
                   Matrix<R>& amplitudes) const {
    std::vector<int> places{0};
    for (const int leg : whole.diagram.legs) {
      std::vector<int> longer;
      for (const int start : places) {
        for (int state = 0; state < states.sizes[leg]; ++state) {
          longer.push_back(start + state * states.stride(leg));
        }
      }
      places = std::move(longer);
    }
    const Tensor<R> value = assembled(whole.diagram);
    for (const auto& [structure, exact] : whole.colour) {
      const R coefficient = rounded<R>(to_mp(exact.rational()));
      for (std::size_t k = 0; k < places.size(); ++k) {
        amplitudes(structure, places[k]) += coefficient * value.entries[k];
      }
    }
  }

  std::vector<R> colour_summed(const Matrix<R>& amplitudes) const {
    std::vector<R> sums(amplitudes.columns, R(0));
    for (const ColourSquare& square : cut_.colour_squares) {
      std::vector<Complex<R>> combined(amplitudes.columns);
      for (const auto& [structure, exact] : square.combination) {
        const R coefficient = rounded<R>(to_mp(exact.rational()));
        for (int state = 0; state < amplitudes.columns; ++state) {
          combined[state] += coefficient * amplitudes(structure, state);
        }
      }
      const R weight = rounded<R>(to_mp(square.weight * setup_.averaging));
      for (int state = 0; state < amplitudes.columns; ++state) {
        sums[state] += weight * norm(combined[state]);
      }
    }
    return sums;
  }

  const Setup& setup_;
  const CutDiagrams& cut_;
  Values values_;
  std::optional<Tower<R>> tower_;
  Momenta<R> momenta_;
  bool on_pole_ = false;
  std::vector<PlacedLine> lines_;
  std::vector<Tensor<R>> pieces_;
  /// A row for each combination of the states of its legs, a column for each mode of its exit.
  std::vector<Matrix<R>> subdiagrams_;
};

class BlocksMatrixElement final : public MatrixElement {
 public:
  explicit BlocksMatrixElement(Setup setup) : setup_(std::move(setup)) {
    if (has_pseudo_decay() && has_polarised_leg(setup_.process)) refuse_single_spins();
  }

  Mp me2(const Momenta<Mp>& momenta, Arithmetic arithmetic) const override {
    return in_arithmetic(arithmetic, [&]<Real R>() {
      const std::vector<R> squares = selected(Evaluation<R>(setup_, momenta).squares());
      return widened<R>(std::accumulate(squares.begin(), squares.end(), R(0)));
    });
  }

  std::vector<Mp> polarised(const Momenta<Mp>& momenta, Arithmetic arithmetic) const override {
    if (has_pseudo_decay()) refuse_single_spins();
    return in_arithmetic(arithmetic, [&]<Real R>() {
      std::vector<Mp> shares;
      for (const R& share : selected(Evaluation<R>(setup_, momenta).squares())) {
        shares.push_back(widened(share));
      }
      return shares;
    });
  }

 private:
  [[noreturn]] static void refuse_single_spins() {
    throw Unsupported("the pseudo-decay of a massive vector gives only the sum over its spins");
  }

  /// Of the shares of all helicities, those that the polarised legs have.
  template <class R>
  std::vector<R> selected(const std::vector<R>& shares) const {
    const Process& process = setup_.process;
    if (!has_polarised_leg(process)) return shares;
    std::vector<R> kept;
    for (std::size_t number = 0; number < shares.size(); ++number) {
      bool wanted = true;
      std::size_t rest = number;
      for (int leg = process.legs() - 1; leg >= 0; --leg) {
        const std::vector<int> states = setup_.particles[process.particles[leg]].helicities();
        const auto label = process.polarisations.find(leg);
        wanted = wanted && (label == process.polarisations.end() ||
                            std::ranges::count(label->second, states[rest % states.size()]) > 0);
        rest /= states.size();
      }
      if (wanted) kept.push_back(shares[number]);
    }
    return kept;
  }

  bool has_pseudo_decay() const {
    return setup_.external_vectors == ExternalVectors::spinor_products &&
           std::ranges::any_of(setup_.process.particles, [&](int index) {
             const Particle& particle = setup_.particles[index];
             return particle.spin == Spin::vector && !particle.massless();
           });
  }

  Setup setup_;
};

}  // namespace

std::unique_ptr<MatrixElement> make_from_recipe(const Model& model, const Process& process,
                                                const Recipe& recipe) {
  if (has_complex_masses(model)) {
    throw Unsupported(
        "blocks cannot take --width-scheme complex-mass, since they cut propagators into spinors "
        "of real mass: use currents or traces");
  }
  if (has_squared_orders(process) || !process.chosen_diagrams.empty())
    throw Unsupported(
        "blocks take no squared orders and no list of diagrams: use currents or traces");
  if (has_polarised_parent(process))
    throw Unsupported("blocks take no polarised particle that decays: use currents or traces");
  return std::make_unique<BlocksMatrixElement>(
      Setup{model.particles, model.parameters, model.tower, process,
            averaging_factor(model, process), recipe.external_vectors, recipe.full_numerator,
            model.request.width_scheme == WidthScheme::all_lines,
            cut_diagrams(model, recipe.vertices, process)});
}

}  // namespace helicheck::blocks

namespace helicheck {

std::unique_ptr<MatrixElement> make_blocks(const Model& model, const Process& process,
                                           ExternalVectors external_vectors) {
  return blocks::make_from_recipe(model, process,
                                  {blocks::hand_written_vertices(model), external_vectors});
}

}  // namespace helicheck
