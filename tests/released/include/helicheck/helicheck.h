#pragma once

/// The interface of the helicheck library. docs/library.md introduces it.
///
/// Processes, parameters and |M|^2 are as on the command line, in GeV. Objects are cheap to copy.
/// Calls of Amplitude::me2 may run in several threads at once; all else belongs in one thread,
/// because GiNaC is not safe in more.

#include <array>
#include <functional>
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

/// E, px, py, pz of each leg in the order written, all with positive energy.
using Momenta = std::vector<std::array<double, 4>>;

enum class Method : unsigned char { currents, traces, blocks };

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

class Model {
 public:
  /// Names and exact values, as for --set: {"alpha", "1/128"}.
  using Settings = std::vector<std::pair<std::string, std::string>>;

  /// `name` is "sm", "rs", "add" or the path of a UFO; `card` the path of a param_card.dat.
  explicit Model(const std::string& name, const Settings& settings = {},
                 const std::string& card = "");

  /// The real part of an input or derived parameter.
  double parameter(const std::string& name) const;
  std::vector<std::string> warnings() const;

  /// As `helicheck check`.
  Report check() const;
  /// As `helicheck check --reference`.
  Report check_reference(const std::string& path) const;

 private:
  friend class Process;
  struct State;
  std::shared_ptr<const State> state_;
};

class Process {
 public:
  /// `text` is as in "e+ e- > a grav".
  Process(const Model& model, const std::string& text);

  /// The points of `helicheck eval --points`, from index 0. A decay does not read `sqrts`.
  Momenta random_point(double sqrts, unsigned long seed, unsigned long index) const;

  /// As `helicheck derive`.
  std::string formula() const;
  /// Whether `other` is identically |M|^2.
  bool has_formula(const std::string& other) const;

  /// As `helicheck check PROCESS`.
  Report check() const;

  /// One check for each of `points` random points: does `me2` agree with the true value within the
  /// relative tolerance? A constant ratio is named among the suspects.
  Report compare(const std::function<double(const Momenta&)>& me2, double sqrts,
                 double rtol = 1e-10, int points = 100) const;

 private:
  friend class Amplitude;
  struct State;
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

 private:
  struct State;
  std::shared_ptr<const State> state_;
};

std::string version();

}  // namespace helicheck::v1
