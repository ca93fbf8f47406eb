#include "model/process_language/tokens.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "base/ascii.h"
#include "base/error.h"
#include "base/text.h"

namespace helicheck {
namespace {

constexpr std::string_view blanks = " \t\r\n";

/// Takes `keyword` off the front, if it stands there as a word.
bool take_keyword(std::string_view& line, std::string_view keyword) {
  const std::string_view first = line.substr(0, line.find_first_of(blanks));
  if (lowercase(first) != keyword) return false;
  line = trimmed(line.substr(first.size()));
  return true;
}

std::string_view before_comment(std::string_view line) {
  for (std::size_t at = 0; at < line.size(); ++at) {
    if (line[at] == '#' && (at == 0 || line[at - 1] == ' ' || line[at - 1] == '\t'))
      return line.substr(0, at);
  }
  return line;
}

std::optional<ProcessStatement::Kind> take_statement_keyword(std::string_view& line,
                                                             const std::string& place) {
  using Kind = ProcessStatement::Kind;
  constexpr std::string_view prompt = "MG5_aMC>";
  if (line.starts_with(prompt)) line = trimmed(line.substr(prompt.size()));
  if (take_keyword(line, "define")) return Kind::define;
  if (take_keyword(line, "generate") || take_keyword(line, "process:")) return Kind::generate;
  std::string_view rest = line;
  if (take_keyword(rest, "add") && take_keyword(rest, "process")) {
    line = rest;
    return Kind::add_process;
  }
  for (const char* other : {"import", "output", "launch", "set", "display"}) {
    if (rest = line; !take_keyword(rest, other)) continue;
    throw InputError(place, fmt::format("of MadGraph's commands only define, generate and add "
                                        "process are read, not '{}': give the model by --model, "
                                        "and its parameters by --set",
                                        other));
  }
  return std::nullopt;
}

class ProcessLexer {
 public:
  using Kind = ProcessToken::Kind;

  ProcessLexer(std::string_view text, const std::function<bool(std::string_view)>& is_order,
               const std::string& place)
      : rest_(text), is_order_(is_order), place_(place) {}

  std::vector<ProcessToken> read() {
    constexpr std::string_view idle_flag = "--no_warning=duplicate";
    for (skip_blanks(); !rest_.empty(); skip_blanks()) {
      if (rest_.starts_with(idle_flag)) {
        take(idle_flag.size());
      } else {
        tokens_.push_back(next());
      }
    }
    tokens_.emplace_back();
    return std::move(tokens_);
  }

 private:
  void skip_blanks() {
    rest_.remove_prefix(std::min(rest_.find_first_not_of(blanks), rest_.size()));
  }

  std::string take(std::size_t length) {
    const std::string taken(rest_.substr(0, length));
    rest_.remove_prefix(taken.size());
    return taken;
  }

  /// Parentheses that are balanced within a name belong to it.
  std::string take_word() {
    constexpr std::string_view ends = " \t\r\n>/$|,@[]{}=<!";
    std::size_t length = 0;
    for (int depth = 0; length < rest_.size(); ++length) {
      depth += rest_[length] == '(' ? 1 : rest_[length] == ')' ? -1 : 0;
      if (depth < 0 || ends.find(rest_[length]) != std::string_view::npos) break;
    }
    return take(length);
  }

  ProcessToken next() {
    static const std::map<char, Kind> signs{
        {'>', Kind::arrow}, {'|', Kind::either}, {'/', Kind::excluded}, {'$', Kind::off_shell},
        {',', Kind::comma}, {'(', Kind::open},   {')', Kind::close}};
    if (rest_.starts_with("$$")) return {Kind::forbidden, take(2)};
    for (const std::string_view arrow : {"->", "-->"}) {
      if (rest_.starts_with(arrow)) return {Kind::arrow, take(arrow.size())};
    }
    if (const auto sign = signs.find(rest_.front()); sign != signs.end())
      return {sign->second, take(1)};
    if (rest_.front() == '[') {
      throw Unsupported(place_,
                        "orders in [ ] ask for loops, and helicheck has only trees: leave "
                        "them out for the lowest order");
    }
    if (rest_.front() == '@') return process_number();
    ProcessToken word{Kind::word, take_word()};
    if (word.text.empty())
      throw InputError(place_, fmt::format("did not expect {}", quoted_text(rest_)));
    word.touches_arrow = rest_.starts_with('>');
    skip_blanks();
    if (rest_.starts_with('{')) {
      word.polarisation = take_braces();
    } else if (starts_relation(word.text)) {
      word.kind = Kind::order;
      word.relation = take(rest_.find_first_not_of("=<>!"));
      skip_blanks();
      word.value = take_word();
    }
    return word;
  }

  bool starts_relation(const std::string& name) const {
    if (rest_.starts_with('=') || rest_.starts_with('<') || rest_.starts_with('!')) return true;
    return rest_.starts_with('>') &&
           (rest_.starts_with(">=") || name.ends_with("^2") || is_order_(name));
  }

  ProcessToken process_number() {
    take(1);
    skip_blanks();
    const std::string number = take_word();
    if (number.empty() || !std::ranges::all_of(number, ascii::is_digit))
      throw InputError(place_, "expected the number of the process after '@'");
    return {Kind::number, '@' + number};
  }

  std::string take_braces() {
    const std::size_t end = rest_.find('}');
    if (end == std::string_view::npos) throw InputError(place_, "expected '}' after '{'");
    return take(end + 1).substr(1, end - 1);
  }

  std::string_view rest_;
  const std::function<bool(std::string_view)>& is_order_;
  const std::string& place_;
  std::vector<ProcessToken> tokens_;
};

}  // namespace

std::vector<ProcessStatement> process_statements(std::string_view text, const std::string& place) {
  const std::string plain = replaced(replaced(plain_signs(text), "\\\r\n", " "), "\\\n", " ");
  std::vector<ProcessStatement> statements;
  bool goes_on = false;
  for (const std::string_view line : split(plain, '\n')) {
    const std::vector<std::string_view> pieces = split(before_comment(line), ';');
    for (std::size_t i = 0; i < pieces.size(); ++i) {
      std::string_view piece = trimmed(pieces[i]);
      goes_on = goes_on && i == 0;
      if (piece.empty()) continue;
      const auto kind = take_statement_keyword(piece, place);
      if (kind || !goes_on)
        statements.push_back({kind.value_or(ProcessStatement::Kind::generate), ""});
      statements.back().text.append(piece).append(" ");
      goes_on = statements.back().kind != ProcessStatement::Kind::define;
    }
  }
  return statements;
}

std::vector<ProcessToken> process_tokens(std::string_view text,
                                         const std::function<bool(std::string_view)>& is_order,
                                         const std::string& place) {
  return ProcessLexer(text, is_order, place).read();
}

}  // namespace helicheck
