#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace helicheck {

/// An ASCII letter, a digit or an underscore.
bool in_name(char letter);

std::string lowercase(std::string_view text);
std::string uppercase(std::string_view text);
std::string_view trimmed(std::string_view text);

/// The non-empty pieces between any of the `separators`.
std::vector<std::string_view> words(std::string_view text, std::string_view separators = " \t\n");

/// Every piece between two `separator`s, empty ones too.
std::vector<std::string_view> split(std::string_view text, char separator);

std::string joined(const std::vector<std::string>& pieces, std::string_view separator);
std::string replaced(std::string_view text, std::string_view from, std::string_view to);

/// The ASCII spelling of what word processors put in: Unicode minus signs, spaces and arrows.
std::string plain_signs(std::string_view text);

/// `text` as one word of a shell command.
std::string shell_word(std::string_view text);

}  // namespace helicheck
