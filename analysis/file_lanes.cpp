#include "analysis/file_lanes.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "base/parallel/packet.h"

namespace helicheck {
namespace {

struct LaneTally {
  std::size_t count = 0;
  double least = std::numeric_limits<double>::infinity();
  double most = -std::numeric_limits<double>::infinity();
  double sum = 0;
  double move = 0;

  void add(const LaneTally& part) {
    *this = {count + part.count, std::min(least, part.least), std::max(most, part.most),
             sum + part.sum, std::max(move, part.move)};
  }

  Summary summary() const {
    if (count == 0) return {};
    if (!std::isfinite(sum)) throw_not_finite("");
    const WorkingPrecision precision(2 * digits_of_double);
    return {{least}, {Mp(sum) / count}, {most}, move};
  }
};

}  // namespace

void FileLanes::prepare(const SampleFile& file) {
  evaluators_.resize(file.subprocesses.size());
  for (std::size_t i = 0; i < evaluators_.size(); ++i) {
    const SampleFile::Subprocess& subprocess = file.subprocesses[i];
    if (subprocess.count > 0 && !evaluators_[i])
      evaluators_[i].emplace(model_, subprocess.process).prepare_for(subprocess.first_point);
  }
}

void FileLanes::evaluate(const SampleFile& file, std::size_t begin, std::size_t end,
                         const std::function<void(const Value&)>& visit) const {
  struct Group {
    Momenta<double> momenta;
    std::vector<std::size_t> indices;
    std::vector<DoubleEvaluator::Result> results;
    std::size_t visited = 0;
  };
  std::vector<Group> groups(evaluators_.size());
  std::vector<Value> values;
  values.reserve(end - begin);
  file.points.for_each(begin, end, [&](const FilePoint& point) {
    Group& group = groups[point.process];
    group.momenta.insert(group.momenta.end(), point.momenta.begin(), point.momenta.end());
    group.indices.push_back(begin + values.size());
    values.push_back({point.process, point.event, {}, 0, point.move});
  });
  for (std::size_t process = 0; process < groups.size(); ++process) {
    Group& group = groups[process];
    if (group.indices.empty()) continue;
    group.results.resize(group.indices.size());
    evaluators_[process]->evaluate(group.momenta, group.results, [&](std::size_t i) {
      return file.points.at(group.indices[i]).place(file.points.file());
    });
  }
  for (Value& value : values) {
    Group& group = groups[value.process];
    const std::size_t legs = group.momenta.size() / group.results.size();
    const std::size_t i = group.visited++;
    value.momenta = std::span(group.momenta).subspan(i * legs, legs);
    value.me2 = group.results[i].me2;
    value.move = std::max(value.move, group.results[i].move);
    visit(value);
  }
}

SummarisedFile summarise_file(const Model& model, const std::vector<Process>& processes,
                              const std::string& path, int jobs,
                              const std::function<void(std::size_t)>& progress) {
  FileLanes lanes(model);
  std::vector<LaneTally> tallies;
  std::size_t done = 0;
  const auto take_part = [&](const SampleFile& file) {
    lanes.prepare(file);
    tallies.resize(file.subprocesses.size());
    const Chunks chunks(file.points.size(), FileLanes::least_chunk);
    const auto task = [&](std::size_t chunk) {
      std::vector<LaneTally> part(tallies.size());
      lanes.evaluate(file, chunks.begin(chunk), chunks.end(chunk),
                     [&](const FileLanes::Value& value) {
                       part[value.process].add({1, value.me2, value.me2, value.me2, value.move});
                     });
      return Packet().put(part).take();
    };
    for (const std::string& answer : map_tasks(chunks.size(), jobs, task)) {
      std::vector<LaneTally> part;
      PacketReader(answer).get(part);
      for (std::size_t i = 0; i < part.size(); ++i) tallies[i].add(part[i]);
    }
    done += file.points.size();
    if (progress) progress(done);
  };
  SummarisedFile result{
      sample_from_file(model, processes, path, Method::currents, Numbers::doubles, take_part), {}};
  LaneTally total;
  for (const LaneTally& tally : tallies) {
    total.add(tally);
    result.summaries.by_subprocess.push_back(tally.summary());
  }
  result.summaries.total = total.summary();
  return result;
}

}  // namespace helicheck
