#include "base/parallel/cluster.h"

#include <cstdlib>
#include <optional>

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
/// Why the ranks no longer talk to each other.
std::optional<std::string> parting;

/// The first letter of a message.
constexpr char stays = '+';
constexpr char leaves = '-';

/// Starting MPI takes a good part of a second, so a run that is alone does without it.
bool has_other_ranks() {
  const char* size = std::getenv("OMPI_COMM_WORLD_SIZE");
  return size != nullptr && std::string_view(size) != "1";
}

#ifdef HELICHECK_MPI

void join_ranks() {
  MPI_Init(nullptr, nullptr);
  MPI_Comm_rank(MPI_COMM_WORLD, &own_rank);
  MPI_Comm_size(MPI_COMM_WORLD, &ranks);
}

void part_from_ranks() { MPI_Finalize(); }

std::vector<std::string> messages_of_ranks(const std::string& message) {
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

void join_ranks() {
  throw InputError(
      "this build has no MPI, so each rank would do all the work: configure it with "
      "-Dmpi=enabled");
}

void part_from_ranks() {}

std::vector<std::string> messages_of_ranks(const std::string& message) { return {message}; }

#endif

}  // namespace

int Cluster::rank() { return own_rank; }
int Cluster::size() { return ranks; }

Cluster::Cluster() {
  if (has_other_ranks()) join_ranks();
}

Cluster::~Cluster() {
  if (ranks == 1) return;
  leave("it ended before the others");
  part_from_ranks();
}

std::vector<std::string> Cluster::exchange(const std::string& message) {
  if (ranks == 1) return {message};
  if (parting) throw RankLost(*parting);
  std::vector<std::string> messages = messages_of_ranks(stays + message);
  for (int rank = 0; rank < ranks; ++rank) {
    const bool has_left = messages[rank].starts_with(leaves);
    messages[rank].erase(0, 1);
    if (!has_left) continue;
    parting = "rank " + std::to_string(rank) + ": " + messages[rank];
    throw RankLost(*parting);
  }
  return messages;
}

void Cluster::leave(const std::string& cause) {
  if (ranks == 1 || parting) return;
  parting = cause;
  messages_of_ranks(leaves + cause);
}

}  // namespace helicheck
