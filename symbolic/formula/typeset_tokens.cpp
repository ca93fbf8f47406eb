#include "symbolic/formula/typeset_tokens.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <optional>
#include <set>
#include <utility>

#include "base/ascii.h"
#include "base/error.h"
#include "base/text.h"
#include "model/lagrangian/greek.h"

namespace helicheck {
namespace {

/// The signs of print and of LaTeX that have a plainer form. A hat only marks a partonic invariant.
std::string in_plain_type(std::string_view text) {
  static constexpr std::array<std::pair<const char*, const char*>, 29> forms{
      {{"\\left", ""},       {"\\hat", ""},        {"\u0302", ""},        {"\u015D", "s"},
       {"\u00FB", "u"},      {"\\right", ""},      {"\\,", " "},          {"\\;", " "},
       {"\\!", ""},          {"\\ ", " "},         {"\\dfrac", "\\frac"}, {"\\tfrac", "\\frac"},
       {"\\times", "*"},     {"\\cdot", "\u00B7"}, {"\\{", "("},          {"\\}", ")"},
       {"\\mathrm", ""},     {"\\rm ", ""},        {"\\var", "\\"},       {"\u00D7", "*"},
       {"\u22C5", "\u00B7"}, {"\u2219", "\u00B7"}, {"\u2215", "/"},       {"\u221A", "\\sqrt "},
       {"\u00B5", "\u03BC"}, {"\u03D1", "\u03B8"}, {"\u03D5", "\u03C6"},  {"\u03F5", "\u03B5"},
       {"\u209B", "_s"}}};
  std::string plain = plain_signs(text);
  for (const auto& [sign, form] : forms) plain = replaced(plain, sign, form);
  // A formula may end a sentence.
  if (plain.ends_with(").") || plain.ends_with("}.") || plain.ends_with(" .") ||
      plain.ends_with(','))
    plain.pop_back();
  return plain;
}

class TypesetLexer {
 public:
  using Kind = TypesetToken::Kind;

  TypesetLexer(std::string_view text, const Parameters& parameters)
      : text_(in_plain_type(text)), rest_(text_) {
    for (const Parameter& parameter : parameters.all()) known_.insert(bare_name(parameter.name));
  }

  std::vector<TypesetToken> read() {
    for (;;) {
      blanks_ = take_while(ascii::is_space);
      if (rest_.empty()) break;
      read_token();
    }
    add(Kind::end, "");
    return std::move(tokens_);
  }

 private:
  using Digits = std::array<std::string_view, 10>;
  static constexpr Digits raised{"\u2070", "\u00B9", "\u00B2", "\u00B3", "\u2074",
                                 "\u2075", "\u2076", "\u2077", "\u2078", "\u2079"};
  static constexpr Digits lowered{"\u2080", "\u2081", "\u2082", "\u2083", "\u2084",
                                  "\u2085", "\u2086", "\u2087", "\u2088", "\u2089"};

  void add(Kind kind, std::string text) {
    tokens_.push_back({kind, std::move(text), std::exchange(blanks_, "")});
  }

  char peek(std::size_t ahead = 0) const { return ahead < rest_.size() ? rest_[ahead] : '\0'; }

  std::string take(std::size_t length) {
    const std::string taken(rest_.substr(0, length));
    rest_.remove_prefix(taken.size());
    return taken;
  }

  std::string take_while(bool (*fits)(char)) {
    return take(std::ranges::find_if_not(rest_, fits) - rest_.begin());
  }

  bool accept(std::string_view sign) {
    if (!rest_.starts_with(sign)) return false;
    rest_.remove_prefix(sign.size());
    return true;
  }

  std::string take_digits(const Digits& forms) {
    std::string digits;
    const auto is_next = [&](std::string_view form) { return accept(form); };
    for (;;) {
      const auto found = std::ranges::find_if(forms, is_next);
      if (found == forms.end()) return digits;
      digits += std::to_string(found - forms.begin());
    }
  }

  /// A Greek letter or a command of LaTeX, by its name.
  std::optional<std::string> take_letter() {
    if (peek() == '\\' && ascii::is_letter(peek(1))) {
      take(1);
      return take_while(ascii::is_letter);
    }
    constexpr int small_alpha = 0x3B1;
    constexpr int capital_alpha = 0x391;
    if (peek() != '\xCE' && peek() != '\xCF') return std::nullopt;
    const int code = (peek() & 0x1F) << 6 | (peek(1) & 0x3F);
    const int place = code - (code >= small_alpha ? small_alpha : capital_alpha);
    if (place < 0 || place >= std::ssize(lag::greek_letters)) return std::nullopt;
    take(2);
    std::string name(lag::greek_letters[place]);
    if (code < small_alpha) name[0] = ascii::to_upper(name[0]);
    return name;
  }

  /// What follows an underscore.
  std::string take_subscript() {
    if (const auto letter = take_letter()) return *letter;
    if (!accept("{")) return take_while(in_name);
    std::string subscript;
    while (!accept("}")) {
      take_while(ascii::is_space);
      const std::string piece = take_subscript();
      if (piece.empty() && peek() != '}') throw InputError("expected a subscript and its '}'");
      subscript += piece;
    }
    return subscript;
  }

  void read_token() {
    if (ascii::is_digit(peek()) || (peek() == '.' && ascii::is_digit(peek(1))))
      return read_number();
    if (const auto letter = take_letter()) return read_after_letter(*letter);
    if (in_name(peek())) return read_word();
    const std::string_view before = rest_;
    const bool is_negative = accept("\u207B");
    if (const std::string digits = take_digits(raised); !digits.empty()) {
      add(Kind::power, "^");
      if (is_negative) add(Kind::sign, "-");
      add(Kind::number, digits);
      return read_late_subscript();
    }
    rest_ = before;
    if (accept("\u00B7")) return add(Kind::dot, "");
    if (peek() == '^' || rest_.starts_with("**"))
      return add(Kind::power, take(peek() == '^' ? 1 : 2));
    const auto is_among = [&](std::string_view signs) {
      return signs.find(peek()) != std::string_view::npos;
    };
    const Kind kind = is_among("([{") ? Kind::open : is_among(")]}") ? Kind::close : Kind::sign;
    add(kind, take(1));
    if (kind == Kind::close) read_late_subscript();
  }

  void read_number() {
    std::string number = take_while([](char c) { return ascii::is_digit(c) || c == '.'; });
    const std::size_t sign = peek(1) == '+' || peek(1) == '-' ? 1 : 0;
    const char letter = ascii::to_lower(peek());
    if ((letter == 'e' || letter == 'd') && ascii::is_digit(peek(1 + sign))) {
      number += take(1 + sign);
      number += take_while(ascii::is_digit);
    }
    if (ascii::to_lower(peek()) == 'j' && !in_name(peek(1))) number += take(1);
    add(Kind::number, number);
    read_late_subscript();
  }

  /// m^2_Z is m_Z^2.
  void read_late_subscript() {
    if (peek() != '_') return;
    const std::ptrdiff_t exponent = tokens_.back().kind == Kind::close ? 3 : 1;
    if (std::ssize(tokens_) < exponent + 2) return;
    const auto power = tokens_.end() - exponent - 1;
    if (power->kind != Kind::power || power[-1].kind != Kind::name) return;
    take(1);
    power[-1].text += '_' + take_subscript();
  }

  void read_after_letter(std::string name) {
    if (name == "frac") return add(Kind::fraction, "");
    if (accept("_")) return add(Kind::name, name + '_' + take_subscript());
    if (const std::string digits = take_digits(lowered); !digits.empty())
      return add(Kind::name, name + digits);
    const std::string_view next =
        rest_.substr(0, std::ranges::find_if_not(rest_, in_name) - rest_.begin());
    if (!next.empty() && (known_.contains(bare_name(name + std::string(next))) ||
                          (name == "alpha" && lowercase(next) == "s"))) {
      throw InputError(
          fmt::format("write {0}_{1} for one name, or {0} {1} for a product", name, next));
    }
    add(Kind::name, name == "ln" ? "log" : std::move(name));
  }

  void read_word() {
    static const std::set<std::string> operators{"if", "else", "and", "or", "not"};
    std::string word = take_while(in_name);
    if ((word == "cmath" || word == "math") && accept(".")) word += '.' + take_while(in_name);
    if (word.ends_with('_')) word += take_subscript();
    word += take_digits(lowered);
    if (operators.contains(word)) return add(Kind::sign, word);
    const bool is_known = known_.contains(bare_name(word));
    if (word == "ln" && !is_known) return add(Kind::name, "log");
    // Mandelstam's variables are the only letters that books run together without doubt.
    if (is_known || word.find_first_not_of("stu") != std::string::npos)
      return add(Kind::name, word);
    for (const char letter : word) add(Kind::name, {letter});
  }

  std::string text_;
  std::string_view rest_;
  std::set<std::string> known_;
  std::string blanks_;
  std::vector<TypesetToken> tokens_;
};

}  // namespace

std::vector<TypesetToken> typeset_tokens(std::string_view text, const Parameters& parameters) {
  return TypesetLexer(text, parameters).read();
}

std::string bare_name(std::string_view name) { return lowercase(replaced(name, "_", "")); }

}  // namespace helicheck
