#include "base/text.h"

#include <algorithm>

#include "base/ascii.h"

namespace helicheck {

bool in_name(char letter) { return ascii::is_alphanumeric(letter) || letter == '_'; }

std::string lowercase(std::string_view text) {
  std::string result(text);
  for (char& letter : result) letter = ascii::to_lower(letter);
  return result;
}

std::string uppercase(std::string_view text) {
  std::string result(text);
  for (char& letter : result) letter = ascii::to_upper(letter);
  return result;
}

std::string_view trimmed(std::string_view text) {
  constexpr std::string_view blanks = " \t\r\n\f\v";
  const auto first = text.find_first_not_of(blanks);
  if (first == std::string_view::npos) return {};
  return text.substr(first, text.find_last_not_of(blanks) - first + 1);
}

std::vector<std::string_view> words(std::string_view text, std::string_view separators) {
  std::vector<std::string_view> result;
  for (auto first = text.find_first_not_of(separators); first != std::string_view::npos;) {
    const auto last = text.find_first_of(separators, first);
    result.push_back(text.substr(first, last - first));
    first = text.find_first_not_of(separators, last);
  }
  return result;
}

std::vector<std::string_view> split(std::string_view text, char separator) {
  std::vector<std::string_view> result;
  for (auto end = text.find(separator); end != std::string_view::npos; end = text.find(separator)) {
    result.push_back(text.substr(0, end));
    text.remove_prefix(end + 1);
  }
  result.push_back(text);
  return result;
}

std::string joined(const std::vector<std::string>& pieces, std::string_view separator) {
  std::string result;
  for (const std::string& piece : pieces) {
    if (&piece != pieces.data()) result += separator;
    result += piece;
  }
  return result;
}

std::string replaced(std::string_view text, std::string_view from, std::string_view to) {
  std::string result;
  for (auto at = text.find(from); at != std::string_view::npos; at = text.find(from)) {
    result.append(text.substr(0, at)).append(to);
    text.remove_prefix(at + from.size());
  }
  return result.append(text);
}

std::string plain_signs(std::string_view text) {
  std::string result(text);
  if (std::ranges::all_of(text, [](unsigned char byte) { return byte < 0x80; })) return result;
  for (const char* minus : {"\u2212", "\u2010", "\u2011", "\u2012", "\u2013", "\uFF0D"}) {
    result = replaced(result, minus, "-");
  }
  for (const char* space : {"\u00A0", "\u2009", "\u202F", "\u3000"}) {
    result = replaced(result, space, " ");
  }
  return replaced(result, "\u2192", ">");
}

std::string shell_word(std::string_view text) {
  const auto harmless = [](char letter) {
    return ascii::is_alphanumeric(letter) ||
           std::string_view("_-+=./:,").find(letter) != std::string_view::npos;
  };
  if (!text.empty() && std::ranges::all_of(text, harmless)) return std::string(text);
  if (text.find_first_of("\"$`\\!") == std::string_view::npos) return '"' + std::string(text) + '"';
  return '\'' + replaced(text, "'", "'\\''") + '\'';
}

}  // namespace helicheck
