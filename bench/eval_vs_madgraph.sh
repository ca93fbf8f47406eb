#!/usr/bin/env bash
# Times |M|^2 in double against MadGraph, in CPU time on one core, and verifies that both give the
# same mean over the same points.
# Usage: bench/eval_vs_madgraph.sh OUTPUT [UFO]
# OUTPUT is a standalone output of MadGraph's RS or sm model, or a folder of such, already compiled.
# With UFO, helicheck reads that model for the graviton processes in place of its own.
# shellcheck source=bench/common.sh
source "$(dirname "$0")/common.sh"

[[ -d ${1:-} ]] || { echo "usage: $0 OUTPUT [UFO]" >&2; exit 2; }
outputs=$(realpath "$1")
graviton_model=${2:-rs}
c++ -O2 -c "$here/time_smatrix.cpp" -o "$scratch/timer.o"

cases=(
  "epem_ay:e+ e- > a grav"
  "gg_gy:g g > g grav"
  "epem_wpwmy:e+ e- > w+ w- grav"
  "gg_ttxy:g g > t t~ grav"
  "gg_ggy:g g > g g grav"
  "uux_gggy:u u~ > g g g grav"
  "gg_ttxgg:g g > t t~ g g"
)

printf '%-20s %12s %13s %7s %13s  %s\n' process MadGraph/us helicheck/us ratio first-number/s means
status=0 count=0 logarithms=0
for entry in "${cases[@]}"; do
  process=${entry#*:}
  object=$(find "$outputs" -path "*/SubProcesses/P*_${entry%%:*}/matrix.o" -print -quit)
  if [[ -z $object ]]; then
    printf '%-20s skipped: no compiled P*_%s in the output\n' "$process" "${entry%%:*}"
    continue
  fi
  folder=$(dirname "$object")
  model=sm
  [[ $process == *grav ]] && model=$graviton_model
  evaluate=("$helicheck" eval "$process" --model "$model" --card "$folder/../../Cards/param_card.dat" --sqrts 3000 --double --jobs 1)

  c++ "$scratch/timer.o" "$object" -L"$folder/../../lib" -ldhelas -lmodel -lgfortran -o "$scratch/timer"
  "${evaluate[@]}" --points 200 2>/dev/null | awk 'NF == 5 && $2 + 0 > 0 { print $2, $3, $4, $5 }' >"$scratch/points"
  read -r _ theirs their_mean < <(cd "$folder" && "$scratch/timer" $(($(wc -w <<<"$process") - 1)) 1.5 <"$scratch/points" | grep '^result')

  first=$(timed wall 3 "${evaluate[@]}" --summary --points 200)
  verdict=agree
  holds "($(last_mean) / $their_mean - 1)^2 < 1e-18" || verdict=DIFFER status=1
  # The time of the whole command counts, with its set-up and the making of the points.
  points=$(calc "int(1e8 / $theirs)")
  ours=$(calc "1e6 * $(timed cpu 1 "${evaluate[@]}" --summary --points "$points") / $points")
  last_mean >/dev/null
  printf '%-20s %12.1f %13.3f %7.1f %13.2f  %s\n' "$process" "$theirs" "$ours" "$(calc "$theirs / $ours")" "$first" "$verdict"
  count=$((count + 1))
  logarithms=$(calc "$logarithms + log($theirs / $ours)")
done
((count > 0)) || exit 2
printf 'geometric mean of the ratios: %.1f; the target is 5, and 2 on each\n' "$(calc "exp($logarithms / $count)")"
exit "$status"
