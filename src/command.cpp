#include "src/command.h"

#include <fmt/core.h>
#include <sched.h>

#include <algorithm>
#include <csignal>
#include <cstdio>
#include <set>

#include "analysis/model_loader.h"
#include "base/error.h"
#include "base/limits.h"
#include "base/text.h"
#include "checks/lagrangian/lagrangian_checks.h"
#include "model/settings.h"
#include "model/width_scheme.h"

namespace helicheck {
namespace {

int usable_cores() {
  cpu_set_t cores;
  return sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : 1;
}

}  // namespace

std::vector<std::string> Arguments::all(const std::string& name) const {
  return has(name) ? given_.at(name) : std::vector<std::string>{};
}

std::string Arguments::text(const std::string& name, const std::string& otherwise) const {
  return has(name) ? given_.at(name).at(0) : otherwise;
}

Rational Arguments::number(const std::string& name) const {
  if (!has(name)) throw InputError(fmt::format("{} is required", name));
  return parse_exact_value(text(name), name);
}

long Arguments::integer(const std::string& name, long otherwise, long least, long most) const {
  if (!has(name)) return otherwise;
  const auto value = parse_decimal(text(name), name);
  if (!value || value->get_den() != 1 || *value < least || *value > most) {
    throw InputError(
        name, fmt::format("expected a whole number from {} to the limit of {} but found {}", least,
                          most, quoted_text(text(name))));
  }
  return value->get_num().get_si();
}

std::string Arguments::choice(const std::string& name,
                              const std::vector<std::string>& choices) const {
  std::string chosen = lowercase(text(name, choices.at(0)));
  if (std::ranges::find(choices, chosen) != choices.end()) return chosen;
  throw InputError(name, fmt::format("expected one of {} but found {}", joined(choices, ", "),
                                     quoted_text(text(name))));
}

void Arguments::exclude(const std::string& name, const std::vector<std::string>& others) const {
  for (const std::string& other : others) {
    if (has(name) && has(other)) throw InputError(fmt::format("{} cannot go with {}", name, other));
  }
}

int Arguments::digits(int otherwise) const {
  return static_cast<int>(integer("--digits", otherwise, 1, limits::digits));
}

std::uint64_t Arguments::seed() const {
  return integer("--seed", 1, 0, std::numeric_limits<long>::max());
}

int Arguments::jobs() const {
  return static_cast<int>(integer("--jobs", usable_cores(), 1, limits::jobs));
}

ModelRequest Arguments::model_request() const {
  ModelRequest request;
  request.name = text("--model", request.name);
  request.card = text("--card");
  if (choice("--gauge", {"unitary", "feynman"}) == "feynman") request.gauge = Gauge::feynman;
  if (has("--width-scheme"))
    request.width_scheme = width_scheme_named(text("--width-scheme"), "--width-scheme");
  if (has("--card") && request.card.empty()) throw InputError("--card", "the file name is empty");
  for (const std::string& setting : all("--set"))
    request.settings.push_back(parse_setting(setting));
  return request;
}

const std::vector<Option>& common_options() {
  static const std::vector<Option> options{
      {"--model", "MODEL", "sm, rs, add (the default), a .lag file, or a UFO as folder or tarball"},
      {"--set", "NAME=VALUE", "set a parameter, exactly", Option::Count::repeated},
      {"--card", "FILE", "read parameters from a param_card.dat; --set wins over it"},
      {"--gauge", "GAUGE", "unitary, or feynman for a model with Goldstone bosons"},
      {"--width-scheme", "SCHEME", "s-channel (the default), all-lines or complex-mass"},
      {"--digits", "N", "correct digits to print (15), or for check to demand (50)"},
      {"--seed", "N", "seed of the random numbers (1)"},
      {"--jobs", "N", "cores to use (all)"},
      {"--json", "", "print JSON"},
  };
  return options;
}

void warn_about(const Model& model) {
  for (const std::string& warning : model.warnings) warn(warning);
  for (const std::string& warning : lagrangian_warnings(model)) warn(warning);
}

Model load_requested_model(const ModelRequest& request) {
  Model model = load_model(request);
  warn_about(model);
  return model;
}

void say(const std::string& text) {
  // A pipe that nobody reads would end the program by a signal.
  const auto handler = std::signal(SIGPIPE, SIG_IGN);
  static_cast<void>(std::fwrite(text.data(), 1, text.size(), stderr));
  static_cast<void>(std::signal(SIGPIPE, handler));
}

void warn(const std::string& message) {
  static std::set<std::string> said;
  if (said.insert(message).second) say(fmt::format("helicheck: warning: {}\n", message));
}

void remark(const std::string& message) { say(fmt::format("helicheck: note: {}\n", message)); }

}  // namespace helicheck
