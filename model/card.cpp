#include "model/card.h"

#include <fmt/core.h>

#include <algorithm>
#include <limits>
#include <map>
#include <utility>

#include "base/error.h"
#include "base/limits.h"
#include "base/multiprecision.h"
#include "base/text.h"

namespace helicheck {
namespace {

using Fields = std::vector<std::string>;

bool has_digit(std::string_view text) {
  return text.find_first_of("0123456789") != std::string_view::npos;
}

/// "173,5" is a decimal; "173,000" might be one or not.
std::string with_decimal_point(const std::string& field, const std::string& place) {
  const auto halves = split(field, ',');
  const bool like_thousands = halves[1].size() == 3 && halves[0] != "0" && halves[0] != "-0" &&
                              halves[1].find_first_not_of("0123456789") == std::string_view::npos;
  if (halves.size() > 2 || like_thousands || field.find('.') != std::string::npos) {
    throw InputError(place, fmt::format("the comma in {} is ambiguous: write the number with a "
                                        "decimal point and no separators",
                                        quoted_text(field)));
  }
  return replaced(field, ",", ".");
}

/// Blanks or semicolons part the fields. Commas do so too, except inside a field that stands apart.
Fields fields_of(std::string_view line, const std::string& place) {
  const std::string text = replaced(line.substr(0, line.find_first_of("#!")), "\"", " ");
  Fields fields;
  const auto pieces = words(text, " \t\f;");
  for (std::string_view piece : pieces) {
    while (piece.ends_with(',')) piece.remove_suffix(1);
    while (piece.starts_with(',')) piece.remove_prefix(1);
    const bool is_value = pieces.size() > 1 && piece.find(',') != std::string_view::npos &&
                          parse_decimal(replaced(piece, ",", ""), place);
    if (!is_value) {
      for (const std::string_view field : words(piece, ",")) fields.emplace_back(field);
    } else if (text.find(';') != std::string::npos) {
      fields.push_back(replaced(piece, ",", "."));
    } else {
      fields.push_back(with_decimal_point(std::string(piece), place));
    }
  }
  return fields;
}

std::optional<int> code_in(const std::string& field, const std::string& place) {
  const auto code = parse_decimal(field, place);
  if (!code || code->get_den() != 1 || abs(*code) > std::numeric_limits<int>::max()) return {};
  return static_cast<int>(code->get_num().get_si());
}

/// The number after "Q=" in the head of a block.
std::optional<Rational> scale_in(const Fields& head, const std::string& place) {
  const std::string rest = uppercase(joined({head.begin() + 2, head.end()}, ""));
  return rest.starts_with("Q=") ? parse_decimal(rest.substr(2), place) : std::nullopt;
}

/// A line of a card.
struct CardLine {
  Fields fields;
  std::string comment;
  std::string place;
};

class CardParser {
 public:
  void read(CardLine line) {
    const Fields& fields = line.fields;
    const std::string keyword = uppercase(fields[0]);
    const bool follows_heading = std::exchange(after_heading_, false);
    if (keyword == "BLOCK" || keyword == "XSECTION") {
      if (fields.size() < 2) throw InputError(line.place, "the block has no name");
      block_ = keyword == "BLOCK" ? uppercase(fields[1]) : keyword;
      scale_ = scale_in(fields, line.place);
      in_decay_table_ = false;
      after_heading_ = true;
    } else if (keyword == "DECAY" || keyword == "DECAY1L") {
      block_ = keyword;
      scale_.reset();
      in_decay_table_ = true;
      line.fields.erase(line.fields.begin());
      add(line);
    } else if (block_.empty()) {
      const auto is_number = [&](const std::string& field) {
        return parse_decimal(field, line.place).has_value();
      };
      if (std::ranges::all_of(fields, is_number))
        throw InputError(line.place, "a value stands before any 'Block'");
    } else if (in_decay_table_) {
      if (fields.size() < 4 || !parse_decimal(fields[0], line.place)) {
        throw InputError(line.place, "expected a branching ratio, 'DECAY' or 'Block' but found " +
                                         quoted_text(joined(fields, " ")));
      }
    } else if (holds_values() && !(follows_heading && !has_digit(joined(fields, "")))) {
      add(line);
    }
  }

  Card card;

 private:
  bool holds_values() const {
    return block_ != "QNUMBERS" && block_ != "SPINFO" && block_ != "DCINFO" && block_ != "XSECTION";
  }

  void add(const CardLine& line) {
    const Fields& fields = line.fields;
    const bool has_one_code = in_decay_table_ || block_ == "MASS" || block_ == "SMINPUTS";
    if (has_one_code ? fields.size() != 2 : block_ == "YUKAWA" && fields.size() < 2) {
      throw InputError(line.place, fmt::format("expected a code and a value for {} but found {}",
                                               block_, quoted_text(joined(fields, " "))));
    }
    CardEntry entry{
        .block = block_, .code = {}, .value = 0, .place = line.place, .comment = line.comment};
    for (std::size_t i = 0; i + 1 < fields.size() && entry.defect.empty(); ++i) {
      if (const auto code = code_in(fields[i], line.place)) {
        entry.code.push_back(*code);
        continue;
      }
      entry.defect =
          "expected 'Block', 'DECAY' or the code of an entry but found " + quoted_text(fields[i]);
      // Spectrum programs add blocks of other layouts. A word here is more likely a mistyped Block.
      if (has_one_code || !parse_decimal(fields[0], line.place))
        throw InputError(line.place, entry.defect);
    }
    if (in_decay_table_ && lowercase(fields.back()) == "auto") {
      entry.value.reset();
    } else if (has_one_code || fields.size() == 1 || parse_decimal(fields.back(), line.place)) {
      entry.value = require_decimal(fields.back(), line.place);
    } else if (entry.defect.empty()) {
      entry.defect = quoted_text(fields.back()) + " is not a finite number";
    }
    keep(std::move(entry));
  }

  void keep(CardEntry entry) {
    if (card.size() >= limits::card_entries) {
      throw InputError(entry.place,
                       fmt::format("more than the limit of {} entries", limits::card_entries));
    }
    const std::string name = entry_name(entry.block, entry.code);
    const auto [found, is_new] = first_given_.emplace(name, Given{card.size(), scale_});
    if (is_new) return card.push_back(std::move(entry));
    CardEntry& first = card[found->second.position];
    if (!entry.defect.empty()) first = entry;
    if (!first.defect.empty() || first.value == entry.value) return;
    const std::optional<Rational>& first_scale = found->second.scale;
    if (first_scale == scale_) {
      throw InputError(entry.place,
                       fmt::format("{} was given another value at {}", name, first.place));
    }
    const auto at = [](const std::optional<Rational>& scale) {
      return scale ? "at Q = " + to_string(*scale) : "with no scale";
    };
    first.defect = fmt::format(
        "{} is given {} here and {} in {}: which scale is meant? Remove one of the two blocks, or "
        "give the value with --set",
        name, at(first_scale), at(scale_), entry.place);
  }

  struct Given {
    std::size_t position;
    std::optional<Rational> scale;
  };

  std::string block_;
  std::optional<Rational> scale_;
  bool in_decay_table_ = false;
  bool after_heading_ = false;
  std::map<std::string, Given> first_given_;
};

/// The text of a card. The banner of an event file holds it between the tags <slha> and </slha>,
/// and all before them becomes empty lines.
std::string card_in(std::string text) {
  constexpr std::string_view opening = "<slha>";
  std::size_t start = text.find(opening);
  const auto in_comment = [&](std::size_t at) {
    const std::size_t mark = text.find_last_of("#\n", at);
    return mark != std::string::npos && text[mark] == '#';
  };
  while (start != std::string::npos && in_comment(start))
    start = text.find(opening, text.find('\n', start));
  if (start == std::string::npos) return text;
  const std::string_view all = text;
  const std::string_view inside = all.substr(start + opening.size());
  return std::string(std::ranges::count(all.substr(0, start), '\n'), '\n') +
         replaced(replaced(inside.substr(0, inside.find("</slha>")), "<![CDATA[", ""), "]]>", "");
}

std::string decimal_text(const Rational& number) {
  std::string exact = to_string(number);
  if (exact.find('/') == std::string::npos) return exact;
  const WorkingPrecision precision(40);
  return to_decimal(to_mp(number), 20);
}

}  // namespace

std::string entry_name(const std::string& block, const std::vector<int>& code) {
  std::string name = block;
  for (const int number : code) name += fmt::format(" {}", number);
  return name;
}

bool is_block_of_particles(const std::string& block) {
  return block == "MASS" || block == "DECAY" || block == "YUKAWA";
}

const CardEntry* find_entry(const Card& card, const std::string& block,
                            const std::vector<int>& code) {
  const auto found = std::ranges::find_if(
      card, [&](const CardEntry& entry) { return entry.code == code && entry.block == block; });
  return found == card.end() ? nullptr : &*found;
}

Card parse_card(std::string_view text, const std::string& name) {
  const std::string plain = card_in(plain_signs(text));
  CardParser parser;
  int number = 0;
  for (std::size_t start = 0; start < plain.size();) {
    const std::size_t end = std::min(plain.find('\n', start), plain.size());
    const std::string_view line = trimmed(std::string_view(plain).substr(start, end - start));
    start = end + 1;
    ++number;
    if (line == "</slha>") break;
    if (line.empty()) continue;
    const std::string place = fmt::format("{}:{}", name, number);
    constexpr std::size_t longest_line = 100'000;
    if (line.substr(0, line.find('#')).size() > longest_line)
      throw InputError(place, "the line is too long for a card");
    const std::size_t mark = line.find_first_of("#!");
    const std::string_view comment = mark == std::string_view::npos ? "" : line.substr(mark + 1);
    if (Fields fields = fields_of(line, place); !fields.empty())
      parser.read({std::move(fields), std::string(trimmed(comment)), place});
  }
  if (parser.card.empty())
    throw InputError(name, "is not a parameter card: it has no entry in a 'Block' and no 'DECAY'");
  return std::move(parser.card);
}

std::string card_text(const Parameters& parameters) {
  std::map<std::string, std::string> blocks;
  std::string widths;
  for (const Parameter& parameter : parameters.all()) {
    if (!parameter.input) continue;
    const bool is_width = parameter.block == "DECAY";
    (is_width ? widths : blocks[parameter.block]) +=
        fmt::format("{} {} # {}\n", entry_name(is_width ? "DECAY" : "   ", parameter.code),
                    decimal_text(parameter.value.number()), parameter.name);
  }
  std::string text;
  for (const auto& [block, lines] : blocks) text += fmt::format("Block {}\n{}", block, lines);
  return text + widths;
}

}  // namespace helicheck
