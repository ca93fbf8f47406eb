#pragma once

#include <stdexcept>
#include <string>
#include <vector>

namespace helicheck {

/// Another rank has ended, as one does that cannot read an input file.
class RankLost : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Joins the ranks that mpirun started, for the life of the object. Without mpirun, or in a build
/// without MPI, the cluster is this process alone.
class Cluster {
 public:
  Cluster();
  ~Cluster();
  Cluster(const Cluster&) = delete;
  Cluster& operator=(const Cluster&) = delete;

  static int rank();
  static int size();
  /// The message of every rank, in their order. All ranks must call it.
  static std::vector<std::string> exchange(const std::string& message);
  /// Ends the part of this rank. Those that still call exchange() get a RankLost with the `cause`,
  /// and so do not wait for ever.
  static void leave(const std::string& cause);
};

}  // namespace helicheck
