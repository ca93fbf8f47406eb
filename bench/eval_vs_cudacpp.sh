#!/usr/bin/env bash
# Times |M|^2 in double against MadGraph's vectorised C++: whole commands, in CPU time on one core.
# Usage: bench/eval_vs_cudacpp.sh FOLDER [SECONDS]
# FOLDER holds gg_ttg.sa, gg_ttgg.sa and gg_ttggg.sa of madgraph4gpu, each with its check_cpp.exe
# already built. Both programs get as many points as take the peer about SECONDS, by default 6.
# shellcheck source=bench/common.sh
source "$(dirname "$0")/common.sh"

[[ -d ${1:-} ]] || { echo "usage: $0 FOLDER [SECONDS]" >&2; exit 2; }
peers=$(realpath "$1")
seconds=${2:-6}
rounds=5
# The points of one iteration of the peer.
batch=256

# The peer gives its top quarks massless momenta, and prints 7 digits of them. So the values are
# compared with a card in which they have no mass. It looks for the card two folders up.
agrees() (
  mkdir -p "$scratch/Cards" "$scratch/SubProcesses/P"
  sed -E 's/^(DECAY)?( +6) .*# (MT|WT|ymt)/\1\2 0.0 # \3/' ../../Cards/param_card.dat >"$scratch/Cards/param_card.dat"
  cd "$scratch/SubProcesses/P"
  "$peer" -v 1 16 1 >"$scratch/peer"
  awk 'NF == 5 && $1 ~ /^[1-9]$/ { print $2, $3, $4, $5 }' "$scratch/peer" >"$scratch/points"
  "${evaluate[@]}" --momenta "$scratch/points" >"$scratch/out" 2>"$scratch/err"
  holds "($(last_mean) / $(awk '/Matrix element =/ { sum += $4; ++n } END { print sum / n }' "$scratch/peer") - 1)^2 < 1e-4^2"
)

repeated() { awk '{ text = text $0 "\n" } END { for (k = 0; k < copies; ++k) printf "%s", text }' copies="$1"; }

# Les Houches events of g g > t t~ g g as MadGraph lays them out, from rows of name E px py pz.
as_events() {
  awk 'NR % 6 == 1 { print "<event>\n 6 1 +1.0000000e+00 9.11880000e+01 7.54677100e-03 1.18000000e-01" }
    {
      final = (NR - 1) % 6 > 1
      printf "%9d %2d %4d %4d  501  502 %+.10e %+.10e %+.10e %.10e %.10e 0.0000e+00 9.0000e+00\n",
        $1 == "g" ? 21 : $1 == "t" ? 6 : -6, 2 * final - 1, final, 2 * final, $3, $4, $5, $2, $1 == "g" ? 0 : 173
    }
    NR % 6 == 0 { print "</event>" }'
}

row() {
  printf '%-26s %9d %9.3f %13.3f %6.1f  %s\n' "$1" "$points" "$(calc "1e6 * $theirs / $points")" \
    "$(calc "1e6 * $2 / $points")" "$(calc "$theirs / $2")" "$verdict"
}

printf '%-26s %9s %9s %13s %6s  %s\n' process points peer/us helicheck/us ratio values
status=0 count=0 logarithms=0
for entry in "gg_ttg:g g > t t~ g" "gg_ttgg:g g > t t~ g g" "gg_ttggg:g g > t t~ g g g"; do
  process=${entry#*:}
  peer=$(find "$peers" -path "*/${entry%%:*}.sa/*" -name check_cpp.exe -print -quit)
  if [[ -z $peer ]]; then
    printf '%-26s skipped: no check_cpp.exe in %s.sa\n' "$process" "${entry%%:*}"
    continue
  fi
  cd "$(dirname "$peer")"
  evaluate=("$helicheck" eval "$process" --model sm --card ../../Cards/param_card.dat --double --summary --jobs 1)
  verdict=agree
  agrees || verdict=DIFFER status=1

  iterations=1
  while trial=$(timed cpu 3 ./check_cpp.exe -p 1 "$batch" "$iterations") && holds "$trial < 0.2"; do
    grep -q '^MeanMatrixElemValue' "$scratch/out"
    iterations=$((4 * iterations))
  done
  iterations=$(calc "int($iterations * $seconds / $trial) + 1")
  points=$((iterations * batch))
  theirs=1e9 ours=1e9
  for ((round = 0; round < rounds; ++round)); do
    theirs=$(least "$theirs" "$(timed cpu 1 ./check_cpp.exe -p 1 "$batch" "$iterations")")
    grep -q '^MeanMatrixElemValue' "$scratch/out"
    ours=$(least "$ours" "$(timed cpu 1 "${evaluate[@]}" --sqrts 1500 --points "$points")")
    last_mean >/dev/null
  done
  row "$process" "$ours"
  count=$((count + 1))
  logarithms=$(calc "$logarithms + log($theirs / $ours)")

  [[ ${entry%%:*} == gg_ttgg ]] || continue
  "$helicheck" eval "$process" --model sm --card ../../Cards/param_card.dat --double --sqrts 1500 --points "$batch" 2>/dev/null |
    awk 'NF == 5 && $2 + 0 > 0' >"$scratch/legs"
  awk '{ print $2, $3, $4, $5 }' "$scratch/legs" | repeated "$iterations" >"$scratch/file"
  ours=$(timed cpu "$rounds" "${evaluate[@]}" --momenta "$scratch/file")
  of_table=$(last_mean)
  row "  the same, from a table" "$ours"

  { echo '<LesHouchesEvents version="3.0">'; as_events <"$scratch/legs" | repeated "$iterations"; echo '</LesHouchesEvents>'; } >"$scratch/file"
  ours=$(timed cpu "$rounds" "${evaluate[@]}" --momenta "$scratch/file")
  holds "($(last_mean) / $of_table - 1)^2 < 1e-6^2" || verdict=DIFFER status=1
  row "  the same, from events" "$ours"
done
((count > 0)) || exit 2
printf 'geometric mean of the ratios for random points: %.1f\n' "$(calc "exp($logarithms / $count)")"
exit "$status"
