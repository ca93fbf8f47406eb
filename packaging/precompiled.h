// The headers that nearly every unit reads. A GCC build parses them once: see meson.build.

// This comes first. After gmpxx.h has declared its sqrt, GCC would call the library for that of a
// double, and not use the instruction.
#include <cmath>
// The others are sorted.
#include <fmt/core.h>
#include <gmpxx.h>

#include <algorithm>
#include <boost/multiprecision/mpfr.hpp>
#include <deque>
#include <filesystem>
#include <functional>
#include <map>
#include <numeric>
#include <optional>
#include <set>
#include <span>
#include <unordered_map>
#include <variant>
