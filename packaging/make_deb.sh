#!/usr/bin/env bash
# Packs a finished build with the prefix /usr, and prints the path of the package.
set -euo pipefail
umask 022

build=$(realpath "$1")
root=$(dirname "$(dirname "$(readlink -f "$0")")")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
tree=$work/debian/helicheck

meson install -C "$build" --no-rebuild --strip --quiet --destdir "$tree" >&2
gzip -9n "$tree/usr/share/man/man1/helicheck.1"
install -m 644 "$root/LICENSE" "$tree/usr/share/doc/helicheck/copyright"
version=$("$tree/usr/bin/helicheck" --version | cut -d ' ' -f 2)
architecture=$(dpkg --print-architecture)

# dpkg-shlibdeps reads the names of the packages from the libraries that are linked. It cannot see
# libarchive, which is loaded when it is needed.
mkdir "$tree/DEBIAN"
echo "Source: helicheck" >"$work/debian/control"
library=$(find "$tree" -name libhelicheck.so.1)
depends=$(cd "$work" && dpkg-shlibdeps --warnings=0 -O "$tree/usr/bin/helicheck" "$library" |
  sed 's/^shlibs:Depends=//')
echo "activate-noawait ldconfig" >"$tree/DEBIAN/triggers"
cat >"$tree/DEBIAN/control" <<END
Package: helicheck
Version: $version
Architecture: $architecture
Maintainer: helicheck developers
Section: science
Priority: optional
Installed-Size: $(du -sk "$tree" | cut -f 1)
Depends: $depends, libarchive13
Recommends: python3-numpy
Description: check Feynman rules and tree amplitudes
 Computes tree amplitudes by independent routes, compares them to any number
 of digits, and checks gauge identities and published results.
 It has a program, a C++ library and a Python module.
END

package=$build/helicheck_${version}_$architecture.deb
dpkg-deb --root-owner-group --build "$tree" "$work/package.deb" >/dev/null
mv "$work/package.deb" "$package"
echo "$package"
