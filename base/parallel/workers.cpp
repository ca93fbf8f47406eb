#include "base/parallel/workers.h"

#include <poll.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <csignal>
#include <cstdint>
#include <ctime>
#include <utility>

#include "base/error.h"
#include "base/parallel/cluster.h"
#include "base/parallel/packet.h"

namespace helicheck {
namespace {

using Task = std::function<std::string(std::size_t)>;

enum class Ending : std::uint8_t {
  lost,
  done,
  input_error,
  unsupported,
  no_diagram,
  pole,
  no_memory,
  fault
};

struct Outcome {
  Ending ending = Ending::lost;
  /// The result, or the message of the error.
  std::string bytes;
};

Outcome attempt(const Task& task, std::size_t index) {
  try {
    return {Ending::done, task(index)};
  } catch (const Unsupported& error) {
    return {Ending::unsupported, error.what()};
  } catch (const NoDiagram& error) {
    return {Ending::no_diagram, error.what()};
  } catch (const PoleError& error) {
    return {Ending::pole, error.what()};
  } catch (const InputError& error) {
    return {Ending::input_error, error.what()};
  } catch (const std::bad_alloc&) {
    return {Ending::no_memory, ""};
  } catch (const std::exception& error) {
    return {Ending::fault, error.what()};
  }
}

std::string result_of(Outcome outcome) {
  switch (outcome.ending) {
    case Ending::done:
      return std::move(outcome.bytes);
    case Ending::unsupported:
      throw Unsupported(outcome.bytes);
    case Ending::no_diagram:
      throw NoDiagram(outcome.bytes);
    case Ending::pole:
      throw PoleError(outcome.bytes);
    case Ending::input_error:
      throw InputError(outcome.bytes);
    case Ending::no_memory:
      throw std::bad_alloc();
    case Ending::fault:
      throw std::runtime_error(outcome.bytes);
    case Ending::lost:
      break;
  }
  throw std::runtime_error("a worker process died");
}

/// A counter that forked processes have in common.
class SharedCounter {
 public:
  SharedCounter()
      : memory_(mmap(nullptr, sizeof(Counter), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS,
                     -1, 0)) {
    if (memory_ == MAP_FAILED) throw std::bad_alloc();
    new (memory_) Counter(0);
  }
  ~SharedCounter() { munmap(memory_, sizeof(Counter)); }
  SharedCounter(const SharedCounter&) = delete;
  SharedCounter& operator=(const SharedCounter&) = delete;

  std::atomic<std::size_t>* operator->() const { return static_cast<Counter*>(memory_); }

 private:
  using Counter = std::atomic<std::size_t>;
  void* memory_;
};

/// The tasks of this rank, and where their outcomes go.
struct Share {
  std::vector<std::size_t> indices;
  const Task& task;
  std::function<void(std::size_t, Outcome)> report;
};

[[noreturn]] void work(const Share& share, const SharedCounter& next, int pipe) {
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  for (std::size_t i = 0; (i = next->fetch_add(1)) < share.indices.size();) {
    const Outcome outcome = attempt(share.task, share.indices[i]);
    // All earlier tasks are under way, so the first error is still found.
    if (outcome.ending != Ending::done) next->store(share.indices.size());
    const std::string message =
        Packet()
            .put(Packet().put(share.indices[i]).put(outcome.ending).put(outcome.bytes).take())
            .take();
    for (std::size_t sent = 0; sent < message.size();) {
      const ssize_t count = write(pipe, message.data() + sent, message.size() - sent);
      if (count < 0 && errno != EINTR) _exit(1);
      sent += std::max<ssize_t>(count, 0);
    }
  }
  _exit(0);
}

/// Reports the whole messages at the front of `received`, and takes them off.
void deliver(const Share& share, std::string& received) {
  for (std::size_t length = 0; received.size() >= sizeof length;
       received.erase(0, sizeof length + length)) {
    PacketReader reader(received);
    reader.get(length);
    if (received.size() < sizeof length + length) return;
    std::size_t index = 0;
    Outcome outcome;
    reader.get(index).get(outcome.ending).get(outcome.bytes);
    share.report(index, std::move(outcome));
  }
}

/// Gives false if no process could be started.
bool run_in_processes(const Share& share, std::size_t jobs) {
  const SharedCounter next;
  std::vector<pid_t> workers;
  std::vector<pollfd> pipes;
  for (std::array<int, 2> ends{}; workers.size() < jobs && pipe(ends.data()) == 0;) {
    const pid_t worker = fork();
    if (worker == 0) work(share, next, ends[1]);
    close(ends[1]);
    if (worker < 0) {
      close(ends[0]);
      break;
    }
    workers.push_back(worker);
    pipes.push_back({ends[0], POLLIN, 0});
  }
  std::vector<std::string> received(pipes.size());
  std::array<char, 1 << 16> block{};
  for (std::size_t open = pipes.size(); open > 0;) {
    if (poll(pipes.data(), pipes.size(), -1) < 0) continue;
    for (std::size_t i = 0; i < pipes.size(); ++i) {
      if (pipes[i].revents == 0) continue;
      const ssize_t count = read(pipes[i].fd, block.data(), block.size());
      if (count > 0) {
        deliver(share, received[i].append(block.data(), count));
      } else if (count == 0 || errno != EINTR) {
        close(std::exchange(pipes[i].fd, -1));
        --open;
      }
    }
  }
  for (const pid_t worker : workers) {
    while (waitpid(worker, nullptr, 0) < 0 && errno == EINTR) continue;
  }
  return !workers.empty();
}

void exchange_with_other_ranks(std::vector<Outcome>& outcomes,
                               const std::vector<std::size_t>& own) {
  Packet packet;
  for (const std::size_t index : own)
    packet.put(index).put(outcomes[index].ending).put(outcomes[index].bytes);
  for (const std::string& message : Cluster::exchange(packet.take())) {
    for (PacketReader reader(message); !reader.done();) {
      std::size_t index = 0;
      reader.get(index);
      reader.get(outcomes[index].ending).get(outcomes[index].bytes);
    }
  }
}

/// The time of the first interrupt in milliseconds, or 0.
const SharedCounter* interrupts = nullptr;

/// One Ctrl-C can arrive twice, by process and by group, so only a later one ends the process.
void on_interrupt(int number) {
  timespec now{};
  clock_gettime(CLOCK_MONOTONIC, &now);
  const auto milliseconds =
      static_cast<std::size_t>(now.tv_sec * 1000 + now.tv_nsec / 1'000'000 + 1);
  std::size_t first = 0;
  if ((*interrupts)->compare_exchange_strong(first, milliseconds) || milliseconds < first + 1000)
    return;
  std::signal(number, SIG_DFL);
  std::raise(number);
}

/// Tasks may map tasks of their own, which then stay in their process.
thread_local bool inside_task = false;

}  // namespace

std::vector<std::string> map_tasks(std::size_t count, int jobs, const Task& task,
                                   const Progress& progress) {
  std::vector<std::string> results;
  if (inside_task) {
    for (std::size_t index = 0; index < count; ++index) results.push_back(task(index));
    return results;
  }
  std::vector<Outcome> outcomes(count);
  std::size_t done = 0;
  const Task marked = [&](std::size_t index) {
    struct Mark {
      Mark() { inside_task = true; }
      ~Mark() { inside_task = false; }
    } const mark;
    return task(index);
  };
  Share share{{}, marked, {}};
  for (std::size_t index = Cluster::rank(); index < count; index += Cluster::size())
    share.indices.push_back(index);
  share.report = [&](std::size_t index, Outcome outcome) {
    outcomes[index] = std::move(outcome);
    if (progress) progress(++done, share.indices.size());
  };
  const std::size_t workers = std::min<std::size_t>(jobs, share.indices.size());
  if (workers < 2 || !run_in_processes(share, workers)) {
    for (const std::size_t index : share.indices) {
      share.report(index, attempt(marked, index));
      if (outcomes[index].ending != Ending::done) break;
    }
  }
  if (Cluster::size() > 1) exchange_with_other_ranks(outcomes, share.indices);
  results.reserve(count);
  for (Outcome& outcome : outcomes) results.push_back(result_of(std::move(outcome)));
  return results;
}

Chunks::Chunks(std::size_t count, std::size_t smallest) : count_(count) {
  constexpr std::size_t most_chunks = 256;
  length_ = smallest * std::max<std::size_t>(
                           1, (count + smallest * most_chunks - 1) / (smallest * most_chunks));
}

void catch_interrupts() {
  static const SharedCounter counter;
  interrupts = &counter;
  struct sigaction action{};
  action.sa_handler = on_interrupt;
  action.sa_flags = SA_RESTART;
  sigaction(SIGINT, &action, nullptr);
}

bool interrupted() { return interrupts != nullptr && (*interrupts)->load() != 0; }

}  // namespace helicheck
