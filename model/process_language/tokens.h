#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

/// The words and signs of MadGraph's process language.
namespace helicheck {

struct ProcessToken {
  enum class Kind : std::uint8_t {
    word,
    order,
    arrow,
    either,     ///< |
    excluded,   ///< /
    off_shell,  ///< $
    forbidden,  ///< $$
    comma,
    open,
    close,
    number,  ///< @1
    end,
  };

  Kind kind = Kind::end;
  /// As written; of an order its name, with any "^2".
  std::string text = {};
  /// What stands in braces after a word.
  std::optional<std::string> polarisation = {};
  /// The word touches a '>', so a minus at its end may be part of the arrow.
  bool touches_arrow = false;
  /// Of an order.
  std::string relation = {};
  std::string value = {};
};

struct ProcessStatement {
  enum class Kind : std::uint8_t { define, generate, add_process };

  Kind kind = Kind::generate;
  /// Without its keyword.
  std::string text;
};

/// A statement ends at ';', or where a line starts with a keyword. Comments are dropped.
std::vector<ProcessStatement> process_statements(std::string_view text, const std::string& place);

/// The last token is Kind::end. `is_order` tells "QED>2" from a particle before an arrow.
std::vector<ProcessToken> process_tokens(std::string_view text,
                                         const std::function<bool(std::string_view)>& is_order,
                                         const std::string& place);

}  // namespace helicheck
