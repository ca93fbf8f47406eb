#!/usr/bin/env bash
# The CPU time of correct digits, beside that of another helicheck, such as an earlier release.
# shellcheck source=bench/common.sh
source "$(dirname "$0")/common.sh"

(($# == 1)) || { echo "usage: $0 OTHER_HELICHECK" >&2; exit 2; }
other=$1

columns=200

# row LABEL ARGUMENTS...: both programs must print the same values.
row() {
  local label=$1 digits theirs ours cells=
  shift
  for digits in 15 100; do
    theirs=$(timed cpu 2 "$other" "$@" --digits "$digits" --jobs 1)
    grep -F '|M|^2' "$scratch/out" | cut -c "1-$columns" >"$scratch/theirs"
    ours=$(timed cpu 2 "$helicheck" "$@" --digits "$digits" --jobs 1)
    grep -F '|M|^2' "$scratch/out" | cut -c "1-$columns" | cmp -s - "$scratch/theirs" ||
      { echo "$label: the values differ at $digits digits" >&2; exit 1; }
    cells+=$(printf ' %.2f | %.2f | %.2f |' "$theirs" "$ours" "$(calc "$ours / $theirs")")
  done
  echo "| $label |$cells"
}

"$helicheck" eval "e+ e- > mu+ mu- a" --model sm --sqrts 1000 --points 300 --json >"$scratch/points.json"

echo "| eval | other at 15 digits, s | this, s | ratio | other at 100, s | this, s | ratio |"
echo "|---|---|---|---|---|---|---|"
row "e+ e- > a grav, 1000 points" eval "e+ e- > a grav" --model rs --sqrts 1000 --points 1000
row "g g > g g grav, 100 points" eval "g g > g g grav" --sqrts 3000 --points 100 --summary
row "e+ e- > mu+ mu- with a tower, 1000 points" eval "e+ e- > mu+ mu-" --sqrts 1000 --points 1000 --summary
row "g g > g g with helicities, 50 points" eval "g g > g g" --model sm --sqrts 1000 --points 50 --helicities
row "by traces, 300 points" eval "e+ e- > mu+ mu-" --sqrts 1000 --points 300 --method traces
row "by blocks, 100 points" eval "e+ e- > a grav" --model rs --sqrts 1000 --points 100 --method blocks
# Two builds may move rounded momenta to points that differ in the third order of the rounding.
columns=55
row "from a file, 300 points" eval "e+ e- > mu+ mu- a" --model sm --momenta "$scratch/points.json" --summary
