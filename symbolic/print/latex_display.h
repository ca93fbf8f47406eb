#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "symbolic/print/printer.h"

/// Displayed equations that fit the page. Only amsmath is needed.
namespace helicheck {

/// A stretch of mathematics that stays on one line.
struct LatexPiece {
  /// How it joins the piece before it.
  enum class Joint : std::uint8_t { plus, minus, times };
  Joint joint = Joint::plus;
  std::string text;
};

using LatexPieces = std::vector<LatexPiece>;

/// The formula as a term of a sum, in pieces that each fit on a line.
LatexPieces latex_pieces(const Printer& printer, const Expr& formula);

/// The pieces in brackets, as a factor. Unlike \left and \right, these may be on different lines.
LatexPieces in_latex_brackets(LatexPieces pieces);

/// `left`, `relation` and the pieces, on as many lines as they need in an article.
std::string latex_display(const std::string& left, const std::string& relation,
                          const LatexPieces& pieces);

}  // namespace helicheck
