#pragma once

#include "model/momenta/given_point.h"

/// The text formats of momenta files. Each reader takes text in lower case.
namespace helicheck {

std::vector<GivenPoint> table_points(std::string_view text, const std::string& name, int legs);

/// What the `check` program of MadGraph's standalone output prints.
std::vector<GivenPoint> madgraph_points(std::string_view text, const std::string& name);

/// The incoming and outgoing particles of each event, put in the order of the process.
std::vector<GivenPoint> les_houches_points(std::string_view text, const std::string& name,
                                           const Model& model, const Process& process);

/// Steps through the lines of a text.
class Lines {
 public:
  Lines(std::string_view text, const std::string& name) : rest_(text), name_(name) {}

  /// Gives false at the end.
  bool next();
  std::string_view line() const { return line_; }
  /// "file:12"
  std::string place() const;
  /// Counts numbers towards the limit of one file.
  void count_values(std::size_t count);

 private:
  std::string_view rest_;
  const std::string& name_;
  std::string_view line_;
  std::size_t number_ = 0;
  std::size_t values_ = 0;
};

}  // namespace helicheck
