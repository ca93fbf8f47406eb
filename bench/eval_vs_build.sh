#!/usr/bin/env bash
# Times |M|^2 in double against another build of helicheck, such as the last release: whole commands
# in turn, in CPU time on one core. It verifies that both give the same mean.
# Usage: bench/eval_vs_build.sh PROGRAM [SCALE]
# SCALE multiplies the numbers of points, which take about a second each.
# shellcheck source=bench/common.sh
source "$(dirname "$0")/common.sh"

[[ -x ${1:-} ]] || { echo "usage: $0 PROGRAM [SCALE]" >&2; exit 2; }
cases=(
  "8000000:rs:e+ e- > a grav"
  "6000000:rs:g g > g grav"
  "1000000:rs:e+ e- > w+ w- grav"
  "800000:rs:g g > t t~ grav"
  "800000:rs:g g > g g grav"
  "250000:rs:u u~ > g g g grav"
  "150000:sm:g g > t t~ g g"
)

printf '%-20s %9s %9s %6s  %s\n' process other/us this/us ratio means
status=0 logarithms=0
for entry in "${cases[@]}"; do
  IFS=: read -r points model process <<<"$entry"
  points=$(calc "int($points * ${2:-1})")
  evaluate=(eval "$process" --model "$model" --sqrts 3000 --double --summary --jobs 1 --points "$points")
  theirs=1e9 ours=1e9
  for _ in 1 2 3; do
    theirs=$(least "$theirs" "$(timed cpu 1 "$1" "${evaluate[@]}")")
    their_mean=$(last_mean)
    ours=$(least "$ours" "$(timed cpu 1 "$helicheck" "${evaluate[@]}")")
  done
  verdict=agree
  holds "($(last_mean) / $their_mean - 1)^2 < 1e-18" || verdict=DIFFER status=1
  printf '%-20s %9.3f %9.3f %6.2f  %s\n' "$process" "$(calc "1e6 * $theirs / $points")" \
    "$(calc "1e6 * $ours / $points")" "$(calc "$theirs / $ours")" "$verdict"
  logarithms=$(calc "$logarithms + log($theirs / $ours)")
done
printf 'geometric mean of the ratios: %.2f\n' "$(calc "exp($logarithms / ${#cases[@]})")"
exit "$status"
