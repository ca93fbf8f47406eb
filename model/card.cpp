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

class CardParser {
 public:
  void read(const Fields& fields, const std::string& place) {
    const std::string keyword = uppercase(fields[0]);
    const bool follows_heading = std::exchange(after_heading_, false);
    if (keyword == "BLOCK" || keyword == "XSECTION") {
      if (fields.size() < 2) throw InputError(place, "the block has no name");
      block_ = keyword == "BLOCK" ? uppercase(fields[1]) : keyword;
      in_decay_table_ = false;
      after_heading_ = true;
    } else if (keyword == "DECAY") {
      block_ = keyword;
      in_decay_table_ = true;
      add({fields.begin() + 1, fields.end()}, place);
    } else if (block_.empty()) {
      const auto is_number = [&](const std::string& field) {
        return parse_decimal(field, place).has_value();
      };
      if (std::ranges::all_of(fields, is_number))
        throw InputError(place, "a value stands before any 'Block'");
    } else if (in_decay_table_) {
      if (fields.size() < 4 || !parse_decimal(fields[0], place)) {
        throw InputError(place, "expected a branching ratio, 'DECAY' or 'Block' but found " +
                                    quoted_text(joined(fields, " ")));
      }
    } else if (holds_values() && !(follows_heading && !has_digit(joined(fields, "")))) {
      add(fields, place);
    }
  }

  Card card;

 private:
  bool holds_values() const {
    return block_ != "QNUMBERS" && block_ != "SPINFO" && block_ != "DCINFO" && block_ != "XSECTION";
  }

  void add(const Fields& fields, const std::string& place) {
    const bool of_particle = block_ == "MASS" || block_ == "DECAY" || block_ == "YUKAWA";
    if ((of_particle || block_ == "SMINPUTS") && fields.size() != 2) {
      throw InputError(place, fmt::format("expected a code and a value for {} but found {}", block_,
                                          quoted_text(joined(fields, " "))));
    }
    CardEntry entry{block_, {}, {}, place};
    for (std::size_t i = 0; i + 1 < fields.size(); ++i) {
      const auto code = parse_decimal(fields[i], place);
      if (!code || code->get_den() != 1 || abs(*code) > std::numeric_limits<int>::max()) {
        throw InputError(place, "expected 'Block', 'DECAY' or the code of an entry but found " +
                                    quoted_text(fields[i]));
      }
      const int number = static_cast<int>(code->get_num().get_si());
      entry.code.push_back(of_particle ? std::abs(number) : number);
    }
    if (block_ != "DECAY" || lowercase(fields.back()) != "auto")
      entry.value = require_decimal(fields.back(), place);
    keep(std::move(entry));
  }

  void keep(CardEntry entry) {
    const std::string name = entry_name(entry.block, entry.code);
    const auto [earlier, is_new] = positions_.emplace(name, card.size());
    if (card.size() >= limits::card_entries) {
      throw InputError(entry.place,
                       fmt::format("more than the limit of {} entries", limits::card_entries));
    }
    if (is_new) return card.push_back(std::move(entry));
    if (card[earlier->second].value == entry.value) return;
    throw InputError(entry.place, fmt::format("{} was given another value at {}", name,
                                              card[earlier->second].place));
  }

  std::string block_;
  bool in_decay_table_ = false;
  bool after_heading_ = false;
  std::map<std::string, std::size_t> positions_;
};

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

const CardEntry* find_entry(const Card& card, const std::string& block,
                            const std::vector<int>& code) {
  const auto found = std::ranges::find_if(
      card, [&](const CardEntry& entry) { return entry.code == code && entry.block == block; });
  return found == card.end() ? nullptr : &*found;
}

Card parse_card(std::string_view text, const std::string& name) {
  const std::string plain = plain_signs(text);
  // The banner of an event file holds its card between these tags.
  bool in_card = plain.find("<slha>") == std::string::npos;
  CardParser parser;
  int number = 0;
  for (std::size_t start = 0; start < plain.size();) {
    const std::size_t end = std::min(plain.find('\n', start), plain.size());
    const std::string_view line = trimmed(std::string_view(plain).substr(start, end - start));
    start = end + 1;
    ++number;
    if (line == "</slha>") break;
    if (line == "<slha>") in_card = true;
    if (!in_card || line.empty() || line == "<slha>") continue;
    const std::string place = fmt::format("{}:{}", name, number);
    constexpr std::size_t longest_line = 100'000;
    if (line.substr(0, line.find('#')).size() > longest_line)
      throw InputError(place, "the line is too long for a card");
    if (const Fields fields = fields_of(line, place); !fields.empty()) parser.read(fields, place);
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
