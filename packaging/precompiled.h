// The headers that nearly every unit reads. A GCC build parses them once: see meson.build.

// This comes first. After gmpxx.h has declared its sqrt, GCC would call the library for that of a
// double, and not use the instruction.
#include <cmath>
// The others are sorted.
#include <fmt/core.h>
#include <gmpxx.h>

#include <algorithm>
#include <bit>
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

#include "base/error.h"
#include "base/exact/exact_real.h"
#include "base/multiprecision.h"
#include "base/text.h"
#include "model/four_vector.h"
#include "model/process.h"
#include "model/values.h"
