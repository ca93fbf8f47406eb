#include "analysis/file_sample.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <map>

#include "base/error.h"
#include "base/parallel/cluster.h"
#include "base/text.h"
#include "model/momenta/momenta_file.h"
#include "numeric/kinematics/shower_masses.h"

namespace helicheck {
namespace {

/// Gives the light legs of events the masses of the model, and remembers what it did.
class ShowerMassRemover {
 public:
  ShowerMassRemover(const Model& model, const std::string& file) : model_(model), file_(file) {}

  void remove(FilePoint& point, const Process& process, const ShellTest& shell) {
    const std::vector<double>& masses = shell.masses();
    stated_ = masses;
    for (std::size_t leg = 0; leg < point.masses.size(); ++leg) {
      const int particle = process.particles[leg];
      if (!is_light(model_.particles[particle], masses[leg]) ||
          !is_shower_mass(point.masses[leg], masses[leg], point.momenta[leg][0])) {
        continue;
      }
      stated_[leg] = std::abs(point.masses[leg]);
      const int named =
          model_.particles[particle].pdg > 0 ? particle : model_.antiparticle(particle);
      Change& change = changes_.try_emplace(named, Change{stated_[leg], masses[leg]}).first->second;
      change.stated = std::max(change.stated, stated_[leg]);
    }
    if (stated_ == masses) return;
    ++events_;
    if (const auto objection = shell.objection<double>(point.momenta, stated_))
      throw InputError(point.place(file_), *objection);
    const auto moved = reshuffled(point.momenta, masses, process.incoming, point.resonances);
    if (!moved) {
      throw InputError(
          point.place(file_),
          "the event has too little energy for the model's masses: --set those of the file");
    }
    point.move = relative_move<double>(point.momenta, *moved, process.incoming);
    point.momenta = *moved;
    for (std::size_t leg = 0; leg < point.exact.momenta.size(); ++leg) {
      for (int mu = 0; mu < 4; ++mu) {
        point.exact.momenta[leg][mu] =
            require_decimal(fmt::format("{}", point.momenta[leg][mu]), point.place(file_));
      }
    }
  }

  std::optional<std::string> note() const {
    if (events_ == 0) return std::nullopt;
    std::vector<std::string> pieces;
    pieces.reserve(changes_.size());
    for (const auto& [particle, change] : changes_) {
      const int digits = std::abs(change.stated - change.mass) < 1e-3 * change.mass ? 9 : 4;
      pieces.push_back(fmt::format("{0} from {1:.{3}g} to {2:.{3}g} GeV",
                                   model_.particles[particle].name, change.stated, change.mass,
                                   digits));
    }
    return fmt::format(
        "in {} {}, light particles with shower masses were moved to the model's mass shell: {}",
        events_, events_ == 1 ? "event" : "events", joined(pieces, ", "));
  }

 private:
  struct Change {
    double stated;
    double mass;
  };

  const Model& model_;
  const std::string& file_;
  std::vector<double> stated_;
  std::map<int, Change> changes_;
  std::size_t events_ = 0;
};

double energy_of_point(const FilePoint& point, const Process& process) {
  const FourVector<double> total =
      process.incoming == 1 ? point.momenta[0] : point.momenta[0] + point.momenta[1];
  return std::sqrt(dot(total, total));
}

/// Under MPI only the first rank can read a pipe, so it passes the text on.
TextBlocks text_for_all_ranks(const std::string& path) {
  if (Cluster::size() == 1 || !is_pipe(path)) return text_blocks_of(path);
  return [own = Cluster::rank() == 0 ? text_blocks_of(path) : TextBlocks()] {
    return Cluster::exchange(own ? own() : "").front();
  };
}

/// Throws what the evaluation would, for a point that is plainly not one of its process.
void require_on_shell(const SampleFile& file, const FilePoint& point) {
  const SampleFile::Subprocess& subprocess = file.subprocesses[point.process];
  const auto objection =
      subprocess.shell.objection<double>(point.momenta, subprocess.shell.masses());
  if (!objection) return;
  const std::string place = point.place(file.points.file());
  if (point.exact.momenta.empty()) throw InputError(place, *objection);
  subprocess.kinematics.nearest(point.exact.momenta, place);
}

void require_stored_points_on_shell(const SampleFile& file) {
  constexpr std::size_t at_once = 4096;
  for (std::size_t first = 0; first < file.points.size(); first += at_once) {
    file.points.for_each(first, std::min(first + at_once, file.points.size()),
                         [&](const FilePoint& point) { require_on_shell(file, point); });
  }
}

}  // namespace

bool is_pipe(const std::string& path) {
  std::error_code ignored;
  return std::filesystem::is_other(path, ignored);
}

Sample sample_from_file(const Model& model, const std::vector<Process>& processes,
                        const std::string& path, Method method, Numbers numbers,
                        const std::function<void(const SampleFile&)>& take_part) {
  const auto file = std::make_shared<SampleFile>(SampleFile{StoredPoints(path)});
  EventSelection selection(
      model, processes, [&](const Process& process) { require_evaluable(method, model, process); });
  ShowerMassRemover shower_masses(model, path);
  Sample sample;
  sample.file = file;
  const auto pass_on = [&] {
    take_part(*file);
    file->points.clear();
  };
  bool is_reading = true;
  const auto take = [&](FilePoint& point) {
    is_reading = false;
    while (file->subprocesses.size() < selection.processes().size()) {
      const Process& process = selection.processes()[file->subprocesses.size()];
      file->subprocesses.push_back(
          {process, Kinematics(model, process), ShellTest(model, process)});
    }
    SampleFile::Subprocess& subprocess = file->subprocesses[point.process];
    if (point.event > 0) shower_masses.remove(point, subprocess.process, subprocess.shell);
    // Exact points take long, so a bad one is not left until its turn.
    if (numbers == Numbers::exact_too) require_on_shell(*file, point);
    if (subprocess.count++ == 0) subprocess.first_point = point.momenta;
    subprocess.highest_sqrts =
        std::max(subprocess.highest_sqrts, energy_of_point(point, subprocess.process));
    sample.sqrts = std::max(sample.sqrts, subprocess.highest_sqrts);
    ++sample.count;
    file->points.add(point);
    if (take_part && file->points.bytes() > Spool::memory_bytes / 8 * 7) pass_on();
    is_reading = true;
  };
  try {
    file->warnings = read_momenta(text_for_all_ranks(path), path, selection, numbers, take);
  } catch (const InputError&) {
    // A line that a table has lost shows to its reader only at the end.
    if (is_reading && numbers == Numbers::doubles) require_stored_points_on_shell(*file);
    throw;
  }
  if (take_part && file->points.size() > 0) pass_on();
  sample.point = [file](std::size_t index) {
    const FilePoint given = file->points.at(index);
    ProjectedPoint point = file->subprocesses[given.process].kinematics.nearest(
        given.exact.momenta, given.place(file->points.file()));
    point.move = std::max(point.move, given.move);
    return point;
  };
  file->events = selection.events();
  file->skipped = selection.skipped();
  if (!file->skipped.empty()) {
    file->notes.push_back(fmt::format("{} of {} events are evaluated; the others are {}",
                                      sample.count, file->events, to_string(file->skipped)));
  }
  if (const auto note = shower_masses.note()) file->notes.push_back(*note);
  return sample;
}

}  // namespace helicheck
