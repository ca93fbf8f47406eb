#pragma once

#include <string>
#include <vector>

#include "analysis/helicity_amplitudes.h"
#include "src/output/json.h"

namespace helicheck {

/// What is the same at all points: the flows, their colour matrix, and the averaging factor.
Json flows_json(const Model& model, const Process& process, const HelicityAmplitudes& amplitudes);
std::string flows_text(const Model& model, const Process& process,
                       const HelicityAmplitudes& amplitudes);

/// The amplitudes at one point. The text leaves out those that are zero.
Json amplitudes_json(const HelicityAmplitudes& amplitudes,
                     const std::vector<CorrectComplex>& values, int digits);
std::string amplitudes_text(const Model& model, const Process& process,
                            const HelicityAmplitudes& amplitudes,
                            const std::vector<CorrectComplex>& values, int digits);

}  // namespace helicheck
