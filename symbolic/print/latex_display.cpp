#include "symbolic/print/latex_display.h"

#include <fmt/core.h>

#include <algorithm>
#include <string_view>

#include "base/text.h"

/// A formula that is too wide is taken apart from the top: a sum into its terms, and a product into
/// fractions that fit and brackets that do not. The pieces then fill lines from the left.
namespace helicheck {
namespace {

using Joint = LatexPiece::Joint;

// In em. The text of an article is 34.5 em wide at 10 pt, and 33 em at 12 pt.
constexpr double latex_line_width = 31;
constexpr double latex_piece_width = 20;

/// Estimates the width of mathematics in Computer Modern, in em, a little on the high side.
class LatexRuler {
 public:
  explicit LatexRuler(std::string_view text) : rest_(text) {}

  /// Up to the end of the text, or of the group.
  double row() {
    double width = 0;
    while (!rest_.empty() && !take("}")) width += atom();
    return width;
  }

 private:
  bool take(std::string_view start) {
    if (!rest_.starts_with(start)) return false;
    rest_.remove_prefix(start.size());
    return true;
  }

  double atom() {
    if (rest_.empty()) return 0;
    if (take("{")) return row();
    if (take("^") || take("_")) return 0.8 * atom() + 0.05;
    if (take("\\,")) return 0.17;
    if (take("\\")) return command();
    const char glyph = rest_.front();
    rest_.remove_prefix(1);
    if (glyph == ' ') return 0;
    if (glyph == '+' || glyph == '-' || glyph == '=') return 1.25;
    if (glyph == 'M' || glyph == 'W') return 1.1;
    if ((glyph >= 'A' && glyph <= 'Z') || glyph == 'm' || glyph == 'w') return 0.87;
    return 0.53;
  }

  double command() {
    const std::string_view name = rest_.substr(
        0, rest_.find_first_not_of("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"));
    rest_.remove_prefix(name.size());
    if (name.empty()) return rest_.empty() ? 0 : (rest_.remove_prefix(1), 0.6);
    if (name == "frac") {
      const double numerator = atom();
      return 0.25 + std::max(numerator, atom());
    }
    if (name == "left" || name == "right") return 0.2;
    const auto is_among = [&](std::string_view list) {
      return std::ranges::count(words(list), name) > 0;
    };
    if (is_among("bigl bigr textrm texttt mathrm mathcal tilde bar rlap")) return 0;
    if (is_among("sin cos tan log exp arg")) return 1.7;
    return is_among("sqrt times quad") ? 1.25 : 0.72;
  }

  std::string_view rest_;
};

double latex_width(std::string_view text) { return LatexRuler(text).row(); }

class LatexBreaker {
 public:
  explicit LatexBreaker(const Printer& printer) : printer_(printer) {}

  LatexPieces term(const Expr& formula) const {
    if (fits(formula)) return {signed_piece(printer_.expression(formula))};
    if (formula.kind() == Expr::Kind::product) return product(formula.operands());
    if (formula.kind() != Expr::Kind::sum) return product({formula});
    LatexPieces pieces;
    for (const Expr& operand : formula.operands()) append(pieces, term(operand));
    return pieces;
  }

 private:
  static void append(LatexPieces& to, const LatexPieces& more) {
    to.insert(to.end(), more.begin(), more.end());
  }

  static LatexPiece signed_piece(const std::string& text) {
    return text.starts_with('-') ? LatexPiece{Joint::minus, text.substr(1)}
                                 : LatexPiece{Joint::plus, text};
  }

  bool fits(const Expr& formula) const {
    return latex_width(printer_.expression(formula)) <= latex_piece_width;
  }

  /// The factors that fit are gathered into as few fractions as will hold them, and go first.
  LatexPieces product(const std::vector<Expr>& factors) const {
    std::vector<Expr> fractions{1};
    LatexPieces wide;
    for (const Expr& factor : factors) {
      if (!factor.operands().empty() && !fits(factor)) {
        append(wide, wide_factor(factor));
        continue;
      }
      const auto room = std::ranges::find_if(fractions, [&](const Expr& fraction) {
        return fraction == 1 || fits(fraction * factor);
      });
      if (room == fractions.end()) {
        fractions.push_back(factor);
      } else {
        *room = *room * factor;
      }
    }
    LatexPieces pieces;
    for (const Expr& fraction : fractions) {
      const std::string text = printer_.factor(fraction);
      pieces.push_back(pieces.empty() ? signed_piece(text) : LatexPiece{Joint::times, text});
    }
    append(pieces, wide);
    if (pieces.size() > 1 && pieces.front().text == "1") {
      pieces[1].joint = pieces.front().joint;
      pieces.erase(pieces.begin());
    }
    return pieces;
  }

  /// A fraction bar or a root sign cannot span lines, so these become powers.
  LatexPieces wide_factor(const Expr& factor) const {
    const std::vector<Expr>& operands = factor.operands();
    if (factor.kind() == Expr::Kind::power) {
      LatexPieces pieces = in_latex_brackets(term(operands[0]));
      pieces.back().text += "^{" + printer_.exponent(operands[1]) + '}';
      return pieces;
    }
    if (factor.kind() != Expr::Kind::call) return in_latex_brackets(term(factor));
    if (operands.size() != 1) return {{Joint::times, printer_.expression(factor)}};
    LatexPieces pieces = in_latex_brackets(term(operands[0]));
    pieces.front().text.insert(0, printer_.function_name(factor.name()));
    return pieces;
  }

  const Printer& printer_;
};

std::string opening(const LatexPiece& piece) {
  return (piece.joint == Joint::minus ? "-" : "") + piece.text;
}

std::string continuation(const LatexPiece& piece, bool starts_line) {
  switch (piece.joint) {
    case Joint::plus:
      return " + " + piece.text;
    case Joint::minus:
      return " - " + piece.text;
    case Joint::times:
      break;
  }
  return (starts_line ? " \\times " : "\\,") + piece.text;
}

}  // namespace

LatexPieces latex_pieces(const Printer& printer, const Expr& formula) {
  return LatexBreaker(printer).term(formula);
}

LatexPieces in_latex_brackets(LatexPieces pieces) {
  pieces.front() = {Joint::times, "\\bigl[" + opening(pieces.front())};
  pieces.back().text += "\\bigr]";
  return pieces;
}

std::string latex_display(const std::string& left, const std::string& relation,
                          const LatexPieces& pieces) {
  // TeX holds a display in memory and on one page, so a long one is cut into several.
  constexpr std::size_t lines_of_a_display = 8;
  const double room = latex_line_width - latex_width(left + relation);
  std::vector<std::string> lines{opening(pieces.front())};
  for (auto piece = pieces.begin() + 1; piece != pieces.end(); ++piece) {
    const std::string longer = lines.back() + continuation(*piece, false);
    if (latex_width(longer) <= room) {
      lines.back() = longer;
    } else {
      lines.push_back(continuation(*piece, true));
    }
  }
  if (lines.size() == 1) return fmt::format("\\[ {} {} {} \\]\n", left, relation, lines.front());
  std::string text;
  for (std::size_t i = 0; i < lines.size(); ++i) {
    if (i % lines_of_a_display == 0) text += "\\begin{align*}\n";
    text += i == 0 ? fmt::format("  {} {} {{}}&{}", left, relation, lines[i]) : "  &" + lines[i];
    const bool last = i + 1 == lines.size() || (i + 1) % lines_of_a_display == 0;
    text += last ? "\n\\end{align*}\n" : " \\\\\n";
  }
  return text;
}

}  // namespace helicheck
