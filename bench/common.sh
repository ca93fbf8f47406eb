# shellcheck shell=bash
# What the benchmarks share. HELICHECK may name another program than that of build/.
set -euo pipefail
export LC_ALL=C

here=$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")
helicheck=$(realpath "${HELICHECK:-$here/../build/src/helicheck}")
[[ -x $helicheck ]] || { echo "$helicheck is not a program: build it first" >&2; exit 2; }
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# timed cpu|wall REPEATS COMMAND...: the least time in seconds. The output is left in $scratch/out.
timed() {
  local TIMEFORMAT='%3R %3U %3S' clock=$1 repeats=$2 run
  shift 2
  for ((run = 0; run < repeats; ++run)); do { time "$@" >"$scratch/out" 2>"$scratch/err" || true; } 2>&1; done |
    awk -v clock="$clock" '{ t = clock == "wall" ? $1 : $2 + $3 } NR == 1 || t < least { least = t } END { print least }'
}

calc() { awk "BEGIN { printf \"%.12g\", $1 }"; }
holds() { awk "BEGIN { exit !($1) }"; }
least() { calc "$1 < $2 ? $1 : $2"; }

# The mean |M|^2 in the last output of eval --summary.
last_mean() { awk '$1 == "mean" { print $3; found = 1 } END { exit !found }' "$scratch/out"; }
