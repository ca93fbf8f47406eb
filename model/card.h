#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "model/parameters.h"

namespace helicheck {

/// One value of a parameter card in the SUSY Les Houches format.
struct CardEntry {
  /// In upper case; "DECAY" for a width.
  std::string block;
  std::vector<int> code;
  /// Nothing for a width that is "Auto".
  std::optional<Rational> value;
  std::string place = {};
  /// The text after '#'.
  std::string comment = {};
  /// Why the value cannot be taken, which matters only to a model that needs it.
  std::string defect = {};
};

using Card = std::vector<CardEntry>;

/// "MASS 6"
std::string entry_name(const std::string& block, const std::vector<int>& code);

const CardEntry* find_entry(const Card& card, const std::string& block,
                            const std::vector<int>& code);

/// Branching ratios, quantum numbers and program information are passed over. A line that could
/// mean two things is an InputError, or in a block of unknown layout an entry with a defect. `name`
/// is for messages.
Card parse_card(std::string_view text, const std::string& name);

/// Whether the code of an entry is that of a particle.
bool is_block_of_particles(const std::string& block);

/// The text of a card that holds every input.
std::string card_text(const Parameters& parameters);

}  // namespace helicheck
