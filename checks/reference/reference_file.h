#pragma once

#include <string>
#include <variant>
#include <vector>

#include "model/beam_helicity.h"
#include "model/momenta/given_point.h"

namespace helicheck {

/// One published or independently computed result. docs/literature.md describes the format.
struct ReferenceCase {
  struct Points {
    std::vector<GivenPoint> points;
    double rtol;
  };
  struct Formula {
    Expr formula;
    bool is_width;
  };
  struct Width {
    Rational width;
    double rtol;
  };
  struct CrossSection {
    double sigma_pb;
    double error_pb;
    Rational sqrts;
    std::vector<std::string> cuts;
    GivenPolarisations polarisation = {};
  };

  std::string file;
  /// From 1.
  int number = 0;
  std::string source = {};
  ModelRequest model = {};
  std::string process = {};
  std::variant<Points, Formula, Width, CrossSection> claim = {};
  /// PDG codes, which choose among the subprocesses of multiparticles.
  std::vector<std::string> legs = {};

  std::string place() const;
};

std::vector<ReferenceCase> read_reference_file(const std::string& path);
std::vector<ReferenceCase> parse_reference(std::string_view text, const std::string& path);

}  // namespace helicheck
