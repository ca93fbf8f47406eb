#pragma once

#include <array>
#include <string_view>

namespace helicheck::lag {

/// In the order of Unicode, which has two sigmas.
inline constexpr std::array<std::string_view, 25> greek_letters{
    "alpha", "beta",   "gamma",   "delta", "epsilon", "zeta",    "eta",  "theta", "iota",
    "kappa", "lambda", "mu",      "nu",    "xi",      "omicron", "pi",   "rho",   "sigma",
    "sigma", "tau",    "upsilon", "phi",   "chi",     "psi",     "omega"};

}  // namespace helicheck::lag
