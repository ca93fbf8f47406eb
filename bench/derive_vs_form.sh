#!/usr/bin/env bash
# Times `helicheck derive` against the hand-tuned FORM programs in bench/form/, in CPU seconds of
# the whole process, and verifies that both give the same formula.
# shellcheck source=bench/common.sh
source "$(dirname "$0")/common.sh"

command -v form >/dev/null || { echo "FORM is not installed (Debian package: form)" >&2; exit 2; }
cd "$here/form"

cases=(
  "ee_agrav:e+ e- > a grav"
  "gg_ggrav:g g > g grav"
  "ee_zgrav:e+ e- > z grav"
  "tt_ggrav:t t~ > g grav"
  "aa_aa:a a > a a"
  "ww_zgrav:w+ w- > z grav"
  "ee_aagrav:e+ e- > a a grav"
)

# The abbreviations of the FORM programs, in helicheck's names.
abbreviations=(
  "Lambda=lambda" "alphas=alpha_s" "mz2=mz^2" "mw2=mw^2"
  "sz=s-mz^2" "tw=t-mw^2" "uw=u-mw^2" "t1=t-mt^2" "u1=u-mt^2"
  "gV=e*(4*sw^2-1)/(4*sw*cw)" "gA=-e/(4*sw*cw)" "gWWZ=e*cw/sw"
  "Ds=1/(s-m_grav^2)" "Dt=1/(t-m_grav^2)" "Du=1/(u-m_grav^2)"
  "t13=s13" "t14=s14" "t23=s23" "t24=s24" "d1=1/s15" "d2=1/s25" "d3=1/s35" "d4=1/s45"
)

# Reads what FORM printed, and writes it as one formula.
translated() {
  local script='s/.*M2=//; s/;.*//' pair
  for pair in "${abbreviations[@]}"; do script+="; s|\\b${pair%%=*}\\b|(${pair#*=})|g"; done
  tr -d ' \n\134' | sed "$script"
}

row() { awk -v name="$1" -v a="$2" -v b="$3" -v note="$4" \
  'BEGIN { printf "%-18s %8.3f %10.3f %6.2f  %s\n", name, a, b, a / b, note }'; }

printf '%-18s %8s %10s %6s  %s\n' process FORM/s derive/s ratio formulas
status=0 form_logs=0 derive_logs=0
for entry in "${cases[@]}"; do
  derive=("$helicheck" derive "${entry#*:}" --model rs)
  # Its output is judged, not its status: FORM 4.3 ends these programs with 7 although they succeed.
  form_time=$(timed cpu 11 form -t "$scratch" -q "${entry%%:*}.frm")
  verdict=identical
  "${derive[@]}" --against "$(translated <"$scratch/out")" >/dev/null || verdict=DIFFERENT status=1
  derive_time=$(timed cpu 11 "${derive[@]}")
  row "${entry#*:}" "$form_time" "$derive_time" "$verdict"
  form_logs=$(calc "$form_logs + log($form_time)")
  derive_logs=$(calc "$derive_logs + log($derive_time)")
done
row "geometric mean" "$(calc "exp($form_logs / ${#cases[@]})")" "$(calc "exp($derive_logs / ${#cases[@]})")" \
  "the target is a ratio of at least 1"
exit "$status"
