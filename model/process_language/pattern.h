#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "model/process.h"
#include "model/process_language/vocabulary.h"

/// A process as it is written, before its multiparticles are expanded.
///
///     line  = chain [ "@" number conditions ]
///     chain = part { "," ( part | "(" chain ")" ) }
///     part  = legs ">" [ names { "|" names } ">" ] legs conditions
///     conditions = { order relation number | ( "/" | "$" | "$$" ) names }
namespace helicheck {

struct ProcessPattern {
  struct Leg {
    int particle = 0;
    Polarisation polarisation = {};
    auto operator<=>(const Leg&) const = default;
  };
  /// "QED^2<=-2": the bound is the second lowest power that the process has.
  struct RankedOrder {
    std::string name;
    std::string relation;
    /// 0 for the lowest.
    int rank = 0;
  };

  /// The choices for each leg.
  std::vector<std::vector<Leg>> legs;
  int incoming = 0;
  ProcessPart conditions;
  std::optional<RankedOrder> ranked_order;
  std::vector<ProcessPattern> decays;

  /// Of a decay: whether it is one of this particle.
  bool starts_with(int particle) const;
};

struct ProcessLine {
  ProcessPattern core;
  /// What follows "@1" in a decay chain, and holds for all of it.
  ProcessPart overall;
  bool has_multiparticle_leg = false;
};

ProcessLine parse_process_line(const Model& model, const Vocabulary& vocabulary,
                               std::string_view text, const std::string& place);

/// Narrows `range` by one of = <= < == > >=, of which the first two are the same.
void narrow(OrderRange& range, const std::string& relation, int value);

}  // namespace helicheck
