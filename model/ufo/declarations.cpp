#include "model/ufo/declarations.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <utility>

#include "base/limits.h"
#include "model/ufo/object_library.h"
#include "model/ufo/python_statements.h"

namespace helicheck::ufo {
namespace {

constexpr std::array required_modules{"parameters", "particles", "couplings", "lorentz",
                                      "vertices"};

/// The library of classes, the tools beside a model and its counterterms hold nothing for us.
bool is_never_read(const std::string& module) {
  return module == "object_library" || module == "write_param_card" || module == "build_restrict" ||
         module.starts_with("CT_");
}

}  // namespace

Declarations::Declarations(const Files& files) : files_(files) {
  for (const char* module : required_modules) {
    if (!has_module(module)) throw InputError(fmt::format("the model has no {}.py", module));
  }
  for (const char* module : required_modules) import_module(module);
  for (const char* module : {"function_library", "coupling_orders"}) import_module(module);
  const auto left_out = [&](const InputError& error, const char* module) {
    warn(fmt::format("{}; the rest of {}.py is left out", error.what(), module));
  };
  try {
    import_module("form_factors");
  } catch (const ImportFailure& error) {
    left_out(error, "form_factors");
  }
  try {
    import_module("decays");
  } catch (const InputError& error) {
    failed_modules_.erase("decays");
    left_out(error, "decays");
  }
  import_module("__init__");
}

std::vector<const Value*> Declarations::all(const std::string& type) const {
  std::vector<const Value*> objects;
  for (const Value* object : objects_) {
    if (object->text == type) objects.push_back(object);
  }
  return objects;
}

Value* Declarations::keep(Value value) {
  // A formula takes a hundred times the memory of its text.
  constexpr std::size_t most_text = limits::model_file_bytes / 4;
  if (value.kind == Value::Kind::string) {
    if (string_bytes_ + value.text.size() > most_text) {
      throw InputError(
          fmt::format("the strings of the model are beyond the limit of {} MiB", most_text >> 20));
    }
    string_bytes_ += value.text.size();
  }
  bytes_ += value.text.size() + sizeof(Value) * value.fields.size() / 2 +
            sizeof(void*) * value.items.size() +
            sizeof(mp_limb_t) *
                (mpz_size(value.number.get_num_mpz_t()) + mpz_size(value.number.get_den_mpz_t()));
  if (values_.size() >= limits::model_values || bytes_ > limits::file_bytes) {
    throw InputError(fmt::format("the model is beyond the limit of {} values or {} MiB",
                                 limits::model_values, limits::file_bytes >> 20));
  }
  Value* kept = &values_.emplace_back(std::move(value));
  if (kept->kind == Value::Kind::object) objects_.push_back(kept);
  return kept;
}

Value* Declarations::import_module(const std::string& name) {
  if (const auto failed = failed_modules_.find(name); failed != failed_modules_.end())
    throw ImportFailure(failed->second);
  if (const auto found = modules_.find(name); found != modules_.end()) return found->second;
  Value* module = modules_[name] = keep({.kind = Value::Kind::foreign, .text = name});
  if (!has_module(name) || is_never_read(name)) return module;
  const std::string file = name + ".py";
  constexpr int most_open_modules = 20;
  if (open_modules_ >= most_open_modules) {
    throw InputError(file,
                     fmt::format("imports nest deeper than the limit of {}", most_open_modules));
  }
  const std::string source = files_.text(file);
  const bool holds_rules = std::ranges::count(required_modules, name) > 0 ||
                           (name != "__init__" && constructs_objects(source));
  module->kind = Value::Kind::module;
  const int outer_modules = open_modules_++;
  try {
    read_statements(*this, *module, source, holds_rules ? OtherCode::refuse : OtherCode::pass_over);
  } catch (const ImportFailure& failure) {
    open_modules_ = outer_modules;
    failed_modules_[name] = failure.what();
    throw;
  }
  open_modules_ = outer_modules;
  return module;
}

void Declarations::warn(std::string message) {
  if (std::ranges::find(warnings_, message) == warnings_.end())
    warnings_.push_back(std::move(message));
}

}  // namespace helicheck::ufo
