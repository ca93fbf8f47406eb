#pragma once

#include <vector>

#include "symbolic/traces/labels.h"

/// Strings of gamma matrices, and how they join into fermion lines.
///
/// As in model/vertex.h, spinors anticommute and a string is a bilinear in two of them. So strings
/// commute with each other, either end of one may be its row, and no diagram needs a sign of its
/// own: the signs of Fermi statistics arise when strings are turned round to fit, and as a factor
/// -1 for each loop that closes in |M|^2. Dirac and Majorana fermions are treated alike.
namespace helicheck {

/// gamma(a) gamma(b) ..., perhaps with gamma5 last. Its row and column are the lines that its
/// spinor indices belong to. With none it is a trace; epsilon(a,b,c,d) is kept as Tr(a b c d
/// gamma5)/(4i).
struct GammaString {
  LineEnd row = LineEnd::none;
  LineEnd column = LineEnd::none;
  bool gamma5 = false;
  Labels gammas = {};

  bool is_trace() const { return row == LineEnd::none; }
  auto operator<=>(const GammaString&) const = default;
};

/// A product.
using GammaStrings = std::vector<GammaString>;

/// Sorts the strings, and numbers the indices that are summed among them in order of appearance.
void name_dummies(GammaStrings& strings);

/// Appends `more`, keeping their dummy indices apart from those of `strings`.
void append_strings(GammaStrings& strings, const GammaStrings& more);

/// Multiplies the strings that share an end, and turns each that stays open so that its row is the
/// lower line. Gives the sign that this leaves in front.
int link_strings(GammaStrings& strings);

/// The complex conjugate, between the mirrored lines. Gives the sign that this leaves in front.
int conjugate(GammaStrings& strings);

/// Starts a trace at `position`, and gives the sign from passing gamma5.
int rotate(GammaString& trace, std::size_t position);

}  // namespace helicheck
