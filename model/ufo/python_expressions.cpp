#include "model/ufo/python_expressions.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "base/limits.h"
#include "model/formula_syntax.h"
#include "model/ufo/object_library.h"

namespace helicheck::ufo {

Value* ExpressionReader::expression_list() {
  Value* first = expression();
  return tokens_.accept(",") ? sequence("", {first}) : first;
}

Value* ExpressionReader::expression() {
  const std::size_t objects = declarations_.object_count();
  Value* value = disjunction();
  if (!tokens_.accept("if")) return value;
  const bool chosen = is_true(*disjunction());
  tokens_.expect("else");
  descend();
  Value* otherwise = expression();
  --depth_;
  require_no_object_since(objects);
  return chosen ? value : otherwise;
}

Value* ExpressionReader::disjunction() {
  Value* value = conjunction();
  const std::size_t objects = declarations_.object_count();
  while (tokens_.accept("or")) {
    Value* next = conjunction();
    require_no_object_since(objects);
    if (!is_true(*value)) value = next;
  }
  return value;
}

Value* ExpressionReader::conjunction() {
  Value* value = inversion();
  const std::size_t objects = declarations_.object_count();
  while (tokens_.accept("and")) {
    Value* next = inversion();
    require_no_object_since(objects);
    if (is_true(*value)) value = next;
  }
  return value;
}

/// Every operand of a condition is read, where Python would skip some. That is the same as long as
/// none adds an object to the model.
void ExpressionReader::require_no_object_since(std::size_t count) const {
  if (declarations_.object_count() != count)
    tokens_.refuse_code("an object that is made inside a conditional expression");
}

Value* ExpressionReader::inversion() {
  int inversions = 0;
  while (tokens_.accept("not")) ++inversions;
  Value* value = comparison();
  return inversions == 0 ? value : truth_value(is_true(*value) == (inversions % 2 == 0));
}

std::string ExpressionReader::relation() {
  for (const char* word : {"==", "!=", "<", "<=", ">", ">=", "in"}) {
    if (tokens_.accept(word)) return word;
  }
  if (tokens_.accept("is")) return tokens_.accept("not") ? "!=" : "==";
  if (!tokens_.accept("not")) return "";
  tokens_.expect("in");
  return "not in";
}

Value* ExpressionReader::comparison() {
  Value* left = sum();
  std::string word = relation();
  if (word.empty()) return left;
  bool all_hold = true;
  for (; !word.empty(); word = relation()) {
    Value* right = sum();
    all_hold = all_hold && holds(*left, word, *right);
    left = right;
  }
  return truth_value(all_hold);
}

bool ExpressionReader::holds(const Value& left, const std::string& relation,
                             const Value& right) const {
  if (relation == "==" || relation == "!=") return are_equal(left, right) == (relation == "==");
  if (relation.ends_with("in") && right.kind == Value::Kind::list) {
    const auto is_left = [&](const Value* item) { return are_equal(left, *item); };
    return std::ranges::any_of(right.items, is_left) == (relation == "in");
  }
  if (relation.ends_with("in") || left.kind != Value::Kind::number ||
      right.kind != Value::Kind::number)
    tokens_.refuse_code("this comparison");
  if (left.number == right.number) return relation.ends_with('=');
  return (left.number < right.number) == relation.starts_with('<');
}

bool ExpressionReader::are_equal(const Value& a, const Value& b) const {
  for (const Value::Kind kind : {a.kind, b.kind}) {
    if (kind == Value::Kind::foreign || kind == Value::Kind::list || kind == Value::Kind::dict)
      tokens_.refuse_code("this comparison");
  }
  if (a.kind == Value::Kind::object || a.kind == Value::Kind::module) return &a == &b;
  return a.kind == b.kind && a.number == b.number && a.text == b.text;
}

bool ExpressionReader::is_true(const Value& value) const {
  switch (value.kind) {
    case Value::Kind::none:
      return false;
    case Value::Kind::number:
      return value.number != 0;
    case Value::Kind::string:
      return !value.text.empty();
    case Value::Kind::list:
    case Value::Kind::dict:
      return !value.items.empty();
    case Value::Kind::object:
    case Value::Kind::module:
      return true;
    case Value::Kind::foreign:
      break;
  }
  tokens_.refuse_code("a condition on " + quoted_text(value.text));
}

Value* ExpressionReader::sum() {
  Value* left = product();
  for (bool plus = false; (plus = tokens_.accept("+")) || tokens_.accept("-");) {
    const Value* right = product();
    if (plus && left->kind == right->kind &&
        (left->kind == Value::Kind::string || left->kind == Value::Kind::list)) {
      Value both{.kind = left->kind, .text = left->text + right->text, .items = left->items};
      both.items.insert(both.items.end(), right->items.begin(), right->items.end());
      left = keep(std::move(both));
    } else {
      left = arithmetic(*left, *right,
                        [&](const Expr& a, const Expr& b) { return plus ? a + b : a - b; });
    }
  }
  return left;
}

Value* ExpressionReader::product() {
  Value* left = signed_power();
  for (bool times = false; (times = tokens_.accept("*")) || tokens_.accept("/");) {
    left = arithmetic(*left, *signed_power(),
                      [&](const Expr& a, const Expr& b) { return times ? a * b : a / b; });
  }
  return left;
}

Value* ExpressionReader::signed_power() {
  descend();
  Value* value = nullptr;
  if (const bool minus = tokens_.accept("-"); minus || tokens_.accept("+")) {
    value = arithmetic({.kind = Value::Kind::number, .number = minus ? -1 : 1}, *signed_power(),
                       std::multiplies<Expr>());
  } else {
    value = with_trailers(atom());
    if (tokens_.accept("**")) value = arithmetic(*value, *signed_power(), Expr::power);
  }
  --depth_;
  return value;
}

Value* ExpressionReader::arithmetic(
    const Value& a, const Value& b,
    const std::function<Expr(const Expr&, const Expr&)>& operation) {
  if (a.kind != Value::Kind::number || b.kind != Value::Kind::number)
    tokens_.refuse_code("arithmetic on anything but plain numbers");
  Expr result;
  try {
    result = operation(a.number, b.number);
  } catch (const InputError& error) {
    tokens_.refuse(error.what());
  }
  if (!result.is_number()) tokens_.refuse("a value must be a decimal or a fraction");
  return keep({.kind = Value::Kind::number, .number = result.number()});
}

Value* ExpressionReader::with_trailers(Value* value) {
  while (true) {
    if (tokens_.accept("(")) {
      value = construct(*value);
    } else if (tokens_.accept(".")) {
      const std::string name = tokens_.identifier();
      const bool conjugates =
          name == "anti" && value->kind == Value::Kind::object && tokens_.accept("(");
      value = conjugates ? antiparticle(*value) : attribute(*value, name);
    } else {
      return value;
    }
  }
}

Value* ExpressionReader::atom() {
  if (tokens_.accept("[")) return sequence("]", {});
  if (tokens_.accept("{")) return dictionary();
  if (tokens_.accept("(")) {
    if (tokens_.next_is(")")) return sequence(")", {});
    Value* first = expression();
    if (tokens_.accept(",")) return sequence(")", {first});
    tokens_.expect(")");
    return first;
  }
  if (tokens_.next_is(Token::Kind::number)) return number();
  if (tokens_.next_is(Token::Kind::string)) {
    std::string text;
    while (tokens_.next_is(Token::Kind::string)) text += tokens_.take();
    return keep({.kind = Value::Kind::string, .text = std::move(text)});
  }
  if (!tokens_.next_is(Token::Kind::name)) tokens_.unexpected("a value");
  return variable(tokens_.take());
}

Value* ExpressionReader::number() {
  const std::string text = tokens_.take();
  return keep({.kind = Value::Kind::number, .number = python_literal(text, tokens_.place())});
}

Value* ExpressionReader::sequence(std::string_view closing, std::vector<Value*> items) {
  while (!tokens_.at_end() && !tokens_.next_is(closing)) {
    items.push_back(expression());
    if (!tokens_.accept(",")) break;
  }
  if (!closing.empty()) tokens_.expect(closing);
  return keep({.kind = Value::Kind::list, .items = std::move(items)});
}

Value* ExpressionReader::dictionary() {
  std::vector<Value*> items;
  std::map<std::string, std::size_t> value_position;
  while (!tokens_.next_is("}")) {
    Value* key = expression();
    tokens_.expect(":");
    Value* value = expression();
    // The last value of a key holds.
    const auto [entry, is_new] = value_position.emplace(key->as_key(), items.size() + 1);
    if (is_new) items.insert(items.end(), {key, value});
    items[entry->second] = value;
    if (!tokens_.accept(",")) break;
  }
  tokens_.expect("}");
  return keep({.kind = Value::Kind::dict, .items = std::move(items)});
}

Value* ExpressionReader::variable(const std::string& name) {
  if (const auto found = module_.fields.find(name); found != module_.fields.end())
    return found->second;
  // A package knows the modules that have been imported from it.
  if (module_.text == "__init__" && declarations_.has_module(name))
    return declarations_.import_module(name);
  if (name == "None") return keep({});
  if (name == "True" || name == "False") return truth_value(name == "True");
  if (name == "__name__") return keep({.kind = Value::Kind::string, .text = module_.text});
  if (tokens_.next_is("(") || is_ufo_class(name) || name == "float" || name == "complex" ||
      name == "bool" || name == "int") {
    return keep({.kind = Value::Kind::foreign, .text = name});
  }
  if (name == "lambda" || tokens_.next_is(Token::Kind::string))
    tokens_.refuse_code(quoted_text(name));
  tokens_.refuse(fmt::format("the name {} is not defined", quoted_text(name)));
}

Value* ExpressionReader::attribute(const Value& owner, const std::string& name) {
  if (const auto found = owner.fields.find(name); found != owner.fields.end()) return found->second;
  if (owner.kind == Value::Kind::foreign || name.starts_with("all_"))
    return keep({.kind = Value::Kind::foreign, .text = name});
  if (owner.kind != Value::Kind::module) tokens_.refuse_code("the attribute " + quoted_text(name));
  tokens_.refuse(fmt::format("{}.py does not define {}", owner.text, quoted_text(name)));
}

Value* ExpressionReader::construct(const Value& type) {
  if (type.kind != Value::Kind::foreign || !is_ufo_class(type.text))
    tokens_.refuse_code("the call of " + quoted_text(type.text));
  Value object{.kind = Value::Kind::object, .text = type.text, .place = tokens_.place()};
  const auto positional = positional_arguments(type.text);
  bool named = false;
  while (!tokens_.next_is(")")) {
    std::string key;
    if (tokens_.rest().size() > 1 && tokens_.rest()[1].is("=")) {
      key = tokens_.identifier();
      tokens_.expect("=");
      named = true;
    } else if (!named && object.fields.size() < positional.size()) {
      key = positional[object.fields.size()];
    } else {
      tokens_.unexpected("NAME = VALUE");
    }
    if (!object.fields.emplace(key, expression()).second)
      tokens_.refuse(quoted_text(key) + " is given twice");
    if (!tokens_.accept(",")) break;
  }
  tokens_.expect(")");
  return keep(std::move(object));
}

Value* ExpressionReader::antiparticle(const Value& particle) {
  tokens_.expect(")");
  if (particle.string("name") == particle.string("antiname"))
    tokens_.refuse(particle.title() + " is its own antiparticle");
  Value anti = antiparticle_of(particle, declarations_);
  anti.place = tokens_.place();
  return keep(std::move(anti));
}

Value* ExpressionReader::truth_value(bool truth) {
  return keep({.kind = Value::Kind::number, .number = truth ? 1 : 0});
}

Value* ExpressionReader::keep(Value value) {
  try {
    return declarations_.keep(std::move(value));
  } catch (const InputError& error) {
    tokens_.refuse(error.what());
  }
}

void ExpressionReader::descend() {
  if (++depth_ > limits::nesting)
    tokens_.refuse(fmt::format("nested deeper than the limit of {}", limits::nesting));
}

}  // namespace helicheck::ufo
