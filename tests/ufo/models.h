#pragma once

#include <map>
#include <string>

#include "analysis/model_loader.h"
#include "checks/result.h"
#include "tests/support/physics.h"
#include "tests/support/program.h"

namespace helicheck::test {

/// The files of a UFO in a folder of their own, to be edited as a user would.
class ModelFolder {
 public:
  /// Electrons of mass ME and a charged scalar s+ of mass MS, with photons.
  ModelFolder();
  /// The export of a built-in model.
  explicit ModelFolder(const ModelRequest& request);

  std::string path() const { return scratch_.path(); }
  const std::string& text(const std::string& file) { return files_[file]; }

  ModelFolder& write(const std::string& file, const std::string& content);
  ModelFolder& append(const std::string& file, const std::string& more);
  /// `from` must be there.
  ModelFolder& replace(const std::string& file, const std::string& from, const std::string& to);
  /// A vertex X<n> with one coupling of order QED, or of `orders`. A "|" parts several structures
  /// that have this coupling.
  ModelFolder& add_vertex(const std::string& particles, const std::string& spins,
                          const std::string& structure, const std::string& coupling,
                          const std::string& colour = "1", const std::string& orders = "'QED':1");

  Model load(const std::vector<Setting>& settings = {}, const std::string& card = "") const;
  /// The message with which loading fails.
  std::string refusal() const;

 private:
  Scratch scratch_;
  std::map<std::string, std::string> files_;
  int added_ = 0;
};

/// |M|^2 by currents at a seeded point.
double me2_of(const Model& model, const std::string& process, const Rational& sqrts = 1500);

bool any_contains(const std::vector<std::string>& texts, const std::string& piece);

}  // namespace helicheck::test
