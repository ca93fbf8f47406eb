# shellcheck shell=bash
# The Debian packages that a build needs, and how to get them.

# shellcheck disable=SC2034
build_packages=(
  g++ meson ninja-build pkg-config
  libginac-dev libcln-dev libboost-dev libgmp-dev libmpfr-dev libqd-dev libflint-dev libflint-arb-dev
  libcli11-dev libfmt-dev nlohmann-json3-dev libarchive-dev libexpat1-dev zlib1g-dev tao-pegtl-dev doctest-dev
)
[[ $(uname -m) != x86_64 ]] || build_packages+=(libxbyak-dev)
# shellcheck disable=SC2034
python_packages=(python3-dev pybind11-dev python3-numpy)

say() { echo "helicheck: $*" >&2; }

is_installed() { [[ $(dpkg-query -W -f='${db:Status-Status}' "$1" 2>/dev/null) == installed* ]]; }

# On Debian 12, installs those that are missing. Elsewhere it lists them and stops; without dpkg it
# cannot tell, and leaves that to meson.
require_packages() {
  local package missing=() as_root=()
  command -v dpkg-query >/dev/null || return 0
  for package in "$@"; do
    # Any version of Boost will do, and two cannot be installed together.
    [[ $package == libboost-dev && -f /usr/include/boost/version.hpp ]] && continue
    is_installed "$package" || missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0
  say "these Debian packages are missing: ${missing[*]}"
  if ! grep -qs '^VERSION_CODENAME=bookworm' /etc/os-release; then
    say "this is not Debian 12, so please install them or their equivalents, and run this again"
    exit 2
  fi
  ((EUID == 0)) || as_root=(sudo)
  say "installing them with apt-get"
  if ! { "${as_root[@]}" apt-get update &&
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends "${missing[@]}"; } >&2; then
    say "that failed: please install them as root, and run this again"
    exit 2
  fi
}
