#include "model/ufo/writer.h"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>

#include "base/error.h"
#include "base/text.h"
#include "model/card.h"
#include "model/ufo/python_sources.h"
#include "model/ufo/structure_writer.h"
#include "model/ufo/structures.h"
#include "model/values.h"

namespace helicheck::ufo {
namespace {

constexpr const char* heading = "# Written by helicheck export.\n\n";

using Fields = std::vector<std::pair<std::string, std::string>>;

std::string python_string(std::string_view text) {
  return '\'' + replaced(replaced(replaced(text, "\\", "\\\\"), "'", "\\'"), "\n", "\\n") + '\'';
}

std::string python_list(const std::vector<std::string>& items) {
  return "[ " + joined(items, ", ") + " ]";
}

std::string declaration(const std::string& variable, const std::string& type,
                        const Fields& fields) {
  const std::string opening = fmt::format("{} = {}(", variable, type);
  std::vector<std::string> lines;
  for (const auto& [key, value] : fields) lines.push_back(fmt::format("{} = {}", key, value));
  return opening + joined(lines, ",\n" + std::string(opening.size(), ' ')) + ")\n\n";
}

std::string preamble(const std::string& list, const std::string& type,
                     const std::string& more = "") {
  return fmt::format("{}from .object_library import {}, {}\n{}\n", heading, list, type, more);
}

/// Python 2 would round a quotient of integers down.
std::string python_number(const Rational& number) {
  return to_string(number) + (to_string(number).find('/') != std::string::npos ? "." : "");
}

std::string python_function(const std::string& name) {
  if (name == "conj") return "complexconjugate";
  const bool bare = name == "re" || name == "im" || name == "abs";
  if (bare) return name;
  for (const std::string_view known :
       words("sqrt exp log sin cos tan sinh cosh tanh asin acos atan")) {
    if (name == known) return "cmath." + name;
  }
  throw Unsupported(fmt::format("the function {} cannot be exported", quoted_text(name)));
}

/// Numbers the things of one kind in the order of their first use.
class Catalogue {
 public:
  /// The name of the thing with this content; `declare` writes it if it is new.
  std::string name_of(const std::string& stem, const std::string& content,
                      const std::function<std::string(const std::string&)>& declare) {
    const auto [entry, is_new] = names_.emplace(stem + ' ' + content, "");
    if (is_new) {
      entry->second = stem + std::to_string(++counts_[stem]);
      text_ += declare(entry->second);
    }
    return entry->second;
  }
  const std::string& text() const { return text_; }

 private:
  std::map<std::string, std::string> names_;
  std::map<std::string, int> counts_;
  std::string text_;
};

class ModelWriter {
 public:
  explicit ModelWriter(const Model& model) : model_(model) {
    // `lambda` is a keyword of Python, and MadGraph knows the running coupling as aS and G.
    if (model.built_in) renamed_ = {{"lambda", "Lambda"}, {"alpha_s", "aS"}, {"gs", "G"}};
  }

  std::map<std::string, std::string> files() {
    std::map<std::string, std::string> files;
    files["__init__.py"] = std::string(heading) + package_source;
    files["object_library.py"] = std::string(heading) + library_source;
    files["function_library.py"] = functions();
    files["particles.py"] = particles();
    files["vertices.py"] = vertices();
    files["couplings.py"] = preamble("all_couplings", "Coupling") + couplings_.text();
    files["lorentz.py"] = preamble("all_lorentz", "Lorentz") + structures_.text();
    files["coupling_orders.py"] = orders();
    const Parameters used = used_parameters();
    files["parameters.py"] = parameters(used);
    files["param_card.dat"] = heading + card_text(used);
    return files;
  }

 private:
  std::string new_name(const std::string& name) const {
    return renamed_.contains(name) ? renamed_.at(name) : name;
  }

  Expr with_new_names(const Expr& expr) {
    return substitute(expr, [&](const std::string& name) {
      used_.insert(name);
      return Expr::symbol(new_name(name));
    });
  }

  static std::string python_formula(const Expr& expr) {
    // The mark tells a parameter called I or pi from the constant.
    const std::string text = to_string(
        substitute(expr, [](const std::string& name) { return Expr::symbol('_' + name); }));
    std::string result;
    for (std::size_t at = 0; at < text.size();) {
      std::size_t end = at;
      while (end < text.size() && in_name(text[end])) ++end;
      const std::string word = text.substr(at, std::max(end - at, std::size_t{1}));
      const bool is_exponent = result.ends_with("**");
      at += word.size();
      if (word[0] == '_') {
        result += word.substr(1);
      } else if (word == "I" || word == "pi" || word == "^") {
        result += word == "I" ? "complex(0,1)" : word == "pi" ? "cmath.pi" : "**";
      } else if (std::isdigit(static_cast<unsigned char>(word[0])) != 0) {
        result += is_exponent ? word : word + '.';
      } else {
        result += in_name(word[0]) ? python_function(word) : word;
      }
    }
    return python_string(result);
  }

  static std::string functions() {
    std::string text = preamble("all_functions", "Function");
    for (const auto& [name, body] :
         Fields{{"complexconjugate", "z.conjugate()"}, {"re", "z.real"}, {"im", "z.imag"}}) {
      text += declaration(name, "Function",
                          {{"name", python_string(name)},
                           {"arguments", "('z',)"},
                           {"expression", python_string(body)}});
    }
    return text;
  }

  std::string variable(int particle) const {
    std::string text;
    for (const char letter : model_.particles[particle].name) {
      text += in_name(letter) ? std::string{letter}
              : letter == '+' ? "__plus__"
              : letter == '-' ? "__minus__"
              : letter == '~' ? "__tilde__"
                              : fmt::format("__{:x}__", static_cast<unsigned char>(letter));
    }
    return text;
  }

  std::string reference(const Expr& mass_or_width) {
    return "Param." + (mass_or_width.is_zero() ? "ZERO" : with_new_names(mass_or_width).name());
  }

  std::string particles() {
    std::string text = preamble("all_particles", "Particle", "from . import parameters as Param\n");
    for (int index = 0; index < std::ssize(model_.particles); ++index) {
      const Particle& particle = model_.particles[index];
      const Particle& anti = model_.particles[particle.antiparticle];
      if (!particle.unsupported.empty())
        throw Unsupported(
            fmt::format("{} cannot be exported: {}", particle.name, particle.unsupported));
      if (particle.pdg < anti.pdg) continue;
      Fields fields{{"pdg_code", std::to_string(particle.pdg)},
                    {"name", python_string(particle.name)},
                    {"antiname", python_string(anti.name)},
                    {"spin", std::to_string(spin_states(particle.spin))},
                    {"color", std::to_string(particle.colour)},
                    {"mass", reference(particle.mass)},
                    {"width", reference(particle.width)},
                    {"texname", python_string(particle.name)},
                    {"antitexname", python_string(anti.name)},
                    {"charge", python_number(particle.charge)}};
      if (particle.kaluza_klein && model_.linear_in_kaluza_klein)
        fields.emplace_back("kaluza_klein", "True");
      text += declaration(variable(index), "Particle", fields);
      if (&anti != &particle)
        text += fmt::format("{} = {}.anti()\n\n", variable(particle.antiparticle), variable(index));
    }
    return text;
  }

  std::string coupling_name(const Expr& coupling, const CouplingOrders& orders) {
    std::vector<std::string> powers;
    for (const auto& [name, power] : orders)
      powers.push_back(fmt::format("{}:{}", python_string(name), power));
    const std::string value = python_formula(with_new_names(coupling));
    const std::string order = '{' + joined(powers, ", ") + '}';
    return couplings_.name_of("GC_", value + order, [&](const std::string& name) {
      return declaration(name, "Coupling",
                         {{"name", python_string(name)}, {"value", value}, {"order", order}});
    });
  }

  std::string structure_name(const Vertex& vertex, const StructureWriter& writer,
                             const LorentzStructure& structure) {
    std::string letters;
    std::vector<std::string> spins;
    for (const int leg : writer.order()) {
      const Spin spin = model_.particles[vertex.particles[leg]].spin;
      letters += "SFVRT"[twice(spin)];
      spins.push_back(std::to_string(spin_states(spin)));
    }
    const std::string text = writer.lorentz(structure);
    return structures_.name_of(letters, text, [&](const std::string& name) {
      return declaration(name, "Lorentz",
                         {{"name", python_string(name)},
                          {"spins", python_list(spins)},
                          {"structure", python_string(text)}});
    });
  }

  static std::size_t position_in(std::vector<std::string>& list, const std::string& item) {
    const std::size_t position = std::ranges::find(list, item) - list.begin();
    if (position == list.size()) list.push_back(item);
    return position;
  }

  std::string vertex_declaration(const Vertex& vertex, const std::string& name) {
    if (!vertex.unsupported.empty())
      throw Unsupported(fmt::format("{} cannot be exported: {}", vertex.name, vertex.unsupported));
    const StructureWriter writer(model_, vertex);
    std::vector<std::string> particles;
    for (const int leg : writer.order())
      particles.push_back("P." + variable(model_.antiparticle(vertex.particles[leg])));
    std::vector<std::string> colours;
    std::vector<std::string> structures;
    std::map<std::pair<std::size_t, std::size_t>, Expr> sums;
    for (const VertexTerm& term : vertex.terms) {
      Expr& sum =
          sums[{position_in(colours, python_string(writer.colour(term.colour))),
                position_in(structures, "L." + structure_name(vertex, writer, term.lorentz))}];
      sum = sum + term.coupling;
    }
    std::vector<std::string> couplings;
    for (const auto& [key, sum] : sums) {
      couplings.push_back(
          fmt::format("({},{}):C.{}", key.first, key.second, coupling_name(sum, vertex.orders)));
    }
    return declaration(name, "Vertex",
                       {{"name", python_string(name)},
                        {"particles", python_list(particles)},
                        {"color", python_list(colours)},
                        {"lorentz", python_list(structures)},
                        {"couplings", '{' + joined(couplings, ",") + '}'}});
  }

  std::string vertices() {
    std::string text = preamble(
        "all_vertices", "Vertex",
        "from . import particles as P\nfrom . import couplings as C\nfrom . import lorentz as L\n");
    int count = 0;
    for (const Vertex& vertex : model_.vertices)
      text += vertex_declaration(vertex, fmt::format("V_{}", ++count));
    return text;
  }

  std::string orders() const {
    std::set<std::string> names;
    for (const Vertex& vertex : model_.vertices) {
      for (const auto& [name, power] : vertex.orders) names.insert(name);
    }
    std::string text = preamble("all_orders", "CouplingOrder");
    for (const std::string& name : names) {
      // One KK line at most: its two ends have one power of QTD each.
      text += declaration(name, "CouplingOrder",
                          {{"name", python_string(name)},
                           {"expansion_order", name == "QTD" ? "2" : "99"},
                           {"hierarchy", name == "QCD" ? "1" : "2"}});
    }
    return text;
  }

  Parameters used_parameters() {
    const std::vector<Parameter>& all = model_.parameters.all();
    std::vector<Parameter> kept;
    for (auto parameter = all.rbegin(); parameter != all.rend(); ++parameter) {
      if (!used_.contains(parameter->name)) continue;
      kept.push_back(*parameter);
      kept.back().name = new_name(parameter->name);
      kept.back().value = with_new_names(parameter->value);
    }
    Parameters used;
    for (auto parameter = kept.rbegin(); parameter != kept.rend(); ++parameter)
      used.add(*parameter);
    return used;
  }

  std::string parameters(const Parameters& used) const {
    std::string text = preamble("all_parameters", "Parameter");
    const auto add = [&](const Parameter& parameter, bool real) {
      const std::string name = python_string(parameter.name);
      Fields fields{{"name", name},
                    {"nature", parameter.input ? "'external'" : "'internal'"},
                    {"type", real ? "'real'" : "'complex'"},
                    {"value", parameter.input ? python_number(parameter.value.number())
                                              : python_formula(parameter.value)},
                    {"texname", name}};
      std::vector<std::string> code;
      for (const int number : parameter.code) code.push_back(std::to_string(number));
      if (parameter.input)
        fields.insert(fields.end(), {{"lhablock", python_string(parameter.block)},
                                     {"lhacode", python_list(code)}});
      text += declaration(parameter.name, "Parameter", fields);
    };
    add({.name = "ZERO", .value = 0}, true);
    const WorkingPrecision precision(30);
    Values values(used);
    for (const Parameter& parameter : used.all())
      add(parameter, values.of(Expr::symbol(parameter.name)).im == 0);
    return text;
  }

  const Model& model_;
  std::map<std::string, std::string> renamed_;
  std::set<std::string> used_;
  Catalogue couplings_;
  Catalogue structures_;
};

}  // namespace

std::map<std::string, std::string> model_files(const Model& model) {
  return ModelWriter(model).files();
}

}  // namespace helicheck::ufo
