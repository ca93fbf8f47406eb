// Turns PEGTL's tree of a file into statements.
#include <fmt/core.h>

#include <algorithm>
#include <tao/pegtl/contrib/parse_tree.hpp>
#include <utility>

#include "base/limits.h"
#include "base/text.h"
#include "model/lagrangian/grammar.h"
#include "model/lagrangian/greek.h"
#include "model/lagrangian/syntax.h"

namespace helicheck::lag {
namespace {

namespace pegtl = tao::pegtl;
namespace g = grammar;
using Parsed = pegtl::parse_tree::node;

template <class Rule>
using KeptRules = pegtl::parse_tree::selector<
    Rule, pegtl::parse_tree::store_content::on<
              g::Name, g::Number, g::Text, g::Kind, g::Change, g::IncludeWord, g::TermWord,
              g::FormulaWord, g::ListWord, g::Index, g::Indices, g::Relation, g::Entry, g::Bracket,
              g::Modulus, g::Conjugates, g::Reference, g::Minus, g::Dagger, g::Star, g::Exponent,
              g::Factor, g::Divisor, g::Product, g::Subtracted, g::Sum, g::Token, g::WordsKey,
              g::MassKey, g::Attribute, g::Arguments, g::Statement>>;

bool continues_a_letter(char byte) { return (static_cast<unsigned char>(byte) & 0xc0) == 0x80; }

/// Greek letters and the partial sign are the same as their names.
std::string transliterated(std::string_view name) {
  std::string result;
  for (std::size_t at = 0; at < name.size(); ++at) {
    const auto lead = static_cast<unsigned char>(name[at]);
    if (lead < 0x80) {
      result += name[at];
    } else if (lead >= 0xe0) {
      result += "partial";
      at += 2;
    } else {
      constexpr int capital_alpha = 0x391;
      constexpr int small_alpha = 0x3b1;
      const int code = (lead & 0x1f) << 6 | (name[++at] & 0x3f);
      std::string letter(greek_letters[code - (code < small_alpha ? capital_alpha : small_alpha)]);
      result += code < small_alpha ? uppercase(letter.substr(0, 1)) + letter.substr(1) : letter;
    }
  }
  return result;
}

bool has_letters(const Node& formula) {
  return formula.kind == Node::Kind::name || std::ranges::any_of(formula.operands, has_letters);
}

class StatementReader {
 public:
  StatementReader(std::string_view text, const std::string& file)
      : text_(text), file_(std::make_shared<const std::string>(file)) {
    int line = 1;
    int column = 1;
    for (const char byte : text) {
      positions_.emplace_back(line, column);
      if (byte == '\n') ++line;
      column = byte == '\n' ? 1 : column + (continues_a_letter(byte) ? 0 : 1);
    }
    positions_.emplace_back(line, column);
  }

  std::vector<Statement> read() const {
    require_shallow();
    pegtl::memory_input input(text_.data(), text_.size(), "");
    std::unique_ptr<Parsed> tree;
    try {
      tree = pegtl::parse_tree::parse<g::File, KeptRules>(input);
    } catch (const g::Unexpected& stop) {
      const std::string_view rest = text_.substr(stop.at - text_.data());
      const std::string_view found = rest.substr(0, rest.find_first_of(" \t\n", 1));
      throw Mistake(place_of(stop.at), fmt::format("expected {} but found {}", stop.expected,
                                                   rest.empty()      ? "the end of the file"
                                                   : rest[0] == '\n' ? "the end of the line"
                                                                     : quoted_text(found)));
    }
    std::vector<Statement> statements;
    for (const auto& child : tree->children) statements.push_back(statement(*child));
    return statements;
  }

 private:
  /// The parser recurses at brackets and at the bars of |x|^2, and nowhere else.
  void require_shallow() const {
    int depth = 0;
    char closer = 0;  // of a comment or a quotation
    for (std::size_t at = 0; at < text_.size(); ++at) {
      const char letter = text_[at];
      if (closer != 0) {
        if (letter == closer || letter == '\n') closer = 0;
      } else if (letter == '#' || letter == '"') {
        closer = letter == '#' ? '\n' : '"';
      } else if (letter == ')' || text_.substr(at).starts_with("|^")) {
        depth = std::max(depth - 1, 0);
      } else if ((letter == '(' || letter == '|') && ++depth > limits::lagrangian_nesting) {
        throw Mistake(place_of(&text_[at]), fmt::format("brackets nest beyond the limit of {}",
                                                        limits::lagrangian_nesting));
      }
    }
  }

  Place place_of(const char* at) const {
    const auto [line, column] = positions_[at - text_.data()];
    return {file_, line, column};
  }
  Place place_of(const Parsed& parsed) const { return place_of(parsed.m_begin.data); }

  Word word(const Parsed& parsed) const {
    const bool is_name = parsed.is_type<g::Name>() || parsed.is_type<g::Index>();
    return {is_name ? transliterated(parsed.string_view()) : parsed.string(), place_of(parsed)};
  }

  std::vector<Word> words_in(const Parsed& parsed) const {
    std::vector<Word> result;
    for (const auto& child : parsed.children) result.push_back(word(*child));
    return result;
  }

  static Node wrapped(Node::Kind kind, Node inner, std::string text = "") {
    Node node{kind, inner.place, std::move(text)};
    node.operands.push_back(std::move(inner));
    return node;
  }

  /// A Minus among the children belongs to the one after it.
  std::vector<Node> operands(const Parsed& parsed) const {
    std::vector<Node> result;
    bool negative = false;
    for (const auto& child : parsed.children) {
      if (!child->is_type<g::Minus>())
        result.push_back(negative ? wrapped(Node::Kind::negative, node(*child)) : node(*child));
      negative = child->is_type<g::Minus>();
    }
    return result;
  }

  Node joined_as(Node::Kind kind, const Parsed& parsed) const {
    std::vector<Node> parts = operands(parsed);
    if (parts.size() == 1) return std::move(parts[0]);
    const Place place = kind == Node::Kind::list ? place_of(parsed) : parts[0].place;
    return {.kind = kind, .place = place, .operands = std::move(parts)};
  }

  Node reference(const Parsed& parsed) const {
    Node result{Node::Kind::name, place_of(parsed), word(*parsed.children[0]).text};
    for (const auto& child : parsed.children) {
      if (child->is_type<g::Indices>()) result.indices = words_in(*child);
      if (!child->is_type<g::Bracket>()) continue;
      result.kind = Node::Kind::call;
      result.operands = operands(*child);
    }
    return result;
  }

  Node factor(const Parsed& parsed) const {
    Node result = node(*parsed.children[0]);
    bool has_exponent = false;
    for (const auto& suffix : parsed.children) {
      if (suffix->is_type<g::Indices>()) {
        result = wrapped(Node::Kind::indexed, std::move(result));
        result.indices = words_in(*suffix);
      } else if (suffix->is_type<g::Exponent>()) {
        if (std::exchange(has_exponent, true))
          throw Mistake(place_of(*suffix), "a power of a power needs brackets, as in (x^2)^3");
        result = wrapped(Node::Kind::power, std::move(result));
        result.operands.push_back(std::move(operands(*suffix)[0]));
        if (result.operands[0].text == "e" && has_letters(result.operands[1]))
          throw Mistake(result.place, "e is not Euler's number here: write exp(...)");
      } else if (suffix->is_type<g::Dagger>() || suffix->is_type<g::Star>()) {
        result = wrapped(Node::Kind::call, std::move(result),
                         suffix->is_type<g::Star>() ? "conj" : "dagger");
      }
    }
    return result;
  }

  /// On paper 1/4pi and 1/16 pi^2 have pi below the line, while 1/2 m^2 has m above it.
  void require_clear_divisors(const Parsed& product) const {
    for (std::size_t k = 1; k < product.children.size(); ++k) {
      const Parsed& divisor = *product.children[k - 1];
      const Parsed& next = *product.children[k];
      if (!divisor.is_type<g::Divisor>() || !next.is_type<g::Factor>()) continue;
      const std::string_view gap(divisor.m_end.data, next.m_begin.data);
      const Parsed& first = *next.children[0];
      if (!first.is_type<g::Reference>() || !trimmed(gap).empty() ||
          !divisor.children.back()->children[0]->is_type<g::Number>())
        continue;
      if (gap.empty() || word(*first.children[0]).text == "pi") {
        throw Mistake(place_of(next),
                      "this could be above or below the line: put the divisor in brackets, as in "
                      "1/(4 pi), or write a * before the factor");
      }
    }
  }

  Node node(const Parsed& parsed) const {
    using enum Node::Kind;
    if (parsed.is_type<g::Number>()) return {number, place_of(parsed), parsed.string()};
    if (parsed.is_type<g::Conjugates>()) return {conjugates, place_of(parsed)};
    if (parsed.is_type<g::Reference>()) return reference(parsed);
    if (parsed.is_type<g::Factor>()) return factor(parsed);
    if (parsed.is_type<g::Bracket>()) return joined_as(list, parsed);
    if (parsed.is_type<g::Product>()) {
      require_clear_divisors(parsed);
      return joined_as(product, parsed);
    }
    if (parsed.is_type<g::Sum>()) return joined_as(sum, parsed);
    if (parsed.is_type<g::Entry>() && parsed.children.size() == 3) {
      const auto& parts = parsed.children;
      return {call, place_of(parsed), parts[1]->string(), {}, {node(*parts[0]), node(*parts[2])}};
    }
    Node inner = std::move(operands(parsed)[0]);
    if (parsed.is_type<g::Modulus>()) return wrapped(call, std::move(inner), "abs");
    if (parsed.is_type<g::Divisor>()) return wrapped(reciprocal, std::move(inner));
    if (parsed.is_type<g::Subtracted>()) return wrapped(negative, std::move(inner));
    return inner;
  }

  Attribute attribute(const Parsed& parsed) const {
    const Parsed& first = *parsed.children[0];
    if (first.is_type<g::Text>()) return {{"description", place_of(parsed)}, {word(first)}};
    Attribute result{word(first)};
    for (const auto& child : parsed.children) {
      if (child->is_type<g::Sum>()) {
        result.value = node(*child);
      } else if (child.get() != &first) {
        result.words.push_back(word(*child));
      }
    }
    return result;
  }

  Statement statement(const Parsed& parsed) const {
    Statement result{{"", place_of(parsed)}};
    for (const auto& child : parsed.children) {
      if (child->is_type<g::Change>()) {
        result.changes = true;
      } else if (child->is_type<g::Name>() || child->is_type<g::Text>() ||
                 child->is_type<g::Token>()) {
        result.name = word(*child);
      } else if (child->is_type<g::Indices>()) {
        result.indices = words_in(*child);
      } else if (child->is_type<g::Arguments>()) {
        result.arguments = words_in(*child);
      } else if (child->is_type<g::Sum>()) {
        result.value = node(*child);
      } else if (child->is_type<g::Attribute>()) {
        result.attributes.push_back(attribute(*child));
      } else {
        const auto pieces = words(child->string_view());
        result.keyword.text = joined({pieces.begin(), pieces.end()}, " ");
      }
    }
    return result;
  }

  std::string_view text_;
  std::shared_ptr<const std::string> file_;
  /// The line and the column of each byte.
  std::vector<std::pair<int, int>> positions_;
};

}  // namespace

std::vector<Statement> parse_statements(std::string_view text, const std::string& file) {
  if (text.size() > limits::lagrangian_bytes) {
    throw InputError(
        file, fmt::format("the file is beyond the limit of {} bytes", limits::lagrangian_bytes));
  }
  const std::string plain = plain_signs(text);
  return StatementReader(plain, file).read();
}

}  // namespace helicheck::lag
