#include "model/ufo/declarations.h"

#include <fmt/core.h>

#include <algorithm>
#include <span>
#include <utility>

#include "base/error.h"
#include "base/limits.h"
#include "base/text.h"
#include "model/expr.h"
#include "model/ufo/python_lines.h"

namespace helicheck::ufo {
namespace {

using Kind = Value::Kind;

/// The UFO classes, each with the names of its positional arguments.
const std::map<std::string, std::string_view>& classes() {
  static const std::map<std::string, std::string_view> table{
      {"Particle", "pdg_code name antiname spin color mass width texname antitexname charge"},
      {"Parameter", "name nature type value texname lhablock lhacode"},
      {"Vertex", "name particles color lorentz couplings"},
      {"Coupling", "name value order"},
      {"Lorentz", "name spins structure"},
      {"Function", "name arguments expression"},
      {"CouplingOrder", "name expansion_order hierarchy perturbative_expansion"},
      {"Decay", "particle partial_widths"},
      {"FormFactor", "name type value"},
      {"Propagator", "name numerator denominator"},
      {"CTVertex", ""},
      {"CTParameter", ""},
  };
  return table;
}

bool is_one_of(std::string_view word, std::string_view list) {
  const auto all = words(list);
  return std::ranges::find(all, word) != all.end();
}

constexpr std::string_view required_files = "parameters particles couplings lorentz vertices";

/// The library of classes, the tools beside a model and its counterterms hold nothing for us.
bool declares_tree_level(const std::string& module, const std::string& source) {
  if (module == "object_library" || module.starts_with("CT_")) return false;
  return module == "__init__" || is_one_of(module, required_files) ||
         std::ranges::any_of(classes(), [&](const auto& type) {
           return source.find(type.first + '(') != std::string::npos ||
                  source.find(type.first + " (") != std::string::npos;
         });
}

}  // namespace

/// Reads the statements of one file into its module.
class ModuleReader {
 public:
  ModuleReader(Declarations& declarations, Value& module, std::string file)
      : declarations_(declarations), names_(module.fields), file_(std::move(file)) {}

  void read(std::span<const LogicalLine> lines) {
    while (!lines.empty()) {
      std::size_t length = 1;
      while (length < lines.size() && lines[length].indent > lines[0].indent) ++length;
      read_or_pass_over(lines.first(length));
      lines = lines.subspan(length);
    }
  }

 private:
  /// __init__.py often holds code that has nothing to do with the rules.
  void read_or_pass_over(std::span<const LogicalLine> block) {
    const int depth = depth_;
    try {
      statement(block);
    } catch (const InputError&) {
      if (file_ != "__init__.py" || touches_model(block)) throw;
      depth_ = depth;
      declarations_.warnings_.push_back(fmt::format("{}:{}: this statement is passed over, not run",
                                                    file_, block[0].tokens[0].line));
    }
  }

  bool touches_model(std::span<const LogicalLine> block) const {
    const auto is_of_model = [&](const Token& token) {
      const auto bound = names_.find(token.text);
      return token.kind == Token::Kind::name &&
             (classes().contains(token.text) || token.text.starts_with("all_") ||
              declarations_.files_.has(token.text + ".py") ||
              (bound != names_.end() &&
               (bound->second->kind == Kind::module || bound->second->kind == Kind::object)));
    };
    return std::ranges::any_of(block, [&](const LogicalLine& line) {
      return std::ranges::any_of(line.tokens, is_of_model);
    });
  }

  void statement(std::span<const LogicalLine> block) {
    tokens_ = block[0].tokens;
    line_ = tokens_[0].line;
    const bool follows_handler = std::exchange(after_handler_, next_is("except"));
    if (after_handler_) return;  // an import never fails here
    if (accept("def")) {
      const std::string name = identifier();
      names_[name] = foreign("def " + name);
      return;
    }
    if (accept("try") || accept("finally") || (follows_handler && accept("else"))) {
      expect(":");
      if (!tokens_.empty()) simple_statement();
      descend();
      read(block.subspan(1));
      --depth_;
      return;
    }
    simple_statement();
    read(block.subspan(1));
  }

  void simple_statement() {
    if (tokens_[0].kind == Token::Kind::name &&
        is_one_of(tokens_[0].text, "for while if elif else with class del exec print raise")) {
      refuse_code(quoted_text(tokens_[0].text));
    }
    if (accept("import")) {
      import_modules();
    } else if (accept("from")) {
      import_names();
    } else if (!accept("pass")) {
      assignment();
    }
    if (!tokens_.empty()) unexpected("the end of the statement");
  }

  std::string last_of_dotted_name() {
    std::string name = identifier();
    while (accept(".")) name = identifier();
    return name;
  }

  void import_modules() {
    do {
      const std::string name = last_of_dotted_name();
      names_[accept("as") ? identifier() : name] = declarations_.import_module(name);
    } while (accept(","));
  }

  void import_names() {
    while (accept(".")) continue;
    Value* source =
        next_is("import") ? nullptr : declarations_.import_module(last_of_dotted_name());
    expect("import");
    if (source != nullptr && accept("*")) {
      for (const auto& [name, value] : source->fields) names_[name] = value;
      return;
    }
    const bool bracketed = accept("(");
    do {
      if (bracketed && next_is(")")) break;
      const std::string name = identifier();
      const bool is_file = source == nullptr || (source->kind == Kind::foreign &&
                                                 declarations_.files_.has(name + ".py"));
      Value* value = is_file ? declarations_.import_module(name) : attribute(*source, name);
      names_[accept("as") ? identifier() : name] = value;
    } while (accept(","));
    if (bracketed) expect(")");
  }

  /// Whether the statement goes on as `name.name... =`.
  bool target_follows() const {
    std::size_t at = 0;
    while (at + 1 < tokens_.size() && tokens_[at].kind == Token::Kind::name) {
      if (!tokens_[at + 1].is(".")) return tokens_[at + 1].is("=");
      at += 2;
    }
    return false;
  }

  void assignment() {
    std::vector<std::pair<Namespace*, std::string>> targets;
    while (target_follows()) {
      Value* owner = nullptr;
      std::string name = identifier();
      for (; accept("."); name = identifier()) {
        owner = owner == nullptr ? variable(name) : attribute(*owner, name);
      }
      expect("=");
      targets.emplace_back(owner == nullptr ? &names_ : &owner->fields, name);
    }
    Value* value = expression();
    if (accept(",")) value = sequence("", {value});
    for (const auto& [names, name] : targets) {
      // The lists of all objects are taken as whole, so a file must not make its own.
      if (name.starts_with("all_") && value->kind == Kind::list && !value->items.empty() &&
          value->items.size() != declarations_.all(value->items[0]->text).size()) {
        refuse_code("a selection of objects in " + name);
      }
      (*names)[name] = value;
    }
  }

  Value* expression() {
    Value* left = term();
    for (bool plus = false; (plus = accept("+")) || accept("-");) {
      const Value* right = term();
      if (plus && left->kind == Kind::string && right->kind == Kind::string) {
        left = keep({.kind = Kind::string, .text = left->text + right->text});
      } else {
        left = arithmetic(*left, *right,
                          [&](const Expr& a, const Expr& b) { return plus ? a + b : a - b; });
      }
    }
    return left;
  }

  Value* term() {
    Value* left = factor();
    for (bool times = false; (times = accept("*")) || accept("/");) {
      left = arithmetic(*left, *factor(),
                        [&](const Expr& a, const Expr& b) { return times ? a * b : a / b; });
    }
    return left;
  }

  Value* factor() {
    descend();
    Value* value = nullptr;
    if (const bool minus = accept("-"); minus || accept("+")) {
      value = arithmetic({.kind = Kind::number, .number = minus ? -1 : 1}, *factor(),
                         std::multiplies<Expr>());
    } else {
      value = with_trailers(atom());
      if (accept("**")) value = arithmetic(*value, *factor(), Expr::power);
    }
    --depth_;
    return value;
  }

  Value* arithmetic(const Value& a, const Value& b,
                    const std::function<Expr(const Expr&, const Expr&)>& operation) {
    if (a.kind != Kind::number || b.kind != Kind::number) {
      refuse_code("arithmetic on anything but plain numbers");
    }
    Expr result;
    try {
      result = operation(a.number, b.number);
    } catch (const InputError& error) {
      refuse(error.what());
    }
    if (!result.is_number()) refuse("a value must be a decimal or a fraction");
    return keep({.kind = Kind::number, .number = result.number()});
  }

  Value* atom() {
    if (accept("[")) return sequence("]", {});
    if (accept("{")) return dictionary();
    if (accept("(")) {
      if (next_is(")")) return sequence(")", {});
      Value* first = expression();
      if (accept(",")) return sequence(")", {first});
      expect(")");
      return first;
    }
    if (next_is(Token::Kind::number)) {
      const std::string digits = take();
      return keep({.kind = Kind::number, .number = require_decimal(digits, place())});
    }
    if (next_is(Token::Kind::string)) {
      std::string text;
      while (next_is(Token::Kind::string)) text += take();
      return keep({.kind = Kind::string, .text = std::move(text)});
    }
    if (!next_is(Token::Kind::name)) unexpected("a value");
    return variable(take());
  }

  /// An empty `closing` stands for the end of the statement.
  Value* sequence(std::string_view closing, std::vector<Value*> items) {
    while (!tokens_.empty() && !next_is(closing)) {
      items.push_back(expression());
      if (!accept(",")) break;
    }
    if (!closing.empty()) expect(closing);
    return keep({.kind = Kind::list, .items = std::move(items)});
  }

  Value* dictionary() {
    std::vector<Value*> items;
    while (!next_is("}")) {
      items.push_back(expression());
      expect(":");
      items.push_back(expression());
      if (!accept(",")) break;
    }
    expect("}");
    return keep({.kind = Kind::dict, .items = std::move(items)});
  }

  Value* variable(const std::string& name) {
    if (const auto found = names_.find(name); found != names_.end()) return found->second;
    // A package knows the modules that have been imported from it.
    if (file_ == "__init__.py" && declarations_.files_.has(name + ".py"))
      return declarations_.import_module(name);
    if (name == "None") return keep({});
    if (name == "True" || name == "False") {
      return keep({.kind = Kind::number, .number = name == "True" ? 1 : 0});
    }
    if (next_is("(") || classes().contains(name) || is_one_of(name, "float complex bool int")) {
      return foreign(name);
    }
    if (name == "lambda" || next_is(Token::Kind::string)) refuse_code(quoted_text(name));
    refuse(fmt::format("the name {} is not defined", quoted_text(name)));
  }

  Value* attribute(const Value& owner, const std::string& name) {
    if (const auto found = owner.fields.find(name); found != owner.fields.end())
      return found->second;
    if (owner.kind == Kind::foreign || name.starts_with("all_")) return foreign(name);
    if (owner.kind != Kind::module) refuse_code("the attribute " + quoted_text(name));
    refuse(fmt::format("{}.py does not define {}", owner.text, quoted_text(name)));
  }

  Value* with_trailers(Value* value) {
    while (true) {
      if (accept("(")) {
        value = construct(*value);
      } else if (accept(".")) {
        const std::string name = identifier();
        const bool conjugates = name == "anti" && value->kind == Kind::object && accept("(");
        value = conjugates ? antiparticle(*value) : attribute(*value, name);
      } else {
        return value;
      }
    }
  }

  Value* construct(const Value& type) {
    if (type.kind != Kind::foreign || !classes().contains(type.text)) {
      refuse_code("the call of " + quoted_text(type.text));
    }
    Value object{.kind = Kind::object, .text = type.text, .place = place()};
    const auto positional = words(classes().at(type.text));
    while (!next_is(")")) {
      std::string key;
      if (tokens_.size() > 1 && tokens_[1].is("=")) {
        key = identifier();
        expect("=");
      } else if (object.fields.size() < positional.size()) {
        key = positional[object.fields.size()];
      } else {
        unexpected("NAME = VALUE");
      }
      if (!object.fields.emplace(key, expression()).second)
        refuse(quoted_text(key) + " is given twice");
      if (!accept(",")) break;
    }
    expect(")");
    return keep(std::move(object));
  }

  Value* antiparticle(const Value& particle) {
    expect(")");
    if (particle.string("name") == particle.string("antiname")) {
      refuse(particle.title() + " is its own antiparticle");
    }
    Value anti = particle;
    anti.place = place();
    std::swap(anti.fields["name"], anti.fields["antiname"]);
    const int colour = particle.integer("color");
    for (const std::string key : {"pdg_code", "charge", "color"}) {
      if (key == "color" && (colour == 1 || colour == 8)) continue;
      anti.fields[key] =
          keep({.kind = Kind::number, .number = -particle.field(key, Kind::number).number});
    }
    return keep(std::move(anti));
  }

  Value* foreign(const std::string& name) { return keep({.kind = Kind::foreign, .text = name}); }

  Value* keep(Value value) {
    try {
      return declarations_.keep(std::move(value));
    } catch (const InputError& error) {
      refuse(error.what());
    }
  }

  bool next_is(std::string_view word) const { return !tokens_.empty() && tokens_[0].is(word); }
  bool next_is(Token::Kind kind) const { return !tokens_.empty() && tokens_[0].kind == kind; }

  std::string take() {
    const Token& token = tokens_[0];
    tokens_ = tokens_.subspan(1);
    line_ = token.line;
    return token.text;
  }

  bool accept(std::string_view word) {
    const bool found = next_is(word);
    if (found) take();
    return found;
  }

  void expect(std::string_view word) {
    if (!accept(word)) unexpected(quoted_text(word));
  }

  std::string identifier() {
    if (!next_is(Token::Kind::name)) unexpected("a name");
    return take();
  }

  void descend() {
    if (++depth_ > limits::nesting)
      refuse(fmt::format("nested deeper than the limit of {}", limits::nesting));
  }

  std::string place() const { return fmt::format("{}:{}", file_, line_); }
  [[noreturn]] void refuse(const std::string& cause) const { throw InputError(place(), cause); }

  [[noreturn]] void refuse_code(const std::string& what) const {
    refuse(what + " cannot be read without running the model, which helicheck never does");
  }

  [[noreturn]] void unexpected(const std::string& wanted) {
    if (tokens_.empty()) refuse(fmt::format("expected {} but the statement ends", wanted));
    const std::string found = take();
    if (is_one_of(found, "for if % [")) refuse_code(quoted_text(found));
    refuse(fmt::format("expected {} but found {}", wanted, quoted_text(found)));
  }

  Declarations& declarations_;
  Namespace& names_;
  std::string file_;
  std::span<const Token> tokens_;
  int line_ = 0;
  int depth_ = 0;
  bool after_handler_ = false;
};

Declarations::Declarations(const Files& files) : files_(files) {
  for (const std::string_view module : words(required_files)) {
    if (!files.has(std::string(module) + ".py")) {
      throw InputError(fmt::format("the model has no {}.py", module));
    }
  }
  for (const std::string_view module : words(required_files)) import_module(std::string(module));
  for (const char* module : {"function_library", "form_factors"}) import_module(module);
  try {
    import_module("decays");
  } catch (const InputError& error) {
    warnings_.push_back(fmt::format("{}; the rest of decays.py is left out", error.what()));
  }
  import_module("__init__");
}

std::vector<const Value*> Declarations::all(const std::string& type) const {
  std::vector<const Value*> objects;
  for (const Value& value : values_) {
    if (value.kind == Kind::object && value.text == type) objects.push_back(&value);
  }
  return objects;
}

Value* Declarations::keep(Value value) {
  // A formula takes a hundred times the memory of its text.
  constexpr std::size_t most_text = limits::model_file_bytes / 4;
  if (value.kind == Kind::string) {
    if (string_bytes_ + value.text.size() > most_text) {
      throw InputError(
          fmt::format("the strings of the model are beyond the limit of {} MiB", most_text >> 20));
    }
    string_bytes_ += value.text.size();
  }
  bytes_ += value.text.size() + sizeof(Value) * value.fields.size() / 2 +
            sizeof(mp_limb_t) *
                (mpz_size(value.number.get_num_mpz_t()) + mpz_size(value.number.get_den_mpz_t()));
  if (values_.size() >= limits::model_values || bytes_ > limits::file_bytes) {
    throw InputError(fmt::format("the model is beyond the limit of {} values or {} MiB",
                                 limits::model_values, limits::file_bytes >> 20));
  }
  return &values_.emplace_back(std::move(value));
}

Value* Declarations::import_module(const std::string& name) {
  if (const auto found = modules_.find(name); found != modules_.end()) return found->second;
  const std::string file = name + ".py";
  Value* module = modules_[name] = keep({.kind = Kind::foreign, .text = name});
  if (!files_.has(file)) return module;
  const std::string source = files_.text(file);
  if (!declares_tree_level(name, source)) return module;
  constexpr int most_open_modules = 20;
  if (++open_modules_ > most_open_modules) {
    throw InputError(file,
                     fmt::format("imports nest deeper than the limit of {}", most_open_modules));
  }
  module->kind = Kind::module;
  ModuleReader(*this, *module, file).read(logical_lines(source, file));
  --open_modules_;
  return module;
}

}  // namespace helicheck::ufo
