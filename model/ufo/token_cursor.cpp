#include "model/ufo/token_cursor.h"

#include <fmt/core.h>

#include "base/error.h"

namespace helicheck::ufo {

std::string TokenCursor::take() {
  const Token& token = rest_[0];
  rest_ = rest_.subspan(1);
  line_ = token.line;
  return token.text;
}

bool TokenCursor::accept(std::string_view word) {
  const bool found = next_is(word);
  if (found) take();
  return found;
}

void TokenCursor::expect(std::string_view word) {
  if (!accept(word)) unexpected(quoted_text(word));
}

void TokenCursor::expect_end() {
  if (!at_end()) unexpected("the end of the statement");
}

std::string TokenCursor::identifier() {
  if (!next_is(Token::Kind::name)) unexpected("a name");
  return take();
}

std::string TokenCursor::place() const { return fmt::format("{}:{}", file_, line_); }

void TokenCursor::refuse(const std::string& cause) const { throw InputError(place(), cause); }

void TokenCursor::refuse_code(const std::string& what) const {
  refuse(what + " cannot be read without running the model, which helicheck never does");
}

void TokenCursor::unexpected(const std::string& wanted) {
  if (at_end()) refuse(fmt::format("expected {} but the statement ends", wanted));
  const bool is_code = next_is("for") || next_is("%") || next_is("[");
  const std::string found = quoted_text(take());
  if (is_code) refuse_code(found);
  refuse(fmt::format("expected {} but found {}", wanted, found));
}

}  // namespace helicheck::ufo
