// The statements that a declarative Python file may hold: imports, assignments, `if` on constants,
// `try` around imports, and `def`. A compound statement is a list of clauses, each a head line with
// the deeper lines that follow it. Clauses that Python would not enter are not looked at.
#include "model/ufo/python_statements.h"

#include <fmt/core.h>

#include <algorithm>
#include <span>
#include <utility>

#include "base/interrupt.h"
#include "base/limits.h"
#include "base/text.h"
#include "model/ufo/object_library.h"
#include "model/ufo/python_expressions.h"

namespace helicheck::ufo {
namespace {

using Block = std::span<const LogicalLine>;

bool is_one_of(std::string_view word, std::string_view list) {
  return std::ranges::count(words(list), word) > 0;
}

bool opens_with(const LogicalLine& line, std::string_view keywords) {
  return line.tokens[0].kind == Token::Kind::name && is_one_of(line.tokens[0].text, keywords);
}

/// Takes the first line of `lines` and the deeper ones that follow it.
Block take_clause(Block& lines) {
  std::size_t length = 1;
  while (length < lines.size() && lines[length].indent > lines[0].indent) ++length;
  const Block clause = lines.first(length);
  lines = lines.subspan(length);
  return clause;
}

/// Takes a clause and those that continue it.
Block take_statement(Block& lines) {
  const Block all = lines;
  take_clause(lines);
  while (!lines.empty() && opens_with(lines[0], "elif else except finally")) take_clause(lines);
  return all.first(all.size() - lines.size());
}

bool catches_import_error(const LogicalLine& head) {
  const auto names_it = [](const Token& token) {
    return is_one_of(token.text, "ImportError ModuleNotFoundError Exception BaseException");
  };
  return head.tokens[0].is("except") &&
         (head.tokens.size() == 2 || std::ranges::any_of(head.tokens, names_it));
}

/// Modules that an import finds although they are no file of the model.
bool is_always_installed(const std::string& module) {
  return is_one_of(module,
                   "object_library __future__ cmath math os sys re copy functools itertools "
                   "collections fractions decimal numbers operator string logging warnings");
}

/// Files that many models try to import and few have.
bool is_optional_part(const std::string& module) {
  return module.starts_with("CT_") ||
         is_one_of(module,
                   "form_factors decays propagators coupling_orders function_library running "
                   "build_restrict write_param_card restrictions assumptions");
}

class StatementReader {
 public:
  StatementReader(Declarations& declarations, Value& module, OtherCode other_code)
      : declarations_(declarations),
        module_(module),
        file_(module.text + ".py"),
        other_code_(other_code) {}

  void read(Block lines) {
    while (!lines.empty()) {
      heed_interrupt();
      read_or_pass_over(take_statement(lines));
    }
  }

 private:
  /// Where a statement stands.
  struct Context {
    int depth = 0;
    /// A handler around it catches an ImportError.
    bool guarded = false;
  };

  void read_or_pass_over(Block block) {
    const Context outer = context_;
    try {
      statement(block);
    } catch (const InputError& error) {
      context_ = outer;
      const bool is_caught = outer.guarded && dynamic_cast<const ImportFailure*>(&error) != nullptr;
      if (is_caught || other_code_ == OtherCode::refuse || touches_model(block)) throw;
      forget_names_in(block);
      declarations_.warn(fmt::format("{}:{}: this statement is passed over, not run", file_,
                                     block[0].tokens[0].line));
    }
  }

  bool touches_model(Block block) const {
    const auto is_of_model = [&](const Token& token) {
      const auto bound = module_.fields.find(token.text);
      return token.kind == Token::Kind::name &&
             (is_ufo_class(token.text) || token.text.starts_with("all_") ||
              declarations_.has_module(token.text) ||
              (bound != module_.fields.end() && (bound->second->kind == Value::Kind::module ||
                                                 bound->second->kind == Value::Kind::object)));
    };
    return std::ranges::any_of(block, [&](const LogicalLine& line) {
      return std::ranges::any_of(line.tokens, is_of_model);
    });
  }

  /// A statement that was not run may have changed any variable that it names.
  void forget_names_in(Block block) {
    for (const LogicalLine& line : block) {
      for (const Token& token : line.tokens) {
        const bool is_variable =
            module_.fields.contains(token.text) ||
            (&token == line.tokens.data() && line.tokens.size() > 1 && line.tokens[1].is("="));
        if (token.kind == Token::Kind::name && is_variable) bind_unknown(token.text);
      }
    }
  }

  void bind_unknown(const std::string& name) {
    module_.fields[name] = declarations_.keep({.kind = Value::Kind::foreign, .text = name});
  }

  void statement(Block block) {
    if (opens_with(block[0], "if")) return conditional(block);
    if (opens_with(block[0], "try")) return attempt(block);
    if (opens_with(block[0], "def")) return definition(block);
    simple_statement(block[0]);
    body(block, context_.guarded);
  }

  void body(Block clause, bool guarded) {
    const Context outer = std::exchange(context_, {context_.depth + 1, guarded});
    if (context_.depth > limits::nesting) {
      TokenCursor(clause[0], file_)
          .refuse(fmt::format("nested deeper than the limit of {}", limits::nesting));
    }
    read(clause.subspan(1));
    context_ = outer;
  }

  void conditional(Block clauses) {
    while (!clauses.empty()) {
      const Block clause = take_clause(clauses);
      TokenCursor tokens(clause[0], file_);
      ExpressionReader reader(declarations_, module_, tokens);
      const bool entered = tokens.take() == "else" || reader.is_true(*reader.expression());
      tokens.expect(":");
      if (entered) return body(clause, context_.guarded);
    }
  }

  /// An ImportError is the only exception that is followed into its handler.
  void attempt(Block rest) {
    const Block tried = take_clause(rest);
    std::vector<Block> clauses;
    while (!rest.empty()) clauses.push_back(take_clause(rest));
    const auto handler =
        std::ranges::find_if(clauses, [](Block clause) { return catches_import_error(clause[0]); });
    const Context outer = context_;
    bool failed = false;
    try {
      body(tried, outer.guarded || handler != clauses.end());
    } catch (const ImportFailure&) {
      if (handler == clauses.end()) throw;
      context_ = outer;
      failed = true;
    }
    if (failed) body(*handler, outer.guarded);
    for (const Block clause : clauses) {
      if (opens_with(clause[0], failed ? "finally" : "else finally")) body(clause, outer.guarded);
    }
  }

  /// A `def` of the function library is a function of the model, which formulas can use if it only
  /// returns an expression.
  void definition(Block block) {
    TokenCursor tokens(block[0], file_);
    tokens.expect("def");
    const std::string name = tokens.identifier();
    module_.fields[name] =
        declarations_.keep({.kind = Value::Kind::foreign, .text = "def " + name});
    if (module_.text != "function_library") return;
    const auto string = [&](const std::string& text) {
      return declarations_.keep({.kind = Value::Kind::string, .text = text});
    };
    Value function{.kind = Value::Kind::object, .text = "Function", .place = tokens.place()};
    function.fields["name"] = string(name);
    Value arguments{.kind = Value::Kind::list};
    tokens.expect("(");
    while (tokens.next_is(Token::Kind::name)) {
      arguments.items.push_back(string(tokens.take()));
      tokens.accept(",");
    }
    function.fields["arguments"] = declarations_.keep(std::move(arguments));
    const bool has_docstring = block.size() > 1 && block[1].tokens[0].kind == Token::Kind::string;
    if (tokens.accept(")") && block.size() == (has_docstring ? 3U : 2U) &&
        opens_with(block.back(), "return")) {
      std::string expression;
      for (const Token& token : std::span(block.back().tokens).subspan(1))
        expression += token.kind == Token::Kind::string ? "'' " : token.text + ' ';
      function.fields["expression"] = string(expression);
    }
    declarations_.keep(std::move(function));
  }

  void simple_statement(const LogicalLine& line) {
    TokenCursor tokens(line, file_);
    if (opens_with(line, "for while elif else except finally with class del exec raise"))
      tokens.refuse_code(quoted_text(tokens.take()));
    if (opens_with(line, "pass global") || only_prints_text(line)) return;
    if (tokens.accept("import")) {
      import_modules(tokens);
    } else if (tokens.accept("from")) {
      import_names(tokens);
    } else {
      assignment(tokens);
    }
    tokens.expect_end();
  }

  /// A `print` changes nothing, unless it calls what may.
  static bool only_prints_text(const LogicalLine& line) {
    const auto is_call = [](const Token& callee, const Token& next) {
      return next.is("(") && (callee.kind == Token::Kind::name
                                  ? !is_one_of(callee.text, "print format str repr len")
                                  : callee.is(")") || callee.is("]"));
    };
    return opens_with(line, "print") &&
           std::ranges::adjacent_find(line.tokens, is_call) == line.tokens.end();
  }

  /// Unless the model expects that it may fail, an import of what it does not bring along gives a
  /// foreign value: that is refused only where the model uses it.
  Value* imported(const std::string& name, const TokenCursor& tokens) {
    if (context_.guarded && !declarations_.has_module(name) && !is_always_installed(name)) {
      if (!is_optional_part(name)) {
        declarations_.warn(fmt::format("{}: the module {} is taken as not installed",
                                       tokens.place(), quoted_text(name)));
      }
      throw ImportFailure(tokens.place(), "there is no module " + quoted_text(name));
    }
    return declarations_.import_module(name);
  }

  /// Of a.b.c, the part that may be a file of the model: the last, unless it is Python's own.
  static std::string module_name(TokenCursor& tokens) {
    const std::string first = tokens.identifier();
    std::string last = first;
    while (tokens.accept(".")) last = tokens.identifier();
    return is_always_installed(first) ? first : last;
  }

  void import_modules(TokenCursor& tokens) {
    do {
      const std::string name = module_name(tokens);
      Value* module = imported(name, tokens);
      module_.fields[tokens.accept("as") ? tokens.identifier() : name] = module;
    } while (tokens.accept(","));
  }

  void import_names(TokenCursor& tokens) {
    while (tokens.accept(".")) continue;
    const Value* source =
        tokens.next_is("import") ? nullptr : imported(module_name(tokens), tokens);
    tokens.expect("import");
    if (source != nullptr && tokens.accept("*")) {
      for (const auto& [name, value] : source->fields) {
        if (!name.starts_with('_')) module_.fields[name] = value;
      }
      return;
    }
    const bool bracketed = tokens.accept("(");
    do {
      if (bracketed && tokens.next_is(")")) break;
      const std::string name = tokens.identifier();
      Value* value = imported_from(source, name, tokens);
      module_.fields[tokens.accept("as") ? tokens.identifier() : name] = value;
    } while (tokens.accept(","));
    if (bracketed) tokens.expect(")");
  }

  /// A null `source` is the folder of the model.
  Value* imported_from(const Value* source, const std::string& name, TokenCursor& tokens) {
    if (source == nullptr ||
        (source->kind == Value::Kind::foreign && declarations_.has_module(name)))
      return imported(name, tokens);
    if (source->kind == Value::Kind::module && !source->fields.contains(name) &&
        !name.starts_with("all_")) {
      throw ImportFailure(tokens.place(),
                          fmt::format("{}.py does not define {}", source->text, quoted_text(name)));
    }
    return ExpressionReader(declarations_, module_, tokens).attribute(*source, name);
  }

  /// Whether the statement goes on as `name.name... =`.
  static bool target_follows(std::span<const Token> rest) {
    for (std::size_t at = 0; at + 1 < rest.size() && rest[at].kind == Token::Kind::name; at += 2) {
      if (!rest[at + 1].is(".")) return rest[at + 1].is("=");
    }
    return false;
  }

  /// The names of `a, b = ...`, if the statement is of that form.
  static std::vector<std::string> unpacking_targets(TokenCursor& tokens) {
    TokenCursor ahead = tokens;
    std::vector<std::string> names;
    while (ahead.next_is(Token::Kind::name)) {
      names.push_back(ahead.take());
      if (!ahead.accept(",")) break;
    }
    if (names.size() < 2 || !ahead.accept("=")) return {};
    tokens = ahead;
    return names;
  }

  void assignment(TokenCursor& tokens) {
    ExpressionReader reader(declarations_, module_, tokens);
    if (const auto names = unpacking_targets(tokens); !names.empty()) {
      const Value* values = reader.expression_list();
      if (values->kind != Value::Kind::list || values->items.size() != names.size())
        tokens.refuse(fmt::format("expected {} values", names.size()));
      for (std::size_t i = 0; i < names.size(); ++i)
        assign(module_, names[i], values->items[i], tokens);
      return;
    }
    std::vector<std::pair<Value*, std::string>> targets;
    while (target_follows(tokens.rest())) {
      Value* owner = nullptr;
      std::string name = tokens.identifier();
      for (; tokens.accept("."); name = tokens.identifier())
        owner = owner == nullptr ? reader.variable(name) : reader.attribute(*owner, name);
      tokens.expect("=");
      targets.emplace_back(owner == nullptr ? &module_ : owner, name);
    }
    Value* value = reader.expression_list();
    for (const auto& [owner, name] : targets) assign(*owner, name, value, tokens);
  }

  void assign(Value& owner, const std::string& name, Value* value, const TokenCursor& tokens) {
    // The lists of all objects are taken as whole, so a file must not make its own.
    if (name.starts_with("all_") && value->kind == Value::Kind::list && !value->items.empty() &&
        value->items.size() != declarations_.all(value->items[0]->text).size()) {
      tokens.refuse_code("a selection of objects in " + name);
    }
    owner.fields[name] = value;
  }

  Declarations& declarations_;
  Value& module_;
  std::string file_;
  OtherCode other_code_;
  Context context_;
};

}  // namespace

void read_statements(Declarations& declarations, Value& module, std::string_view source,
                     OtherCode other_code) {
  StatementReader(declarations, module, other_code)
      .read(logical_lines(source, module.text + ".py"));
}

}  // namespace helicheck::ufo
