#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/error.h"

/// A Lagrangian file as it is written, before any name has a meaning. docs/lagrangians.md describes
/// the language. A reader of another notation only has to give these statements.
namespace helicheck::lag {

struct Place {
  std::shared_ptr<const std::string> file = {};
  int line = 0;
  int column = 0;
};

/// "theory.lag:12:5"
std::string to_string(const Place& place);

/// An InputError that has its place already.
class Mistake : public InputError {
 public:
  Mistake(const Place& place, std::string_view cause) : InputError(to_string(place), cause) {}
};

/// Runs `step`, and gives `place` to an InputError that has none.
template <class Step>
auto located(const Place& place, const Step& step) {
  try {
    return step();
  } catch (const Mistake&) {
    throw;
  } catch (const InputError& error) {
    throw Mistake(place, error.what());
  }
}

struct Word {
  std::string text;
  Place place = {};
};

/// Greek names, as in mu, nu2 or rho', are Lorentz indices.
bool is_lorentz_index(std::string_view name);

struct Node {
  enum class Kind : std::uint8_t {
    number,      ///< text
    name,        ///< text[indices]
    call,        ///< text[indices](operands)
    indexed,     ///< operand[indices]
    list,        ///< (operand, operand, ...)
    sum,         ///< operand + operand ...
    negative,    ///< -operand
    conjugates,  ///< "h.c." in a sum
    product,     ///< operand operand ..., in their order
    reciprocal,  ///< 1/operand
    power,       ///< operand^operand
  };
  Kind kind = Kind::number;
  Place place = {};
  std::string text = {};
  std::vector<Word> indices = {};
  std::vector<Node> operands = {};
};

/// `pdg 25`, `card MASS 6`, `mass ms = 500`, or a quoted description, whose key is "description".
struct Attribute {
  Word key;
  std::vector<Word> words = {};
  std::optional<Node> value = {};
};

/// keyword name[indices](arguments) = value: attributes
struct Statement {
  /// In the order of the grammar: "input", "real scalar", "gauge SU(2)". Empty in `change NAME`.
  Word keyword;
  bool changes = false;
  Word name = {};
  std::vector<Word> indices = {};
  std::vector<Word> arguments = {};
  std::optional<Node> value = {};
  std::vector<Attribute> attributes = {};
};

/// `file` is for messages.
std::vector<Statement> parse_statements(std::string_view text, const std::string& file);

}  // namespace helicheck::lag
