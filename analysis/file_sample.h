#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <vector>

#include "analysis/routes.h"
#include "analysis/sample.h"
#include "analysis/stored_points.h"
#include "model/momenta/event_selection.h"
#include "numeric/kinematics/shell_test.h"

namespace helicheck {

/// What a momenta file holds.
struct SampleFile {
  struct Subprocess {
    Process process;
    Kinematics kinematics;
    ShellTest shell;
    /// Of its points, which may be none.
    std::size_t count = 0;
    double highest_sqrts = 0;
    Momenta<double> first_point = {};
  };

  StoredPoints points;
  /// FilePoint::process is a position here.
  std::vector<Subprocess> subprocesses = {};
  /// With those that are skipped; 0 unless it is a Les Houches file.
  std::size_t events = 0;
  std::vector<SkippedEvents> skipped = {};
  std::vector<std::string> warnings = {};
  std::vector<std::string> notes = {};
};

/// Whether it can be read only once.
bool is_pipe(const std::string& path);

/// The points of a momenta file that belong to one of `processes`. With no process, each event of a
/// Les Houches file is of its own. Of several processes, one that `method` refuses has its events
/// skipped.
///
/// Sample::point needs Numbers::exact_too. With `take_part` the points are not kept: it gets them
/// in parts of a few MiB as they are read, and the result only counts and describes them.
Sample sample_from_file(const Model& model, const std::vector<Process>& processes,
                        const std::string& path, Method method = Method::currents,
                        Numbers numbers = Numbers::exact_too,
                        const std::function<void(const SampleFile&)>& take_part = {});

}  // namespace helicheck
