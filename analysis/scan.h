#pragma once

#include <string>
#include <vector>

namespace helicheck {

/// The values that sqrts or a parameter takes in turn.
struct Scan {
  std::string name;
  std::vector<std::string> values;

  bool is_energy() const { return name == "sqrts"; }
};

/// Reads NAME=FROM:TO:STEPS, with STEPS values and both ends among them, or NAME=A,B,C.
Scan parse_scan(const std::string& text);

/// One value of each scan, for every combination; the first scan runs fastest.
std::vector<std::vector<std::string>> combinations_of(const std::vector<Scan>& scans);

}  // namespace helicheck
