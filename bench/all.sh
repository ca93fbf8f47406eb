#!/usr/bin/env bash
# The timings that need no other peer than FORM and MadGraph's Fortran.
# The arguments are those of eval_vs_madgraph.sh; without them it is left out.
set -euo pipefail
here=$(dirname "$0")

if (($# > 0)); then "$here/eval_vs_madgraph.sh" "$@"; else echo "MadGraph: skipped, since no output was given"; fi
echo
"$here/derive_vs_form.sh"
echo
"$here/scaling.sh"
