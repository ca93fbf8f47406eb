#include "tests/support/physics.h"

#include <algorithm>
#include <span>

#include "base/proved_digits.h"
#include "base/text.h"
#include "model/settings.h"

namespace helicheck::test {

Model built_in_model(const std::string& description) {
  const auto pieces = words(description);
  ModelRequest request{std::string(pieces.front())};
  for (const std::string_view setting : std::span(pieces).subspan(1))
    request.settings.push_back(parse_setting(setting));
  return load_model(request);
}

Vertex& vertex_of(Model& model, const std::string& particles) {
  std::vector<int> wanted;
  for (const std::string_view name : words(particles)) wanted.push_back(model.particle_named(name));
  for (Vertex& vertex : model.vertices) {
    if (std::ranges::is_permutation(vertex.particles, wanted)) return vertex;
  }
  throw std::logic_error("no vertex " + particles);
}

void rescale(Vertex& vertex, const Expr& factor) {
  for (VertexTerm& term : vertex.terms) term.coupling = factor * term.coupling;
}

Mp true_me2(Method method, const Model& model, const Process& process, const Point& point,
            int digits) {
  const auto element = make_matrix_element(method, model, process);
  const auto balls_with = [&](int wanted) {
    return element->true_values(point, wanted, Shares::none);
  };
  return correctly_rounded(balls_with, digits).front().value;
}

CheckResult result_named(const CheckReport& report, const std::string& piece) {
  for (const CheckReport::Group& group : report.groups) {
    for (const CheckResult& result : group.results) {
      if (full_name(result).find(piece) != std::string::npos) return result;
    }
  }
  throw std::logic_error("no check " + piece);
}

}  // namespace helicheck::test
