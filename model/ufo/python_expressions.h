#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "model/expr.h"
#include "model/ufo/declarations.h"
#include "model/ufo/token_cursor.h"

namespace helicheck::ufo {

/// Finds the values of the Python expressions in a statement, by recursive descent: constants,
/// lists, dicts, exact arithmetic, conditions and the constructors of the UFO classes. The formulas
/// of a model are strings here; formulas.h reads them.
class ExpressionReader {
 public:
  ExpressionReader(Declarations& declarations, Value& module, TokenCursor& tokens)
      : declarations_(declarations), module_(module), tokens_(tokens) {}

  Value* expression();
  /// One expression, or a tuple without brackets.
  Value* expression_list();
  /// Whether `if` takes the value as true.
  bool is_true(const Value& value) const;

  Value* variable(const std::string& name);
  Value* attribute(const Value& owner, const std::string& name);
  Value* keep(Value value);

 private:
  Value* disjunction();
  Value* conjunction();
  Value* inversion();
  Value* comparison();
  Value* sum();
  Value* product();
  Value* signed_power();
  Value* with_trailers(Value* value);
  Value* atom();
  Value* number();
  /// An empty `closing` stands for the end of the statement.
  Value* sequence(std::string_view closing, std::vector<Value*> items);
  Value* dictionary();
  Value* construct(const Value& type);
  Value* antiparticle(const Value& particle);

  std::string relation();
  bool holds(const Value& left, const std::string& relation, const Value& right) const;
  bool are_equal(const Value& a, const Value& b) const;
  Value* arithmetic(const Value& a, const Value& b,
                    const std::function<Expr(const Expr&, const Expr&)>& operation);
  void require_no_object_since(std::size_t count) const;
  Value* truth_value(bool truth);
  void descend();

  Declarations& declarations_;
  Value& module_;
  TokenCursor& tokens_;
  int depth_ = 0;
};

}  // namespace helicheck::ufo
