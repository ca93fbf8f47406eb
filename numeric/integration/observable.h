#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "model/four_vector.h"
#include "model/process.h"

namespace helicheck {

/// A point in the centre-of-mass frame, with the masses that it was made from.
struct Event {
  Momenta<double> momenta;
  std::vector<double> masses;
};

/// Everything that is discrete about an event: it changes wherever an integrand may jump or peak.
using Signature = std::vector<int>;

/// A formula in E, pt, eta, y, cos, m and dr of legs, or a comparison of such formulas.
class Observable {
 public:
  /// `option` is for messages.
  Observable(const std::string& text, const Process& process, const std::string& option);

  const std::string& text() const { return text_; }
  bool is_comparison() const;
  /// Whether it changes when all of the event is rotated.
  bool needs_axis() const { return needs_axis_; }
  /// "GeV", or empty where there is none or it is not known.
  std::string unit() const;

  /// 1 or 0 for a comparison. Adds to `signature` the outcome of each comparison and the sign under
  /// each abs().
  double operator()(const Event& event, Signature* signature = nullptr) const {
    return value(root_, event, signature);
  }

  /// Adds a - b for each comparison a < b that it is made of, so all are negative if the event
  /// passes.
  void add_excesses(const Event& event, std::vector<double>& excesses) const {
    add_excesses(root_, event, excesses);
  }

 private:
  enum class Kind : std::uint8_t {
    number,
    sum,
    product,
    power,
    abs,
    log,
    less,
    less_or_equal,
    all,
    energy,
    transverse_momentum,
    pseudorapidity,
    rapidity,
    cosine,
    mass,
    distance,
  };
  struct Node {
    Kind kind = Kind::number;
    double number = 0;
    std::vector<Node> operands = {};
    std::vector<int> legs = {};
  };

  Node compiled(const Expr& expr, const Process& process, const std::string& place);
  Node quantity(const Expr& call, const Process& process, const std::string& place);
  static double value(const Node& node, const Event& event, Signature* signature);
  static void add_excesses(const Node& node, const Event& event, std::vector<double>& excesses);
  static double measured(const Node& node, const Event& event);

  std::string text_;
  bool needs_axis_ = false;
  bool uses_momenta_ = false;
  Node root_;
};

/// Refuses text that is not a comparison.
Observable parse_cut(const std::string& text, const Process& process);

bool passes(const std::vector<Observable>& cuts, const Event& event);

struct Binning {
  Observable observable;
  int bins;
  double low;
  double high;

  double edge(int number) const { return (low * (bins - number) + high * number) / bins; }
  /// 0 below the range, 1 ... bins within it, and bins + 1 above.
  int place(const Event& event, Signature* signature = nullptr) const;
};

/// Reads "cos(3):20:-1:1".
Binning parse_binning(const std::string& text, const Process& process);

}  // namespace helicheck
