#!/usr/bin/env bash
# Runs each fuzz target from a few valid inputs. Usage: fuzz.sh BUILD [LIBFUZZER_FLAG...]
# PARSERS may name some of them. An input that finds a fault is left in BUILD.
set -euo pipefail
root=$(dirname "$(readlink -f "$0")")/../..
build=$(realpath "$1")
shift
corpus=$(mktemp -d)
trap 'rm -rf "$corpus"' EXIT
cd "$corpus"
export UBSAN_OPTIONS=halt_on_error=1:print_stacktrace=1
export LSAN_OPTIONS=suppressions=$root/.ci/leaks.txt:print_suppressions=0

seed() { mkdir -p "$1" && cat >"$(mktemp "$1/XXXXXX")"; }
seed process <<<'u u~ > t t~ grav QED<=2 / w+ 25'
seed formula <<<'-Sqrt[1 - 4*m^2/s]**3/(2.5e-3*pi) if x.real <= 1j else cmath.sin(complex(0,1))'
seed cut <<<'80 < m(3,4) - abs(eta(3))^2 <= log(dr(3,4)*pt(4))'
seed cut <<<'cos(3):20:-1:1'
printf 'Block MASS Q= 1\n 6 1.73D+02 # top\n 23;91,2\nDECAY 6 Auto\n 0.5 2 5 24\n' | seed card
printf 'E;px;py;pz\n5;0;0;5\n5;0;0;-5\n5;3,0;0;4\n5;-3;0;-4\nme2 = 0.1\n' | seed momenta
printf '<event>\n4 1\n11 -1 0 0 0 0 0 0 -5 5\n-11 -1 0 0 0 0 0 0 5 5\n13 1 1 2 0 0 -3 0 -4 5\n-13 1 1 2 0 0 3 0 4 5\n' | seed momenta
printf 'Phase space point:\n1 5 0 0 5\n2 5 0 0 -5\n3 5 3 0 4\n4 5 -3 0 -4\nMatrix element = 1D-3\n' | seed momenta
seed momenta <<<'[{"process": "e+ e- > mu+ mu-", "points": [{"momenta": [[5,0,0,5],[5,0,0,-5],[5,3,0,4],[5,-3,0,-4]], "me2": 1}]}]'
seed reference <"$root/reference_data/kk_scalar.json"
seed reference <<<'{"model": "sm", "process": "z > u u~", "width_formula": "mz/pi", "parameters": {"mz": 9}}'
seed reference <<<'{"model": "sm", "process": "a a > t t~", "sigma_pb": 1, "error_pb": 0.1, "sqrts": 500, "cuts": ["E(3)>1"]}'
seed ufo <"$root/tests/fuzz/ufo_seed.txt"
seed lagrangian <"$root/tests/fuzz/lagrangian_seed.lag"
seed lagrangian <"$root/examples/lagrangians/two_doublets.lag"

for parser in ${PARSERS:-process formula cut card momenta reference ufo lagrangian}; do
  if ! "$build/tests/fuzz_parsers" "--parser=$parser" -timeout=20 -rss_limit_mb=2048 -artifact_prefix="$build/" "$@" "$parser" 2>log; then
    tail -n 60 log
    exit 1
  fi
  echo "$parser: $(tail -n 1 log)"
done
