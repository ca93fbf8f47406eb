#pragma once

#include <vector>

#include "model/diagrams.h"

/// What a process asks of its diagrams, judged on each diagram as a whole.
namespace helicheck {

/// If not, DiagramFilter::apply() drops no diagram.
bool judges_whole_diagrams(const Process& process);

class DiagramFilter {
 public:
  /// All three must outlive it.
  DiagramFilter(const Model& model, const std::vector<Vertex>& vertices, const Process& process);

  /// Whether a diagram may have this internal line. It brings `particle` from `legs` to the others.
  bool allows_line(LegSet legs, int particle) const;

  /// Of diagrams with allowed lines, drops those that are not asked for, and groups the others.
  void apply(Diagrams& diagrams) const;

 private:
  /// An internal line as seen from the first leg.
  struct Line {
    LegSet beyond;
    int particle;
  };
  /// What one part of the process has in a diagram.
  struct Content {
    std::vector<int> vertices;
    std::vector<int> s_channels;
    bool has_parent_line = false;
  };

  Line line_of(LegSet legs, int particle) const;
  /// The position of the decay whose parent this line is; else 0.
  int decay_along(const Line& line) const;
  /// The parts that a vertex or a line counts in: the whole, and its place in a chain.
  std::vector<int> parts_around(LegSet legs) const;
  std::vector<Content> contents(const Diagrams& diagrams, const Diagram& diagram) const;
  int power_in(const Content& content, const std::string& order) const;
  bool fits(const ProcessPart& part, const Content& content) const;
  bool is_chosen(const Diagrams& diagrams, const Diagram& diagram) const;
  bool interfere(const std::vector<int>& powers, const std::vector<int>& others) const;

  const Model& model_;
  const std::vector<Vertex>& vertices_;
  const Process& process_;
  std::vector<ProcessPart> parts_;
  std::set<std::set<PlacedVertex>> chosen_;
};

}  // namespace helicheck
