#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <vector>

namespace helicheck {

/// Told how many tasks of how many are done.
using Progress = std::function<void(std::size_t, std::size_t)>;

/// Gives the Progress of each stage of a longer work, by its name.
using StageProgress = std::function<Progress(const std::string& stage)>;

/// The results of task(0) ... task(count - 1), whoever computed them: up to `jobs` processes on
/// each rank of the cluster. They are processes because GiNaC and CLN are not safe in threads, so a
/// task can hand back nothing but its result. Of the tasks that throw, the first throws here.
std::vector<std::string> map_tasks(std::size_t count, int jobs,
                                   const std::function<std::string(std::size_t)>& task,
                                   const Progress& progress = {});

/// Splits `count` items into ranges for map_tasks, in a way that does not depend on the workers.
class Chunks {
 public:
  Chunks(std::size_t count, std::size_t smallest);

  std::size_t size() const { return (count_ + length_ - 1) / length_; }
  std::size_t begin(std::size_t chunk) const { return chunk * length_; }
  std::size_t end(std::size_t chunk) const { return std::min(count_, begin(chunk + 1)); }

 private:
  std::size_t count_;
  std::size_t length_;
};

/// From now on Ctrl-C only sets interrupted(), in this process and its workers. A second one ends
/// them.
void catch_interrupts();
bool interrupted();

}  // namespace helicheck
