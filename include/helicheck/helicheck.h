#pragma once

/// The interface of the helicheck library. docs/library.md introduces it.
///
/// Processes, parameters and |M|^2 are as on the command line, in GeV. Objects are cheap to copy.
/// FastAmplitude::me2, and Amplitude::me2 by any method but ginac, may run in several threads at
/// once; all else belongs in one thread, because GiNaC is not safe in more.
///
/// Programs that are already built depend on the layout of these types and on the signatures. So a
/// released struct gets no new member, and a released function no new argument or overload.

#include <array>
#include <complex>
#include <cstddef>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

namespace helicheck::v1 {

/// Bad input: where the program would exit with status 2.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The quantity asked for is infinite.
class PoleError : public Error {
 public:
  using Error::Error;
};

/// No tree diagram leads to the process.
class NoDiagramError : public Error {
 public:
  using Error::Error;
};

/// The input is valid, but beyond a method or a limit.
class UnsupportedError : public Error {
 public:
  using Error::Error;
};

/// E, px, py, pz of each leg in the order written, all with positive energy.
using Momenta = std::vector<std::array<double, 4>>;
/// The same as decimals or fractions: "0.1", "1/3".
using ExactMomenta = std::vector<std::array<std::string, 4>>;

enum class Method : unsigned char { currents, traces, blocks, ginac };

struct Check {
  enum class Status : unsigned char { pass, fail, skip };
  std::string name;
  Status status = Status::skip;
  /// Of agreement, where numbers were compared.
  std::optional<double> digits;
  std::string detail;
};

struct Report {
  /// Nothing failed, and something was checked.
  bool passed = false;
  std::vector<Check> checks;
  /// Changes to the model that would mend the failures, likeliest first.
  std::vector<std::string> suspects;
};

/// What `helicheck check` finds in a whole model.
struct ModelReport {
  enum class Verdict : unsigned char { sound, faulty, incomplete };
  /// An amplitude that grows faster than unitarity allows: by which power of the energy, and near
  /// which energy it reaches the bound.
  struct Growth {
    std::string process;
    int power = 0;
    double scale = 0;
    std::string cause;
  };

  Verdict verdict = Verdict::incomplete;
  bool unitary = false;
  std::vector<Growth> growth;
  /// Counts of vertices.
  int vertices = 0;
  int evaluated = 0;
  int constrained = 0;
  Report report;
  /// For the verdict, as a clause.
  std::string reason;
  /// What the verdict does not cover, and which inputs the check changed.
  std::vector<std::string> notes;
};

/// As the flags of `helicheck check`.
struct CheckFlags {
  bool full = false;
  int digits = 50;
  unsigned long seed = 1;
  /// More than one are forked processes.
  int jobs = 1;
};

class Model {
 public:
  /// Names and exact values, as for --set: {"alpha", "1/128"}.
  using Settings = std::vector<std::pair<std::string, std::string>>;
  enum class Gauge : unsigned char { unitary, feynman };
  enum class WidthScheme : unsigned char { s_channel, all_lines, complex_mass };

  struct Particle {
    std::string name;
    std::string antiparticle;
    int pdg = 0;
    double spin = 0;
    int colour = 1;
    double charge = 0;
    double mass = 0;
    double width = 0;
  };

  /// A number as a double, and as a decimal with the correct digits that were asked for.
  struct Number {
    double value = 0;
    std::string text;
  };

  struct Widths {
    struct Channel {
      std::string products;
      Number width;
      Number branching;
      /// Empty where there is none.
      std::string formula;
    };
    /// The widest first.
    std::vector<Channel> channels;
    Number total;
    /// Three-body channels allow only 7, which are not proved.
    int digits = 0;
    std::vector<std::string> warnings;
  };

  /// `name` is "sm", "rs", "add" or the path of a UFO or a Lagrangian; `card` the path of a
  /// param_card.dat.
  explicit Model(const std::string& name, const Settings& settings = {},
                 const std::string& card = "");
  Model(const std::string& name, const Settings& settings, const std::string& card, Gauge gauge,
        WidthScheme width_scheme = WidthScheme::s_channel);

  /// With the antiparticles.
  std::vector<Particle> particles() const;
  /// The names of the parameters that can be set, and of the others.
  std::vector<std::string> inputs() const;
  std::vector<std::string> derived() const;
  /// The real part of an input or derived parameter.
  double parameter(const std::string& name) const;
  std::complex<double> complex_parameter(const std::string& name) const;
  std::vector<std::string> warnings() const;

  /// As `helicheck width`.
  Widths widths(const std::string& particle, bool three_body = false, int digits = 17) const;

  /// As `helicheck check`.
  Report check() const;
  /// The same with the verdict, and as with --strict and --time-limit.
  ModelReport examine(bool strict = false, std::optional<double> time_limit = {},
                      const CheckFlags& flags = {}) const;
  /// As `helicheck check --reference`.
  Report check_reference(const std::string& path) const;

 private:
  friend class Process;
  struct State;
  std::shared_ptr<const State> state_;
};

/// Of momenta that were given.
struct Survey {
  /// The largest change of a component on the way to the mass shell, over the total energy.
  double move = 0;
  double highest_sqrts = 0;
};

class Process {
 public:
  /// As `helicheck diagrams` lists it.
  struct Diagram {
    struct Propagator {
      std::string particle;
      bool t_channel = false;
      /// Those that give it its momentum, counted from 1.
      std::vector<int> legs;
    };
    struct Vertex {
      std::string name;
      /// All incoming.
      std::vector<std::string> particles;
    };
    int number = 0;
    std::map<std::string, int> orders;
    std::vector<Propagator> propagators;
    std::vector<Vertex> vertices;
  };

  struct Derivation {
    struct Comparison {
      bool identical = false;
      /// Else it was compared with |M|^2.
      bool of_width = false;
      /// "identical", "derived/given = 2" or "derived - given = ..."
      std::string summary;
    };
    std::string me2;
    /// Of a two-body decay.
    std::optional<std::string> width;
    /// "x1 = ...", in the order of their use, if `me2` is too large to multiply out.
    std::vector<std::string> subexpressions;
    /// A line for each other name that is not an input parameter.
    std::vector<std::string> definitions;
    std::vector<std::string> notes;
    std::optional<Comparison> comparison;
    /// A whole file for each value of --format.
    std::map<std::string, std::string> code;
  };

  enum class Integrator : unsigned char { automatic, quadrature, monte_carlo };

  /// As the flags of `helicheck xsec`.
  struct Integration {
    /// "pt(3) > 20"
    std::vector<std::string> cuts;
    /// "cos(3):20:-1:1"
    std::vector<std::string> histograms;
    /// None, or one for each incoming particle.
    std::vector<std::optional<double>> polarisation;
    double rtol = 0.002;
    Integrator integrator = Integrator::automatic;
    unsigned long seed = 1;
    /// More than one are forked processes.
    int jobs = 1;
  };

  /// In pb, or in GeV for a decay.
  struct Integral {
    struct Histogram {
      std::string observable;
      std::vector<double> edges;
      /// The integral over each bin.
      std::vector<double> values;
      std::vector<double> errors;
      double underflow = 0;
      double overflow = 0;
    };
    double value = 0;
    /// One standard deviation by Monte Carlo; a bound by quadrature.
    double error = 0;
    Integrator integrator = Integrator::quadrature;
    std::vector<Histogram> histograms;
    std::vector<std::string> notes;
    std::vector<std::string> warnings;
  };

  /// `text` is as in "e+ e- > a grav".
  Process(const Model& model, const std::string& text);
  /// The subprocesses of a text with multiparticles, such as "p p > t t~".
  static std::vector<Process> expand(const Model& model, const std::string& text);

  std::string text() const;
  /// The names of the incoming particles, then of the outgoing ones.
  std::vector<std::string> legs() const;
  int incoming() const;
  /// Conventions of |M|^2 that one may not expect, such as the average over a neutrino.
  std::vector<std::string> notes() const;

  std::vector<Diagram> diagrams() const;
  /// One page of drawings, and a LaTeX document.
  std::string diagrams_svg() const;
  std::string diagrams_tikz() const;
  /// The process with only the diagrams of these numbers, as with --diagrams.
  Process with_diagrams(const std::vector<int>& numbers) const;

  Survey survey(const ExactMomenta& momenta) const;
  /// Of a move beyond the rounding of double, and of an energy beyond the range of the model.
  std::vector<std::string> warnings(const Survey& survey) const;

  /// The points of `helicheck eval --points`, from index 0. A decay does not read `sqrts`.
  Momenta random_point(double sqrts, unsigned long seed, unsigned long index) const;
  /// So many of them from index `first`, computed in double, into an array (count, legs, 4).
  void random_points(double sqrts, unsigned long seed, std::size_t first, std::size_t count,
                     double* momenta) const;

  /// As `helicheck derive`. A large one has a line for each subexpression first.
  std::string formula() const;
  /// Whether `other` is identically |M|^2.
  bool has_formula(const std::string& other) const;
  /// All that `helicheck derive` gives, as with --against and --widths.
  Derivation derive(const std::optional<std::string>& against = {}, bool with_widths = false) const;

  /// As `helicheck xsec`. A decay does not read `sqrts`.
  Integral xsec(double sqrts) const;
  Integral xsec(double sqrts, const Integration& integration) const;

  /// As `helicheck check PROCESS`.
  Report check() const;
  /// The same, as with --sqrts and other flags.
  Report examine(std::optional<double> sqrts, const CheckFlags& flags = {}) const;

  /// One check for each of `points` random points: does `me2` agree with the true value within the
  /// relative tolerance? A constant ratio is named among the suspects.
  Report compare(const std::function<double(const Momenta&)>& me2, double sqrts,
                 double rtol = 1e-10, int points = 100) const;

 private:
  friend class Amplitude;
  friend class FastAmplitude;
  friend class HelicityAmplitudes;
  struct State;
  explicit Process(std::shared_ptr<const State> state);
  std::shared_ptr<const State> state_;
};

/// |M|^2 by one route. Momenta are first moved to the nearest on-shell, conserved point.
class Amplitude {
 public:
  explicit Amplitude(const Process& process, Method method = Method::currents);

  /// The true value, rounded to double.
  double me2(const Momenta& momenta) const;
  /// A decimal with so many correct digits.
  std::string me2(const Momenta& momenta, int digits) const;
  std::string exact_me2(const ExactMomenta& momenta, int digits) const;

 private:
  struct State;
  std::shared_ptr<const State> state_;
};

/// |M|^2 in unverified double, for many points at once in the lanes of the vector unit. Momenta are
/// moved as for an Amplitude.
class FastAmplitude {
 public:
  explicit FastAmplitude(const Process& process);

  /// From an array (count, legs, 4) into one of `count` values. Messages number the points from
  /// `first` + 1.
  Survey me2(const double* momenta, std::size_t count, double* values, std::size_t first = 0) const;

 private:
  struct State;
  std::shared_ptr<const State> state_;
};

/// The complex amplitudes of `helicheck eval --amplitudes`. Momenta are moved as for an Amplitude.
///
/// A list of amplitudes runs fastest through flows(), then through helicities(). It has the whole
/// amplitude, and then with `by_diagram` that of each diagram.
class HelicityAmplitudes {
 public:
  explicit HelicityAmplitudes(const Process& process, bool by_diagram = false);

  /// Of each leg, in each state.
  std::vector<std::vector<double>> helicities() const;
  std::vector<std::string> flows() const;
  /// C[f][g] is the colour sum of conj(flow f) times flow g.
  std::vector<std::vector<double>> colour_matrix() const;
  /// |M|^2 is this times the sum of conj(M_f) C[f][g] M_g over flows and helicities.
  double average() const;
  /// Their numbers in `helicheck diagrams`; none unless `by_diagram`.
  std::vector<int> diagrams() const;

  /// In unverified double.
  std::vector<std::complex<double>> values(const Momenta& momenta) const;
  /// Real and imaginary parts, as decimals with so many correct digits.
  std::vector<std::array<std::string, 2>> exact_values(const ExactMomenta& momenta,
                                                       int digits) const;

 private:
  struct State;
  std::shared_ptr<const State> state_;
};

/// In this thread, `check` will be called some twenty times a second while a model is loaded or a
/// process is set up. An exception from it stops that, and leaves all objects fit for use. It must
/// not be an Error.
void set_interrupt_check(std::function<void()> check);

std::string version();

}  // namespace helicheck::v1
