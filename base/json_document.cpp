#include "base/json_document.h"

#include <fmt/core.h>

#include <nlohmann/json.hpp>
#include <set>

#include "base/error.h"
#include "base/limits.h"
#include "base/text.h"
#include "base/thread_locale.h"

namespace helicheck {
namespace {

class Builder final : public nlohmann::json::json_sax_t {
 public:
  explicit Builder(const std::string& name) : name_(name), open_(1) {}

  JsonValue take() { return std::move(open_.front().children.front()); }

  bool null() override { return add({}); }
  bool boolean(bool value) override {
    return add({JsonValue::Kind::scalar, value ? "true" : "false"});
  }
  bool number_integer(number_integer_t value) override {
    return add({JsonValue::Kind::scalar, std::to_string(value)});
  }
  bool number_unsigned(number_unsigned_t value) override {
    return add({JsonValue::Kind::scalar, std::to_string(value)});
  }
  bool number_float(number_float_t /*rounded*/, const string_t& text) override {
    return add({JsonValue::Kind::scalar, text});
  }
  bool string(string_t& text) override { return add({JsonValue::Kind::scalar, std::move(text)}); }
  bool binary(binary_t& /*bytes*/) override { return false; }
  bool start_object(std::size_t /*size*/) override { return open(JsonValue::Kind::object); }
  bool start_array(std::size_t /*size*/) override { return open(JsonValue::Kind::list); }
  bool end_array() override { return close(); }

  bool key(string_t& name) override {
    key_ = std::move(name);
    return true;
  }

  bool end_object() override {
    std::set<std::string_view> keys;
    for (const JsonValue& member : open_.back().children) {
      if (!keys.insert(member.key).second)
        throw InputError(name_, fmt::format("the key {} is given twice", quoted_text(member.key)));
    }
    return close();
  }

  bool parse_error(std::size_t /*position*/, const std::string& /*token*/,
                   const nlohmann::detail::exception& error) override {
    const std::string_view message = error.what();
    throw InputError(name_,
                     fmt::format("not valid JSON: {}", message.substr(message.find(' ') + 1, 300)));
  }

 private:
  bool add(JsonValue value) {
    if (++count_ > limits::values_in_a_file) {
      throw InputError(
          name_, fmt::format("holds more than the limit of {} values", limits::values_in_a_file));
    }
    value.key = std::exchange(key_, "");
    open_.back().children.push_back(std::move(value));
    return true;
  }

  bool open(JsonValue::Kind kind) {
    if (open_.size() > limits::nesting)
      throw InputError(name_, fmt::format("nested deeper than the limit of {}", limits::nesting));
    open_.push_back({.kind = kind, .key = std::exchange(key_, "")});
    return true;
  }

  bool close() {
    JsonValue whole = std::move(open_.back());
    open_.pop_back();
    key_ = std::move(whole.key);
    return add(std::move(whole));
  }

  const std::string& name_;
  std::vector<JsonValue> open_;
  std::string key_;
  std::size_t count_ = 0;
};

std::string described(const JsonValue& value) {
  return value.key.empty() ? "an entry" : quoted_text(value.key);
}

/// Puts the ASCII minus for the Unicode one outside strings, where JSON allows no other reading.
std::string with_plain_minus(std::string_view text) {
  std::string result;
  result.reserve(text.size());
  for (std::size_t at = 0; at < text.size();) {
    const std::size_t quote = std::min(text.find('"', at), text.size());
    result += plain_signs(text.substr(at, quote - at));
    at = quote + 1;
    while (at < text.size() && text[at] != '"' && text[at] != '\n') at += text[at] == '\\' ? 2 : 1;
    result += text.substr(quote, ++at - quote);
  }
  return result;
}

}  // namespace

const JsonValue* JsonValue::find(std::string_view name) const {
  for (const JsonValue& member : children) {
    if (kind == JsonValue::Kind::object && member.kind != JsonValue::Kind::null &&
        lowercase(trimmed(member.key)) == name)
      return &member;
  }
  return nullptr;
}

const JsonValue& JsonValue::at(std::string_view name, const std::string& place) const {
  if (const JsonValue* member = find(name)) return *member;
  throw InputError(place, fmt::format("expected an object with the key '{}'", name));
}

const std::string& JsonValue::string(const std::string& place) const {
  if (kind != JsonValue::Kind::scalar)
    throw InputError(place, described(*this) + " must be a string or a number");
  return text;
}

const std::vector<JsonValue>& JsonValue::list(const std::string& place) const {
  if (kind != JsonValue::Kind::list) throw InputError(place, described(*this) + " must be a list");
  return children;
}

Rational JsonValue::number(const std::string& place) const {
  if (auto value = parse_decimal(string(place), place)) return *value;
  throw InputError(
      place, fmt::format("{} is {}, not a finite number", described(*this), quoted_text(text)));
}

JsonValue parse_json(std::string_view text, const std::string& name) {
  const ThreadLocale locale;  // the library puts the locale's decimal mark into numbers
  Builder builder(name);
  nlohmann::json::sax_parse(with_plain_minus(text), &builder, nlohmann::json::input_format_t::json,
                            true, true);
  return builder.take();
}

}  // namespace helicheck
