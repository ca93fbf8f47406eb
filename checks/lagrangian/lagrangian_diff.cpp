#include "checks/lagrangian/lagrangian_diff.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "analysis/model_loader.h"
#include "base/text.h"
#include "checks/compare.h"
#include "checks/lagrangian/shared_inputs.h"
#include "model/lagrangian/sources.h"
#include "model/settings.h"
#include "model/values.h"

namespace helicheck {
namespace {

/// The same for a vertex and its conjugate, since a UFO lists the outgoing particles.
std::vector<int> codes_either_way(std::vector<int> codes) {
  for (int& code : codes) code = std::abs(code);
  std::ranges::sort(codes);
  return codes;
}

class LagrangianComparison {
 public:
  LagrangianComparison(const std::array<ModelRequest, 2>& requests,
                       const LagrangianDiffChoices& choices, const CheckOptions& options)
      : choices_(choices),
        options_(options),
        own_(lag::names_a_lagrangian(requests[0].name) ? 0 : 1),
        theory_(lag::read_theory(requests[own_])),
        other_(load_general_model(requests[1 - own_])),
        shared_(theory_, other_, choices.mapping) {}

  ModelDiff compare() {
    const Pair defaults = pair_at(other_, {});
    require_known_orders(defaults);
    ModelDiff diff = compared(defaults);
    const auto [of_other, of_lagrangian, to_trace] = shared_.generic_values(other_);
    const std::size_t at_defaults = diff.differences.size();
    if (!of_other.empty() || !of_lagrangian.empty()) {
      ModelRequest request = other_.request;
      request.settings.insert(request.settings.end(), of_other.begin(), of_other.end());
      const Pair generic = pair_at(load_general_model(request), of_lagrangian);
      ModelDiff further = compared(generic);
      diff.agreeing = further.agreeing;
      std::erase_if(further.differences, [&](const Difference& found) {
        return std::ranges::count(diff.differences, found.particles, &Difference::particles) > 0;
      });
      std::vector<std::string> names;
      for (const auto* settings : {&of_other, &of_lagrangian}) {
        for (const Setting& setting : *settings) names.push_back(setting.name);
      }
      std::ranges::move(further.differences, std::back_inserter(diff.differences));
      diff.notes.push_back("also compared at generic values of " + joined(names, ", "));
    }
    for (std::size_t k = at_defaults; k < diff.differences.size(); ++k)
      diff.differences[k].detail += ", with the couplings switched on";
    excuse_bookkeeping(diff);
    diff.differences = traced_to_couplings(diff.differences, defaults, to_trace);
    for (const std::string& note : shared_.notes(other_)) diff.notes.push_back(note);
    return diff;
  }

 private:
  using Pair = std::array<Model, 2>;

  Pair pair_at(const Model& other, const std::vector<Setting>& own_settings) const {
    ModelRequest request = shared_.following(other);
    request.settings.insert(request.settings.end(), own_settings.begin(), own_settings.end());
    Pair pair;
    pair[own_] = load_general_model(request);
    pair[1 - own_] = other;
    return pair;
  }

  bool is_left_out(const Vertex& vertex) const {
    return std::ranges::any_of(choices_.without, [&](const std::string& order) {
      const auto found = vertex.orders.find(uppercase(order));
      return found != vertex.orders.end() && found->second != 0;
    });
  }

  void require_known_orders(const Pair& pair) const {
    std::set<std::string> known;
    for (const Model& model : pair) {
      for (const Vertex& vertex : model.vertices) {
        for (const auto& order : vertex.orders) known.insert(order.first);
      }
    }
    for (const std::string& order : choices_.without) {
      if (!known.contains(uppercase(order)))
        throw InputError("--without",
                         unknown_name("coupling order", order, {known.begin(), known.end()}));
    }
  }

  ModelDiff compared(Pair pair) const {
    for (Model& model : pair) {
      std::erase_if(model.vertices, [&](const Vertex& vertex) { return is_left_out(vertex); });
      drop_zeros(model);
    }
    return compare_rules(pair[0], pair[1], options_);
  }

  /// `after`, in which the vertices of the `suspects` are only what they have gained since
  /// `before`.
  static Model with_gains(const Model& before, Model after,
                          const std::set<std::vector<int>>& suspects) {
    Values old_values(before.parameters);
    Values new_values(after.parameters);
    const auto exact = [](const Mp& value) {
      return Expr(*parse_decimal(to_decimal(value, WorkingPrecision::digits())));
    };
    for (Vertex& vertex : after.vertices) {
      std::vector<int> codes;
      for (const int particle : vertex.particles) codes.push_back(after.particles[particle].pdg);
      if (!suspects.contains(codes_either_way(codes))) continue;
      for (VertexTerm& term : vertex.terms) {
        const Complex<Mp> gain = new_values.of(term.coupling) - old_values.of(term.coupling);
        term.coupling = exact(gain.re) + Expr::i() * exact(gain.im);
      }
    }
    return after;
  }

  /// With all couplings on, a rule is a sum, and a wrong factor in one term gives no simple ratio.
  /// So each is changed alone, and only what it adds to the rule is compared.
  std::vector<Difference> traced_to_couplings(const std::vector<Difference>& differences,
                                              const Pair& defaults,
                                              const std::vector<Setting>& settings) const {
    std::set<std::vector<int>> suspects;
    for (const Difference& found : differences) {
      if (found.particles.size() > 1) suspects.insert(codes_either_way(found.particles));
    }
    std::map<std::vector<int>, std::vector<std::string>> details;
    for (const Setting& setting : suspects.empty() ? std::vector<Setting>{} : settings) {
      Pair pair = defaults;
      apply_setting(pair[1 - own_], setting);
      for (const Setting& taken : shared_.following(pair[1 - own_]).settings) {
        if (lowercase(taken.value) != "auto") apply_setting(pair[own_], taken);
      }
      for (const int side : {0, 1}) pair[side] = with_gains(defaults[side], pair[side], suspects);
      for (const Difference& found : compared(pair).differences)
        details[found.particles].push_back(
            fmt::format("{}, in the terms with {}", found.detail, setting.name));
    }
    std::vector<Difference> traced;
    for (const Difference& found : differences) {
      if (found.particles.size() == 1 || !details.contains(found.particles)) {
        traced.push_back(found);
        continue;
      }
      for (const std::string& detail : details[found.particles])
        traced.push_back({found.particles, detail});
    }
    return traced;
  }

  /// A particle with a propagator of its own stands for a correction to another one's. If it has
  /// vertices at the compared values, those are differences.
  void excuse_bookkeeping(ModelDiff& diff) const {
    std::vector<std::string> names;
    std::erase_if(diff.differences, [&](const Difference& found) {
      if (found.particles.size() != 1 || theory_.model.find_pdg(found.particles[0])) return false;
      const auto particle = other_.find_pdg(found.particles[0]);
      if (!particle || !other_.particles[*particle].propagator) return false;
      names.push_back(other_.particles[*particle].name);
      return true;
    });
    if (names.empty()) return;
    diff.notes.push_back(fmt::format("only {} has {}, with propagators of their own",
                                     other_.request.name, joined(names, ", ")));
  }

  const LagrangianDiffChoices& choices_;
  const CheckOptions& options_;
  /// The side of the Lagrangian.
  int own_;
  lag::Theory theory_;
  Model other_;
  SharedInputs shared_;
};

}  // namespace

ModelDiff diff_with_lagrangian(const std::array<ModelRequest, 2>& requests,
                               const LagrangianDiffChoices& choices, const CheckOptions& options) {
  const WorkingPrecision precision(options.digits + 2 * guard_digits);
  return LagrangianComparison(requests, choices, options).compare();
}

}  // namespace helicheck
