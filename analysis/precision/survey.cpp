#include "analysis/precision/survey.h"

#include <numeric>

#include "analysis/file_sample.h"
#include "analysis/value_text.h"
#include "base/error.h"

namespace helicheck {
namespace {

/// Of a larger sample only the worst point is looked into.
constexpr std::size_t most_diagnosed = 20;

int digits_of_momenta(const Momenta<Rational>& momenta) {
  int most = 0;
  for (const FourVector<Rational>& p : momenta) {
    for (const Rational& component : p.components)
      most = std::max(most, significant_digits(component));
  }
  return most;
}

void measure(Survey& survey, const MatrixElement& element, int jobs,
             const StageProgress& progress) {
  const Chunks chunks(survey.sample.count, 1);
  const auto task = [&](std::size_t chunk) {
    Packet packet;
    for (std::size_t i = chunks.begin(chunk); i < chunks.end(chunk); ++i) {
      const ProjectedPoint point = survey.sample.point(i);
      try {
        Measurement::of(accuracy_at(element, point.point, survey.digits), survey.digits)
            .write(packet.put(point.move));
      } catch (const PoleError& error) {
        throw PoleError(survey.sample.place(i), error.what());
      }
    }
    return packet.take();
  };
  for (const std::string& answer : map_tasks(chunks.size(), jobs, task, progress("measuring"))) {
    for (PacketReader reader(answer); !reader.done();) {
      Survey::Entry& entry = survey.entries.emplace_back();
      entry.measurement.read(reader.get(entry.move));
    }
  }
}

void judge(Survey& survey) {
  const WorkingPrecision precision(std::max(survey.digits, fixed_types.back().printed_digits));
  std::vector<GivenPoint> given;
  survey.sample.file->points.for_each(
      0, survey.sample.count, [&](const FilePoint& point) { given.push_back(point.exact); });
  std::vector<double> ratios;
  for (std::size_t i = 0; i < given.size(); ++i) {
    if (survey.entries[i].move > 0)
      survey.entries[i].given_digits = digits_of_momenta(given[i].momenta);
    if (given[i].me2)
      ratios.push_back(
          to_double(to_mp(*given[i].me2) / survey.entries[i].measurement.true_value()));
  }
  survey.ratio = constant_ratio(survey.model, survey.process, ratios);
  const Mp factor = !survey.ratio         ? Mp(1)
                    : survey.ratio->exact ? to_mp(*survey.ratio->exact)
                                          : Mp(survey.ratio->factor);
  for (std::size_t i = 0; i < given.size(); ++i) {
    if (!given[i].me2) continue;
    Survey::Entry& entry = survey.entries[i];
    entry.their_digits = digits_of_agreement(to_mp(*given[i].me2), entry.measurement.true_value());
    entry.their_rescaled_digits =
        digits_of_agreement(to_mp(*given[i].me2), factor * entry.measurement.true_value());
  }
}

void diagnose(Survey& survey, const MatrixElement& element, int jobs,
              const StageProgress& progress) {
  const std::size_t count = survey.entries.size() <= most_diagnosed ? survey.entries.size() : 1;
  const auto task = [&](std::size_t rank) {
    const Survey::Entry& entry = survey.entries[survey.worst_first[rank]];
    const Point point = survey.sample.point(survey.worst_first[rank]).point;
    const Mp truth = entry.measurement.true_value();
    Packet packet;
    packet.put(truth == 0 ? 1
                          : condition_number(element, Kinematics(survey.model, survey.process),
                                             survey.process.incoming, point));
    packet.put(worst_helicity(survey.model, survey.process, element, point));
    for (const Cause& cause : causes_at(survey.model, survey.process, point, truth,
                                        survey.method == Method::currents && !entry.their_digits)) {
      packet.put(cause.kind).put(cause.digits).put(cause.detail);
    }
    return packet.take();
  };
  std::size_t rank = 0;
  for (const std::string& answer : map_tasks(count, jobs, task, progress("looking for causes"))) {
    Survey::Diagnosis diagnosis;
    PacketReader reader(answer);
    reader.get(diagnosis.condition_number).get(diagnosis.helicity);
    while (!reader.done()) {
      Cause& cause = diagnosis.causes.emplace_back();
      reader.get(cause.kind).get(cause.digits).get(cause.detail);
    }
    survey.entries[survey.worst_first[rank++]].diagnosis = std::move(diagnosis);
  }
}

}  // namespace

Survey survey_of(const Model& model, const Process& process, const Sample& sample, Method method,
                 int digits, int jobs, const StageProgress& progress) {
  Survey survey{model, process, sample, method, digits};
  const auto element = make_matrix_element(method, model, process);
  measure(survey, *element, jobs, progress);
  if (sample.file) judge(survey);
  survey.worst_first.resize(sample.count);
  std::iota(survey.worst_first.begin(), survey.worst_first.end(), 0);
  std::ranges::stable_sort(survey.worst_first, {}, [&](std::size_t i) {
    const Survey::Entry& entry = survey.entries[i];
    return entry.their_digits ? std::pair(0, entry.their_rescaled_digits)
                              : std::pair(1, entry.measurement.digits[double_type]);
  });
  diagnose(survey, *element, jobs, progress);
  return survey;
}

}  // namespace helicheck
