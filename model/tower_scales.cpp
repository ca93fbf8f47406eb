#include "model/tower_scales.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/error.h"
#include "base/limits.h"
#include "base/text.h"

namespace helicheck {
namespace {

/// docs/conventions.md derives their relations. The first is the input unless another is set.
constexpr std::array<const char*, 4> tower_scales{"ms", "md", "lambda_t", "m_hewett"};

int scale_that_is_set(const ModelRequest& request) {
  std::optional<int> found;
  for (int scale = 0; scale < std::ssize(tower_scales); ++scale) {
    const auto sets_it = [&](const Setting& setting) {
      return lowercase(setting.name) == tower_scales[scale];
    };
    if (std::ranges::none_of(request.settings, sets_it)) continue;
    if (found) {
      throw InputError(fmt::format("{} and {} are one scale in two conventions: set only one",
                                   tower_scales[*found], tower_scales[scale]));
    }
    found = scale;
  }
  return found.value_or(0);
}

}  // namespace

void make_tower(Model& model) {
  model.tower = TowerSum::exact;
  const Parameters& given = model.parameters;
  for (const char* input : {"n", "sign", "mpl", "ms"}) {
    if (!given.at(input).input)
      throw InputError(fmt::format("a tower needs {} as an input", input));
  }
  const Parameter& ms = given.at("ms");
  const auto ratio_to_ms = [&](const char* name) {
    if (name == ms.name) return Expr(1);
    return substitute(given.at(name).value, [&](const std::string& symbol) {
      return symbol == ms.name ? std::optional<Expr>(1) : std::nullopt;
    });
  };
  const int chosen = scale_that_is_set(model.request);
  const char* input = tower_scales[chosen];
  Parameters rooted;
  for (const Parameter& parameter : given.all()) {
    if (std::ranges::find(tower_scales, parameter.name) == tower_scales.end())
      rooted.add(parameter);
    if (parameter.name != ms.name) continue;
    rooted.add(
        {input, ms.value, true, given.at(input).description, ms.block, {ms.code.back() + chosen}});
    for (const char* name : tower_scales) {
      if (name == input) continue;
      rooted.add({name, Expr::symbol(input) * ratio_to_ms(name) / ratio_to_ms(input), false,
                  given.at(name).description});
    }
  }
  model.parameters = std::move(rooted);
}

void validate_tower(Model& model) {
  const auto n = model.parameters.at("n").value.integer();
  if (!n || *n < 1 || *n > limits::extra_dimensions) {
    throw InputError(
        fmt::format("n must be a whole number from 1 to {}", limits::extra_dimensions));
  }
  const Rational& sign = model.parameters.at("sign").value.number();
  if (abs(sign) != 1) throw InputError("sign must be 1 or -1");
  if (model.tower == TowerSum::leading && *n == 1) {
    throw InputError("the tower has no leading contact term for n = 1: use kk_sum=exact");
  }
  const bool contact_sum = model.tower == TowerSum::grw || model.tower == TowerSum::hewett;
  if (sign < 0 && !contact_sum) {
    model.warnings.emplace_back("sign has no effect unless kk_sum is grw or hewett");
  }
  const bool contact_scale =
      model.parameters.at("lambda_t").input || model.parameters.at("m_hewett").input;
  if (*n <= 2 && contact_sum != contact_scale) {
    model.warnings.emplace_back(
        "for n <= 2 no constant relates the contact scales to ms: taking lambda_t = ms");
  }
}

}  // namespace helicheck
