#include <fmt/core.h>

#include <algorithm>
#include <optional>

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

bool is_number(std::string_view cell) {
  double value = 0;
  if (read_double(cell, value) == cell.size()) return true;
  const std::string_view bare = cell.substr(cell[0] == '-' || cell[0] == '+' ? 1 : 0);
  return bare == "nan" || bare == "inf" || bare == "infinity" || parse_decimal(cell).has_value();
}

/// Fortran prints stars for a number that does not fit its field.
bool has_overflow(const Cells& cells) {
  const auto is_stars = [](const std::string& cell) {
    return cell.find("*****") != std::string::npos;
  };
  return cells.size() >= 4 && std::ranges::any_of(cells, is_stars) &&
         std::ranges::all_of(cells,
                             [&](const auto& cell) { return is_stars(cell) || is_number(cell); });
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

struct TableCell {
  std::string_view text;
  /// If it was read when the line was split.
  std::optional<double> value = {};
};

class TableReader {
 public:
  TableReader(Lines& lines, int legs, Numbers numbers, const PointSink& sink)
      : lines_(lines), legs_(legs), exact_(numbers == Numbers::exact_too), sink_(sink) {}

  void read() {
    while (lines_.next()) {
      split_plain_numbers(lines_.line()) ? read_numbers() : read_any_line();
    }
    if (!whole()) {
      throw InputError(point_.place(lines_.name()),
                       fmt::format("the last point has {} momenta, but the process has {} legs",
                                   point_.momenta.size(), legs_));
    }
    if (has_point()) sink_(point_);
  }

 private:
  bool has_point() const { return !point_.momenta.empty(); }
  bool whole() const { return !has_point() || point_.momenta.size() == legs_; }

  /// The quick way, for the usual line: only numbers, with the same separator between any two.
  bool split_plain_numbers(std::string_view line) {
    cells_.clear();
    const auto skip_blanks = [&] {
      while (!line.empty() && (line[0] == ' ' || line[0] == '\t')) line.remove_prefix(1);
    };
    for (char first_separator = 0;;) {
      double value = 0;
      const std::size_t length = read_double(line, value);
      if (length == 0) return false;
      cells_.push_back({line.substr(0, length), value});
      line.remove_prefix(length);
      const char* gap = line.data();
      skip_blanks();
      if (line.empty() || line[0] == '#') return true;
      const char separator = line[0] == ',' || line[0] == ';' ? line[0] : ' ';
      if (separator != ' ') line.remove_prefix(1);
      skip_blanks();
      if (first_separator == 0) first_separator = separator;
      if (line.data() == gap || separator != first_separator) return false;
    }
  }

  void read_any_line() {
    const Cells cells = cells_of(lowercase(without_comment(lines_.line())));
    if (cells.empty()) return;
    if (has_overflow(cells))
      throw InputError(lines_.place(), "stars stand for a number that did not fit its field");
    cells_.clear();
    for (const std::string& cell : cells) cells_.push_back({cell});
    const std::size_t numbers = std::ranges::count_if(cells, is_number);
    const bool is_data = numbers == cells.size() || (numbers >= 3 && 2 * numbers > cells.size());
    is_data ? read_numbers() : read_words(cells);
  }

  void read_numbers() {
    const std::size_t count = cells_.size();
    if (header_ && count == header_->count) return add_momentum(*header_);
    if (count == 4) return add_momentum({});
    if (count == 5 && is_leg_label(cells_[0].text)) return add_momentum({{1, 2, 3, 4}});
    if (count == 1) return add_me2(cells_[0].text);
    if (count == 2 && lines_.line().find(',') != std::string_view::npos)
      return add_me2(fmt::format("{}.{}", cells_[0].text, cells_[1].text));
    if (!whole() || count / 4 != legs_ || count % 4 > 1) {
      throw InputError(
          lines_.place(),
          fmt::format("expected E px py pz but found {} values; name further columns in a "
                      "header row, and with decimal commas part the values by ';'",
                      count));
    }
    for (std::size_t at = 0; at < 4 * legs_; at += 4) add_momentum({{at, at + 1, at + 2, at + 3}});
    if (count % 4 == 1) add_me2(cells_.back().text);
  }

  bool is_leg_label(std::string_view cell) const {
    const std::string leg = std::to_string(whole() ? 1 : point_.momenta.size() + 1);
    return cell == leg || cell == 'p' + leg;
  }

  void read_words(const Cells& cells) {
    const std::string& first = cells.front();
    if (const auto header = header_of(cells)) {
      header_ = header;
    } else if ((first == "me2" || first == "m" || first == "matrix") && has_point() &&
               is_number(cells.back())) {
      add_me2(cells.back());
    } else if (has_point() && !(whole() && (first == "point" || first == "event")) &&
               lines_.line().find_first_not_of("-=*_ ") != std::string_view::npos) {
      // Only before the first point can text be a title.
      throw InputError(lines_.place(),
                       fmt::format("expected E px py pz but found {}", quoted_text(lines_.line())));
    }
  }

  /// A point is passed on only now, because its |M|^2 may have followed it.
  void start_point() {
    if (has_point()) sink_(point_);
    point_.momenta.clear();
    point_.exact.momenta.clear();
    point_.exact.me2.reset();
    point_.line = lines_.number();
    has_me2_ = false;
  }

  void add_momentum(const Columns& columns) {
    if (whole()) start_point();
    FourVector<double>& p = point_.momenta.emplace_back();
    if (exact_) point_.exact.momenta.emplace_back();
    for (int mu = 0; mu < 4; ++mu) {
      const auto& [text, value] = cells_[columns.of[mu]];
      p[mu] = value ? *value : require_double(text, place_);
      if (exact_) point_.exact.momenta.back()[mu] = require_decimal(text, lines_.place());
    }
    if (columns.me2) set_me2(cells_[*columns.me2].text);
  }

  void add_me2(std::string_view cell) {
    if (!has_point() || !whole() || has_me2_) {
      throw InputError(lines_.place(), fmt::format("expected E px py pz; one number alone is "
                                                   "|M|^2, and follows the {} momenta of its point",
                                                   legs_));
    }
    set_me2(cell);
  }

  void set_me2(std::string_view cell) {
    require_double(cell, place_);
    if (exact_) point_.exact.me2 = require_decimal(cell, lines_.place());
    has_me2_ = true;
  }

  Lines& lines_;
  std::function<std::string()> place_ = [this] { return lines_.place(); };
  std::size_t legs_;
  bool exact_;
  const PointSink& sink_;
  std::optional<Columns> header_;
  /// Of this line.
  std::vector<TableCell> cells_;
  FilePoint point_;
  bool has_me2_ = false;
};

}  // namespace

void read_table(Lines& lines, int legs, Numbers numbers, const PointSink& sink) {
  TableReader(lines, legs, numbers, sink).read();
}

}  // namespace helicheck
