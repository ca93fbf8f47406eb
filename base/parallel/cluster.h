#pragma once

#include <string>
#include <vector>

namespace helicheck {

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
  static std::vector<std::string> exchange(std::string message);
};

}  // namespace helicheck
