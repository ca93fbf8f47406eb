#include "model/ufo/writer.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/error.h"
#include "base/position_in.h"
#include "base/text.h"
#include "model/card.h"
#include "model/process.h"
#include "model/ufo/python_sources.h"
#include "model/ufo/python_text.h"
#include "model/ufo/structure_writer.h"
#include "model/ufo/structures.h"
#include "model/values.h"

namespace helicheck::ufo {
namespace {

constexpr const char* heading = "# Written by helicheck export.\n\n";

std::string preamble(const std::string& list, const std::string& type,
                     const std::string& more = "") {
  return fmt::format("{}from .object_library import {}, {}\n{}\n", heading, list, type, more);
}

/// Whether a formula is real at all real inputs, given which parameters are not. Roots and
/// logarithms are taken to keep their arguments on the side of the cut where they are.
bool is_real_by_form(const Expr& formula, const std::set<std::string>& complex) {
  if (formula.kind() == Expr::Kind::imaginary_unit) return false;
  if (formula.kind() == Expr::Kind::symbol) return !complex.contains(formula.name());
  const std::string& name = formula.name();
  return name == "re" || name == "im" || name == "abs" || name == "arg" ||
         std::ranges::all_of(formula.operands(), [&](const Expr& operand) {
           return is_real_by_form(operand, complex);
         });
}

/// A formula of a propagator with Mass(id) and OverMass2(id) for its own mass, since MadGraph's
/// `check` knows no parameters there.
Expr with_own_mass(const Expr& formula, const Expr& mass) {
  if (mass.is_zero()) return formula;
  const std::vector<Expr> own{Expr::symbol("id")};
  if (formula == mass) return Expr::call("Mass", own);
  std::vector<Expr> operands = formula.operands();
  if (formula.kind() == Expr::Kind::power && operands[0] == mass) {
    const long exponent = operands[1].integer().value_or(0);
    if (exponent < 0 && exponent % 2 == 0)
      return pow(Expr::call("OverMass2", own), -operands[1] / 2);
  }
  for (Expr& operand : operands) operand = with_own_mass(operand, mass);
  return with_operands(formula, std::move(operands));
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
    const auto rename = [&](const char* from, const char* to) {
      if (model.parameters.find(from) != nullptr && model.parameters.find(to) == nullptr)
        renamed_[from] = to;
    };
    rename("lambda", "Lambda");
    rename("alpha_s", "aS");
    if (renamed_.contains("alpha_s")) rename("gs", "G");

    std::set<std::string> taken{"Parameter", "all_parameters", "ZERO"};
    for (const Parameter& parameter : model.parameters.all()) {
      const std::string name = new_name(parameter.name);
      parameter_variables_[name] = python_variable(name, taken);
    }
    taken = {"Particle", "all_particles", "Param", "Prop"};
    for (const Particle& particle : model.particles)
      particle_variables_.push_back(python_variable(particle.name, taken));
  }

  std::map<std::string, std::string> files() {
    std::map<std::string, std::string> files;
    files["__init__.py"] =
        std::string(heading) + package_source +
        (has_goldstones() ? "gauge = [0, 1]  # unitary and Feynman\n" : "gauge = [0]  # unitary\n");
    files["object_library.py"] = std::string(heading) + library_source;
    files["function_library.py"] = functions();
    files["particles.py"] = particles();
    files["propagators.py"] = preamble("all_propagators", "Propagator") + propagators_.text();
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
  bool has_goldstones() const {
    return std::ranges::any_of(model_.particles, &Particle::is_goldstone);
  }

  std::string new_name(const std::string& name) const {
    return renamed_.contains(name) ? renamed_.at(name) : name;
  }

  Expr with_new_names(const Expr& expr) {
    return substitute(expr, [&](const std::string& name) {
      used_.insert(name);
      return Expr::symbol(new_name(name));
    });
  }

  static std::string functions() {
    std::string text = preamble("all_functions", "Function");
    for (const auto& [name, body] :
         PythonFields{{"complexconjugate", "z.conjugate()"}, {"re", "z.real"}, {"im", "z.imag"}}) {
      text += python_declaration(name, "Function",
                                 {{"name", python_string(name)},
                                  {"arguments", "('z',)"},
                                  {"expression", python_string(body)}});
    }
    return text;
  }

  const std::string& variable(int particle) const { return particle_variables_[particle]; }

  std::string reference(const Expr& mass_or_width) {
    if (mass_or_width.is_zero()) return "Param.ZERO";
    return "Param." + parameter_variables_.at(with_new_names(mass_or_width).name());
  }

  std::string propagator_name(const Particle& particle) {
    const StructureWriter writer(particle);
    const Expr mass = with_new_names(particle.mass);
    std::vector<std::string> parts;
    for (const VertexTerm& term : particle.propagator->numerator) {
      const Expr factor = with_new_names(-Expr::i() * term.coupling * term.form_factor);
      parts.push_back('(' + writer.lorentz(term.lorentz, with_own_mass(factor, mass)) + ')');
    }
    // Width(id) is what vanishes on a t-channel line. It has the sign of the mass.
    const int sign = Values(model_.parameters).exact(particle.mass).re.sign() == -1 ? -1 : 1;
    const Expr below = substitute(particle.propagator->denominator, [&](const std::string& name) {
      return name == particle.width.name() ? sign * Expr::call("Width", {Expr::symbol("id")})
                                           : with_new_names(Expr::symbol(name));
    });
    const std::string numerator = python_string(parts.empty() ? "0" : joined(parts, " + "));
    const std::string denominator = python_string(writer.scalar(with_own_mass(below, mass)));
    return propagators_.name_of("Line", numerator + denominator, [&](const std::string& name) {
      return python_declaration(
          name, "Propagator",
          {{"name", python_string(name)}, {"numerator", numerator}, {"denominator", denominator}});
    });
  }

  std::string particles() {
    std::string text =
        preamble("all_particles", "Particle",
                 "from . import parameters as Param\nfrom . import propagators as Prop\n");
    for (int index = 0; index < std::ssize(model_.particles); ++index) {
      const Particle& particle = model_.particles[index];
      const Particle& anti = model_.particles[particle.antiparticle];
      if (!particle.unsupported.empty())
        throw Unsupported(
            fmt::format("{} cannot be exported: {}", particle.name, particle.unsupported));
      if (particle.pdg < anti.pdg) continue;
      PythonFields fields{{"pdg_code", std::to_string(particle.pdg)},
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
      if (particle.is_goldstone) fields.emplace_back("goldstone", "True");
      if (particle.propagator)
        fields.emplace_back("propagator", "Prop." + propagator_name(particle));
      text += python_declaration(variable(index), "Particle", fields);
      if (&anti != &particle)
        text += fmt::format("{} = {}.anti()\n\n", variable(particle.antiparticle), variable(index));
    }
    return text;
  }

  std::string coupling_name(const Expr& coupling, const CouplingOrders& orders) {
    std::vector<std::string> powers;
    for (const auto& [name, power] : orders)
      powers.push_back(fmt::format("{}:{}", python_string(name), power));
    const std::string value = python_string(python_formula(with_new_names(coupling)));
    const std::string order = '{' + joined(powers, ", ") + '}';
    return couplings_.name_of("GC_", value + order, [&](const std::string& name) {
      return python_declaration(
          name, "Coupling", {{"name", python_string(name)}, {"value", value}, {"order", order}});
    });
  }

  std::string structure_name(const Vertex& vertex, const StructureWriter& writer,
                             const VertexTerm& term) {
    std::string letters;
    std::vector<std::string> spins;
    for (const int leg : writer.order()) {
      const Spin spin = model_.particles[vertex.particles[leg]].spin;
      letters += "SFVRT"[twice(spin)];
      spins.push_back(std::to_string(spin_states(spin)));
    }
    const std::string text = writer.lorentz(term.lorentz, with_new_names(term.form_factor));
    return structures_.name_of(letters, text, [&](const std::string& name) {
      return python_declaration(name, "Lorentz",
                                {{"name", python_string(name)},
                                 {"spins", python_list(spins)},
                                 {"structure", python_string(text)}});
    });
  }

  std::string vertex_declaration(const Vertex& vertex, const std::string& name) {
    const StructureWriter writer(model_, vertex);
    std::vector<std::string> particles;
    for (const int leg : writer.order())
      particles.push_back("P." + variable(model_.antiparticle(vertex.particles[leg])));
    std::vector<std::string> colours;
    std::vector<std::string> structures;
    std::map<std::pair<int, int>, Expr> sums;
    for (const VertexTerm& term : vertex.terms) {
      Expr& sum = sums[{position_in(colours, python_string(writer.colour(term.colour))),
                        position_in(structures, "L." + structure_name(vertex, writer, term))}];
      sum = sum + term.coupling;
    }
    std::vector<std::string> couplings;
    for (const auto& [key, sum] : sums) {
      couplings.push_back(
          fmt::format("({},{}):C.{}", key.first, key.second, coupling_name(sum, vertex.orders)));
    }
    return python_declaration(name, "Vertex",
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
    for (const Vertex& vertex : model_.vertices) {
      if (!vertex.unsupported.empty())
        throw Unsupported(
            fmt::format("{} cannot be exported: {}", vertex.name, vertex.unsupported));
      for (const Vertex& part : split_by_pairing(vertex))
        text += vertex_declaration(part, fmt::format("V_{}", ++count));
    }
    return text;
  }

  std::string orders() const {
    std::map<std::string, std::optional<int>> bounds = model_.expansion_orders;
    for (const Vertex& vertex : model_.vertices) {
      for (const auto& [name, power] : vertex.orders) bounds[name];
    }
    // One KK line at most: its two ends have one power of QTD each.
    if (model_.linear_in_kaluza_klein && bounds.contains("QTD") && !bounds["QTD"])
      bounds["QTD"] = 2;
    std::string text = preamble("all_orders", "CouplingOrder");
    std::set<std::string> taken{"CouplingOrder", "all_orders"};
    for (const auto& [name, bound] : bounds) {
      const Vertex of_first_order{.name = {}, .particles = {}, .orders = {{name, 1}}};
      const int hierarchy = power_of(model_, of_first_order, weighted_order);
      text += python_declaration(python_variable(name, taken), "CouplingOrder",
                                 {{"name", python_string(name)},
                                  {"expansion_order", std::to_string(bound.value_or(99))},
                                  {"hierarchy", std::to_string(hierarchy)}});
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
      PythonFields fields{
          {"name", name},
          {"nature", parameter.input ? "'external'" : "'internal'"},
          {"type", real ? "'real'" : "'complex'"},
          {"value", parameter.input ? python_number(parameter.value.number())
                                    : python_string(python_formula(parameter.value))},
          {"texname", name}};
      std::vector<std::string> code;
      for (const int number : parameter.code) code.push_back(std::to_string(number));
      if (parameter.input)
        fields.insert(fields.end(), {{"lhablock", python_string(parameter.block)},
                                     {"lhacode", python_list(code)}});
      text += python_declaration(parameter_variables_.at(parameter.name), "Parameter", fields);
    };
    add({.name = "ZERO", .value = 0}, true);
    Values values(used);
    std::set<std::string> complex;
    for (const Parameter& parameter : used.all()) {
      const auto is_its_mass_or_width = [&](const Particle& particle) {
        return new_name(particle.mass.name()) == parameter.name ||
               new_name(particle.width.name()) == parameter.name;
      };
      const bool real = std::ranges::any_of(model_.particles, is_its_mass_or_width) ||
                        (is_real_by_form(parameter.value, complex) &&
                         values.exact(Expr::symbol(parameter.name)).im.sign().value_or(0) == 0);
      if (!real) complex.insert(parameter.name);
      add(parameter, real);
    }
    return text;
  }

  const Model& model_;
  std::map<std::string, std::string> renamed_;
  std::map<std::string, std::string> parameter_variables_{{"ZERO", "ZERO"}};
  std::vector<std::string> particle_variables_;
  std::set<std::string> used_;
  Catalogue couplings_;
  Catalogue structures_;
  Catalogue propagators_;
};

}  // namespace

std::map<std::string, std::string> model_files(const Model& model) {
  return ModelWriter(model).files();
}

std::vector<std::string> beyond_madgraph(const Model& model) {
  const auto is_majorana = [&](int particle) {
    return model.particles[particle].is_fermion() && model.antiparticle(particle) == particle;
  };
  std::vector<std::string> names;
  for (const Vertex& vertex : model.vertices) {
    for (const Vertex& part : split_by_pairing(vertex)) {
      const std::vector<int> order = StructureWriter(model, part).order();
      const auto place = [&](int leg) { return std::ranges::find(order, leg) - order.begin(); };
      const auto is_awkward = [&](const DiracChain& chain) {
        return is_majorana(part.particles[chain.row]) ||
               is_majorana(part.particles[chain.column]) ||
               place(chain.row) % 2 == place(chain.column) % 2;
      };
      const auto has_awkward_chain = [&](const VertexTerm& term) {
        const std::vector<DiracChain>& chains = term.lorentz.front().chains;
        return chains.size() > 1 && std::ranges::any_of(chains, is_awkward);
      };
      if (std::ranges::any_of(part.terms, has_awkward_chain)) {
        names.push_back(vertex.name);
        break;
      }
    }
  }
  return names;
}

}  // namespace helicheck::ufo
