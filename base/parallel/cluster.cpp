#include "base/parallel/cluster.h"

#include <cstdlib>

#include "base/error.h"
#include "mpi_config.h"

#ifdef HELICHECK_MPI
#define OMPI_SKIP_MPICXX
#include <mpi.h>

#include <numeric>
#endif

namespace helicheck {
namespace {

int own_rank = 0;
int ranks = 1;

/// Starting MPI takes a good part of a second, so a run that is alone does without it.
bool has_other_ranks() {
  const char* size = std::getenv("OMPI_COMM_WORLD_SIZE");
  return size != nullptr && std::string_view(size) != "1";
}

}  // namespace

int Cluster::rank() { return own_rank; }
int Cluster::size() { return ranks; }

#ifdef HELICHECK_MPI

Cluster::Cluster() {
  if (!has_other_ranks()) return;
  MPI_Init(nullptr, nullptr);
  MPI_Comm_rank(MPI_COMM_WORLD, &own_rank);
  MPI_Comm_size(MPI_COMM_WORLD, &ranks);
}

Cluster::~Cluster() {
  if (ranks > 1) MPI_Finalize();
}

std::vector<std::string> Cluster::exchange(std::string message) {
  if (ranks == 1) return {std::move(message)};
  const int length = static_cast<int>(message.size());
  std::vector<int> lengths(ranks);
  MPI_Allgather(&length, 1, MPI_INT, lengths.data(), 1, MPI_INT, MPI_COMM_WORLD);
  std::vector<int> starts(ranks);
  std::exclusive_scan(lengths.begin(), lengths.end(), starts.begin(), 0);
  std::string all(starts.back() + lengths.back(), '\0');
  MPI_Allgatherv(message.data(), length, MPI_CHAR, all.data(), lengths.data(), starts.data(),
                 MPI_CHAR, MPI_COMM_WORLD);
  std::vector<std::string> messages(ranks);
  for (int rank = 0; rank < ranks; ++rank) messages[rank] = all.substr(starts[rank], lengths[rank]);
  return messages;
}

#else

Cluster::Cluster() {
  if (has_other_ranks()) {
    throw InputError(
        "this build has no MPI, so each rank would do all the work: configure it with "
        "-Dmpi=enabled");
  }
}

Cluster::~Cluster() = default;

std::vector<std::string> Cluster::exchange(std::string message) { return {std::move(message)}; }

#endif

}  // namespace helicheck
