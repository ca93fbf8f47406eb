#include "src/manual.h"

#include <fmt/core.h>

#include "base/text.h"
#include "helicheck_config.h"

namespace helicheck {
namespace {

std::string roff(const std::string& text) {
  return "\\&" + replaced(replaced(replaced(replaced(text, "\\", "\\e"), "-", "\\-"), "~", "\\(ti"),
                          "^", "\\(ha");
}

std::string roff_options(const std::vector<Option>& options) {
  std::string text;
  for (const Option& option : options) {
    const bool many =
        option.count == Option::Count::list || option.count == Option::Count::repeated;
    text += fmt::format(".TP\n\\fB{}\\fR \\fI{}\\fR{}\n{}\n", roff(option.name), roff(option.value),
                        many ? "..." : "", roff(option.help));
  }
  return text;
}

std::string flags_of(const std::vector<Option>& options) {
  std::string text;
  for (const Option& option : options) text += option.positional() ? "" : option.name + ' ';
  return text;
}

}  // namespace

std::string man_page(const std::vector<Command>& commands) {
  std::string page = R"(.TH HELICHECK 1 "" "helicheck )" HELICHECK_VERSION R"(" "User Commands"
.SH NAME
helicheck \- check Feynman rules and the tree amplitudes built from them
.SH SYNOPSIS
.B helicheck
.I COMMAND
.RI [ ARGUMENT ...]
.RI [ OPTION ...]
.SH DESCRIPTION
helicheck computes tree amplitudes by independent routes, compares them to any number of
digits, and checks gauge identities and published results.
It has the Standard Model with Kaluza\-Klein gravitons built in, and reads UFO models.
.PP
A process is written as in MadGraph: "e+ e\- > a grav".
|M|\(ha2 is summed over final and averaged over initial spins and colours.
Units are GeV and pb, and decimal input is exact.
.SH COMMANDS
)";
  for (const Command& command : commands) {
    page += fmt::format(".SS {}\n{}.\n{}.PP\n.EX\n", command.name, roff(command.summary),
                        roff_options(command.options));
    for (const std::string& example : command.examples) page += roff(example) + '\n';
    page += ".EE\n";
  }
  return page + ".SH COMMON OPTIONS\n" + roff_options(common_options()) + R"(.SH EXIT STATUS
0 if done or all checks passed, 1 if a check failed, 2 for bad input, 3 for a fault of the program,
4 if a check or a comparison is incomplete, and 130 after Ctrl\-C.
.SH SEE ALSO
The manual in share/doc/helicheck, and arXiv:hep\-ph/0306182.
)";
}

std::string bash_completion(const std::vector<Command>& commands) {
  std::string names;
  std::string cases;
  for (const Command& command : commands) {
    names += command.name + ' ';
    cases += fmt::format("    {}) words='{}' ;;\n", command.name, flags_of(command.options));
  }
  return fmt::format(R"sh(_helicheck() {{
  local current=${{COMP_WORDS[COMP_CWORD]}} words=
  case ${{COMP_WORDS[1]}} in
{}  esac
  words+='{}--help'
  [[ $current == -* ]] || words=
  ((COMP_CWORD > 1)) || words='{}--help --version'
  case ${{COMP_WORDS[COMP_CWORD - 1]}} in
    --model) words='sm rs add' ;;
    --method) words='currents traces blocks blocks-spinors ginac' ;;
    --gauge) words='unitary feynman' ;;
    --width-scheme) words='s-channel all-lines complex-mass' ;;
    --format) words='text latex mathematica form cpp python tikz' ;;
    --integrator) words='auto quadrature monte-carlo' ;;
    --limit) words='soft collinear threshold resonance high-energy light-graviton' ;;
  esac
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
}}
complete -o default -F _helicheck helicheck
)sh",
                     cases, flags_of(common_options()), names);
}

}  // namespace helicheck
