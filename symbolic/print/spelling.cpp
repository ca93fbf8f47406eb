#include "symbolic/print/spelling.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <bit>

#include "base/text.h"

namespace helicheck {
namespace {

bool is_among(std::string_view list, std::string_view word) {
  if (word.empty() || word.find(' ') != std::string_view::npos) return false;
  for (auto at = list.find(word); at != std::string_view::npos; at = list.find(word, at + 1)) {
    const std::size_t end = at + word.size();
    if ((at == 0 || list[at - 1] == ' ') && (end == list.size() || list[end] == ' ')) return true;
  }
  return false;
}

bool is_capital(char c) { return c >= 'A' && c <= 'Z'; }
bool is_small_letter(char c) { return c >= 'a' && c <= 'z'; }
bool is_letter(char c) { return is_capital(c) || is_small_letter(c); }
bool is_alphanumeric(char c) { return c != '_' && in_name(c); }

/// The standard headers define hundreds of macros, and each system its own. They look like EDOM, or
/// like M_SQRT2 and L_tmpnam. None ends in an underscore.
bool looks_like_a_macro(const std::string& name) {
  if (name.ends_with('_') || !is_capital(name.front())) return false;
  const auto after_capitals = std::ranges::find_if_not(name, is_capital);
  if (after_capitals != name.end() && *after_capitals == '_' &&
      std::any_of(after_capitals, name.end(), is_letter)) {
    return true;
  }
  return std::ranges::none_of(name, is_small_letter) &&
         std::ranges::count_if(name, is_capital) >= 3;
}

bool is_reserved(Format format, const std::string& name) {
  switch (format) {
    case Format::python:
      return is_among(
          "False None True and as assert async await break class continue def del elif else except "
          "finally for from global if import in is lambda nonlocal not or pass raise return try "
          "while with yield abs sum math cmath pi sqrt",
          name);
    case Format::cpp:
      return looks_like_a_macro(name) ||
             is_among(
                 "alignas alignof and and_eq asm auto bitand bitor bool break case catch char "
                 "class compl "
                 "concept const consteval constexpr constinit continue decltype default delete do "
                 "double "
                 "else enum explicit export extern false float for friend goto if inline int long "
                 "mutable "
                 "namespace new noexcept not not_eq nullptr operator or or_eq private protected "
                 "public "
                 "register requires return short signed sizeof static struct switch template this "
                 "throw "
                 "true try typedef typeid typename union unsigned using virtual void volatile "
                 "while xor "
                 "xor_eq char8_t char16_t char32_t wchar_t co_await co_return co_yield const_cast "
                 "dynamic_cast reinterpret_cast static_assert static_cast thread_local typeof main "
                 "std pi I "
                 "alloca assert errno i386 linux math_errhandling offsetof sched_priority stderr "
                 "stdin "
                 "stdout unix",
                 name);
    case Format::mathematica:
      return is_among(
          "C D E I K N O Pi Gamma Beta Zeta Re Im Abs Arg Log Exp Sin Cos Tan Sign "
          "Sqrt Scale Degree Norm Max Min Sum Times Plus Power List Conjugate All And Area Axis "
          "Bottom Catalan Center Chop Complex Cosh Cot Coth Cross Csc Csch Curl Det Div Do Dot "
          "Down Dt "
          "Erf Erfc EulerGamma False First Floor For Full GCD Get GoldenRatio Grad Head If In "
          "Infinity "
          "Inverse LCM Large Last Left Length Level Limit Line Log2 Log10 Map Mean Mod None Not "
          "Now "
          "Null Off On Or Order Out Part Pick Point Prime Product Range Rational Real Rest Right "
          "Root "
          "Round Row Run Rule Sec Sech Series Set Sinc Sinh Slot Small Span Table Tanh Top Total "
          "Tr "
          "Trace True Up Variance Volume With Xor",
          name);
    case Format::form:
      return name == "pi";
    case Format::text:
      return is_among("I pi Pi", name);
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
      result += capital ? uppercase({&c, 1}) : std::string(1, c);
    } else if (!camel_case) {
      result += '_';
    }
    capital = camel_case && !is_alphanumeric(c);
  }
  return result.empty() || !is_letter(result[0]) ? 'x' + result : result;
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

/// Of the character in UTF-8 that starts at `at`, which moves on to its last byte.
unsigned code_point_at(const std::string& text, std::size_t& at) {
  const auto byte = [&](std::size_t k) { return static_cast<unsigned char>(text[k]); };
  unsigned code = byte(at) & (0xFFU >> std::countl_one(byte(at)));
  while (at + 1 < text.size() && std::countl_one(byte(at + 1)) == 1)
    code = code << 6U | (byte(++at) & 0x3FU);
  return code;
}

}  // namespace

std::string spelled_name(Format format, const std::string& name, std::set<std::string>& taken) {
  if (format == Format::text && !is_reserved(format, name)) return name;
  const bool latex = format == Format::latex;
  std::string spelled = latex ? latex_name(name) : identifier(format, name);
  while (is_reserved(format, spelled) || !taken.insert(spelled).second) {
    if (latex) {
      spelled = "{\\tilde{" + spelled + "}}";
    } else {
      spelled += format == Format::mathematica || format == Format::form ? "x" : "_";
    }
  }
  return spelled;
}

std::optional<std::string> built_in_function(Format format, const std::string& function) {
  // LaTeX, Mathematica, FORM, C++ and Python; empty where a language has none. FORM's exp_ is
  // its notation for a power.
  static const std::map<std::string, std::array<std::string, 5>> table{
      {"sqrt", {"\\sqrt", "Sqrt", "sqrt_", "std::sqrt", "sqrt"}},
      {"re", {"\\mathrm{Re}", "Re", "", "std::real", "(lambda z: z.real)"}},
      {"im", {"\\mathrm{Im}", "Im", "", "std::imag", "(lambda z: z.imag)"}},
      {"conj", {"\\mathrm{conj}", "Conjugate", "", "std::conj", "(lambda z: z.conjugate())"}},
      {"abs", {"\\mathrm{abs}", "Abs", "abs_", "std::abs", "abs"}},
      {"arg", {"\\arg", "Arg", "", "std::arg", "cmath.phase"}},
      {"exp", {"\\exp", "Exp", "", "std::exp", "cmath.exp"}},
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
  static const std::map<char, std::string> commands{
      {'\\', "\\textbackslash{}"}, {'~', "\\textasciitilde{}"}, {'^', "\\textasciicircum{}"},
      {'<', "\\textless{}"},       {'|', "\\textbar{}"},        {'>', "\\textgreater{}"}};
  std::string result;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const char c = text[at];
    if (static_cast<unsigned char>(c) >= 0x80) {
      // pdflatex stops at most characters beyond ASCII.
      result += fmt::format("U+{:04X}", code_point_at(text, at));
      continue;
    }
    if (std::string_view("#$%&_{}").find(c) != std::string_view::npos) result += '\\';
    result += commands.contains(c) ? commands.at(c) : std::string(1, c < ' ' || c > '~' ? ' ' : c);
  }
  return result;
}

}  // namespace helicheck
