#pragma once

#include <string>

#include "checks/model/sectors.h"

namespace helicheck::laws {

/// Why the amplitude of a test grows, if no suspect explains it. `id` is its position in the
/// examination, if it is there.
std::string cause_of_growth(const Examination& examination, const Sectors& sectors,
                            const TestedIdentity& test, int id);

}  // namespace helicheck::laws
