#include "symbolic/print/spelling.h"

#include <algorithm>
#include <array>
#include <cctype>

#include "base/text.h"

namespace helicheck {
namespace {

bool is_among(std::string_view list, std::string_view word) {
  return std::ranges::count(words(list), word) > 0;
}

bool is_alphanumeric(char c) { return std::isalnum(static_cast<unsigned char>(c)) != 0; }

bool is_reserved(Format format, const std::string& name) {
  switch (format) {
    case Format::python:
      return is_among(
          "False None True and as assert async await break class continue def del elif else except "
          "finally for from global if import in is lambda nonlocal not or pass raise return try "
          "while with yield abs sum math cmath pi sqrt",
          name);
    case Format::cpp:
      return is_among(
          "alignas alignof and and_eq asm auto bitand bitor bool break case catch char class compl "
          "concept const consteval constexpr constinit continue decltype default delete do double "
          "else enum explicit export extern false float for friend goto if inline int long mutable "
          "namespace new noexcept not not_eq nullptr operator or or_eq private protected public "
          "register requires return short signed sizeof static struct switch template this throw "
          "true try typedef typeid typename union unsigned using virtual void volatile while xor "
          "xor_eq std pi I NAN NULL EOF EDOM INFINITY errno linux unix M_E M_PI",
          name);
    case Format::mathematica:
      return is_among(
          "C D E I K N O Pi Gamma Beta Zeta Re Im Abs Arg Log Exp Sin Cos Tan Sign "
          "Sqrt Scale Degree Norm Max Min Sum Times Plus Power List",
          name);
    case Format::form:
      return name == "pi";
    case Format::text:
    case Format::latex:
      break;
  }
  return false;
}

/// Mathematica reads an underscore as a pattern, and FORM keeps it for itself.
std::string identifier(Format format, const std::string& name) {
  const bool camel_case = format == Format::mathematica || format == Format::form;
  std::string result;
  bool capital = false;
  for (const char c : name) {
    if (is_alphanumeric(c)) {
      result += capital ? static_cast<char>(std::toupper(c)) : c;
    } else if (!camel_case) {
      result += '_';
    }
    capital = camel_case && !is_alphanumeric(c);
  }
  return result.empty() || std::isalpha(result[0]) == 0 ? 'x' + result : result;
}

std::string latex_word(const std::string& word) {
  if (is_among("alpha beta gamma delta epsilon zeta eta theta kappa lambda mu nu xi rho sigma tau "
               "phi chi psi omega Gamma Delta Theta Lambda Xi Sigma Phi Psi Omega",
               word)) {
    return '\\' + word;
  }
  const bool plain = word.size() == 1 ? is_alphanumeric(word[0])
                                      : word.find_first_not_of("0123456789") == std::string::npos;
  return plain ? word : "\\textrm{" + latex_escaped(word) + '}';
}

std::string latex_name(const std::string& name) {
  static const std::map<std::string, std::string> customary{{"mz", "m_Z"},
                                                            {"mw", "m_W"},
                                                            {"mh", "m_h"},
                                                            {"mt", "m_t"},
                                                            {"mb", "m_b"},
                                                            {"mc", "m_c"},
                                                            {"me", "m_e"},
                                                            {"mmu", "m_\\mu"},
                                                            {"mtau", "m_\\tau"},
                                                            {"wz", "\\Gamma_Z"},
                                                            {"ww", "\\Gamma_W"},
                                                            {"wh", "\\Gamma_h"},
                                                            {"wt", "\\Gamma_t"},
                                                            {"gs", "g_s"},
                                                            {"sw", "s_W"},
                                                            {"cw", "c_W"},
                                                            {"ms", "M_S"},
                                                            {"md", "M_D"},
                                                            {"mpl", "\\bar M_P"},
                                                            {"lambda", "\\Lambda"},
                                                            {"lambda_t", "\\Lambda_T"},
                                                            {"w_grav", "\\Gamma_{\\textrm{grav}}"},
                                                            {"eps1234", "\\epsilon_{1234}"},
                                                            {"me2", "|\\mathcal{M}|^2"},
                                                            {"width", "\\Gamma"}};
  if (const auto found = customary.find(name); found != customary.end()) return found->second;
  const std::size_t cut = name.find_first_of("_0123456789", 1);
  if (cut == std::string::npos || name.ends_with('_')) return latex_word(name);
  return latex_word(name.substr(0, cut)) + "_{" +
         latex_word(name.substr(name[cut] == '_' ? cut + 1 : cut)) + '}';
}

}  // namespace

std::string spelled_name(Format format, const std::string& name, std::set<std::string>& taken) {
  if (format == Format::text) return name;
  const bool latex = format == Format::latex;
  std::string spelled = latex ? latex_name(name) : identifier(format, name);
  while (is_reserved(format, spelled) || !taken.insert(spelled).second) {
    if (latex) {
      spelled = "{\\tilde{" + spelled + "}}";
    } else {
      spelled += format == Format::cpp || format == Format::python ? "_" : "x";
    }
  }
  return spelled;
}

std::optional<std::string> built_in_function(Format format, const std::string& function) {
  // LaTeX, Mathematica, FORM, C++ and Python; empty where a language has none.
  static const std::map<std::string, std::array<std::string, 5>> table{
      {"sqrt", {"\\sqrt", "Sqrt", "sqrt_", "std::sqrt", "sqrt"}},
      {"re", {"\\mathrm{Re}", "Re", "", "std::real", "(lambda z: z.real)"}},
      {"im", {"\\mathrm{Im}", "Im", "", "std::imag", "(lambda z: z.imag)"}},
      {"conj", {"\\mathrm{conj}", "Conjugate", "", "std::conj", "(lambda z: z.conjugate())"}},
      {"abs", {"\\mathrm{abs}", "Abs", "abs_", "std::abs", "abs"}},
      {"arg", {"\\arg", "Arg", "", "std::arg", "cmath.phase"}},
      {"exp", {"\\exp", "Exp", "exp_", "std::exp", "cmath.exp"}},
      {"log", {"\\log", "Log", "ln_", "std::log", "cmath.log"}},
      {"sin", {"\\sin", "Sin", "sin_", "std::sin", "cmath.sin"}},
      {"cos", {"\\cos", "Cos", "cos_", "std::cos", "cmath.cos"}},
      {"tan", {"\\tan", "Tan", "tan_", "std::tan", "cmath.tan"}},
      {"gamma", {"\\Gamma", "Gamma", "", "std::tgamma", "math.gamma"}},
  };
  if (format == Format::text) return function;
  const auto found = table.find(function);
  if (found == table.end()) return std::nullopt;
  const std::string& name = found->second[static_cast<int>(format) - 1];
  return name.empty() ? std::nullopt : std::optional(name);
}

std::string latex_escaped(const std::string& text) {
  static const std::map<char, std::string> commands{{'\\', "\\textbackslash{}"},
                                                    {'~', "\\textasciitilde{}"},
                                                    {'^', "\\textasciicircum{}"},
                                                    {'<', "\\textless{}"},
                                                    {'>', "\\textgreater{}"}};
  std::string result;
  for (const char c : text) {
    if (std::string_view("#$%&_{}").find(c) != std::string_view::npos) result += '\\';
    result += commands.contains(c) ? commands.at(c) : std::string(1, c == '\n' ? ' ' : c);
  }
  return result;
}

}  // namespace helicheck
