#!/usr/bin/env bash
# Uses a Debian package as a stranger would, from another folder. Usage: install.sh PACKAGE SCRATCH
set -euo pipefail
root=$(dirname "$(dirname "$(readlink -f "$0")")")
dpkg-deb --extract "$1" "$2/unpacked"
prefix=$2/unpacked/usr
cd "$2"

# The reference data must be the package's own, not those of the checkout.
"$prefix/bin/helicheck" check --model sm --json >report.json
grep -q "check --reference $prefix/share/helicheck/reference_data/" report.json
zgrep -q '^.SS xsec' "$prefix/share/man/man1/helicheck.1.gz"
bash -n "$prefix"/share/bash-completion/completions/helicheck*

# The example, through helicheck.pc.
cp -r "$root/examples/compare" installed
pc=$(find "$prefix" -name helicheck.pc)
sed -i "s|^prefix=.*|prefix=$prefix|" "$pc"
PKG_CONFIG_PATH=$(dirname "$pc") meson setup installed/build installed --werror --wrap-mode=nofallback >/dev/null
LD_LIBRARY_PATH=$(dirname "$(dirname "$pc")") meson test -C installed/build --verbose

# The same with the header of the first release, as a program that was built then.
libraries=$(dirname "$(dirname "$pc")")
c++ -std=c++17 -I"$root/tests/released/include" installed/compare.cpp -L"$libraries" -lhelicheck -o released
LD_LIBRARY_PATH=$libraries ./released

# The Python module, where Debian's Python looks for it.
PYTHONPATH=$prefix/lib/python3/dist-packages /usr/bin/python3 -c '
import helicheck, sys
assert helicheck.__file__.startswith(sys.argv[1])
assert helicheck.Model("sm").process("e+ e- > a a").check()' "$prefix"
test -f "$prefix/lib/python3/dist-packages/helicheck/_core.pyi"

# The example with a subproject. Building all of it a further time would not fit a CI run.
cp -r "$root/examples/compare" nested
mkdir nested/subprojects
ln -s "$root" nested/subprojects/helicheck
meson setup nested/build nested --force-fallback-for=helicheck >/dev/null
ninja -C nested/build compare.p/compare.cpp.o
