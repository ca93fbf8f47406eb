#pragma once

#include <functional>
#include <map>
#include <set>
#include <string>

#include "model/lagrangian/theory.h"

namespace helicheck::lag {

/// Reads the statements `input` and `parameter`, in any order, and formulas in their names.
class ParameterReader {
 public:
  /// The theory has its abbreviations already. Both arguments must outlive the reader.
  ParameterReader(Theory& theory, const std::vector<Statement>& statements);

  /// Says that a parameter is the mass or the width of a particle, which gives it a card entry.
  void assign(const Word& name, const std::string& block, int pdg);
  /// Adds all parameters to the model, each after those that it uses.
  void add_to_model();

  Expr formula(const Node& node);
  Rational number(const Node& node);
  int integer(const Node& node);

 private:
  struct Element {
    const Statement* statement;
    const Node* value;
    std::vector<int> position;
  };

  void declare(const Statement& statement);
  Expr unlocated_formula(const Node& node);
  Expr reference(const Node& node);
  Expr call(const Node& node);
  void add(const std::string& name, int depth);
  void make_input(Parameter& parameter, const Element& element, const Attribute* card);

  Theory& theory_;
  std::vector<std::string> order_;
  std::map<std::string, Element> elements_;
  std::map<std::string, std::pair<std::string, int>> particle_entries_;
  std::map<std::string, std::string> taken_entries_;
  std::set<std::string> under_way_;
  int unlisted_inputs_ = 0;
  int depth_ = 0;
  std::size_t nodes_ = 0;
};

/// The block of the inputs for which a file gives no card entry.
inline constexpr std::string_view unlisted_block = "LAGRANGIAN";

/// The value of eV, keV, MeV, GeV or TeV, in GeV.
std::optional<Rational> unit_named(std::string_view name);

}  // namespace helicheck::lag
