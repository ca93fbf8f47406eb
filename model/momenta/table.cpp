#include <fmt/core.h>

#include <algorithm>

#include "base/error.h"
#include "base/text.h"
#include "model/momenta/formats.h"

namespace helicheck {
namespace {

using Cells = std::vector<std::string>;

std::string_view without_comment(std::string_view line) {
  return trimmed(line.substr(0, std::min(line.find_first_of("#!%"), line.find("//"))));
}

/// Splits at semicolons, else at commas, else at blanks. A comma is the decimal mark where
/// something else parts the cells.
Cells cells_of(std::string_view line) {
  const std::string plain = plain_signs(line);
  std::string text;
  bool quoted = false;
  for (const char letter : plain) {
    if (letter == '"') quoted = !quoted;
    const bool wraps = std::string_view("\"'()[]{}").find(letter) != std::string_view::npos;
    text += wraps ? ' ' : quoted && letter == ',' ? '.' : letter;
  }
  const auto pieces = words(text, " \t");
  const bool commas_inside = std::ranges::none_of(pieces, [](std::string_view piece) {
    return piece.starts_with(',') || piece.ends_with(',');
  });
  const bool decimal_commas =
      text.find(';') != std::string::npos || (pieces.size() > 1 && commas_inside);
  if (decimal_commas) std::ranges::replace(text, ',', '.');
  const auto cells = words(text, " \t,;|=:");
  return {cells.begin(), cells.end()};
}

bool is_number(const std::string& cell) {
  const std::string_view bare =
      std::string_view(cell).substr(cell[0] == '-' || cell[0] == '+' ? 1 : 0);
  return bare == "nan" || bare == "inf" || bare == "infinity" || parse_decimal(cell).has_value();
}

/// Which column holds E, px, py and pz, and how many there are.
struct Columns {
  std::array<std::size_t, 4> of{0, 1, 2, 3};
  std::size_t count = 4;
  std::optional<std::size_t> me2 = {};
};

std::optional<Columns> header_of(Cells names) {
  for (std::string& name : names) {
    name = name.substr(0, name.find('/'));
    std::erase(name, '_');
    if (name.ends_with("gev")) name.resize(name.size() - 3);
  }
  std::erase(names, "");
  const std::array<Cells, 4> spellings{{{"e", "energy"}, {"px"}, {"py"}, {"pz"}}};
  Columns columns{.count = names.size()};
  for (int mu = 0; mu < 4; ++mu) {
    const auto found = std::ranges::find_first_of(names, spellings[mu]);
    if (found == names.end()) return std::nullopt;
    columns.of[mu] = found - names.begin();
  }
  if (const auto found = std::ranges::find(names, "me2"); found != names.end())
    columns.me2 = found - names.begin();
  return columns;
}

/// In one quick pass, so that a file that is too long is refused before it is read.
std::size_t numbers_in_table(std::string_view text) {
  const auto in_number = [](char letter) {
    return in_name(letter) || letter == '.' || letter == '-' || letter == '+';
  };
  std::size_t count = 0;
  for (std::size_t i = 0; i < text.size(); ++i)
    count += in_number(text[i]) && (i == 0 || !in_number(text[i - 1])) ? 1 : 0;
  return count;
}

class TableReader {
 public:
  TableReader(std::string_view text, const std::string& name, int legs)
      : lines_(text, name), legs_(legs) {
    lines_.count_values(numbers_in_table(text));
  }

  std::vector<GivenPoint> read() {
    while (lines_.next()) {
      const Cells cells = cells_of(without_comment(lines_.line()));
      if (!cells.empty()) read_row(cells);
    }
    if (!whole()) {
      throw InputError(points_.back().place,
                       fmt::format("the last point has {} momenta, but the process has {} legs",
                                   points_.back().momenta.size(), legs_));
    }
    return std::move(points_);
  }

 private:
  bool whole() const { return points_.empty() || points_.back().momenta.size() == legs_; }

  Rational number(const std::string& cell) const { return require_decimal(cell, lines_.place()); }

  void read_row(const Cells& cells) {
    const std::size_t numbers = std::ranges::count_if(cells, is_number);
    const bool is_data = numbers == cells.size() || (numbers >= 3 && 2 * numbers > cells.size());
    if (!is_data) return read_words(cells);
    if (header_ && cells.size() == header_->count) return add_momentum(cells, *header_);
    if (cells.size() == 4) return add_momentum(cells, {});
    if (cells.size() == 5 && is_leg_label(cells[0])) return add_momentum(cells, {{1, 2, 3, 4}});
    if (cells.size() == 1) return add_me2(cells[0]);
    if (cells.size() == 2 && lines_.line().find(',') != std::string_view::npos)
      return add_me2(cells[0] + '.' + cells[1]);
    if (!whole() || cells.size() / 4 != legs_ || cells.size() % 4 > 1) {
      throw InputError(
          lines_.place(),
          fmt::format("expected E px py pz but found {} values; name further columns in a "
                      "header row, and with decimal commas part the values by ';'",
                      cells.size()));
    }
    for (std::size_t at = 0; at < 4 * legs_; at += 4)
      add_momentum(cells, {{at, at + 1, at + 2, at + 3}});
    if (cells.size() % 4 == 1) add_me2(cells.back());
  }

  bool is_leg_label(const std::string& cell) const {
    const std::string leg = std::to_string(whole() ? 1 : points_.back().momenta.size() + 1);
    return cell == leg || cell == 'p' + leg;
  }

  void read_words(const Cells& cells) {
    const std::string& first = cells.front();
    if (const auto header = header_of(cells)) {
      header_ = header;
    } else if ((first == "me2" || first == "m" || first == "matrix") && !points_.empty() &&
               is_number(cells.back())) {
      add_me2(cells.back());
    } else if (!points_.empty() && !(whole() && (first == "point" || first == "event")) &&
               lines_.line().find_first_not_of("-=*_ ") != std::string_view::npos) {
      // Only before the first point can text be a title.
      throw InputError(lines_.place(),
                       fmt::format("expected E px py pz but found {}", quoted_text(lines_.line())));
    }
  }

  void add_momentum(const Cells& cells, const Columns& columns) {
    if (whole()) points_.push_back({.momenta = {}, .place = lines_.place()});
    FourVector<Rational>& p = points_.back().momenta.emplace_back();
    for (int mu = 0; mu < 4; ++mu) p[mu] = number(cells[columns.of[mu]]);
    if (columns.me2) points_.back().me2 = number(cells[*columns.me2]);
  }

  void add_me2(const std::string& cell) {
    if (points_.empty() || !whole() || points_.back().me2) {
      throw InputError(lines_.place(), fmt::format("expected E px py pz; one number alone is "
                                                   "|M|^2, and follows the {} momenta of its point",
                                                   legs_));
    }
    points_.back().me2 = number(cell);
  }

  Lines lines_;
  std::size_t legs_;
  std::optional<Columns> header_;
  std::vector<GivenPoint> points_;
};

}  // namespace

std::vector<GivenPoint> table_points(std::string_view text, const std::string& name, int legs) {
  return TableReader(text, name, legs).read();
}

}  // namespace helicheck
