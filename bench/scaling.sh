#!/usr/bin/env bash
# How time and memory grow with legs, digits and points, what a second core gains, and the time to
# a cross section. It needs GNU time (Debian package: time).
# shellcheck source=bench/common.sh
source "$(dirname "$0")/common.sh"

mebibytes() { command time -f %M -o "$scratch/memory" "$@" >"$scratch/out" && calc "$(<"$scratch/memory") / 1024"; }
summary=(--model rs --sqrts 3000 --summary --jobs 1)

printf '%-24s %9s %11s %8s  %s\n' process set-up/s us/point MiB "against 20 digits"
for entry in "4000000:g g > g grav" "500000:g g > g g grav" "30000:g g > g g g grav" "10000:u u~ > g g g g grav" "3000:g g > g g g g grav"; do
  points=${entry%%:*}
  evaluate=("$helicheck" eval "${entry#*:}" "${summary[@]}")
  "${evaluate[@]}" --points 1 --digits 20 >"$scratch/out"
  truth=$(last_mean)
  setup=$(timed cpu 1 "${evaluate[@]}" --double --points 1)
  holds "($(last_mean) / $truth - 1)^2 < 1e-20" || { echo "${entry#*:}: double differs" >&2; exit 1; }
  whole=$(timed cpu 1 "${evaluate[@]}" --double --points "$points")
  printf '%-24s %9.2f %11.2f %8.0f  agrees\n' "${entry#*:}" "$setup" "$(calc "1e6 * ($whole - $setup) / $points")" \
    "$(mebibytes "${evaluate[@]}" --double --points 1)"
done

evaluate=("$helicheck" eval "g g > g g grav" "${summary[@]}")
printf '\n%-24s %9s\n' "digits, g g > g g grav" ms/point
for entry in 15:200 100:200 1000:40 10000:2; do
  points=${entry#*:}
  printf '%-24s %9.1f\n' "${entry%:*}" "$(calc "1e3 * $(timed cpu 1 "${evaluate[@]}" --digits "${entry%:*}" --points "$points") / $points")"
done
printf '\n%-24s %9s\n' "points, g g > g g grav" MiB
for points in 1000 3000000; do printf '%-24s %9.0f\n' "$points" "$(mebibytes "${evaluate[@]}" --double --points "$points")"; done

two_cores() {
  local one two
  one=$(timed wall 2 "$helicheck" "$@" --jobs 1)
  mv "$scratch/out" "$scratch/alone"
  two=$(timed wall 2 "$helicheck" "$@" --jobs 2)
  if [[ ! -s $scratch/out ]] || ! cmp -s "$scratch/out" "$scratch/alone"; then
    echo "$1: the outputs differ" >&2
    exit 1
  fi
  printf '%-24s %9.2f %11.2f %8.2f\n' "$1" "$one" "$two" "$(calc "$one / $two")"
}
tower=(--sqrts 1000 --set n=2 --set ms=2500 --cut "abs(cos(3))<0.9")
photon=(xsec "e+ e- > a grav" "${tower[@]}" --cut "E(3)>10")
muons=(xsec "e+ e- > mu+ mu- grav" "${tower[@]}" --cut "abs(cos(4))<0.9" --cut "m(3,4)>100")
printf '\n%-24s %9s %11s %8s\n' command 1-core/s 2-cores/s ratio
two_cores eval "g g > g g grav" --sqrts 3000 --double --summary --points 4000000
two_cores "${muons[@]}" --rtol 0.0005
two_cores precision "e+ e- > w+ w- grav" --sqrts 3000
two_cores check

# to_sigma TARGET REFERENCE COMMAND...
to_sigma() {
  local seconds sigma
  seconds=$(timed wall 3 "$helicheck" "${@:3}" --rtol 0.002 --jobs 1)
  sigma=$(awk '$1 == "sigma" { print $3 }' "$scratch/out")
  holds "($sigma / $2 - 1)^2 < 0.01^2" || { echo "$4: $sigma pb in place of $2 pb" >&2; exit 1; }
  printf '%-24s %9.2f %11s\n' "$4" "$seconds" "$1"
}
printf '\n%-24s %9s %11s\n' "xsec to 0.2%, one core" time/s target/s
to_sigma 1 1.9166 "${photon[@]}"
to_sigma 5 0.000830696 "${muons[@]}"
